"""The one style of table."""

from collections.abc import Sequence

from rich import box
from rich.table import Table
from rich.text import Text

from fem_crack.cli.main import plain

Parts = list[Table | str]


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], labelled: bool = False) -> Table:
    made = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, heading in enumerate(headings):
        made.add_column(Text(heading), justify="left" if labelled and not index else "right")
    for row in rows:
        made.add_row(*(Text(plain(cell)) for cell in row))
    return made
