"""Signs that a model, though sound, is not the one that was meant."""

from collections.abc import Iterator

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.case.parts.base import Shape
from fem_crack.case.tables import HoleNear
from fem_crack.core.display import show_length
from fem_crack.geometry import edges as geometry
from fem_crack.geometry import statics
from fem_crack.geometry.body import Body
from fem_crack.geometry.edges import Loop, show
from fem_crack.geometry.solid.plane import in_space
from fem_crack.problem.loads import locate

REDUNDANT_POINTS = (
    "The point supports hold more than rigid motion. A point carries a reaction that "
    "fades as the mesh is refined, so K may not converge: support a segment instead."
)
_MISREAD = 5e-3  # of the part's extent: how well a point is read from a picture


def model_warnings(tables: Tables, shape: Shape, body: Body) -> Iterator[str]:
    """Yield a warning for each sign that the supports, units, cracks or loads are mistaken."""
    if statics.has_redundant_point_support(body):
        yield REDUNDANT_POINTS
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
    yield from _temperature_warnings(tables, body)
    material = tables.material
    if shape.specimen and body.zoning.has_own("thickness") and material and material.flow_stress:
        yield "Net-section collapse is judged on part.thickness, without that of the zones."
    if not shape.specimen:
        yield from _mouth_warnings(tables, body)
        yield from _place_warnings(tables, shape, body)
        yield from _held_edge_warnings(body)
        yield from _pressure_warnings(tables, shape, body)


def _temperature_warnings(tables: Tables, body: Body) -> Iterator[str]:
    """Warn of a temperature whose mesh does not cover the part."""
    for load in tables.load:
        if load.file and load.kind == "temperature":
            rim = np.concatenate([edge.at(np.linspace(0, 1, 9)) for edge in body.edges])
            if (misses := load.values.misses(in_space(rim))).any():
                yield (
                    f"The part leaves the mesh of {load.file.file} at {show(rim[misses][0])}. "
                    "Beyond it, the temperature is taken as that at the mesh's nearest place."
                )


def _mouth_warnings(tables: Tables, body: Body) -> Iterator[str]:
    """Warn of a mouth that was moved, and of a tip that was probably meant as a mouth."""
    for table, crack in zip(tables.crack, body.cracks, strict=False):
        for mouth in crack.mouths:
            drawn = min(table.points or [mouth], key=lambda point: abs(point - mouth))
            if abs(drawn - mouth) > 1e-5 * body.extent:
                yield (
                    f"The crack's end at {show(drawn)} was taken as a mouth, and moved "
                    f"{show_length(abs(drawn - mouth), 3)} onto the boundary."
                )
        mouth = crack.points[0]
        if (near := table.mouth_near) is not None and abs(near - mouth) > 0.02 * body.extent:
            yield (
                f"The mouth is at {show(mouth)}, {show_length(abs(near - mouth), 3)} from "
                "mouth_near."
            )
    for tip in (tip for tip in body.tips if not body.cracks[tip.crack].has_mouth):
        if tip.to_boundary < max(tip.length / 20, min(tip.length / 2, _MISREAD * body.extent)):
            yield (
                f"The crack's end at {show(tip.position)} is {show_length(tip.to_boundary, 3)} "
                "short of the boundary, so it is a tip, and the life ends when it gets there. For "
                "an edge crack, put it on the boundary, or give mouth_near and length."
            )


def _place_warnings(tables: Tables, shape: Shape, body: Body) -> Iterator[str]:
    """Warn of a `hole_near` that is far from any hole, and of loads that all act on supports."""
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
    strains = any(load.displacement or load.is_throughout for load in tables.load)
    if (
        loads
        and not strains
        and all(locate(load.on, body, shape) in clamped for load in loads if load.on is not None)
    ):
        yield "Every load acts on a place that is held in x and y, and so strains nothing."


def _held_edge_warnings(body: Body) -> Iterator[str]:
    """Warn of a crack that a support keeps from opening: at its mouth, or round a hole near it."""
    held = [support.where for support in body.supports if isinstance(support.where, tuple)]
    for edges in dict.fromkeys(held):
        on_edge = edges[0].at(0.5)
        hole = next((h for h in body.loops[1:] if _is_on(h, on_edge, body)), None)
        for crack in body.cracks:
            gap = min(geometry.distance(edges, point) for point in crack.points)
            if hole and gap < geometry.bounds(hole)[1]:
                yield (
                    f"The hole at {show(geometry.bounds(hole)[0])} is held at every point, as if "
                    "bonded to a rigid plug, which shields the crack beside it. On a bolt or a "
                    'pin, K may be many times higher: set fix = "pin" instead.'
                )
                break
            if crack.has_mouth and _is_on(edges, crack.points[0], body):
                yield (
                    f"The crack's mouth at {show(crack.points[0])} is on a supported edge, which "
                    "holds both of its faces there. If the real mouth is free, K is too low."
                )


def _pressure_warnings(tables: Tables, shape: Shape, body: Body) -> Iterator[str]:
    """Warn of a crack that opens into a pressure which its faces do not carry."""
    on_faces = {load.steady for load in tables.load if load.on_faces}
    mouths = [mouth for crack in body.cracks for mouth in crack.mouths]
    for load in tables.load:
        if load.on is None or (load.pressure or 0) <= 0 or load.steady in on_faces:
            continue
        edges = locate(load.on, body, shape)
        for mouth in mouths:
            if isinstance(edges, tuple) and _is_on(edges, mouth, body):
                yield (
                    f"The crack at {show(mouth)} opens into an edge under pressure, but its faces "
                    "carry none of it. If a fluid can enter, K is higher: add the same pressure "
                    'as a load with on = "crack".'
                )


def _is_on(edges: Loop, point: complex, body: Body) -> bool:
    return geometry.distance(edges, point) <= 1e-6 * body.extent
