"""Which points lie on a crack, and whether two cracks meet."""

import numpy as np

from fem_crack.core.arrays import Floats, Mask, PlanePoints
from fem_crack.geometry.edges import dot
from fem_crack.geometry.solid.crack import Sheet, SolidCrack

_TOUCHING = 1e-5  # of a front's length


def is_cracked(sheet: Sheet, places: PlanePoints) -> Mask:
    """Return which places of a sheet's plane are on it: in its section, and behind the fronts."""
    nearest, behind = np.full(len(places), np.inf), np.ones(len(places), bool)
    for front in sheet.fronts:
        t = front.nearest(places)
        offsets = places - front.curve(t)
        is_nearer = np.abs(offsets) < nearest
        # A pipe's far wall is behind the front too, but out of its sight.
        back = front.curve(front.within_margins(t)) - places
        is_seen = sheet.section.rays(places, np.exp(1j * np.angle(back))) >= np.abs(back)
        behind[is_nearer] = (is_seen & (dot(offsets, front.advance(t)) <= 0))[is_nearer]
        nearest = np.minimum(nearest, np.abs(offsets))
    return behind & sheet.section.holds(places)


def first_contact(one: SolidCrack, other: SolidCrack) -> Floats | None:
    """Return a point at which the front of either crack lies on or passes through the other."""
    for crack, obstacle in ((one, other), (other, one)):
        for front in crack.fronts:
            points = front.points(front.samples[1:-1])
            for sheet in obstacle.sheets:
                heights = sheet.plane.heights(points)
                in_plane = np.abs(heights) < _TOUCHING * front.length
                in_plane[1:] |= heights[1:] * heights[:-1] < 0
                met = points[in_plane]
                if len(met) and (hits := is_cracked(sheet, sheet.plane.places(met))).any():
                    return met[hits.argmax()]
    return None
