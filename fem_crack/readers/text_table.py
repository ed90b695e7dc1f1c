"""Tables of numbers in text, as people and spreadsheets save them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache, partial
from itertools import zip_longest
from typing import Any

import numpy as np

from fem_crack.model.arrays import Floats
from fem_crack.model.errors import InputError
from fem_crack.readers import cells
from fem_crack.readers.columns import Column, NumberTable, finite
from fem_crack.readers.headings import one_unit, read_headings, take_unit_columns, without_units
from fem_crack.readers.text_rows import SAMPLE, Flags, Row, find_delimiter, numbered_rows


def _kinds(row: Sequence[str]) -> str:
    """A letter for each cell: n for a number, d for a date or the like, t for text."""
    return "".join(
        "n" if cells.is_number(cell) else "d" if re.match(r"\d", cell) else "t" if cell else " "
        for cell in row
    )


def _is_data(row: Sequence[str], usual: str) -> bool:
    """A damaged first row must count as data, so that it is refused and not passed over."""
    kinds, needed = _kinds(row), usual.rstrip("t ")
    if all(cells.is_hole(cell) for cell in row):
        return len(row) == len(usual) and any(cell.strip("-#") for cell in row)
    if len(row) < len(needed) or "n" in kinds[len(usual) :]:
        return False
    if usual[0] == "n" and kinds[0] in "nd" and ("n" in kinds or " " not in row[0]):
        return len(row) == len(usual) or kinds.startswith(needed)
    return "n" in kinds and all(
        kind == "n" or cells.is_hole(cell) if wanted == "n" else wanted in (kind, "t")
        for cell, kind, wanted in zip(row, kinds, needed, strict=False)
    )


def _first_row(sample: Sequence[Row], usual: str) -> int:
    first = next(index for index, (_, row) in enumerate(sample) if _is_data(row, usual))
    headed = first and len(sample[first - 1][1]) == len(usual)
    # Numbers beside an empty corner are headings: pandas's, or a table's stress ratios.
    return first + (usual[0] == "n" and not sample[first][1][0] and not headed)


def _labels(rows: Sequence[Row], usual: str) -> bool:
    """Whether the first cell is a row's label, or the date of the time beside it."""
    firsts = [row[0] for _, row in rows]
    counted = (list(map(str, range(start, start + len(firsts)))) for start in (0, 1))
    return usual.startswith(("dd", "t")) or firsts in counted


def _numbered_heading(rows: Sequence[Row]) -> list[str]:
    """Pandas heads nameless columns 0, 1, …, and writes every other number with a point."""
    (line, first), rest = rows[0], [cell for _, row in rows[1:] for cell in row]
    numbered = first == [str(number) for number in range(len(first))]
    if (
        numbered
        and rest
        and all("." in cell for cell in rest)
        and (len(first) > 1 or len(rest) > 3)
    ):
        return [
            f"Line {line}, '{' '.join(first)}', was read as data. If it is a heading, skip it with"
        ]
    return []


def _fullest(usual: str, shapes: Iterable[str]) -> str:
    """The kinds of the rows in which no column has run out yet."""
    for shape in shapes:
        pairs = list(zip_longest(usual, shape, fillvalue=" "))
        # A label may stand on a group's first row alone.
        named = "n" in shape and all(b == "n" for a, b in pairs if a == "n")
        if named or all(a == b or {a, b} == {" ", "n"} or b == " " for a, b in pairs):
            usual = "".join(b if a == " " else a for a, b in pairs)
    return usual


def read_text_table(
    lines: Sequence[str],
    skip_rows: int,
    decimal: str | None,
    flags: Flags,
    delimiter: str | None = "",
    gaps: bool = False,
) -> NumberTable:
    if delimiter == "":
        stated = re.fullmatch(r'"?sep=(.)"?', lines[0].strip()) if lines else None
        delimiter = stated[1] if stated else find_delimiter(lines, skip_rows, decimal, flags)
    lines, in_cells = without_units(lines, delimiter, skip_rows)
    sample = list(numbered_rows(lines, delimiter, skip_rows, skip_rows + SAMPLE))
    shapes = Counter(kinds for _, row in reversed(sample) if "n" in (kinds := _kinds(row)))
    if not shapes:
        raise InputError("holds no table of numbers")
    usual = shapes.most_common(1)[0][0]
    usual = _fullest(usual, shapes) if gaps and delimiter else usual
    first = min(_first_row(sample, usual), len(sample) - 1)
    start = sample[first][0] - 1
    _refuse_lost_rows([row for row in sample[:first] if row[1][0] or usual[0] == " "], usual, flags)
    names, units, above = read_headings(
        lines[skip_rows:start], delimiter, usual, _labels(sample[first:], usual)
    )
    if delimiter is None or "t" in usual:
        take_unit_columns(units, [row for _, row in sample[first:]], usual)
    wanted = [index for index, kind in enumerate(usual) if kind == "n"]

    evidence = (
        (line, row[i])
        for line, row in numbered_rows(lines, delimiter, start)
        for i in wanted
        if i < len(row)
    )
    if not decimal:
        body = "\n".join(lines[start:])
        marked = "." in body or ("," in body and (delimiter != "," or '"' in body))
        decimal = cells.decimal_mark(evidence, delimiter, flags.decimal) if marked else "."
    reader = _Body(lines, start, delimiter, decimal, usual, flags, gaps)
    columns = [
        Column(
            i + 1, names[i], one_unit(i, units[i], in_cells.get(i, "")), partial(reader.column, i)
        )
        for i in wanted
    ]
    doubts = [f"{doubt} {flags.skip_rows}." for doubt in _numbered_heading(sample) if not first]
    labels = [
        Column(i + 1, names[i], "", partial(reader.column, i), partial(reader.texts, i))
        for i, kind in enumerate(usual)
        if kind in "td"
    ]
    return NumberTable(columns, reader.place, above, doubts, labels)


def _refuse_lost_rows(above: Sequence[Row], usual: str, flags: Flags) -> None:
    """A row with numbers in it, between the heading and the data, is damaged data."""
    headings = [i for i, (_, row) in enumerate(above) if "n" not in _kinds(row)]
    if not headings or len(above[headings[-1]][1]) < len(usual):
        return
    for line, row in above[headings[-1] + 1 :]:
        if len(row) != len(usual):
            raise _ragged(line, len(row), len(usual), flags)
        odd = next(cell for cell, a, b in zip(row, _kinds(row), usual, strict=True) if a != b)
        raise InputError(
            f"line {line}: '{odd[:40]}' does not fit its column; mend the line or, if it stands "
            f"above the table, pass it with {flags.skip_rows}"
        )


def _ragged(line: int, found: int, usual: int, flags: Flags) -> InputError:
    return InputError(
        f"line {line}: has {found} cell{'s' * (found != 1)} where the table has {usual}; mend the "
        f"line or, if it stands above the table, pass it with {flags.skip_rows}"
    )


class _Body:
    def __init__(
        self,
        lines: Sequence[str],
        start: int,
        delimiter: str | None,
        decimal: str,
        usual: str,
        flags: Flags,
        gaps: bool,
    ) -> None:
        self._gaps = gaps
        self._lines, self._start, self._delimiter = lines, start, delimiter
        self._decimal, self._usual, self._flags = decimal, usual, flags
        self._rows, self._clean = cache(self._read_rows), cache(self._read_clean)

    def place(self, row: int) -> str:
        return f"line {self._rows()[row][0]}"

    def texts(self, index: int) -> list[str]:
        return [row[index] if index < len(row) else "" for _, row in self._rows()]

    def _read_rows(self) -> list[Row]:
        rows = list(numbered_rows(self._lines, self._delimiter, self._start))
        # A closing remark is no part of the signal, but a closing NaN is.
        while rows and not any(
            re.search(r"\d", c) or (c and cells.is_hole(c) and c.strip("-")) for c in rows[-1][1]
        ):
            rows.pop()
        return rows

    def _read_clean(self) -> Floats | None:
        """NumPy reads a long, regular table many times faster than the cell-by-cell path."""
        if len(self._lines) < SAMPLE:
            return None
        lines = self._lines[self._start :]
        if self._decimal == ",":
            if "n" * len(self._usual) != self._usual or any("." in line for line in lines):
                return None
            lines = [line.replace(",", ".") for line in lines]
        text: Any = {index: len for index, kind in enumerate(self._usual) if kind != "n"}
        try:
            values = np.loadtxt(
                lines, delimiter=self._delimiter, comments=None, converters=text, ndmin=2
            )
        except ValueError:
            return None
        # A label of another length among the dates may be a row of totals.
        regular = (
            values.shape[1] == len(self._usual) and not np.ptp(values[:, [*text]], axis=0).any()
        )
        return values if regular else None

    def column(self, index: int) -> Floats:
        if (clean := self._clean()) is not None:
            return finite(np.ascontiguousarray(clean[:, index]), self.place)
        values: list[float] = []
        width = len(self._usual)
        for line, row in self._rows():
            cell = row[index] if index < len(row) else ""
            value = np.nan if self._gaps and not cell else cells.parse(cell, self._decimal)
            if value is None:
                early = f", or pass what is above the table with {self._flags.skip_rows}"
                raise InputError(
                    f"line {line}: {self._describe(cell, row)}{early * (len(values) < 5)}"
                )
            # Without a delimiter, a word more or less moves every cell after it.
            shifted = self._delimiter is None and len(row) != width
            if "n" in _kinds(row[width:]) or shifted:
                raise _ragged(line, len(row), width, self._flags)
            if (
                index
                and self._usual[0] in "nd"
                and _kinds(row[:1]) == "t"
                and not cells.is_hole(row[0])
            ):
                raise InputError(
                    f"line {line}: '{row[0]}' does not belong to the table; remove the line"
                )
            values.append(value)
        line, last = self._rows()[-1]
        if self._gaps and not np.isinf(values).any():
            return np.array(values)
        if index and self._usual[0] in "nd" and not last[0]:
            raise InputError(
                f"line {line}: has no first cell; remove it if it is a total, or fill it"
            )
        return finite(np.array(values), self.place)

    def _describe(self, cell: str, row: list[str]) -> str:
        if cells.is_number(cell):
            return (
                f"'{cell}' does not use the decimal mark '{self._decimal}'; use one mark throughout"
            )
        if not cell and "n" in _kinds(row) and "t" not in _kinds(row).replace("n", "")[:1]:
            return "the cell is empty; fill it or remove the line"
        return f"'{(cell or row[0])[:40]}' is not a number; mend or remove the line"
