"""CAD files and Gmsh scripts. OpenCASCADE prints and may crash, so a child process reads them."""

import json
import math
import re
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import Any

from fem_crack.case.parts.sketch import Request, Sketch, UnitRequest
from fem_crack.core.child_process import run_module
from fem_crack.core.display import show_length
from fem_crack.core.errors import InputError, SolveError
from fem_crack.geometry.edges import Edge
from fem_crack.readers.parts.iges import IgesFile
from fem_crack.readers.parts.step import StepFile

_PLANE_CHILD = "fem_crack.meshing.cad_child"
_TIMEOUT = 120  # seconds
_SAME_THICKNESS = 5e-3  # forgives a thickness that is rounded to three digits


def read_step(content: bytes, request: Request) -> Sketch:
    """Return the sketch of a STEP file's face, curves or flat plate."""
    file = StepFile(content)
    units = file.units()
    found = read_content(file.text.encode(), "step")
    sketch = _sketch(found, request, units[0] if units else None)
    sketch.warnings += step_warnings(file, found, request)
    return sketch


def step_warnings(file: StepFile, found: dict[str, Any], request: UnitRequest) -> list[str]:
    """Warn of what a child process did not find of a STEP file, and of mixed units."""
    warnings, units = file.warnings(found["faces"], found["curves"]), file.units()
    if len(units) > 1 and request.length_unit:
        warnings.append(
            f"The file has several units; part.length_unit replaces the first, of {units[0]:g} mm, "
            "and the others keep their ratios to it."
        )
    return warnings


def read_iges(content: bytes, request: Request) -> Sketch:
    """Return the sketch of an IGES file's face, curves or flat plate."""
    file = IgesFile(content)
    # Its columns are counted in characters.
    sketch = _sketch(read_content(file.text.encode("ascii", "replace"), "iges"), request, file.unit)
    sketch.warnings += file.warnings()
    sketch.notes += file.notes()
    return sketch


def read_brep(content: bytes, request: Request) -> Sketch:
    """Return the sketch of an OpenCASCADE BREP file, which states no unit."""
    return _sketch(read_content(checked_brep(content), "brep"), request, None)


def checked_brep(content: bytes) -> bytes:
    """Return a whole BREP file with the line ends that OpenCASCADE needs, or refuse it."""
    if b"CASCADE Topology" not in content[:200]:
        raise InputError("is not a BREP file; save it again, as text")
    # The last line names the whole shape. Without it OpenCASCADE may read on for ever.
    if not re.search(rb"\*\s+[-+ie]\d+\s+\d+[\s\d\x1a]*$", content[-2000:]):
        raise InputError("is cut short; save it again")
    return b"".join(line.rstrip() + b"\n" for line in content.splitlines())


def read_geo(content: bytes, path: Path, request: Request) -> Sketch:
    """Return the sketch of a Gmsh script. This runs it, and any command that it holds."""
    in_place = path.is_file() and path.read_bytes() == content  # beside any files that it names
    found = _read_in_child(path.absolute(), "geo") if in_place else read_content(content, "geo")
    return _sketch(found, request, None)


@lru_cache(maxsize=4)
def read_content(content: bytes, kind: str, child: str = _PLANE_CHILD) -> dict[str, Any]:
    """Return a child module's description of a file's content, read from a temporary copy."""
    with tempfile.TemporaryDirectory() as folder:
        (copy := Path(folder, f"part.{kind}")).write_bytes(content)
        return _read_in_child(copy, kind, child)


def _read_in_child(path: Path, kind: str, child: str = _PLANE_CHILD) -> dict[str, Any]:
    """Return a child module's description of a file, or raise the error that it met."""
    with tempfile.TemporaryDirectory() as folder:
        answer = Path(folder, "answer.json")
        try:
            run_module(child, path, kind, answer, timeout=_TIMEOUT)
        except subprocess.TimeoutExpired:
            raise InputError(f"was not read within {_TIMEOUT} s; save the part alone") from None
        if not answer.exists():
            raise InputError(
                "made Gmsh stop or crash; check that it opens there, and save it again"
            )
        found = json.loads(answer.read_text(encoding="utf-8"))
    if "input_error" in found:
        raise InputError(found["input_error"])
    if "solve_error" in found:
        raise SolveError(found["solve_error"])
    return found


def _sketch(found: dict[str, Any], request: Request, unit: float | None) -> Sketch:
    """Return `cad_child`'s description as a sketch, in the file's own numbers.

    OpenCASCADE has converted the file's `unit` to millimetres, and that is undone here.
    """
    to_file = 1 / (unit or 1)
    to_millimetres = to_file * request.scale(unit)
    outline = _choose_outline(found["outlines"], request.thickness / to_millimetres)

    def point(pair: list[float]) -> complex:
        return to_file * complex(*pair)

    def edges(curves: Iterable[str]) -> list[Edge]:
        return [Edge(*map(point, edge)) for tag in curves for edge in outline["curves"][tag]]

    def rim(faces: Iterable[str]) -> list[Edge]:
        """Return the edges round some faces, less those that two of them share."""
        uses = Counter(curve for face in faces for curve in outline["faces"][face])
        return edges(curve for curve, count in uses.items() if count % 2)

    sketch = Sketch(
        edges=rim(outline["faces"]) if outline["faces"] else edges(outline["curves"]),
        names={
            **{name: point(pair) for name, pair in outline["named_points"].items()},
            **{name: edges(curves) for name, curves in outline["named_curves"].items()},
        },
        groups={
            name: rim(faces) if name in request.zones else ()
            for name, faces in outline["named_faces"].items()
        },
        unit=unit,
        warnings=list(found["warnings"]),
        notes=list(found["notes"]),
    )
    if len(outline["faces"]) > 1:
        sketch.notes.append(f"The file's {len(outline['faces'])} faces were joined into one part.")
    if "depth" in outline:
        depth = outline["depth"] * to_millimetres
        x, y, normal = map(_show_direction, outline["axes"])
        level = round(outline["level"] * to_millimetres, 9) + 0.0
        sketch.notes.append(
            f"The file is a solid plate, {show_length(depth)} thick. Its face at "
            f"{show_length(level)} along {normal} was taken, with the file's {x} as x and its {y} "
            "as y."
        )
        if not math.isclose(depth, request.thickness, rel_tol=_SAME_THICKNESS):
            sketch.warnings.append(
                f"The solid is {show_length(depth)} thick, but part.thickness is "
                f"{show_length(request.thickness)}, and that was used."
            )
    return sketch


def _choose_outline(outlines: list[dict[str, Any]], thickness: float) -> dict[str, Any]:
    """Of a solid's sections, return that which is as deep as the part is thick, or the broadest."""
    for outline in outlines:
        if math.isclose(outline.get("depth", thickness), thickness, rel_tol=_SAME_THICKNESS):
            return outline
    if outlines[0]["objection"]:
        raise InputError(outlines[0]["objection"])
    return outlines[0]


def _show_direction(vector: list[float]) -> str:
    """Return a unit vector as the name of its axis, or else as its components."""
    for name, component in zip("xyz", vector, strict=True):
        if component > 1 - 1e-12:
            return name
    return f"({', '.join(f'{round(component, 9) + 0.0:.6g}' for component in vector)})"
