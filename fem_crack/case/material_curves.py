"""The keys of [material] that state a curve: of stress against strain, or of J against tearing."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field, PlainValidator

from fem_crack.case.data_tables import Choice, DataFile, Numbers, choice_of, numbers_or_file
from fem_crack.core import units
from fem_crack.core.schema import Number, Positive, Size, Table, quantity


class RambergOsgood(Table):
    """The curve ε/ε₀ = σ/σ₀ + α (σ/σ₀)ⁿ, with σ₀ the yield strength and ε₀ = σ₀/E."""

    alpha: Annotated[Number, Positive]
    """α, which is 0.002/ε₀ if σ₀ is the 0.2 % proof stress."""
    n: Annotated[Number, Field(ge=1, le=200)]
    """The exponent."""


class CurveFile(DataFile):
    """A table that holds one curve."""

    columns: Annotated[Choice, choice_of(2, 2)] | None = None
    """Strain and stress, or `{ plastic_strain = 2, stress = 1 }`; or extension and J."""


class TearingLaw(Table):
    """The tearing curve J = C1 (Δa/1 mm)^C2."""

    C1: Annotated[float, Positive, quantity(units.ENERGY)]
    """J after 1 mm of tearing. A bare number is in kJ/m²."""
    C2: Annotated[Number, Field(ge=0, lt=1)]
    """The exponent."""
    max_extension: Size | None = None
    """The longest tearing that the test backs."""


Curve = Annotated[Numbers | CurveFile, numbers_or_file(CurveFile, (2,), "rows of [strain, stress]")]
_TEARING_ROWS = numbers_or_file(CurveFile, (2,), "{ C1 = …, C2 = … } or rows of [Δa, J]")


def _tearing(value: Any) -> Any:
    if isinstance(value, Mapping) and value.keys() & TearingLaw.model_fields:
        return TearingLaw.model_validate(value)
    return _TEARING_ROWS.func(value)  # type: ignore[call-arg]


Tearing = Annotated[TearingLaw | Numbers | CurveFile, PlainValidator(_tearing)]
