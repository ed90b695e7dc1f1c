"""3D cracks with free fronts as a source of K. Its front points are the fronts' markers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.geometry.solid import through_front
from fem_crack.geometry.solid.free_front import DENSE, FreeFront
from fem_crack.geometry.solid.ligament import BREAKS_AT, Ligament
from fem_crack.intensity import mixed_mode, solid_validity
from fem_crack.intensity.sources.protocol import (
    Course,
    FrontPoint,
    FrontValues,
    Source,
    StatedSize,
    StepLimits,
    Transition,
)
from fem_crack.intensity.sources.solid_gauges import Gauge, at_bare_ends, first_gauges, surviving
from fem_crack.intensity.sources.solid_solver import GrowingSolid
from fem_crack.intensity.sources.solid_symmetry import symmetrised
from fem_crack.problem import face_stress
from fem_crack.problem.channels import Channel, growth_matrix

_HIDDEN = 1000  # the first id of the markers that results do not list
# Of the crack's size. An end that leads, as in a bore, tilts too far within a longer step.
_LONGEST_STEP, _LONGEST_EVEN_STEP = 0.24, 0.4
# Of the longest. K at a through front's ends is noisy, and halving its steps would chase that.
_SHORTEST_STEP, _SHORTEST_THROUGH_STEP = 0.12, 0.4
_SETTLING = 0.65  # the least length that a through front counts as having, over the crack's size


@dataclass(frozen=True, eq=False)
class Fronts:
    """The fronts of all cracks, and how far each marker has come, in mm."""

    fronts: tuple[FreeFront, ...]
    lengths: Floats

    @cached_property
    def ligaments(self) -> list[Ligament]:
        return [Ligament(f, [o for o in self.fronts if o is not f]) for f in self.fronts]

    @property
    def firsts(self) -> list[int]:
        """The index of each front's first marker among all, and then their count."""
        return [0, *accumulate(len(front.markers) for front in self.fronts)]

    def split(self, values: Floats) -> list[Floats]:
        """Return values of all the markers, front by front."""
        return np.split(values, self.firsts[1:-1])


def marker_counts(fineness: float) -> tuple[int, int, int]:
    """Return the markers of a through front, of any other open one, and of a closed one."""
    return (5, 7, 12) if fineness > 0.45 else (7, 9, 16)


def first_source(solid: GrowingSolid, goes_through: bool) -> "SolidSource":
    """Return the source for the cracks as they are stated."""
    through, part_through, closed = marker_counts(solid.fineness)
    cracks, fronts = solid.problem.cracks, []
    for sheet in (sheet for crack in cracks for sheet in crack.sheets):
        for front in sheet.fronts:
            count = closed if front.is_closed else part_through if front.is_elliptic else through
            fronts.append(FreeFront.of(front, sheet.section, count))
    gauges = first_gauges(cracks, fronts)
    gauges += at_bare_ends(gauges, fronts, solid.spare_ids)
    return SolidSource(solid, fronts, gauges, goes_through)


class SolidSource(Source[Fronts]):
    """K by 3D finite elements, for fronts that keep their form until one meets a surface."""

    name = "fe"
    cost = 1.0
    coupled = True
    is_free_form = True

    def __init__(
        self,
        solid: GrowingSolid,
        fronts: Sequence[FreeFront],
        gauges: Sequence[Gauge],
        goes_through: bool,
        passed: dict[str, float] | None = None,
    ) -> None:
        """`goes_through` says whether it grows on once it is through the wall.

        `passed` are the crack's sizes before it last changed its form.
        """
        self.solid, self._goes_through, self._passed = solid, goes_through, passed or {}
        nu = solid.problem.elasticity.nu
        self._own = sum(not channel.is_for_assessment for channel in solid.channels)
        self._cycles = mixed_mode.cycles_under(solid.sequence, solid.channels[: self._own], nu)
        self.channels = *self._cycles.channels, *solid.channels[self._own :]
        self.tolerance = 0.01 * solid.fineness**0.7
        self._gauges = sorted(gauges, key=lambda gauge: gauge.id)
        start = Fronts(tuple(fronts), np.zeros(0))
        self._indices = [start.firsts[gauge.front] + gauge.marker for gauge in self._gauges]
        sizes = [gauge.read(fronts[gauge.front]) for gauge in self._gauges]
        lengths = np.full(start.firsts[-1], max(sizes))
        lengths[self._indices] = sizes
        self.start = replace(start, lengths=lengths)
        points = [FrontPoint(_HIDDEN + n, "front", is_listed=False) for n in range(len(lengths))]
        for index, gauge in zip(self._indices, self._gauges, strict=True):
            points[index] = FrontPoint(gauge.id, gauge.measure, gauge.name)
        self.points = tuple(points)
        # A crack may start with a thinner ligament than the one at which it would break.
        self._breaks_at = [
            min(BREAKS_AT, 0.8 * each.gaps.min() / self._scale(self.start, each))
            for each in self.start.ligaments
        ]

    @property
    def solved_channels(self) -> tuple[Channel, ...]:
        return self.solid.channels

    def share_solves(self, other: Source[Any]) -> None:
        assert isinstance(other, SolidSource)
        self.solid.share_solves(other.solid)

    def evaluate(self, state: Fronts) -> FrontValues:
        values, solves = self.solid.values(state.ligaments)
        K = symmetrised(values.K, values.errors, state.fronts)
        sequence, solved = self.solid.sequence, self.solid.channels
        ends = sequence.ends(np.tensordot(growth_matrix(solved), K, axes=1))
        self.solid.turns.note(ends, values.errors)
        return FrontValues(
            np.concatenate([self._cycles.of(K[: self._own], values.errors), K[self._own :]]),
            values.errors * 0.7,
            shown=sequence.peak_weights(K[..., 0], solved),
            shape_error=values.shape_error,
            noise=0.4 * float(values.errors.mean()) + values.shape_error / 2,
            solves=solves,
        )

    def limits(self, state: Fronts) -> StepLimits:
        rows, reasons = [], []
        for ligament, breaks_at in zip(state.ligaments, self._breaks_at, strict=True):
            front, gaps = ligament.front, _around_markers(ligament)
            gearing = np.ones(len(gaps))
            if not front.is_closed:
                gearing[[0, -1]] = np.abs(ligament.slides)
            size = np.full(len(gaps), self._size(state, ligament))
            left = (
                np.maximum(gaps - breaks_at * self._scale(state, ligament), 1e-3 * gaps) / gearing
            )
            is_even = ligament.is_through or front.is_closed
            share = _LONGEST_EVEN_STEP if is_even else _LONGEST_STEP
            longest = np.minimum(share * size, 0.65 * gaps) / gearing
            if not ligament.is_through or front.length > _SETTLING * size[0]:
                longest = np.minimum(longest, 0.7 * front.focal_lengths)
            rows.append([size, gaps + 0.1 * ligament.scale, left, longest])
            reasons += [self._stop(ligament)] * len(gaps)
        size, ahead, left, longest = np.concatenate(rows, axis=1)
        sizes, gearing = state.lengths.copy(), np.ones(len(size))
        for index, gauge in zip(self._indices, self._gauges, strict=True):
            sizes[index] = gauge.read(state.fronts[gauge.front])
            gearing[index] = gauge.gearing(state.ligaments[gauge.front])
        is_through = all(ligament.is_through for ligament in state.ligaments)
        shortest = _SHORTEST_THROUGH_STEP if is_through else _SHORTEST_STEP
        return StepLimits(
            lengths=state.lengths,
            crack_size=size,
            ligament=ahead,
            max_growth=left,
            length_scale=np.minimum(size, 2 * ahead),
            max_step=longest,
            stop_reasons=tuple(reasons),
            min_step=shortest * self.solid.fineness**0.5 * float(longest.mean()) * len(size),
            sizes=sizes,
            gearing=gearing,
        )

    def _size(self, state: Fronts, ligament: Ligament) -> float:
        """Return the advance over which a front's K may change by its own size."""
        if not ligament.is_through:
            return ligament.size
        # What lies behind a through front may be a kink or a notch, and not the crack's start.
        own = (g for g in self._gauges if state.fronts[g.front].section is ligament.front.section)
        return max(gauge.read(state.fronts[gauge.front]) for gauge in own)

    def _scale(self, state: Fronts, ligament: Ligament) -> float:
        """Return the size of which a set share is the thinnest ligament that is followed."""
        if not ligament.is_through:
            return ligament.scale
        return max(ligament.scale, self._size(state, ligament))

    def _stop(self, ligament: Ligament) -> str:
        """Return what it is called when a front's ligament has run out."""
        thinnest = ligament.gaps.min()
        if ligament.to_fronts.min() == thinnest:
            return "link-up"
        if ligament.is_through or ligament.to_surfaces.min() > thinnest:
            return "boundary"
        return "surface"

    def advance(self, state: Fronts, increments: Floats) -> Fronts:
        if not increments.any():
            return state
        fronts = []
        for ligament, own in zip(state.ligaments, state.split(increments), strict=True):
            if ligament.is_through:
                settling = _SETTLING * self.solid.fineness**0.5 * self._size(state, ligament)
                fronts.append(through_front.advanced(ligament, own, settling))
            else:
                fronts.append(ligament.front.advanced(own))
        return Fronts(tuple(fronts), state.lengths + increments)

    def paths(self, states: list[Fronts]) -> list[list[complex]]:
        places = np.array([np.concatenate([f.markers for f in each.fronts]) for each in states])
        for index, gauge in zip(self._indices, self._gauges, strict=True):
            places[:, index] = gauge.flat(places[:, index])
        return places.T.tolist()

    def stated_size(self) -> StatedSize:
        lengths, tables = {}, self.solid.problem.tables.crack
        for index, table in enumerate(tables):
            key = f"crack.{index}" if len(tables) > 1 else "crack"
            for name in table.given("length", "depth", "half_length", "height"):
                lengths[f"{key}.{name}"] = getattr(table, name)
            lengths |= {f"{key}.radii.{n}": radius for n, radius in enumerate(table.radii or ())}
            if not table.main_size:
                lengths[f"{key}.length"] = self.solid.problem.cracks[index].key_points[0].length
        return StatedSize(lengths, next(iter(self.size(self.start).values())))

    def size(self, state: Fronts) -> dict[str, float]:
        sizes: dict[str, float] = {}
        for gauge in self._gauges:
            size = gauge.read(state.fronts[gauge.front])
            sizes[gauge.measure] = max(sizes.get(gauge.measure, 0.0), size)
        return self._passed | sizes

    def ending(self, stop: str, state: Fronts) -> str:
        if stop != "surface":
            return stop
        return "breakthrough" if all(self._broken(state).values()) else "boundary"

    def _broken(self, state: Fronts) -> dict[int, list[FreeFront]]:
        """Return what becomes of each front, by its number, whose ligament has all but run out."""
        shares = [
            each.to_surfaces.min() / each.scale / limit if not each.is_through else np.inf
            for each, limit in zip(state.ligaments, self._breaks_at, strict=True)
        ]
        counts = marker_counts(self.solid.fineness)[:2]
        return {
            number: state.ligaments[number].broken(counts)
            for number, share in enumerate(shares)
            if share <= 1.3 * min(shares)
        }

    def after(self, stop: str, state: Fronts, point: int | None) -> Transition | None:
        if stop != "surface" or not all((broken := self._broken(state)).values()):
            return None
        is_through = any(Ligament(f).is_through for own in broken.values() for f in own)
        fronts: list[FreeFront] = []
        gauges: list[Gauge] = []
        for number, old in enumerate(state.fronts):
            own = [gauge for gauge in self._gauges if gauge.front == number]
            new = dict(enumerate(broken.get(number, [old]), len(fronts)))
            if number not in broken:
                gauges += [replace(gauge, front=len(fronts)) for gauge in own]
            elif own:
                gauges += surviving(own, old, new, next(self.solid.spare_ids))
            fronts += new.values()
        has_depth = any(gauge.measure == "depth" for gauge in gauges)
        if is_through and not has_depth and not self._goes_through:
            return None
        source = SolidSource(self.solid, fronts, gauges, self._goes_through, self.size(state))
        ligament = state.ligaments[min(broken)]
        position = ligament.front.plane.points(ligament.contact)
        return Transition(
            source,
            self._origins(state, source),
            f"A ligament is taken to give way at {100 * BREAKS_AT:g} % of the crack's size.",
            event="breakthrough",
            position=tuple(position.round(9) + 0.0),
            goes_through=is_through,
        )

    def _origins(self, state: Fronts, successor: "SolidSource") -> dict[int, int]:
        """Return, by the id of each of the successor's markers, that of the nearest of ours."""
        old, new = (
            np.vstack([front.plane.points(front.markers) for front in each.fronts])
            for each in (state, successor.start)
        )
        nearest = np.linalg.norm(new[:, None] - old, axis=-1).argmin(axis=1)
        return {p.id: self.points[n].id for p, n in zip(successor.points, nearest, strict=True)}

    def warnings(self, course: Course[Fronts]) -> list[str]:
        tables = self.solid.problem.tables
        last = self.solid.body(course.states[-1].fronts)
        return [
            *self.solid.turns.warnings(),
            *self._cycles.warnings(),
            *face_stress.solid_warnings(tables, [last.cracks]),
            *solid_validity.outgrown_warnings(
                self.solid.problem.assumed_size(), self.size(course.states[-1]).get("length", 0.0)
            ),
            *solid_validity.tolerance_warnings(
                self.solid.largest_error, self.solid.tolerance, tables
            ),
        ]


def _around_markers(ligament: Ligament) -> Floats:
    """Return the least of a ligament's gaps between each marker's neighbours."""
    front = ligament.front
    apart = np.abs(DENSE - front.nodes[:, None])
    if front.is_closed:
        apart = np.minimum(apart, 1 - apart)
    return np.where(apart <= 0.65 / (len(front.markers) - 1), ligament.gaps, np.inf).min(axis=1)
