"""A specimen's half or quarter, in the tip's frame: the crack runs along +x and ends at 0."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fem_crack.core.arrays import GAUSS, Floats, Ints, Mask, PlanePoints
from fem_crack.fe.plasticity import Elements, Plasticity
from fem_crack.geometry import edges as geometry
from fem_crack.geometry.body import Body
from fem_crack.geometry.loads import EdgeLoad, LoadCase, PointLoad
from fem_crack.meshing.strip import QuadMesh, Strip, cut_in_half, mesh_strip


@dataclass(frozen=True)
class HalfModel:
    """The mesh, material, loads and supports of a symmetric part, per unit thickness."""

    points: PlanePoints
    corners: Ints
    quads: Elements
    material: Plasticity
    loads: Floats  # [(forward, reversed), unknown]
    fixed: Mask  # by unknown, once all growth is done
    faces: Ints  # the y unknowns of the final crack, from its mouth to the node behind its tip
    held: int  # how many of the last of those are tied at first, and released one by one
    unyielding: Mask  # the elements round point loads, whose real contact would spread them

    @property
    def size(self) -> int:
        """The number of unknowns, fixed ones included."""
        return 2 * len(self.points)

    def load(self, level: float) -> Floats:
        """Return the nodal forces in N/mm at a multiple of the load, reversed if it is negative."""
        return abs(level) * self.loads[int(level < 0)]


def half_model(
    body: Body, material: Plasticity, strip: Strip, releases: int, peak: float
) -> HalfModel:
    """Cut a body on its lines of symmetry and mesh it, with `releases` nodes to grow through.

    The body has a forward and a reversed load case, and `peak` is their largest multiple.
    """
    tip = body.tips[-1]
    lines = [(tip.position, tip.direction)]
    if len(body.tips) == 2:
        lines.append(((tip.position + body.tips[0].position) / 2, -1j * tip.direction))
    half = body.loops
    for line in lines:
        half = cut_in_half(half, *line)
    marks = [place for place in body.places if isinstance(place, complex)]
    mesh = mesh_strip(half, tip.position, tip.direction, strip, marks)
    points = (mesh.points - tip.position) / tip.direction
    near = 1e-3 * strip.size

    def share(point: complex) -> float:
        """Return the share of a point load that the model carries: half on a line of symmetry."""
        sides = [geometry.cross(along, point - origin) for origin, along in lines]
        return float(np.prod([0.5 if abs(side) < near else side > 0 for side in sides]))

    forces = np.array([_forces(mesh, loads, body.thickness, share) for loads in body.load_cases])
    on_line = np.flatnonzero(np.abs(points.imag) < near)
    on_line = on_line[np.argsort(points.real[on_line])]
    x = points.real[on_line]
    faces = on_line[(x > -body.cracks[tip.crack].arc_length - near) & (x < -near)]
    fixed = np.zeros((len(points), 2), bool)
    fixed[np.setdiff1d(on_line, faces), 1] = True
    centre = -abs(tip.position - lines[-1][0])
    fixed[np.abs(points.real - centre) < near if len(lines) == 2 else on_line[-1], 0] = True

    unyielding = np.zeros(len(mesh.corners), bool)
    for load in (load for loads in body.load_cases for load in loads):
        if isinstance(load, PointLoad):
            reach = 1.5 * peak * abs(load.force) / body.thickness / material.yield_stress
            reach = min(reach, abs(load.point - tip.position) / 3)
            unyielding |= np.abs(mesh.points[mesh.corners] - load.point).min(axis=1) < reach + near
    return HalfModel(
        points=points,
        corners=mesh.corners,
        quads=Elements.quads(points, mesh.corners, material.elasticity.plane_strain),
        material=material,
        loads=np.ascontiguousarray(forces / tip.direction).view(float),
        fixed=fixed.ravel(),
        faces=2 * faces + 1,
        held=releases,
        unyielding=unyielding,
    )


def _forces(
    mesh: QuadMesh, loads: LoadCase, thickness: float, share: Callable[[complex], float]
) -> PlanePoints:
    """Return one load case's force on each node, as x + iy in N/mm."""
    forces = np.zeros(len(mesh.points), complex)
    for load in loads:
        if isinstance(load, PointLoad):
            node = np.abs(mesh.points - load.point).argmin()
            forces[node] += share(load.point) * load.force / thickness
        elif isinstance(load, EdgeLoad):
            for edge, sides in mesh.boundary.items():
                if geometry.lies_on(load.edges, edge):
                    start, end = mesh.points[sides].T[..., None]
                    at = start + GAUSS * (end - start)
                    pull = (
                        load.traction(at, -1j * edge.tangent(0.5) + 0 * at)
                        * np.abs(end - start)
                        / 2
                    )
                    np.add.at(forces, sides, pull @ np.column_stack([1 - GAUSS, GAUSS]))
    return forces
