"""How far a flaw is from failure: in load, with and without tearing, and in size."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache, cached_property, partial

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from fem_crack.analyses.assess.flaws import Flaw, LoadedFlaw
from fem_crack.analyses.plastic.criteria import Criteria
from fem_crack.assessment.diagram import Diagram, Driving
from fem_crack.case.tables import Material, material_value
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError, error_context
from fem_crack.readers.tearing_curves import TearingCurve, read_tearing_curve

INITIATION = 0.2  # mm of tearing, at which a curve's toughness is read
_NEAR = 0.12  # in `_coordinate`: between two solved sizes so close, a third is interpolated
_BESIDE = 4e-3  # of a size: so far from a zone's border, a tip can still be meshed
_SMALLEST = 0.01  # mm beyond the least size


class Resistance:
    """What one material opposes to a flaw."""

    def __init__(self, flaw: Flaw, criteria: Criteria, material: Material | None) -> None:
        self.diagram: Diagram = criteria.of(material).diagram(material)
        assert material
        self.curve: TearingCurve | None = None
        if material.J_R:
            with error_context("material.J_R"):
                folder = flaw.case.origin.folder
                self.curve = read_tearing_curve(
                    material.J_R, flaw.case.tables, folder, flaw.remarks
                )
            self._modulus = material_value(material, "E") / (
                1 - material_value(material, "nu") ** 2
            )
        elif not material.toughness:
            raise InputError("material.toughness: is missing; add it, or a tearing curve J_R")
        self._stated = material.toughness

    def toughness(self, extension: float = 0.0) -> float:
        """Return K_mat in MPa√mm at the start of tearing, or after so much of it."""
        if self.curve is None or (self._stated and not extension):
            return self._stated or 0.0
        return math.sqrt(
            self._modulus * self.curve.at(min(extension or INITIATION, self.curve.longest))
        )


class Margins:
    """A flaw's reserves, on as few solves as will do."""

    def __init__(self, flaw: Flaw, criteria: Criteria, progress: Callable[[float], None]) -> None:
        self.flaw, self._criteria, self._progress = flaw, criteria, progress
        self.solved: dict[float, LoadedFlaw] = {}
        self._resistances: dict[int, Resistance] = {}
        self.own = self.at(flaw.size)
        curves = [each.curve for each in self.resistances(self.own) if each.curve]
        self.most_tearing = max((curve.longest for curve in curves), default=0.0)

    def resistances(self, loaded: LoadedFlaw) -> list[Resistance]:
        """Return that at each point."""
        for material in loaded.materials:
            if id(material) not in self._resistances:
                self._resistances[id(material)] = Resistance(self.flaw, self._criteria, material)
        return [self._resistances[id(material)] for material in loaded.materials]

    def _coordinate(self, size: float) -> float:
        """Return a measure of size in which the logarithms of K and of Lr are nearly straight."""
        least, largest = self.flaw.span
        left = 1 - size / (1.02 * largest - 0.02 * least)
        return math.log(max(size - 0.9 * least, 1e-300) / left)

    def _size(self, coordinate: float) -> float:
        least, largest = self.flaw.span
        grown = math.exp(coordinate)
        return (grown + 0.9 * least) / (1 + grown / (1.02 * largest - 0.02 * least))

    def at(self, size: float) -> LoadedFlaw:
        """Return the flaw at a size, between two that are near if a solve is dear."""
        if size not in self.solved and self.flaw.is_dear:
            below = max((each for each in self.solved if each < size), default=None)
            above = min((each for each in self.solved if each > size), default=None)
            if below and above:
                low, at, high = map(self._coordinate, (below, size, above))
                one, other = self.solved[below], self.solved[above]
                is_alike = list(map(id, one.materials)) == list(map(id, other.materials))
                if high - low < (2 * _NEAR if is_alike else _NEAR / 8):
                    share = (at - low) / (high - low)
                    driving = Driving(*map(_between, one.driving, other.driving, [share] * 4))
                    return replace(one, size=size, driving=driving)
            self._progress(size)
        if size not in self.solved:
            self.solved[size] = self.flaw.at(size)
        return self.solved[size]

    def places(self, loaded: LoadedFlaw, extension: float = 0.0) -> Floats:
        """Return [point, (Kr, Lr)]."""
        return self._by_material(loaded, extension, lambda d, *own: np.transpose(d.place(*own)))

    def reserves(self, loaded: LoadedFlaw, extension: float = 0.0) -> Floats:
        """Return the factor on the primary loads that takes each point to the line."""
        if loaded is self.own and not extension:
            return self._own_reserves
        return self._by_material(loaded, extension, Diagram.reserve)

    @cached_property
    def _own_reserves(self) -> Floats:
        return self._by_material(self.own, 0.0, Diagram.reserve)

    def _by_material(
        self, loaded: LoadedFlaw, extension: float, ask: Callable[[Diagram, Driving, float], Floats]
    ) -> Floats:
        """Return each point's answer to a question, by its own material's diagram."""
        resistances = self.resistances(loaded)
        answers = {
            each: ask(each.diagram, loaded.driving, each.toughness(extension))
            for each in dict.fromkeys(resistances)
        }
        if len(answers) == 1:
            return answers[resistances[0]]
        return np.array([answers[each][point] for point, each in enumerate(resistances)])

    def instability(self, size: float) -> tuple[float, float]:
        """Return the largest reserve of a flaw as it tears from a size, and the tearing there."""
        best = float(self.reserves(self.at(size)).min()), 0.0
        longest = min(self.most_tearing, self.flaw.span[1] - size, 1e3 * size)
        if longest <= (first := min(INITIATION, self.most_tearing / 2)):
            return best

        def torn(extension: float) -> tuple[float, float]:
            return float(self.reserves(self.at(size + extension), extension).min()), extension

        # March on while the reserve rises, so that no size far past the peak is solved.
        course = [torn(first)]
        while course[-1][1] < longest and course[-1] == max(course):
            course.append(torn(min(2 * course[-1][1], longest)))
        bounds = course[-3:][0][1], course[-1][1]
        found = minimize_scalar(
            lambda at: -torn(at)[0], bounds=bounds, options={"xatol": 2e-3 * bounds[1]}
        )
        return max(best, *course, torn(float(found.x)))

    def critical_size(self) -> float | None:
        """Return the nearest size at which the reserve is 1: zero if none is small enough."""
        found, safe = self._crossing(), self.flaw.size

        def spare(size: float) -> float:
            return self.instability(size)[0] - 1

        # The search may have leapt a brittle zone. Within one, the reserve only falls.
        end = self.flaw.span[1] if found is None else found
        for border in sorted({round(size, 6) for size in self.flaw.borders() if safe < size < end}):
            before, after = max((1 - _BESIDE) * border, safe), (1 + _BESIDE) * border
            if spare(before) <= 0:
                return brentq(spare, safe, before, rtol=3e-4)
            if after < end and spare(after) <= 0:
                return border
            safe = after
        return found

    def _crossing(self) -> float | None:
        least, largest = self.flaw.span
        least = min(max(least * 1.001, least + _SMALLEST), self.flaw.size)
        ends = self._coordinate(least), self._coordinate(min(largest, 1e5 * self.flaw.size))
        known = {self._coordinate(self.flaw.size): self.flaw.size, ends[0]: least}

        @cache
        def spare(coordinate: float) -> float:
            size = known.get(coordinate) or self._size(coordinate)
            if self.most_tearing:
                return math.log(max(self.instability(size)[0], 1e-3))
            rough = self._by_material(self.at(size), 0.0, partial(Diagram.reserve, scans=1))
            return math.log(max(rough.min(), 1e-3))

        here = self._coordinate(self.flaw.size)
        first, slope = spare(here), 0.5  # as where K alone decides
        value = first
        while value * first > 0:
            if here == ends[first > 0] or (first > 0 and here > ends[1]):
                return None if first > 0 else 0.0
            # A little past where it should be, but not so far as to skip a brittle zone.
            step = math.copysign(min(abs(value) / slope + _NEAR / 2, 1.0), first)
            before, last, here = here, value, min(max(here + step, ends[0]), ends[1])
            value = spare(here)
            slope = max(abs((last - value) / (here - before)), 0.02) if here != before else slope
        if not value:
            return self._size(here)
        if self.flaw.is_dear:  # bracket the answer closely, so that the rest is interpolated
            guess = before + (here - before) * last / (last - value)
            for offset in (-0.9 * _NEAR, 0.9 * _NEAR):
                if min(before, here) < guess + offset < max(before, here):
                    known_value = spare(guess + offset)
                    if known_value * first > 0:
                        before = guess + offset
                    else:
                        here = guess + offset
        return self._size(brentq(spare, before, here, xtol=3e-4))

    def error(self, loaded: LoadedFlaw, extension: float) -> float:
        """Return the relative error that K and the limit load give a reserve."""
        K, reference = 1 + loaded.error, 1 + loaded.reference_error
        worse = Driving(
            *(k * own for k, own in zip((K, K, K, reference), loaded.driving, strict=True))
        )
        reserve = self.reserves(loaded, extension).min()
        less = self.reserves(replace(loaded, driving=worse), extension).min()
        return float(1 - less / reserve) if reserve else 0.0


def _between(one: Floats, other: Floats, share: float) -> Floats:
    """Interpolate in the logarithm, or plainly where the sign changes."""
    alike = one * other > 0
    ratios = np.where(alike, other, 1.0) / np.where(alike, one, 1.0)
    return np.where(alike, one * ratios**share, one + share * (other - one))
