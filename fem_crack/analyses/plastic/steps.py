"""The states of a load path as a result's steps, with their errors from a coarser path."""

from collections.abc import Iterator, Sequence

import numpy as np

from fem_crack.analyses.plastic.inputs import PlasticInputs
from fem_crack.analyses.plastic.result import PlasticStep
from fem_crack.analyses.sif.result import JDomain
from fem_crack.core.arrays import Floats
from fem_crack.geometry import statics
from fem_crack.geometry.loads import Displacement
from fem_crack.intensity import displacement_methods, handbook
from fem_crack.problem.channels import TOTAL
from fem_crack.yielding.load_path import LoadPath, State
from fem_crack.yielding.tip_measures import TipMeasures

_FLAT = 0.003  # d ln(load)/d ln(travel), under which the part has collapsed
_FURTHEST = 1e7  # times the travel at which it first yields through
_LEAST_ERROR = 1e-3
# J/(σ_y CTOD) in small-scale yielding without hardening, in plane stress and in plane strain.
_CONSTRAINT = {False: 1.0, True: 1.6}


def rising(run: PlasticInputs, path: LoadPath, pace: float) -> Iterator[State]:
    """Yield states up to the highest factor or to collapse, in steps of a relative `pace`."""
    scale, highest = run.yielding_factor * path.unit_travel, run.highest
    hardening = max(m.curve.highest / m.yield_stress for m in run.materials if m.curve)
    ultimate = hardening * run.collapse.factor if run.collapse else np.inf
    travel = factor = 0.0
    while factor < highest and travel < _FURTHEST * scale:
        # Far past yield the field keeps its shape, and long steps lose nothing.
        step = pace * max(0.4 * scale, travel) * (3 if travel > 25 * scale else 1)
        if path.is_displaced and travel + 1.3 * step > highest:
            step = highest - travel
        state = path.advance(travel + step, highest * (1 - 1e-12))
        if state.factor > highest * (1 - 1e-9):
            yield State(highest, state.travel, state.displacement, state.stress, state.history)
            return
        yield state
        slope = (1 - factor / state.factor) / (1 - travel / state.travel)
        if slope < _FLAT and state.factor > 0.9 * ultimate:
            return
        travel, factor = state.travel, state.factor


def leading_tip(path: LoadPath, last: State) -> int:
    """Return the number of the tip whose J is highest, and of the first if they are alike."""
    J = np.array([TipMeasures(path, tip).J(last)[0] for tip in path.model.body.tips])
    return int(np.argmax(J >= 0.995 * J.max()))


def errors(path: LoadPath, states: list[State], coarse: LoadPath, index: int) -> Floats:
    """Return J's errors [(at the load, at the displacement), state], by a coarser path.

    That takes steps twice as long, so their error is counted with that of the mesh.
    """
    tip, chosen = path.model.body.tips[index], sorted({0, *range(len(states) - 1, -1, -2)})
    own, other = TipMeasures(path, tip), TipMeasures(coarse, tip)
    J = np.array([own.J(state) for state in states])
    factors = np.array([state.factor for state in states])
    # The give under a point load depends on the mesh, and says nothing of J.
    travels = np.array([state.travel for state in states])
    travels += factors * (coarse.unit_travel - path.unit_travel)
    matched = list(coarse.through(travels[chosen].tolist()))
    gaps = np.array([other.J(state)[0] for state in matched]) / J[chosen, 0] - 1
    load_gaps = np.array([state.factor for state in matched]) / factors[chosen] - 1
    rise = np.diff(np.log(np.abs(J[:, 0])), prepend=np.nan) / np.maximum(
        np.diff(np.log(factors), prepend=np.nan), 1e-9
    )
    steepness = np.nan_to_num(rise, nan=2.0)[chosen]
    both = np.abs([gaps - steepness * load_gaps, gaps])
    # A gap may pass through zero by chance, so each state takes the larger of its neighbours'.
    after = np.searchsorted(chosen, np.arange(len(states)))
    found = np.maximum(both[:, after], both[:, (after - 1).clip(0)])
    spread = np.ptp(J, axis=1) / np.abs(J[:, 0])
    return np.minimum(found + spread / 2 + _LEAST_ERROR, 1.0)


def governing_error(run: PlasticInputs, last: State, found: Floats) -> float:
    """Return the error that the tolerance bounds.

    That is each step's smaller one, and half that at the stated load if the part bears it.
    """
    at_the_load = found[0, -1] / 2 if last.factor == run.highest == 1 else 0.0
    return float(max(found.min(axis=0).max(), at_the_load))


def steps_of(
    run: PlasticInputs, path: LoadPath, states: Sequence[State], index: int, found: Floats | None
) -> list[PlasticStep]:
    """Return the steps at the numbered tip, with the errors that were `found`, if any."""
    tip = run.body.tips[index]
    measures = TipMeasures(path, tip)
    domains = [measures.J(state) for state in states]
    openings = [measures.opening(state) for state in states]
    # While the opening is too small for the mesh, yielding is contained and it follows J.
    known = (gap / J[0] for gap, J in zip(openings, domains, strict=True) if gap)
    constraint = _CONSTRAINT[run.problem.plane_strain]
    per_J = next(known, 1 / (constraint * run.yield_strength_at(tip.position)))
    elastic = run.elastic_J(index)
    if statics.has_redundant_point_support(run.body):  # K's mesh holds points, and not patches
        elastic = measures.J(path.elastic_state)[0]
    steps = []
    for number, (state, J, gap) in enumerate(zip(states, domains, openings, strict=True)):
        force, load_line = _force_and_load_line(run, path, state)
        moved = state.displacement.reshape(-1, 2)
        steps.append(
            PlasticStep(
                load_factor=state.factor,
                J=J[0],
                error=None if found is None else found[0, number],
                error_at_displacement=None if found is None else found[1, number],
                J_elastic=state.factor**2 * elastic,
                J_domains=[
                    JDomain(radius=r, J=own) for r, own in zip(measures.radii, J, strict=True)
                ],
                CTOD=gap or per_J * J[0],
                CMOD=displacement_methods.gauge_opening(
                    run.problem.specimen, run.body, path.model.mesh, moved, tip
                ),
                force=force,
                load_line=load_line,
            )
        )
    return steps


def _force_and_load_line(
    run: PlasticInputs, path: LoadPath, state: State
) -> tuple[float | None, float | None]:
    """Return the force in N and the displacement in mm that a test would record."""
    model, specimen = path.model, run.problem.specimen
    if path.is_displaced:
        loads = [load for load in run.body.load_cases[0] if isinstance(load, Displacement)]
        if model.forces[0].any():
            return None, None
        # Two places that are moved apart make one stroke.
        pairs = (abs(a.move - b.move) for a in loads for b in loads)
        stroke = max(*pairs, *(abs(load.move) for load in loads))
        reactions = model.elements.forces(state.stress, model.size)
        return float(reactions @ path.elastic_state.displacement) / stroke, state.factor * stroke
    if not (force := handbook.reference_force(run.problem, run.problem.loaded([TOTAL]))):
        return None, None
    gauged = displacement_methods.load_line_opening(
        specimen, run.body, model.mesh, state.displacement.reshape(-1, 2)
    )
    return state.factor * force, state.travel / force if gauged is None else gauged
