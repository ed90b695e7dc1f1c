"""Step a vector of crack lengths on one cycle count, solving for K at as few states as will do."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, takewhile
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError, SolveError
from fem_crack.growth import quadrature
from fem_crack.growth.increment import GrowthState, Increment, IncrementLimits, Inheritance
from fem_crack.growth.interpolant import (
    NOISY_STENCIL,
    STENCIL,
    KInterpolant,
    KInterval,
    LogitCoordinate,
    SolvedState,
    solve_state,
)
from fem_crack.growth.life_error import LifeError, cycles_beside_interface
from fem_crack.growth.material import MaterialZone
from fem_crack.growth.rates import RateModel
from fem_crack.growth.shear import sheared_point
from fem_crack.growth.stepper import Stepper
from fem_crack.growth.steps import FAILURES, RunLimits, Step, has_reached, point_lengths
from fem_crack.intensity.sources.protocol import Source, ZoneLookahead
from fem_crack.loading.sequence import LoadSequence

# Steps are sized in the logit coordinate.
_FIRST_STEP = 0.5
_LONGEST_STEP = 0.9
_SHORTEST_STEP = 2e-3  # a kink in K is passed at this size, and shows in the error
_ACROSS_A_JUMP = 0.2  # the error of a K that is drawn straight over it
_FOLLOWED = 0.55  # of a free front's drift: its K answers so strongly that more would overshoot
_PAST_A_STOP = 1.06  # a free front aims so far, since its shape is yet to settle
_SETTLING_TRIES = 12
_MOST_SETBACKS = 5  # steps of a free front that fold it or do not mesh, and are shortened


class Integrator:
    """The growth of a crack through one source of K.

    Iterate over it for the steps: the first is the start, and the last has a `stop`. Each step
    solves a state ahead, interpolates K up to it in the total advance s, and grows along that K.
    """

    def __init__(
        self,
        source: Source[Any],
        spectrum: LoadSequence,
        zones: Sequence[MaterialZone],
        limits: RunLimits,
        method: str,
        inherited: Inheritance,
    ) -> None:
        self._source, self._spectrum, self._limits = source, spectrum, limits
        self._all_zones = zones
        self._stop_sizes = point_lengths(source, limits.sizes)
        # A free front's shape is corrected without a solve.
        self._drift_tolerance = source.tolerance / (5 if source.is_free_form else 1)
        retarded = any(zone.material.plastic_zone for zone in zones)
        self._stepper = Stepper(method, retarded, limits.looped_cycles, source.tolerance)
        self._error = LifeError(spectrum, inherited.cycles_error, source.is_free_form)
        self._solves = inherited.solves
        self._gauge = limits.gauge if limits.gauge and limits.gauge.applies(source) else None
        self._is_gauging = False
        self._passed: list[SolvedState] = []
        self._ahead: list[SolvedState] = []  # solved, but not yet reached
        self._passed.append(self._solve(0.0, source.start))
        start = self._passed[0].limits
        plastic_ends = start.lengths + inherited.plastic_depths
        self._now = GrowthState(0.0, start.lengths, inherited.cycles, plastic_ends)
        self._gauged = start  # the limits that turn the present lengths into sizes
        self._behind = float(start.crack_size.sum())  # how far back K is singular
        self._zones: tuple[MaterialZone, ...] = ()
        self._under_limit_load: RateModel | None = None
        self._enter_zones()
        self._step_size = _FIRST_STEP
        self._largest_K = 0.0
        self._setbacks = 0

    def __iter__(self) -> Iterator[Step]:
        start = self._passed[0]
        halt = quadrature.stop_reason(self._rate_model, start.K, start.net_section)
        if halt and halt[0] != "arrest" and self._spectrum.has_order:
            # The worst peak may come late in the sequence.
            self._error.starts_critical = True
            halt = None if self._stepper.keeps_order(self._rate_model) else halt
        if self._under_limit_load and (halt is None or halt[0] == "arrest"):
            halt = self._under_limit_load.failure(start.K, start.net_section) or halt
        if not halt and (passed := self._now.lengths >= self._stop_sizes).any():
            halt = "length", int(passed.argmax())  # a hand-over may jump past a stop
        step = self._record(start.K, False, *(halt or ()))
        yield step
        while step.stop is None:
            self._enter_zones()
            step = self._step()
            yield step

    def _zones_at(self, solved: SolvedState) -> tuple[MaterialZone, ...]:
        """Return the zone that each front point is about to grow in."""
        if ahead := solved.limits.zones:
            return tuple(next(z for z in self._all_zones if z.name == n) for n in ahead.names)
        reached = self._now.lengths * (1 + 1e-9)
        return tuple(next(zone for zone in self._all_zones if zone.end > a) for a in reached)

    def _enter_zones(self) -> None:
        zones = self._zones_at(self._passed[-1])
        if list(map(id, zones)) != list(map(id, self._zones)):
            self._zones = zones
            materials, level = tuple(zone.material for zone in zones), self._limits.limit_load
            self._rate_model = RateModel(self._spectrum, materials)
            if level is not None:
                self._under_limit_load = RateModel(self._spectrum.held_at(level), materials)

    def _step(self) -> Step:
        """Grow to the next solved state, or to a stop or a zone's border before it."""
        if (ahead := self._passed[-1].limits.zones) and ahead.interface_jump.any():
            return self._cross_interface(ahead)
        if not self._ahead:
            self._ahead.append(self._solve_next())
        for tries in count(1):
            interpolant = self._resolved_interpolant()
            target = self._ahead[0]
            if self._reopens_a_point(target):
                rate = self._rate_model.rates(self._passed[-1].K).sum()
                cycles = (target.s - self._now.s) / max(rate, 1e-30)
                return self._step_over_jump(target, cycles, cycles / 2)
            goal = IncrementLimits(target.s, self._furthest_lengths(), self._limits.cycles)
            increment = self._advance(interpolant, goal)
            offsets = increment.end.lengths - interpolant.solved_lengths(increment.end.s)
            drift = np.abs(offsets / target.limits.length_scale).max()
            if drift <= self._drift_tolerance:
                break
            # Coupled tips did not share the step as predicted: solve where they really went.
            if not self._source.is_free_form:
                self._ahead = [self._solve_at(increment.end.lengths)]
            elif tries % _SETTLING_TRIES:
                share = max((increment.end.s - self._now.s) / (target.s - self._now.s), 0.3)
                aim = target.limits.lengths + _FOLLOWED / share * offsets
                self._ahead[0] = self._solve_towards(aim)
            elif tries < 5 * _SETTLING_TRIES:
                self._ahead = [self._solve_at((self._now.lengths + increment.end.lengths) / 2)]
            else:
                raise SolveError("the front's shape does not settle, however short the step")
        return self._accept(increment, interpolant, drift)

    def _advance(self, interpolant: KInterpolant, goal: IncrementLimits) -> Increment:
        """Grow along a known K to the goal, or to where the limit load would break the part."""
        s, failure, model = goal.s, None, self._under_limit_load
        if model:
            s, failure = quadrature.first_halt(
                lambda s: model.failure(*interpolant(s)), self._now.s, goal.s
            )
        increment = Increment(self._now)
        if s > self._now.s or not failure:
            goal = replace(goal, s=s)
            increment = self._stepper.advance(self._rate_model, interpolant, self._now, goal)
        if failure and increment.event is None:
            return replace(increment, event=failure[0], point=failure[1], under_limit_load=True)
        return increment

    def _reopens_a_point(self, solved: SolvedState) -> bool:
        return bool(self._passed[-1].values.closed_points - solved.values.closed_points)

    def _cross_interface(self, ahead: ZoneLookahead) -> Step:
        """Take one front point over a change of elastic constants, at which K is singular."""
        point = int(ahead.interface_jump.argmax())
        before, earlier = self._passed[-1], self._passed[-2:][0]
        jump = np.zeros_like(ahead.interface_jump)
        jump[point] = ahead.interface_jump[point]
        to_it, past_it = ahead.interface[point], jump[point] - ahead.interface[point]
        after, further = (self._solve_at(before.limits.lengths + k * jump) for k in (1, 1.5))
        last_step = before.limits.lengths[point] - earlier.limits.lengths[point]
        cycles = error = 0.0
        for near, far, gap, spacing in (
            (before, earlier, to_it, last_step),
            (after, further, past_it, jump[point] / 2),
        ):
            rate_model = RateModel(self._spectrum, tuple(z.material for z in self._zones_at(far)))
            spent, doubt = cycles_beside_interface(rate_model, point, near.K, far.K, gap, spacing)
            cycles, error = cycles + spent, error + doubt
        self._behind = past_it - after.s
        return self._step_over_jump(after, cycles, error)

    def _step_over_jump(self, after: SolvedState, spent: float, error: float) -> Step:
        """Go a short way over a jump in K, after which interpolation starts afresh."""
        cycles = min(self._now.cycles + math.floor(spent), self._limits.cycles)
        self._error.cycles += error
        ends = self._now.s, after.s
        across = KInterpolant(
            [self._passed[-1], after], LogitCoordinate(after.s, 2 * after.s), *ends
        )
        self._now = replace(self._now, s=after.s, lengths=after.limits.lengths, cycles=cycles)
        self._passed, self._ahead = [after], []
        stop = ("cycles", None) if cycles == self._limits.cycles else self._arrival(after, after)
        step = self._record(after.K, self._stepper.keeps_order(self._rate_model), *stop)
        return replace(step, k_interval=KInterval(across, *ends, _ACROSS_A_JUMP))

    def _resolved_interpolant(self) -> KInterpolant:
        """Halve the coming step until K on it is known to the tolerance, and return that K."""
        tolerance = self._source.tolerance
        while True:
            start, end = self._passed[-1].s, self._ahead[0].s
            coordinate = self._coordinate()
            smooth = list(takewhile(lambda ahead: not self._reopens_a_point(ahead), self._ahead))
            interpolant = KInterpolant(self._passed[-STENCIL:] + smooth, coordinate, start, end)
            step_size = coordinate.of(end) - coordinate.of(start)
            min_step = self._passed[-1].limits.min_step
            floor = max(step_size * min_step / (end - start), _SHORTEST_STEP)
            if not smooth and step_size < 1.5 * _SHORTEST_STEP:
                return interpolant
            error = interpolant.reducible_error
            resolved = error <= tolerance or step_size < 1.5 * floor
            if smooth and interpolant.order > 1 and resolved:
                allowed = (tolerance / max(error, 1e-300)) ** (1 / interpolant.order)
                step_size *= min(max(0.8 * allowed, 0.7), 2.0)
                self._step_size = min(max(step_size, floor), _LONGEST_STEP)
                return interpolant
            middle = coordinate.inverse(coordinate.of(start) + step_size / 2)
            self._ahead.insert(0, self._solve_towards(self._predict(interpolant, middle)))

    def _coordinate(self) -> LogitCoordinate:
        """Return the coordinate that spans from the crack's start to the first singular K ahead."""
        last = (self._ahead or self._passed)[-1]
        rates = self._rate_model.rates(last.K)
        usable = np.isfinite(rates).all() and rates.any()
        shares = rates / rates.sum() if usable else np.full(len(rates), 1 / len(rates))
        zones = last.limits.zones
        singular = np.minimum(last.limits.ligament, zones.interface if zones else math.inf)
        return LogitCoordinate(
            self._behind, last.s + float((singular / np.maximum(shares, 1e-9)).min())
        )

    def _furthest_lengths(self) -> Floats:
        """Return the length at which each point meets a stop, a border or the waypoint."""
        limits, waypoint = self._passed[-1].limits, self._limits.waypoint
        borders = np.minimum([zone.end for zone in self._zones], self._stop_sizes)
        if not has_reached(self._source, self._gauged.to_sizes(self._now.lengths), waypoint):
            borders = np.minimum(borders, point_lengths(self._source, waypoint))
        borders = (self._ahead or self._passed[-1:])[0].limits.to_lengths(borders)
        growth = np.minimum(limits.max_growth, limits.zones.border if limits.zones else math.inf)
        return np.minimum(limits.lengths + growth, borders)

    def _solve_next(self) -> SolvedState:
        """Solve the state one step further on, or as far as every front point may safely go."""
        here, coordinate = self._passed[-1], self._coordinate()
        stencil = NOISY_STENCIL if here.values.noise else STENCIL
        interpolant = KInterpolant(self._passed[-stencil:], coordinate, here.s, here.s)
        left = self._furthest_lengths() - self._now.lengths
        if self._source.is_free_form:
            left *= _PAST_A_STOP
        s = coordinate.inverse(coordinate.of(here.s) + self._step_size)
        for _ in range(3):
            increments = np.maximum(self._predict(interpolant, s) - self._now.lengths, 1e-300)
            to_finish = (left / increments).min()
            # Finish with one long step or two even ones, rather than with a sliver.
            scale = to_finish if to_finish < 1.25 else min(to_finish / 2, 1.0)
            scale = min(scale, (here.limits.max_step / increments).min())
            if abs(scale - 1) < 1e-9:
                break
            s = self._now.s + scale * (s - self._now.s)
        return self._solve_towards(self._now.lengths + scale * increments)

    def _predict(self, interpolant: KInterpolant, s: float) -> Floats:
        """Return the lengths at a total advance of s, if the points share it as their rates do."""
        shares, span = np.zeros(len(self._now.lengths)), s - self._now.s
        if len(shares) > 1:
            for fraction, weight in ((0.0, 1), (0.5, 4), (1.0, 1)):  # Simpson's rule
                rates = self._rate_model.rates(interpolant(self._now.s + fraction * span)[0])
                if 0 < rates.sum() < math.inf:
                    shares += weight * rates / rates.sum()
        if not shares.any():
            shares[:] = 1
        return self._now.lengths + span * shares / shares.sum()

    def _solve_towards(self, lengths: Floats) -> SolvedState:
        """Solve at these lengths or, if a free front cannot be taken there, part of the way."""
        while self._source.is_free_form and self._setbacks < _MOST_SETBACKS:
            try:
                return self._solve_at(lengths)
            except SolveError:
                self._setbacks += 1
                lengths = self._now.lengths + 0.6 * (lengths - self._now.lengths)
        return self._solve_at(lengths)

    def _solve_at(self, lengths: Floats) -> SolvedState:
        here = self._passed[-1]
        increments = lengths - here.limits.lengths
        state = self._source.advance(here.state, increments)
        return self._solve(here.s + float(increments.sum()), state)

    def _solve(self, s: float, state: object) -> SolvedState:
        most = round(self._limits.solves / self._source.cost)
        if self._solves >= most:
            raise InputError(
                f"solve.max_steps: the crack needs more than {most} solves; "
                "raise the limit, or loosen solve.tolerance"
            )
        solved = solve_state(self._source, s, state)
        self._solves += solved.values.solves
        return self._gauged_if_needed(solved)

    def _gauged_if_needed(self, solved: SolvedState) -> SolvedState:
        """Give a state the gauge's stresses, from the first that may be near failure on."""
        gauge, source = self._gauge, self._source
        if gauge is None:
            return solved
        if not self._is_gauging:
            if not gauge.is_needed(source, solved, self._limits.limit_load):
                return replace(solved, net_section=solved.net_section * [0, 0, 1, 1])
            self._is_gauging = True
            del self._passed[: 1 - STENCIL]
            for nodes in (self._passed, self._ahead):  # they are interpolated together
                nodes[:] = [node.with_sections(*gauge.sections(source, node)) for node in nodes]
        return solved.with_sections(*gauge.sections(source, solved))

    def _accept(self, increment: Increment, interpolant: KInterpolant, drift: float) -> Step:
        """Move the crack to the increment's end, count its error, and return the step.

        `drift` is how far its shape strayed from the solved ones, as a relative error in K.
        """
        before, target, start = self._passed[-1], self._ahead[0], self._now
        solver_error = max(s.values.error.max() + s.values.shape_error for s in (before, target))
        k_error = float(solver_error + 2 / 3 * interpolant.error)  # the latter is 0 at the ends
        growth = self._rate_model, interpolant, start, increment
        self._error.find_critical_length(
            *growth,
            (k_error, target.section_error or 0.0),
            target.s - before.s,
            self._critical_sizes,
        )
        self._error.add_increment(*growth, k_error + drift)

        self._now, self._gauged = increment.end, target.limits
        stop, point = increment.event, increment.point
        if stop in (None, "length"):
            stop, point = self._arrival(before, target)
        else:  # it may have come long before the target
            self._gauged = target.limits.back_to(before.limits)
        if increment.by_cycles and stop in FAILURES and not increment.under_limit_load:
            self._error.add_missed_peak(
                self._critical_sizes(self._now.lengths), self._now.cycles, point or 0
            )
        if increment.end.s >= target.s or self._is_at(target):
            self._passed.append(self._ahead.pop(0))
        elif not self._is_at(before) or (before.limits.zones and increment.end.s > before.s):
            # For the last picture or, on a zone's border, for the next step to start from.
            self._passed.append(self._solve_at(self._now.lengths))
        if stop is None and increment.event:
            self._ahead.clear()  # solved for the rates of the zone that has just been left
        step = self._record(interpolant(self._now.s)[0], increment.by_cycles, stop, point)
        k_interval = KInterval(interpolant, start.s, increment.end.s, k_error + drift)
        return replace(step, k_interval=k_interval)

    def _critical_sizes(self, lengths: Floats) -> Floats:
        """Return the critical size if each point breaks: its own, or else the longest listed."""
        target = (self._ahead or self._passed[-1:])[0].limits
        sizes = target.back_to(self._passed[-1].limits).to_sizes(lengths)
        is_listed = np.array([point.is_listed for point in self._source.points])
        return np.where(is_listed, sizes, sizes[is_listed].max())

    def _arrival(self, before: SolvedState, target: SolvedState) -> tuple[str | None, int | None]:
        """Return the stop and its point, if one has come to its stop length or to an obstacle."""
        lengths, slack = self._now.lengths, 1e-7 * target.limits.length_scale
        stop_lengths = target.limits.to_lengths(self._stop_sizes)
        if (arrived := lengths >= stop_lengths - slack).any():
            self._now = replace(self._now, lengths=np.where(arrived, stop_lengths, lengths))
            return "length", int(arrived.argmax())
        for limits in (before.limits, target.limits):
            if (arrived := lengths >= limits.lengths + limits.max_growth - slack).any():
                return limits.stop_reasons[arrived.argmax()], int(arrived.argmax())
        return None, None

    def _is_at(self, solved: SolvedState) -> bool:
        gap = np.abs(self._now.lengths - solved.limits.lengths) / solved.limits.length_scale
        return bool(gap.max() <= self._source.tolerance)

    def _record(
        self, K: Floats, by_cycles: bool, stop: str | None = None, point: int | None = None
    ) -> Step:
        """Return the crack as it now is. Its stop is "shear" if K_II leaves the life unknown."""
        self._largest_K = max(self._largest_K, float(np.abs(K).max()))
        if stop in (None, "arrest"):
            sheared = sheared_point(self._rate_model, K, stop == "arrest", self._largest_K)
            if sheared is not None:
                stop, point = "shear", sheared
        sizes = self._gauged.to_sizes(self._now.lengths)
        return Step(
            source=self._source,
            cycles=self._now.cycles,
            lengths=sizes,
            K=K,
            rates=self._rate_model.rates(K),
            zones=self._zones,
            plastic_ends=self._now.plastic_ends + (sizes - self._now.lengths),
            by_cycles=by_cycles,
            solved=self._passed[-1],
            cycles_error=self._error.cycles,
            critical=self._error.critical,
            solves=self._solves,
            stop=stop,
            point=point,
        )
