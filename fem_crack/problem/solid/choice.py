"""Choose the problem for a solid that is made from a case's numbers, or from a plane shape."""

from collections.abc import Callable

from fem_crack.case.case import Tables
from fem_crack.case.parts.base import Shape
from fem_crack.case.parts.solids import Cylinder, RoundBar
from fem_crack.problem.solid.extruded import ExtrudedProblem
from fem_crack.problem.solid.plate import PlateProblem
from fem_crack.problem.solid.problem import SolidProblem
from fem_crack.problem.solid.tube import TubeProblem
from fem_crack.problem.surface_crack import has_surface_crack


def built_problem(tables: Tables, shape: Callable[[], Shape]) -> SolidProblem:
    """Return the problem of any part but a `solid`. `shape` is called only for a plane part."""
    if isinstance(tables.part, Cylinder | RoundBar):
        return TubeProblem(tables)
    if has_surface_crack(tables):
        return PlateProblem(tables)
    return ExtrudedProblem(tables, shape())
