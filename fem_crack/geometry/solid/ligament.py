"""The material ahead of a growing front, and what the front becomes when that runs out."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from fem_crack.core.arrays import Floats, Ints, PlanePoints
from fem_crack.geometry.edges import dot, unit
from fem_crack.geometry.solid.free_front import DENSE, FreeFront

# As shares of a ligament's `scale`. K rises without bound as a ligament thins, so the last of it
# takes few cycles, and would take most of the solves.
BREAKS_AT = 0.06
_CUT_BACK_TO = 0.16  # the thinnest that is left beside the place where it broke
_LAST_OF_A_BAR = 0.35  # of the crack's size: it is not followed, since it takes no time
_STEEPNESS = 4.0  # of the bulge that cuts it back
_MARGIN = 0.04  # of a front that has broken through


class Ligament:
    """How far a front is from the surfaces and the other fronts that it grows towards.

    Attributes:
        to_surfaces: At each of `DENSE`, the distance to a surface ahead that its ends are not on.
        contact: The nearest place on such a surface.
        to_fronts: The same, to another front.
    """

    def __init__(self, front: FreeFront, others: Sequence[FreeFront] = ()) -> None:
        self.front, self._normals = front, front.normals(DENSE)
        section = front.section
        offsets = section.nearest_on_chords(front.places) - front.places[:, None]
        distances = np.abs(offsets)
        self._end_chords: Ints = distances[[0, -1]].argmin(axis=1)
        counts = dot(offsets, self._normals[:, None]) > 0.2 * distances
        if not front.is_closed:
            counts &= ~np.isin(section.sides, section.sides[self._end_chords])
        distances = np.where(counts, distances, np.inf)
        self.to_surfaces: Floats = distances.min(axis=1)
        nearest = np.unravel_index(distances.argmin(), distances.shape)
        self.contact = complex(front.places[nearest[0]] + offsets[nearest])
        self.to_fronts: Floats = np.full(len(DENSE), np.inf)
        points, ahead = front.plane.points(front.places), front.plane.vectors(self._normals)
        for other in others:
            toward = other.plane.points(other.places) - points[:, None]
            apart = np.linalg.norm(toward, axis=-1)
            is_ahead = np.einsum("pqi,pi->pq", toward, ahead) > 0.2 * apart
            self.to_fronts = np.minimum(self.to_fronts, np.where(is_ahead, apart, np.inf).min(1))

    @cached_property
    def size(self) -> float:
        """How far the crack reaches back: its depth, or a closed front's half width."""
        places = self.front.places
        if self.front.is_closed:
            return float(np.abs(places - places[:-1].mean()).min())
        behind = self.front.section.rays(places[1:-1], -self._normals[1:-1])
        middle = np.median(behind[len(behind) // 3 : -len(behind) // 3])
        return float(min(middle, self.front.length))

    @property
    def scale(self) -> float:
        """The size beside which the ligament is thick or thin."""
        return min(self.size * (2 if self.front.is_closed else 1), 0.6 * self.front.length)

    @cached_property
    def widest(self) -> float:
        """The furthest that the material reaches ahead of any point, as in a bar."""
        return float(self.front.section.rays(self.front.places[1:-1], self._normals[1:-1]).max())

    @cached_property
    def gaps(self) -> Floats:
        """The distance to the nearest of all those obstacles."""
        rest = self.widest
        if not self.is_through:
            rest -= min(_LAST_OF_A_BAR * self.size, 0.9 * rest)
        return np.minimum(np.minimum(self.to_surfaces, self.to_fronts), rest)

    @property
    def is_through(self) -> bool:
        """Whether its ends are on two faces that do not meet, as a through crack's are."""
        return not (self.front.is_closed or self.front.section.meet(*self.end_sides))

    @property
    def end_sides(self) -> list[int]:
        """The numbers of the section's sides that its ends are on."""
        return [] if self.front.is_closed else self.front.section.sides[self._end_chords].tolist()

    @cached_property
    def slides(self) -> PlanePoints:
        """How each end moves along the surface, as a place, for a unit advance of the front."""
        along = unit(np.diff(self.front.section.chords[self._end_chords])[:, 0])
        share = dot(along, self._normals[[0, -1]])
        return along * np.sign(share) / np.maximum(np.abs(share), 0.15)

    def broken(self, counts: tuple[int, int]) -> list[FreeFront]:
        """Return the fronts that are left when the thinnest of the ligament gives way.

        `counts` are the markers of a front that goes through the wall, and of any other.
        """
        front, scale = self.front, self.scale
        thinnest = self.to_surfaces.min()
        # Wherever exactly it stopped, it is cut back as far.
        excess = (_CUT_BACK_TO - BREAKS_AT) * scale + thinnest - self.to_surfaces
        bulge = np.clip(_STEEPNESS * excess, 0, self.to_surfaces + 0.5 * _CUT_BACK_TO * scale)
        places = front.places + bulge * self._normals
        if front.is_closed:
            places = np.roll(places[:-1], -int(self.to_surfaces.argmin()))
            places = np.append(places, places[0])
        else:
            past = unit(places[[0, -1]] - places[[1, -2]]) * _CUT_BACK_TO * scale
            places = np.concatenate([places[:1] + past[0], places, places[-1:] + past[1]])
        steps = np.arange(len(places), dtype=float)
        fronts = []
        for start, end in front.section.spans(
            lambda at: np.interp(at, steps, places), 0, steps[-1]
        ):
            course = np.interp(np.linspace(start, end, 400), steps, places)
            if np.abs(np.diff(course)).sum() > 2 * _CUT_BACK_TO * scale:  # else it is a sliver
                made = front.along(course, counts[0], _MARGIN)
                is_through = Ligament(made).is_through
                fronts.append(made if is_through else front.along(course, counts[1], _MARGIN))
        return fronts
