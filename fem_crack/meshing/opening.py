"""Open the cracks of a plane mesh, by giving the material on each side its own vertices."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from fem_crack.core.arrays import Ints
from fem_crack.core.errors import SolveError


class OpenedTriangles:
    """Anticlockwise triangles, cut along chains of their vertices.

    Each fan of triangles that the cuts leave round a vertex gets a vertex of its own. So a tip
    keeps one, a mouth has two, and a junction has as many as meet there.

    Attributes:
        triangles: Their corners [element, 3], renumbered.
        sources: For each vertex, the one that it was before the cut.
    """

    def __init__(self, triangles: Ints, chains: Sequence[Ints]) -> None:
        self._count = int(triangles.max()) + 1
        starts, numbers = triangles.ravel(), np.arange(triangles.size)
        # Side n runs from corner n to the next corner of its triangle.
        self._next = np.roll(numbers.reshape(-1, 3), -1, axis=1).ravel()
        ends = starts[self._next]
        self._order = (keys := self._key(starts, ends)).argsort()
        self._keys = keys[self._order]

        is_cut = np.zeros(len(starts), bool)
        for chain in chains:
            is_cut[self._sides(chain)] = is_cut[self._sides(chain[::-1])] = True
        on_cracks = np.flatnonzero(np.isin(starts, starts[is_cut]))
        across = self._find(ends[on_cracks], starts[on_cracks])
        is_joined = (across >= 0) & ~is_cut[on_cracks]
        neighbours = np.searchsorted(on_cracks, self._next[across[is_joined]])
        links = np.ones(len(neighbours)), (np.flatnonzero(is_joined), neighbours)
        fans = np.zeros(0, int)
        if len(on_cracks):
            fans = connected_components(coo_array(links, (len(on_cracks),) * 2), directed=False)[1]

        hubs = starts[on_cracks[np.unique(fans, return_index=True)[1]]]
        is_twin = np.ones(len(hubs), bool)
        is_twin[np.unique(hubs, return_index=True)[1]] = False
        self.sources = np.append(np.arange(self._count), hubs[is_twin])
        self._corners = starts.copy()
        self._corners[on_cracks] = np.where(is_twin, self._count + is_twin.cumsum() - 1, hubs)[fans]
        self.triangles = self._corners.reshape(-1, 3)

    def _key(self, starts: Ints, ends: Ints) -> Ints:
        return starts * self._count + ends

    def _find(self, starts: Ints, ends: Ints) -> Ints:
        """Return the number of the side from each start to its end, or −1 if there is none."""
        wanted = self._key(starts, ends)
        places = np.searchsorted(self._keys, wanted) % len(self._keys)
        return np.where(self._keys[places] == wanted, self._order[places], -1)

    def _sides(self, chain: Ints) -> Ints:
        if ((sides := self._find(chain[:-1], chain[1:])) < 0).any():
            raise SolveError("Gmsh's mesh does not follow the boundary and the crack")
        return sides

    def sides_left_of(self, chain: Ints) -> Ints:
        """Return the new vertices [side, (start, end)] of the material left of an uncut chain."""
        sides = self._sides(chain)
        return np.column_stack([self._corners[sides], self._corners[self._next[sides]]])

    def faces(self, chain: Ints) -> tuple[Ints, Ints]:
        """Return the vertices of a crack's left and right faces, in the order of its chain."""
        left, right = self.sides_left_of(chain), self.sides_left_of(chain[::-1])[::-1, ::-1]
        return np.append(left[:, 0], left[-1, 1]), np.append(right[:, 0], right[-1, 1])
