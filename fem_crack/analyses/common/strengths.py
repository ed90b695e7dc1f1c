"""A plane part's strength from place to place."""

from collections.abc import Callable

import numpy as np

from fem_crack.case.tables import Material
from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.problem.problem import Problem


def by_zone(problem: Problem) -> dict[str | None, Material | None]:
    """Return the material of each zone that is an area, by its key, and last the case's own."""
    zones = enumerate(problem.tables.zone)
    own: dict[str | None, Material | None] = {
        f"zone.{index}": zone.material for index, zone in zones if not zone.between
    }
    own[None] = problem.tables.material
    return own


def strengths_of(problem: Problem, name: str) -> Callable[[PlanePoints], Floats]:
    """Return the named strength at points, in MPa. It is NaN where the case gives none."""
    table = np.array([getattr(each, name, None) for each in by_zone(problem).values()], float)
    return lambda points: table[problem.body.zoning.index_at(points)]
