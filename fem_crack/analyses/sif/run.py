"""K, T and J of a case's cracks."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from fem_crack.analyses.common import validity
from fem_crack.analyses.common.context import analysis, attach_partial_result, case_context, xy
from fem_crack.analyses.common.modelled_keys import sif_warnings
from fem_crack.analyses.common.problem import problem_of
from fem_crack.analyses.common.reactions import Reaction
from fem_crack.analyses.sif import fixed_mesh
from fem_crack.analyses.sif.fit import add_fit, check_degree, fitting_width
from fem_crack.analyses.sif.result import SifResult, TipIntensity
from fem_crack.analyses.sif.strength_checks import LoadedTip, strength_remarks
from fem_crack.case.case import Case, Tables, as_json
from fem_crack.core import units
from fem_crack.core.display import show_intensity, show_length
from fem_crack.core.errors import InputError, error_context, required
from fem_crack.core.in_memory import plain_data
from fem_crack.core.progress import ProgressCallback
from fem_crack.core.schema import reading, to_internal
from fem_crack.core.units import MPA_SQRT_M
from fem_crack.core.vocabulary import split_heading
from fem_crack.geometry.body import Body
from fem_crack.geometry.crack import Tip
from fem_crack.intensity import handbook
from fem_crack.intensity.sources.plane import ligament
from fem_crack.intensity.validity import interface_warnings, tolerance_warnings
from fem_crack.problem import face_stress
from fem_crack.problem.channels import TOTAL
from fem_crack.problem.kinds import has_no_plane_model, is_solid
from fem_crack.problem.problem import Problem
from fem_crack.results.frames import Frame, with_frames

if TYPE_CHECKING:
    from fem_crack.analyses.sif.reference import Reference


@analysis
def sif(
    case: Case,
    lengths: Iterable[float | str] | float | str | None = None,
    *,
    reference: Any = None,
    fit: int | None = None,
    progress: ProgressCallback | None = None,
) -> SifResult:
    """Find the stress intensity factors, T-stress and J of a case's cracks under its loads.

    Args:
        case: The part, its cracks and its loads. Its `solve.k` chooses the source of K.
        lengths: One crack length or several, in place of the case's own. Each is a number in the
            case's units, or a string or a Pint quantity with its own. For a surface crack they are
            depths.
        reference: Your own K, to set beside each tip's: a function from a length in mm to K in
            MPa√m, a "file.py:name" if the case trusts code, or a table of K as a path or in memory.
        fit: The degree of a polynomial to fit to Y. It needs two more lengths than that.
        progress: A function that is called with a line of text after each length.

    Returns:
        A `SifResult`, with an entry for each tip at each length.

    Raises:
        InputError: If the case lacks something that is needed, a length does not fit the part,
            or the reference gives no K at a length.
        SolveError: If meshing or solving fails. Its `partial` holds any lengths that were solved.

    Example:
        >>> case = fem_crack.load_case(fem_crack.example("ct"), {"solve.k": "handbook"})
        >>> [round(tip.K_I, 2) for tip in fem_crack.sif(case, [16, "30 mm"]).tips]
        [5.36, 8.77]
        >>> tip = fem_crack.sif(case, reference=lambda a: 1.35 * a**0.5).tips[0]
        >>> round(tip.K_I_reference, 2), round(tip.reference_gap, 3)
        (5.4, 0.008)
    """
    with case_context(case) as tables:
        wanted = None if lengths is None else _in_millimetres(tables, lengths)
        if fit is not None:
            check_degree(fit, wanted, tables)
        users_K = None
        if reference is not None:
            from fem_crack.analyses.sif.reference import Reference  # and with it the table readers

            users_K = Reference(case, reference)
        if is_solid(tables):
            from fem_crack.analyses.sif.solid import of_a_solid

            return of_a_solid(case, wanted, users_K, fit, progress)
        if has_no_plane_model(tables) or tables.solve.is_users_own:
            return _without_a_plane_part(case, wanted, users_K, fit)
        problem = problem_of(case)
        required(tables.load or tables.residual, "load")
        with error_context("lengths"):  # every length is checked before any is solved
            problems = [problem.with_length(length) for length in wanted] if wanted else [problem]
        if users_K:
            users_K.check(tip.length for each in problems for tip in each.body.tips)
        if fit is None:
            return _solve_each(case, problems, users_K, progress)
        width = fitting_width(problems)
        return add_fit(_solve_each(case, problems, users_K, progress), fit, width)


def _without_a_plane_part(
    case: Case, lengths: list[float] | None, reference: "Reference | None", degree: int | None
) -> SifResult:
    """Return the result for a part-through crack, or for the user's own table or formula."""
    from fem_crack.analyses.sif import formulas

    if has_no_plane_model(case.tables):
        result = formulas.of_a_flaw(case, lengths, degree)
    elif case.tables.solve.source == "table":
        result = formulas.from_table(case, lengths)
    else:
        result = formulas.from_function(case, lengths)
    return reference.compare(result) if reference else result


def _solve_each(
    case: Case,
    problems: list[Problem],
    reference: "Reference | None",
    progress: ProgressCallback | None,
) -> SifResult:
    """Return the result for plane problems that differ only in their crack length."""
    tables = case.tables
    tips: list[TipIntensity] = []
    loaded: list[LoadedTip] = []
    frames: list[Frame] = []
    reactions: list[Reaction] = []
    ligaments: list[float] = []
    shut: list[TipIntensity] = []

    def result(partial: bool) -> SifResult:
        """Return the result of the lengths that are solved so far."""
        notes, failures = strength_remarks(loaded)
        warnings = [
            *sif_warnings(case, checks_collapse=problems[0].specimen is not None),
            *problems[0].warnings(),
            *face_stress.plane_warnings(problems[0].tables, (p.body for p in problems)),
            *interface_warnings(p.body for p in problems),
            *_warnings(problems[0], loaded, ligaments, shut),
            *failures,
        ]
        made = SifResult(
            source=tables.solve.source,
            handbook=handbook.formula_names(problems[0]),
            tips=tips,
            reactions=reactions,
            warnings=warnings,
            notes=[
                *problems[0].notes(),
                *fixed_mesh.fixed_mesh_notes(tables, (p.body for p in problems[: len(frames)])),
                *notes,
            ],
            partial=partial,
            case=as_json(case.stated),
        )
        return with_frames(reference.compare(made) if reference else made, frames)

    with attach_partial_result(lambda: result(True) if tips else None):
        for done, problem in enumerate(problems):
            body = problem.loaded([TOTAL])
            if tables.solve.k == "handbook":
                measured = _from_handbook(problem, body)
            else:
                from fem_crack.analyses.sif.elements import from_elements

                measured, own, frame = from_elements(problem, body)
                reactions += own
                frames.append(frame)
            ligaments += [ligament(body, tip)[0] for tip in body.tips]
            for index, values in enumerate(measured):
                is_shut = values["K_I"] < -values.pop("noise", 0.0)
                tips.append(_tip_result(problem, body, index, values))
                loaded.append(_loaded_tip(problem, body.tips[index], tips[-1]))
                if is_shut:
                    shut.append(tips[-1])
            if progress:
                progress(f"solved {done + 1} of {len(problems)} crack lengths")
        return result(False)


def _in_millimetres(tables: Tables, lengths: Any) -> list[float]:
    """Return the `lengths` that were given to `sif` as a list of numbers in mm."""
    with error_context("lengths"), reading(tables.units.bare()):
        # A Series is headed as a table's column is, and its heading may hold the unit.
        unit = split_heading(str(getattr(lengths, "name", "")))[1]
        stated = plain_data(lengths)
        if isinstance(stated, str | bytes) or not isinstance(stated, Iterable):
            stated = [stated]
        values = [to_internal(f"{a} {unit}" if unit else a, units.LENGTH)[0] for a in stated]
        if not values:
            raise InputError("give at least one")
    if len(values) > tables.solve.max_steps:
        raise InputError(
            f"solve.max_steps: {len(values):,} lengths are more than the limit of "
            f"{tables.solve.max_steps}; raise it, or ask for fewer"
        )
    return values


def _from_handbook(problem: Problem, body: Body) -> list[dict[str, Any]]:
    """Return each tip's fields of `TipIntensity` by the specimen's formula, with K in MPa√mm."""
    handbook.require_formula(problem)
    length = body.tips[0].length
    K, error = handbook.intensity(problem, TOTAL, length), handbook.accuracy(problem, TOTAL, length)
    material = problem.tables.material
    elastic = material and len(material.given("E", "nu")) == 2
    J = K**2 / problem.elasticity.E_prime if elastic else None
    return [{"K_I": K, "K_II": 0.0, "error": error, "J": J} for _ in body.tips]


def _tip_result(problem: Problem, body: Body, index: int, values: dict[str, Any]) -> TipIntensity:
    """Return a tip's record, with the handbook's K and Y added and every K turned to MPa√m."""
    tip = body.tips[index]
    if not problem.without_formula:
        values["K_I_handbook"] = handbook.intensity(problem, TOTAL, tip.length)
    if nominal := handbook.nominal_intensity(problem, body, tip.length):
        values["Y"], values["Y_definition"] = values["K_I"] / nominal[0], nominal[1]
    values = {k: v / MPA_SQRT_M if k.startswith("K_") else v for k, v in values.items()}
    return TipIntensity(tip=index, position=xy(tip.position), length=tip.length, **values)


def _loaded_tip(problem: Problem, tip: Tip, measured: TipIntensity) -> LoadedTip:
    """Return the tip with its material and net-section stress, for the strength checks."""
    material = problem.tables.material_at(tip.length, problem.body.zoning.name_at(tip.position))
    return LoadedTip(measured, material, handbook.net_section(problem, TOTAL, tip.length))


def _warnings(
    problem: Problem, loaded: list[LoadedTip], ligaments: list[float], shut: list[TipIntensity]
) -> list[str]:
    """Return warnings on the tolerance, the formula's range, plasticity and overlapping faces.

    `ligaments` has the length ahead of each tip in mm, and `shut` the tips whose K_I is negative.
    """
    tips = [each.tip for each in loaded]
    errors = [tip.error or 0.0 for tip in tips]
    if fixed_mesh.uses_fixed_mesh(problem.tables):
        warnings = fixed_mesh.fixed_mesh_warnings(problem.tables, errors)
    else:
        warnings = tolerance_warnings(errors, problem.tables.solve)
    warnings += handbook.range_warnings(problem, (tip.length for tip in tips))
    warnings += validity.plasticity_warnings(
        (tip.length, tip.K_I * MPA_SQRT_M, left, material)
        for (tip, material, _), left in zip(loaded, ligaments, strict=True)
    )
    if shut:
        tip = shut[0]
        warnings.append(
            f"K_I is negative at tip {tip.tip} ({show_intensity(tip.K_I * MPA_SQRT_M, 4)} at a = "
            f"{show_length(tip.length, 4)}): the faces overlap. Contact is not modelled, so a "
            "real crack would be shut there."
        )
    return warnings
