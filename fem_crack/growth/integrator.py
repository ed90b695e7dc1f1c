"""Step a vector of crack lengths on one cycle count, solving for K at as few states as will do."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fem_crack.growth import quadrature
from fem_crack.growth.curve import Curve, Node, Stretch
from fem_crack.growth.driver import Driver, envelope
from fem_crack.growth.leg import Goal, Leg, Progress
from fem_crack.growth.resistance import Resistance
from fem_crack.intensity.source import Source
from fem_crack.loading.spectrum import Spectrum
from fem_crack.model.arrays import Floats
from fem_crack.model.errors import InputError

_FIRST_STRIDE = 0.5  # in the stretched coordinate
_LONGEST_STRIDE = 0.9
_SHORTEST_STRIDE = 2e-3  # a kink in K is passed at this stride, and shows in the error


@dataclass(frozen=True)
class Limits:
    length: float = math.inf
    cycles: float = math.inf
    solves: int = 500


@dataclass(frozen=True)
class Step:
    """The crack at the end of one step."""

    cycles: float
    lengths: Floats
    K: Floats  # [load case, front point, mode]
    rates: Floats
    node: Node  # the latest solved state
    cycles_error: float  # of all the cycles so far
    solves: int
    stop: str | None = None
    point: int | None = None  # the front point that caused the stop


class Integrator:
    """Iterate over it for the steps; the first is the start, and the last has a `stop`."""

    def __init__(
        self, source: Source, spectrum: Spectrum, resistance: Resistance, limits: Limits
    ) -> None:
        self._source, self._limits = source, limits
        self._solves = 0
        self._passed = [self._solve(0.0, source.start)]
        self._ahead: list[Node] = []  # solved, but not yet reached
        around = self._passed[0].around
        self._driver = Driver(spectrum, (resistance,) * len(around.lengths))
        self._now = Progress(0.0, around.lengths, 0.0)
        self._stride = _FIRST_STRIDE
        self._cycles_error = 0.0

    def __iter__(self) -> Iterator[Step]:
        front = self._passed[0].front
        halt = quadrature.standstill(self._driver, front.K, front.section)
        step = self._record(front.K, *(halt or ()))
        yield step
        while step.stop is None:
            step = self._step()
            yield step

    def _step(self) -> Step:
        if not self._ahead:
            self._ahead.append(self._solve_next())
        while True:
            curve = self._resolved_curve()
            target = self._ahead[0]
            goal = Goal(target.s, self._furthest_lengths(), self._limits.cycles)
            leg = quadrature.integrate(self._driver, curve, self._now, goal, self._source.tolerance)
            drift = leg.end.lengths - curve.solved_lengths(leg.end.s)
            if np.abs(drift / target.around.clearance).max() <= self._source.tolerance:
                return self._accept(leg, curve)
            # Coupled tips did not share the step as predicted: solve where they really went.
            self._ahead = [self._solve_at(leg.end.lengths)]

    def _resolved_curve(self) -> Curve:
        """Halve the coming step until K on it is known to the tolerance."""
        while True:
            start, end = self._passed[-1].s, self._ahead[0].s
            stretch = self._stretch()
            curve = Curve(self._passed + self._ahead, stretch, start, end)
            stride = stretch.of(end) - stretch.of(start)
            if curve.order > 1 and (
                curve.error <= self._source.tolerance or stride < _SHORTEST_STRIDE
            ):
                room = (self._source.tolerance / max(curve.error, 1e-300)) ** (1 / curve.order)
                stride *= min(max(0.8 * room, 0.7), 2.0)
                self._stride = min(max(stride, _SHORTEST_STRIDE), _LONGEST_STRIDE)
                return curve
            middle = stretch.inverse(stretch.of(start) + stride / 2)
            lengths = self._predict(curve, middle)
            self._ahead.insert(0, self._solve_at(lengths))

    def _stretch(self) -> Stretch:
        first, last = self._passed[0], (self._ahead or self._passed)[-1]
        rates = self._driver.rates(last.front.K)
        usable = np.isfinite(rates).all() and rates.any()
        shares = rates / rates.sum() if usable else np.full(len(rates), 1 / len(rates))
        ahead = (last.around.ligament / np.maximum(shares, 1e-9)).min()
        return Stretch(float(first.around.flaw.sum()), last.s + float(ahead))

    def _furthest_lengths(self) -> Floats:
        around = self._passed[-1].around
        return np.minimum(around.lengths + around.room, self._limits.length)

    def _solve_next(self) -> Node:
        """A stride further on, as far as every front point may safely go."""
        here, stretch = self._passed[-1], self._stretch()
        curve = Curve(self._passed, stretch, here.s, here.s)
        left = self._furthest_lengths() - self._now.lengths
        s = stretch.inverse(stretch.of(here.s) + self._stride)
        for _ in range(3):
            increments = np.maximum(self._predict(curve, s) - self._now.lengths, 1e-300)
            to_finish = (left / increments).min()
            # Finish with one long step or two even ones, rather than with a sliver.
            scale = to_finish if to_finish < 1.25 else min(to_finish / 2, 1.0)
            scale = min(scale, (here.around.reach / increments).min())
            if abs(scale - 1) < 1e-9:
                break
            s = self._now.s + scale * (s - self._now.s)
        return self._solve_at(self._now.lengths + scale * increments)

    def _predict(self, curve: Curve, s: float) -> Floats:
        """The lengths after a total advance of s, if the points share it as their rates do."""
        shares, span = np.zeros(len(self._now.lengths)), s - self._now.s
        for fraction, weight in ((0.0, 1), (0.5, 4), (1.0, 1)) if len(shares) > 1 else ():
            rates = self._driver.rates(curve(self._now.s + fraction * span)[0])
            if 0 < rates.sum() < math.inf:
                shares += weight * rates / rates.sum()
        shares += not shares.any()
        return self._now.lengths + span * shares / shares.sum()

    def _solve_at(self, lengths: Floats) -> Node:
        here = self._passed[-1]
        increments = lengths - here.around.lengths
        state = self._source.advance(here.state, increments)
        return self._solve(here.s + float(increments.sum()), state)

    def _solve(self, s: float, state: object) -> Node:
        if self._solves >= self._limits.solves:
            raise InputError(
                f"solve.max_steps: the crack needs more than {self._limits.solves} solves; "
                "raise the limit, or loosen solve.tolerance"
            )
        self._solves += 1
        return Node(s, state, self._source.surroundings(state), self._source.evaluate(state))

    def _accept(self, leg: Leg, curve: Curve) -> Step:
        self._add_error(leg, curve)
        before, target = self._passed[-1], self._ahead[0]
        self._now = leg.end
        stop, point = leg.event, leg.point
        if stop in (None, "length"):
            stop, point = self._arrival(before, target)
        if stop is None:
            self._passed.append(self._ahead.pop(0))
        elif self._is_at(target):
            self._passed.append(target)
        elif not self._is_at(before):
            self._passed.append(self._solve_at(self._now.lengths))  # for the last picture
        return self._record(curve(self._now.s)[0], stop, point)

    def _arrival(self, before: Node, target: Node) -> tuple[str | None, int | None]:
        """The stop, if a front point has come to its stop length or to an obstacle."""
        lengths, slack = self._now.lengths, 1e-7 * target.around.clearance
        if (arrived := lengths >= self._limits.length - slack).any():
            self._now = replace(self._now, lengths=np.where(arrived, self._limits.length, lengths))
            return "length", int(arrived.argmax())
        for node in (before, target):
            if (arrived := lengths >= node.around.lengths + node.around.room - slack).any():
                return node.around.obstacles[arrived.argmax()], int(arrived.argmax())
        return None, None

    def _is_at(self, node: Node) -> bool:
        gap = np.abs(self._now.lengths - node.around.lengths) / node.around.clearance
        return bool(gap.max() <= self._source.tolerance)

    def _add_error(self, leg: Leg, curve: Curve) -> None:
        start, end = self._now, leg.end
        mean_interpolation_error = 2 / 3 * curve.error  # it vanishes at the nodes
        error = mean_interpolation_error + max(
            n.front.error.max() for n in (self._passed[-1], self._ahead[0])
        )
        middle = curve((start.s + end.s) / 2)[0]
        share = quadrature.relative_life_error(self._driver, middle, error)
        self._cycles_error += share * (end.cycles - start.cycles)
        if leg.event == "fracture" and leg.point is not None and end.s > start.s:
            # An error in K also moves the critical length.
            first, last = (curve(s)[0] for s in (start.s, end.s))
            peaks = [
                envelope(K, *self._driver.spectrum.levels)[0][leg.point] for K in (first, last)
            ]
            rise = max(abs(1 - peaks[0] / peaks[1]), 1e-12) / (end.s - start.s)
            self._cycles_error += error / rise / self._driver.rates(last).sum()

    def _record(self, K: Floats, stop: str | None = None, point: int | None = None) -> Step:
        now, node = self._now, self._passed[-1]
        rates = self._driver.rates(K)
        return Step(
            now.cycles, now.lengths, K, rates, node, self._cycles_error, self._solves, stop, point
        )
