"""A crack's front: a smooth curve in its plane, with the crack on its left."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.geometry.edges import cross, dot, unit
from fem_crack.geometry.solid.plane import Plane

_SAMPLES = 800


@dataclass(frozen=True, eq=False)
class Front:
    """The part of a cubic spline that lies in the material, from `start` to `end` in its parameter.

    An open front's spline runs on a little past both ends, out of the part.

    Attributes:
        knots: The parameter's values at which the spline passes through `places`.
        margins: How far in from each end, in the parameter, K is read for that end. K has no limit
            at a free surface, so an end's value is a convention.
        is_elliptic: Whether the parameter is an ellipse's angle, in radians.
    """

    plane: Plane
    knots: Floats
    places: PlanePoints
    start: float
    end: float
    margins: tuple[float, float] = (0.0, 0.0)
    is_closed: bool = False
    is_elliptic: bool = False

    @cached_property
    def curve(self) -> Any:
        """The place at a value of the parameter, as SciPy's `CubicSpline`."""
        from scipy.interpolate import CubicSpline

        ends = "periodic" if self.is_closed else "not-a-knot"
        return CubicSpline(self.knots, self.places, bc_type=ends)

    def points(self, t: Any) -> Floats:
        """Return the points in space at values of the parameter."""
        return self.plane.points(self.curve(t))

    def advance(self, t: Any) -> PlanePoints:
        """Return the unit direction, within the plane, in which the front would grow."""
        return -1j * unit(self.curve(t, 1))

    def curvature(self, t: Any) -> Floats:
        """Return the curvature in 1/mm, which is positive on an ellipse."""
        slope = self.curve(t, 1)
        return cross(slope, self.curve(t, 2)) / np.abs(slope) ** 3

    def frames(self, t: Any) -> Floats:
        """Return [..., (x, y, z), 3]: x along the advance, y the normal, and z = x × y."""
        x = self.plane.vectors(self.advance(t))
        y = np.broadcast_to(self.plane.normal, x.shape)
        return np.stack([x, y, np.cross(x, y)], axis=-2)

    def within_margins(self, t: Any) -> Floats:
        """Return the parameter at which K is read for each of these values."""
        if self.is_closed:
            return np.asarray(t)
        return np.clip(t, self.start + self.margins[0], self.end - self.margins[1])

    @cached_property
    def samples(self) -> Floats:
        """Many values of the parameter from end to end."""
        return np.linspace(self.start, self.end, _SAMPLES + 1)

    @cached_property
    def arcs(self) -> Floats:
        """The distance along the front to each of `samples`, in mm."""
        return np.append(0.0, np.abs(np.diff(self.curve(self.samples))).cumsum())

    @property
    def length(self) -> float:
        return float(self.arcs[-1])

    @cached_property
    def _tree(self) -> tuple[Floats, Any]:
        from scipy.spatial import KDTree

        t = np.linspace(self.knots[0], self.knots[-1], _SAMPLES + 1)
        return t, KDTree(self.curve(t).view(float).reshape(-1, 2))

    def nearest(self, places: PlanePoints) -> Floats:
        """Return the parameter of the spline's nearest point, which may lie past an end."""
        samples, tree = self._tree
        step = samples[1] - samples[0]
        t = samples[tree.query(np.stack([places.real, places.imag], axis=-1))[1]]
        for _ in range(2):  # Newton's method
            offset, slope = places - self.curve(t), self.curve(t, 1)
            speed = dot(slope, slope)
            rate = np.maximum(speed - dot(offset, self.curve(t, 2)), 0.1 * speed)
            t = t + np.clip(dot(offset, slope) / rate, -step, step)
        if self.is_closed:
            return self.start + (t - self.start) % (self.end - self.start)
        return np.clip(t, samples[0], samples[-1])

    def distances(self, points: Floats) -> Floats:
        """Return how far points in space are from the front itself."""
        t = np.clip(self.nearest(self.plane.places(points)), self.start, self.end)
        return np.linalg.norm(points - self.points(t), axis=-1)
