"""The crack in a user's solid: an ellipse, less what lies outside the material."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from fem_crack.case.crack_table import CrackTable
from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.core.display import show_length
from fem_crack.core.errors import CrackTooLong, InputError
from fem_crack.geometry import edges as geometry
from fem_crack.geometry.edges import Loop
from fem_crack.geometry.solid.cad_part import CadPart
from fem_crack.geometry.solid.crack import (
    KeyPoint,
    Sheet,
    SolidCrack,
    ellipse,
    elliptic_fronts,
    key_point,
)
from fem_crack.geometry.solid.front import Front
from fem_crack.geometry.solid.plane import Plane, show
from fem_crack.geometry.solid.section import Section

_TOUCHING = 1e-3  # of the smaller radius
_ROUNDED = 2e-4  # radians by which a direction that is typed to four digits may be off
_GRAZING = math.radians(3)  # between a front and the surface that it ends on
_AT_SURFACE = 1.0  # degrees by which a radius's end may lie past its front's, as by rounding

Outline = Callable[[Any], PlanePoints]


def cut_ellipse(part: CadPart, table: CrackTable, notes: list[str]) -> SolidCrack:
    """Return the crack that a table's ellipse makes in the part, and note any move of its plane."""
    assert table.radii
    radii, plane = table.radii, _plane(part, table, notes)
    outline, cut = ellipse(0j, *radii), part.cut(plane)
    loops: list[Loop] = []
    for piece in cut.pieces:
        if piece.spans(outline, 0.0, math.tau):
            loops += piece.loops
        elif _reach(piece.edges, radii) < 1 - _TOUCHING:
            raise CrackTooLong(
                f"covers all the material that its plane cuts round "
                f"{show(plane.points(geometry.bounds(piece.edges)[0]))}, and has no front there; "
                "make its radii smaller"
            )
    if not loops:
        raise _missed(part, plane, cut.pieces)
    if cut.grazed and _reach(cut.grazed, radii) < 1:
        raise InputError(
            "its plane is tangent to the part's surface at "
            f"{show(plane.points(geometry.nearest(cut.grazed, 0j)))}; move it along its normal"
        )
    section = Section(tuple(loops))
    fronts = elliptic_fronts(plane, section, outline)
    for front in fronts:
        _check_clear(front, section, outline, radii)
    return SolidCrack((Sheet(plane, section, fronts),), _key_points(fronts, radii))


def _plane(part: CadPart, table: CrackTable, notes: list[str]) -> Plane:
    """Return the crack's plane, put exactly through any edge nearby that it all but contains.

    Rounded numbers would leave a sliver at a toe, or a skin of material on a shoulder.
    """
    assert table.center and table.normal and table.axis and table.radii
    plane = _square(np.array(table.center), np.array(table.normal), np.array(table.axis))
    places, heights = plane.places(part.curves), plane.heights(part.curves)
    allowed = _TOUCHING * min(table.radii) + _ROUNDED * np.abs(places)
    steps = np.abs(np.diff(places)).max(axis=1)
    is_near = np.abs(places).min(axis=1) < 2 * max(table.radii) + steps
    held = is_near & (np.abs(heights) < allowed).all(axis=1)
    if not held.any():
        return plane
    # The least move that does it, in which a turn counts as the move that it gives at the rim.
    places, heights, arm = places[held].ravel(), heights[held].ravel(), max(table.radii)
    terms = np.column_stack([np.ones(len(places)), places.real / arm, places.imag / arm])
    move = np.linalg.lstsq(terms, heights, rcond=1e-7)[0]
    fits = np.abs(terms @ move - heights).max() < 1e-2 * np.abs(heights).max()
    if not fits or np.abs(move).max() > 5 * _TOUCHING * arm:
        return plane
    if np.abs(heights).max() > 1e-6 * arm:
        notes.append(
            "The crack's plane was put through an edge of the part, which it missed by "
            f"{show_length(np.abs(heights).max(), 2)}."
        )
    normal = plane.normal - move[1:] @ plane.axes / arm
    return _square(plane.origin + move[0] * plane.normal, normal, plane.axes[0])


def _square(center: Floats, normal: Floats, axis: Floats) -> Plane:
    """Return the plane whose real direction is `axis`, made square to the normal."""
    normal = normal / np.linalg.norm(normal)
    axis = axis - (axis @ normal) * normal
    axis /= np.linalg.norm(axis)
    return Plane.of(center, axis, np.cross(normal, axis), normal)


def _reach(edges: Loop, radii: tuple[float, float]) -> float:
    """Return the multiple of the ellipse that just reaches some edges."""
    places = np.concatenate([edge.at(np.linspace(0, 1, 200)) for edge in edges])
    places = np.append(places, [edge.nearest(0j) for edge in edges])
    return float(np.hypot(places.real / radii[0], places.imag / radii[1]).min())


def _missed(part: CadPart, plane: Plane, pieces: tuple[Section, ...]) -> InputError:
    """Return the error for an ellipse that lies in no material."""
    distance = part.distances(plane.origin).min()
    if distance < 1e-6 * part.solid.bounds[1]:
        cause = "its center is on the surface, but its plane cuts no material there"
    else:
        cause = f"its center is {show_length(distance, 4)} from the surface"
        cause += "" if pieces else ", and its plane cuts no material"
    return InputError(
        f"misses the part, which spans {show(part.box[0])} to {show(part.box[1])}: {cause}; "
        "check center, normal and part.length_unit"
    )


def _check_clear(
    front: Front, section: Section, outline: Outline, radii: tuple[float, float]
) -> None:
    """Refuse a front that touches the surface, or meets it so flatly that a sliver is left."""
    near = [edge for edge in section.edges if edge.distance(0j) < 1.01 * max(radii)]
    if not near:
        return
    t = np.linspace(front.start, front.end, 361)
    places = outline(t)
    gaps = np.array([geometry.distance(near, place) for place in places.tolist()])
    is_least = (gaps <= np.roll(gaps, 1)) & (gaps <= np.roll(gaps, -1))
    touches = is_least & (gaps < _TOUCHING * min(radii))
    if not front.is_closed:
        step = min(0.1 * (t[-1] - t[0]), 0.01)
        for end, inner in ((0, t[0] + step), (-1, t[-1] - step)):
            place = complex(outline(inner))
            slope = geometry.distance(near, place) / abs(place - places[end])
            touches[end] = slope < _GRAZING or front.length < 20 * _TOUCHING * min(radii)
    if touches.any():
        raise CrackTooLong(
            f"its front is tangent to the part's surface at "
            f"{show(front.plane.points(places[touches.argmax()]))}, where K has no value; change "
            "center or radii, so that it clears the surface or breaks well through"
        )


def _key_points(fronts: tuple[Front, ...], radii: tuple[float, float]) -> tuple[KeyPoint, ...]:
    """Return the ends of the radii that are on a front, and the middle of any front with none."""
    points: list[KeyPoint] = []
    for name, angles, radius in (("depth", (90, 270), radii[1]), ("length", (0, 180), radii[0])):
        for angle in angles:
            label = f"other {name}" if points and points[-1].name == name else name
            points += key_point(label, fronts, angle, radius, _AT_SURFACE)
    for front in fronts:
        if not any(point.front is front for point in points):
            middle = (front.start + front.end) / 2
            points.append(KeyPoint("middle", front, middle, float(abs(front.curve(middle)))))
    return tuple(points)
