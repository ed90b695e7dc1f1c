"""The named sets of a solid's mesh."""

from collections.abc import Iterable

import numpy as np

from fem_crack.core.arrays import Ints
from fem_crack.fields.solid.arrays import crack_markers, zones_of
from fem_crack.geometry.solid.body import SolidBody
from fem_crack.meshing.solid.mesh import SolidMesh
from fem_crack.output.meshes import NamedMesh, safely_named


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
