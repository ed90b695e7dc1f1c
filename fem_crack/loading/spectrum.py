"""One pass of a repeating load sequence."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem_crack.model.arrays import Floats


@dataclass(frozen=True)
class Spectrum:
    rows: Floats  # [row, (high, low, count)] in order; levels are multiples of the cyclic loads

    @classmethod
    def constant(cls, ratio: float) -> "Spectrum":
        return cls(np.array([[max(1.0, ratio), min(1.0, ratio), 1.0]]))

    @cached_property
    def period(self) -> float:
        """The cycles in one pass."""
        return float(self.rows[:, 2].sum())

    @cached_property
    def levels(self) -> tuple[float, float]:
        """The highest peak and the lowest valley."""
        return float(self.rows[:, 0].max()), float(self.rows[:, 1].min())
