"""Draw one field's stress on the deformed part, for `Field.plot` and for the saved pictures."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyvista as pv

from fem_crack.core.arrays import Floats, Ints, Mask, PlanePoints
from fem_crack.core.display import Display
from fem_crack.fields.exchange import coordinates
from fem_crack.fields.nodal import SIDES, NodalField, free_sides, quarters
from fem_crack.geometry.edges import cross
from fem_crack.output.scenes import plotter as plotting
from fem_crack.output.scenes.colours import add_stress, round_ticks
from fem_crack.output.scenes.plotter import box_round
from fem_crack.output.scenes.warping import suitable_warp, unfolded

_SMALLEST_CRACK = 0.06  # of a frame's diagonal, for it to be seen


@dataclass(frozen=True)
class View:
    """A box of the part to look at, in mm. A detail is a box that leaves some of the part out."""

    low: complex
    high: complex
    is_detail: bool = False
    anchor: int | None = None  # a node to hold in place

    @property
    def diagonal(self) -> float:
        return abs(self.high - self.low)

    def holds(self, points: PlanePoints) -> Mask:
        """Return which points lie in the box, or would be drawn just outside it."""
        middle = (self.low + self.high) / 2
        return np.abs(points - middle) <= (0.6 * self.diagonal if self.is_detail else np.inf)


def leading_tip(field: NodalField) -> int:
    """Return the node at the tip of the longest crack."""
    return int(field.point_data["tip_length"].argmax())


def overview(field: NodalField) -> View:
    """Return the whole part or, if that would hide its cracks, the part round them."""
    low, high = box_round(field.points)
    on_faces = field.points[field.point_data["face"] != 0]
    if not len(on_faces):
        return View(low, high)
    first, last = box_round(on_faces)
    size = abs(last - first)
    if size >= _SMALLEST_CRACK / 2 * abs(high - low):
        return View(low, high)
    middle, reach = (first + last) / 2, size / _SMALLEST_CRACK / 4
    corners = np.array([middle - reach * (1 + 0.75j), middle + reach * (1 + 0.75j)])
    x, y = np.clip(corners.real, low.real, high.real), np.clip(corners.imag, low.imag, high.imag)
    return View(complex(x[0], y[0]), complex(x[1], y[1]), True, leading_tip(field))


def close_up(field: NodalField, node: int, radius: float) -> View:
    """Return a box round one node."""
    half = radius * (1.35 + 1j)
    return View(field.points[node] - half, field.points[node] + half, True, node)


@dataclass(frozen=True)
class StressScene:
    """One stress of a field in one view."""

    field: NodalField
    name: str
    view: View
    display: Display

    @property
    def values(self) -> Floats:
        """The stress at each node, in the case's unit."""
        return self.field.point_data[self.name] / self.display.stress.size

    @property
    def _in_view(self) -> Mask:
        """The nodes of every element that has one in the view."""
        in_view = np.zeros(len(self.field.points), bool)
        triangles = self.field.triangles
        seen = self.view.holds(self.field.points)[triangles].any(axis=1)
        in_view[triangles[seen]] = in_view[self.field.joined[seen]] = True
        return in_view

    @property
    def _displacement(self) -> PlanePoints:
        moved = self.field.displacement
        return moved if self.view.anchor is None else moved - moved[self.view.anchor]

    def suitable_warp(self) -> float:
        return suitable_warp(self.field, self._displacement, self._in_view, self.view.diagonal)

    def deformed(self, warp: float) -> PlanePoints:
        """Return the nodes' places with the displacements magnified."""
        moved = warp * self._displacement
        smoothed = unfolded(self.field, moved, self._in_view, self.view.diagonal)
        return self.field.points + (moved if smoothed is None else smoothed)

    def suitable_ticks(self) -> Floats:
        """Return round ticks for the colour bar. Where stress is unbounded, they clip its top."""
        triangles = quarters(self.field.triangles)
        triangles = triangles[self.view.holds(self.field.points)[triangles].any(axis=1)]
        a, b, c = self.field.points[triangles].T
        values, singular = self.values[triangles], self.field.cell_data.get("singular")
        low, high = values.min(), values.max()
        if singular is None or singular.any():
            weights = np.abs(cross(b - a, c - a)) ** 0.75  # between by element and by area
            low, high = np.quantile(
                values.mean(axis=1), [0.01, 0.99], weights=weights, method="inverted_cdf"
            )
        usual = self.field.point_data["von_mises"].mean() / self.display.stress.size
        return round_ticks(self.name, low, high, usual)

    def draw(
        self, plotter: Any, points: PlanePoints, ticks: Floats, options: dict[str, Any]
    ) -> list[Any]:
        """Add the coloured part and its outline, with the nodes at `points`. Return the actors."""
        options, triangles = dict(options), self.field.triangles
        surface = pv.PolyData.from_regular_faces(coordinates(points), quarters(triangles))
        surface[self.name] = self.values
        edges, shown = options.pop("show_edges", False), self.values[self._in_view]
        mesh = add_stress(plotter, surface, self.name, self.display.stress, shown, ticks, options)
        # PyVista's own edges would be those of the four flat triangles in each element.
        elements, sides = free_sides(self.field.triangles)
        outline = self.field.triangles[elements[:, None], SIDES[sides]]
        lines = triangles[:, SIDES].reshape(-1, 3) if edges else outline
        colour = options.get("edge_color", "#202020")
        return [mesh, add_lines(plotter, points, lines[:, [0, 2, 1]], color=colour)]

    def frame(self, plotter: Any, points: PlanePoints) -> None:
        """Aim the camera at the view, or at the whole of these deformed points."""
        low, high = (self.view.low, self.view.high) if self.view.is_detail else box_round(points)
        if self.view.is_detail:  # leave room for the movement
            low, high = low - 0.03 * (high - low), high + 0.03 * (high - low)
        plotting.frame(plotter, low, high, self.display.length)

    def caption(self, state: str, warp: float) -> str:
        """Return the state's caption, with the factor on displacements and any cropping."""
        words = [state, f"displacements × {warp:,g}" if warp else "undeformed"]
        return ",  ".join([*words, "detail"] if self.view.is_detail else words)


def add_lines(plotter: Any, points: PlanePoints, chains: Ints, **style: Any) -> Any:
    """Add lines through the points that each row numbers, and return their actor."""
    cells = np.column_stack([np.full(len(chains), chains.shape[1]), chains]).ravel()
    lines = pv.PolyData(coordinates(points), lines=cells)
    return plotter.add_mesh(
        lines, **{"line_width": 1, "reset_camera": False, "render": False} | style
    )
