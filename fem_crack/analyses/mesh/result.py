"""What `mesh` reports."""

from typing import Annotated, Literal

from fem_crack.results.base import XY, XYZ, Record, Result
from fem_crack.results.field_units import MM, InUnit
from fem_crack.results.rows import Row, plain_row

Box = tuple[XY, XY] | tuple[XYZ, XYZ]


class NamedPlace(Record):
    """A place on the part that a load, a support or a zone can name.

    Attributes:
        name: Its name.
        kind: Whether it is a "point", an "edge", an "area" or, in 3D, a "face".
        bounds: The lowest and highest corners of the box round it in mm, or None for an area.
    """

    name: str
    kind: Literal["point", "edge", "area", "face"]
    bounds: Annotated[Box | None, MM] = None


class Face(Record):
    """A face of a solid from a file.

    Attributes:
        number: By which notes and the drawing name it.
        names: Those that the file gives it.
        surface: Its kind, such as "plane" or "cylinder".
        area: In mm².
        point: A point on it in mm, clear of its rim, for `face_near`.
    """

    number: int
    names: list[str]
    surface: str
    area: Annotated[float, InUnit("mm^2")]
    point: Annotated[XYZ, MM]


class MeshResult(Result):
    """The part and the mesh that `mesh` describes. It also has the fields of every `Result`.

    Attributes:
        nodes: The number of nodes.
        elements: The number of six-node triangles or ten-node tetrahedra.
        bounds: The lowest and highest corners of the box round the part, in mm.
        holes: The number of holes, or None in 3D.
        hole_bounds: Those corners for each hole, in mm.
        names: The names that the case can use for places on the part.
        places: A `NamedPlace` for each of them.
        faces: A `Face` for each face of a solid from a file.
        tips: Each crack tip or, in 3D, each key point of a front, in mm.

    Example:
        >>> result = fem_crack.mesh(fem_crack.load_case(fem_crack.example("ct")))
        >>> result.holes, result.tips
        (2, [(16.0, 0.0)])
    """

    analysis: Literal["mesh"] = "mesh"
    nodes: int
    elements: int
    bounds: Annotated[Box, MM]
    holes: int | None
    hole_bounds: Annotated[list[tuple[XY, XY]], MM] = []
    names: list[str]
    places: list[NamedPlace]
    faces: list[Face] = []
    tips: Annotated[list[XY | XYZ], MM]


def rows(result: MeshResult) -> list[Row]:
    """Give a sweep one row."""
    return [plain_row(result)]
