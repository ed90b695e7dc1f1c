"""What `plastic` reports."""

from typing import Annotated, Literal

from fem_crack.analyses.sif.result import JDomain
from fem_crack.results.base import Record, Result
from fem_crack.results.field_units import KJ_PER_M2, MM, NEWTONS
from fem_crack.results.rows import Row, plain_row


class PlasticStep(Record):
    """The part at one multiple of its loads.

    Attributes:
        load_factor: That multiple.
        J: The J-integral on the largest domain, in kJ/m².
        error: The estimated numerical error of J at this load, relative. Near collapse it is large,
            since a small error in the load then moves J far.
        error_at_displacement: That of J at this displacement.
        J_elastic: K²/E′ at this load, in kJ/m².
        J_domains: A `JDomain` for each of three radii.
        CTOD: The gap where lines at 45° from the tip meet the faces, in mm.
        CMOD: The gap at the crack's mouth or, for an inner crack, at its middle, in mm.
        force: The largest force that the loads or a prescribed displacement apply, in N.
        load_line: The displacement in mm that does work with it.
    """

    load_factor: float
    J: Annotated[float, KJ_PER_M2]
    error: float | None
    error_at_displacement: float | None
    J_elastic: Annotated[float, KJ_PER_M2]
    J_domains: list[JDomain]
    CTOD: Annotated[float, MM]
    CMOD: Annotated[float, MM]
    force: Annotated[float | None, NEWTONS]
    load_line: Annotated[float | None, MM]


class PlasticResult(Result):
    """The load path that `plastic` finds. It also has the fields of every `Result`.

    Attributes:
        steps: A `PlasticStep` for each load, up to one times [load] or to collapse.
        stop: "load" or "collapse". None in a partial result.
        tip: The number of the tip that the steps describe: the one whose J ends highest.
        limit_load_factor: The multiple of the loads at which the part would collapse if it were
            perfectly plastic at the yield strength. None if no force acts.
        limit_load_error: Its estimated error, relative.
        unknowns: The number of unknowns in the final mesh.

    Example:
        >>> case = fem_crack.load_case(fem_crack.example("seb-plastic"), {"solve.tolerance": 0.06})
        >>> first = fem_crack.plastic(case).steps[0]
        >>> round(first.J / first.J_elastic, 1)
        1.0
    """

    analysis: Literal["plastic"] = "plastic"
    steps: list[PlasticStep]
    stop: Literal["load", "collapse"] | None
    tip: int
    limit_load_factor: float | None
    limit_load_error: float | None
    unknowns: int


def rows(result: PlasticResult) -> list[Row]:
    """Give a sweep one row, with the last step."""
    return [plain_row(result) | plain_row(result.steps[-1])]
