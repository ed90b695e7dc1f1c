"""Line plots of K and of growth."""

from functools import partial
from itertools import groupby, pairwise
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from fem_crack.analyses.grow import beach_marks
from fem_crack.analyses.grow.input_plots import input_figures
from fem_crack.analyses.grow.result import GrowResult, GrowthStep
from fem_crack.core.display import Display
from fem_crack.intensity.flaws.choice import formula_for
from fem_crack.output.plots.axes import Plots, log_if_wide, panels
from fem_crack.output.plots.curves import growth_curve, smooth_curve, uneven_steps
from fem_crack.output.plots.labels import Labels
from fem_crack.results.display import count, display_of, percent
from fem_crack.results.frames import stated_model

_LEAP = 0.02  # of the length; a step across a change of stiffness is shorter
_MOST_MARKERS = 25  # of full size on one curve; more would hide it


def figures(result: GrowResult) -> Plots:
    """Return the plots of length against cycles, of K and, for a 3D crack, of its fronts."""
    plots: Plots = {
        "a-N": partial(_length_against_cycles, result),
        "K-a": partial(_growth_intensity, result),
    }
    formula = formula_for(stated_model(result)) if result.source != "fe" else None
    if formula and not formula.is_through:
        plots["fronts"] = partial(beach_marks.of_a_formula, result, formula)
    elif result.fronts:
        plots["fronts"] = partial(beach_marks.of_free_fronts, result)
    return plots | input_figures(result)


def tracks(steps: list[GrowthStep], source: str) -> dict[str, list[GrowthStep]]:
    """Return each tip's steps, by its name in a legend. That of a single tip is empty.

    Two tips that grow alike, so that one's curves would hide the other's, are given as one.
    """
    tips = sorted({step.tip for step in steps})
    own = [[step for step in steps if step.tip == tip] for tip in tips]
    if source == "newman-raju":
        return dict(zip(("depth", "half length"), own, strict=True))
    if len(named := {track[0].name: track for track in own if track[0].name}) == len(own):
        return named
    if len(own) == 2 and len(own[0]) == len(own[1]):
        first, second = (_values(track, "length", "K_max", "delta_K") for track in own)
        if np.allclose(first, second, rtol=1e-3):
            return {"both tips": own[0]}
    names = [f"tip {tip}" if len(tips) > 1 else "" for tip in tips]
    return dict(zip(names, own, strict=True))


def _values(steps: list[GrowthStep], *names: str) -> Any:
    """Return the named attributes of the steps, shape (name, step), with None as NaN."""
    return np.array([[getattr(step, name) for step in steps] for name in names], float)


def _borders(steps: list[GrowthStep]) -> list[int]:
    """Return the indices of the steps after which a tip grows in another zone."""
    return [i for i, (step, after) in enumerate(pairwise(steps)) if step.zone != after.zone]


def _leaps(steps: list[GrowthStep]) -> list[int]:
    """Return the indices of the steps on each side of a change of stiffness, where K jumps."""
    short = (i for i in _borders(steps) if steps[i + 1].length < (1 + _LEAP) * steps[i].length)
    return [index + side for index in short for side in (0, 1)]


def _markers(steps: list[GrowthStep], marker: str) -> dict[str, Any]:
    """Return the style of the points that were solved, which are smaller if there are many."""
    return {"ls": "", "marker": marker, "ms": 4 if len(steps) <= _MOST_MARKERS else 2}


def draw_growth(axes: Any, steps: list[GrowthStep], shown: Display, label: str) -> Any:
    """Draw one tip's length against cycles, with its steps as points, and return the curve.

    A step whose course is not known, since an overload or a change of load fell in it, is dotted.
    """
    cycles, lengths, rates = _values(steps, "cycles", "length", "rate")
    lengths, rates = lengths / shown.length.size, rates / shown.rate.size
    corners = _borders(steps) + _leaps(steps)
    N, a = growth_curve(cycles, lengths, rates, corners)
    uneven = uneven_steps(cycles, lengths, rates, corners)
    N[uneven] = np.nan
    (line,) = axes.plot(N.ravel(), a.ravel(), label=label)
    for index in np.flatnonzero(uneven):
        ends = slice(index, index + 2)
        axes.plot(cycles[ends], lengths[ends], ":", color=line.get_color())
    axes.plot(cycles, lengths, color=line.get_color(), **_markers(steps, "o"))
    axes.set(xlabel="N [cycles]", ylabel=shown.length.label("crack length a"))
    return line


def _length_against_cycles(result: GrowResult) -> Figure:
    """Plot each tip's length against cycles, under a title that gives the life."""
    shown = display_of(result)
    figure, (axes,) = panels()
    for name, steps in tracks(result.steps, result.source).items():
        line = draw_growth(axes, steps, shown, name)
        if result.stop == "arrest":
            axes.axhline(steps[-1].length / shown.length.size, color=line.get_color(), ls=":")
    _mark_zones(axes, result, "y")
    if result.breakthrough is not None:
        axes.axvline(result.breakthrough, c="0.4", ls="--", lw=0.8, label="breakthrough")
    if result.stop == "arrest":
        title = "The crack arrests"
    elif result.stop == "shear":
        title = "The life is not known: a tip is in shear"
    elif result.partial:
        title = f"Partial result: {count(result.cycles)} cycles so far"
    else:
        error = "" if result.error is None else f" ± {percent(result.error)}"
        title = f"{count(result.cycles)} cycles{error}, stop: {result.stop}"
    axes.set_title(title)
    if axes.dataLim.x1 <= 0:  # the crack never grew
        axes.set_xlim(0, 1, auto=None)
    if len(result.tips) > 1:
        axes.legend()
    return figure


def _mark_zones(axes: Any, result: GrowResult, along: str) -> None:
    """Shade and name the zones that the longest tip passed through, on the "x" or "y" axis."""
    size = display_of(result).length.size
    tip = int(np.argmax([tip.length for tip in result.tips]))
    steps = [step for step in result.steps if step.tip == tip]
    names = list(dict.fromkeys(step.zone for step in steps))
    start, labels = steps[0].length / size, Labels(axes)
    shade = axes.axvspan if along == "x" else axes.axhspan
    for name, group in groupby(steps[1:], lambda step: step.zone):
        end = list(group)[-1].length / size
        if name:
            shade(start, end, color=f"C{names.index(name) + 2}", alpha=0.12, lw=0)
            middle = (start + end) / 2
            if along == "x":
                labels.add(name, (middle, 0), 1j, xycoords=axes.get_xaxis_transform())
            else:
                labels.add(name, (0, middle), 1, xycoords=axes.get_yaxis_transform())
        start = end


def _growth_intensity(result: GrowResult) -> Figure:
    """Plot K_max and ΔK against each tip's length, with a colour for each of several tips."""
    shown = display_of(result)
    figure, (axes,) = panels()
    curves = (("K_max", r"$K_\mathrm{max}$", "o", "-"), ("delta_K", r"$\Delta K$", "s", "--"))
    holes = [event.cycles for event in result.events if event.kind == "hole"]
    for name, steps in tracks(result.steps, result.source).items():
        # Across a hole, which takes no cycles, there is no K.
        gaps = [n for n in range(1, len(steps)) if steps[n - 1].cycles == steps[n].cycles in holes]
        corners = [at + sum(gap <= at for gap in gaps) for at in _leaps(steps)]
        colour = None
        for field, symbol, marker, dashes in curves:
            lengths, K = _values(steps, "length", field) / [[shown.length.size], [shown.K.size]]
            label = f"{symbol}, {name}" if name else symbol
            x, y = np.insert([lengths, K], gaps, np.nan, axis=1)
            curve = smooth_curve(x, y, corners)
            (line,) = axes.plot(*curve, ls=dashes, color=colour, label=label)
            axes.plot(lengths, K, color=line.get_color(), **_markers(steps, marker))
            colour = line.get_color() if name else None
    log_if_wide(axes, "y", _values(result.steps, "K_max", "delta_K"), 30)
    _mark_zones(axes, result, "x")
    axes.set(xlabel=shown.length.label("crack length a"), ylabel=shown.K.label("K"))
    axes.legend()
    return figure
