"""Signs that a model, though sound, is not the one that was meant."""

from collections.abc import Iterator

from fem_crack.model import geometry, statics
from fem_crack.model.body import Body
from fem_crack.model.case import Tables
from fem_crack.model.geometry import show
from fem_crack.model.part import Shape
from fem_crack.model.placing_loads import locate
from fem_crack.model.tables import HoleNear

_MISREAD = 5e-3  # of the part's extent: how well a point is read from a picture


def model_doubts(tables: Tables, shape: Shape, body: Body) -> Iterator[str]:
    if statics.has_redundant_point_support(body):
        yield (
            "The point supports hold more than rigid motion. A point carries a reaction that "
            "fades as the mesh is refined, so K may not converge: support a segment instead."
        )
    if not shape.specimen and body.extent < 1:
        yield (
            f"The part is {body.extent:.3g} mm across: the units look wrong, unless it "
            "is that small. Bare numbers are mm unless [units] says otherwise."
        )
    for tip in body.tips:
        ahead = (tip.position + k * tip.clearance * tip.direction for k in (0, 0.01))
        gap = max(geometry.distance(body.zoning.borders, point) for point in ahead)
        if gap < 1e-4 * tip.clearance:
            yield (
                f"The tip at {show(tip.position)} points along a zone's border, and "
                "may be counted on either side; move the border off the crack's line."
            )
    if not shape.specimen:
        yield from _of_mouths(tables, body)
        yield from _of_places(tables, shape, body)


def _of_mouths(tables: Tables, body: Body) -> Iterator[str]:
    for table, crack in zip(tables.crack, body.cracks, strict=False):
        mouth = crack.points[0]
        drawn = min(table.points or [mouth], key=lambda point: abs(point - mouth))
        if crack.has_mouth and abs(drawn - mouth) > 1e-5 * body.extent:
            yield (
                f"The crack's end at {show(drawn)} was taken as a mouth, and moved "
                f"{abs(drawn - mouth):.3g} mm onto the boundary."
            )
        if (near := table.mouth_near) is not None and abs(near - mouth) > 0.02 * body.extent:
            yield f"The mouth is at {show(mouth)}, {abs(near - mouth):.3g} mm from mouth_near."
    for tip in (tip for tip in body.tips if not body.cracks[tip.crack].has_mouth):
        if tip.to_boundary < max(tip.length / 20, min(tip.length / 2, _MISREAD * body.extent)):
            yield (
                f"The crack's end at {show(tip.position)} is {tip.to_boundary:.3g} mm short of "
                "the boundary, so it is a tip, and the life ends when it gets there. For an edge "
                "crack, put it on the boundary, or give mouth_near and length."
            )


def _of_places(tables: Tables, shape: Shape, body: Body) -> Iterator[str]:
    loads = [load for load in tables.load if load.on is not None and not load.on_faces]
    for place in (*(load.on for load in loads), *(support.on for support in tables.support)):
        if isinstance(place, HoleNear) and isinstance(hole := locate(place, body, shape), tuple):
            middle, size = geometry.bounds(hole)
            if geometry.distance(hole, place.point) > size:
                yield (
                    f"No hole is near {show(place.point)}. The nearest, at {show(middle)}, was "
                    "taken; check the coordinates."
                )
    clamped = {support.where for support in body.supports if len(support.axes) == 2}
    if loads and all(
        locate(load.on, body, shape) in clamped for load in loads if load.on is not None
    ):
        yield "Every load acts on a place that is held in x and y, and so strains nothing."
