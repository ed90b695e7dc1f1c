"""The term of the stress that K gives near a front, which no polynomial can follow."""

import numpy as np

from fem_crack.core.arrays import Floats, Ints, Mask
from fem_crack.fields.solid.nodal import SolidField, as_components, as_tensors
from fem_crack.meshing.solid.mesh import marked

_STATIONS = 24  # on each edge of a front
_IN_THE_PLANE = 1e-6  # of an edge's length
_ON_IT = 2e-4  # the same, for a point on the front, which the edges follow about so closely
# Of an edge's length, the distance whose stress stands in for that on the front. That is three
# times a quarter point's; much more makes a viewer's parabola dip below zero.
_STAND_IN = 1 / 36


class NearFront:
    """The singular term of a field's fronts, from the arrays at their nodes.

    Attributes:
        is_near: Which elements lie in the two layers round the fronts. In those, only what is left
            of the stress without this term is interpolated.
    """

    def __init__(self, field: SolidField) -> None:
        self._field, edges, data = field, field.front_edges, field.point_data
        corners = field.tetrahedra[:, :4]
        self.is_touching: Mask = np.asarray((data["front"][corners] >= 0).any(axis=1))
        of_those = marked(len(field.points), corners[self.is_touching])
        self.is_near: Mask = np.asarray(of_those[corners].any(axis=1))
        s = np.linspace(0, 1, _STATIONS + 1)[:, None]
        shares = np.hstack([(1 - s) * (1 - 2 * s), s * (2 * s - 1), 4 * s * (1 - s)])
        self._points, self._K, advance, normal = (
            (shares @ values[edges]).reshape(-1, 3)
            for values in (field.points, data["K"], data["advance"], data["normal"])
        )
        advance /= np.linalg.norm(advance, axis=1, keepdims=True)
        self._frames = np.stack([advance, normal, np.cross(advance, normal)], axis=1)
        lengths = np.linalg.norm(field.points[edges[:, 0]] - field.points[edges[:, 1]], axis=1)
        from scipy.spatial import KDTree  # slow to import, and no plane field needs it

        self._lengths, self._tree = np.repeat(lengths, len(s)), KDTree(self._points)

    def stress(self, elements: Ints, points: Floats) -> tuple[Floats, Mask]:
        """Return the term [element, point, component] at points of some elements.

        With it comes which points lie on a front, where the term is only a stand-in.
        """
        field, at = self._field, self._tree.query(points)[1]
        frames, lengths = self._frames[at], self._lengths[at]
        x, y, z = np.moveaxis((frames @ (points - self._points[at])[..., None])[..., 0], -1, 0)
        # A point of a crack's face is on its element's side.
        centroids = field.points[field.tetrahedra[elements, :4]].mean(axis=1, keepdims=True)
        sides = ((centroids - points) * frames[..., 1, :]).sum(axis=-1)
        y = np.where(np.abs(y) < _IN_THE_PLANE * lengths, np.copysign(0.0, sides), y)
        past_an_end = np.maximum(np.abs(z) - lengths / _STATIONS, 0.0)
        r = np.sqrt(x**2 + y**2 + past_an_end**2)
        is_on_it = r < _ON_IT * lengths
        r = np.where(is_on_it, _STAND_IN * lengths, r)
        angle = np.where(is_on_it, 0.0, np.arctan2(y, x))
        local = _williams(self._K[at], angle, field.cell_data["nu"][elements, None])
        turned = frames.swapaxes(-1, -2) @ as_tensors(local) @ frames
        return as_components(turned) / np.sqrt(2 * np.pi * r)[..., None], is_on_it

    def at_nodes(self, elements: Ints) -> Floats:
        """Return the term at the nodes of some elements, as [element, node, component]."""
        return self.stress(elements, self._field.points[self._field.tetrahedra[elements]])[0]


def _williams(K: Floats, angle: Floats, nu: Floats) -> Floats:
    """Return √(2πr) times the stress in the front's frame, in plane strain, for K [..., mode]."""
    opening, sliding, tearing = np.moveaxis(K, -1, 0)
    s, c, s3, c3 = np.sin(angle / 2), np.cos(angle / 2), np.sin(1.5 * angle), np.cos(1.5 * angle)
    xx = opening * c * (1 - s * s3) - sliding * s * (2 + c * c3)
    yy = opening * c * (1 + s * s3) + sliding * s * c * c3
    xy = opening * s * c * c3 + sliding * c * (1 - s * s3)
    return np.stack([xx, yy, nu * (xx + yy), xy, tearing * c, -tearing * s], axis=-1)
