"""Solve a large quadratic stiffness by conjugate gradients, in a fraction of its factors' memory.

Each iteration is a block Gauss-Seidel sweep on either side of a direct solve on the linear
tetrahedra.
"""

import numpy as np
from scipy import sparse

from fem_crack.core.arrays import Floats, Mask
from fem_crack.core.jit import compile_function
from fem_crack.core.threads import slices
from fem_crack.fe.solid import block_kernels
from fem_crack.fe.solid.cholesky import Cholesky
from fem_crack.meshing.solid.mesh import SolidMesh

_LEAF = 400  # elements in the smallest piece of the linear factors
_MOST_ITERATIONS = 50  # flat elements in a thin wall need more, and have small factors


class TwoLevel:
    """The stiffness of a mesh's nodes. Its arguments are as for `Cholesky`."""

    def __init__(self, matrices: Floats, mesh: SolidMesh, held: Mask) -> None:
        nodes, size = mesh.tetrahedra, len(held)
        elements = np.repeat(np.arange(len(nodes)), 10)
        touches = sparse.csr_array((np.ones(nodes.size, bool), (nodes.ravel(), elements)))
        pattern = touches @ touches.T
        pattern.sort_indices()
        blocks = np.zeros((pattern.nnz, 3, 3))
        self._matrix = pattern.indptr.astype(np.int64), pattern.indices.astype(np.int32), blocks
        compile_function(block_kernels.assemble, fast=True)(*self._matrix, matrices, nodes)
        is_diagonal = pattern.indices == np.repeat(np.arange(size), np.diff(pattern.indptr))
        self._inverses = np.linalg.inv(blocks[is_diagonal] + held[..., None] * np.eye(3))
        self._free = ~held
        self._sweep = compile_function(block_kernels.sweep, fast=True)
        self._multiply = compile_function(block_kernels.multiply, fast=True)
        self._coarsen(matrices, mesh, held[: mesh.vertices])

    def _coarsen(self, matrices: Floats, mesh: SolidMesh, held: Mask) -> None:
        """Set the nodes' values under each vertex's linear function, and factorise those."""
        nodes = mesh.tetrahedra
        values = mesh.linear_functions(np.arange(len(nodes)))
        element, node = np.divmod(np.unique(nodes, return_index=True)[1], 10)
        starts = 4 * np.arange(len(element) + 1)
        self._linear = sparse.csr_array(
            (values[element, node].ravel(), nodes[element, :4].ravel(), starts),
            (len(element), mesh.vertices),
        )
        self._linear.eliminate_zeros()
        coarse = np.empty((len(nodes), 12, 12))
        for part in slices(len(nodes), len(nodes) // 1000 + 1):
            spread = np.kron(values[part], np.eye(3)) * ~held[nodes[part, :4]].reshape(-1, 1, 12)
            coarse[part] = spread.swapaxes(1, 2) @ (matrices[part] @ spread)
        self._coarse = Cholesky(coarse, nodes[:, :4], mesh.neighbours, held, _LEAF)

    def solve(self, forces: Floats, drop: float) -> Floats | None:
        """Return the displacements [node, axis], or None if the residual's energy falls too slowly.

        It ends when that has fallen by `drop`.
        """
        residual = forces * self._free
        moved, direction = np.zeros((2, *forces.shape))
        enough, previous = None, np.inf
        for _ in range(_MOST_ITERATIONS):
            eased = self._precondition(residual)
            energy = float(np.vdot(residual, eased))
            if enough is None:
                enough = drop * energy
            if energy <= enough:
                return moved
            direction = eased + energy / previous * direction
            response = self._times(direction)
            step = energy / np.vdot(direction, response)
            moved += step * direction
            residual -= step * response
            previous = energy
        return None

    def _times(self, moved: Floats) -> Floats:
        forces = np.empty(moved.shape)
        self._multiply(*self._matrix, moved, forces)
        return forces

    def _precondition(self, forces: Floats) -> Floats:
        moved, count = np.zeros(forces.shape), len(forces)
        self._sweep(*self._matrix, self._inverses, forces, moved, 0, count, 1)
        left = self._linear.T @ (forces - self._times(moved))
        moved += self._free * (self._linear @ self._coarse.solve(left))
        self._sweep(*self._matrix, self._inverses, forces, moved, count - 1, -1, -1)
        return moved
