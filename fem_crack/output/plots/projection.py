"""A solid as it is seen from one side, for drawing on plain axes."""

import numpy as np

from fem_crack.core.arrays import Floats, Ints, Mask
from fem_crack.geometry.edges import cross

_TOWARD_THE_EYE = np.array([0.42, 0.45, 1.0])  # along the part's longest, middle and shortest sides
_CLEAR = 2e-3  # of the part's size: what is less far behind the surface lies on it
_AT_ONCE = 100  # points


def viewpoint(points: Floats, side: Floats) -> Floats:
    """Return the picture's right, its up and the way to the eye, as rows.

    The part lies with its longest side across the picture, and is seen from that `side`.
    """
    low, high = points.min(axis=0), points.max(axis=0)
    order = np.argsort(-np.round((high - low) / (high - low).max(), 2), kind="stable")
    signs = np.where(side < -0.2, -1.0, 1.0)
    eye = signs * _TOWARD_THE_EYE[order.argsort()] / np.linalg.norm(_TOWARD_THE_EYE)
    right = np.cross(np.diag(signs)[order[1]], eye)
    right /= np.linalg.norm(right)
    return np.array([right, np.cross(eye, right), eye])


class Projection:
    """A parallel view of a closed surface of flat triangles [triangle, corner, 3]."""

    def __init__(self, triangles: Floats, side: Floats) -> None:
        points = triangles.reshape(-1, 3)
        self._axes = viewpoint(points, side)
        self._near = triangles[self.back_to_front(triangles)[0]] @ self._axes.T
        self._clear = _CLEAR * np.linalg.norm(np.ptp(points, axis=0))

    def xy(self, points: Floats) -> Floats:
        return points @ self._axes[:2].T

    def back_to_front(self, triangles: Floats) -> tuple[Ints, Floats]:
        """Return the numbers of the triangles that face the eye, and how bright each one is."""
        a, b, c = np.moveaxis(triangles @ self._axes.T, 1, 0)
        normals = np.cross(b - a, c - a)
        facing = np.flatnonzero(normals[:, 2] > 1e-6 * np.linalg.norm(normals, axis=1))
        order = facing[(a + b + c)[facing, 2].argsort()]
        lit = normals[order] @ [0.1, 0.35, 0.93] / np.linalg.norm(normals[order], axis=1)
        return order, 0.7 + 0.3 * lit.clip(0, 1)

    def hides(self, points: Floats) -> Mask:
        """Return which points lie behind the surface."""
        corners, depths = self._near[..., :2] @ [1, 1j], self._near[..., 2]
        hidden = [np.zeros(0, bool)]
        for start in range(0, len(points), _AT_ONCE):
            own = points[start : start + _AT_ONCE] @ self._axes.T
            arms = corners - (own[:, :2] @ [1, 1j])[:, None, None]
            shares = cross(np.roll(arms, -1, axis=-1), np.roll(arms, -2, axis=-1))
            ahead = (shares * depths).sum(axis=-1) / shares.sum(axis=-1) - own[:, 2:]
            hidden.append(((shares >= 0).all(axis=-1) & (ahead > self._clear)).any(axis=1))
        return np.concatenate(hidden)
