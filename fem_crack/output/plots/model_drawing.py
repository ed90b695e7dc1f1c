"""The part with its names, zones, supports, loads and cracks, for checking a model by eye."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from fem_crack.core.arrays import PlanePoints
from fem_crack.core.display import Display
from fem_crack.geometry import statics
from fem_crack.geometry.body import Body
from fem_crack.geometry.edges import Edge, Loop
from fem_crack.geometry.loads import Displacement, EdgeLoad, FaceLoad, FaceStress, PointLoad
from fem_crack.output.plots.axes import as_text, panels
from fem_crack.output.plots.crack_detail import Detail, details, round_length
from fem_crack.output.plots.labels import Labels, rounded
from fem_crack.output.plots.load_words import loads_throughout
from fem_crack.problem.channels import TOTAL
from fem_crack.problem.problem import Problem

_ARROW = 0.07  # of the part's extent
_CIRCLE = np.exp(2j * np.pi * np.linspace(0, 1, 48))
_MOST_LABELS = 24
ZONE_COLOURS = ("#f3d9a4", "#bfe0c0", "#e3c4e6", "#f5c2b8", "#b9dfe8", "#dcdca0")
_NAME_COLOURS = ("#7b4fa8", "#8c564b", "#0b7f8c", "#b8368f", "#77770f", "#555555")
LOAD, SUPPORT = "#1f4fd0", "#0a7d38"
CRACK, GROWTH = "#d00000", "#ff7a00"


def _points_along(edges: Sequence[Edge], spacing: float) -> tuple[PlanePoints, PlanePoints]:
    """Return evenly spaced points along the edges, and the outward normals there."""
    ends = np.cumsum([edge.length for edge in edges])
    count = max(round(ends[-1] / spacing), 3)
    stations = (np.arange(count) + 0.5) / count * ends[-1]
    owners = [
        (edges[k], 1 - (ends[k] - s) / edges[k].length)
        for k, s in zip(np.searchsorted(ends, stations), stations, strict=True)
    ]
    return np.array([e.at(t) for e, t in owners]), np.array([-1j * e.tangent(t) for e, t in owners])


def _trace(edges: Sequence[Edge]) -> PlanePoints:
    """Return points along edges that follow each other, close enough to draw arcs by."""
    return np.concatenate([e.at(np.linspace(0, 1, 91 if e.sweep else 2)) for e in edges])


class _Sheet:
    """A drawing in progress. Its methods take points in mm, and draw them in the case's units."""

    def __init__(self, axes: Any, body: Body, shown: Display) -> None:
        self.axes, self.body, self.shown = axes, body, shown
        self.legend: dict[str, Any] = {}
        self.labels = Labels(axes)

    def xy(self, points: Any) -> tuple[Any, Any]:
        """Return the x and y of plane points, in the drawing's unit."""
        scaled = np.asarray(points) / self.shown.length.size
        return scaled.real, scaled.imag

    def edges(self, edges: Sequence[Edge], **style: Any) -> None:
        runs = [np.append(_trace([edge]), np.nan) for edge in edges]
        self.axes.plot(*self.xy(np.concatenate([[], *runs])), **style)

    def label(self, point: complex, side: complex, text: str, colour: str) -> None:
        self.labels.add(text, self.xy(point), side, color=colour)

    def keep_clear(self, starts: Any, ends: Any) -> None:
        """Keep labels off the straight lines between these points."""
        count = 2 + round(150 * np.max(np.abs(ends - starts)) / self.body.extent)
        points = np.linspace(starts, ends, count).ravel()
        self.labels.obstacles.append(np.column_stack(self.xy(points)))

    def material(self, window: PlanePoints | None = None) -> None:
        """Fill and outline the part, and colour its zones, within the box round `window`."""
        loops = [_trace(loop) for loop in self.body.loops]
        rings = (Path(np.column_stack(self.xy([*loop, loop[0]])), closed=True) for loop in loops)
        part = self.axes.add_patch(PathPatch(Path.make_compound_path(*rings), fc="#e4e9f0", lw=0))
        if self.body.zoning.regions:
            self._zones(loops[0] if window is None else window).set_clip_path(part)
        self.edges(self.body.edges, color="k", lw=1)
        for loop in loops:
            self.keep_clear(loop[:-1], loop[1:])
        self.edges(self.body.zoning.borders, color="0.4", lw=0.7)

    def _zones(self, window: PlanePoints) -> Any:
        """Colour the zones in the box round some points, and return that image."""
        regions = self.body.zoning.regions
        colours = [ZONE_COLOURS[index % len(ZONE_COLOURS)] for index in range(len(regions))]
        self.legend |= {r.name: Patch(color=c) for r, c in zip(regions, colours, strict=True)}
        x, y = (np.linspace(v.min(), v.max(), 500) for v in (window.real, window.imag))
        index = self.body.zoning.index_at(x + 1j * y[:, None])
        box = np.array([x[0], x[-1], y[0], y[-1]]) / self.shown.length.size
        pixels = to_rgba_array([*colours, "none"])[index]
        self.axes.use_sticky_edges = False
        image = self.axes.imshow(pixels, extent=tuple(box), origin="lower", zorder=1.2)
        self.axes.autoscale()
        return image

    def names(self, names: dict[str, Loop | complex]) -> None:
        """Mark and label the named points and edges, but not a name for the whole boundary."""
        for index, (name, place) in enumerate(list(names.items())[:_MOST_LABELS]):
            colour = _NAME_COLOURS[index % len(_NAME_COLOURS)]
            if isinstance(place, complex):
                self.axes.plot(*self.xy(place), "o", color=colour)
                self.label(place, 1j, name, colour)
            elif sum(e.length for e in place) < 0.99 * sum(e.length for e in self.body.edges):
                self.edges(place, color=colour, lw=3, alpha=0.7)
                points, normals = _points_along(place, np.inf)
                at = (1, 0, 2)[index % 3]
                inward = _in_a_hole(self.body, points[at])  # a hole has no room for its name
                self.label(points[at], -normals[at] if inward else normals[at], name, colour)

    def supports(self) -> None:
        """Mark each support with a symbol for the directions that it fixes."""
        for support in self.body.supports:
            where = support.where
            points = (
                where
                if isinstance(where, complex)
                else _points_along(where, self.body.extent / 25)[0]
            )
            marker = {(0,): ">", (1,): "^", (0, 1): "s"}[support.axes]
            style: dict[str, Any] = {
                "marker": marker,
                "color": SUPPORT,
                "ls": "",
                "ms": 6,
                "zorder": 4,
            }
            self.axes.plot(*self.xy(points), **style)
            self.keep_clear(points, points)
            self.legend[f"fixed in {' and '.join('xy'[axis] for axis in support.axes)}"] = Line2D(
                [], [], **style
            )

    def pins(self) -> None:
        """Draw each pin in its hole."""
        for pin in self.body.pins:
            radius = 0.85 * pin.hole[0].radius
            self.axes.fill(*self.xy(pin.center + radius * _CIRCLE), color=SUPPORT, lw=0, alpha=0.7)
            name = "a pin on a spring" if pin.flexibility else "a pin"
            self.legend[name] = Line2D([], [], marker="o", color=SUPPORT, ls="")

    def displacement(self, load: Displacement) -> None:
        """Label a support with how far it is moved."""
        support, length = self.body.supports[load.support], self.shown.length
        if isinstance(support.where, complex):
            points, sides = np.array([support.where]), np.array([1j])
        else:
            points, sides = _points_along(support.where, np.inf)
        moves = load.move.real, load.move.imag
        text = ", ".join(f"u{'xy'[a]} = {rounded(moves[a], length)}" for a in support.axes)
        self.label(points[len(points) // 2], sides[len(points) // 2], text, LOAD)

    def load(self, load: PointLoad | EdgeLoad, as_stress: bool) -> None:
        """Draw a load as arrows, and label the largest with the load's size."""
        extent = self.body.extent
        if isinstance(load, PointLoad):
            points, pushes = np.array([load.point]), np.array([load.force])
            nearest = min(self.body.edges, key=lambda edge: edge.distance(load.point))
            outward = -1j * nearest.tangent(nearest.fraction(load.point))
            leaving = (pushes / outward).real > 0
        else:
            points, normals = _points_along(
                load.edges, min(extent / 25, sum(e.length for e in load.edges) / 7)
            )
            pushes = load.traction(points, normals)
            leaving = (pushes / normals).real > -1e-9 * np.abs(pushes)
        if not pushes.any():
            return
        arrows = _ARROW * extent * pushes / np.abs(pushes).max()
        # An arrow stays out of the material, unless it is in a hole that would not hold it.
        leaving |= _in_a_hole(self.body, points[0])
        tails = np.where(leaving, points, points - arrows)
        outward = np.where(leaving, arrows, -arrows)
        if isinstance(load, EdgeLoad) and (abs((pushes / normals).real) <= 0.1 * abs(pushes)).all():
            # Shear arrows would merge with their edge, and with each other.
            arrows *= 0.8 * abs(points[1] - points[0]) / (_ARROW * extent)
            outward = 0.015 * extent * normals
            tails = points + outward - arrows / 2
        self.axes.quiver(
            *self.xy(tails), *self.xy(arrows), color=LOAD, zorder=5,
            angles="xy", scale_units="xy", scale=1, units="inches", width=0.014,
        )  # fmt: skip
        self.axes.update_datalim(np.column_stack(self.xy(np.append(tails, tails + arrows))))
        # Of arrows that are equally long, the middle one takes the label.
        from_middle = np.abs(np.arange(len(points)) - len(points) // 2)
        at = int(np.argmax(np.abs(arrows) * (1 - 1e-3 * from_middle)))
        anchor, side = points[at] + outward[at], outward[at] / abs(outward[at])
        room = extent * complex(0.1 * side.real, 0.04 * side.imag)  # for the label
        self.axes.update_datalim([self.xy(anchor + room)])
        self.keep_clear(tails, tails + arrows)
        self.label(anchor, side, self._load_text(load, as_stress), LOAD)

    def _load_text(self, load: PointLoad | EdgeLoad, as_stress: bool) -> str:
        """Return a load's resultant, or its largest traction if that is wanted or they cancel."""
        forces = statics.lumped_forces(self.body, (load,))[1]
        resultant, unit = abs(forces.sum()), self.shown.force
        if isinstance(load, EdgeLoad):
            # On an arc, the traction may be a pin's bearing stress and not the stated one.
            is_stated = as_stress and not any(edge.sweep for edge in load.edges)
            if is_stated or resultant < 0.5 * np.abs(forces).sum():
                return rounded(statics.largest_traction(load), self.shown.stress)
        return rounded(resultant, unit)

    def cracks(self, initial: list[PlanePoints], grown: list[PlanePoints]) -> None:
        """Draw the initial cracks over any growth, each given as points along it."""
        for name, lines, colour in (("growth", grown, GROWTH), ("crack", initial, CRACK)):
            for line in lines:
                style = {"color": colour, "lw": 2, "zorder": 5, "solid_capstyle": "butt"}
                (self.legend[name],) = self.axes.plot(*self.xy(line), **style)
                self.keep_clear(line[:-1], line[1:])

    def tips(self, tips: dict[int, tuple[complex, complex]], numbered: Collection[int]) -> None:
        """Mark the tips, each a place and a direction by its number, and label those `numbered`."""
        for index, (position, direction) in tips.items():
            self.axes.plot(*self.xy(position), ".", color=CRACK, zorder=5)
            if len(tips) > 1 and index in numbered:
                self.label(position, (1 + 1j) * direction, f"tip {index}", CRACK)

    def enlarge(self, detail: Detail) -> "_Sheet":
        """Add an inset beside the part with a scale bar, and return its sheet with the material."""
        size = self.shown.length.size
        bounds = (*self.xy(detail.corner), detail.side / size, detail.side / size)
        inset = self.axes.inset_axes(bounds, transform=self.axes.transData, xticks=[], yticks=[])
        inset.set_in_layout(False)
        self.labels.insets.append(inset)
        square = np.array([0, 1, 1 + 1j, 1j])
        self.axes.update_datalim(np.column_stack(self.xy(detail.corner + detail.side * square)))
        window = detail.centre + detail.half * (2 * square - 1 - 1j)
        nearest = min(
            detail.corner + detail.side * (square + np.roll(square, 1)) / 2,
            key=lambda middle: abs(middle - detail.centre),
        )
        self.axes.plot(*self.xy([detail.centre, nearest]), c="0.4", lw=0.6, ls="--")
        self.axes.plot(*self.xy(detail.centre), "s", ms=10, mfc="none", mec="0.3", mew=0.8)
        self.keep_clear(detail.centre, nearest)
        sheet = _Sheet(inset, self.body, self.shown)
        sheet.material(window)
        bar = round_length(0.8 * detail.half / size) * size
        start = window[1] + detail.half * (-0.2 + 0.15j)
        inset.plot(*self.xy([start - bar, start]), c="k", lw=2, solid_capstyle="butt")
        sheet.label(start - bar / 2, 1j, rounded(bar, self.shown.length), "k")
        x, y = self.xy(window[::2])
        inset.set(xlim=x, ylim=y)
        return sheet


def _in_a_hole(body: Body, point: complex) -> bool:
    """Return whether a point of the boundary is on a hole, and not on the outline."""
    return min(edge.distance(point) for edge in body.loops[0]) > 1e-6 * body.extent


def model_figure(
    problem: Problem, body: Body, shown: Display, paths: Sequence[PlanePoints] = ()
) -> Figure:
    """Draw the problem as it was stated, with an enlarged view of any crack too small to see.

    Growth is shown by the cracks of `body` or, without a mesh, by the `paths` of the tips, in mm.
    """
    initial, grown, final, tips = _cracks(problem, body, paths)
    outline = _trace(body.loops[0])
    views = details(outline, final)

    figure, (axes,) = panels(size=_figure_size(outline, views), grid=False)
    sheet = _Sheet(axes, body, shown)
    sheet.material()
    sheet.supports()
    sheet.pins()
    as_stress = all(load.kind in ("stress", "traction", "pressure") for load in problem.tables.load)
    for load in problem.loaded([TOTAL]).load_cases[0]:
        if isinstance(load, FaceLoad | FaceStress):
            sheet.legend["a load on the faces"] = Line2D([], [], color=LOAD, ls=":")
            sheet.edges([e for c in body.cracks for e in c.edges], color=LOAD, lw=6, ls=":")
        elif isinstance(load, Displacement):
            sheet.displacement(load)
        elif isinstance(load, PointLoad | EdgeLoad):
            sheet.load(load, as_stress)
    if title := loads_throughout(problem.tables, shown):
        axes.set_title(title, color=LOAD, fontsize="medium")
    sheet.cracks(initial, grown)
    unnumbered = set(tips)
    for view in views:
        inside = {index for index in unnumbered if abs(tips[index][0] - view.centre) < view.half}
        unnumbered -= inside
        inset = sheet.enlarge(view)
        inset.cracks(initial, grown)
        inset.tips(tips, inside)
    sheet.tips(tips, unnumbered)
    sheet.names(dict(problem.shape.names))
    axes.set(xlabel=shown.length.label("x"), ylabel=shown.length.label("y"))
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.1)
    if sheet.legend:
        labels = [as_text(name) for name in sheet.legend]
        layout: dict[str, Any] = {"ncols": int(figure.get_figwidth() / 1.7), "frameon": False}
        figure.legend(sheet.legend.values(), labels, loc="outside lower center", **layout)
    return figure


def crack_figure(
    problem: Problem, body: Body, shown: Display, paths: Sequence[PlanePoints] = ()
) -> Figure:
    """Draw the part round its longest crack, with any growth, as `model_figure` takes them."""
    initial, grown, final, tips = _cracks(problem, body, paths)
    longest = max(final, key=lambda points: np.ptp(points.real) + np.ptp(points.imag))
    x, y = longest.real / shown.length.size, longest.imag / shown.length.size
    margin = 0.35 * np.hypot(np.ptp(x), np.ptp(y))
    figure, (axes,) = panels(size=(6, 4.5), grid=False)
    sheet = _Sheet(axes, body, shown)
    sheet.material()
    sheet.cracks(initial, grown)
    limits = [(own.min() - margin, own.max() + margin) for own in (x, y)]
    box = Bbox(np.transpose(limits) * shown.length.size)
    sheet.tips(tips, {n for n, (at, _) in tips.items() if box.contains(at.real, at.imag)})
    axes.set(xlim=limits[0], ylim=limits[1], aspect="equal")
    axes.set(xlabel=shown.length.label("x"), ylabel=shown.length.label("y"))
    stated = max((tip.length for tip in problem.body.tips), default=0.0)
    title = f"The stated crack in red, a = {shown.length.with_name(stated, 4)}"
    axes.set_title(title + (", and its growth" if grown else ""), fontsize="medium")
    return figure


def _cracks(problem: Problem, body: Body, paths: Sequence[PlanePoints]) -> tuple[Any, ...]:
    """Return the stated cracks, their growth, the final cracks, and each tip's place and way."""
    initial, final = ([np.array(crack.points) for crack in b.cracks] for b in (problem.body, body))
    grown = [path for path in paths if abs(path[-1] - path[0]) > body.resolution]
    if [tip.length for tip in body.tips] != [tip.length for tip in problem.body.tips]:
        grown = final
    tips = {}
    for number, tip in enumerate(body.tips):
        if paths and body is not problem.body:  # some tips may have ended, and others begun
            number = min(range(len(paths)), key=lambda n: abs(paths[n][-1] - tip.position))
        position = paths[number][-1] if len(paths) == len(body.tips) else tip.position
        tips[number] = position, tip.direction
        final[tip.crack] = np.append(final[tip.crack], position)
    return initial, grown, final, tips


def _figure_size(outline: PlanePoints, views: list[Detail]) -> tuple[float, float]:
    """Return a size in inches that suits the shape of the part with its enlarged views."""
    points = np.append(
        outline, [view.corner + view.side * k for view in views for k in (0, 1 + 1j)]
    )
    tallness = np.ptp(points.imag) / np.ptp(points.real)
    return float(np.clip(2.5 + 5 / tallness, 4.5, 7)), float(np.clip(1.6 + 5 * tallness, 3.2, 6.5))
