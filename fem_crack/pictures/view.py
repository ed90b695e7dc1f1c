"""Save a result with its pictures, or look at it."""

import os
import tempfile
import warnings
from pathlib import Path

from fem_crack.analyses.results import Result
from fem_crack.model.errors import InputError, SolveError, suggest
from fem_crack.pictures.rendering import FIELDS, has_fields, has_screen, render
from fem_crack.writers.folder import publish, staging
from fem_crack.writers.saving import load_result, write_data


def save(
    result: Result,
    folder: str | os.PathLike[str],
    *,
    pictures: bool = True,
    field: str = "von_mises",
) -> list[Path]:
    """Write the JSON, CSV, VTU files and pictures, in place of any earlier result there.

    If the pictures cannot be drawn, the rest is still saved and a warning says why.
    """
    _check_field(field)
    with staging(Path(folder)) as stage:
        write_data(result, stage)
        try:
            if pictures:
                _draw(result, stage, field)
        except SolveError as error:
            warnings.warn(f"The results are saved, but {error}", stacklevel=2)
        finally:
            written = publish(stage, Path(folder))
    return written


def _draw(result: Result, folder: Path, field: str) -> None:
    from fem_crack.pictures.figures import figures

    for name, figure in figures(result).items():
        figure.savefig(folder / name, dpi=130)
    if has_fields(folder):
        render(folder, field, folder)


def view(result: Result | str | os.PathLike[str], *, field: str = "von_mises") -> None:
    """Open a result, or the folder that it was saved in, in a PyVista window."""
    _check_field(field)
    result = result if isinstance(result, Result) else load_result(result)
    with tempfile.TemporaryDirectory() as folder:
        write_data(result, Path(folder))
        if not has_fields(Path(folder)):
            raise InputError('the result has no stress field; run it with solve.k = "fe"')
        if not has_screen():
            raise InputError("there is no screen (DISPLAY is not set); draw to files with --out")
        render(Path(folder), field, None)


def _check_field(field: str) -> None:
    if field not in FIELDS:
        raise InputError(f"unknown field '{field}'; {suggest(field, FIELDS)}")
