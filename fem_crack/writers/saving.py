"""A result to a folder of data files, and back."""

import json
import os
import shutil
from pathlib import Path
from typing import get_args

from pydantic import ValidationError

from fem_crack.analyses.closure_results import ClosureResult
from fem_crack.analyses.lab_results import DadnResult, JrResult
from fem_crack.analyses.results import (
    FORMAT,
    GrowResult,
    MeshResult,
    RainflowResult,
    Result,
    SifResult,
)
from fem_crack.analyses.surface_results import SurfaceResult
from fem_crack.analyses.weld_results import Assessed, DamageResult, WeldResult
from fem_crack.model.errors import InputError, blaming
from fem_crack.model.text import decode, read_bytes
from fem_crack.writers.closure_files import write_closure
from fem_crack.writers.csv_table import write_csv, write_rows
from fem_crack.writers.cycle_tables import write_cycles
from fem_crack.writers.folder import RESULT
from fem_crack.writers.lab_files import write_rates, write_resistance
from fem_crack.writers.surface_files import write_surface

Saved = (
    SifResult
    | GrowResult
    | MeshResult
    | RainflowResult
    | ClosureResult
    | DadnResult
    | JrResult
    | DamageResult
    | WeldResult
    | SurfaceResult
)
_KINDS = {kind.model_fields["analysis"].default: kind for kind in get_args(Saved)}
# What a loaded result cannot make again.
_KEPT = (
    "field.vtu",
    "wake.vtu",
    "mesh.vtu",
    "mesh.msh",
    "mesh.inp",
    "model.png",
    "series.pvd",
    "steps/step_*.vtu",
)


def write_data(result: Result, folder: Path) -> None:
    (folder / RESULT).write_text(result.to_json() + "\n", encoding="utf-8")
    if isinstance(result, SifResult):
        write_csv(folder / "tips.csv", result.tips)
    elif isinstance(result, GrowResult):
        write_csv(folder / "steps.csv", result.steps)
    elif isinstance(result, RainflowResult):
        write_cycles(result, folder)
    elif isinstance(result, ClosureResult):
        write_closure(result, folder)
    elif isinstance(result, DadnResult):
        write_rates(result, folder)
    elif isinstance(result, JrResult):
        write_resistance(result, folder)
    elif isinstance(result, SurfaceResult):
        write_surface(result, folder)
    elif isinstance(result, Assessed):
        checks = {"direct": result.direct, "shear": result.shear}
        bins = [{"kind": k, **b.model_dump()} for k, c in checks.items() if c for b in c.spectrum]
        write_rows(folder / "spectrum.csv", bins)
        if isinstance(result, WeldResult):
            write_csv(folder / "points.csv", result.points, "yz")
    if result._frames:
        from fem_crack.writers import deck, meshes

        if isinstance(result, MeshResult):
            meshes.write_msh(folder / "mesh.msh", result._frames[0])
            deck.write_deck(folder / "mesh.inp", result._frames[0])
            meshes.write_vtu(folder / "mesh.vtu", result._frames[0])
        else:
            meshes.write_fields(folder, result._frames)
    elif result._folder:
        for pattern in _KEPT:
            for path in result._folder.glob(pattern):
                copy = folder / path.relative_to(result._folder)
                copy.parent.mkdir(exist_ok=True)
                shutil.copyfile(path, copy)


def load_result(path: str | os.PathLike[str]) -> Saved:
    """Read a saved result from its folder or its JSON file."""
    path = Path(path)
    file = path / RESULT if path.is_dir() else path
    with blaming(str(file)):
        text = decode(read_bytes(file, 1_000_000_000, "it is not a result"))
        try:
            data = json.loads(text)
            kind, version = _KINDS[data["analysis"]], int(data["format"])
        except (ValueError, KeyError, TypeError):
            raise InputError("is not a fem_crack result; name a folder written by --out") from None
        if version > FORMAT:
            raise InputError(
                f"format {version} is newer than this release reads; upgrade fem_crack"
            )
        try:
            result = kind.model_validate(data)
        except ValidationError as error:
            problem = error.errors()[0]
            key = ".".join(map(str, problem["loc"]))
            raise InputError(
                f"is damaged at {key} ({problem['msg']}); run the case again"
            ) from None
    if file.name == RESULT:
        result._folder = file.parent.resolve()
    return result
