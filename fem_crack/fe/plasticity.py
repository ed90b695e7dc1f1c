"""An elastic-plastic material, and the elements that carry it."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import skfem

from fem_crack.core.arrays import Floats, Ints, Mask, PlanePoints
from fem_crack.core.jit import compile_function
from fem_crack.fe import return_mapping
from fem_crack.fe.space import Space
from fem_crack.fe.stiffness import assemble
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.flow_curve import FlowCurve

_FITTED_STRAINS = np.geomspace(2e-4, 0.2, 60)  # plastic
_SATURATIONS = (3000.0, 750.0, 190.0, 47.0, 12.0, 0.0)  # Chaboche's γ
TRIANGLE_POINTS = np.array([[1, 4, 1], [1, 1, 4]]) / 6  # [axis, point], one near each corner


class Response(NamedTuple):
    """At each point: the stress in MPa, its tangent, whether it yields, and its new history."""

    stress: Floats
    tangent: Floats
    yielding: Mask
    history: Floats


@dataclass(frozen=True)
class Plasticity:
    """A von Mises material with isotropic and kinematic hardening. Stresses are in MPa."""

    elasticity: Elasticity
    yield_stress: float
    isotropic: float = 0.0  # dσ/dε_p
    terms: tuple[tuple[float, float], ...] = ()  # Chaboche's C and γ; γ = 0 is linear
    curve: FlowCurve | None = None  # in place of all that hardening

    @classmethod
    def ramberg_osgood(
        cls, elasticity: Elasticity, strength: float, exponent: float
    ) -> "Plasticity":
        """Return the material whose back stresses best follow σ = K′ ε_p^n′, in relative error."""
        from scipy.optimize import nnls

        p = _FITTED_STRAINS
        curves = [np.ones(len(p)), *(-np.expm1(-g * p) / g if g else p for g in _SATURATIONS)]
        start, *moduli = nnls(np.transpose(curves / (strength * p**exponent)), np.ones(len(p)))[0]
        terms = tuple((C, g) for C, g in zip(moduli, _SATURATIONS, strict=True) if C > 0)
        return cls(elasticity, start, 0.0, terms)

    @cached_property
    def _constants(self) -> Floats:
        """The constants in the order that `return_mapping` reads them."""
        bulk = self.elasticity.E / (3 - 6 * self.elasticity.nu)
        own = [bulk, self.elasticity.mu, self.yield_stress, self.isotropic]
        return np.array([*own, *(value for term in self.terms for value in term)], float)

    def initial_state(self, *shape: int) -> Floats:
        """Return the history [*shape, variable] of points that have never yielded."""
        return np.zeros((*shape, return_mapping.BACK + 4 * len(self.terms)))

    def update_stress(self, strain: Floats, history: Floats) -> Response:
        """Return the response to total strains [..., 4], from the history at the step's start."""
        shape = strain.shape[:-1]
        strain, old = np.array(strain).reshape(-1, 4), history.reshape(-1, history.shape[-1])
        count, new = len(strain), np.empty_like(old)
        outputs = np.empty((count, 4)), np.empty((count, 4, 4)), np.empty(count, bool)
        plane_stress, work = not self.elasticity.plane_strain, np.empty((3, 4))
        curve = self.curve.points if self.curve else np.zeros((2, 0))
        compile_function(return_mapping.update_stress, inline="never")(
            strain, old, new, self._constants, curve, plane_stress, *outputs, work
        )
        arrays: list[Any] = [a.reshape(shape + a.shape[1:]) for a in (*outputs, new)]
        return Response(*arrays)

    @cached_property
    def elastic_tangent(self) -> Floats:
        """The tangent [4, 4] of a point that is not yielding, in MPa."""
        return self.update_stress(np.zeros((1, 4)), self.initial_state(1)).tangent[0]


def von_mises(stress: Floats) -> Floats:
    """Return the von Mises stress of stresses [..., (xx, yy, zz, √2 xy)]."""
    return np.sqrt(np.maximum(1.5 * (stress**2).sum(-1) - 0.5 * stress[..., :3].sum(-1) ** 2, 0))


@dataclass(frozen=True)
class Elements:
    """Elements as their integration points. Degree of freedom 2n + i moves node n along axis i."""

    dofs: Ints  # [element, degree of freedom]
    B: Floats  # [element, point, strain, degree of freedom]: the strains under unit displacements
    weights: Floats  # [element, point]

    @classmethod
    def quads(cls, points: PlanePoints, corners: Ints, plane_strain: bool) -> "Elements":
        """Return bilinear elements of unit thickness, with these corners [element, 4].

        Plane strain uses the B-bar method of Hughes, "Generalization of selective integration
        procedures to anisotropic and nonlinear media".
        """
        mesh = skfem.MeshQuad(np.array([points.real, points.imag]), np.ascontiguousarray(corners.T))
        basis = skfem.CellBasis(mesh, skfem.ElementQuad1(), intorder=2)
        dx, dy = np.array([function[0].grad for function in basis.basis]).transpose(1, 2, 3, 0)
        B = _strains(dx, dy)
        if plane_strain:
            # Plastic flow keeps volume, so an element locks unless it has one volumetric strain.
            volumetric_strain = B[..., 0, :] + B[..., 1, :]
            mean = np.einsum("epd,ep->ed", volumetric_strain, basis.dx) / basis.dx.sum(1)[:, None]
            B[..., :3, :] += ((mean[:, None] - volumetric_strain) / 3)[..., None, :]
        return cls(_dofs(corners), B, basis.dx)

    @classmethod
    def triangles(cls, space: Space, thickness: Any) -> "Elements":
        """Return a mesh's six-node triangles, with three points each.

        They keep enough freedom under plastic flow: Sloan and Randolph, "Numerical prediction of
        collapse loads using finite element methods".
        """
        gradients, areas = space.quadratic_rule(TRIANGLE_POINTS, np.full(3, 1 / 6))
        B = _strains(gradients[:, :, 0], gradients[:, :, 1])
        return cls(_dofs(space.element_dofs[:, :6]), B, areas * thickness)

    def subset(self, chosen: Any, numbers: Ints | None = None) -> "Elements":
        """Return the chosen elements, with degrees of freedom renumbered by any `numbers`."""
        dofs = self.dofs[chosen] if numbers is None else numbers[self.dofs[chosen]]
        return Elements(dofs, self.B[chosen], self.weights[chosen])

    def _by_element(self, values: Floats) -> Floats:
        """Return values [element, point, strain, …] with the points and strains on one axis."""
        elements, points, strains, *rest = values.shape
        return values.reshape(elements, points * strains, *(rest or [1]))

    def strain(self, displacement: Floats) -> Floats:
        """Return the strains [element, point, strain] of displacements by degree of freedom."""
        flat = self._by_element(self.B) @ displacement[self.dofs][..., None]
        return flat.reshape(self.B.shape[:3])

    def forces(self, stress: Floats, size: int) -> Floats:
        """Return the internal forces ∫ Bᵀ σ, for each of `size` degrees of freedom."""
        weighted = self._by_element(stress * self.weights[..., None]).swapaxes(1, 2)
        shares = weighted @ self._by_element(self.B)
        return np.bincount(self.dofs.ravel(), shares.ravel(), size).astype(float, copy=False)

    def matrices(self, tangent: Floats) -> Floats:
        """Return each element's ∫ Bᵀ C B, for tangents C that end in [strain, strain]."""
        weighted = (tangent @ self.B) * self.weights[..., None, None]
        return self._by_element(self.B).swapaxes(1, 2) @ self._by_element(weighted)

    def stiffness(self, tangent: Floats, size: int) -> Any:
        """Return the sparse stiffness matrix, for `size` degrees of freedom."""
        return assemble(self.matrices(tangent), self.dofs, size)


def _dofs(nodes: Ints) -> Ints:
    return (2 * nodes[..., None] + np.arange(2)).reshape(len(nodes), -1)


def _strains(dx: Floats, dy: Floats) -> Floats:
    """Return B from the shape functions' derivatives [element, point, function]."""
    B = np.zeros((*dx.shape[:2], 4, 2 * dx.shape[2]))
    B[..., 0, 0::2], B[..., 1, 1::2] = dx, dy
    B[..., 3, 0::2], B[..., 3, 1::2] = dy / math.sqrt(2), dx / math.sqrt(2)
    return B
