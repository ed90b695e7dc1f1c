"""Assemble the forms with scikit-fem, and solve them on one mesh."""

from typing import Any

import numpy as np
import skfem

from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.core.errors import SolveError
from fem_crack.fe import forms
from fem_crack.fe.boundary import fixed_nodes, prescribed
from fem_crack.fe.solver import factorise
from fem_crack.fe.stock_space import StockSpace, as_points
from fem_crack.geometry.body import Body
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.loads import (
    EdgeLoad,
    LoadCase,
    PointLoad,
    acts_throughout,
    loads_the_faces,
)


def solve_forms(space: StockSpace, body: Body, elasticity: Elasticity) -> Floats:
    """Return the displacements in mm under the body's first load case, by degree of freedom."""
    basis = space.cell_basis()
    matrix = assemble_stiffness(space, basis, body, elasticity)
    forces = assemble_loads(space, basis, body, body.load_cases[0], elasticity)
    moved = prescribed(space.mesh, body, body.load_cases[0]).ravel()[: basis.N]
    fixed = np.flatnonzero(fixed_nodes(space.mesh, body).ravel()[: basis.N])
    u = skfem.solve(
        *skfem.condense(matrix, forces, x=moved, D=fixed),
        solver=lambda free_matrix, free_forces: factorise(free_matrix.tocsc()).solve(free_forces),
    )
    if not np.isfinite(u).all():
        raise SolveError("the displacements are not finite")
    return u


def assemble_stiffness(space: StockSpace, basis: Any, body: Body, elasticity: Elasticity) -> Any:
    """Return the sparse stiffness matrix, with each element's constants those of its zone."""
    local = body.sheet_at(space.mesh.centroids[:, None], elasticity)
    lam, mu = (np.full(basis.dx.shape, constant) for constant in (local.lam, local.mu))
    return forms.elasticity.assemble(basis, lam=lam, mu=mu)


def assemble_loads(
    space: StockSpace, basis: Any, body: Body, loads: LoadCase, elasticity: Elasticity
) -> Floats:
    """Return one load case's forces per unit thickness, in N/mm, by degree of freedom."""
    forces = _throughout(space, basis, body, loads, elasticity)
    for load in loads:
        if isinstance(load, PointLoad):
            force, vertex = load.force / body.thickness, space.mesh.vertex_at(load.point)
            forces += forms.point_force(basis, vertex, (force.real, force.imag))
        elif isinstance(load, EdgeLoad):
            edge = space.edge_basis(space.mesh.sides_on(load.edges))
            t = load.traction(as_points(edge.global_coordinates()), as_points(edge.normals))
            t = np.broadcast_to(t * _share(body, edge), edge.dx.shape)
            forces += forms.edge_traction.assemble(edge, t=np.array([t.real, t.imag]))
    for crack in range(len(body.cracks)):
        if loaded := loaded_faces(space, body, loads, crack):
            faces, pressure = loaded
            forces += forms.edge_traction.assemble(
                faces, t=face_traction(faces, pressure * _share(body, faces))
            )
    return forces


def _share(body: Body, facets: Any) -> Any:
    """Return the thickness at a facet basis's points, over the body's own."""
    points, inward = as_points(facets.global_coordinates()), -as_points(facets.normals)
    return body.thickness_beside(points, inward) / body.thickness


def _throughout(
    space: StockSpace, basis: Any, body: Body, loads: LoadCase, elasticity: Elasticity
) -> Floats:
    """Return the forces of a load case's body forces and heating."""
    if not acts_throughout(loads):
        return np.zeros(basis.N)
    points, within = as_points(basis.global_coordinates()), space.mesh.centroids[:, None]
    f = body.body_force(loads, points) * body.thickness_at(within) / body.thickness
    beta = body.sheet_at(within, elasticity).thermal_modulus * body.thermal_strain(loads, points)
    return forms.throughout.assemble(basis, f=np.array([f.real, f.imag]), beta=beta)


def loaded_faces(
    space: StockSpace, body: Body, loads: LoadCase, crack: int
) -> tuple[Any, PlanePoints] | None:
    """Return the basis on a crack's faces, and `Body.face_pressure` there if any load acts."""
    if not loads_the_faces(loads):
        return None
    faces = space.face_basis(crack)
    return faces, body.face_pressure(loads, crack, space.face_distances(crack, faces))


def face_traction(faces: Any, pressure: PlanePoints) -> Floats:
    """Return the traction [axis, side, point] of such a pressure."""
    traction = -pressure * as_points(faces.normals)
    return np.array([traction.real, traction.imag])
