"""The tables that ask for many runs: [sweep], [scatter] and [inverse]."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, StrictInt, StrictStr, model_validator

from fem_crack.core.errors import InputError
from fem_crack.core.keys import flatten
from fem_crack.core.schema import Flag, KeyProblem, Number, Positive, Size, Stated, Table, validate

# For each distribution, the keys that may give its centre, and those that may give its spread.
_FORMS = {
    "normal": ({"mean"}, {"sd", "cov"}),
    "lognormal": ({"mean", "median"}, {"sd", "cov", "sd_log10"}),
    "weibull": ({"mean", "median", "scale"}, {"shape"}),
    "uniform": (set(), set()),
}


class Span(Table):
    """Evenly spaced values of a sweep's key."""

    start: Stated
    """The first value."""
    stop: Stated
    """The last value."""
    count: Annotated[StrictInt, Field(ge=2)]
    """The number of values, both ends included."""
    log: Flag = False
    """Spaces the values evenly in the logarithm."""


def _grid(table: Any) -> dict[str, list[Any] | Span]:
    """Return a [sweep] table as a list of values, or a span, for each dotted key."""
    if not isinstance(table, Mapping):
        raise InputError('expected lines such as "crack.length" = [10, 20]')
    grid = flatten(table, lambda value: "start" in value or "count" in value)
    for key, values in grid.items():
        try:
            if isinstance(values, Mapping):
                grid[key] = validate(Span, values)
            elif not isinstance(values, list) or not values:
                raise InputError("give a list of values, or { start = …, stop = …, count = … }")
        except InputError as error:
            raise KeyProblem(key, str(error)) from None
    return grid


Sweep = Annotated[dict[str, list[Any] | Span], PlainValidator(_grid)]


class Distribution(Table):
    """How one key scatters. Without a mean, median or scale, the case's value is the centre."""

    distribution: Literal["normal", "lognormal", "weibull", "uniform"]
    """The kind of distribution."""
    mean: Stated | None = None
    """The mean, in the varied key's unit."""
    median: Stated | None = None
    """The median, in place of the mean."""
    scale: Stated | None = None
    """Weibull's scale, in place of the mean or the median."""
    sd: Stated | None = None
    """The standard deviation, in the varied key's unit."""
    cov: Annotated[Number, Positive] | None = None
    """The standard deviation over the mean."""
    sd_log10: Annotated[Number, Field(gt=0, le=3)] | None = None
    """The standard deviation of a lognormal's log₁₀."""
    shape: Annotated[Number, Field(ge=0.1)] | None = None
    """Weibull's shape."""
    low: Stated | None = None
    """Cuts the distribution off below, or starts a uniform one."""
    high: Stated | None = None
    """Cuts the distribution off above, or ends a uniform one."""

    @model_validator(mode="after")
    def _has_its_keys(self) -> Self:
        centres, spreads = _FORMS[self.distribution]
        given = self.given("mean", "median", "scale", "sd", "cov", "sd_log10", "shape")
        if stray := [key for key in given if key not in centres | spreads]:
            raise KeyProblem(stray[0], f"is no key of a {self.distribution} distribution; drop it")
        if len(self.given(*centres)) > 1:
            raise InputError(f"give only one of {', '.join(sorted(centres))}")
        if spreads:
            self.exactly_one(*sorted(spreads))
        elif len(self.given("low", "high")) < 2:
            raise InputError("a uniform distribution needs low and high")
        return self


def _distributions(table: Any) -> Any:
    """Return [scatter.vary] with its nested tables joined into dotted keys."""
    if not isinstance(table, Mapping):
        return table
    return flatten(table, lambda t: not all(isinstance(v, Mapping) for v in t.values()))


class Scatter(Table):
    """The [scatter] table: which keys are random, and what is reported of the life."""

    vary: Annotated[dict[str, Distribution], BeforeValidator(_distributions), Field(min_length=1)]
    """A distribution for each dotted key."""
    correlations: tuple[
        tuple[StrictStr, StrictStr, Annotated[Number, Field(ge=-1, le=1)]], ...
    ] = ()
    """Rows of two keys and the correlation of their normal scores."""
    samples: Annotated[StrictInt, Field(ge=2)] = 1000
    """The number of lives that are drawn."""
    seed: Annotated[StrictInt, Field(ge=0)] = 0
    """The same seed gives the same draws."""
    percentiles: tuple[Annotated[Number, Field(gt=0, lt=100)], ...] = (1, 5, 10, 50, 90, 95, 99)
    """The percentiles of the life to report."""
    cycles: tuple[Annotated[Number, Positive], ...] = ()
    """The lives at which the probability of failure is wanted."""
    share: Flag = True
    """Whether samples that take one path share its solves."""


class Inverse(Table):
    """The [inverse] table: the life that is required, and what an inspection can find."""

    cycles: Annotated[Number, Positive] | None = None
    """A required life, for the largest crack and load."""
    repeats: Annotated[Number, Positive] | None = None
    """A required life in passes of the sequence, in place of `cycles`."""
    limit_load: Annotated[Number, Positive] | None = None
    """The multiple of `[load]` that the part must bear at any time."""
    detectable: Size | None = None
    """The crack that an inspection is sure to find."""
    safety_factor: Annotated[Number, Field(ge=1)] = 2.0
    """Divides the life, for the inspections."""

    @model_validator(mode="after")
    def _one_life(self) -> Self:
        if self.cycles and self.repeats:
            raise InputError("give the required life in cycles or in repeats, not both")
        return self
