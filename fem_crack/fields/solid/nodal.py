"""A field as values at the nodes of ten-node tetrahedra: what a solid's VTU file holds."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem_crack.core.arrays import Floats, Ints
from fem_crack.meshing.solid.mesh import EDGES, FACES, equal_pairs, marked

COMPONENTS = ("xx", "yy", "zz", "xy", "yz", "xz")
_ROWS, _COLUMNS = np.array([[0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]])


@dataclass(frozen=True, eq=False)
class SolidField:
    """Displacements in mm and stresses in MPa, which vary quadratically over each element.

    A node is doubled on a crack's faces, and where stress jumps between two materials.
    docs/fields.md lists the arrays.
    """

    points: Floats
    tetrahedra: Ints
    point_data: dict[str, Floats]
    cell_data: dict[str, Floats]

    @cached_property
    def stress(self) -> Floats:
        """The `COMPONENTS` at each node."""
        return np.column_stack([self.point_data[name] for name in COMPONENTS])

    @cached_property
    def tips(self) -> Ints:
        """The node that is nearest to each key point of the fronts, in the tips' order."""
        nodes = np.flatnonzero(self.point_data["tip"] >= 0)
        return nodes[self.point_data["tip"][nodes].argsort()]

    @property
    def is_cracked(self) -> bool:
        """Whether it has a front. One that has grown has no key points, and so no `tips`."""
        return len(self.front_edges) > 0

    @cached_property
    def front_edges(self) -> Ints:
        """The edges of all fronts, as [edge, (start, end, midside)] in no order."""
        elements, sides = np.nonzero(self.point_data["front"][self.tetrahedra[:, 4:]] >= 0)
        middles, first = np.unique(self.tetrahedra[elements, 4 + sides], return_index=True)
        ends = self.tetrahedra[elements[first, None], EDGES[sides[first]]]
        return np.column_stack([ends, middles])

    @cached_property
    def joined(self) -> Ints:
        """The elements with the materials' nodes joined again. The cracks stay open."""
        keys = np.column_stack([self.points, self.point_data["face"]])
        _, first, same = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        return first[same.ravel()][self.tetrahedra]

    @cached_property
    def surface(self) -> tuple[Ints, Ints]:
        """The element, and its face's number, for each facet of the part or of a crack."""
        midsides = self.joined[:, FACES[:, 3:]].reshape(-1, 3).astype(np.int64)
        keys = midsides.min(axis=1) * len(self.points) + midsides.max(axis=1)
        free = np.flatnonzero(~marked(len(keys), *equal_pairs(keys)))
        return free // 4, free % 4


def as_components(tensors: Floats) -> Floats:
    """Return symmetric tensors [..., 3, 3] as their `COMPONENTS`."""
    return tensors[..., _ROWS, _COLUMNS]


def as_tensors(stress: Floats) -> Floats:
    return stress[..., [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]


def von_mises(stress: Floats) -> Floats:
    xx, yy, zz = np.moveaxis(stress[..., :3], -1, 0)
    shear = (stress[..., 3:] ** 2).sum(axis=-1)
    return np.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * shear)


def largest_principal(stress: Floats) -> Floats:
    return np.asarray(np.linalg.eigvalsh(as_tensors(stress))[..., -1], float)


def stress_named(name: str, stress: Floats) -> Floats:
    """Return a component of stresses [..., component], or "von_mises" or "principal"."""
    if name in COMPONENTS:
        return stress[..., COMPONENTS.index(name)].copy()
    return von_mises(stress) if name == "von_mises" else largest_principal(stress)
