"""What the loads within a tip's domain add to its integrals: on the faces, and throughout.

A heated body has the displacements, and the K, of an unheated one that carries the body force −∇p
and a suction p on its faces, p being the pressure that would hold back the thermal strain.
"""

import numpy as np

from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.fe.facets import face_facets
from fem_crack.fe.space import Space
from fem_crack.geometry.body import Body
from fem_crack.geometry.crack import Tip
from fem_crack.geometry.edges import dot
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.loads import Heating, LoadCase, acts_throughout, loads_the_faces
from fem_crack.intensity.domain_integrals import Domain, auxiliary_gradients


class LoadTerms:
    """The terms of one load case at one tip. `material` is that at the tip."""

    def __init__(
        self,
        space: Space,
        body: Body,
        tip: Tip,
        domain: Domain,
        material: Elasticity,
        loads: LoadCase,
    ) -> None:
        self._space, self._body, self._tip = space, body, tip
        self._domain, self._material, self._loads = domain, material, loads

    def added(self, displacement: Floats) -> Floats:
        """Return what is added to K_I, K_II, T and J."""
        return self._on_the_faces(displacement) + self._throughout(displacement)

    def _thermal_pressure(self, points: PlanePoints) -> Floats:
        strains = self._body.thermal_strain(self._loads, points, self._tip.position)
        return self._material.thermal_modulus * strains

    def _on_the_faces(self, displacement: Floats) -> Floats:
        """Return the terms −∫ t_i ∂₁v_i q ds, over both faces."""
        tip, loads = self._tip, self._loads
        if not (loads_the_faces(loads) or any(isinstance(load, Heating) for load in loads)):
            return np.zeros(4)
        left, right, distances = face_facets(self._space.mesh, tip.crack)
        applied = self._body.face_pressure(loads, tip.crack, distances)
        p, r = applied - self._thermal_pressure(right.points), np.abs(right.points - tip.position)
        K, J = 0j, 0.0
        for face, outward in ((left, 1j), (right, -1j)):
            ends = self._domain.q[face.element_dofs[:, :2]]
            q = np.einsum("sf,sfp->sp", np.column_stack([ends, ends.mean(axis=1)]), face.N[:, :3])
            moved = displacement[face.element_dofs] @ np.array([1, 1j])
            du_dx1 = np.einsum("sf,sfp->sp", moved, face.dN_ds) * dot(face.tangents, tip.direction)
            K += complex((p * q * face.weights / np.sqrt(2 * np.pi * r)).sum())
            J -= float((q * face.weights * dot(du_dx1, p * outward * face.tangents)).sum())
        return np.array([K.real, -K.imag, -applied.real.ravel()[r.argmin()], J])

    def _throughout(self, displacement: Floats) -> Floats:
        """Return the terms −∫ f_i ∂₁v_i q dA."""
        if not acts_throughout(self._loads):
            return np.zeros(4)
        space, tip = self._space, self._tip
        at_corners = self._domain.q[space.element_dofs[:, :3]]
        elements = np.flatnonzero(at_corners.any(axis=1))
        corners, points = at_corners[elements], space.points[elements]
        q = np.hstack([corners, (corners + np.roll(corners, -1, axis=1)) / 2]) @ space.values[:6]
        force = self._body.body_force(self._loads, points)[..., None].view(float)
        pressures = self._thermal_pressure(space.mesh.points[space.element_dofs[elements, :6]])
        force -= np.einsum("epjf,ef->epj", space.gradients[elements, :, :, :6], pressures)
        local = (points - tip.position) / tip.direction
        own = space.gradient(displacement, elements)
        gradients = np.concatenate([auxiliary_gradients(local, tip, self._material), own[None]])
        along = np.array([tip.direction.real, tip.direction.imag])
        return -np.einsum("epi,qepi,ep->q", force, along @ gradients, q * space.weights[elements])
