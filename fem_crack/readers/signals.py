"""Load histories and block tables, from a case or from files."""

import re
from collections.abc import Callable
from pathlib import Path

import numpy as np

from fem_crack.model import units
from fem_crack.model.arrays import Floats
from fem_crack.model.case import Tables
from fem_crack.model.data_tables import BlocksFile, HistoryFile, LoadFile, Numbers
from fem_crack.model.errors import InputError, blaming
from fem_crack.readers.columns import Column, NumberTable, folded
from fem_crack.readers.table import read_table

_CLOCK = r"t|time|times|zeit|timestamp|seconds|index|sample|samples|no|nr|step|point"
_STRAINS = {
    r"strain|ε|m/m|mm/mm|in/in": 1.0,
    r"%": 1e-2,
    r"mm/m": 1e-3,
    r"microstrain|[µμu](ε|e|strain|m/m)": 1e-6,
}


def signal_column(table: NumberTable, wanted: str | int | None, flag: str) -> Column:
    """Without a choice, the only column that is not a clock."""
    if wanted is not None:
        return table.pick(wanted)
    signals = [c for c in table.columns if not re.fullmatch(_CLOCK, folded(c.name))]
    while len(signals) > 1 and _rises(signals[0]):
        signals.pop(0)
    if not signals:
        raise InputError(
            f"has numbers only in {table.listing()}, which looks like a clock; if it is "
            f"the signal, choose it with {flag}"
        )
    if len(signals) > 1:
        raise InputError(f"has the columns {table.listing()}; choose one with {flag}")
    return signals[0]


def _rises(column: Column) -> bool:
    steps = np.diff(column.values())
    return len(steps) > 1 and bool((steps >= 0).all()) and bool(steps.any())


def _multiples(column: Column, source: LoadFile, tables: Tables) -> Floats:
    """The column as multiples of [load]."""
    unit = source.unit or column.unit
    if source.unit and column.unit and _conversion(column.unit, source.unit, tables) != 1:
        raise InputError(
            f"the column is in '{column.unit}', but `unit` says '{source.unit}'; drop one"
        )
    if source.reference is None:
        if unit:
            raise InputError(
                f"the column is in '{unit}', so give the value that equals one times [load], "
                f'as in {{ file = "{source.file}", reference = "1 {unit}" }}'
            )
        return column.values()
    size, reference_unit = units.split_quantity(source.reference)
    if bool(unit) != bool(reference_unit):
        cure = f'write reference = "{size:g} {unit}"' if unit else "state the column's with `unit`"
        raise InputError(f"only one of the column and `reference` has a unit; {cure}")
    if (conversion := _conversion(unit, reference_unit, tables)) is None:
        raise InputError(f"'{unit}' cannot be turned into the reference's '{reference_unit}'")
    return column.values() * conversion / size


def _conversion(unit: str, target: str, tables: Tables) -> float | None:
    if unit == target:
        return 1.0
    strains = [
        next((size for name, size in _STRAINS.items() if re.fullmatch(name, u, re.I)), None)
        for u in (unit, target)
    ]
    if strains[0] and strains[1]:
        return strains[0] / strains[1]
    if strains[0] and units.ratio(target, "MPa"):
        if tables.material is None:
            raise InputError("strain needs material.E to become stress; add [material]")
        return strains[0] * tables.material.E / units.factor(target, units.STRESS)
    return units.ratio(unit, target)


def read_history(
    source: Numbers | HistoryFile, tables: Tables, folder: Path
) -> tuple[Floats, list[str]]:
    """The values, and notes on how they were read."""
    if isinstance(source, Numbers):
        return source.values, []
    with blaming(source.file):
        table = read_table(source, folder, tables.solve.max_file_size)
        column = signal_column(table, source.column, "`column`")
        values = _multiples(column, source, tables)
    note = (
        f"The history is column {column} of {source.file}: {len(values):,} samples, from "
        f"{values.min():.4g} to {values.max():.4g} times [load]."
    )
    return values, [note]


def read_blocks(source: Numbers | BlocksFile, tables: Tables, folder: Path) -> Floats:
    """Rows of max, min and count."""
    if isinstance(source, Numbers):
        return _checked_blocks(source.values, lambda row: f"row {row}")
    with blaming(source.file):
        table = read_table(source, folder, tables.solve.max_file_size)
        first, second, count, half_range = _block_columns(table, source)
        high, low = (_multiples(column, source, tables) for column in (first, second))
        if half_range:
            high, low = low + half_range * high, low - half_range * high
        return _checked_blocks(np.column_stack([high, low, count.values()]), table.place)


def _block_columns(table: NumberTable, source: BlocksFile) -> tuple[Column, Column, Column, float]:
    """Max, min and count; or range or amplitude, mean and count, with the amplitude's share."""
    if source.columns:
        high, low, count = map(table.pick, source.columns)
        return high, low, count, 0.0
    counts = table.named(r"n|ni|.*(counts?|cycles?|repeats|occurrences).*")
    forms = ((".*max.*|peak|high|upper", ".*min.*|valley|low|lower", 0.0),)
    for upper, lower, share in (
        *forms,
        (".*range.*", ".*mean.*", 0.5),
        (".*amp.*", ".*mean.*", 1.0),
    ):
        if (first := table.named(upper)) and (second := table.named(lower)) and counts:
            return first, second, counts, share
    if len(table.columns) == 3 and not any(column.name for column in table.columns):
        return table.columns[0], table.columns[1], table.columns[2], 0.0
    raise InputError(
        f"has the columns {table.listing()}; head them max, min and count, or give those three "
        "in order with columns = [1, 2, 3]"
    )


def _checked_blocks(rows: Floats, place: Callable[[int], str]) -> Floats:
    for bad, cause in (
        (rows[:, 0] < rows[:, 1], "max is below min"),
        (rows[:, 2] < 0, "count is negative"),
    ):
        if bad.any():
            raise InputError(
                f"{place(int(bad.argmax()))}: the {cause}; the order is max, min, count"
            )
    return np.ascontiguousarray(rows[rows[:, 2] > 0])
