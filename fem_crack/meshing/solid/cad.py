"""A solid from a STEP or BREP file. A child process checks it, and only then is it opened here."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from fem_crack.case.parts.sketch import UnitRequest
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError
from fem_crack.geometry.solid.cad_part import CadFace, CadPart, Cut
from fem_crack.geometry.solid.plane import Plane, show
from fem_crack.geometry.solid.shapes import CadSolid
from fem_crack.meshing.cad import checked_brep, read_content, step_warnings
from fem_crack.meshing.cad_model import tags_of
from fem_crack.meshing.gmsh_session import fresh_model
from fem_crack.meshing.solid.cad_section import cut_solid
from fem_crack.readers.parts.step import StepFile

_CHILD = "fem_crack.meshing.solid.cad_child"


def read_step(content: bytes, request: UnitRequest) -> CadPart:
    """Return the one solid in a STEP file."""
    file = StepFile(content)
    units = file.units()
    found = read_content(file.text.encode(), "step", _CHILD)
    warnings = step_warnings(file, found, request) if "brep" in found else []
    return _part(found, request, units[0] if units else None, warnings)


def read_brep(content: bytes, request: UnitRequest) -> CadPart:
    """Return the one solid in an OpenCASCADE BREP file, which states no unit."""
    return _part(read_content(checked_brep(content), "brep", _CHILD), request, None, [])


def _part(
    found: dict[str, Any], request: UnitRequest, unit: float | None, warnings: list[str]
) -> CadPart:
    """Return `cad_child`'s description in mm, to which OpenCASCADE has converted any `unit`."""
    scale = request.scale(unit) / (unit or 1)
    if "open" in found:
        raise InputError(
            f"is an open shell, with no face beyond the edge through "
            f"{show(scale * np.array(found['open']))}; close it in CAD, and save it as a solid"
        )
    box, centers, points, curves = (
        scale * np.array(found[key]) for key in ("box", "centers", "points", "edges")
    )
    areas = tuple(scale**2 * area for area in found["areas"])
    # A load takes "crack" for the crack's faces.
    names = {
        "crack-face" if name == "crack" else name: tuple(faces)
        for name, faces in found["names"].items()
    }
    faces = tuple(
        CadFace(
            number,
            tuple(name for name, named in names.items() if number in named),
            found["surfaces"][number],
            area,
            centers[number],
            points[number],
            tuple(found["wholes"][number]),
        )
        for number, area in enumerate(areas)
    )
    bounds = box.mean(axis=0), float(np.linalg.norm(box[1] - box[0]))
    radii = tuple(scale / curvature for curvature in found["curvatures"] if curvature)
    wall = scale * found["wall"]
    solid = CadSolid(found["brep"].encode(), scale, bounds, areas, names, wall, radii)
    remarks = tuple(found["notes"]), (*warnings, *found["warnings"])
    return _GmshPart(solid, faces, box, curves, unit, *remarks)


class _GmshPart(CadPart):
    """A solid that Gmsh opens again for each new question."""

    def cut(self, plane: Plane) -> Cut:
        frame = np.vstack([plane.origin, plane.axes, plane.normal])
        return _cut(self.solid.brep, self.solid.scale, frame.tobytes())

    def distances(self, point: Floats) -> Floats:
        scale = self.solid.scale
        return scale * np.array(_distances(self.solid.brep, tuple(np.divide(point, scale))))


@contextmanager
def _opened(brep: bytes) -> Iterator[Any]:
    """Yield a Gmsh model that holds the solid, in its own numbers."""
    with tempfile.TemporaryDirectory() as folder, fresh_model() as gmsh:
        (path := Path(folder, "solid.brep")).write_bytes(brep)
        gmsh.model.occ.importShapes(str(path), format="brep")
        gmsh.model.occ.synchronize()
        yield gmsh.model


@lru_cache(maxsize=16)
def _cut(brep: bytes, scale: float, frame: bytes) -> Cut:
    origin, real, imaginary, normal = np.frombuffer(frame).reshape(4, 3)
    with _opened(brep) as model:
        return cut_solid(model, Plane.of(origin / scale, real, imaginary, normal), scale)


@lru_cache(maxsize=64)
def _distances(brep: bytes, point: tuple[float, ...]) -> tuple[float, ...]:
    with _opened(brep) as model:
        probe = model.occ.addPoint(*point)
        found = [model.occ.getDistance(0, probe, 2, face)[0] for face in tags_of(model, 2)]
    return tuple(distance if distance >= 0 else np.inf for distance in found)  # -1 is a failure
