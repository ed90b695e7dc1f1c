"""A plane in space, within which points are complex numbers."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.core.display import current_display


def show(point: ArrayLike) -> str:
    """Return a point in space, in mm, as text in the current display's unit."""
    length = current_display().length
    parts = (length.show(round(value, 9) + 0.0, 6) for value in np.asarray(point, float).tolist())
    return f"({', '.join(parts)}) {length.name}"


def in_space(points: Any, z: Any = 0.0) -> Floats:
    """Return points x + iy as [..., 3]."""
    return np.stack(np.broadcast_arrays(np.real(points), np.imag(points), z), axis=-1, dtype=float)


@dataclass(frozen=True, eq=False)
class Plane:
    """A crack's plane. `normal` is the y of its fronts' frames, and may point to either side."""

    origin: Floats
    axes: Floats  # [2, 3]: the real and the imaginary direction
    normal: Floats

    @classmethod
    def of(cls, origin: ArrayLike, real: ArrayLike, imag: ArrayLike, normal: ArrayLike) -> "Plane":
        return cls(np.array(origin, float), np.array([real, imag], float), np.array(normal, float))

    def vectors(self, directions: Any) -> Floats:
        """Return directions within the plane as vectors in space."""
        return in_space(directions)[..., :2] @ self.axes

    def points(self, places: Any) -> Floats:
        """Return places within the plane as points in space."""
        return self.origin + self.vectors(places)

    def places(self, points: Floats) -> PlanePoints:
        """Return where points in space project onto the plane."""
        return (points - self.origin) @ (self.axes[0] + 1j * self.axes[1])

    def heights(self, points: Floats) -> Floats:
        """Return how far points lie from the plane, along its normal."""
        return (points - self.origin) @ self.normal
