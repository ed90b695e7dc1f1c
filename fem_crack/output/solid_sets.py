"""The named sets of a solid's mesh."""

from collections.abc import Iterable

import numpy as np

from fem_crack.core.arrays import Ints
from fem_crack.fields.solid.arrays import crack_markers, zones_of
from fem_crack.geometry.solid.body import SolidBody
from fem_crack.geometry.solid.shapes import CadSolid, Tube
from fem_crack.meshing.solid.mesh import SolidMesh
from fem_crack.output.meshes import NamedMesh, safely_named
from fem_crack.problem.solid.extruded import ExtrudedProblem
from fem_crack.problem.solid.problem import SolidProblem


def named_faces(problem: SolidProblem, body: SolidBody) -> dict[str, tuple[int, ...]]:
    """Return the numbers of the faces that have each of the part's names."""
    shape = body.shape
    if isinstance(shape, CadSolid):
        return dict(shape.names)
    if isinstance(shape, Tube) or not isinstance(problem, ExtrudedProblem):
        return {}
    places = problem.plane.shape.names
    walls = {name: shape.walls_on(at) for name, at in places.items() if not isinstance(at, complex)}
    return {name: faces for name, faces in walls.items() if faces}


def place_sets(problem: SolidProblem, body: SolidBody, mesh: SolidMesh) -> list[tuple[str, Ints]]:
    """Return the facets of each of the part's names, and of each of its faces by number."""
    faces = named_faces(problem, body).items()
    numbered = [(f"face-{n}", (n,)) for n in np.unique(mesh.boundary.surfaces).tolist()]
    return [(name, mesh.nodes_of(mesh.boundary.on(own))) for name, own in (*faces, *numbered)]


def named_solid(
    body: SolidBody, mesh: SolidMesh, places: Iterable[tuple[str, Ints]] = ()
) -> NamedMesh:
    """Return the mesh with the sets of its cracks and zones, and the cells of named places."""
    sets = [("part", mesh.tetrahedra), ("boundary", mesh.nodes_of(mesh.boundary))]
    if body.cracks:
        sets += [("crack-upper", mesh.nodes_of(mesh.upper))]
        sets += [("crack-lower", mesh.nodes_of(mesh.lower))]
        sets += [(f"front-{number}", edges) for number, edges in enumerate(mesh.fronts)]
    markers, zones = crack_markers(body, mesh), zones_of(body, mesh)
    if (tips := np.flatnonzero(markers["tip"] >= 0)).size:
        sets.append(("tips", tips[:, None]))
    sets += places
    sets += [(r.name, mesh.tetrahedra[zones == k]) for k, r in enumerate(body.zoning.regions)]
    return NamedMesh(mesh.points, mesh.tetrahedra, safely_named(sets), markers, zones)
