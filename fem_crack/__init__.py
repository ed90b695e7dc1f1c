"""Stress intensity factors and fatigue life by finite elements with remeshing."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fem_crack.core.registry import ANALYSES
from fem_crack.version import __version__ as __version__

# Each name is imported on first use, so that `fem-crack --help` loads no numerical library.
_SHARED = {
    "Case": "fem_crack.case.case",
    "Field": "fem_crack.fields.field",
    "InputError": "fem_crack.core.errors",
    "SolveError": "fem_crack.core.errors",
    "example": "fem_crack.examples",
    "load_case": "fem_crack.readers.case_file",
    "load_result": "fem_crack.output.load_result",
    "report": "fem_crack.output.report.report",
    "save": "fem_crack.output.save",
    "view": "fem_crack.output.view",
}


def _homes() -> dict[str, str]:
    """Return the module of each public name."""
    homes = dict(_SHARED)
    for analysis in ANALYSES.values():
        homes[analysis.name] = f"{analysis.home}.run"
        homes[analysis.result] = f"{analysis.home}.result"
    return homes


if TYPE_CHECKING:
    from fem_crack.analyses.assess.result import AssessResult as AssessResult
    from fem_crack.analyses.assess.run import assess as assess
    from fem_crack.analyses.closure.result import ClosureResult as ClosureResult
    from fem_crack.analyses.closure.run import closure as closure
    from fem_crack.analyses.convergence.result import ConvergenceResult as ConvergenceResult
    from fem_crack.analyses.convergence.run import convergence as convergence
    from fem_crack.analyses.dadn.result import DadnResult as DadnResult
    from fem_crack.analyses.dadn.run import dadn as dadn
    from fem_crack.analyses.damage.result import DamageResult as DamageResult
    from fem_crack.analyses.damage.run import damage as damage
    from fem_crack.analyses.grow.result import GrowResult as GrowResult
    from fem_crack.analyses.grow.run import grow as grow
    from fem_crack.analyses.inverse.result import InverseResult as InverseResult
    from fem_crack.analyses.inverse.run import inverse as inverse
    from fem_crack.analyses.jr.result import JrResult as JrResult
    from fem_crack.analyses.jr.run import jr as jr
    from fem_crack.analyses.mesh.result import MeshResult as MeshResult
    from fem_crack.analyses.mesh.run import mesh as mesh
    from fem_crack.analyses.plastic.result import PlasticResult as PlasticResult
    from fem_crack.analyses.plastic.run import plastic as plastic
    from fem_crack.analyses.rainflow.result import RainflowResult as RainflowResult
    from fem_crack.analyses.rainflow.run import rainflow as rainflow
    from fem_crack.analyses.scatter.result import ScatterResult as ScatterResult
    from fem_crack.analyses.scatter.run import scatter as scatter
    from fem_crack.analyses.sif.result import SifResult as SifResult
    from fem_crack.analyses.sif.run import sif as sif
    from fem_crack.analyses.stress.result import StressResult as StressResult
    from fem_crack.analyses.stress.run import stress as stress
    from fem_crack.analyses.surface.result import SurfaceResult as SurfaceResult
    from fem_crack.analyses.surface.run import surface as surface
    from fem_crack.analyses.sweep.result import SweepResult as SweepResult
    from fem_crack.analyses.sweep.run import sweep as sweep
    from fem_crack.analyses.weld.result import WeldResult as WeldResult
    from fem_crack.analyses.weld.run import weld as weld
    from fem_crack.case.case import Case as Case
    from fem_crack.core.errors import InputError as InputError
    from fem_crack.core.errors import SolveError as SolveError
    from fem_crack.examples import example as example
    from fem_crack.fields.field import Field as Field
    from fem_crack.output.load_result import load_result as load_result
    from fem_crack.output.report.report import report as report
    from fem_crack.output.save import save as save
    from fem_crack.output.view import view as view
    from fem_crack.readers.case_file import load_case as load_case
else:
    __all__ = [*_homes(), "__version__"]

    def __getattr__(name: str) -> Any:
        if name not in _homes():
            raise AttributeError(f"module 'fem_crack' has no attribute '{name}'")
        return getattr(import_module(_homes()[name]), name)

    def __dir__() -> list[str]:
        return __all__
