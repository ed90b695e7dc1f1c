"""The one reader for every file of numbers: text, xlsx, .npy or RPC III, told by its content."""

import csv
import io
import warnings
from dataclasses import replace
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, StrictInt

from fem_crack.model import data_tables
from fem_crack.model.data_tables import DataFile
from fem_crack.model.errors import InputError, suggest
from fem_crack.model.schema import Number, Positive, Table
from fem_crack.model.text import decode, is_carrying, read_bytes
from fem_crack.readers.cells import split_heading
from fem_crack.readers.columns import Column, NumberTable, finite
from fem_crack.readers.rpc import is_rpc, read_rpc
from fem_crack.readers.text_rows import Flags
from fem_crack.readers.text_table import read_text_table

IN_A_CASE = Flags()
ON_THE_COMMAND_LINE = Flags("--decimal", "--skip-rows", "--column", "--sheet", "--max-file-size")


class FileOptions(Table):
    """How a command reads the file that it is given."""

    decimal: Literal[".", ","] | None = None
    sheet: data_tables.Column | None = None
    skip_rows: Annotated[StrictInt, Field(ge=0)] = 0
    max_file_size: Annotated[Number, Positive] = 1000

    def read(self, file: str, gaps: bool = False) -> NumberTable:
        source = DataFile(
            file=file, decimal=self.decimal, sheet=self.sheet, skip_rows=self.skip_rows
        )
        return read_table(source, Path(), self.max_file_size, ON_THE_COMMAND_LINE, gaps)


def read_table(
    source: DataFile, folder: Path, megabytes: float, flags: Flags = IN_A_CASE, gaps: bool = False
) -> NumberTable:
    """With `gaps`, an empty cell is NaN, as where columns differ in length."""
    content = read_bytes(folder / source.file, int(megabytes * 1e6), f"raise {flags.size}")
    return (_remembered if is_carrying() else _parsed)(content, source, flags, gaps)


@lru_cache(maxsize=2)
def _remembered(content: bytes, source: DataFile, flags: Flags, gaps: bool) -> NumberTable:
    """A sweep's worker meets the same long history in run after run."""
    table = _parsed(content, source, flags, gaps)

    def once(column: Column) -> Column:
        values = cache(column.values)
        return replace(column, values=lambda: values().copy())

    return replace(table, columns=[once(column) for column in table.columns])


def _parsed(content: bytes, source: DataFile, flags: Flags, gaps: bool) -> NumberTable:
    if content.startswith(b"\x93NUMPY"):
        return _read_npy(content)
    if is_rpc(content):
        return read_rpc(content)
    if content.startswith(b"PK\x03\x04"):
        lines = _sheet_as_lines(content, source.sheet, flags)
        return read_text_table(lines, source.skip_rows, source.decimal, flags, "\t", gaps)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old Excel workbook (.xls); save it as .xlsx or CSV")
    try:
        lines = decode(content).split("\n")
        return read_text_table(lines, source.skip_rows, source.decimal, flags, gaps=gaps)
    except csv.Error as error:
        raise InputError(f"is not a table ({error})") from None


def _read_npy(content: bytes) -> NumberTable:
    try:
        array = np.load(io.BytesIO(content), allow_pickle=False)
    except (ValueError, EOFError, MemoryError) as error:
        raise InputError(f"is not a plain .npy array of numbers ({error})") from None
    if array.dtype.names:
        named = [(name, array[name]) for name in array.dtype.names]
    elif array.ndim == 2 and array.shape[0] > 1:
        named = [("", column) for column in array.T]
    else:
        named = [("", array[0] if array.ndim == 2 and len(array) else array)]

    def place(row: int) -> str:
        return f"index {row}"

    columns = [
        Column(number, *split_heading(name), partial(finite, np.asarray(values, float), place))
        for number, (name, values) in enumerate(named, 1)
        if values.ndim == 1 and values.size and values.dtype.kind in "fiu"
    ]
    if not columns:
        raise InputError(
            f"holds {array.dtype} of shape {array.shape}; save real numbers, in columns"
        )
    return NumberTable(columns, place)


def _sheet_as_lines(content: bytes, wanted: str | int | None, flags: Flags) -> list[str]:
    try:
        import openpyxl
    except ImportError:
        raise InputError("reading xlsx needs openpyxl; run: pip install openpyxl") from None
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # a wrongly stated size would cut rows off
            sheets = {sheet.title: list(sheet.values) for sheet in book.worksheets}
    except Exception as error:  # noqa: BLE001 (openpyxl lets its parsers' errors through)
        raise InputError(f"is not a readable xlsx workbook ({error}); save it again") from None
    names = [
        name for name, rows in sheets.items() if any(any(c is not None for c in r) for r in rows)
    ]
    if wanted is None and len(names) > 1:
        raise InputError(f"has the sheets {', '.join(names)}; choose one with {flags.sheet}")
    chosen = names if wanted is None else [n for n in sheets if n.lower() == str(wanted).lower()]
    chosen = chosen or [name for number, name in enumerate(sheets, 1) if str(number) == str(wanted)]
    if not chosen:
        raise InputError(
            f"has no sheet '{wanted}'; {suggest(str(wanted), sheets)}" if wanted else "is empty"
        )
    return ["\t".join(map(_cell_text, row)) for row in sheets[chosen[0]]]


def _cell_text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.17e}"  # a form that no one could take for grouped thousands
    return "" if value is None else " ".join(str(value).split())
