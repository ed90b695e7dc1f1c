"""What a load sequence does to front points of known K."""

from dataclasses import dataclass

import numpy as np

from fem_crack.growth.resistance import Resistance
from fem_crack.intensity.source import CYCLIC, REVERSED, STEADY
from fem_crack.loading.spectrum import Spectrum
from fem_crack.model.arrays import Floats


def at_level(cases: Floats, level: float) -> Floats:
    """A quantity [load case, ...] with the cyclic loads at a multiple of their value."""
    return cases[STEADY] + abs(level) * cases[CYCLIC if level >= 0 else REVERSED]


def envelope(K: Floats, high: float, low: float) -> tuple[Floats, Floats]:
    """K_max and K_min of each front point while the load runs between two levels."""
    passed = [at_level(K[..., 0], level) for level in (high, low, min(max(low, 0.0), high))]
    return np.max(passed, axis=0), np.min(passed, axis=0)


@dataclass(frozen=True)
class Driver:
    spectrum: Spectrum
    resistances: tuple[Resistance, ...]  # of each front point

    def rates(self, K: Floats) -> Floats:
        """Each front point's mean growth per cycle."""
        growth = np.zeros(len(self.resistances))
        for high, low, count in self.spectrum.rows:
            extremes = zip(self.resistances, *envelope(K, high, low), strict=True)
            growth += [count * r.rate(k_max, k_min) for r, k_max, k_min in extremes]
        return growth / self.spectrum.period

    def failure(self, K: Floats, section: Floats) -> tuple[str, int] | None:
        """How and where the sequence's worst peak breaks the part, if it does."""
        broken = envelope(K, *self.spectrum.levels)[0] / [r.toughness for r in self.resistances]
        if broken.max() >= 1:
            return "fracture", int(broken.argmax())
        flow = np.array([r.flow_stress for r in self.resistances])
        for level in self.spectrum.levels:
            direct, bending = at_level(section, level).T / flow
            if (yielded := direct**2 + np.abs(bending)).max() >= 1:
                return "collapse", int(yielded.argmax())
        return None
