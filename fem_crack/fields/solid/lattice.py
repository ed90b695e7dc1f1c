"""A triangle or a tetrahedron divided evenly, to look at a field between its nodes."""

from functools import cache
from itertools import permutations, product

import numpy as np

from fem_crack.core.arrays import Floats, Ints
from fem_crack.meshing.solid import shape_functions
from fem_crack.meshing.solid.mesh import FACES, Facets, SolidMesh


@cache
def lattice(dimension: int, steps: int) -> tuple[Floats, Ints]:
    """Return barycentric places, so many steps to a side, and the small simplices between them."""
    # Kuhn's division of a cube, of which the simplex is the part with falling coordinates.
    cube = product(range(steps + 1), repeat=dimension)
    points = [point for point in cube if list(point) == sorted(point, reverse=True)]
    number, cells = {point: n for n, point in enumerate(points)}, []
    for start, moves in product(points, permutations(np.eye(dimension, dtype=int))):
        corners = [tuple(corner) for corner in np.cumsum([start, *moves], axis=0).tolist()]
        if all(corner in number for corner in corners):
            cell = [number[corner] for corner in corners]
            cells.append(cell if np.linalg.det(moves) > 0 else [cell[1], cell[0], *cell[2:]])
    places = -np.diff(points, prepend=steps, append=0) / steps
    return places, np.array(cells)


def on_faces(faces: Ints, steps: int) -> tuple[Floats, Ints]:
    """Return places [facet, place, 4] on these faces of elements, and one facet's triangles."""
    shares, triangles = lattice(2, steps)
    return shares @ np.eye(4)[FACES[faces, :3]], triangles


def facet_triangles(mesh: SolidMesh, facets: Facets, steps: int = 3) -> Floats:
    """Return flat triangles that follow the facets, as [facet, triangle, corner, 3]."""
    places, triangles = on_faces(facets.faces, steps)
    nodes = mesh.points[mesh.tetrahedra[facets.elements]]
    return (shape_functions.values(places)[..., :10] @ nodes)[:, triangles]
