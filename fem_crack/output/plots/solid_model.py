"""A solid with its supports, loads and cracks, and its section through the first crack."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb, to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.core.display import Display
from fem_crack.fe.solid.space import SolidSpace
from fem_crack.fields.solid.lattice import facet_triangles
from fem_crack.geometry.solid.body import CrackPressure, LineLoad, SolidBody, SurfaceLoad
from fem_crack.meshing.solid import sizing
from fem_crack.meshing.solid.creases import creases_of
from fem_crack.meshing.solid.mesh import SolidMesh
from fem_crack.meshing.solid.mesher import mesh_solid
from fem_crack.output.plots.axes import Plot, as_text, panels, side_by_side
from fem_crack.output.plots.labels import Labels, rounded
from fem_crack.output.plots.model_drawing import CRACK, GROWTH, LOAD, SUPPORT, ZONE_COLOURS
from fem_crack.output.plots.projection import Projection
from fem_crack.output.solid_sets import named_faces
from fem_crack.problem.channels import TOTAL
from fem_crack.problem.solid.from_file import FileProblem
from fem_crack.problem.solid.problem import SolidProblem

_ARROW = 0.08  # of the part's extent
_ARROWS = 24  # for one load
_MOST_LABELS = 24
_MATERIAL, _LOADED, _HELD, _NAME = "#e4e9f0", "#a9c1f5", "#9fdab4", "#7b4fa8"
_ANY_SIZE = 10**7  # a mesh that is only drawn needs no limit


def solid_figure(
    problem: SolidProblem, shown: Display, last: SolidBody | None, mesh: SolidMesh | None
) -> Figure:
    """Draw the problem as it was stated, with the fronts of the `last` body if they have grown.

    Given the `mesh` of a part that was only meshed, a file's faces are numbered too.
    """
    body, numbered = problem.loaded([TOTAL]), mesh is not None
    mesh = mesh or mesh_solid(body, sizing.first_sizing(body, sizing.LOOSEST), _ANY_SIZE)
    figure, axes = side_by_side(2) if body.cracks else panels(size=(7, 5.5))
    if body.cracks and isinstance(figure, Plot):
        figure.set_size_inches(10, 5)
        axes[0].get_gridspec().set_width_ratios([2, 1])
    drawing = _Drawing(axes[0], body, mesh, shown)
    drawing.part()
    as_stress = all(load.kind in ("stress", "traction", "pressure") for load in problem.tables.load)
    for load in body.load_cases[0]:
        if isinstance(load, CrackPressure):
            drawing.legend["a load on the crack's faces"] = Patch(fc=CRACK, ec=LOAD, lw=2)
        elif isinstance(load, LineLoad):
            drawing.line_load(load)
        else:
            drawing.surface_load(load, as_stress)
    grown = [] if last is None or last.cracks == body.cracks else _fronts(last)
    if body.cracks:
        drawing.cracks(grown)
        _draw_section(axes[1], body, mesh, grown, shown)
    for text, point in list(_names(problem, body, mesh, numbered))[:_MOST_LABELS]:
        drawing.name(text, point)
    drawing.finish()
    if drawing.legend:
        labels = [as_text(name) for name in drawing.legend]
        layout: dict[str, Any] = {"loc": "outside lower center", "ncols": 4, "frameon": False}
        figure.legend(drawing.legend.values(), labels, **layout)
    return figure


def _fronts(body: SolidBody) -> list[Floats]:
    return [front.points(front.samples[::8]) for front in body.fronts]


def _names(
    problem: SolidProblem, body: SolidBody, mesh: SolidMesh, numbered: bool
) -> Iterator[tuple[str, Floats]]:
    """Yield the names of faces, each with a point on it: those that the user gave come first."""
    if isinstance(problem, FileProblem):
        for face in sorted(problem.part.faces, key=lambda face: (not face.names, -face.area)):
            if words := [*([f"face {face.number}"] if numbered else []), *face.names]:
                yield ", ".join(words), face.point
    else:
        for name, faces in named_faces(problem, body).items():
            middles = mesh.points[mesh.nodes_of(mesh.boundary.on(faces))[:, 3]]
            yield name, middles[np.linalg.norm(middles - middles.mean(axis=0), axis=1).argmin()]


class _Drawing:
    """The view of the part in progress. What the part hides is drawn faintly."""

    def __init__(self, axes: Any, body: SolidBody, mesh: SolidMesh, shown: Display) -> None:
        self.axes, self.body, self.mesh, self.shown = axes, body, mesh, shown
        self.legend: dict[str, Any] = {}
        self.labels = Labels(axes)
        mouth = np.zeros(3)
        for front in body.fronts[:1]:
            mouth = -front.plane.vectors(front.advance(front.samples).mean())
        self._skin = facet_triangles(mesh, mesh.boundary)
        self.view = Projection(facet_triangles(mesh, mesh.boundary, 2).reshape(-1, 3, 3), mouth)

    def part(self) -> None:
        """Draw the faces, coloured by their zones, loads and supports, and the edges."""
        body, mesh, view, facets = self.body, self.mesh, self.view, self.mesh.boundary
        colours = np.tile(to_rgb(_MATERIAL), (len(facets), 1))
        zones = body.zoning.index_at(mesh.centroids[facets.elements, :2] @ [1, 1j])
        for index, region in enumerate(body.zoning.regions):
            colours[zones == index] = colour = to_rgb(ZONE_COLOURS[index % len(ZONE_COLOURS)])
            self.legend[region.name] = Patch(color=colour)
        for load in (load for load in body.load_cases[0] if isinstance(load, SurfaceLoad)):
            colours[np.isin(facets.surfaces, load.faces)] = to_rgb(_LOADED)
        for support in body.supports:
            colours[np.isin(facets.surfaces, support.faces)] = to_rgb(_HELD)
        triangles = self._skin.reshape(-1, 3, 3)
        order, light = view.back_to_front(triangles)
        shades = np.repeat(colours, self._skin.shape[1], axis=0)[order] * light[:, None]
        skin = PolyCollection(list(view.xy(triangles[order])), fc=shades, ec=shades, lw=0.3)
        self.axes.add_collection(skin)
        creases = creases_of(mesh.points, mesh.nodes_of(facets))
        one, other = facets.surfaces[creases.facets].T
        sides = mesh.points[creases.nodes[one != other][:, [0, 2, 1]]]
        halves = np.vstack([sides[:, :2], sides[:, 1:]])
        faint = view.hides(halves.mean(axis=1))[:, None]
        inks = np.where(faint, to_rgba("k", 0.15), to_rgba("k"))
        self.axes.add_collection(LineCollection(list(view.xy(halves)), colors=inks, lw=0.8))
        self.labels.obstacles.append(view.xy(sides[:, 1]))
        self._supports()

    def _supports(self) -> None:
        mesh = self.mesh
        for support in self.body.supports:
            nodes = mesh.nodes_of(mesh.boundary.on(support.faces))
            nodes = nodes if support.line is None else mesh.lines[support.line]
            points = mesh.points[np.unique(nodes)]
            points = points[_spread(points, 12 if support.line is None else 5)]
            name = f"fixed in {', '.join('xyz'[axis] for axis in support.axes)}"
            marker = self.legend[name].get_marker() if name in self.legend else self._new_marker()
            style: dict[str, Any] = {"marker": marker, "color": SUPPORT, "ls": "", "ms": 5}
            self.legend[name] = Line2D([], [], **style)
            hidden = self.view.hides(points)
            for chosen, alpha in ((~hidden, 1.0), (hidden, 0.45)):
                self.axes.plot(*self.view.xy(points[chosen]).T, alpha=alpha, zorder=4, **style)

    def _new_marker(self) -> str:
        return "s^oDv<>"[sum(name.startswith("fixed in") for name in self.legend) % 7]

    def line_load(self, load: LineLoad) -> None:
        points = self.mesh.points[np.unique(self.mesh.lines[load.line])]
        points = points[_spread(points, 5)]
        pushes = np.broadcast_to(load.force, points.shape)
        leaving = (points - self.body.shape.bounds[0]) @ load.force > 0
        text = rounded(float(np.linalg.norm(load.force)), self.shown.force)
        self._arrows(points, pushes, leaving, text)

    def surface_load(self, load: SurfaceLoad, as_stress: bool) -> None:
        """Draw a load as arrows, with its resultant, or its largest traction if they cancel."""
        facets, space = self.mesh.boundary.on(load.faces), SolidSpace(self.mesh)
        samples = space.sample_facets(facets)
        assert samples.normals is not None
        pushes = load.traction(samples.points, samples.normals).reshape(-1, 3)
        points, normals = samples.points.reshape(-1, 3), samples.normals.reshape(-1, 3)
        sizes, areas = np.linalg.norm(pushes, axis=1), samples.weights.ravel()
        if not sizes.any():
            return
        resultant = float(np.linalg.norm(areas @ pushes))
        # On a curved face, the traction may be a pin's bearing stress and not the stated one.
        is_stated = as_stress and np.ptp(normals, axis=0).max() < 1e-3
        text = rounded(resultant, self.shown.force, 3)
        if is_stated or resultant < 0.5 * areas @ sizes:
            # No sample lies on a facet's rim, where a bending stress is largest.
            corners = self.mesh.points[self.mesh.nodes_of(facets)]
            turned = np.broadcast_to(samples.normals.mean(axis=1, keepdims=True), corners.shape)
            turned = turned / np.linalg.norm(turned, axis=-1, keepdims=True)
            largest = np.linalg.norm(load.traction(corners, turned), axis=-1).max()
            text = rounded(max(largest, sizes.max()), self.shown.stress, 3)
            text = text if np.ptp(sizes) < 1e-3 * sizes.max() else f"up to {text}"
        chosen = np.flatnonzero(sizes > 0.05 * sizes.max())
        chosen = chosen[_spread(points[chosen], _ARROWS)]
        leaving = (pushes * normals).sum(axis=1) > -0.1 * sizes
        self._arrows(points[chosen], pushes[chosen], leaving[chosen], text)

    def _arrows(self, points: Floats, pushes: Floats, leaving: Any, text: str) -> None:
        """Draw arrows that start or else end at points, and label the longest."""
        if not pushes.any():
            return
        view, sizes = self.view, np.linalg.norm(pushes, axis=1)
        arrows = _ARROW * self.body.extent * pushes / sizes.max()
        free_ends = points + np.where(leaving[:, None], arrows, -arrows)
        tails = np.where(leaving[:, None], points, free_ends)
        faint = view.hides((points + free_ends) / 2)
        self.axes.quiver(
            *view.xy(tails).T, *view.xy(arrows).T, zorder=5,
            color=np.where(faint[:, None], to_rgba(LOAD, 0.3), to_rgba(LOAD)),
            angles="xy", scale_units="xy", scale=1, units="inches", width=0.012,
        )  # fmt: skip
        self.axes.update_datalim(view.xy(free_ends))
        self.labels.obstacles.append(view.xy(np.linspace(points, free_ends, 4)).reshape(-1, 2))
        at = (sizes * np.where(faint, 0.5, 1)).argmax()
        side = complex(*view.xy(free_ends[at] - points[at])) or 1j
        self.labels.add(text, view.xy(free_ends[at]), side, color=LOAD)

    def cracks(self, grown: list[Floats]) -> None:
        """Draw the cracks through whatever hides them, with a ring round any that is a speck."""
        mesh, view = self.mesh, self.view
        faces = view.xy(facet_triangles(mesh, mesh.upper, 2).reshape(-1, 3, 3))
        self.axes.add_collection(PolyCollection(list(faces), color=CRACK, lw=0.6, zorder=6))
        self.legend["crack"] = Patch(color=CRACK)
        for crack in self.body.cracks:
            points = np.vstack([front.points(front.samples) for front in crack.fronts])
            if np.ptp(points, axis=0).max() < 0.03 * self.body.extent:
                middle = view.xy(points.mean(axis=0))
                self.axes.plot(*middle, "o", ms=16, mfc="none", mec=CRACK, mew=0.8, zorder=6)
        for points in grown:
            (self.legend["last front"],) = self.axes.plot(*view.xy(points).T, c=GROWTH, zorder=6)

    def name(self, text: str, point: Floats) -> None:
        is_hidden, place = self.view.hides(point[None])[0], self.view.xy(point)
        self.axes.plot(*place, "o", color=_NAME, ms=3.5, mfc="none" if is_hidden else _NAME)
        self.labels.add(f"({text})" if is_hidden else text, place, 1, color=_NAME)

    def finish(self) -> None:
        """Add the axes' directions and the part's size, in place of a frame."""
        axes, view, length = self.axes, self.view, self.shown.length
        size = 0.07 * self.body.extent
        corner = axes.dataLim.min - 1.3 * size
        for name, way in zip("xyz", size * view.xy(np.eye(3)), strict=True):
            axes.plot(*np.transpose([corner, corner + way]), c="0.3", lw=1)
            axes.text(*corner + 1.35 * way, name, c="0.3", ha="center", va="center")
        spans = np.ptp(self._skin.reshape(-1, 3), axis=0)
        sizes = " × ".join(rounded(span, length, 3).split()[0] for span in spans)
        axes.set_title(f"{sizes} {length.name}", fontsize="medium")
        axes.set_aspect("equal", adjustable="datalim")
        axes.margins(0.06)
        axes.autoscale_view()
        axes.set_axis_off()


def _spread(points: Floats, count: int) -> list[int]:
    """Return the numbers of up to so many points, each as far as can be from those before."""
    chosen = [int(np.linalg.norm(points - points.mean(axis=0), axis=1).argmin())]
    gaps = np.linalg.norm(points - points[chosen[0]], axis=1)
    while len(chosen) < count and gaps.any():
        chosen.append(int(gaps.argmax()))
        gaps = np.minimum(gaps, np.linalg.norm(points - points[chosen[-1]], axis=1))
    return chosen


def _draw_section(
    axes: Any, body: SolidBody, mesh: SolidMesh, grown: list[Floats], shown: Display
) -> None:
    """Draw the material round the first crack in its plane, with the key points."""
    front, size = body.fronts[0], shown.length.size
    sheet, plane, labels = body.sheet_of(front), front.plane, Labels(axes)
    # Where the plane's axes are the part's own, so are the numbers on them.
    along = np.abs(plane.axes).argmax(axis=1)
    is_square = np.abs(plane.axes).max(axis=1).min() > 1 - 1e-9

    def seen(points: Floats) -> PlanePoints:
        places = points[..., along] @ [1, 1j] if is_square else plane.places(points)
        return np.asarray(places / size, complex)

    def xy(points: Floats) -> Floats:
        return np.stack([seen(points).real, seen(points).imag], axis=-1)

    outlines = [xy(plane.points(outline)) for outline in sheet.section.outlines()]
    outlines.sort(key=lambda outline: -np.ptp(outline, axis=0).sum())
    for index, outline in enumerate(outlines):
        axes.fill(*outline.T, fc="white" if index else _MATERIAL, ec="k", lw=1)
    faces = facet_triangles(mesh, mesh.upper.on((body.sheets.index(sheet),))).reshape(-1, 3, 3)
    axes.add_collection(PolyCollection(list(xy(faces)), color=CRACK, lw=0.4))
    in_view = [xy(faces).reshape(-1, 2)]
    for points in grown:
        if np.abs(plane.heights(points)).max() < 1e-6 * body.extent:
            in_view.append(xy(points))
            axes.plot(*in_view[-1].T, c=GROWTH)
    labels.obstacles += in_view
    for key in (key for key in body.cracks[0].key_points if key.front in sheet.fronts):
        point = key.front.points(key.parameter)
        ahead = point + plane.vectors(key.front.advance(key.parameter))
        axes.plot(*xy(point), "k.", zorder=5)
        labels.add(key.name, xy(point), complex(seen(ahead) - seen(point)))
    low, high = (f(np.vstack(in_view), axis=0) for f in (np.min, np.max))
    room = (high - low).max()
    low = np.maximum(low - room, outlines[0].min(axis=0) - 0.25 * room)
    high = np.minimum(high + room, outlines[0].max(axis=0) + 0.25 * room)
    names = ["xyz"[axis] for axis in along] if is_square else ["along the plane", "across it"]
    xlabel, ylabel = map(shown.length.label, names)
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), xlabel=xlabel, ylabel=ylabel)
    axes.set_title("In the crack's plane", fontsize="medium")
    axes.set_aspect("equal")
    axes.grid(False)
