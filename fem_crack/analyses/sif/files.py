"""The tips as CSV, and the fields as VTU."""

from functools import partial

from fem_crack.analyses.common import reactions
from fem_crack.analyses.common.field_files import write_files as write_files
from fem_crack.analyses.sif.result import PointIntensity, SifResult
from fem_crack.output.csv_table import (
    DataTable,
    DataTables,
    from_records,
    from_rows,
)


def tables(result: SifResult) -> DataTables:
    """Return the table of the tips, in 3D that of the fronts' points, and that of any reactions."""
    found: DataTables = {
        "tips": partial(from_records, result.tips, "xyz" if result.fronts else "xy")
    }
    if result.fronts:
        found["fronts"] = partial(_points, result)
    if result.reactions:
        found["reactions"] = partial(reactions.data_table, result.reactions)
    return found


def _points(result: SifResult) -> DataTable:
    rows = [
        {"front": number, "crack": front.crack, "length": front.length}
        | dict(zip("xyz", point.position, strict=True))
        | point.model_dump(exclude={"position"})
        for number, front in enumerate(result.fronts)
        for point in front.points
    ]
    return from_rows(rows, PointIntensity, dict.fromkeys(("length", *"xyz"), "position"))
