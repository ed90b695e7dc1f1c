"""Cracks that have grown along curves. Each tip leaves a path of circular arcs."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from fem_crack.geometry.crack import Crack, corners

_CHORD_TURN = math.radians(1.5)  # the most that the path turns along one side of its polyline
_MOST_PREDICTED_TURN = 0.2  # radians, of a new arc that no solve has yet confirmed


@dataclass(frozen=True)
class Arc:
    """One step of a crack path: its length in mm, and its heading at each end."""

    length: float
    start: float  # headings, in radians
    end: float

    def heading(self, fraction: float) -> float:
        return self.start + fraction * (self.end - self.start)

    def chord(self, fraction: float = 1.0) -> complex:
        """Return the vector from the arc's start to the point at a fraction of its length."""
        half = fraction * (self.end - self.start) / 2
        shortening = math.sin(half) / half if half else 1.0
        return cmath.rect(fraction * self.length * shortening, self.start + half)


@dataclass(frozen=True)
class CrackPath:
    """The arcs that one tip has grown along, from its initial position."""

    origin: complex
    heading: float  # in which the tip will leave; it differs from the last arc's at a kink
    arcs: tuple[Arc, ...] = ()
    is_predicted: bool = False  # whether the last arc is still a prediction
    max_step: float = math.inf  # the longest next arc that keeps the path accurate
    pending_length: float = 0.0  # growth that is still too short to mesh

    def extended(self, length: float, shortest: float) -> "CrackPath":
        """Return the path extended by a predicted arc, as curved as the last.

        Growth of less than `shortest` is kept pending, until enough has gathered to mesh.
        """
        if (length := length + self.pending_length) < shortest:
            return replace(self, pending_length=length, is_predicted=False)
        last = self.arcs[-1] if self.arcs else None
        turn = (
            (last.end - last.start) * length / last.length
            if last and last.end == self.heading
            else 0
        )
        arc = Arc(
            length,
            self.heading,
            self.heading + min(max(turn, -_MOST_PREDICTED_TURN), _MOST_PREDICTED_TURN),
        )
        return replace(
            self, heading=arc.end, arcs=(*self.arcs, arc), is_predicted=True, pending_length=0.0
        )

    def corrected(self, heading: float) -> "CrackPath":
        """Return the path with a new heading: a predicted arc bends to it, or the tip kinks."""
        arcs = (
            (*self.arcs[:-1], replace(self.arcs[-1], end=heading))
            if self.is_predicted
            else self.arcs
        )
        return replace(self, heading=heading, arcs=arcs)

    def since(self, earlier: "CrackPath") -> "CrackPath":
        """Return the part of the path that is not in an earlier state of it."""
        origin = self.origin + sum(arc.chord() for arc in earlier.arcs)
        return replace(self, origin=origin, arcs=self.arcs[len(earlier.arcs) :])

    def stations(self, turn: float = _CHORD_TURN / 2) -> list[tuple[complex, float]]:
        """Return points along the path, at most `turn` radians apart, each with its heading."""
        stations, start = [], self.origin
        for arc in self.arcs:
            count = max(
                math.ceil(abs(arc.end - arc.start) / turn), 2 if arc is self.arcs[-1] else 1
            )
            stations += [
                (start + arc.chord(k / count), arc.heading(k / count)) for k in range(count)
            ]
            start += arc.chord()
        return [*stations, (start, self.arcs[-1].end if self.arcs else self.heading)]

    def polyline(self) -> list[complex]:
        """Return points from the origin to the tip. Like elements, sides shorten toward it."""
        stations = self.stations()[::-1]
        kept, tip = stations[:1], stations[0][0]
        for here, (following, heading) in pairwise(stations[1:]):
            last, last_heading = kept[-1]
            if abs(heading - last_heading) > _CHORD_TURN or abs(following - last) > abs(last - tip):
                kept.append(here)
        return [self.origin, *(point for point, _ in kept[::-1] if self.arcs)]


@dataclass(frozen=True)
class GrownCrack(Crack):
    """A crack as it was drawn, continued by the curved path of each tip."""

    drawn: Crack
    crack_paths: tuple[CrackPath, ...]
    shortest: float  # the length in mm of the shortest arc that is meshed

    @classmethod
    def starting_from(cls, drawn: Crack, shortest: float) -> "GrownCrack":
        """Return the drawn crack with an empty path at each tip, or a grown one as it is."""
        if isinstance(drawn, GrownCrack):
            settled = (replace(path, is_predicted=False) for path in drawn.crack_paths)
            return replace(drawn, crack_paths=tuple(settled))
        ends = [(drawn.points[end], drawn.points[1 if end == 0 else -2]) for end in drawn.ends]
        crack_paths = tuple(CrackPath(tip, cmath.phase(tip - behind)) for tip, behind in ends)
        return cls(drawn.points, drawn.lengths, drawn, crack_paths, shortest, origins=drawn.origins)

    def advanced(self, increments: Sequence[float]) -> "GrownCrack":
        """Return the crack with each tip's path extended by its increment, in mm."""
        crack_paths = [
            path.extended(da, self.shortest)
            for path, da in zip(self.crack_paths, increments, strict=True)
        ]
        lengths = tuple(a + da for a, da in zip(self.lengths, increments, strict=True))
        return replace(self, lengths=lengths).with_crack_paths(crack_paths)

    def with_crack_paths(self, crack_paths: Sequence[CrackPath]) -> "GrownCrack":
        """Return the crack with these paths, and with its polyline redrawn along them."""
        if not crack_paths:
            return self
        before = [] if self.has_mouth else crack_paths[0].polyline()[::-1]
        points = [*before, *self.drawn.points, *crack_paths[-1].polyline()]
        return replace(
            self,
            points=tuple(corners(points, 1e-3 * self.shortest)),
            crack_paths=tuple(crack_paths),
        )
