"""The keys of [growth] that every law shares: units, threshold, closure and retardation."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, PlainValidator, StrictStr, model_validator

from fem_crack.model import units
from fem_crack.model.closure_tables import UTable
from fem_crack.model.errors import InputError, suggest
from fem_crack.model.schema import (
    Intensity,
    KeyProblem,
    Number,
    Positive,
    Table,
    to_number,
    unit_of,
)
from fem_crack.model.tables import Material

# A law is rate(ΔK, R, constants), in its own units, and a closure model is U(R, K_max, constants).
# Both are plain scalar Python, so that one text serves quadrature and the compiled loop.
Kernel = Callable[[float, float, Any], float]

CLOSURES = ("elber", "schijve", "newman")
Range = tuple[float, float]


@dataclass(frozen=True)
class Law:
    rate: Kernel
    constants: Sequence[float]
    delta_K: Range = (0.0, math.inf)  # where it is backed by data, in its own units
    ratios: Range = (-math.inf, math.inf)


def _closure(value: Any) -> str | float | Path | UTable:
    if isinstance(value, Mapping):
        return UTable.model_validate(value)
    if isinstance(value, str) and value.lower().endswith(".toml"):
        return Path(value)
    if isinstance(value, str) and not value[:1].isdigit():
        if value not in CLOSURES:
            cure = suggest(value, [*CLOSURES, "a number", "u-table.toml"])
            raise InputError(f"unknown model '{value}'; {cure}")
        return value
    if not 0 < to_number(value) <= 1:
        raise InputError("a constant U must be above 0 and at most 1")
    return to_number(value)


class Growth(Table):
    """A law subclasses this with its own keys, and gives `build`."""

    holds_threshold: ClassVar[bool] = False
    holds_ratio: ClassVar[bool] = False
    holds_negative_ratio: ClassVar[bool] = False

    law: str
    rate_unit: Annotated[str, unit_of(units.RATE)]
    k_unit: Annotated[str, unit_of(units.INTENSITY)]
    source: StrictStr | None = None
    rate_factor: Annotated[Number, Positive] = 1.0
    threshold: Annotated[Intensity, Field(ge=0)] = 0.0
    threshold_exponent: Annotated[Number, Field(ge=0, le=2)] = 0.0
    compression: Literal["ignore", "full"] | None = None
    closure: Annotated[str | float | Path | UTable, PlainValidator(_closure)] | None = None
    closure_factor: Annotated[Number, Field(gt=0, le=3)] | None = None
    fitted_ratio: Annotated[Number, Field(lt=1)] | None = None
    fitted_ratios: tuple[Number, Number] | None = None
    fitted_range: tuple[Intensity, Intensity] | None = None
    alpha: Annotated[Number, Field(ge=1, le=3)] | None = None
    peak_over_flow: Annotated[Number, Field(ge=0, lt=1)] = 0.3
    retardation: Literal["wheeler", "willenborg"] | None = None
    plastic_zone: Literal["plane-strain", "plane-stress"] | None = None
    wheeler_exponent: Annotated[Number, Positive] | None = None
    shutoff_ratio: Annotated[Number, Field(gt=1)] | None = None

    @model_validator(mode="after")
    def _keys_that_go_together(self) -> Self:
        needs = {
            "alpha": self.closure == "newman" or self.law == "nasgro",
            "wheeler_exponent": self.retardation == "wheeler",
            "shutoff_ratio": self.retardation == "willenborg",
        }
        for key, needed in needs.items():
            if needed and getattr(self, key) is None:
                raise KeyProblem(key, "is missing; the chosen model needs it")
        for key in self.given("closure_factor") if self.closure is None else ():
            raise KeyProblem(key, "has no effect without a closure model; set `closure` or drop it")
        if self.threshold_exponent and not self.threshold:
            raise KeyProblem("threshold", "is missing; threshold_exponent scales it")
        return self

    @property
    def k_size(self) -> float:
        return units.factor(self.k_unit, units.INTENSITY)

    @property
    def critical_K(self) -> float:
        """Where the law itself says that the crack runs, in MPa√mm."""
        return vars(self).get("Kc", math.inf)

    def build(self, material: Material | None) -> Law:
        raise NotImplementedError
