"""The growth laws that a user brings: a table of rates, or a function."""

import math
from collections.abc import Callable
from typing import Annotated, Literal

from pydantic import BeforeValidator

from fem_crack.case.data_tables import Numbers, RatesFile, check_function, numbers_or_file
from fem_crack.case.growth_table import Growth
from fem_crack.core.schema import Intensity, Positive


class RateTable(Growth):
    """A growth law that is a table of rates."""

    equation = "the table's rate, interpolated"
    law: Literal["table"]
    table: Annotated[
        Numbers | RatesFile,
        numbers_or_file(RatesFile, (2, 3), "rows of [ΔK, rate] or [ΔK, rate, R]"),
    ]
    """Rows of [ΔK, rate] or [ΔK, rate, R], or a file of them."""


class UserLaw(Growth):
    """A growth law that is the user's Python function."""

    law: Literal["python"]
    function: Annotated[Callable[[float, float], float] | str, BeforeValidator(check_function)]
    """rate(delta_K, ratio): a function, or "file.py:name"."""
    Kc: Annotated[Intensity, Positive] = math.inf
    """The K at which the crack runs."""
