"""Compile plain Python with numba, cached on disk."""

from collections.abc import Callable
from functools import cache
from types import FunctionType
from typing import Any


@cache
def _register_helpers(function: Callable[..., Any], inline: str) -> None:
    """Let compiled code call the package's plain functions that this one uses."""
    from numba.extending import register_jitable

    for name in function.__code__.co_names:
        helper = function.__globals__.get(name)
        if isinstance(helper, FunctionType) and helper not in _registered:
            _registered.add(helper)
            register_jitable(error_model="numpy", inline=inline)(helper)
            _register_helpers(helper, inline)


_registered: set[Callable[..., Any]] = set()


@cache
def compiled(function: Callable[..., Any], signature: Any = None, inline: str = "always") -> Any:
    """Numba renews its cache when the function's file changes, so keep its helpers in that file."""
    import numba

    _register_helpers(function, inline)
    signatures = [] if signature is None else [signature]
    # No kernel allocates, and counting references to array views would double a cycle's cost.
    options = {"error_model": "numpy", "_nrt": False}
    try:
        return numba.njit(*signatures, cache=True, **options)(function)
    except RuntimeError:  # nowhere to write a cache
        return numba.njit(*signatures, **options)(function)
