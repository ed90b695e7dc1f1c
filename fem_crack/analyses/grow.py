"""The fatigue life of a case's cracks."""

import math
from typing import cast

import numpy as np

from fem_crack.analyses import growth_checks
from fem_crack.analyses.results import GrownTip, GrowResult, GrowthStep, StopName
from fem_crack.analyses.running import Frame, Progress, keeping, opened, with_frames, xy
from fem_crack.growth.driver import at_level, envelope
from fem_crack.growth.integrator import Integrator, Limits, Step
from fem_crack.growth.resistance import Resistance, resistance_of
from fem_crack.intensity.plane_source import HandbookSource
from fem_crack.intensity.source import Source
from fem_crack.loading.spectrum import Spectrum
from fem_crack.model.case import Case
from fem_crack.model.errors import InputError
from fem_crack.model.problem import Problem, build_problem, required
from fem_crack.model.units import MPA_SQRT_M


def grow(case: Case, *, progress: Progress | None = None) -> GrowResult:
    """Grow the case's cracks, remeshing as they go, until something stops them."""
    steps: list[Step] = []

    def result() -> GrowResult:
        return _result(case, problem, spectrum, resistance, steps)

    with opened(case) as tables, keeping(lambda: result() if steps else None):
        problem = build_problem(tables)
        if all(load.steady for load in required(tables.load, "load")):
            raise InputError("load: every load is steady, so nothing cycles; drop one `steady`")
        spectrum = Spectrum.constant(required(tables.cycles, "cycles").ratio)
        resistance = resistance_of(required(tables.growth, "growth"), tables.material)
        limits = _limits(problem, spectrum)
        for step in Integrator(_source(problem, spectrum), spectrum, resistance, limits):
            growth_checks.refuse_if_unanswerable(step, spectrum, resistance, first=not steps)
            steps.append(step)
            if progress:
                progress(
                    f"a = {step.lengths.max():.5g} mm after {step.cycles:,.0f} cycles "
                    f"({step.solves} solves)"
                )
        return result()


def _source(problem: Problem, spectrum: Spectrum) -> Source:
    if problem.tables.solve.k == "handbook":
        return HandbookSource(problem)
    from fem_crack.intensity.fe_source import FiniteElementSource

    return FiniteElementSource(problem, spectrum.levels)


def _limits(problem: Problem, spectrum: Spectrum) -> Limits:
    stop = problem.tables.stop
    longest = max(tip.length for tip in problem.body.tips)
    if stop.length is not None and stop.length <= longest * (1 + 1e-6):
        raise InputError(
            f"stop.length: {stop.length:g} mm is not beyond the crack's initial {longest:g} mm; "
            "raise it"
        )
    return Limits(
        length=stop.length or math.inf,
        cycles=min(stop.cycles or math.inf, (stop.repeats or math.inf) * spectrum.period),
        solves=problem.tables.solve.max_steps,
    )


def _result(
    case: Case, problem: Problem, spectrum: Spectrum, resistance: Resistance, steps: list[Step]
) -> GrowResult:
    last = steps[-1]
    endless = last.stop == "arrest"
    cycles = None if endless else last.cycles
    bodies = [s.node.state.advanced(s.lengths - s.node.around.lengths) for s in steps]
    broke = last.stop in ("fracture", "collapse") and last.point is not None and len(steps) > 1
    result = GrowResult(
        source=problem.tables.solve.k,
        cycles=cycles,
        repeats=None if endless else last.cycles / spectrum.period,
        error=None if endless else last.cycles_error / last.cycles if last.cycles else 0.0,
        stop=cast(StopName | None, last.stop),
        critical_length=float(last.lengths[last.point]) if broke else None,
        solves=last.solves,
        zones={},
        tips=[
            GrownTip(length=length, path=[xy(body.tips[tip].position) for body in bodies])
            for tip, length in enumerate(last.lengths)
        ],
        steps=[row for step in steps for row in _rows(step, spectrum, resistance)],
        warnings=[
            *case._doubts,
            *problem.doubts(),
            *growth_checks.warnings(problem, steps, spectrum, resistance),
        ],
        notes=growth_checks.notes(problem, steps, resistance),
        partial=last.stop is None,
        case=case.to_dict(),
    )
    solved = {id(step.node): step for step in steps if step.node.front.solution}
    frames = [
        Frame(s.node.state, s.node.front.solution.mesh, s.node.front.solution, s.cycles)
        for s in solved.values()
    ]
    return with_frames(result, frames)


def _cycles(step: Step) -> float | None:
    """A crack that slows to a halt may take for ever to get there."""
    return None if step.stop == "arrest" and step.cycles else step.cycles


def _rows(step: Step, spectrum: Spectrum, resistance: Resistance) -> list[GrowthStep]:
    K = step.K / MPA_SQRT_M
    k_max, k_min = envelope(K, *spectrum.levels)
    shear = at_level(K[..., 1], max(spectrum.levels, key=abs))
    floor = -np.inf if resistance.compression == "full" else 0.0
    ranges = np.maximum(k_max - np.maximum(k_min, floor), 0.0)
    return [
        GrowthStep(
            tip=tip,
            cycles=_cycles(step),
            length=step.lengths[tip],
            K_max=k_max[tip],
            K_min=k_min[tip],
            delta_K=ranges[tip],
            K_II=shear[tip],
            rate=rate / 1000 if math.isfinite(rate) else None,
        )
        for tip, rate in enumerate(step.rates)
    ]
