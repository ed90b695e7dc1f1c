"""A crack as a polyline, and its tips."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fem_crack.core.errors import InputError
from fem_crack.geometry.edges import Loop, polyline, unit


@dataclass(frozen=True)
class Crack:
    """A polyline that ends at a tip, and starts at the mouth or at another tip."""

    points: tuple[complex, ...]
    lengths: tuple[float, ...]  # of each tip, measured as `crack.length` is

    @property
    def has_mouth(self) -> bool:
        return len(self.lengths) == 1

    @property
    def ends(self) -> tuple[int, ...]:
        """Where in `points` the tips are."""
        return (-1,) if self.has_mouth else (0, -1)

    @property
    def edges(self) -> Loop:
        return polyline(self.points)

    @property
    def arc_length(self) -> float:
        return sum(edge.length for edge in self.edges)

    @property
    def notch(self) -> float:
        """The part of its length, in mm, that lies before the mouth, as a notch or a hole does."""
        before = self.lengths[0] - self.arc_length if self.has_mouth else 0.0
        return before if before > 1e-9 * self.arc_length else 0.0

    def at(self, distances: Any) -> tuple[Any, Any]:
        """Return the points at distances from its first, and its unit directions there."""
        steps = np.diff(self.points)
        starts = np.append(0.0, np.abs(steps).cumsum())
        edges = np.searchsorted(starts[1:-1], distances)
        return np.interp(distances, starts, self.points), unit(steps)[edges]

    def from_mouth(self, distances: Any) -> Any:
        """Turn distances from the first point into those from the mouth or the initial midpoint."""
        return distances if self.has_mouth else abs(distances - self.lengths[0])

    def advanced(self, increments: Sequence[float]) -> "Crack":
        """Return the crack with each tip moved straight ahead or, if negative, back along it."""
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
