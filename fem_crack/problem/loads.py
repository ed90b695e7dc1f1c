"""Turn a load's or a support's table into points and edges of the body."""

import cmath
import math
from collections.abc import Mapping

import numpy as np

from fem_crack.case.parts.base import Shape
from fem_crack.case.tables import FaceNear, HoleNear, LoadTable, Place, SupportTable
from fem_crack.core.arrays import PlanePoints
from fem_crack.core.errors import InputError, error_context, suggest
from fem_crack.geometry import edges as geometry
from fem_crack.geometry.body import Body, EdgeLoad, FaceLoad, Load, PointLoad, Support
from fem_crack.geometry.edges import Edge, Loop, dot, show, unit
from fem_crack.geometry.loops import RELATIVE_TOLERANCE


def locate(place: Place, body: Body, shape: Shape) -> complex | Loop:
    """Return the point or the edges of the body that a load's or a support's `on` means."""
    tolerance = max(RELATIVE_TOLERANCE * body.extent, 2 * shape.rounding)
    match place:
        case str() if place in shape.names:
            named = shape.names[place]
            return _locate_point(named, body, tolerance) if isinstance(named, complex) else named
        case str():
            hint = suggest(place, shape.names) if shape.names else "the part has no names"
            raise InputError(f"nothing is named '{place}'; {hint}")
        case HoleNear() if len(body.loops) > 1:
            return min(body.loops[1:], key=lambda loop: _distance_to_hole(loop, place.point))
        case HoleNear():
            raise InputError("the part has no hole")
        case FaceNear():
            raise InputError('face_near belongs to kind = "solid"; give a segment or a name')
        case complex():
            return _locate_point(place, body, tolerance)
    return _locate_segment(Edge(*place), body, tolerance)


def _distance_to_hole(loop: Loop, point: complex) -> float:
    return 0.0 if geometry.encloses(loop, point) else geometry.distance(loop, point)


def _locate_point(point: complex, body: Body, tolerance: float) -> complex:
    """Return a point of the part, moved onto the boundary if it is within the tolerance of it."""
    near = geometry.nearest(body.edges, point)
    if abs(near - point) <= tolerance:
        return complex(near)
    if not geometry.encloses(body.edges, point):
        raise InputError(f"{show(point)} is outside the part, whose nearest point is {show(near)}")
    return point


def _locate_segment(segment: Edge, body: Body, tolerance: float) -> Loop:
    """Return the boundary's pieces along a segment, or refuse one that does not lie on it."""
    if segment.length <= tolerance:
        raise InputError("the segment has no length; give two different points, or one point")
    pieces = geometry.pieces_on(body.edges, [segment], tolerance)
    if not pieces or max(geometry.distance(pieces, segment.at(t)) for t in (0, 1)) > 2 * tolerance:
        raise InputError(
            f"{show(segment.start)} to {show(segment.end)} does not run along a straight edge "
            "of the part; put both ends on one"
        )
    return pieces


def place_support(table: SupportTable, body: Body, shape: Shape) -> Support:
    """Return a [support] table as a support on the body."""
    with error_context("on"):
        where = locate(table.on, body, shape)
    return Support(where, tuple("xy".index(axis) for axis in table.fix))


def place_load(
    table: LoadTable, body: Body, shape: Shape, sign: int, bearing: Mapping[Loop, complex]
) -> Load:
    """Return a [load] table, times `sign`, as a load on the body.

    `bearing` is the way that each hole's pins push, taken together.
    """
    if table.on_faces:
        pressure = sign * (table.pressure or 0.0)
        return FaceLoad(lambda distances: np.full(distances.shape, pressure))
    if table.kind.endswith("stress") or isinstance(table.force, float) or table.on is None:
        raise InputError(
            "on this part, give `on` and one of force = [fx, fy], traction = [tx, ty], "
            "pressure, moment or pin = [fx, fy]"
        )
    with error_context("on"):
        where = locate(table.on, body, shape)
    value = sign * getattr(table, table.kind)
    if isinstance(where, complex):
        if table.kind != "force":
            hint = "{ hole_near = [x, y] } or a name" if table.kind == "pin" else "a segment"
            raise InputError(f"a {table.kind} cannot act on a point; set `on` to {hint}")
        return PointLoad(where, value)
    match table.kind:
        case "pin":
            return _pin(
                where, value, bearing.get(where) or value, table.contact_angle, body.thickness
            )
        case "moment":
            return _couple(where, value, body.thickness)
        case "pressure":
            return EdgeLoad(where, lambda _, normals: -value * normals)
        case "force":
            value /= body.thickness * sum(edge.length for edge in where)
    return EdgeLoad(where, lambda points, _: np.full(points.shape, value))


def _couple(edges: Loop, moment: float, thickness: float) -> EdgeLoad:
    """Return a moment in N·mm as a normal traction that is linear along a straight edge."""
    along = edges[0].tangent(0.0)
    offsets = (geometry.cross(along, e.at(t) - edges[0].start) for e in edges for t in (0.5, 1))
    if max(map(abs, offsets)) > 1e-4 * sum(edge.length for edge in edges):
        raise InputError("a moment acts on a straight segment; set `on` to one")
    middle = sum(edge.at(0.5) * edge.length for edge in edges) / sum(e.length for e in edges)
    inertia = sum(e.length**3 / 12 + e.length * abs(e.at(0.5) - middle) ** 2 for e in edges)
    return EdgeLoad(edges, lambda x, _: 1j * (x - middle) * moment / (inertia * thickness))


def _pin(
    hole: Loop, force: complex, push: complex, contact_angle: float | None, thickness: float
) -> Load:
    """Return a pin's force on the side of a hole that `push` points to.

    It is a point load or, with a contact angle in degrees, a cosine pressure.
    """
    center, radius = hole[0].center, hole[0].radius
    if center is None or any(abs(abs(e.at(0.5) - center) / radius - 1) > 1e-6 for e in hole):
        raise InputError("a pin acts in a round hole; set `on` to its name or { hole_near = … }")
    crown = radius * unit(push or 1 + 0j)
    half = math.radians(contact_angle or 0.0)
    ends = [center + crown * cmath.exp(1j * angle) for angle in (half, 0, -half)]
    if hole[0].sweep > 0 or max(geometry.distance(hole, end) for end in ends) > 1e-6 * radius:
        raise InputError(f"the pin would bear round {show(ends[1])}, where `on` has no hole's edge")
    if contact_angle is None:
        return PointLoad(ends[1], force)
    frequency = math.pi / (2 * half)
    # The integral of cos(frequency θ) cos θ over the contact.
    resultant = half * sum(np.sinc((frequency + side) * half / math.pi) for side in (-1, 1))
    peak = dot(force, unit(crown)) / (radius * thickness * resultant)

    def traction(points: PlanePoints, _: PlanePoints) -> PlanePoints:
        spoke = points - center
        return peak * np.cos(frequency * np.angle(spoke / crown)) * unit(spoke)

    return EdgeLoad((Edge(ends[0], ends[1], center), Edge(ends[1], ends[2], center)), traction)
