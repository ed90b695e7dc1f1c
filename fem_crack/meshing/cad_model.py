"""Questions to a Gmsh model that holds CAD shapes, which the plane and the solid readers share."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.geometry import arcs
from fem_crack.geometry.edges import Loop, unit

_SPLINE_CHECKS = 200  # points at which a spline's arcs are checked, since Gmsh gives no knots


def tags_of(model: Any, dimension: int) -> list[int]:
    return [tag for _, tag in model.getEntities(dimension)]


def count_loose(model: Any, dimension: int) -> int:
    """Count the entities that bound none of the next dimension."""
    return sum(
        not len(model.getAdjacencies(dimension, tag)[0]) for tag in tags_of(model, dimension)
    )


def curves_of(model: Any, face: int) -> list[int]:
    """Return the tags of the curves that bound a face."""
    return [abs(curve) for _, curve in model.getBoundary([(2, face)], False, False)]


def curve_points(model: Any, curve: int, count: int = 7) -> Floats:
    """Return a few points [point, 3] along a curve, its ends included."""
    (low,), (high,) = model.getParametrizationBounds(1, curve)
    return model.getValue(1, curve, np.linspace(low, high, count)).reshape(-1, 3)


def face_parameters(model: Any, face: int) -> Floats:
    """Return a grid of parameters on a face, clear of any poles at its ends."""
    low, high = model.getParametrizationBounds(2, face)
    shares = np.linspace(0.03, 0.97, 6)
    return np.array([low + (high - low) * [u, v] for u in shares for v in shares]).ravel()


def trace_curve(
    model: Any, tag: int, axes: Floats, origin: Any = 0.0, breaks: Sequence[float] = ()
) -> Loop:
    """Return a curve as lines and arcs, in two axes [2, 3] from an origin.

    An arc ends at each of the parameters `breaks`. The shorter it is, the closer it follows.
    """
    (low,), (high,) = model.getParametrizationBounds(1, tag)

    def point(t: float) -> complex:
        return complex(*axes @ (model.getValue(1, tag, [min(max(t, low), high)]) - origin))

    def curve(t: float) -> arcs.Station:
        slope, step = complex(*axes @ model.getDerivative(1, tag, [t])), 1e-6 * (high - low)
        return point(t), unit(slope or point(t + step) - point(t - step) or 1 + 0j)

    is_conic = model.getType(1, tag) in ("Line", "Circle", "Ellipse")
    checks = [] if is_conic else np.linspace(low, high, _SPLINE_CHECKS).tolist()
    spans = pairwise([low, *breaks, high])
    return tuple(edge for span in spans for edge in arcs.along_curve(curve, *span, checks))
