"""Loads as force vectors, and supports as fixed unknowns."""

import numpy as np
from scipy.linalg import qr

from fem_crack.fe.space import Space
from fem_crack.model import statics
from fem_crack.model.arrays import Flags, Floats
from fem_crack.model.body import Body, LoadCase, PointLoad

# A side's shape functions at Gauss points, for t from -1 to 1: start, end, midside, cubic.
# They are written out because FacetBasis fails on small or far-off curved elements.
_T, _WEIGHTS = np.polynomial.legendre.leggauss(5)
_SHAPES = np.array([_T * (_T - 1) / 2, _T * (_T + 1) / 2, 1 - _T**2, _T * (_T**2 - 1) / 4])
_SLOPES = np.array([_T - 0.5, _T + 0.5, -2 * _T])


def force_vector(space: Space, loads: LoadCase, thickness: float) -> Floats:
    """Forces per unit thickness, by unknown."""
    mesh = space.mesh
    forces = np.zeros(space.size, complex)
    for load in loads:
        if isinstance(load, PointLoad):
            forces[mesh.vertex_at(load.point)] += load.force / thickness
            continue
        sides = mesh.sides_on(load.edges)
        nodes = mesh.points[sides]
        tangents = (nodes - nodes[:, :1]) @ _SLOPES
        traction = load.traction(nodes @ _SHAPES[:3], -1j * tangents / np.abs(tangents))
        shares = (traction * np.abs(tangents) * _WEIGHTS) @ _SHAPES.T
        shares[:, 3] *= np.sign(sides[:, 1] - sides[:, 0])
        np.add.at(forces, np.column_stack([sides, space.cubic_of(sides[:, 2])]), shares)
    return forces.view(float)


def fixed_unknowns(space: Space, body: Body) -> Flags:
    """The supports, and just enough more to stop the rigid motions that they leave free."""
    mesh = space.mesh
    fixed = np.zeros((space.size, 2), bool)
    for support in body.supports:
        if isinstance(support.where, complex):
            functions = np.array([mesh.vertex_at(support.where)])
        else:
            sides = mesh.sides_on(support.where)
            functions = np.append(sides, space.cubic_of(sides[:, 2]))
        fixed[functions[:, None], support.axes] = True
    free = statics.free_motions(body)
    if count := free.shape[1]:
        corners = np.array([sides[0, 0] for sides in mesh.boundary.values()])
        motions = statics.rigid_motions(body, mesh.points[corners]) @ free
        chosen = qr(motions.reshape(-1, count).T, mode="r", pivoting=True)[1][:count]
        fixed[corners[chosen // 2], chosen % 2] = True
    return fixed.ravel()
