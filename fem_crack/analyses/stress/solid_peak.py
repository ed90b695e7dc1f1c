"""Find a solid's peak of the largest principal stress, refining until it stops changing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from fem_crack.core.arrays import Floats, Ints, Mask
from fem_crack.fe.solid.solver import SolidSolution
from fem_crack.fields.solid.arrays import low_stress, solid_field
from fem_crack.fields.solid.lattice import lattice
from fem_crack.fields.solid.nodal import SolidField, as_tensors, largest_principal
from fem_crack.fields.solid.sharp_edges import LINE, NOTCH, sharp_nodes
from fem_crack.fields.solid.state import SolidState, kept_state
from fem_crack.geometry.solid.body import SolidBody
from fem_crack.meshing.solid import shape_functions
from fem_crack.meshing.solid.mesher import TooManyElements, mesh_solid
from fem_crack.meshing.solid.sizing import SolidSizing, first_sizing
from fem_crack.problem.solid.problem import SolidProblem

_MOST_MESHES = 7
_RESIDUAL_DROP = 1e-6  # stress needs the cubic correction more exactly than K does
_AT_PEAKS = 0.45  # of the size of the elements that may hold the peak
_AT_THE_SURFACE = 1.5  # an element's error there, over the largest at its points within
_LEFT_OUT = 0.02  # of the part's extent, round a sharp edge; twice that round a line load
_RISING = 1.005  # the ratio of stresses near to and further from an edge, if it is unbounded there
_IN_TENSION = 0.2  # of the peak: the stress across a notch from which that counts
_STEPS = 8  # along an element's side, at which its stress is looked at


@dataclass(frozen=True, eq=False)
class SharpEdges:
    """The edges of one kind along which stress may be unbounded.

    Attributes:
        ends: The nodes [edge, 2] of the elements' sides along them.
        points: Points along those, close together.
        radius: The distance from them that is left out of the search, in mm.
    """

    kind: str
    ends: Ints
    points: Floats
    radius: float

    def gaps(self, points: Floats) -> Floats:
        """Return how far points are from the edges, in radii."""
        return KDTree(self.points).query(points)[0] / self.radius


@dataclass(frozen=True, eq=False)
class SolidSearch:
    """The highest principal stress on one mesh, away from the sharp edges. Stresses are in MPa.

    Attributes:
        scale: What its error is relative to: itself, unless it is next to zero.
        unbounded: The kind of edge and the point toward which stress rises, if there is no peak.
        unsure: Which elements must be finer for the peak to be known better.
    """

    state: SolidState
    field: SolidField
    sharp: list[SharpEdges]
    value: float
    position: Floats
    error: float
    scale: float
    unbounded: tuple[str, Floats] | None
    unsure: Mask


def refine(problem: SolidProblem, body: SolidBody) -> Iterator[SolidSearch]:
    """Yield the peak on ever finer meshes, until it meets the tolerance or is known not to exist.

    Its error is the change from the mesh before, plus that of the element which holds it.
    """
    tables, before = problem.tables, None
    sizing = first_sizing(body, tables.solid_tolerance)
    for _ in range(_MOST_MESHES):
        try:
            mesh = mesh_solid(body, sizing, tables.solve.max_elements)
        except TooManyElements:
            if before is None:
                raise
            return
        state = kept_state(SolidSolution(body, mesh, problem.elasticity, 3, _RESIDUAL_DROP))
        found = _search(state, solid_field(tables, state), tables.solid_tolerance)
        error = found.error + (abs(found.value - before.value) if before else np.inf)
        yield replace(found, error=error)
        # A coarse mesh's own error may pass for a rise toward an edge, so that is asked of two.
        if before and before.unbounded and found.unbounded:
            return
        if not found.unbounded and error <= tables.solid_tolerance * found.scale:
            return
        before, sizing = found, _finer(sizing, found)


def _finer(sizing: SolidSizing, found: SolidSearch) -> SolidSizing:
    mesh, unsure = found.state.mesh, found.unsure
    # At corners, since a peak is on the surface and the size grows with distance from a point.
    sizes = np.full(mesh.vertices, np.inf)
    np.minimum.at(sizes, mesh.tetrahedra[unsure, :4], _AT_PEAKS * mesh.sizes[unsure, None])
    nodes = np.flatnonzero(np.isfinite(sizes))
    points = np.vstack([mesh.points[nodes], mesh.centroids[unsure], found.position])
    nearest = KDTree(mesh.centroids).query(found.position)[1]
    own = _AT_PEAKS * np.append(mesh.sizes[unsure], mesh.sizes[nearest])
    return sizing.with_points(points, np.append(sizes[nodes], own))


def _sharp_edges(state: SolidState) -> list[SharpEdges]:
    mesh, found = state.mesh, []
    facets = mesh.nodes_of(mesh.boundary)
    sides = np.vstack([facets[:, [n, (n + 1) % 3, n + 3]] for n in range(3)])
    sides = sides[np.unique(sides[:, 2], return_index=True)[1]]
    for kind, is_sharp in sharp_nodes(state).items():
        if len(own := sides[is_sharp[sides].all(axis=1)]):
            radius = _LEFT_OUT * state.body.extent * (2 if kind == LINE else 1)
            start, end, middle = np.moveaxis(mesh.points[own], 1, 0)
            steps = math.ceil(8 * np.linalg.norm(end - start, axis=1).max() / radius)
            s = np.linspace(0, 1, steps + 1)[:, None, None]
            points = (1 - 2 * s) * ((1 - s) * start - s * end) + 4 * s * (1 - s) * middle
            found.append(SharpEdges(kind, own[:, :2], points.reshape(-1, 3), radius))
    return found


def _gaps(sharp: list[SharpEdges], points: Floats) -> Floats:
    """Return how far points are from the nearest sharp edge, in its radii."""
    return np.min([np.full(points.shape[:-1], np.inf), *(e.gaps(points) for e in sharp)], axis=0)


def _search(state: SolidState, field: SolidField, tolerance: float) -> SolidSearch:
    """Return the highest principal stress clear of the sharp edges, between nodes too."""
    mesh, tetrahedra, sharp = state.mesh, field.tetrahedra, _sharp_edges(state)
    principal, gaps = field.point_data["principal"], _gaps(sharp, field.points)
    levels = field.point_data["von_mises"][tetrahedra].mean(axis=1)
    low = low_stress(mesh, levels)
    errors = _AT_THE_SURFACE * field.cell_data["error"] * np.maximum(levels, low)
    highest = np.where(gaps > 1, principal, -np.inf)[tetrahedra].max(axis=1)
    # In an element at a sharp edge, only what is surely there counts.
    doubts = errors * field.cell_data["singular"]
    elements = np.argsort(highest - doubts)[-200:]
    shares = shape_functions.values(lattice(3, _STEPS)[0])[:, :10]
    places = shares @ field.points[tetrahedra[elements]]
    values = largest_principal(shares @ field.stress[tetrahedra[elements]])
    values[_gaps(sharp, places) <= 1] = -np.inf
    at = np.unravel_index((values - doubts[elements, None]).argmax(), values.shape)
    value, position, holder = float(values[at]), places[at], elements[at[0]]
    scale = max(abs(value), low)

    unsure = (highest + errors >= value) & (errors > 0.6 * tolerance * scale)
    # An element need be no finer at a sharp edge than what is left out there.
    least = min((edges.radius for edges in sharp), default=0.0) / 2
    unsure &= (field.cell_data["singular"] == 0) | (mesh.sizes > least)
    unsure[holder] = True
    unbounded = _notch_in_tension(state, field, sharp, _IN_TENSION * scale)
    further = principal[gaps > 3].max(initial=0.0)
    for edges in sharp:
        is_rising = edges.gaps(position) < 1.5 and value - errors[holder] > _RISING * further
        if is_rising and not unbounded and value > 0.1 * low:
            nearest = np.linalg.norm(edges.points - position, axis=1).argmin()
            unbounded = edges.kind, edges.points[nearest]
    if unbounded and unbounded[0] == NOTCH:
        unsure = (field.cell_data["singular"] > 0) & (mesh.sizes > 2 * least)
    error = float(errors[holder])
    return SolidSearch(state, field, sharp, value, position, error, scale, unbounded, unsure)


def _notch_in_tension(
    state: SolidState, field: SolidField, sharp: list[SharpEdges], least: float
) -> tuple[str, Floats] | None:
    """Return the point of a notch that is most strongly opened or sheared, if any passes `least`.

    A notch is part of the part, so it counts wherever it is. Stress along it is not raised by it.
    """
    for edges in (each for each in sharp if each.kind == NOTCH):
        ends = state.mesh.points[edges.ends]
        along = (ends[:, 1] - ends[:, 0]) / np.linalg.norm(np.diff(ends, axis=1), axis=-1)
        stress = as_tensors(field.stress[KDTree(field.points).query(ends)[1]].mean(axis=1))
        own = along[:, :, None] * along[:, None]
        across = np.linalg.eigvalsh(stress - own @ stress @ own)[:, -1]
        if across.max() > least:
            return NOTCH, ends[across.argmax(), 0]
    return None
