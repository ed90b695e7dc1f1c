"""Tables of K against crack length, and of growth rate against ΔK."""

from pathlib import Path

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.case.data_tables import IntensityFile, Numbers
from fem_crack.case.own_laws import RateTable
from fem_crack.core import units, vocabulary
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError, error_context
from fem_crack.readers.crack_lengths import is_tip_to_tip
from fem_crack.readers.tables import cells, choice
from fem_crack.readers.tables.columns import Column, NumberTable, Remarks, refuse_derived_length
from fem_crack.readers.tables.files import read_table

_INTENSITIES = choice.Form(
    roles={
        "a": ("a", "size"),
        "2a": ("2a",),
        "total_length": ("total_length",),
        "K": ("K",),
        "delta_K": ("delta_K",),
    },
    order=("a", "K"),
    headings="a and K",
    stands_for={"2a": "a", "total_length": "a", "delta_K": "K"},
    harmless=frozenset({"a", "2a", "total_length", "relative_length"}),
)
_RATES = choice.Form(
    roles={"delta_K": ("delta_K",), "rate": ("rate",), "R": ("ratio",)},
    order=("delta_K", "rate", "R"),
    headings="delta_K and da/dN",
    harmless=frozenset({"a", "2a", "relative_length", "ratio", *vocabulary.COUNTS}),
)


def column_size(
    column: Column, stated: str | None, dimension: units.Dimension, key: str
) -> float | None:
    """Return the size of a column's unit, from its heading or from the case, which must agree."""
    own = column.unit if stated else column.written_unit
    with error_context(f"column {column}"):
        sizes = [units.factor(unit, dimension) for unit in (own, stated) if unit]
    if len(sizes) == 2 and not abs(sizes[0] / sizes[1] - 1) < 1e-6:
        raise InputError(
            f"column {column} is in '{column.unit}', but {key} is '{stated}'; make them agree"
        )
    return sizes[0] if sizes else None


def read_intensities(
    source: IntensityFile, tables: Tables, folder: Path, remarks: Remarks, key: str = "solve.k"
) -> tuple[Floats, Floats]:
    """Return rising lengths in mm and K in MPa√mm, and add to `remarks` how they were read.

    `key` is the key or the argument that states the table.
    """
    with error_context(source.file):
        table = read_table(source, folder, tables.solve.max_file_size)
        found = choice.choose(table, _INTENSITIES, source.columns)
        length_role = next((role for role in ("a", "2a", "total_length") if role in found), None)
        K_role = next((role for role in ("K", "delta_K") if role in found), None)
        if not length_role:
            for column in table.other_columns(found.values()):
                refuse_derived_length(column)
        if not (length_role and K_role):
            raise choice.unclear_headings(table, _INTENSITIES)
        length, K = found[length_role], found[K_role]
        own_remarks = choice.account(
            table, _INTENSITIES, {length_role: length, K_role: K}, source.columns
        )
        k_size = column_size(K, source.k_unit, units.INTENSITY, "k_unit")
        if k_size is None:
            example = source.example('k_unit = "MPa*sqrt(m)"')
            stated = f"{key.removeprefix('solve.')} = {example}"
            raise InputError(
                f'K needs its unit; head the column "K [MPa*sqrt(m)]", or write {stated}. '
                "If it is a shape factor such as Y, multiply it by σ √(π a) first"
            )
        if K_role == "delta_K":
            k_size /= _range_per_load(K, tables)
            own_remarks.notes.append(f"Column {K} is a range, and was divided by 1 − R.")
        length_size = column_size(length, source.length_unit, units.LENGTH, "length_unit")
        lengths = length.measured() * (length_size or tables.units.bare()[units.LENGTH])
        if is_tip_to_tip(length, length_role, tables):
            lengths = lengths / 2
            own_remarks.notes.append(f"Column {length} runs from tip to tip, and was halved.")
        order = _rising_order(lengths, table)
        remarks.add(own_remarks, source.file or key)
        return lengths[order], K.measured()[order] * k_size


def _range_per_load(column: Column, tables: Tables) -> float:
    """Return ΔK over K, where the case's cycles leave no doubt of it."""
    cycles = tables.cycles
    if cycles is None or cycles.ratio is None or not 0 <= cycles.ratio < 1 or cycles.scale != 1:
        raise InputError(
            f"column {column} is a range, which needs a cycles.ratio from 0 to 1 and no scale; "
            "or give the K of one times the load, and head it K"
        )
    return 1 - cycles.ratio


def _rising_order(lengths: Floats, table: NumberTable) -> np.ndarray:
    """Return the order that sorts the lengths, and refuse negative or repeated ones."""
    order = lengths.argsort(kind="stable")
    for bad, cause in (
        (lengths[order] < 0, "is negative"),
        (np.diff(lengths[order], prepend=-1) == 0, "comes twice"),
    ):
        if bad.any():
            raise InputError(
                f"{table.place(order[bad.argmax()])}: the length {cause}; mend the line"
            )
    if (lengths > 0).sum() < 2:
        raise InputError("needs K at two or more crack lengths above zero")
    return order


def read_rates(growth: RateTable, tables: Tables, folder: Path, remarks: Remarks) -> Floats:
    """Return rows of ΔK, rate and perhaps R in the law's units, and add to `remarks`."""
    source = growth.table
    if isinstance(source, Numbers):
        return source.values
    with error_context(source.file):
        table = read_table(source, folder, tables.solve.max_file_size)
        if not source.columns and (curves := curves_by_ratio(table)):
            own_remarks = account_of_curves(table, curves)
            pieces = [
                np.broadcast_arrays(*_in_the_laws_units(span, rate, growth, own_remarks), ratio)
                for span, rate, ratio in curves
            ]
            points = np.vstack([np.column_stack(piece) for piece in pieces])
        else:
            found = choice.choose(table, _RATES, source.columns)
            if not {"delta_K", "rate"} <= found.keys():
                raise choice.unclear_headings(table, _RATES)
            # Beside R, a K_max or a load says nothing more.
            implied = [c for c in table.columns if "R" in found and c.meanings & vocabulary.LEVELS]
            own_remarks = choice.account(table, _RATES, found, source.columns, implied)
            columns = _in_the_laws_units(found["delta_K"], found["rate"], growth, own_remarks)
            ratios = [found["R"].measured()] if "R" in found else []
            points = np.column_stack([*columns, *ratios])
            for column in table.columns:
                if "ratio" in column.meanings and not ratios:
                    own_remarks.warnings.append(
                        f"Column {column} was left out: one curve serves every R."
                    )
    remarks.add(own_remarks, source.file or "growth.table")
    return points


def _in_the_laws_units(
    span: Column, rate: Column, growth: RateTable, remarks: Remarks
) -> list[Floats]:
    """Return the values of ΔK and of the rate in the law's units, with a note if they differ."""
    converted = []
    for column, unit, dimension in (
        (span, growth.k_unit, units.INTENSITY),
        (rate, growth.rate_unit, units.RATE),
    ):
        own = column_size(column, None, dimension, "")
        size = own / units.factor(unit, dimension) if own else 1.0
        if abs(size - 1) > 1e-6:
            remarks.add(Remarks([f"Column {column} was turned from {column.unit} to {unit}."]))
        converted.append(column.measured() * size)
    return converted


def curves_by_ratio(table: NumberTable) -> list[tuple[Column, Column, float]]:
    """Return the ΔK, rate and R of each curve, if stress ratios head all columns but the first.

    The first column holds rates, unless it is headed ΔK.
    """
    first, *others = table.columns
    ratios = cells.stress_ratios([cell for cell in table.above if cell][-len(others) :])
    if len(ratios) != len(others):
        return []
    is_span = "delta_K" in first.meanings
    return [
        (first, column, ratio) if is_span else (column, first, ratio)
        for column, ratio in zip(others, ratios, strict=True)
    ]


def account_of_curves(table: NumberTable, curves: list[tuple[Column, Column, float]]) -> Remarks:
    """Return the notes on a table that has a curve under each stress ratio."""
    first = table.columns[0]
    shared, each = ("ΔK", "rates") if curves[0][0] is first else ("rates", "ΔK")
    ratios = ", ".join(f"{ratio:g}" for _, _, ratio in curves)
    return table.account(
        {f"{shared}, and the others as {each} at R = {ratios}": first}, table.columns
    )
