"""Hooke's law for an isotropic plane body."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats


@dataclass(frozen=True)
class Elasticity:
    """Young's modulus in MPa and Poisson's ratio: numbers, or arrays where they vary."""

    E: Any
    nu: Any
    plane_strain: bool

    @property
    def mu(self) -> float:
        """The shear modulus μ, in MPa."""
        return self.E / (2 * (1 + self.nu))

    @property
    def lam(self) -> float:
        """Lamé's λ in MPa, reduced in plane stress."""
        return 2 * self.mu * self.nu / (1 - (2 if self.plane_strain else 1) * self.nu)

    @property
    def E_prime(self) -> float:
        """E′, with which J = K²/E′."""
        return self.E / (1 - self.nu**2) if self.plane_strain else self.E

    @property
    def kolosov(self) -> float:
        """Kolosov's constant κ."""
        return 3 - 4 * self.nu if self.plane_strain else (3 - self.nu) / (1 + self.nu)

    @property
    def thermal_modulus(self) -> float:
        """The pressure in the plane, in MPa, that holds back a unit of free thermal strain."""
        return self.E / (1 - (2 if self.plane_strain else 1) * self.nu)

    def stress(self, gradient: Floats) -> Floats:
        """Return σ = λ tr(ε) I + 2μ ε in MPa, for displacement gradients [..., 2, 2]."""
        stress = np.asarray(self.mu)[..., None, None] * (gradient + gradient.swapaxes(-1, -2))
        volumetric_stress = self.lam * (gradient[..., 0, 0] + gradient[..., 1, 1])
        stress[..., 0, 0] += volumetric_stress
        stress[..., 1, 1] += volumetric_stress
        return stress
