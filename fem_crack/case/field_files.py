"""The tables that name a field in a mesh file of the user's own model."""

from typing import Annotated, Any, Literal, Self

from pydantic import StrictStr, model_validator

from fem_crack.core import units
from fem_crack.core.schema import KeyProblem, Table, unit_of

Component = Literal["xx", "yy", "zz", "xy", "yz", "xz"]


class FieldFile(Table):
    """An array in a mesh file, such as a VTU."""

    file: StrictStr
    """Relative to the case file."""
    array: StrictStr | None = None
    """Its name, if the file has several that could be meant."""
    length_unit: Annotated[str, unit_of(units.LENGTH)] | None = None
    """That of the file's coordinates; the case's unless given."""

    @model_validator(mode="before")
    @classmethod
    def _from_a_path(cls, data: Any) -> Any:
        return {"file": data} if isinstance(data, str) else data


class StressFile(FieldFile):
    """The stress in the uncracked part, as an array in a mesh file."""

    stress_unit: Annotated[str, unit_of(units.STRESS)] | None = None
    """That of the array; the case's unless given."""
    components: tuple[Component, ...] | None = None
    """The array's columns, if they are not in VTK's order: xx, yy, zz, xy, yz, xz."""

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        if self.components and len(set(self.components)) < len(self.components):
            raise KeyProblem("components", "names one twice; give each column its own")
        return self
