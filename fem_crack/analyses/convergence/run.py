"""Solve a case on ever finer meshes, and find how fast each method's K converges."""

from itertools import groupby, product

from fem_crack.analyses.common.context import analysis, case_context
from fem_crack.analyses.common.modelled_keys import convergence_warnings
from fem_crack.analyses.common.problem import problem_of, with_model
from fem_crack.analyses.convergence.levels import converged_tip, has_zero_K, measure
from fem_crack.analyses.convergence.meshes import MESHES, mesh_sequence
from fem_crack.analyses.convergence.rates import departure_notes, observed_rates
from fem_crack.analyses.convergence.result import ELEMENTS, ConvergenceResult, Level
from fem_crack.case.case import Case, Tables, as_json
from fem_crack.core.errors import InputError, required
from fem_crack.core.progress import ProgressCallback
from fem_crack.fe.pins import seat_pins
from fem_crack.intensity.adaptive import Solved
from fem_crack.intensity.fixed_mesh import FixedSolution, solve_reference
from fem_crack.intensity.validity import interface_warnings
from fem_crack.meshing.fixed_sizing import describe_sizes
from fem_crack.meshing.mesher import quadratic_mesh
from fem_crack.problem import face_stress
from fem_crack.problem.channels import TOTAL
from fem_crack.problem.surface_crack import has_surface_crack

_REFERENCE_TOLERANCE = 1e-5


@analysis
def convergence(case: Case, *, progress: ProgressCallback | None = None) -> ConvergenceResult:
    """Find how K converges as a mesh is refined, for three kinds of triangle and four methods.

    A coarse mesh is halved three times. Each mesh is solved with linear triangles, and with
    quadratic ones with and without quarter points. Errors are measured against an adaptive solve.

    Args:
        case: A plane part, its cracks and its loads. Any `mesh.size` and `mesh.tip_size` are those
            of the coarsest mesh.
        progress: A function that is called with a line of text after each solve.

    Returns:
        A `ConvergenceResult`.

    Raises:
        InputError: If the case has no plane part with a crack and a load, or three meshes do not
            fit in `solve.max_elements`.
        SolveError: If meshing or solving fails.

    Example:
        >>> result = fem_crack.convergence(fem_crack.load_case(fem_crack.example("sent")))
        >>> [(rates.order, round(rates.interaction)) for rates in result.rates]
        [(1, 1), (2, 1), (2, 1)]
    """
    with case_context(case) as tables:
        _require_plane_part(tables)
        problem = problem_of(case)
        required(tables.load or tables.residual, "load")
        elasticity = problem.elasticity
        body = seat_pins(problem.loaded([TOTAL]), elasticity, tables.solve).body
        sizing, meshes = mesh_sequence(body, tables)
        reference = solve_reference(body, elasticity, tables.solve, _REFERENCE_TOLERANCE)
        levels = []
        runs = list(product(ELEMENTS, enumerate(meshes)))
        for done, ((order, quarter_point), (halvings, linear)) in enumerate(runs, 1):
            mesh = quadratic_mesh(body, linear, quarter_point)
            solution = FixedSolution(body, mesh, order, elasticity)
            levels += [
                Level(
                    tip=tip,
                    order=order,
                    quarter_point=quarter_point,
                    size=sizing.largest / 2**halvings,
                    tip_size=tip_size / 2**halvings,
                    unknowns=solution.unknowns,
                    **measure(solution, reference, tip),
                )
                for tip, tip_size in enumerate(sizing.rosettes)
            ]
            if progress:
                progress(f"solved {done} of {len(runs)} meshes")
    tips = [converged_tip(body, elasticity, reference, tip) for tip in range(len(body.tips))]
    levels.sort(key=lambda level: level.tip)
    series = groupby(levels, lambda level: (level.tip, level.order, level.quarter_point))
    rates = [observed_rates(list(each), tips[key[0]]) for key, each in series]
    notes = [f"The coarsest mesh's size is {describe_sizes([sizing])}."]
    if len(meshes) < MESHES:
        notes.append(f"There are only {len(meshes)} meshes; raise solve.max_elements for one more.")
    result = ConvergenceResult(
        tips=tips,
        levels=levels,
        rates=rates,
        warnings=[
            *convergence_warnings(case),
            *problem.warnings(),
            *face_stress.plane_warnings(problem.tables, [body]),
            *interface_warnings([body]),
            *_reference_warnings(reference, tables),
        ],
        notes=[*problem.shape.notes, *notes, *departure_notes(rates)],
        case=as_json(case.stated),
    )
    return with_model(result, case)


def _require_plane_part(tables: Tables) -> None:
    """Refuse a case whose K comes from no plane mesh."""
    if has_surface_crack(tables):
        raise InputError(
            "part.kind: a surface crack's K comes from a formula, so there is no mesh to refine; "
            "`convergence` takes a plane part with a through crack"
        )
    if tables.part is None:
        raise InputError("part: is missing, so there is no mesh to refine; add a plane part")


def _reference_warnings(reference: Solved, tables: Tables) -> list[str]:
    """Warn of each tip whose converged K is zero, negative, or too rough to measure errors by."""
    warnings = []
    for tip, ((K_I, K_II, _), error) in enumerate(
        zip(reference.values[0], reference.errors, strict=True)
    ):
        if has_zero_K(reference, tip):
            warnings.append(f"K is zero at tip {tip}, so it has no relative errors and no rates.")
            continue
        if K_I < -(reference.negligible[0, tip] + error * abs(K_II)):
            warnings.append(f"K_I is negative at tip {tip}: the faces overlap.")
        if error > min(_REFERENCE_TOLERANCE, tables.solve.tolerance):
            warnings.append(
                f"The converged K of tip {tip} is good only to {error:.2g}, and so are the errors. "
                f"Raising solve.max_elements (now {tables.solve.max_elements:,}) may help."
            )
    return warnings
