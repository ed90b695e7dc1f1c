"""The units in which a result is shown to people: those of its case's [units]."""

from dataclasses import dataclass

from fem_crack.model import units
from fem_crack.model.tables import Units
from fem_crack.results.base import Result


@dataclass(frozen=True)
class Unit:
    name: str
    size: float  # in the JSON's unit

    def label(self, quantity: str) -> str:
        return f"{quantity} [{self.name}]"

    def show(self, value: float | None, digits: int = 5) -> str:
        return "–" if value is None else f"{value / self.size:.{digits}g}"

    def with_name(self, value: float, digits: int = 5) -> str:
        return f"{self.show(value, digits)} {self.name}"


@dataclass(frozen=True)
class Display:
    length: Unit
    force: Unit
    stress: Unit
    K: Unit
    rate: Unit
    compliance: Unit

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
