"""The force and moment that each support applies to a solid."""

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.fe.solid.boundary import force_vector, supported
from fem_crack.fe.solid.space import SolidSpace
from fem_crack.fields.solid.recovery import sampled_stresses
from fem_crack.fields.solid.state import SolidState

_ROUNDING = 1e-5  # of the loads' size: a smaller reaction is zero


def support_reactions(state: SolidState) -> list[tuple[Floats, Floats, Floats]]:
    """Return each support's centre in mm, its force in N, and its moment about that in N·mm.

    They are the nodal forces that the first load case leaves over. A node that two supports hold
    along one axis counts for the first of them.
    """
    body, mesh, space = state.body, state.mesh, SolidSpace(state.mesh)
    if not body.supports:
        return []
    masks = [held[: space.nodes] for held in supported(space, body)]
    left = -force_vector(space, body, body.load_cases[0])[: space.nodes]
    least = _ROUNDING * np.abs(left).sum()
    elements = np.flatnonzero(np.any(masks, axis=(0, 2))[mesh.tetrahedra].any(axis=1))
    for samples, stress in sampled_stresses(state, space, elements):
        shares = np.einsum("epjf,epji,ep->efi", samples.gradients, stress, samples.weights)
        left += space.scatter(samples.elements, shares)[: space.nodes]

    reactions = []
    for support, held in zip(body.supports, masks, strict=True):
        if support.line is None:
            samples = space.sample_facets(mesh.boundary.on(support.faces))
            centre = np.average(samples.points.reshape(-1, 3), 0, samples.weights.ravel())
        else:
            points = mesh.points[mesh.lines[support.line].ravel()]
            centre = (points.min(axis=0) + points.max(axis=0)) / 2
        forces, left = left * held, left * ~held
        force, moment = forces.sum(axis=0), np.cross(mesh.points - centre, forces).sum(axis=0)
        centre[np.abs(centre) < _ROUNDING * body.extent] = 0
        force[np.abs(force) < least] = moment[np.abs(moment) < least * body.extent] = 0
        reactions.append((centre, force, moment))
    return reactions
