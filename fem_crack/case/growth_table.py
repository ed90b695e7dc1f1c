"""The keys of [growth] that every law shares: units, threshold, closure and retardation."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, PlainValidator, StrictStr, model_validator

from fem_crack.case.closure_tables import UTable
from fem_crack.case.tables import Material
from fem_crack.core import units
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError, suggest
from fem_crack.core.schema import Intensity, KeyProblem, Number, Positive, Table, to_number, unit_of

# A law is rate(ΔK, R, constants), in its own units, and a closure model is U(R, K_max, constants).
# Both are plain scalar Python, so that one text serves quadrature and the compiled loop.
Kernel = Callable[[float, float, Any], float]

CLOSURES = ("elber", "schijve", "newman")
Range = tuple[float, float]


@dataclass(frozen=True)
class Law:
    """A growth law that is ready to run: its rate function, its constants and its range."""

    rate: Kernel
    constants: Sequence[float]
    delta_K: Range = (0.0, math.inf)  # where it is backed by data, in its own units
    ratios: Range = (-math.inf, math.inf)
    # For a table of several curves: that range of ΔK at each of an array of ratios.
    delta_K_at: Callable[[Floats], tuple[Floats, Floats]] | None = None


def _closure(value: Any) -> str | float | Path | UTable:
    """Return a stated `closure` as a model's name, a constant U, a file's path or a U table."""
    if isinstance(value, Mapping):
        return UTable.model_validate(value)
    if isinstance(value, str) and value.lower().endswith(".toml"):
        return Path(value)
    if isinstance(value, str) and not value[:1].isdigit():
        if value not in CLOSURES:
            hint = suggest(value, [*CLOSURES, "a number", "u-table.toml"])
            raise InputError(f"unknown model '{value}'; {hint}")
        return value
    if not 0 < to_number(value) <= 1:
        raise InputError("a constant U must be above 0 and at most 1")
    return to_number(value)


class Growth(Table):
    """The [growth] table. A law subclasses it with its own keys, and gives `build`.

    The `holds_` flags say what a law's own formula already covers: the threshold, the effect of R,
    and negative R.
    """

    equation: ClassVar[str] = "the user's function of ΔK and R"  # of da/dN, for a report
    holds_threshold: ClassVar[bool] = False
    holds_ratio: ClassVar[bool] = False
    holds_negative_ratio: ClassVar[bool] = False

    law: str
    """The kind of law, or a named law. Or give `file`, the path of a saved law, in its place."""
    rate_unit: Annotated[str, unit_of(units.RATE)]
    """The unit of rate in the law's constants, such as "m/cycle"."""
    k_unit: Annotated[str, unit_of(units.INTENSITY)]
    """The unit of K in the law's constants, such as "MPa*sqrt(m)"."""
    source: StrictStr | None = None
    """Free text that the result repeats."""
    rate_factor: Annotated[Number, Positive] = 1.0
    """Multiplies the rate."""
    threshold: Annotated[Intensity, Field(ge=0)] = 0.0
    """ΔK_th at R = 0."""
    threshold_exponent: Annotated[Number, Field(ge=0, le=2)] = 0.0
    """γ in ΔK_th (1 − R)^γ."""
    compression: Literal["ignore", "full"] | None = None
    """How a negative K_min counts."""
    closure: Annotated[str | float | Path | UTable, PlainValidator(_closure)] | None = None
    """"elber", "schijve", "newman", a constant U, or a U table's file."""
    closure_factor: Annotated[Number, Field(gt=0, le=3)] | None = None
    """Multiplies ΔK_eff."""
    fitted_ratio: Annotated[Number, Field(lt=1)] | None = None
    """The R of the tests behind the constants."""
    fitted_ratios: tuple[Number, Number] | None = None
    """The lowest and highest R of the tests behind the constants."""
    fitted_range: tuple[Intensity, Intensity] | None = None
    """The lowest and highest ΔK of the tests behind the constants."""
    alpha: Annotated[Number, Field(ge=1, le=3)] | None = None
    """Newman's constraint: 1 in plane stress, up to 3."""
    peak_over_flow: Annotated[Number, Field(ge=0, lt=1)] = 0.3
    """S_max over the flow stress, for Newman's function."""
    retardation: Literal["wheeler", "willenborg"] | None = None
    """The model of an overload's delay."""
    plastic_zone: Literal["plane-strain", "plane-stress"] | None = None
    """The state that sizes an overload's plastic zone; the part's unless given."""
    wheeler_exponent: Annotated[Number, Positive] | None = None
    """γ of Wheeler's model."""
    shutoff_ratio: Annotated[Number, Field(gt=1)] | None = None
    """S of Willenborg's model."""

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
        if self.closure_factor is not None and self.closure is None:
            raise KeyProblem(
                "closure_factor", "has no effect without a closure model; set `closure` or drop it"
            )
        if self.threshold_exponent and not self.threshold:
            raise KeyProblem("threshold", "is missing; threshold_exponent scales it")
        return self

    @property
    def k_size(self) -> float:
        """The size of the law's unit of K, in MPa√mm."""
        return units.factor(self.k_unit, units.INTENSITY)

    @property
    def threshold_at_zero_ratio(self) -> float:
        """ΔK_th at R = 0 in MPa√mm, however the case stated it."""
        return self.threshold

    @property
    def critical_K(self) -> float:
        """Where the law itself says that the crack runs, in MPa√mm."""
        return vars(self).get("Kc", math.inf)

    def build(self, material: Material | None) -> Law:
        """Return the law's rate function and constants, in the law's own units."""
        raise NotImplementedError
