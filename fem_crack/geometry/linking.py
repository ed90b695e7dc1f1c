"""What a body's cracks become when the ligament ahead of one tip gives way."""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from fem_crack.geometry import edges as geometry
from fem_crack.geometry.body import Body
from fem_crack.geometry.crack import Crack, Origin, Tip, corners
from fem_crack.geometry.edges import Loop, dot, unit

_FACING = math.radians(20)  # a tip within this angle of the way ahead is joined end to end
_PASSES_WITHIN = 0.1  # of the shorter crack: two that overlap so closely are taken to link
_NEAR_A_VERTEX = 0.3  # of the ligament: a shorter stub is not worth a mesh of its own


class Landing(NamedTuple):
    """Where a ligament ends: on the numbered loop of the boundary, or else on a crack."""

    point: complex
    loop: int | None = None
    crack: int | None = None


class End(NamedTuple):
    """A tip by its label, which it keeps through a link, and its length in mm."""

    label: int
    length: float


@dataclass(frozen=True)
class Branch:
    """A crack with labelled tips. An end that is None is a mouth."""

    points: tuple[complex, ...]
    first: End | None
    last: End | None
    origins: tuple[Origin, ...]
    unchanged: Crack | None = None

    @classmethod
    def of(cls, crack: Crack, labels: Iterable[int]) -> "Branch":
        ends = [None, None, *map(End, labels, crack.lengths)][-2:]
        return cls(crack.points, ends[0], ends[1], crack.origins or (crack.own_origin,), crack)

    @property
    def reversed(self) -> "Branch":
        return Branch(self.points[::-1], self.last, self.first, self.origins)

    @property
    def tips(self) -> list[End]:
        """Its tips, in the order of those of its `crack`."""
        return [end for end in (self.first, self.last) if end]

    @property
    def crack(self) -> Crack:
        if self.unchanged:
            return self.unchanged
        points = self.points[::-1] if self.first and not self.last else self.points
        return Crack(points, tuple(end.length for end in self.tips), origins=self.origins)

    @property
    def measured_anew(self) -> "Branch":
        """The same with its tips' lengths from its mouth or its middle, unless those are less."""
        share = self.crack.arc_length / max(len(self.tips), 1)
        first, last = (e and End(e.label, max(e.length, share)) for e in (self.first, self.last))
        return replace(self, first=first, last=last)


def landing(body: Body, tip: Tip, runs: bool) -> Landing | None:
    """Return where a tip's ligament ends, or None if that is a point load or a zone's border.

    A tip that `runs` goes straight on. Any other is nearly there, and may be passing by.
    """
    faces = [crack.edges for crack in body.cracks]
    faces[tip.crack] = faces[tip.crack][1:] if tip.end == 0 else faces[tip.crack][:-1]
    places = [(Landing(0j, loop=n), loop) for n, loop in enumerate(body.loops)]
    places += [(Landing(0j, crack=n), edges) for n, edges in enumerate(faces)]
    hits = [geometry.first_hit(edges, tip.position, tip.direction, 0.0) for _, edges in places]
    ahead = min(hits)
    found, edges = places[hits.index(ahead)]
    point = tip.position + ahead * tip.direction
    for other in body.tips:
        offset = (other.position - tip.position) / tip.direction
        is_facing = abs(cmath.phase(offset)) < _FACING and dot(other.direction, tip.direction) < 0
        if other.crack != tip.crack and is_facing and abs(offset) < ahead * (1 + _NEAR_A_VERTEX):
            found, point, ahead = Landing(0j, crack=other.crack), other.position, abs(offset)
            edges = faces[other.crack]
    if not runs:
        others = [place for place in places if place[0].crack != tip.crack]
        beside, its_edges = min(others, key=lambda p: geometry.distance(p[1], tip.position))
        if 2 * (gap := geometry.distance(its_edges, tip.position)) < ahead:
            found, edges, ahead = beside, its_edges, gap
            point = geometry.nearest(edges, tip.position)
        if min(tip.to_boundary, tip.to_interface) < ahead / 2:
            return None
    reach = _NEAR_A_VERTEX * min(ahead, 0.02 * geometry.bounds(edges)[1] if runs else math.inf)
    return found._replace(point=_at_a_vertex(edges, point, reach))


def has_passed_a_tip(body: Body, tip: Tip) -> bool:
    """Return whether a tip has gone close by one that came to meet it, and overlaps its crack."""
    own = body.cracks[tip.crack]
    way = unit(tip.position - own.points[-1 - tip.end])
    for other in (each for each in body.tips if each.crack != tip.crack):
        theirs, overlap = body.cracks[other.crack], dot(tip.position - other.position, way)
        shorter = min(own.arc_length, theirs.arc_length)
        if 0 < overlap < shorter / 2 and dot(other.direction, way) < -0.5:
            gap = geometry.distance(theirs.edges, tip.position)
            if gap < min(overlap, _PASSES_WITHIN * shorter) and gap <= tip.to_boundary:
                return True
    return False


def _at_a_vertex(edges: Loop, point: complex, reach: float) -> complex:
    """Return a point of some edges, moved to one of their ends or vertices if that is in reach."""
    for candidates in ([edges[0].start, edges[-1].end], [edge.start for edge in edges]):
        vertex = min(candidates, key=lambda candidate: abs(candidate - point))
        if abs(vertex - point) < reach:
            return vertex
    return point


def groups(body: Body, by_outline: bool = True) -> tuple[list[int], list[int]]:
    """Return a number for each loop and for each crack, which those that are joined share.

    Without `by_outline`, cracks are not joined by having their mouths on the outline.
    """
    first_crack = len(body.loops)
    numbers = list(range(first_crack + len(body.cracks)))
    for index, crack in enumerate(body.cracks):
        for mouth in crack.mouths:
            met = [n for n, loop in enumerate(body.loops) if _is_on(body, loop, mouth)]
            met = [n for n in met if n or by_outline]
            met += [first_crack + n for n, other in enumerate(body.cracks) if mouth in other.mouths]
            joined = {numbers[n] for n in (*met, first_crack + index)}
            numbers = [min(joined) if number in joined else number for number in numbers]
    return numbers[:first_crack], numbers[first_crack:]


def _is_on(body: Body, loop: Loop, point: complex) -> bool:
    return geometry.distance(loop, point) <= 10 * body.resolution


def loop_at(body: Body, point: complex) -> int:
    """Return the number of the loop that is nearest to a point."""
    return min(range(len(body.loops)), key=lambda n: geometry.distance(body.loops[n], point))


def mouths_on(body: Body, loop: Loop) -> list[complex]:
    """Return the mouths that lie on a loop of the boundary."""
    return [mouth for crack in body.cracks for mouth in crack.mouths if _is_on(body, loop, mouth)]


def would_sever(body: Body, tip: Tip, target: Landing) -> bool:
    """Return whether only the ligament from a tip to its landing holds two pieces together."""
    of_loops, of_cracks = groups(body)
    reached = of_cracks[target.crack or 0] if target.loop is None else of_loops[target.loop]
    return reached == of_cracks[tip.crack]


def linked(body: Body, branches: list[Branch], tip: Tip, target: Landing) -> list[Branch]:
    """Return the body's branches once the tip has gone to its landing, and is no more."""
    own = branches[tip.crack].reversed if tip.end == 0 else branches[tip.crack]
    arrived = _tidied(body, Branch((*own.points, target.point), own.first, None, own.origins))
    rest = [branch for n, branch in enumerate(branches) if n not in (tip.crack, target.crack)]
    if target.crack is None:
        return [arrived.measured_anew, *rest]
    host = branches[target.crack]
    if target.point == host.points[-1]:
        host = host.reversed
    if target.point != host.points[0]:
        halves = _halves(body, host, target.point)
        kept = [half for half in halves if not _is_overlapped(half, arrived)]
        if len(kept) != 1:
            return [arrived.measured_anew, *halves, *rest]
        host = kept[0]
    elif host.first is None:
        return [arrived.measured_anew, branches[target.crack], *rest]
    points = (*arrived.points, *host.points)
    merged = Branch(points, own.first, host.last, own.origins + host.origins)
    return [_tidied(body, merged).measured_anew, *rest]


def _is_overlapped(stub: Branch, arrived: Branch) -> bool:
    """Return whether a crack from a junction runs back along another, and so only cuts a sliver.

    Two tips that are not quite in line pass each other, and each turns toward the other's face.
    """
    back, whole = (each.points[-1] - each.points[0] for each in (stub, arrived.reversed))
    gap = geometry.distance(geometry.polyline(arrived.points), stub.points[-1])
    is_along = dot(unit(back), unit(whole)) > 0.7 and abs(back) < abs(whole)
    return stub.last is not None and is_along and gap < 1.5 * abs(back)


def _tidied(body: Body, branch: Branch) -> Branch:
    return replace(branch, points=tuple(corners(branch.points, body.resolution)))


def _halves(body: Body, host: Branch, junction: complex) -> list[Branch]:
    """Return a crack as the two that start at a point of it."""
    edges = geometry.polyline(host.points)
    index = min(range(len(edges)), key=lambda n: edges[n].distance(junction))
    # Each half carries on the distance from the mouth that a stress profile is read at.
    reached = host.crack.from_mouth(host.crack.distance_to(junction))
    halves = []
    for points, end in (
        (host.points[index::-1], host.first),
        (host.points[index + 1 :], host.last),
    ):
        half = geometry.polyline([junction, *(p for p in points if p != junction)])
        origins = [o for o in host.origins if geometry.distance(half, o.point) < 1e-6 * body.extent]
        origins.append(Origin(junction, reached))
        halves.append(_tidied(body, Branch((junction, *points), None, end, tuple(origins))))
    return halves


def far_side(hole: Loop, direction: complex) -> complex:
    """Return the point of a hole that lies furthest in a direction."""
    middle, size = geometry.bounds(hole)
    furthest = geometry.nearest(hole, middle + 1e6 * size * direction)
    return _at_a_vertex(hole, furthest, 0.005 * size)
