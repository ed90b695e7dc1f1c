"""From a solution's stresses, which jump between elements, to one value at each node."""

from dataclasses import dataclass

import numpy as np
import skfem

from fem_crack.core.arrays import Floats, Ints, PlanePoints
from fem_crack.fe.space import Space
from fem_crack.fields import nodal
from fem_crack.fields.near_tip import TipSeries, fit_series
from fem_crack.geometry import edges as geometry
from fem_crack.geometry.body import Body
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.loads import EdgeLoad
from fem_crack.meshing.cracked_mesh import CrackedMesh

_NODES = skfem.ElementTriP2().doflocs.T
_INSET = 1e-7  # of the way to the centroid, since the gradient does not exist at a tip
_PREFERRED = 1e9  # the weight of a value that meets the boundary's traction, over one that may not


@dataclass(frozen=True)
class Recovered:
    """Stresses at nodes, which are doubled where two materials or thicknesses meet."""

    nodes: Ints  # the mesh's node that each one is
    triangles: Ints  # [element, 6]
    stress: Floats  # [node, (xx, yy, xy)] in MPa
    constraint: Floats  # [node]: σ_zz over σ_xx + σ_yy
    thermal_zz: Floats  # [node]: what a change of temperature adds to σ_zz
    series: tuple[TipSeries, ...]  # of each tip
    errors: Floats  # [element, Gauss point]: the estimated error of the interpolated stress, in MPa
    levels: Floats  # likewise, the von Mises stress


def recover(space: Space, body: Body, elasticity: Elasticity, displacement: Floats) -> Recovered:
    """Return nodal stresses under the body's one load case, with their errors.

    Each element's stresses are averaged at its nodes. Those on the boundary are made to meet its
    tractions, and those round a tip come from Williams's series. The error is the gap between the
    result and the element's own stress, or the series', at its Gauss points.
    """
    mesh, nodes = space.mesh, space.element_dofs[:, :6]
    local = body.zoning.elasticity_at(mesh.centroids[:, None], elasticity)
    E, nu = (np.broadcast_to(value, (len(nodes), 1)) for value in (local.E, local.nu))
    inside = _components(local.stress(space.gradient(displacement)))
    at_nodes = space.gradient_at(displacement, _NODES + _INSET * (1 / 3 - _NODES))
    stress, weights = _components(local.stress(at_nodes)), np.ones(nodes.shape)
    loads, within = body.load_cases[0], mesh.centroids[:, None]
    swelling = body.thermal_strain(loads, mesh.points[nodes], within)
    stress[..., :2] -= (local.thermal_modulus * swelling)[..., None]
    held_back = local.thermal_modulus * body.thermal_strain(loads, space.points, within)
    inside[..., :2] -= held_back[..., None]
    _meet_tractions(mesh, body, nodes, stress, weights, nu / (1 - nu) if local.plane_strain else nu)

    offsets = len(mesh.points) * body.zoning.kind_at(within)
    keys, numbers = np.unique(offsets + nodes, return_inverse=True)
    numbers, own = numbers.reshape(nodes.shape), keys % len(mesh.points)
    sums = [np.bincount(numbers.ravel(), (stress[..., k] * weights).ravel()) for k in range(3)]
    averaged = np.column_stack(sums) / np.bincount(numbers.ravel(), weights.ravel())[:, None]

    beside, constraint = np.empty(len(own), complex), np.empty(len(own))
    beside[numbers] = mesh.centroids[:, None]
    constraint[numbers] = nu if local.plane_strain else 0.0
    thermal_zz = np.empty(len(own))
    thermal_zz[numbers] = -E * swelling * local.plane_strain
    series = tuple(fit_series(body, tip, space.points, space.weights, inside) for tip in body.tips)
    for each, node in zip(series, mesh.tips, strict=True):
        near = np.abs(mesh.points[own] - each.tip.position) < each.radius
        whole = near[numbers].all(axis=1)
        near &= own != node
        averaged[own == node] = 0.0  # there is no stress at a tip
        averaged[near] = each.stress(mesh.points[own[near]], beside[near])
        inside[whole] = each.stress(space.points[whole], space.points[whole])

    whole_tensor = nodal.with_zz(averaged, constraint, thermal_zz)[numbers]
    errors, levels = nodal.misfit(whole_tensor, space.quadrature, inside)
    # Back from the order of `Space`, whose corners ascend, to the mesh's anticlockwise one.
    triangles = np.searchsorted(keys, offsets + mesh.triangles)
    return Recovered(own, triangles, averaged, constraint, thermal_zz, series, errors, levels)


def _components(stress: Floats) -> Floats:
    return np.stack([stress[..., 0, 0], stress[..., 1, 1], stress[..., 0, 1]], axis=-1)


def _loaded_sides(mesh: CrackedMesh, body: Body) -> tuple[Ints, PlanePoints, PlanePoints]:
    """Return the sides [side, 3] that no support holds, with their nodes' normals and tractions."""
    held = [support.where for support in body.supports if not isinstance(support.where, complex)]
    loads = [load for load in body.load_cases[0] if isinstance(load, EdgeLoad)]
    found = []
    for edge, sides in mesh.boundary.items():
        if not any(geometry.lies_on(edges, edge) for edges in held):
            points = mesh.points[sides]
            normals = np.full(points.shape, -1j * edge.tangent(0.5))
            if edge.center is not None:
                normals = np.sign(edge.sweep) * geometry.unit(points - edge.center)
            own = (load for load in loads if geometry.lies_on(load.edges, edge))
            pulls = (load.traction(points, normals) for load in own)
            found.append((sides, normals, sum(pulls, np.zeros_like(points))))
    for crack, faces in enumerate(mesh.faces):
        distances = np.zeros(len(mesh.points))
        along = np.append(0, np.abs(np.diff(mesh.points[faces.right])).cumsum())
        distances[faces.left] = distances[faces.right] = along
        for sides, outward in zip(faces.sides(), (-1j, 1j), strict=True):
            chords = mesh.points[sides[:, 1:2]] - mesh.points[sides[:, :1]]
            normals = np.broadcast_to(outward * geometry.unit(chords), sides.shape)
            pressure = body.face_pressure(body.load_cases[0], crack, distances[sides])
            found.append((sides, normals, -normals * pressure))
    if not found:
        return np.zeros((0, 3), int), np.zeros((0, 3), complex), np.zeros((0, 3), complex)
    sides, normals, tractions = map(np.vstack, zip(*found, strict=True))
    return sides, normals, tractions


def _meet_tractions(
    mesh: CrackedMesh, body: Body, nodes: Ints, stress: Floats, weights: Floats, poisson: Floats
) -> None:
    """Make the stresses [element, node, 3] on the boundary meet its tractions, in place.

    The strain along the boundary is kept, since elements give it best. `poisson` [element, 1] is
    the stress along it that a unit normal stress then brings.
    """
    sides, normals, tractions = _loaded_sides(mesh, body)
    owner = np.empty(len(mesh.points), int)
    owner[nodes] = np.arange(len(nodes))[:, None]
    elements = owner[sides[:, 2:]]
    places = (nodes[elements] == sides[..., None]).argmax(axis=-1)
    across, along, _ = np.moveaxis(nodal.rotate(stress[elements, places], normals.conj()), -1, 0)
    wanted = tractions / normals
    along = along + poisson[elements, 0] * (wanted.real - across)
    stress[elements, places] = nodal.rotate(
        np.stack([wanted.real, along, wanted.imag], -1), normals
    )
    weights[elements, places] = _PREFERRED
