"""A meshed plane body with its loads, as the limit analysis and the load path both take it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats, Mask
from fem_crack.fe.boundary import fixed_nodes, force_vector, prescribed
from fem_crack.fe.plasticity import Elements
from fem_crack.fe.solver import factorise
from fem_crack.fe.space import Space
from fem_crack.fe.stiffness import assemble
from fem_crack.geometry.body import Body
from fem_crack.geometry.edges import cross
from fem_crack.geometry.loads import LoadCase, PointLoad
from fem_crack.meshing.cracked_mesh import CrackedMesh

# A point force would punch through at any load. It acts within this many times the width of a strip
# that it would just yield, in plane stress and in plane strain: little more than a roller's dent.
_BEARING = {False: 0.6, True: 0.35}
_WIDEST = 0.3  # of the distance to a tip


def with_zone_borders(body: Body) -> Body:
    """Return the body with every zone's border in its mesh, unless a tip is on one."""
    zoning = replace(body.zoning, interfaces=body.zoning.borders)
    bordered = replace(body, zoning=zoning)
    pairs = zip(bordered.tips, body.tips, strict=True)
    return bordered if all(new.clearance > 0.01 * old.clearance for new, old in pairs) else body


def bearing_radius(
    body: Body, point: complex, force: float, strength: float, plane_strain: bool
) -> float:
    """Return the radius in mm over which a force in N at a point is spread."""
    widest = _WIDEST * min(abs(point - tip.position) for tip in body.tips)
    return float(min(_BEARING[plane_strain] * force / body.thickness_at(point) / strength, widest))


class YieldingModel:
    """Six-node triangles with three points each, which do not lock in plane flow.

    Vectors run over all degrees of freedom, and forces are in N. `radii` has the bearing radius in
    mm of every point load and point support.
    """

    def __init__(self, body: Body, mesh: CrackedMesh, radii: dict[complex, float]) -> None:
        self.body, self.mesh, self.radii = body, mesh, radii
        self.space, self.size = Space(mesh), 2 * len(mesh.points)
        thickness = body.thickness_at(mesh.centroids[:, None])
        self.elements = Elements.triangles(self.space, thickness)
        self.free = ~fixed_nodes(mesh, body).ravel()
        self._numbers = (np.cumsum(self.free) - 1).clip(0)[self.elements.dofs]
        self._is_held = ~self.free[self.elements.dofs]

    @cached_property
    def forces(self) -> Floats:
        """The forces of each load case, as [case, degree of freedom]."""
        return np.array([self._forces(loads) for loads in self.body.load_cases])

    def moves(self, loads: LoadCase) -> Floats:
        """Return the prescribed displacements of a load case."""
        return prescribed(self.mesh, self.body, loads).ravel()

    def _forces(self, loads: Sequence[Any]) -> Floats:
        others = tuple(load for load in loads if not isinstance(load, PointLoad))
        forces = self.body.thickness * force_vector(self.space, self.body, others)[: self.size]
        for load in loads:
            if isinstance(load, PointLoad):
                forces += self._spread(load)
        return forces

    def _spread(self, load: PointLoad) -> Floats:
        """Return forces round a point load, with the same resultant and moment."""
        space = self.space
        distances = np.abs(space.points - load.point)
        radius = max(self.radii[load.point], 1.5 * np.sort(distances.ravel())[7])
        near = np.flatnonzero((distances < radius).any(axis=1))
        points = space.points[near]
        shares = space.weights[near] * np.maximum(1 - (distances[near] / radius) ** 2, 0)
        shares /= shares.sum()
        arms = points - (middle := (shares * points).sum())
        turn = cross(load.point - middle, load.force) / (shares * np.abs(arms) ** 2).sum()
        forces = np.zeros(space.nodes, complex)
        at_nodes = (shares * (load.force + 1j * turn * arms)) @ space.values[:6].T
        np.add.at(forces, space.element_dofs[near, :6], at_nodes)
        return forces.view(float)

    @cached_property
    def unyielding(self) -> Mask:
        """The elements round point supports, which would otherwise sink in."""
        found = np.zeros(len(self.mesh.triangles), bool)
        for point in (each.where for each in self.body.supports):
            if isinstance(point, complex):
                found |= np.abs(self.mesh.centroids - point) < 1.5 * self.radii[point]
                found[self.mesh.elements_at(point)] = True
        return found

    def solve(self, matrices: Floats, forces: Floats) -> Floats:
        """Return the displacements [case, degree of freedom] under forces of that shape.

        `matrices` are the elements' stiffnesses, and are overwritten.
        """
        matrices[self._is_held] = 0
        matrices.swapaxes(1, 2)[self._is_held] = 0
        factors = factorise(assemble(matrices, self._numbers, int(self.free.sum())).T)
        displacements = np.zeros(forces.shape)
        displacements[:, self.free] = factors.solve(forces[:, self.free].T).T
        return displacements
