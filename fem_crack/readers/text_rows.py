"""Lines of text to rows of cells: comments, and which delimiter is in use."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fem_crack.model.errors import InputError
from fem_crack.readers import cells

SAMPLE = 2000  # lines, from which the layout is found
COMMENT = re.compile(r"\s*(#+|%|//|!|\*\*)")

Row = tuple[int, list[str]]  # its line's number, and its cells


@dataclass(frozen=True)
class Flags:
    """How a refusal spells the options that would settle it."""

    decimal: str = 'decimal = "." or ","'
    skip_rows: str = "skip_rows"
    column: str = "column"
    sheet: str = "sheet"
    size: str = "solve.max_file_size"


def is_comment(line: str) -> bool:
    first = re.split(r"[\t;,|]", line, maxsplit=1)[0].strip()
    return bool(COMMENT.match(line)) and not cells.is_hole(first)


def split_row(line: str, delimiter: str | None) -> list[str]:
    if line.strip() == '""':  # how pandas writes a hole in a lone column
        return ["NaN"]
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


def numbered_rows(
    lines: Sequence[str], delimiter: str | None, start: int, stop: int | None = None
) -> Iterator[Row]:
    for index in range(start, min(stop or len(lines), len(lines))):
        line = lines[index]
        if not is_comment(line) and (row := split_row(re.sub(r"\s+#\s.*", "", line), delimiter)):
            yield index + 1, row


def find_delimiter(
    lines: Sequence[str], start: int, decimal: str | None, flags: Flags
) -> str | None:
    """The one that turns most of the later lines into numbers."""
    sample = [
        row
        for row in numbered_rows(lines, None, start, start + SAMPLE)
        if any(c.isdigit() for c in "".join(row[1]))
    ]
    later = [lines[line - 1] for line, _ in sample[len(sample) // 3 :]]
    for delimiter in "\t;|":
        if 2 * sum(delimiter in line.strip(" ") for line in later) > len(later):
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
    rows = list(numbered_rows(lines, ",", start, start + SAMPLE))
    data = [(line, row) for line, row in rows if all(map(cells.is_number, row))]
    headings = [row for line, row in rows if data and line < data[0][0]]
    heading = headings[-1] if headings else []
    # "Force, kN" and "Bar 3, force" head one column, but "s,kN" is the units of two.
    prose = ", " in "".join(lines[start : data[0][0] - 1][-1:]) if data else False
    one_unit = bool(heading) and cells.is_unit(heading[-1]) and not all(map(cells.is_unit, heading))
    if len(heading) > 1 and not (prose or one_unit):
        return ","
    if len({len(row) for _, row in data}) > 1 or any(re.search(r",0\d", line) for line in later):
        return None
    if not data or any("." in line for line in later):
        return ","
    if len(heading) == 1 and not re.search(r"\s", cells.split_heading(heading[0])[0]):
        return None
    raise InputError(
        f"line {data[0][0]}: '{lines[data[0][0] - 1].strip()}' may be one number or two columns; "
        f"say which is the decimal mark with {flags.decimal}"
    )


def _score(lines: Sequence[str], delimiter: str | None) -> float:
    split = [cell for line in lines for cell in split_row(line, delimiter) if cell]
    return sum(map(cells.is_number, split)) / max(len(split), 1)
