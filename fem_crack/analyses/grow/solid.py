"""What growth in 3D adds: its source of K, and its fronts and their planes for the result."""

import math
from typing import Any

from fem_crack.analyses.common.solid_problem import solid_problem_of
from fem_crack.analyses.grow.result import CrackPlane, GrownFront
from fem_crack.case.case import Case
from fem_crack.case.surface_tables import SurfaceCrackedPlate
from fem_crack.core.display import show_length
from fem_crack.core.errors import CrackTooLong, InputError, required
from fem_crack.growth.steps import Step
from fem_crack.intensity import solid_validity
from fem_crack.intensity.sources.solid import SolidSource, first_source
from fem_crack.intensity.sources.solid_solver import GrowingSolid
from fem_crack.readers.tables.columns import Remarks


def solid_source(
    case: Case, levels: tuple[float, float], toughness: float, remarks: Remarks
) -> SolidSource:
    """Return the source of K by 3D finite elements, once the case's loads and stops suit it."""
    tables, stop = case.tables, case.tables.stop
    cyclic = (load for load in required(tables.load, "load") if not load.steady)
    if not any(load.model_fields_set - {"residual_stress", "steady"} for load in cyclic):
        raise InputError("load: every load is steady or residual, so nothing cycles")
    if tables.zone:
        raise InputError("zone: a 3D crack grows in one material; drop the zones, or part.state")
    if tables.surface.misalignment_stress and isinstance(tables.part, SurfaceCrackedPlate):
        raise InputError(
            "surface.misalignment_stress: it would cycle with the load; for growth, give it as "
            "load.bending_stress"
        )
    problem = solid_problem_of(case)
    # A crack goes on through a plate that has no width only if something could then stop it.
    is_endless = isinstance(tables.part, SurfaceCrackedPlate) and not tables.part.width
    can_end = not is_endless or toughness < math.inf or stop.given("cycles", "repeats", "length")
    source = first_source(GrowingSolid(problem, levels), bool(can_end) and not stop.depth)
    if (
        stop.depth
        and (depth := source.size(source.start).get("depth", 0.0)) * (1 + 1e-6) >= stop.depth
    ):
        raise CrackTooLong(
            f"stop.depth: {show_length(stop.depth)} is not beyond the crack's initial "
            f"{show_length(depth)}; raise it"
        )
    fronts = [front for crack in problem.cracks for front in crack.fronts]
    remarks.notes += [*problem.notes, *solid_validity.end_notes(fronts)]
    remarks.warnings += problem.warnings
    return source


def fronts_of(steps: list[Step]) -> dict[str, Any]:
    """Return the result's fields `fronts` and `planes`."""
    source = steps[0].source
    assert isinstance(source, SolidSource)
    cracks = source.solid.problem.cracks
    sheets = [
        (n, sheet) for n, crack in enumerate(cracks) for sheet in crack.sheets if sheet.fronts
    ]
    sections = [id(sheet.section) for _, sheet in sheets]
    planes = [
        CrackPlane(
            crack=number,
            origin=sheet.plane.origin.tolist(),
            axes=sheet.plane.axes.tolist(),
            outlines=[[(p.real, p.imag) for p in loop] for loop in sheet.section.outlines()],
        )
        for number, sheet in sheets
    ]
    fronts = [
        GrownFront(
            cycles=step.cycles,
            plane=sections.index(id(front.section)),
            closed=front.is_closed,
            points=(front.plane.points(front.places[::2]) + 0.0).tolist(),
        )
        for step in steps
        for front in step.state.fronts
    ]
    return {"fronts": fronts, "planes": planes}
