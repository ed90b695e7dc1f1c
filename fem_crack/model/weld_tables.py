"""A weld group, its loads, and the S-N curves and factors of EN 1993-1-9:2005."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fem_crack.model.data_tables import History
from fem_crack.model.errors import InputError
from fem_crack.model.schema import (
    Angle,
    Flag,
    Force,
    KeyProblem,
    Length,
    Moment,
    Number,
    Point,
    Positive,
    Size,
    Strength,
    Table,
    to_number,
)

DIRECT_CATEGORIES = (160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36)
SHEAR_CATEGORIES = (100, 80)
_GAMMA_MF = {"damage-tolerant": (1.0, 1.15), "safe-life": (1.15, 1.35)}
_SHAPE_KEYS = {"rectangle": {"width", "height"}, "rhombus": {"side", "angle"}, "circle": {"radius"}}
Factor = Annotated[Number, Field(ge=0.5, le=5)]
Count = Annotated[Number, Positive]


class OwnCurve(Table):
    """A range that lasts so many cycles, and the slopes on either side of an optional knee."""

    range: Strength
    cycles: Count = 2e6
    slope: Annotated[Number, Field(ge=1, le=30)] = 3.0
    knee: Count | None = None
    second_slope: Annotated[Number, Field(ge=1, le=60)] | None = None
    cut_off: Count | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if (self.knee is None) != (self.second_slope is None):
            raise InputError("give knee and second_slope together")
        counts = [count for count in (self.cycles, self.knee, self.cut_off) if count]
        if counts != sorted(counts):
            raise InputError("cycles, knee and cut_off are counts of cycles, and must rise")
        return self


def category_curve(category: float, shear: bool) -> OwnCurve:
    known = SHEAR_CATEGORIES if shear else DIRECT_CATEGORIES
    if category not in known:
        raise InputError(
            f"EN 1993-1-9 has no {'shear' if shear else 'direct'} category {category:g}; "
            f"use one of {', '.join(map(str, known))}, or give your own curve"
        )
    slopes = {"slope": 5.0} if shear else {"knee": 5e6, "second_slope": 5.0}
    return OwnCurve.model_validate({"range": f"{category} MPa", "cut_off": 1e8, **slopes})


class Assessment(Table):
    category: Number | None = None
    curve: OwnCurve | None = None
    gamma_Mf: Factor | None = None
    assessment: Literal["damage-tolerant", "safe-life"] | None = None
    consequence: Literal["low", "high"] | None = None
    gamma_Ff: Factor = 1.0
    size_factor: Annotated[Number, Field(gt=0, le=1)] | None = None
    plate_thickness: Size | None = None
    repeats: Count = 1.0

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        self.exactly_one("category", "curve")
        if len(self.given("assessment", "consequence")) not in ((0,) if self.gamma_Mf else (0, 2)):
            raise InputError("give gamma_Mf, or else both assessment and consequence")
        if self.size_factor and self.plate_thickness:
            raise InputError("give size_factor or plate_thickness, not both")
        return self

    @property
    def resistance_factor(self) -> float:
        if self.assessment:
            return _GAMMA_MF[self.assessment][self.consequence == "high"]
        return self.gamma_Mf or 1.0

    @property
    def size_effect(self) -> float:
        return self.size_factor or min(25 / (self.plate_thickness or 25), 1) ** 0.2


def _one_or_each(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


class Weld(Assessment):
    """Points in the welds' plane are (y, z)."""

    shape: Literal["rectangle", "rhombus", "circle"] | None = None
    lines: Annotated[tuple[tuple[Point, Point], ...], Field(min_length=1)] | None = None
    width: Size | None = None
    height: Size | None = None
    side: Size | None = None
    length: Size | None = None
    angle: Annotated[Angle, Field(gt=0, lt=180)] | None = None
    radius: Size | None = None
    throat: Annotated[tuple[Size, ...], BeforeValidator(_one_or_each)]
    closed: Flag | None = None
    shear_category: Annotated[float, BeforeValidator(to_number)] = 80.0
    shear_curve: OwnCurve | None = None

    @model_validator(mode="after")
    def _shape_is_whole(self) -> Self:
        self.exactly_one("shape", "lines")
        needed = _SHAPE_KEYS.get(self.shape or "", set())
        given = set(self.given("width", "height", "side", "angle", "radius", "length"))
        for key in sorted(needed - given):
            raise KeyProblem(key, f"is missing; a {self.shape} needs it")
        for key in sorted(given - needed - ({"length"} if self.shape == "rhombus" else set())):
            raise KeyProblem(key, f"is no key of {self.shape or 'a list of lines'}; drop it")
        if self.length and self.side and self.length > self.side:
            raise KeyProblem("length", "is longer than the side; shorten it")
        return self


class WeldLoad(Table):
    force: tuple[Force, Force, Force] | None = None
    moment: tuple[Moment, Moment, Moment] | None = None
    at: tuple[Length, Length, Length] | None = None
    history: History | None = None
    steady: Flag = False

    @model_validator(mode="after")
    def _does_something(self) -> Self:
        if not self.given("force", "moment"):
            raise InputError("give force = [fx, fy, fz], moment = [mx, my, mz], or both")
        if self.steady and self.history:
            raise KeyProblem("history", "a steady load has none; drop one of them")
        return self
