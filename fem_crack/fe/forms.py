"""Plane elasticity and its loads as scikit-fem forms, for unit thickness, in mm, N and MPa.

The displacement u is the one for which, with every admissible v,

    ∫ σ(u) : ε(v) dA  =  ∫ t · v ds  −  ∫ p n · v ds  +  Σ F · v(x)  +  ∫ (f · v + β div v) dA

t being a traction on an edge, p a pressure on the crack's faces, n their outward normal, F a force
at a point x, f a body force, and β the pressure that would hold back the thermal strain. In a pad
or a pocket, each integrand is weighted by its share of the thickness.

`stock_solver` assembles these forms as they stand. `stiffness` and `boundary` are faster, and the
tests hold them to these.
"""

# mypy: allow-untyped-decorators

from typing import Any

import numpy as np
from skfem import BilinearForm, LinearForm
from skfem.helpers import ddot, div, dot, eye, sym_grad, trace

from fem_crack.core.arrays import Floats


def hooke(strain: Floats, lam: Any, mu: Any) -> Floats:
    """Return the stress σ = λ tr(ε) I + 2μ ε, for strains [i, j, element, point]."""
    return lam * eye(trace(strain), len(strain)) + 2 * mu * strain


@BilinearForm
def elasticity(u: Any, v: Any, w: Any) -> Floats:
    """Return σ(u) : ε(v) = λ div u div v + 2μ ε(u) : ε(v), with `w.lam` and `w.mu`."""
    return w.lam * div(u) * div(v) + 2 * w.mu * ddot(sym_grad(u), sym_grad(v))


@LinearForm
def edge_traction(v: Any, w: Any) -> Floats:
    """Return t · v, for the traction `w.t`."""
    return dot(w.t, v)


@LinearForm
def throughout(v: Any, w: Any) -> Floats:
    """Return f · v + β div v, for the body force `w.f` and the thermal pressure `w.beta`."""
    return dot(w.f, v) + w.beta * div(v)


def point_force(basis: Any, vertex: int, force: tuple[float, float]) -> Floats:
    """Return the vector of F · v(x) for a force at a vertex, where one shape function is 1."""
    vector = np.zeros(basis.N)
    vector[basis.nodal_dofs[:, vertex]] = force
    return vector
