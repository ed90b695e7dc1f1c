"""Gmsh's closed mesh to a cracked one: double the faces' nodes, and place the quarter points."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from fem_crack.core.arrays import Floats, Ints
from fem_crack.core.errors import InputError, SolveError
from fem_crack.geometry.solid.body import SolidBody
from fem_crack.geometry.solid.front import Front
from fem_crack.meshing.solid import shape_functions
from fem_crack.meshing.solid.mesh import EDGES, FACES, Facets, SolidMesh, equal_pairs, marked

_LEAST_JACOBIAN = 0.15  # of that of the same element with straight edges
_STRAIGHTENINGS = 12


@dataclass(frozen=True)
class ClosedMesh:
    """Ten-node tetrahedra, with the triangles and edges that `Tags` names, as their nodes."""

    points: Floats
    tetrahedra: Ints
    faces: list[Ints]
    sheets: list[Ints]
    fronts: list[Ints]
    lines: list[Ints]


def open_cracks(closed: ClosedMesh, body: SolidBody) -> SolidMesh:
    """Return the mesh with its cracks open, or raise SolveError if it is no sound mesh."""
    tetrahedra, size = closed.tetrahedra, len(closed.points)
    keys = _keys(tetrahedra[:, FACES[:, 3:]].reshape(-1, 3), size)
    one, other = equal_pairs(keys)
    sheet = _surfaces_of(keys[one], closed.sheets, size)
    is_joined = sheet < 0
    neighbours = np.full(len(keys), -1)
    neighbours[one[is_joined]], neighbours[other[is_joined]] = (
        other[is_joined] // 4,
        one[is_joined] // 4,
    )
    outer = np.flatnonzero(~marked(len(keys), one, other))
    boundary = _facets(outer, _surfaces_of(keys[outer], closed.faces, size))
    if (boundary.surfaces < 0).any() or (~is_joined).sum() != sum(map(len, closed.sheets)):
        raise SolveError("Gmsh's tetrahedra do not fit the part's faces")
    if _components(len(tetrahedra), one[is_joined] // 4, other[is_joined] // 4).max() > 0:
        raise InputError("crack: it cuts the part in two; make it smaller")

    opened, origins, vertices = _doubled(tetrahedra, one[is_joined], other[is_joined])
    points = closed.points[origins]
    number = np.zeros(size, np.int64)
    number[origins] = np.arange(len(origins))
    fronts = tuple(
        _in_order(number[edges], front, points)
        for edges, front in zip(closed.fronts, body.fronts, strict=True)
    )

    one, other, sheet = one[~is_joined], other[~is_joined], sheet[~is_joined]
    normals = np.array([each.plane.normal for each in body.sheets]).reshape(-1, 3)[sheet]
    apexes = closed.points[tetrahedra[:, :4].ravel()]
    is_above = ((apexes[one] - apexes[other]) * normals).sum(axis=1) > 0
    mesh = SolidMesh(
        points=points,
        tetrahedra=opened,
        vertices=vertices,
        neighbours=neighbours.reshape(-1, 4),
        boundary=boundary,
        upper=_facets(np.where(is_above, one, other), sheet),
        lower=_facets(np.where(is_above, other, one), sheet),
        fronts=fronts,
        lines=tuple(number[edges] for edges in closed.lines),
        straightened=np.zeros(0, np.int64),
    )
    return replace(mesh, straightened=_place_midsides(mesh, origins))


def _keys(midsides: Ints, size: int) -> Ints:
    """Return a number for each triangle, which any two of its midside nodes fix."""
    return midsides.min(axis=1) * size + midsides.max(axis=1)


def _facets(places: Ints, surfaces: Ints) -> Facets:
    return Facets(places // 4, places % 4, surfaces)


def _surfaces_of(keys: Ints, surfaces: list[Ints], size: int) -> Ints:
    """Return the number of the surface whose triangles include each key, or −1."""
    known = np.concatenate([[-1], *(_keys(triangles[:, 3:], size) for triangles in surfaces)])
    numbers = np.repeat(np.arange(-1, len(surfaces)), [1, *map(len, surfaces)])
    order = known.argsort()
    found = order[np.searchsorted(known[order], keys, side="right") - 1]
    return np.where(known[found] == keys, numbers[found], -1)


def _components(size: int, first: Ints, second: Ints) -> Ints:
    graph = coo_array((np.ones(len(first), bool), (first, second)), shape=(size, size))
    return connected_components(graph, directed=False)[1]


def _doubled(tetrahedra: Ints, one: Ints, other: Ints) -> tuple[Ints, Ints, int]:
    """Return elements that share a node only across joined faces, whose places are given in pairs.

    With them come each new node's old number, and the count of vertices, which are first.
    """
    old, joined = tetrahedra.ravel(), []
    for places in (one, other):
        slots = 10 * (places // 4)[:, None] + FACES[places % 4]
        joined.append(np.take_along_axis(slots, old[slots].argsort(axis=1), axis=1).ravel())
    nodes = _components(len(old), *joined).reshape(-1, 10)
    is_vertex = marked(nodes.max() + 1, nodes[:, :4])
    number = np.argsort(~is_vertex, kind="stable").argsort()
    origins = np.empty(len(number), np.int64)
    origins[number[nodes]] = tetrahedra
    return number[nodes], origins, int(is_vertex.sum())


def _in_order(edges: Ints, front: Front, points: Floats) -> Ints:
    """Return a front's edges from its start to its end, each running that way."""
    t = front.nearest(front.plane.places(points[edges[:, 2]]))
    chords = front.plane.places(points[edges[:, 1]]) - front.plane.places(points[edges[:, 0]])
    is_reversed = (chords / front.curve(t, 1)).real < 0
    edges = np.where(is_reversed[:, None], edges[:, [1, 0, 2]], edges)[t.argsort()]
    if (edges[1:, 0] != edges[:-1, 1]).any() or len(edges) < 3:
        raise SolveError("Gmsh's edges do not follow the crack's front")
    return edges


def _place_midsides(mesh: SolidMesh, origins: Ints) -> Ints:
    """Move the midside nodes beside fronts and notches toward them, in place.

    Where a curved edge would turn an element inside out, it is drawn straighter. Return the
    elements for which that was needed.
    """
    points, tetrahedra = mesh.points, mesh.tetrahedra
    midsides = tetrahedra[:, 4:].ravel()
    ends = tetrahedra[:, EDGES].reshape(-1, 2)
    shares = mesh.midside_shares(ends)[:, None]
    starts, stops = points[ends[:, 0]], points[ends[:, 1]]
    straight, bows = points.copy(), np.zeros(points.shape)
    straight[midsides] = starts + shares * (stops - starts)
    bows[midsides] = (points[midsides] - (starts + stops) / 2) * 4 * shares * (1 - shares)
    is_bowed = np.linalg.norm(bows[midsides], axis=1) > 1e-7 * np.linalg.norm(
        stops - starts, axis=1
    )
    curved = np.flatnonzero(is_bowed.reshape(-1, 6).any(axis=1))

    slopes = shape_functions.slopes(shape_functions.volume_rule(5)[0])

    def volumes(at: Floats) -> Floats:
        return shape_functions.determinants(
            shape_functions.jacobians(at[tetrahedra[curved]], slopes)
        )

    least, straightened = _LEAST_JACOBIAN * volumes(straight), np.zeros(len(curved), bool)
    for _ in range(_STRAIGHTENINGS):
        points[:] = straight + bows
        is_spoilt = (volumes(points) < least).any(axis=1)
        if not is_spoilt.any():
            return curved[straightened]
        straightened |= is_spoilt
        bows[np.isin(origins, origins[tetrahedra[curved[is_spoilt], 4:]])] *= 0.6
    raise SolveError("some of Gmsh's tetrahedra are flat")
