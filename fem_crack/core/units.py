"""Units as engineers type them, to and from the internal mm, N and MPa."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache

from fem_crack.core.errors import InputError, suggest
from fem_crack.core.unit_algebra import Size, defined, evaluate


@dataclass(frozen=True)
class Dimension:
    """A kind of quantity: its name in messages, its internal unit, and a unit to suggest.

    `own_units` are defined for it alone, since elsewhere "g", "s" and "K" mean other things.
    """

    name: str
    internal: str
    usual: str
    own_units: tuple[str, ...] = ()


LENGTH = Dimension("a length", "mm", "mm")
FORCE = Dimension("a force", "N", "kN")
STRESS = Dimension("a stress", "MPa", "MPa")
MOMENT = Dimension("a moment", "N*mm", "N*m")
ANGLE = Dimension("an angle", "deg", "deg")
INTENSITY = Dimension("a stress intensity", "MPa*sqrt(mm)", "MPa*sqrt(m)")
COMPLIANCE = Dimension("a compliance", "mm/N", "mm/kN")
ENERGY = Dimension("an energy per area", "N/mm", "kJ/m^2")
RATE = Dimension("a growth rate", "mm/cycle", "m/cycle")
STIFFNESS = Dimension("a stiffness", "N/mm", "kN/mm")
_MASSES = (
    "kg = *",
    "g = 1e-3 * kg",
    "t = 1e3 * kg = tonne = Mg",
    "lb = 0.45359237 * kg = lbm = lbs",
)
DENSITY = Dimension("a density", "t/mm^3", "kg/m^3", _MASSES)
_GRAVITY = ("s = * = sec", "g = 9806.65 * mm / s ** 2 = g_0")
ACCELERATION = Dimension("an acceleration", "mm/s^2", "m/s^2", _GRAVITY)
_DEGREES = ("K = * = C = degC = ΔdegC", "F = K / 1.8 = degF = ΔdegF")
TEMPERATURE = Dimension("a change of temperature", "K", "K", _DEGREES)
EXPANSION = Dimension("a thermal expansion", "K^-1", "K^-1", _DEGREES)
SPEED = Dimension("a speed of rotation", "rpm", "rpm", ("rpm = *",))

OF_LOADS = {"force": FORCE, "stress": STRESS, "moment": MOMENT}  # those of specimens

MPA_SQRT_M = math.sqrt(1000.0)  # in MPa√mm

# As engineers mean them: "mil" is a length, "Nm" a moment and "lb" a force.
_DEFINITIONS = (
    "mm = * = millimetre = millimeter = millimetres = millimeters",
    "m = 1000 * mm = metre = meter = metres = meters",
    "cm = 10 * mm",
    "um = 1e-3 * mm = μm = micron = microns",
    "nm = 1e-6 * mm",
    "inch = 25.4 * mm = in = inches",
    "ft = 12 * inch = foot = feet",
    "mil = 1e-3 * inch = thou = mils",
    "N = * = newton = newtons",
    "daN = 10 * N",
    "kN = 1e3 * N",
    "MN = 1e6 * N",
    "kgf = 9.80665 * N = kp",
    "lbf = 4.4482216152605 * N = lb = lbs",
    "kip = 1000 * lbf = kips",
    "MPa = N / mm ** 2",
    "Pa = 1e-6 * MPa",
    "kPa = 1e-3 * MPa",
    "GPa = 1e3 * MPa",
    "bar = 0.1 * MPa = barg",
    "atm = 1.01325 * bar",
    "psi = lbf / inch ** 2 = psig",
    "ksi = 1e3 * psi = kpsi",
    "Msi = 1e6 * psi",
    "Nmm = N * mm",
    "Nm = N * m",
    "kNm = kN * m",
    "kJ = kN * m",
    "deg = * = degree = degrees",
    f"rad = {180 / math.pi} * deg = radian = radians",
    "cycle = * = cyc = cycles",
)
_LENGTHS = 8  # the first of those
_WORD = r"[^\W\d_]+"
_FACTOR = rf"\(*{_WORD}\)*(\^-?\d{{1,2}}(\.\d+)?\)*)?"
_PRODUCT = re.compile(rf"{_FACTOR}([*/]{_FACTOR})*")
_PER_DEGREE = re.compile(r"(?:\s+1)?\s*/\s*(Δ?(?:°|deg)?[KCF])$")  # as in "12e-6 1/K"
_QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)


@cache
def _sizes(own: tuple[str, ...] = ()) -> dict[str, Size]:
    """Return every unit by its name or, beside a dimension's own units, those of length."""
    return defined((*_DEFINITIONS[:_LENGTHS], *own) if own else _DEFINITIONS)


def _plain(text: str) -> str:
    """Return text with superscripts, typographic minus signs and no-break spaces made plain."""
    text = unicodedata.normalize("NFKC", text)
    return re.sub("[−–]", "-", text).replace("⁄", "/").strip()


def _as_product(unit: str) -> str:
    """Return a unit, however it was typed, as names joined by *, / and ^."""
    unit = _plain(unit).replace("°", "deg").replace("**", "^")
    unit = re.sub(r"\^(\(?-?)\.(?=\d)", r"^\g<1>0.", unit)
    unit = re.sub(rf"(?:√|(?i:sqrt))\s*(?:\(\s*({_WORD})\s*\)|({_WORD}))", r" (\1\2^0.5)", unit)
    unit = re.sub(r"\s*([*/^])\s*", r"\1", unit.strip())
    unit = re.sub(r"(?<=[^\W\d_])(?=-?\d)", "^", unit)
    unit = re.sub(r"\^\(([-\d./]+)\)", r"^\1", unit)
    unit = re.sub(r"\^(-?\d)/2", lambda match: f"^{int(match[1]) / 2}", unit)
    return re.sub(r"[\s·⋅×*.-]+(?=[^\W\d_]|\()", "*", unit)


def _known_name(name: str, names: list[str]) -> str:
    """Return a unit's own name. Case is forgiven unless it tells two units apart (Nm, nm)."""
    if name in names:
        return name
    candidates = [known for known in names if known.lower() == name.lower()]
    if len(candidates) == 1 and name not in ("mN", "mPa"):
        return candidates[0]
    raise InputError(f"unknown unit '{name}'; {suggest(name, names)}")


@lru_cache(maxsize=256)
def _parse(unit: str, own: tuple[str, ...] = ()) -> Size:
    """Return the size of a unit, or raise InputError if it cannot be read."""
    product = _as_product(unit)
    if len(product) > 60 or not _PRODUCT.fullmatch(product) or not _brackets_match(product):
        raise InputError(f"cannot read the unit '{unit}'; write it like 'kN' or 'MPa*sqrt(m)'")
    names = re.sub(_WORD, lambda match: _known_name(match[0], list(_sizes(own))), product)
    try:
        return evaluate(names, _sizes(own))
    except (ArithmeticError, SyntaxError):
        raise InputError(f"cannot read the unit '{unit}'; check its powers") from None


def is_known(unit: str) -> bool:
    """Return whether the text can be read as a unit."""
    try:
        return _parse(unit) is not None
    except InputError:
        return False


def ratio(unit: str, other: str) -> float | None:
    """Return how many of `other` make one `unit`, or None unless both are known and of one kind."""
    if not (is_known(unit) and is_known(other)):
        return None
    return _ratio(_parse(unit), _parse(other))


def _ratio(unit: Size, other: Size) -> float | None:
    size = unit / other
    return size.number if size.is_dimensionless else None


@lru_cache(maxsize=256)
def factor(unit: str, dimension: Dimension) -> float:
    """Return the size of one `unit` in internal units, or refuse one of another dimension."""
    if unit == dimension.internal:
        return 1.0
    own = dimension.own_units
    if (size := _ratio(_parse(unit, own), _parse(dimension.internal, own))) is None:
        raise InputError(
            f"'{unit}' is not a unit of {dimension.name}; use one such as '{dimension.usual}'"
        )
    return size


def _brackets_match(text: str) -> bool:
    depths = [text[:end].count("(") - text[:end].count(")") for end in range(len(text) + 1)]
    return min(depths) == 0 == depths[-1]


def split_quantity(text: str) -> tuple[float, str]:
    """Return the number and the unit of text such as "3.3 kN". The unit may be empty."""
    match = _QUANTITY.fullmatch(_PER_DEGREE.sub(r" \1^-1", _plain(text)))
    if match is None:
        raise InputError(f"'{text}' is not a number, or a number with its unit")
    if re.match(r"[,.'/_]?\s*\d", match[2]):
        raise InputError(f"write '{text}' as one number, with a decimal point and no separators")
    return float(match[1]), match[2]
