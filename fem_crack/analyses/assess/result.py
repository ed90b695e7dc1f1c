"""What `assess` reports."""

from typing import Annotated, Literal

from fem_crack.results.base import XY, Record, Result
from fem_crack.results.field_units import MM, MPA, MPA_ROOT_M
from fem_crack.results.rows import Row, plain_row


class AssessedPoint(Record):
    """One tip of the flaw on the diagram.

    Attributes:
        name: Which it is, such as "depth" or "tip 0".
        length: Its crack length, in mm.
        Kr: Its K over the toughness, with what secondary stress adds.
        Lr: The reference stress over the yield strength.
        K_primary, K_secondary: K of the primary loads and of the secondary stress, in MPa√m.
        toughness: That of its material, in MPa√m.
        reserve_factor: The factor on the primary loads that takes it to the line.
    """

    name: str
    length: Annotated[float, MM]
    Kr: float
    Lr: float
    K_primary: Annotated[float, MPA_ROOT_M]
    K_secondary: Annotated[float, MPA_ROOT_M]
    toughness: Annotated[float, MPA_ROOT_M]
    reserve_factor: float


class PathPoint(Record):
    """The worst point of the flaw at another size.

    Attributes:
        length: That size, in mm.
        Kr, Lr: Its place on the diagram.
    """

    length: Annotated[float, MM]
    Kr: float
    Lr: float


class Tearing(Record):
    """Stable tearing, up to the highest load that the flaw bears.

    Attributes:
        initiation_factor: The factor on the primary loads at which tearing starts.
        extension: The tearing at the highest load, in mm.
        path: A `PathPoint` at each of several extensions, under the stated loads.
    """

    initiation_factor: float
    extension: Annotated[float, MM]
    path: list[PathPoint]


class Leak(Record):
    """The through crack that a vessel's flaw would become.

    Attributes:
        half_length: Its half length, in mm.
        reserve_factor: The factor on the primary loads that it bears.
        critical_half_length: The half length at which that is 1, in mm.
    """

    half_length: Annotated[float, MM]
    reserve_factor: float
    critical_half_length: Annotated[float | None, MM]


class AssessResult(Result):
    """The verdict that `assess` gives. It also has the fields of every `Result`.

    A flaw's size is its depth, or its longest tip's length. No factor of safety is included.

    Attributes:
        method: The diagram's line, as in `assessment.method`.
        source: Where K came from.
        acceptable: Whether the flaw lies inside the line, after any stable tearing.
        points: An `AssessedPoint` for each tip.
        reference_stress: That of the stated flaw, in MPa.
        reserve_factor: The factor on the primary loads that the flaw just bears.
        size_reserve: The critical size over the stated one.
        toughness_reserve: The toughness over the least that would do, before any tearing.
        length: The flaw's stated size, in mm.
        critical_length: The size at which a flaw of its shape just bears the loads, in mm.
        errors: The relative errors that K and the limit load give those answers, by their names.
        line: Pairs of Lr and Kr along the line, down to the cut-off.
        path: A `PathPoint` for each size on the way to the critical one.
        tearing: A `Tearing`, if the material has `J_R`.
        leak_before_break: For a cylinder, whether the flaw would be stable once it is through.
        leak: The `Leak` that says so.

    Example:
        >>> case = fem_crack.load_case(fem_crack.example("pipe-flaw"))
        >>> [(point.name, round(point.Kr, 2)) for point in fem_crack.assess(case).points]
        [('depth', 0.21), ('length', 0.17)]
    """

    analysis: Literal["assess"] = "assess"
    method: str
    source: str
    acceptable: bool
    points: list[AssessedPoint]
    reference_stress: Annotated[float, MPA]
    reserve_factor: float
    size_reserve: float | None
    toughness_reserve: float | None
    length: Annotated[float, MM]
    critical_length: Annotated[float | None, MM]
    errors: dict[str, float]
    line: list[XY]
    path: list[PathPoint]
    tearing: Tearing | None = None
    leak_before_break: bool | None = None
    leak: Leak | None = None


def rows(result: AssessResult) -> list[Row]:
    """Give a sweep one row, with the worst point."""
    worst = min(result.points, key=lambda point: point.reserve_factor)
    return [plain_row(result) | {"Kr": worst.Kr, "Lr": worst.Lr}]
