"""What a load path must warn of, or own up to."""

from collections.abc import Iterator

from fem_crack.analyses.plastic.inputs import PlasticInputs
from fem_crack.analyses.plastic.result import PlasticStep
from fem_crack.core.display import show_length
from fem_crack.intensity.sources.plane import crack_size, ligament
from fem_crack.yielding.load_path import LoadPath

_J_DOMINANCE = 25  # the least size of a crack and its ligament, in J/σ_y, as for a bend specimen


def warnings(
    run: PlasticInputs, steps: list[PlasticStep], index: int, has_collapsed: bool, error: float
) -> Iterator[str]:
    """Yield the warnings on collapse, the error, a shut crack and large strains."""
    tip, last = run.body.tips[index], steps[-1]
    if has_collapsed:
        yield (
            f"The part collapses at {last.load_factor:.4g} times the load, and so cannot bear it. "
            "The steps end there, where J has no bound."
        )
    elif run.collapse and (material := run.problem.tables.material) and material.tensile_strength:
        strongest = material.tensile_strength / (material.yield_strength or 1.0)
        if last.load_factor > run.collapse.factor * strongest:
            yield "The load is past the limit load at the tensile strength, so the part would neck."
    if error > run.tolerance:
        yield (
            f"The tolerance of {run.tolerance:.2g} was not reached; the steps have their errors. "
            "If solve.tolerance is stated, one finer mesh is allowed, which may take minutes."
        )
    if run.elastic.values[0, index, 0] < 0:
        yield "K_I is negative: the faces overlap. Contact is not modelled, so J means nothing."
    size = min(ligament(run.body, tip)[0], crack_size(run.body, tip))
    largest = size * run.yield_strength_at(tip.position) / _J_DOMINANCE
    if first := next((step for step in steps if step.J > largest), None):
        yield (
            f"From {first.load_factor:.3g} times the load, the crack or its ligament, of "
            f"{show_length(size, 3)}, is under {_J_DOMINANCE} J/σ_y. Strains are then large, and J "
            "may no longer describe the tip."
        )


def notes(run: PlasticInputs, path: LoadPath) -> Iterator[str]:
    """Yield what the model assumes."""
    yield "Strains are small, the crack does not tear, and all loads rise together."
    if all(m.curve and m.curve.points.shape[1] == 1 for m in run.materials):
        yield "The material is perfectly plastic: it has no `curve` or `ramberg_osgood`."
    if radii := path.model.radii.values():
        yield (
            "A point that is loaded, held or moved would sink in, so it is spread over a radius of "
            f"up to {show_length(max(radii), 2)}, as under a roller. The ± omits that choice."
        )
    if run.problem.body.pins:
        yield "The pins share the load as they do before yield."
    if len(run.body.tips) > 1:
        yield "The steps are those of the tip whose J ends highest."
