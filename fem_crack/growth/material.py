"""What a material opposes to a crack: its growth law and its limits, in internal units."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem_crack.assessment.diagram import Criterion, Diagram
from fem_crack.case.growth_table import Growth, Law
from fem_crack.case.tables import Material
from fem_crack.core import units
from fem_crack.core.arrays import Floats
from fem_crack.growth import kernels
from fem_crack.growth.closure_models import Closure, closure_of


@dataclass(frozen=True)
class GrowthMaterial:
    """A growth law with its closure model and strengths. K is in MPa√mm, and stress in MPa."""

    growth: Growth
    law: Law
    toughness: float = math.inf
    flow_stress: float = math.inf
    plastic_zone: float = 0.0  # its size over K_max²; zero without retardation
    tabulated_closure: Closure | None = None
    properties: Material | None = None
    criterion: Criterion | None = None  # with it, fracture is judged on a diagram's line

    @cached_property
    def diagram(self) -> Diagram | None:
        return self.criterion.diagram(self.properties) if self.criterion else None

    @cached_property
    def closure(self) -> Closure:
        return self.tabulated_closure or closure_of(self.growth)

    @property
    def compression(self) -> str | None:
        """How a negative K_min counts, "full" or "ignore"; None if the case has yet to say."""
        defined = self.growth.holds_negative_ratio or self.closure.holds_negative_ratio
        defined = defined or -math.inf < self.law.ratios[0] < 0
        return self.growth.compression or ("full" if defined else None)

    @cached_property
    def parameters(self) -> Floats:
        """Its row of the kernels' `parameters`."""
        growth, closure = self.growth, self.closure
        factor = growth.closure_factor or 1.0
        if growth.fitted_ratio is not None:
            # At the ratio of the fit, the law must give back the rates that it was fitted to.
            lowest = -math.inf if self.compression == "full" else 0.0
            factor = 1 / closure.U(max(growth.fitted_ratio, lowest), 0.0, closure.constants)
        parameters = np.zeros(kernels.PARAMETERS)
        parameters[kernels.K_SCALE] = factor / growth.k_size
        parameters[kernels.RATE_SCALE] = growth.rate_factor * units.factor(
            growth.rate_unit, units.RATE
        )
        if not growth.holds_threshold:
            parameters[kernels.THRESHOLD] = growth.threshold
            parameters[kernels.THRESHOLD_EXPONENT] = growth.threshold_exponent
        parameters[kernels.LOWEST_K] = -math.inf if self.compression == "full" else 0.0
        parameters[kernels.HAS_CLOSURE] = growth.closure is not None
        parameters[kernels.TOUGHNESS] = self.toughness
        parameters[kernels.ZONE_SIZE] = self.plastic_zone
        if growth.retardation == "wheeler":
            parameters[kernels.WHEELER_EXPONENT] = growth.wheeler_exponent
        elif growth.retardation == "willenborg":
            parameters[kernels.SHUTOFF] = (growth.shutoff_ratio or math.nan) - 1
            parameters[kernels.SHUTOFF_THRESHOLD] = growth.threshold_at_zero_ratio
        return parameters


@dataclass(frozen=True)
class MaterialZone:
    """A material that holds in the named area, or from the zone before it up to a crack length."""

    material: GrowthMaterial
    end: float = math.inf
    name: str | None = None
