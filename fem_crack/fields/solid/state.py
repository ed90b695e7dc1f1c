"""What is kept of a solid's solution, so that its field needs no further solve."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fem_crack.core.arrays import Floats, Mask
from fem_crack.fe.solid.solver import SolidSolution
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.solid.body import SolidBody
from fem_crack.intensity.front_values import FrontSolution
from fem_crack.meshing.solid.mesh import SolidMesh


@dataclass(frozen=True, eq=False)
class SolidState:
    """A body under one sum of its load cases. It holds no matrices, and takes a few megabytes.

    Attributes:
        material: The elastic constants, as `SolidSolution` has them.
        displacements: The cubic ones [function, axis], in mm.
        K: For each front, K in MPa√mm at the nodes of its edges, as [edge, node, mode].
        singular: The solution's `singular_vertices`.
    """

    body: SolidBody
    mesh: SolidMesh
    material: Elasticity
    displacements: Floats
    K: tuple[Floats, ...]
    singular: Mask


def kept_state(
    solution: SolidSolution, fronts: Sequence[FrontSolution] = (), weights: Sequence[float] = (1.0,)
) -> SolidState:
    """Return the state under a weighted sum of the solution's load cases."""
    mesh, K = solution.space.mesh, []
    for each, edges in zip(fronts, mesh.fronts, strict=True):
        front = each.front
        t = front.nearest(front.plane.places(mesh.points[edges.ravel()]))
        by_case = each.K_at(np.clip(t, front.start, front.end))
        K.append(np.tensordot(weights, by_case, 1).reshape(-1, 3, 3))
    moved = np.tensordot(weights, solution.displacements, 1)
    singular = solution.singular_vertices
    return SolidState(solution.body, mesh, solution.material, moved, tuple(K), singular)
