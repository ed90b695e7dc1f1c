"""A front of any smooth shape, carried by a few markers that advance along its normals.

An open front is the polynomial through its markers, and a closed one their Fourier series. The
markers are kept evenly spread in affine arc length, which on an ellipse is its angle: so a few
hold even a long ellipse closely, and they crowd where any other shape bends.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.core.errors import SolveError
from fem_crack.geometry.edges import cross, dot, unit
from fem_crack.geometry.solid.front import Front
from fem_crack.geometry.solid.plane import Plane
from fem_crack.geometry.solid.section import Section

DENSE = np.linspace(0, 1, 97)  # the values of the parameter at which a front is sampled
_SUBSTEPS = 6  # of one advance at least, over which the normals turn
_LONGEST_SUBSTEP = 0.12  # of the least distance between markers
_FLAT = 0.25  # the curvature, times the length, that a straight stretch counts as having
_CROWDING = 0.3  # of an open front's markers towards its ends, from even (0) to Chebyshev's (1)


@cache
def nodes(count: int, is_closed: bool) -> Floats:
    """Return the markers' values of the parameter, which runs from 0 to 1."""
    if is_closed:
        return np.arange(count) / count
    even = np.linspace(0, 1, count)
    return even + _CROWDING * (np.sin(np.pi / 2 * even) ** 2 - even)


class _Curve:
    """The curve of `count` terms through some places, or nearest to them if there are more."""

    def __init__(self, t: Floats, places: PlanePoints, count: int, is_closed: bool) -> None:
        self._count, self._is_closed = count, is_closed
        self._terms = np.linalg.lstsq(self._basis(t, 0), places)[0]

    def __call__(self, t: Any, derivative: int = 0) -> PlanePoints:
        return self._basis(np.asarray(t, float), derivative) @ self._terms

    def _basis(self, t: Floats, derivative: int) -> Any:
        if not self._is_closed:
            return chebyshev.chebvander(2 * t - 1, self._count - 1) @ _slopes(
                self._count, derivative
            )
        # An anticlockwise loop's terms centre on the first, and the outermost two are one.
        waves = 2j * np.pi * (1 + np.arange(-(self._count // 2), self._count // 2 + 1))
        basis = waves**derivative * np.exp(t[..., None] * waves)
        basis[..., 0] += basis[..., -1]
        return basis[..., :-1]


@cache
def _slopes(count: int, derivative: int) -> Floats:
    """Return the matrix that differentiates a Chebyshev series on 0 to 1."""
    return np.pad(chebyshev.chebder(np.eye(count), derivative, scl=2), ((0, derivative), (0, 0)))


def _spread(curve: Any, low: float, high: float, count: int, is_closed: bool) -> Floats:
    """Return the parameter's values, from `low` to `high`, at which a curve's markers belong."""
    t = low + (high - low) * DENSE
    slopes = curve(t, 1)
    speeds = np.abs(slopes)
    bends = cross(slopes, curve(t, 2)) / speeds**3 * np.trapezoid(speeds, t)
    # Markers that crowded into a hollow would sharpen it to a cusp.
    density = np.log(speeds * (np.maximum(bends, 0) ** 2 + _FLAT**2) ** (1 / 6))
    # Only its broad course is followed, or ripples in the curve would move the markers.
    if is_closed:
        waves = np.fft.rfft(density[:-1]) * (np.arange(len(DENSE) // 2 + 1) <= 2)
        density = np.resize(np.fft.irfft(waves), len(DENSE))
    else:
        density = chebyshev.chebval(2 * DENSE - 1, chebyshev.chebfit(2 * DENSE - 1, density, 2))
    passed = np.append(0.0, np.exp((density[1:] + density[:-1]) / 2).cumsum())
    spread = np.interp(nodes(count, is_closed), passed / passed[-1], t)
    return spread - (spread - nodes(count, True)).mean() if is_closed else spread


@dataclass(frozen=True, eq=False)
class FreeFront:
    """A front in a section, with the crack on its left.

    Attributes:
        margin: How far in from each end, in the parameter, K is read for that end.
    """

    plane: Plane
    section: Section
    markers: PlanePoints
    is_closed: bool
    margin: float

    @classmethod
    def of(cls, front: Front, section: Section, count: int) -> "FreeFront":
        """Return the free front that has the shape of another."""
        span = front.end - front.start
        markers = front.curve(front.start + span * nodes(count, front.is_closed))
        made = cls(front.plane, section, markers, front.is_closed, front.margins[0] / span)
        return made._settled()

    def along(self, places: PlanePoints, count: int, margin: float) -> "FreeFront":
        """Return the open front that follows many places, from one on the boundary to another."""
        arcs = np.append(0.0, np.abs(np.diff(places)).cumsum())
        t = np.sin(np.pi / 2 * DENSE) ** 2
        even = np.interp(t, arcs / arcs[-1], places)
        for _ in range(4):  # the parameter is moved to suit the curve
            curve = _Curve(t, even, count, False)
            t = t + ((even - curve(t)) / curve(t, 1)).real
            t = (t - t[0]) / (t[-1] - t[0])
        markers = _Curve(t, even, count, False)(nodes(count, False))
        return replace(self, markers=markers, is_closed=False, margin=margin)._settled()

    @property
    def nodes(self) -> Floats:
        return nodes(len(self.markers), self.is_closed)

    @cached_property
    def curve(self) -> _Curve:
        return _Curve(self.nodes, self.markers, len(self.markers), self.is_closed)

    def normals(self, t: Floats) -> PlanePoints:
        """Return the unit direction of advance."""
        return -1j * unit(self.curve(t, 1))

    @cached_property
    def places(self) -> PlanePoints:
        """The front at `DENSE`."""
        return self.curve(DENSE)

    @cached_property
    def arcs(self) -> Floats:
        """The distance along the front to each of those, in mm."""
        return np.append(0.0, np.abs(np.diff(self.places)).cumsum())

    @property
    def length(self) -> float:
        return float(self.arcs[-1])

    @property
    def focal_lengths(self) -> Floats:
        """How far each marker can go before its normal meets a neighbour's, in a hollow."""
        places, normals = self.markers, self.normals(self.nodes)
        chords = np.roll(places, -1) - places
        closing = -dot(np.roll(normals, -1) - normals, chords) / np.abs(chords) ** 2
        if not self.is_closed:
            closing[-1] = 0.0
        return 1 / np.maximum(np.maximum(closing, np.roll(closing, 1)), 1e-9 / self.length)

    def along_normals(self, steps: Floats) -> PlanePoints:
        """Return each marker's move for a short step."""
        return steps * self.normals(self.nodes)

    def advanced(
        self,
        increments: Floats,
        moves: Callable[["FreeFront", Floats], PlanePoints] = along_normals,
    ) -> "FreeFront":
        """Return the front after each marker has gone so far along its normal, in mm."""
        longest = _LONGEST_SUBSTEP * np.abs(np.diff(self.markers)).min()
        count = int(np.clip(np.ptp(increments) / longest, _SUBSTEPS, 5 * _SUBSTEPS))
        front, steps = self, increments / count
        for _ in range(count):  # by the midpoint rule
            ahead = replace(front, markers=front.markers + moves(front, steps / 2))
            front = replace(front, markers=front.markers + moves(ahead, steps))._respaced()
        return front._respaced()

    def _settled(self) -> "FreeFront":
        front = self
        for _ in range(6):
            front = front._respaced()
        return front

    def _respaced(self) -> "FreeFront":
        """Return the same front with its ends on the boundary, and its markers spread evenly."""
        count, curve, t = len(self.markers), self.curve, self.nodes.copy()
        if self.is_closed:
            return replace(self, markers=curve(_spread(curve, 0.0, 1.0, count, True)))
        markers = self.markers.copy()
        for end in (0, -1):
            slope = complex(curve(t[[end]], 1)[0])
            hits = [s for edge in self.section.edges for s in edge.hits(markers[end], unit(slope))]
            shift = min(hits, key=abs, default=math.inf) / abs(slope)
            if abs(shift) > 0.8 * self.nodes[1]:
                raise SolveError("the front's end has come to run along the part's surface")
            markers[end] += shift * slope
            t[end] += shift
        curve = _Curve(t, markers, count, False)
        return replace(self, markers=curve(_spread(curve, t[0], t[-1], count, False)))

    def as_front(self) -> Front:
        """Return it as the mesher takes it, or raise SolveError if it has left the material."""
        if not self.section.holds(self.places[1:-1]).all():
            raise SolveError("the front has folded, and left the material")
        if self.is_closed:
            places = np.append(self.places[:-1], self.places[0])
            return Front(self.plane, DENSE, places, 0.0, 1.0, is_closed=True)
        reach = np.linspace(0, 3 * self.margin, 8)[1:]
        before, after = (self._overrun(end, way * reach) for end, way in ((0, -1), (1, 1)))
        knots = np.concatenate([-reach[: len(before)][::-1], DENSE[::2], 1 + reach[: len(after)]])
        places = np.concatenate([before[::-1], self.places[::2], after])
        return Front(self.plane, knots, places, 0.0, 1.0, (self.margin, self.margin))

    def _overrun(self, end: int, offsets: Floats) -> PlanePoints:
        """Return places past an end, as the front's bend dies away, while they are outside."""
        place, slope, bend = (self.curve(np.array([float(end)]), order) for order in range(3))
        fading = 1 / (1 + np.abs(offsets) / self.margin / 2)
        places = place + slope * offsets + bend * offsets**2 / 2 * fading
        is_inside = np.append(self.section.holds(places), True)
        if is_inside[0]:
            raise SolveError("the front's end has come to run along the part's surface")
        return places[: max(int(is_inside.argmax()) - 1, 1)]
