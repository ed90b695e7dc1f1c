"""Fit a polyline crack into a body, or say why it does not fit."""

import math
from collections.abc import Sequence
from dataclasses import replace

from fem_crack.core.display import show_length
from fem_crack.core.errors import InputError
from fem_crack.geometry import edges as geometry
from fem_crack.geometry import linking
from fem_crack.geometry.body import Body
from fem_crack.geometry.crack import Crack, corners
from fem_crack.geometry.edges import show

SMALLEST_FEATURE = 1e-6  # of the part's extent; below it Gmsh no longer tells nodes apart


def _mouth_tolerance(body: Body, length: float) -> float:
    """Return how far from the boundary a mouth may be, as when it is typed to a few digits."""
    return min(1e-4 * body.extent, 1e-2 * length)


def place_crack(body: Body, drawn: Sequence[complex]) -> Crack:
    """Return a polyline as a crack: an end on the boundary is the mouth, and one inside a tip."""
    points = corners(drawn, body.resolution)
    length = sum(edge.length for edge in geometry.polyline(points))
    tolerance = _mouth_tolerance(body, length)
    first, last = (geometry.distance(body.edges, points[end]) <= tolerance for end in (0, -1))
    if first and last:
        return _from_mouth_to_mouth(body, points, tolerance)
    if not (first or last):
        return Crack(tuple(points), (length / 2, length / 2))
    points = points if first else points[::-1]
    points[0] = _mouth_at(body, points[0], tolerance)
    return Crack(tuple(points), (sum(edge.length for edge in geometry.polyline(points)),))


def _from_mouth_to_mouth(body: Body, points: list[complex], tolerance: float) -> Crack:
    """Return a crack with no tip, or refuse one that would cut the part in two."""
    first, last = (_mouth_at(body, points[end], tolerance) for end in (0, -1))
    numbers = linking.groups(body)[0]
    if numbers[linking.loop_at(body, first)] == numbers[linking.loop_at(body, last)]:
        raise InputError(
            f"both ends are on the boundary, or within {show_length(tolerance, 2)} of it, so it "
            "has no tip and cuts the part in two; end it further inside the part"
        )
    return Crack((first, *points[1:-1], last), ())


def _mouth_at(body: Body, point: complex, tolerance: float) -> complex:
    """Return the place on the boundary that is nearest to a point, or a corner just beside it."""
    junctions = (end for edge in body.zoning.interfaces for end in (edge.start, edge.end))
    candidates = [edge.start for edge in body.edges]
    candidates += [p for p in junctions if geometry.distance(body.edges, p) <= body.resolution]
    corner = min(candidates, key=lambda candidate: abs(candidate - point))
    return corner if abs(corner - point) <= tolerance else geometry.nearest(body.edges, point)


def normal_crack(body: Body, near: complex, length: float) -> Crack:
    """Return the stub of a crack that is square to the boundary at its point nearest to `near`.

    The stub is so short that it fits, and the caller extends it. At a corner it halves the angle.
    """
    mouth = complex(geometry.nearest(body.edges, near))
    corner = min((edge.start for edge in body.edges), key=lambda point: abs(point - mouth))
    mouth = corner if abs(corner - mouth) <= _mouth_tolerance(body, length) else mouth
    meeting = (edge for edge in body.edges if edge.distance(mouth) <= body.resolution)
    along = sum(edge.tangent(edge.fraction(mouth)) for edge in meeting)
    stub = min(length, 1e-4 * body.extent)
    return Crack((mouth, complex(mouth + 1j * stub * geometry.unit(along))), (stub,))


def measure_from(body: Body, crack: Crack, origin: complex) -> Crack:
    """Return the crack with its length measured from a point on its line, and not from its mouth.

    The length is negative if the origin lies ahead of the tip.
    """
    along, nearest = _project_onto_line(crack, origin)
    tolerance = 1e-4 * body.extent
    if abs(nearest - origin) > tolerance:
        raise InputError(
            f"{show(origin)} is {show_length(abs(nearest - origin), 3)} off the crack's line, "
            f"whose nearest point is {show(nearest)}; put it on the line"
        )
    if crack.has_mouth:
        return replace(crack, lengths=(crack.arc_length - along,))
    if abs(along - crack.lengths[0]) > tolerance:
        raise InputError(
            "a crack with two tips is measured from its middle; drop the origin, or draw the "
            "crack evenly about it"
        )
    return crack


def _project_onto_line(crack: Crack, point: complex) -> tuple[float, complex]:
    """Return the nearest place on a crack, or on its straight continuation past either end.

    The place is given as its distance in mm along the crack from the first point, and as a point.
    """
    places, behind, last = [], 0.0, len(crack.edges) - 1
    for index, edge in enumerate(crack.edges):
        direction = geometry.unit(edge.end - edge.start)
        low, high = 0.0 if index else -math.inf, edge.length if index < last else math.inf
        along = min(max(((point - edge.start) / direction).real, low), high)
        places.append((behind + along, edge.start + along * direction))
        behind += edge.length
    return min(places, key=lambda place: abs(place[1] - point))


def check_cracks(body: Body, may_meet: bool = False) -> None:
    """Refuse cracks that leave the material, cross, or are too fine to mesh.

    Cracks that have linked up `may_meet` at their mouths.
    """
    for crack in body.cracks:
        for point in (point for point in crack.points if point not in crack.mouths):
            near = geometry.nearest(body.edges, point)
            if abs(near - point) <= body.resolution:
                raise InputError(
                    f"{show(point)} is on the boundary; keep the crack in the material"
                )
            if not geometry.encloses(body.edges, point):
                raise InputError(
                    f"{show(point)} is outside the part, whose nearest point is {show(near)}; "
                    "keep the crack in the material"
                )
        for index, piece in enumerate(crack.edges):
            start = 10 * body.resolution if crack.has_mouth and index == 0 else 0.0
            direction = piece.tangent(0.0)
            hit = geometry.first_hit(body.edges, piece.start, direction, start)
            if not crack.lengths and index == len(crack.edges) - 1:
                hit += 10 * body.resolution  # it ends at a mouth
            if hit <= piece.length or not geometry.encloses(body.edges, piece.at(0.5)):
                place = piece.start + direction * (hit if hit <= piece.length else 0)
                raise InputError(f"leaves the material at {show(place)}; start or end it there")
    _check_apart(body, may_meet)
    for tip in body.tips:
        if tip.to_interface < SMALLEST_FEATURE * body.extent:
            raise InputError(
                f"the tip at {show(tip.position)} is on the border of a zone with another "
                "material or thickness, where K is not defined; move it to one side"
            )
        if tip.clearance < SMALLEST_FEATURE * body.extent:
            raise InputError(
                f"the tip at {show(tip.position)} is {show_length(tip.clearance, 3)} from a "
                f"boundary or a kink; the limit is {SMALLEST_FEATURE:g} of the part's size, so "
                "model less of it"
            )


def _check_apart(body: Body, may_meet: bool) -> None:
    """Refuse cracks that meet each other or themselves."""
    pieces = [(c, i, e) for c, crack in enumerate(body.cracks) for i, e in enumerate(crack.edges)]
    edges = [edge for *_, edge in pieces]
    for first, second in geometry.near_pairs(edges, edges, body.resolution):
        if first >= second:
            continue
        (crack_a, index_a, a), (crack_b, index_b, b) = pieces[first], pieces[second]
        if crack_a == crack_b and index_b == index_a + 1:
            touching = abs(a.tangent(0.0) + b.tangent(0.0)) < 1e-6
        else:
            is_junction = may_meet and {a.start, a.end} & {b.start, b.end}
            touching = not is_junction and a.gap(b) <= body.resolution
        if touching:
            whom = "itself" if crack_a == crack_b else "another crack"
            raise InputError(
                f"meets {whom} between {show(b.start)} and {show(b.end)}; keep the faces apart"
            )
