"""What every analysis shares: its case's name in errors, its input files and partial results."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import wraps
from typing import ParamSpec, TypeVar

from fem_crack.analyses.common.input_files import case_files, checksums_by_name
from fem_crack.case.case import Case, Tables, stated_case
from fem_crack.core.display import Display, displaying
from fem_crack.core.errors import InputError, SolveError, error_context
from fem_crack.core.files import files_read
from fem_crack.results.base import Result

P = ParamSpec("P")
R = TypeVar("R", bound=Result)


def analysis(function: Callable[P, R]) -> Callable[P, R]:
    """Wrap a public analysis, so that its messages are in its case's units.

    Its result, whole or partial, is also told the files that it was made from.
    """

    @wraps(function)
    def run(*arguments: P.args, **options: P.kwargs) -> R:
        cases = [given for given in (*arguments, *options.values()) if isinstance(given, Case)]
        display = cases[0].tables.units.display() if cases else Display.of()
        result = None
        with displaying(display), files_read() as read:
            try:
                result = function(*arguments, **options)
            except BaseException as halt:
                result = getattr(halt, "partial", None)
                raise
            finally:
                if result is not None:
                    result.attachments.inputs = frozenset(read).union(*map(case_files, cases))
                    result.attachments.checksums = checksums_by_name(cases, read)
        return result

    return run


@contextmanager
def case_context(case: Case) -> Iterator[Tables]:
    """Yield the case's tables, and put its file's name before any error that is raised inside."""
    if not isinstance(case, Case):
        raise TypeError(
            f"expected a Case, not {type(case).__name__}; use load_case(path) or Case()"
        )
    with error_context(case.origin.name):
        yield case.tables


@contextmanager
def attach_partial_result(partial: Callable[[], Result | None]) -> Iterator[None]:
    """Give an interruption or a failure inside the block the result so far, as its `partial`."""
    try:
        yield
    except (KeyboardInterrupt, InputError, SolveError) as halt:
        halt.partial = partial()  # type: ignore[union-attr]
        raise


def xy(point: complex) -> tuple[float, float]:
    """Return a plane point as x and y, with no negative zero."""
    return point.real + 0.0, point.imag + 0.0


def without_keys(case: Case, *keys: str) -> Case:
    """Return a copy of the case without `keys`, and without its file name in error messages."""
    return stated_case(case.stated, replace(case.origin, name=None), dict.fromkeys(keys))
