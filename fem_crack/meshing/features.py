"""Where a mesh must have vertices, and at which of them the stress is unbounded."""

import cmath
import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fem_crack.geometry import edges as geometry
from fem_crack.geometry.body import Body
from fem_crack.geometry.edges import Edge, Loop
from fem_crack.geometry.loads import EdgeLoad
from fem_crack.geometry.statics import largest_traction
from fem_crack.geometry.zones import pieces_between
from fem_crack.problem.cracks import SMALLEST_FEATURE

_SHARP_TURN = math.radians(20)


def cut_boundary(body: Body) -> tuple[Loop, ...]:
    """Return the body's loops, cut at every mouth, load, support, mark and interface."""
    cuts = [mouth for crack in body.cracks for mouth in crack.mouths]
    for place in (*body.places, *body.marks, body.zoning.interfaces):
        if isinstance(place, complex):
            cuts.append(place)
        else:
            cuts += [end for edge in place for end in (edge.start, edge.end)]
    cuts = list(dict.fromkeys(cuts))
    return tuple(
        tuple(piece for edge in loop for piece in edge.split(cuts, body.resolution))
        for loop in body.loops
    )


def cut_interfaces(body: Body) -> Loop:
    """Return the interfaces, cut at cracks and inner points, less what a crack runs along."""
    tolerance = SMALLEST_FEATURE / 2 * body.extent
    faces = [edge for crack in body.cracks for edge in crack.edges]
    return tuple(
        piece
        for edge in pieces_between(body.zoning.interfaces, faces, tolerance)
        for piece in edge.split(body.inner_points, tolerance)
        if max(geometry.distance(faces, piece.at(t)) for t in (0, 0.5, 1)) > tolerance
    )


@dataclass(frozen=True)
class Singularity:
    """A point, other than a tip, where stress is unbounded."""

    point: complex
    size: float  # of its elements, as a share of the distance to a tip
    severe: bool = False  # worse than a crack tip's 1/√r


def singularities(body: Body, loops: tuple[Loop, ...], interfaces: Loop) -> tuple[Singularity, ...]:
    """Return the re-entrant corners, kinks, point loads, and ends of supports and interfaces."""
    held = [s.where for s in body.supports if not isinstance(s.where, complex)]

    def is_held(point: complex) -> bool:
        return any(geometry.distance(edges, point) < 10 * body.resolution for edges in held)

    found = []
    for loop in loops:
        for before, after in zip(loop[-1:] + loop[:-1], loop, strict=True):
            turn = cmath.phase(after.tangent(0.0) / before.tangent(1.0))
            if turn < -1e-2 and is_held(after.start):
                found.append(Singularity(after.start, 0.005, severe=True))
            elif turn < -_SHARP_TURN:
                found.append(Singularity(after.start, 0.02))
    for crack in body.cracks:
        for before, after in pairwise(crack.edges):
            if abs(cmath.phase(after.tangent(0.0) / before.tangent(0.0))) > _SHARP_TURN / 4:
                found.append(Singularity(after.start, 0.05))
        found += [Singularity(mouth, 0.005) for mouth in crack.mouths if is_held(mouth)]
    mouths = Counter(mouth for crack in body.cracks for mouth in crack.mouths)
    found += [Singularity(junction, 0.05) for junction, count in mouths.items() if count > 1]
    for edges in held:
        found += [Singularity(point, 0.05) for point in _breaks(edges)]
    faces = [edge for crack in body.cracks for edge in crack.edges]
    ends = dict.fromkeys(end for edge in interfaces for end in (edge.start, edge.end))
    cracked = (p for p in ends if geometry.distance(faces, p) < SMALLEST_FEATURE * body.extent)
    found += [Singularity(point, 0.1) for point in (*_breaks(interfaces), *cracked)]
    found += [Singularity(place, 0.08) for place in body.places if isinstance(place, complex)]
    return tuple(found)


def traction_jumps(body: Body, loops: tuple[Loop, ...]) -> list[complex]:
    """Return the vertices at which no one stress can carry the tractions on both sides."""
    loads = [load for case in body.load_cases for load in case if isinstance(load, EdgeLoad)]
    least = 1e-3 * max(map(largest_traction, loads), default=0.0)

    def normal_and_traction(edge: Edge, at: float) -> tuple[complex, complex]:
        point, normal = np.array([edge.at(at)]), np.array([-1j * edge.tangent(at)])
        own = (x for x in loads if geometry.lies_on(x.edges, edge))
        return normal.item(), sum(load.traction(point, normal).item() for load in own)

    found = []
    for loop in loops if loads else ():
        for before, after in zip(loop[-1:] + loop[:-1], loop, strict=True):
            (n1, t1), (n2, t2) = normal_and_traction(before, 1.0), normal_and_traction(after, 0.0)
            is_corner = abs(n1 - n2) > _SHARP_TURN
            gap = geometry.dot(t1, n2) - geometry.dot(t2, n1) if is_corner else t1 / n1 - t2 / n2
            if abs(gap) > least:
                found.append(after.start)
    return found


def _breaks(edges: Loop) -> list[complex]:
    """Return the points at which the edges end, branch or turn sharply."""
    leaving = defaultdict(list)
    for edge in edges:
        leaving[edge.start].append(edge.tangent(0.0))
        leaving[edge.end].append(-edge.tangent(1.0))
    return [p for p, ways in leaving.items() if len(ways) != 2 or abs(sum(ways)) > _SHARP_TURN]
