"""Find the face of a flat plate that was saved as a solid. This runs in `cad_child`'s process."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError
from fem_crack.geometry.loops import RELATIVE_TOLERANCE
from fem_crack.meshing.cad_model import curve_points, curves_of, face_parameters

_SQUARE = 1e-4  # radians by which a face may miss being parallel or square to the plate
_MOST_DIRECTIONS = 6  # a plate's faces are among the largest that it has


@dataclass(frozen=True)
class Section:
    """Faces that give the whole solid when they are swept along their normal."""

    faces: list[int]
    axes: Floats  # [the part's x, its y and the normal; component]
    level: float  # along the normal
    depth: float
    objection: str | None  # why the solid is no plate, if these are not its broadest faces


@dataclass(frozen=True)
class _Face:
    """A face of a solid, sampled at some points within it and on its rim."""

    tag: int
    area: float
    normals: Floats  # [sample, component]
    rim: Floats  # [sample, component]

    def is_across(self, direction: Floats) -> bool:
        """Return whether the face is flat and square to the direction."""
        return bool(np.linalg.norm(np.cross(self.normals, direction), axis=1).max() < _SQUARE)

    def is_along(self, direction: Floats) -> bool:
        """Return whether the face is parallel to the direction everywhere, as a wall is."""
        return bool(np.abs(self.normals @ direction).max() < 10 * _SQUARE)


def _sample_face(model: Any, tag: int) -> _Face:
    parameters = face_parameters(model, tag)
    rim = [curve_points(model, curve) for curve in curves_of(model, tag)]
    return _Face(
        tag,
        model.occ.getMass(2, tag),
        model.getNormal(tag, parameters).reshape(-1, 3),
        np.vstack(rim or [model.getValue(2, tag, parameters).reshape(-1, 3)]),
    )


def plate_sections(model: Any, tags: list[int]) -> list[Section]:
    """Return each way in which the faces bound a prism. A box has three."""
    faces = [_sample_face(model, tag) for tag in tags]
    directions = _broadest_directions(faces)
    if not directions:
        raise InputError(_not_a_plate("it has no flat face"))
    faults = [_fault(faces, direction) for direction, _ in directions]
    sections = []
    for (direction, area), fault in zip(directions, faults, strict=True):
        if fault is None:
            broadest = area > (1 - 1e-6) * directions[0][1]
            objection = None if broadest or faults[0] is None else _not_a_plate(faults[0])
            sections.append(_section(model, faces, direction, objection))
    if not sections:
        raise InputError(_not_a_plate(faults[0] or ""))
    return sections


def _not_a_plate(cause: str) -> str:
    """Return the error message for a solid that is no flat plate."""
    return (
        f"is a 3D model, and no flat plate of one section: {cause}. Set part.kind = "
        '"solid" to solve it in 3D, or save the plane face or section that is to be analysed'
    )


def _broadest_directions(faces: list[_Face]) -> list[tuple[Floats, float]]:
    """Return the flat faces' normals, each with its area, the largest first and z among equals."""
    flat = [face for face in faces if face.is_across(face.normals[0])]
    found = []
    while flat:
        normal = max(flat, key=lambda face: face.area).normals[0]
        parallel = {face.tag: face.area for face in flat if face.is_across(normal)}
        normal = normal * np.sign(normal[np.abs(normal).argmax()])
        found.append((normal, sum(parallel.values())))
        flat = [face for face in flat if face.tag not in parallel]
    found.sort(key=lambda pair: -pair[1] * (1 + 1e-9 * abs(pair[0][2])))
    return found[:_MOST_DIRECTIONS]


def _levels(faces: list[_Face], direction: Floats) -> tuple[float, float, float]:
    """Return the lowest and highest level along a direction, and the tolerance on a level."""
    points = np.vstack([face.rim for face in faces])
    low, high = (points @ direction).min(), (points @ direction).max()
    return low, high, min(RELATIVE_TOLERANCE * np.ptp(points, axis=0).max(), 1e-2 * (high - low))


def _fault(faces: list[_Face], direction: Floats) -> str | None:
    """Say what keeps the faces from being a prism along a direction, if anything does."""
    low, high, tolerance = _levels(faces, direction)
    for face in sorted(faces, key=lambda face: face.area):
        middle = (face.rim.min(axis=0) + face.rim.max(axis=0)) / 2
        place = f"near ({', '.join(f'{value + 0.0:.4g}' for value in middle.round(9))}) mm"
        level = float((face.rim @ direction).mean())
        if face.is_across(direction):
            if min(level - low, high - level) > tolerance:
                return f"it has a blind hole, a pocket or a step {place}"
        elif not face.is_along(direction):
            return f"it has a chamfer, a taper, a bend or a cross hole {place}"
    return None


def _section(model: Any, faces: list[_Face], direction: Floats, objection: str | None) -> Section:
    """Return a prism's lower faces along a direction, with the axes that they give the part."""
    low, high, _ = _levels(faces, direction)
    caps = [face for face in faces if face.is_across(direction)]
    lower = [face for face in caps if face.rim[0] @ direction < (low + high) / 2]
    if not model.getEntities(3):  # so nothing says that the faces enclose anything
        curves = [curve for face in lower for curve in curves_of(model, face.tag)]
        walls = (high - low) * sum(model.occ.getMass(1, c) for c in curves if curves.count(c) == 1)
        areas = [sum(face.area for face in group) for group in (lower, caps, faces)]
        if not np.allclose([2 * areas[0], walls], [areas[1], areas[2] - areas[1]], 1e-2, 0):
            raise InputError(_not_a_plate("its faces are not in one plane, and enclose no solid"))
    # The part's axes are the two of the file's that lie nearest to the plate, in their order.
    first, second = np.delete(np.eye(3), np.abs(direction).argmax(), axis=0)
    x = first - (first @ direction) * direction
    x /= np.linalg.norm(x)
    y = np.cross(direction, x)
    axes = np.array([x, y * np.sign(y @ second), direction])
    return Section([face.tag for face in lower], axes, float(low), float(high - low), objection)
