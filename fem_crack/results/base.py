"""What every result has."""

from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import BaseModel, ConfigDict, PlainSerializer, PlainValidator, PrivateAttr

from fem_crack.model.arrays import Floats, Ints
from fem_crack.version import __version__

FORMAT = 1
UNITS = {
    "length": "mm",
    "force": "N",
    "stress": "MPa",
    "K": "MPa*sqrt(m)",
    "J": "kJ/m^2",
    "rate": "m/cycle",
    "compliance": "mm/N",
}

XY = tuple[float, float]


class Record(BaseModel):
    model_config = ConfigDict(
        frozen=True, allow_inf_nan=False, arbitrary_types_allowed=True, defer_build=True
    )


class Result(Record):
    """What every analysis reports."""

    format: int = FORMAT
    analysis: str
    version: str = __version__
    units: dict[str, str] = UNITS
    warnings: list[str] = []
    notes: list[str] = []
    partial: bool = False
    case: dict[str, Any] | None = None
    # Meshes and fields for `save` and `view`. They go to VTU files, not to the JSON.
    _frames: list[Any] = PrivateAttr(default_factory=list)
    _folder: Path | None = PrivateAttr(default=None)  # where a loaded result's fields are

    def to_json(self) -> str:
        return self.model_dump_json(indent=2)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self.model_dump() == other.model_dump()

    def __repr_args__(self) -> Any:
        return [(key, value) for key, value in super().__repr_args__() if key not in _QUIET]


_QUIET = {"format", "analysis", "version", "units", "case", "steps"}


def _array(kind: type) -> PlainValidator:
    return PlainValidator(lambda values: np.asarray(values, dtype=kind))


def _listed(values: Any) -> Any:
    gaps = np.isnan(values)
    return (np.where(gaps, np.array(None), values) if gaps.any() else values).tolist()


FloatArray = Annotated[Floats, _array(float), PlainSerializer(_listed)]
IntArray = Annotated[Ints, _array(np.int64), PlainSerializer(_listed)]


class FilesResult(Result):
    """Of a command whose only product is files."""

    files: list[str]
