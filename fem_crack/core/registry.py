"""The analyses, from which commands, public names, saving, reports and sweeps all follow.

An entry holds only text, so that `fem-crack --help` imports no numerical library.
"""

from dataclasses import dataclass
from importlib import import_module
from typing import Any, Literal

from fem_crack.core.errors import InputError, suggest


@dataclass(frozen=True)
class Analysis:
    """One analysis, whose folder holds the modules that CONTRIBUTING.md lists.

    Attributes:
        name: The command, the public function in its `run` module, and the tag in its JSON.
        result: The class of its result, in its `result` module.
        purpose: Its line in `fem-crack --help`.
        takes: What its function takes by position.
        ranked_by: The columns that a sweep ranks its parameters by: the first that the runs give.
            An analysis with none cannot be swept.
        data_files: The files that it may save, apart from its JSON and pictures.
        options: The class in its `options` module that checks its keyword options, if any does.
        scene: The module that draws its VTU files with PyVista, if it saves any.
        always_saves: Whether the command saves to the folder CASE-NAME when there is no --out.
        package: Its folder, if that is not fem_crack/analyses/NAME.
    """

    name: str
    result: str
    purpose: str
    takes: Literal["case", "file", "file and case", "files and case"] = "case"
    ranked_by: tuple[str, ...] = ()
    data_files: tuple[str, ...] = ()
    options: str | None = None
    scene: str | None = None
    always_saves: bool = False
    package: str | None = None

    @property
    def home(self) -> str:
        """The dotted name of its folder."""
        return self.package or f"fem_crack.analyses.{self.name}"

    def module(self, name: str) -> Any:
        """Import and return one module of its folder, such as "summary"."""
        return import_module(f"{self.home}.{name}")

    @property
    def function(self) -> Any:
        return getattr(self.module("run"), self.name)

    @property
    def result_class(self) -> Any:
        return getattr(self.module("result"), self.result)


ANALYSES: dict[str, Analysis] = {}
PLOT_FORMATS = ("png", "svg", "pdf")  # in which any of them can save its plots


def register(analysis: Analysis) -> None:
    """Add an analysis to those that the package knows."""
    ANALYSES[analysis.name] = analysis


def analysis_named(name: object) -> Analysis:
    """Return the registered analysis of that name, or raise InputError with the nearest one."""
    if not isinstance(name, str) or name not in ANALYSES:
        raise InputError(f"there is no analysis '{name}'; {suggest(str(name), ANALYSES)}")
    return ANALYSES[name]


FIELD_SCENE = "fem_crack.output.scenes.saved"

for _analysis in (
    Analysis(
        "sif",
        "SifResult",
        "K, T and J at the crack's tips, each with its error",
        ranked_by=("K_I",),
        data_files=("tips.csv", "fronts.csv", "reactions.csv", "field.vtu", "series.pvd"),
        scene=FIELD_SCENE,
    ),
    Analysis(
        "grow",
        "GrowResult",
        "the fatigue life, by growing the crack with remeshing",
        ranked_by=("cycles",),
        data_files=("steps.csv", "fronts.csv", "field.vtu", "series.pvd"),
        scene=FIELD_SCENE,
    ),
    Analysis(
        "stress",
        "StressResult",
        "the peak stress and K_t of the part without its cracks",
        ranked_by=("peak.value",),
        data_files=("peak.csv", "reactions.csv", "field.vtu"),
        scene=FIELD_SCENE,
    ),
    Analysis(
        "mesh",
        "MeshResult",
        "list the part's names, draw the model and write its cracked mesh",
        ranked_by=("elements",),
        data_files=("mesh.msh", "mesh.inp", "mesh.vtu", "counts.csv", "faces.csv"),
        scene="fem_crack.analyses.mesh.scene",
        always_saves=True,
    ),
    Analysis(
        "convergence",
        "ConvergenceResult",
        "how K converges with the mesh, by element and by method",
        ranked_by=("error.interaction",),
        data_files=("levels.csv", "rates.csv"),
    ),
    Analysis(
        "closure",
        "ClosureResult",
        "the opening load of a growing crack, by elastic-plastic FE",
        ranked_by=("U",),
        data_files=(
            "runs.csv",
            "history.csv",
            "u-table.toml",
            "wake.vtu",
            "field.vtu",
            "series.pvd",
        ),
        scene="fem_crack.analyses.closure.scene",
    ),
    Analysis(
        "plastic",
        "PlasticResult",
        "J, CTOD and the limit load of a plane part past yield",
        ranked_by=("J",),
        data_files=("steps.csv", "field.vtu", "series.pvd"),
        scene=FIELD_SCENE,
    ),
    Analysis(
        "assess",
        "AssessResult",
        "whether a flaw is safe, on the failure assessment diagram",
        ranked_by=("reserve_factor",),
        data_files=("points.csv", "line.csv", "path.csv"),
    ),
    Analysis(
        "rainflow",
        "RainflowResult",
        "count a signal's cycles by ASTM E1049",
        takes="file",
        ranked_by=("cycles",),
        data_files=("cycles.csv", "matrix.csv"),
    ),
    Analysis(
        "dadn",
        "DadnResult",
        "growth rates and a law, from fatigue tests",
        takes="files and case",
        ranked_by=("m",),
        data_files=("rates.csv", "law.toml", "law-upper.toml"),
        options="DadnOptions",
    ),
    Analysis(
        "jr",
        "JrResult",
        "a J-R curve and toughness, from a force-displacement record",
        takes="file and case",
        ranked_by=("J_Q", "K_Q"),
        data_files=("curve.csv", "material.toml"),
        options="JrOptions",
    ),
    Analysis(
        "damage",
        "DamageResult",
        "Miner's sum for a measured stress history",
        takes="file",
        ranked_by=("damage",),
        data_files=("spectrum.csv",),
        options="DamageOptions",
    ),
    Analysis(
        "weld",
        "WeldResult",
        "stresses and damage in a group of fillet welds, by Eurocode 3",
        ranked_by=("damage",),
        data_files=("spectrum.csv", "points.csv"),
    ),
    Analysis(
        "surface",
        "SurfaceResult",
        "J, CTOD and CMOD of a surface crack, by a line-spring model",
        ranked_by=("J",),
        data_files=("front.csv", "grid.csv", "IKING.DAT", "DKING.DAT"),
    ),
    Analysis(
        "sweep",
        "SweepResult",
        "run an analysis at every combination in [sweep]",
        data_files=("sweep.csv", "influence.csv", "runs"),
        always_saves=True,
    ),
    Analysis(
        "scatter",
        "ScatterResult",
        "the life's distribution, from [scatter]",
        ranked_by=("cycles_50%", "mean"),
        data_files=("samples.csv", "probability.csv"),
    ),
    Analysis(
        "inverse",
        "InverseResult",
        "the critical crack, what a life allows, and when to inspect",
        ranked_by=("largest_crack", "inspection_interval", "critical_length"),
        data_files=("answers.csv", "inspection.csv", "residual-strength.csv"),
    ),
):
    register(_analysis)
