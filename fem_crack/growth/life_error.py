"""The error of a life as it builds up step by step, and the critical length, which adds to it."""

import math
from collections.abc import Callable

from fem_crack.core.arrays import Floats
from fem_crack.growth import quadrature
from fem_crack.growth.increment import GrowthState, Increment
from fem_crack.growth.interpolant import KInterpolant
from fem_crack.growth.rates import RateModel
from fem_crack.growth.steps import FAILURES
from fem_crack.loading.sequence import LoadSequence
from fem_crack.loading.spectrum import Spectrum


class LifeError:
    """The running error of one source's life.

    Attributes:
        cycles: The error so far, in cycles.
        critical: The critical length and its error in mm, once the crack has passed it.
        starts_critical: Whether the worst peak would break the crack that the source starts with.
    """

    def __init__(self, spectrum: LoadSequence, cycles: float, is_free_form: bool = False) -> None:
        self._spectrum, self.cycles, self._is_free_form = spectrum, cycles, is_free_form
        self.critical: tuple[float, float] | None = None
        self.starts_critical = False
        self._averaged = False

    def add_increment(
        self,
        rate_model: RateModel,
        interpolant: KInterpolant,
        start: GrowthState,
        increment: Increment,
        k_error: float,
    ) -> None:
        """Add the cycles by which a relative error in K could change one increment."""
        end = increment.end
        middle = interpolant((start.s + end.s) / 2)[0]
        share = quadrature.relative_life_error(rate_model, middle, k_error)
        self.cycles += share * (end.cycles - start.cycles)
        if not (increment.by_cycles or self._averaged) and self._spectrum.has_order:
            self._averaged = True
            self.cycles += self._spectrum.period  # the most that order could matter

    def find_critical_length(
        self,
        rate_model: RateModel,
        interpolant: KInterpolant,
        start: GrowthState,
        increment: Increment,
        errors: tuple[float, float],
        span: float,
        to_sizes: Callable[[Floats], Floats],
    ) -> None:
        """Note where the worst peak would first break the part, whether or not it comes just then.

        `errors` are those of K and of the net section's stresses. `span` is the advance between the
        solved states round the increment, and `to_sizes` turns the points' lengths into sizes.
        """
        if self.critical or self.starts_critical:
            return
        end = increment.end
        s, failure = end.s, None
        if increment.event in FAILURES:
            failure = increment.event, increment.point
        if increment.by_cycles and quadrature.failure_mode(rate_model, *interpolant(end.s)):
            s, failure = quadrature.first_halt(
                lambda s: quadrature.failure_mode(rate_model, *interpolant(s)), start.s, end.s
            )
        if failure is None or failure[1] is None:
            return
        point, spread = failure[1], 0.0
        # On a zone's border the toughness jumps, and K's error does not move the place.
        if s > start.s:
            step, which = 1e-4 * span, (FAILURES.index(failure[0]), point)
            (K, section), earlier = interpolant(s), interpolant(s - step)
            worse = K * (1 + errors[0]), section * (1 + errors[1])
            at, raised, before = (
                rate_model.severities(*each)[which] for each in ((K, section), worse, earlier)
            )
            if not at:  # a law's pole, which moves as K does
                at, raised, before = (
                    self._spectrum.envelope(each)[0][point] for each in (K, worse[0], earlier[0])
                )
            spread = step * abs(raised - at) / max(abs(at - before), 1e-15 * at)
        share = (s - start.s) / (end.s - start.s) if end.s > start.s else 0.0
        length = to_sizes(start.lengths + share * (end.lengths - start.lengths))[point]
        self.critical = float(length), float(min(spread, length))
        rates = rate_model.rates(interpolant(s)[0])
        self.cycles += self.critical[1] / max(rates.sum(), 1e-30)
        if self._is_free_form:  # the spread is in the sum of all its many points' advances
            self.critical = float(length), self.critical[1] / len(rates)

    def add_missed_peak(self, lengths: Floats, cycles: float, point: int) -> None:
        """Add a pass if the crack broke on a rare peak that, within K's error, it could survive."""
        if self.critical is None or self._averaged:
            return
        at_peak = 1.0
        if isinstance(self._spectrum, Spectrum):
            rows, (highest, _) = self._spectrum.distinct, self._spectrum.levels
            at_peak = rows[rows[:, 0] == highest, 2].sum()
        waited = lengths[point] > self.critical[0] * (1 + 1e-4)
        if waited or at_peak < self.cycles:
            self.cycles += min(self._spectrum.period - at_peak, cycles)


def cycles_beside_interface(
    rate_model: RateModel, point: int, near: Floats, far: Floats, gap: float, spacing: float
) -> tuple[float, float]:
    """Return the cycles to grow over the gap to a change of elastic constants, and their error.

    The rate is taken as a power of the distance from the change, fitted to K at the `near` end of
    the gap and at a `far` place, which lies `spacing` further from the change.
    """
    here, there = rate_model.rates(near), rate_model.rates(far)
    power = 0.0
    if gap * spacing > 0 and 0 < here[point] * there[point] < math.inf:
        power = math.log(there[point] / here[point]) / math.log1p(spacing / gap)
    cycles = gap / here.sum() / (1 - min(power, 0.9)) if here.any() else 0.0
    return cycles, cycles * min(0.2 + abs(power), 1.0)
