"""K along the free fronts of a growing solid, solved only when no solved shape is near enough."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.core.errors import SolveError
from fem_crack.geometry.solid.body import SolidBody
from fem_crack.geometry.solid.crack import Sheet
from fem_crack.geometry.solid.free_front import DENSE, FreeFront
from fem_crack.geometry.solid.ligament import Ligament
from fem_crack.intensity.front_values import FrontSolution
from fem_crack.intensity.mixed_mode import Turns
from fem_crack.intensity.solid_adaptive import solve_solid
from fem_crack.intensity.sources.solid_nearby import MarkerValues, SolvedFront, at_markers
from fem_crack.loading.sequence import LoadSequence
from fem_crack.meshing.solid.mesher import TooManyElements
from fem_crack.meshing.solid.sizing import USUAL_TOLERANCE
from fem_crack.problem.solid.extruded import ExtrudedProblem
from fem_crack.problem.solid.problem import SolidProblem

# A life feels K's mean along the front, which is about twice as exact as its worst point.
_LOOSER = 1.6
_NEAR_ENOUGH = 0.06  # the largest relative change in K that is made without a solve
_TRIED = 3  # of the solved shapes, the nearest first


class GrowingSolid:
    """One loaded solid, through all the shapes of its cracks.

    Attributes:
        tolerance: That of each solve.
        largest_error: The largest that any solve has left.
        spare_ids: Those for the points that a change of form makes.
    """

    def __init__(self, problem: SolidProblem, sequence: LoadSequence) -> None:
        self.problem, self.sequence, tables = problem, sequence, problem.tables
        is_steady = (load.steady or load.residual_stress for load in tables.load)
        has_pins = isinstance(problem, ExtrudedProblem) and problem.plane.has_cyclic_pins
        self.channels = sequence.solved_channels(
            tables, bool(tables.residual) or any(is_steady), has_pins
        )
        self._body = problem.loaded(self.channels, sequence.levels)
        self.tolerance, self.largest_error = _LOOSER * tables.solid_tolerance, 0.0
        self.fineness = min(tables.solid_tolerance / USUAL_TOLERANCE, 2.0)
        self.turns = Turns(problem.elasticity.nu)
        self.spare_ids = count(sum(len(crack.key_points) for crack in problem.cracks))
        self._solved: dict[Hashable, list[list[SolvedFront]]] = defaultdict(list)  # by `_form`

    def body(self, fronts: Sequence[FreeFront]) -> SolidBody:
        """Return the loaded solid whose cracks have these fronts."""

        def grown(sheet: Sheet) -> Sheet:
            own = (front.as_front() for front in fronts if front.section is sheet.section)
            return replace(sheet, fronts=tuple(own))

        cracks = tuple(
            replace(crack, sheets=tuple(map(grown, crack.sheets)), key_points=())
            for crack in self._body.cracks
        )
        return replace(self._body, cracks=cracks)

    def share_solves(self, other: "GrowingSolid") -> None:
        """Keep one store of solved shapes with another solid of the same part and loads."""
        if (self.channels, self.problem.assumed_size()) == (
            other.channels,
            other.problem.assumed_size(),
        ):
            self._solved = other._solved

    def values(self, ligaments: Sequence[Ligament]) -> tuple[MarkerValues, int]:
        """Return K at the markers of these ligaments' fronts, and how many solves that took."""
        fronts = [ligament.front for ligament in ligaments]
        alike = self._solved[tuple(map(_form, ligaments))]
        nearest = sorted(alike, key=lambda solved: _distance(solved, fronts))[:_TRIED]
        known = (at_markers(solved, fronts) for solved in nearest)
        best = min(known, key=lambda values: values.change, default=None)
        if best and best.change <= _NEAR_ENOUGH * self.fineness**0.5:
            self.largest_error = max(self.largest_error, float(best.errors.max()))
            return best, 0
        limits = self.tolerance, self.problem.tables.solve.max_elements
        try:
            solved = solve_solid(self.body(fronts), self.problem.elasticity, *limits)
        except TooManyElements as error:
            if not self.largest_error:
                raise
            raise SolveError(f"the crack has outgrown its mesh. {error}") from None
        self.largest_error = max(self.largest_error, solved.error)
        alike.append(list(map(_along, ligaments, solved.fronts)))
        return at_markers(alike[-1], fronts), 1


def _form(ligament: Ligament) -> Hashable:
    """Return what two fronts must have in common for one's K to tell of the other's."""
    front = ligament.front
    return len(front.markers), *ligament.end_sides, *front.plane.origin, *front.plane.axes.ravel()


def _distance(solved: Sequence[SolvedFront], fronts: Sequence[FreeFront]) -> float:
    pairs = zip(solved, fronts, strict=True)
    return max(np.abs(old.ligament.front.places - new.places).max() for old, new in pairs)


def _along(ligament: Ligament, solution: FrontSolution) -> SolvedFront:
    K: Floats = solution.K_at(DENSE)
    # Noise about a true zero would otherwise grow the crack, in some 1e40 cycles.
    noise = (solution.near_errors + solution.far_errors).max(axis=1)
    K[np.linalg.norm(K, axis=-1).max(axis=1) < 2 * noise] = 0
    return SolvedFront(ligament, K, np.interp(DENSE, solution.t, solution.errors))
