"""A field as values at the nodes of six-node triangles: what a VTU file holds."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem_crack.core.arrays import Floats, Ints, PlanePoints

PLANE_STRESSES = {
    "von_mises": "von Mises stress",
    "principal": "largest principal stress",
    "xx": "stress xx",
    "yy": "stress yy",
    "xy": "stress xy",
}
STRESSES = PLANE_STRESSES | {name: f"stress {name}" for name in ("zz", "yz", "xz")}
SIDES = np.array([[0, 1, 3], [1, 2, 4], [2, 0, 5]])  # each side's start, end and midside node
_QUARTERS = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]])


@dataclass(frozen=True, eq=False)
class NodalField:
    """Displacements in mm and stresses in MPa, which vary quadratically over each element.

    A node is doubled on a crack's faces, and where stress jumps between two materials.
    docs/fields.md lists the arrays.
    """

    points: PlanePoints
    triangles: Ints  # [element, 6]: anticlockwise corners, then sides 01, 12 and 20
    point_data: dict[str, Floats]
    cell_data: dict[str, Floats]

    @property
    def displacement(self) -> PlanePoints:
        moved = self.point_data["displacement"]
        return moved[:, 0] + 1j * moved[:, 1]

    @cached_property
    def tips(self) -> Ints:
        """The node at each crack tip, in the tips' order."""
        nodes = np.flatnonzero(self.point_data["tip_length"])
        if "tip" in self.point_data:  # the first release's files lack it
            return nodes[self.point_data["tip"][nodes].argsort()]
        return nodes

    @property
    def is_cracked(self) -> bool:
        return len(self.tips) > 0

    @cached_property
    def joined(self) -> Ints:
        """The elements with the materials' nodes joined again. The cracks stay open."""
        keys = np.column_stack([self.points.real, self.points.imag, self.point_data["face"]])
        _, first, same = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        return first[same.ravel()][self.triangles]


def quarters(triangles: Ints) -> Ints:
    """Return each six-node triangle as four three-node ones, [4 × element, 3]."""
    return triangles[:, _QUARTERS].reshape(-1, 3)


def free_sides(triangles: Ints) -> tuple[Ints, Ints]:
    """Return the element, and its side's number, for each side that no other element shares."""
    middles = triangles[:, 3:]
    elements, sides = np.nonzero(np.bincount(middles.ravel())[middles] == 1)
    return elements, sides


def shape_functions(first: Floats, second: Floats) -> Floats:
    """Return the six quadratic functions [..., 6], at the area coordinates of corners 1 and 2."""
    zeroth = 1 - first - second
    corners = [share * (2 * share - 1) for share in (zeroth, first, second)]
    return np.stack([*corners, 4 * zeroth * first, 4 * first * second, 4 * second * zeroth], -1)


def von_mises(stress: Floats) -> Floats:
    """Return the von Mises stress of stresses [..., (xx, yy, xy, zz)]."""
    xx, yy, xy, zz = np.moveaxis(stress, -1, 0)
    return np.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * xy**2)


def largest_principal(stress: Floats) -> Floats:
    """Return the larger principal stress in the plane, of stresses [..., (xx, yy, xy, ...)]."""
    xx, yy, xy = np.moveaxis(stress[..., :3], -1, 0)
    return (xx + yy) / 2 + np.hypot((xx - yy) / 2, xy)


def with_zz(stress: Floats, constraint: Floats, thermal: Floats | float = 0.0) -> Floats:
    """Return stresses [node, (xx, yy, xy)] with zz added: that share of xx + yy, and `thermal`."""
    return np.column_stack([stress, constraint * (stress[:, 0] + stress[:, 1]) + thermal])


def misfit(at_nodes: Floats, places: Floats, truth: Floats) -> tuple[Floats, Floats]:
    """Return the interpolated stress's gap from the truth, and its von Mises, as [element, place].

    `at_nodes` is [element, node, (xx, yy, xy, zz)], and `truth` is [element, place, (xx, yy, xy)]
    at the area coordinates `places` [2, place].
    """
    interpolated = shape_functions(*places) @ at_nodes
    xx, yy, xy = np.moveaxis(np.abs(interpolated[..., :3] - truth), -1, 0)
    return np.maximum(np.maximum(xx, yy), xy), von_mises(interpolated)


def stress_arrays(stress: Floats) -> dict[str, Floats]:
    """Return the arrays that `PLANE_STRESSES` names, from stresses [node, (xx, yy, xy, zz)]."""
    xx, yy, xy, _ = np.ascontiguousarray(stress.T)
    derived = {"von_mises": von_mises(stress), "principal": largest_principal(stress)}
    return derived | {"xx": xx, "yy": yy, "xy": xy}


def rotate(stress: Floats, direction: PlanePoints | complex) -> Floats:
    """Return stresses [..., (xx, yy, xy)] that are given in a frame whose x is `direction`."""
    mean = (stress[..., 0] + stress[..., 1]) / 2
    deviator = ((stress[..., 0] - stress[..., 1]) / 2 + 1j * stress[..., 2]) * direction**2
    return np.stack([mean + deviator.real, mean - deviator.real, deviator.imag], axis=-1)
