"""What a part-through crack's growth asks of a case, by formula and in 3D alike."""

import math

from fem_crack.case.case import Tables
from fem_crack.case.tables import Stop
from fem_crack.core.errors import InputError
from fem_crack.problem.surface_crack import has_surface_crack


def refuse_misalignment(tables: Tables) -> None:
    """Refuse a plate's misalignment stress, which growth would take as steady."""
    if has_surface_crack(tables) and tables.surface.misalignment_stress:
        raise InputError(
            "surface.misalignment_stress: it would cycle with the load; for growth, give it as "
            "load.bending_stress"
        )


def can_end(is_endless: bool, toughness: float, stop: Stop) -> bool:
    """Return whether something could stop a crack that has gone through the wall."""
    return not is_endless or toughness < math.inf or bool(stop.given("cycles", "repeats", "length"))
