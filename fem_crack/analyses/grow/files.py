"""The steps as CSV, and the fields as VTU."""

from functools import partial

from fem_crack.analyses.common.field_files import write_files as write_files
from fem_crack.analyses.grow.result import GrownFront, GrowResult
from fem_crack.output.csv_table import (
    DataTable,
    DataTables,
    from_records,
    from_rows,
)


def tables(result: GrowResult) -> DataTables:
    """Return the table of the steps and, by 3D finite elements, that of the fronts' points."""
    steps: DataTables = {"steps": partial(from_records, result.steps)}
    return steps | {"fronts": partial(_points, result)} if result.fronts else steps


def _points(result: GrowResult) -> DataTable:
    rows = [
        {"front": number, "crack": result.planes[front.plane].crack, "cycles": front.cycles}
        | dict(zip("xyz", point, strict=True))
        for number, front in enumerate(result.fronts)
        for point in front.points
    ]
    return from_rows(rows, GrownFront, dict.fromkeys("xyz", "points"))
