"""The [assessment] table."""

from typing import Literal, Self

from pydantic import model_validator

from fem_crack.core.schema import Flag, KeyProblem, Strength, Table


class Assessment(Table):
    """The [assessment] table: the failure assessment diagram that a flaw is judged on."""

    method: Literal["bs7910-1", "bs7910-2", "api579-2", "fe"] = "bs7910-1"
    """The diagram's line: BS 7910's Option 1 or 2, API 579's Level 2, or that of our own J."""
    plateau: Flag = False
    """Whether the steel has a yield plateau, for Option 1."""
    bending: Literal["free", "restrained"] = "free"
    """Whether a plate with a surface flaw may bend under the offset of its ligament."""
    secondary: Literal["rho", "V"] = "rho"
    """How secondary stress adds to plasticity."""
    residual: Literal["as-welded", "heat-treated"] | None = None
    """A weld's uniform residual stress: yield, relaxed by the load; or 0.3 of yield."""
    reference_stress: Strength | None = None
    """Your own, for the stated flaw and loads, in place of a formula or a limit load."""

    @model_validator(mode="after")
    def _fits_the_method(self) -> Self:
        if self.plateau and self.method != "bs7910-1":
            raise KeyProblem("plateau", 'belongs to method = "bs7910-1"; drop it')
        if self.reference_stress and self.method == "fe":
            raise KeyProblem("reference_stress", 'method = "fe" has its own limit load; drop it')
        return self
