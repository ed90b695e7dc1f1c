"""A case's part as a solid, read from its file if it has one, with its cracks."""

from fem_crack.analyses.common.problem import shape_of
from fem_crack.case.case import Case
from fem_crack.case.parts.solids import Cylinder, RoundBar, SolidPart
from fem_crack.case.surface_tables import SurfaceCrackedPlate
from fem_crack.core.errors import required
from fem_crack.problem.solid.extruded import ExtrudedProblem
from fem_crack.problem.solid.plate import PlateProblem
from fem_crack.problem.solid.problem import SolidProblem
from fem_crack.problem.solid.tube import TubeProblem


def solid_problem_of(case: Case, needs_crack: bool = True) -> SolidProblem:
    """Return the case's cracks, loads and supports placed on its solid."""
    tables = case.tables
    part = required(tables.part, "part")
    if needs_crack:
        required(tables.crack, "crack")
    if isinstance(part, SolidPart):
        raise NotImplementedError
    if isinstance(part, Cylinder | RoundBar):
        return TubeProblem(tables)
    if isinstance(part, SurfaceCrackedPlate):
        return PlateProblem(tables)
    return ExtrudedProblem(tables, shape_of(case))
