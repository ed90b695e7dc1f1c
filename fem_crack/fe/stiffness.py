"""The elastic stiffness matrix: the fast equal of `forms.elasticity`."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from fem_crack.core.arrays import Floats, Ints
from fem_crack.fe.space import Space
from fem_crack.geometry.elasticity import Elasticity

_CHUNK = 256  # elements, whose work arrays then stay in the processor's cache


def element_stiffness(space: Space, elasticity: Elasticity) -> tuple[Floats, Floats, Floats]:
    """Return each element's ∫ σ(u) : ε(v) for unit thickness, as three blocks [element, a, b].

    They are those of the quadratic functions, of the cubic with the quadratic, and of the cubic.
    Every term is one of the products ∫ ∂_i φ_a ∂_j φ_b, so one batched matrix product per element
    replaces the stock form's pass over the mesh for each pair of functions. Constants that vary are
    arrays [element, 1].
    """
    elements, points = space.weights.shape
    lam, mu = (
        np.broadcast_to(c, (elements, 1))[..., None] for c in (elasticity.lam, elasticity.mu)
    )
    blocks = [np.empty((elements, 2, a, 2, b)) for a, b in ((6, 6), (4, 6), (4, 4))]
    for own in (slice(at, at + _CHUNK) for at in range(0, elements, _CHUNK)):
        flat = space.gradients[own].reshape(-1, points, 20)
        products = (flat * space.weights[own, :, None]).transpose(0, 2, 1) @ flat
        products = products.reshape(-1, 2, 10, 2, 10)
        xx, xy, yx, yy = (products[:, i, :, j] for i in range(2) for j in range(2))
        shear, direct = mu[own] * (xx + yy), lam[own] + mu[own]
        xx[:], yy[:] = direct * xx + shear, direct * yy + shear
        xy[:] = lam[own] * xy + mu[own] * yx
        yx[:] = xy.transpose(0, 2, 1)
        blocks[0][own] = products[:, :, :6, :, :6]
        blocks[1][own] = products[:, :, 6:, :, :6]
        blocks[2][own] = products[:, :, 6:, :, 6:]
    return blocks[0].reshape(-1, 12, 12), blocks[1].reshape(-1, 8, 12), blocks[2].reshape(-1, 8, 8)


def block_dofs(space: Space) -> tuple[Ints, Ints]:
    """Return each element's quadratic and its cubic degrees of freedom, in its blocks' order."""
    dofs = 2 * space.element_dofs[:, None] + np.arange(2)[:, None]
    return dofs[..., :6].reshape(-1, 12), dofs[..., 6:].reshape(-1, 8)


class ElementSum:
    """The sum of matrices [element, a, b] on their rows [element, a] and columns [element, b].

    It multiplies vectors without being formed, which pays if it does so only a few times.
    """

    def __init__(self, matrices: Floats, rows: Ints, columns: Ints, shape: tuple[int, int]) -> None:
        starts = np.arange(rows.size + 1, dtype=np.int32)
        repeated = np.repeat(columns.astype(np.int32), rows.shape[1], axis=0).ravel()
        stacked = matrices.ravel(), repeated, columns.shape[1] * starts
        self._stacked = sparse.csr_array(stacked, (rows.size, shape[1]))
        adding = np.ones(rows.size), rows.astype(np.int32).ravel(), starts
        self._adding = sparse.csc_array(adding, (shape[0], rows.size))

    def __matmul__(self, vectors: Floats) -> Floats:
        return self._adding @ (self._stacked @ vectors)

    def transposed_times(self, vectors: Floats) -> Floats:
        stacked, adding = self._transposes
        return stacked @ (adding @ vectors)

    @cached_property
    def _transposes(self) -> tuple[Any, Any]:
        return self._stacked.T, self._adding.T

    def formed(self) -> Any:
        """Return it as a sparse matrix. As a sparse product, that needs no sorting."""
        return self._adding.tocsr() @ self._stacked


def assemble(matrices: Floats, dofs: Ints, size: int) -> Any:
    """Return the sparse sum of matrices [element, a, b] on their `dofs` [element, a]."""
    return ElementSum(matrices, dofs, dofs, (size, size)).formed()
