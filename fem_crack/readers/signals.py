"""Load histories, and levels of load as multiples of a case's [load]."""

import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.case.data_tables import HistoryFile, LoadFile, Numbers
from fem_crack.case.tables import material_value
from fem_crack.core import units, vocabulary
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError, error_context
from fem_crack.readers.tables.columns import Column, NumberTable, Remarks, listing
from fem_crack.readers.tables.files import read_table

_SPEED = re.compile(r"rpm|(rev|r|u|1)/min|min\^?-1|(rad|rev)/s", re.I)
_LOADS = {"max", "min", "range", "amplitude", "mean", "peak_load", "force", "stress"}


def signal_column(
    table: NumberTable, wanted: str | int | None, flag: str
) -> tuple[Column, Remarks]:
    """Return the column that the user chose, or else the only one that is not a clock."""
    first = table.columns[0]
    if wanted is None and len(table.columns) > 3 and not first.name and len(first.values()) == 1:
        row = Column(1, "", "", lambda: np.concatenate([c.values() for c in table.columns]))
        return row, table.account({"the start of a signal in one row": row}, table.columns)
    warnings: list[str] = []
    signal = _only_signal(table, flag, warnings) if wanted is None else table.pick(wanted)
    if vocabulary.has_multiplier(signal.name):
        warnings.append(f"The multiplier in the heading of column {signal} was not applied.")
    remarks = table.account({"the signal": signal})
    remarks.warnings += warnings
    return signal, remarks


def _only_signal(table: NumberTable, flag: str, warnings: list[str]) -> Column:
    """Return the one column that is not a clock, or refuse with the `flag` that chooses one."""
    signals = [column for column in table.columns if "clock" not in column.meanings]
    while len(signals) > 1 and _may_be_a_clock(signals[0]):
        clock = signals.pop(0)
        if clock.name and not (clock.is_aside or clock.meanings):
            warnings.append(f"Column {clock} only rises, and was taken for a clock; see {flag}.")
    if not signals:
        raise InputError(
            f"has numbers only in {listing(table.columns)}, which looks like a clock; if it is "
            f"the signal, choose it with {flag}"
        )
    if len(signals) > 1:
        raise InputError(f"has the columns {listing(table.columns)}; choose one with {flag}")
    return signals[0]


def _may_be_a_clock(column: Column) -> bool:
    """Return whether a column never falls, and is not headed as a load."""
    if column.meanings & _LOADS or any(units.ratio(column.unit or "?", u) for u in ("N", "MPa")):
        return False
    steps = np.diff(column.values())
    return len(steps) > 1 and bool((steps >= 0).all()) and bool(steps.any())


def multiples(values: Floats, own_unit: str, source: LoadFile, tables: Tables) -> Floats:
    """Return a column's values, which are in `own_unit` if it has one, as multiples of [load]."""
    unit = source.unit or own_unit
    if source.unit and own_unit and _conversion(own_unit, source.unit, tables) != 1:
        raise InputError(
            f"the column is in '{own_unit}', but `unit` says '{source.unit}'; drop one"
        )
    if source.reference is None:
        if unit:
            example = source.example(f'reference = "{_likely_reference(unit, tables)}"')
            if vocabulary.strain_size(unit):
                example += "; for a strain, it may be a stress"
            raise InputError(
                f"the column is in '{unit}', so give the value that equals one times [load], "
                f"as in {example}"
            )
        return values
    size, reference_unit = units.split_quantity(source.reference)
    if bool(unit) != bool(reference_unit):
        hint = f"give `reference` in '{unit}'" if unit else "state the column's with `unit`"
        hint += f', or as a stress, such as "{size:g} MPa"' if vocabulary.strain_size(unit) else ""
        raise InputError(f"only one of the column and `reference` has a unit; {hint}")
    if (conversion := _conversion(unit, reference_unit, tables)) is None:
        raise InputError(f"'{unit}' cannot be turned into the reference's '{reference_unit}'")
    # What spin brings on goes as the square of the speed.
    return (values * conversion / size) ** (2 if _SPEED.fullmatch(unit) else 1)


def rescaling_warnings(source: LoadFile, tables: Tables) -> list[str]:
    """Warn if a file of forces or stresses is not applied as it stands to the case's one load."""
    if source.reference and len(tables.load) == 1:
        size, unit = units.split_quantity(source.reference)
        for kind, dimension in units.OF_LOADS.items():
            load, ratio = getattr(tables.load[0], kind, None), units.ratio(dimension.internal, unit)
            if isinstance(load, float) and ratio and abs(load * ratio / size - 1) > 1e-3:
                return [
                    f"Each {source.reference} in it acts as load.{kind}, which is "
                    f"{load * ratio:.4g} {unit}. To apply it unscaled, make the two equal."
                ]
    return []


def _likely_reference(unit: str, tables: Tables) -> str:
    """Return the `reference` that a refusal suggests: the case's own load, if it can be told."""
    if unit == "%":
        return "100 %"
    for kind, dimension in units.OF_LOADS.items():
        load = getattr(tables.load[0], kind, None) if len(tables.load) == 1 else None
        if isinstance(load, float) and (size := units.ratio(dimension.internal, unit)):
            return f"{load * size:.6g} {unit}"
    return f"… {unit}"


def _conversion(unit: str, target: str, tables: Tables) -> float | None:
    """Return how many of `target` make one `unit`, or None. A strain becomes a stress by E."""
    if unit == target:
        return 1.0
    strains = vocabulary.strain_size(unit), vocabulary.strain_size(target)
    if strains[0] and strains[1]:
        return strains[0] / strains[1]
    if strains[0] and units.ratio(target, "MPa"):
        return (
            strains[0] * material_value(tables.material, "E") / units.factor(target, units.STRESS)
        )
    return units.ratio(unit, target)


def check_simultaneous(histories: Mapping[str, Floats], gate: float | None) -> None:
    """Refuse histories, given by their keys, that cannot be samples at the same instants."""
    if len({len(values) for values in histories.values()}) > 1:
        lengths = ", ".join(f"{key} has {len(values):,}" for key, values in histories.items())
        raise InputError(
            f"load: several histories are samples at the same instants, so they need one length; "
            f"{lengths}"
        )
    if gate:
        raise InputError(
            "cycles.gate: several histories are summed first, so they take no gate; drop it"
        )


def read_history(
    source: Numbers | HistoryFile, tables: Tables, folder: Path, remarks: Remarks
) -> Floats:
    """Return a history as multiples of [load], and add to `remarks` how it was read."""
    if isinstance(source, Numbers):
        return source.values
    with error_context(source.file):
        table = read_table(source, folder, tables.solve.max_file_size, is_log=True)
        column, own_remarks = signal_column(table, source.column, "`column`")
        values = multiples(column.values(), column.unit, source, tables)
    own_remarks.notes.append(
        f"The history has {len(values):,} samples, from {values.min():.4g} to {values.max():.4g} "
        "times [load]."
    )
    own_remarks.warnings += rescaling_warnings(source, tables)
    if _SPEED.fullmatch(source.unit or column.unit):
        own_remarks.notes.append("It is a speed, so its levels were squared.")
    remarks.add(own_remarks, source.file or "history")
    return values
