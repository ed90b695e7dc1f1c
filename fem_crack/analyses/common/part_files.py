"""Read a drawing, a solid or a mesh that a case names."""

from pathlib import Path

from fem_crack.case.case import Case
from fem_crack.core.files import read_bytes


def read_part_file(case: Case, path: Path) -> bytes:
    """Return the content of a part's file, within the case's limit on its size."""
    most = int(case.tables.solve.max_file_size * 1e6)
    return read_bytes(path, most, "raise solve.max_file_size")
