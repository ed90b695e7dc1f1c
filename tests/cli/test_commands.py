import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from fem_crack import SolveError
from fem_crack.examples import example_texts
from fem_crack.intensity import adaptive
from studies.pages import CASES

COMPACT = CASES / "ct-paris.toml"


def test_help_loads_no_numerical_library():
    command = [sys.executable, "-X", "importtime", "-m", "fem_crack", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "grow" in done.stdout
    assert not any(name in done.stderr for name in ("numpy", "pydantic", "rich"))


HINTED = [name for name, text in example_texts().items() if "# Run:" in text]


@pytest.mark.parametrize("name", [n for n in HINTED if n != "shaft"])  # the manual runs that one
def test_an_example_runs_as_its_hint_says(cli, name):
    hint = cli("example", name).out.split("Next: fem-crack ")[1].split()
    quick = {"closure": "closure.elements_per_plastic_zone=6", "sweep": "solve.k=handbook"}
    quick["seb-plastic"] = "solve.tolerance=0.1"
    done = cli(*hint, "--no-pictures", "--json", "--set", quick.get(name, "format=1"))
    assert (done.status, done.json["analysis"]) == (0, hint[0])


@pytest.mark.parametrize("name", [n for n, text in example_texts().items() if "# Run:" not in text])
def test_every_other_example_grows(cli, name):
    assert cli("example", name).status == 0
    done = cli("grow", f"{name}.toml", "--json")
    assert (done.status, done.json["warnings"]) == (0, [])
    assert done.json["cycles"] > 1000 and done.json["stop"] in ("length", "fracture")


def test_an_edited_example_is_kept(cli):
    Path("ct.toml").write_text("mine")
    done = cli("example", "ct")
    assert done.status == 0 and "kept ct.toml as ct.kept-1.toml" in done.err
    assert Path("ct.kept-1.toml").read_text() == "mine"
    assert cli("example", "ct").err == ""
    assert sorted(path.name for path in Path().iterdir()) == ["ct.kept-1.toml", "ct.toml"]


def test_sif_json(cli):
    done = cli("sif", COMPACT, "--json", "--set", "crack.length=1.5 in", "--out=r", "--no-pictures")
    assert done.json == json.loads(Path("r/result.json").read_text())
    assert (done.json["format"], done.json["units"]["K"]) == (1, "MPa*sqrt(m)")
    (tip,) = done.json["tips"]
    assert tip["position"] == pytest.approx([38.1, 0])
    assert tip["K_I"] == pytest.approx(tip["Y"] * 3300 / (10 * 75**0.5) / 1000**0.5)
    assert tip["J"] == pytest.approx(1000 * tip["K_I"] ** 2 * (1 - 0.33**2) / 74_000, rel=2e-3)


def test_lengths_give_the_comparison_table(cli):
    lines = cli("sif", COMPACT, "--lengths", "15:45:3").out.splitlines()
    assert "handbook − FE" in lines[0]
    assert [line.split()[0] for line in lines[3:6]] == ["15", "30", "45"]


def test_tables_follow_the_cases_units(cli):
    settings = ["units.length=in", "part.width=3", "crack.length=1", "stop.length=2"]
    out = cli("grow", COMPACT, *(f"--set={s}" for s in [*settings, "solve.k=handbook"])).out
    assert "at a = 2 in" in out and "[in/cycle]" in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["sif", "nowhere.toml"], "nowhere.toml: no such file"),
        (["sif", COMPACT, "--set", "crack.lenght=3"], "did you mean 'length'"),
        (["sif", COMPACT, "--set", "oops"], "dotted.key=VALUE"),
        (["sif", COMPACT, "--lengths", "10:20"], "START:STOP:COUNT"),
        (["sif", COMPACT, "--lengths", "10:90:3"], "runs through the part"),
        (["sif", COMPACT, "--lengths", "10:20:99999999999"], "raise solve.max_steps"),
        (["sif", COMPACT, "--out", COMPACT], "it is a file"),
        (["grow"], "required: CASE"),
        (["view", "."], "result.json: no such file"),
        (["example", "charpi"], "did you mean 'charpy'"),
    ],
)
def test_bad_input_is_one_line_and_status_two(cli, arguments, message):
    done = cli(*arguments)
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert message in done.err


def test_a_failed_solve_is_status_one(cli, monkeypatch):
    def failing(*_):
        raise SolveError("no luck")

    monkeypatch.setattr(adaptive, "solve_once", failing)
    done = cli("sif", COMPACT)
    assert (done.status, done.err) == (1, "failed: no luck\n")


def test_names_stay_text(cli):
    name = '[red]<b>\\u001b[2J\\"'
    holes = f'part.holes=[{{name="{name}", center=[3, 12], radius=1}}]'
    out = cli("mesh", CASES / "edge-shear.toml", "--set", holes, "--no-pictures").out
    assert '[red]<b>\\x1b[2J"' in out
    assert '"set_red__b___2J_"' in Path("edge-shear-mesh/mesh.msh").read_text()


@pytest.mark.slow
def test_ctrl_c_saves_the_steps_so_far(tmp_path):
    settings = ["--set=solve.tolerance=2e-5", "--set=stop.length=74"]
    command = [sys.executable, "-m", "fem_crack", "grow", COMPACT, *settings, "--out", tmp_path]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        assert "cycles" in child.stderr.readline()  # progress
        child.send_signal(signal.SIGINT)
        out, err = child.communicate()
    assert child.returncode == 130 and "PARTIAL" in out and "Traceback" not in err
    saved = json.loads((tmp_path / "result.json").read_text())
    assert saved["partial"] and saved["stop"] is None and saved["steps"]


def test_rainflow(cli):
    Path("s.csv").write_text("t;F [kN]\n0;-2\n1;1\n2;-3\n3;5,5\n")
    done = cli("rainflow", "s.csv", "--column", "f", "--json")
    assert (done.json["range"], done.json["count"]) == ([3, 4, 8.5], [0.5] * 3)
    assert done.json["units"]["range"] == "kN"
    assert "2.0 cycles in 4 samples" in cli("rainflow", "s.csv", "--residue=repeating").out


def test_a_zones_name_stays_text(cli):
    zone = '--set=zone={name="=1+1 [b]$\\\\x$", between=[0, 30]}'
    done = cli("grow", COMPACT, zone, "--set=solve.k=handbook", "--out=r")
    assert "In =1+1 [b]$\\x$: " in done.out
    assert ",'=1+1 [b]" in Path("r/steps.csv").read_text()
