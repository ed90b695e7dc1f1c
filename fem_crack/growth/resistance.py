"""What a material opposes to a crack: its growth law and its limits, in internal units."""

import math
from dataclasses import dataclass

import numpy as np

from fem_crack.growth import laws
from fem_crack.model import units
from fem_crack.model.arrays import Floats
from fem_crack.model.tables import Growth, Material


@dataclass(frozen=True)
class Resistance:
    law: laws.Law
    constants: Floats
    threshold: float = 0.0
    compression: str | None = None
    toughness: float = math.inf
    flow_stress: float = math.inf

    def rate(self, k_max: float, k_min: float) -> float:
        k_min = k_min if self.compression == "full" else max(k_min, 0.0)
        if k_max <= 0 or k_max - k_min <= self.threshold:
            return 0.0
        return self.law(k_max - k_min, k_min / k_max, self.constants)


def resistance_of(growth: Growth, material: Material | None) -> Resistance:
    rate_unit = units.factor(growth.rate_unit, units.RATE)
    k_unit = units.factor(growth.k_unit, units.INTENSITY)
    return Resistance(
        law=laws.paris,
        constants=np.array([growth.C * rate_unit / k_unit**growth.m, growth.m]),
        threshold=growth.threshold,
        compression=growth.compression,
        toughness=(material and material.toughness) or math.inf,
        flow_stress=(material and material.flow_stress) or math.inf,
    )
