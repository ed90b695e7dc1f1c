"""When to inspect, and the largest crack and load that last a required life."""

import math
from dataclasses import dataclass, replace
from itertools import dropwhile
from typing import Any

from fem_crack.analyses.grow import checks
from fem_crack.analyses.grow.inputs import GrowthInputs, growth_inputs
from fem_crack.analyses.grow.pilot_run import pilot_run
from fem_crack.analyses.grow.result import GrowResult
from fem_crack.analyses.grow.run import growth_result, growth_steps
from fem_crack.analyses.inverse import search
from fem_crack.analyses.inverse.answers import Answers
from fem_crack.analyses.inverse.crack_sizes import CrackSizes
from fem_crack.case.case import Case
from fem_crack.core.display import Unit, current_display, show_length
from fem_crack.core.errors import CrackTooLong, InputError, error_context
from fem_crack.growth.steps import FAILURES, Step, has_reached

_FEW_PASSES = 20
_SHORT = 0.5  # mm
_SCALES = (1e-4, 1e4)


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


def find_lives(answers: Answers) -> None:
    """Answer what [inverse] asks about inspections and a required life."""
    case, asked = answers.case, answers.case.tables.inverse
    if not (asked.cycles or asked.repeats or asked.detectable or answers.is_timed):
        return
    growth_inputs(case)  # the case itself must be sound
    sizes = replace(answers.sizes, case=case)
    waypoint = {}
    if asked.detectable and _has_history(answers):
        waypoint = {answers.measure: asked.detectable}
    growth = _grow(answers, case, "growing the case's own crack", waypoint=waypoint)
    own = growth.result() if growth else None
    _take_remarks(answers, "", own)
    stop = own.stop if own else answers.found.get("critical_by")
    answers.found |= {"cycles": own.cycles if own else 0.0, "stop": stop}
    if growth and own:
        answers.found |= {"life_in": own.life_in, "events": own.events}
        if own.cycles and ("residual_strength" in answers.found or answers.is_timed):
            answers.record_strengths(growth.run, growth.steps, are_timed=True)
    answers.errors |= {"cycles": own.error} if own and own.error else {}
    if asked.detectable:
        with error_context("inverse.detectable"):
            life = _life_once_detectable(answers, sizes, growth, asked.detectable)
        _inspection(answers, own, life, asked.detectable, asked.safety_factor)
    if required := asked.cycles or (asked.repeats or 0) * answers.run.spectrum.period:
        answers.found |= {"required_cycles": required, "trials": {}}
        _largest_crack(answers, sizes, required)
        _largest_load(answers, required)


def _grow(answers: Answers, case: Case, doing: str, **limits: Any) -> _Growth | None:
    """Grow the case's crack under further limits. Return None if it has no life at all."""
    answers.progress(doing)
    try:
        run = answers.inputs(case)
    except CrackTooLong:
        return None
    run.source.share_solves(answers.run.source)
    # The worst peak may come at any time, wherever it stands in the sequence.
    if run.spectrum.has_order and next(pilot_run(run, breaks=True))[0].stop in FAILURES:
        return None
    run = replace(run, limits=replace(run.limits, **limits))
    steps = growth_steps(case, run)
    answers.solves += steps[-1].solves
    if steps[-1].stop == "shear":
        raise InputError(f"while {doing}: {checks.NO_LIFE_IN_SHEAR}")
    return _Growth(case, run, steps)


def _life(answers: Answers, case: Case, doing: str, most: float = math.inf) -> GrowResult | None:
    growth = _grow(answers, case, doing, cycles=most)
    return growth.result() if growth else None


def _life_from(
    answers: Answers, sizes: CrackSizes, size: float, most: float = math.inf
) -> GrowResult | None:
    """Return the life from another initial size, or None if that is past the critical one.

    A crack beyond a brittle zone may last, but it would not have got there.
    """
    if not answers.run.source.coupled and size >= answers.found.get("critical_length", math.inf):
        return None
    return _life(answers, sizes.at(size), f"growing from a = {show_length(size, 5)}", most)


def _take_remarks(
    answers: Answers, where: str, life: GrowResult | None, anew: bool = False
) -> None:
    """Take over a run's warnings and notes, and warn if its life is only a few passes."""
    if life:
        answers.warnings.add(where, life.warnings, anew)
        answers.notes.add("", life.notes)
    if life and answers.run.spectrum.has_order and 0 < (life.repeats or 0) < _FEW_PASSES:
        warning = (
            f"The life is {life.repeats:.3g} passes from the sequence's start. A crack that "
            "starts elsewhere in it may last up to a pass less."
        )
        answers.warnings.add(where, [warning])


def _has_history(answers: Answers) -> bool:
    """Whether a grown crack differs from one scaled to its size, in shape or in overloads."""
    source = answers.run.source
    return source.coupled or source.turns or source.continues or answers.run.is_retarded


def _life_once_detectable(
    answers: Answers, sizes: CrackSizes, own: _Growth | None, detectable: float
) -> GrowResult | None:
    """Return the rest of the case's own growth, from where its crack can be found.

    A crack that never grows through that size is scaled to it instead.
    """
    if not _has_history(answers):
        return _life_from(answers, sizes, detectable)
    if detectable < sizes.size * (1 - 1e-7):
        reason = "is larger already"
    elif own is None:
        return None
    elif (rest := own.since_waypoint()) or own.steps[-1].stop != "arrest":
        if not rest and answers.measure == "depth" and own.steps[-1].source is not own.run.source:
            warning = (
                "inverse.detectable is a depth, and the crack goes through before it is so deep."
            )
            answers.warnings.add("", [warning])
        return rest.result() if rest else None
    else:
        reason = "arrests before then"
    note = f"The case's crack {reason}, so it was scaled to the detectable size."
    answers.notes.add("", [note])
    return _life_from(answers, sizes, detectable)


def _inspection(
    answers: Answers,
    own: GrowResult | None,
    life: GrowResult | None,
    detectable: float,
    factor: float,
) -> None:
    """Record the first inspection and the interval: each a life over the safety factor."""
    _take_remarks(answers, "From the detectable size", life)
    if not (cycles := search.cycles_of(life)):
        answers.warnings.add(
            "", ["A crack of the detectable size has no life left, so no interval is safe."]
        )
    elif math.isinf(cycles):
        warning = "A crack of the detectable size arrests and sets no interval; others may grow."
        answers.warnings.add("", [warning])
    answers.found |= {
        "detectable": detectable,
        "safety_factor": factor,
        "inspection_interval": cycles / factor if cycles < math.inf else None,
        "first_inspection": None
        if answers.found["cycles"] is None
        else answers.found["cycles"] / factor,
        "steps": life.steps if life else [],
    }
    for name, source in (("inspection_interval", life), ("first_inspection", own)):
        answers.errors |= {name: source.error} if source and source.error else {}
        lives = source.life_in.items() if source else ()
        answers.found[f"{name}_in"] = {unit: n / factor for unit, n in lives if n is not None}


def _largest_crack(answers: Answers, sizes: CrackSizes, required: float) -> None:
    """Search for the largest initial crack that lasts the required cycles."""

    def life_at(beyond: float) -> GrowResult | None:
        return _life_from(answers, sizes, sizes.notch + beyond, search.CAP * required)

    start, least = sizes.size - sizes.notch, sizes.least - sizes.notch
    found = search.largest(life_at, required, start, (least, 1e6), _tolerance(answers))
    _record(answers, "largest_crack", "crack", found, sizes.notch)
    if (found.value or math.inf) < _SHORT:
        warning = (
            f"The largest crack is under {show_length(_SHORT)}. So short a crack may grow "
            "faster than a law from long ones says, and below their threshold."
        )
        answers.warnings.add("", [warning])


def _largest_load(answers: Answers, required: float) -> None:
    """Search for the largest factor on the cyclic loads with which the crack lasts."""
    own = answers.case.tables.cycles.scale if answers.case.tables.cycles else 1.0

    def life_at(factor: float) -> GrowResult | None:
        scaled = answers.case.with_values({"cycles.scale": own * factor})
        return _life(answers, scaled, f"trying {factor:.5g} times the load", search.CAP * required)

    found = search.largest(life_at, required, 1.0, _SCALES, _tolerance(answers))
    _record(answers, "load_factor", "load", found, 0.0)


def _tolerance(answers: Answers) -> float:
    if answers.run.source.is_free_form:  # closer than this, only the meshes' noise is followed
        return answers.run.source.tolerance / 2
    return min(answers.case.tables.solve.tolerance, 1e-3) / 2


def _record(answers: Answers, name: str, what: str, found: search.Largest, offset: float) -> None:
    """Record a search's trials and its answer plus `offset`, or warn that it has none."""
    answers.found["trials"][name] = [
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
        answers.warnings.add("", [f"{verdict} lasts the required life."])
        return
    answers.found[name] = offset + found.value
    answers.errors[name] = found.error * found.value / (offset + found.value)
    _take_remarks(
        answers, f"With the largest {what}", found.trials[found.value], anew=what == "crack"
    )
