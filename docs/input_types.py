"""Write the TypedDicts of `Case`'s tables and of the analyses' keyword options, from the schema.

The schema's annotations say what a key holds once it is checked. These say what a user may write.
"""

import re
from collections.abc import Callable
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from docs.reference import default_of, meanings, takes
from fem_crack.case.case import Tables, WeldTables
from fem_crack.case.data_tables import DataFile, Numbers, StatedColumns
from fem_crack.case.field_files import FieldFile
from fem_crack.case.growth_table import Growth
from fem_crack.case.inheritance import named_laws
from fem_crack.case.laws import Segment
from fem_crack.case.parts.outline import Corner
from fem_crack.case.tables import FaceNear, HoleNear
from fem_crack.core.keys import tables_in
from fem_crack.core.registry import ANALYSES
from fem_crack.core.schema import OneOrMany, Table, UnitName, Vector
from fem_crack.geometry.edges import Edge

MODULE = Path(__file__).parents[1] / "fem_crack/core/input_types.py"
HEAD = '''\
"""What a user may pass to `Case` and as keyword options, for editors and type checkers.

`make docs` generates this file from the schema, with docs/input_types.py. Do not edit it, and
import it only under TYPE_CHECKING.
"""

# ruff: noqa: E501
# fmt: off

from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, Protocol, Required, SupportsFloat, SupportsIndex, TypedDict

import numpy as np


class Array(Protocol):
    """A NumPy array, a DataFrame, a Series or a Pint quantity."""

    def __array__(self, *args: Any, **kwargs: Any) -> Any: ...


class PintUnit(Protocol):
    @property
    def dimensionality(self) -> Any: ...


class ValueOfAKnownKey:
    """Nothing is of this class. mypy names it where a table has a wrong key or value."""


class HoleNearKeys(TypedDict):
    hole_near: "Point"
    """A point in or beside the hole."""


class FaceNearKeys(TypedDict):
    face_near: "Point"
    """A point on or beside a solid's face."""


Value = SupportsFloat | str  # a number, a Pint quantity, or text such as "3.3 kN"
Point = Sequence[Value] | Array
Unit = str | PintUnit
FilePath = str | PathLike[str]
Column = list[Any] | tuple[Any, ...] | range | Array
Columns = Mapping[str, Column] | Array
# A dict[str, Any], such as a fit's `growth`, passes for this. A table written in place does not,
# so its keys are still checked.
Unchecked = dict[str, ValueOfAKnownKey]
# A dotted key may also be written as nested tables.
Grid = Mapping[str, "Column | SpanKeys | Grid"]
Distributions = Mapping[str, "DistributionKeys | Distributions"]
'''
# What may be written for each type that a checked table holds.
WRITTEN_AS = {
    Any: ["Value"],
    float: ["Value"],
    int: ["SupportsIndex"],
    bool: ["bool", "np.bool_"],
    str: ["str"],
    Vector: ["Point"],
    FaceNear: ["FaceNearKeys"],
    complex: ["Point"],
    Path: ["FilePath"],
    Edge: ["str"],
    HoleNear: ["HoleNearKeys"],
    Numbers: ["Column"],
    StatedColumns: ["Mapping[str, object]", "Column"],
}
# What may be written in place of a table's keys. The first class that fits counts.
OTHER_FORMS = {
    Corner: ["Point"],
    Segment: ["Point"],
    DataFile: ["FilePath", "Columns"],
    FieldFile: ["FilePath"],
    Table: ["Unchecked"],
}
# Keys whose own validators take more than their annotations show.
FURTHER_FORMS = {
    "layers": ["str"],
    "mirror": ["str"],
    "throat": ["Value"],
    "profile": ["Columns"],
    "file": ["FilePath"],
    "FilePart.path": ["FilePath"],
    "SolidPart.path": ["FilePath"],
    "unit": ["Unit"],
    "reference": ["Value"],
}
# Keys whose annotations say too little.
OWN_FORMS = {
    "sweep": ["Grid"],
    "vary": ["Distributions"],
    "LabOptions.units": ["Mapping[str, Unit]"],
}
# The options for reading a table, which `readers` defines for several analyses at once.
READING_OPTIONS = {
    "decimal": "The decimal mark, where it could be either.",
    "sheet": "A workbook's sheet, a MAT file's variable or a TDMS file's group, by name or number.",
    "skip_rows": "How many lines at the top to leave out, where they look like data.",
    "max_file_size": "The largest file that is read, in MB.",
    "column": "The signal's column, by heading or by number from 1.",
    "columns": 'The column of each role, by heading or by number from 1, as in {"length": 2}.',
    "units": 'The unit of each role\'s column, as in {"length": "in"}.',
    "net_thickness": "The thickness between side grooves.",
}


def union(forms: list[str]) -> str:
    """Return the union of some types, each once, and without a `str` that another includes."""
    if {"Value", "Unit", "FilePath"} & set(forms):
        forms = [form for form in forms if form != "str"]
    return " | ".join(dict.fromkeys(forms))


def literal(values: list[str]) -> str:
    return "Literal[" + ", ".join(f'"{value}"' for value in values) + "]"


def type_name(kind: type[Table]) -> str:
    """Return the name of a table's TypedDict. Every law shares one."""
    name = "Growth" if issubclass(kind, Growth) else kind.__name__
    return re.sub("(?<=..)(Table|Options)$", "", name) + "Keys"


def forms_of(annotation: object) -> list[str]:
    """Return the types that may be written for an annotation of the schema."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return marked_forms(arguments[0], arguments[1:])
    if origin in (Union, UnionType):
        return [form for inner in arguments if inner is not NoneType for form in forms_of(inner)]
    if origin is Literal:
        return [literal(arguments)]
    if origin is Callable:
        return [f"Callable[[{', '.join('float' for _ in arguments[0])}], SupportsFloat]"]
    if origin is dict:
        return [f"Mapping[str, {union(forms_of(arguments[1]))}]"]
    if origin is tuple:
        items = [form for inner in arguments if inner is not ... for form in forms_of(inner)]
        holds_numbers = any(form in ("Value", "Point", "Array") for form in items)
        return [f"Sequence[{union(items)}]", *(["Array"] if holds_numbers else [])]
    if annotation in WRITTEN_AS:
        return WRITTEN_AS[annotation]
    if not (isinstance(annotation, type) and issubclass(annotation, Table)):
        raise TypeError(f"say in WRITTEN_AS how a user writes a {annotation}")
    others = (forms for kind, forms in OTHER_FORMS.items() if issubclass(annotation, kind))
    return [type_name(annotation), *next(others)]


def one_or_many(forms: list[str]) -> list[str]:
    return [*forms, f"Sequence[{union(forms)}]"]


def marked_forms(annotation: object, marks: list[object]) -> list[str]:
    """Return the types that may be written for an annotation with these validators."""
    if any(isinstance(mark, UnitName) for mark in marks):
        return ["Unit"]
    if OneOrMany in marks:
        return one_or_many(forms_of(get_args(annotation)[0]))
    return forms_of(annotation)


def key_forms(kind: type[Table], key: str) -> list[str]:
    """Return the types that may be written for one key of a table."""
    field = kind.model_fields[key]
    names = [key, *(f"{base.__name__}.{key}" for base in kind.__mro__)]
    own = [form for name in names for form in OWN_FORMS.get(name, [])]
    forms = own or marked_forms(field.annotation, field.metadata)
    return [*forms, *(form for name in names for form in FURTHER_FORMS.get(name, []))]


def description(kind: type[Table], key: str) -> str:
    """Return a key's meaning, followed by its unit or limits and its default."""
    field = kind.model_fields[key]
    if key == "kind" and kind in tables_in(Tables.model_fields["part"]):
        return kind.__doc__.splitlines()[0]
    text = meanings(kind).get(key) or READING_OPTIONS[key]
    facts = {"Takes": takes(field), "Default": default_of(field)}
    return " ".join([text, *(f"{label}: {fact}." for label, fact in facts.items() if fact)])


def entry(key: str, forms: list[str], text: str, is_required: bool = False) -> str:
    """Return the lines of one key. None stands for leaving an optional key out."""
    annotation = f"Required[{union(forms)}]" if is_required else union([*forms, "None"])
    return f'    {key}: {annotation}\n    """{text}"""\n'


def typed_dict(name: str, entries: list[str]) -> str:
    return f"class {name}(TypedDict, total=False):\n{''.join(entries)}"


def table_type(kind: type[Table]) -> str:
    fields = kind.model_fields.items()
    entries = [
        entry(k, key_forms(kind, k), description(kind, k), f.is_required()) for k, f in fields
    ]
    return typed_dict(type_name(kind), entries)


def growth_type(laws: list[type[Table]]) -> str:
    """Return one type for all laws, since a named law, a file or the case may supply any key."""
    names = {law: get_args(law.model_fields["law"].annotation)[0] for law in laws}
    entries = [
        entry("law", [literal([*names.values(), *named_laws()])], meanings(Growth)["law"]),
        entry("file", ["FilePath"], "A law that `dadn` saved, in place of `law`."),
    ]
    for key in dict.fromkeys(key for law in laws for key in law.model_fields if key != "law"):
        owners = [law for law in laws if key in law.model_fields]
        if key in Growth.model_fields:
            text = description(Growth, key)
        else:
            by_text: dict[str, list[str]] = {}
            for law in owners:
                by_text.setdefault(description(law, key), []).append(names[law])
            text = " ".join(f"For {', '.join(group)}: {said}" for said, group in by_text.items())
        entries.append(entry(key, [f for law in owners for f in key_forms(law, key)], text))
    return typed_dict("GrowthKeys", entries)


def case_type() -> str:
    """Return the type of `Case`'s arguments, which are those of a part's case or of a weld's."""
    entries = []
    for key in WeldTables.model_fields:
        owners = [kind for kind in (Tables, WeldTables) if key in kind.model_fields]
        forms = [form for kind in owners for form in key_forms(kind, key)]
        if OneOrMany in WeldTables.model_fields[key].metadata:
            # mypy cannot choose between two kinds of list, so both kinds of load share one.
            forms = one_or_many([form for form in forms if not form.startswith("Sequence")])
        entries.append(entry(key, forms, meanings(owners[0])[key]))
    return typed_dict("CaseKeys", entries)


def tables_within(kind: type[Table]) -> list[type[Table]]:
    """Return the tables inside one, each after those that it holds."""
    inner = (table for field in kind.model_fields.values() for table in tables_in(field))
    return [found for table in inner for found in (*tables_within(table), table)]


def module_text() -> str:
    options = [getattr(a.module("options"), a.options) for a in ANALYSES.values() if a.options]
    inner = (table for root in (Tables, WeldTables, *options) for table in tables_within(root))
    kinds = list(dict.fromkeys(inner))
    laws = [kind for kind in kinds if issubclass(kind, Growth)]
    types = [
        growth_type(laws) if kind is laws[-1] else table_type(kind)
        for kind in (*kinds, *options)
        if kind not in laws[:-1]
    ]
    return "\n\n".join([HEAD, *types, case_type()])


if __name__ == "__main__":
    MODULE.write_text(module_text(), encoding="utf-8")
