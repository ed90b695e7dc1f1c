"""J and the crack-tip opening of a body that has yielded."""

import math

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.geometry.crack import Tip
from fem_crack.geometry.edges import dot
from fem_crack.intensity.domain_integrals import ring
from fem_crack.intensity.load_terms import LoadTerms
from fem_crack.yielding.load_path import LoadPath, State

DOMAINS = (1.0, 0.7, 0.5)  # of the largest radius
_RESOLVED = 3  # nodes between the tip and the place where its opening is read


class TipMeasures:
    """What one tip of a load path is measured by."""

    def __init__(self, path: LoadPath, tip: Tip) -> None:
        self._path, self._tip, model = path, tip, path.model
        # The domain must not reach the forces that a point load is spread into.
        rooms = (abs(at - tip.position) - 1.2 * radius for at, radius in model.radii.items())
        largest = min([1.0, *(room / tip.clearance / 0.85 for room in rooms)])
        self._domains = [ring(model.space, tip, largest * scale) for scale in DOMAINS]
        self.radii = [domain.radius for domain in self._domains]

    def J(self, state: State) -> list[float]:
        """Return J in N/mm on each domain, by ∫ (σ_ij ∂₁u_i − W δ_1j) ∂_j q with plastic work in W.

        It is that of Shih, Moran and Nakamura, "Energy release rate along a three-dimensional crack
        front in a thermally stressed body".
        """
        path, tip, model = self._path, self._tip, self._path.model
        energy, found = _work_density(path, state), []
        along = np.array([tip.direction.real, tip.direction.imag])
        whole = np.zeros((model.space.size, 2))
        whole[: model.space.nodes] = state.displacement.reshape(-1, 2)
        for domain in self._domains:
            own, elements = domain.elements, model.elements.subset(domain.elements)
            gradients = np.stack([elements.B[:, :, 0, 0::2], elements.B[:, :, 1, 1::2]], axis=2)
            corners = domain.q[model.space.element_dofs[own, :3]]
            q = np.hstack([corners, (corners + np.roll(corners, -1, axis=1)) / 2])
            grad_q = np.einsum("epja,ea->epj", gradients, q)
            du_dx1 = along @ gradients @ whole[model.space.element_dofs[own, :6]]
            xx, yy, _, xy = np.moveaxis(state.stress[own] * [1, 1, 1, math.sqrt(0.5)], -1, 0)
            stress = np.array([[xx, xy], [xy, yy]])
            inner = np.einsum("ijep,epi,epj->ep", stress, du_dx1, grad_q)
            inner -= energy[own] * (grad_q @ along)
            J = float((inner * elements.weights).sum() / model.body.thickness_at(tip.position))
            elasticity = path.materials[path.kinds[own[0]]].elasticity
            terms = LoadTerms(
                model.space, model.body, tip, domain, elasticity, model.body.load_cases[0]
            )
            found.append(J + state.factor * float(terms.added(whole)[3]))
        return found

    def opening(self, state: State) -> float | None:
        """Return the gap in mm where lines at 45° from the tip meet the faces, if resolved."""
        tip, mesh = self._tip, self._path.model.mesh
        faces, moved = mesh.faces[tip.crack], state.displacement.view(complex)
        order = slice(None) if tip.end == 0 else slice(None, None, -1)
        left, right = faces.left[order], faces.right[order]
        gaps = dot(moved[left] - moved[right], 1j * tip.direction) * (-1 if tip.end == 0 else 1)
        beyond = np.abs(mesh.points[left] - tip.position) - gaps / 2
        past = int(np.argmax(beyond[1:] > 0)) + 1
        if past <= _RESOLVED:
            return None
        return float(np.interp(0.0, beyond[past - 1 : past + 1], gaps[past - 1 : past + 1]))


def _work_density(path: LoadPath, state: State) -> Floats:
    """Return the elastic energy and the plastic work per volume, at every point."""
    found = np.zeros(state.plastic_strain.shape)
    for kind, material in enumerate(path.materials):
        own, (E, nu) = path.kinds == kind, (material.elasticity.E, material.elasticity.nu)
        stress = state.stress[own]
        found[own] = ((1 + nu) * (stress**2).sum(-1) - nu * stress[..., :3].sum(-1) ** 2) / (2 * E)
        if material.curve:
            found[own] += material.curve.work(state.plastic_strain[own])
    return found
