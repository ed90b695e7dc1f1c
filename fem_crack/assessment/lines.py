"""The lines of the diagram, as Kr = f(Lr). The formulas are second-hand: no standard was read."""

from collections.abc import Callable
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.geometry.flow_curve import FlowCurve

Line = Callable[[Floats], Floats]


def option_1(E: float, strength: float, tensile: float, plateau: bool) -> Line:
    """Return BS 7910's line from the yield and tensile strengths, with or without a plateau."""
    mu, N = min(0.001 * E / strength, 0.6), max(0.3 * (1 - strength / tensile), 1e-3)

    def contained(L: Any) -> Any:
        return (1 + L**2 / 2) ** -0.5 * (1.0 if plateau else 0.3 + 0.7 * np.exp(-mu * L**6))

    at_yield = contained(1.0)
    if plateau:
        stretch = 1 + E * 0.0375 * max(1 - strength / 1000, 0.0) / strength
        at_yield = (stretch + 1 / (2 * stretch)) ** -0.5
    power = (N - 1) / (2 * N)
    return lambda L: np.where(L < 1, contained(L), at_yield * np.maximum(L, 1) ** power)


def option_2(E: float, strength: float, curve: FlowCurve) -> Line:
    """Return BS 7910's line from the true strain at the reference stress."""

    def line(L: Floats) -> Floats:
        stress = np.maximum(L, 1e-9) * strength
        ratio = 1 + E * curve.plastic_strain_at(stress) / stress
        return (ratio + L**2 / (2 * ratio)) ** -0.5

    return line


def api_579(L: Floats) -> Floats:
    """Return API 579's Level 2 line, which is also that of the older R6."""
    return np.maximum(1 - 0.14 * L**2, 0.0) * (0.3 + 0.7 * np.exp(-0.65 * L**6))


def from_J(loads: Floats, ratios: Floats) -> Line:
    """Return the line √(J_e/J), from the `ratios` J/J_e at rising Lr. Past the last it is zero."""
    L, logs = np.append(0.0, loads), np.append(0.0, np.log(np.maximum(ratios, 1.0)))
    from scipy.interpolate import PchipInterpolator

    smooth = PchipInterpolator(L, logs)
    return lambda at: np.where(at > L[-1] * (1 + 1e-9), 0.0, np.exp(-smooth(at.clip(0, L[-1])) / 2))
