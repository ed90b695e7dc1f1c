"""The answers to the inverse questions as CSV."""

from functools import partial

from fem_crack.analyses.inverse.result import InverseResult, rows
from fem_crack.output.csv_table import DataTables, from_records, from_rows


def tables(result: InverseResult) -> DataTables:
    """Return the answers as one row, the growth between inspections and the residual strength."""
    found: DataTables = {"answers": partial(from_rows, rows(result), InverseResult)}
    if result.steps:
        found["inspection"] = partial(from_records, result.steps)
    if result.residual_strength:
        found["residual-strength"] = partial(from_records, result.residual_strength)
    return found
