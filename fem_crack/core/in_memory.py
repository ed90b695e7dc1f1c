"""Python objects as the plain data of a case: arrays, DataFrames, Series and Pint quantities."""

import datetime
import math
import numbers
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from fem_crack.core import units
from fem_crack.core.errors import InputError, error_context
from fem_crack.core.quantities import (
    as_stated,
    is_pint_unit,
    is_quantity,
    magnitude_and_unit,
    unit_as_stated,
)
from fem_crack.core.vocabulary import split_heading

_LONG = 100_000  # a longer array stays one, and is left out of a result's copy of the case
TABLE_KEYS = ("blocks", "history", "k", "table", "profile", "curve", "J_R")  # with headings


def plain_data(value: Any, key: str = "") -> Any:
    """Return dictionaries, lists and scalars that no caller holds a reference to.

    `key` is the value's dotted key in a case. Under a key that takes a table, a DataFrame becomes
    a dictionary of columns; elsewhere it becomes its rows.
    """
    if type(value) in (float, int, str):
        return value
    last, is_swept = _last_name(key), key.startswith("sweep.")
    if last in TABLE_KEYS and not is_swept and is_headed(value):
        with error_context(key):
            return _plain_table(value, last)
    match value:
        case Mapping():
            return {
                str(name): plain_data(item, f"{key}.{name}" if key else str(name))
                for name, item in value.items()
                if item is not None
            }
        case list() | tuple():
            return [plain_data(item, last if is_swept else "") for item in value]
        case datetime.date() if last == "date":
            return value.isoformat()
        case os.PathLike():
            return os.fspath(value)
        case _ if is_quantity(value):
            return as_stated(value, keep_ratio=last == "reference")
        case _ if is_pint_unit(value):
            return unit_as_stated(value)
        case _ if hasattr(value, "columns") and is_headed(value):
            return _rows_with_units(value)
        case _ if hasattr(value, "__array__") and not callable(value):  # np.poly1d is both
            array = np.array(_unmask(value))
            is_long = array.ndim == 1 and array.size > _LONG and array.dtype.kind in "fiu"
            return array if is_long else array.tolist()
    return value


def _last_name(key: str) -> str:
    """Return the name that ends a dotted key. A table's `data` or `file` counts as the table."""
    names = [name for name in key.replace('"', "").split(".") if not name.isdecimal()] or [""]
    if len(names) > 1 and names[-1] in ("data", "file") and names[-2] in TABLE_KEYS:
        return names[-2]
    return names[-1]


def _rows_with_units(frame: Any) -> list[list[Any]]:
    """Return a DataFrame's rows, with the unit of a column's heading written into its cells."""
    columns = []
    for heading, values in [*columns_of(frame).items()][: len(frame.columns)]:
        unit = split_heading(heading.strip())[1]
        columns.append([f"{cell} {unit}" if unit else cell for cell in values.tolist()])
    return [list(row) for row in zip(*columns, strict=True)]


def as_json(value: Any) -> Any:
    """Return stated data, with a description in place of what JSON cannot or should not hold."""
    match value:
        case dict():
            return {key: as_json(item) for key, item in value.items()}
        case list():
            return [as_json(item) for item in value]
        case np.ndarray():
            return f"<{len(value):,} values>"
        case bool() | int() | float() | str() | None:
            return value
    return f"<{getattr(value, '__qualname__', value)}>"


def is_headed(value: Any) -> bool:
    """Return whether a value carries headings or units, which its numbers alone would lose."""
    if isinstance(value, list | tuple):
        first = value[0] if value else None
        row = first if isinstance(first, list | tuple) else value[:2]
        return any(is_quantity(cell) and not np.ndim(cell.magnitude) for cell in row)
    if is_quantity(value):
        return bool(np.ndim(value.magnitude))
    if isinstance(value, np.ndarray):
        return bool(value.dtype.names)
    if hasattr(value, "columns"):
        return hasattr(value, "to_numpy")
    is_named = getattr(value, "name", None) not in (None, "") and hasattr(value, "to_numpy")
    return is_named or isinstance(value, Mapping) or _pint_array(value) is not None


def columns_of(table: Any, with_index: bool = True) -> dict[str, np.ndarray]:
    """Return a table's columns by their headings, each with its unit if it is a quantity.

    A pandas index that has a name, or holds text, comes last. Without `with_index`, a Series's
    index is taken for a clock and left out.
    """
    named: list[tuple[Any, Any]]
    if isinstance(table, Mapping):
        named = list(table.items())
    elif hasattr(table, "iloc") and hasattr(table, "columns"):
        named = [*table.items(), *_index_columns(table.index)]
    elif hasattr(table, "get_columns"):
        named = [(column.name, column) for column in table.get_columns()]
    elif isinstance(table, np.ndarray) and table.dtype.names:
        named = [(name, table[name]) for name in table.dtype.names]
    elif not is_quantity(table) and hasattr(table, "name") and hasattr(table, "to_numpy"):
        named = [(table.name or "column_0", table)]
        named += _index_columns(table.index) if with_index and hasattr(table, "iloc") else []
    else:
        named = [(f"column_{index}", column) for index, column in enumerate(_transpose(table))]
    return _by_heading(named)


def _transpose(rows: Any) -> list[Any]:
    """Return the columns of a list or an array of rows. A flat one is one column."""
    if isinstance(rows, list | tuple) and rows:
        if not isinstance(rows[0], list | tuple):
            return [rows]
        if all(isinstance(row, list | tuple) and len(row) == len(rows[0]) for row in rows):
            return list(zip(*rows, strict=True))
    elif getattr(rows, "ndim", 0) in (1, 2):
        return [rows] if rows.ndim == 1 else list(rows.T)
    raise InputError('give a file\'s path, or columns by heading, as in {"a [mm]": […], …}')


def _index_columns(index: Any) -> list[tuple[Any, Any]]:
    """Return the levels of a pandas index that have a name or hold text, as named columns."""
    levels = (index.get_level_values(level) for level in range(index.nlevels))
    # The colon keeps row numbers with a "Total" among them from being read as a column of numbers.
    return [
        (level.name or "index", level if level.name else level.astype(str) + ":")
        for level in levels
        if level.name or level.dtype.kind == "O"
    ]


def _by_heading(named: Iterable[tuple[Any, Any]]) -> dict[str, np.ndarray]:
    """Return named columns as arrays, with any quantity's unit written into its heading."""
    columns: dict[str, np.ndarray] = {}
    for name, values in named:
        heading = " ".join(map(str, name)) if isinstance(name, tuple) else str(name)
        with error_context(f"column '{heading}'"):
            array, unit = numbers_and_unit(values)
            own_unit = split_heading(heading)[1]
            if unit and own_unit:
                array = array * size_in(unit, own_unit)
            elif unit:
                heading = f"{heading} [{unit}]"
            if array.ndim != 1:
                raise InputError("must be one flat list of values")
        while heading in columns:  # a heading may come twice, but a key may not
            heading += " "
        columns[heading] = array
    return columns


def size_in(unit: str, target: str) -> float:
    """Return how many of `target` make one `unit`."""
    if (size := 1.0 if unit == target else units.ratio(unit, target)) is None:
        raise InputError(f"mixes the units '{unit}' and '{target}'; use one")
    return size


def _pint_array(values: Any) -> Any:
    """Return the quantity inside a Series of pint-pandas, or None."""
    return getattr(getattr(values, "array", None), "quantity", None)


def _unmask(values: Any) -> Any:
    """Return a masked array with NaN in its masked places, and anything else as it is."""
    return values.astype(float).filled(np.nan) if np.ma.is_masked(values) else values


def numbers_and_unit(values: Any) -> tuple[np.ndarray, str]:
    """Return any sequence as an array, with its unit if it is a quantity or holds quantities."""
    if not is_quantity(values) and (inner := _pint_array(values)) is not None:
        values = inner
    if is_quantity(values):
        magnitude, unit = magnitude_and_unit(values)
        return np.asarray(_unmask(magnitude)), unit
    is_listed = isinstance(values, list | tuple)
    if not is_listed:
        values = np.asarray(_unmask(values))
        if values.dtype.kind != "O" or values.ndim != 1:
            return values, ""
    kinds = set(map(type, values))
    if any(hasattr(kind, "m_as") for kind in kinds):
        cells = [magnitude_and_unit(cell) if is_quantity(cell) else (cell, "") for cell in values]
        unit = next((own for _, own in cells if own), "")
        return np.array([cell and cell * size_in(own, unit) for cell, own in cells], float), unit
    if bool not in kinds and all(issubclass(kind, numbers.Real) for kind in kinds):
        return np.array(values if is_listed else values.tolist()), ""
    return np.fromiter(values, object, len(values)), ""


def plain_cell(cell: Any) -> float | str | None:
    """Return one cell of a table as JSON holds it. None is an empty cell."""
    if isinstance(cell, numbers.Real | Decimal) and not isinstance(cell, bool):
        number = int(cell) if isinstance(cell, numbers.Integral) else float(cell)
        return number if math.isfinite(number) else None if math.isnan(number) else str(number)
    return None if cell is None or str(cell) in ("<NA>", "NaT") else str(cell)


def _plain_column(array: np.ndarray) -> Any:
    """Return a column as a list that JSON can hold or, if it is very long, as a copy."""
    if array.dtype.kind in "mM":
        array = array.astype(str)
    if len(array) > _LONG:
        return array.copy()
    if array.dtype.kind in "fiu" and np.isfinite(array).all():
        return array.tolist()
    return [plain_cell(cell) for cell in array.tolist()]


def _is_column(name: Any, value: Any) -> bool:
    """Return whether an entry of a table's dictionary is a column, and not an option."""
    is_flat = getattr(value, "ndim", 0) == 1 or hasattr(value, "to_list")
    if isinstance(value, list | tuple | range):
        is_flat = not (len(value) and isinstance(value[0], list | tuple))
    return is_flat and name != "columns"


def _plain_table(table: Any, key: str) -> Any:
    """Return a table as columns by heading, beside any options that say how to read it."""
    options: dict[str, Any] = {}
    if isinstance(table, Mapping):
        columns = {name: item for name, item in table.items() if _is_column(name, item)}
        if columns.keys() <= {"data", "file"}:
            columns = {}
        for name, item in table.items():
            if name not in columns and item is not None:
                options[str(name)] = plain_data(item, key if name in ("data", "file") else name)
        table = columns
    elif key == "profile" and isinstance(table, list | tuple):
        return plain_data(table)  # each of its cells may state its own unit
    found = columns_of(table, with_index=key != "history")
    return {heading: _plain_column(array) for heading, array in found.items()} | options
