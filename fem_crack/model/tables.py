"""The tables of a case that describe units, material, crack, loads and the run."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, PlainValidator, model_validator

from fem_crack.model import units
from fem_crack.model.errors import InputError, suggest
from fem_crack.model.schema import (
    Angle,
    Flag,
    ForceVector,
    Intensity,
    KeyProblem,
    Length,
    Modulus,
    Moment,
    Number,
    Point,
    Positive,
    Size,
    Strength,
    Stress,
    StressVector,
    Table,
    quantity,
    to_internal,
    to_point,
    unit_of,
)


class Units(Table):
    length: Annotated[str, unit_of(units.LENGTH)] = "mm"
    force: Annotated[str, unit_of(units.FORCE)] = "N"
    stress: Annotated[str, unit_of(units.STRESS)] = "MPa"

    def bare(self) -> dict[units.Dimension, float]:
        """What one bare unit of each dimension is in mm, N and MPa."""
        length = units.factor(self.length, units.LENGTH)
        force = units.factor(self.force, units.FORCE)
        return {
            units.LENGTH: length,
            units.FORCE: force,
            units.STRESS: units.factor(self.stress, units.STRESS),
            units.MOMENT: force * length,
        }


class Material(Table):
    E: Modulus | None = None
    nu: Annotated[Number, Field(gt=-1, lt=0.5)] | None = None
    yield_strength: Strength | None = None
    tensile_strength: Strength | None = None
    hardening_modulus: Annotated[float, Field(ge=0), quantity(units.STRESS)] | None = None
    cyclic_strength: Strength | None = None
    cyclic_exponent: Annotated[Number, Field(gt=0, le=0.5)] | None = None
    toughness: Annotated[Intensity, Positive] | None = None

    @model_validator(mode="after")
    def _strengths_in_order(self) -> Self:
        if (self.yield_strength or 0) > (self.tensile_strength or float("inf")):
            raise KeyProblem("tensile_strength", "is below yield_strength; check both")
        return self

    @property
    def flow_stress(self) -> float | None:
        """The mean of the strengths that are given."""
        strengths = [value for value in (self.yield_strength, self.tensile_strength) if value]
        return sum(strengths) / len(strengths) if strengths else None


def elastic_constant(material: Material | None, key: Literal["E", "nu"]) -> float:
    if (value := getattr(material, key, None)) is None:
        raise InputError(f"material.{key}: is missing; add it")
    return value


class CrackTable(Table):
    length: Size | None = None
    points: Annotated[tuple[Point, ...], Field(min_length=2)] | None = None
    depth: Size | None = None
    half_length: Size | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.depth and not self.half_length:
            raise KeyProblem("half_length", "is missing; a surface crack has it beside its depth")
        if self.half_length or not self.points:
            self.exactly_one("length", "points", "half_length")
        return self


@dataclass(frozen=True)
class HoleNear:
    point: complex


Place = str | complex | tuple[complex, complex] | HoleNear


def _place(value: object) -> Place:
    match value:
        case str() | complex() | HoleNear():
            return value
        case Mapping() if list(value) == ["hole_near"]:
            return HoleNear(to_point(value["hole_near"]))
        case Mapping() if value:
            key = next(key for key in value if key != "hole_near")
            raise KeyProblem(key, f"unknown key; {suggest(str(key), ['hole_near'])}")
        case (complex() as start, complex() as end):
            return start, end
        case [[_, _] as start, [_, _] as end]:
            return to_point(start), to_point(end)
        case [_, _]:
            return to_point(value)
    raise InputError("give a name, [x, y], [[x, y], [x, y]] or { hole_near = [x, y] }")


def _force(value: object) -> float | complex:
    if isinstance(value, complex):
        return value
    if isinstance(value, list | tuple):
        return to_point(value, units.FORCE)
    return to_internal(value, units.FORCE)[0]


class LoadTable(Table):
    on: Annotated[Place, units.LENGTH, PlainValidator(_place)] | None = None
    force: Annotated[float | complex, units.FORCE, PlainValidator(_force)] | None = None
    moment: Moment | None = None
    stress: Stress | None = None
    bending_stress: Stress | None = None
    residual_stress: Stress | None = None
    traction: StressVector | None = None
    pressure: Stress | None = None
    pin: ForceVector | None = None
    contact_angle: Annotated[Angle, Field(ge=1, le=90)] | None = None
    steady: Flag = False

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if not self.given(*_PLATE_STRESSES) or self.given(*_LOAD_KINDS) not in ([], ["stress"]):
            self.exactly_one(*_LOAD_KINDS, *self.given(*_PLATE_STRESSES))
        if self.on_faces and self.pressure is None:
            raise KeyProblem("on", "the crack's faces take a pressure, and no other load")
        if self.contact_angle is not None and self.pin is None:
            raise KeyProblem("contact_angle", "belongs to a pin; give pin = [fx, fy] or drop it")
        return self

    @property
    def on_faces(self) -> bool:
        return self.on == "crack"

    @property
    def kind(self) -> str:
        return self.given(*_PLATE_STRESSES, *_LOAD_KINDS)[0]


_LOAD_KINDS = ("force", "moment", "stress", "traction", "pressure", "pin")
_PLATE_STRESSES = ("bending_stress", "residual_stress")  # of a surface crack, beside `stress`


class Residual(Table):
    profile: Annotated[tuple[tuple[Length, Stress], ...], Field(min_length=2)]

    @model_validator(mode="after")
    def _runs_from_the_mouth(self) -> Self:
        distances = [distance for distance, _ in self.profile]
        if distances[0] != 0 or distances != sorted(distances) or not distances[-1]:
            raise KeyProblem("profile", "give rows of [distance, stress], rising from distance 0")
        return self


class SupportTable(Table):
    on: Annotated[Place, units.LENGTH, PlainValidator(_place)]
    fix: Literal["x", "y", "xy"]


class Stop(Table):
    length: Size | None = None
    depth: Size | None = None
    cycles: Annotated[Number, Positive] | None = None
    repeats: Annotated[Number, Positive] | None = None
