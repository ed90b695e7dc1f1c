"""The elements' stiffness matrices, faster than by `forms`."""

import numpy as np

from fem_crack.core.arrays import Floats, Mask
from fem_crack.core.jit import compile_function
from fem_crack.core.threads import in_threads, slices, thread_count
from fem_crack.fe.solid import kernels
from fem_crack.fe.solid.space import SolidSpace
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.meshing.solid import shape_functions

# Of the quadrature. It is exact on a straight element; at a front, a higher one moves K by 1e-4.
DEGREE = 5


def element_matrices(
    space: SolidSpace, material: Elasticity, held: Mask, order: int = 3
) -> tuple[Floats, Floats]:
    """Return each element's block of its nodes [30, 30], and its cubic modes' rows [30, 60].

    The unknowns that are `held` [function, axis] have zero rows and columns. At order 2 there are
    no cubic rows.
    """
    mesh, count, functions = space.mesh, len(space.functions), 10 * (order - 1)
    factors = (space.signs[..., None] * ~held[space.functions])[:, :functions].reshape(count, -1)
    lame = np.column_stack([np.broadcast_to(v, count) for v in (material.lam, material.mu)])
    quadratic, cubic = np.empty((count, 30, 30)), np.empty((count * (order - 2), 30, 60))
    kernel = compile_function(kernels.element_stiffness, fast=True)
    places, weights = shape_functions.volume_rule(DEGREE)
    rule = np.ascontiguousarray(shape_functions.slopes(places)), weights

    def fill(part: slice) -> None:
        own = lame[part], factors[part], quadratic[part], cubic[part]
        kernel(mesh.points, mesh.tetrahedra[part], *rule, *own, np.zeros((len(weights) + 4, 64)))

    threads = thread_count()
    in_threads(fill, slices(count, threads), threads)
    return quadratic, cubic
