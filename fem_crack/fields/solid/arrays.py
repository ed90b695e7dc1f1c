"""A solid's solution as the arrays of a VTU file."""

from dataclasses import replace
from typing import Any

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.core.arrays import Floats, Ints
from fem_crack.fe.solid.boundary import Restraints
from fem_crack.fe.solid.space import SolidSpace
from fem_crack.fields.nodal import STRESSES
from fem_crack.fields.solid.nodal import SolidField, stress_named, von_mises
from fem_crack.fields.solid.recovery import recover
from fem_crack.fields.solid.sharp_edges import sharp_nodes
from fem_crack.fields.solid.state import SolidState
from fem_crack.geometry.solid.body import SolidBody
from fem_crack.meshing.solid.mesh import SolidMesh, marked


def zones_of(body: SolidBody, mesh: SolidMesh) -> Ints:
    return body.zoning.index_at(mesh.centroids[:, :2] @ [1, 1j])


def crack_markers(body: SolidBody, mesh: SolidMesh) -> dict[str, Floats]:
    """Return the arrays that mark a mesh's faces, fronts and key points, by node."""
    size = len(mesh.points)
    markers = {name: np.zeros(size) for name in ("face", "tip_length")}
    markers |= {name: np.full(size, -1.0) for name in ("front", "tip")}
    markers |= {name: np.zeros((size, 3)) for name in ("advance", "normal")}
    markers["face"][mesh.nodes_of(mesh.upper)] += 1
    markers["face"][mesh.nodes_of(mesh.lower)] -= 1
    for number, (front, edges) in enumerate(zip(body.fronts, mesh.fronts, strict=True)):
        nodes = np.unique(edges)
        frames = front.frames(front.nearest(front.plane.places(mesh.points[nodes])))
        markers["front"][nodes] = number
        markers["advance"][nodes], markers["normal"][nodes] = frames[:, 0], frames[:, 1]
    for number, key in enumerate(key for crack in body.cracks for key in crack.key_points):
        nodes = np.unique(mesh.fronts[body.fronts.index(key.front)])
        gaps = np.linalg.norm(mesh.points[nodes] - key.front.points(key.parameter), axis=1)
        markers["tip"][nodes[gaps.argmin()]] = number
        markers["tip_length"][nodes[gaps.argmin()]] = key.length
    return markers


def solid_field(tables: Tables, state: SolidState) -> SolidField:
    """Return the state's displacements, stresses and errors, with cracks and zones marked."""
    body, mesh, space = state.body, state.mesh, SolidSpace(state.mesh)
    moved = Restraints(space, body).without_rigid_motion(state.displacements[: space.nodes])
    by_node = crack_markers(body, mesh) | {"displacement": moved, "K": np.zeros(moved.shape)}
    for edges, K in zip(mesh.fronts, state.K, strict=True):
        by_node["K"][edges] = K
    ones = np.ones(len(mesh.tetrahedra))
    constants = np.column_stack([state.material.E * ones, state.material.nu * ones])
    by_a_front = marked(space.nodes, mesh.tetrahedra[mesh.touching(mesh.on_a_front)])
    sharp = np.any([by_a_front, *sharp_nodes(state).values()], axis=0)
    by_element: dict[str, Any] = {
        "zone": zones_of(body, mesh),
        "nu": constants[:, 1],
        "singular": mesh.touching(sharp).astype(np.uint8),
    }
    strengths = _yield_strengths(tables, body, by_element["zone"])
    # The field lacks any residual stress itself, so it cannot then say what yields.
    if np.isfinite(strengths).any() and not (tables.residual and body.cracks):
        by_element["yield_strength"] = strengths

    materials = np.unique(constants, axis=0, return_inverse=True)[1].reshape(-1, 1)
    keys, tetrahedra = np.unique(mesh.tetrahedra + materials * space.nodes, return_inverse=True)
    nodes = keys % space.nodes
    by_node = {name: values[nodes] for name, values in by_node.items()}
    field = SolidField(mesh.points[nodes], tetrahedra.reshape(-1, 10), by_node, by_element)
    stress, gaps = recover(state, space, field)
    levels = von_mises(stress)[field.tetrahedra].mean(axis=1)
    errors = gaps / np.maximum(levels, low_stress(mesh, levels))
    return replace(
        field,
        point_data=by_node | {name: stress_named(name, stress) for name in STRESSES},
        cell_data=by_element | {"error": errors},
    )


def low_stress(mesh: SolidMesh, levels: Floats) -> float:
    """Return the least stress that an error is relative to: the mean of the elements' levels."""
    return float(max(np.average(levels, weights=mesh.sizes), 1e-200))


def _yield_strengths(tables: Tables, body: SolidBody, zones: Ints) -> Floats:
    """Return each element's yield strength in MPa, or NaN where the case gives none."""
    sizes = [key.length for crack in body.cracks for key in crack.key_points]
    if body.cracks and not sizes and any(zone.between for zone in tables.zone):
        return np.full(len(zones), np.nan)  # the material goes by a size that is not known
    size = sizes[0] if sizes else -1.0
    names = [*(region.name for region in body.zoning.regions), None]
    materials = [tables.material_at(size, name) for name in names]
    return np.array([(m and m.yield_strength) or np.nan for m in materials])[zones]
