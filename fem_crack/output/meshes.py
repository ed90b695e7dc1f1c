"""A mesh with its named sets, for Gmsh and ParaView."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

import meshio
import numpy as np

from fem_crack.core.arrays import Floats, Ints
from fem_crack.fields.arrays import crack_markers
from fem_crack.fields.exchange import coordinates
from fem_crack.geometry.body import Body
from fem_crack.geometry.edges import Loop
from fem_crack.meshing.cracked_mesh import CrackedMesh

# A cell's kind and dimension, by its number of nodes.
_KINDS = {10: ("tetra10", 3), 6: ("triangle6", 2), 3: ("line3", 1), 1: ("vertex", 0)}


@dataclass(frozen=True, eq=False)
class NamedMesh:
    """A mesh of six-node triangles or ten-node tetrahedra, as the exports take it.

    Attributes:
        points: [node, 3], in mm.
        sets: Cells [cell, node] by name: elements, facets, sides or single nodes.
        markers: The arrays by node that mark the cracks.
        zones: Each element's zone, or −1.
    """

    points: Floats
    elements: Ints
    sets: dict[str, Ints]
    markers: dict[str, Floats]
    zones: Ints


def named_mesh(body: Body, mesh: CrackedMesh, names: Mapping[str, Loop | complex]) -> NamedMesh:
    """Return a plane mesh with the sets of its cracks, its zones and the part's names."""
    sets = [("part", mesh.triangles), ("boundary", np.vstack(list(mesh.boundary.values())))]
    if mesh.faces:
        left, right = (np.vstack(s) for s in zip(*(f.sides() for f in mesh.faces), strict=True))
        sets += [("crack-left", left), ("crack-right", right), ("tips", mesh.tips[:, None])]
    pairs = zip(body.cracks, mesh.faces, strict=True)
    for index, (crack, faces) in enumerate(pairs):
        if crack.has_mouth:
            sets.append((f"mouth-{index}", np.array([[faces.left[0]], [faces.right[0]]])))
    for name, place in names.items():
        if isinstance(place, complex):
            sets.append((name, np.array([[mesh.vertex_at(place)]])))
        else:
            sets.append((name, mesh.sides_on(place)))
    zones = body.zoning.index_at(mesh.centroids)
    sets += [(r.name, mesh.triangles[zones == k]) for k, r in enumerate(body.zoning.regions)]
    markers = crack_markers(body, mesh)
    return NamedMesh(coordinates(mesh.points), mesh.triangles, safely_named(sets), markers, zones)


def safely_named(sets: Iterable[tuple[str, Ints]]) -> dict[str, Ints]:
    """Return the sets under distinct names that every format accepts."""
    named: dict[str, Ints] = {}
    for name, cells in sets:
        name = re.sub(r"[^A-Za-z0-9_-]", "_", name)[:60]
        name = name if name[:1].isalpha() else f"set{name}"
        while name.lower() in map(str.lower, named):
            name += "_"
        named[name] = cells
    return named


def write_vtu(path: Path, mesh: NamedMesh) -> None:
    """Write the mesh for ParaView, with its crack markers and its named sets."""
    nodes, sets = np.arange(len(mesh.points)), mesh.sets.items()
    data = {f"set:{name}": np.isin(nodes, cells).astype(np.uint8) for name, cells in sets}
    cells = [(_KINDS[mesh.elements.shape[1]][0], mesh.elements)]
    grid = meshio.Mesh(mesh.points, cells, mesh.markers | data, {"zone": [mesh.zones]})
    meshio.vtu.write(path, grid)


def write_msh(path: Path, mesh: NamedMesh) -> None:
    """Write the mesh as Gmsh 2.2 text, with its sets as physical groups.

    An element of a zone is in that zone's group alone.
    """
    sets = mesh.sets | {"part": mesh.elements[mesh.zones < 0]}
    sets = {name: cells for name, cells in sets.items() if len(cells)}
    tags = [np.full(len(cells), tag) for tag, cells in enumerate(sets.values(), 1)]
    grid = meshio.Mesh(
        mesh.points,
        [(_KINDS[cells.shape[1]][0], cells) for cells in sets.values()],
        cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags},
        field_data={n: [k, _KINDS[c.shape[1]][1]] for k, (n, c) in enumerate(sets.items(), 1)},
    )
    meshio.gmsh.write(path, grid, fmt_version="2.2", binary=False, float_fmt=".15g")
