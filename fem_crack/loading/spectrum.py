"""One pass of loads that rise and fall together."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.loading.rainflow import count_cycles
from fem_crack.loading.sequence import LoadSequence
from fem_crack.problem.channels import growth_weights


@dataclass(frozen=True)
class Spectrum(LoadSequence):
    """The cycles of one pass, as blocks in the order in which they are applied."""

    rows: Floats  # [row, (high, low, count)] in order; levels are multiples of the cyclic loads

    @classmethod
    def constant(cls, ratio: float) -> "Spectrum":
        """Return one cycle between one times the load and `ratio` times it."""
        return cls(np.array([[max(1.0, ratio), min(1.0, ratio), 1.0]]))

    @classmethod
    def of_history(cls, values: Floats, gate: float = 0.0) -> "Spectrum":
        """Return the cycles of a repeating history, in the order of their peaks.

        Cycles whose range is under `gate` are left out.
        """
        cycles, _ = count_cycles([values], repeating=True)
        ends = np.array([cycles.start_value, cycles.end_value])
        rows = np.column_stack([ends.max(axis=0), ends.min(axis=0), cycles.count])
        rows = rows[np.where(ends[0] > ends[1], cycles.start, cycles.end).argsort()]
        return cls(rows[rows[:, 0] - rows[:, 1] >= gate])

    def scaled(self, factor: float) -> Self:
        return self if factor == 1 else type(self)(self.rows * [factor, factor, 1])

    def held_at(self, level: float) -> Self:
        return type(self)(np.array([[level, level, 1.0]]))

    @property
    def has_order(self) -> bool:
        return len(self.distinct) > 1

    @cached_property
    def _weights(self) -> Floats:
        return np.array([growth_weights([level]) for level in self.levels])

    def extreme_weights(self, opening: Floats) -> Floats:
        return self._weights

    def own_cycles(self) -> list[Floats]:
        return [self.rows]

    def superposed(self, values: Floats) -> Floats:
        return (self._weights @ values.reshape(len(values), -1)).reshape(2, *values.shape[1:])

    def envelope(self, K: Floats) -> tuple[Floats, Floats]:
        values, (high, low) = self._weights @ K[..., 0], self.levels
        if low < 0 < high:  # a reversing pin load may give its least K at zero
            values = np.vstack([values, growth_weights([0.0]) @ K[..., 0]])
        return values.max(axis=0), values.min(axis=0)

    def cycles_at(self, opening: Floats) -> tuple[Floats, Floats]:
        return self.distinct, opening

    @cached_property
    def distinct(self) -> Floats:
        """The rows with equal cycles merged, for when order does not matter."""
        high, low, counts = self.rows[np.lexsort((self.rows[:, 1], self.rows[:, 0]))].T
        is_new = np.ones(len(counts), bool)
        is_new[1:] = (high[1:] != high[:-1]) | (low[1:] != low[:-1])
        totals = np.bincount(is_new.cumsum() - 1, counts)
        return np.column_stack([high[is_new], low[is_new], totals])

    @cached_property
    def _ends(self) -> Floats:
        """The cycles that have been applied by the end of each row."""
        return np.cumsum(self.rows[:, 2])

    def position(self, cycles: float) -> tuple[int, float]:
        """Return the row that is being applied after so many cycles, and the cycles left in it."""
        within = cycles % self.period
        row = min(int(np.searchsorted(self._ends, within, side="right")), len(self.rows) - 1)
        return row, float(self._ends[row] - within)

    @cached_property
    def period(self) -> float:
        return float(self.rows[:, 2].sum())

    @cached_property
    def levels(self) -> tuple[float, float]:
        return float(self.rows[:, 0].max()), float(self.rows[:, 1].min())
