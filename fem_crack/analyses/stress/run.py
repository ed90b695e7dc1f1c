"""The peak stress of a case's part without its cracks."""

import functools
import math

import numpy as np

from fem_crack.analyses.common.context import analysis, attach_partial_result, case_context, xy
from fem_crack.analyses.common.modelled_keys import stress_warnings
from fem_crack.analyses.common.problem import problem_of
from fem_crack.analyses.stress import remarks
from fem_crack.analyses.stress.nominal import nominal_stress
from fem_crack.analyses.stress.peak import Search, refine, scale_of
from fem_crack.analyses.stress.result import Peak, Reaction, StressResult
from fem_crack.analyses.stress.sharp_points import CORNER, SharpPoint, sharp_points
from fem_crack.case.case import Case, as_json
from fem_crack.case.parts.base import PlanePart
from fem_crack.core.display import show_length, show_stress
from fem_crack.core.errors import InputError, required
from fem_crack.core.progress import ProgressCallback
from fem_crack.fe.reactions import support_reactions
from fem_crack.fields.arrays import nodal_field, yield_strengths
from fem_crack.fields.nodal import NodalField
from fem_crack.fields.solve import refine_to_mark, solve_stresses
from fem_crack.geometry.body import Body
from fem_crack.geometry.edges import show
from fem_crack.meshing.sizing import Sizing
from fem_crack.problem.channels import TOTAL
from fem_crack.problem.problem import Problem
from fem_crack.problem.surface_crack import has_surface_crack
from fem_crack.results.frames import Frame, with_frames

_MOST_LISTED = 4
_ROUNDING = 1e-6
# The error from the arcs that stand for an ellipse or a spline: twice the worst on ellipses.
_OF_A_FITTED_CURVE = 6e-4


@analysis
def stress(case: Case, *, progress: ProgressCallback | None = None) -> StressResult:
    """Find the peak stress of a part without its cracks, and its stress concentration factor.

    Args:
        case: A part with its loads and supports. The mesh is refined until the peak's error
            meets `solve.tolerance`.
        progress: A function that is called with a line of text after each mesh.

    Returns:
        A `StressResult`, with the peak in MPa, K_t, and the supports' reactions. Its `field()`
        gives the stress everywhere.

    Raises:
        InputError: If the case lacks a part, E and nu, or a load.
        SolveError: If meshing or solving fails. Its `partial` holds the last mesh's result.

    Example:
        >>> case = fem_crack.load_case(fem_crack.example("plate-with-hole"), {"crack": None})
        >>> round(fem_crack.stress(case).Kt, 2)
        3.35
    """
    with case_context(case) as tables:
        if has_surface_crack(tables):
            raise InputError("part.kind: without its crack this plate has no stress concentration")
        if not (isinstance(required(tables.part, "part"), PlanePart) or tables.is_3d):
            raise InputError('part.state: this part has no plane model; set it to "3d"')
        if all(load.on_faces for load in required(tables.load, "load")):
            raise InputError(
                "load: every load is on a crack, which `stress` leaves out; add another"
            )
        if tables.is_3d:
            from fem_crack.analyses.stress.solid import of_a_solid

            return of_a_solid(case, progress)
        problem = problem_of(case.with_values({"crack": None}), needs_crack=False)
        body = problem.loaded([TOTAL])
        sharp = sharp_points(body)
        meshes: list[Search] = []
        with attach_partial_result(
            lambda: _result(case, problem, sharp, meshes[-1], partial=True) if meshes[1:] else None
        ):
            for found in refine(problem, body, sharp):
                meshes.append(found)
                if progress:
                    progress(f"mesh {len(meshes)}: the peak is {show_stress(found.value, 5)}")
        if not (meshes[1:] or meshes[0].unbounded):
            raise InputError(remarks.TOO_FEW_ELEMENTS)
        return _result(case, problem, sharp, meshes[-1], partial=False)


def _result(
    case: Case, problem: Problem, sharp: list[SharpPoint], found: Search, partial: bool
) -> StressResult:
    """Return the result of the search on the last mesh."""
    solved = found.solved
    peak = None
    if not found.unbounded:
        error = max(found.error / scale_of(found), _ROUNDING)
        if _is_on_a_fitted_curve(solved.body, found.position):
            error += _OF_A_FITTED_CURVE
        peak = Peak(value=found.value, position=xy(found.position), error=error)
    nominal, definition = nominal_stress(problem, solved.body) or (None, None)
    reactions = support_reactions(solved.body, solved.solution, problem.elasticity)
    result = StressResult(
        peak=peak,
        unbounded_at=xy(found.unbounded.position) if found.unbounded else None,
        Kt=peak.value / nominal if peak and nominal else None,
        nominal=nominal,
        nominal_definition=definition,
        reactions=[Reaction(position=xy(at), force=xy(F), moment=M) for at, F, M in reactions],
        unknowns=2 * solved.solution.space.nodes,
        warnings=[*stress_warnings(case), *problem.warnings(), *_warnings(problem, found, peak)],
        notes=[*problem.shape.notes, *_notes(sharp, found)],
        partial=partial,
        case=as_json(case.stated),
    )
    frame = Frame(
        problem, solved.body, functools.partial(_field, problem, solved.body, solved.sizing)
    )
    return with_frames(result, [frame])


def _field(problem: Problem, body: Body, sizing: Sizing) -> NodalField:
    """Return the field on the mesh that gave the peak, made finer wherever else it must be."""
    return nodal_field(problem, refine_to_mark(problem, solve_stresses(problem, body, sizing)))


def _is_on_a_fitted_curve(body: Body, point: complex) -> bool:
    """Return whether a point is on an arc that runs on into one of nearly the same radius."""
    for loop in body.loops:
        for index, edge in enumerate(loop):
            if edge.center is not None and edge.distance(point) < 0.01 * edge.length:
                beside = loop[index - 1], loop[(index + 1) % len(loop)]
                ratios = [
                    other.radius / edge.radius for other in beside if other.center is not None
                ]
                return any(1e-6 < abs(math.log(ratio)) < 0.7 for ratio in ratios)
    return False


def _warnings(problem: Problem, found: Search, peak: Peak | None) -> list[str]:
    """Warn that there is no peak, that it missed the tolerance, or that it is past yield."""
    if point := found.unbounded:
        return [remarks.no_peak(point.kind, show(point.position), point.kind == CORNER)]
    assert peak is not None
    solved, tolerance = found.solved, problem.tables.solve.tolerance
    use = solved.recovered.levels.max(axis=1) / yield_strengths(problem, solved.body, solved.mesh)
    use = np.where(solved.is_singular(), 0.0, np.nan_to_num(use))
    return [
        *remarks.missed_tolerance(found.error / scale_of(found), tolerance, peak.error),
        *remarks.past_yield(use.max(), show(solved.mesh.centroids[use.argmax()])),
    ]


def _notes(sharp: list[SharpPoint], found: Search) -> list[str]:
    """Say which places were left out of the search, and if nothing is in tension."""
    notes: list[str] = []
    if found.unbounded:
        return notes
    for kind in dict.fromkeys(point.kind for point in sharp):
        own = [point for point in sharp if point.kind == kind]
        places = ", ".join(show(point.position) for point in own[:_MOST_LISTED])
        more = f" and {len(own) - _MOST_LISTED} more" if len(own) > _MOST_LISTED else ""
        radius = show_length(max(point.radius for point in own), 2)
        notes.append(
            f"Stress may be unbounded at each {kind}, so the peak was not sought within {radius} "
            f"of {places}{more}."
        )
    if found.value < 0.01 * found.solved.low_stress:
        notes.append(remarks.NO_TENSION)
    return notes
