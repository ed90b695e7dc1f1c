"""The source of K for growth by 3D finite elements."""

from fem_crack.analyses.common.solid_problem import solid_problem_of
from fem_crack.analyses.grow.flaw_checks import can_end, refuse_misalignment
from fem_crack.case.case import Case
from fem_crack.case.surface_tables import SurfaceCrackedPlate
from fem_crack.core.display import show_length
from fem_crack.core.errors import CrackTooLong, InputError, required
from fem_crack.intensity import solid_validity
from fem_crack.intensity.sources.solid import SolidSource, first_source
from fem_crack.intensity.sources.solid_solver import GrowingSolid
from fem_crack.loading.sequence import LoadSequence
from fem_crack.problem.notes import model_notes
from fem_crack.readers.tables.columns import Remarks


def solid_source(
    case: Case, sequence: LoadSequence, toughness: float, remarks: Remarks
) -> SolidSource:
    """Return the source of K by 3D finite elements, once the case's loads and stops suit it."""
    tables, stop = case.tables, case.tables.stop
    cyclic = (load for load in required(tables.load, "load") if not load.steady)
    if not any(load.model_fields_set - {"residual_stress", "steady", "history"} for load in cyclic):
        raise InputError("load: every load is steady or residual, so nothing cycles")
    if tables.zone:
        raise InputError("zone: a 3D crack grows in one material; drop the zones, or part.state")
    refuse_misalignment(tables)
    problem = solid_problem_of(case)
    # A crack goes on through a plate that has no width only if something could then stop it.
    is_endless = isinstance(tables.part, SurfaceCrackedPlate) and not tables.part.width
    goes_through = can_end(is_endless, toughness, stop) and not stop.depth
    source = first_source(GrowingSolid(problem, sequence), goes_through)
    if (
        stop.depth
        and (depth := source.size(source.start).get("depth", 0.0)) * (1 + 1e-6) >= stop.depth
    ):
        raise CrackTooLong(
            f"stop.depth: {show_length(stop.depth)} is not beyond the crack's initial "
            f"{show_length(depth)}; raise it"
        )
    fronts = [front for crack in problem.cracks for front in crack.fronts]
    remarks.notes += [
        *problem.notes,
        *model_notes(problem.tables, False, cycles=True),
        *solid_validity.end_notes(fronts),
    ]
    remarks.warnings += problem.warnings
    return source
