"""Fatigue tests: crack length against cycles in long or wide form, or ready rates."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from fem_crack.model import units
from fem_crack.model.arrays import Floats, Ints
from fem_crack.model.errors import InputError
from fem_crack.readers.columns import Column, folded
from fem_crack.readers.curves import ratio_headings
from fem_crack.readers.lab_tables import LabTable

_SUFFIX = r"((spec(imen)?|test|s|no)?\d+|front|back|left|right|avg|average|mean)?"
_LOAD = r"((axial|applied)?(load|force|stress|moment)[pfs]?|p|f|s|σ|sigma|m)"
_HIGH, _LOW = "(max|maximum|peak)", "(min|minimum|valley)"
ROLES = {
    "cycles": r"(n|nf|cycles?(count|n|number|no)?|(numberof|noof|elapsed|total|load)cyclesn?"
    r"|zyklen|lastspiele)" + _SUFFIX,
    "length": r"(2?a|(half|total)?crack(length|size|depth)?2?a?|length|risslänge)" + _SUFFIX,
    "compliance": r"(cmod|lld|loadline)?compliance|c",
    "specimen": r"(specimen|sample|test|coupon|replicate|spec|probe)(id|no|nr|number|name)?|id",
    "load": r"(axial|applied)?(load|force|stress|moment)|p|f"
    rf"|{_LOAD}{_HIGH}|{_HIGH}{_LOAD}{_HIGH}?",
    "min_load": rf"{_LOAD}{_LOW}|{_LOW}{_LOAD}{_LOW}?",
    "load_range": rf"(delta|d){_LOAD}|{_LOAD}range",
    "ratio": r"r|rvalue|(stress|load|force|r)?ratior?",
    "delta_K": r"(delta|d)ki?|(k|sif|stressintensity(factor)?)range",
    "rate": r"da?dn|.*rate",
}
_MULTIPLIER = re.compile(
    r"[(\[]?\s*(?:(?:[x×*]\s*)?(?:10\s*(?:\^|\*\*)\s*(?P<power>\d)|10(?P<raised>[²³⁴⁵⁶])"
    r"|\b1e\+?0?(?P<exponent>\d))|(?<=[x×(/\[])\s*(?P<round>1[0,]{2,})s?|(?P<word>kilo|thousands?"
    r"|millions?|\b[kK](?=[cC]yc|[)\]]|$)))(?P<rest>\s*(?:cycles)?\s*[)\]]?)",
    re.IGNORECASE,
)
_AMBIENT = r"t$|temp|time|freq|hum"
_ABOUT_LOAD = r".*(load|force|stress|ratio|amplitude).*|[pfs](max|min|mean|a)\d*"


@dataclass(frozen=True)
class Record:
    """One specimen's readings, in the file's order."""

    name: str
    rows: Ints
    cycles: Floats
    readings: Floats  # lengths, or compliances
    peak: Floats | None  # the loads, if the file has them
    ratio: Floats | None


@dataclass
class Readings:
    records: list[Record] = field(default_factory=list)
    by_compliance: bool = False
    load_unit: str = ""
    loads_are_ranges: bool = False
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def ready_points(table: LabTable) -> tuple[Floats, Floats, Floats, list[str]] | None:
    """ΔK, rate, R (NaN if unknown) and each point's specimen, if the table holds those."""
    numbers = table.table
    if not table.options.columns and (ratios := ratio_headings(numbers)):
        rates = table.values("rate", numbers.columns[0], units.RATE, None)
        curves = [table.values("delta_K", c, units.INTENSITY, None) for c in numbers.columns[1:]]
        points = np.concatenate(curves), np.tile(rates, len(curves)), np.repeat(ratios, len(rates))
        known = np.isfinite(points[0] * points[1])
        return points[0][known], points[1][known], points[2][known], [""] * known.sum()
    span, rate, ratio = (table.one(role) for role in ("delta_K", "rate", "ratio"))
    if not (span and rate) or {"cycles", "length"} & table.options.columns.keys():
        return None
    delta_K = table.values("delta_K", span, units.INTENSITY, None)
    rates = table.values("rate", rate, units.RATE, None)
    known = np.isfinite(delta_K * rates)  # a polynomial leaves a record's first rows empty
    R = ratio.values() if ratio else np.full(len(rates), np.nan)
    if ratio:
        table.refuse_gaps(R, known)
    return delta_K[known], rates[known], R[known], _specimens(table, len(rates))[known].tolist()


def _specimens(table: LabTable, count: int) -> np.ndarray:
    """A name that is given only on a specimen's first row holds for those below."""
    column = table.one("specimen")
    if column is None:
        return np.full(count, "")
    if column.texts:
        names = np.array(column.texts())
    else:
        distinct, index = np.unique(column.values(), return_inverse=True)
        names = np.array(["" if np.isnan(v) else f"{v:.15g}" for v in distinct])[index]
    return names[np.maximum.accumulate(np.arange(len(names)) * (names != ""))]


def _in_cycles(column: Column, unit: str) -> Column:
    """A column whose heading says "× 1000" or the like, multiplied out."""
    heading = f"{column.name} [{unit}]" if unit else column.name
    if (
        not (match := _MULTIPLIER.search(heading))
        or units.is_known(unit)
        or folded(column.name) == "k"
    ):
        return column
    if word := (match["word"] or "").lower():
        size = 1e6 if word.startswith("m") else 1e3
    elif match["round"]:
        size = float(match["round"].replace(",", ""))
    else:
        size = 10.0 ** int(
            unicodedata.normalize("NFKC", match["power"] or match["raised"] or match["exponent"])
        )
    name = (heading[: match.start()] + heading[match.end() :]).strip(" x×([/") or "cycles"
    return Column(column.number, name, "cycles", lambda: size * column.values())


def _tidied(table: LabTable) -> LabTable:
    """With counts in cycles, and specimens A, B, C not taken for a length and a compliance."""
    columns = list(table.table.columns)
    if {"A", "B"} <= {column.name for column in columns} and not table.options.columns:
        lettered = (bool(re.fullmatch("[A-H]", column.name)) for column in columns)
        columns = [
            replace(c, name=f"specimen {c.name}") if own else c
            for c, own in zip(columns, lettered, strict=True)
        ]
    chosen = {
        table.table.pick(wanted).number: wanted
        for wanted in table.options.columns.values()
        if any(wanted == c.name for c in columns)
    }
    numbered = {
        role: next((n for n, name in chosen.items() if name == wanted), wanted)
        for role, wanted in table.options.columns.items()
    }
    columns = [_in_cycles(column, column.unit) for column in columns]
    options = table.options.model_copy(update={"columns": numbered})
    return replace(table, table=replace(table.table, columns=columns), options=options)


def _cycles(table: LabTable, column: Column) -> Floats:
    if not column.unit and (stated := table.options.units.get("cycles")):
        column = _in_cycles(replace(column, name="N", unit=stated), stated)
    if not re.fullmatch(r"(n|cycles?|cyc|1|count|zyklen)?", folded(column.unit)):
        raise InputError(f"column {column} is in '{column.unit}'; count in cycles or kilocycles")
    return column.values()


def _unused_loads(table: LabTable, used: set[int]) -> list[str]:
    used |= {
        c.number for role in ("load", "min_load", "load_range", "ratio") for c in table.all_of(role)
    }
    return [
        f"Column {column} looks like a load, and was not used. If it is one, give its role with "
        f"--column load={column.number}, or min_load, load_range or ratio."
        for column in table.table.columns
        if column.number not in used
        and (
            re.fullmatch(_ABOUT_LOAD, folded(column.name))
            or any(units.ratio(column.unit or "?", u) for u in ("N", "MPa"))
        )
    ]


def _pairs(table: LabTable, role: str, notes: list[str]) -> list[tuple[Column, Column]]:
    """Each specimen's column of cycles and of readings."""
    cycles, readings = table.all_of("cycles"), table.all_of(role)
    used = {column.number for other in ROLES for column in table.all_of(other)}
    spare = [column for column in table.table.columns if column.number not in used]
    if not any(column.name for column in spare) and not (cycles or readings) and len(spare) > 1:
        sizes = [np.nanmax(np.abs(column.values())) for column in spare]
        # Counts of cycles dwarf crack lengths, in any unit.
        cycles = [
            c for c, size in zip(spare, sizes, strict=True) if size > max(1000, max(sizes) / 100)
        ]
        readings = [column for column in spare if column not in cycles]
        if any((np.diff(c.values()) == 0).mean() > 0.6 for c in readings) and len(readings) > 1:
            cycles = []
        notes.append("The columns have no headings; those with large numbers were taken as cycles.")
    elif len(cycles) == 1 and not readings and not table.one("specimen"):
        readings = [c for c in spare if units.ratio(c.unit or "mm", "mm") and _is_a_specimens(c)]
    elif len(readings) == 1 and not cycles and not table.one("specimen"):
        cycles = [column for column in spare if _is_a_specimens(column)]
    if not (cycles and readings) or (
        len(cycles) != len(readings) and min(len(cycles), len(readings)) > 1
    ):
        raise InputError(
            f"has the columns {table.table.listing()}; head them N and a, or delta_K and da/dN, or "
            "choose them as in --column cycles=2 --column length=3 --column specimen=1"
        )
    count = max(len(cycles), len(readings))
    return list(
        zip(cycles * (count // len(cycles)), readings * (count // len(readings)), strict=True)
    )


def _is_a_specimens(column: Column) -> bool:
    name = folded(column.name)
    return bool(re.search(r"\d|^[a-z]$|spec|test|sample", name) and not re.match(_AMBIENT, name))


def _loads(table: LabTable, found: Readings) -> tuple[Floats | None, Floats | None]:
    """Peak loads in the file's unit, and ratios."""
    peak, low, span, ratio = (
        table.one(role) for role in ("load", "min_load", "load_range", "ratio")
    )
    R = ratio.values() if ratio else None
    if not (lead := peak or span):
        return None, R
    found.load_unit, found.loads_are_ranges = (
        table.unit("load" if peak else "load_range", lead),
        not peak,
    )
    high = lead.values()
    other = low or span if peak else None
    if other:
        unit = table.unit("min_load" if low else "load_range", other)
        size = units.ratio(unit, found.load_unit) if unit != found.load_unit else 1.0
        if size is None:
            raise InputError(f"columns {lead} and {other} are not in units of one kind; state both")
        least = (
            other.values() * size if low else high - np.sign(high) * np.abs(other.values()) * size
        )
        if np.nanmax([high, least]) <= 0:  # a machine that counts a push as negative
            high, least = np.minimum(high, least), np.maximum(high, least)
        R = least / np.where(high == 0, np.nan, high)
    if np.nanmax(high) <= 0:
        found.notes.append("The loads are negative, and were taken as opening the crack.")
        high = -high
    meaning = "peak load" if peak else "load range"
    found.notes.append(f"Column {lead} is the {meaning} of the cycles that led to each reading.")
    return high, R


def read_records(table: LabTable, bare: dict[units.Dimension, float]) -> Readings:
    table, chosen = _tidied(table), "compliance" in table.options.columns
    found = Readings(
        by_compliance=bool(table.all_of("compliance")) and (chosen or not table.all_of("length"))
    )
    pairs = _pairs(table, "compliance" if found.by_compliance else "length", found.notes)
    peak, ratio = _loads(table, found)
    found.doubts += _unused_loads(table, {column.number for pair in pairs for column in pair})
    found.notes += ["The load is the case's."] * (peak is None) + ["R is the case's."] * (
        ratio is None
    )
    for counted, read in pairs:
        cycles = _cycles(table, counted)
        if found.by_compliance:
            size = bare[units.LENGTH] / bare[units.FORCE]
            readings = table.values("compliance", read, units.COMPLIANCE, size)
        else:
            readings = table.values("length", read, units.LENGTH, bare[units.LENGTH])
            if re.search(r"^2a|2a$|^total", folded(read.name)):
                readings = readings / 2
                found.notes.append(f"Column {read} runs from tip to tip, and was halved.")
        own = read if len({pair[1].number for pair in pairs}) > 1 else counted
        prefix = (own.name or f"column {own.number}") * (len(pairs) > 1)
        present = np.isfinite(cycles * readings)
        if len(pairs) == 1:
            table.refuse_gaps(cycles * readings, np.isfinite(cycles) | np.isfinite(readings))
        for values in (values for values in (peak, ratio) if values is not None):
            table.refuse_gaps(values, present)
        for name, rows in _grouped(_specimens(table, len(cycles)), np.flatnonzero(present)):
            extras = (None if values is None else values[rows] for values in (peak, ratio))
            found.records.append(
                Record(f"{prefix} {name}".strip(), rows, cycles[rows], readings[rows], *extras)
            )
    columns = f"column {pairs[0][1]} against {pairs[0][0]}" + " and so on" * (len(pairs) > 1)
    found.notes.append(f"Read {len(found.records)} specimen(s), from {columns}.")
    return found


def _grouped(names: np.ndarray, rows: Ints) -> Iterator[tuple[str, Ints]]:
    distinct, first, index = np.unique(names[rows], return_index=True, return_inverse=True)
    groups = np.split(rows[np.argsort(index, kind="stable")], np.bincount(index).cumsum()[:-1])
    yield from ((str(distinct[k]), groups[k]) for k in first.argsort())
