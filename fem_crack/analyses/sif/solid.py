"""K along the fronts of a case in 3D."""

import math
from dataclasses import dataclass, field

import numpy as np

from fem_crack.analyses.common import validity
from fem_crack.analyses.common.context import attach_partial_result
from fem_crack.analyses.common.modelled_keys import sif_warnings
from fem_crack.analyses.common.reactions import Reaction, solid_reactions
from fem_crack.analyses.common.solid_problem import solid_problem_of
from fem_crack.analyses.sif.fit import add_fit, fitting_width
from fem_crack.analyses.sif.reference import Reference
from fem_crack.analyses.sif.result import FrontIntensity, PointIntensity, SifResult, TipIntensity
from fem_crack.analyses.sif.solid_handbook import Handbook
from fem_crack.analyses.sif.strength_checks import LoadedTip, strength_remarks
from fem_crack.case.case import Case, as_json
from fem_crack.case.tables import Material
from fem_crack.core.arrays import Floats
from fem_crack.core.display import show_intensity
from fem_crack.core.errors import InputError, error_context, required
from fem_crack.core.progress import ProgressCallback
from fem_crack.core.units import MPA_SQRT_M
from fem_crack.fields.solid.state import kept_state
from fem_crack.geometry.solid.body import SolidBody
from fem_crack.geometry.solid.crack import KeyPoint, ligaments
from fem_crack.geometry.solid.plane import show
from fem_crack.intensity import solid_validity
from fem_crack.intensity.front_values import FrontSolution
from fem_crack.intensity.kinking import equivalent_in_three_modes
from fem_crack.intensity.solid_adaptive import solve_solid
from fem_crack.problem import face_stress
from fem_crack.problem.channels import TOTAL
from fem_crack.problem.solid.extruded import ExtrudedProblem
from fem_crack.problem.solid.problem import SolidProblem
from fem_crack.results.frames import Frame, solid_frame, with_frames


@dataclass
class _Findings:
    """What the sizes that are solved so far have given."""

    tips: list[TipIntensity] = field(default_factory=list)
    fronts: list[FrontIntensity] = field(default_factory=list)
    loaded: list[LoadedTip] = field(default_factory=list)
    yielding: list[tuple[float, float, float, Material | None]] = field(default_factory=list)
    errors: list[float] = field(default_factory=list)
    frames: list[Frame] = field(default_factory=list)
    reactions: list[Reaction] = field(default_factory=list)


def of_a_solid(
    case: Case,
    sizes: list[float] | None,
    reference: Reference | None,
    degree: int | None,
    progress: ProgressCallback | None,
) -> SifResult:
    """Return the result by 3D finite elements, at the case's own size or at each of these."""
    required(case.tables.load or case.tables.residual, "load")
    own = solid_problem_of(case)
    with error_context("lengths"):  # every size is checked before any is solved
        problems = [own.with_size(size) for size in sizes] if sizes else [own]
    if reference:
        reference.check(problem.cracks[0].key_points[0].length for problem in problems)
    width = None if degree is None else _fitting_width(problems)
    found = _Findings()

    def result(partial: bool) -> SifResult:
        made = _result(case, problems[: len(found.errors)], found, partial)
        with_frames(made, found.frames)
        return reference.compare(made) if reference else made

    with attach_partial_result(lambda: result(True) if found.errors else None):
        for done, problem in enumerate(problems):
            _solve(problem, found)
            if progress:
                progress(f"solved {done + 1} of {len(problems)} crack sizes")
    return add_fit(result(False), degree, width) if degree is not None and width else result(False)


def _fitting_width(problems: list[SolidProblem]) -> float:
    """Return the size that the first tip's length is divided by, in a fit of Y."""
    planes = [each.plane for each in problems if isinstance(each, ExtrudedProblem)]
    if planes and all(crack.form == "through" for crack in problems[0].tables.crack):
        return fitting_width(planes)
    if not problems[0].nominal_stress():
        raise InputError("fit: this part and its loads have no nominal stress, and so no Y")
    crack = problems[0].cracks[0]
    if crack.fronts[0].is_closed:
        raise InputError("fit: an embedded crack has two ligaments, and so no one width to fit by")
    point = crack.key_points[0]
    ahead = point.front.advance(np.array([point.parameter]))
    corners = (crack.sheets[0].section.chords - point.front.curve(point.parameter)) / ahead
    return point.length + float(corners.real.max())


def _solve(problem: SolidProblem, found: _Findings) -> None:
    """Solve one size, and add what it gives to the findings."""
    tables, body = problem.tables, problem.loaded([TOTAL])
    limits = tables.solid_tolerance, tables.solve.max_elements
    solved = solve_solid(body, problem.elasticity, *limits)
    handbook, unknowns = Handbook(problem), solved.solution.space.unknowns
    tips: list[TipIntensity] = []
    fronts: list[FrontIntensity] = []
    for number, crack in enumerate(body.cracks):
        size = crack.key_points[0].length
        at_key_points: dict[KeyPoint, tuple[PointIntensity, Floats]] = {}
        for solution in (each for each in solved.fronts if each.front in crack.fronts):
            keys = [point for point in crack.key_points if point.front is solution.front]
            t = np.append(solution.t, [point.parameter for point in keys])
            points, by_faces = _points(solution, t, handbook)
            listed = len(solution.t)
            at_key_points |= dict(
                zip(keys, zip(points[listed:], by_faces[listed:], strict=True), strict=True)
            )
            is_closed = solution.front.is_closed
            fronts.append(
                FrontIntensity(crack=number, length=size, closed=is_closed, points=points[:listed])
            )
            _judge(problem, body, solution, size, handbook, found)
        for key in crack.key_points:
            point, by_faces = at_key_points[key]
            nominal, definition = handbook.nominal_intensity(size)
            tips.append(
                TipIntensity(
                    **point.model_dump(exclude={"angle"}),
                    tip=len(tips),
                    name=key.name,
                    length=key.length,
                    K_II_displacement=by_faces[1],
                    Y=point.K_I * MPA_SQRT_M / nominal if nominal else None,
                    Y_definition=definition,
                    unknowns=unknowns,
                )
            )
    size = body.cracks[0].key_points[0].length
    state = kept_state(solved.solution, solved.fronts)
    found.frames.append(solid_frame(problem, body, size, state=state))
    found.reactions += solid_reactions(state)
    found.tips += tips
    found.fronts += fronts
    found.errors.append(solved.error)


def _points(
    solution: FrontSolution, t: Floats, handbook: Handbook
) -> tuple[list[PointIntensity], Floats]:
    """Return the records at values of a front's parameter, and K [t, mode] from the faces."""
    front = solution.front
    K, by_faces = solution.K_at(t)[0] / MPA_SQRT_M, solution.K_from_the_faces(0, t) / MPA_SQRT_M
    J, errors = solution.J_at(0, t), solution.relative_errors(0, t)
    digits = 9 - math.floor(math.log10(front.length))
    positions = front.points(t).round(digits - 2) + 0.0
    angles = np.degrees(t).round(5) % 360
    points = [
        PointIntensity(
            position=positions[n].tolist(),
            angle=angles[n] if front.is_elliptic else None,
            K_I=K[n, 0],
            K_II=K[n, 1],
            K_III=K[n, 2],
            J=J[n],
            error=errors[n],
            K_I_displacement=by_faces[n, 0],
            K_I_handbook=handbook.intensity(t[n]),
        )
        for n in range(len(t))
    ]
    return points, by_faces


def _judge(
    problem: SolidProblem,
    body: SolidBody,
    solution: FrontSolution,
    size: float,
    handbook: Handbook,
    found: _Findings,
) -> None:
    """Add each point of a front to those that are checked for fracture and for yielding."""
    front = solution.front
    ahead = ligaments(body.sheet_of(front), front, front.within_margins(solution.t))
    for point, K, ligament in zip(front.points(solution.t), solution.K[0], ahead, strict=True):
        material = problem.tables.material_at(size, body.zoning.name_at(complex(*point[:2])))
        equivalent = equivalent_in_three_modes(K, solution.material.nu) / MPA_SQRT_M
        tip = TipIntensity(tip=0, position=(0, 0), length=size, K_I=equivalent, K_II=0, error=None)
        found.loaded.append(LoadedTip(tip, material, handbook.net_section))
        found.yielding.append((size, K[0], ligament, material))


def _result(case: Case, problems: list[SolidProblem], found: _Findings, partial: bool) -> SifResult:
    tables, handbooks = case.tables, [Handbook(problem) for problem in problems]
    notes, failures = strength_remarks(found.loaded)
    fronts = [front for problem in problems for crack in problem.cracks for front in crack.fronts]
    return SifResult(
        source="fe",
        handbook=handbooks[0].name,
        tips=found.tips,
        fronts=found.fronts,
        reactions=found.reactions,
        warnings=[
            *sif_warnings(case, checks_collapse=handbooks[0].net_section is not None),
            *dict.fromkeys(warning for problem in problems for warning in problem.warnings),
            *face_stress.solid_warnings(problems[0].tables, [p.cracks for p in problems]),
            *solid_validity.tolerance_warnings(max(found.errors), tables.solid_tolerance, tables),
            *validity.plasticity_warnings(found.yielding),
            *_overlap_warnings(found.fronts),
            *failures,
        ],
        notes=[
            *dict.fromkeys(note for problem in problems for note in problem.notes),
            *face_stress.file_notes(problems[0].tables),
            *solid_validity.end_notes(fronts),
            # The formula is only shown beside K, so its range casts no doubt on that.
            *handbooks[0].range_remarks(handbooks[1:]),
            *notes,
        ],
        partial=partial,
        case=as_json(case.stated),
    )


def _overlap_warnings(fronts: list[FrontIntensity]) -> list[str]:
    """Warn of the most negative K_I, unless that is within its error of zero."""
    points = [point for front in fronts for point in front.points]
    shut = [p for p in points if p.K_I < -p.error * math.hypot(p.K_I, p.K_II, p.K_III)]
    if not shut:
        return []
    worst = min(shut, key=lambda point: point.K_I)
    return [
        f"K_I is negative on the front, down to {show_intensity(worst.K_I * MPA_SQRT_M, 4)} at "
        f"{show(worst.position)}: the faces overlap. Contact is not modelled; it would shut the "
        "crack there, and change K elsewhere."
    ]
