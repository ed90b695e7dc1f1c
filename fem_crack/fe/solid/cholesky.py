"""The Cholesky factors of a sum of element matrices, by the multifrontal method.

METIS halves the elements again and again. A node is eliminated in the smallest piece that holds
all its elements, so each piece is one dense matrix for LAPACK. SciPy's sparse solver, which has no
such ordering, takes many times as long on a solid.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack

from fem_crack.core.arrays import Floats, Ints, Mask
from fem_crack.core.errors import SolveError
from fem_crack.core.jit import compile_function
from fem_crack.core.threads import in_threads, serial_algebra
from fem_crack.fe.solid import kernels

_LEAF = 48  # elements, at most
_NONE = np.zeros((0, 0))


@dataclass(frozen=True)
class _Piece:
    """One piece's columns of the factor L, in the order of elimination."""

    own: slice
    rim: Ints  # the later unknowns that they touch
    inverse: Floats  # of L's diagonal block
    below: Floats  # [rim, own]


class Cholesky:
    """The factors of a stiffness matrix with three unknowns to a node.

    `matrices` [element, row, column] are zero in the rows and columns that are `held` [node, axis].
    """

    def __init__(
        self, matrices: Floats, elements: Ints, neighbours: Ints, held: Mask, leaf: int = _LEAF
    ) -> None:
        self._depth = max(int(np.ceil(np.log2(len(elements) / leaf))), 1)
        leaves = _halves(neighbours, self._depth)
        self._tree = _children_first(1, self._depth)
        rank = np.zeros(2 ** (self._depth + 1), np.int64)
        rank[self._tree] = np.arange(len(self._tree))
        ranks = rank[_owners(elements, leaves, len(held))]
        self._order = ranks.argsort(kind="stable")
        self._ends = np.searchsorted(ranks[self._order], [rank, rank + 1])
        self._elements = self._order.argsort()[elements]
        self._by_leaf = leaves.argsort(kind="stable")
        self._leaf_starts = np.searchsorted(leaves[self._by_leaf], np.arange(len(rank) + 1))
        self._held, self._matrices = held[self._order].ravel(), matrices
        self._add = compile_function(kernels.add_blocks, fast=True)
        self._pieces: dict[int, _Piece] = {}
        self._passed_up: dict[int, tuple[Ints, Floats]] = {}
        with serial_algebra() as threads:
            top = min(int(np.ceil(np.log2(threads))), self._depth)
            in_threads(self._eliminate_all, range(2**top, 2 ** (top + 1)), threads)
        for piece in range(2**top - 1, 0, -1):  # these are large enough to share among threads
            self._eliminate(piece)
        del self._matrices

    def _eliminate_all(self, root: int) -> None:
        for piece in _children_first(root, self._depth):
            self._eliminate(piece)

    def _eliminate(self, piece: int) -> None:
        """Eliminate a piece's own nodes, and keep minus the Schur complement for its parent."""
        if piece >> self._depth:
            chosen = self._by_leaf[self._leaf_starts[piece] : self._leaf_starts[piece + 1]]
            parts = [(self._matrices, chosen, self._elements[chosen], 1.0)]
        else:
            children = [self._passed_up.pop(child) for child in (2 * piece, 2 * piece + 1)]
            parts = [(m[None], np.zeros(1, np.int64), rim[None], -1.0) for rim, m in children]
        nodes = np.unique(np.concatenate([part[2].ravel() for part in parts]))
        start, stop = self._ends[:, piece]
        own = slice(3 * start, 3 * stop)
        size, rim = 3 * (stop - start), nodes[stop - start :]
        parts = [(m, chosen, np.searchsorted(nodes, at), sign) for m, chosen, at, sign in parts]

        pivots = np.zeros((3 * len(nodes), size))
        inverse, below = _NONE, pivots
        if size:
            for matrices, chosen, places, sign in parts:
                self._add(matrices, chosen, places, size, sign, pivots, _NONE)
            pivots[np.diag_indices(size)] += self._held[own]
            inverse = _inverse_factor(pivots[:size])
            below = pivots[size:] @ inverse.T
        rest = below @ below.T
        for matrices, chosen, places, sign in parts:
            self._add(matrices, chosen, places, size, sign, _NONE, rest)
        self._passed_up[piece] = rim, rest
        if size:
            unknowns = (3 * rim[:, None] + np.arange(3)).ravel()
            self._pieces[piece] = _Piece(own, unknowns, inverse, below)

    def solve(self, forces: Floats) -> Floats:
        """Return the displacements [node, axis, ...] under forces of that shape."""
        x = forces[self._order].reshape(3 * len(forces), *forces.shape[2:])
        x[self._held] = 0
        pieces = [self._pieces[piece] for piece in self._tree if piece in self._pieces]
        for piece in pieces:
            x[piece.own] = own = piece.inverse @ x[piece.own]
            x[piece.rim] -= piece.below @ own
        for piece in reversed(pieces):
            x[piece.own] = piece.inverse.T @ (x[piece.own] - piece.below.T @ x[piece.rim])
        solution = np.empty_like(forces)
        solution[self._order] = x.reshape(forces.shape)
        return solution


def _inverse_factor(matrix: Floats) -> Floats:
    """Return the inverse of the Cholesky factor of a matrix, of which the lower half is given."""
    upper, failed = lapack.dpotrf(matrix.T, lower=False, overwrite_a=True)
    if failed:
        raise SolveError("the stiffness matrix could not be factorised: it is singular")
    return lapack.dtrtri(upper, lower=False)[0].T


def _halves(neighbours: Ints, depth: int) -> Ints:
    """Return each element's leaf in a binary tree, in which piece n has children 2n and 2n + 1."""
    import pymetis

    is_joined = neighbours >= 0
    graph = pymetis.CSRAdjacency(np.append(0, is_joined.sum(1).cumsum()), neighbours[is_joined])
    # A little imbalance buys much smaller cuts in a graded mesh.
    options = pymetis.Options(seed=0, ufactor=150)
    parts = pymetis.part_graph(2**depth, graph, recursive=True, options=options)[1]
    return np.array(parts, np.int64) + 2**depth


def _owners(elements: Ints, leaves: Ints, nodes: int) -> Ints:
    """Return the smallest piece that holds all of each node's elements."""
    first, last = np.full(nodes, leaves.max()), np.zeros(nodes, np.int64)
    np.minimum.at(first, elements.ravel(), np.repeat(leaves, elements.shape[1]))
    np.maximum.at(last, elements.ravel(), np.repeat(leaves, elements.shape[1]))
    return first >> np.frexp(first ^ last)[1]


def _children_first(root: int, depth: int) -> list[int]:
    if root >> depth:
        return [root]
    return [*_children_first(2 * root, depth), *_children_first(2 * root + 1, depth), root]
