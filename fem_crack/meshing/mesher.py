"""From Gmsh's linear triangles to a quadratic mesh with open faces and quarter-point tips."""

from contextlib import suppress

import numpy as np

from fem_crack.core.arrays import Ints
from fem_crack.core.errors import SolveError
from fem_crack.geometry.body import Body
from fem_crack.geometry.edges import cross, show, unit
from fem_crack.meshing.cracked_mesh import CrackedMesh, Faces
from fem_crack.meshing.opening import OpenedTriangles
from fem_crack.meshing.sizing import Sizing
from fem_crack.meshing.triangulate import Triangulation, triangulate

_FRONTAL, _DELAUNAY, _MESH_ADAPT = 6, 5, 1  # Gmsh's algorithms


def mesh_body(body: Body, sizing: Sizing, quarter_point: bool = True) -> CrackedMesh:
    """Return the body's mesh at these sizes."""
    return _first_sound_mesh(body, sizing, quarter_point)[1]


def sound_triangulation(body: Body, sizing: Sizing) -> Triangulation:
    """Return the linear triangles that `mesh_body` builds on."""
    return _first_sound_mesh(body, sizing, quarter_point=True)[0]


def _first_sound_mesh(
    body: Body, sizing: Sizing, quarter_point: bool
) -> tuple[Triangulation, CrackedMesh]:
    """Return the triangles and the mesh from the first of Gmsh's algorithms that succeeds.

    Frontal-Delaunay gives the best triangles; the others are slower or rougher, but sturdier.
    """
    for algorithm in (_FRONTAL, _DELAUNAY):
        with suppress(SolveError):
            linear = triangulate(body, sizing, algorithm)
            return linear, quadratic_mesh(body, linear, quarter_point)
    linear = triangulate(body, sizing, _MESH_ADAPT)
    return linear, quadratic_mesh(body, linear, quarter_point)


def quadratic_mesh(body: Body, linear: Triangulation, quarter_point: bool) -> CrackedMesh:
    """Return a linear mesh with its cracks opened and its midside nodes placed."""
    opened = OpenedTriangles(_anticlockwise(linear), linear.cracks)
    points, triangles, before = linear.points[opened.sources], opened.triangles, opened.sources
    boundary = {edge: opened.sides_left_of(chain) for edge, chain in linear.boundary.items()}
    vertices = len(points)

    def side_key(a: Ints, b: Ints) -> Ints:
        return np.minimum(a, b) * vertices + np.maximum(a, b)

    keys, side = np.unique(side_key(triangles, np.roll(triangles, -1, axis=1)), return_inverse=True)

    def midside(a: Ints, b: Ints) -> Ints:
        return vertices + np.searchsorted(keys, side_key(a, b))

    def with_midsides(chain: Ints) -> Ints:
        nodes = np.repeat(chain, 2)[:-1]
        nodes[1::2] = midside(chain[:-1], chain[1:])
        return nodes

    ends = np.column_stack(np.divmod(keys, vertices))
    tips = np.array([linear.cracks[tip.crack][tip.end] for tip in body.tips], int)
    # Beside a tip, the midside node moves to the quarter point.
    shift = (0.25 if quarter_point else 0.0) * np.bincount(tips, minlength=vertices)
    toward_second = 0.5 - shift[ends[:, 0]] + shift[ends[:, 1]]
    first, second = points[ends].T
    points = np.concatenate([points, first + toward_second * (second - first)])
    boundary = {e: np.column_stack([s, midside(*s.T)]) for e, s in boundary.items()}
    curved = {edge: sides[:, 2] for edge, sides in boundary.items()}
    if linear.interfaces:
        # Where an interface meets a crack, its side may have taken the left face's vertex.
        for edge, chain in linear.interfaces.items():
            on_it = np.isin(side_key(*before[ends].T), side_key(chain[:-1], chain[1:]))
            if on_it.sum() != len(chain) - 1:
                raise SolveError("Gmsh's mesh does not follow the zones' borders")
            curved[edge] = vertices + np.flatnonzero(on_it)
    for edge, nodes in curved.items():
        if edge.center is not None:
            points[nodes] = edge.center + edge.radius * unit(points[nodes] - edge.center)
    mesh = CrackedMesh(
        points=points,
        triangles=np.hstack([triangles, vertices + side.reshape(-1, 3)]),
        vertices=vertices,
        boundary=boundary,
        tips=tips,
        has_quarter_points=quarter_point,
        faces=tuple(Faces(*map(with_midsides, opened.faces(chain))) for chain in linear.cracks),
    )
    _check_mesh(mesh, side)
    return mesh


def _anticlockwise(linear: Triangulation) -> Ints:
    """Return the triangles [element, 3], each with its corners in anticlockwise order."""
    a, b, c = linear.points[linear.triangles].T
    return np.where((cross(b - a, c - a) < 0)[:, None], linear.triangles[:, ::-1], linear.triangles)


def _check_mesh(mesh: CrackedMesh, side: Ints) -> None:
    """Raise SolveError if the mesh is torn or folded, which would give a plausible wrong K."""
    free = np.flatnonzero(np.bincount(side.ravel()) == 1) + mesh.vertices
    expected = [sides[:, 2] for sides in mesh.boundary.values()]
    expected += [face[1::2] for faces in mesh.faces for face in (faces.left, faces.right)]
    if not np.array_equal(free, np.sort(np.concatenate(expected))):
        raise SolveError("Gmsh's mesh does not follow the boundary and the crack")
    # The sides' tangents at each corner must still turn anticlockwise. They vanish at a tip.
    corners, middles = mesh.points[mesh.triangles[:, :3]], mesh.points[mesh.triangles[:, 3:]]
    ahead = np.roll(corners, -1, axis=1) - corners
    back = np.roll(corners, 1, axis=1) - corners
    turn = cross(4 * (middles - corners) - ahead, 4 * (np.roll(middles, 1, 1) - corners) - back)
    folded = turn <= -1e-3 * cross(ahead, back)
    if folded.any():
        raise SolveError(f"the mesh folds over itself near {show(corners[folded][0])}")
