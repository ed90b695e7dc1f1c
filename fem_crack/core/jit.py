"""Compile plain Python with numba, cached on disk."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from types import FunctionType
from typing import Any

_registered: set[Callable[..., Any]] = set()
_to_tell: list[Callable[[], None]] = []


@contextmanager
def on_compiling(tell: Callable[[], None]) -> Iterator[None]:
    """Call a function once if the block has to compile anything that is not in the cache."""
    _to_tell.append(tell)
    try:
        yield
    finally:
        _to_tell.clear()


@cache
def _listen() -> None:
    from numba.core import event

    class Listener(event.Listener):
        def on_start(self, started: Any) -> None:
            # A user's law is compiled in every run, and takes little time.
            home = str(started.data["dispatcher"].py_func.__module__)
            while _to_tell and home.startswith("fem_crack."):
                _to_tell.pop()()

        def on_end(self, _: Any) -> None:
            pass

    event.register("numba:compile", Listener())


def _helpers(function: Callable[..., Any]) -> list[FunctionType]:
    """Return the plain functions that a function names among its module's globals."""
    named = map(function.__globals__.get, function.__code__.co_names)
    return [helper for helper in named if isinstance(helper, FunctionType)]


def _register_helpers(function: Callable[..., Any], inline: str) -> None:
    """Let compiled code call the package's plain functions that this one uses."""
    from numba.extending import register_jitable

    for helper in (helper for helper in _helpers(function) if helper not in _registered):
        _registered.add(helper)
        # Numba's inlining loses track of variables when it is nested.
        register_jitable(error_model="numpy", inline="never" if _helpers(helper) else inline)(
            helper
        )
        _register_helpers(helper, inline)


@cache
def compile_function(
    function: Callable[..., Any], signature: Any = None, inline: str = "always", fast: bool = False
) -> Any:
    """Return a function compiled by numba, with the plain functions that it calls.

    Numba renews its cache when the function's file changes, so keep its helpers in that file.
    A `fast` function may reorder its sums, and lets other threads run.
    """
    import numba

    _listen()
    _register_helpers(function, inline)
    signatures = [] if signature is None else [signature]
    # No kernel allocates, and counting references to array views would double a cycle's cost.
    options: dict[str, Any] = {"error_model": "numpy", "_nrt": False}
    if fast:
        options |= {"nogil": True, "fastmath": {"reassoc", "contract"}}
    try:
        return numba.njit(*signatures, cache=True, **options)(function)
    except RuntimeError:  # nowhere to write a cache
        return numba.njit(*signatures, **options)(function)
