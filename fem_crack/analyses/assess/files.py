"""The points, the line and the flaw's path as CSV."""

from functools import partial

from fem_crack.analyses.assess.result import AssessResult
from fem_crack.output.csv_table import DataTables, from_columns, from_records


def tables(result: AssessResult) -> DataTables:
    line = dict(zip(("Lr", "Kr"), map(list, zip(*result.line, strict=True)), strict=True))
    return {
        "points": partial(from_records, result.points),
        "line": partial(from_columns, line, AssessResult),
        "path": partial(from_records, result.path),
    }
