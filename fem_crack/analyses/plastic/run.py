"""J and the openings of a plane part, from small-scale yielding to collapse."""

from functools import partial
from itertools import count

import numpy as np

from fem_crack.analyses.common.context import analysis, attach_partial_result, case_context
from fem_crack.analyses.common.modelled_keys import plastic_warnings
from fem_crack.analyses.common.strengths import strengths_of
from fem_crack.analyses.plastic import remarks, steps
from fem_crack.analyses.plastic.field import plastic_field
from fem_crack.analyses.plastic.inputs import PlasticInputs, plastic_inputs
from fem_crack.analyses.plastic.result import PlasticResult
from fem_crack.case.case import Case, as_json
from fem_crack.core.arrays import Floats
from fem_crack.core.progress import ProgressCallback
from fem_crack.problem.warnings import REDUNDANT_POINTS
from fem_crack.results.frames import Frame, with_frames
from fem_crack.yielding.load_path import LoadPath, State

_PACE = 0.25  # the growth of the displacement in one step, on the first mesh
_MOST_LEVELS = 3  # and one more for a stated tolerance: it takes minutes


@analysis
def plastic(case: Case, *, progress: ProgressCallback | None = None) -> PlasticResult:
    """Find J, CTOD and the displacements of a plane part as its loads rise, and its limit load.

    Args:
        case: A plane part with its cracks and loads. Its [material] has a `yield_strength` and, if
            it hardens, a `curve` or `ramberg_osgood`.
        progress: A function that is called with a line of text after each step.

    Returns:
        A `PlasticResult`, with steps up to one times the loads or to collapse. Its `field(step)`
        shows the plastic zone.

    Raises:
        InputError: If the case lacks something that is needed, or its curve is not sound.
        SolveError: If a step does not converge. Its `partial` holds the steps so far.

    Example:
        >>> case = fem_crack.load_case(fem_crack.example("seb-plastic"), {"solve.tolerance": 0.06})
        >>> round(fem_crack.plastic(case).limit_load_factor, 1)
        0.9
    """
    with case_context(case):
        return load_path_of(case, plastic_inputs(case), progress)


def load_path_of(
    case: Case, run: PlasticInputs, progress: ProgressCallback | None = None
) -> PlasticResult:
    """Return the path up to the highest factor, on meshes that are refined to the tolerance."""
    most = _MOST_LEVELS + ("tolerance" in case.tables.solve.model_fields_set)
    coarser = 0.0
    for level in count(1):
        path, states = run.path(level), list[State]()
        so_far = partial(_result, case, run, path, states)
        with attach_partial_result(lambda: so_far(None) if states else None):  # noqa: B023
            for state in steps.rising(run, path, _PACE * 0.8 ** (level - 1)):
                states.append(state)
                if progress:
                    progress(f"mesh {level}: {state.factor:.4g} times the load")
            tip = steps.leading_tip(path, states[-1])
            errors = steps.errors(path, states, run.path(level - 1), tip)
        # J at a load converges unevenly, so its error is not trusted to fall by more than this.
        errors[0, -1], coarser = max(errors[0, -1], coarser / 3), errors[0, -1]
        has_room = 2.5 * len(path.kinds) < case.tables.solve.max_elements and level < most
        if steps.governing_error(run, states[-1], errors) <= run.tolerance or not has_room:
            break
    return so_far(errors)


def _result(
    case: Case,
    run: PlasticInputs,
    path: LoadPath,
    states: list[State],
    errors: Floats | None,
) -> PlasticResult:
    """Return the result of a path's states, which is partial if they have no `errors`."""
    tip, mesh = steps.leading_tip(path, states[-1]), path.model.mesh
    found = steps.steps_of(run, path, states, tip, errors)
    has_collapsed = errors is not None and states[-1].factor < run.highest
    error = 0.0 if errors is None else steps.governing_error(run, states[-1], errors)
    result = PlasticResult(
        steps=found,
        stop=None if errors is None else "collapse" if has_collapsed else "load",
        tip=tip,
        limit_load_factor=run.collapse.factor if run.collapse else None,
        limit_load_error=run.collapse.error if run.collapse else None,
        unknowns=int(np.count_nonzero(path.model.free)),
        warnings=[
            *plastic_warnings(case),
            *(text for text in run.problem.warnings() if text != REDUNDANT_POINTS),
            *run.remarks.warnings,
            *remarks.warnings(run, found, tip, has_collapsed, error),
        ],
        notes=[*run.problem.notes(), *run.remarks.notes, *remarks.notes(run, path)],
        partial=errors is None,
        case=as_json(case.stated),
    )
    strengths = strengths_of(run.problem, "yield_strength")(mesh.centroids)
    field = partial(plastic_field, run.body, mesh, strengths)
    frames = [Frame(run.problem, run.body, partial(field, s), s.factor) for s in states]
    return with_frames(result, frames)
