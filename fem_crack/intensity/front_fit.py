"""Values along a front as a cubic B-spline, fitted to their integrals against its own functions."""

from typing import Any

import numpy as np
from scipy.interpolate import BSpline

from fem_crack.core.arrays import Floats, Ints
from fem_crack.core.errors import SolveError
from fem_crack.fe.solid.boundary import supported
from fem_crack.fe.solid.solver import SolidSolution
from fem_crack.geometry.edges import dot
from fem_crack.geometry.solid.crack import clearances
from fem_crack.geometry.solid.front import Front
from fem_crack.meshing.solid.mesh import EDGES, marked

_RADIUS = 5.0  # of the tube, in the lengths of the front's edges
_PLATEAU = 0.5  # the share of that radius within which the weight is one
_WITHIN_CLEARANCE = 1.1  # the most that it may be, in the front's clearances
# And in its radii of curvature: toward that centre the plane crack's field bends too fast to
# integrate.
_WITHIN_A_BEND = 0.7
_DEGREE = 3
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)


class Tube:
    """The vertices round one front of a mesh, with a weight that falls to zero away from it.

    A station is a place on the front, counted in edges from its start.

    Attributes:
        vertices: Those whose weight is above zero.
        elements: Those that have such a vertex.
    """

    def __init__(self, solution: SolidSolution, index: int) -> None:
        body, mesh = solution.body, solution.space.mesh
        self.front = front = body.fronts[index]
        self.edges = edges = mesh.fronts[index]
        self._on_front = np.append(edges[:, 0], edges[-1, 1])
        self.parameters = _increasing(front, mesh.points[self._on_front])
        self.lengths = np.linalg.norm(
            np.diff(mesh.points[edges[:, [0, 2, 1]]], axis=1), axis=-1
        ).sum(1)

        points = mesh.points[: mesh.vertices]
        t = front.nearest(front.plane.places(points))
        distances = np.linalg.norm(points - front.points(t), axis=1)
        stations = self.stations(t)
        room = _WITHIN_CLEARANCE * clearances(body.sheet_of(front), front, self.parameters)
        room /= np.maximum(room * np.abs(front.curvature(self.parameters)) / _WITHIN_A_BEND, 1)
        radii = np.minimum(
            _RADIUS * self.sizes(stations), np.interp(stations, np.arange(len(room)), room)
        )
        depths = 1 - distances / radii
        depths[_out_of_bounds(solution, index)] = 0
        # Behind a curved front, two of its points become equally near, and the frame jumps.
        corners = mesh.tetrahedra[:, :4]
        ahead = front.advance(t)[corners]
        turns = dot(ahead[:, EDGES[:, 0]], ahead[:, EDGES[:, 1]]).min(axis=1)
        depths[corners[turns < -0.2]] = 0
        depths[self._on_front] = 1
        if not front.is_closed:
            depths[(t <= front.knots[0]) | (t >= front.knots[-1])] = 0
        self.vertices = np.flatnonzero(depths > 0)
        self.elements = np.flatnonzero(mesh.touching(marked(len(mesh.points), self.vertices)))
        self._depths, self._t = depths[self.vertices], t[self.vertices]
        self._ends = mesh.points[self._on_front]
        self._bows = mesh.points[edges[:, 2]] - (self._ends[:-1] + self._ends[1:]) / 2

    def stations(self, t: Any) -> Floats:
        """Return the station at values of the front's parameter."""
        if self.front.is_closed:
            first, period = self.parameters[0], self.parameters[-1] - self.parameters[0]
            t = first + (t - first) % period
        return np.interp(t, self.parameters, np.arange(len(self.parameters)))

    def sizes(self, stations: Floats) -> Floats:
        """Return the length of the front's edges at some stations, in mm."""
        return np.interp(stations, np.arange(len(self.edges)) + 0.5, self.lengths)

    def basis(self, t: Floats, spacing: float) -> Floats:
        """Return [t, function] for a spline with a knot about every `spacing` edges."""
        edges, (first, last) = len(self.edges), self.parameters[[0, -1]]
        if self.front.is_closed:
            stations = np.linspace(0, edges, max(round(edges / spacing), 2 * _DEGREE) + 1)
            knots, period = self._at(stations), last - first
            before, after = knots[-_DEGREE - 1 : -1] - period, knots[1 : _DEGREE + 1] + period
            knots = np.concatenate([before, knots, after])
            matrix = BSpline.design_matrix(t, knots, _DEGREE, extrapolate="periodic").toarray()
            matrix[:, :_DEGREE] += matrix[:, -_DEGREE:]
            return matrix[:, :-_DEGREE]
        # Knots crowd at the ends, where K has a boundary layer that would ripple through the rest.
        counts = np.append(0, (1 / np.minimum(spacing, _beside_an_end(edges, spacing))).cumsum())
        even = np.linspace(0, counts[-1], max(round(counts[-1]), 1) + 1)
        knots = np.pad(self._at(np.interp(even, counts, np.arange(edges + 1))), _DEGREE, "edge")
        return BSpline.design_matrix(np.clip(t, knots[0], knots[-1]), knots, _DEGREE).toarray()

    def _at(self, stations: Floats) -> Floats:
        return np.interp(stations, np.arange(len(self.parameters)), self.parameters)

    def fitting(self, t: Floats, spacing: float, width: float = 1.0) -> Floats:
        """Return the [t, vertex] that turns the tube's vertices' integrals into values at t.

        `width` is the share of the tube's radius that is used.
        """
        corners = self.basis(self.parameters, spacing)
        gram = 0.0
        for node, weight in zip((_NODES + 1) / 2, _WEIGHTS / 2, strict=True):
            tested = ((1 - node) * corners[:-1] + node * corners[1:]) * self.lengths[:, None]
            points = (1 - node) * self._ends[:-1] + node * self._ends[1:]
            within = self.front.nearest(
                self.front.plane.places(points + 4 * node * (1 - node) * self._bows)
            )
            gram += weight * tested.T @ self.basis(within, spacing)
        weights = np.clip((1 - (1 - self._depths) / width) / (1 - _PLATEAU), 0, 1)
        tests = self.basis(self._t, spacing) * weights[:, None]
        try:
            return self.basis(t, spacing) @ np.linalg.solve(gram, tests.T)
        except np.linalg.LinAlgError:
            raise SolveError("the front bends too sharply for K to be found along it") from None


def _beside_an_end(edges: int, spacing: float) -> Floats:
    """Return the knots' spacing at each edge, as it grows with the distance from an end."""
    from_an_end = np.minimum(np.arange(edges), np.arange(edges)[::-1])
    return 1.6 + 0.12 * spacing * from_an_end


def _increasing(front: Front, points: Floats) -> Floats:
    """Return the parameter at successive points of a front."""
    t = front.nearest(front.plane.places(points))
    return np.unwrap(t, period=front.end - front.start) if front.is_closed else t


def _out_of_bounds(solution: SolidSolution, index: int) -> Ints:
    """Return the vertices of all that the integrals do not allow for, whose weight must be zero.

    Those are supports, line loads, other sheets and fronts, and other materials.
    """
    body, space, mesh = solution.body, solution.space, solution.space.mesh
    sheet = body.sheets.index(body.sheet_of(body.fronts[index]))
    nodes = [np.flatnonzero(held[: mesh.vertices].any(axis=1)) for held in supported(space, body)]
    nodes += [
        mesh.nodes_of(side[side.surfaces != sheet])[:, :3] for side in (mesh.upper, mesh.lower)
    ]
    nodes += [edges[:, :2] for edges in (*mesh.lines, *mesh.fronts)]
    at_front = (mesh.tetrahedra == mesh.fronts[index][0, 2]).any(axis=1).argmax()
    for constant in (solution.material.E, solution.material.nu):
        if np.ndim(constant):
            nodes.append(mesh.tetrahedra[constant != constant[at_front], :4])
    return np.concatenate([each.ravel() for each in nodes])
