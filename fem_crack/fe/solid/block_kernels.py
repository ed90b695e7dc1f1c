"""Inner loops on a sparse matrix of 3 × 3 blocks, which numba compiles.

The matrix is stored by rows: `starts` of each row, and the `columns` and `blocks` in turn.
"""

from fem_crack.core.arrays import Floats, Ints


def assemble(starts: Ints, columns: Ints, blocks: Floats, matrices: Floats, nodes: Ints) -> None:
    """Add the elements' matrices, whose unknowns are [node, axis]. Each row's columns ascend."""
    for e in range(len(nodes)):
        for a in range(nodes.shape[1]):
            for b in range(nodes.shape[1]):
                low, high = starts[nodes[e, a]], starts[nodes[e, a] + 1]
                while high - low > 1:
                    middle = (low + high) // 2
                    if columns[middle] <= nodes[e, b]:
                        low = middle
                    else:
                        high = middle
                for i in range(3):
                    for j in range(3):
                        blocks[low, i, j] += matrices[e, 3 * a + i, 3 * b + j]


def multiply(starts: Ints, columns: Ints, blocks: Floats, moved: Floats, forces: Floats) -> None:
    """Fill `forces` with the matrix times `moved`, both as [node, axis]."""
    for row in range(len(moved)):
        forces[row, 0], forces[row, 1], forces[row, 2] = _row(starts, columns, blocks, moved, row)


def sweep(
    starts: Ints,
    columns: Ints,
    blocks: Floats,
    inverses: Floats,
    forces: Floats,
    moved: Floats,
    first: int,
    last: int,
    step: int,
) -> None:
    """Balance each node of a range in turn, given the `inverses` of the diagonal blocks."""
    for row in range(first, last, step):
        x, y, z = _row(starts, columns, blocks, moved, row)
        x, y, z = forces[row, 0] - x, forces[row, 1] - y, forces[row, 2] - z
        for i in range(3):
            moved[row, i] += inverses[row, i, 0] * x + inverses[row, i, 1] * y
            moved[row, i] += inverses[row, i, 2] * z


def _row(
    starts: Ints, columns: Ints, blocks: Floats, moved: Floats, row: int
) -> tuple[float, float, float]:
    x = y = z = 0.0
    for k in range(starts[row], starts[row + 1]):
        u, v, w = moved[columns[k], 0], moved[columns[k], 1], moved[columns[k], 2]
        x += blocks[k, 0, 0] * u + blocks[k, 0, 1] * v + blocks[k, 0, 2] * w
        y += blocks[k, 1, 0] * u + blocks[k, 1, 1] * v + blocks[k, 1, 2] * w
        z += blocks[k, 2, 0] * u + blocks[k, 2, 1] * v + blocks[k, 2, 2] * w
    return x, y, z
