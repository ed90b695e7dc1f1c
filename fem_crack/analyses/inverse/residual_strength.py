"""The load that a crack would still bear, along its growth."""

from collections.abc import Iterator

from scipy.optimize import brentq

from fem_crack.analyses.inverse.result import ResidualStrength
from fem_crack.core.arrays import Floats
from fem_crack.growth.gauge import Gauge
from fem_crack.growth.rates import RateModel
from fem_crack.growth.steps import Step
from fem_crack.loading.sequence import LoadSequence

_STRONGEST = 1e6  # times the loads; a crack that bears more is taken to be shut


def residual_strengths(
    sequence: LoadSequence, gauge: Gauge | None, steps: list[Step], are_timed: bool
) -> Iterator[ResidualStrength]:
    """Yield the strength at each step at which some multiple of the loads would break the part."""
    for step in steps:
        solved, sections = step.solved, step.net_section
        if gauge and gauge.applies(step.source) and not sections[..., :2].any():
            sections = solved.with_sections(gauge.for_a_curve(step.source, solved), 0).net_section
        if (factor := _load_factor(sequence, step, sections)) is not None:
            cycles, (measure, size) = step.cycles if are_timed else None, step.size
            yield ResidualStrength(length=size, measure=measure, load_factor=factor, cycles=cycles)


def _load_factor(sequence: LoadSequence, step: Step, sections: Floats) -> float | None:
    def excess(level: float) -> float:
        rate_model = RateModel(sequence.held_at(level), step.materials)
        return float(rate_model.severities(step.K, sections).max()) - 1

    if excess(0.0) >= 0:  # the steady loads break it alone
        return 0.0
    highest = 1.0
    while excess(highest) < 0:
        if (highest := 4 * highest) > _STRONGEST:
            return None
    return float(brentq(excess, 0.0, highest, xtol=1e-12, rtol=1e-7))
