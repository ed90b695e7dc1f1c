"""The solid solver's inner loops, which numba compiles. `forms` states what they compute."""

from fem_crack.core.arrays import Floats, Ints


def element_stiffness(
    points: Floats,
    tetrahedra: Ints,
    slopes: Floats,
    weights: Floats,
    lame: Floats,
    factors: Floats,
    quadratic: Floats,
    cubic: Floats,
    work: Floats,
) -> None:
    """Fill the elements' matrices, whose unknowns are [function, axis].

    `quadratic` gets the rows and columns of the ten nodes, and `cubic` the other rows in full. It
    has no rows if only the nodes' functions are wanted. `lame` is [element, (λ, μ)], and each
    unknown's row and column are multiplied by its entry in `factors`. `work` is [point + 4, 64].
    """
    count, size = len(weights), factors.shape[1]
    for e in range(len(tetrahedra)):
        for q in range(count):
            _weighted_gradients(points, tetrahedra[e], slopes[q], weights[q], work[q], work[count])
        for a in range(size // 3):
            # Three rows of the sum over the points of (∂_i N_a)(∂_j N_b).
            x, y, z = work[count + 1], work[count + 2], work[count + 3]
            width = 3 * a + 3
            for n in range(width):
                x[n] = y[n] = z[n] = 0.0
            for q in range(count):
                row = work[q]
                gx, gy, gz = row[3 * a], row[3 * a + 1], row[3 * a + 2]
                for n in range(width):
                    x[n] += gx * row[n]
                    y[n] += gy * row[n]
                    z[n] += gz * row[n]
            for b in range(a + 1):
                trace = x[3 * b] + y[3 * b + 1] + z[3 * b + 2]
                for i in range(3):
                    for j in range(3):
                        m, n = 3 * a + i, 3 * b + j
                        value = lame[e, 0] * work[count + 1 + i, n]
                        value += lame[e, 1] * (work[count + 1 + j, 3 * b + i] + trace * (i == j))
                        value *= factors[e, m] * factors[e, n]
                        if a < 10:
                            quadratic[e, m, n] = quadratic[e, n, m] = value
                        else:
                            cubic[e, m - 30, n] = value
                            if b >= 10:
                                cubic[e, n - 30, m] = value


def _weighted_gradients(
    points: Floats, nodes: Ints, slopes: Floats, weight: float, out: Floats, J: Floats
) -> None:
    """Fill `out` with the functions' gradients [function, axis], times the root of the volume."""
    for n in range(9):
        J[n] = 0.0
    for a in range(1, 10):
        for j in range(3):
            offset = points[nodes[a], j] - points[nodes[0], j]
            for i in range(3):
                J[3 * i + j] += slopes[i, a] * offset
    for i in range(3):  # the cofactors follow the Jacobian
        for j in range(3):
            r, s, u, v = 3 * ((i + 1) % 3), 3 * ((i + 2) % 3), (j + 1) % 3, (j + 2) % 3
            J[9 + 3 * i + j] = J[r + u] * J[s + v] - J[r + v] * J[s + u]
    scale = (weight / (J[0] * J[9] + J[1] * J[10] + J[2] * J[11])) ** 0.5
    for a in range(20):
        for j in range(3):
            total = J[9 + j] * slopes[0, a] + J[12 + j] * slopes[1, a] + J[15 + j] * slopes[2, a]
            out[3 * a + j] = scale * total


def multiply(
    cubic: Floats, unknowns: Ints, vector: Floats, start: int, stop: int, out: Floats, work: Floats
) -> None:
    """Add to `out` the cubic rows' columns from `start` to `stop`, times the vector."""
    for e in range(len(cubic)):
        for n in range(start, stop):
            work[n] = vector[unknowns[e, n]]
        part = work[start:stop]
        for m in range(30):
            row, total = cubic[e, m, start:stop], 0.0
            for n in range(len(part)):
                total += row[n] * part[n]
            out[unknowns[e, 30 + m]] += total


def multiply_transposed(
    cubic: Floats, unknowns: Ints, vector: Floats, out: Floats, work: Floats
) -> None:
    """Add to `out` the forces on all unknowns that the vector's cubic modes cause."""
    for e in range(len(cubic)):
        for n in range(60):
            work[n] = 0.0
        for m in range(30):
            row, value = cubic[e, m], vector[unknowns[e, 30 + m]]
            for n in range(60):
                work[n] += value * row[n]
        for n in range(60):
            out[unknowns[e, n]] += work[n]


def add_blocks(
    blocks: Floats, chosen: Ints, places: Ints, own: int, sign: float, pivots: Floats, rest: Floats
) -> None:
    """Add symmetric blocks to the lower triangle of a frontal matrix.

    `places` [block, node] says where their nodes go. The first `own` columns go into `pivots`,
    times `sign`, or else into `rest`, times its opposite: whichever of the two has any rows.
    """
    to_pivots = len(pivots) > 0
    for k in range(len(chosen)):
        block, at = blocks[chosen[k]], places[k]
        for a in range(len(at)):
            for i in range(3):
                row, m = block[3 * a + i], 3 * at[a] + i
                for b in range(len(at)):
                    n = 3 * at[b]
                    if at[b] > at[a] or (n < own) != to_pivots:
                        continue
                    for j in range(3):
                        if to_pivots:
                            pivots[m, n + j] += sign * row[3 * b + j]
                        else:
                            rest[m - own, n - own + j] -= sign * row[3 * b + j]
