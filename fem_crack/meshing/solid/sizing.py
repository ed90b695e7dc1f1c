"""How large a solid's elements are: sizes at some points, which grow with distance from them."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.geometry.edges import Edge
from fem_crack.geometry.solid.body import SolidBody
from fem_crack.geometry.solid.crack import clearances, ligaments
from fem_crack.geometry.solid.front import Front
from fem_crack.geometry.solid.plane import in_space
from fem_crack.geometry.solid.shapes import CadSolid, Extrusion, Tube

USUAL_TOLERANCE = 5e-3
LOOSEST = 1.5e-2  # no tolerance gets a coarser mesh than this one
# These hold at the usual tolerance.
_ON_A_FRONT = 0.125  # of the distance over which the field changes there
_AT_AN_END = 0.18  # of the margin within which an end's K is read
_WHERE_STRAIGHT = 0.45  # the share by which that distance may be stretched, where K barely varies
_GRADING = 0.62
_GRADING_WITH_ENDS = 0.57
_AT_A_NOTCH = 0.25  # of the distance from a front
_PER_TURN = 12  # elements round a circle

_NOTCH_REACH = 1.0  # the distance within which a notch is refined, in a front's lengths
_FILLET = math.radians(100)  # the most that a fillet turns
_SLENDER = 8  # radii, from which a fillet's wall counts as long
_ALONG_A_FILLET = 12  # times the size that its radius asks for

_ALONG_A_FRONT = 0.16  # the fastest that sizes may grow there, so that K's fit follows
_PER_FRONT_EDGE = 50  # tetrahedra, at a grading of 0.7
_STATIONS = np.sin(np.linspace(0, np.pi / 2, 161)) ** 2  # along a front, crowded at its ends


@dataclass(frozen=True, eq=False)
class SolidSizing:
    """Element sizes in mm.

    Attributes:
        on_fronts: For each of the body's fronts, the size at each of its `stations`.
        points: Further points [point, 3], with their own `sizes`.
        grading: How fast the size grows with the distance from all those.
        per_turn: The number of elements round a whole circle, on a curved face.
    """

    on_fronts: tuple[Floats, ...]
    points: Floats
    sizes: Floats
    grading: float
    largest: float
    per_turn: int

    def with_points(self, points: Floats, sizes: Floats) -> "SolidSizing":
        all_points, all_sizes = np.vstack([self.points, points]), np.append(self.sizes, sizes)
        return replace(self, points=all_points, sizes=all_sizes)


def stations(front: Front) -> Floats:
    """Return the values of a front's parameter at which its sizes are given."""
    return front.start + (front.end - front.start) * _STATIONS


def _arcs(front: Front) -> Floats:
    return np.interp(stations(front), front.samples, front.arcs)


def first_sizing(body: SolidBody, tolerance: float) -> SolidSizing:
    """Return the sizes that usually give K to that tolerance."""
    ratio = min(tolerance, LOOSEST) / USUAL_TOLERANCE
    fineness = ratio**0.5
    on_fronts = tuple(_front_sizes(body, front, fineness) for front in body.fronts)
    has_ends = any(not front.is_closed for front in body.fronts)
    return SolidSizing(
        on_fronts,
        *_along_notches(body, fineness),
        grading=(_GRADING_WITH_ENDS if has_ends else _GRADING) * ratio**0.25,
        largest=_largest(body) * min(ratio, 1.0) ** 0.25,
        per_turn=math.ceil(_PER_TURN / min(ratio, 1.0) ** 0.25),
    )


def slender_fillets(body: SolidBody) -> dict[int, Edge]:
    """Return, by number, a cracked extrusion's short arcs whose walls are many radii long.

    A rounded weld toe is one. Elements that followed its radius all along would fill the mesh.
    """
    if not isinstance(shape := body.shape, Extrusion) or not body.fronts:
        return {}
    turns: defaultdict[complex, float] = defaultdict(float)
    arcs = {n: edge for n, edge in enumerate(shape.edges) if edge.center is not None}
    for arc in arcs.values():  # a load or a name may have cut a hole into short arcs
        turns[_rounded_center(arc, body)] += abs(arc.sweep)
    return {
        n: arc
        for n, arc in arcs.items()
        if turns[_rounded_center(arc, body)] < _FILLET and shape.thickness > _SLENDER * arc.radius
    }


def _rounded_center(arc: Edge, body: SolidBody) -> complex:
    return complex(np.round((arc.center or 0j) / body.extent, 7))


def on_curved_walls(body: SolidBody, per_turn: int) -> dict[int, float]:
    """Return the largest size on each curved wall, if any is a slender fillet."""
    if not (fillets := slender_fillets(body)):
        return {}
    assert isinstance(body.shape, Extrusion)
    return {
        n: math.tau * edge.radius / per_turn * (_ALONG_A_FILLET if n in fillets else 1)
        for n, edge in enumerate(body.shape.edges)
        if edge.center is not None
    }


def _along_notches(body: SolidBody, fineness: float) -> tuple[Floats, Floats]:
    """Return points and sizes along an extrusion's notches and fillets, where they are near."""
    points, sizes = [np.zeros((0, 3))], [np.zeros(0)]
    if not isinstance(shape := body.shape, Extrusion):
        return points[0], sizes[0]
    notches = [(corner, 0.0) for corner in shape.notches]
    notches += [(arc.at(0.5), arc.radius) for arc in slender_fillets(body).values()]
    offsets = np.sinh(np.linspace(-5, 5, 201)) / np.sinh(5)
    for (place, radius), front in product(notches, body.fronts):
        spanned = front.points(front.samples)[:, 2]
        # A crack through the whole thickness unloads the notch that it starts from.
        if np.ptp(spanned) > 0.99 * shape.thickness and not radius:
            continue
        reach = max(_NOTCH_REACH * front.length, 4 * radius)
        heights = np.add.outer([spanned.min(), spanned.max()], reach * offsets)
        heights = np.unique(heights.clip(0, shape.thickness))
        distances = front.distances(line := in_space(place, heights))
        least = max(_AT_A_NOTCH * 0.02 * front.length, math.tau * radius / _PER_TURN)
        own = fineness * np.maximum(_AT_A_NOTCH * distances, least)
        steps = np.floor(np.cumsum(2 * np.gradient(heights) / own))
        chosen = (np.diff(steps, prepend=-1) > 0) & (distances < reach)
        points.append(line[chosen])
        sizes.append(own[chosen])
    return np.vstack(points), np.concatenate(sizes)


def _largest(body: SolidBody) -> float:
    shape, largest = body.shape, body.extent / 6
    if isinstance(shape, Tube) and shape.inner_radius:
        # A facet's chord must stay well inside the wall.
        wall = shape.outer_radius - shape.inner_radius
        return min(largest, 1.1 * math.sqrt(shape.outer_radius * wall))
    if isinstance(shape, Extrusion):
        return min(largest, max(body.extent / 25, 10 * shape.thickness))
    if isinstance(shape, CadSolid):
        # As in a tube. Round a smaller radius, the elements per turn are short enough.
        chords = [1.1 * math.sqrt(r * shape.wall) for r in shape.radii if r > 4 * shape.wall]
        return min([largest, *chords])
    return largest


def length_scales(body: SolidBody, front: Front, t: Floats) -> Floats:
    """Return the distance over which the field round a front changes, in mm."""
    sheet = body.sheet_of(front)
    inside = front.within_margins(t)
    behind = sheet.section.rays(front.curve(inside), -front.advance(inside))
    ahead = ligaments(sheet, front, inside)
    scales = np.minimum(behind, 1.4 * clearances(sheet, front, t))
    bends = np.maximum(np.abs(front.curvature(t)), 1 / front.length)
    scales *= 1 + _WHERE_STRAIGHT * np.maximum(1 - 4 * scales * bends, 0)
    # At the tips of a slender ellipse K dips sharply, and the fit's knots must be closer to follow.
    tips = 1.4 / bends * np.minimum(math.tau / (bends * front.length), 1) ** 0.1
    scales = np.min([scales, tips, 2.0 * ahead], axis=0)
    points = front.points(t)
    for other in (other for other in body.fronts if other is not front):
        scales = np.minimum(scales, 2.0 * other.distances(points))
    if not front.is_closed:
        mouth = np.abs(np.diff(front.curve([front.start, front.end])))[0]
        to_an_end = np.abs(front.curve(t)[:, None] - front.curve([front.start, front.end]))
        scales = np.minimum(scales, mouth + 2.0 * to_an_end.min(axis=1))
    return np.minimum(scales, 0.55 * front.length)


def _front_sizes(body: SolidBody, front: Front, fineness: float) -> Floats:
    sizes = _ON_A_FRONT * fineness * length_scales(body, front, stations(front))
    if not front.is_closed:
        ends = np.array([front.start, front.end])
        margins = np.abs(front.curve(front.within_margins(ends)) - front.curve(ends))
        sizes[[0, -1]] = np.minimum(sizes[[0, -1]], _AT_AN_END * fineness * margins)
    return evened(front, sizes)


def evened(front: Front, sizes: Floats) -> Floats:
    """Return sizes at a front's stations, reduced where they grow too fast along it."""
    arcs = _arcs(front)
    apart = np.abs(arcs[:, None] - arcs)
    if front.is_closed:
        apart = np.minimum(apart, front.length - apart)
    return (sizes + _ALONG_A_FRONT * apart).min(axis=1)


def _counts(front: Front, sizes: Floats) -> Floats:
    """Return how many edges lie before each station."""
    return np.append(0.0, (2 * np.diff(_arcs(front)) / (sizes[1:] + sizes[:-1])).cumsum())


def usual_edges(body: SolidBody, front: Front) -> float:
    """Return how many edges a front's first mesh has at the usual tolerance."""
    return float(_counts(front, _front_sizes(body, front, 1.0))[-1])


def expected_elements(body: SolidBody, sizing: SolidSizing) -> int:
    """Return roughly how many tetrahedra the fronts will need."""
    edges = sum(_counts(f, s)[-1] for f, s in zip(body.fronts, sizing.on_fronts, strict=True))
    return round(_PER_FRONT_EDGE * (0.7 / sizing.grading) ** 2 * edges)


def sized_points(body: SolidBody, sizing: SolidSizing) -> tuple[Floats, Floats]:
    """Return all the points that have a size, with two to each edge of a front, and their sizes."""
    points, sizes = [sizing.points], [sizing.sizes]
    for front, own in zip(body.fronts, sizing.on_fronts, strict=True):
        counts = _counts(front, own)
        even = np.linspace(0, counts[-1], math.ceil(2 * counts[-1]) + 1)
        points.append(front.points(np.interp(even, counts, stations(front))))
        sizes.append(np.interp(even, counts, own))
    return np.vstack(points), np.concatenate(sizes)
