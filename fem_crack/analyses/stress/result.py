"""What `stress` reports."""

from typing import Annotated, Literal

from fem_crack.results.base import XY, XYZ, Record, Result
from fem_crack.results.field_units import MM, MPA, NEWTON_MM, NEWTONS
from fem_crack.results.rows import Row, plain_row


class Peak(Record):
    """The highest value that the largest principal stress takes.

    Attributes:
        value: That stress, in MPa.
        position: Its x, y and, in 3D, z, in mm. Of equal peaks, it is any one.
        error: The value's estimated numerical error, relative.
    """

    value: Annotated[float, MPA]
    position: Annotated[XY | XYZ, MM]
    error: float


class Reaction(Record):
    """What one support applies to the part.

    Attributes:
        position: The support's point, or the centre of its edges or faces, in mm.
        force: The force along x, y and, in 3D, z, in N.
        moment: The anticlockwise moment about that position in N·mm: in 3D, about each axis.
    """

    position: Annotated[XY | XYZ, MM]
    force: Annotated[XY | XYZ, NEWTONS]
    moment: Annotated[float | XYZ, NEWTON_MM]


class StressResult(Result):
    """The peak stress that `stress` finds. It also has the fields of every `Result`.

    Attributes:
        peak: A `Peak`, or None if the stress is unbounded, as at a sharp re-entrant corner.
        unbounded_at: If there is no peak, the point in mm toward which the stress rises.
        Kt: The peak over the nominal stress, where both exist.
        nominal: That nominal stress, in MPa.
        nominal_definition: What it is.
        reactions: A `Reaction` for each support, in the case's order.
        unknowns: The number of unknowns in the final mesh.

    Example:
        >>> case = fem_crack.load_case(fem_crack.example("plate-with-hole"), {"crack": None})
        >>> result = fem_crack.stress(case)
        >>> round(result.peak.value / result.nominal, 2), result.reactions
        (3.35, [])
    """

    analysis: Literal["stress"] = "stress"
    peak: Peak | None
    unbounded_at: Annotated[XY | XYZ | None, MM] = None
    Kt: float | None = None
    nominal: Annotated[float | None, MPA] = None
    nominal_definition: str | None = None
    reactions: list[Reaction] = []
    unknowns: int

    @property
    def axes(self) -> str:
        """The names of a point's coordinates: "xy", or "xyz" in 3D."""
        point = self.peak.position if self.peak else self.unbounded_at
        return "xyz"[: len(point or "xy")]


def rows(result: StressResult) -> list[Row]:
    """Give a sweep one row."""
    return [plain_row(result)]
