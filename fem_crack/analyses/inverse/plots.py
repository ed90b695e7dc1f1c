"""The searches for the largest crack and load, the inspections and the residual strength."""

from functools import partial

import numpy as np
from matplotlib.figure import Figure

from fem_crack.analyses.grow.input_plots import input_figures
from fem_crack.analyses.grow.plots import draw_growth, tracks
from fem_crack.analyses.inverse.result import InverseResult
from fem_crack.output.plots.axes import Plots, as_text, log_if_wide, panels, side_by_side
from fem_crack.output.plots.labels import rounded
from fem_crack.results.display import count, display_of


def figures(result: InverseResult) -> Plots:
    """Return the plots of whichever questions were asked."""
    plots: Plots = {}
    if result.trials:
        plots["largest"] = partial(_largest, result)
    if result.inspection_interval:
        plots["inspection"] = partial(_inspection, result)
    if len(result.residual_strength) > 1:
        plots["residual-strength"] = partial(_residual_strength, result)
    return plots | input_figures(result)


def _residual_strength(result: InverseResult) -> Figure:
    """Plot the load that the part would bear against its crack and, if known, against time."""
    unit, curve = display_of(result).length, result.residual_strength
    lengths, factors, cycles = np.array(
        [(p.length, p.load_factor, p.cycles) for p in curve], float
    ).T
    courses = {unit.label("crack size"): lengths / unit.size}
    name, life = next(iter(result.life_in.items()), ("cycles", result.cycles))
    per_cycle = (life or 0.0) / (result.cycles or 1.0)
    if np.isfinite(cycles).all():
        courses[as_text(name)] = cycles * per_cycle
    figure, axes = side_by_side(len(courses))
    measures = np.array([point.measure for point in curve])
    for panel, (label, x) in zip(axes, courses.items(), strict=True):
        for measure in (kinds := dict.fromkeys(measures)):
            own = measures == measure
            panel.plot(x[own], factors[own], "o-", ms=3, label=measure if len(kinds) > 1 else "")
        if result.limit_load:
            panel.axhline(result.limit_load, c="r", ls="--", lw=1, label="limit load")
        panel.set(xlabel=label, ylabel="residual strength [× load]", ylim=(0, None))
    if result.first_inspection and len(courses) > 1:
        first = result.first_inspection * per_cycle
        axes[-1].axvline(first, c="0.3", ls=":", lw=1, label="first inspection")
    if axes[-1].get_legend_handles_labels()[0]:
        axes[-1].legend()
    return figure


def _largest(result: InverseResult) -> Figure:
    """Plot the lives that each search tried, and its answer."""
    shown = display_of(result)
    figure, axes = side_by_side(len(result.trials))
    labels = {
        "largest_crack": (shown.length, "initial crack"),
        "load_factor": (shown.like(None), "factor on the cyclic load"),
    }
    for panel, (name, trials) in zip(axes, result.trials.items(), strict=True):
        (unit, label), (x, cycles) = labels[name], np.array(trials, float).T
        x, cycles = x[x.argsort()], cycles[x.argsort()]
        panel.plot(x / unit.size, np.where(cycles > 0, cycles, np.nan), "o:", ms=4, label="runs")
        panel.axhline(result.required_cycles, c="k", lw=1, label="required")
        if answer := getattr(result, name):
            text = rounded(answer, unit)
            panel.plot(answer / unit.size, result.required_cycles, "r*", ms=12, label=text)
        panel.set(yscale="log", xlabel=unit.label(label), ylabel="life [cycles]")
        log_if_wide(panel, "x", x)
        panel.legend()
    return figure


def _inspection(result: InverseResult) -> Figure:
    """Plot the growth of a crack that is just missed, and the inspections that follow."""
    shown, interval = display_of(result), result.inspection_interval or 0.0
    figure, (axes,) = panels()
    for name, steps in tracks(result.steps, result.source).items():
        draw_growth(axes, steps, shown, ", ".join(filter(None, ["from the detectable size", name])))
    for number in range(1, min(int(result.safety_factor or 1), 20) + 1):
        label = f"inspections, every {count(interval)} cycles" if number == 1 else ""
        axes.axvline(number * interval, c="0.3", ls="--", lw=1, label=label)
    axes.legend()
    return figure
