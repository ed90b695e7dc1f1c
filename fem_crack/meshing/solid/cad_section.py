"""The material that a plane cuts from a CAD solid, as loops of lines and arcs."""

from collections import Counter
from typing import Any

import numpy as np

from fem_crack.core.errors import InputError, SolveError
from fem_crack.geometry import edges as geometry
from fem_crack.geometry.edges import Loop
from fem_crack.geometry.loops import chain_loops
from fem_crack.geometry.solid.cad_part import Cut
from fem_crack.geometry.solid.plane import Plane
from fem_crack.geometry.solid.section import Section
from fem_crack.meshing.cad_model import curves_of, face_parameters, tags_of, trace_curve

_IN_PLANE = 1e-7  # of the solid's size
_GRADING = 0.25 ** np.arange(1, 5)  # of a curve: its arcs' ends, either side of the crack
_GAPS = (1e-7, 1e-5, 1e-4)  # of a section's size, between its curves. CAD edges are not exact.


def cut_solid(model: Any, plane: Plane, scale: float) -> Cut:
    """Return the cut in mm. The plane is in the model's own numbers, each of `scale` mm."""
    occ, solids = model.occ, model.getEntities(3)
    low, high = np.reshape(occ.getBoundingBox(*solids[0]), (2, 3))
    size = float(np.linalg.norm(high - low))
    own = [(2, face) for face in tags_of(model, 2) if _lies_in(model, face, plane, size)]
    middle = plane.places((low + high) / 2)
    corners = plane.points(middle + size * np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j]))
    points = [occ.addPoint(*corner) for corner in corners]
    sides = [occ.addLine(points[index - 1], point) for index, point in enumerate(points)]
    sheet = occ.addPlaneSurface([occ.addCurveLoop(sides)])
    found = occ.intersect([(2, sheet)], solids, removeTool=False)[0]
    found = [entity for entity in found if entity[0] == 2]
    if found and own:
        found = occ.cut(occ.copy(found), occ.copy(own))[0]
    occ.synchronize()

    def traced(curves: list[int]) -> Loop:
        edges = (edge for curve in curves for edge in _trace(model, curve, plane))
        return tuple(edge.mapped(lambda place: scale * place) for edge in edges)

    pieces, grazed = [], []
    for faces in _connected(model, [tag for _, tag in found]):
        uses = Counter(curve for face in faces for curve in curves_of(model, face))
        pieces.append(_section(traced([curve for curve, count in uses.items() if count % 2])))
        grazed += [curve for curve, count in uses.items() if not count % 2]
        inner = (entity for face in faces for entity in model.mesh.getEmbedded(2, face))
        grazed += [tag for dimension, tag in inner if dimension == 1]
    return Cut(tuple(pieces), traced(grazed))


def _lies_in(model: Any, face: int, plane: Plane, size: float) -> bool:
    points = model.getValue(2, face, face_parameters(model, face)).reshape(-1, 3)
    return bool(np.abs(plane.heights(points)).max() < _IN_PLANE * size)


def _connected(model: Any, faces: list[int]) -> list[list[int]]:
    """Return the faces in groups that are joined by curves."""
    groups: list[tuple[list[int], set[int]]] = []
    for face in faces:
        members, curves = [face], set(curves_of(model, face))
        for group in [group for group in groups if group[1] & curves]:
            groups.remove(group)
            members, curves = members + group[0], curves | group[1]
        groups.append((members, curves))
    return [members for members, _ in groups]


def _trace(model: Any, curve: int, plane: Plane) -> Loop:
    """Return a curve as arcs, which shorten toward the plane's origin, where the crack is."""
    if model.getType(1, curve) in ("Line", "Circle"):
        return trace_curve(model, curve, plane.axes, plane.origin)
    (low,), (high,) = model.getParametrizationBounds(1, curve)
    t = np.linspace(low, high, 1001)
    offsets = model.getValue(1, curve, t).reshape(-1, 3) - plane.origin
    nearest = t[np.linalg.norm(offsets, axis=1).argmin()]
    centers = [nearest]
    if np.allclose(offsets[0], offsets[-1]):  # a closed curve may start beside the crack
        centers += [nearest - (high - low), nearest + (high - low)]
    breaks = np.add.outer(centers, (high - low) * np.append(-_GRADING, _GRADING)).ravel()
    margin = 1e-3 * (high - low)
    kept = np.sort(breaks[(breaks > low + margin) & (breaks < high - margin)])
    return trace_curve(model, curve, plane.axes, plane.origin, kept.tolist())


def _section(edges: Loop) -> Section:
    """Return the edges in closed loops, with the least gap that closes them."""
    size = geometry.bounds(edges)[1]
    for gap in _GAPS:
        try:
            return Section(tuple(chain_loops(edges, gap * size, may_touch=True)))
        except InputError:
            continue
    raise SolveError(
        "Gmsh could not cut the part by the crack's plane; check the body in CAD, or move the "
        "crack a little"
    )
