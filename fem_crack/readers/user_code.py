"""A function from a user's Python file, which a case may name only when it is trusted."""

import runpy
from collections.abc import Callable
from typing import Any

from fem_crack.model.case import Origin
from fem_crack.model.errors import InputError


def load_function(reference: str, origin: Origin) -> Callable[..., Any]:
    file, _, name = reference.rpartition(":")
    if not origin.trusts_code:
        raise InputError(
            f"this would run {file} as a program. If you trust it, add --trust-code, or "
            "trust_code=True to load_case; in a Case, pass the function itself"
        )
    try:
        function = runpy.run_path(str(origin.folder / file)).get(name)
    except Exception as error:
        raise InputError(f"{file} did not run: {type(error).__name__}: {error}") from error
    if not callable(function):
        raise InputError(f"{file} defines no function '{name}'")
    return function
