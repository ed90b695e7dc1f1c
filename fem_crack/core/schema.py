"""How a case's tables are checked: field types with units, and errors that name the key."""

import math
import numbers
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Annotated, Any, NamedTuple, TypeVar, cast

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    StrictBool,
    ValidationError,
    model_validator,
)

from fem_crack.core import units
from fem_crack.core.errors import InputError, suggest
from fem_crack.core.in_memory import plain_data
from fem_crack.core.units import Dimension

T = TypeVar("T", bound="Table")


class KeyProblem(InputError):
    """An error in one key of the table being checked. `explain` adds the path to that table."""

    def __init__(self, key: str, cause: str) -> None:
        super().__init__(cause)
        self.key = key


@dataclass
class Reading:
    """What a bare number means in the case being read, and the warnings met on the way."""

    bare: Mapping[Dimension, float] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


_reading: ContextVar[Reading | None] = ContextVar("reading", default=None)


@contextmanager
def reading(bare: Mapping[Dimension, float]) -> Iterator[Reading]:
    """Read bare numbers inside the block in these units, and yield what collects the warnings."""
    current = Reading(bare)
    token = _reading.set(current)
    try:
        yield current
    finally:
        _reading.reset(token)


def to_number(value: object) -> float:
    """Return a finite number without a unit, which may be stated as text."""
    if isinstance(value := plain_data(value), str):
        value, unit = units.split_quantity(value)
        if unit not in ("", "cycle"):
            raise InputError(f"takes a plain number, without '{unit}'")
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"expected a number, not {value!r}")
    if not -1e100 < cast(float, value) < 1e100:
        raise InputError("expected a finite number")
    return float(value)


def to_internal(value: object, dimension: Dimension) -> tuple[float, bool]:
    """Return a quantity in internal units, and whether it was stated as a bare number."""
    value = plain_data(value)
    number, unit = units.split_quantity(value) if isinstance(value, str) else (value, "")
    number = to_number(number)
    if unit:
        return number * units.factor(unit, dimension), False
    if dimension == units.INTENSITY:
        raise InputError(f'a value of K needs its unit, as in "{number:g} {dimension.usual}"')
    if dimension == units.DENSITY:
        raise InputError(f'a density needs its unit, as in "7850 {dimension.usual}"')
    return number * (_reading.get() or Reading()).bare.get(dimension, 1.0), True


@dataclass(frozen=True)
class Measured(BeforeValidator):
    """The check of a key that holds a quantity. It remembers the dimension, for `core.keys`."""

    dimension: Dimension = field(kw_only=True)


def quantity(dimension: Dimension, usual: tuple[float, float] = (0, math.inf)) -> BeforeValidator:
    """Return the check of a key with a unit. A bare number outside `usual` earns a warning."""

    def convert(value: object, info: Any) -> float:
        number, bare = to_internal(value, dimension)
        current = _reading.get()
        if current and bare and number and not usual[0] <= abs(number) <= usual[1]:
            current.warnings.append(
                f"{info.field_name} = {value} is read as {number:g} {dimension.internal}: "
                "the units look wrong. Write the unit with the number, or set [units]."
            )
        return number

    return Measured(convert, dimension=dimension)


def to_point(value: object, dimension: Dimension = units.LENGTH) -> complex:
    """Return a stated [x, y] as x + iy, in internal units."""
    if isinstance(value, complex):  # a specimen's own, already in internal units
        return value
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise InputError(f"expected two values, [x, y], not {value!r}")
    return complex(*(to_internal(component, dimension)[0] for component in value))


class Vector(NamedTuple):
    """A point or a vector in space."""

    x: float
    y: float
    z: float


def to_vector(value: object, dimension: Dimension | None = units.LENGTH) -> Vector:
    """Return a stated [x, y, z] in internal units. Without a dimension it is plain numbers."""
    if isinstance(value, Vector):
        return value
    if not isinstance(value, list | tuple) or len(value) != 3:
        raise InputError(f"expected three values, [x, y, z], not {value!r}")
    return Vector(*(to_internal(v, dimension)[0] if dimension else to_number(v) for v in value))


def to_point_or_vector(value: object, dimension: Dimension) -> complex | Vector:
    """Return a stated [x, y] as x + iy, or a stated [x, y, z] as a vector."""
    if isinstance(value, list | tuple) and len(value) == 3:
        return to_vector(value, dimension)
    return to_point(value, dimension)


def _direction(value: object) -> Vector:
    """Return a stated [x, y, z] as a unit vector."""
    vector = to_vector(value, None)
    if not (size := math.hypot(*vector)):
        raise InputError("is zero, and so points nowhere; give a direction such as [0, 1, 0]")
    return Vector(*(component / size for component in vector))


def _vector(dimension: Dimension) -> PlainValidator:
    return PlainValidator(lambda value: to_point(value, dimension))


def _as_list(value: object) -> object:
    """Return a lone table as a list of one."""
    return [value] if isinstance(value, Mapping) else value


def _stated(value: Any) -> float | str:
    """Check a value whose dimension is that of another key, and leave it to be converted later."""
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        raise InputError(f"expected a number, with or without its unit, not {value!r}")
    return value


Positive = Field(gt=0)
OneOrMany = BeforeValidator(_as_list)
Flag = StrictBool
Number = Annotated[float, BeforeValidator(to_number)]
Stated = Annotated[float | str, PlainValidator(_stated)]
Length = Annotated[float, quantity(units.LENGTH)]
Size = Annotated[float, Positive, quantity(units.LENGTH)]
Width = Annotated[float, Positive, quantity(units.LENGTH, usual=(1, 1e5))]
Thickness = Annotated[float, Positive, quantity(units.LENGTH, usual=(0.1, 1e4))]
Force = Annotated[float, quantity(units.FORCE)]
Moment = Annotated[float, quantity(units.MOMENT)]
Stress = Annotated[float, quantity(units.STRESS, usual=(0, 1e4))]
Strength = Annotated[float, Positive, quantity(units.STRESS, usual=(1, 1e4))]
Modulus = Annotated[float, Positive, quantity(units.STRESS, usual=(500, 2e6))]
Angle = Annotated[float, quantity(units.ANGLE)]
Intensity = Annotated[float, quantity(units.INTENSITY)]
Point = Annotated[complex, units.LENGTH, _vector(units.LENGTH)]
ForceVector = Annotated[complex, units.FORCE, _vector(units.FORCE)]
StressVector = Annotated[
    complex | Vector, units.STRESS, PlainValidator(lambda v: to_point_or_vector(v, units.STRESS))
]
SpacePoint = Annotated[Vector, units.LENGTH, PlainValidator(lambda value: to_vector(value))]
Direction = Annotated[Vector, PlainValidator(_direction)]


@dataclass(frozen=True)
class UnitName(BeforeValidator):
    """The check of a key that holds the name of a unit."""


def unit_of(dimension: Dimension) -> BeforeValidator:
    """Return the check of a key that names a unit of this dimension."""

    def check(value: object) -> object:
        if not isinstance(value, str):
            raise InputError(f'expected a unit such as "{dimension.usual}"')
        units.factor(value, dimension)
        return value

    return UnitName(check)


class Table(BaseModel):
    """One immutable table of a case."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, Mapping):
            for key in data:
                if key not in cls.model_fields:
                    raise KeyProblem(key, f"unknown key; {suggest(str(key), cls.model_fields)}")
        return data

    def given(self, *keys: str) -> list[str]:
        """Return those of the keys that have a value."""
        return [key for key in keys if getattr(self, key) is not None]

    def exactly_one(self, *keys: str) -> None:
        """Refuse the table unless just one of the keys has a value."""
        if len(self.given(*keys)) != 1:
            raise InputError(f"give exactly one of {', '.join(keys)}")


def validate(kind: type[T], stated: Mapping[str, Any]) -> T:
    """Return the checked table, or raise InputError that names the first wrong key."""
    stated = plain_data(stated)
    try:
        return kind.model_validate(stated)
    except ValidationError as error:
        raise InputError(explain(error, stated, {})) from None


def explain(
    error: ValidationError, stated: Mapping[str, Any], aliases: Mapping[str, Iterable[str]]
) -> str:
    """Return the first problem as "dotted.key: cause".

    `aliases` are further values to suggest for a selector, such as the named laws for `law`.
    """
    problem = error.errors()[0]
    context = problem.get("ctx", {})
    keys = _stated_keys(problem["loc"], stated, missing=problem["type"] == "missing")
    cause = problem["msg"].replace("Input should", "must")
    match problem["type"]:
        case "value_error":
            cause = str(context["error"])
            keys += [context["error"].key] if isinstance(context["error"], KeyProblem) else []
        case "missing":
            cause = "is missing; add it"
        case "union_tag_invalid" | "union_tag_not_found":
            cause = _explain_tag(problem["input"], context, keys, aliases)
        case "literal_error":
            cause = f"must be {context['expected']}, not {problem['input']!r}"
        case "model_type" | "model_attributes_type" | "dict_type":
            cause = f"expected a table of keys, not {problem['input']!r}"
        case "tuple_type":
            cause = f"expected a list, not {problem['input']!r}"
        case "too_long":
            cause = f"takes at most {context['max_length']} entries"
        case "too_short":
            cause = f"needs at least {context['min_length']} entries"
    return f"{'.'.join(map(str, keys))}: {cause}" if keys else cause


def _explain_tag(
    table: object, context: Mapping[str, Any], keys: list[Any], aliases: Mapping[str, Iterable[str]]
) -> str:
    """Return what is wrong with a selector, such as `kind`, and add the key at fault to `keys`."""
    selector = context["discriminator"].strip("'")
    if "tag" in context:
        keys.append(selector)
        valid = [*context["expected_tags"].replace("'", "").split(", "), *aliases.get(selector, ())]
        return f"unknown {selector} '{context['tag']}'; {suggest(context['tag'], valid)}"
    for key in table if isinstance(table, Mapping) else ():
        if suggest(str(key), [selector]).startswith("did"):
            keys.append(key)
            return f"unknown key; {suggest(str(key), [selector])}"
    keys.append(selector)
    return "is missing; add it"


def _stated_keys(location: tuple[Any, ...], stated: Any, missing: bool) -> list[Any]:
    """Return Pydantic's location of an error, less the steps that the user never wrote."""
    keys = []
    for step in location:
        in_table = isinstance(stated, Mapping) and step in stated
        in_list = isinstance(stated, list | tuple) and step in range(len(stated))
        if in_table or in_list:
            keys.append(step)
            stated = stated[step]
    return [*keys, location[-1]] if missing else keys
