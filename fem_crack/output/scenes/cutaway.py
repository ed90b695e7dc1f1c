"""Where to cut a solid open for a picture, and from where to look at the cut."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.fields.solid.nodal import SolidField, as_tensors
from fem_crack.meshing.solid.mesh import FACES
from fem_crack.output.plots.projection import viewpoint

_LIFT = 2e-3  # of the size of what is in view
_ABOVE, _ASIDE = 0.5, 0.3  # the eye's offsets from the cut's normal


@dataclass(frozen=True, eq=False)
class Cutaway:
    """A plane through what is of interest, in mm. The material behind it is kept.

    Attributes:
        normal: Toward the eye.
        axes: The picture's right, its up, and the way to the eye, as rows.
        subject: Points that a close-up must show.
        room: The close-up's size over theirs.
    """

    origin: Floats
    normal: Floats
    axes: Floats
    subject: Floats
    room: float = 2.5

    @property
    def size(self) -> float:
        return float(np.linalg.norm(np.ptp(self.subject, axis=0)))

    def lift(self, points: Floats) -> Floats:
        """Return a step toward the eye that brings lines clear of the surface that they lie on."""
        return _LIFT * float(np.linalg.norm(np.ptp(points, axis=0))) * self.axes[2]

    def heights(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.normal

    def seen(self, points: Floats) -> PlanePoints:
        """Return where points lie in the picture."""
        return points @ (self.axes[0] + 1j * self.axes[1])

    def close_up(self) -> tuple[complex, complex]:
        """Return the lower left and upper right corners of a view of the subject."""
        seen = self.seen(self.subject)
        middle = complex(seen.real.min() + seen.real.max(), seen.imag.min() + seen.imag.max()) / 2
        half = self.room / 2 * max(np.ptp(seen.real) / 1.35, np.ptp(seen.imag)) * (1.35 + 1j)
        return middle - half, middle + half


def cutaway_of(field: SolidField, focus: Sequence[float] | None = None) -> Cutaway:
    """Return the cut along the largest crack or, without one, across the stress at the focus.

    That is by default where the principal stress is highest.
    """
    return at_the_crack(field) if field.is_cracked else _at_the_peak(field, focus)


def uncut(field: SolidField) -> Cutaway:
    """Return the view that the drawing of the model has, with a cut that takes nothing away."""
    axes = viewpoint(field.points, np.zeros(3))
    return Cutaway(field.points[(field.points @ axes[2]).argmax()], axes[2], axes, field.points)


def at_the_crack(field: SolidField) -> Cutaway:
    """Return the cut in the plane of the largest crack's front."""
    data, on_fronts = field.point_data, np.unique(field.front_edges)
    # Without key points, the front with the most nodes serves.
    numbers = data["front"][on_fronts].astype(int)
    leading = on_fronts[
        np.lexsort((np.bincount(numbers)[numbers], data["tip_length"][on_fronts]))[-1]
    ]
    normal = data["normal"][leading]
    on_crack = field.points[np.union1d(on_fronts, np.flatnonzero(data["face"]))]
    heights = (on_crack - field.points[leading]) @ normal
    in_plane = on_crack[np.abs(heights) <= 1e-4 * np.ptp(on_crack, axis=0).max()]
    edges = field.front_edges[data["front"][field.front_edges[:, 2]] == data["front"][leading]]
    lengths = np.linalg.norm(field.points[edges[:, 0]] - field.points[edges[:, 1]], axis=1)
    mouth = -np.average(data["advance"][edges[:, 2]], axis=0, weights=lengths)
    front = field.points[edges.ravel()]
    reach = 1.1 * np.linalg.norm(np.ptp(front, axis=0))  # of a long crack, only the end is shown
    subject = in_plane[np.linalg.norm(in_plane - front.mean(axis=0), axis=1) < reach]
    return _facing(field, field.points[leading], normal, mouth, subject)


def _at_the_peak(field: SolidField, focus: Sequence[float] | None) -> Cutaway:
    """Return the plane in which a crack would start."""
    principal, is_smooth = field.point_data["principal"], field.cell_data["singular"] == 0
    nodes = field.tetrahedra[is_smooth if is_smooth.any() else slice(None)].ravel()
    peak = nodes[principal[nodes].argmax()]
    if focus is not None:
        peak = np.linalg.norm(field.points - focus, axis=1).argmin()
    origin, normal = field.points[peak], np.linalg.eigh(as_tensors(field.stress[peak]))[1][:, -1]
    distances = np.linalg.norm(field.points - origin, axis=1)
    fallen = distances[principal < 0.4 * principal[peak]].min(initial=np.inf)
    radius = min(2 * fallen, distances.max() / 8) or distances.max() / 8
    elements, faces = field.surface
    corners = field.points[field.tetrahedra[elements[:, None], FACES[faces, :3]]]
    a, b, c = corners[np.linalg.norm(corners.mean(axis=1) - origin, axis=1).argmin()]
    outward = np.cross(b - a, c - a)
    subject = origin + radius * np.vstack([np.eye(3), -np.eye(3)])
    return _facing(field, origin, normal, outward / np.linalg.norm(outward), subject)


def _facing(
    field: SolidField, origin: Floats, normal: Floats, mouth: Floats, subject: Floats
) -> Cutaway:
    """Return the cut that keeps the larger piece, seen so that the crack's mouth shows too."""
    corners = field.points[field.tetrahedra[:, :4]]
    heights = (corners - origin) @ normal
    volumes = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1]))
    if volumes @ np.sign(heights).mean(axis=1) > 0.02 * volumes.sum():
        normal = -normal
    # The picture is squared to the part's own axes, with the longer way of the cut across it.
    first = np.cross(normal, np.eye(3)[np.abs(normal).argmin()])
    ways = np.array([first, np.cross(normal, first)]) / np.linalg.norm(first)
    at_the_cut = corners[(heights.min(axis=1) <= 0) & (heights.max(axis=1) >= 0)].reshape(-1, 3)
    spans = np.ptp(at_the_cut @ ways.T, axis=0) * (1 - 0.5 * np.abs(ways @ mouth))
    across, up = (way if way @ mouth > -0.05 else -way for way in ways[np.argsort(-spans)])
    eye = normal + _ABOVE * up + _ASIDE * across
    eye /= np.linalg.norm(eye)
    right = np.cross(up, eye) / np.linalg.norm(np.cross(up, eye))
    return Cutaway(origin, normal, np.array([right, np.cross(eye, right), eye]), subject)
