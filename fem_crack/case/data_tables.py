"""The tables of a case whose numbers, or code, may be in another file."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, PlainValidator, StrictInt, StrictStr, model_validator

from fem_crack.core import units
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError, suggest
from fem_crack.core.in_memory import columns_of
from fem_crack.core.schema import KeyProblem, Number, Positive, Table, to_number, unit_of


@dataclass(frozen=True, eq=False)
class Numbers:
    """Numbers that are written in the case itself."""

    values: Floats

    def __eq__(self, other: object) -> bool:
        if other is self:
            return True
        # Two long histories usually differ at once.
        parts = slice(64), slice(None)
        return isinstance(other, Numbers) and all(
            np.array_equal(self.values[part], other.values[part]) for part in parts
        )


def _check_column(value: Any) -> str | int:
    """Return a column's heading or number, or refuse any other value."""
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError("give a column's name, or its number from 1")
    return value


Column = Annotated[str | int, PlainValidator(_check_column)]
Choice = tuple[str | int, ...] | dict[str, str | int]


@dataclass(frozen=True, eq=False)
class StatedColumns:
    """Columns that are written in the case itself, by their headings."""

    by_heading: dict[str, np.ndarray]

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, StatedColumns)
            and list(self.by_heading) == list(other.by_heading)
            and all(map(np.array_equal, self.by_heading.values(), other.by_heading.values()))
        )


def choice_of(fewest: int, most: int) -> PlainValidator:
    """Return the check of a `columns` key: a list of columns, or a table of them by meaning."""

    def check(value: Any) -> Choice:
        if not isinstance(value, list | dict) or not fewest <= len(value) <= most:
            count = fewest if fewest == most else f"{fewest} or {most}"
            raise InputError(f"give {count} columns, each by its heading or its number from 1")
        if isinstance(value, dict):
            return {meaning: _check_column(column) for meaning, column in value.items()}
        return tuple(map(_check_column, value))

    return PlainValidator(check)


class DataFile(Table):
    """A table of numbers, and what settles any doubt about how to read it."""

    file: StrictStr | None = None
    """Relative to the case file."""
    data: (
        Annotated[StatedColumns, PlainValidator(lambda v: StatedColumns(columns_of(v)))] | None
    ) = None
    """In place of a file: columns by their headings or, in Python, a DataFrame."""
    decimal: Literal[".", ","] | None = None
    """Where it could be either."""
    sheet: Column | None = None
    """A workbook's sheet, a MAT file's variable or a TDMS file's group, by name or number."""
    skip_rows: Annotated[StrictInt, Field(ge=0)] = 0
    """Lines at the top that look like data."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.file is None and self.data is None:
            raise KeyProblem("file", "is missing; add it, or give the columns as `data`")
        self.exactly_one("file", "data")
        return self

    @classmethod
    def of(cls, value: Any) -> Self:
        """Return the table that a path, a table of options, or columns by heading state."""
        if isinstance(value, str):
            return cls.model_validate({"file": value})
        if not isinstance(value, Mapping):
            return cls.model_validate({"data": value})
        options, columns = {}, {}
        for key, item in value.items():
            if isinstance(item, str) and re.fullmatch(r"<[\d,]+ values>", item):
                raise KeyProblem(key, "was too long to keep in a result; give the values again")
            if key != "columns" and isinstance(item, list | np.ndarray):
                columns[key] = item
            else:
                options["data" if key == "file" and isinstance(item, Mapping) else key] = item
        if columns.keys() in ({"data"}, {"file"}):
            return cls.model_validate({**options, "data": columns.popitem()[1]})
        if columns and options.keys() & {"data", "file"}:
            return cls.model_validate(value)  # which names the stray key
        return cls.model_validate({**options, "data": columns} if columns else options)

    def example(self, option: str) -> str:
        """Return this table with one more option, as a refusal should suggest it."""
        return f'{{ file = "{self.file}", {option} }}' if self.file else f"{{ data = …, {option} }}"


def _check_reference(value: Any) -> str:
    """Return a `reference` as a number and its unit in one string. Zero is refused."""
    number, unit = units.split_quantity(value) if isinstance(value, str) else (value, "")
    if to_number(number) == 0:
        raise InputError("must not be zero")
    return f"{number!r} {unit}"


class LoadFile(DataFile):
    """A table of loads, with what turns them into multiples of `[load]`."""

    unit: StrictStr | None = None
    """Of the column, if its heading has none."""
    reference: Annotated[str, PlainValidator(_check_reference)] | None = None
    """The value that equals one times `[load]`. A column with a unit needs it."""


class HistoryFile(LoadFile):
    """A table that holds a load history in one column."""

    column: Column | None = None
    """By heading or number; otherwise the only one that is not a clock."""


class BlocksFile(LoadFile):
    """A table of load blocks, each with two levels and a count."""

    columns: Annotated[Choice, choice_of(3, 3)] | None = None
    """Max, min and count, unless their headings say otherwise; or `{ range = 1, R = 2, … }`."""


class IntensityFile(DataFile):
    """A table of K against crack length."""

    columns: Annotated[Choice, choice_of(2, 2)] | None = None
    """Length and K; or `{ 2a = 1, K = 2 }`."""
    k_unit: Annotated[str, unit_of(units.INTENSITY)] | None = None
    """If the heading has none."""
    length_unit: Annotated[str, unit_of(units.LENGTH)] | None = None
    """Likewise; otherwise the case's."""


class RatesFile(DataFile):
    """A table of growth rate against ΔK."""

    columns: Annotated[Choice, choice_of(2, 3)] | None = None
    """ΔK, rate and perhaps R."""


def _check_numbers(value: Any, widths: tuple[int, ...], form: str) -> Numbers:
    """Return rows of one of the `widths` or, with no widths, a flat list.

    `form` says in a refusal what is expected.
    """
    if not isinstance(value, list | np.ndarray) or not len(value):
        raise InputError(f"give {form}, or a file's name")
    if isinstance(value, list):
        width = len(value[0]) if widths and isinstance(value[0], list) else None
        for index, row in enumerate(value):
            try:
                if widths and not (isinstance(row, list) and len(row) == width and width in widths):
                    raise InputError(f"expected {form}, not {row!r}")
                for item in row if widths else [row]:
                    to_number(item)
            except InputError as error:
                raise KeyProblem(str(index), str(error)) from None
    values = np.asarray(value, dtype=float)
    if not np.isfinite(values).all():
        raise KeyProblem(str(np.argwhere(~np.isfinite(values))[0, 0]), "expected a finite number")
    if widths and values.ndim == 1:
        raise InputError(f"give {form}")
    return Numbers(values)


def numbers_or_file(kind: type[DataFile], widths: tuple[int, ...], form: str) -> PlainValidator:
    """Return the validator of a key that takes bare numbers, or a table of the given kind."""

    def check(value: Any) -> Numbers | DataFile:
        if isinstance(value, str | Mapping):
            return kind.of(value)
        return _check_numbers(value, widths, form)

    return PlainValidator(check)


Blocks = Annotated[
    Numbers | BlocksFile, numbers_or_file(BlocksFile, (3,), "rows of [max, min, count]")
]
History = Annotated[Numbers | HistoryFile, numbers_or_file(HistoryFile, (), "a list of numbers")]


class Cycles(Table):
    """The [cycles] table: how the load varies, as multiples of `[load]`."""

    ratio: Number | None = None
    """Constant amplitude, between this times the load and the load."""
    blocks: Blocks | None = None
    """Rows of [max, min, count], or a file of them."""
    history: History | None = None
    """A list of levels, or a file of them."""
    gate: Annotated[Number, Positive] | None = None
    """Leaves out a history's cycles of a smaller range, before any `scale`."""
    scale: Annotated[Number, Positive] = 1.0
    """Multiplies every level."""
    per_pass: dict[StrictStr, Annotated[Number, Positive]] | None = None
    """What one pass stands for, by any name, as in { flights = 200 }."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.given("ratio", "blocks", "history"):  # none, if every load has its own history
            self.exactly_one("ratio", "blocks", "history")
        if self.ratio == 1:
            raise KeyProblem("ratio", "1 is a steady load, which has no cycles; use another")
        if self.gate and self.given("ratio", "blocks"):
            raise KeyProblem("gate", "applies to a history only; drop it")
        return self


def _is_function(value: Any) -> bool:
    """Return whether a value is a function, or names one as "file.py:name"."""
    return callable(value) or (isinstance(value, str) and ".py:" in value)


def check_function(value: Any) -> Any:
    """Return a function or a "file.py:name", or refuse any other value."""
    if not _is_function(value):
        raise InputError('give a function, or name one as "file.py:name"')
    return value


class IntensityFunction(Table):
    """A formula for K that is the user's Python function."""

    function: Annotated[Callable[[float], float] | str, BeforeValidator(check_function)]
    """K(a), with a in mm whatever `[units]` says: a function, or "file.py:name"."""
    k_unit: Annotated[str, unit_of(units.INTENSITY)]
    """The unit of the K that it returns, such as "MPa*sqrt(m)"."""

    @model_validator(mode="before")
    @classmethod
    def _has_unit(cls, data: Any) -> Any:
        if isinstance(data, Mapping) and list(data) == ["function"]:
            raise KeyProblem("k_unit", 'is missing; add it, as in k_unit = "MPa*sqrt(m)"')
        return data


def table_or_function(value: Any) -> IntensityFile | IntensityFunction:
    """Return the table of K, or the formula for it, that a value states."""
    if _is_function(value):
        raise InputError('a formula needs its unit; write { function = …, k_unit = "MPa*sqrt(m)" }')
    if isinstance(value, Mapping) and (
        "function" in value or any(map(_is_function, value.values()))
    ):
        return IntensityFunction.model_validate(value)
    return IntensityFile.of(value)


def _intensity_source(value: Any) -> str | IntensityFile | IntensityFunction:
    """Return "fe", "handbook", or the table or formula of K that a value states."""
    if isinstance(value, str) and value in ("fe", "handbook"):
        return value
    if isinstance(value, str) and "." not in value and "/" not in value:
        raise InputError(
            f"unknown source '{value}'; {suggest(value, ['fe', 'handbook', 'a file'])}"
        )
    return table_or_function(value)


class Solve(Table):
    """The [solve] table: the source of K, the methods and the limits of a run."""

    k: Annotated[str | IntensityFile | IntensityFunction, PlainValidator(_intensity_source)] = "fe"
    """The source of K: "fe", "handbook", or a table or a function of K against crack length."""
    tolerance: Annotated[Number, Field(gt=0, le=0.1)] = 1e-3
    """The relative error of K; 5e-3 in 3D. Plane meshes are never coarser than for 1e-3."""
    path: Literal["hoop-stress", "energy-release", "strain-energy-density", "straight"] = (
        "hoop-stress"
    )
    """How cracks turn."""
    integration: Literal["auto", "quadrature", "cycles"] = "auto"
    """By quadrature, or cycle by cycle."""
    max_elements: Annotated[StrictInt, Positive] = 50_000
    """Refinement stops there, with a warning."""
    max_steps: Annotated[StrictInt, Positive] = 500
    """Crack shapes in a run, or cycles of `closure`; 200 times as many for a formula or table."""
    max_runs: Annotated[StrictInt, Positive] = 10_000
    """Of a sweep or a scatter; 100 times as many samples that share their solves."""
    max_cycles: Annotated[Number, Positive] = 2e9
    """That are applied one by one."""
    max_file_size: Annotated[Number, Positive] = 1000
    """Of a data or part file, in MB."""

    @property
    def source(self) -> str:
        """The kind of source of K: "fe", "handbook", "table" or "function"."""
        if isinstance(self.k, str):
            return self.k
        return "function" if isinstance(self.k, IntensityFunction) else "table"

    @property
    def is_users_own(self) -> bool:
        """Whether K is the user's table or formula, which needs no part and no load."""
        return not isinstance(self.k, str)
