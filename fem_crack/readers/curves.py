"""Tables of K against crack length, and of growth rate against ΔK."""

from pathlib import Path

import numpy as np

from fem_crack.model import units
from fem_crack.model.arrays import Floats
from fem_crack.model.case import Tables
from fem_crack.model.data_tables import IntensityFile, Numbers, RateTable
from fem_crack.model.errors import InputError, blaming
from fem_crack.readers import cells
from fem_crack.readers.columns import Column, NumberTable
from fem_crack.readers.table import read_table


def _columns(
    table: NumberTable, stated: tuple[str | int, ...] | None, roles: dict[str, str]
) -> list[Column]:
    """By the user's choice, by heading, or in order where there are no headings to go against."""
    if stated:
        return [table.pick(wanted) for wanted in stated]
    found = [table.named(pattern) for pattern in roles.values()]
    if found[0] and found[1]:
        return [column for column in found if column]
    if 2 <= len(table.columns) <= len(roles) and not any(column.name for column in table.columns):
        return list(table.columns)
    raise InputError(
        f"has the columns {table.listing()}; head them {' and '.join([*roles][:2])}, or give those "
        "two in order with columns = [1, 2]"
    )


def _size(column: Column, stated: str | None, dimension: units.Dimension, key: str) -> float | None:
    """Of the column's unit, from its heading or from the case, which must agree."""
    sizes = [units.factor(unit, dimension) for unit in (column.unit, stated) if unit]
    if len(sizes) == 2 and not abs(sizes[0] / sizes[1] - 1) < 1e-6:
        raise InputError(
            f"column {column} is in '{column.unit}', but {key} is '{stated}'; make them agree"
        )
    return sizes[0] if sizes else None


def read_intensities(source: IntensityFile, tables: Tables, folder: Path) -> tuple[Floats, Floats]:
    """Rising lengths in mm, and K in MPa√mm."""
    with blaming(source.file):
        table = read_table(source, folder, tables.solve.max_file_size)
        roles = {
            "a": r"a|c|(crack)?(length|size|depth)a?",
            "K": r"k(i|1|max|imax)?|sif|stressintensity.*",
        }
        length, K = _columns(table, source.columns, roles)
        k_size = _size(K, source.k_unit, units.INTENSITY, "k_unit")
        if k_size is None:
            raise InputError(
                'K needs its unit; head the column "K [MPa*sqrt(m)]", or write '
                f'k = {{ file = "{source.file}", k_unit = "MPa*sqrt(m)" }}'
            )
        length_size = _size(length, source.length_unit, units.LENGTH, "length_unit")
        lengths = length.values() * (length_size or tables.units.bare()[units.LENGTH])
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
        return lengths[order], K.values()[order] * k_size


def read_rates(growth: RateTable, tables: Tables, folder: Path) -> Floats:
    """Rows of ΔK, rate and perhaps R, in the law's units."""
    source = growth.table
    if isinstance(source, Numbers):
        return source.values
    with blaming(source.file):
        table = read_table(source, folder, tables.solve.max_file_size)
        if not source.columns and (ratios := ratio_headings(table)):
            rates, *curves = table.columns
            _size(rates, growth.rate_unit, units.RATE, "rate_unit")
            points = (
                np.column_stack(np.broadcast_arrays(curve.values(), rates.values(), ratio))
                for curve, ratio in zip(curves, ratios, strict=True)
            )
            return np.vstack(list(points))
        roles = {
            "delta_K": r"(delta|d)k.*",
            "da/dN": r"da?dn|.*rate",
            "R": r"r|(stress|load)?ratio",
        }
        columns = _columns(table, source.columns, roles)
        _size(columns[0], growth.k_unit, units.INTENSITY, "k_unit")
        _size(columns[1], growth.rate_unit, units.RATE, "rate_unit")
        return np.column_stack([column.values() for column in columns])


def ratio_headings(table: NumberTable) -> list[float]:
    """Of a table that has rates down its first column, and ΔK under each stress ratio."""
    count = len(table.columns) - 1
    headings = [cell.lower().removeprefix("r").strip(" =") for cell in table.above if cell]
    ratios = [cells.parse(heading.replace(",", "."), ".") for heading in headings[-count:]]
    return (
        [r for r in ratios if r is not None] if len(ratios) == count and None not in ratios else []
    )
