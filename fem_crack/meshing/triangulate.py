"""Have Gmsh make linear triangles that follow the boundary and the cracks, which are still shut.

Each tip gets a rosette: a fan of triangles between straight spokes. A cone is a size that rises in
proportion to the distance from a feature.
"""

import cmath
import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from fem_crack.core.arrays import Ints, PlanePoints
from fem_crack.geometry.body import Body
from fem_crack.geometry.crack import Tip
from fem_crack.geometry.edges import Edge
from fem_crack.meshing.gmsh_entities import GmshGeometry
from fem_crack.meshing.gmsh_session import fresh_model, generate
from fem_crack.meshing.sizing import Background, Sizing
from fem_crack.problem.cracks import SMALLEST_FEATURE


@dataclass(frozen=True)
class Triangulation:
    """Linear triangles, in mm, in which a crack's two faces still share their vertices."""

    points: PlanePoints
    triangles: Ints  # [element, 3]
    boundary: dict[Edge, Ints]  # the vertices along each edge, from its start to its end
    cracks: tuple[Ints, ...]  # the vertices along each crack
    interfaces: dict[Edge, Ints]


def triangulate(body: Body, sizing: Sizing, algorithm: int) -> Triangulation:
    """Return the body's triangles at these sizes, by the Gmsh algorithm of that number."""
    with fresh_model() as gmsh:
        gmsh.option.setNumber("Mesh.Algorithm", algorithm)
        drawing = GmshGeometry(gmsh, body)
        edges = [edge for loop in sizing.loops for edge in loop]
        for edge in edges:
            drawing.new_point(edge.start)
        curves = {edge: drawing.curve(edge) for edge in edges}
        loops = [drawing.geo.addCurveLoop([curves[e] for e in loop]) for loop in sizing.loops]
        surface = drawing.geo.addPlaneSurface(loops)
        cracks, spokes = _draw_cracks(drawing, body, sizing)
        ends = {drawing.shared_point(p) for e in sizing.interfaces for p in (e.start, e.end)}
        interfaces = {edge: drawing.curve(edge) for edge in sizing.interfaces}
        inner_points = list({drawing.shared_point(point) for point in body.inner_points} - ends)
        drawing.geo.synchronize()
        inner_lines = [*(line for crack in cracks for line in crack), *spokes, *interfaces.values()]
        gmsh.model.mesh.embed(1, inner_lines, 2, surface)
        gmsh.model.mesh.embed(0, inner_points, 2, surface)
        _set_sizes(gmsh, drawing, body, sizing, curves | interfaces)
        generate(gmsh, 2)
        return _read_mesh(gmsh, drawing, curves, cracks, interfaces)


def _draw_cracks(
    drawing: GmshGeometry, body: Body, sizing: Sizing
) -> tuple[list[list[int]], list[int]]:
    """Add the cracks to Gmsh. Return each one's lines, and the other spokes of the rosettes."""
    spokes, rosettes = [], {}
    for tip, radius in zip(body.tips, sizing.rosettes, strict=True):
        hub = drawing.new_point(tip.position)
        even = (2 * math.pi * k / sizing.spokes for k in range(sizing.spokes))
        turns = (cmath.exp(1j * (angle - sizing.face_bias * math.sin(angle))) for angle in even)
        rim = [drawing.new_point(tip.position - radius * tip.direction * turn) for turn in turns]
        spokes += [drawing.spoke(hub, point) for point in rim[1:]]
        rosettes[tip.crack, tip.end] = hub, rim[0]
    cracks = []
    junctions = [end for edge in sizing.interfaces for end in (edge.start, edge.end)]
    for index, crack in enumerate(body.cracks):
        if crack.has_mouth:
            lines, first = [], drawing.shared_point(crack.points[0])
        else:
            hub, first = rosettes[index, 0]
            lines = [drawing.spoke(hub, first)]
        if crack.lengths:
            hub, last = rosettes[index, -1]
            at_the_tip = [drawing.spoke(last, hub)]
        else:
            last, at_the_tip = drawing.shared_point(crack.points[-1]), []
        pieces = [
            p for e in crack.edges for p in e.split(junctions, SMALLEST_FEATURE / 2 * body.extent)
        ]
        stations = [first, *(drawing.new_point(piece.start) for piece in pieces[1:]), last]
        lines += [drawing.geo.addLine(start, end) for start, end in pairwise(stations)]
        cracks.append(lines + at_the_tip)
    return cracks, spokes


def _set_sizes(
    gmsh: Any, drawing: GmshGeometry, body: Body, sizing: Sizing, curves: dict[Edge, int]
) -> None:
    """Give Gmsh the sizing, as the least of one field for each cone and the background."""
    field = gmsh.model.mesh.field
    largest = sizing.largest / drawing.extent

    def cone(size: float, flat: float, points: list[int], arcs: list[Edge]) -> int:
        """Add a field that is `size` within `flat` of the features, and rises from there."""
        distance, rising = field.add("Distance"), field.add("Threshold")
        field.setNumbers(distance, "PointsList", points)
        if arcs:
            field.setNumbers(distance, "CurvesList", [curves[arc] for arc in arcs])
            longest = max(arc.length for arc in arcs) / drawing.extent
            field.setNumber(distance, "Sampling", 3 + int(4 * longest / size))
        end = flat + (largest - size) / sizing.grading
        settings = {"InField": distance, "SizeMin": size, "SizeMax": largest}
        for name, value in {**settings, "DistMin": flat, "DistMax": end}.items():
            field.setNumber(rising, name, value)
        return rising

    def biased_cone(radius: float, tip: Tip) -> int:
        """Add a field that rises from a rosette's rim, and most slowly along the tip's faces."""
        at, bias = complex(drawing.scaled(tip.position)), sizing.face_bias * tip.direction
        x, y = f"(x-({at.real:.17f}))", f"(y-({at.imag:.17f}))"
        r = f"Sqrt({x}^2+{y}^2)"
        outside = f"{sizing.grading:.9f}*({r}+({bias.real:.9f})*{x}+({bias.imag:.9f})*{y})"
        inside = (
            f"30*({0.98 * radius:.17f}-{r})"  # so large that the rosette's triangles stay whole
        )
        formula = f"Min(Max({inside},{outside}),{largest:.9f})"
        field.setString(tag := field.add("MathEval"), "F", formula)
        return tag

    fields = []
    for tip, radius in zip(body.tips, sizing.rosettes, strict=True):
        radius /= drawing.extent
        # The size at the rim must leave the rosette's own triangles whole.
        rim = 0.9 * radius
        if sizing.face_bias:
            fields.append(biased_cone(radius, tip))
        else:
            fields.append(cone(rim, rim / sizing.grading, [drawing.point(tip.position)], []))
    # Features of about one size share a field: each field is evaluated at every new node.
    classes: dict[int, list[complex | Edge]] = defaultdict(list)
    for feature, size in sizing.cones.items():
        if size < sizing.largest:
            classes[math.floor(2 * math.log2(size / drawing.extent))].append(feature)
    for features in classes.values():
        size = min(sizing.cones[feature] for feature in features) / drawing.extent
        points = [drawing.point(f) for f in features if not isinstance(f, Edge)]
        fields.append(cone(size, 0.0, points, [f for f in features if isinstance(f, Edge)]))
    if sizing.background:
        fields.append(_background_field(gmsh, drawing, sizing.background))
    if not fields:
        field.setString(constant := field.add("MathEval"), "F", repr(largest))
        fields.append(constant)
    least = field.add("Min")
    field.setNumbers(least, "FieldsList", fields)
    field.setAsBackgroundMesh(least)


def _background_field(gmsh: Any, drawing: GmshGeometry, background: Background) -> int:
    """Add a field that interpolates the sizes on an earlier mesh, and return its tag."""
    corners = drawing.scaled(background.points[background.triangles])
    sizes = background.sizes[background.triangles] / drawing.extent
    rows = np.hstack([corners.real, corners.imag, np.zeros(corners.shape), sizes])
    view = gmsh.view.add("sizes")
    gmsh.view.addListData(view, "ST", len(rows), rows.ravel())
    field = gmsh.model.mesh.field.add("PostView")
    gmsh.model.mesh.field.setNumber(field, "ViewTag", view)
    return field


def _read_mesh(
    gmsh: Any,
    drawing: GmshGeometry,
    curves: dict[Edge, int],
    cracks: list[list[int]],
    interfaces: dict[Edge, int],
) -> Triangulation:
    """Return Gmsh's triangles, with the vertices along each edge, crack and interface."""
    mesh = gmsh.model.mesh
    points, triangles, number = drawing.mesh(gmsh, 2)

    def along(lines: list[int]) -> Ints:
        ends = np.concatenate([mesh.getElementsByType(1, line)[1] for line in lines])
        return number[np.append(ends[0::2], ends[-1])]

    return Triangulation(
        points=points,
        triangles=triangles,
        boundary={edge: along([curve]) for edge, curve in curves.items()},
        cracks=tuple(along(lines) for lines in cracks),
        interfaces={edge: along([curve]) for edge, curve in interfaces.items()},
    )
