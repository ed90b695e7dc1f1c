"""Read a saved result back from its JSON."""

import json
import os
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from fem_crack.core.errors import InputError, error_context, refuse_newer
from fem_crack.core.files import decode, read_bytes
from fem_crack.core.registry import ANALYSES
from fem_crack.output.manifest import RESULT, read_manifest
from fem_crack.results.base import FORMAT, Result


def load_result(path: str | os.PathLike[str]) -> Any:
    """Read a result that this release or an earlier one saved.

    Args:
        path: The folder that `save` or `--out` wrote, or a result's JSON file.

    Returns:
        The result, of the class that its analysis gives, such as `SifResult`.

    Raises:
        InputError: If the file is missing, is not a result, is damaged, or has a newer format.

    Example:
        >>> case = fem_crack.load_case(fem_crack.example("ct"), {"solve.k": "handbook"})
        >>> files = fem_crack.save(fem_crack.sif(case), "results", pictures=False)
        >>> round(fem_crack.load_result("results").tips[0].K_I, 2)
        5.36
    """
    path = Path(path)
    file = path / RESULT if path.is_dir() else path
    with error_context(str(file)):
        text = decode(read_bytes(file, 1_000_000_000, "it is not a result"))
        try:
            data = json.loads(text)
            kind, version = ANALYSES[data["analysis"]].result_class, int(data["format"])
        except (ValueError, KeyError, TypeError, RecursionError):
            raise InputError("is not a fem_crack result; name a folder written by --out") from None
        refuse_newer(version, FORMAT)
        try:
            result = kind.model_validate({"libraries": {}, **data})
        except ValidationError as error:
            problem = error.errors()[0]
            key = ".".join(map(str, problem["loc"]))
            raise InputError(
                f"is damaged at {key} ({problem['msg']}); run the case again"
            ) from None
    if file.name == RESULT:
        result.attachments.folder, result.attachments.stamp = file.parent.resolve(), _stamp(file)
        manifest = read_manifest(file.parent)
        if manifest and manifest.owns(file.parent, RESULT):
            result.attachments.checksums = manifest.inputs
    return result


def _stamp(file: Path) -> tuple[int, ...]:
    status = file.stat()
    return status.st_ino, status.st_size, status.st_mtime_ns


def saved_folder(result: Result) -> Path | None:
    """Return the folder that a result was loaded from, if it was.

    Raise InputError if that no longer holds it, since the fields there would be another run's.
    """
    folder = result.attachments.folder
    if folder is None:
        return None
    with suppress(OSError, InputError):
        if _stamp(folder / RESULT) == result.attachments.stamp or load_result(folder) == result:
            return folder
    raise InputError(
        f"{folder}: no longer holds this result, so its fields and pictures are gone; run the "
        "case again"
    )


def folder_to_copy_from(result: Result) -> Path | None:
    """Return `saved_folder`, or else warn that the files which were there cannot be used."""
    try:
        return saved_folder(result)
    except InputError as error:
        warnings.warn(f"{error}.", stacklevel=2)
        return None
