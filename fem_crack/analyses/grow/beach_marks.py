"""A part-through crack's successive fronts on its section, labelled in cycles."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import ScaledTranslation

from fem_crack.analyses.grow.result import CrackPlane, GrownFront, GrowResult, GrowthStep
from fem_crack.core.arrays import Floats, Ints
from fem_crack.core.display import Unit
from fem_crack.intensity.flaws.formula import PartThroughFormula
from fem_crack.output.plots.axes import ordered_colours, panels, side_by_side
from fem_crack.output.plots.section import cracked_section, draw_material, shown_range
from fem_crack.results.display import count, display_of
from fem_crack.results.frames import stated_model

_MOST_MARKS = 8
_UNMARKED: dict[str, Any] = {"c": "0.6", "lw": 0.6}
_MARGIN = 0.12  # of the crack's extent


def of_a_formula(result: GrowResult, first: PartThroughFormula) -> Figure:
    """Draw an elliptical front at several depths, until it is through the wall."""
    length, section = display_of(result).length, cracked_section(stated_model(result))
    stages = list(_stages(result, first))
    margin = 1.1 * max(np.abs(outlines[0].real).max() for outlines, _ in stages)
    low, high = shown_range(section, margin)
    figure, (axes,) = panels(size=_size(section.thickness / (high - low)), grid=False)
    draw_material(axes, section, margin, length)
    chosen = _evenly_spread([np.ptp(outlines.imag) for outlines, _ in stages])
    for index, colour in zip(chosen, ordered_colours(len(chosen)), strict=True):
        outlines, step = stages[index]
        lines = axes.plot(outlines.real.T / length.size, outlines.imag.T / length.size, c=colour)
        lines[0].set_label(count(step.cycles))
    _hang_legend(axes)
    return figure


def _stages(result: GrowResult, first: PartThroughFormula) -> Iterator[tuple[Any, GrowthStep]]:
    """Yield the crack's outlines at each step until it is through, with that step's first row."""
    steps, formula = result.steps, first
    starts = [0, *(i for i in range(1, len(steps)) if steps[i].tip <= steps[i - 1].tip)]
    for start, end in pairwise([*starts, len(steps)]):
        if end - start != len(formula.points) and (successor := formula.successor()):
            formula = successor.formula
        if formula.is_through:
            return
        formula = formula.at(step.length for step in steps[start:end])
        yield np.array(formula.outlines()), steps[start]


def of_free_fronts(result: GrowResult) -> Figure:
    """Draw every front that 3D finite elements gave, with a panel for each cracked section."""
    length = display_of(result).length
    views = [_View(result, numbers, length) for numbers in _coplanar(result.planes)]
    if len(views) > 1:
        figure, axes = side_by_side(len(views))
    else:
        width, height = np.ptp(views[0].box, axis=0)
        figure, axes = panels(size=_size(height / width), grid=False)
    times = sorted({front.cycles for front in result.fronts})
    # A crack's size is judged on a log scale, so that its small early fronts get marks too.
    reaches = [max(view.reach(cycles) for view in views) for cycles in times]
    marked = {times[n] for n in _evenly_spread(np.log(reaches))} | {e.cycles for e in result.events}
    colours = dict(zip(sorted(marked), ordered_colours(len(marked)), strict=True))
    for view, panel in zip(views, axes, strict=True):
        view.draw_material(panel)
        for front in view.fronts:
            colour = colours.get(front.cycles)
            style = _UNMARKED if colour is None else {"c": colour, "lw": 1.6}
            panel.plot(*view.places(front).T, **style)
        if len(views) > 1:
            panel.set_title(f"crack {', '.join(dict.fromkeys(str(p.crack) for p in view.planes))}")
    events = {event.cycles: f", {event.kind}" for event in result.events}
    for cycles, colour in colours.items():
        axes[-1].plot([], [], c=colour, label=count(cycles) + events.get(cycles, ""))
    if len(colours) < len(times):
        axes[-1].plot([], [], **_UNMARKED, label="other steps")
    _hang_legend(axes[-1])
    return figure


def _coplanar(planes: list[CrackPlane]) -> list[list[int]]:
    """Return the planes' numbers, with those of cracks that share one plane together."""

    def holds(one: CrackPlane, other: CrackPlane) -> bool:
        points = np.array(other.origin) + np.vstack(other.outlines) @ other.axes
        heights = (points - one.origin) @ np.cross(*one.axes)
        return bool(np.abs(heights).max() < 1e-6 * np.ptp(points))

    firsts = [next(n for n, one in enumerate(planes) if holds(one, other)) for other in planes]
    return [[n for n, own in enumerate(firsts) if own == first] for first in dict.fromkeys(firsts)]


class _View:
    """One cracked section as it is drawn: the longer way across, and in the part's coordinates."""

    def __init__(self, result: GrowResult, numbers: list[int], length: Unit) -> None:
        self.planes = [result.planes[number] for number in numbers]
        self.fronts = [front for front in result.fronts if front.plane in numbers]
        self._length = length
        own, origin = np.array(self.planes[0].axes), np.array(self.planes[0].origin)
        points = np.vstack([front.points for front in self.fronts])
        own = own[np.argsort(-np.ptp(points @ own.T, axis=0), kind="stable")]
        self._is_aligned = np.abs(own).max(axis=1) > 1 - 1e-9
        self._axes = np.where(self._is_aligned[:, None], np.abs(own), own)
        self._offsets = np.where(self._is_aligned, 0.0, self._axes @ origin)
        self._outlines = [
            [self._flat(plane.origin + np.array(loop) @ plane.axes) for loop in plane.outlines]
            for plane in self.planes
        ]
        places = self._flat(points)
        material = np.vstack([loop for section in self._outlines for loop in section])
        margin = _MARGIN * np.ptp(places, axis=0).max()
        low = np.maximum(places.min(axis=0) - 2 * margin, material.min(axis=0) - margin / 3)
        high = np.minimum(places.max(axis=0) + 2 * margin, material.max(axis=0) + margin / 3)
        self.box = np.array([low, high])

    def _flat(self, points: Floats) -> Floats:
        return (points @ self._axes.T - self._offsets) / self._length.size

    def places(self, front: GrownFront) -> Floats:
        return self._flat(np.array(front.points))

    def reach(self, cycles: float) -> float:
        """Return the furthest that any front then lies from the middle of the first."""
        start = self.places(self.fronts[0]).mean(axis=0)
        now = np.vstack([self.places(front) for front in self.fronts if front.cycles <= cycles])
        return float(np.linalg.norm(now - start, axis=1).max())

    def draw_material(self, axes: Any) -> None:
        for section in self._outlines:
            loops = Path.make_compound_path(*(Path(loop, closed=True) for loop in section))
            axes.add_patch(PathPatch(loops, fc="#e4e9f0", ec="k", lw=1))
        xlabel, ylabel = (
            self._length.label("xyz"[axis.argmax()] if is_aligned else _along(axis))
            for axis, is_aligned in zip(self._axes, self._is_aligned, strict=True)
        )
        xlim, ylim = self.box.T
        axes.set(aspect="equal", xlim=xlim, ylim=ylim, xlabel=xlabel, ylabel=ylabel)
        axes.grid(False)


def _along(axis: Floats) -> str:
    return f"along ({', '.join(f'{part:.2g}' for part in axis.round(3) + 0.0)})"


def _size(height_over_width: float) -> tuple[float, float]:
    return 7, 2.2 + 6 * min(height_over_width, 0.65)


def _evenly_spread(sizes: Any) -> Ints:
    """Return the indices of a few stages, from the first to the last, that are evenly apart."""
    rising = np.maximum.accumulate(sizes)
    wanted = np.linspace(rising[0], rising[-1], _MOST_MARKS)[:-1]
    return np.unique([*np.searchsorted(rising, wanted), len(rising) - 1])


def _hang_legend(axes: Any) -> None:
    """Put the legend under the axis's label, since the fronts fill the panel."""
    drop = -3.3 * axes.xaxis.label.get_size() / 72
    below = axes.transAxes + ScaledTranslation(0, drop, axes.figure.dpi_scale_trans)
    place = {"bbox_to_anchor": (0.5, 0), "bbox_transform": below}
    axes.legend(title="cycles", loc="upper center", ncols=3, fontsize="small", **place)
