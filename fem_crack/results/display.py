"""The units in which a result is shown to people: those of its case's [units]."""

import json
from dataclasses import dataclass, fields
from typing import Any

from fem_crack.model import units
from fem_crack.model.tables import Units
from fem_crack.results.base import UNITS, Result


@dataclass(frozen=True)
class Unit:
    name: str
    size: float  # in the JSON's unit

    def label(self, quantity: str) -> str:
        return f"{quantity} [{self.name}]" if self.name else quantity

    def show(self, value: float | None, digits: int = 5) -> str:
        return "–" if value is None else f"{value / self.size:.{digits}g}"

    def with_name(self, value: float, digits: int = 5) -> str:
        return f"{self.show(value, digits)} {self.name}".rstrip()


@dataclass(frozen=True)
class Display:
    length: Unit
    force: Unit
    stress: Unit
    K: Unit
    rate: Unit
    compliance: Unit

    def like(self, unit: str | None) -> Unit:
        """The one that stands for a unit of the JSON."""
        own = {UNITS[field.name]: getattr(self, field.name) for field in fields(self)}
        return {**own, "N*mm": self.load("moment")}.get(unit or "", Unit(unit or "", 1.0))

    def load(self, kind: str) -> Unit:
        moment = Unit(f"{self.force.name}·{self.length.name}", self.force.size * self.length.size)
        return {"force": self.force, "stress": self.stress, "moment": moment}[kind]


def display_of(result: Result) -> Display:
    stated = Units.model_validate((result.case or {}).get("units", {}))
    sizes = stated.bare()
    length = Unit(stated.length, sizes[units.LENGTH])
    stress = Unit(stated.stress, sizes[units.STRESS])
    K = Unit("MPa√m", 1.0)
    if stress.name.lower().endswith("si"):
        K = Unit(f"{stress.name}√in", stress.size * 25.4**0.5 / units.MPA_SQRT_M)
    rate = Unit(f"{length.name}/cycle", length.size / 1000)
    compliance = Unit(f"{length.name}/{stated.force}", length.size / sizes[units.FORCE])
    return Display(length, Unit(stated.force, sizes[units.FORCE]), stress, K, rate, compliance)


def percent(error: float) -> str:
    return f"{100 * error:.2g} %" if error < 0.995 else f"{100 * error:.0f} %"


def count(cycles: float | None) -> str:
    if cycles is None:
        return "∞"
    return f"{cycles:,.0f}" if 100 <= cycles < 1e12 else f"{cycles:.3g}"


def in_json(dimension: units.Dimension | None) -> Unit:
    """The JSON's unit for a key of a case, with its size in internal units."""
    if dimension in (units.INTENSITY, units.ENERGY):
        return Unit(dimension.usual, units.factor(dimension.usual, dimension))
    return Unit(dimension.internal if dimension else "", 1.0)


def text_of(value: Any, most: int | None = None) -> str:
    """A stated value, cut to so many characters."""
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return text if most is None or len(text) <= most else f"{text[: most - 1]}…"
