"""The units in which a result is shown to people: those of its case's [units]."""

import json
from typing import Any

from fem_crack.case.tables import Units
from fem_crack.core import units
from fem_crack.core.display import Display, Unit
from fem_crack.results.base import Result


def display_of(result: Result) -> Display:
    """Return the units in which to show the result."""
    return Units.model_validate((result.case or {}).get("units", {})).display()


def percent(error: float) -> str:
    """Return a relative error as a percentage, such as "0.12 %"."""
    return f"{100 * error:.2g} %" if error < 0.995 else f"{100 * error:.0f} %"


def count(cycles: float | None) -> str:
    """Return a number of cycles as text. None is a life that does not end."""
    if cycles is None:
        return "∞"
    return f"{cycles:,.0f}" if 100 <= cycles < 1e12 else f"{cycles:.3g}"


def in_json(dimension: units.Dimension | None) -> Unit:
    """Return the unit that the JSON uses for a dimension, with its size in internal units."""
    if dimension in (units.INTENSITY, units.ENERGY, units.DENSITY):
        return Unit(dimension.usual, units.factor(dimension.usual, dimension))
    return Unit(dimension.internal if dimension else "", 1.0)


def text_of(value: Any, most: int | None = None) -> str:
    """Return a value from a case as text, cut to `most` characters if that is given."""
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return text if most is None or len(text) <= most else f"{text[: most - 1]}…"
