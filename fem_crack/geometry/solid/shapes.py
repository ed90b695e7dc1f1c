"""The uncracked solids. Each numbers its faces, and loads and supports name those numbers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.geometry import edges as geometry
from fem_crack.geometry.edges import Loop
from fem_crack.geometry.solid.plane import in_space


@dataclass(frozen=True)
class Extrusion:
    """A plane part from z = 0 to its thickness.

    Its faces are the walls on its edges in their order, then the face z = 0, then the other.
    """

    loops: tuple[Loop, ...]
    thickness: float
    interfaces: Loop = ()  # inner walls, between different elastic constants
    lines: tuple[complex, ...] = ()  # through the thickness, where point loads and supports act

    @cached_property
    def edges(self) -> Loop:
        return tuple(edge for loop in self.loops for edge in loop)

    @cached_property
    def bounds(self) -> tuple[Floats, float]:
        """The middle and the diagonal of the box round it."""
        middle, diagonal = geometry.bounds(self.loops[0])
        return in_space(middle, self.thickness / 2), math.hypot(diagonal, self.thickness)

    @cached_property
    def notches(self) -> list[complex]:
        """The sharp, hollow corners of its outline."""
        pairs = (pair for loop in self.loops for pair in pairwise([*loop, loop[0]]))
        return [b.start for a, b in pairs if np.angle(b.tangent(0.0) / a.tangent(1.0)) < -0.3]

    def walls_on(self, edges: Loop) -> tuple[int, ...]:
        """Return the numbers of the walls that stand on these edges."""
        return tuple(n for n, edge in enumerate(self.edges) if geometry.lies_on(edges, edge))

    def face_at(self, point: Floats) -> int:
        """Return the number of the face that a point is on, away from that face's rim."""
        if not 1e-6 < point[2] / self.thickness < 1 - 1e-6:
            return len(self.edges) + round(point[2] / self.thickness)
        return int(np.argmin([edge.distance(complex(*point[:2])) for edge in self.edges]))


@dataclass(frozen=True)
class Tube:
    """A cylinder about z, centred on the origin. With no inner radius it is a bar."""

    inner_radius: float
    outer_radius: float
    length: float

    LOWER, UPPER, OUTER, INNER = range(4)  # its faces

    @property
    def bounds(self) -> tuple[Floats, float]:
        """The middle and the diagonal of the box round it."""
        return np.zeros(3), math.hypot(self.length, 2 * self.outer_radius, 2 * self.outer_radius)

    @property
    def area(self) -> float:
        return math.pi * (self.outer_radius**2 - self.inner_radius**2)

    @property
    def inertia(self) -> float:
        """The section's second moment about a diameter, in mm⁴."""
        return math.pi / 4 * (self.outer_radius**4 - self.inner_radius**4)

    def face_at(self, point: Floats) -> int:
        """Return the number of the face that a point is on, away from that face's rim."""
        if abs(point[2]) > self.length / 2 * (1 - 1e-6):
            return self.UPPER if point[2] > 0 else self.LOWER
        is_outer = 2 * math.hypot(*point[:2]) > self.inner_radius + self.outer_radius
        return self.OUTER if is_outer else self.INNER


@dataclass(frozen=True, eq=False)
class CadSolid:
    """One checked solid from a user's file.

    Attributes:
        brep: The solid alone, as OpenCASCADE's BREP text, in the file's own numbers. Its faces are
            numbered from 0 in the order of the tags that Gmsh gives them when it imports this.
        scale: The size in mm of one of those numbers.
        bounds: The middle and the diagonal of the box round it, in mm.
        areas: Each face's area, in mm².
        names: The faces that have each name.
        wall: Twice its volume over its area, in mm, which is a shell's thickness.
        radii: The least radius of curvature at a point of each curved face, in mm.
    """

    brep: bytes
    scale: float
    bounds: tuple[Floats, float]
    areas: tuple[float, ...]
    names: Mapping[str, tuple[int, ...]]
    wall: float
    radii: tuple[float, ...]


SolidShape = Extrusion | Tube | CadSolid
