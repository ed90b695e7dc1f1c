"""How the facets of a surface meet each other."""

from dataclasses import dataclass

import numpy as np

from fem_crack.core.arrays import Floats, Ints
from fem_crack.meshing.solid.mesh import equal_pairs

# A facet's nodes, turned so that each side in turn comes first.
_TURNED = np.array([[0, 1, 2, 3, 4, 5], [1, 2, 0, 4, 5, 3], [2, 0, 1, 5, 3, 4]])
_ACROSS = np.array([-0.5, -0.5, -1, -2, 2, 2])  # their slopes from that side's middle, inward


@dataclass(frozen=True, eq=False)
class Creases:
    """The sides that two facets share. Arrays start [side].

    Attributes:
        nodes: The start, the end and the midside node.
        facets: The places of the two facets in their list.
        normals: Their outward normals at the side's middle, [side, facet, 3].
        turns: The angle in degrees by which the surface turns there, negative if it is hollow.
    """

    nodes: Ints
    facets: Ints
    normals: Floats
    turns: Floats


def creases_of(points: Floats, facets: Ints) -> Creases:
    """Return the shared sides of six-node facets, whose corners run anticlockwise from outside."""
    sides = facets[:, _TURNED].reshape(-1, 6)
    pairs = np.column_stack(equal_pairs(sides[:, 3]))
    nodes = points[sides[pairs]]
    along = nodes[:, :, 1] - nodes[:, :, 0]
    normals = np.cross(along, _ACROSS @ nodes)
    normals /= np.maximum(np.linalg.norm(normals, axis=-1, keepdims=True), 1e-300)
    sines = (np.cross(normals[:, 0], normals[:, 1]) * along[:, 0]).sum(axis=1)
    cosines = (normals[:, 0] * normals[:, 1]).sum(axis=1) * np.linalg.norm(along[:, 0], axis=1)
    turns = np.degrees(np.arctan2(sines, cosines))
    return Creases(sides[pairs[:, 0]][:, [0, 1, 3]], pairs // 3, normals, turns)
