"""What the crack's faces show: K from their opening, and the opening that a gauge would read.

Each function takes a mesh and its `displacement`, [node, axis] in mm. Further rows are ignored.
"""

import math
from dataclasses import dataclass

import numpy as np

from fem_crack.case.parts.base import Specimen
from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.geometry.body import Body
from fem_crack.geometry.crack import Tip
from fem_crack.geometry.edges import dot, unit
from fem_crack.meshing.cracked_mesh import CrackedMesh

_NEAREST, _FARTHEST = 0.15, 0.6  # the stretch to extrapolate from, as shares of the clearance
_SAMPLES = 40


@dataclass(frozen=True)
class FaceIntensity:
    """(K_I, K_II) in MPa√mm from the faces' displacements, by two methods."""

    correlation: tuple[float, float]
    extrapolation: tuple[float, float] | None  # None if there are too few nodes to fit


def _jumps(mesh: CrackedMesh, displacement: Floats, crack: int) -> tuple[PlanePoints, PlanePoints]:
    """Return the nodes along a crack, and how far its left face has moved from its right, in mm."""
    faces = mesh.faces[crack]
    jump = displacement[faces.left] - displacement[faces.right]
    return mesh.points[faces.right], jump[:, 0] + 1j * jump[:, 1]


def _apparent_intensity(
    mesh: CrackedMesh, displacement: Floats, tip: Tip, E_prime: float
) -> tuple[Floats, Floats]:
    """Return r in mm at the nodes on the straight faces behind a tip, and there K as [node, mode].

    K is (E′/8) √(2π/r) times the faces' jump, which holds as r tends to zero. The first two nodes
    are those of the tip's element.
    """
    points, jumps = _jumps(mesh, displacement, tip.crack)
    # From the tip backward; at the first end, the tip's upper face is the crack's right one.
    points, jumps = (points, -jumps) if tip.end == 0 else (points[::-1], jumps[::-1])
    r, local = np.abs(points[1:] - tip.position), jumps[1:] / tip.direction
    near = np.logical_and.accumulate((r < tip.straight * (1 + 1e-9)) & (np.diff(r, prepend=0) > 0))
    opening_and_sliding = np.column_stack([local.imag, local.real])[near]
    K = E_prime / 8 * np.sqrt(2 * math.pi / r[near, None]) * opening_and_sliding
    return r[near], K


def _at_tip(r: Floats, K: Floats, degree: int) -> tuple[float, float]:
    """Return the value at r = 0 of the polynomial that best fits K [node, mode]."""
    K_I, K_II = np.polynomial.polynomial.polyfit(r / r[-1], K, degree)[0]
    return float(K_I), float(K_II)


def face_intensity(
    mesh: CrackedMesh, displacement: Floats, tip: Tip, E_prime: float
) -> FaceIntensity:
    """Return K on a mesh that is graded toward quarter-point tips.

    Correlation is the line through the tip element's two nodes, (4 K(L/4) − K(L))/3. Extrapolation
    is a parabola through all nodes but the first.
    """
    r, K = _apparent_intensity(mesh, displacement, tip, E_prime)
    fitted = slice(1, np.count_nonzero(r < _FARTHEST * tip.clearance))
    return FaceIntensity(_at_tip(r[:2], K[:2], 1), _at_tip(r[fitted], K[fitted], 2))


def fixed_face_intensity(
    mesh: CrackedMesh, displacement: Floats, tip: Tip, E_prime: float, order: int, room: float
) -> FaceIntensity:
    """Return K on any mesh, with triangles of `order` 1 or 2, for a tip with `room` in mm.

    Correlation uses the tip element's one or two nodes. Extrapolation fits a parabola over the same
    stretch on every mesh, since the error at the nth node from a tip does not fall with refinement.
    """
    r, K = _apparent_intensity(mesh, displacement, tip, E_prime)
    if order == 1:
        r, K = r[1::2], K[1::2]
    stretch = room * np.linspace(_NEAREST, _FARTHEST, _SAMPLES)
    extrapolated = None
    if r[0] <= stretch[0] and np.count_nonzero(r <= stretch[-1]) >= 3:
        sampled = np.column_stack([np.interp(stretch, r, mode) for mode in K.T])
        extrapolated = _at_tip(stretch, sampled, 2)
    return FaceIntensity(_at_tip(r[:order], K[:order], order - 1), extrapolated)


def opening_at(mesh: CrackedMesh, displacement: Floats, index: int, along: float) -> float:
    """Return the gap in mm between crack `index`'s faces, at a distance from its first point."""
    points, jumps = _jumps(mesh, displacement, index)
    distances: Floats = np.append(0, np.cumsum(np.abs(np.diff(points))))
    side = int(np.clip(np.searchsorted(distances[::2], along) - 1, 0, len(points) // 2 - 1))
    nodes = slice(2 * side, 2 * side + 3)
    gaps = dot(jumps[nodes], 1j * unit(points[nodes][2] - points[nodes][0]))
    parabola = np.polynomial.Polynomial.fit(distances[nodes], gaps, 2)
    return float(parabola(along))


def gauge_opening(
    specimen: Specimen | None, body: Body, mesh: CrackedMesh, displacement: Floats, tip: Tip
) -> float:
    """Return the gap in mm at the mouth of a tip's crack or notch, or at an inner one's middle."""
    if specimen and specimen.notch_corners:
        return _separation(mesh, displacement, *specimen.notch_corners)
    crack = body.cracks[tip.crack]
    return opening_at(mesh, displacement, tip.crack, 0.0 if crack.has_mouth else crack.lengths[0])


def load_line_opening(
    specimen: Specimen | None, body: Body, mesh: CrackedMesh, displacement: Floats
) -> float | None:
    """Return the gap in mm where a specimen's load line crosses its crack, if it does."""
    if specimen is None or specimen.load_line is None:
        return None
    return opening_at(mesh, displacement, 0, abs(specimen.load_line - body.cracks[0].points[0]))


def _separation(mesh: CrackedMesh, displacement: Floats, first: complex, second: complex) -> float:
    """Return how far two corners of the part move apart, in mm."""
    start, end = (displacement[mesh.vertex_at(point)] for point in (first, second))
    return float(dot(complex(*(end - start)), unit(second - first)))
