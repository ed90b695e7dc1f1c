"""Results as plain data. Attributes have the names and the units of the JSON."""

from pathlib import Path
from typing import Annotated, Any, Literal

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
StopName = Literal[
    "length", "cycles", "fracture", "collapse", "arrest", "boundary", "link-up", "breakthrough"
]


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


class JDomain(Record):
    radius: float
    J: float


class TipIntensity(Record):
    """One tip at one crack length. What a source of K cannot give is None."""

    tip: int
    position: XY
    length: float
    K_I: float
    K_II: float
    error: float
    T: float | None = None
    J: float | None = None
    Y: float | None = None
    Y_definition: str | None = None
    K_I_handbook: float | None = None
    K_I_displacement: float | None = None
    K_II_displacement: float | None = None
    K_I_correlation: float | None = None
    K_II_correlation: float | None = None
    J_domains: list[JDomain] = []
    mouth_opening: float | None = None
    load_line_opening: float | None = None
    compliance: float | None = None
    unknowns: int | None = None


class SifResult(Result):
    analysis: Literal["sif"] = "sif"
    source: str
    handbook: str | None
    tips: list[TipIntensity]


class GrownTip(Record):
    length: float
    length_error: float | None = None
    path: list[XY]


class GrowthStep(Record):
    """One tip at the end of one step."""

    tip: int
    cycles: float | None
    length: float
    K_max: float
    K_min: float
    delta_K: float
    K_II: float
    rate: float | None
    zone: str | None = None


class GrowResult(Result):
    analysis: Literal["grow"] = "grow"
    source: str
    cycles: float | None
    repeats: float | None
    error: float | None
    stop: StopName | None
    critical_length: float | None
    breakthrough: float | None = None
    solves: int
    integration: list[Literal["quadrature", "cycles"]] = []
    zones: dict[str, float | None]
    tips: list[GrownTip]
    steps: list[GrowthStep]


class NamedPlace(Record):
    name: str
    kind: Literal["point", "edge", "area"]
    bounds: tuple[XY, XY] | None = None


class MeshResult(Result):
    analysis: Literal["mesh"] = "mesh"
    nodes: int
    elements: int
    bounds: tuple[XY, XY]
    holes: int
    names: list[str]
    places: list[NamedPlace]
    tips: list[XY]


def _array(kind: type) -> PlainValidator:
    return PlainValidator(lambda values: np.asarray(values, dtype=kind))


def _listed(values: Any) -> Any:
    gaps = np.isnan(values)
    return (np.where(gaps, np.array(None), values) if gaps.any() else values).tolist()


FloatArray = Annotated[Floats, _array(float), PlainSerializer(_listed)]
IntArray = Annotated[Ints, _array(np.int64), PlainSerializer(_listed)]


class RainflowResult(Result):
    """The parallel lists are NumPy arrays, in the signal's own unit."""

    analysis: Literal["rainflow"] = "rainflow"
    samples: int
    residue: Literal["half", "repeating"]
    gate: float
    range: FloatArray
    mean: FloatArray
    count: FloatArray
    start: IntArray
    end: IntArray


class FilesResult(Result):
    """Of a command whose only product is files."""

    files: list[str]
