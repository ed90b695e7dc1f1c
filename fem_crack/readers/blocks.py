"""Tables of load blocks: any two of max, min, range, amplitude, mean and R, with a count."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.case.data_tables import BlocksFile, Numbers
from fem_crack.core import vocabulary
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError, error_context
from fem_crack.readers.signals import multiples, rescaling_warnings
from fem_crack.readers.tables import choice
from fem_crack.readers.tables.columns import Column, NumberTable, Remarks, listing, plural
from fem_crack.readers.tables.files import read_table

# Each level is this sum of the max and the min. The first two that a table has are used.
_WEIGHTS = {
    "max": (1.0, 0.0),
    "min": (0.0, 1.0),
    "range": (1.0, -1.0),
    "amplitude": (0.5, -0.5),
    "mean": (0.5, 0.5),
}
_BLOCKS = choice.Form(
    roles={
        **{level: (level,) for level in _WEIGHTS},
        "R": ("ratio",),
        "count": ("count",),
        "cumulative": ("cumulative",),
        "total_count": ("total_count",),
    },
    order=("max", "min", "count"),
    headings="count and two of max, min, range, amplitude, mean and R",
    stands_for={"R": "min", "cumulative": "count", "total_count": "count"},
)
_ROUNDING = 0.02  # of the largest level: how far a spare column may be from the two that are used


def read_blocks(
    source: Numbers | BlocksFile, tables: Tables, folder: Path, remarks: Remarks
) -> Floats:
    """Return rows of max, min and count, and add to `remarks` how they were read."""
    if isinstance(source, Numbers):
        return _check_rows(source.values, lambda row: f"row {row}")
    with error_context(source.file):
        table = read_table(source, folder, tables.solve.max_file_size)
        found = choice.choose(table, _BLOCKS, source.columns)
        levels = [role for role in (*_WEIGHTS, "R") if role in found]
        independent = [role for role in levels if role != "amplitude" or "range" not in found]
        counting = next((r for r in ("count", "cumulative", "total_count") if r in found), None)
        if len(independent) < 2 or not counting:
            raise choice.unclear_headings(table, _BLOCKS)
        taken = {role: found[role] for role in (*independent[:2], counting)}
        own_remarks = choice.account(table, _BLOCKS, taken, source.columns, found.values())
        own_remarks.warnings += _reference_warnings([found[r] for r in independent[:2] if r != "R"])

        def level(role: str) -> Floats:
            if role == "R":
                return _ratios(found[role])
            return multiples(found[role].measured(), found[role].unit, source, tables)

        given = {role: level(role) for role in independent[:2]}
        high, low = _max_and_min(given, table.place)
        counts = _counts(found[counting], counting, table)
        rows = _check_rows(np.column_stack([high, low, counts]), table.place)
        own_remarks.warnings += rescaling_warnings(source, tables)
        own_remarks.warnings += _check_totals([*given.values()], high, low, counts, table.place)
        own_remarks.warnings += _count_warnings(found, counting, counts)
        for role in (role for role in levels if role not in given):
            if not _agrees(role, level, high, low):
                own_remarks.warnings.append(
                    f"Column {found[role]} was left out, and does not agree with the "
                    f"{' and '.join(given)}; choose with `columns`."
                )
    if len(rows) < len(counts):
        own_remarks.notes.append(
            f"Left out {plural(len(counts) - len(rows), 'row')} with no cycles."
        )
    remarks.add(own_remarks, source.file or "blocks")
    return rows


def _ratios(column: Column) -> Floats:
    """Return a column of stress ratios, which may have no unit."""
    if column.unit not in ("", "1", "m/m"):
        raise InputError(f"column {column} is in '{column.unit}'; give R as a plain number")
    return column.measured()


def _equation(role: str, values: Floats) -> tuple[Floats | float, float, Floats | float]:
    """Return a, b and c of a·max + b·min = c."""
    return (values, -1.0, 0.0) if role == "R" else (*_WEIGHTS[role], values)


def _max_and_min(given: dict[str, Floats], place: Callable[[int], str]) -> tuple[Floats, Floats]:
    """Return each row's max and min, solved from any two levels by their roles."""
    (a, b, c), (d, e, f) = (_equation(*level) for level in given.items())
    determinant = np.asarray(a * e - b * d)
    if not determinant.all():
        raise InputError(
            f"{place(int(np.abs(determinant).argmin()))}: at this R, the {next(iter(given))} does "
            "not fix the cycle; give max and min"
        )
    return (c * e - b * f) / determinant + 0.0, (a * f - c * d) / determinant + 0.0


def _agrees(role: str, level: Callable[[str], Floats], high: Floats, low: Floats) -> bool:
    """Return whether a spare column of levels fits the max and min that are used."""
    try:
        a, b, c = _equation(role, level(role))
    except InputError:  # a column that is not used may have holes, or another unit
        return False
    return bool(np.abs(a * high + b * low - c).max() <= _ROUNDING * np.abs([high, low]).max())


def _counts(column: Column, role: str, table: NumberTable) -> Floats:
    """Return each row's own count of cycles, from a column that may be cumulative."""
    counts = column.counts()
    if role != "cumulative":
        return counts
    counts = np.diff(counts, prepend=0.0)
    if (counts < 0).any():
        raise InputError(
            f"{table.place(int(counts.argmin()))}: the cumulative count falls; put the rows in "
            "the order of their sum, or give each row's own count"
        )
    return counts


def _count_warnings(found: dict[str, Column], role: str, counts: Floats) -> list[str]:
    """Warn if a "total" may be a running one, or a second column of counts disagrees."""
    if role == "total_count":
        if len(counts) < 2 or (np.diff(counts) <= 0).any():
            return []
        return [
            f"Column {found[role]} was read as each row's own count, but it only rises. Head it "
            "count to confirm that, or cumulative cycles if it is a running total."
        ]

    def agrees(column: Column) -> bool:
        try:
            return any(np.allclose(column.counts(), same) for same in (counts, counts.cumsum()))
        except InputError:  # a column that is not used may have holes
            return False

    return [
        f"Column {found[other]} was left out, and does not agree with column {found[role]}; "
        "choose with `columns`."
        for other in ("cumulative", "total_count")
        if other in found and other != role and not agrees(found[other])
    ]


def _reference_warnings(levels: list[Column]) -> list[str]:
    """Warn if two levels are headed as multiples of different loads, as Smax/Sref and Smin/Sy."""
    if len({vocabulary.reference_in(column.name) for column in levels}) < 2:
        return []
    return [
        f"Columns {listing(levels)} were read as multiples of one load, though their headings "
        "differ on it."
    ]


def _check_totals(
    levels: list[Floats], high: Floats, low: Floats, counts: Floats, place: Callable[[int], str]
) -> list[str]:
    """Refuse a row that sums up the others, whatever its label. Return a warning if it may."""
    row = int(counts.argmax())
    others = np.arange(len(counts)) != row
    if len(counts) < 3 or not np.isclose(counts[others].sum(), counts[row], rtol=1e-9):
        return []
    is_sum = all(np.isclose(own[others].sum(), own[row], rtol=1e-3) for own in levels)
    is_envelope = np.allclose([high[others].max(), low[others].min()], [high[row], low[row]])
    if row in (0, len(counts) - 1) and (is_sum or (is_envelope and np.ptp(counts[others]))):
        raise InputError(
            f"{place(row)}: looks like the total of the other rows; remove it or, if it is a "
            "block, split it in two"
        )
    if row == len(counts) - 1 and np.ptp(counts[others]):
        return [f"The count at {place(row)} is the sum of the others. If it is a total, remove it."]
    return []


def _check_rows(rows: Floats, place: Callable[[int], str]) -> Floats:
    """Return the rows of max, min and count that have cycles, and refuse impossible ones."""
    for bad, cause in (
        (rows[:, 0] < rows[:, 1], "max is below min"),
        (rows[:, 2] < 0, "count is negative"),
    ):
        if bad.any():
            raise InputError(
                f"{place(int(bad.argmax()))}: the {cause}; the order is max, min, count"
            )
    return np.ascontiguousarray(rows[rows[:, 2] > 0])
