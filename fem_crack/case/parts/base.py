"""What every kind of part gives: its shape and, for a specimen, its crack and ways of loading."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from fem_crack.case.tables import LoadTable
from fem_crack.core.schema import Table, Thickness
from fem_crack.geometry.crack import Crack
from fem_crack.geometry.edges import Loop
from fem_crack.geometry.net_section import NetSection
from fem_crack.geometry.zones import Area


@dataclass(frozen=True)
class Limit:
    """Where a formula holds: a ratio, as a function of crack length, and its bounds."""

    name: str
    ratio: Callable[[float], float]
    low: float
    high: float = float("inf")


@dataclass(frozen=True)
class Formula:
    """A handbook formula for a specimen's shape factor Y, with its accuracy and range."""

    name: str
    shape: Callable[[float], float]  # Y, of crack length
    accuracy: float  # the largest relative difference from finite elements, within the limits
    limits: tuple[Limit, ...] = ()


@dataclass(frozen=True)
class LoadType:
    """One way to load a specimen. The functions are of crack length, for a unit load."""

    loads: Callable[[float], list[LoadTable]]  # the loads on the outline, for the load's value
    nominal: Callable[[float], float]  # K = Y × nominal
    definition: str  # of Y, as a result states it
    formula: Formula | None
    net_section: Callable[[float], NetSection]
    force: float | None  # in N for a unit load; compliance is displacement over this
    nominal_stress: str | None = None  # what σ is, if `nominal` is σ √(π a)


@dataclass(frozen=True)
class Specimen:
    """What a standard part adds to its outline: its cracks and its ways of loading.

    `cracks` is a function of crack length, which lies between `shortest` and `longest`, in mm.
    """

    cracks: Callable[[float], tuple[Crack, ...]]
    shortest: float
    longest: float
    load_types: Mapping[str, LoadType]
    notch_corners: tuple[complex, complex] | None = None  # left and right of the crack's advance
    load_line: complex | None = None  # where a C(T)'s load line crosses the crack
    symmetric: bool = True  # about the crack's line, so that the crack stays straight


@dataclass(frozen=True)
class Shape:
    """A part's boundary in mm, with its named places. `loops` is the outline, then the holes."""

    loops: tuple[Loop, ...]
    names: Mapping[str, Loop | complex] = field(default_factory=dict)  # places on the boundary
    specimen: Specimen | None = None
    groups: Mapping[str, Area] = field(default_factory=dict)  # the areas that a file names
    rounding: float = 0.0  # how far saving that file may have moved its points
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()  # on how that file was read


class PlanePart(Table):
    """The keys that every plane part has. A kind adds its own, and gives `shape`."""

    kind: str
    """Which part it is."""
    thickness: Thickness
    """The part's size out of the plane."""
    state: Literal["plane-strain", "plane-stress", "3d"] = "plane-strain"
    """Plane strain suits a thick part, and plane stress a thin one. "3d" solves it as a solid."""

    def shape(self) -> Shape:
        """Return the part's boundary and named places and, for a specimen, its crack and loads."""
        raise NotImplementedError
