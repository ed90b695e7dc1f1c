"""The elastic stiffness matrix."""

from typing import Any

import numpy as np
from scipy import sparse

from fem_crack.fe.space import Space
from fem_crack.model.elasticity import Elasticity


def stiffness(space: Space, elasticity: Elasticity) -> Any:
    """∫ σ(u) : ε(v) for unit thickness. Unknown 2f + i is function f's displacement along i.

    Every term is one of the products ∫ ∂_i φ_a ∂_j φ_b, so one batched matrix product per
    element replaces the stock form's pass over the mesh for each pair of functions.
    """
    elements, points, _, functions = space.gradients.shape
    flat = space.gradients.reshape(elements, points, 2 * functions)
    products = (flat * space.weights[:, :, None]).transpose(0, 2, 1) @ flat
    products = products.reshape(elements, 2, functions, 2, functions)

    pairs = space.functions[:, :, None] * space.size + space.functions[:, None, :]
    entries, slot = np.unique(pairs.ravel(), return_inverse=True)
    xx, xy, yx, yy = (
        np.bincount(slot, products[:, i, :, j].ravel()) for i in range(2) for j in range(2)
    )
    lame, shear = elasticity.lame, elasticity.shear
    axial = lame + 2 * shear
    blocks = np.column_stack(
        [
            axial * xx + shear * yy,
            lame * xy + shear * yx,
            lame * yx + shear * xy,
            axial * yy + shear * xx,
        ]
    )
    rows, columns = np.divmod(entries, space.size)
    starts = np.searchsorted(rows, np.arange(space.size + 1))
    return sparse.bsr_array((blocks.reshape(-1, 2, 2), columns, starts)).tocsr()
