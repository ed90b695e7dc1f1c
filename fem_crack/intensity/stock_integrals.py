"""K, T and J of a solution on stock elements, by assembling the forms round a tip."""

from collections.abc import Callable
from typing import Any

import numpy as np
from skfem import DiscreteField

from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.fe.stock_solver import face_traction, loaded_faces
from fem_crack.fe.stock_space import StockSpace, as_points
from fem_crack.geometry.body import Body
from fem_crack.geometry.crack import Tip
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.loads import acts_throughout
from fem_crack.intensity import forms

AuxiliaryField = Callable[[Floats, Floats, float, float], Floats]


class TipIntegrals:
    """The integrals round one tip, for displacements `u` under the body's first load case.

    `elasticity` is that outside the zones. The weight `q` is given at the vertices, and is linear
    between them.
    """

    def __init__(
        self,
        space: StockSpace,
        body: Body,
        elasticity: Elasticity,
        u: Floats,
        tip: Tip,
        q: Floats,
    ) -> None:
        self._tip, self._u = tip, u
        self._material = body.zoning.elasticity_at(tip.position, elasticity)
        self._q = _linear_between_vertices(space, q)
        self._domain = space.cell_basis(np.flatnonzero(np.ptp(q[space.topology.t], axis=0)))
        loads = body.load_cases[0]
        self._faces = loaded_faces(space, body, loads, tip.crack)
        self._inside: tuple[Any, Floats] | None = None
        self._thermal_T = 0.0
        if acts_throughout(loads):
            self._add_loads_throughout(space, body, q)

    def _add_loads_throughout(self, space: StockSpace, body: Body, q: Floats) -> None:
        """Take in body forces, and heating as the equivalent loads that `load_terms` describes."""
        tip, loads = self._tip, body.load_cases[0]

        def pressure(points: PlanePoints) -> Floats:
            return self._material.thermal_modulus * body.thermal_strain(loads, points, tip.position)

        inside = space.cell_basis(np.flatnonzero(q[space.topology.t].any(axis=0)))
        f = body.body_force(loads, as_points(inside.global_coordinates()))
        at_nodes = pressure(space.mesh.points[: inside.N // 2])
        self._inside = inside, [f.real, f.imag] - inside.interpolate(np.repeat(at_nodes, 2)).grad[0]
        faces, p = self._faces or (space.face_basis(tip.crack), np.array(0j))
        self._faces = faces, p - pressure(as_points(faces.global_coordinates()))
        self._thermal_T = -float(pressure(np.array(tip.position)))

    def J(self) -> float:
        """Return J in N/mm."""
        J = forms.j_domain.assemble(self._domain, **self._fields(self._domain))
        if self._faces:
            faces, p = self._faces
            fields = self._fields(faces)
            J += forms.load_term.assemble(
                faces, t=face_traction(faces, p), grad_v=fields["u"].grad, **fields
            )
        if self._inside:
            inside, f = self._inside
            fields = self._fields(inside)
            J += forms.load_term.assemble(inside, t=f, grad_v=fields["u"].grad, **fields)
        return float(J)

    def K_and_T(self) -> tuple[float, float, float]:
        """Return K_I and K_II in MPa√mm, and T in MPa."""
        E_prime = self._material.E_prime
        K_I = E_prime / 2 * self._interaction(forms.opening_field)
        K_II = E_prime / 2 * self._interaction(forms.sliding_field)
        T = E_prime * self._interaction(forms.point_force_field) + self._thermal_T
        if self._faces:
            faces, p = self._faces
            T -= p.real.ravel()[self._polar(faces)[0].argmin()]
        return K_I, K_II, float(T)

    def _interaction(self, field: AuxiliaryField) -> float:
        """Return the interaction integral with an auxiliary field."""
        grad_v = self._auxiliary_gradient(field, *self._polar(self._domain))
        total = forms.interaction_domain.assemble(
            self._domain, grad_v=grad_v, **self._fields(self._domain)
        )
        # The point force's field does no work against a pressure, and its 1/r would magnify noise.
        if self._faces and field is not forms.point_force_field:
            faces, p = self._faces
            # The two faces have the same coordinates; only their normals tell θ = π from −π.
            theta = -np.pi * np.sign((as_points(faces.normals) / self._tip.direction).imag)
            grad_v = self._auxiliary_gradient(field, self._polar(faces)[0], theta)
            total += forms.load_term.assemble(
                faces, t=face_traction(faces, p), grad_v=grad_v, **self._fields(faces)
            )
        if self._inside:
            inside, f = self._inside
            grad_v = self._auxiliary_gradient(field, *self._polar(inside))
            total += forms.load_term.assemble(inside, t=f, grad_v=grad_v, **self._fields(inside))
        return float(total)

    def _fields(self, basis: Any) -> dict[str, Any]:
        """Return what every form takes, at a basis's quadrature points."""
        direction = np.full(basis.dx.shape, self._tip.direction)
        # The vector basis interpolates the scalar q too, as the vector (q, q).
        q = basis.interpolate(np.repeat(self._q, 2))
        return {
            "u": basis.interpolate(self._u),
            "q": DiscreteField(np.asarray(q)[0], q.grad[0]),
            "e1": np.array([direction.real, direction.imag]),
            "lam": float(self._material.lam),
            "mu": float(self._material.mu),
        }

    def _polar(self, basis: Any) -> tuple[Floats, Floats]:
        """Return r and θ in the tip's frame, at a basis's quadrature points."""
        local = (as_points(basis.global_coordinates()) - self._tip.position) / self._tip.direction
        return np.abs(local), np.angle(local)

    def _auxiliary_gradient(self, field: AuxiliaryField, r: Floats, theta: Floats) -> Floats:
        """Return an auxiliary field's gradient, turned from the tip's axes to the part's."""
        c, s = self._tip.direction.real, self._tip.direction.imag
        rotation = np.array([[c, -s], [s, c]])
        local = field(r, theta, self._material.mu, self._material.kolosov)
        return np.einsum("ik,kl...,jl->ij...", rotation, local, rotation)


def _linear_between_vertices(space: StockSpace, values: Floats) -> Floats:
    """Return values at the vertices as values at the space's nodes."""
    if space.order == 1:
        return values
    return np.concatenate([values, values[space.topology.facets].mean(axis=0)])
