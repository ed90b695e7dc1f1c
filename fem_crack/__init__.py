"""Stress intensity factors and fatigue life by finite elements with remeshing."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fem_crack.version import __version__

if TYPE_CHECKING:
    from fem_crack.analyses.closure import closure
    from fem_crack.analyses.closure_results import ClosureResult
    from fem_crack.analyses.dadn import dadn
    from fem_crack.analyses.damage import damage
    from fem_crack.analyses.example import example
    from fem_crack.analyses.grow import grow
    from fem_crack.analyses.jr import jr
    from fem_crack.analyses.lab_results import DadnResult, JrResult
    from fem_crack.analyses.mesh import mesh
    from fem_crack.analyses.rainflow import rainflow
    from fem_crack.analyses.results import GrowResult, MeshResult, RainflowResult, SifResult
    from fem_crack.analyses.sif import sif
    from fem_crack.analyses.surface import surface
    from fem_crack.analyses.surface_results import SurfaceResult
    from fem_crack.analyses.weld import weld
    from fem_crack.analyses.weld_results import DamageResult, WeldResult
    from fem_crack.model.case import Case
    from fem_crack.model.errors import InputError, SolveError
    from fem_crack.pictures.view import save, view
    from fem_crack.readers.case_file import load_case
    from fem_crack.writers.saving import load_result

__all__ = [
    "Case",
    "ClosureResult",
    "DadnResult",
    "DamageResult",
    "GrowResult",
    "InputError",
    "JrResult",
    "MeshResult",
    "RainflowResult",
    "SifResult",
    "SolveError",
    "SurfaceResult",
    "WeldResult",
    "__version__",
    "closure",
    "dadn",
    "damage",
    "example",
    "grow",
    "jr",
    "load_case",
    "load_result",
    "mesh",
    "rainflow",
    "save",
    "sif",
    "surface",
    "view",
    "weld",
]

# Each name is imported on first use, so that `fem-crack --help` loads no numerical library.
_HOMES = {
    "analyses.closure": ["closure"],
    "analyses.closure_results": ["ClosureResult"],
    "analyses.dadn": ["dadn"],
    "analyses.jr": ["jr"],
    "analyses.lab_results": ["DadnResult", "JrResult"],
    "analyses.damage": ["damage"],
    "analyses.surface": ["surface"],
    "analyses.surface_results": ["SurfaceResult"],
    "analyses.weld": ["weld"],
    "analyses.weld_results": ["DamageResult", "WeldResult"],
    "analyses.example": ["example"],
    "analyses.grow": ["grow"],
    "analyses.mesh": ["mesh"],
    "analyses.rainflow": ["rainflow"],
    "analyses.results": ["GrowResult", "MeshResult", "RainflowResult", "SifResult"],
    "analyses.sif": ["sif"],
    "model.case": ["Case"],
    "model.errors": ["InputError", "SolveError"],
    "pictures.view": ["save", "view"],
    "readers.case_file": ["load_case"],
    "writers.saving": ["load_result"],
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"fem_crack.{home}"), name)
        raise AttributeError(f"module 'fem_crack' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return __all__
