"""The J-integral and the interaction integral as scikit-fem forms, in mm, N and MPa.

With a weight q that falls from 1 at the tip to 0 round it, x₁ along the crack, and a traction
t on the faces,

    J = ∫ (σ_ij ∂₁u_i − ½ σ:ε δ_1j) ∂_j q dA              − ∫ t_i ∂₁u_i q ds
    I = ∫ (σ_ij ∂₁v_i + τ_ij ∂₁u_i − τ:ε δ_1j) ∂_j q dA    − ∫ t_i ∂₁v_i q ds

where v and τ are an auxiliary field's displacement and stress. A body force f adds a term like that
of t, over the area.

The forms take gradients ∂u_i/∂x_j as [i, j, element, point], and `w.e1`, the unit vector along x₁.
`domain_integrals` and `load_terms` are faster, and the tests hold them to these.

The domain form is from Shih, Moran and Nakamura, "Energy release rate along a three-dimensional
crack front in a thermally stressed body". The interaction integral is from Yau, Wang and Corten,
"A mixed-mode crack analysis of isotropic solids using conservation laws of elasticity".
"""

# mypy: allow-untyped-decorators

from typing import Any

import numpy as np
from numpy import cos, pi, sin
from skfem import Functional
from skfem.helpers import ddot, dot, grad, mul, sym_grad, transpose

from fem_crack.core.arrays import Floats
from fem_crack.fe.forms import hooke


@Functional
def j_domain(w: Any) -> Floats:
    """Return J's integrand in the domain, for the displacement `w.u` and the weight `w.q`."""
    strain = sym_grad(w.u)
    stress = hooke(strain, w.lam, w.mu)
    du_dx1 = mul(grad(w.u), w.e1)
    energy = ddot(stress, strain) / 2
    return dot(mul(stress, du_dx1) - energy * w.e1, grad(w.q))


@Functional
def interaction_domain(w: Any) -> Floats:
    """Return I's integrand in the domain, for the auxiliary field's gradient `w.grad_v`."""
    strain = sym_grad(w.u)
    stress = hooke(strain, w.lam, w.mu)
    auxiliary_stress = hooke((w.grad_v + transpose(w.grad_v)) / 2, w.lam, w.mu)
    du_dx1, dv_dx1 = mul(grad(w.u), w.e1), mul(w.grad_v, w.e1)
    energy = ddot(auxiliary_stress, strain)
    return dot(mul(stress, dv_dx1) + mul(auxiliary_stress, du_dx1) - energy * w.e1, grad(w.q))


@Functional
def load_term(w: Any) -> Floats:
    """Return −t_i ∂₁v_i q for a traction or a body force `w.t`. For J, v is u itself."""
    return -dot(w.t, mul(w.grad_v, w.e1)) * w.q


# The auxiliary fields. Each returns ∂v_i/∂x_j in the tip's frame, at polar coordinates r and θ.


def opening_field(r: Floats, theta: Floats, mu: float, kappa: float) -> Floats:
    """Return the gradient of Williams's field of unit K_I, with which K_I = E′ I / 2.

    v = √(r/2π) / 2μ × (κ − cos θ) (cos θ/2, sin θ/2).
    """
    c, s, factor = cos(theta / 2), sin(theta / 2), kappa - cos(theta)
    f = [c * factor, s * factor]
    df_dtheta = [c * sin(theta) - s * factor / 2, s * sin(theta) + c * factor / 2]
    return _williams_gradient(r, theta, mu, np.array(f), np.array(df_dtheta))


def sliding_field(r: Floats, theta: Floats, mu: float, kappa: float) -> Floats:
    """Return the gradient of Williams's field of unit K_II, with which K_II = E′ I / 2.

    v = √(r/2π) / 2μ × ((κ + 2 + cos θ) sin θ/2, (2 − κ − cos θ) cos θ/2).
    """
    c, s = cos(theta / 2), sin(theta / 2)
    along, across = kappa + 2 + cos(theta), 2 - kappa - cos(theta)
    f = [s * along, c * across]
    df_dtheta = [c * along / 2 - s * sin(theta), c * sin(theta) - s * across / 2]
    return _williams_gradient(r, theta, mu, np.array(f), np.array(df_dtheta))


def point_force_field(r: Floats, theta: Floats, mu: float, kappa: float) -> Floats:
    """Return the gradient under a unit force at the tip along x₁, with which T = E′ I − p.

    v = −1/8πμ × ((κ + 1) ln r + 2 sin² θ, (κ − 1) θ − sin 2θ).
    """
    dv_dr = np.array([(kappa + 1) / r, np.zeros_like(r)])
    dv_dtheta = np.array([2 * sin(2 * theta), kappa - 1 - 2 * cos(2 * theta)])
    return -_cartesian_gradient(r, theta, dv_dr, dv_dtheta) / (8 * pi * mu)


def _williams_gradient(r: Floats, theta: Floats, mu: float, f: Floats, df_dtheta: Floats) -> Floats:
    """Return the gradient of v = √(r/2π) f(θ) / 2μ."""
    radial = np.sqrt(r / (2 * pi)) / (2 * mu)
    return _cartesian_gradient(r, theta, radial * f / (2 * r), radial * df_dtheta)


def _cartesian_gradient(r: Floats, theta: Floats, dv_dr: Floats, dv_dtheta: Floats) -> Floats:
    """Return ∂v_i/∂x_j from the derivatives of v_i by r and θ."""
    dv_dx1 = cos(theta) * dv_dr - sin(theta) / r * dv_dtheta
    dv_dx2 = sin(theta) * dv_dr + cos(theta) / r * dv_dtheta
    return np.stack([dv_dx1, dv_dx2], axis=1)
