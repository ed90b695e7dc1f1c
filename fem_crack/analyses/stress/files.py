"""The peak and the reactions as CSV, and the field as VTU."""

from functools import partial

from fem_crack.analyses.common import reactions
from fem_crack.analyses.common.field_files import write_files as write_files
from fem_crack.analyses.stress.result import StressResult, rows
from fem_crack.output.csv_table import DataTables, from_rows


def tables(result: StressResult) -> DataTables:
    """Return the peak as one row and, if there are supports, a row for each one's reaction."""
    axes = result.axes
    fields = dict.fromkeys(axes, "position")
    position = result.peak.position if result.peak else [None] * len(axes)
    (row,) = rows(result)
    peak = {name: value for name, value in row.items() if name != "unbounded_at"}
    peak |= zip(axes, position, strict=True)
    found: DataTables = {"peak": partial(from_rows, [peak], StressResult, fields)}
    if result.reactions:
        found["reactions"] = partial(reactions.data_table, result.reactions)
    return found
