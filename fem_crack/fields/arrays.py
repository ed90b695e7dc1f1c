"""A solution as the arrays of a VTU file, with rings of elements that reach far into each tip."""

from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats, Ints, PlanePoints
from fem_crack.fe.boundary import without_rigid_motion
from fem_crack.fields import nodal
from fem_crack.fields.near_tip import TipSeries
from fem_crack.fields.nodal import NodalField
from fem_crack.fields.solve import StressSolution, relative_errors
from fem_crack.fields.tip_rings import cut_rings
from fem_crack.geometry.body import Body
from fem_crack.meshing.cracked_mesh import CrackedMesh
from fem_crack.problem import face_stress
from fem_crack.problem.problem import Problem

_INNERMOST = 5e-4  # of the crack's length: the rings' last radius
_CHECKED = np.array([[0.1, 0.1], [0.8, 0.1], [0.1, 0.8], [1 / 3, 1 / 3]]).T  # in area coordinates


def crack_markers(body: Body, mesh: CrackedMesh) -> dict[str, Floats]:
    """Return the arrays that mark a mesh's tips and faces, by node."""
    markers = {name: np.zeros(len(mesh.points)) for name in ("tip_length", "tip_clearance", "face")}
    markers["tip"] = np.full(len(mesh.points), -1.0)
    for faces in mesh.faces:
        markers["face"][faces.left], markers["face"][faces.right] = 1, -1
    for number, (node, tip) in enumerate(zip(mesh.tips, body.tips, strict=True)):
        markers["tip"][node], markers["tip_length"][node] = number, tip.length
        markers["tip_clearance"][node] = tip.clearance
    return markers


def nodal_field(problem: Problem, solved: StressSolution) -> NodalField:
    """Return the solution's displacements, stresses and errors, with cracks and zones marked."""
    body, mesh, recovered = solved.body, solved.mesh, solved.recovered
    # The quadratic solution is the one that stock six-node elements hold in equilibrium.
    moved = without_rigid_motion(body, mesh, solved.solution.quadratic_displacements[0])
    by_node = crack_markers(body, mesh) | {"displacement": moved}
    by_node = {name: values[recovered.nodes] for name, values in by_node.items()}
    by_node |= {"stress": recovered.stress, "constraint": recovered.constraint}
    by_node["thermal_zz"] = recovered.thermal_zz
    by_element: dict[str, Any] = {
        "zone": body.zoning.index_at(mesh.centroids),
        "error": solved.relative_errors(),
        "singular": solved.is_singular().astype(np.uint8),
    }
    strengths = yield_strengths(problem, body, mesh)
    # The field lacks any residual stress itself, so it cannot then say what yields.
    if np.isfinite(strengths).any() and not (
        face_stress.omits_uncracked_stress(problem.tables) and body.cracks
    ):
        by_element["yield_strength"] = strengths
    field = NodalField(mesh.points[recovered.nodes], recovered.triangles, by_node, by_element)
    for node, series in zip(field.tips, recovered.series, strict=True):
        length = min(series.tip.length, body.cracks[series.tip.crack].arc_length)
        field = _with_rings(field, node, series, _INNERMOST * length, solved.low_stress)

    used, triangles = np.unique(field.triangles, return_inverse=True)
    by_node = {name: values[used] for name, values in field.point_data.items()}
    by_node["displacement"] = np.pad(by_node["displacement"], ((0, 0), (0, 1)))
    parts = map(by_node.pop, ("stress", "constraint", "thermal_zz"))
    by_node |= nodal.stress_arrays(nodal.with_zz(*parts))
    triangles = triangles.reshape(-1, 6)
    return NodalField(field.points[used], triangles, by_node, field.cell_data)


def _with_rings(
    field: NodalField, tip: int, series: TipSeries, innermost: float, low_stress: float
) -> NodalField:
    """Return the field with the elements at one tip cut into rings, whose stress is the series'."""
    moved = field.point_data["displacement"]
    rings = cut_rings(field.points, field.triangles, moved, tip, innermost)
    points = np.append(field.points, rings.points)
    nodes = np.append(np.arange(len(field.points)), rings.like)
    by_node = {name: values[nodes] for name, values in field.point_data.items()}
    new = slice(len(field.points), None)
    by_node["displacement"][new] = rings.displacement
    beside = np.empty(len(points), complex)
    beside[rings.triangles] = points[rings.triangles[:, :3]].mean(axis=1, keepdims=True)
    stress = by_node["stress"]
    stress[new] = series.stress(rings.points, beside[new])
    # Round a tip, stress is 1 at the rim and 2 at the quarter point. A 3 at the tip continues
    # that line; anything much larger makes a viewer's parabola dip below zero between them.
    stress[tip] = 3 * stress[rings.triangles[rings.is_innermost, 4]].mean(axis=0)

    kept = np.setdiff1d(np.arange(len(field.triangles)), rings.parents)
    elements = np.append(kept, rings.parents)
    by_element = {name: values[elements] for name, values in field.cell_data.items()}
    tensor = nodal.with_zz(stress, by_node["constraint"], by_node["thermal_zz"])
    errors, levels = _misfit(points, rings.triangles, tensor, series)
    by_element["error"][len(kept) :] = relative_errors(
        errors, levels, max(low_stress, abs(series.T))
    )
    by_element["singular"][len(kept) :] = rings.is_innermost
    return NodalField(
        points, np.vstack([field.triangles[kept], rings.triangles]), by_node, by_element
    )


def _misfit(
    points: PlanePoints, triangles: Ints, stress: Floats, series: TipSeries
) -> tuple[Floats, Floats]:
    """Return how far each element's interpolated stress is from the series', and its level."""
    inside = points[triangles] @ nodal.shape_functions(*_CHECKED).T
    return nodal.misfit(stress[triangles], _CHECKED, series.stress(inside, inside))


def yield_strengths(problem: Problem, body: Body, mesh: CrackedMesh) -> Floats:
    """Return each element's yield strength in MPa, or NaN where the case gives none.

    Where zones are spans of crack length, an element has that of the nearest tip's zone.
    """
    centroids, lengths = mesh.centroids, [tip.length for tip in body.tips] or [-1.0]
    gaps = [np.abs(centroids - tip.position) for tip in body.tips] or [np.zeros(len(centroids))]
    names = [*(region.name for region in body.zoning.regions), None]
    materials = [[problem.tables.material_at(a, name) for name in names] for a in lengths]
    table = [[(m and m.yield_strength) or np.nan for m in row] for row in materials]
    return np.array(table)[np.argmin(gaps, axis=0), body.zoning.index_at(centroids)]
