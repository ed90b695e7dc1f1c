"""The points of a result's fronts as arrays, one front after another."""

import numpy as np

import fem_crack

INSIDE = 10  # degrees from a free surface; a straight front counts as 180°


def along(result: fem_crack.SifResult, name: str) -> np.ndarray:
    """Return one field of every point."""
    return np.array([getattr(point, name) for front in result.fronts for point in front.points])


def intensities(result: fem_crack.SifResult) -> np.ndarray:
    """Return K [point, mode] in MPa√m."""
    return np.column_stack([along(result, name) for name in ("K_I", "K_II", "K_III")])


def is_inside(result: fem_crack.SifResult) -> np.ndarray:
    """Return which points are ten degrees or more from their front's ends."""
    chosen = []
    for front in result.fronts:
        if front.points[0].angle is None:
            angles = np.linspace(0, 180, len(front.points))
        else:
            angles = np.unwrap([point.angle for point in front.points], period=360)
        from_an_end = np.minimum(angles - angles[0], angles[-1] - angles)
        chosen.append(front.closed | (from_an_end > INSIDE - 1e-3))
    return np.concatenate(chosen)
