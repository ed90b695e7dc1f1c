"""The VTU files of any result that has fields."""

from pathlib import Path

from fem_crack.results.base import Result


def write_files(result: Result, folder: Path) -> None:
    """Write the fields, if there were finite elements and the result still has them."""
    if result.attachments.frames:
        from fem_crack.output.vtu import write_fields

        write_fields(folder, result.attachments.frames)
