"""Loads as force vectors, faster than by `forms`, and supports as fixed degrees of freedom."""

from collections import defaultdict
from typing import Any

import numpy as np
from scipy.linalg import qr

from fem_crack.core.arrays import Floats, Ints, Mask, PlanePoints
from fem_crack.fe.facets import Facets, face_facets, facets_on
from fem_crack.fe.space import Space
from fem_crack.geometry import statics
from fem_crack.geometry.body import Body, Support
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.loads import (
    Displacement,
    EdgeLoad,
    Heating,
    LoadCase,
    PointLoad,
    acts_throughout,
    loads_the_faces,
)
from fem_crack.meshing.cracked_mesh import CrackedMesh


def force_vector(space: Space, body: Body, loads: LoadCase) -> Floats:
    """Return one load case's forces for each degree of freedom, per mm of the body's thickness."""
    mesh = space.mesh
    forces = np.zeros(space.size, complex)

    def add_traction(facets: Facets, traction: PlanePoints, inward: complex = 1j) -> None:
        thickness = body.thickness_beside(facets.points, inward * facets.tangents)
        shares = facets.N @ (traction * facets.weights * (thickness / body.thickness))[..., None]
        np.add.at(forces, facets.element_dofs, shares[..., 0])

    for load in loads:
        if isinstance(load, PointLoad):
            forces[mesh.vertex_at(load.point)] += load.force / body.thickness
        elif isinstance(load, EdgeLoad):
            facets = facets_on(mesh, mesh.sides_on(load.edges))
            add_traction(facets, load.traction(facets.points, -1j * facets.tangents))
    for crack in range(len(body.cracks)) if loads_the_faces(loads) else ():
        left, right, distances = face_facets(mesh, crack)
        push = 1j * left.tangents * body.face_pressure(loads, crack, distances)
        add_traction(left, push)
        add_traction(right, -push, -1j)
    if acts_throughout(loads):
        thickness = body.thickness_at(mesh.centroids[:, None]) / body.thickness
        pulls = body.body_force(loads, space.points) * space.weights * thickness
        np.add.at(forces, space.element_dofs, pulls @ space.values.T)
    return forces.view(float)


def thermal_forces(space: Space, body: Body, loads: LoadCase, elasticity: Elasticity) -> Floats:
    """Return the forces, as `force_vector` does, that strain the body as its heating would."""
    forces = np.zeros((space.size, 2))
    if any(isinstance(load, Heating) for load in loads):
        within = space.mesh.centroids[:, None]
        strains = body.thermal_strain(loads, space.points, within)
        pressures = body.sheet_at(within, elasticity).thermal_modulus * strains
        shares = np.einsum("epjf,ep->efj", space.gradients, pressures * space.weights)
        np.add.at(forces, space.element_dofs, shares)
    return forces.ravel()


def held_nodes(mesh: CrackedMesh, support: Support) -> Ints:
    """Return the nodes of a support's place."""
    if isinstance(support.where, complex):
        return np.array([mesh.vertex_at(support.where)])
    return np.unique(mesh.sides_on(support.where))


def prescribed(mesh: CrackedMesh, body: Body, loads: LoadCase) -> Floats:
    """Return the displacements [node, axis] that a load case gives the supports, in mm."""
    moves: defaultdict[Any, complex] = defaultdict(complex)
    own = [load for load in loads if isinstance(load, Displacement)]
    for load in own:  # those of one place add up, and places that only meet agree
        moves[body.supports[load.support].where] += load.move
    moved = np.zeros((len(mesh.points), 2))
    for support in (body.supports[load.support] for load in own):
        move = np.array([moves[support.where].real, moves[support.where].imag])
        moved[held_nodes(mesh, support)[:, None], support.axes] = move[list(support.axes)]
    return moved


def fixed_dofs(space: Space, body: Body) -> Mask:
    """Return which degrees of freedom are held. A side's cubic mode is held with its midside."""
    nodes = fixed_nodes(space.mesh, body)
    bubbles = np.zeros((len(space.mesh.triangles), 2), bool)
    return np.concatenate([nodes, nodes[space.mesh.vertices :], bubbles]).ravel()


def fixed_nodes(mesh: CrackedMesh, body: Body) -> Mask:
    """Return what is held, as [node, axis]: the supports, and enough to stop rigid motion."""
    assert not body.pins, "they must be seated first"
    fixed = np.zeros((len(mesh.points), 2), bool)
    for support in body.supports:
        fixed[held_nodes(mesh, support)[:, None], support.axes] = True
    free = statics.free_motions(body)
    if count := free.shape[1]:
        corners = np.array([sides[0, 0] for sides in mesh.boundary.values()])
        motions = statics.rigid_motions(body, mesh.points[corners]) @ free
        chosen = qr(motions.reshape(-1, count).T, mode="r", pivoting=True)[1][:count]
        fixed[corners[chosen // 2], chosen % 2] = True
    return fixed


def without_rigid_motion(body: Body, mesh: CrackedMesh, moved: Floats) -> Floats:
    """Return displacements [node, axis], less the boundary's mean of any free rigid motion."""
    motions = statics.rigid_motions(body, mesh.points) @ statics.free_motions(body)
    start, end, middle = np.vstack(list(mesh.boundary.values())).T
    weights = np.sqrt(np.abs(mesh.points[end] - mesh.points[start]))[:, None]
    amounts = np.linalg.lstsq(
        np.concatenate(motions[middle] * weights[..., None]), (moved[middle] * weights).ravel()
    )[0]
    return moved - motions @ amounts
