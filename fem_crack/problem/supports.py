"""A case's supports, pins and prescribed displacements, placed on its body."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.case.parts.base import Shape
from fem_crack.case.tables import LoadTable, SupportTable
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError, error_context
from fem_crack.geometry import edges as geometry
from fem_crack.geometry.body import Body, Pin, Support
from fem_crack.geometry.edges import Loop
from fem_crack.geometry.loads import Displacement
from fem_crack.problem.kinds import table_key
from fem_crack.problem.loads import check_off_cracks, locate, round_hole, thickness_along

Place = complex | Loop


def supported(body: Body, tables: Tables, shape: Shape) -> Body:
    """Return the body with its supports, then one for each displacement, and with its pins."""
    supports: dict[str, Support] = {}
    pins: dict[str, Pin] = {}
    holders = holding_tables(tables)
    for key, table in holders.items():
        with error_context(key):
            assert table.on is not None
            with error_context("on"):
                where = locate(table.on, body, shape)
            if isinstance(table, SupportTable) and table.fix == "pin":
                pins[key] = _pin(table, where, body)
                continue
            if isinstance(where, complex):
                check_off_cracks(body, where, "move it to one side")
            supports[key] = Support(where, held_axes(table))
    held = {key: (support.where, support.axes) for key, support in supports.items()}
    check_no_fight(holders, held, partial(_meeting, body))
    _check_pins_are_alone(body, pins, supports)
    return replace(body, supports=tuple(supports.values()), pins=tuple(pins.values()))


def holding_tables(tables: Tables) -> dict[str, SupportTable | LoadTable]:
    """Return the supports and then the displacements, by their keys."""
    holders: dict[str, SupportTable | LoadTable] = {
        table_key("support", index, len(tables.support)): table
        for index, table in enumerate(tables.support)
    }
    for index, load in enumerate(tables.load):
        if load.displacement:
            holders[table_key("load", index, len(tables.load))] = load
    return holders


def held_axes(table: SupportTable | LoadTable) -> tuple[int, ...]:
    """Return the axes that a support holds, or that a displacement prescribes."""
    if isinstance(table, SupportTable):
        return tuple(map("xyz".index, table.fix))
    return tuple(axis for axis, u in enumerate(table.displacement or ()) if u is not None)


def support_number(tables: Tables, load: LoadTable) -> int:
    """Return the number, among a body's supports, of the one that a displacement moves."""
    moved = [each for each in tables.load if each.displacement]
    before = sum(support.fix != "pin" for support in tables.support)
    return before + next(n for n, each in enumerate(moved) if each is load)


def displacement(tables: Tables, load: LoadTable) -> Displacement:
    """Return a stated displacement as a load."""
    move = complex(*(u or 0.0 for u in load.displacement or ()))
    return Displacement(support_number(tables, load), move)


def _pin(table: SupportTable, where: Place, body: Body) -> Pin:
    hole = round_hole(where)
    if abs(sum(edge.sweep for edge in hole) + 2 * np.pi) > 1e-6:
        raise InputError("a pin may bear on any side, so it needs a whole round hole")
    thickness_along(body, hole)
    return Pin(hole, table.contact_angle or 90.0, 1 / table.stiffness if table.stiffness else 0.0)


def check_no_fight(
    tables: Mapping[str, SupportTable | LoadTable],
    held: Mapping[str, tuple[Any, tuple[int, ...]]],
    meeting: Callable[[Any, Any], str | None],
) -> None:
    """Refuse a point that is held at two different displacements. Those of one place add up.

    `held` has each table's place and axes, and `meeting` says where two places meet, if they do.
    """
    totals: defaultdict[Any, Floats] = defaultdict(lambda: np.zeros((2, 3)))
    moves = dict.fromkeys(held, np.zeros((2, 3)))  # [(cyclic, steady), axis]
    for key, (place, axes) in held.items():
        if isinstance(table := tables[key], LoadTable) and table.displacement:
            moves[key] = totals[place]
            moves[key][int(table.steady), axes] += [table.displacement[a] or 0.0 for a in axes]
    for one, other in combinations(held, 2):
        for axis in set(held[one][1]) & set(held[other][1]):
            differ = (moves[one] != moves[other])[:, axis].any()
            if differ and (where := meeting(held[one][0], held[other][0])):
                raise InputError(
                    f"{other}: moves {where} along {'xyz'[axis]}, where {one} holds it otherwise. "
                    'Make that component "free", or keep the two places apart'
                )


def _check_pins_are_alone(body: Body, pins: dict[str, Pin], supports: dict[str, Support]) -> None:
    places = {key: pin.hole for key, pin in pins.items()}
    others: dict[str, Place] = {key: support.where for key, support in supports.items()}
    for key, hole in places.items():
        for other, place in (others | places).items():
            if other != key and _meeting(body, hole, place):
                raise InputError(f"{key}: its hole is also held by {other}; drop one of them")


def _meeting(body: Body, one: Place, other: Place) -> str | None:
    """Return a point that two places share, in words, if there is one."""
    for own, theirs in ((one, other), (other, one)):
        ends = [own] if isinstance(own, complex) else [p for e in own for p in (e.start, e.end)]
        for end in ends:
            gap = (
                abs(end - theirs) if isinstance(theirs, complex) else geometry.distance(theirs, end)
            )
            if gap < 1e-6 * body.extent:
                return geometry.show(end)
    return None
