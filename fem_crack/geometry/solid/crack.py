"""A crack in a solid, as flat sheets with fronts, and the fronts of the usual shapes."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.geometry.edges import unit
from fem_crack.geometry.solid.front import Front
from fem_crack.geometry.solid.plane import Plane
from fem_crack.geometry.solid.section import Section

END_ANGLE = math.radians(5)  # inside an elliptic front's end, at which that end's K is read
END_SHARE = 0.03  # the same for a straight front, as a share of its length
_OVERRUN = math.radians(25)  # of an elliptic front's spline, past its ends
_KNOT_ANGLE = math.radians(4)


@dataclass(frozen=True, eq=False)
class Sheet:
    """What lies behind some fronts within a section. Without a front it is the whole section."""

    plane: Plane
    section: Section
    fronts: tuple[Front, ...] = ()


@dataclass(frozen=True, eq=False)
class KeyPoint:
    """A named point of a front, which is a `tip` of the results."""

    name: str
    front: Front
    parameter: float
    length: float  # the size of the crack that it gives, in mm


@dataclass(frozen=True, eq=False)
class SolidCrack:
    """One crack. It has several sheets only if it is kinked."""

    sheets: tuple[Sheet, ...]
    key_points: tuple[KeyPoint, ...]
    from_mouth: Callable[[Floats], Floats] | None = None  # a point's distance in [residual]

    @property
    def fronts(self) -> tuple[Front, ...]:
        return tuple(front for sheet in self.sheets for front in sheet.fronts)


def ellipse(center: complex, real: float, imaginary: float) -> Callable[[Any], PlanePoints]:
    """Return the ellipse with these half axes, as a function of its angle."""
    return lambda angle: center + real * np.cos(angle) + 1j * imaginary * np.sin(angle)


def elliptic_fronts(
    plane: Plane, section: Section, outline: Callable[[Any], PlanePoints]
) -> tuple[Front, ...]:
    """Return the parts of a closed, anticlockwise outline that lie in the material."""
    first = -0.5 * math.pi - 0.01  # so that the usual half and quarter ellipses are not cut in two
    spans = section.spans(outline, first, first + math.tau)
    if spans == [(first, first + math.tau)]:
        knots = np.linspace(0, math.tau, round(math.tau / _KNOT_ANGLE) + 1)
        places = outline(knots % math.tau)
        return (Front(plane, knots, places, 0.0, math.tau, is_closed=True, is_elliptic=True),)
    if spans and spans[0][0] == first:
        spans = [*spans[1:-1], (spans[-1][0], spans[0][1] + math.tau)]
    fronts = []
    for index, (start, end) in enumerate(spans):
        before = (start - spans[index - 1][1]) % math.tau
        after = (spans[(index + 1) % len(spans)][0] - end) % math.tau
        low, high = start - min(_OVERRUN, 0.45 * before), end + min(_OVERRUN, 0.45 * after)
        knots = np.linspace(low, high, max(round((high - low) / _KNOT_ANGLE), 8))
        margin = min(END_ANGLE, (end - start) / 12)
        fronts.append(
            Front(plane, knots, outline(knots), start, end, (margin, margin), is_elliptic=True)
        )
    return tuple(fronts)


def straight_front(plane: Plane, start: complex, end: complex) -> Front:
    """Return the front between two places on the part's surface, with the crack on its left."""
    knots = np.linspace(-0.25, 1.25, 4)
    return Front(plane, knots, start + knots * (end - start), 0.0, 1.0, (END_SHARE, END_SHARE))


def key_point(
    name: str, fronts: tuple[Front, ...], angle: float, length: float, slack: float = 0.006
) -> list[KeyPoint]:
    """Return the point of some elliptic fronts at an angle in degrees, if there is one.

    A front's end stands for the angles up to `slack` degrees past it.
    """
    past = math.radians(slack)
    for front in fronts:
        turned = (math.radians(angle) - front.start + past) % math.tau - past
        if turned <= front.end - front.start + past:
            parameter = min(max(front.start + turned, front.start), front.end)
            return [KeyPoint(name, front, parameter, length)]
    return []


def ligaments(sheet: Sheet, front: Front, t: Floats) -> Floats:
    """Return how far the material reaches ahead of a front, in mm."""
    return sheet.section.rays(front.curve(t), front.advance(t))


def clearances(sheet: Sheet, front: Front, t: Floats) -> Floats:
    """Return the radius of the largest disc that touches the front at t, and nowhere else.

    Within it, every point has one nearest point on the crack's fronts.
    """
    places, ahead = front.curve(t), front.advance(t)
    others = np.concatenate([each.curve(each.samples[::4]) for each in sheet.fronts])
    local = (others - places[:, None]) / unit(ahead)[:, None]
    radii = np.abs(local) ** 2 / np.maximum(2 * np.abs(local.real), 1e-12 * front.length)
    radii[np.abs(local) < 1e-3 * front.length] = np.inf
    bent = 1 / np.maximum(np.abs(front.curvature(t)), 1e-12 / front.length)
    return np.minimum(radii.min(axis=1), bent)
