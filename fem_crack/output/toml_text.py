"""Plain data as the lines of a TOML table."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fem_crack.case.inheritance import LAW_FORMAT


def toml_lines(table: Mapping[str, Any]) -> str:
    """Return a line of `key = value` for each entry that is not None."""
    return "".join(f"{key} = {_value(v)}\n" for key, v in table.items() if v is not None)


def _value(value: Any) -> str:
    """Return a value as TOML. A list of lists takes a line for each row."""
    if isinstance(value, list) and value and isinstance(value[0], list):
        return "[\n" + "".join(f"    {_value(row)},\n" for row in value) + "]"
    if isinstance(value, Mapping):
        return f"{{ {', '.join(toml_lines(value).splitlines())} }}"
    return json.dumps(value, ensure_ascii=False)  # for these values, JSON is TOML


def write_case_table(path: Path, remark: str, name: str, table: dict[str, Any]) -> None:
    """Write a file that a case can name: a comment, the format, and the table [name]."""
    text = f"# {remark}\nformat = {LAW_FORMAT}\n\n[{name}]\n{toml_lines(table)}"
    path.write_text(text, encoding="utf-8")
