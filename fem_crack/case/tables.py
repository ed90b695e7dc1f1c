"""The tables of a case that describe units, material, loads and the run."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainValidator,
    PrivateAttr,
    model_validator,
)

from fem_crack.case.data_tables import History
from fem_crack.case.field_files import FieldFile, StressFile
from fem_crack.case.material_curves import Curve, RambergOsgood, Tearing
from fem_crack.case.profiles import profile_rows
from fem_crack.core import units
from fem_crack.core.display import Display
from fem_crack.core.errors import InputError, suggest
from fem_crack.core.schema import (
    Angle,
    Direction,
    Flag,
    ForceVector,
    Intensity,
    KeyProblem,
    Length,
    Modulus,
    Moment,
    Number,
    Positive,
    Size,
    Strength,
    Stress,
    StressVector,
    Table,
    Vector,
    quantity,
    to_internal,
    to_point,
    to_point_or_vector,
    to_vector,
    unit_of,
)
from fem_crack.geometry.mesh_field import MeshField


class Units(Table):
    """The [units] table: what bare numbers mean, and the units in which results are shown."""

    length: Annotated[str, unit_of(units.LENGTH)] = "mm"
    """The unit of bare lengths, and of those in printed tables and pictures."""
    force: Annotated[str, unit_of(units.FORCE)] = "N"
    """The unit of bare forces, and of those in printed tables and pictures."""
    stress: Annotated[str, unit_of(units.STRESS)] = "MPa"
    """The unit of bare stresses, and of those in printed tables and pictures."""

    def display(self) -> Display:
        return Display.of(self.length, self.force, self.stress)

    def bare(self) -> dict[units.Dimension, float]:
        """Return the size of a bare 1 of each dimension, in mm, N and MPa."""
        length = units.factor(self.length, units.LENGTH)
        force = units.factor(self.force, units.FORCE)
        return {
            units.LENGTH: length,
            units.FORCE: force,
            units.STRESS: units.factor(self.stress, units.STRESS),
            units.MOMENT: force * length,
            units.STIFFNESS: force / length,
            units.ACCELERATION: length,
        }


class Material(Table):
    """The [material] table. Each key is optional until an analysis needs it."""

    E: Modulus | None = None
    """Young's modulus. It also serves strain histories and the energy law."""
    nu: Annotated[Number, Field(gt=-1, lt=0.5)] | None = None
    """Poisson's ratio."""
    yield_strength: Strength | None = None
    """For retardation, closure, and the check that the plastic zone is small."""
    tensile_strength: Strength | None = None
    """Collapse uses the mean of the strengths that are given."""
    hardening_modulus: Annotated[float, Field(ge=0), quantity(units.STRESS)] | None = None
    """dσ/dε_p, for `closure`."""
    cyclic_strength: Strength | None = None
    """K′ of Ramberg and Osgood's curve, for `closure`."""
    cyclic_exponent: Annotated[Number, Field(gt=0, le=0.5)] | None = None
    """n′ of Ramberg and Osgood's curve, for `closure`."""
    curve: Curve | None = None
    """True stress against strain past yield: rows of [strain, stress], or a file."""
    ramberg_osgood: RambergOsgood | None = None
    """A power law in place of that curve."""
    J_R: Tearing | None = None
    """The resistance to tearing, for `assess`: as `jr` writes it, or rows of [Δa, J in kJ/m²]."""
    toughness: Annotated[Intensity, Positive] | None = None
    """The K at which the part breaks."""
    density: Annotated[float, Positive, quantity(units.DENSITY)] | None = None
    """For spin and acceleration. It needs its unit."""
    expansion: Annotated[float, quantity(units.EXPANSION, usual=(0, 1e-3))] | None = None
    """The coefficient of thermal expansion."""

    @model_validator(mode="after")
    def _strengths_in_order(self) -> Self:
        if (self.yield_strength or 0) > (self.tensile_strength or float("inf")):
            raise KeyProblem("tensile_strength", "is below yield_strength; check both")
        if self.curve and self.ramberg_osgood:
            raise KeyProblem("curve", "and ramberg_osgood both state the hardening; drop one")
        return self

    @property
    def flow_stress(self) -> float | None:
        """The mean of the strengths that are given, in MPa, or None if none is."""
        strengths = [value for value in (self.yield_strength, self.tensile_strength) if value]
        return sum(strengths) / len(strengths) if strengths else None


def material_value(material: Material | None, key: str) -> float:
    """Return a key of [material] that the run needs, or refuse the case for lacking it."""
    if (value := getattr(material, key, None)) is None:
        raise InputError(f"material.{key}: is missing; add it")
    return value


@dataclass(frozen=True)
class HoleNear:
    """The place of a load or a support that is the hole nearest to a point."""

    point: complex


@dataclass(frozen=True)
class FaceNear:
    """The place of a load or a support that is a solid's face nearest to a point."""

    point: Vector


Place = str | complex | tuple[complex, complex] | HoleNear | FaceNear


_NEAR = ("hole_near", "face_near")


def _place(value: object) -> Place:
    """Return a stated `on` as a name, a point, a segment's two ends, a hole or a face."""
    match value:
        case str() | complex() | HoleNear() | FaceNear():
            return value
        case Mapping() if list(value) == ["hole_near"]:
            return HoleNear(to_point(value["hole_near"]))
        case Mapping() if list(value) == ["face_near"]:
            return FaceNear(to_vector(value["face_near"]))
        case Mapping() if unknown := [key for key in value if key not in _NEAR]:
            raise KeyProblem(unknown[0], f"unknown key; {suggest(str(unknown[0]), _NEAR)}")
        case (complex() as start, complex() as end):
            return start, end
        case [[_, _] as start, [_, _] as end]:
            return to_point(start), to_point(end)
        case [_, _]:
            return to_point(value)
    raise InputError(
        "give a name, [x, y], [[x, y], [x, y]] or { hole_near = [x, y] }; on a solid, a name or "
        "{ face_near = [x, y, z] }"
    )


def _force(value: object) -> float | complex | Vector:
    """Return a force in N: one number for a specimen, fx + i fy, or a vector in space."""
    if isinstance(value, complex):
        return value
    if isinstance(value, list | tuple):
        return to_point_or_vector(value, units.FORCE)
    return to_internal(value, units.FORCE)[0]


def _acceleration(value: object) -> complex | Vector:
    return to_point_or_vector(value, units.ACCELERATION)


def _displacement(value: object) -> tuple[float | None, ...]:
    """Return a stated displacement's components in mm, with None for one that is free."""
    if not isinstance(value, list | tuple) or len(value) not in (2, 3):
        raise InputError('expected [ux, uy], or [ux, uy, uz] on a solid; any may be "free"')
    parts = tuple(None if u == "free" else to_internal(u, units.LENGTH)[0] for u in value)
    if all(part is None for part in parts):
        raise InputError("is free along every axis, and so does nothing; give one a value")
    return parts


def _from_the_mouth(rows: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    distances = [distance for distance, _ in rows]
    if distances[0] != 0 or distances != sorted(distances) or not distances[-1]:
        raise InputError("give rows of [distance, stress], rising from distance 0")
    return rows


def _temperature(value: object) -> float | FieldFile:
    """Return a change in K, or the table of a file. A name is told by its suffix."""
    if isinstance(value, Mapping) or (
        isinstance(value, str) and re.search(r"\.[a-zA-Z]\w+$", value)
    ):
        return FieldFile.model_validate(value)
    return to_internal(value, units.TEMPERATURE)[0]


Profile = Annotated[
    tuple[tuple[Length, Stress], ...],
    Field(min_length=2),
    BeforeValidator(profile_rows),
    AfterValidator(_from_the_mouth),
]
Temperature = Annotated[float | FieldFile, units.TEMPERATURE, PlainValidator(_temperature)]
Displaced = Annotated[tuple[float | None, ...], units.LENGTH, PlainValidator(_displacement)]
Acceleration = Annotated[complex | Vector, units.ACCELERATION, PlainValidator(_acceleration)]
Center = Annotated[
    complex | Vector, units.LENGTH, PlainValidator(lambda v: to_point_or_vector(v, units.LENGTH))
]
ContactAngle = Annotated[Angle, Field(ge=1, le=90)]


class LoadTable(Table):
    """One [load] table: a load of one kind, and where it acts."""

    on: Annotated[Place, units.LENGTH, PlainValidator(_place)] | None = None
    """A name, point, segment, `hole_near`, `face_near` or "crack". A specimen needs none."""
    force: Annotated[float | complex | Vector, units.FORCE, PlainValidator(_force)] | None = None
    """One number on a specimen, and otherwise the total [fx, fy], or [fx, fy, fz] on a `solid`."""
    moment: Moment | None = None
    """Bends a specimen, or is an anticlockwise couple on a straight edge."""
    torque: Moment | None = None
    """Twists a round bar or a cylinder about its axis."""
    stress: Stress | None = None
    """A specimen's gross stress."""
    bending_stress: Stress | None = None
    """The bending stress at the face that a surface crack is in."""
    residual_stress: Stress | None = None
    """Uniform, on a surface crack. It never scales."""
    traction: StressVector | None = None
    """Force per area."""
    pressure: Stress | None = None
    """Pushes on an edge, on a solid's face or on the crack's faces, or fills a cylinder."""
    pin: ForceVector | None = None
    """A force on a round hole's crown."""
    contact_angle: ContactAngle | None = None
    """Spreads a pin as a cosine pressure, over plus and minus this."""
    displacement: Displaced | None = None
    """Moves every point of its place by [ux, uy], or [ux, uy, uz]. A component may be "free"."""
    profile: Profile | None = None
    """On the crack: rows of distance from the mouth, and the stress in the uncracked part."""
    field: StressFile | None = None
    """On the crack: a mesh file with the stress in the uncracked part."""
    temperature: Temperature | None = None
    """A change of the whole part's temperature, or a mesh file with that at each point."""
    rpm: Annotated[float, quantity(units.SPEED)] | None = None
    """Spins the part, in revolutions a minute."""
    center: Center | None = None
    """A point on the axis of that spin. A cylinder or a bar spins about its own."""
    axis: Direction | None = None
    """On a `solid`, the direction of that axis; z unless given."""
    acceleration: Acceleration | None = None
    """Pulls on all the part's mass, as gravity does. "9 g" is a value."""
    history: History | None = None
    """This load's own levels, in place of `[cycles]`: a list, or a file of them."""
    steady: Flag = False
    """Keeps the load from scaling with `[cycles]`."""
    secondary: Flag | None = None
    """Whether yielding relieves it, and it brings no collapse; true of heat and displacement."""
    _values: Any = PrivateAttr(None)

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if not self.given(*_PLATE_STRESSES) or self.given(*_LOAD_KINDS) not in ([], ["stress"]):
            if len(kinds := self.given(*_LOAD_KINDS)) > 1:
                raise InputError(
                    f"give exactly one of {', '.join(kinds)}; each takes a [[load]] of its own"
                )
            self.exactly_one(*_LOAD_KINDS, *self.given(*_PLATE_STRESSES))
        if self.on_faces and self.kind not in ("pressure", "profile", "field"):
            raise KeyProblem("on", "the crack's faces take a pressure, a profile or a field")
        if self.kind in ("profile", "field") and not self.on_faces:
            raise KeyProblem("on", f'a {self.kind} acts on = "crack"; set that')
        if self.contact_angle is not None and self.pin is None:
            raise KeyProblem("contact_angle", "belongs to a pin; give pin = [fx, fy] or drop it")
        if self.is_throughout and self.on is not None:
            raise KeyProblem("on", f"{self.kind} acts on the whole part; drop `on`")
        if self.displacement and self.on is None:
            raise KeyProblem("on", "is missing; give the place that is moved")
        if self.steady and self.history:
            raise KeyProblem("history", "a steady load has none; drop one of them")
        if self.rpm is None and (keys := self.given("center", "axis")):
            raise KeyProblem(keys[0], "belongs to a spin; give rpm or drop it")
        return self

    @property
    def is_secondary(self) -> bool:
        if self.secondary is None:
            return self.temperature is not None or self.displacement is not None
        return self.secondary

    @property
    def on_faces(self) -> bool:
        """Whether the load acts on the crack's faces."""
        return self.on == "crack"

    @property
    def file(self) -> FieldFile | None:
        """The mesh file that it takes its values from, if any."""
        return self.temperature if isinstance(self.temperature, FieldFile) else self.field

    @property
    def values(self) -> MeshField:
        """The field in that file, once it has been read."""
        assert self._values is not None
        return self._values

    def with_values(self, values: MeshField) -> Self:
        """Return the load with its file read."""
        read = self.model_copy()
        read._values = values
        return read

    @property
    def is_throughout(self) -> bool:
        """Whether the load acts on all of the material, and not on a place."""
        return bool(self.given(*_THROUGHOUT))

    @property
    def kind(self) -> str:
        """The key that holds the load's value, such as "force"."""
        return self.given(*_PLATE_STRESSES, *_LOAD_KINDS)[0]


_THROUGHOUT = ("temperature", "rpm", "acceleration")
_LOAD_KINDS = (
    *("force", "moment", "stress", "traction", "pressure", "pin", "torque", "displacement"),
    *("profile", "field", *_THROUGHOUT),
)
_PLATE_STRESSES = ("bending_stress", "residual_stress")  # of a surface crack, beside `stress`


class Residual(Table):
    """The [residual] table: the stress that is locked in along the crack's path."""

    profile: Profile
    """Rows of distance from the mouth, and the stress in the uncracked part."""


class SupportTable(Table):
    """One [support] table: a place, and the directions in which it is held."""

    on: Annotated[Place, units.LENGTH, PlainValidator(_place)]
    """A place, as for a load."""
    fix: Literal["x", "y", "xy", "z", "xz", "yz", "xyz", "pin"]
    """The directions that are held; only a `solid` has z. Or "pin": a round hole bears on one."""
    contact_angle: ContactAngle | None = None
    """A pin bears over plus and minus this; 90 unless given."""
    stiffness: Annotated[float, Positive, quantity(units.STIFFNESS)] | None = None
    """The spring that holds a pin, in any direction. Without it the pin is rigid."""

    @model_validator(mode="after")
    def _only_for_a_pin(self) -> Self:
        if self.fix != "pin" and (keys := self.given("contact_angle", "stiffness")):
            raise KeyProblem(keys[0], 'belongs to fix = "pin"; set that, or drop it')
        return self


class Continuing(Table):
    """The [continuing] table: a crack goes on past a hole, an edge or another crack."""

    length: Size
    """That of the new crack at a hole's far side."""


class Stop(Table):
    """The [stop] table. Growth ends at the first of these that is reached, or at failure."""

    length: Size | None = None
    """The crack length, at any tip, that ends growth."""
    depth: Size | None = None
    """The depth of a part-through crack that ends growth."""
    cycles: Annotated[Number, Positive] | None = None
    """The cycles that end growth. All count, those below the threshold too."""
    repeats: Annotated[Number, Positive] | None = None
    """The passes through the whole sequence that end growth."""
