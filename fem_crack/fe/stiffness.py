"""The elastic stiffness matrix."""

from typing import Any

import numpy as np
from scipy import sparse

from fem_crack.fe.space import Space
from fem_crack.model.elasticity import Elasticity


def stiffness(space: Space, elasticity: Elasticity) -> Any:
    """∫ σ(u) : ε(v) for unit thickness. Unknown 2f + i is function f's displacement along i.

    Every term is one of the products ∫ ∂_i φ_a ∂_j φ_b, so one batched matrix product per
    element replaces the stock form's pass over the mesh for each pair of functions. Constants
    that vary are arrays [element, 1].
    """
    elements, points, _, functions = space.gradients.shape
    flat = space.gradients.reshape(elements, points, 2 * functions)
    products = (flat * space.weights[:, :, None]).transpose(0, 2, 1) @ flat
    products = products.reshape(elements, 2, functions, 2, functions)

    pairs = space.functions[:, :, None] * space.size + space.functions[:, None, :]
    entries, slot = np.unique(pairs.ravel(), return_inverse=True)
    varies = np.ndim(elasticity.E) > 0

    def summed(constant: Any) -> list[Any]:
        terms = (products[:, i, :, j] for i in range(2) for j in range(2))
        return [
            np.bincount(slot, (t * constant[..., None] if varies else t).ravel()) for t in terms
        ]

    by_shear = summed(elasticity.shear)
    by_lame = summed(elasticity.lame) if varies else [elasticity.lame * t for t in by_shear]
    xx, xy, yx, yy = by_shear if varies else (elasticity.shear * t for t in by_shear)
    blocks = np.column_stack(by_lame) + np.column_stack([2 * xx + yy, yx, xy, xx + 2 * yy])
    rows, columns = np.divmod(entries, space.size)
    starts = np.searchsorted(rows, np.arange(space.size + 1))
    return sparse.bsr_array((blocks.reshape(-1, 2, 2), columns, starts)).tocsr()
