"""Trace a CAD file's curves as lines and arcs. `cad` runs this module in a process of its own."""

import json
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np

from fem_crack.meshing.gmsh_session import started
from fem_crack.model import arcs
from fem_crack.model.errors import InputError, SolveError
from fem_crack.model.geometry import Edge, unit
from fem_crack.model.sketch import SOLID, check_plane


def _traced(model: Any, tag: int) -> list[list[list[float]]]:
    (low,), (high,) = model.getParametrizationBounds(1, tag)

    def point(t: float) -> complex:
        return complex(*model.getValue(1, tag, [min(max(t, low), high)])[:2])

    def curve(t: float) -> arcs.Station:
        slope, step = complex(*model.getDerivative(1, tag, [t])[:2]), 1e-6 * (high - low)
        return point(t), unit(slope or point(t + step) - point(t - step) or 1 + 0j)

    def plain(edge: Edge) -> list[list[float]]:
        return [[p.real, p.imag] for p in (edge.start, edge.end, edge.center) if p is not None]

    return [plain(edge) for edge in arcs.along_curve(curve, low, high)]


def _names(model: Any, dimension: int) -> dict[str, list[str]]:
    """Physical groups, and the labels that a STEP file gives."""
    named: dict[str, list[str]] = defaultdict(list)
    for _, group in model.getPhysicalGroups(dimension):
        name = model.getPhysicalName(dimension, group) or str(group)
        named[name] += map(str, model.getEntitiesForPhysicalGroup(dimension, group))
    for _, tag in model.getEntities(dimension):
        label = model.getEntityName(dimension, tag).rpartition("/")[2]
        if label and not label.startswith(("Open CASCADE", "NONE", "=>")):
            named[label].append(str(tag))
    return named


def describe(path: str, kind: str) -> dict[str, Any]:
    gmsh = started()
    model = gmsh.model
    if kind == "geo":
        gmsh.open(path)
    else:
        model.occ.importShapes(path, highestDimOnly=False, format=kind)
        if len(model.occ.getEntities(2)) > 1 and not model.occ.getEntities(3):
            model.occ.removeAllDuplicates()  # so that faces which meet share their edges
        model.occ.synchronize()
    if model.getEntities(3):
        raise InputError(SOLID)
    named_faces = _names(model, 2)
    # As when Gmsh saves a mesh, physical surfaces leave the others out.
    chosen = {
        tag for _, tag in model.getEntities(2) if len(model.getPhysicalGroupsForEntity(2, tag))
    }
    faces = {
        str(tag): [str(abs(curve)) for _, curve in model.getBoundary([(2, tag)], False, False)]
        for tag in sorted(chosen) or [tag for _, tag in model.getEntities(2)]
    }
    curves = {c for rim in faces.values() for c in rim} or {str(t) for _, t in model.getEntities(1)}
    samples = []
    for tag in map(int, curves):
        (low,), (high,) = model.getParametrizationBounds(1, tag)
        samples.append(model.getValue(1, tag, np.linspace(low, high, 7)))
    for tag in map(int, faces):
        if model.getType(2, tag) != "Plane":
            samples.append(
                model.getValue(2, tag, np.mean(model.getParametrizationBounds(2, tag), axis=0))
            )
    if samples:
        check_plane(np.concatenate(samples).reshape(-1, 3))
    return {
        "curves": {tag: _traced(model, int(tag)) for tag in sorted(curves, key=int)},
        "faces": faces,
        "loose": sum(
            not len(model.getAdjacencies(1, tag)[0]) for _, tag in model.getEntities(1) if faces
        ),
        "named_faces": named_faces,
        "named_curves": {
            n: [t for t in tags if t in curves] for n, tags in _names(model, 1).items()
        },
        "named_points": {
            name: model.getValue(0, int(tags[0]), [])[:2].tolist()
            for name, tags in _names(model, 0).items()
            if len(tags) == 1
        },
    }


if __name__ == "__main__":
    try:
        found = describe(*sys.argv[1:3])
    except InputError as error:
        found = {"refusal": str(error)}
    except SolveError as error:
        found = {"failure": str(error)}
    except Exception as error:  # noqa: BLE001 (Gmsh raises nothing more specific)
        cause = str(error).replace(sys.argv[1], "it")
        found = {"refusal": f"cannot be read by Gmsh ({cause}); mend it, or save it again"}
    Path(sys.argv[3]).write_text(json.dumps(found), encoding="utf-8")
