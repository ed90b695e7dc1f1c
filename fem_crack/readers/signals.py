"""Load histories and block tables, from a case or from files."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from fem_crack.model import units
from fem_crack.model.arrays import Floats
from fem_crack.model.case import Tables
from fem_crack.model.data_tables import BlocksFile, HistoryFile, LoadFile, Numbers
from fem_crack.model.errors import InputError, blaming
from fem_crack.model.tables import material_value
from fem_crack.readers.columns import Column, NumberTable, folded
from fem_crack.readers.table import read_table

_CLOCK = r"t|time|times|zeit|timestamp|seconds|index|sample|samples|no|nr|step|point"
_BLOCK_FORMS = {
    "min": (".*max.*|peak|high|upper", ".*min.*|valley|low|lower"),
    "ratio": (".*max.*|peak|high|upper", "r|.*ratio"),
    "range": (".*range.*|delta.*", ".*mean.*|[sσfp]m"),
    "amplitude": (".*amp.*|[sσfp]a", ".*mean.*|[sσfp]m"),
}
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
    if len(table.columns) > 3 and len(table.columns[0].values()) == 1 and not table.columns[0].name:
        return Column(
            1, "", "", lambda: np.concatenate([c.values() for c in table.columns])
        )  # a row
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
        cure = f"give `reference` in '{unit}'" if unit else "state the column's with `unit`"
        cure += f', or as a stress, such as "{size:g} MPa"' if _strain_size(unit) else ""
        raise InputError(f"only one of the column and `reference` has a unit; {cure}")
    if (conversion := _conversion(unit, reference_unit, tables)) is None:
        raise InputError(f"'{unit}' cannot be turned into the reference's '{reference_unit}'")
    return column.values() * conversion / size


def _strain_size(unit: str) -> float | None:
    return next((size for name, size in _STRAINS.items() if re.fullmatch(name, unit, re.I)), None)


def _conversion(unit: str, target: str, tables: Tables) -> float | None:
    if unit == target:
        return 1.0
    strains = _strain_size(unit), _strain_size(target)
    if strains[0] and strains[1]:
        return strains[0] / strains[1]
    if strains[0] and units.ratio(target, "MPa"):
        return (
            strains[0] * material_value(tables.material, "E") / units.factor(target, units.STRESS)
        )
    return units.ratio(unit, target)


def read_history(
    source: Numbers | HistoryFile, tables: Tables, folder: Path
) -> tuple[Floats, list[str], list[str]]:
    """The values, with notes and warnings on how they were read."""
    if isinstance(source, Numbers):
        return source.values, [], []
    with blaming(source.file):
        table = read_table(source, folder, tables.solve.max_file_size)
        column = signal_column(table, source.column, "`column`")
        values = _multiples(column, source, tables)
    note = (
        f"The history is column {column} of {source.file}: {len(values):,} samples, from "
        f"{values.min():.4g} to {values.max():.4g} times [load]."
    )
    return values, [note], [f"{source.file}: {doubt}" for doubt in table.doubts]


def read_blocks(source: Numbers | BlocksFile, tables: Tables, folder: Path) -> Floats:
    """Rows of max, min and count."""
    if isinstance(source, Numbers):
        return _checked_blocks(source.values, lambda row: f"row {row}")
    with blaming(source.file):
        table = read_table(source, folder, tables.solve.max_file_size)
        first, second, count, form = _block_columns(table, source)
        a = _multiples(first, source, tables)
        b = second.values() if form == "ratio" else _multiples(second, source, tables)
        levels = {
            "min": (a, b),
            "ratio": (a, a * b),
            "range": (b + a / 2, b - a / 2),
            "amplitude": (b + a, b - a),
        }
        return _checked_blocks(np.column_stack([*levels[form], count.values()]), table.place)


def _block_columns(table: NumberTable, source: BlocksFile) -> tuple[Column, Column, Column, str]:
    """Two columns of levels, the counts, and which of `_BLOCK_FORMS` the levels are in."""
    counts = table.named(r"n|ni|.*(counts?|cycles?|repeats|occurrences).*")
    if source.columns:
        first, second, counts = map(table.pick, source.columns)
        table = replace(table, columns=[first, second])  # whose headings still say what they are
    for form, patterns in _BLOCK_FORMS.items():
        upper, lower = map(table.named, patterns)
        if upper and lower and counts:
            return upper, lower, counts, form
    if source.columns and counts:
        return first, second, counts, "min"
    if len(table.columns) == 3 and not any(column.name for column in table.columns):
        return table.columns[0], table.columns[1], table.columns[2], "min"
    raise InputError(
        f"has the columns {table.listing()}; head them max and min, max and R, range and mean, or "
        "amplitude and mean, with count. If they are max, min and count, say columns = [1, 2, 3]"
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
