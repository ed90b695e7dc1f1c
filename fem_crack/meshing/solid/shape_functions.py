"""The functions on a tetrahedron, and its quadrature rules.

The first ten are the quadratic ones of its nodes. Then come a cubic mode on each edge, and a
bubble on each face. Places are barycentric coordinates [point, 4], and derivatives are by the
last three of them.
"""

from functools import cache

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.meshing.solid.mesh import EDGES, FACES

NODES = np.vstack([np.eye(4), np.eye(4)[EDGES].mean(axis=1)])


def values(places: Floats) -> Floats:
    """Return the twenty functions at the places, as [..., 20]."""
    start, end = places[..., EDGES[:, 0]], places[..., EDGES[:, 1]]
    bubbles = 27 * places[..., FACES[:, :3]].prod(axis=-1)
    parts = places * (2 * places - 1), 4 * start * end, 10 * start * end * (start - end), bubbles
    return np.concatenate(parts, axis=-1)


def slopes(places: Floats) -> Floats:
    """Return their derivatives as [point, 3, 20], exactly, by a complex step."""
    steps = np.eye(4)[1:] - np.eye(4)[0]
    return values(places[:, None] + 1e-30j * steps).imag * 1e30


@cache
def volume_rule(degree: int) -> tuple[Floats, Floats]:
    """Return places, and positive weights that sum to 1/6, exact for that degree."""
    if degree > 5:
        return _collapsed_rule(3, degree // 2 + 1)
    # Walkington's fourteen points, from "Quadrature on simplices of arbitrary dimension".
    places = [a + (1 - 4 * a) * np.eye(4) for a in (0.3108859192633006, 0.09273525031089123)]
    a = 0.04550370412564965
    places.append(a + (0.5 - 2 * a) * np.eye(4)[EDGES].sum(axis=1))
    weights = [0.01878132095300264, 0.01224884051939366, 0.007091003462846911]
    return np.vstack(places), np.repeat(weights, [4, 4, 6])


@cache
def face_rule(degree: int) -> tuple[Floats, Floats]:
    """Return places [face, point, 4] on each face, and weights that sum to 1/2."""
    shares, weights = _collapsed_rule(2, degree // 2 + 1)
    return shares @ np.eye(4)[FACES[:, :3]], weights


def _collapsed_rule(dimension: int, count: int) -> tuple[Floats, Floats]:
    """Return Stroud's conical product rule on a simplex, with `count` points along each axis."""
    from scipy.special import roots_jacobi

    places, weights = np.ones((1, 1)), np.ones(1)
    for power in range(dimension):
        roots, shares = roots_jacobi(count, power, 0)
        heights = np.repeat((roots + 1) / 2, len(places))[:, None]
        places = np.hstack([np.tile(places, (count, 1)) * (1 - heights), heights])
        weights = np.outer(shares / 2 ** (power + 1), weights).ravel()
    return places, weights


def determinants(matrices: Floats) -> Floats:
    """Return the determinants of [..., 3, 3], many times faster than LAPACK does."""
    (a, b, c), (d, e, f), (g, h, i) = np.moveaxis(matrices, (-2, -1), (0, 1))
    return a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g)


def jacobians(nodes: Floats, slopes: Floats) -> Floats:
    """Return ∂x_j/∂ξ_i as [element, point, i, j], for elements' nodes [element, 10, 3]."""
    count = len(slopes)
    flat = np.ascontiguousarray(slopes[..., :10]).reshape(3 * count, 10) @ (nodes - nodes[:, :1])
    return flat.reshape(len(nodes), count, 3, 3)
