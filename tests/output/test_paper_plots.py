"""Plots in the user's axes, their labels, and vector files."""

import copy
import pickle
from itertools import combinations
from pathlib import Path

import matplotlib
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import fem_crack
from fem_crack import InputError, grow, load_case, load_result, save, sif
from fem_crack.output.plots.ticks import tidy_ticks
from studies.pages import CASES

RELEASED = Path(__file__).parents[1] / "formats/1"


def overlaps(figure, texts):
    figure.draw_without_rendering()
    boxes = [Text.get_window_extent(text) for text in texts]  # without any leader
    return sum(first.overlaps(second) for first, second in combinations(boxes, 2))


def test_two_results_share_the_users_axes_and_style(handbook):
    lives = [grow(handbook.with_values({"load.force": force})) for force in (3000, 4000)]
    with matplotlib.rc_context({"axes.labelsize": 6, "lines.linewidth": 3}):
        before = dict(matplotlib.rcParams)
        figure = Figure()
        axes = figure.subfigures(1, 2)[0].subplots()
        assert all(life.plot("a-N", axes) is figure for life in lives)
        assert dict(matplotlib.rcParams) == before
    first, second = axes.lines[::2]
    assert [line.get_xdata()[-1] for line in (first, second)] == pytest.approx(
        [life.cycles for life in lives]
    )
    assert first.get_color() != second.get_color()
    assert (first.get_linewidth(), axes.xaxis.label.get_size()) == (3, 6)
    assert not axes.xaxis.get_gridlines()[0].get_visible()


def test_wrong_axes_are_refused_before_anything_is_drawn(handbook):
    life, figure = grow(handbook), Figure()
    axes = figure.subplots(2)
    for name, ax, cause in [
        ("a-N", axes, "only 1 panel"),
        ("a-N", figure, "must be Matplotlib axes"),
        ("a-N", [], "must be Matplotlib axes"),
        (axes[0], None, "give axes as ax="),
        ("Ka", axes[0], "It has a-N, K-a, law, model"),
    ]:
        with pytest.raises(InputError, match=cause):
            life.plot(name, ax)
    assert not axes[0].has_data() and life.plot() is not figure


def test_a_closure_results_table_is_both_its_field_and_the_method():
    result = load_result(RELEASED / "closure.json").model_copy(update={"table": {"rows": [[1]]}})
    assert result.table == copy.deepcopy(result.table) == {"rows": [[1]]}
    assert type(pickle.loads(pickle.dumps(result.table))) is dict
    assert result.table()["load"] == [run.load for run in result.runs]


def test_a_table_is_in_mm_whatever_the_cases_units(handbook):
    stated = {"units": {"length": "in"}, "part.width": 3, "part.thickness": 0.5, "crack.length": 1}
    assert sif(handbook.with_values(stated)).table()["length"] == [pytest.approx(25.4)]


def test_a_small_crack_in_a_long_plate_is_enlarged(tmp_path):
    sizes = {"part.width": 20, "part.height": 2000, "crack.length": 1, "solve.k": "handbook"}
    result = sif(load_case(fem_crack.example("sent", tmp_path), sizes))
    figure = result.plot("model")
    figure.draw_without_rendering()
    (inset,) = figure.axes[0].child_axes
    (mouth, _), (tip, _) = inset.transData.transform([(0, 0), (1, 0)])
    assert inset.bbox.x0 < mouth < tip - 0.5 * figure.dpi < tip < inset.bbox.x1
    assert figure.axes[0].transData.transform((20, 0))[0] < inset.bbox.x0
    assert [text.get_text() for text in inset.texts] == ["1 mm"]


@pytest.mark.parametrize("size", [3, 7])
def test_the_models_labels_are_rounded_and_keep_apart(handbook, size):
    case = handbook.with_values({"units": {"force": "kip"}, "load.force": "2502.1 N"})
    figure = Figure(figsize=(size, size))
    sif(case).plot("model", axes := figure.subplots())
    assert "0.5625 kip" in [text.get_text() for text in axes.texts]
    assert len(axes.texts) == 4 and overlaps(figure, axes.texts) == 0


@pytest.mark.parametrize("limits", [(9, 11), (8, 40), (3, 300), (8e3, 9e5), (1e-12, 1e-3)])
def test_a_log_axis_has_ticks_that_keep_apart(limits):
    figure = Figure(figsize=(3.3, 2.5))
    axes = figure.add_subplot(xscale="log", xlim=limits)
    tidy_ticks(axes)
    labels = [t for t in axes.get_xticklabels() if limits[0] <= t.get_position()[0] <= limits[1]]
    assert len(labels) >= 2 and overlaps(figure, labels) == 0


@pytest.mark.slow
def test_a_loaded_result_draws_its_zones_and_growth(tmp_path):
    zone = {"name": "weld", "polygon": [[20, -99], [30, -99], [30, 99], [20, 99]]}
    save(grow(load_case(CASES / "ct-paris.toml", {"zone": zone})), tmp_path, pictures=False)
    (legend,) = load_result(tmp_path).plot("model").legends
    assert [text.get_text() for text in legend.get_texts()] == ["weld", "growth", "crack"]


@pytest.mark.slow
def test_each_format_replaces_the_last_and_has_a_report(cli):
    run = ["grow", CASES / "ct-paris.toml", "--set", "solve.k=handbook", "--out", "out"]
    for suffix, start in [("svg", b"<?xml"), ("pdf", b"%PDF"), ("png", b"\x89PNG")]:
        assert cli(*run, "--plot-format", suffix).status == 0
        plots = {path.name: path.read_bytes() for path in Path("out").glob(f"*.{suffix}")}
        assert plots.keys() == {f"{name}.{suffix}" for name in ("a-N", "K-a", "model")}
        assert all(data.startswith(start) and b"/Type3" not in data for data in plots.values())
        others = {path.name for path in Path("out").glob("[!.]*")} - plots.keys()
        assert others <= {"result.json", "steps.csv", "model.png"}
        assert cli("view", "out", "--out", "out", "--plot-format", suffix).status == 0
        assert all(Path("out", name).read_bytes() == data for name, data in plots.items())
        page = fem_crack.report("out").read_text(encoding="utf-8")
        # The report draws the crack's close-up and the law itself, as PNG.
        vectors = 3 if suffix == "svg" else 0
        assert (page.count("data:image/svg+xml"), page.count("data:image/")) == (vectors, 5)


def test_a_format_that_cannot_apply_is_refused(cli, handbook):
    with pytest.raises(InputError, match="png, svg, pdf"):
        save(sif(handbook), "out", plot_format="jpg")
    for flags in ([], ["--out", "out", "--no-pictures"]):
        done = cli("sif", CASES / "ct-paris.toml", "--plot-format", "svg", *flags)
        assert done.status == 2 and "no plots are saved" in done.err
    assert not Path("out").exists()
