"""Grow a crack through one source of K after another, as it changes its form."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from fem_crack.growth.increment import Inheritance
from fem_crack.growth.integrator import Integrator
from fem_crack.growth.material import MaterialZone
from fem_crack.growth.steps import FAILURES, RunLimits, Step
from fem_crack.intensity.sources.protocol import Source, Transition
from fem_crack.loading.sequence import LoadSequence

_SURVIVALS = ("length", "cycles", "arrest")


def grow_through(
    source: Source[Any],
    spectrum: LoadSequence,
    zones: Sequence[MaterialZone],
    limits: RunLimits,
    method: str = "auto",
) -> Iterator[Step]:
    """Yield the steps from the start to the last stop, going on wherever a source hands over.

    At a hand-over there are two steps with the same cycles: the old source's last, which names
    the stop, and the new source's first. A crack that breaks its ligament goes on only if the part
    then bears some more cycles.
    """
    broke: Step | None = None  # the step at which a ligament broke, if nothing has grown since
    held: list[Step] = []
    for step, transition in _stages(source, spectrum, zones, limits, method):
        if broke and (_has_grown(step) or step.stop in _SURVIVALS):
            yield from held
            broke, held = None, []
        if not broke and transition and transition.is_jump and step.stop in FAILURES:
            broke = step
        if broke:
            held.append(step)
        else:
            yield step
    if broke:
        yield replace(broke, solves=held[-1].solves)


def _has_grown(step: Step) -> bool:
    span = step.k_interval
    return span is not None and span.end - span.start > 1e-7 * step.longest


def _stages(
    source: Source[Any],
    spectrum: LoadSequence,
    zones: Sequence[MaterialZone],
    limits: RunLimits,
    method: str,
) -> Iterator[tuple[Step, Transition | None]]:
    """Yield every source's steps, each with the hand-over that follows it."""
    inherited, transition = Inheritance(), None
    before_jump = None  # the length from which this source's crack was reached at once
    while True:
        for step in Integrator(source, spectrum, zones, limits, method, inherited):
            step = replace(step, transition=transition) if transition else step
            transition = source.after(step.stop, step.state, step.point) if step.stop else None
            if step.stop and not transition:
                step = replace(step, stop=source.ending(step.stop, step.state))
            if step.stop in FAILURES and before_jump and not step.critical:
                step = replace(step, critical=(before_jump, 0.0))
            yield step, transition
        if transition is None:
            return
        before_jump = None
        if transition.is_jump:
            before_jump = step.critical[0] if step.critical else float(step.lengths[step.point])
        source = transition.source
        inherited = _inheritance(step, transition)


def _inheritance(last: Step, transition: Transition) -> Inheritance:
    """Return the cycles so far, and the overload zone that lies ahead of each new front point."""
    depths = dict(zip(last.ids, last.plastic_ends - last.lengths, strict=True))
    origins = transition.origins
    ahead = [depths[origins[p.id]] if p.id in origins else 0.0 for p in transition.source.points]
    return Inheritance(last.cycles, last.cycles_error, last.solves, np.array(ahead))
