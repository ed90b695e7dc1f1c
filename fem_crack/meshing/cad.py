"""STEP, BREP and Gmsh scripts. OpenCASCADE prints and may crash, so a child process reads them."""

import json
import re
import subprocess
import tempfile
from collections import Counter
from collections.abc import Collection, Iterable
from functools import lru_cache
from pathlib import Path
from typing import Any

from fem_crack.model.errors import InputError, SolveError
from fem_crack.model.geometry import Edge
from fem_crack.model.sketch import Sketch
from fem_crack.model.text import decode
from fem_crack.readers.child_process import run_module

_PATIENCE = 120  # seconds
_STEP_UNITS = {
    r"'INCH": 25.4,
    r"'FOOT": 304.8,
    r"\.MILLI\.|'MILLIMET": 1.0,
    r"\.CENTI\.|'CENTIMET": 10.0,
    r"\.MICRO\.": 1e-3,
    r"\$\s*,\s*\.METRE\.|'MET": 1000.0,
}


def read_step(content: bytes, zones: Collection[str]) -> Sketch:
    text = decode(content)
    if "ISO-10303-21" not in text[:2000] or "END-ISO-10303-21" not in text[-2000:]:
        raise InputError("is cut short, or is not a STEP file; save it again")
    unit = _step_unit(text)
    # OpenCASCADE gives millimetres; a sketch has the file's own numbers.
    sketch = _sketch(_imported(text.encode(), "step"), zones, 1 / unit)
    sketch.unit = unit
    return sketch


def read_brep(content: bytes, zones: Collection[str]) -> Sketch:
    if b"CASCADE Topology" not in content[:200]:
        raise InputError("is not a BREP file; save it again, as text")
    return _sketch(_imported(content, "brep"), zones)


def read_geo(content: bytes, path: Path, zones: Collection[str]) -> Sketch:
    """This runs the script, and with it any command that the script holds."""
    in_place = path.is_file() and path.read_bytes() == content  # beside any files that it names
    found = _in_a_child(path.absolute(), "geo") if in_place else _imported(content, "geo")
    return _sketch(found, zones)


def _step_unit(text: str) -> float:
    context = re.search(r"GLOBAL_UNIT_ASSIGNED_CONTEXT\s*\(\s*\(([^)]*)", text)
    for reference in re.findall(r"#\d+", context[1]) if context else ():
        entity = re.search(rf"{reference}\s*=([^;]*LENGTH_UNIT[^;]*)", text)
        for pattern, size in _STEP_UNITS.items():
            if entity and re.search(pattern, entity[1].upper()):
                return size
    return 1.0


@lru_cache(maxsize=4)
def _imported(content: bytes, kind: str) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        (copy := Path(folder, f"part.{kind}")).write_bytes(content)
        return _in_a_child(copy, kind)


def _in_a_child(path: Path, kind: str) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        answer = Path(folder, "answer.json")
        try:
            run_module("meshing.cad_child", path, kind, answer, timeout=_PATIENCE)
        except subprocess.TimeoutExpired:
            raise InputError(f"was not read within {_PATIENCE} s; save the part alone") from None
        if not answer.exists():
            raise InputError(
                "made Gmsh stop or crash; check that it opens there, and save it again"
            )
        found = json.loads(answer.read_text(encoding="utf-8"))
    if "refusal" in found:
        raise InputError(found["refusal"])
    if "failure" in found:
        raise SolveError(found["failure"])
    return found


def _sketch(found: dict[str, Any], zones: Collection[str], scale: float = 1.0) -> Sketch:
    def point(pair: list[float]) -> complex:
        return scale * complex(*pair)

    def edges(curves: Iterable[str]) -> list[Edge]:
        return [Edge(*map(point, edge)) for tag in curves for edge in found["curves"][tag]]

    def rim(faces: Iterable[str]) -> list[Edge]:
        uses = Counter(curve for face in faces for curve in found["faces"][face])
        return edges(curve for curve, count in uses.items() if count % 2)

    return Sketch(
        edges=rim(found["faces"]) if found["faces"] else edges(found["curves"]),
        names={
            **{name: point(pair) for name, pair in found["named_points"].items()},
            **{name: edges(curves) for name, curves in found["named_curves"].items()},
        },
        groups={n: rim(faces) if n in zones else () for n, faces in found["named_faces"].items()},
        doubts=[f"{found['loose']} of the file's curves bound no face, and were left out."]
        * bool(found["loose"]),
    )
