"""Rainflow counting of a signal or a file."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Literal

import numpy as np

from fem_crack.analyses.results import RainflowResult
from fem_crack.loading.rainflow import count_cycles
from fem_crack.model.data_tables import HistoryFile
from fem_crack.model.errors import InputError, blaming, suggest
from fem_crack.model.schema import to_number, validated
from fem_crack.readers.signals import signal_column
from fem_crack.readers.table import ON_THE_COMMAND_LINE, read_table

_RESIDUES = ("half", "repeating")


def rainflow(
    signal: Any,
    *,
    residue: Literal["half", "repeating"] = "half",
    gate: float = 0.0,
    column: str | int | None = None,
    decimal: Literal[".", ","] | None = None,
    sheet: str | int | None = None,
    skip_rows: int = 0,
    max_file_size: float = 1000,
) -> RainflowResult:
    """Count cycles by ASTM E1049, without binning.

    `signal` is a sequence of numbers, an iterable of such chunks, or a file's path, to which the
    arguments from `column` on apply. Cycles with a range under `gate` are left out.
    """
    if residue not in _RESIDUES:
        raise InputError(f"residue: unknown rule '{residue}'; {suggest(str(residue), _RESIDUES)}")
    with blaming("gate"):
        if (gate := to_number(gate)) < 0:
            raise InputError("must not be negative")
    unit, notes, doubts = "", [], []
    if isinstance(signal, str | os.PathLike):
        stated = {"column": column, "decimal": decimal, "sheet": sheet, "skip_rows": skip_rows}
        source = validated(HistoryFile, {"file": os.fspath(signal), **stated})
        with blaming(source.file):
            table = read_table(source, Path(), to_number(max_file_size), ON_THE_COMMAND_LINE)
            chosen = signal_column(table, column, ON_THE_COMMAND_LINE.column)
            signal, unit, doubts = chosen.values(), chosen.unit, list(table.doubts)
        notes += [f"Column {chosen} was counted."] * (len(table.columns) > 1 and column is None)
    cycles, samples = count_cycles(_chunks(signal), residue == "repeating")
    if gate:
        cycles = cycles.where(np.abs(cycles.end_value - cycles.start_value) >= gate)
    ranges = cycles.end_value - cycles.start_value
    means = cycles.end_value + cycles.start_value
    return RainflowResult(
        range=np.abs(ranges, out=ranges),
        mean=np.multiply(means, 0.5, out=means),
        count=cycles.count,
        start=cycles.start,
        end=cycles.end,
        samples=samples,
        residue=residue,
        gate=gate,
        units={"range": unit, "mean": unit},
        notes=notes,
        warnings=doubts,
    )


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
