"""Fields as VTU files, alone or in a series for ParaView, and back again."""

import shutil
import warnings
from collections.abc import Sequence
from contextlib import nullcontext
from operator import attrgetter
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np

from fem_crack.core.errors import InputError, SolveError
from fem_crack.core.threads import in_threads, serial_algebra
from fem_crack.fields.exchange import as_meshio
from fem_crack.fields.nodal import PLANE_STRESSES, STRESSES, NodalField
from fem_crack.fields.solid.nodal import SolidField
from fem_crack.geometry.body import Body
from fem_crack.output.manifest import result_files
from fem_crack.results.frames import Frame

SERIES = "series.pvd"
LAST_FIELD = "field.vtu"
STEPS = "steps"


def write_fields(folder: Path, frames: Sequence[Frame]) -> None:
    """Write the last state's field and, if there are several, the series of them all.

    If one cannot be solved, none is written and a warning says why: the result must not be lost.
    """
    names = [f"{STEPS}/step_{index:04d}.vtu" for index in range(len(frames))]
    paths = [*(folder / name for name in names[:-1]), folder / LAST_FIELD]
    # A solid's solve has threads of its own, and needs the memory.
    sharing = serial_algebra() if isinstance(frames[0].body, Body) else nullcontext(1)
    with sharing as threads:
        try:
            fields = in_threads(attrgetter("field"), frames, threads)
        except (InputError, SolveError) as error:
            warnings.warn(f"The results are saved without stress fields: {error}", stacklevel=2)
            return
    paths[0].parent.mkdir(exist_ok=True)
    in_threads(
        lambda n: meshio.vtu.write(paths[n], as_meshio(fields[n])), range(len(paths)), threads
    )
    if len(frames) == 1:
        return
    shutil.copyfile(paths[-1], folder / names[-1])
    root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(root, "Collection")
    for frame, name in zip(frames, names, strict=True):
        ElementTree.SubElement(collection, "DataSet", timestep=repr(float(frame.time)), file=name)
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(folder / SERIES, encoding="utf-8", xml_declaration=True)


def saved_states(folder: Path) -> list[tuple[float, Path]]:
    """Return the time and the file of each state that a saved result has a field of."""
    own = result_files(folder)
    if SERIES not in own:
        return [(0.0, folder / LAST_FIELD)] if LAST_FIELD in own else []
    try:
        entries = ElementTree.parse(folder / SERIES).iter("DataSet")
        return [(float(each.attrib["timestep"]), folder / each.attrib["file"]) for each in entries]
    except (ElementTree.ParseError, KeyError, ValueError, OSError):
        raise InputError(f"{folder / SERIES}: is damaged; run the case again") from None


def read_field(path: Path) -> NodalField | SolidField:
    """Return the field in a VTU file that `write_fields` wrote."""
    try:
        mesh = meshio.vtu.read(path)
        is_solid = "tetra10" in mesh.cells_dict
        cells = mesh.cells_dict["tetra10" if is_solid else "triangle6"].astype(np.intp)
        own = (*STRESSES, "front", "K", "advance", "normal") if is_solid else PLANE_STRESSES
        for name in ("displacement", "face", "tip_length", *own):
            mesh.point_data[name]
    except Exception as error:  # meshio has no one class for these
        raise InputError(f"{path}: is missing or damaged; run the case again") from error
    cell_data = {name: blocks[0] for name, blocks in mesh.cell_data.items()}
    if is_solid:
        return SolidField(mesh.points, cells, dict(mesh.point_data), cell_data)
    points = mesh.points[:, 0] + 1j * mesh.points[:, 1]
    return NodalField(points, cells, dict(mesh.point_data), cell_data)
