"""A meshed plane body with its loads, as the limit analysis and the load path both take it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from fem_crack.core.arrays import Floats
from fem_crack.fe.boundary import fixed_nodes, force_vector, held_nodes, prescribed
from fem_crack.fe.plasticity import Elements
from fem_crack.fe.solver import factorise
from fem_crack.fe.space import Space
from fem_crack.fe.stiffness import assemble
from fem_crack.geometry.body import Body
from fem_crack.geometry.edges import cross
from fem_crack.geometry.loads import PointLoad
from fem_crack.meshing.cracked_mesh import CrackedMesh

# A point force would punch through at any load. It acts within this many times the width of a strip
# that it would just yield, in plane stress and in plane strain: little more than a roller's dent.
_BEARING = {False: 0.6, True: 0.35}
_NARROWEST, _WIDEST = 0.01, 0.3  # of the distance to a tip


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
    to_tip = min(abs(point - tip.position) for tip in body.tips)
    radius = _BEARING[plane_strain] * force / body.thickness_at(point) / strength
    return float(np.clip(radius, _NARROWEST * to_tip, _WIDEST * to_tip))


class YieldingModel:
    """Six-node triangles with three points each, which do not lock in plane flow.

    Vectors run over all degrees of freedom, and forces are in N. `radii` has the bearing radius in
    mm of every point load, and of every point support, which holds the mean move within it.
    """

    def __init__(self, body: Body, mesh: CrackedMesh, radii: dict[complex, float]) -> None:
        self.body, self.mesh, self.radii = body, mesh, radii
        self.space, self.size = Space(mesh), 2 * len(mesh.points)
        thickness = body.thickness_at(mesh.centroids[:, None])
        self.elements = Elements.triangles(self.space, thickness)
        fixed, self._held_points = fixed_nodes(mesh, body), []
        on_edges = [each for each in body.supports if not isinstance(each.where, complex)]
        points = {(s.where, axis) for s in body.supports for axis in s.axes if s not in on_edges}
        for at, axis in sorted(points, key=str):
            assert isinstance(at, complex)
            node = mesh.vertex_at(at)
            if not any(axis in each.axes and node in held_nodes(mesh, each) for each in on_edges):
                fixed[node, axis] = False
                self._held_points.append((at, axis))
        self.free = ~fixed.ravel()
        self._numbers = (np.cumsum(self.free) - 1).clip(0)[self.elements.dofs]
        self._is_held = ~self.free[self.elements.dofs]

    @cached_property
    def forces(self) -> Floats:
        """The forces of each load case, as [case, degree of freedom]."""
        return np.array([self._forces(loads) for loads in self.body.load_cases])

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
    def _held_means(self) -> Floats:
        """The weights [row, degree of freedom] of the mean moves that the point supports hold."""
        rows = [self._spread(PointLoad(at, 1j**axis)) * self.free for at, axis in self._held_points]
        return np.reshape(rows, (-1, self.size))

    def elastic_response(self, tangent: Floats) -> Floats:
        """Return the displacements under the first load case, with what it prescribes."""
        elements, moves = self.elements, prescribed(self.mesh, self.body, self.body.load_cases[0])
        means = [moves[self.mesh.vertex_at(at), axis] for at, axis in self._held_points]
        held = moves.ravel() * ~self.free
        stress = (tangent @ elements.strain(held)[..., None])[..., 0]
        forces = self.forces[:1] - elements.forces(stress, self.size)
        return held + self.solve(elements.matrices(tangent), forces, np.array(means))[0]

    def solve(self, matrices: Floats, forces: Floats, means: Floats | float = 0.0) -> Floats:
        """Return the displacements [case, degree of freedom] under forces of that shape.

        `matrices` are the elements' stiffnesses, and are overwritten. The point supports move by
        their `means`.
        """
        matrices[self._is_held] = 0
        matrices.swapaxes(1, 2)[self._is_held] = 0
        matrix = assemble(matrices, self._numbers, int(self.free.sum()))
        held = self._held_means[:, self.free]
        # A spring at one node of each makes the matrix definite. Further forces then hold the
        # means, and cancel those of the springs.
        count, sprung = len(held), np.abs(held).argmax(axis=1)
        stiffnesses, at_springs = matrix.diagonal()[sprung], np.zeros(held.shape)
        at_springs[np.arange(count), sprung] = stiffnesses
        matrix = matrix + sparse.coo_array((stiffnesses, (sprung, sprung)), matrix.shape)
        loads = np.vstack([forces[:, self.free], held, at_springs]).T
        solved = factorise(sparse.csc_array(matrix.T)).solve(loads)
        own, further = np.split(solved, [len(forces)], axis=1)
        if count:
            system = np.vstack([held @ further, further[sprung] - np.eye(count, 2 * count, count)])
            gaps = np.vstack([np.reshape(means, (-1, 1)) - held @ own, -own[sprung]])
            own = own + further @ np.linalg.solve(system, gaps)
        displacements = np.zeros(forces.shape)
        displacements[:, self.free] = own.T
        return displacements
