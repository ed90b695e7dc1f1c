"""What the supports apply to a part, as a record, a table of text and a table of data."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import numpy as np

from fem_crack.core.display import Display
from fem_crack.results.base import XY, XYZ, Record
from fem_crack.results.field_units import MM, NEWTON_MM, NEWTONS
from fem_crack.results.text_table import TextTable

if TYPE_CHECKING:
    from fem_crack.fields.solid.state import SolidState
    from fem_crack.output.csv_table import DataTable


class Reaction(Record):
    """What one support, or one prescribed displacement, applies to the part.

    Attributes:
        position: The support's point, or the centre of its edges or faces, in mm.
        force: The force along x, y and, in 3D, z, in N.
        moment: The anticlockwise moment about that position in N·mm: in 3D, about each axis.
    """

    position: Annotated[XY | XYZ, MM]
    force: Annotated[XY | XYZ, NEWTONS]
    moment: Annotated[float | XYZ, NEWTON_MM]


def solid_reactions(state: "SolidState") -> list[Reaction]:
    """Return the reaction of each of a solved solid's supports."""
    from fem_crack.fields.solid.reactions import support_reactions

    return [
        Reaction(position=at.tolist(), force=force.tolist(), moment=moment.tolist())
        for at, force, moment in support_reactions(state)
    ]


def place_text(point: XY | XYZ, shown: Display) -> str:
    """Return a point's coordinates, without their unit and without rounding noise."""
    size = max(map(abs, point)) or 1.0
    return ", ".join(shown.length.show(round(x / size, 5) * size + 0.0, 5) for x in point)


def text_table(reactions: Sequence[Reaction], shown: Display) -> TextTable:
    """Return a row for each reaction."""
    axes, force, moment = _axes(reactions), shown.load("force"), shown.load("moment")
    headings = [shown.length.label("at"), *(force.label(f"F_{axis}") for axis in axes)]
    headings += map(moment.label, ["M"] if axes == "xy" else ["M_x", "M_y", "M_z"])
    rows = [
        [
            str(number),
            place_text(each.position, shown),
            *(force.show(F, 5) for F in each.force),
            *(moment.show(M, 5) for M in np.atleast_1d(each.moment)),
        ]
        for number, each in enumerate(reactions)
    ]
    return TextTable(["support", *headings], rows, labelled=True)


def data_table(reactions: Sequence[Reaction]) -> "DataTable":
    """Return a row for each reaction, with a column for each component."""
    from fem_crack.output.csv_table import from_rows

    axes = _axes(reactions)
    moments = ["moment"] if axes == "xy" else [f"moment_{axis}" for axis in axes]
    fields = dict.fromkeys(axes, "position") | {f"force_{axis}": "force" for axis in axes}
    fields |= dict.fromkeys(moments, "moment")
    values = (np.hstack([each.position, each.force, each.moment]).tolist() for each in reactions)
    return from_rows([dict(zip(fields, row, strict=True)) for row in values], Reaction, fields)


def _axes(reactions: Sequence[Reaction]) -> str:
    return "xyz"[: len(reactions[0].force)]
