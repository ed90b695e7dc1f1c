"""The springs of the line-spring models: an edge-cracked strip in tension and in bending.

With ξ the depth over the thickness h, K = √h (σ g₁ + m g₂), g = √(πξ) Y and C_ij = ∫₀^ξ g_i g_j dξ.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from fem_crack.case.case import Case
from fem_crack.problem.channels import CYCLIC, STEADY
from fem_crack.problem.kinds import plane_part
from fem_crack.problem.problem import build_problem

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)
_SOLVES = 12


@dataclass(frozen=True)
class LineSpringCompliances:
    """An edge crack's shape factors in tension and in bending, as functions of ξ."""

    name: str
    shapes: tuple[Callable[[Any], Any], ...]  # √π Y
    deepest: float  # the largest ξ at which they hold

    def intensities(self, depth: Any) -> Any:
        """Return g₁ and g₂ at depths that are shares of the thickness."""
        return np.array([np.sqrt(depth) * shape(depth) for shape in self.shapes])

    def compliances(self, depth: Any) -> tuple[Any, Any, Any]:
        """Return C₁₁, C₁₂ and C₂₂ at depths that are shares of the thickness."""
        g1, g2 = self.intensities(np.asarray(depth)[..., None] * (_NODES + 1) / 2)
        C11, C12, C22 = (
            depth * (product @ _WEIGHTS) / 2 for product in (g1 * g1, g1 * g2, g2 * g2)
        )
        return C11, C12, C22


GROSS_SRAWLEY = LineSpringCompliances(
    "gross-srawley",
    (
        Polynomial([1.99, -0.41, 18.7, -38.48, 53.85]),
        Polynomial([1.99, -2.47, 12.97, -23.17, 24.8]),
    ),
    0.6,
)


@cache
def from_elements() -> LineSpringCompliances:
    """Return springs that are fitted to finite-element solutions of an edge-cracked strip."""
    from fem_crack.intensity.adaptive import solve_to_tolerance

    depths = 0.477 - 0.473 * np.cos(np.linspace(0, np.pi, _SOLVES))
    tables = Case(
        part={"kind": "sent", "width": 100, "thickness": 6},
        material={"E": 1e5, "nu": 0.3},
        crack={"length": 50},
        load=[{"stress": 1}, {"moment": 1e4, "steady": True}],
    ).tables
    strip = build_problem(tables, plane_part(tables).shape())
    bodies = (strip.with_length(100 * depth).loaded([CYCLIC, STEADY]) for depth in depths)
    K = np.array(
        [solve_to_tolerance(b, strip.elasticity, tables.solve).values[:, 0, 0] for b in bodies]
    )
    # Without its singularity at the back face, Y is a low polynomial.
    fits = (Chebyshev.fit(depths, k / np.sqrt(100 * depths) * (1 - depths) ** 1.5, 9) for k in K.T)
    return LineSpringCompliances(
        "fe", tuple(lambda x, fit=fit: fit(x) / (1 - x) ** 1.5 for fit in fits), 0.95
    )


def plate_compliances(half_length: Any, thickness: float, nu: float) -> tuple[Any, Any]:
    """Return A and B, the compliances of a through crack in a stretched and a bent plate.

    The plate is Kirchhoff's, and both are dimensionless, as the springs' C_ij are.
    """
    slenderness = 2 * half_length / thickness
    return slenderness / (1 - nu**2), slenderness / (3 * (1 - nu) * (3 + nu))


def edge_opening(
    depth: float, thickness: float, membrane: float, bending: float, modulus: float
) -> float:
    """Return an edge crack's CMOD in mm, under membrane and bending stresses in MPa.

    `modulus` is E′. The fits are Tada's; see Tada, Paris and Irwin, "The Stress Analysis of Cracks
    Handbook".
    """
    x = depth / thickness
    cos = np.cos(np.pi * x / 2)
    pulled, bent = (
        (1.46 + 3.42 * (1 - cos)) / cos**2,
        0.8 - 1.7 * x + 2.4 * x**2 + 0.66 / (1 - x) ** 2,
    )
    return float(4 * depth / modulus * (membrane * pulled + bending * bent))
