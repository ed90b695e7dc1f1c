"""Case files."""

import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fem_crack.case.case import Case, Origin, stated_case
from fem_crack.core.errors import InputError, error_context
from fem_crack.core.files import files_read
from fem_crack.core.toml_files import read_toml
from fem_crack.readers.king_input import read_king_input


def load_case(
    path: str | os.PathLike[str],
    values: Mapping[str, Any] | None = None,
    *,
    trust_code: bool = False,
    trust_geo: bool = False,
) -> Case:
    """Read and check a case file, or a UKING.DAT.

    Args:
        path: The TOML file, or a file that ends in .dat. Files that it names are relative to it.
        values: Changes by dotted key, as in {"crack.length": 20}, which are made before the case
            is checked. A bare number is in the case's units, and None removes a key.
        trust_code: Whether the case may run a Python file that it names as a law or a formula.
        trust_geo: Whether the case may run a Gmsh .geo script that it names as its part.

    Returns:
        The `Case`, which any analysis takes.

    Raises:
        InputError: If the file cannot be read, or a key is unknown, missing or out of range.

    Example:
        >>> values = {"solve.k": "handbook", "crack.length": "30 mm"}
        >>> case = fem_crack.load_case(fem_crack.example("ct"), values)
        >>> round(fem_crack.sif(case).tips[0].K_I, 2)
        8.77
    """
    path = Path(path)
    with error_context(str(path)), files_read() as read:
        stated = read_king_input(path) if path.suffix.lower() == ".dat" else read_toml(path)
    origin = Origin(str(path), path.absolute().parent, trust_code, trust_geo, tuple(read.items()))
    return stated_case(stated, origin, values or {})


def parse_value(text: str) -> Any:
    """Return a value that was typed on the command line: as TOML if it is that, else as text."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except RecursionError:
        raise InputError(
            f"the value {text[:20]}… is nested too deeply; check its brackets"
        ) from None
    except ValueError:
        return text
