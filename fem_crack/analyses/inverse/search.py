"""The largest crack, or load, with which a life is still reached."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from scipy.optimize import brentq

from fem_crack.analyses.grow.result import GrowResult

CAP = 30.0  # times the required life, at which a trial is stopped
_NUDGE = 0.02


@dataclass(frozen=True)
class Largest:
    """The outcome of a search. It has no value if every trial lasts, or none does."""

    value: float | None
    error: float  # relative
    trials: dict[float, GrowResult | None]  # None where the crack is too long to have a life
    all_last: bool = False


def cycles_of(life: GrowResult | None) -> float:
    """Return a life in cycles: zero if there is none at all, and infinite if the crack arrests."""
    if life is None:
        return 0.0
    return math.inf if life.cycles is None else life.cycles


def largest(
    life_at: Callable[[float], GrowResult | None],
    required: float,
    start: float,
    bounds: tuple[float, float],
    tolerance: float,
) -> Largest:
    """Return the largest value within the bounds at which `life_at` gives the required cycles.

    It uses Brent's method on logarithms, in which a life is nearly straight. The answer is always
    a trial that lasted.
    """
    trials: dict[float, GrowResult | None] = {}

    def margin(log: float) -> float:
        if log not in trials:
            trials[log] = life_at(math.exp(log))
        return math.log(min(max(cycles_of(trials[log]) / required, 1 / CAP), CAP)) or 1e-12

    def found(log: float | None, error: float = 0.0) -> Largest:
        tried = {math.exp(at): trials[at] for at in sorted(trials)}
        return Largest(None if log is None else math.exp(log), error, tried, rising)

    low, high = map(math.log, bounds)
    here, stride = math.log(start), math.log(2)
    rising = margin(here) > 0
    while True:
        there = min(max(here + (stride if rising else -stride), low), high)
        if (margin(there) > 0) != rising:
            break
        if there in (low, high):
            return found(None)
        here, stride = there, 1.3 * stride
    root = brentq(margin, here, there, xtol=tolerance / 2)
    best = max(log for log in trials if log <= root + tolerance and margin(log) > 0)
    # The life's own error moves the answer by that over the slope, which is huge at a threshold.
    nudge = max(_NUDGE, 20 * tolerance)
    slope = max(abs(margin(best + nudge) - margin(best)) / nudge, 1e-3)
    beyond = trials[best + nudge]
    return found(best, ((beyond and beyond.error) or 0.0) / slope + 2 * tolerance)
