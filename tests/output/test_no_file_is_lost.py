"""Saving replaces what an earlier save wrote, and nothing else."""

import json
import os
import pickle
import random
import subprocess
import sys
import warnings
from collections import Counter
from pathlib import Path

import pytest

import fem_crack
from fem_crack import InputError, grow, load_result, report, save, sif
from fem_crack.core.registry import ANALYSES
from fem_crack.output import save as saving
from fem_crack.output.manifest import MANIFEST
from fem_crack.output.staging import staging
from studies.pages import CASES

RELEASED = Path(__file__).parents[1] / "formats" / "1"
PLATE = """
part = { kind = "mt", width = 100, thickness = 5 }
crack = { length = 2 }
load = { stress = 100 }
growth = { law = "bs7910-air-simple" }
stop = { length = 15 }
solve = { k = "handbook", integration = "quadrature" }
"""
SIGNAL = "0.1\n1\n0.3\n0.8\n"


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.fixture(scope="module")
def results():
    """One of every analysis, and some with fields."""
    found = [load_result(path) for path in sorted(RELEASED.glob("*.json"))]
    case = fem_crack.load_case(CASES / "ct-paris.toml", {"stop.length": 20})
    return [*found, sif(case), grow(case), fem_crack.mesh(case)]


@pytest.fixture(scope="module")
def our_names(results, tmp_path_factory):
    names = {}
    for result in results:
        folder = tmp_path_factory.mktemp("names")
        saved = save(result, folder, pictures=False)
        names.setdefault(result.analysis, set()).update(
            path.relative_to(folder).as_posix() for path in saved
        )
    return names


def test_the_names_that_are_checked_beforehand_are_all_that_we_write(our_names):
    assert our_names.keys() == ANALYSES.keys()
    for analysis, names in our_names.items():
        outer = {name for name in names if not name.startswith("steps/")}
        assert outer <= {"result.json", *ANALYSES[analysis].data_files}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_no_byte_of_a_strangers_is_lost(
    tmp_path, monkeypatch, results, our_names, seed, without_scenes
):
    def draw(result, folder, *_):
        (folder / f"{result.analysis}.png").write_text(result.analysis)

    monkeypatch.setattr(saving, "_draw", draw)
    rng, theirs = random.Random(seed), []
    names = {MANIFEST, "report.html", "ct.toml", "steps.kept-1.csv", ".saving-abc/lock"}
    names = sorted(names.union(*our_names.values(), (f"{name}.png" for name in our_names)))

    def strangers_write(chosen):
        for name in chosen:
            path = tmp_path / name
            path.parent.mkdir(exist_ok=True)
            if path.exists() and path.read_bytes() in theirs:
                theirs.remove(path.read_bytes())
            theirs.append(rng.randbytes(12))
            path.write_bytes(theirs[-1])

    strangers_write(names)
    for _ in range(12):
        result = rng.choice(results)
        with warnings.catch_warnings(action="ignore"):
            written = save(result, tmp_path, pictures=rng.random() < 0.5)
            if rng.random() < 0.3:
                report(tmp_path)
            if rng.random() < 0.3:
                fem_crack.example("ct", tmp_path)
        assert load_result(tmp_path) == result
        assert not any(path.read_bytes() in theirs for path in written)
        assert not Counter(theirs) - Counter(contents(tmp_path).values())
        strangers_write(rng.sample(names, rng.randrange(6)))


def test_saving_again_makes_no_copies_and_no_warning(tmp_path, results):
    with warnings.catch_warnings(action="error"):
        for result in (*results, results[-3]):
            written = save(result, tmp_path, pictures=False)
    left = {name for name in contents(tmp_path) if not name.endswith(".toml")}
    assert left == {MANIFEST, *(path.name for path in written)}


def test_a_run_beside_its_inputs_keeps_them(cli):
    Path("case.toml").write_text(PLATE + 'cycles = { history = "history.csv" }')
    Path("history.csv").write_text(SIGNAL)
    Path("mesh.inp").write_text("mine")
    for _ in range(2):
        done = cli("grow", "case.toml", "--out", ".", "--no-pictures")
        assert done.status == 0 and "warning" not in done.err
    assert (Path("history.csv").read_text(), Path("mesh.inp").read_text()) == (SIGNAL, "mine")


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("spectrum.csv", "damage spectrum.csv --category 71"),
        ("cycles.csv", "rainflow cycles.csv"),
        ("rates.csv", "dadn rates.csv"),
        ("steps.csv", "grow case.toml --set cycles.history=steps.csv"),
        ("history.csv", "closure case.toml --set cycles.history=history.csv"),
        ("sweep.csv", "sweep grow case.toml --set sweep.cycles.history=['sweep.csv']"),
        ("material.toml", "jr record.csv --case material.toml"),
    ],
)
def test_an_output_over_an_input_is_refused_at_once(cli, name, command):
    Path("case.toml").write_text(PLATE)
    Path(name).write_text(PLATE if name.endswith(".toml") else SIGNAL)
    before = contents(Path())
    done = cli(*command.split(), "--out", ".")
    assert (done.status, done.out) == (2, "") and f"{name}: is an input" in done.err
    assert contents(Path()) == before


def test_the_library_knows_an_input_by_any_name(tmp_path):
    (tmp_path / "cycles.csv").write_text(SIGNAL)
    (tmp_path / "link.csv").symlink_to(tmp_path / "cycles.csv")
    counted = pickle.loads(pickle.dumps(fem_crack.rainflow(tmp_path / "link.csv")))
    with pytest.raises(InputError, match=r"cycles\.csv: is an input"):
        save(counted, tmp_path, pictures=False)
    assert (tmp_path / "cycles.csv").read_text() == SIGNAL


def test_an_output_that_became_an_input_stays(cli):
    Path("case.toml").write_text(PLATE + "cycles = { ratio = 0 }")
    Path("signal.csv").write_text(SIGNAL)
    assert cli("rainflow", "signal.csv", "--out=r", "--no-pictures").status == 0
    for settings in (["--set=cycles.ratio=", "--set=cycles.blocks=r/cycles.csv"], []):
        assert cli("grow", "case.toml", "--out=r", "--no-pictures", *settings).status == 0
        assert Path("r/cycles.csv").exists() and not Path("r/matrix.csv").exists()


@pytest.mark.parametrize("held", ["steps.csv", "result.json", "series.pvd", MANIFEST])
@pytest.mark.parametrize("second", [-2, -3])
def test_a_file_held_open_leaves_the_earlier_result(tmp_path, monkeypatch, results, held, second):
    save(results[-2], tmp_path, pictures=False)
    (tmp_path / "tips.csv").write_text("mine")
    before, replace = contents(tmp_path), os.replace

    def refusing(source, target):
        if tmp_path / held in (Path(source), Path(target)):
            raise PermissionError(13, "Permission denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", refusing)
    changed = results[second].model_copy(update={"notes": ["another run"]})
    with pytest.raises(InputError, match=f"{held}: cannot be replaced.*close the file"):
        save(changed, tmp_path, pictures=False)
    assert contents(tmp_path) == before


def test_a_folder_of_the_first_release_opens_and_loses_nothing(tmp_path, results, handbook):
    save(results[-2], tmp_path, pictures=False)
    (tmp_path / MANIFEST).unlink()
    before = contents(tmp_path)
    copied = save(load_result(tmp_path), tmp_path / "copy", pictures=False)
    assert len(copied) == len(before)
    with pytest.warns(UserWarning, match="earlier result were left"):
        save(grow(handbook), tmp_path, pictures=False)
    assert set(before.values()) <= set(contents(tmp_path).values())
    # The field that was left is not the new result's.
    with pytest.raises(InputError, match="no stress field"):
        fem_crack.view(tmp_path)


def test_folders_and_links_in_the_way_are_kept(tmp_path, results):
    folder, outside = tmp_path / "out", tmp_path / "outside.txt"
    (folder / "steps.csv").mkdir(parents=True)
    (folder / "steps.csv" / "inner").write_text("inner")
    (folder / "steps").write_text("a file")
    outside.write_text("outside")
    (folder / "field.vtu").symlink_to(outside)
    with pytest.warns(UserWarning, match="kept"):
        save(results[-2], folder, pictures=False)
    assert {b"inner", b"a file"} <= set(contents(folder).values())
    assert (folder / "field.kept-1.vtu").is_symlink() and outside.read_text() == "outside"


def test_a_manifest_cannot_reach_outside_its_folder(tmp_path, results):
    save(results[-3], tmp_path / "a", pictures=False)
    manifest = json.loads((tmp_path / "a" / MANIFEST).read_text())
    written = {f"../a/{name}": digest for name, digest in manifest["written"].items()}
    (tmp_path / "b").mkdir()
    forged = manifest | {"result": list(written), "written": written}
    (tmp_path / "b" / MANIFEST).write_text(json.dumps(forged))
    with pytest.warns(UserWarning, match="kept"):
        save(results[-2], tmp_path / "b", pictures=False)
    assert load_result(tmp_path / "a") == results[-3]


@pytest.mark.slow
def test_a_report_shows_only_the_results_own_pictures(tmp_path, handbook):
    save(grow(handbook), tmp_path)
    (tmp_path / "stress.png").write_bytes(b"stranger!")
    (tmp_path / "report.html").write_text("mine")
    with pytest.warns(UserWarning, match=r"report\.kept-1\.html"):
        page = report(tmp_path).read_text()
    assert "c3RyYW5nZXIh" not in page  # those bytes in base 64
    save(sif(handbook), tmp_path, pictures=False)
    assert [path.name for path in tmp_path.glob("report*")] == ["report.kept-1.html"]


def test_a_sweep_keeps_a_file_named_as_its_folder_of_runs(tmp_path, handbook):
    (tmp_path / "runs").write_text("mine")
    case = handbook.with_values({"sweep": {"crack.length": [20, 20]}})
    with pytest.warns(UserWarning, match=r"runs\.kept-1"):
        fem_crack.sweep("sif", case, folder=tmp_path, workers=1)
    assert (tmp_path / "runs.kept-1").read_text() == "mine"
    assert len(list((tmp_path / "runs").iterdir())) == 1


def test_what_a_killed_save_left_is_cleared_but_not_a_running_one(tmp_path, results):
    killed = (
        "import os, pathlib, sys\n"
        "from fem_crack.output.staging import staging\n"
        "with staging(pathlib.Path(sys.argv[1])): os._exit(9)"
    )
    subprocess.run([sys.executable, "-c", killed, tmp_path], check=False)
    (left,) = tmp_path.glob(".saving-*")
    with staging(tmp_path) as running:
        save(results[-3], tmp_path, pictures=False)
        assert running.exists() and not left.exists()
        # Files made in a private folder would stay private on Windows.
        (tmp_path / "ordinary").mkdir()
        assert running.parent.stat().st_mode == (tmp_path / "ordinary").stat().st_mode
    assert not list(tmp_path.glob(".saving-*"))


def test_a_result_comes_back_from_another_process_with_its_fields(tmp_path, results):
    for index, result in enumerate(results):
        returned = pickle.loads(pickle.dumps(result))
        assert returned == result
        first, second = (tmp_path / f"{index}{which}" for which in "ab")
        save(result, first, pictures=False)
        save(returned, second, pictures=False)
        assert contents(first) == contents(second)


def test_the_command_names_the_earlier_files_that_it_removes(cli):
    fem_crack.example("ct")
    saving = ["ct.toml", "--out", "r", "--no-pictures"]
    assert "removed" not in cli("sif", *saving, "--lengths", "20:30:2").err
    Path("r/field.vtu").write_text("edited, and so kept")
    Path("r/series.pvd").unlink()
    again = ["grow", *saving, "--set", "solve.k=handbook"]
    assert (
        "removed: r: tips.csv, 2 file(s) in steps/, of the result that was saved there before"
        in cli(*again).err.splitlines()
    )
    assert "removed" not in cli(*again).err
