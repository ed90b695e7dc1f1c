"""The fatigue life of a case's cracks."""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import groupby, pairwise
from typing import Any, cast

import numpy as np

from fem_crack.analyses.common.context import analysis, attach_partial_result, case_context, xy
from fem_crack.analyses.common.modelled_keys import growth_warnings
from fem_crack.analyses.grow import checks, closure_error, law_checks, solid_steps
from fem_crack.analyses.grow.inputs import GrowthInputs, growth_inputs
from fem_crack.analyses.grow.provenance import provenance
from fem_crack.analyses.grow.result import GrownTip, GrowResult, GrowthEvent, GrowthStep, StopName
from fem_crack.case.case import Case
from fem_crack.core.display import show_length
from fem_crack.core.progress import ProgressCallback
from fem_crack.core.units import MPA_SQRT_M
from fem_crack.growth.steps import Step, last_places
from fem_crack.loading.sequence import LoadSequence
from fem_crack.results.frames import elastic_frame, with_frames

_WITHOUT_LIFE = ("arrest", "shear")
_MOST_ROWS = 200  # a table of K may be walked in thousands of steps


@analysis
def grow(case: Case, *, progress: ProgressCallback | None = None) -> GrowResult:
    """Grow a case's cracks by fatigue, remeshing as they go, until something stops them.

    Args:
        case: The part, its cracks and loads, its [cycles] and [growth], and any [stop].
        progress: A function that is called with a line of text after each step.

    Returns:
        A `GrowResult`, with the life in cycles and its error, the stop, and every step.

    Raises:
        InputError: If the case lacks something that is needed, or passes a limit of [solve].
        SolveError: If meshing or solving fails. Its `partial` holds the growth so far.

    Example:
        >>> case = fem_crack.load_case(fem_crack.example("ct"), {"solve.k": "handbook"})
        >>> life = fem_crack.grow(case)
        >>> round(life.cycles), life.stop
        (83791, 'length')
    """
    with case_context(case):
        run = growth_inputs(case)
        return growth_result(case, run, growth_steps(case, run, progress))


def growth_steps(
    case: Case, run: GrowthInputs, progress: ProgressCallback | None = None
) -> list[Step]:
    """Grow the cracks to their stop. A halt carries the result so far as its `partial`."""
    steps: list[Step] = []
    with attach_partial_result(lambda: growth_result(case, run, steps) if steps else None):
        for step in run.steps(case.tables.solve.integration):
            checks.refuse_if_unanswerable(step, run.spectrum, first=not steps)
            steps.append(step)
            if progress:
                longest = max(step.listed, key=step.lengths.__getitem__)
                name = step.source.points[longest].name or "a"
                progress(
                    f"{name} = {show_length(step.longest, 5)} after {step.cycles:,.0f} cycles "
                    f"({step.solves} solves)"
                )
    return steps


def growth_result(case: Case, run: GrowthInputs, steps: list[Step]) -> GrowResult:
    """Return the result of a run's steps, which is partial if the last one has no stop."""
    last, knows_error = steps[-1], run.source.knows_error
    has_life = last.stop not in _WITHOUT_LIFE
    shown = thinned(steps)
    if has_life:
        from_U = closure_error.cycles_error(run.spectrum, shown)
        last = replace(last, cycles_error=last.cycles_error + from_U)
    error = last.cycles_error / last.cycles if last.cycles else 0.0
    through = next((step.cycles for step in steps if _is_through(step)), None)
    paths, repeats = _paths(shown), last.cycles / run.spectrum.period
    per_pass = (case.tables.cycles and case.tables.cycles.per_pass) or {}
    methods: Any = dict.fromkeys("cycles" if step.by_cycles else "quadrature" for step in steps[1:])
    result = GrowResult(
        **provenance(case, run),
        breakthrough=through,
        cycles=last.cycles if has_life else None,
        repeats=repeats if has_life else None,
        life_in={name: repeats * size if has_life else None for name, size in per_pass.items()},
        error=error if has_life and knows_error else None,
        stop=cast(StopName | None, last.stop),
        critical_length=last.critical[0] if last.critical else None,
        solves=last.solves,
        integration=list(methods),
        zones=_cycles_by_zone(case, steps),
        tips=[
            GrownTip(
                length=step.lengths[index],
                length_error=_length_error(step, index) if knows_error else None,
                path=list(map(xy, paths[number])),
                name=step.source.points[index].name,
            )
            for number, (step, index) in last_places([*steps[:-1], last]).items()
        ],
        steps=[
            row
            for before, step in pairwise([shown[0], *shown])
            for row in _rows(step, before, run.spectrum)
        ],
        events=[
            GrowthEvent(cycles=step.cycles, position=change.position, kind=change.event)
            for step in steps
            if (change := step.transition) and change.event and change.position
        ],
        **(solid_steps.fronts_of(shown) if run.source.is_free_form else {}),
        **remarks(case, run, steps),
        partial=last.stop is None,
    )
    frames = [
        elastic_frame(run.problem, step.solved.state, step.cycles, step.solved.values.shown)
        for step in shown
        if run.problem and step.solved.values.shown
    ]
    if run.source.is_free_form:
        frames = solid_steps.frames_of(shown)
    result.attachments.problem = run.problem
    return with_frames(result, frames)


def remarks(case: Case, run: GrowthInputs, steps: list[Step]) -> dict[str, Any]:
    """Return the result's fields `warnings` and `notes`."""
    return {
        "warnings": [
            *growth_warnings(case, run.checks_collapse),
            *run.remarks.warnings,
            *checks.warnings(case.tables, run, steps),
            *law_checks.warnings(run.spectrum, thinned(steps)),
            *closure_error.warnings(run.spectrum, steps),
        ],
        "notes": [
            *run.remarks.notes,
            *checks.notes(run, steps),
            *law_checks.notes(steps),
            *closure_error.notes(run.spectrum, thinned(steps)),
        ],
    }


def _is_through(step: Step) -> bool:
    """Return whether the crack has just gone through the wall."""
    return step.stop == "breakthrough" or bool(step.transition and step.transition.goes_through)


def _paths(steps: list[Step]) -> dict[int, list[complex]]:
    """Return the way that each front point has come, by its id, through all sources."""
    paths: dict[int, list[complex]] = defaultdict(list)
    for source, group in groupby(steps, lambda step: step.source):
        own = source.paths([step.state for step in group])
        for point, path in zip(source.points, own, strict=True):
            paths[point.id] += path
    return paths


def _length_error(last: Step, tip: int) -> float | None:
    """Return the error in mm of a tip's final length, unless the stop fixes that length."""
    if last.stop == "cycles" and math.isfinite(last.rates[tip]):
        return float(last.rates[tip] * last.cycles_error)
    # Between two large peaks the crack may grow well past its critical length.
    if (
        last.stop == "fracture"
        and last.critical
        and abs(last.lengths[tip] / last.critical[0] - 1) < 1e-4
    ):
        return last.critical[1]
    return None


def thinned(steps: list[Step], most: int = _MOST_ROWS) -> list[Step]:
    """Return about the `most` steps that a table can show, with every stop and change of zone."""
    every = math.ceil(len(steps) / most)
    kept = (
        step
        for index, (step, following) in enumerate(pairwise(steps))
        if index % every == 0 or step.zones is not following.zones or step.stop or step.note
    )
    return [*kept, steps[-1]]


def _cycles_by_zone(case: Case, steps: list[Step]) -> dict[str, float | None]:
    """Return the cycles that the tip which ends longest spent in each zone."""
    tip = steps[-1].lengths.argmax()
    number = steps[-1].ids[tip]
    spent = dict.fromkeys((zone.name for zone in case.tables.zone), 0.0)
    for before, step in pairwise(steps):
        if number in step.ids and (name := step.zones[step.ids.index(number)].name):
            spent[name] += step.cycles - before.cycles
    final = steps[-1].zones[tip].name if steps[-1].stop in _WITHOUT_LIFE else None
    return {name: None if name == final else cycles for name, cycles in spent.items()}


def _rows(step: Step, before: Step, spectrum: LoadSequence) -> list[GrowthStep]:
    """Return a step's row for each front point, in the result's units."""
    K = step.K / MPA_SQRT_M
    k_max, k_min = spectrum.envelope(K)
    high, low = spectrum.levels
    shear = spectrum.ends(K)[int(len(spectrum.channels) == 1 and -low > high), :, 1]
    floors = [-np.inf if zone.material.compression == "full" else 0.0 for zone in step.zones]
    ranges = np.maximum(k_max - np.maximum(k_min, floors), 0.0)
    return [
        GrowthStep(
            tip=step.ids[tip],
            # A crack that slows to a halt may take for ever to get there.
            cycles=None if step.stop in _WITHOUT_LIFE and step.cycles else step.cycles,
            length=step.lengths[tip],
            K_max=k_max[tip],
            K_min=k_min[tip],
            delta_K=ranges[tip],
            K_II=shear[tip],
            rate=rate / 1000 if math.isfinite(rate) else None,
            zone=step.zones[tip].name,
            retarded_rate=_retarded_rate(step, before, tip),
            name=step.source.points[tip].name,
        )
        for tip, rate in zip(step.listed, step.rates[step.listed], strict=True)
    ]


def _retarded_rate(step: Step, before: Step, tip: int) -> float | None:
    """Return a retarded tip's real mean rate since the step before, in m/cycle."""
    if not step.zones[tip].material.plastic_zone or step.cycles <= before.cycles:
        return None
    return (step.lengths[tip] - before.lengths[tip]) / (step.cycles - before.cycles) / 1000
