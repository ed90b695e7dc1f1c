"""K, Y and the net-section stress of a specimen, from its formulas."""

import math
from collections.abc import Iterable

from fem_crack.model import statics
from fem_crack.model.body import Body, EdgeLoad, FaceLoad, PointLoad
from fem_crack.model.errors import InputError
from fem_crack.model.problem import TOTAL, LoadMix, Problem


def require_formula(problem: Problem) -> None:
    if not problem.has_formula:
        what = "a load on the faces" if problem.specimen else "this kind of part"
        raise InputError(f'solve.k: {what} has no handbook formula; use "fe"')


def intensity(problem: Problem, mix: LoadMix, length: float) -> float:
    return sum(
        value * loading.nominal(length) * loading.formula.shape(length)
        for loading, value in problem.loadings(mix)
    )


def accuracy(problem: Problem, mix: LoadMix, length: float) -> float:
    """Relative to K, which opposed loads can make small."""
    spread = sum(
        abs(value * loading.nominal(length) * loading.formula.shape(length))
        * loading.formula.accuracy
        for loading, value in problem.loadings(mix)
    )
    return spread / max(abs(intensity(problem, mix, length)), spread, 1e-200)


def section_stress(problem: Problem, mix: LoadMix, length: float) -> complex:
    return complex(sum(value * loading.section(length) for loading, value in problem.loadings(mix)))


def formula_names(problem: Problem) -> str | None:
    if not problem.has_formula:
        return None
    return "; ".join(loading.formula.name for loading, _ in problem.loadings(TOTAL)) or None


def range_warnings(problem: Problem, lengths: Iterable[float]) -> list[str]:
    lengths = list(lengths)
    warnings = []
    for kind in (
        dict.fromkeys(load.kind for load in problem.tables.load) if problem.has_formula else ()
    ):
        assert problem.specimen is not None
        formula = problem.specimen.loadings[kind].formula
        for limit in formula.limits:
            ratios = [limit.ratio(length) for length in lengths]
            below, above = (
                min(ratios) < limit.low * (1 - 1e-9),
                max(ratios) > limit.high * (1 + 1e-9),
            )
            if below or above:
                bound = f"at least {limit.low:g}" if below else f"at most {limit.high:g}"
                warnings.append(
                    f"The handbook formula ({formula.name}) is outside its range: {limit.name} is "
                    f"{min(ratios) if below else max(ratios):.3g}, and should be {bound}."
                )
    return warnings


def reference_force(problem: Problem, body: Body) -> float | None:
    """The force that compliance refers to: the specimen's, or an outline's largest load."""
    if any(isinstance(load, FaceLoad) for load in body.load_cases[0]):
        return None
    if problem.specimen:
        loadings = problem.loadings(TOTAL)
        forces = [value * loading.force for loading, value in loadings if loading.force]
        total = math.fsum(forces)
        return total if total and len(forces) == len(loadings) else None
    resultants = [statics.lumped_forces((load,), body.thickness)[1] for load in body.load_cases[0]]
    net = [abs(f.sum()) for f in resultants if abs(f.sum()) > 1e-6 * abs(f).sum()]
    return float(max(net)) if net else None


def nominal_intensity(problem: Problem, body: Body, length: float) -> tuple[float, str] | None:
    """The K at which Y is 1, and Y's definition. Loads of different kinds have none in common."""
    if any(isinstance(load, FaceLoad) for load in body.load_cases[0]):
        return None
    if problem.specimen:
        loadings = problem.loadings(TOTAL)
        definitions = {loading.definition for loading, _ in loadings}
        nominal = sum(value * loading.nominal(length) for loading, value in loadings)
        return (nominal, definitions.pop()) if len(definitions) == 1 and nominal else None
    loads = body.load_cases[0]
    if any(isinstance(load, PointLoad) for load in loads):
        force = reference_force(problem, body)
        definition = "K_I B √a / P, P the largest applied force"
        return (force / (body.thickness * math.sqrt(length)), definition) if force else None
    stress = max(statics.largest_traction(load) for load in loads if isinstance(load, EdgeLoad))
    definition = "K_I / (σ √(π a)), σ the largest applied traction"
    return (stress * math.sqrt(math.pi * length), definition) if stress else None
