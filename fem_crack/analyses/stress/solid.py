"""The peak stress of a case in 3D, without its cracks."""

import functools

import numpy as np

from fem_crack.analyses.common.context import attach_partial_result
from fem_crack.analyses.common.modelled_keys import stress_warnings
from fem_crack.analyses.common.solid_problem import solid_problem_of
from fem_crack.analyses.stress import remarks
from fem_crack.analyses.stress.nominal import nominal_stress
from fem_crack.analyses.stress.result import Peak, Reaction, StressResult
from fem_crack.analyses.stress.solid_peak import SolidSearch, refine
from fem_crack.case.case import Case, as_json
from fem_crack.core.display import show_length, show_stress
from fem_crack.core.errors import InputError
from fem_crack.core.progress import ProgressCallback
from fem_crack.fe.solid.space import SolidSpace
from fem_crack.fields.solid.arrays import solid_field
from fem_crack.fields.solid.reactions import support_reactions
from fem_crack.fields.solid.sharp_edges import NOTCH
from fem_crack.geometry.solid.plane import show
from fem_crack.problem.channels import TOTAL
from fem_crack.problem.solid.extruded import ExtrudedProblem
from fem_crack.problem.solid.problem import SolidProblem
from fem_crack.results.frames import Frame, with_frames

_ROUNDING = 1e-6


def of_a_solid(case: Case, progress: ProgressCallback | None) -> StressResult:
    """Return the result by 3D finite elements."""
    problem = solid_problem_of(case.with_values({"crack": None}), needs_crack=False)
    meshes: list[SolidSearch] = []
    with attach_partial_result(
        lambda: _result(case, problem, meshes[-1], partial=True) if meshes[1:] else None
    ):
        for found in refine(problem, problem.loaded([TOTAL])):
            meshes.append(found)
            if progress:
                progress(f"mesh {len(meshes)}: the peak is {show_stress(found.value, 5)}")
    if not meshes[1:]:
        raise InputError(remarks.TOO_FEW_ELEMENTS)
    return _result(case, problem, meshes[-1], partial=False)


def _result(case: Case, problem: SolidProblem, found: SolidSearch, partial: bool) -> StressResult:
    """Return the result of the search on the last mesh."""
    state, peak = found.state, None
    if not found.unbounded:
        error = max(found.error / found.scale, _ROUNDING)
        peak = Peak(value=found.value, position=(found.position + 0.0).tolist(), error=error)
    nominal, definition = None, None
    if isinstance(problem, ExtrudedProblem):
        plane = problem.plane
        nominal, definition = nominal_stress(plane, plane.loaded([TOTAL])) or (None, None)
    result = StressResult(
        peak=peak,
        unbounded_at=found.unbounded[1].tolist() if found.unbounded else None,
        Kt=peak.value / nominal if peak and nominal else None,
        nominal=nominal,
        nominal_definition=definition,
        reactions=[
            Reaction(position=at.tolist(), force=force.tolist(), moment=moment.tolist())
            for at, force, moment in support_reactions(state)
        ],
        unknowns=SolidSpace(state.mesh).unknowns,
        warnings=[*stress_warnings(case), *problem.warnings, *_warnings(problem, found)],
        notes=[*problem.notes, *_notes(found)],
        partial=partial,
        case=as_json(case.stated),
    )
    return with_frames(
        result, [Frame(problem, state.body, functools.partial(solid_field, problem.tables, state))]
    )


def _warnings(problem: SolidProblem, found: SolidSearch) -> list[str]:
    """Warn that there is no peak, that it missed the tolerance, or that it is past yield."""
    if found.unbounded:
        kind, point = found.unbounded
        return [remarks.no_peak(kind, show(point), is_a_corner=kind == NOTCH)]
    field = found.field
    warnings = remarks.missed_tolerance(found.error / found.scale, problem.tables.solid_tolerance)
    strengths = field.cell_data.get("yield_strength", np.nan)
    use = field.point_data["von_mises"][field.tetrahedra].max(axis=1) / strengths
    use = np.where(field.cell_data["singular"], 0.0, np.nan_to_num(use))
    place = show(found.state.mesh.centroids[use.argmax()])
    return [*warnings, *remarks.past_yield(use.max(), place)]


def _notes(found: SolidSearch) -> list[str]:
    """Say which places were left out of the search, and if nothing is in tension."""
    if found.unbounded:
        return []
    notes = [
        f"Stress may be unbounded along each {edges.kind}, so the peak was not sought within "
        f"{show_length(edges.radius, 2)} of one, as at {show(edges.points[0])}."
        for edges in found.sharp
    ]
    if found.value < 0.01 * found.scale:
        notes.append(remarks.NO_TENSION)
    return notes
