"""A user's solid, with what cracks and loads need to find their places on it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from fem_crack.core.arrays import Floats
from fem_crack.geometry.edges import Loop
from fem_crack.geometry.solid.plane import Plane
from fem_crack.geometry.solid.section import Section
from fem_crack.geometry.solid.shapes import CadSolid


@dataclass(frozen=True, eq=False)
class CadFace:
    """One face of a solid. Lengths are in mm.

    Attributes:
        number: As `CadSolid` numbers it, which is also how messages name it.
        surface: OpenCASCADE's word for its kind, such as "plane" or "cylinder".
        center: Its centroid, which is off a curved face or in a face's hole.
        point: A point on it, well clear of its rim, which `face_near` can take.
        whole: Its own number, and those of the other pieces into which CAD split one curved face.
    """

    number: int
    names: tuple[str, ...]
    surface: str
    area: float
    center: Floats
    point: Floats
    whole: tuple[int, ...]


@dataclass(frozen=True)
class Cut:
    """The material that a plane cuts. A face of the part that lies in the plane is none of it.

    Attributes:
        pieces: Each connected region.
        grazed: Lines within those, along which the part's surface touches the plane.
    """

    pieces: tuple[Section, ...]
    grazed: Loop


@dataclass(frozen=True, eq=False)
class CadPart(ABC):
    """A solid as it was read from its file. `meshing` answers the questions that need Gmsh.

    Attributes:
        box: The lowest and the highest corner of the box round it [2, 3], in mm.
        curves: Points along each of its edges [edge, point, 3], in mm.
        unit: The unit that the file states, in mm.
    """

    solid: CadSolid
    faces: tuple[CadFace, ...]
    box: Floats
    curves: Floats
    unit: float | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @abstractmethod
    def cut(self, plane: Plane) -> Cut:
        """Return the material in a plane, traced most closely near the plane's origin."""

    @abstractmethod
    def distances(self, point: Floats) -> Floats:
        """Return the distance from a point to each face, in mm."""
