"""The tips as CSV, and the fields as VTU."""

from functools import partial
from pathlib import Path

from fem_crack.analyses.sif.result import PointIntensity, SifResult
from fem_crack.output.csv_table import (
    DataTable,
    DataTables,
    from_records,
    from_rows,
)


def tables(result: SifResult) -> DataTables:
    """Return the table of the tips and, in 3D, that of the fronts' points."""
    if not result.fronts:
        return {"tips": partial(from_records, result.tips)}
    return {"tips": partial(from_records, result.tips, "xyz"), "fronts": partial(_points, result)}


def _points(result: SifResult) -> DataTable:
    rows = [
        {"front": number, "crack": front.crack, "length": front.length}
        | dict(zip("xyz", point.position, strict=True))
        | point.model_dump(exclude={"position"})
        for number, front in enumerate(result.fronts)
        for point in front.points
    ]
    return from_rows(rows, PointIntensity, dict.fromkeys(("length", *"xyz"), "position"))


def write_files(result: SifResult, folder: Path) -> None:
    """Write the fields, if there were finite elements."""
    if result.attachments.frames:
        from fem_crack.output.vtu import write_fields

        write_fields(folder, result.attachments.frames)
