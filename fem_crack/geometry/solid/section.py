"""The material that a crack's plane cuts, and where a curve runs through it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats, Ints, Mask, PlanePoints
from fem_crack.geometry import edges as geometry
from fem_crack.geometry.edges import Loop, cross

_CHORD_ANGLE = np.radians(1.0)
_CORNER = np.radians(20)
_SAMPLES = 1440  # along a curve, between which it is taken to cross the boundary at most once


@dataclass(frozen=True)
class Section:
    """The part of a crack's plane in which the crack may lie, bounded by closed loops."""

    loops: tuple[Loop, ...]

    @classmethod
    def rectangle(cls, low: complex, high: complex) -> "Section":
        corners = [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]
        return cls((geometry.polygon([complex(corner) for corner in corners]),))

    @cached_property
    def edges(self) -> Loop:
        return tuple(edge for loop in self.loops for edge in loop)

    @cached_property
    def chords(self) -> PlanePoints:
        """The boundary as straight pieces [piece, (start, end)], which follow arcs closely."""
        pieces = []
        for edge in self.edges:
            points = edge.at(np.linspace(0, 1, int(abs(edge.sweep) / _CHORD_ANGLE) + 2))
            pieces.append(np.column_stack([points[:-1], points[1:]]))
        return np.vstack(pieces)

    def holds(self, places: Any) -> Mask:
        """Return which places are in the material."""
        return geometry.enclosed(self.edges, places)

    def gaps(self, places: PlanePoints) -> Floats:
        """Return the distance from each place to the boundary."""
        return np.abs(self.nearest_on_chords(places) - places[:, None]).min(axis=1)

    def nearest_on_chords(self, places: PlanePoints) -> PlanePoints:
        """Return each chord's nearest point to each place, as [place, chord]."""
        start, along = self.chords[:, 0], self.chords[:, 1] - self.chords[:, 0]
        return start + along * np.clip(((places[:, None] - start) / along).real, 0, 1)

    def outlines(self) -> list[PlanePoints]:
        """Return each loop as points that close on themselves."""
        loops = (Section((loop,)).chords for loop in self.loops)
        return [np.append(chords[:, 0], chords[0, 0]) for chords in loops]

    @cached_property
    def sides(self) -> Ints:
        """For each chord, the number of its side: a stretch of the boundary between corners."""
        numbers: list[Ints] = []
        for outline in self.outlines():
            along = np.diff(outline)
            corners = np.abs(np.angle(along / np.roll(along, 1))) > _CORNER
            first = numbers[-1].max() + 1 if numbers else 0
            numbers.append(first + corners.cumsum() % max(corners.sum(), 1))
        return np.concatenate(numbers)

    def meet(self, one: int, other: int) -> bool:
        """Return whether two sides are the same, or share a corner."""
        ends = (self.chords[self.sides == side].ravel() for side in (one, other))
        return bool(np.abs(np.subtract.outer(*ends)).min() < 1e-9 * np.abs(self.chords).max())

    def rays(self, places: PlanePoints, directions: PlanePoints) -> Floats:
        """Return how far each ray, of unit direction, runs before it meets the boundary."""
        start, along = self.chords[:, 0] - places[:, None], np.diff(self.chords)[:, 0]
        slant = cross(directions[:, None], along)
        slant = np.where(np.abs(slant) > 1e-12 * np.abs(along), slant, np.nan)
        distance, share = cross(start, along) / slant, cross(start, directions[:, None]) / slant
        hits = (distance > 0) & (share >= -1e-9) & (share <= 1 + 1e-9)
        return np.where(hits, distance, np.inf).min(axis=1)

    def spans(
        self, curve: Callable[[Any], Any], low: float, high: float
    ) -> list[tuple[float, float]]:
        """Return the ranges of a curve's parameter, from `low` to `high`, that are in material."""
        # The samples are set off a little, since a curve often meets an edge at a round value.
        t = np.linspace(low, high, _SAMPLES + 1)
        t[1:-1] += 0.137 * (t[1] - t[0])
        inside = self.holds(curve(t))
        changes = np.flatnonzero(inside[1:] != inside[:-1])
        before, after = t[changes], t[changes + 1]
        for _ in range(8):  # each narrows the brackets sixteenfold
            trials = np.linspace(before, after, 17)
            first = np.maximum((self.holds(curve(trials)) != inside[changes]).argmax(axis=0), 1)
            columns = np.arange(len(changes))
            before, after = trials[first - 1, columns], trials[first, columns]
        ends = [*[low][: int(inside[0])], *after.tolist(), *[high][: int(inside[-1])]]
        return list(zip(ends[::2], ends[1::2], strict=True))
