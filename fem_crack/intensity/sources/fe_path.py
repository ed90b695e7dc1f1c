"""K from finite elements for cracks that find their own path.

Each advance predicts an arc. The solve then says which way the tip really points, and the arc is
bent to end that way: the trapezoidal rule for the path, at one solve a step.
"""

import cmath
import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.geometry.body import Body
from fem_crack.geometry.crack import Tip
from fem_crack.geometry.crack_path import CrackPath, GrownCrack
from fem_crack.intensity import kinking
from fem_crack.intensity.sources.fe import FiniteElementSource
from fem_crack.intensity.sources.plane import crack_size
from fem_crack.intensity.sources.protocol import FrontValues, StepLimits, stack_modes
from fem_crack.loading.sequence import LoadSequence
from fem_crack.problem.channels import growth_matrix
from fem_crack.problem.problem import Problem

_SHORTEST_ARC = 3e-6  # of the part's extent
_FINEST = 3.0  # step, in units of the allowed miss × the clearance
_MOST_SOLVES = 4  # for one step


def _crack_paths(body: Body) -> list[CrackPath]:
    return [t for crack in body.cracks if isinstance(crack, GrownCrack) for t in crack.crack_paths]


def _with_crack_paths(body: Body, crack_paths: list[CrackPath]) -> Body:
    remaining = iter(crack_paths)
    grown = (crack for crack in body.cracks if isinstance(crack, GrownCrack))
    return replace(
        body,
        cracks=tuple(c.with_crack_paths([next(remaining) for _ in c.crack_paths]) for c in grown),
    )


class CurvingSource(FiniteElementSource):
    """K by finite elements in the direction to which each tip turns."""

    turns = True

    def __init__(self, problem: Problem, sequence: LoadSequence) -> None:
        super().__init__(problem, sequence)
        self._rule = problem.tables.solve.path
        # How far a prediction may miss, in radians. A miss goes as the square of the step.
        self._miss = 0.25 * math.sqrt(self._path_tolerance)

    @property
    def _path_tolerance(self) -> float:
        return min(self.problem.tables.solve.tolerance, 1e-3)

    def _begin(self, start: Body, ids: Iterable[int]) -> None:
        shortest = self._path_tolerance / 2 * min(crack_size(start, tip) for tip in start.tips)
        if start.zoning.regions:  # a step may have to land in a thin zone
            shortest = 0.0
        self._shortest = max(shortest, _SHORTEST_ARC * start.extent)
        cracks = tuple(GrownCrack.starting_from(crack, self._shortest) for crack in start.cracks)
        super()._begin(replace(start, cracks=cracks), ids)

    def paths(self, states: list[Body]) -> list[list[complex]]:
        pairs = zip(_crack_paths(self.start), _crack_paths(states[-1]), strict=True)
        own = (last.since(first) for first, last in pairs)
        return [[point for point, _ in path.stations(math.radians(0.5))] for path in own]

    def limits(self, state: Body) -> StepLimits:
        straight = super().limits(state)
        max_step = np.array([crack_path.max_step for crack_path in _crack_paths(state)])
        curving = straight.length_scale[np.isfinite(max_step)]
        finest = _FINEST * self._miss * (curving.sum() if len(curving) else 0.0)
        return replace(
            straight,
            max_step=np.minimum(straight.max_step, max_step),
            min_step=max(float(finest), 2 * self._shortest),
        )

    def evaluate(self, state: Body) -> FrontValues:
        """Solve, bend each tip's last arc to where K points, and solve again after a large bend."""
        for solves in range(1, _MOST_SOLVES + 1):
            front, T = self._solve(state)
            crack_paths, clearances = _crack_paths(state), super().limits(state).length_scale
            turns, corrected, shifts, settled = [], [], [], True
            for index, (tip, crack_path) in enumerate(zip(state.tips, crack_paths, strict=True)):
                values = np.column_stack([front.K[:, index, :2], T[:, index]])
                turn, miss = self._steering(tip, crack_path, values, front.error[index])
                turns.append(turn)
                corrected.append(
                    self._correct(crack_path, miss, clearances[index], predicted=solves == 1)
                )
                # K belongs to the arc as it was before this bend moved its end.
                step = (
                    crack_path.arcs[-1].length / clearances[index]
                    if crack_path.is_predicted
                    else 0.0
                )
                shifts.append(abs(miss) * step / 2)
                settled &= abs(miss) < 4 * self._miss or step < self._miss
            state = _with_crack_paths(state, corrected)
            if settled:
                break
        turned = [kinking.at_angle(front.K[:, i, :2], turn) for i, turn in enumerate(turns)]
        K = stack_modes(*np.transpose(turned, (2, 1, 0)))
        ends = self._sequence.ends(np.tensordot(growth_matrix(self.channels), K, axes=1))
        sheared = np.abs(ends[..., 1]).max(axis=0) > 0.05 * ends[..., 0].max()
        closed_points = frozenset(
            np.flatnonzero((ends[..., 0].max(axis=0) <= 0) & sheared).tolist()
        )
        return replace(
            front,
            K=K,
            state=state,
            solves=solves,
            shape_error=max(shifts),
            closed_points=closed_points,
        )

    def _steering(
        self, tip: Tip, crack_path: CrackPath, values: Floats, error: float
    ) -> tuple[float, float]:
        """Return the turn that K asks of a tip, and the change of heading that takes it there.

        Both are in radians. `values` are K_I, K_II and T in each channel. The end of the cycle
        that opens the tip most decides.
        """
        ends = self._sequence.weights_of(values[:, 0], self.channels) @ values
        opened = [end for end in ends if end[0] >= 0] or [np.zeros(3)]
        opening, sliding, T = max(
            opened,
            key=lambda end: kinking.at_angle(end[:2], kinking.hoop_stress_angle(*end[:2]))[0],
        )
        straight = all(arc.start == arc.end for arc in crack_path.arcs)
        # Noise must not bend the crack of a symmetric part.
        if not sliding or (straight and abs(sliding) <= error * opening):
            return 0.0, 0.0
        kolosov = self.start.zoning.elasticity_at(tip.position, self._elasticity).kolosov
        turn = kinking.kink_angle(self._rule, opening, sliding, kolosov)
        miss = math.remainder(cmath.phase(tip.direction) + turn - crack_path.heading, math.tau)
        if crack_path.is_predicted and opening:
            # Bending an arc also moves it across the T-stress (Cotterell and Rice, "Slightly
            # curved or kinked cracks"). Left out, that makes long steps zigzag.
            response = 1 - 8 / 3 * math.sqrt(2 * crack_path.arcs[-1].length / math.pi) * T / opening
            miss /= min(max(response, 0.6), 2.5)
        return turn, miss

    def _correct(
        self, crack_path: CrackPath, miss: float, clearance: float, predicted: bool
    ) -> CrackPath:
        """Return the path with its last arc bent by the miss, and its next step sized by that."""
        max_step = crack_path.max_step
        if not crack_path.is_predicted and abs(miss) > self._miss:
            # The curvature is unbounded just after a kink.
            max_step = 2 * _FINEST * self._miss * clearance
        elif crack_path.is_predicted and predicted and (miss or math.isfinite(max_step)):
            growth = 0.9 * math.sqrt(self._miss / max(abs(miss), 1e-12))
            max_step = crack_path.arcs[-1].length * min(max(growth, 0.4), 2.0)
        elif miss and math.isinf(max_step):
            max_step = 16 * self._miss * clearance
        if math.isfinite(max_step):
            max_step = min(max(max_step, _FINEST * self._miss * clearance), 0.5 * clearance)
            max_step = max(max_step, 2 * self._shortest)
        return replace(crack_path.corrected(crack_path.heading + miss), max_step=max_step)
