"""Grow a crack through one source of K after another, as it changes its form."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from fem_crack.growth.increment import Inheritance
from fem_crack.growth.integrator import Integrator
from fem_crack.growth.material import MaterialZone
from fem_crack.growth.steps import RunLimits, Step
from fem_crack.intensity.sources.protocol import Source, Transition
from fem_crack.loading.sequence import LoadSequence


def grow_through(
    source: Source[Any],
    spectrum: LoadSequence,
    zones: Sequence[MaterialZone],
    limits: RunLimits,
    method: str = "auto",
) -> Iterator[Step]:
    """Yield the steps from the start to the last stop, going on wherever a source hands over.

    At a hand-over there are two steps with the same cycles: the old source's last, which names
    the stop, and the new source's first.
    """
    inherited, transition = Inheritance(), None
    while True:
        for step in Integrator(source, spectrum, zones, limits, method, inherited):
            step = replace(step, transition=transition) if transition else step
            transition = source.after(step.stop, step.state) if step.stop else None
            if step.stop and not transition:
                step = replace(step, stop=source.ending(step.stop, step.state))
            yield step
        if transition is None:
            return
        source = transition.source
        inherited = _inheritance(step, transition)


def _inheritance(last: Step, transition: Transition) -> Inheritance:
    """Return the cycles so far, and the overload zone that lies ahead of each new front point."""
    depths = dict(zip(last.ids, last.plastic_ends - last.lengths, strict=True))
    origins = transition.origins
    ahead = [depths[origins[p.id]] if p.id in origins else 0.0 for p in transition.source.points]
    return Inheritance(last.cycles, last.cycles_error, last.solves, np.array(ahead))
