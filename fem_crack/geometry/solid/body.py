"""A cracked solid, as the mesher and the solver see every part in 3D."""

from collections.abc import Callable
from dataclasses import dataclass, field

from fem_crack.core.arrays import Floats
from fem_crack.geometry.solid.crack import Sheet, SolidCrack
from fem_crack.geometry.solid.front import Front
from fem_crack.geometry.solid.shapes import SolidShape
from fem_crack.geometry.zones import Zoning


@dataclass(frozen=True, eq=False)
class SurfaceLoad:
    """A traction in MPa on some of the shape's faces."""

    faces: tuple[int, ...]
    traction: Callable[[Floats, Floats], Floats]  # of points and outward normals, [..., 3]


@dataclass(frozen=True, eq=False)
class LineLoad:
    """A force in N, spread evenly along one of an extrusion's `lines`."""

    line: int
    force: Floats


@dataclass(frozen=True, eq=False)
class CrackPressure:
    """A pressure in MPa that pushes the faces of every crack apart."""

    pressure: Callable[[SolidCrack, Floats], Floats]  # of a crack, and points [..., 3] on it


@dataclass(frozen=True, eq=False)
class CrackStress:
    """The stress in MPa that the uncracked solid carries, which every crack's faces let go."""

    stress: Callable[[Floats], Floats]  # of points [..., 3], as tensors [..., 3, 3]


@dataclass(frozen=True, eq=False)
class SolidDisplacement:
    """A move in mm of all that the body's support of this number holds."""

    support: int
    move: Floats


@dataclass(frozen=True, eq=False)
class VolumeLoad:
    """A force per volume in N/mm³, from spin or from acceleration."""

    force: Callable[[Floats], Floats]  # of points [..., 3]


SolidLoad = SurfaceLoad | LineLoad | CrackPressure | CrackStress | SolidDisplacement | VolumeLoad
SolidLoadCase = tuple[SolidLoad, ...]


@dataclass(frozen=True)
class SolidSupport:
    """Faces, or one of an extrusion's `lines`, held along some axes: 0 for x, 1 for y, 2 for z."""

    axes: tuple[int, ...]
    faces: tuple[int, ...] = ()
    line: int | None = None


@dataclass(frozen=True, eq=False)
class SolidBody:
    """A solid with its cracks, supports and load cases. Lengths are in mm."""

    shape: SolidShape
    cracks: tuple[SolidCrack, ...] = ()
    supports: tuple[SolidSupport, ...] = ()
    load_cases: tuple[SolidLoadCase, ...] = ()
    case_names: tuple[str, ...] = ()  # what a message calls each load case
    zoning: Zoning = field(default_factory=Zoning)  # of an extrusion, in x and y

    @property
    def extent(self) -> float:
        """The diagonal of the box round it, in mm."""
        return self.shape.bounds[1]

    @property
    def sheets(self) -> tuple[Sheet, ...]:
        return tuple(sheet for crack in self.cracks for sheet in crack.sheets)

    @property
    def fronts(self) -> tuple[Front, ...]:
        return tuple(front for crack in self.cracks for front in crack.fronts)

    def sheet_of(self, front: Front) -> Sheet:
        return next(sheet for sheet in self.sheets if front in sheet.fronts)
