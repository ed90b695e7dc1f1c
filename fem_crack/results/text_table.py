"""A table of text, and columns of quantities to fill one with."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from fem_crack.core.display import Unit

# A heading, and the function that gives a row's cell.
Column = tuple[str, Callable[[Any], str]]


@dataclass(frozen=True)
class TextTable:
    """A table whose cells are already text, for a terminal or a page to lay out."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    labelled: bool = False  # whether the first column names the rows


# A summary: tables and lines of text, in the order in which they are shown.
Parts = list[TextTable | str]


def by_rows(columns: Sequence[Column], rows: Sequence[Any]) -> TextTable:
    """Return a table with a line for each row, without the columns that are empty throughout."""
    if len({getattr(row, "tip", 0) for row in rows}) > 1:
        columns = [("tip", lambda row: getattr(row, "name", None) or str(row.tip)), *columns]
    kept = [(name, cell) for name, cell in columns if any(cell(row) != "–" for row in rows)]
    headings = [name.replace(" [", "\n[") for name, _ in kept]
    return TextTable(headings, [[cell(row) for _, cell in kept] for row in rows])


def quantity(name: str, attribute: str, unit: Unit, digits: int = 5) -> Column:
    """Return a column, headed `name`, that shows one attribute of each row in a unit."""
    return unit.label(name), lambda r: unit.show(getattr(r, attribute), digits)
