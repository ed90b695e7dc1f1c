"""A crack as a polyline, and its tips."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fem_crack.core.errors import InputError
from fem_crack.geometry.edges import Loop, polyline, unit


class Origin(NamedTuple):
    """A point of a crack, and its distance in mm along a stress profile."""

    point: complex
    distance: float = 0.0


@dataclass(frozen=True)
class Crack:
    """A polyline from tip to tip, from its mouth to a tip, or from mouth to mouth.

    A mouth lies on the boundary, or on the mouths of the other cracks at a junction.
    """

    points: tuple[complex, ...]
    lengths: tuple[float, ...]  # of each tip, measured as `crack.length` is
    origins: tuple[Origin, ...] = field(default=(), kw_only=True)  # once cracks have linked up

    @property
    def has_mouth(self) -> bool:
        return len(self.lengths) < 2

    @property
    def mouths(self) -> tuple[complex, ...]:
        return (self.points[0], self.points[-1])[: 2 - len(self.lengths)]

    @property
    def ends(self) -> tuple[int, ...]:
        """Where in `points` the tips are."""
        return (0, -1)[2 - len(self.lengths) :]

    @cached_property
    def edges(self) -> Loop:
        return polyline(self.points)

    @cached_property
    def arc_length(self) -> float:
        return sum(edge.length for edge in self.edges)

    @property
    def notch(self) -> float:
        """The part of its length, in mm, that lies before the mouth, as a notch or a hole does."""
        before = self.lengths[0] - self.arc_length if len(self.lengths) == 1 else 0.0
        return before if before > 1e-9 * self.arc_length else 0.0

    def at(self, distances: Any) -> tuple[Any, Any]:
        """Return the points at distances from its first, and its unit directions there."""
        steps = np.diff(self.points)
        starts = np.append(0.0, np.abs(steps).cumsum())
        edges = np.searchsorted(starts[1:-1], distances)
        return np.interp(distances, starts, self.points), unit(steps)[edges]

    def distance_to(self, point: complex) -> float:
        """Return how far along it, from its first point, it comes nearest to another."""
        edges = self.edges
        index = min(range(len(edges)), key=lambda n: edges[n].distance(point))
        before = sum(edge.length for edge in edges[:index])
        return before + abs(edges[index].nearest(point) - edges[index].start)

    @property
    def own_origin(self) -> Origin:
        """Its mouth or, if it has none, its initial midpoint."""
        return Origin(self.points[0] if self.has_mouth else complex(self.at(self.lengths[0])[0]))

    def from_mouth(self, distances: Any) -> Any:
        """Turn distances from the first point into those from the mouth or the initial midpoint."""
        if self.origins:
            each = [abs(distances - self.distance_to(at)) + reached for at, reached in self.origins]
            return np.min(each, axis=0)
        return distances if self.has_mouth else abs(distances - self.lengths[0])

    def advanced(self, increments: Sequence[float]) -> "Crack":
        """Return the crack with each tip moved straight ahead or, if negative, back along it."""
        if not self.lengths:
            return self
        points = _move_end(self.points, increments[-1])
        if not self.has_mouth:
            points = _move_end(points[::-1], increments[0])[::-1]
        lengths = tuple(a + da for a, da in zip(self.lengths, increments, strict=True))
        return replace(self, points=points, lengths=lengths)


def corners(drawn: Sequence[complex], resolution: float) -> list[complex]:
    """Return the points at which a polyline ends or turns."""
    points = [drawn[0]]
    for point in drawn[1:]:
        if abs(point - points[-1]) <= resolution:
            continue
        if len(points) > 1 and abs(unit(point - points[-1]) - unit(points[-1] - points[-2])) < 1e-6:
            points.pop()
        points.append(point)
    if len(points) < 2:
        raise InputError("has no length; give two different points")
    return points


def _move_end(points: tuple[complex, ...], increment: float) -> tuple[complex, ...]:
    """Return the polyline with its last point moved ahead, or back along it past any corners."""
    last = points[-1] - points[-2]
    if len(points) > 2 and increment < -abs(last) * (1 - 1e-6):
        return _move_end(points[:-1], increment + abs(last))
    return (*points[:-1], points[-1] + increment * unit(last))


@dataclass(frozen=True)
class Tip:
    """A crack's end, with what lies round it. Its frame has x along `direction`."""

    crack: int
    end: int
    position: complex
    direction: complex
    length: float
    straight: float  # how far back the faces run straight
    to_boundary: float
    to_cracks: float  # other cracks, and its own behind the last kink
    to_interface: float  # between different elastic constants

    @property
    def clearance(self) -> float:
        """The radius of the disc that holds nothing but one material and straight faces."""
        return min(self.straight, self.to_boundary, self.to_cracks, self.to_interface)
