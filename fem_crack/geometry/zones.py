"""Areas of a part that have their own material, and the borders between them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fem_crack.core.arrays import Ints, Mask
from fem_crack.geometry import edges as geometry
from fem_crack.geometry import loops
from fem_crack.geometry.edges import Edge, Loop
from fem_crack.geometry.elasticity import Elasticity

_NUDGE = 1e-11 * (0.6 + 0.8j)
_OWN = (None,) * 4  # the traits outside every region


@dataclass(frozen=True)
class Area:
    """What closed loops enclose, which may reach beyond the part, and its mirror images."""

    outlines: Loop
    mirrors: tuple[Edge, ...] = ()  # each with the original on its left

    @property
    def edges(self) -> Loop:
        edges = self.outlines
        for line in self.mirrors:
            edges += tuple(edge.mapped(line.reflected) for edge in edges)
        return edges

    def holds(self, points: Any) -> Mask:
        """Return which points lie in the area or in one of its mirror images."""
        # A point on an edge or a mirror line, as a tip often is, must still fall to one side.
        size = geometry.bounds(self.outlines)[1] if self.mirrors else 0.0
        points = points + _NUDGE * (1 + abs(points))
        for line in self.mirrors[::-1]:
            local = (points - line.start) / line.tangent(0.0)
            height = np.maximum(np.abs(local.imag), loops.RELATIVE_TOLERANCE * size)
            points = line.start + (local.real + 1j * height) * line.tangent(0.0)
        return geometry.enclosed(self.outlines, points)


@dataclass(frozen=True)
class Region:
    """A named area. What it has no value of its own for is None, and is as in the case."""

    name: str
    area: Area
    constants: tuple[float, float] | None = None  # E and ν
    thickness: float | None = None
    density: float | None = None
    expansion: float | None = None

    @property
    def traits(self) -> tuple[Any, ...]:
        """All in which it may differ from the case, and so change the stresses."""
        return self.constants, self.thickness, self.density, self.expansion


@dataclass(frozen=True)
class Zoning:
    """A body's regions, and the borders between them."""

    regions: tuple[Region, ...] = ()  # where they overlap, the later one holds
    borders: Loop = ()  # inside the material, each once
    interfaces: Loop = ()  # those borders across which the material or the thickness changes

    def index_at(self, points: Any) -> Ints:
        """Return the index of the region that each point is in, or −1."""
        index = np.full(np.shape(points), -1)
        for number, region in enumerate(self.regions):
            index[region.area.holds(points)] = number
        return index

    def name_at(self, point: complex) -> str | None:
        """Return the name of the region that a point is in, or None."""
        return [*(region.name for region in self.regions), None][int(self.index_at(point))]

    @property
    def is_uniform(self) -> bool:
        """Whether the whole body has the case's own elastic constants."""
        return not any(region.constants for region in self.regions)

    def kind_at(self, points: Any) -> Ints:
        """Return numbers that are equal where points have one material and thickness."""
        traits = [*(region.traits for region in self.regions), _OWN]
        return np.array([traits.index(each) for each in traits])[self.index_at(points)]

    def has_own(self, trait: str) -> bool:
        """Return whether any region has its own "thickness", "density" or "expansion"."""
        return any(getattr(region, trait) is not None for region in self.regions)

    def trait_at(self, trait: str, points: Any, own: float) -> Any:
        """Return that trait at the points, in their shape, or `own` if no region has another."""
        if not self.has_own(trait):
            return own
        values = [getattr(region, trait) for region in self.regions]
        table = [own if value is None else value for value in (*values, None)]
        return np.array(table)[self.index_at(points)]

    def elasticity_at(self, points: Any, own: Elasticity) -> Elasticity:
        """Return the constants at the points, in their shape, or `own` if the body is uniform."""
        if self.is_uniform:
            return own
        table = [*(r.constants or (own.E, own.nu) for r in self.regions), (own.E, own.nu)]
        E, nu = np.array(table).T[:, self.index_at(points)]
        return replace(own, E=E, nu=nu)


def pieces_between(edges: Sequence[Edge], others: Sequence[Edge], tolerance: float) -> list[Edge]:
    """Return the edges, cut wherever the others cross them or end on them."""
    cuts: list[list[complex]] = [[] for _ in edges]
    for i, j in geometry.near_pairs(edges, others, tolerance):
        cuts[i] += [others[j].start, others[j].end, *edges[i].crossings(others[j])]
    return [piece for e, at in zip(edges, cuts, strict=True) for piece in e.split(at, tolerance)]


def beside(edges: Sequence[Edge], offset: float) -> Any:
    """Return points [edge, side] at an offset to the left and right of each edge's middle."""
    pairs = [e.at(0.5) + 1j * offset * e.tangent(0.5) * np.array([1, -1]) for e in edges]
    return np.array(pairs, complex).reshape(-1, 2)


def build_zoning(boundary: Loop, regions: Sequence[Region]) -> Zoning:
    """Return the regions with those of their borders that run through the material."""
    tolerance = loops.RELATIVE_TOLERANCE * geometry.bounds(boundary)[1]
    drawn = [edge for region in regions for edge in region.area.edges]

    def snap(point: complex) -> complex:
        """Return the boundary's corner or point that is within the tolerance, if any is."""
        corner = min((edge.start for edge in boundary), key=lambda at: abs(at - point))
        near = (
            at for at in (corner, geometry.nearest(boundary, point)) if abs(at - point) <= tolerance
        )
        return next(near, point)

    pieces = pieces_between(drawn, [*drawn, *boundary], tolerance)
    inside = geometry.enclosed(boundary, beside(pieces, 2 * tolerance))
    pieces = [
        Edge(snap(piece.start), snap(piece.end), piece.center)
        for piece, kept in zip(pieces, inside, strict=True)
        if kept.all()
    ]
    pieces = loops.merge_ends(pieces, tolerance)
    sides = Zoning(tuple(regions)).index_at(beside(pieces, 2 * tolerance)).tolist()
    traits = [*(region.traits for region in regions), _OWN]
    pairs = list(zip(pieces, sides, strict=True))
    return Zoning(
        regions=tuple(regions),
        borders=tuple(piece for piece, (left, right) in pairs if left != right),
        interfaces=tuple(p for p, (left, right) in pairs if traits[left] != traits[right]),
    )
