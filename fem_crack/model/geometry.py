"""Plane boundaries made of lines and arcs. Points are complex numbers."""

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any


def dot(a: Any, b: Any) -> Any:
    return a.real * b.real + a.imag * b.imag


def cross(a: Any, b: Any) -> Any:
    return a.real * b.imag - a.imag * b.real


def unit(vector: Any) -> Any:
    return vector / abs(vector)


def show(point: complex) -> str:
    return f"({point.real + 0.0:.6g}, {point.imag + 0.0:.6g}) mm"


@dataclass(frozen=True)
class Edge:
    """A straight line or, with a centre, an arc of less than half a turn."""

    start: complex
    end: complex
    center: complex | None = None

    @cached_property
    def sweep(self) -> float:
        """The angle turned through, anticlockwise."""
        if self.center is None:
            return 0.0
        return cmath.phase((self.end - self.center) / (self.start - self.center))

    @property
    def radius(self) -> float:
        return math.inf if self.center is None else abs(self.start - self.center)

    @property
    def length(self) -> float:
        return abs(self.end - self.start) if self.center is None else self.radius * abs(self.sweep)

    def at(self, fraction: Any) -> Any:
        if self.center is None:
            return self.start + fraction * (self.end - self.start)
        return self.center + (self.start - self.center) * math.e ** (1j * self.sweep * fraction)

    def tangent(self, fraction: Any) -> Any:
        if self.center is None:
            return unit(self.end - self.start) + 0 * fraction
        return unit(1j * self.sweep * (self.at(fraction) - self.center))

    def fraction(self, point: complex) -> float:
        """Where a point projects on the edge's line or circle: 0 at the start, 1 at the end."""
        if self.center is None:
            return ((point - self.start) / (self.end - self.start)).real
        turn = cmath.phase((point - self.center) / (self.at(0.5) - self.center))
        return 0.5 + turn / self.sweep

    def nearest(self, point: complex) -> complex:
        fraction = self.fraction(point)
        return self.start if fraction <= 0 else self.end if fraction >= 1 else self.at(fraction)

    def distance(self, point: complex) -> float:
        return abs(point - self.nearest(point))

    def hits(self, origin: complex, direction: complex) -> list[float]:
        """Signed distances along a line, of unit direction, at which it meets the edge."""
        start, end = (self.start - origin) / direction, (self.end - origin) / direction
        if self.center is not None:
            center = (self.center - origin) / direction
            chord = self.radius**2 - center.imag**2
            reach = [center.real + side * math.sqrt(chord) for side in (-1, 1) if chord >= 0]
        elif max(abs(start.imag), abs(end.imag)) < 1e-9 * self.length:
            reach = [start.real, end.real]
        elif start.imag != end.imag:
            reach = [start.real + (end - start).real * start.imag / (start - end).imag]
        else:
            reach = []
        return [s for s in reach if -1e-9 <= self.fraction(origin + s * direction) <= 1 + 1e-9]

    def split(self, points: Iterable[complex], tolerance: float) -> list["Edge"]:
        """The edge in pieces, cut at those of the points that lie on it."""
        cuts = [self.start]
        for point in sorted((p for p in points if self.distance(p) < tolerance), key=self.fraction):
            if min(abs(point - cuts[-1]), abs(point - self.end)) > tolerance:
                cuts.append(self.nearest(point))
        return [Edge(start, end, self.center) for start, end in pairwise([*cuts, self.end])]


Loop = tuple[Edge, ...]


def polyline(points: Sequence[complex]) -> Loop:
    return tuple(Edge(start, end) for start, end in pairwise(points))


def polygon(corners: Sequence[complex]) -> Loop:
    """The anticlockwise loop through the corners."""
    closed = [*corners, corners[0]]
    area = sum(cross(a - closed[0], b - closed[0]) for a, b in pairwise(closed))
    return polyline(closed if area > 0 else closed[::-1])


def hole(center: complex, radius: float) -> Loop:
    """A clockwise circle, so that the material lies to its left."""
    corners = [center + radius * spoke for spoke in (1, -1j, -1, 1j, 1)]
    return tuple(Edge(start, end, center) for start, end in pairwise(corners))


def distance(edges: Iterable[Edge], point: complex) -> float:
    return min((edge.distance(point) for edge in edges), default=math.inf)


def nearest(edges: Iterable[Edge], point: complex) -> complex:
    return min((edge.nearest(point) for edge in edges), key=lambda near: abs(near - point))


def first_hit(edges: Iterable[Edge], origin: complex, direction: complex, beyond: float) -> float:
    """How far a ray runs before it meets an edge, leaving out hits nearer than `beyond`."""
    hits = (s for edge in edges for s in edge.hits(origin, direction) if s > beyond)
    return min(hits, default=math.inf)


def encloses(edges: Iterable[Edge], point: complex) -> bool:
    """Whether the loops wind round the point."""
    turned = 0.0
    for edge in edges:
        if point in (edge.start, edge.end):
            return False
        angle = cmath.phase((edge.end - point) / (edge.start - point))
        # From inside its circle, an arc is always seen to turn its own way.
        if edge.center is not None and abs(point - edge.center) < edge.radius:
            angle = math.copysign(1, edge.sweep) * (math.copysign(1, edge.sweep) * angle % math.tau)
        turned += angle
    return turned > math.pi


def bounds(edges: Sequence[Edge]) -> tuple[complex, float]:
    """The middle and the diagonal of the box round the edges."""
    points = [edge.at(fraction) for edge in edges for fraction in (0, 0.5)]
    xs, ys = [point.real for point in points], [point.imag for point in points]
    low, high = complex(min(xs), min(ys)), complex(max(xs), max(ys))
    return (low + high) / 2, abs(high - low)
