"""A part that the user draws: corner points and round holes."""

from itertools import combinations
from typing import Annotated, Literal

from pydantic import Field, StrictStr

from fem_crack.model import geometry
from fem_crack.model.errors import InputError
from fem_crack.model.geometry import Loop
from fem_crack.model.part import PlanePart, Shape
from fem_crack.model.schema import OneOrMany, Point, Size, Table


class Hole(Table):
    center: Point
    radius: Size
    name: StrictStr | None = None


class Outline(PlanePart):
    kind: Literal["outline"]
    outline: Annotated[tuple[Point, ...], Field(min_length=3)]
    holes: Annotated[tuple[Hole, ...], OneOrMany] = ()

    def shape(self) -> Shape:
        outer = _simple_polygon(self.outline)
        _check_holes(outer, self.holes)
        holes = [geometry.hole(hole.center, hole.radius) for hole in self.holes]
        names = {hole.name: loop for hole, loop in zip(self.holes, holes, strict=True) if hole.name}
        return Shape((outer, *holes), names)


def _simple_polygon(corners: tuple[complex, ...]) -> Loop:
    import shapely

    gap = 1e-7 * max(abs(corner - corners[0]) for corner in corners)
    following = (*corners[1:], corners[0])
    distinct = [a for a, b in zip(corners, following, strict=True) if abs(a - b) > gap]
    if len(distinct) < 3:
        raise InputError("part.outline: needs three different corners")
    drawn = shapely.Polygon([(corner.real, corner.imag) for corner in distinct])
    if not drawn.is_valid or shapely.minimum_clearance(drawn) <= gap:
        raise InputError(
            "part.outline: crosses or touches itself; list the corners in order round the part"
        )
    return geometry.polygon(distinct)


def _check_holes(outer: Loop, holes: tuple[Hole, ...]) -> None:
    gap = 1e-7 * geometry.bounds(outer)[1]
    for index, hole in enumerate(holes):
        if hole.name == "crack":
            raise InputError(f"part.holes.{index}.name: 'crack' means the faces; choose another")
        inside = geometry.encloses(outer, hole.center)
        if not inside or geometry.distance(outer, hole.center) <= hole.radius + gap:
            raise InputError(f"part.holes.{index}: is not wholly inside the outline; move it in")
    for (first, a), (second, b) in combinations(enumerate(holes), 2):
        if abs(a.center - b.center) <= a.radius + b.radius + gap:
            raise InputError(f"part.holes.{second}: overlaps hole {first}; move them apart")
        if a.name is not None and a.name == b.name:
            raise InputError(f"part.holes.{second}.name: '{a.name}' is taken; choose another")
