"""A case: everything that a user states, checked once and then immutable."""

import copy
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import Field, StrictInt, ValidationError

from fem_crack.model import specimens
from fem_crack.model.errors import InputError, blaming
from fem_crack.model.outline import Outline
from fem_crack.model.schema import OneOrMany, Table, explain, reading
from fem_crack.model.tables import (
    CrackTable,
    Cycles,
    Growth,
    LoadTable,
    Material,
    Solve,
    Stop,
    SupportTable,
    Units,
)

FORMAT = 1

Part = (
    specimens.CompactTension
    | specimens.EdgeBend
    | specimens.Charpy
    | specimens.EdgeTension
    | specimens.MiddleTension
    | specimens.PlateWithHole
    | Outline
)


class Tables(Table):
    """A case's tables, with every number in mm, N and MPa."""

    format: Annotated[StrictInt, Field(ge=1)] = FORMAT
    units: Units = Units()
    part: Annotated[Part, Field(discriminator="kind")] | None = None
    material: Material | None = None
    crack: Annotated[tuple[CrackTable, ...], OneOrMany] = ()
    load: Annotated[tuple[LoadTable, ...], OneOrMany] = ()
    support: Annotated[tuple[SupportTable, ...], OneOrMany] = ()
    cycles: Cycles | None = None
    growth: Growth | None = None
    stop: Stop = Stop()
    solve: Solve = Solve()


class Case:
    """The tables of a case file, given as dictionaries.

    >>> Case(part={"kind": "ct", "width": "75 mm", "thickness": 10}, crack={"length": 16})
    """

    def __init__(self, **tables: Any) -> None:
        self._stated: dict[str, Any] = _plain_data(tables)
        self._path: Path | None = None
        self._tables, self._doubts = _check(self._stated)

    def to_dict(self) -> dict[str, Any]:
        """The tables as they were stated."""
        return copy.deepcopy(self._stated)

    def with_values(self, values: Mapping[str, Any]) -> "Case":
        """A copy with dotted keys changed, as in {"crack.length": 20}. None removes a key."""
        return stated_case(self._stated, self._path, values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Case) and self._tables == other._tables

    def __repr__(self) -> str:
        return f"Case({', '.join(f'{key}={value!r}' for key, value in self._stated.items())})"


def stated_case(stated: Mapping[str, Any], path: Path | None, changes: Mapping[str, Any]) -> Case:
    """The case that a file states, with the changes made before it is checked."""
    stated = copy.deepcopy(dict(stated))
    with blaming(str(path) if path else None):
        for key, value in changes.items():
            _assign(stated, key, value)
        case = Case.__new__(Case)
        case._stated, case._path = _plain_data(stated), path
        case._tables, case._doubts = _check(case._stated)
    return case


def _plain_data(value: Any) -> Any:
    """Dictionaries, lists and scalars that no caller holds a reference to."""
    match value:
        case Mapping():
            return {str(key): _plain_data(item) for key, item in value.items() if item is not None}
        case np.ndarray() | np.generic():
            return value.tolist()
        case list() | tuple():
            return [_plain_data(item) for item in value]
        case os.PathLike():
            return os.fspath(value)
    return value


def _check(stated: dict[str, Any]) -> tuple[Tables, tuple[str, ...]]:
    if isinstance(version := stated.get("format"), int) and version > FORMAT:
        raise InputError(f"format: {version} is newer than this release reads; upgrade fem_crack")
    try:
        bare = Tables.model_validate({"units": stated.get("units", {})}).units.bare()
        with reading(bare) as current:
            return Tables.model_validate(stated), tuple(current.doubts)
    except ValidationError as error:
        raise InputError(explain(error, stated)) from None


def _assign(stated: dict[str, Any], dotted: str, value: Any) -> None:
    node: Any = stated
    steps = dotted.split(".")
    for depth, step in enumerate(steps):
        above = ".".join(steps[:depth])
        if isinstance(node, list) and len(node) == 1 and not step.isdecimal():
            node = node[0]
        key: Any = step
        if isinstance(node, list):
            if not step.isdecimal() or int(step) >= len(node):
                raise InputError(f"{dotted}: choose one of {above}.0 to {above}.{len(node) - 1}")
            key = int(step)
        elif not isinstance(node, dict):
            raise InputError(f"{dotted}: {above} is a value, not a table")
        elif step == "0" and depth == 1 and depth < len(steps) - 1:
            continue  # a lone table is also the first of an array
        if depth == len(steps) - 1:
            node[key] = _plain_data(value)
        else:
            node = node[key] if isinstance(node, list) else node.setdefault(key, {})
