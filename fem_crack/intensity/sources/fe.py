"""K from finite elements, remeshed for each crack state."""

import copy
from functools import partial
from itertools import count

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.fe.pins import seat_pins
from fem_crack.geometry.body import Body, superpose
from fem_crack.intensity.adaptive import solve_to_tolerance
from fem_crack.intensity.sources.pin_linearity import check_linear
from fem_crack.intensity.sources.plane import PlaneSource
from fem_crack.intensity.sources.protocol import FrontValues, Transition, stack_modes
from fem_crack.loading.sequence import LoadSequence
from fem_crack.problem.channels import STEADY
from fem_crack.problem.continuing import continued
from fem_crack.problem.problem import Problem


class FiniteElementSource(PlaneSource):
    """K by finite elements, for cracks that grow straight on."""

    name = "fe"
    cost = 1.0

    def __init__(self, problem: Problem, sequence: LoadSequence) -> None:
        self.channels = sequence.solved_channels(
            problem.tables, problem.has_steady_loads, problem.has_cyclic_pins
        )
        super().__init__(problem, problem.loaded(self.channels, sequence.levels))
        self.tolerance = problem.tables.solve.tolerance / 2
        self._margin = 1.0
        self._elasticity = problem.elasticity
        self._sequence = sequence
        self.continues = problem.tables.continuing is not None
        self._unused_id = len(self.points)

    def after(self, stop: str, state: Body, point: int | None) -> Transition | None:
        table, runs = self.problem.tables.continuing, stop == "fracture"
        if table is None or point is None or not (runs or stop in ("boundary", "link-up")):
            return None
        ids, spare = [each.id for each in self.points], count(self._unused_id)
        if (change := continued(state, ids, point, runs, table.length, spare)) is None:
            return None
        source = copy.copy(self)
        source._begin(change.body, change.labels)
        source._unused_id, source._margin = next(spare), 1.0
        source.knows_limit_load = False  # a specimen's is that of its own crack
        return Transition(
            source,
            {number: number for number in ids if number != ids[point]},
            change.note(ids[point], runs),
            event=change.kind,
            position=(change.position.real, change.position.imag, 0.0),
            is_jump=True,
        )

    def evaluate(self, state: Body) -> FrontValues:
        return self._solve(state)[0]

    def _solve(self, state: Body) -> tuple[FrontValues, Floats]:
        """Solve one state. Return its K, and the T-stress in MPa as [channel, tip]."""
        settings = self.problem.tables.solve
        seated = seat_pins(state, self._elasticity, settings)
        solved = solve_to_tolerance(seated.body, self._elasticity, settings, self._margin)
        self._margin = solved.margin
        opening, sliding, T = np.moveaxis(solved.values, -1, 0)
        if state.pins and STEADY in self.channels:
            true = partial(self._opening_under, state)
            check_linear(self._sequence, self.channels, seated.forces, opening, true)
        # Noise about a true zero would otherwise grow the crack, in some 1e40 cycles.
        is_loaded = np.maximum(np.abs(opening), np.abs(sliding)) > solved.negligible
        is_opened = is_loaded & (np.abs(opening) > np.abs(sliding) * solved.errors)
        opening = _symmetrise(np.where(is_opened, opening, 0.0), solved.errors, state)
        K = stack_modes(opening, np.where(is_loaded, sliding, 0.0))

        peak = self._sequence.peak_weights(opening, self.channels)
        return FrontValues(K, solved.errors, self.net_section(state), peak), T

    def _opening_under(self, state: Body, weights: Floats) -> Floats:
        """Return each tip's K_I under one sum of the channels, with the pins seated for that."""
        settings = self.problem.tables.solve
        seated = seat_pins(superpose(state, weights.tolist()), self._elasticity, settings).body
        return solve_to_tolerance(seated, self._elasticity, settings).values[0, :, 0]


def _symmetrise(opening: Floats, errors: Floats, body: Body) -> Floats:
    """Give tips of one length the same K_I [channel, tip] if they differ by less than its error.

    The leading tip of a symmetric pair gains on the other, so mesh noise would part them.
    """
    lengths = np.array([tip.length for tip in body.tips])
    gaps = np.abs(opening[:, :, None] - opening[:, None, :])
    alike = (gaps <= np.abs(opening * errors)[:, :, None] / 2).all(axis=0)
    alike &= alike.T & np.isclose(lengths[:, None], lengths, rtol=1e-9, atol=0)
    return opening @ (alike / alike.sum(axis=0))
