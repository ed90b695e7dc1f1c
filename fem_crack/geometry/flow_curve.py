"""A material's true stress against its plastic strain."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats

# Ramberg and Osgood's curve is tabulated over these ratios of plastic to elastic strain.
_NEGLIGIBLE, _VAST = 1e-4, 1e7
_POINTS = 400


@dataclass(frozen=True, eq=False)
class FlowCurve:
    """Straight pieces that never fall, from first yield on. Past the last point it is flat."""

    points: Floats  # [(plastic strain, stress in MPa), point]

    @classmethod
    def flat(cls, strength: float) -> "FlowCurve":
        return cls(np.array([[0.0], [strength]]))

    @classmethod
    def ramberg_osgood(cls, E: float, strength: float, alpha: float, n: float) -> "FlowCurve":
        """Return the curve ε/ε₀ = σ/σ₀ + α (σ/σ₀)ⁿ, in which ε₀ = σ₀/E."""
        logs = np.log(np.array([_NEGLIGIBLE, _VAST]) / alpha) / max(n - 1, 1e-9)
        low, high = logs.clip(-12, 12)
        stresses = np.exp(np.linspace(low, high, _POINTS))
        strains = alpha * strength / E * stresses**n
        strains[0] = 0
        return cls(np.array([strains, strength * stresses]))

    @property
    def first_yield(self) -> float:
        return float(self.points[1, 0])

    @property
    def highest(self) -> float:
        return float(self.points[1, -1])

    def stress_at(self, plastic_strain: Any) -> Any:
        return np.interp(plastic_strain, *self.points)

    def plastic_strain_at(self, stress: Any) -> Any:
        """Return the plastic strain at a stress: a plateau's end, and infinity past the top."""
        return np.interp(stress, self.points[1], self.points[0], left=0.0, right=np.inf)

    @cached_property
    def _works(self) -> Floats:
        strains, stresses = self.points
        return np.append(0.0, np.cumsum(np.diff(strains) * (stresses[1:] + stresses[:-1]) / 2))

    def work(self, plastic_strain: Floats) -> Floats:
        """Return the plastic work per volume, in MPa."""
        before = np.searchsorted(self.points[0], plastic_strain, side="right") - 1
        strain, stress = self.points[:, before]
        mean = (stress + self.stress_at(plastic_strain)) / 2
        return self._works[before] + mean * (plastic_strain - strain)
