"""Damage that continues: a tip's ligament gives way, and new cracks start beyond the holes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from fem_crack.core.display import show_length
from fem_crack.geometry import edges as geometry
from fem_crack.geometry import linking
from fem_crack.geometry.body import Body
from fem_crack.geometry.crack import Crack, Origin
from fem_crack.geometry.edges import Loop, dot, show, unit
from fem_crack.geometry.linking import Branch, End, Landing
from fem_crack.problem.cracks import normal_crack


class Continued(NamedTuple):
    """A body after one of its ligaments has given way."""

    body: Body
    labels: list[int]  # of its tips
    kind: str  # what was reached: "hole", "link-up" or, at the outline, "breakthrough"
    position: complex
    started: list[Crack]

    def note(self, label: int, runs: bool) -> str:
        """Return what a result says of the change, which the labelled tip made."""
        what = {"hole": "a hole", "link-up": "another crack"}.get(self.kind, "the part's edge")
        verb = "is critical, and is taken to run straight to" if runs else "reaches"
        starts = (
            f" A new crack of {show_length(crack.arc_length, 3)} starts at {show(crack.points[0])}."
            for crack in self.started
        )
        return f"Tip {label} {verb} {what} at {show(self.position)}.{''.join(starts)}"


def continued(
    body: Body, labels: Sequence[int], index: int, runs: bool, length: float, spare: Iterator[int]
) -> Continued | None:
    """Return the body once the numbered tip has crossed its ligament, or None if that ends it.

    Tips keep their `labels`, and one that crosses a hole is the tip of the new crack of that
    `length` beyond it. Any other new tip takes a `spare` label. See `landing` for `runs`.
    """
    tip, remaining = body.tips[index], iter(labels)
    target = linking.landing(body, tip, runs)
    if target is None or linking.would_sever(body, tip, target):
        return None
    branches = [Branch.of(c, list(islice(remaining, len(c.lengths)))) for c in body.cracks]
    branches = linking.linked(body, branches, tip, target)
    cut = _with(body, branches)
    if target.loop and (seed := _seed(cut, cut.cracks[0], target.point, length)):
        skipped = abs(target.point - tip.position) + abs(seed.points[0] - target.point)
        started = [_branch(seed, End(labels[index], tip.length + skipped + seed.arc_length))]
    else:
        seeds = _seeds_at_the_ends(cut, length)
        started = [_branch(seed, End(next(spare), max(own, tip.length))) for seed, own in seeds]
    branches += started
    if not (tips := [end.label for branch in branches for end in branch.tips]):
        return None
    new = [branch.crack for branch in started]
    position = complex(round(target.point.real, 9), round(target.point.imag, 9)) + 0j
    return Continued(_with(body, branches), tips, _kind(target), position, new)


def _with(body: Body, branches: list[Branch]) -> Body:
    return replace(body, cracks=tuple(branch.crack for branch in branches))


def _kind(target: Landing) -> str:
    if target.loop is None:
        return "link-up"
    return "hole" if target.loop else "breakthrough"


def _branch(seed: Crack, tip: End) -> Branch:
    return Branch(seed.points, None, tip, seed.origins)


def _seed(body: Body, arriving: Crack, mouth: complex, length: float) -> Crack | None:
    """Return the new crack across the hole from a crack's mouth, unless one is there already."""
    hole: Loop = body.loops[linking.loop_at(body, mouth)]
    other_end = arriving.points[-1] if mouth == arriving.points[0] else arriving.points[0]
    direction, middle = unit(mouth - other_end), geometry.bounds(hole)[0]
    others = (other for other in linking.mouths_on(body, hole) if other != mouth)
    if any(dot(other - middle, direction) > 0 for other in others):
        return None
    start = linking.far_side(hole, direction)
    if abs(start - mouth) < 0.2 * geometry.bounds(hole)[1]:  # it came in on the far side
        start = linking.far_side(hole, unit(middle - mouth))
    stub = normal_crack(body, start, length)
    faces = (edge for crack in body.cracks for edge in crack.edges)
    way = unit(stub.points[1] - stub.points[0])
    room = geometry.first_hit((*body.edges, *faces), stub.points[0], way, 10 * body.resolution)
    reached = arriving.from_mouth(arriving.distance_to(mouth)) + abs(stub.points[0] - mouth)
    seed = stub.advanced([min(length, room / 2) - stub.arc_length])
    return replace(seed, origins=(Origin(seed.points[0], reached),))


def _seeds_at_the_ends(body: Body, length: float) -> list[tuple[Crack, float]]:
    """Return new cracks at the holes in which the first crack's chain ends, if it has no tip.

    With each comes its tip's length: that of the whole chain, or half of it if both ends grow.
    """
    _, numbers = linking.groups(body, by_outline=False)
    chain = [crack for crack, n in zip(body.cracks, numbers, strict=True) if n == numbers[0]]
    if any(crack.lengths for crack in chain):
        return []
    ends = (
        (crack, mouth)
        for crack in chain
        for hole in body.loops[1:]
        for mouth in crack.mouths
        if linking.mouths_on(body, hole) == [mouth]
    )
    seeds = [seed for crack, mouth in ends if (seed := _seed(body, crack, mouth, length))]
    points = [point for crack in (*chain, *seeds) for point in crack.points]
    spans = (max(abs(point - seed.points[-1]) for point in points) for seed in seeds)
    return [(seed, span / min(len(seeds), 2)) for seed, span in zip(seeds, spans, strict=True)]
