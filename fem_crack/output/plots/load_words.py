"""The loads that have no place to be drawn at, in words."""

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.core import units
from fem_crack.core.display import Display
from fem_crack.core.schema import Vector
from fem_crack.output.plots.axes import as_text

_GRAVITY = units.factor("g", units.ACCELERATION)


def loads_throughout(tables: Tables, shown: Display) -> str:
    """Return the case's temperatures, spins and accelerations as one line, which may be empty."""
    words = []
    for load in tables.load:
        if load.kind == "temperature" and load.file:
            words.append(f"ΔT from {as_text(load.file.file)}")
        elif load.temperature is not None:
            words.append(f"ΔT = {load.temperature:.4g} K")
        elif load.acceleration is not None:
            parts = ", ".join(f"{a / _GRAVITY:.3g}" for a in _parts(load.acceleration))
            words.append(f"acceleration ({parts}) g")
        elif load.rpm is not None:
            about = "its axis"
            if load.center is not None:
                about = f"({', '.join(map(shown.length.show, _parts(load.center)))})"
            words.append(f"{load.rpm:,.5g} rpm about {about}")
    return "; ".join(words)


def _parts(value: complex | Vector) -> list[float]:
    return [value.real, value.imag] if isinstance(value, complex) else np.array(value).tolist()
