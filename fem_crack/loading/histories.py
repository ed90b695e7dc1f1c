"""Loads with histories of their own, whose K is summed sample by sample and then counted."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from fem_crack.core.arrays import Floats, Ints
from fem_crack.loading.rainflow import count_cycles
from fem_crack.loading.sequence import LoadSequence
from fem_crack.problem.channels import STEADY, Channel, growth_weights

NO_CYCLE = -1
_ITSELF = np.array([1.0, 0.0, -1.0])  # as cyclic, steady and reversed K: a level is then a K


@dataclass(frozen=True, eq=False)
class Histories(LoadSequence):
    """Samples of several channels at the same instants.

    Each front point counts cycles of its own. So that a life has one clock, a pass lasts as many
    cycles as its busiest channel has.
    """

    samples: Floats  # [channel, instant], as multiples of each channel's loads
    channels: tuple[Channel, ...]

    @cached_property
    def _clock(self) -> Ints:
        """The instant of each peak of the busiest channel."""
        return np.sort(max((_peaks_and_valleys(own)[0] for own in self.samples), key=len))

    @property
    def period(self) -> float:
        return float(len(self._clock))

    @cached_property
    def levels(self) -> tuple[float, float]:
        return float(self.samples.max()), float(self.samples.min())

    @property
    def has_order(self) -> bool:
        return True

    def scaled(self, factor: float) -> Self:
        return self if factor == 1 else replace(self, samples=factor * self.samples)

    def held_at(self, level: float) -> Self:
        return replace(self, samples=np.array([[level / each.cyclic] for each in self.channels]))

    def superposed(self, values: Floats) -> Floats:
        cyclic = np.array([values[0], *values[3::2]])
        total = np.tensordot(self.samples, cyclic, axes=(0, 0))
        for own, unlike in zip(self.samples, cyclic + values[2::2], strict=True):
            if unlike.any():  # as for a pin, reversed is not minus cyclic
                total += np.multiply.outer(np.maximum(-own, 0.0), unlike)
        total += values[STEADY.index]
        return total

    def extreme_weights(self, opening: Floats) -> Floats:
        signal = self.superposed(opening)
        instants = signal.argmax(), signal.argmin()
        return np.array([growth_weights(self.samples[:, at].tolist()) for at in instants])

    def envelope(self, K: Floats) -> tuple[Floats, Floats]:
        highest, lowest = self.ends(K)[..., 0]
        return highest, lowest

    def cycles_at(self, opening: Floats) -> tuple[Floats, Floats]:
        cycles, _ = count_cycles([self.superposed(opening)], repeating=True)
        rows = np.empty((len(cycles.count), 3))
        np.maximum(cycles.start_value, cycles.end_value, out=rows[:, 0])
        np.minimum(cycles.start_value, cycles.end_value, out=rows[:, 1])
        rows[:, 2] = cycles.count
        return rows, _ITSELF

    def in_order(self, K: Floats, watched: list[int]) -> Floats:
        """Return a row for each instant at which some point's K peaks, or that is `watched`.

        A row holds that instant, nothing, and the cycles of the clock since the row before. Then,
        for each point, it holds the instant of the valley that closes the cycle, or NO_CYCLE.
        """
        pairs = [_peaks_and_valleys(self.superposed(opening)) for opening in K[..., 0].T]
        has_row = np.zeros(self.samples.shape[1], bool)
        has_row[np.concatenate([*(peaks for peaks, _ in pairs), [*watched]]).astype(int)] = True
        has_row[-1] |= not has_row.any()
        instants, numbers = np.flatnonzero(has_row), has_row.cumsum() - 1
        rows = np.full((len(instants), 3 + len(pairs)), float(NO_CYCLE))
        for point, (peaks, valleys) in enumerate(pairs):
            rows[numbers[peaks], 3 + point] = valleys
        ticks = np.concatenate([[-1], self._clock[:-1], [len(has_row)]])
        times = np.interp(instants[:-1], ticks, np.arange(len(ticks)))
        rows[:, 0], rows[:, 2] = instants, np.diff(times, prepend=0.0, append=self.period)
        return rows

    @cached_property
    def _covariance(self) -> Floats:
        return np.cov(self.samples)

    def turn(self, K: Floats) -> float:
        """Return the most that any point's mix of channels turns along K [station, ...].

        It is an angle in radians, whose cosine is the correlation of two summed signals.
        """
        mixes = np.concatenate([K[:, :1, :, 0], K[:, 3::2, :, 0]], axis=1)
        products = np.einsum("icp,cd,jdp->pij", mixes, self._covariance, mixes)
        sizes = np.sqrt(np.abs(np.einsum("pii->pi", products)))
        both = sizes[:, 1:] * sizes[:, :-1]
        neighbours = np.einsum("pii->pi", products[:, 1:, :-1])
        cosines = np.divide(neighbours, both, out=np.ones(both.shape), where=both > 0)
        return float(np.arccos(cosines.clip(-1, 1)).sum(axis=1).max())


def _peaks_and_valleys(signal: Floats) -> tuple[Ints, Ints]:
    """Return the instants of the peak and of the valley of each cycle of a repeating signal."""
    cycles, _ = count_cycles([signal], repeating=True)
    falls = cycles.start_value > cycles.end_value
    return np.where(falls, cycles.start, cycles.end), np.where(falls, cycles.end, cycles.start)
