"""A point on each face of a solid, and which faces are pieces of one, for `cad_child`."""

from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.meshing.cad_model import curve_points, curves_of, tags_of

_ALIKE = 1e-3  # in radians, and as a share of the curvature


def point_on(model: Any, face: int) -> Floats:
    """Return a point of a face that is about as far from its rim as any."""
    curves = curves_of(model, face)
    rim = [curve_points(model, curve, 25) for curve in curves if curves.count(curve) == 1]
    low, high = model.getParametrizationBounds(2, face)
    for count in (3, 9, 27):  # a narrow ring slips through a coarse grid
        shares = (np.arange(count) + 0.5) / count
        grid = np.array([low + (high - low) * [u, v] for u in shares for v in shares])
        points = model.getValue(2, face, grid.ravel()).reshape(-1, 3)
        offsets = points[:, None] - np.vstack(rim or [points[:1]])
        clearances = np.linalg.norm(offsets, axis=-1).min(axis=1)
        best = np.argsort(-clearances, kind="stable")
        for index in best[clearances[best] > 0.02 * clearances.max()]:
            if model.isInside(2, face, grid[index], parametric=True):
                return points[index]
    return curve_points(model, curves[0])[3]


def curvature_at(model: Any, face: int, point: Floats) -> float:
    """Return a face's greatest curvature at one of its points."""
    at = model.getParametrization(2, face, point)
    return float(np.abs(model.getPrincipalCurvatures(face, at)[:2]).max())


def whole_faces(model: Any, tags: list[int]) -> list[list[int]]:
    """Return, for each face, the numbers of all the pieces of the curved face that it is part of.

    Many CAD systems save a cylinder as two halves, which the user has never seen apart.
    """
    wholes = {tag: {tag} for tag in tags}
    for curve in tags_of(model, 1):
        faces = model.getAdjacencies(1, curve)[0].tolist()
        if len(set(faces)) == 2 and _is_seam(model, curve, faces):
            joined = wholes[faces[0]] | wholes[faces[1]]
            wholes |= dict.fromkeys(joined, joined)
    return [sorted(tags.index(piece) for piece in wholes[tag]) for tag in tags]


def _is_seam(model: Any, curve: int, faces: list[int]) -> bool:
    """Return whether one curved surface runs on across the curve between two faces.

    A plane in pieces, or a cylinder in bands, was split on purpose, as for a load's patch.
    """
    kinds = {model.getType(2, face) for face in faces}
    if len(kinds) > 1 or kinds == {"Plane"}:
        return False
    points = curve_points(model, curve)
    chord = float(np.linalg.norm(points[-1] - points[0]))
    length = model.occ.getMass(1, curve)
    normals, bends = [], []
    for face in faces:
        at = model.getParametrization(2, face, points[1::2].ravel())
        normals.append(model.getNormal(face, at).reshape(-1, 3))
        bends.append(np.sort(np.abs(model.getPrincipalCurvatures(face, at)[:2]), axis=0))
    flattest, sharpest = bends[0].max(axis=1)
    is_band = flattest < _ALIKE * sharpest and chord < (1 - 1e-6) * length
    return bool(
        sharpest * length > _ALIKE
        and not is_band
        and np.abs(normals[0] - normals[1]).max() < _ALIKE
        and np.abs(bends[0] - bends[1]).max() < _ALIKE * sharpest
    )
