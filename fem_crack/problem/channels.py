"""Load channels: the named groups of loads for which K is found separately, then superposed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fem_crack.case.tables import LoadTable
from fem_crack.core.arrays import Floats


@dataclass(frozen=True)
class Channel:
    """One load case, stated as multiples of a case's cyclic loads and of its steady ones."""

    name: str
    cyclic: int
    steady: int

    def factor_on(self, load: LoadTable) -> int:
        """Return the multiple of a stated load that this channel holds."""
        return self.steady if load.steady else self.cyclic

    @property
    def index(self) -> int:
        """Its place on the channel axis of the arrays that growth works on."""
        return GROWTH_CHANNELS.index(self)


TOTAL = Channel("the loads", cyclic=1, steady=1)
CYCLIC = Channel("the cyclic loads", cyclic=1, steady=0)
STEADY = Channel("the steady loads", cyclic=0, steady=1)
# A reversed pin bears on the other side of its hole, so this is not always minus CYCLIC.
REVERSED = Channel("the reversed loads", cyclic=-1, steady=0)
GROWTH_CHANNELS = (CYCLIC, STEADY, REVERSED)


def growth_matrix(channels: Sequence[Channel]) -> Floats:
    """Return each growth channel as a combination of the given ones, [growth channel, given].

    A missing steady channel is zero, and a missing reversed one is minus the cyclic one.
    """
    matrix = np.array([[float(own == given) for given in channels] for own in GROWTH_CHANNELS])
    if REVERSED not in channels:
        matrix[REVERSED.index] = -matrix[CYCLIC.index]
    return matrix


def weights_at(level: float, channels: Sequence[Channel]) -> Floats:
    """Return the weight of each channel with the cyclic loads at a multiple of their value."""
    return np.array([max(level, 0.0), 1.0, max(-level, 0.0)]) @ growth_matrix(channels)


def seating_states(
    channels: Sequence[Channel], levels: tuple[float, float]
) -> tuple[tuple[float, ...], ...]:
    """Return as many sums of the channels as there are channels, at which pins are seated.

    They include the sums at the two levels of the cyclic loads.
    """
    if STEADY not in channels or min(levels) == max(levels):
        return tuple(map(tuple, np.eye(len(channels))))
    chosen = list(levels)
    if REVERSED in channels:  # K is then linear on each side of zero
        chosen.append(0.0 if max(levels) > 0 else 1.0)
    return tuple(tuple(weights_at(level, channels)) for level in chosen)
