"""Check that a CAD file holds one solid, and measure it. `cad` runs this in a process of its own.

Lengths are OpenCASCADE's: millimetres from a STEP file that states a unit, else the file's own.
"""

from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError
from fem_crack.geometry.loops import RELATIVE_TOLERANCE
from fem_crack.meshing.cad_child import answer
from fem_crack.meshing.cad_model import count_loose, curve_points, curves_of, tags_of
from fem_crack.meshing.gmsh_session import start_gmsh
from fem_crack.meshing.solid.cad_faces import curvature_at, point_on, whole_faces
from fem_crack.readers.parts.step_names import named_faces

_MOST_FACES = 2000
_SAME = 1e-3  # of an area: sewing, or importing a face alone, may change it a little


def describe(path: str, kind: str) -> dict[str, Any]:
    """Return the file's one solid as BREP text, with its faces and what was left out."""
    gmsh = start_gmsh()
    model = gmsh.model
    _load(gmsh, Path(path), kind)
    found: dict[str, Any] = {"faces": len(tags_of(model, 2)), "curves": len(tags_of(model, 1))}
    _check_counts(model)
    notes = [] if tags_of(model, 3) else [_sew(model)]
    warnings = _leave_out_loose_shapes(model, notes)
    if (gap := _open_rim(model)) is not None:
        return {"open": gap}
    _check_one_body(model)
    # The faces are numbered as the mesher will find them, by importing what it will import.
    gmsh.write(str(alone := Path(path).with_name("solid.brep")))
    _load(gmsh, alone, "brep")
    tags = tags_of(model, 2)
    areas, centers = _measure(model)
    points = [point_on(model, tag) for tag in tags]
    found |= {
        "brep": alone.read_text(encoding="ascii"),
        "box": _box(gmsh).tolist(),
        "areas": areas.tolist(),
        "centers": centers.tolist(),
        "points": [point.tolist() for point in points],
        "wall": 2 * model.occ.getMass(*model.getEntities(3)[0]) / areas.sum(),
        "curvatures": [curvature_at(model, *pair) for pair in zip(tags, points, strict=True)],
        "surfaces": [model.getType(2, tag).lower() for tag in tags],
        "wholes": whole_faces(model, tags),
        "edges": [curve_points(model, curve).tolist() for curve in tags_of(model, 1)],
    }
    names = _names(gmsh, Path(path), areas, centers, warnings) if kind == "step" else {}
    return found | {"names": names, "notes": notes, "warnings": warnings}


def _load(gmsh: Any, path: Path, kind: str) -> None:
    gmsh.clear()
    gmsh.model.occ.importShapes(str(path), highestDimOnly=False, format=kind)
    gmsh.model.occ.synchronize()


def _measure(model: Any) -> tuple[Floats, Floats]:
    """Return each face's area and centroid."""
    faces = model.getEntities(2)
    areas = np.array([model.occ.getMass(*face) for face in faces])
    return areas, np.array([model.occ.getCenterOfMass(*face) for face in faces])


def _box(gmsh: Any) -> Floats:
    """Return the box round the solid. Without facets, it would hold a spline's control points."""
    gmsh.option.setNumber("Geometry.OCCBoundsUseStl", 1)
    return np.reshape(gmsh.model.occ.getBoundingBox(*gmsh.model.getEntities(3)[0]), (2, 3))


def _check_counts(model: Any) -> None:
    solids, faces = tags_of(model, 3), tags_of(model, 2)
    if len(solids) > 1:
        raise InputError(
            f"holds {len(solids)} solids; save the cracked one alone or, if they are one part, "
            "unite them first"
        )
    if not faces:
        raise InputError(
            "holds no solid and no face with exact edges; save the part as a solid body, and not "
            'as facets. An outline is kind = "file"'
        )
    if len(faces) > _MOST_FACES:
        raise InputError(
            f"has {len(faces):,} faces, and the limit is {_MOST_FACES:,}; remove threads, "
            "lettering and other details, or model less of the part"
        )


def _sew(model: Any) -> str:
    """Join loose faces, into a solid if they close, and return the note that says so."""
    count, area = len(tags_of(model, 2)), _measure(model)[0].sum()
    points = np.vstack([curve_points(model, curve) for curve in tags_of(model, 1)])
    spreads = np.linalg.svd(points - points.mean(axis=0), compute_uv=False)
    is_flat = all(model.getType(2, face) == "Plane" for face in tags_of(model, 2))
    if is_flat and spreads[2] <= RELATIVE_TOLERANCE * spreads[0]:
        raise InputError('is flat, and holds no solid; a plane part is kind = "file"')
    tolerance = RELATIVE_TOLERANCE * np.ptp(points, axis=0).max()
    model.occ.healShapes([], tolerance, False, False, False, sewFaces=True, makeSolids=True)
    model.occ.synchronize()
    # Sewing drops a face that meets no other, such as a round void's.
    is_whole = abs(_measure(model)[0].sum() / area - 1) < 1e-6 or len(tags_of(model, 2)) == count
    if len(tags_of(model, 3)) > 1 or not is_whole:
        raise InputError(
            "holds no solid, and its faces are of several shells; join them into one solid body "
            "in CAD, and save that"
        )
    return f"The file holds no solid; its {count} faces were sewn into one."


def _leave_out_loose_shapes(model: Any, notes: list[str]) -> list[str]:
    """Remove what is not of the solid, if there is one, and return warnings that count it."""
    warnings: list[str] = []
    if not tags_of(model, 3):
        return warnings
    counts = {dimension: count_loose(model, dimension) for dimension in (2, 1, 0)}
    if counts[2]:
        warnings.append(f"{counts[2]} of the file's faces bound no solid, and were left out.")
    if counts[1] or counts[0]:
        notes.append(
            f"The file's {counts[1]} loose curve(s) and {counts[0]} loose point(s) were left out."
        )
    for dimension in counts:
        entities = model.getEntities(dimension)
        model.occ.remove([each for each in entities if not len(model.getAdjacencies(*each)[0])])
        model.occ.synchronize()
    return warnings


def _open_rim(model: Any) -> list[float] | None:
    """Return a point on an edge that has a face on only one side, if there is one."""
    uses = Counter(curve for face in tags_of(model, 2) for curve in curves_of(model, face))
    lengths = {curve: model.occ.getMass(1, curve) for curve in uses}
    # The edge at a sphere's pole or a cone's point has no length.
    shortest = 1e-7 * max(lengths.values())
    if rim := [curve for curve, count in uses.items() if count == 1 and lengths[curve] > shortest]:
        return curve_points(model, max(rim, key=lengths.__getitem__))[3].tolist()
    return None


def _check_one_body(model: Any) -> None:
    """Refuse a solid that has no volume, or whose shells are apart and not one within another."""
    solids = tags_of(model, 3)
    if not solids or not model.occ.getMass(3, solids[0]) > 0:
        raise InputError("its faces enclose no volume; mend the body in CAD, and save it again")
    boxes = []
    for shell in model.occ.getSurfaceLoops(solids[0])[1]:
        corners = np.reshape([model.occ.getBoundingBox(2, face) for face in shell], (-1, 3))
        boxes.append((corners.min(axis=0), corners.max(axis=0)))
    low, high = max(boxes, key=lambda box: (box[1] - box[0]).sum())
    if any((box[0] < low).any() or (box[1] > high).any() for box in boxes):
        raise InputError("its solid is in separate pieces; save the cracked one alone")


def _names(
    gmsh: Any, path: Path, areas: Floats, centers: Floats, warnings: list[str]
) -> dict[str, list[int]]:
    """Return the numbers of the faces with each name, told by their areas and centroids."""
    labels, text = named_faces(path.read_text(encoding="utf-8"))
    if not labels:
        return {}
    (copy := path.with_name("named.step")).write_text(text, encoding="utf-8")
    _load(gmsh, copy, "step")
    names: dict[str, list[int]] = {}
    lost = set(labels)
    if len(tags_of(gmsh.model, 2)) == len(labels):
        lost = set()
        for label, area, center in zip(labels, *_measure(gmsh.model), strict=True):
            misfits = abs(areas / area - 1) + np.linalg.norm(centers - center, axis=1) / area**0.5
            if misfits.min() < _SAME:
                names.setdefault(label, []).append(int(misfits.argmin()))
            else:
                lost.add(label)
    if lost:
        warnings.append(
            f"{len(lost)} of the file's names, such as '{min(lost)}', could not be matched with "
            "the solid's faces; use face_near for those."
        )
    return {name: faces for name, faces in names.items() if name not in lost}


if __name__ == "__main__":
    answer(describe)
