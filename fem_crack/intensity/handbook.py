"""K, Y and the net-section stress of a specimen, from its formulas."""

import math
from collections.abc import Iterable

from fem_crack.case.parts.base import Formula
from fem_crack.core.errors import InputError
from fem_crack.geometry import statics
from fem_crack.geometry.body import Body
from fem_crack.geometry.loads import EdgeLoad, PointLoad, is_on_the_boundary
from fem_crack.geometry.net_section import NetSection
from fem_crack.problem.channels import TOTAL, Channel
from fem_crack.problem.problem import Problem


def require_formula(problem: Problem) -> None:
    """Refuse a problem that no handbook formula covers."""
    if what := problem.without_formula:
        raise InputError(f'solve.k: {what} has no handbook formula; use "fe"')


def _terms(problem: Problem, channel: Channel, length: float) -> list[tuple[float, Formula]]:
    """Return the K in MPa√mm of each way of loading, with its formula."""
    return [
        (value * loading.nominal(length) * loading.formula.shape(length), loading.formula)
        for loading, value in problem.loadings(channel)
        if loading.formula
    ]


def intensity(problem: Problem, channel: Channel, length: float) -> float:
    """Return the handbook's K_I in MPa√mm, at a crack length in mm."""
    terms = _terms(problem, channel, length)
    if channel.uniform and not terms:
        raise InputError('assessment.residual: this formula takes no uniform stress; use k = "fe"')
    return sum(K for K, _ in terms)


def accuracy(problem: Problem, channel: Channel, length: float) -> float:
    """Return the handbook's error relative to K, which opposed loads can make small."""
    spread = sum(abs(K) * formula.accuracy for K, formula in _terms(problem, channel, length))
    return spread / max(abs(intensity(problem, channel, length)), spread, 1e-200)


def net_section(problem: Problem, channel: Channel, length: float) -> NetSection:
    """Return the stresses on a specimen's ligament; for any other part they are zero."""
    parts = [way.net_section(length).scaled(value) for way, value in problem.loadings(channel)]
    return NetSection(sum(part.direct for part in parts), sum(part.bending for part in parts))


def _formulas(problem: Problem) -> list[Formula]:
    """Return the formulas that the case's loads use, or none if the handbook does not apply."""
    if problem.without_formula or not problem.specimen:
        return []
    kinds = dict.fromkeys(load.kind for load in problem.tables.load)
    return [formula for kind in kinds if (formula := problem.specimen.load_types[kind].formula)]


def formula_names(problem: Problem) -> str | None:
    """Return the names of the formulas in use, as one line, or None."""
    return "; ".join(formula.name for formula in _formulas(problem)) or None


def range_warnings(problem: Problem, lengths: Iterable[float]) -> list[str]:
    """Return a warning for each limit of a formula that one of the crack lengths is beyond."""
    lengths = list(lengths)
    warnings = []
    for formula in _formulas(problem):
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
    """Return the force in N that compliance refers to: a specimen's, or an outline's largest."""
    if not is_on_the_boundary(body.load_cases[0]):
        return None
    if problem.specimen:
        loadings = problem.loadings(TOTAL)
        forces = [value * loading.force for loading, value in loadings if loading.force]
        total = math.fsum(forces)
        return total if total and len(forces) == len(loadings) else None
    resultants = [statics.lumped_forces(body, (load,))[1] for load in body.load_cases[0]]
    net = [abs(f.sum()) for f in resultants if abs(f.sum()) > 1e-6 * abs(f).sum()]
    return float(max(net)) if net else None


def nominal_intensity(problem: Problem, body: Body, length: float) -> tuple[float, str] | None:
    """Return the K in MPa√mm at which Y is 1 and Y's definition, if the loads share one."""
    if not is_on_the_boundary(body.load_cases[0]):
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
