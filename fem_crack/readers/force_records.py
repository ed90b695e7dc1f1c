"""A toughness test's force against displacement."""

import re
from typing import Any, Literal, NamedTuple

import numpy as np

from fem_crack.model import units
from fem_crack.model.arrays import Floats
from fem_crack.model.errors import InputError
from fem_crack.readers.columns import Column, folded
from fem_crack.readers.lab_tables import LabOptions, LabTable, lab_table

_MOUTH = r".*cmod.*|.*mouth.*|(axial)?cod|vm"
_LOAD_LINE = r".*lld.*|.*loadline.*|vll|.*deflection"
_CLIP = r".*(clip|gauge|gage|extensometer|opening).*"
ROLES = {
    "force": r"p|f|(axial|applied|standard)?(force|load)([pf]|cell)?|kraft",
    "displacement": rf"{_MOUTH}|{_LOAD_LINE}|{_CLIP}|v|u|d|delta"
    r"|.*disp(l|lacement)?|extension|ctod|weg",
}
Gauge = Literal["mouth", "load-line"]


class ForceRecord(NamedTuple):
    force: Floats
    displacement: Floats
    gauge: Gauge | None  # if it is known
    notes: list[str]
    doubts: list[str]


def _gauge_of(column: Column) -> Gauge | None:
    name = folded(column.name)
    return (
        "mouth"
        if re.fullmatch(_MOUTH, name)
        else "load-line"
        if re.fullmatch(_LOAD_LINE, name)
        else None
    )


def _columns(table: LabTable, preferred: Gauge) -> tuple[Column, Column]:
    force, moved = table.one("force"), table.all_of("displacement")
    moved = [column for column in moved if _gauge_of(column) == preferred] or moved
    columns = table.table.columns
    if not (force or moved) and len(columns) == 2 and not any(c.name for c in columns):
        # A force's numbers are the larger, whether in N or in kN.
        small, force = sorted(columns, key=lambda column: np.nanmax(np.abs(column.values())))
        moved = [small]
    if not force or len(moved) != 1:
        raise InputError(
            f"has the columns {table.table.listing()}; head two of them force and displacement, or "
            "choose them as in --column force=2 --column displacement=3"
        )
    return force, moved[0]


def read_force_record(
    data: Any,
    options: LabOptions,
    bare: dict[units.Dimension, float],
    compact: bool,
    gauge: Gauge | None,
) -> ForceRecord:
    table = lab_table(data, options, ROLES)
    pushed, moved = _columns(table, gauge or ("load-line" if compact else "mouth"))
    notes = [f"Read column {pushed} against column {moved}."]
    signals = [
        table.values("force", pushed, units.FORCE, bare[units.FORCE]),
        table.values("displacement", moved, units.LENGTH, bare[units.LENGTH]),
    ]
    for index, name in enumerate(ROLES):
        table.refuse_gaps(values := signals[index])
        if len(values) < 4 or not np.ptp(values):
            raise InputError(f"the {name} has too few different values to be a record")
        if (values - values[0] * index).mean() < 0:
            signals[index] = -values
            notes.append(f"The {name} runs negative, and was reversed.")
    doubts = list(table.table.doubts)
    if compact and _gauge_of(moved) == "mouth" and gauge is None:
        doubts.append(
            f"Column {moved} is taken as the load line's; --gauge load-line confirms that."
        )
    gauge = "load-line" if compact else gauge or _gauge_of(moved)
    return ForceRecord(signals[0], signals[1], gauge, notes, doubts)
