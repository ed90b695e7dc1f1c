"""The inverse questions: the critical crack, what a required life allows, and when to inspect."""

import math
from dataclasses import dataclass, replace
from itertools import dropwhile
from typing import Any

from fem_crack.analyses.common.context import (
    analysis,
    attach_partial_result,
    case_context,
    without_keys,
)
from fem_crack.analyses.common.modelled_keys import growth_warnings
from fem_crack.analyses.common.problem import with_model
from fem_crack.analyses.grow import checks
from fem_crack.analyses.grow.gauges import ByLimitLoad
from fem_crack.analyses.grow.inputs import GrowthInputs, growth_inputs
from fem_crack.analyses.grow.pilot_run import REFERENCE_LAW, pilot_run
from fem_crack.analyses.grow.result import GrowResult
from fem_crack.analyses.grow.run import growth_result, growth_steps, provenance, thinned
from fem_crack.analyses.inverse import search
from fem_crack.analyses.inverse.crack_sizes import CrackSizes
from fem_crack.analyses.inverse.residual_strength import residual_strengths
from fem_crack.analyses.inverse.result import InverseResult
from fem_crack.case.case import Case
from fem_crack.core.display import Unit, current_display, show_length
from fem_crack.core.errors import CrackTooLong, InputError, error_context
from fem_crack.core.progress import ProgressCallback
from fem_crack.growth.steps import FAILURES, Step, has_reached, last_places
from fem_crack.parallel.merged_warnings import MergedWarnings

_CLOSE = 1e-3  # of a size that is found by halving
_FEW_PASSES = 20
_MOST_STRENGTHS = 40
_SHORT = 0.5  # mm
_SCALES = (1e-4, 1e4)


@analysis
def inverse(case: Case, *, progress: ProgressCallback | None = None) -> InverseResult:
    """Find the critical crack, what a required life allows, and when to inspect.

    Args:
        case: A case for `grow`. Its [inverse] may ask for the largest initial crack and load that
            last `cycles`, and for the inspection interval at a `detectable` size, all judged under
            any `limit_load`. The critical crack alone needs no [growth] or [cycles].
        progress: A function that is called with a line of text before each run.

    Returns:
        An `InverseResult`, with lengths in mm and intervals in cycles.

    Raises:
        InputError: If the case lacks something that is needed.
        SolveError: If meshing or solving fails. Its `partial` holds the answers so far.

    Example:
        >>> values = {"solve.k": "handbook", "material.toughness": "14 MPa*sqrt(m)"}
        >>> case = fem_crack.load_case(fem_crack.example("ct"), values)
        >>> round(fem_crack.inverse(case).critical_length, 1)
        41.7
    """
    with case_context(case):
        answers = _Answers(case, progress or (lambda _: None))
        with attach_partial_result(lambda: answers.result(partial=True) if answers.found else None):
            answers.find_critical_size()
            answers.find_lives()
        return answers.result(partial=False)


@dataclass(frozen=True)
class _Growth:
    """One run of a case's cracks."""

    case: Case
    run: GrowthInputs
    steps: list[Step]

    def result(self) -> GrowResult:
        life = growth_result(self.case, self.run, self.steps)
        life.attachments.frames = []
        return life

    def since_waypoint(self) -> "_Growth | None":
        """Return the run from its waypoint on, or None if it is critical before it gets there."""
        waypoint = self.run.limits.waypoint
        rest = list(dropwhile(lambda s: not has_reached(s.source, s.lengths, waypoint), self.steps))
        if not rest or rest[0].critical:
            return None
        start, end = rest[0], rest[-1]
        # The shape at the waypoint carries the error of the growth before it.
        least = end.cycles_error / end.cycles if end.cycles else 0.0
        steps = []
        for step in rest:
            cycles = step.cycles - start.cycles
            error = max(step.cycles_error - start.cycles_error, least * cycles)
            steps.append(replace(step, cycles=cycles, cycles_error=error))
        return replace(self, steps=steps)


class _Answers:
    """The answers for one case as they are found, with their errors, warnings and notes."""

    def __init__(self, case: Case, progress: ProgressCallback) -> None:
        self._stated, self._progress, tables = case, progress, case.tables
        self._case = without_keys(case, "stop.cycles", "stop.repeats", "sweep", "scatter")
        # The critical size needs neither a law nor cycles, and lies beyond any stop.
        stand_ins: dict[str, Any] = {"stop": None}
        if not (tables.cycles or any(load.history for load in tables.load)):
            stand_ins["cycles"] = {"ratio": 0, "scale": tables.inverse.limit_load or 1}
        self._static = self._case.with_values(
            stand_ins | ({} if tables.growth else {"growth": REFERENCE_LAW})
        )
        self._run = self._inputs(self._static, needs_stop=False)
        self._sizes = CrackSizes(self._static, self._run.source.stated_size())
        self._measure = next(iter(self._run.source.size(self._run.source.start)))
        self.found: dict[str, Any] = {}
        self._errors: dict[str, float] = {}
        self._warnings, self._notes, self._solves = MergedWarnings(), MergedWarnings(), 0
        self._warnings.add("", growth_warnings(case, self._run.checks_collapse))
        if "safety_factor" in tables.inverse.model_fields_set and not tables.inverse.detectable:
            unused = (
                "inverse.safety_factor is not used: it divides only the inspection intervals, "
                "which need inverse.detectable. Put any factor on life into inverse.cycles."
            )
            self._warnings.add("", [unused])
        if tables.stop.given("cycles", "repeats"):
            self._notes.add("", ["The cycles of [stop] were set aside: a life runs to its end."])

    def _inputs(self, case: Case, needs_stop: bool = True) -> GrowthInputs:
        """Return a case's growth, which ends where the limit load would break the part."""
        run, level = growth_inputs(case, needs_stop), case.tables.inverse.limit_load
        return replace(run, limits=replace(run.limits, limit_load=level))

    def _record_strengths(self, run: GrowthInputs, steps: list[Step], are_timed: bool) -> None:
        """Record the residual strength along a growth. Warn if the cycles pass the limit load."""
        gauge, level = run.limits.gauge, run.limits.limit_load
        if isinstance(gauge, ByLimitLoad) and (not level or (self._is_timed and not are_timed)):
            return  # each of its points would cost a limit load
        if isinstance(gauge, ByLimitLoad):
            self._notes.add("", ["Far from failure, the residual strength is good to about 5 %."])
        shown = thinned(steps, _MOST_STRENGTHS)
        curve = residual_strengths(run.spectrum, gauge, shown, are_timed)
        self.found["residual_strength"] = list(curve)
        if level and not self.found["residual_strength"]:
            warning = "The limit load does not open the crack; check its sign in [load]."
            self._warnings.add("", [warning])
        elif level and steps[-1].stop in FAILURES:
            K, held = steps[-1].K, run.spectrum.held_at(level)
            if run.spectrum.envelope(K)[0].max() > 1.000001 * held.envelope(K)[0].max():
                warning = (
                    f"The cycles load the crack more than the limit load of {level:g} does, so "
                    "their worst peak decides."
                )
                self._warnings.add("", [warning])

    def result(self, partial: bool) -> InverseResult:
        result = InverseResult(
            initial_length=self._sizes.size,
            limit_load=self._case.tables.inverse.limit_load,
            errors=self._errors if self._run.source.knows_error else {},
            solves=self._solves,
            warnings=self._warnings.as_list(),
            notes=self._notes.as_list(),
            partial=partial,
            **provenance(self._stated, self._run),
            **self.found,
        )
        return with_model(result, self._stated)

    def find_critical_size(self) -> None:
        """Grow the crack until it breaks, from a smaller size if it is critical already."""
        sizes, run, size = self._sizes, self._run, self._sizes.size
        materials = [zone.material for zone in run.zones]
        if all(math.isinf(min(r.toughness, r.flow_stress)) for r in materials):
            if run.limits.limit_load:
                raise InputError(
                    "inverse.limit_load: nothing could break under it; give material.toughness"
                )
            self._notes.add(
                "", ["There is no critical size: the case gives no toughness or strength."]
            )
            return
        while (steps := self._pilot_steps(run))[-1].stop in FAILURES and not steps[-1].critical:
            if len(steps) > 1:  # a surface crack that breaks as it goes through
                break
            self._warnings.add("", ["The case's own crack is already beyond the critical size."])
            if size <= sizes.least:
                self._warnings.add("", [f"So is every crack down to {show_length(size, 3)}."])
                self.found |= {"critical_length": sizes.notch, "critical_by": steps[-1].stop}
                return
            broken, size = size, max(sizes.notch + (size - sizes.notch) / 3, sizes.least)
            with error_context("in seeking the critical size"):
                run = self._inputs(sizes.at(size))
                # Grown anew it would take another shape, in which it might even be larger.
                if run.source.coupled and not self._breaks_at_once(run):
                    self._shrink_to_critical(size, broken)
                    return
        last = steps[-1]
        self._record_strengths(run, steps, are_timed=False)
        said = checks.warnings(
            self._static.tables, run, [replace(s, rates=0 * s.rates) for s in steps]
        )
        self._warnings.add("Up to the critical size", said)
        self._notes.add("", [*run.remarks.notes, *checks.notes(run, steps)])
        self._warnings.add("", run.remarks.warnings)
        if last.stop == "shear":
            self.found["critical_by"] = "shear"
            return
        if last.stop not in FAILURES:
            self._notes.add(
                "", [f"There is no critical size: the crack ends at '{last.stop}' first."]
            )
            return
        self._errors["critical_length"] = (
            last.critical[1] / last.critical[0] if last.critical else 0.0
        )
        self.found["critical_by"] = last.stop
        while last.transition and last.transition.is_jump:  # it broke as soon as it got there
            steps = steps[:-1]
            last = steps[-1]
        self.found |= {
            "critical_length": last.source.size(last.state)[self._measure],
            "critical_lengths": [
                float(s.lengths[index]) for s, index in last_places(steps).values()
            ],
        }
        if last.source is not run.source and len(last.ids) == 1 and not run.source.continues:
            self._errors["critical_lengths"] = self._errors.pop("critical_length")
            size_name = "half length" if run.source.name == "newman-raju" else "length"
            note = f"The crack goes through before it is critical; its {size_name} then decides."
            self._notes.add("", [note])
        if run.source.coupled:
            law = "its law" if self._case.tables.growth else "Paris's law with m = 3"
            self._notes.add("", [f"The critical crack has the shape to which it grows by {law}."])

    def _breaks_at_once(self, run: GrowthInputs) -> Step | None:
        """Return the crack's first step, if the part fails there."""
        first = next(pilot_run(run, breaks=True))[0]
        self._solves += first.solves
        return first if first.stop in FAILURES and not first.critical else None

    def _shrink_to_critical(self, safe: float, broken: float) -> None:
        """Find the critical size between two, for a crack that keeps its stated shape."""
        failed = None
        while broken > (1 + _CLOSE) * safe or not failed:
            size = math.sqrt(safe * broken) if failed else broken
            run = self._inputs(self._sizes.at(size))
            if step := self._breaks_at_once(run):
                broken, failed = size, step
            else:
                safe = size
        self._record_strengths(self._run, [next(pilot_run(self._run, breaks=True))[0]], False)
        said = checks.warnings(self._static.tables, run, [replace(failed, rates=0 * failed.rates)])
        self._warnings.add("At the critical size", said)
        self._notes.add("", [*run.remarks.notes, "The critical crack has the stated one's shape."])
        # K goes as the root of the size, at least.
        self._errors["critical_length"] = 2 * float(failed.solved.values.error.max()) + _CLOSE
        self.found |= {"critical_length": safe, "critical_by": failed.stop}
        self.found["critical_lengths"] = (failed.lengths * safe / broken).tolist()

    def _pilot_steps(self, run: GrowthInputs) -> list[Step]:
        """Return the steps of a crack that grows until it breaks, whatever its threshold."""
        steps = []
        for step, _ in pilot_run(run, breaks=True):
            steps.append(step)
            self._progress(f"seeking the critical size: a = {show_length(step.longest, 5)}")
        self._solves += steps[-1].solves
        return steps

    def _grow(self, case: Case, doing: str, **limits: Any) -> _Growth | None:
        """Grow the case's crack under further limits. Return None if it has no life at all."""
        self._progress(doing)
        try:
            run = self._inputs(case)
        except CrackTooLong:
            return None
        run.source.share_solves(self._run.source)
        # The worst peak may come at any time, wherever it stands in the sequence.
        if run.spectrum.has_order and next(pilot_run(run, breaks=True))[0].stop in FAILURES:
            return None
        run = replace(run, limits=replace(run.limits, **limits))
        steps = growth_steps(case, run)
        self._solves += steps[-1].solves
        if steps[-1].stop == "shear":
            raise InputError(f"while {doing}: {checks.NO_LIFE_IN_SHEAR}")
        return _Growth(case, run, steps)

    def _life(self, case: Case, doing: str, most: float = math.inf) -> GrowResult | None:
        growth = self._grow(case, doing, cycles=most)
        return growth.result() if growth else None

    def _life_from(
        self, sizes: CrackSizes, size: float, most: float = math.inf
    ) -> GrowResult | None:
        """Return the life from another initial size, or None if that is past the critical one.

        A crack beyond a brittle zone may last, but it would not have got there.
        """
        if not self._run.source.coupled and size >= self.found.get("critical_length", math.inf):
            return None
        return self._life(sizes.at(size), f"growing from a = {show_length(size, 5)}", most)

    def _take_remarks(self, where: str, life: GrowResult | None, anew: bool = False) -> None:
        """Take over a run's warnings and notes, and warn if its life is only a few passes."""
        if life:
            self._warnings.add(where, life.warnings, anew)
            self._notes.add("", life.notes)
        if life and self._run.spectrum.has_order and 0 < (life.repeats or 0) < _FEW_PASSES:
            warning = (
                f"The life is {life.repeats:.3g} passes from the sequence's start. A crack that "
                "starts elsewhere in it may last up to a pass less."
            )
            self._warnings.add(where, [warning])

    def find_lives(self) -> None:
        """Answer what [inverse] asks about inspections and a required life."""
        case, asked = self._case, self._case.tables.inverse
        if not (asked.cycles or asked.repeats or asked.detectable or self._is_timed):
            return
        growth_inputs(case)  # the case itself must be sound
        sizes = replace(self._sizes, case=case)
        waypoint = {}
        if asked.detectable and self._has_history:
            waypoint = {self._measure: asked.detectable}
        growth = self._grow(case, "growing the case's own crack", waypoint=waypoint)
        own = growth.result() if growth else None
        self._take_remarks("", own)
        stop = own.stop if own else self.found.get("critical_by")
        self.found |= {"cycles": own.cycles if own else 0.0, "stop": stop}
        if growth and own:
            self.found |= {"life_in": own.life_in, "events": own.events}
            if own.cycles and ("residual_strength" in self.found or self._is_timed):
                self._record_strengths(growth.run, growth.steps, are_timed=True)
        self._errors |= {"cycles": own.error} if own and own.error else {}
        if asked.detectable:
            with error_context("inverse.detectable"):
                life = self._life_once_detectable(sizes, growth, asked.detectable)
            self._inspection(own, life, asked.detectable, asked.safety_factor)
        if required := asked.cycles or (asked.repeats or 0) * self._run.spectrum.period:
            self.found |= {"required_cycles": required, "trials": {}}
            self._largest_crack(sizes, required)
            self._largest_load(required)

    @property
    def _is_timed(self) -> bool:
        """Whether the case has a limit load, and all that the life up to it needs."""
        tables = self._case.tables
        varies = tables.cycles or any(load.history for load in tables.load)
        return bool(tables.inverse.limit_load and tables.growth and varies)

    @property
    def _has_history(self) -> bool:
        """Whether a grown crack differs from one scaled to its size, in shape or in overloads."""
        source = self._run.source
        return source.coupled or source.turns or source.continues or self._run.is_retarded

    def _life_once_detectable(
        self, sizes: CrackSizes, own: _Growth | None, detectable: float
    ) -> GrowResult | None:
        """Return the rest of the case's own growth, from where its crack can be found.

        A crack that never grows through that size is scaled to it instead.
        """
        if not self._has_history:
            return self._life_from(sizes, detectable)
        if detectable < sizes.size * (1 - 1e-7):
            reason = "is larger already"
        elif own is None:
            return None
        elif (rest := own.since_waypoint()) or own.steps[-1].stop != "arrest":
            return rest.result() if rest else None
        else:
            reason = "arrests before then"
        note = f"The case's crack {reason}, so it was scaled to the detectable size."
        self._notes.add("", [note])
        return self._life_from(sizes, detectable)

    def _inspection(
        self, own: GrowResult | None, life: GrowResult | None, detectable: float, factor: float
    ) -> None:
        """Record the first inspection and the interval: each a life over the safety factor."""
        self._take_remarks("From the detectable size", life)
        if not (cycles := search.cycles_of(life)):
            self._warnings.add(
                "", ["A crack of the detectable size has no life left, so no interval is safe."]
            )
        elif math.isinf(cycles):
            warning = (
                "A crack of the detectable size arrests and sets no interval; others may grow."
            )
            self._warnings.add("", [warning])
        self.found |= {
            "detectable": detectable,
            "safety_factor": factor,
            "inspection_interval": cycles / factor if cycles < math.inf else None,
            "first_inspection": None
            if self.found["cycles"] is None
            else self.found["cycles"] / factor,
            "steps": life.steps if life else [],
        }
        for name, source in (("inspection_interval", life), ("first_inspection", own)):
            self._errors |= {name: source.error} if source and source.error else {}
            lives = source.life_in.items() if source else ()
            self.found[f"{name}_in"] = {unit: n / factor for unit, n in lives if n is not None}

    def _largest_crack(self, sizes: CrackSizes, required: float) -> None:
        """Search for the largest initial crack that lasts the required cycles."""

        def life_at(beyond: float) -> GrowResult | None:
            return self._life_from(sizes, sizes.notch + beyond, search.CAP * required)

        start, least = sizes.size - sizes.notch, sizes.least - sizes.notch
        found = search.largest(life_at, required, start, (least, 1e6), self._tolerance)
        self._record("largest_crack", "crack", found, sizes.notch)
        if (found.value or math.inf) < _SHORT:
            warning = (
                f"The largest crack is under {show_length(_SHORT)}. So short a crack may grow "
                "faster than a law from long ones says, and below their threshold."
            )
            self._warnings.add("", [warning])

    def _largest_load(self, required: float) -> None:
        """Search for the largest factor on the cyclic loads with which the crack lasts."""
        own = self._case.tables.cycles.scale if self._case.tables.cycles else 1.0

        def life_at(factor: float) -> GrowResult | None:
            scaled = self._case.with_values({"cycles.scale": own * factor})
            return self._life(scaled, f"trying {factor:.5g} times the load", search.CAP * required)

        found = search.largest(life_at, required, 1.0, _SCALES, self._tolerance)
        self._record("load_factor", "load", found, 0.0)

    @property
    def _tolerance(self) -> float:
        if self._run.source.is_free_form:  # closer than this, only the meshes' noise is followed
            return self._run.source.tolerance / 2
        return min(self._case.tables.solve.tolerance, 1e-3) / 2

    def _record(self, name: str, what: str, found: search.Largest, offset: float) -> None:
        """Record a search's trials and its answer plus `offset`, or warn that it has none."""
        self.found["trials"][name] = [
            (offset + at, None if life and life.stop == "cycles" else life.cycles if life else 0.0)
            for at, life in found.trials.items()
        ]
        if found.value is None:
            least, most = offset + min(found.trials), offset + max(found.trials)
            unit = current_display().length if what == "crack" else Unit("times the case's", 1.0)
            verdict = (
                f"Every {what} up to {unit.with_name(most, 3)}"
                if found.all_last
                else f"No {what} down to {unit.with_name(least, 3)}"
            )
            self._warnings.add("", [f"{verdict} lasts the required life."])
            return
        self.found[name] = offset + found.value
        self._errors[name] = found.error * found.value / (offset + found.value)
        self._take_remarks(
            f"With the largest {what}", found.trials[found.value], anew=what == "crack"
        )
