"""What `inverse` reports."""

from typing import Annotated, Literal

from fem_crack.analyses.grow.result import Grown, GrowthEvent, GrowthStep, StopName
from fem_crack.results.base import Record
from fem_crack.results.field_units import MM
from fem_crack.results.rows import Row, plain_row


class ResidualStrength(Record):
    """What the part would still bear at one crack size.

    Attributes:
        length: That size, in mm.
        measure: Which size it is: "depth" or, for a crack that is through, "length".
        load_factor: The multiple of the cyclic loads that breaks the part, beside any steady ones.
        cycles: The cycles in which the case's crack grows to that size, if a life was found.
    """

    length: Annotated[float, MM]
    measure: str = "length"
    load_factor: float
    cycles: float | None = None


class InverseResult(Grown):
    """The answers that `inverse` finds. It also has `source`, `laws` and the fields of `Result`.

    A crack's size is its longest tip's length, or a surface crack's depth. What was not asked, or
    has no answer, is None.

    Attributes:
        initial_length: The size of the case's own crack, in mm.
        cycles, stop: The life of that crack, and what ends it.
        life_in: That life in each unit that `cycles.per_pass` names.
        limit_load: The multiple of the loads that the part must bear at any time, if one is given.
        critical_length: The size at which that, or else the worst peak, breaks the part, in mm.
        critical_by: How it breaks: "fracture" or "collapse". With "shear" the size is not known.
        critical_lengths: Each tip's length then, in mm.
        residual_strength: A `ResidualStrength` for each step of the crack's growth.
        events: The changes in the form of the case's crack, as in `GrowResult`.
        required_cycles: The life that was asked for.
        largest_crack: The largest initial size that lasts it, in mm.
        load_factor: The largest multiple of the cyclic loads under which the case's crack lasts it.
        detectable: The size that an inspection finds, in mm.
        safety_factor: The factor by which lives are divided to give inspections.
        inspection_interval: The life from the detectable size over that factor, in cycles.
        first_inspection: The case's own life over that factor, in cycles.
        inspection_interval_in, first_inspection_in: Those in each unit of `cycles.per_pass`.
        errors: The relative error of each answer, by its name.
        trials: For each search, the pairs of a value that was tried and its life.
        steps: The growth from the detectable size, as in `GrowResult`.
        solves: How many crack shapes K was found for.

    Example:
        >>> values = {"solve.k": "handbook", "inverse.detectable": 20}
        >>> answers = fem_crack.inverse(fem_crack.load_case(fem_crack.example("ct"), values))
        >>> round(answers.inspection_interval, -2)
        23400.0
    """

    analysis: Literal["inverse"] = "inverse"
    initial_length: Annotated[float, MM]
    cycles: float | None = None
    life_in: dict[str, float | None] = {}
    stop: StopName | None = None
    limit_load: float | None = None
    critical_length: Annotated[float | None, MM] = None
    critical_by: StopName | None = None
    critical_lengths: Annotated[list[float], MM] = []
    residual_strength: list[ResidualStrength] = []
    events: list[GrowthEvent] = []
    required_cycles: float | None = None
    largest_crack: Annotated[float | None, MM] = None
    load_factor: float | None = None
    detectable: Annotated[float | None, MM] = None
    safety_factor: float | None = None
    inspection_interval: float | None = None
    first_inspection: float | None = None
    inspection_interval_in: dict[str, float] = {}
    first_inspection_in: dict[str, float] = {}
    errors: dict[str, float] = {}
    trials: dict[str, list[tuple[float, float | None]]] = {}
    steps: list[GrowthStep] = []
    solves: int


def rows(result: InverseResult) -> list[Row]:
    """Give a sweep one row."""
    return [plain_row(result, without=("laws", "trials"))]
