"""A table that has been read: named columns with units, each checked when it is asked for."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from fem_crack.model.arrays import Floats
from fem_crack.model.errors import InputError, suggest


@dataclass(frozen=True)
class Column:
    number: int  # from 1
    name: str
    unit: str
    values: Callable[[], Floats]  # refuses a column with a hole in it, naming the line
    texts: Callable[[], list[str]] | None = None

    def __str__(self) -> str:
        return f"{self.number} ({self.name})" if self.name else str(self.number)


def folded(name: str) -> str:
    """A heading without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", name.casefold().replace("δ", "delta").replace("∆", "delta"))


@dataclass(frozen=True)
class NumberTable:
    columns: Sequence[Column]  # those that hold numbers
    place: Callable[[int], str]  # where a row is in the file
    above: Sequence[str] = field(default_factory=list)  # the cells of the last line before the data
    doubts: Sequence[str] = ()
    labels: Sequence[Column] = ()  # the columns of text

    def listing(self) -> str:
        return ", ".join(map(str, self.columns[:12])) + ", …" * (len(self.columns) > 12)

    def pick(self, wanted: str | int) -> Column:
        """By heading, with or without its unit, or by number."""
        text = str(wanted)
        found = [c for c in self.columns if c.name == text and isinstance(wanted, str)]
        found = found or [c for c in self.columns if text == str(c.number)]
        found = found or [
            c
            for c in self.columns
            if c.name and folded(text) in (folded(c.name), folded(c.name + c.unit))
        ]
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(
                f"columns {', '.join(map(str, found))} all fit '{text}'; give a number"
            )
        names = [column.name for column in self.columns if column.name]
        nearest = suggest(text, names) if names else ""
        cure = nearest if nearest.startswith("did") else f"those with numbers are {self.listing()}"
        raise InputError(f"there is no column '{text}' of numbers; {cure}")

    def named(self, pattern: str) -> Column | None:
        """The one column whose folded heading matches, if there is just one."""
        found = [column for column in self.columns if re.fullmatch(pattern, folded(column.name))]
        return found[0] if len(found) == 1 else None


def finite(values: Floats, place: Callable[[int], str]) -> Floats:
    if not np.isfinite(values).all():
        row = int(np.isfinite(values).argmin())
        raise InputError(f"{place(row)}: {values[row]} is not a number; remove or fill it")
    return values
