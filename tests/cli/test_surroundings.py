"""The command in awkward surroundings: full disks, old encodings, odd installations."""

import os
import shutil
import subprocess
import sys
import tracemalloc
from pathlib import Path

import pytest

import fem_crack
from studies.pages import CASES

COMPACT = CASES / "ct-paris.toml"
COMMAND = [sys.executable, "-m", "fem_crack"]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("arguments", [["example"], ["example", "--json"], ["--help"]])
def test_output_to_a_full_disk_is_one_line(arguments):
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            [*COMMAND, *arguments],
            stdout=full,
            stderr=subprocess.PIPE,
            text=True,
            env=os.environ | {"PYTHONUNBUFFERED": ""},
        )
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "No space left" in done.stderr


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_a_table_keeps_its_columns_in_an_old_encoding(encoding):
    done = subprocess.run(
        [*COMMAND, "grow", COMPACT, "--set", "solve.k=handbook"],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": encoding},
    )
    text = done.stdout.decode(encoding)
    assert "dK" in text and "MPa sqrt m" in " ".join(text.split()) and "\\" not in text
    assert len({len(line) for line in text.split("\n\n")[0].splitlines()}) == 1


def test_deep_nesting_is_refused(cli):
    Path("deep.toml").write_text("[" + ".".join("a" * 3000) + "]\n")
    for arguments in (
        ["deep.toml"],
        [COMPACT, "--set", "crack.length=" + "[" * 600 + "]" * 600],
        [COMPACT, "--set", "sweep.x=" + "[" * 100 + "]" * 100],
        [COMPACT, "--set", ".".join("a" * 3000) + "=1"],
    ):
        done = cli("sif", *arguments)
        assert (done.status, done.err.count("\n")) == (2, 1) and "nested too deeply" in done.err
    part = {}
    part["kind"] = part
    with pytest.raises(fem_crack.InputError, match="nested too deeply"):
        fem_crack.Case(part=part)


def test_a_high_limit_on_a_files_size_takes_no_memory(tmp_path):
    (tmp_path / "signal.csv").write_text("0\n1\n0\n2\n0\n")
    fem_crack.rainflow(tmp_path / "signal.csv")
    tracemalloc.start()
    try:
        counted = fem_crack.rainflow(tmp_path / "signal.csv", max_file_size=500_000)
        assert tracemalloc.get_traced_memory()[1] < 5e7 and counted.count.sum() == 2
    finally:
        tracemalloc.stop()


def test_a_child_process_prefers_the_standard_library(tmp_path):
    """An old backport of pathlib lies beside the package, as it may in site-packages."""
    shutil.copytree(Path(fem_crack.__file__).parent, tmp_path / "site" / "fem_crack")
    (tmp_path / "site" / "pathlib.py").write_text("raise ImportError('the backport')")
    (tmp_path / "site" / "fem_crack" / "probe.py").write_text("import pathlib; print(__file__)")
    program = (
        "import sys; sys.path.append(sys.argv[1])\n"
        "from fem_crack.core.child_process import run_module\n"
        "print(run_module('fem_crack.probe').stdout)"
    )
    done = subprocess.run(
        [sys.executable, "-I", "-c", program, tmp_path / "site"], capture_output=True, text=True
    )
    assert done.stdout.strip() == str(tmp_path / "site" / "fem_crack" / "probe.py")


def test_the_answer_is_printed_before_anything_is_saved(cli, capsys, monkeypatch):
    printed = []
    monkeypatch.setattr(
        "fem_crack.cli.output.save", lambda *_, **__: printed.append(capsys.readouterr().out)
    )
    cli("example", "ct")
    cli("grow", "ct.toml", "--set", "solve.k=handbook", "--out", "results", "--no-pictures")
    assert "Life: " in printed[0]


@pytest.mark.slow
def test_only_a_first_run_says_that_it_is_compiling(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "long.csv").write_text("0\n1\n" * 20_000)
    command = [sys.executable, "-m", "fem_crack", "rainflow", tmp_path / "long.csv"]
    said = [subprocess.run(command, capture_output=True, text=True).stderr for _ in range(2)]
    assert [text.count("compiling") for text in said] == [1, 0]
