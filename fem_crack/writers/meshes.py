"""Meshes and fields, for Gmsh and ParaView."""

from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np

from fem_crack.analyses.running import Frame
from fem_crack.model.arrays import Floats, Ints

SERIES = "series.pvd"
LAST_FIELD = "field.vtu"
STEPS = "steps"


def _points(frame: Frame) -> Floats:
    points = frame.mesh.points
    return np.column_stack([points.real, points.imag, np.zeros(len(points))])


def write_vtu(path: Path, frame: Frame) -> None:
    mesh = frame.mesh
    data = {name: np.zeros(len(mesh.points)) for name in ("tip_length", "tip_clearance", "face")}
    for faces in mesh.faces:
        data["face"][faces.left], data["face"][faces.right] = 1, -1
    for node, tip in zip(mesh.tips, frame.body.tips, strict=True):
        data["tip_length"][node], data["tip_clearance"][node] = tip.length, tip.clearance
    if frame.field:
        data["displacement"] = np.pad(frame.field.displacement, ((0, 0), (0, 1)))
        data |= frame.field.stresses
    grid = meshio.Mesh(_points(frame), [("triangle6", mesh.triangles)], point_data=data)
    meshio.vtu.write(path, grid)


def write_fields(folder: Path, frames: Sequence[Frame]) -> None:
    """The last state and, if there are several, a series whose time is cycles or crack length."""
    write_vtu(folder / LAST_FIELD, frames[-1])
    if len(frames) == 1:
        return
    (folder / STEPS).mkdir()
    root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(root, "Collection")
    for index, frame in enumerate(frames):
        name = f"{STEPS}/step_{index:04d}.vtu"
        write_vtu(folder / name, frame)
        time = frame.body.tips[0].length if frame.cycles is None else frame.cycles
        ElementTree.SubElement(collection, "DataSet", timestep=repr(float(time)), file=name)
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(folder / SERIES, encoding="utf-8", xml_declaration=True)


def write_msh(path: Path, frame: Frame) -> None:
    """Gmsh 2.2 text, with the boundary, the named holes, the faces and the tips as groups."""
    mesh = frame.mesh
    named = frame.shape.names if frame.shape else {}
    lines: list[tuple[str, Ints]] = [("boundary", np.vstack(list(mesh.boundary.values())))]
    lines += [(name, mesh.sides_on(edges)) for name, edges in named.items()]
    for name, sides in zip(
        ("left", "right"), zip(*(f.sides() for f in mesh.faces), strict=True), strict=True
    ):
        lines.append((f"crack-{name}", np.vstack(sides)))
    groups = [
        ("part", 2, "triangle6", mesh.triangles),
        *((name, 1, "line3", sides) for name, sides in lines),
        ("tips", 0, "vertex", mesh.tips[:, None]),
    ]
    names: dict[str, list[int]] = {}
    for tag, (name, dimension, _, _) in enumerate(groups, 1):
        name = "".join(c if c.isprintable() and c != '"' else "_" for c in name)
        names[f"{name}-{tag}" if name in names else name] = [tag, dimension]
    tags = [np.full(len(cells), tag) for tag, (*_, cells) in enumerate(groups, 1)]
    grid = meshio.Mesh(
        _points(frame),
        [(kind, cells) for _, _, kind, cells in groups],
        cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags},
        field_data=names,
    )
    meshio.gmsh.write(path, grid, fmt_version="2.2", binary=False, float_fmt=".15g")
