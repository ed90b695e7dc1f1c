"""A result's inputs as a table, each with its unit."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from fem_crack.case.case import Tables, WeldTables
from fem_crack.core import units
from fem_crack.core.errors import InputError
from fem_crack.core.keys import dimensions_at
from fem_crack.core.registry import analysis_named
from fem_crack.core.schema import Table
from fem_crack.results.base import Result
from fem_crack.results.display import display_of, in_json, text_of
from fem_crack.results.frames import stated_model
from fem_crack.results.text_table import TextTable

_LONGEST = 600  # characters of one value
_OWN_TABLES = {"closure", "inverse", "scatter", "sweep"}  # each serves the analysis of its name
# A line of [sweep] or [scatter] is in the unit of the key that it varies.
_VARYING = re.compile(
    r"sweep\.(.+?)(?:\.(?:start|stop))?|scatter\.vary\.(.+)\.(?:mean|median|scale|sd|low|high)"
)


def _leaves(value: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    """Yield each value in nested tables with its dotted key."""
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _leaves(inner, f"{key}.{name}" if key else name)
    elif isinstance(value, list) and value and "." not in key and isinstance(value[0], dict):
        yield from _leaves(dict(enumerate(value)) if len(value) > 1 else value[0], key)
    else:
        yield key, value


def _has_a_bare_number(value: Any) -> bool:
    """Return whether a value is, or holds, a number that was stated without a unit."""
    if isinstance(value, list | dict):
        items = value.values() if isinstance(value, dict) else value
        return any(_has_a_bare_number(item) for item in items if item != 0)  # zero has any unit
    return bool(re.fullmatch(r"[-+\d.eE]+", str(value)))


def inputs(result: Result) -> TextTable:
    """Return a table of the stated keys, the part's defaults, the law's constants and options."""
    shown, case = display_of(result), result.case or {}
    tables = WeldTables if "weld" in case else Tables

    def row(kind: type[Table], key: str, value: Any, remark: str = "") -> list[str]:
        """Return the cells for one key of a table of this kind: its key, value, unit and remark."""
        varied = _VARYING.fullmatch(key)
        meant = (varied[1] or varied[2]) if varied else key
        is_count = varied and key.endswith(".count")
        found = dimensions_at(kind, meant) if _has_a_bare_number(value) and not is_count else []
        if len(found) >= 3:  # the value is a whole table
            found = [units.LENGTH, units.FORCE, units.STRESS]
        names = [in_json(dimension).name for dimension in found]
        if remark != "default":  # a default is in internal units, whatever the case's are
            names = [shown.like(name).name for name in names]
        return [key, text_of(value, _LONGEST), ", ".join(names), remark]

    stated = dict(_leaves({name: table for name, table in case.items() if name != "report"}))
    unused = set() if result.inner_result() else _OWN_TABLES - {result.analysis}
    unused |= set() if result.inner_result() or hasattr(result, "laws") else {"growth"}
    rows = [
        row(tables, key, value, "not used here" if key.split(".")[0] in unused else "")
        for key, value in stated.items()
    ]
    with suppress(InputError):
        if part := stated_model(result).part:
            unset = (key for key, value in part if value and key not in part.model_fields_set)
            rows += [row(tables, f"part.{key}", getattr(part, key), "default") for key in unset]
    laws = _leaves(getattr(result, "laws", {}))
    rows += [row(tables, k, v, "from the law") for k, v in laws if stated.get(k) != v]
    order = list(dict.fromkeys(cells[0].split(".")[0] for cells in rows))
    rows.sort(key=lambda cells: order.index(cells[0].split(".")[0]))
    analysis = analysis_named(result.analysis)
    options = getattr(analysis.module("options"), analysis.options) if analysis.options else Table
    rows += [row(options, *leaf) for leaf in _leaves(result.options)]
    return TextTable(["key", "value", "unit", ""], rows, labelled=True)
