"""Choose, for each increment, between quadrature and the cycle loop."""

from dataclasses import replace

from fem_crack.growth import quadrature
from fem_crack.growth.cycle_loop import CycleLoop
from fem_crack.growth.increment import GrowthState, Increment, IncrementLimits
from fem_crack.growth.interpolant import KInterpolant
from fem_crack.growth.rates import RateModel
from fem_crack.loading.spectrum import Spectrum

# Without retardation, order moves the life by under one pass: past this many, by under 0.05 %.
_MANY_PASSES = 2000


class Stepper:
    """Growth along a known K, by the method that solve.integration names."""

    def __init__(self, method: str, retarded: bool, most_cycles: float, tolerance: float) -> None:
        self._method, self._retarded, self._tolerance = method, retarded, tolerance
        self._loop = CycleLoop(most_cycles)

    def keeps_order(self, rate_model: RateModel) -> bool:
        """Return whether the cycles may have to be applied in order."""
        if self._method == "auto":
            return rate_model.spectrum.has_order or self._retarded
        return self._method == "cycles"

    def advance(
        self,
        rate_model: RateModel,
        interpolant: KInterpolant,
        start: GrowthState,
        goal: IncrementLimits,
    ) -> Increment:
        """Grow from the start to the goal, or to a failure or an arrest before it."""
        if not self.keeps_order(rate_model):
            return quadrature.integrate(rate_model, interpolant, start, goal, self._tolerance)
        spectrum, (K, net_section) = rate_model.spectrum, interpolant(start.s)
        breaks = quadrature.failure_mode(rate_model, K, net_section)
        rate = max(rate_model.rates(K).sum(), rate_model.rates(interpolant(goal.s)[0]).sum())
        way = min(goal.s - start.s, (goal.lengths - start.lengths).min())
        at_least = min(way / rate, goal.cycles - start.cycles) if rate and not breaks else 0.0
        if self._method == "cycles" or self._retarded or breaks:
            if not rate_model.failure(*interpolant(goal.s)):
                rows = len(spectrum.rows) if isinstance(spectrum, Spectrum) else spectrum.period
                self._loop.check_affordable(at_least / spectrum.period * rows)
            return self._loop.run(rate_model, interpolant, start, goal)
        many = _MANY_PASSES * spectrum.period
        if start.cycles + at_least >= many:
            increment = quadrature.integrate(rate_model, interpolant, start, goal, self._tolerance)
            if increment.end.cycles >= many:
                return increment
        increment = self._loop.run(
            rate_model, interpolant, start, replace(goal, cycles=min(goal.cycles, 2 * many))
        )
        if increment.event == "cycles" and increment.end.cycles < goal.cycles:
            return quadrature.integrate(
                rate_model, interpolant, increment.end, goal, self._tolerance
            )
        return increment
