"""Trace a CAD file's curves as lines and arcs. `cad` runs this module in a process of its own."""

import json
import sys
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from fem_crack.case.parts.sketch import SOLID, check_plane
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError, SolveError
from fem_crack.geometry.loops import RELATIVE_TOLERANCE
from fem_crack.meshing.cad_model import count_loose, curve_points, curves_of, tags_of, trace_curve
from fem_crack.meshing.cad_plate import Section, plate_sections
from fem_crack.meshing.gmsh_session import start_gmsh


def _trace_curve(model: Any, tag: int, axes: Floats) -> list[list[list[float]]]:
    """Return a curve as edges in the first two axes: [start, end] and, for an arc, its centre."""
    return [
        [[p.real, p.imag] for p in (edge.start, edge.end, edge.center) if p is not None]
        for edge in trace_curve(model, tag, axes[:2])
    ]


def _names(model: Any, dimension: int) -> dict[str, list[int]]:
    """Return the physical groups, and the labels that a STEP file gives."""
    named: dict[str, list[int]] = defaultdict(list)
    for _, group in model.getPhysicalGroups(dimension):
        name = model.getPhysicalName(dimension, group) or str(group)
        named[name] += map(int, model.getEntitiesForPhysicalGroup(dimension, group))
    for tag in tags_of(model, dimension):
        label = model.getEntityName(dimension, tag).rpartition("/")[2]
        if label and not label.startswith(("Open CASCADE", "NONE", "=>")):
            named[label].append(tag)
    return named


def _samples(model: Any, faces: list[int]) -> Floats:
    """Return points on the faces or, if there are none, on all the curves."""
    curves = {curve for face in faces for curve in curves_of(model, face)} or tags_of(model, 1)
    samples = [np.zeros((0, 3)), *(curve_points(model, curve) for curve in curves)]
    for face in faces:
        if model.getType(2, face) != "Plane":
            middle = np.mean(model.getParametrizationBounds(2, face), axis=0)
            samples.append(model.getValue(2, face, middle).reshape(-1, 3))
    return np.vstack(samples)


def _is_in_one_plane(points: Floats) -> bool:
    """Return whether points [point, 3] lie in one plane, however it is tilted."""
    if len(points) < 4:
        return True
    spreads = np.linalg.svd(points - points.mean(axis=0), compute_uv=False)
    return bool(spreads[2] <= RELATIVE_TOLERANCE * spreads[0])


def _join(model: Any, dimension: int) -> bool:
    """Make the faces or solids that meet share their borders. Return whether any overlapped."""

    def total() -> float:
        return sum(model.occ.getMass(dimension, tag) for tag in tags_of(model, dimension))

    if len(tags_of(model, dimension)) < 2:
        return False
    before = total()
    model.occ.removeAllDuplicates()
    model.occ.synchronize()
    return total() < (1 - 1e-6) * before


def _outline(model: Any, faces: list[int], axes: Floats) -> dict[str, Any]:
    """Describe the faces or, if there are none, all the curves, in the first two of the axes."""
    rims = {str(face): [str(curve) for curve in curves_of(model, face)] for face in faces}
    curves = {int(curve) for rim in rims.values() for curve in rim} or set(tags_of(model, 1))
    named_curves, named_faces = _names(model, 1), _names(model, 2)
    for name, solids in _names(model, 3).items():
        bounds = model.getBoundary([(3, solid) for solid in solids], False, False)
        named_faces[name] += [abs(face) for _, face in bounds]
    for name, tags in named_faces.items():
        if not set(tags) & set(faces):  # the wall of a solid plate names the edge that it stands on
            named_curves[name] += [curve for face in tags for curve in curves_of(model, face)]
    return {
        "curves": {tag: _trace_curve(model, tag, axes) for tag in sorted(curves)},
        "faces": rims,
        "named_faces": _among(named_faces, set(faces)),
        "named_curves": _among(named_curves, curves),
        "named_points": {
            name: (axes[:2] @ model.getValue(0, tags[0], [])).tolist()
            for name, tags in _names(model, 0).items()
            if len(tags) == 1
        },
    }


def _among(named: dict[str, list[int]], kept: set[int]) -> dict[str, list[str]]:
    """Return the names with only their kept tags, and without those that have none left."""
    found = {
        name: [str(t) for t in dict.fromkeys(tags) if t in kept] for name, tags in named.items()
    }
    return {name: tags for name, tags in found.items() if tags}


def _plate(model: Any, section: Section) -> dict[str, Any]:
    """Describe one section of a solid plate: its outline, and where it lies in the solid."""
    return {
        **_outline(model, section.faces, section.axes),
        "axes": section.axes.tolist(),
        "level": section.level,
        "depth": section.depth,
        "objection": section.objection,
    }


def describe(path: str, kind: str) -> dict[str, Any]:
    """Return the file's outlines, of which only a solid may have several, and what was left out."""
    gmsh = start_gmsh()
    model = gmsh.model
    if kind == "geo":
        gmsh.open(path)
    else:
        model.occ.importShapes(path, highestDimOnly=False, format=kind)
        model.occ.synchronize()
    faces, solids = tags_of(model, 2), tags_of(model, 3)
    if solids and not model.occ.getEntities(3):  # of Gmsh's own kernel, which measures nothing
        raise InputError(SOLID)
    found: dict[str, Any] = {"faces": len(faces), "curves": len(tags_of(model, 1))}
    warnings, notes = [], []
    if faces and (loose := count_loose(model, 1)):
        warnings.append(f"{loose} of the file's curves bound no face, and were left out.")
    if solids and (loose := count_loose(model, 2)):
        warnings.append(f"{loose} of the file's faces bound no solid, and were left out.")
    if kind != "geo" and (loose := count_loose(model, 0)):
        notes.append(f"{loose} of the file's points are on no curve, and shape nothing.")
    is_flat = not solids and (
        kind == "geo" or _is_in_one_plane(_samples(model, faces)) or not faces
    )
    if kind != "geo" and (solids or is_flat) and _join(model, 3 if solids else 2):
        warnings.append(
            "Some of the file's faces or solids overlap, and all were taken as material. If one "
            "is meant as a hole, cut it out."
        )
    faces = tags_of(model, 2)
    if is_flat:
        # As when Gmsh saves a mesh, physical surfaces leave the others out.
        chosen = [face for face in faces if len(model.getPhysicalGroupsForEntity(2, face))] or faces
        if len(chosen) < len(faces):
            notes.append(
                f"{len(faces) - len(chosen)} surface(s) in no physical group were left out."
            )
        if len(points := _samples(model, chosen)):
            check_plane(points)
        outlines = [_outline(model, chosen, np.eye(3))]
    else:
        bounding = [face for face in faces if not solids or len(model.getAdjacencies(2, face)[0])]
        outlines = [_plate(model, section) for section in plate_sections(model, bounding)]
    return found | {"outlines": outlines, "warnings": warnings, "notes": notes}


def answer(describe: Callable[[str, str], dict[str, Any]]) -> None:
    """Write what a function finds in the file that `cad` asks about, or the error that it meets."""
    try:
        found = describe(*sys.argv[1:3])
    except InputError as error:
        found = {"input_error": str(error)}
    except SolveError as error:
        found = {"solve_error": str(error)}
    except Exception as error:  # noqa: BLE001 (Gmsh raises nothing more specific)
        cause = str(error).replace(sys.argv[1], "it")
        found = {"input_error": f"cannot be read by Gmsh ({cause}); mend it, or save it again"}
    Path(sys.argv[3]).write_text(json.dumps(found), encoding="utf-8")


if __name__ == "__main__":
    answer(describe)
