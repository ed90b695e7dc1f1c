"""What the verbs share: the case's name on refusals, progress, and the work done before a halt."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from fem_crack.model.case import Case, Tables, stated_case
from fem_crack.model.errors import InputError, SolveError, blaming
from fem_crack.results.base import Result

Progress = Callable[[str], None]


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


def xy(point: complex) -> tuple[float, float]:
    return point.real + 0.0, point.imag + 0.0


def without(case: Case, *keys: str) -> Case:
    """Those keys, and its file's name: for many runs inside one that already names it."""
    return stated_case(case._stated, replace(case._origin, name=None), dict.fromkeys(keys))
