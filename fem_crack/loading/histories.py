"""Loads with histories of their own, whose K is summed sample by sample and then counted."""

from collections import deque
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from fem_crack.core.arrays import Floats, Ints
from fem_crack.loading.rainflow import count_cycles
from fem_crack.loading.sequence import LoadSequence
from fem_crack.loading.spectrum import Spectrum
from fem_crack.problem.channels import STEADY, Channel, growth_weights

NO_CYCLE = -1
# Cycles that were paired for another mix err as the square of the angle between them.
SAME_MIX = 0.02  # radians
_LONG = 30_000  # samples
_KEPT = 24  # counts
_ITSELF = np.array([1.0, 0.0, -1.0])  # as cyclic, steady and reversed K: a level is then a K


@dataclass(frozen=True, eq=False)
class Histories(LoadSequence):
    """Samples of several channels at the same instants.

    Each front point counts cycles of its own. So that a life has one clock, a pass lasts as many
    cycles as its busiest channel has.
    """

    samples: Floats  # [channel, instant], as multiples of each channel's loads
    channels: tuple[Channel, ...]
    _counted: deque[tuple[Floats, Ints]] = field(
        default_factory=lambda: deque(maxlen=_KEPT), init=False
    )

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
        """Scale each history until that is its largest level, as they need not peak together."""
        factors = [[level / each.cyclic] for each in self.channels]
        return replace(self, samples=self.samples * factors / self._largest)

    @cached_property
    def _largest(self) -> Floats:
        return np.maximum(np.abs(self.samples).max(axis=1, keepdims=True), 1e-300)

    def own_cycles(self) -> list[Floats]:
        return [Spectrum.of_history(own, 0.0).rows for own in self.samples if np.ptp(own)]

    def superposed(self, values: Floats) -> Floats:
        cyclic, unlike = _cyclic_and_unlike(values)
        total = np.tensordot(cyclic, self.samples, axes=(0, 0))
        if unlike.any():  # as for a pin
            total += np.tensordot(unlike, np.maximum(-self.samples, 0.0), axes=(0, 0))
        if np.any(steady := values[STEADY.index]):
            total += np.expand_dims(steady, -1)
        return np.moveaxis(total, -1, 0)  # which leaves each signal in one piece of memory

    def extreme_weights(self, opening: Floats) -> Floats:
        signal = self.superposed(opening)
        instants = signal.argmax(), signal.argmin()
        return np.array([growth_weights(self.samples[:, at].tolist()) for at in instants])

    def envelope(self, K: Floats) -> tuple[Floats, Floats]:
        highest, lowest = self.ends(K)[..., 0]
        return highest, lowest

    def cycles_at(self, opening: Floats) -> tuple[Floats, Floats]:
        ends = self.superposed(opening).take(self._pairs(opening))
        rows = np.ones((ends.shape[1], 3))
        rows[:, :2] = ends.T
        return rows, _ITSELF

    def in_order(self, K: Floats, watched: list[int]) -> Floats:
        """Return a row for each instant at which some point's K peaks, or that is `watched`.

        A row holds that instant, nothing, and the cycles of the clock since the row before. Then,
        for each point, it holds the instant of the valley that closes the cycle, or NO_CYCLE.
        """
        pairs = [self._pairs(opening) for opening in K[..., 0].T]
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

    def turn(self, K: Floats) -> float:
        """Return the most that any point's mix turns along K [station, ...], in radians."""
        mixes = np.array([[self._mix(opening) for opening in own[..., 0].T] for own in K])
        return float(np.linalg.norm(np.diff(mixes, axis=0), axis=-1).sum(axis=0).max())

    @cached_property
    def _root_covariance(self) -> Floats:
        """That of the samples, and then of their negative parts."""
        both = np.concatenate([self.samples, np.maximum(-self.samples, 0.0)])
        both -= both.mean(axis=1, keepdims=True)
        variances, axes = np.linalg.eigh(both @ both.T)
        return (axes * np.sqrt(variances.clip(0))).T

    def _mix(self, opening: Floats) -> Floats:
        """Return a unit vector, whose product with another is their summed signals' correlation."""
        mix = self._root_covariance @ np.concatenate(_cyclic_and_unlike(opening))
        return mix / (np.linalg.norm(mix) or 1.0)

    def _pairs(self, opening: Floats) -> Ints:
        """Return the instants [(peak, valley), cycle] of the cycles of a point's summed signal.

        A long signal is counted again only if its mix differs from all that were counted of late.
        """
        mix, is_long = self._mix(opening), self.samples.shape[1] > _LONG
        for earlier, pairs in self._counted if is_long else ():
            if np.linalg.norm(mix - earlier) < SAME_MIX:
                return pairs
        self._counted.appendleft((mix, _peaks_and_valleys(self.superposed(opening))))
        return self._counted[0][1]


def _cyclic_and_unlike(values: Floats) -> tuple[Floats, Floats]:
    """Return each cyclic channel's values, and by how much its reversed ones exceed minus those."""
    cyclic = np.array([values[0], *values[3::2]])
    return cyclic, cyclic + values[2::2]


def _peaks_and_valleys(signal: Floats) -> Ints:
    """Return the instants [(peak, valley), cycle] of the cycles of a repeating signal."""
    cycles, _ = count_cycles([signal], repeating=True)
    ends = np.array([cycles.start, cycles.end])
    return np.where(cycles.start_value > cycles.end_value, ends, ends[::-1])
