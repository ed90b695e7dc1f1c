"""Sweeps: their runs against single ones, the ranking, resuming, and what goes wrong."""

import csv
import json
import os
import pickle
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import fem_crack
from fem_crack import Case, grow, load_case, load_result, sweep
from fem_crack.analyses.sweep import run as sweeping
from fem_crack.analyses.sweep.influence import rank
from fem_crack.analyses.sweep.labels import value_labels
from fem_crack.analyses.sweep.result import Parameter
from studies.pages import CASES

COMPACT = CASES / "ct-paris.toml"
LAW = {"law": "python", "rate_unit": "m/cycle", "k_unit": "MPa*sqrt(m)"}


@pytest.fixture
def in_process(monkeypatch):
    """Without the second that a worker takes to start."""
    monkeypatch.setattr(
        sweeping, "outcomes", lambda function, jobs, *_: ((k, function(job)) for k, job in jobs)
    )


def rows(path):
    with Path(path).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_the_command(cli, handbook):
    Path("c.toml").write_text(
        COMPACT.read_text()
        + '[solve]\nk = "handbook"\n[sweep]\n"load.force" = [2000, "3 kN", "1 kip"]\n'
        + 'crack.length = { start = "1.6 cm", stop = "80 mm", count = 2 }\n'
    )
    done = cli("sweep", "grow", "c.toml", "--json")
    runs = done.json["runs"]
    assert [run["values"]["crack.length"] for run in runs] == ["1.6 cm", "8.0 cm"] * 3
    assert runs[2]["result"]["cycles"] == grow(handbook.with_values({"load.force": 3000})).cycles
    assert runs[1]["result"] is None and "runs through the part" in runs[1]["failure"]
    assert (done.status, done.json["failed"]) == (0, 3) and "Run 1 and 2 more" in done.err
    assert done.json["influence"][0]["exponent"] == pytest.approx(-4)
    table = rows("c-sweep/sweep.csv")
    assert [float(row["load.force [N]"]) for row in table[::2]] == pytest.approx(
        [2e3, 3e3, 4448.22]
    )
    assert float(table[2]["cycles"]) == runs[2]["result"]["cycles"] and table[1]["failure"]
    assert json.loads(load_result("c-sweep").to_json()) == done.json
    assert Path("c-sweep/sweep.png").exists()


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*kept runs/")  # the damaged ones are set aside
def test_a_rerun_redoes_only_what_changed(tmp_path, in_process):
    (tmp_path / "a.csv").write_text("0\n1\n0.2\n")
    (tmp_path / "b.csv").write_text("0\n0.9\n")
    (tmp_path / "c.toml").write_text(COMPACT.read_text())
    grid = {"cycles.history": ["a.csv", "b.csv"], "load.force": [3000]}
    values = {"cycles.ratio": None, "cycles.history": "a.csv", "solve.k": "handbook", "sweep": grid}
    case = load_case(tmp_path / "c.toml", values)

    def counts(case):
        result = sweep("grow", case, folder=tmp_path / "out")
        return result.computed, result.reused

    assert (counts(case), counts(case)) == ((2, 0), (0, 2))
    assert counts(case := case.with_values({"sweep.load.force": [2000, 3000]})) == (2, 2)
    (tmp_path / "b.csv").write_text("0\n0.8\n")
    assert counts(case) == (2, 2)
    assert counts(case.with_values({"growth.m": 3.9})) == (4, 0)
    for path in (tmp_path / "out/runs").iterdir():
        path.write_text(path.read_text()[:100])
    assert counts(case) == (4, 0)


@pytest.mark.slow
def test_a_killed_sweep_loses_and_repeats_no_finished_run(tmp_path):
    grid = "sweep.crack.length={start=16, stop=60, count=40}"
    command = [sys.executable, "-m", "fem_crack", "sweep", "sif", COMPACT, "--set", grid]
    command += ["--out", tmp_path, "--json", "--no-pictures", "--workers=1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as child:
        while len(list(tmp_path.glob("runs/*.json"))) < 5:
            assert child.poll() is None
            time.sleep(0.01)
        child.kill()
    saved = {path: path.stat().st_mtime_ns for path in tmp_path.glob("runs/*.json")}
    result = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert 5 <= len(saved) == result["reused"] == 40 - result["computed"] < 40
    assert saved == {path: path.stat().st_mtime_ns for path in saved}
    K = [run["result"]["tips"][0]["K_I"] for run in result["runs"]]
    assert (np.diff(K) > 0).all() and K == result["outputs"]


@pytest.mark.slow
def test_a_crash_is_recorded_and_spares_its_neighbours(handbook):
    def rate(delta_K, ratio):
        if abs(ratio - 0.2) < 1e-6:
            os.kill(os.getpid(), signal.SIGKILL)
        return 1.51e-10 * delta_K**4

    values = {"growth": {**LAW, "function": rate}, "sweep": {"cycles.ratio": [0.1, 0.2, 0.3]}}
    result = sweep("grow", handbook.with_values(values), workers=2)
    assert [run.failure and "crashed" in run.failure for run in result.runs] == [None, True, None]
    assert result.runs[0].result.cycles == pytest.approx(83_791, rel=1e-4)
    assert pickle.loads(pickle.dumps(result.runs))[2].values == {"cycles.ratio": 0.3}


def test_an_interrupted_sweep_hands_over_its_runs(handbook, in_process):
    def interrupt(line):
        if line.startswith("2 of"):
            raise KeyboardInterrupt

    case = handbook.with_values({"sweep": {"crack.length": [20, 25, 30]}})
    with pytest.raises(KeyboardInterrupt) as halt:
        sweep("sif", case, progress=interrupt)
    partial = halt.value.partial
    assert partial.partial and [bool(run.result) for run in partial.runs] == [True, True, False]


def test_a_function_is_never_taken_as_unchanged(handbook, tmp_path, in_process):
    values = {
        "growth": {**LAW, "function": lambda K, R: 1e-10 * K**4},
        "sweep": {"stop.length": [20]},
    }
    case = handbook.with_values(values)
    assert [sweep("grow", case, folder=tmp_path).computed for _ in range(2)] == [1, 1]


def test_commands_on_a_file(tmp_path, monkeypatch, in_process):
    monkeypatch.chdir(tmp_path)
    Path("s.csv").write_text("0\n100\n")
    grid = {"damage.file": ["s.csv"], "damage.category": [36, 71], "damage.scale": [1, 2]}
    result = sweep("damage", Case(sweep=grid))
    expected = [(100 * scale / c) ** 3 / 2e6 for c in (36, 71) for scale in (1, 2)]
    assert result.outputs == pytest.approx(expected)
    assert [i.exponent for i in result.influence] == pytest.approx([3, -3])
    Path("r.csv").write_text(
        "dK [MPa*sqrt(m)],da/dN [m/cycle]\n"
        + "".join(f"{K},{1e-11 * K**3.2}\n" for K in range(10, 20))
    )
    fits = sweep("dadn", Case(sweep={"dadn.file": ["r.csv"], "dadn.fix.m": [3, 4]}))
    assert fits.outputs == pytest.approx([3, 4])


@pytest.mark.parametrize(
    ("command", "name", "key", "values", "output"),
    [
        ("weld", "cantilever-weld", "weld.throat", [3, 4], "points.5.damage"),
        ("surface", "surface-king", "surface.model", ["king0", "king1"], "ligament_yield"),
        ("sif", "edge-shear", "crack.length", [2, 3], "K_II"),
        ("mesh", "ct-holes", "part.holes.2.radius", [1, 4], None),
        ("inverse", "plate-hole-spectrum", "cycles.scale", [1, 1.2], None),
    ],
)
def test_other_analyses(command, name, key, values, output, in_process, tmp_path):
    case = load_case(CASES / f"{name}.toml")
    result = sweep(command, case.with_values({"sweep": {key: values}}), rank_by=output)
    assert result.runs[1].result == getattr(fem_crack, command)(case.with_values({key: values[1]}))
    assert result.influence[0].share == pytest.approx(1)
    fem_crack.save(result, tmp_path, pictures=False)
    assert len(rows(tmp_path / "sweep.csv")) == 2


def test_shares_are_sobols_total_effects():
    x = np.linspace(-1, 1, 9)
    a, b, c = np.meshgrid(x, x, x, indexing="ij")
    parameters = [Parameter(key=k, values=list(x), numbers=list(x), unit="") for k in "abc"]
    v = x.var()  # of 3a + ab the variance is 9v + v², and c takes no part
    found = rank(parameters, (3 * a + a * b + 0 * c).ravel())
    assert [(i.key, i.share) for i in found] == [
        ("a", pytest.approx(1)),
        ("b", pytest.approx(v / (9 + v))),
        ("c", 0),
    ]


def test_text_stays_text_and_an_idle_key_is_named(cli, in_process):
    names = '--set=sweep.growth.source=["=1+1", "$\\\\x$ [b]"]'
    done = cli("sweep", "grow", COMPACT, names, "--set=solve.k=handbook", "--out=r")
    assert "$\\x$ [b]" in done.out and "growth.source does not move cycles" in done.err
    assert rows("r/sweep.csv")[0]["growth.source"] == "'=1+1"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["grow"], "the [sweep] table is missing"),
        (["gro", "--set=sweep.crack.length=[20]"], "did you mean 'grow'"),
        (["grow", "--set=sweep.crack.lenght=[20, 30]"], "did you mean 'length'"),
        (["grow", "--set=sweep.crack.length=20"], "give a list"),
        (["grow", '--set=sweep.crack.length={start=1, stop="2 N", count=3}'], "of one kind"),
        (["grow", "--set=sweep.crack.length={start=1, stop=2, count=99999999}"], "solve.max_runs"),
        (["sif", "--set=sweep.crack.length=[80, 90]"], "every run failed"),
        (["sif", "--set=sweep.crack.length=[20]", "--rank-by=KI"], "did you mean 'K_I'"),
        (["sif", "--set=sweep.crack.length=[20]", "--workers=0"], "whole number from 1"),
        (["sif", '--set=sweep.units.length=["mm", "in"]'], "what the other keys mean"),
        (["sif", "--set=sweep.load.force=[1]", "--set=load.force=2"], "sets it"),
        (["dadn", "--set=sweep.dadn.window=[5]"], '"dadn.file"'),
    ],
)
def test_refusals(cli, in_process, arguments, message):
    done = cli("sweep", arguments[0], COMPACT, *arguments[1:])
    assert done.status == 2 and message in done.err.splitlines()[-1]


def test_a_life_that_was_cut_off_is_not_ranked_as_one(handbook, in_process):
    values = {"stop.cycles": 2e5, "sweep": {"load.force": [1e3, 3e3, 4e3]}}
    result = sweep("grow", handbook.with_values(values))
    assert (
        result.influence[0].exponent == pytest.approx(-4)
        and "understate load.force" in result.warnings[0]
    )


def test_whole_tables_as_values_are_told_apart(cli, in_process):
    history = [0.1, 1.0, 0.3, 0.8, 0.2, 0.9, 0.4, 0.7, 0.1, 0.6]
    tables = ", ".join(f"{{history = {history}, scale = {scale}}}" for scale in (1, 2))
    settings = [f"sweep.cycles=[{tables}]", "sweep.stop=[{length=20}, {length=30}]"]
    flags = [part for s in (*settings, "solve.k=handbook") for part in ("--set", s)]
    done = cli("sweep", "grow", COMPACT, *flags, "--out", "r", "--no-pictures")
    headings = Path("r/sweep.csv").read_text(encoding="utf-8").splitlines()[0].split(",")
    assert len(set(headings)) == len(headings)
    table, result = rows("r/sweep.csv"), load_result("r")
    assert [json.loads(row["sweep.cycles"])["scale"] for row in table] == [1, 1, 2, 2]
    assert [float(row["cycles"]) for row in table] == list(result.outputs)
    assert done.out.split()[:4] == ["run", "sweep.cycles", "sweep.stop", "cycles"]
    labels = ['{"scale": 1}', '{"scale": 2}']
    assert [done.out.count(label) for label in labels] == [2, 2]
    first, second = result.plot().axes
    assert [tick.get_text() for tick in first.get_xticklabels()] == labels
    assert [text.get_text() for text in second.get_legend().get_texts()] == labels


@pytest.mark.parametrize(
    ("values", "labels"),
    [
        ([1, "2 kN", 1], ["1", "2 kN", "1"]),
        (["a/long/folder/run-11.csv", "a/long/folder/run-12.csv"], ["…run-11.csv", "…run-12.csv"]),
        ([[1, 2, 3, 4, 5, 10.5], [1, 2, 3, 4, 5, 10.7]], ["…10.5]", "…10.7]"]),
        (["x" * 20 + "a", "x" * 20 + "b"], ["#1 xxxxxxxx…", "#2 xxxxxxxx…"]),
    ],
)
def test_different_values_never_share_a_label(values, labels):
    assert value_labels(values, 12) == labels
