"""Cracks in a wall, which is that of a plate or a cylinder, or the ligament behind a mouth."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from fem_crack.case.crack_table import CrackTable
from fem_crack.core.arrays import Floats
from fem_crack.core.display import show_length
from fem_crack.core.errors import CrackTooLong, InputError
from fem_crack.geometry.solid.crack import (
    KeyPoint,
    Sheet,
    SolidCrack,
    ellipse,
    elliptic_fronts,
    key_point,
    straight_front,
)
from fem_crack.geometry.solid.plane import Plane
from fem_crack.geometry.solid.section import Section


@dataclass(frozen=True)
class Wall:
    """A section, with a crack's centre on one face at the origin of its plane.

    Attributes:
        thickness: How far the material reaches from that face, along the imaginary axis.
        reach: How far it reaches along the face, on the shorter side.
        bent: Turns the distance along the face + i × the depth into a place of the plane.
        flat: Does the opposite.
        is_symmetric: Whether the part and its loads mirror about the imaginary axis.
    """

    plane: Plane
    section: Section
    thickness: float
    reach: float
    from_mouth: Callable[[Floats], Floats]
    bent: Callable[[Any], Any] = field(default=lambda place: place)
    flat: Callable[[Any], Any] = field(default=lambda place: place)
    is_symmetric: bool = True


def check_fits(key: str, size: float, room: float, what: str) -> None:
    """Refuse a size in mm that uses up all the room."""
    if size >= room * (1 - 1e-9):
        raise CrackTooLong(
            f"its {key} of {show_length(size)} runs through {what}; keep it under "
            f"{show_length(room, 6)}"
        )


def crack_in_wall(wall: Wall, table: CrackTable) -> SolidCrack:
    """Return a surface, embedded or through crack at the wall's origin."""
    if (half_length := table.half_length) is None:
        raise InputError("a crack in this part takes half_length, and not length")
    check_fits("half_length", half_length, wall.reach, "the part")
    if table.form == "through":
        return _through(wall, half_length)
    if table.height and table.ligament:
        depth, center = table.height / 2, table.ligament + table.height / 2
        check_fits("height and ligament", center + depth, wall.thickness, "the wall")
        if center > wall.thickness / 2 * (1 + 1e-9):
            raise InputError(
                "its ligament is the one to the nearer face, and so at most "
                f"{show_length(wall.thickness / 2 - depth, 6)}"
            )
    elif table.depth:
        depth, center = table.depth, 0.0
        check_fits("depth", depth, wall.thickness, "the wall")
    else:
        raise InputError("K needs its depth")
    # An embedded crack's depth points at the nearer face, where K is the larger.
    outline = ellipse(1j * center, *((-half_length, -depth) if center else (half_length, depth)))
    fronts = elliptic_fronts(wall.plane, wall.section, lambda angle: wall.bent(outline(angle)))
    if len(fronts) != 1:
        raise CrackTooLong("it reaches a second face of the part; make it smaller")
    points = key_point("depth", fronts, 90, depth) + key_point("length", fronts, 0, half_length)
    if center:
        points += key_point("far depth", fronts, 270, depth)
    if not wall.is_symmetric:
        points += key_point("other length", fronts, 180, half_length)
    return SolidCrack(
        (Sheet(wall.plane, wall.section, fronts),), tuple(points), wall.from_mouth, wall.flat
    )


def _through(wall: Wall, half_length: float) -> SolidCrack:
    """Return a crack whose two fronts cross the wall squarely."""
    across = 1j * wall.thickness
    ends = (half_length, half_length + across), (across - half_length, -half_length)
    fronts = tuple(straight_front(wall.plane, *map(wall.bent, pair)) for pair in ends)
    names = ("length", "other length")
    points = tuple(KeyPoint(n, f, 0.5, half_length) for n, f in zip(names, fronts, strict=True))
    return SolidCrack(
        (Sheet(wall.plane, wall.section, fronts),), points, wall.from_mouth, wall.flat
    )
