"""The units in which people see numbers, and quantities written in them for messages."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from fem_crack.core import units


@dataclass(frozen=True)
class Unit:
    """A unit in which numbers are shown."""

    name: str
    size: float  # in the JSON's unit

    def label(self, quantity: str) -> str:
        """Return a column's or an axis's label, such as "a [mm]"."""
        return f"{quantity} [{self.name}]" if self.name else quantity

    def show(self, value: float | None, digits: int = 5) -> str:
        """Return a value in the JSON's unit as a bare number in this one, or a dash for None."""
        return "–" if value is None else f"{value / self.size:.{digits}g}"

    def with_name(self, value: float, digits: int = 5) -> str:
        """Return a value in the JSON's unit as a number in this one, followed by its name."""
        return f"{self.show(value, digits)} {self.name}".rstrip()


@dataclass(frozen=True)
class Display:
    """The units in which a case is shown: its [units], and those that follow from them."""

    length: Unit
    force: Unit
    stress: Unit
    K: Unit
    rate: Unit
    compliance: Unit

    @classmethod
    def of(cls, length: str = "mm", force: str = "N", stress: str = "MPa") -> "Display":
        """Return the display for three base units. K is in MPa√m, or in √in beside psi or ksi."""
        in_mm = units.factor(length, units.LENGTH)
        in_newtons = units.factor(force, units.FORCE)
        in_MPa = units.factor(stress, units.STRESS)
        K = Unit("MPa√m", 1.0)
        if stress.lower().endswith("si"):
            K = Unit(f"{stress}√in", in_MPa * 25.4**0.5 / units.MPA_SQRT_M)
        return cls(
            length=Unit(length, in_mm),
            force=Unit(force, in_newtons),
            stress=Unit(stress, in_MPa),
            K=K,
            rate=Unit(f"{length}/cycle", in_mm / 1000),
            compliance=Unit(f"{length}/{force}", in_mm / in_newtons),
        )

    @property
    def moment(self) -> Unit:
        return Unit(f"{self.force.name}·{self.length.name}", self.force.size * self.length.size)

    @property
    def J(self) -> Unit:
        """kJ/m², or lbf/in beside psi or ksi."""
        if self.K.name.endswith("in"):
            return Unit("lbf/in", units.factor("lbf/in", units.ENERGY))
        return Unit("kJ/m²", 1.0)

    def like(self, unit: str | None) -> Unit:
        """Return the unit that is shown in place of one of the JSON's."""
        own = {
            "mm": self.length,
            "N": self.force,
            "MPa": self.stress,
            "MPa*sqrt(m)": self.K,
            "m/cycle": self.rate,
            "mm/N": self.compliance,
            "N*mm": self.moment,
        }
        return own.get(unit or "", Unit(unit or "", 1.0))

    def load(self, kind: str) -> Unit:
        """Return the unit of a specimen's "force", "stress" or "moment"."""
        return {"force": self.force, "stress": self.stress, "moment": self.moment}[kind]


_current: ContextVar[Display | None] = ContextVar("display", default=None)


@contextmanager
def displaying(display: Display) -> Iterator[None]:
    """Make the warnings, errors and progress lines inside the block use these units."""
    token = _current.set(display)
    try:
        yield
    finally:
        _current.reset(token)


def current_display() -> Display:
    """Return the units that `displaying` has set, or else mm, N and MPa."""
    return _current.get() or Display.of()


# Each takes a value in mm, N and MPa, and returns it with its unit.


def show_length(value: float, digits: int = 6) -> str:
    return current_display().length.with_name(value, digits)


def show_force(value: float, digits: int = 6) -> str:
    return current_display().force.with_name(value, digits)


def show_moment(value: float, digits: int = 6) -> str:
    return current_display().moment.with_name(value, digits)


def show_stress(value: float, digits: int = 6) -> str:
    return current_display().stress.with_name(value, digits)


def show_intensity(value: float, digits: int = 6) -> str:
    return current_display().K.with_name(value / units.MPA_SQRT_M, digits)


def show_rate(value: float, digits: int = 6) -> str:
    return current_display().rate.with_name(value / 1000, digits)
