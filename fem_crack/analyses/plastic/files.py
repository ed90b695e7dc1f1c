"""The steps as CSV, and their fields as VTU."""

from functools import partial

from fem_crack.analyses.common.field_files import write_files as write_files
from fem_crack.analyses.plastic.result import PlasticResult, PlasticStep
from fem_crack.output.csv_table import DataTables, from_rows
from fem_crack.results.rows import plain_row


def tables(result: PlasticResult) -> DataTables:
    return {"steps": partial(from_rows, list(map(plain_row, result.steps)), PlasticStep)}
