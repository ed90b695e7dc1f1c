"""Closure models: U = ΔK_eff/ΔK as `model(R, K_max, constants)`."""

import math
from dataclasses import dataclass
from typing import Any

from fem_crack.model.growth_rules import Growth, Kernel, Range
from fem_crack.model.laws import newman, newman_coefficients


def constant(ratio: float, k_max: float, c: Any) -> float:
    return c[0]


def polynomial(ratio: float, k_max: float, c: Any) -> float:
    """Below the lowest R that was fitted, more compression leaves the opening K where it was."""
    R = max(ratio, c[3])
    return (c[0] + c[1] * R + c[2] * R**2) * (1 - R) / (1 - ratio)


@dataclass(frozen=True)
class Closure:
    U: Kernel
    constants: list[float]
    ratios: Range = (-math.inf, math.inf)  # where it was fitted
    holds_negative_ratio: bool = False


def closure_of(growth: Growth) -> Closure:
    match growth.closure:
        case "elber":
            return Closure(polynomial, [0.5, 0.4, 0.0, -0.1], (-0.1, 0.7))
        case "schijve":
            return Closure(polynomial, [0.55, 0.33, 0.12, -1.0], (-1, 1), True)
        case "newman":
            opening = newman_coefficients(growth.alpha or math.nan, growth.peak_over_flow)
            return Closure(newman, opening, (-2, 1), True)
    return Closure(constant, [float(growth.closure or 1.0)])
