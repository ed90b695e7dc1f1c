"""Draw one stress of a solid, whole or cut open."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pyvista as pv

from fem_crack.core.arrays import Floats, Ints, Mask
from fem_crack.core.display import Display
from fem_crack.fields.solid.lattice import lattice, on_faces
from fem_crack.fields.solid.nodal import SolidField, stress_named
from fem_crack.fields.solid.probing import SolidProbe
from fem_crack.meshing.solid.creases import creases_of
from fem_crack.meshing.solid.mesh import FACES
from fem_crack.output.scenes import plotter as plotting
from fem_crack.output.scenes.colours import add_stress, round_ticks
from fem_crack.output.scenes.cutaway import Cutaway

SHADING = {"lighting": True, "ambient": 0.62, "diffuse": 0.4, "specular": 0.0}
_STEPS = 6  # flat pieces to an element's side
_UNDER = 1e-4  # of the crack's size: the cut lies just under its face, and so shows that too
_SHARP = 25.0  # degrees by which the surface turns at an edge that is drawn
_ALONG = np.linspace(0, 1, _STEPS + 1)[:, None]
_ON_A_SIDE = np.hstack([(1 - _ALONG) * (1 - 2 * _ALONG), _ALONG * (2 * _ALONG - 1)])
_ON_A_SIDE = np.hstack([_ON_A_SIDE, 4 * _ALONG * (1 - _ALONG)])


@dataclass(frozen=True, eq=False)
class SolidScene:
    """One stress of a solid's field in one view. Only a part with no crack is ever shown whole."""

    field: SolidField
    name: str
    cutaway: Cutaway
    display: Display
    is_detail: bool

    @property
    def is_cut(self) -> bool:
        return self.is_detail or self.field.is_cracked

    @cached_property
    def _probe(self) -> SolidProbe:
        return SolidProbe(self.field)

    @property
    def _plane(self) -> dict[str, Floats]:
        cut = self.cutaway
        return {"normal": cut.normal, "origin": cut.origin - _UNDER * cut.size * cut.normal}

    def _kept(self, piece: Any) -> Any:
        if not (self.is_cut and piece.n_cells):
            return piece
        # Clipping a PolyData would merge its points, and smear the jump between two materials.
        return piece.cast_to_unstructured_grid().clip(**self._plane)

    def _pieces(self, elements: Ints, places: Floats, cells: Ints) -> Any:
        """Return flat triangles or tetrahedra within some elements, with the field's values."""
        field, probe = self.field, self._probe
        points = probe.interpolate(field.points, elements, places)
        moved = probe.interpolate(field.point_data["displacement"], elements, places)
        stress = stress_named(self.name, probe.stress_in(elements, places, points)[0])
        pieces = flat_cells(points, cells)
        pieces.point_data[self.name] = stress.ravel() / self.display.stress.size
        pieces.point_data["displacement"] = moved.reshape(-1, 3)
        return pieces

    @cached_property
    def _skin(self) -> Any:
        elements, faces = self.field.surface
        return self._pieces(elements, *on_faces(faces, _STEPS))

    @cached_property
    def _section(self) -> Any:
        heights = (self.field.points - self._plane["origin"]) @ self.cutaway.normal
        low, high = (f(heights[self.field.tetrahedra], axis=1) for f in (np.min, np.max))
        elements = np.flatnonzero((low < 0.1 * (high - low)) & (high > 0))  # they may bulge
        places, cells = lattice(3, _STEPS)
        places = np.broadcast_to(places, (len(elements), *places.shape))
        return self._pieces(elements, places, cells).slice(**self._plane)

    @cached_property
    def surface(self) -> Any:
        """What is seen of the part: its skin, and the cut."""
        if not self.is_cut:
            return self._skin
        return self._kept(self._skin).merge(self._section, merge_points=False)

    def _in_view(self, points: Floats) -> Mask:
        if not self.is_detail:
            return np.ones(len(points), bool)
        low, high = self.cutaway.close_up()
        distances = np.linalg.norm(points - self.cutaway.subject.mean(axis=0), axis=1)
        return distances < abs(high - low) / 2

    def suitable_ticks(self) -> Floats:
        """Return round ticks for the colour bar. Where stress is unbounded, they clip its top."""
        field, unit = self.field, self.display.stress.size
        values = self.surface[self.name][self._in_view(self.surface.points)]
        low, high = values.min(), values.max()
        is_singular = field.cell_data["singular"] > 0
        if is_singular.any():
            cells = self.surface.point_data_to_cell_data().compute_cell_sizes()
            seen = self._in_view(cells.cell_centers().points)
            weights = np.abs(cells["Area"][seen]) ** 0.75  # between by element and by area
            low, high = np.quantile(
                cells[self.name][seen], [0.01, 0.98], weights=weights, method="inverted_cdf"
            )
        if not field.is_cracked and not is_singular.all():  # a true peak is not clipped
            smooth = field.point_data[self.name][field.tetrahedra[~is_singular]]
            high = max(high, min(values.max(), smooth.max() / unit))
        return round_ticks(self.name, low, high, field.point_data["von_mises"].mean() / unit)

    def draw(self, plotter: Any, warp: float, ticks: Floats, options: dict[str, Any]) -> list[Any]:
        """Add the coloured part, its edges and its fronts. Return the actors."""
        field, options = self.field, SHADING | options
        shown = self.surface[self.name][self._in_view(self.surface.points)]
        sides = facet_sides(field, *field.surface, only_sharp=not options.pop("show_edges", False))
        lines = [self._kept(curves(field, sides))]
        if self.is_cut:
            lines.append(self._skin.slice(**self._plane))
        fronts = field.front_edges
        fronts = fronts[self.cutaway.heights(field.points[fronts[:, 2]]) < self.cutaway.size / 1e3]

        def moved(piece: Any) -> Any:
            piece = piece.copy()
            piece.points = piece.points + warp * piece["displacement"]
            return piece

        unit, colour = self.display.stress, options.get("edge_color", "#202020")
        actors = [add_stress(plotter, moved(self.surface), self.name, unit, shown, ticks, options)]
        lift = self.cutaway.lift(self.surface.points[self._in_view(self.surface.points)])
        for each in (each for each in lines if each.n_cells):
            actors.append(add_curves(plotter, moved(each), lift, colour, 1.5))
        if len(fronts):
            actors.append(add_curves(plotter, moved(curves(field, fronts)), 2 * lift, "white", 3))
        return actors

    def frame(self, plotter: Any, warp: float) -> None:
        """Aim the camera at the subject, or at all that is kept."""
        points = self.surface.points + warp * self.surface["displacement"]
        shift = warp * self.surface["displacement"][self._in_view(self.surface.points)].mean(axis=0)
        aim(plotter, self.cutaway, points, self.display, shift if self.is_detail else None)

    def caption(self, state: str, warp: float) -> str:
        """Return the state's caption, with what was cut and any factor on displacements."""
        words = [state]
        if self.is_cut:
            words.append("cut open, front in white" if self.field.is_cracked else "cut at the peak")
        return ",  ".join([*words, f"displacements × {warp:,g}"] if warp else words)


def flat_cells(points: Floats, cells: Ints) -> Any:
    """Return the same triangles or tetrahedra between each element's points [element, point, 3]."""
    firsts = points.shape[1] * np.arange(len(points))
    cells = (firsts[:, None, None] + cells).reshape(-1, cells.shape[1])
    if cells.shape[1] == 3:
        return pv.PolyData.from_regular_faces(points.reshape(-1, 3), cells)
    return pv.UnstructuredGrid({pv.CellType.TETRA: cells}, points.reshape(-1, 3))


def facet_sides(field: SolidField, elements: Ints, faces: Ints, only_sharp: bool) -> Ints:
    """Return the sides [side, (start, end, midside)] of a closed surface's facets."""
    creases = creases_of(field.points, field.joined[elements[:, None], FACES[faces]])
    return creases.nodes[np.abs(creases.turns) > _SHARP] if only_sharp else creases.nodes


def curves(field: SolidField, sides: Ints) -> Any:
    """Return elements' sides as smooth lines, with any displacements."""
    chains = np.arange(len(sides) * len(_ON_A_SIDE)).reshape(-1, len(_ON_A_SIDE))
    cells = np.column_stack([np.full(len(sides), len(_ON_A_SIDE)), chains]).ravel()
    lines = pv.PolyData((_ON_A_SIDE @ field.points[sides]).reshape(-1, 3), lines=cells)
    if (moved := field.point_data.get("displacement")) is not None:
        lines.point_data["displacement"] = (_ON_A_SIDE @ moved[sides]).reshape(-1, 3)
    return lines


def add_curves(plotter: Any, lines: Any, lift: Floats, colour: str, width: float) -> Any:
    """Add lines that lie on a surface, moved clear of it by `lift`, and return their actor."""
    style = {"lighting": False, "reset_camera": False, "render": False}
    return plotter.add_mesh(lines.translate(lift), color=colour, line_width=width, **style)


def aim(
    plotter: Any, cutaway: Cutaway, points: Floats, display: Display, shift: Floats | None
) -> None:
    """Aim the camera at all these points or, given how far it has moved, at the subject."""
    if shift is None:
        low, high = plotting.box_round(cutaway.seen(points))
    else:
        low, high = np.add(cutaway.close_up(), cutaway.seen(shift))
    depth = float(cutaway.origin @ cutaway.axes[2])
    distance = 2 * float(np.linalg.norm(np.ptp(points, axis=0)))
    plotting.frame(plotter, low, high, display.length, cutaway.axes, (depth, distance))
    plotter.remove_all_lights()
    plotter.add_light(pv.Light(position=(-0.2, -0.1, 1), light_type="camera light"))
    plotter.add_axes(viewport=(0.84, 0.0, 0.97, 0.12), color="black", line_width=3)
