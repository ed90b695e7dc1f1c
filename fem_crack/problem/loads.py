"""Turn a load's or a support's table into points and edges of the body."""

import math
from collections.abc import Mapping

import numpy as np

from fem_crack.case.parts.base import Shape
from fem_crack.case.tables import FaceNear, HoleNear, LoadTable, Material, Place, material_value
from fem_crack.core.errors import InputError, error_context, suggest
from fem_crack.geometry import edges as geometry
from fem_crack.geometry import statics
from fem_crack.geometry.bearing import bearing, contact
from fem_crack.geometry.body import Body
from fem_crack.geometry.edges import Edge, Loop, dot, show, unit
from fem_crack.geometry.loads import (
    BodyForce,
    EdgeLoad,
    FaceLoad,
    FaceStress,
    Heating,
    Load,
    PointLoad,
)
from fem_crack.geometry.loops import RELATIVE_TOLERANCE
from fem_crack.geometry.solid.plane import in_space
from fem_crack.problem.face_stress import along_a_profile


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


def check_off_cracks(body: Body, point: complex, hint: str) -> None:
    """Refuse a load's or a support's point that lies on a crack."""
    if any(geometry.distance(crack.edges, point) < 1e-6 * body.extent for crack in body.cracks):
        raise InputError(f"{show(point)} is on the crack, which has two faces; {hint}")


def thickness_along(body: Body, edges: Loop) -> float:
    """Return the thickness along some edges of the boundary, or refuse them if it varies."""
    pieces = statics.cut_at_interfaces(body, edges)
    found = {float(body.thickness_beside(e.at(0.5), 1j * e.tangent(0.5))) for e in pieces}
    if len(found) > 1:
        raise InputError("the thickness varies along its place; keep that within one zone")
    return found.pop()


def throughout(table: LoadTable, material: Material | None) -> BodyForce | Heating:
    """Return a temperature, a spin or an acceleration as a load."""
    if (change := table.temperature) is not None:
        expansion = material_value(material, "expansion")
        if table.file:
            return Heating(lambda points: table.values.at(in_space(points)), expansion)
        return Heating(lambda points: np.full(np.shape(points), change), expansion)
    density = material_value(material, "density")
    if isinstance(pull := table.acceleration, complex):
        return BodyForce(lambda points: np.full(np.shape(points), pull), density)
    if not isinstance(center := table.center, complex):
        raise InputError("center: is missing; give the point [x, y] that the part spins about")
    return BodyForce(lambda points: angular_speed(table) ** 2 * (points - center), density)


def angular_speed(table: LoadTable) -> float:
    """Return a load's spin in rad/s."""
    return (table.rpm or 0.0) * math.pi / 30


def place_load(
    table: LoadTable, body: Body, shape: Shape, sign: float, pushes: Mapping[Loop, complex]
) -> Load:
    """Return a [load] table, times `sign`, as a load on the body.

    `pushes` is the way that each hole's pins push, taken together.
    """
    if table.profile:
        return FaceLoad(along_a_profile(table.profile)).scaled(sign)
    if table.field:
        return FaceStress(lambda points: sign * table.values.at(in_space(points))[..., :2, :2])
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
            push = pushes.get(where) or value
            return _pin(body, round_hole(where), value, push, table.contact_angle)
        case "moment":
            return _couple(where, value, thickness_along(body, where))
        case "pressure":
            return EdgeLoad(where, lambda _, normals: -value * normals)
        case "force":
            value /= thickness_along(body, where) * sum(edge.length for edge in where)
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


def round_hole(place: complex | Loop) -> Loop:
    """Return a pin's place, or refuse one whose edges are not on one circle."""
    if not isinstance(place, complex) and (center := place[0].center) is not None:
        radii = np.array([abs(edge.at(0.5) - center) for edge in place])
        if np.allclose(radii, place[0].radius, rtol=1e-6, atol=0):
            return place
    raise InputError("a pin acts in a round hole; set `on` to its name or { hole_near = … }")


def _pin(
    body: Body, hole: Loop, force: complex, push: complex, contact_angle: float | None
) -> Load:
    """Return a pin's force on the side of a hole that `push` points to.

    It is a point load or, with a contact angle in degrees, a cosine pressure.
    """
    ends = contact(hole, push, contact_angle or 0.0)
    if hole[0].sweep > 0 or max(geometry.distance(hole, p) for p in ends) > 1e-6 * hole[0].radius:
        raise InputError(f"the pin would bear round {show(ends[1])}, where `on` has no hole's edge")
    if contact_angle is None:
        return PointLoad(ends[1], force)
    way = unit(push or 1 + 0j)
    return bearing(hole, way, contact_angle, thickness_along(body, hole)).scaled(dot(force, way))
