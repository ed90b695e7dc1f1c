"""What the verbs share: the case's name on refusals, progress, and the work done before a halt."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

from fem_crack.analyses.results import Result
from fem_crack.model.body import Body
from fem_crack.model.case import Case, Tables
from fem_crack.model.errors import InputError, SolveError, blaming
from fem_crack.model.problem import Problem

if TYPE_CHECKING:
    from fem_crack.fe.field import Field
    from fem_crack.meshing.cracked_mesh import CrackedMesh

Progress = Callable[[str], None]
R = TypeVar("R", bound=Result)


@dataclass(frozen=True)
class Frame:
    """One crack state, for pictures and exports."""

    body: Body
    mesh: "CrackedMesh"
    field: "Field | None" = None
    cycles: float | None = None
    problem: Problem | None = None  # as it was stated, before any growth


@contextmanager
def opened(case: Case) -> Iterator[Tables]:
    if not isinstance(case, Case):
        raise TypeError(
            f"expected a Case, not {type(case).__name__}; use load_case(path) or Case()"
        )
    with blaming(case._origin.name):
        yield case._tables


@contextmanager
def keeping(partial: Callable[[], Result | None]) -> Iterator[None]:
    """Hand the steps so far to whoever catches an interruption or a failure, as its `partial`."""
    try:
        yield
    except (KeyboardInterrupt, InputError, SolveError) as halt:
        halt.partial = partial()  # type: ignore[union-attr]
        raise


def with_frames(result: R, frames: list[Frame]) -> R:
    result._frames = frames
    return result


def xy(point: complex) -> tuple[float, float]:
    return point.real + 0.0, point.imag + 0.0
