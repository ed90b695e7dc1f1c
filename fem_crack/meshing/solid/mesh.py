"""A mesh of ten-node tetrahedra, with its cracks open."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem_crack.core.arrays import Floats, Ints, Mask

EDGES = np.array([[0, 1], [1, 2], [0, 2], [0, 3], [1, 3], [2, 3]])  # of nodes 4 to 9, as in VTK
# Face n lies opposite corner n. Its corners run anticlockwise from outside; its midsides follow.
FACES = np.array([[1, 2, 3, 5, 9, 8], [0, 3, 2, 7, 9, 6], [0, 1, 3, 4, 8, 7], [0, 2, 1, 6, 5, 4]])
_SHARP = np.radians(32)  # a curved face's flat facets turn by less
_TOWARD_A_NOTCH = 0.2  # of an edge. A quarter would make its elements' strain infinite there


@dataclass(frozen=True, eq=False)
class Facets:
    """Some of the elements' faces, each with the number of the surface that it lies on."""

    elements: Ints
    faces: Ints
    surfaces: Ints

    def __getitem__(self, chosen: Mask | Ints) -> "Facets":
        return Facets(self.elements[chosen], self.faces[chosen], self.surfaces[chosen])

    def __len__(self) -> int:
        return len(self.elements)

    def on(self, surfaces: tuple[int, ...]) -> "Facets":
        return self[np.isin(self.surfaces, surfaces)]


@dataclass(frozen=True, eq=False)
class SolidMesh:
    """The nodes in mm, the vertices first, and the elements.

    Attributes:
        tetrahedra: [element, 10]: the corners, then a node on each of `EDGES`.
        neighbours: [element, 4]: the element behind each face, or −1.
        boundary: The part's own surface, numbered as its shape numbers its faces.
        upper: The cracks' faces on the side that their planes' normals point to, numbered as the
            body's `sheets`.
        lower: The face across from each of those.
        fronts: For each of the body's fronts, its edges [edge, (start, end, midside)] in order.
        lines: The edges of each of an extrusion's `lines`, in that form.
        straightened: The elements whose curved edges had to be drawn straighter than the part is.
    """

    points: Floats
    tetrahedra: Ints
    vertices: int
    neighbours: Ints
    boundary: Facets
    upper: Facets
    lower: Facets
    fronts: tuple[Ints, ...]
    lines: tuple[Ints, ...]
    straightened: Ints

    def nodes_of(self, facets: Facets) -> Ints:
        """Return the six nodes of each facet, in the order of `FACES`."""
        return self.tetrahedra[facets.elements[:, None], FACES[facets.faces]]

    @cached_property
    def centroids(self) -> Floats:
        return self.points[self.tetrahedra[:, :4]].mean(axis=1)

    @cached_property
    def sizes(self) -> Floats:
        """The mean length of each element's edges."""
        ends = self.points[self.tetrahedra[:, EDGES]]
        return np.linalg.norm(ends[:, :, 0] - ends[:, :, 1], axis=-1).mean(axis=1)

    @cached_property
    def on_a_front(self) -> Mask:
        """Which nodes lie on a front."""
        return marked(len(self.points), *self.fronts)

    @cached_property
    def on_a_notch(self) -> Mask:
        """Which vertices lie on a sharp, hollow edge of the part, where stress is unbounded."""
        corners = self.nodes_of(self.boundary)[:, :3]
        places = self.points[corners]
        normals = np.cross(places[:, 1] - places[:, 0], places[:, 2] - places[:, 0])
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        one, other = equal_pairs(self.nodes_of(self.boundary)[:, 3:].ravel())
        first, second = one // 3, other // 3
        toward = places[second].mean(axis=1) - places[first].mean(axis=1)
        is_notch = (
            ((normals[first] * normals[second]).sum(axis=1) < np.cos(_SHARP))
            & (((normals[first] - normals[second]) * toward).sum(axis=1) > 0)
            & (self.boundary.surfaces[first] != self.boundary.surfaces[second])
        )
        ends = corners[first, one % 3], corners[first, (one + 1) % 3]
        return marked(len(self.points), *(end[is_notch] for end in ends))

    def midside_shares(self, ends: Ints) -> Floats:
        """Return how far along each edge [..., (start, end)] its midside node belongs.

        It is drawn toward a front, so that strain goes as 1/√r. It is drawn less far toward a
        notch of a cracked part, whose singularity is weaker.
        """
        front, notch = (
            np.diff(on[ends].astype(int))[..., 0] for on in (self.on_a_front, self.on_a_notch)
        )
        return 0.5 + np.where(front, 0.25 * front, _TOWARD_A_NOTCH * notch * bool(self.fronts))

    def linear_functions(self, elements: Ints) -> Floats:
        """Return each corner's function at these elements' nodes, as [element, node, corner].

        It is linear in space, through a quarter-point element too.
        """
        along = self.midside_shares(self.tetrahedra[elements[:, None, None], EDGES])
        values = np.zeros((len(elements), 10, 4))
        values[:, :4] = np.eye(4)
        values[:, np.arange(4, 10)[:, None], EDGES] = np.stack([1 - along, along], axis=-1)
        return values

    def touching(self, nodes: Mask) -> Mask:
        """Return which elements have a corner among the marked nodes."""
        return np.asarray(nodes[self.tetrahedra[:, :4]].any(axis=1))


def marked(size: int, *numbers: Ints) -> Mask:
    """Return a mask of that size, which is true at these numbers."""
    mask = np.zeros(size, bool)
    for each in numbers:
        mask[each] = True
    return mask


def equal_pairs(keys: Ints) -> tuple[Ints, Ints]:
    """Return the two places of each key that occurs twice."""
    order = keys.argsort(kind="stable")
    first = np.flatnonzero(keys[order[1:]] == keys[order[:-1]])
    return order[first], order[first + 1]
