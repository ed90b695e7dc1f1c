"""Write reference.md from the case's schema. A key's meaning is the docstring under its field."""

import ast
import inspect
import json
import math
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from fem_crack.case.case import Tables
from fem_crack.case.closure_tables import UTable
from fem_crack.case.data_tables import DataFile, IntensityFunction
from fem_crack.case.growth_table import Growth
from fem_crack.case.parts.base import PlanePart
from fem_crack.case.sweep_tables import Span
from fem_crack.case.weld_tables import Weld, WeldLoad
from fem_crack.core import units
from fem_crack.core.keys import dimensions, marks, tables_in
from fem_crack.core.schema import Table
from fem_crack.results.display import in_json

PAGE = Path(__file__).with_suffix(".md")
HEAD = """\
# Case-file reference

Every key, generated from the schema by `make docs`. [Case files](case-files.md) explains the
format. A unit is that of a bare number without `[units]`; a value of K always needs its own.
Keys in **bold** are required in their table.
"""
TOPICS = {
    "units": "case-files.md#units",
    "part": "parts.md",
    "crack": "geometry.md#cracks",
    "load": "geometry.md#loads-and-supports",
    "support": "geometry.md#loads-and-supports",
    "residual": "case-files.md#loads-on-the-faces",
    "cycles": "growth.md#cycles",
    "growth": "laws.md",
    "zone": "growth.md#zone",
    "stop": "growth.md#stops",
    "mesh": "convergence.md#a-fixed-mesh",
    "closure": "closure.md",
    "surface": "surface-cracks.md",
    "assessment": "assessment.md",
    "continuing": "damage-tolerance.md",
    "report": "report.md",
    "sweep": "sweeps.md",
    "scatter": "scatter.md",
    "inverse": "inverse.md",
    "weld": "welds.md",
}
BOUNDS = {"gt": ">", "ge": "≥", "lt": "<", "le": "≤"}
SELECTORS = {PlanePart: "kind", Growth: "law"}


@cache
def meanings(kind: type) -> dict[str, str]:
    """Return the docstring under each key of a table, its inherited keys included."""
    found = {}
    for owner in (base for base in kind.__mro__[::-1] if issubclass(base, Table)):
        for field, text in pairwise(ast.parse(inspect.getsource(owner)).body[0].body):
            if isinstance(field, ast.AnnAssign) and isinstance(text, ast.Expr):
                found[field.target.id] = text.value.value
    return found


def shown(value: Any) -> str:
    """Return a value as Markdown: a number as it is, and anything else as code."""
    return f"{value:g}" if type(value) in (int, float) else f"`{json.dumps(value)}`"


def takes(field: FieldInfo) -> str:
    """Return a key's choices, units and limits, as one line."""
    every = list(marks(field))
    choices = [shown(v) for mark in every if get_origin(mark) is Literal for v in get_args(mark)]
    names = [
        "K" if d == units.INTENSITY else in_json(d).name.replace("*", "·")
        for d in dimensions(field)
    ]
    limits = [
        f"{s} {getattr(m, b):g}"
        for m in every
        for b, s in BOUNDS.items()
        if getattr(m, b, None) is not None
    ]
    flags = ["`true`", "`false`"] if bool in every else []
    return ", ".join(dict.fromkeys([*choices, *names, *limits, *flags]))


def default_of(field: FieldInfo) -> str:
    """Return a key's default as the manual shows it, or nothing if it has none."""
    if field.is_required() or field.default_factory or field.default in (None, (), math.inf):
        return ""
    return shown(field.default)


def table(kind: type[Table], left_out: set[str]) -> Iterator[str]:
    """Yield the lines of a Markdown table with a row for each key."""
    yield from ("| Key | Takes | Default | Meaning |", "|---|---|---|---|")
    for name, field in kind.model_fields.items():
        if name not in left_out:
            key = f"**`{name}`**" if field.is_required() else f"`{name}`"
            yield f"| {key} | {takes(field)} | {default_of(field)} | {meanings(kind)[name]} |"
    yield ""


def with_inner_tables(
    path: str, kind: type[Table], base: type[Table], seen: set[type]
) -> Iterator[str]:
    """Yield a table's keys, less those inherited from `base`, and then its new inner tables."""
    own = inspect.get_annotations(kind)
    inherited = base.model_fields if issubclass(kind, base) else ()
    left_out = {name for name in inherited if name not in own} | {SELECTORS.get(base, "")}
    yield from table(kind, left_out)
    for name, field in kind.model_fields.items():
        for inner in tables_in(field) if name not in left_out else ():
            if inner not in seen and not issubclass(inner, Growth):
                seen.add(inner)
                is_file = issubclass(inner, DataFile)
                holds = "as a [file](#files-of-numbers) also has" if is_file else "holds tables of"
                holds = "as a formula has" if inner is IntensityFunction else holds
                yield f"`{path}.{name}` {holds}:\n"
                yield from with_inner_tables(
                    f"{path}.{name}", inner, DataFile if is_file else Table, seen
                )


def section(name: str, kinds: list[type[Table]], seen: set[type]) -> Iterator[str]:
    """Yield the lines on one top-level table, which may be of several kinds."""
    yield f"## `[{name}]`\n"
    if name in TOPICS:
        yield f"Explained in [{TOPICS[name].split('#')[0]}]({TOPICS[name]}).\n"
    seen.update(kinds)
    base = next((base for base in SELECTORS if issubclass(kinds[0], base)), Table)
    if base is not Table:
        yield from table(base, {"kind"})
    if name == "sweep":
        yield "Each dotted key takes a list of values, or a table of:\n"
    for kind in kinds:
        if base is not Table:
            values = get_args(kind.model_fields[SELECTORS[base]].annotation)
            yield f"### `{SELECTORS[base]} = {' or '.join(map(json.dumps, values))}`\n"
        yield from with_inner_tables(name, kind, base, seen)


def page() -> str:
    """Return the text of reference.md."""
    seen: set[type] = {UTable}
    lines = [HEAD]
    for name, field in Tables.model_fields.items():
        if kinds := [Span] if name == "sweep" else tables_in(field):
            lines += section(name, kinds, seen)
    lines += [
        *section("weld", [Weld], seen),
        "Beside `[weld]`, a `[load]` has:\n",
        *table(WeldLoad, set()),
    ]
    lines += [
        "## Files of numbers\n",
        "A [data file](data-files.md) is a path, or a table of these.\n",
        *table(DataFile, set()),
    ]
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
