"""A symmetric half of a specimen in quadrilaterals, with a regular strip along the crack's path."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fem_crack.core.arrays import Ints, PlanePoints
from fem_crack.core.errors import SolveError
from fem_crack.geometry import edges as geometry
from fem_crack.geometry import loops
from fem_crack.geometry.body import Body
from fem_crack.geometry.edges import Edge, Loop, cross
from fem_crack.meshing.gmsh_entities import GmshGeometry
from fem_crack.meshing.gmsh_session import fresh_model, generate

# Gmsh meshes at twice the size and splits each cell, which leaves only quadrilaterals.
_GRADING = 0.17
_LARGEST = 1 / 24  # of the section that the crack runs through


@dataclass(frozen=True)
class Strip:
    """The block of square elements along the crack's path. Each of its counts is even."""

    size: float  # of an element, in mm
    behind: int  # elements behind the tip
    ahead: int
    rows: int = 4


@dataclass(frozen=True)
class QuadMesh:
    """A mesh of four-node quadrilaterals, in mm."""

    points: PlanePoints
    corners: Ints  # [element, 4], anticlockwise
    boundary: dict[Edge, Ints]  # [side, 2], with material on the left


def cut_in_half(part: tuple[Loop, ...], origin: complex, along: complex) -> tuple[Loop, ...]:
    """Return the loops of what lies to the left of a line through `origin`."""
    edges = [edge for loop in part for edge in loop]
    tolerance = 1e-8 * geometry.bounds(part[0])[1]
    cuts = [origin + s * along for s in sorted(s for e in edges for s in e.hits(origin, along))]
    pieces = [piece for edge in edges for piece in edge.split(cuts, tolerance)]
    kept = [piece for piece in pieces if cross(along, piece.at(0.5) - origin) > tolerance]
    cut = [
        e
        for e in geometry.polyline(cuts)
        if e.length > tolerance and geometry.encloses(edges, e.at(0.5))
    ]
    return loops.one_part([*kept, *cut])


def mesh_strip(
    half: tuple[Loop, ...], tip: complex, along: complex, strip: Strip, marks: list[complex]
) -> QuadMesh:
    """Return the mesh of a half that lies to the left of the crack's advance, `along`.

    The points `marks` become nodes.
    """
    body = Body(half, 1.0)
    start, end = (tip + along * strip.size * count for count in (-strip.behind, strip.ahead))
    up = 1j * along * strip.size * strip.rows
    cut = [
        [p for e in loop for p in e.split([start, end, *marks], body.resolution)] for loop in half
    ]
    at = min(range(len(cut[0])), key=lambda k: abs(cut[0][k].start - start))
    base = cut[0][at]
    lid = geometry.polyline([base.start, start + up, end + up, base.end])
    section = next(edge.length for edge in half[0] if edge.distance(tip) < 10 * body.resolution)
    with fresh_model() as gmsh:
        drawing = GmshGeometry(gmsh, body)
        edges = [*(edge for loop in cut for edge in loop), *lid]
        for point in dict.fromkeys(edge.start for edge in edges):
            drawing.new_point(point)
        curves, geo = {edge: drawing.curve(edge) for edge in edges}, drawing.geo
        rest = [[*cut[0][:at], *lid, *cut[0][at + 1 :]], *cut[1:]]
        geo.addPlaneSurface([geo.addCurveLoop([curves[edge] for edge in loop]) for loop in rest])
        rim = geo.addCurveLoop([curves[base], *(-curves[edge] for edge in lid[::-1])])
        geo.mesh.setTransfiniteSurface(geo.addPlaneSurface([rim]))
        for edge in (base, *lid):
            geo.mesh.setTransfiniteCurve(curves[edge], round(edge.length / strip.size / 2) + 1)
        geo.synchronize()
        _set_sizes(
            gmsh, curves[lid[1]], strip, drawing.extent, min(_LARGEST * section, body.extent / 40)
        )
        generate(gmsh, 2)
        points, corners, number = drawing.mesh(gmsh, 3)
        sides = {
            edge: number[gmsh.model.mesh.getElementsByType(1, curve)[1]].reshape(-1, 2)
            for edge, curve in curves.items()
            if edge not in lid
        }
    a, b, c, d = points[corners].T
    corners = np.where((cross(c - a, d - b) < 0)[:, None], corners[:, ::-1], corners)
    if not np.isclose(np.abs(cross(c - a, d - b)).sum() / 2, sum(map(geometry.area, half)), 0.01):
        raise SolveError("Gmsh's quadrilaterals do not fill the specimen")
    return QuadMesh(points, corners, sides)


def _set_sizes(gmsh: Any, line: int, strip: Strip, extent: float, largest: float) -> None:
    """Ask Gmsh for quadrilaterals that grow from the strip's upper `line` to `largest`, in mm."""
    options = {"RecombineAll": 1, "SubdivisionAlgorithm": 1, "MeshSizeFromCurvature": 20}
    for name, value in {**options, "Smoothing": 3}.items():
        gmsh.option.setNumber(f"Mesh.{name}", value)
    field = gmsh.model.mesh.field
    field.setNumbers(distance := field.add("Distance"), "CurvesList", [line])
    field.setNumber(distance, "Sampling", strip.behind + strip.ahead + 1)
    smallest, largest = strip.size / extent, max(largest, 2 * strip.size) / extent
    rising = field.add("Threshold")
    settings = {"InField": distance, "SizeMin": 2 * smallest, "SizeMax": 2 * largest, "DistMin": 0}
    for name, number in {**settings, "DistMax": (largest - smallest) / _GRADING}.items():
        field.setNumber(rising, name, number)
    field.setAsBackgroundMesh(rising)
