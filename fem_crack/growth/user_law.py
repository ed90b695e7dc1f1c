"""A growth law that is the user's own Python function, rate(delta_K, ratio)."""

import math
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from fem_crack.case.growth_table import Kernel
from fem_crack.core.errors import InputError

Function = Callable[[float, float], float]


def _guarded(function: Function) -> Kernel:
    """Return the function as a law whose rate is never negative or undefined.

    Such a rate is taken as fracture if a lower ΔK does grow the crack, and else as no growth.
    """

    def rate(delta_K: float, ratio: float, constants: Any) -> float:
        value = float(function(delta_K, ratio))
        if value >= 0:
            return value
        for _ in range(24):
            delta_K *= 0.85
            if function(delta_K, ratio) > 0:
                return math.inf
        return 0.0

    return rate


# What `math` says, up to Python 3.13 and since.
_OUT_OF_DOMAIN = re.compile("math domain|expected a (nonnegative|positive|finite|number)")


@dataclass(eq=False)
class UserKernel:
    """A user's law, compiled anew in each run, since numba freezes the globals that it reads."""

    function: Function
    obstacle: str | None = None  # why it could not be compiled
    _compiled: Any = None

    def __call__(self, delta_K: float, ratio: float, constants: Any) -> float:
        with np.errstate(all="ignore"):
            return _guarded(self.checked)(np.float64(delta_K), np.float64(ratio), constants)

    def checked(self, delta_K: float, ratio: float) -> float:
        """Call the user's function, and turn any exception of its own into an InputError."""
        try:
            return float(self.function(delta_K, ratio))
        except Exception as error:
            if isinstance(error, ValueError) and _OUT_OF_DOMAIN.match(str(error)):
                return math.nan  # as it is when compiled
            raise InputError(
                f"growth.function: at ΔK = {delta_K:.4g} and R = {ratio:.3g} it gave "
                f"{type(error).__name__}: {error}; it must take (delta_K, ratio) and return a rate"
            ) from error

    def compiled(self, signature: Any) -> Any:
        """Return the law in machine code, or None if numba cannot compile it."""
        import numba

        if self._compiled is None and self.obstacle is None:
            try:
                with warnings.catch_warnings(action="ignore"):
                    plain = getattr(self.function, "py_func", self.function)
                    inner = numba.njit(error_model="numpy")(plain)
                    self._compiled = numba.njit(signature, error_model="numpy")(_guarded(inner))
            except Exception as error:  # noqa: BLE001 (numba has no one class for these)
                lines = [
                    line for line in str(error).splitlines() if line and "pipeline" not in line
                ]
                self.obstacle = lines[0][:120] if lines else type(error).__name__
        return self._compiled
