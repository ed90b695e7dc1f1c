"""Cracks in a solid, as a flaw to assess by 3D finite elements."""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from fem_crack.analyses.assess.flaws import BySizes, LoadedFlaw
from fem_crack.analyses.common.solid_problem import solid_problem_of
from fem_crack.case.case import Case
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import required
from fem_crack.geometry.solid.crack import SolidCrack
from fem_crack.intensity import solid_validity
from fem_crack.intensity.kinking import equivalent_in_three_modes
from fem_crack.intensity.solid_adaptive import solve_solid
from fem_crack.problem import face_stress
from fem_crack.readers.tables.columns import Remarks

_ALL_BUT = 0.92  # of the way to the far side: a thinner ligament is slow to mesh


class SolidFlaw(BySizes):
    """Its points are the key points, and then the one of highest K on each front."""

    source, is_dear = "fe", True

    def __init__(self, case: Case, remarks: Remarks) -> None:
        required(case.tables.load or case.tables.residual, "load")
        self._problem = problem = solid_problem_of(case)
        super().__init__(case, remarks)
        self.size, self._errors = problem.cracks[0].key_points[0].length, [0.0]
        room = self.reference.room if self.reference else math.inf
        self.span = self.size / 30, max(_ALL_BUT * room, self.size)
        fronts = [front for crack in problem.cracks for front in crack.fronts]
        remarks.notes += [*problem.notes, *face_stress.file_notes(problem.tables)]
        remarks.notes += solid_validity.end_notes(fronts)

    def at(self, size: float) -> LoadedFlaw:
        problem = self._problem if size == self.size else self._problem.with_size(size)
        tables, body = problem.tables, problem.loaded(self.channels)
        solved = solve_solid(
            body, problem.elasticity, tables.solid_tolerance, tables.solve.max_elements
        )
        self._errors.append(solved.error)
        keys = [point for crack in body.cracks for point in crack.key_points]
        of_front = {id(each.front): each for each in solved.fronts}
        places = [(of_front[id(key.front)], key.parameter) for key in keys]
        for each in solved.fronts:
            highest = self._opening(each.K, each.material.nu)[:2].clip(0).sum(axis=0).argmax()
            places.append((each, each.t[highest]))
        K = np.hstack(
            [self._opening(each.K_at(np.array([t])), each.material.nu) for each, t in places]
        )
        points = (each.front.points(np.array([t]))[0] for each, t in places)
        materials = [tables.material_at(size, body.zoning.name_at(complex(*p[:2]))) for p in points]
        crack = tables.crack[0]
        length = crack.half_length or crack.length or size
        reference, error = self.reference_at({"depth": size, "length": length})
        names, lengths = [key.name for key in keys], [key.length for key in keys]
        driving = self.driving(K, reference)
        return LoadedFlaw(size, names, lengths, driving, materials, solved.error, error)

    def _opening(self, K: Floats, nu: float) -> Floats:
        """Return K_I [channel, point], of which the primary one counts the shear too."""
        found = K[..., 0].copy()
        found[0] = np.minimum(found[0], 0) + [equivalent_in_three_modes(own, nu) for own in K[0]]
        return found

    def warnings(self, sizes: Sequence[float]) -> list[str]:
        tables = self._problem.tables
        return [
            *self._problem.warnings,
            *face_stress.solid_warnings(tables, [self._problem.cracks]),
            *solid_validity.tolerance_warnings(max(self._errors), tables.solid_tolerance, tables),
        ]

    def gaps(self) -> list[tuple[float, float]]:
        def points(crack: SolidCrack) -> Floats:
            return np.vstack([front.points(front.samples) for front in crack.fronts])

        def longest(own: Floats) -> float:
            return float(np.linalg.norm(own[:, None] - own, axis=-1).max())

        if len(self._problem.tables.crack) < 2:
            return []
        return [
            (float(np.linalg.norm(a[:, None] - b, axis=-1).min()), min(longest(a), longest(b)))
            for a, b in combinations(map(points, self._problem.cracks), 2)
        ]
