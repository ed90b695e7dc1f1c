"""A signal as `rainflow` and `damage` take it: numbers, chunks of them, or a file."""

import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import takewhile
from pathlib import Path
from typing import Any

import numpy as np

from fem_crack.model.case import as_json, plain_data
from fem_crack.model.data_tables import Column
from fem_crack.model.errors import InputError, blaming
from fem_crack.readers.lab_tables import name_of
from fem_crack.readers.signals import signal_column
from fem_crack.readers.table import ON_THE_COMMAND_LINE, FileOptions


class SignalOptions(FileOptions):
    column: Column | None = None


def read_signal(
    signal: Any, options: SignalOptions
) -> tuple[Iterable[Any], str, list[str], list[str]]:
    """Its chunks and unit, with notes and warnings."""
    if not isinstance(signal, str | os.PathLike):
        return _chunks(signal), "", [], []
    with blaming(os.fspath(signal)):
        table = options.read(os.fspath(signal))
        chosen = signal_column(table, options.column, ON_THE_COMMAND_LINE.column)
        chunks = [chosen.values()]
    notes = [f"Column {chosen} was counted."] * (len(table.columns) > 1 and options.column is None)
    return chunks, chosen.unit, notes, list(table.doubts)


def _chunks(signal: Any) -> Iterable[Any]:
    if isinstance(signal, list | tuple) and len(signal) and np.ndim(signal[0]) == 1:
        chunks = [_as_chunk(chunk) for chunk in signal]
        pairs = len(chunks) > 2 and all(len(chunk) == 2 for chunk in chunks)
        if pairs and (np.diff([chunk[0] for chunk in chunks]) > 0).all():
            raise InputError("the signal looks like (time, value) pairs; pass the values alone")
        return chunks
    if isinstance(signal, Iterator):
        return map(_as_chunk, signal)
    return [_as_chunk(signal)]


def _as_chunk(values: Any) -> Any:
    try:
        array = np.ma.filled(values.astype(float), np.nan) if np.ma.is_masked(values) else values
        array = np.atleast_1d(np.asarray(array))
    except ValueError:
        raise InputError("the signal must be one row of numbers, or chunks of one") from None
    if array.dtype.kind not in "fiu":
        raise InputError(f"the signal must hold real numbers, not {array.dtype}")
    if array.size != max(array.shape) and array.size:
        raise InputError(f"the signal has shape {array.shape}; pass one column of it")
    return array.reshape(-1)


def stated_options(data: Any, options: Mapping[str, Any]) -> dict[str, Any]:
    """For the result of a command on a file: its name, and the options that were set."""
    each = data if isinstance(data, list | tuple) else [data]
    files = [Path(name).name for name in takewhile(bool, map(name_of, each)) if name]
    given = plain_data({"file": files[0] if len(files) == 1 else files, **options})
    return as_json({key: value for key, value in given.items() if value not in ([], {}, False)})
