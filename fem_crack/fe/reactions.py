"""The force and moment that each support applies to a body."""

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.fe.boundary import force_vector, held_nodes, thermal_forces
from fem_crack.fe.space import Space
from fem_crack.geometry.body import Body
from fem_crack.geometry.edges import cross
from fem_crack.geometry.elasticity import Elasticity

_ROUNDING = 1e-7  # of the loads' size: a smaller reaction is zero


def support_reactions(
    body: Body, space: Space, displacement: Floats, elasticity: Elasticity
) -> list[tuple[complex, complex, float]]:
    """Return each support's centre in mm, its force in N, and its moment about that in N·mm.

    They are the nodal forces that the first load case leaves over. A node that two supports hold
    along one axis counts for the first of them.
    """
    if not body.supports:
        return []
    mesh, loads = space.mesh, body.load_cases[0]
    stress = body.sheet_at(mesh.centroids[:, None], elasticity).stress(space.gradient(displacement))
    weighted = stress * space.weights[..., None, None]
    shares = (space.gradients.swapaxes(2, 3) @ weighted).sum(axis=1)  # [element, function, axis]
    applied = force_vector(space, body, loads) + thermal_forces(space, body, loads, elasticity)
    left = -applied.reshape(-1, 2)
    np.add.at(left, space.element_dofs, shares)
    left *= body.thickness
    least = _ROUNDING * max(body.thickness * np.abs(applied).sum(), np.abs(left).sum())

    reactions = []
    for support in body.supports:
        nodes, centre = held_nodes(mesh, support), support.where
        if not isinstance(centre, complex):
            fractions = (np.arange(32) + 0.5) / 32
            middles = [edge.at(fractions).mean() for edge in centre]
            centre = complex(np.average(middles, weights=[edge.length for edge in centre]))
        held = np.zeros((len(nodes), 2))
        held[:, support.axes] = left[nodes[:, None], support.axes]
        left[nodes[:, None], support.axes] = 0
        forces = held @ np.array([1, 1j])
        total, moment = held.sum(axis=0), cross(mesh.points[nodes] - centre, forces).sum()
        total[np.abs(total) < least] = 0
        reactions.append(
            (centre, complex(*total), moment if abs(moment) > least * body.extent else 0.0)
        )
    return reactions
