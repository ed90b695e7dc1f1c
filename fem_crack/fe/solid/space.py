"""Cubic displacements on a mesh of ten-node tetrahedra."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fem_crack.core.arrays import Floats, Ints, Mask
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.meshing.solid import shape_functions
from fem_crack.meshing.solid.mesh import EDGES, Facets, SolidMesh

_AT_ONCE = 1000  # elements, whose functions' gradients take 7 MB


@dataclass(frozen=True)
class Samples:
    """The functions of some elements at points within them. Arrays start [element, point].

    Attributes:
        weights: The volume or, on facets, the area that each point stands for.
        values: The twenty functions, [..., function].
        gradients: Theirs in space, [..., axis, function].
        normals: The outward normals, on facets.
    """

    elements: Ints
    points: Floats
    weights: Floats
    values: Floats
    gradients: Floats
    normals: Floats | None = None


class SolidSpace:
    """The mesh's nodal functions, then a cubic mode on each edge, then a bubble on each face.

    Attributes:
        functions: [element, 20]: the number of each of its functions.
        signs: [element, 20]: −1 where an edge's cubic mode runs against the element's own edge.
    """

    def __init__(self, mesh: SolidMesh) -> None:
        self.mesh, tetrahedra = mesh, mesh.tetrahedra
        self.nodes = len(mesh.points)
        first_bubble = 2 * self.nodes - mesh.vertices
        own = np.arange(len(tetrahedra))[:, None]
        is_first = (mesh.neighbours < 0) | (mesh.neighbours > own)
        bubbles = np.cumsum(is_first).reshape(-1, 4) - 1
        behind = (mesh.neighbours[mesh.neighbours] == own[..., None]).argmax(axis=-1)
        bubbles = np.where(is_first, bubbles, bubbles[mesh.neighbours, behind])
        modes = tetrahedra[:, 4:] + self.nodes - mesh.vertices
        self.functions: Ints = np.hstack([tetrahedra, modes, first_bubble + bubbles])
        self.size = first_bubble + int(is_first.sum())
        self.signs: Floats = np.ones(self.functions.shape)
        self.signs[:, 10:16] = np.sign(np.diff(tetrahedra[:, EDGES])[..., 0])

    @property
    def unknowns(self) -> int:
        return 3 * self.size

    def functions_on(self, facets: Facets) -> Ints:
        """Return the ten functions that do not vanish on each facet."""
        nodes = self.mesh.nodes_of(facets)
        modes = nodes[:, 3:] + self.nodes - self.mesh.vertices
        return np.column_stack([nodes, modes, self.functions[facets.elements, 16 + facets.faces]])

    def sample(self, elements: Ints, places: Floats, weights: Floats | float = 1.0) -> Samples:
        """Return the functions at the same barycentric places [point, 4] of each element."""
        return self._sample(elements, places, weights, None)

    def sample_in_parts(self, elements: Ints) -> Iterator[Samples]:
        """Yield the functions at some elements' quadrature points, a few elements at a time."""
        for start in range(0, len(elements), _AT_ONCE):
            yield self.sample(elements[start : start + _AT_ONCE], *shape_functions.volume_rule(5))

    def stresses(
        self, material: Elasticity, displacement: Floats, elements: Ints
    ) -> Iterator[tuple[Samples, Floats]]:
        """Yield those samples with the stress tensors there."""
        count = len(self.mesh.tetrahedra)
        lam, mu = (np.broadcast_to(v, count) for v in (material.lam, material.mu))
        for samples in self.sample_in_parts(elements):
            gradient, chosen = self.gradient(displacement, samples), samples.elements
            stress = mu[chosen, None, None, None] * (gradient + gradient.swapaxes(-1, -2))
            swelling = lam[chosen, None] * np.trace(gradient, axis1=-2, axis2=-1)
            yield samples, stress + swelling[..., None, None] * np.eye(3)

    def sample_facets(self, facets: Facets, degree: int = 7) -> Samples:
        """Return the functions at the quadrature points of some facets."""
        places, weights = shape_functions.face_rule(degree)
        groups = [np.flatnonzero(facets.faces == face) for face in range(4)]
        parts = [
            self._sample(facets.elements[group], places[face], weights, face)
            for face, group in enumerate(groups)
        ]
        order = np.concatenate(groups).argsort()
        names = vars(parts[0])
        return Samples(*(np.concatenate([vars(p)[name] for p in parts])[order] for name in names))

    def _sample(
        self, elements: Ints, places: Floats, weights: Floats | float, face: int | None
    ) -> Samples:
        nodes = self.mesh.points[self.mesh.tetrahedra[elements]]
        values, slopes = shape_functions.values(places), shape_functions.slopes(places)
        jacobians = shape_functions.jacobians(nodes, slopes)
        rows = np.moveaxis(jacobians, -2, 0)
        adjugates = np.stack([np.cross(rows[n - 2], rows[n - 1]) for n in range(3)], axis=-1)
        volumes = shape_functions.determinants(jacobians)
        signs = self.signs[elements, None]
        gradients = (adjugates / volumes[..., None, None]) @ slopes
        gradients *= signs[..., None, :]
        normals, measures = None, volumes
        if face is not None:
            areas = adjugates @ (np.eye(4)[face, 0] - np.eye(4)[face, 1:])
            measures = np.linalg.norm(areas, axis=-1)
            normals = areas / measures[..., None]
        points = values[:, :10] @ nodes
        return Samples(elements, points, measures * weights, values * signs, gradients, normals)

    def gradient(self, displacement: Floats, samples: Samples) -> Floats:
        """Return ∂u_i/∂x_j as [element, point, i, j], for displacements [function, axis]."""
        count, points = samples.weights.shape
        flat = samples.gradients.reshape(count, 3 * points, 20)
        by_axis = flat @ displacement[self.functions[samples.elements]]
        return by_axis.reshape(count, points, 3, 3).swapaxes(-1, -2)

    def scatter(self, elements: Ints, shares: Floats) -> Floats:
        """Return the sum [function, axis] of some elements' shares [element, 20, axis]."""
        numbers = self.functions[elements].ravel()
        columns = [np.bincount(numbers, shares[..., axis].ravel(), self.size) for axis in range(3)]
        return np.column_stack(columns).astype(float)

    def share_of(self, elements: Mask) -> Floats:
        """Return which share of each function's elements is among the marked ones."""
        numbers = self.functions.ravel()
        return np.bincount(numbers, np.repeat(elements, 20)) / np.bincount(numbers)
