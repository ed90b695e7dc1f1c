"""Load channels: the named groups of loads for which K is found separately, then superposed."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.case.data_tables import History
from fem_crack.case.tables import LoadTable
from fem_crack.core.arrays import Floats


@dataclass(frozen=True)
class Channel:
    """One load case, stated as multiples of a case's cyclic loads and of its steady ones.

    An independent channel holds only the cyclic loads that state its `history`, which is None for
    those that follow [cycles]. An assessment splits channels by their `part`, and may add one that
    is only a `uniform` stress in MPa over the flaw.
    """

    name: str
    cyclic: float
    steady: int
    is_independent: bool = False
    history: History | None = field(default=None, compare=False)
    part: Literal["all", "primary", "secondary"] = "all"
    uniform: float = 0.0

    def factor_on(self, load: LoadTable) -> float:
        """Return the multiple of a stated load that this channel holds."""
        if self.part != "all" and load.is_secondary != (self.part == "secondary"):
            return 0
        if load.steady:
            return self.steady
        return 0 if self.is_independent and load.history != self.history else self.cyclic

    @property
    def residual(self) -> int:
        """The multiple of the residual stress that it holds."""
        return 0 if self.part == "primary" else self.steady

    @property
    def primary(self) -> "Channel":
        """Its loads that can bring collapse. A channel that only splits another has none."""
        if self.part == "secondary" or self.uniform:
            return replace(self, cyclic=0, steady=0, uniform=0.0)
        return replace(self, part="primary")

    @property
    def secondary(self) -> "Channel":
        return replace(self, part="secondary")

    @property
    def whole(self) -> "Channel":
        return replace(self, part="all")

    @property
    def is_for_assessment(self) -> bool:
        return self.part == "secondary" or bool(self.uniform)

    @property
    def reversed(self) -> "Channel":
        """Its loads the other way round. A pin then bears on the other side of its hole."""
        return REVERSED if self == CYCLIC else replace(self, cyclic=-self.cyclic)

    @property
    def index(self) -> int:
        """Its place on the channel axis of the arrays that growth works on."""
        return growth_channels([CYCLIC]).index(self)


TOTAL = Channel("the loads", cyclic=1, steady=1)
CYCLIC = Channel("the cyclic loads", cyclic=1, steady=0)
STEADY = Channel("the steady loads", cyclic=0, steady=1)
REVERSED = Channel("the reversed loads", cyclic=-1, steady=0)
UNIFORM = Channel("a uniform stress", cyclic=0, steady=0, uniform=1.0)


def growth_channels(channels: Sequence[Channel]) -> tuple[Channel, ...]:
    """Return the channels that growth works on, for a source that solves the given ones.

    They are the first cyclic one, the steady one and the first reversed; then each further cyclic
    one and its reverse.
    """
    first, *further = (
        channel for channel in channels if channel.cyclic > 0 and not channel.is_for_assessment
    )
    pairs = (each for channel in further for each in (channel, channel.reversed))
    return first, STEADY, first.reversed, *pairs


def growth_matrix(channels: Sequence[Channel]) -> Floats:
    """Return each growth channel as a combination of the given ones, [growth channel, given].

    A missing steady channel is zero, and a missing reversed one is minus its cyclic one.
    """

    def share(own: Channel, given: Channel) -> float:
        if own in channels:
            return float(own == given)
        return -1.0 if given.cyclic and own == given.reversed else 0.0

    return np.array(
        [[share(own, given) for given in channels] for own in growth_channels(channels)]
    )


def growth_weights(levels: Sequence[float]) -> Floats:
    """Return the weight of each growth channel, with each cyclic channel at its level."""
    first, *further = ([max(level, 0.0), max(-level, 0.0)] for level in levels)
    return np.concatenate([[first[0], 1.0, first[1]], *further])


def weights_at(level: float, channels: Sequence[Channel]) -> Floats:
    """Return the weight of each channel with the cyclic loads at a multiple of their value."""
    return growth_weights([level]) @ growth_matrix(channels)


def seating_states(
    channels: Sequence[Channel], levels: tuple[float, float]
) -> tuple[tuple[float, ...], ...]:
    """Return as many sums of the channels as there are channels, at which pins are seated.

    They include the sums at the two levels of the cyclic loads.
    """
    channels = [each.whole if each.part == "primary" else each for each in channels]
    alone = [tuple(row) for row in np.eye(len(channels))]
    if STEADY not in channels or min(levels) == max(levels) or channels[0].is_independent:
        return tuple(alone)
    chosen = list(levels)
    if REVERSED in channels:  # K is then linear on each side of zero
        chosen.append(0.0 if max(levels) > 0 else 1.0)
    return (*(tuple(weights_at(level, channels)) for level in chosen), *alone[len(chosen) :])


def assessment_channels(tables: Tables, channels: Sequence[Channel]) -> tuple[Channel, ...]:
    """Return the further channels that the case's [assessment] needs beside these."""
    if not tables.assessment:
        return ()
    split = [each.secondary for each in channels] if tables.has_secondary_stress else []
    return (*split, UNIFORM) if tables.assessment.residual else tuple(split)
