"""K along a front from how far the crack's faces part, as a check on the domain integrals."""

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.fe.solid.solver import SolidSolution
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.intensity.front_fit import Tube

_SPACING = 5.0  # of the fit's knots, in the front's edges
_SPAN = 0.4, 4.0  # the distances behind the front that are used, in the lengths of its edges


def from_the_faces(
    solution: SolidSolution, tube: Tube, material: Elasticity, case: int, t: Floats
) -> Floats:
    """Return K [t, mode] in MPa√mm, by fitting the parting δ as δ/√r = A + B r along the front."""
    mesh, front = solution.space.mesh, tube.front
    near = np.isin(mesh.upper.elements, tube.elements)
    upper, lower = (mesh.nodes_of(side[near]) for side in (mesh.upper, mesh.lower))
    # The two faces' nodes coincide, so the same sorting pairs them.
    keys = mesh.points @ [1.0, np.e, np.pi]
    upper, lower = (
        np.take_along_axis(n, keys[n].argsort(axis=1), 1).ravel() for n in (upper, lower)
    )
    upper, first = np.unique(upper, return_index=True)
    moved = solution.displacements[case]
    at = front.nearest(front.plane.places(mesh.points[upper]))
    r = np.linalg.norm(mesh.points[upper] - front.points(at), axis=1)
    behind = r / tube.sizes(tube.stations(at))
    used = (behind > _SPAN[0]) & (behind < _SPAN[1])

    side = np.sign(front.plane.normal @ solution.body.sheet_of(front).plane.normal)
    parting = np.einsum("nij,nj->ni", front.frames(at), side * (moved[upper] - moved[lower[first]]))
    moduli = [material.E_prime / 8, material.E_prime / 8, material.mu / 4]
    apparent = (parting[:, [1, 0, 2]] * moduli)[used] * np.sqrt(2 * np.pi / r[used, None])
    intercept = tube.basis(at[used], _SPACING)
    slope = tube.basis(at[used], 2 * _SPACING) * r[used, None] / front.length
    coefficients = np.linalg.lstsq(np.hstack([intercept, slope]), apparent, rcond=1e-6)[0]
    return tube.basis(t, _SPACING) @ coefficients[: intercept.shape[1]]
