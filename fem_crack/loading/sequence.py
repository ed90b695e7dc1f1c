"""What growth asks of the loads' variation, whether they move together or apart."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Self

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.core.arrays import Floats
from fem_crack.problem.channels import CYCLIC, STEADY, Channel, assessment_channels, growth_matrix


class LoadSequence(ABC):
    """One pass of a repeating load.

    K is [growth channel, front point, mode], and `opening` is K_I [growth channel] at one point.

    Attributes:
        channels: The cyclic channels, each of which has levels of its own.
    """

    channels: tuple[Channel, ...] = (CYCLIC,)

    @property
    @abstractmethod
    def period(self) -> float:
        """The cycles in one pass."""

    @property
    @abstractmethod
    def levels(self) -> tuple[float, float]:
        """The highest peak and the lowest valley of any channel."""

    @property
    @abstractmethod
    def has_order(self) -> bool:
        """Whether the cycles differ, so that their order may matter."""

    @abstractmethod
    def scaled(self, factor: float) -> Self:
        """Return the sequence with every level multiplied by a factor."""

    @abstractmethod
    def held_at(self, level: float) -> Self:
        """Return the sequence in which every cyclic load stays at that multiple of its value."""

    @abstractmethod
    def extreme_weights(self, opening: Floats) -> Floats:
        """Return the growth channels' weights [2, channel] at the two ends of the widest cycle."""

    @abstractmethod
    def envelope(self, K: Floats) -> tuple[Floats, Floats]:
        """Return the highest and the lowest K_I of each front point."""

    @abstractmethod
    def cycles_at(self, opening: Floats) -> tuple[Floats, Floats]:
        """Return a point's cycles as rows of high, low and count, in any order.

        With them comes the cyclic, steady and reversed K_I that their levels multiply.
        """

    @abstractmethod
    def own_cycles(self) -> list[Floats]:
        """Return each channel's own cycles, as rows of high, low and count."""

    @abstractmethod
    def superposed(self, values: Floats) -> Floats:
        """Return values [growth channel, ...] as [instant, ...], wherever they may be extreme."""

    def solved_channels(
        self, tables: Tables, has_steady_loads: bool, has_pins: bool = False
    ) -> tuple[Channel, ...]:
        """Return the channels that a source must solve. A reversed pin needs its own."""
        steady = [STEADY] if has_steady_loads else []
        reversing = self.channels if has_pins and min(self.levels) < 0 else ()
        own = *self.channels, *steady, *(channel.reversed for channel in reversing)
        return *own, *assessment_channels(tables, own)

    def weights_of(self, opening: Floats, solved: Sequence[Channel]) -> Floats:
        """Return `extreme_weights` for a source's own channels, from its K_I [channel]."""
        matrix = growth_matrix(solved)
        return self.extreme_weights(matrix @ opening) @ matrix

    def peak_weights(self, openings: Floats, solved: Sequence[Channel]) -> tuple[float, ...]:
        """Return the weights of a source's channels when its K_I [channel, point] is highest."""
        ends = (end for opening in openings.T for end in self.weights_of(opening, solved))
        return tuple(max(ends, key=lambda weights: (weights @ openings).max()))

    def ends(self, K: Floats) -> Floats:
        """Return K [2, front point, mode] at the two ends of each point's widest cycle."""
        by_point = K.swapaxes(0, 1)
        return np.stack([self.extreme_weights(own[:, 0]) @ own for own in by_point], axis=1)

    def ranges(self, K: Floats) -> Floats:
        """Return the whole range of each mode, as [front point, mode]."""
        return np.array([np.ptp(self.superposed(own), axis=0) for own in K.swapaxes(0, 1)])
