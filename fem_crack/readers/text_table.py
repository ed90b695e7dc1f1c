"""Tables of numbers in text, as people and spreadsheets save them."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import pairwise
from typing import Any

import numpy as np

from fem_crack.model.arrays import Floats
from fem_crack.model.errors import InputError
from fem_crack.readers import cells
from fem_crack.readers.columns import Column, NumberTable, finite

_SAMPLE = 2000  # lines, from which the layout is found
_COMMENT = re.compile(r"\s*(#+|%|//|!|\*\*)")
_DELIMITERS = ("\t", ";", "|", ",", None)

Row = tuple[int, list[str]]  # its line's number, and its cells


@dataclass(frozen=True)
class Flags:
    """How a refusal spells the options that would settle it."""

    decimal: str = 'decimal = "." or ","'
    skip_rows: str = "skip_rows"
    column: str = "column"
    sheet: str = "sheet"
    size: str = "solve.max_file_size"


def _is_comment(line: str) -> bool:
    first = re.split(r"[\t;,|]", line, maxsplit=1)[0].strip()
    return bool(_COMMENT.match(line)) and not (cells.is_hole(first) and first.strip("#"))


def _split(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        parts = (
            re.findall(r'"[^"]*"|[^ \t]+', line)
            if not line.isascii() or '"' in line
            else line.split()
        )
        return [tidy for part in parts if (tidy := cells.tidy(part.strip('"')))]
    if '"' in line:
        parts = next(
            csv.reader([line.replace("\0", "")], delimiter=delimiter, skipinitialspace=True)
        )
    else:
        parts = line.split(delimiter)
    parts = [cells.tidy(part) for part in parts]
    while parts and not parts[-1]:
        parts.pop()
    return parts


def _rows(
    lines: Sequence[str], delimiter: str | None, start: int, stop: int | None = None
) -> Iterator[Row]:
    for index in range(start, min(stop or len(lines), len(lines))):
        line = lines[index]
        if not _is_comment(line) and (row := _split(re.sub(r"\s+#\s.*", "", line), delimiter)):
            yield index + 1, row


def _find_delimiter(
    lines: Sequence[str], start: int, decimal: str | None, flags: Flags
) -> str | None:
    """The one that turns most of the later lines into numbers."""
    sample = [
        row
        for row in _rows(lines, None, start, start + _SAMPLE)
        if any(c.isdigit() for c in "".join(row[1]))
    ]
    later = [lines[line - 1] for line, _ in sample[len(sample) // 3 :]]
    for delimiter in _DELIMITERS[:3]:
        if 2 * sum(str(delimiter) in line.strip(" ") for line in later) > len(later):
            inner_spaces = delimiter == "\t" and _score(later, None) > _score(later, "\t") + 0.1
            return None if inner_spaces else delimiter
    by_commas, by_spaces = _score(later, ","), _score(later, None)
    if not any("," in line for line in later) or by_commas < by_spaces:
        return None
    if by_commas > by_spaces or '"' in "".join(later):
        return ","
    # Every line reads both ways, as "1,5" does: two columns, or one with a decimal comma.
    if decimal:
        return "," if decimal == "." and all("," in line for line in later) else None
    rows = list(_rows(lines, ",", start, start + _SAMPLE))
    data = [(line, row) for line, row in rows if all(map(cells.is_number, row))]
    headings = [row for line, row in rows if data and line < data[0][0]]
    if len({len(row) for _, row in data}) > 1 or any(re.search(r",0\d", line) for line in later):
        return None
    if (headings and len(headings[-1]) == len(data[0][1])) or any("." in line for line in later):
        return ","
    if (
        headings
        and len(headings[-1]) == 1
        and not re.search(r"\s", cells.split_heading(headings[-1][0])[0])
    ):
        return None
    raise InputError(
        f"line {data[0][0]}: '{lines[data[0][0] - 1].strip()}' may be one number or two columns; "
        f"say which is the decimal mark with {flags.decimal}"
    )


def _score(lines: Sequence[str], delimiter: str | None) -> float:
    split = [cell for line in lines for cell in _split(line, delimiter) if cell]
    return sum(map(cells.is_number, split)) / max(len(split), 1)


def _kinds(row: Sequence[str]) -> str:
    """A letter for each cell: n for a number, d for a date or the like, t for text."""
    return "".join(
        "n" if cells.is_number(cell) else "d" if re.match(r"\d", cell) else "t" if cell else " "
        for cell in row
    )


def _is_data(row: Sequence[str], usual: str) -> bool:
    """A damaged first row must count as data, so that it is refused and not passed over."""
    kinds = _kinds(row)
    if len(row) != len(usual):
        return False
    fits = (
        kind == "n" or cells.is_hole(cell) if wanted == "n" else wanted != "d" or kind == "d"
        for cell, kind, wanted in zip(row, kinds, usual, strict=True)
    )
    if all(cells.is_hole(cell) for cell in row):
        return any(cell.strip("-") for cell in row)
    return (all(fits) and "n" in kinds) or (
        kinds[0] in "nd"
        and usual[0] == "n"
        and "t" not in kinds[:1]
        and ("n" in kinds or len(row[0].split()) == 1)
    )


def read_text_table(
    lines: Sequence[str],
    skip_rows: int,
    decimal: str | None,
    flags: Flags,
    delimiter: str | None = "",
) -> NumberTable:
    if delimiter == "":
        stated = re.fullmatch(r'"?sep=(.)"?', lines[0].strip()) if lines else None
        delimiter = stated[1] if stated else _find_delimiter(lines, skip_rows, decimal, flags)
    sample = list(_rows(lines, delimiter, skip_rows, skip_rows + _SAMPLE))
    shapes = Counter(kinds for _, row in reversed(sample) if "n" in (kinds := _kinds(row)))
    if not shapes:
        raise InputError("holds no table of numbers")
    usual = shapes.most_common(1)[0][0]
    first = next(index for index, (_, row) in enumerate(sample) if _is_data(row, usual))
    start = sample[first][0] - 1
    _refuse_lost_rows(sample[:first], usual, flags)
    names, units, above = _headings(lines[skip_rows:start], delimiter, usual)
    if delimiter is None or "t" in usual:
        _take_unit_columns(units, [row for _, row in sample[first:]], usual)
    wanted = [index for index, kind in enumerate(usual) if kind == "n"]

    evidence = (
        (line, row[i])
        for line, row in _rows(lines, delimiter, start)
        for i in wanted
        if i < len(row)
    )
    body = "\n".join(lines[start:])
    if not decimal:
        marked = "." in body or ("," in body and (delimiter != "," or '"' in body))
        plain = delimiter != ";" and ("," not in body or (delimiter == "," and '"' not in body))
        decimal = (
            cells.decimal_mark(evidence, delimiter, flags.decimal) if marked and not plain else "."
        )
    reader = _Body(lines, start, delimiter, decimal, usual, flags)
    columns = [Column(i + 1, names[i], units[i], partial(reader.column, i)) for i in wanted]
    return NumberTable(columns, reader.place, above)


def _refuse_lost_rows(above: Sequence[Row], usual: str, flags: Flags) -> None:
    """A row of numbers of another width, under a heading, is damaged data and not a title."""
    for (_, heading), (line, row) in pairwise(above):
        is_heading = len(heading) == len(usual) and "n" not in _kinds(heading)
        if is_heading and set(_kinds(row)) <= {"n", " "}:
            raise _ragged(line, len(row), len(usual), flags)


def _ragged(line: int, found: int, usual: int, flags: Flags) -> InputError:
    return InputError(
        f"line {line}: has {found} cell{'s' * (found != 1)} where the table has {usual}; mend the "
        f"line or, if it stands above the table, pass it with {flags.skip_rows}"
    )


def _headings(
    lines: Sequence[str], delimiter: str | None, usual: str
) -> tuple[list[str], list[str], list[str]]:
    """Names, units, and the last line's cells, from the lines above the data."""
    width = len(usual)
    found = []
    for line in lines:
        text = _COMMENT.sub("", line, count=1) if _is_comment(line) else line
        row = _heading_cells(text, delimiter, usual)
        if any(cell.strip("-=_") for cell in row):
            found.append((row, _is_comment(line)))
    fitting = [row for row, comment in found if not comment]
    # A heading may be written as a comment, as NumPy does; but a remark is no heading.
    fitting = fitting or [
        row
        for row, _ in found[-2:]
        if len(row) == width and (width > 1 or cells.split_heading(row[0])[1])
    ]
    names, units = [""] * width, [""] * width
    above = fitting[-1] if fitting else []
    fitting = [row + [""] * (width - len(row)) for row in fitting if len(row) <= width]
    stated = [cells.unit_in(cell) for cell in fitting[-1]] if fitting else [None]
    # "m" or "N" alone may as well be a column's name.
    if None not in stated and (len(fitting) > 1 or any(len(cell) > 1 for cell in fitting[-1])):
        units = [unit or "" for unit in stated]
        fitting.pop()
    if fitting and 2 * sum(map(bool, fitting[-1])) > sum(kind != " " for kind in usual):
        for index, (name, unit) in enumerate(map(cells.split_heading, fitting[-1])):
            names[index], units[index] = name, units[index] or unit
    return names, ["" if unit == "-" else unit for unit in units], above


def _heading_cells(line: str, delimiter: str | None, usual: str) -> list[str]:
    if delimiter is not None and (delimiter in line or delimiter != "\t"):
        return _split(line, delimiter)
    if len(usual) == 1:
        return [cells.tidy(line).strip('"')]
    row = [cells.tidy(cell).strip('"') for cell in re.split(r"\s{2,}|\t", line.strip())]
    if len(row) != len(usual):
        row = _split(line, None)
    if len(row) != len(usual):
        row = re.findall(r"[^\s\[(]+(?:\s*(?:\[[^]]*\]|\([^)]*\)))?", line)
    return row


def _take_unit_columns(units: list[str], rows: Sequence[list[str]], usual: str) -> None:
    """As in "12.5 kN" on every line."""
    for index in range(1, len(usual)):
        words = {row[index] for row in rows if len(row) > index}
        if usual[index - 1 : index + 1] == "nt" and any(map(cells.is_unit, words)):
            if len(words) > 1:
                raise InputError(
                    f"column {index} mixes the units {', '.join(sorted(words))}; use one"
                )
            units[index - 1] = words.pop()


class _Body:
    def __init__(
        self,
        lines: Sequence[str],
        start: int,
        delimiter: str | None,
        decimal: str,
        usual: str,
        flags: Flags,
    ) -> None:
        self._lines, self._start, self._delimiter = lines, start, delimiter
        self._decimal, self._usual, self._flags = decimal, usual, flags
        self._rows, self._clean = cache(self._read_rows), cache(self._read_clean)

    def place(self, row: int) -> str:
        return f"line {self._rows()[row][0]}"

    def _read_rows(self) -> list[Row]:
        rows = list(_rows(self._lines, self._delimiter, self._start))
        # A closing remark is no part of the signal, but a closing NaN is.
        while rows and not any(
            re.search(r"\d", c) or (c and cells.is_hole(c) and c.strip("-")) for c in rows[-1][1]
        ):
            rows.pop()
        return rows

    def _read_clean(self) -> Floats | None:
        """NumPy reads a long, regular table many times faster than the cell-by-cell path."""
        if len(self._lines) < _SAMPLE:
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
        values, width = [], len(self._usual)
        for line, row in self._rows():
            cell = row[index] if index < len(row) else ""
            if (value := cells.parse(cell, self._decimal)) is None:
                raise InputError(f"line {line}: {self._describe(cell, row)}")
            if "n" in _kinds(row[width:]) or (self._delimiter is None and len(row) != width):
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
        return finite(np.array(values), self.place)

    def _describe(self, cell: str, row: list[str]) -> str:
        if cells.is_number(cell):
            return (
                f"'{cell}' does not use the decimal mark '{self._decimal}'; use one mark throughout"
            )
        if not cell and "n" in _kinds(row):
            return "the cell is empty; fill it or remove the line"
        return f"'{(cell or row[0])[:40]}' is not a number; mend or remove the line"
