"""K_I, K_II, T and J on the adaptive mesh: the fast equals of the integrals in `forms`.

That module has the equations and their sources. The interaction integral is linear in u, so here it
is kept as a vector: one product gives K for any load case, and the same vector drives the error
estimate.
"""

from dataclasses import dataclass

import numpy as np

from fem_crack.core.arrays import Floats, Ints, PlanePoints
from fem_crack.fe.space import Space
from fem_crack.geometry.crack import Tip
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.meshing.cracked_mesh import CrackedMesh

_OUTER = 0.85  # of the tip's clearance
_INNER = 0.2  # of the outer radius


@dataclass(frozen=True)
class Domain:
    """The elements round a tip on which the weight q varies, within a radius in mm."""

    radius: float
    elements: Ints
    grad_q: Floats  # ∇q dA as [element, point, axis]
    q: Floats  # at the vertices


def tip_weight(mesh: CrackedMesh, tip: Tip, scale: float, inner: float) -> tuple[float, Floats]:
    """Return a domain's radius in mm, `scale` times the largest, and q at the mesh's vertices.

    q is 1 within the share `inner` of that radius.
    """
    radius = scale * _OUTER * tip.clearance
    local = (mesh.points[: mesh.vertices] - tip.position) / tip.direction
    q = np.clip((1 - np.abs(local) / radius) / (1 - inner), 0, 1)
    corners = mesh.triangles[:, :3]
    # The auxiliary fields jump across the line behind the tip, even past the end of the faces.
    touched = corners[mesh.elements_with(q > 0)]
    ends = local[touched], local[np.roll(touched, 1, axis=1)]
    crossing = ends[0].imag * ends[1].imag < -((1e-6 * radius) ** 2)
    behind = ends[0].real * np.abs(ends[1].imag) + ends[1].real * np.abs(ends[0].imag) < 0
    q[touched[(crossing & behind & (np.abs(ends[0]) + np.abs(ends[1]) > radius)).any(axis=1)]] = 0
    return radius, q


def ring(space: Space, tip: Tip, scale: float = 1.0) -> Domain:
    """Return a tip's domain, whose radius is `scale` times the largest that is used."""
    radius, q = tip_weight(space.mesh, tip, scale, _INNER)
    elements = space.mesh.elements_with(q > 0)
    at_corners = q[space.element_dofs[elements, :3]]
    varies = at_corners.max(axis=1) > at_corners.min(axis=1)
    elements, at_corners = elements[varies], at_corners[varies]
    at_nodes = np.hstack([at_corners, (at_corners + np.roll(at_corners, -1, axis=1)) / 2])
    grad_q = np.einsum("epja,ea->epj", space.gradients[elements, :, :, :6], at_nodes)
    return Domain(radius, elements, grad_q * space.weights[elements, :, None], q)


def auxiliary_gradients(local: PlanePoints, tip: Tip, elasticity: Elasticity) -> Floats:
    """Return ∂v_i/∂x_j as [field, element, point, j, i], scaled so that I is K_I, K_II and T.

    Muskhelishvili's potentials give 2μ (v₁ + i v₂) = κ φ − z conj(φ′) − conj(ψ). Williams's
    leading term has φ = A √z and ψ = (conj(A) − A/2) √z. A point force at the tip, along the
    crack, has φ = −F ln z / 4π and ψ = −φ.
    """
    first = np.array([0.25, -0.25j])[:, None, None] / np.sqrt(2 * np.pi * local)
    force = -1 / (4 * np.pi * local)
    phi_1 = np.array([*first, force])
    phi_2 = -np.array([0.5, 0.5, 1.0])[:, None, None] * phi_1 / local
    psi_1 = np.array([0.5, -1.5, -1.0])[:, None, None] * phi_1
    scale = elasticity.E_prime / (2 * elasticity.mu)
    by_z = scale * (elasticity.kolosov * phi_1 - phi_1.conj())
    by_conjugate = -scale * (local * phi_2.conj() + psi_1.conj()) * tip.direction**2
    columns = np.stack([by_z + by_conjugate, 1j * (by_z - by_conjugate)], axis=-1)
    return columns.view(float).reshape(*columns.shape, 2)


def interaction_functionals(
    space: Space, tip: Tip, domain: Domain, elasticity: Elasticity
) -> Floats:
    """Return [quantity, function, axis], whose products with a displacement are K_I, K_II and T.

    K is in MPa√mm, and T in MPa.
    """
    local = (space.points[domain.elements] - tip.position) / tip.direction
    gradient = auxiliary_gradients(local, tip, elasticity)
    stress = elasticity.stress(gradient)
    along = np.array([tip.direction.real, tip.direction.imag])
    grad_q = domain.grad_q[..., :, None]
    # The integrand's three terms, each as the tensor that multiplies ∂u_i/∂x_j.
    weights = (
        elasticity.stress(grad_q * (along @ gradient)[..., None, :])
        + along[:, None] * (grad_q * stress).sum(axis=-2)[..., None, :]
        - stress * (domain.grad_q @ along)[..., None, None]
    )
    count = len(domain.elements)
    gradients = space.gradients[domain.elements].reshape(count, -1, 10)
    shares = gradients.transpose(0, 2, 1) @ weights.reshape(3, count, -1, 2)
    functionals = np.zeros((3, space.size), complex)
    for functional, share in zip(functionals, shares.view(complex), strict=True):
        np.add.at(functional, space.element_dofs[domain.elements], share[..., 0])
    return functionals.view(float).reshape(3, space.size, 2)


def j_integral(
    space: Space, tip: Tip, domain: Domain, elasticity: Elasticity, displacement: Floats
) -> float:
    """Return J in N/mm for displacements [function, axis], without any load on the faces."""
    gradient = space.gradient(displacement, domain.elements)
    stress = elasticity.stress(gradient)
    along = np.array([tip.direction.real, tip.direction.imag])
    work = np.einsum("epji,epi,epj->", stress, along @ gradient, domain.grad_q)
    energy = np.einsum("epji,epji,ep->", stress, gradient, domain.grad_q @ along) / 2
    return float(work - energy)
