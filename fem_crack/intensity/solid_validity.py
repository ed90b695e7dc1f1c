"""What to say where the K of a solid is less exact, or means less, than it seems to."""

import math
from collections.abc import Iterable

from fem_crack.case.case import Tables
from fem_crack.core.display import show_length
from fem_crack.geometry.solid.crack import END_ANGLE, END_SHARE
from fem_crack.geometry.solid.front import Front
from fem_crack.intensity import validity


def tolerance_warnings(error: float, tolerance: float, tables: Tables) -> list[str]:
    """Warn if refinement ended with K's error above the tolerance."""
    settings = tables.solve.model_copy(update={"tolerance": tolerance})
    return validity.tolerance_warnings([error], settings)


def end_notes(fronts: Iterable[Front]) -> list[str]:
    """Return the convention by which K is given where a front meets a surface."""
    inside = dict.fromkeys(
        f"{math.degrees(front.margins[0]):.2g}°"
        if front.is_elliptic
        else f"{100 * END_SHARE:g} % of the front"
        for front in fronts
        if not front.is_closed
    )
    if not inside:
        return []
    where = " or ".join(inside) if len(inside) < 3 else f"up to {math.degrees(END_ANGLE):g}°"
    return [
        f"K has no limit where a front meets a surface, so an end has the K of {where} inside it."
    ]


def outgrown_warnings(assumed: tuple[str, float] | None, length: float) -> list[str]:
    """Warn if a crack of this half length feels a size of the part that the case left out."""
    if assumed is None or length < 0.05 * assumed[1]:
        return []
    return [
        f"The crack's half length reaches {show_length(length, 4)}, so its K depends on the "
        f"{show_length(assumed[1], 4)} that was assumed for {assumed[0]}; state that."
    ]
