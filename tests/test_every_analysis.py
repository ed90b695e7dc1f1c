"""What every registered analysis must do, and a toy one that plugs in with a folder and a line."""

import csv
import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
from matplotlib.figure import Figure

import fem_crack
from fem_crack.core.registry import ANALYSES, Analysis, register
from fem_crack.output.plots.figures import figures
from fem_crack.output.summary import summary
from studies.synthetic import toughness_record

TOY = Analysis(
    "toy",
    "ToyResult",
    "Irwin's plastic zone",
    ranked_by=("radius",),
    data_files=("zone.csv",),
    package="tests.toy",
)

FORMULA = {"solve.k": "handbook"}
# For each: a starter case, changes to it, a data file, flags, and a key to sweep over two values.
RUNS = {
    "sif": ("ct", {}, None, {}, ("crack.length", [20, 30])),
    "grow": ("ct", {"stop.length": 20}, None, {}, ("load.force", [3000, 4000])),
    "stress": ("ct", {}, None, {}, ("load.force", [3000, 4000])),
    "mesh": ("ct", {}, None, {}, ("crack.length", [10, 30])),
    "convergence": ("ct", {"solve.max_elements": 5000}, None, {}, ("crack.length", [20, 30])),
    "closure": (
        "closure",
        {"closure.elements_per_plastic_zone": 5},
        None,
        {},
        ("cycles.ratio", [0, 0.3]),
    ),
    "plastic": (
        "seb-plastic",
        {"load.force": 2e4, "solve.tolerance": 0.06},
        None,
        {},
        ("crack.length", [16, 18]),
    ),
    "assess": ("pipe-flaw", {}, None, {}, ("load.pressure", [20, 30])),
    "rainflow": (None, {}, "signal.csv", {}, ("rainflow.gate", [0, 50])),
    "dadn": ("bracket-test", {}, "bracket-test.csv", {}, ("part.width", [50, 55])),
    "jr": ("seb-test", {}, "record.csv", {}, ("material.E", [200e3, 205e3])),
    "damage": (None, {}, "signal.csv", {"category": 71}, ("damage.gamma_Mf", [1, 1.35])),
    "weld": ("weld", {}, None, {}, ("weld.gamma_Mf", [1, 1.35])),
    "surface": ("surface", {}, None, {}, ("load.stress", [100, 144])),
    "sweep": ("sweep", FORMULA, "grow", {"workers": 1}, None),
    "scatter": ("scatter", FORMULA | {"scatter.samples": 50}, None, {}, ("stop.length", [30, 40])),
    "inverse": ("ct", FORMULA | {"inverse.cycles": 1e4}, None, {}, ("load.force", [3000, 4000])),
    "toy": ("ct", {"material.yield_strength": 300}, None, {}, ("load.force", [3000, 4000])),
}


@pytest.fixture(autouse=True)
def with_the_toy():
    register(TOY)
    yield
    del ANALYSES["toy"]


@pytest.fixture
def inputs(cli, without_scenes):
    """Starter cases and synthetic data in the working folder."""
    for name in (
        "ct",
        "closure",
        "bracket",
        "weld",
        "surface",
        "sweep",
        "scatter",
        "seb-plastic",
        "pipe-flaw",
    ):
        fem_crack.example(name)
    Path("signal.csv").write_text("stress [MPa]\n0\n100\n40\n70\n-20\n90\n0\n")
    record = np.column_stack(list(toughness_record("seb").values()))
    np.savetxt("record.csv", record, delimiter=",", header="P [N],CMOD [mm]", comments="")
    Path("seb-test.toml").write_text(
        'part = { kind = "seb", width = 50, thickness = 25 }\ncrack.length = 27\n'
        "material = { E = 205e3, nu = 0.3, yield_strength = 500, tensile_strength = 600 }\n"
    )


def settings(values):
    return [
        word for key, value in values.items() for word in ("--set", f"{key}={json.dumps(value)}")
    ]


def command(name):
    case, values, first, flags, _ = RUNS[name]
    words = [name, first] if first else [name]
    if case:
        words += ["--case"] if "file" in ANALYSES[name].takes else []
        words += [f"{case}.toml", *settings(values)]
    return words + [word for flag, value in flags.items() for word in (f"--{flag}", value)]


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def check_tables(result, folder):
    """Each saved CSV file is a table of the same name and contents, which data frames take."""
    files = {path.stem: path for path in Path(folder).glob("*.csv")}
    tables = {name: result.table(name) for name in files}
    assert result.table() and result.table() in tables.values()
    for name, table in tables.items():
        with files[name].open(encoding="utf-8", newline="") as file:
            headings, *rows = csv.reader(file)
        assert [heading.split(" [")[0] for heading in headings] == list(table)
        cells = [["" if v is None else str(v) for v in column] for column in table.values()]
        assert rows == [list(row) for row in zip(*cells, strict=True)]
        assert pd.DataFrame(table).shape == pl.DataFrame(table).shape == (len(rows), len(table))
    with pytest.raises(fem_crack.InputError) as refusal:
        result.table("nothing")
    assert all(name in str(refusal.value) for name in files)


def check_plots_in_given_axes(result):
    """Each plot goes into one axes, or one for each panel, and leaves the figure as it was."""
    for name in figures(result):
        own = [panel for panel in result.plot(name).axes if panel.get_label() != "<colorbar>"]
        for count in {1, len(own)}:
            figure = Figure(figsize=(9, 3))
            other, *axes = figure.subplots(1, count + 1)
            assert result.plot(name, ax=axes if count > 1 else axes[0]) is figure
            for given, panel in zip(axes, own, strict=False):
                assert given.has_data() and given.get_xlabel()
                assert (given.get_ylabel(), len(given.lines)) == (
                    panel.get_ylabel(),
                    len(panel.lines),
                )
            assert not (other.has_data() or figure.legends or figure.texts)
            assert tuple(figure.get_size_inches()) == (9, 3)
            figure.draw_without_rendering()


def test_no_analysis_is_left_out():
    assert RUNS.keys() == ANALYSES.keys()


@pytest.mark.slow
@pytest.mark.parametrize("name", RUNS)
def test_an_analysis_from_its_command_to_its_sweep(name, cli, inputs):
    analysis = ANALYSES[name]
    done = cli(*command(name), "--out", "out", "--json")
    assert (done.status, done.json["analysis"]) == (0, name), done.err
    assert getattr(fem_crack, name) is analysis.function

    result = fem_crack.load_result("out")
    assert type(result) is getattr(fem_crack, analysis.result)
    assert json.loads(result.to_json()) == done.json
    assert pickle.loads(pickle.dumps(result)).to_json() == result.to_json()
    assert any(character.isdigit() for character in str(summary(result)))
    assert "<" in result._repr_html_()

    pictures = {path.name for path in Path("out").glob("*.png")}
    assert pictures and pictures >= {f"{plot}.png" for plot in figures(result, saved_only=True)}
    assert all(draw().axes for draw in figures(result).values())
    check_tables(result, "out")
    check_plots_in_given_axes(result)
    data = {path.name for path in Path("out").iterdir() if path.suffix != ".png"}
    assert data <= {"result.json", ".fem-crack-files.json", "steps", *analysis.data_files}

    fem_crack.save(result, "again")
    once = contents("again")
    fem_crack.save(result, "again")
    assert contents("again") == once

    page = fem_crack.report("out").read_text(encoding="utf-8")
    shown = pictures | {f"{plot}.png" for plot in figures(result)}
    assert page.count("data:image/") == len(shown)  # each has its caption in texts.toml

    case, values, file, flags, swept = RUNS[name]
    if swept is None:
        assert cli("sweep", name, f"{case}.toml").status == 2
        return
    fixed = {"file": file, **flags} if file else {}
    lines = {f"sweep.{name}.{key}": [value] for key, value in fixed.items()}
    lines[f"sweep.{swept[0]}"] = swept[1]
    Path("None.toml").touch()
    done = cli(
        "sweep", name, f"{case}.toml", *settings(values | lines), "--workers", 1, "--out", "sweep"
    )
    assert done.status == 0, done.err
    check_tables(fem_crack.load_result("sweep"), "sweep")
    with Path("sweep/sweep.csv").open(encoding="utf-8-sig") as table:
        rows = list(csv.DictReader(table))
    ranked = next(h for h in rows[0] if h.split(" [")[0] in analysis.ranked_by and rows[0][h])
    assert len({row[ranked] for row in rows}) >= 2
