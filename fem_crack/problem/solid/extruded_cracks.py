"""The cracks of an extruded part. Each stands on its shadow: its crack in the plane part."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fem_crack.case.crack_table import CrackTable
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError
from fem_crack.geometry import edges as geometry
from fem_crack.geometry.body import Body
from fem_crack.geometry.crack import Crack
from fem_crack.geometry.edges import Edge
from fem_crack.geometry.solid.crack import (
    KeyPoint,
    Sheet,
    SolidCrack,
    ellipse,
    elliptic_fronts,
    key_point,
    straight_front,
)
from fem_crack.geometry.solid.plane import Plane, in_space
from fem_crack.geometry.solid.section import Section
from fem_crack.problem.cracks import normal_crack, place_crack
from fem_crack.problem.problem import Problem, build_problem
from fem_crack.problem.solid.walls import Wall, check_fits, crack_in_wall

_Z = (0.0, 0.0, 1.0)


def shadows(plane: Problem, table: CrackTable) -> tuple[Crack, ...]:
    """Return the plane cracks that a table's cracks would be if they went through the thickness."""
    if table.form == "through":
        try:
            tables = plane.tables.model_copy(update={"crack": (table,)})
            return build_problem(tables, plane.shape).body.cracks
        except InputError as error:  # the caller names the table
            error.args = (str(error).removeprefix("crack").lstrip(".: "),)
            raise
    return tuple(_cut_to_size(line, table) for line in _lines(plane, table))


def _lines(plane: Problem, table: CrackTable) -> tuple[Crack, ...]:
    """Return straight cracks that say where a table's part-through cracks lie, of any length."""
    if specimen := plane.specimen:
        if table.is_drawn:
            raise InputError('a specimen places its own crack; kind = "outline" takes others')
        return specimen.cracks((specimen.shortest + specimen.longest) / 2)
    if table.mouth_near is not None:
        return (normal_crack(plane.body, table.mouth_near, table.main_size or 0.0),)
    if not table.points:
        raise InputError("this part takes mouth_near, or two `points` on the crack's line")
    line = place_crack(plane.body, table.points)
    if not line.lengths:
        raise InputError("has no tip, which only a plane part allows; end it inside the part")
    if len(line.points) > 2:
        raise InputError(f"a {table.form} crack is flat; give two `points` on its line")
    if not geometry.encloses(plane.body.edges, line.edges[0].at(0.5)):
        raise InputError("its `points` are outside the part; put them in the material")
    return (line,)


def _cut_to_size(line: Crack, table: CrackTable) -> Crack:
    edge = line.edges[0]
    along = complex(edge.tangent(0.0))
    if line.has_mouth:
        reach = table.length or table.depth or (table.ligament or 0.0) + (table.height or 0.0)
        return Crack((edge.start, edge.start + reach * along), (reach,))
    if table.half_length is None:
        raise InputError(
            'a corner crack starts at an edge, and this one has no mouth; use shape = "surface"'
        )
    ends = tuple(edge.at(0.5) + way * table.half_length * along for way in (-1, 1))
    return Crack(ends, (table.half_length, table.half_length))


def _room(body: Body, start: complex, along: complex) -> float:
    """Return how far the material reaches along a line."""
    return geometry.first_hit(body.edges, start, along, 10 * body.resolution)


def _upright(start: complex, along: complex) -> Plane:
    """Return the plane through a line, whose normal is to its left, as for a plane tip."""
    return Plane.of(in_space(start), in_space(along), _Z, in_space(1j * along))


def part_through(body: Body, shadow: Crack, table: CrackTable, is_symmetric: bool) -> SolidCrack:
    """Return a corner, surface or embedded crack: at its shadow's mouth, or in the face z = 0."""
    edge, t = shadow.edges[0], body.thickness
    along = complex(edge.tangent(0.0))
    if not shadow.has_mouth:
        plane = _upright(middle := edge.at(0.5), along)
        behind, ahead = (_room(body, middle, way * along) for way in (-1, 1))
        section = Section.rectangle(complex(-behind), complex(ahead, t))
        wall = Wall(plane, section, t, min(behind, ahead), lambda points: points[..., 2])
        return crack_in_wall(replace(wall, is_symmetric=is_symmetric), table)
    plane, room = _upright(edge.start, along), _room(body, edge.start, along)

    def from_mouth(points: Floats) -> Floats:
        return plane.places(points).real

    if table.form == "corner":
        return _corner(plane, Section.rectangle(0j, complex(room, t)), table, from_mouth)
    turned = Plane.of(in_space(edge.start, t / 2), _Z, plane.axes[0], plane.normal)
    section = Section.rectangle(complex(-t / 2), complex(t / 2, room))
    return crack_in_wall(Wall(turned, section, room, t / 2, from_mouth), table)


def _corner(
    plane: Plane, section: Section, table: CrackTable, from_mouth: Callable[[Floats], Floats]
) -> SolidCrack:
    assert table.length and table.depth
    check_fits("length", table.length, section.chords.real.max(), "the part")
    check_fits("depth", table.depth, section.chords.imag.max(), "the thickness")
    fronts = elliptic_fronts(plane, section, ellipse(0j, table.length, table.depth))
    points = key_point("depth", fronts, 90, table.depth)
    points += key_point("length", fronts, 0, table.length)
    return SolidCrack((Sheet(plane, section, fronts),), tuple(points), from_mouth)


def through(body: Body, shadow: Crack) -> SolidCrack:
    """Return a crack whose fronts run straight across the thickness, with a sheet for each edge."""
    t, last = body.thickness, len(shadow.edges) - 1
    sheets, points = [], []
    for index, edge in enumerate(shadow.edges):
        along = complex(edge.tangent(0.0))
        plane = _upright(edge.start, along)
        low, high, fronts = 0.0, edge.length, []
        if index == 0 and not shadow.has_mouth:
            low = -_room(body, edge.start, -along)
            fronts.append(straight_front(replace(plane, normal=-plane.normal), 1j * t, 0j))
            points.append(KeyPoint("middle", fronts[-1], 0.5, shadow.lengths[0]))
        if index == last:
            high += _room(body, edge.end, along)
            fronts.append(straight_front(plane, complex(edge.length), complex(edge.length, t)))
            points.append(KeyPoint("middle", fronts[-1], 0.5, shadow.lengths[-1]))
        section = Section.rectangle(complex(low), complex(high, t))
        sheets.append(Sheet(plane, section, tuple(fronts)))
    return SolidCrack(
        tuple(sheets), tuple(points), lambda at: shadow.from_mouth(_along(shadow.edges, at))
    )


def _along(edges: tuple[Edge, ...], points: Floats) -> Floats:
    """Return how far along a polyline each point in space stands."""
    places = points[..., 0] + 1j * points[..., 1]
    starts = np.cumsum([0.0, *(edge.length for edge in edges[:-1])])
    local = np.array([(places - edge.start) / edge.tangent(0.0) for edge in edges])
    on = np.array([np.clip(each.real, 0, e.length) for each, e in zip(local, edges, strict=True)])
    nearest = np.abs(local - on).argmin(axis=0)
    return starts[nearest] + np.take_along_axis(on, nearest[None], axis=0)[0]
