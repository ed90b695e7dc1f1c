"""Case files."""

import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fem_crack.model.case import Case, Origin, stated_case
from fem_crack.model.errors import InputError, blaming
from fem_crack.readers.text import decode, read_bytes

_LARGEST = 10_000_000
_SLIPS = (
    (r"[“”‘’„]", 'use straight quotes, "like these"'),
    (r"=\s*[-+]?\d+,\d", "write a decimal point, not a comma"),
    (r"=\s*[-+]?(\.\d|\d+\.(\D|$))", "write a digit on each side of the point"),
    (
        r"=\s*[-+]?[\d.]+([eE][-+]?\d+)?\s*[^\W\d_eE]",
        'put the number and its unit in quotes: "3 in"',
    ),
    (r"=\s*(True|False|TRUE|FALSE)\b", "write true or false in lower case"),
    (r'=\s*".*\\', "write a path with / or in single quotes"),
    (r"=\s*[^\W\d]", "put text in quotes"),
)


def load_case(
    path: str | os.PathLike[str],
    values: Mapping[str, Any] | None = None,
    *,
    trust_code: bool = False,
    trust_geo: bool = False,
) -> Case:
    """Read a TOML case file. `values` changes dotted keys, as in {"crack.length": 20}.

    A law in a Python file runs that file, so it needs `trust_code`. A part in a Gmsh .geo file
    runs that script, so it needs `trust_geo`.
    """
    path = Path(path)
    with blaming(str(path)):
        stated = read_toml(path)
    origin = Origin(str(path), path.absolute().parent, trust_code, trust_geo)
    return stated_case(stated, origin, values or {})


def read_toml(path: Path) -> dict[str, Any]:
    text = decode(read_bytes(path, _LARGEST, "move long lists of numbers to files of their own"))
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError("is nested too deeply to be a case") from None
    except ValueError as error:
        raise InputError(_explain(str(error), text.split("\n"))) from None


def _explain(message: str, lines: list[str]) -> str:
    place = re.search(r"\(at line (\d+), column \d+\)", message)
    if place is None:
        return f"is not valid TOML: {message}"
    line = lines[int(place[1]) - 1].strip()
    cause = message[: place.start()].strip()
    if "overwrite" in cause or "twice" in cause:
        cure = "give each key once, and write [[name]] for several tables"
    elif "\xa0" in line.split("#")[0]:
        cure = "replace the no-break space with a plain one"
    else:
        cures = (cure for pattern, cure in _SLIPS if re.search(pattern, line.split("#")[0]))
        cure = next(cures, "write key = value")
    return f"line {place[1]}: cannot read `{line[:60]}` ({cause}); {cure}"


def parse_value(text: str) -> Any:
    """A value typed on the command line: TOML if it is that, and otherwise text."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except ValueError:
        return text
