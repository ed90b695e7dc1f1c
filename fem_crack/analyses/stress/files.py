"""The peak and the reactions as CSV, and the field as VTU."""

from functools import partial
from pathlib import Path

import numpy as np

from fem_crack.analyses.stress.result import Reaction, StressResult, rows
from fem_crack.output.csv_table import DataTables, from_rows


def tables(result: StressResult) -> DataTables:
    """Return the peak as one row and, if there are supports, a row for each one's reaction."""
    axes = result.axes
    moments = ["moment"] if axes == "xy" else [f"moment_{axis}" for axis in axes]
    fields = dict.fromkeys(axes, "position") | {f"force_{axis}": "force" for axis in axes}
    fields |= dict.fromkeys(moments, "moment")
    position = result.peak.position if result.peak else [None] * len(axes)
    (row,) = rows(result)
    peak = {name: value for name, value in row.items() if name != "unbounded_at"}
    peak |= zip(axes, position, strict=True)
    found: DataTables = {"peak": partial(from_rows, [peak], StressResult, fields)}
    if reactions := [
        dict(zip(fields, np.hstack([each.position, each.force, each.moment]).tolist(), strict=True))
        for each in result.reactions
    ]:
        found["reactions"] = partial(from_rows, reactions, Reaction, fields)
    return found


def write_files(result: StressResult, folder: Path) -> None:
    """Write the field, if the result still has it."""
    if result.attachments.frames:
        from fem_crack.output.vtu import write_fields

        write_fields(folder, result.attachments.frames)
