"""The probability of failure, and the lives against what was drawn."""

from functools import partial

import numpy as np
from matplotlib.figure import Figure

from fem_crack.analyses.grow.input_plots import input_figures
from fem_crack.analyses.scatter.result import ScatterResult
from fem_crack.output.plots.axes import Plots, as_text, log_if_wide, panels, side_by_side
from fem_crack.results.display import display_of

_MOST_DOTS = 3000
_MOST_VARIABLES = 5


def figures(result: ScatterResult) -> Plots:
    if not (result.lives > 0).any():
        return {}
    own: Plots = {"probability": partial(_probability, result), "lives": partial(_lives, result)}
    return own | input_figures(result)


def _probability(result: ScatterResult) -> Figure:
    figure, (axes,) = panels()
    cycles, probability, low, high = np.array(
        [
            (p.cycles, p.probability, p.low, p.high)
            for p in result.probability_of_failure
            if p.cycles
        ]
    ).T
    axes.plot(
        cycles, probability, ".-" if len(cycles) < 20 else "-", label=f"{result.samples:,} samples"
    )
    axes.fill_between(
        cycles, low, high, alpha=0.25, label=f"{100 * result.confidence:g} % interval"
    )
    if marks := [(p.cycles, p.percent / 100) for p in result.percentiles if p.cycles]:
        axes.plot(*np.array(marks).T, "ko", ms=4, label="percentiles")
    axes.set(yscale="log", xlabel="N [cycles]", ylabel="probability of failure")
    axes.set_ylim(0.5 / result.samples, 1.3)
    log_if_wide(axes, "x", cycles, 5)
    axes.legend(loc="lower right")
    return figure


def _lives(result: ScatterResult) -> Figure:
    ranked = sorted(result.variables, key=lambda v: -abs(v.correlation or 0))[:_MOST_VARIABLES]
    figure, (counts, *axes) = side_by_side(1 + len(ranked))
    lives = result.lives[result.lives > 0]
    spacing = np.geomspace if log_if_wide(counts, "x", lives, 5) else np.linspace
    counts.hist(lives, spacing(0.999 * lives.min(), 1.001 * lives.max(), 40))
    counts.set(xlabel="life [cycles]", ylabel="samples")
    for panel, variable in zip(axes, ranked, strict=True):
        unit = display_of(result).like(variable.unit)
        values = variable.values[:_MOST_DOTS] / unit.size
        panel.plot(values, result.lives[:_MOST_DOTS], ".", ms=3, alpha=0.4)
        panel.set(xlabel=as_text(unit.label(variable.key)), ylabel="life [cycles]")
        log_if_wide(panel, "x", values)
        log_if_wide(panel, "y", lives, 5)
    return figure
