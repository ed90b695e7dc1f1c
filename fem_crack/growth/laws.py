"""Growth laws. Each is `law(delta_K, ratio, constants)`, in MPa√mm and mm/cycle."""

from collections.abc import Callable

from fem_crack.model.arrays import Floats

Law = Callable[[float, float, Floats], float]


def paris(delta_K: float, ratio: float, constants: Floats) -> float:
    return constants[0] * delta_K ** constants[1]
