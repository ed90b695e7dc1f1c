"""A laboratory's table: which column plays which role, and in what unit."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from pydantic import Field, StrictStr

from fem_crack.model import data_tables, units
from fem_crack.model.arrays import Floats
from fem_crack.model.errors import InputError, blaming, suggest
from fem_crack.model.schema import Size
from fem_crack.readers.cells import split_heading
from fem_crack.readers.columns import Column, NumberTable, folded
from fem_crack.readers.table import FileOptions


class LabOptions(FileOptions):
    """What `dadn` and `jr` both take."""

    columns: dict[str, data_tables.Column] = Field(default_factory=dict)
    units: dict[str, StrictStr] = Field(default_factory=dict)
    net_thickness: Size | None = None


@dataclass(frozen=True)
class LabTable:
    table: NumberTable
    options: LabOptions
    roles: Mapping[str, str]  # the pattern of each one's folded headings

    def all_of(self, role: str) -> list[Column]:
        """The column that the user chose, or those whose headings fit."""
        labels = self.table.labels if role == "specimen" else ()
        table = replace(self.table, columns=[*self.table.columns, *labels])
        if role in self.options.columns:
            return [table.pick(self.options.columns[role])]
        taken = {c.number for other in self.options.columns for c in self.all_of(other)}
        fitting = (c for c in table.columns if re.fullmatch(self.roles[role], folded(c.name)))
        return [column for column in fitting if column.number not in taken]

    def one(self, role: str) -> Column | None:
        if len(found := self.all_of(role)) > 1:
            raise InputError(
                f"columns {', '.join(map(str, found))} could each be the {role}; choose with "
                f"--column {role}={found[0].number}"
            )
        return found[0] if found else None

    def unit(self, role: str, column: Column) -> str:
        stated = self.options.units.get(role, "")
        if (
            stated
            and column.unit
            and stated != column.unit
            and units.ratio(stated, column.unit) != 1
        ):
            raise InputError(f"column {column} is in '{column.unit}', not '{stated}'; drop --unit")
        if not (stated or column.unit) and (odd := re.search(r"\(([^\d)][^)]*)\)", column.name)):
            return (
                odd[1] if len(odd[1]) < 8 and role != "cycles" else ""
            )  # refused, if it is unknown
        return stated or column.unit

    def values(
        self, role: str, column: Column, dimension: units.Dimension, bare: float | None
    ) -> Floats:
        """In internal units. `bare` is the size of a number without a unit, if it may have none."""
        if not (unit := self.unit(role, column)) and bare is None:
            raise InputError(
                f"column {column} needs its unit, in its heading or as "
                f"--unit '{role}={dimension.usual}'"
            )
        with blaming(f"column {column}"):
            size = units.factor(unit, dimension) if unit else bare
        return column.values() * (size or 1.0)

    def refuse_gaps(self, values: Floats, rows: Any = slice(None)) -> None:
        if len(empty := np.arange(len(values))[rows][np.isnan(values[rows])]):
            raise InputError(
                f"{self.table.place(int(empty[0]))}: a value is missing; fill or remove it"
            )


def name_of(data: Any) -> str | None:
    return os.fspath(data) if isinstance(data, str | os.PathLike) else None


def lab_table(data: Any, options: LabOptions, roles: Mapping[str, str]) -> LabTable:
    """`data` is a file's path, or columns by their headings."""
    for role in (*options.columns, *options.units):
        if role not in roles:
            raise InputError(f"there is no role '{role}' for a column; {suggest(role, roles)}")
    table = options.read(name, gaps=True) if (name := name_of(data)) else _from_mapping(data)
    return LabTable(table, options, roles)


def _from_mapping(data: Any) -> NumberTable:
    if not hasattr(data, "items"):
        raise InputError('give a file\'s path, or columns by heading, as in {"a [mm]": […], …}')
    arrays = {str(heading): np.asarray(values) for heading, values in data.items()}
    if (
        any(array.ndim != 1 for array in arrays.values())
        or len({len(a) for a in arrays.values()}) != 1
    ):
        raise InputError("the columns must be flat, and of one length; pad short ones with NaN")
    columns, labels = [], []
    for number, (heading, array) in enumerate(arrays.items(), 1):
        column = Column(number, *split_heading(heading), partial(np.array, array, float))
        if array.dtype.kind not in "fiu":
            labels.append(replace(column, texts=array.astype(str).tolist))
        elif np.isinf(array).any():
            raise InputError(f"column {column} holds an infinity; remove it")
        else:
            columns.append(column)
    return NumberTable(columns, "index {}".format, labels=labels)
