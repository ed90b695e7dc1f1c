"""A mesh of six-node triangles with open cracks."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem_crack.core.arrays import Ints, Mask, PlanePoints
from fem_crack.geometry import edges as geometry
from fem_crack.geometry.edges import Edge, Loop


@dataclass(frozen=True)
class Faces:
    """Matching nodes of a crack's two faces, midside nodes included, in the crack's order."""

    left: Ints
    right: Ints

    def sides(self) -> tuple[Ints, Ints]:
        """Return the left and the right face's sides, as [side, (start, end, midside)]."""
        left, right = (
            np.column_stack([n[:-2:2], n[2::2], n[1::2]]) for n in (self.left, self.right)
        )
        return left, right


@dataclass(frozen=True)
class CrackedMesh:
    """Six-node triangles, in mm, with separate nodes on the two faces of each crack."""

    points: PlanePoints  # the vertices, then the midside nodes in the order of their sorted ends
    triangles: Ints  # [element, 6]: anticlockwise corners, then sides 01, 12 and 20
    vertices: int  # how many of the points are vertices
    boundary: dict[Edge, Ints]  # [side, 3]: start, end and midside, with material on the left
    faces: tuple[Faces, ...]  # of each crack
    tips: Ints  # the vertex at each tip
    has_quarter_points: bool = True  # whether the midside nodes beside the tips were moved

    @cached_property
    def centroids(self) -> PlanePoints:
        return (self.points[self.triangles] * np.repeat([-1, 4], 3)).sum(axis=1) / 9

    def vertex_at(self, point: complex) -> int:
        """Return the number of the vertex that is nearest to a point."""
        return int(np.abs(self.points[: self.vertices] - point).argmin())

    @cached_property
    def _corners(self) -> Ints:
        return np.ascontiguousarray(self.triangles[:, :3].T)

    def elements_with(self, chosen: Mask) -> Ints:
        """Return the elements that have a corner among the chosen vertices."""
        first, second, third = chosen[self._corners]
        return np.flatnonzero(first | second | third)

    def elements_at(self, point: complex) -> Ints:
        """Return the elements at the nearest vertex, on both faces if it is on a crack."""
        vertices = self.points[: self.vertices]
        return self.elements_with(vertices == vertices[self.vertex_at(point)])

    def sides_on(self, edges: Loop) -> Ints:
        """Return the boundary's sides [side, 3] that lie on these edges."""
        return np.vstack(
            [sides for piece, sides in self.boundary.items() if geometry.lies_on(edges, piece)]
        )

    def outline_error(self) -> float:
        """Return how far the sides stray from the arcs that they follow, relative to the radius."""
        arcs = ((edge, s) for edge, s in self.boundary.items() if edge.center is not None)
        chords = [
            np.abs(self.points[s[:, 1]] - self.points[s[:, 0]]).max() / e.radius for e, s in arcs
        ]
        return float(np.arcsin(max(chords, default=0) / 2) ** 4 / 32)
