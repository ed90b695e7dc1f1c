"""How long a crack may get."""

import math
from dataclasses import replace

from fem_crack.analyses.grow import checks
from fem_crack.analyses.grow.inputs import GrowthInputs
from fem_crack.analyses.grow.pilot_run import pilot_run
from fem_crack.analyses.inverse.answers import Answers
from fem_crack.core.display import show_length
from fem_crack.core.errors import InputError, error_context
from fem_crack.growth.steps import FAILURES, Step, last_places

_CLOSE = 1e-3  # of a size that is found by halving


def find_critical_size(answers: Answers) -> None:
    """Grow the crack until it breaks, from a smaller size if it is critical already."""
    sizes, run, size = answers.sizes, answers.run, answers.sizes.size
    materials = [zone.material for zone in run.zones]
    if all(math.isinf(min(r.toughness, r.flow_stress)) for r in materials):
        if run.limits.limit_load:
            raise InputError(
                "inverse.limit_load: nothing could break under it; give material.toughness"
            )
        answers.notes.add(
            "", ["There is no critical size: the case gives no toughness or strength."]
        )
        return
    while (steps := _pilot_steps(answers, run))[-1].stop in FAILURES and not steps[-1].critical:
        if len(steps) > 1:  # a surface crack that breaks as it goes through
            break
        answers.warnings.add("", ["The case's own crack is already beyond the critical size."])
        if size <= sizes.least:
            answers.warnings.add("", [f"So is every crack down to {show_length(size, 3)}."])
            answers.notes.add("", run.remarks.notes)
            answers.warnings.add("", run.remarks.warnings)
            answers.found |= {"critical_length": sizes.notch, "critical_by": steps[-1].stop}
            return
        broken, size = size, max(sizes.notch + (size - sizes.notch) / 3, sizes.least)
        with error_context("in seeking the critical size"):
            run = answers.inputs(sizes.at(size))
            # Grown anew it would take another shape, in which it might even be larger.
            if run.source.coupled and not _breaks_at_once(answers, run):
                _shrink_to_critical(answers, size, broken)
                return
    last = steps[-1]
    answers.record_strengths(run, steps, are_timed=False)
    said = checks.warnings(
        answers.static.tables, run, [replace(s, rates=0 * s.rates) for s in steps]
    )
    answers.warnings.add("Up to the critical size", said)
    answers.notes.add("", [*run.remarks.notes, *checks.notes(run, steps)])
    answers.warnings.add("", run.remarks.warnings)
    if last.stop == "shear":
        answers.found["critical_by"] = "shear"
        return
    if last.stop not in FAILURES:
        answers.notes.add(
            "", [f"There is no critical size: the crack ends at '{last.stop}' first."]
        )
        return
    answers.errors["critical_length"] = (
        last.critical[1] / last.critical[0] if last.critical else 0.0
    )
    answers.found["critical_by"] = last.stop
    while last.transition and last.transition.is_jump:  # it broke as soon as it got there
        steps = steps[:-1]
        last = steps[-1]
    answers.found |= {
        "critical_length": last.source.size(last.state)[answers.measure],
        "critical_lengths": [float(s.lengths[index]) for s, index in last_places(steps).values()],
    }
    if last.source is not run.source and len(last.ids) == 1 and not run.source.continues:
        answers.errors["critical_lengths"] = answers.errors.pop("critical_length")
        size_name = "half length" if run.source.name == "newman-raju" else "length"
        note = f"The crack goes through before it is critical; its {size_name} then decides."
        answers.notes.add("", [note])
    if run.source.coupled:
        law = "its law" if answers.case.tables.growth else "Paris's law with m = 3"
        answers.notes.add("", [f"The critical crack has the shape to which it grows by {law}."])


def _breaks_at_once(answers: Answers, run: GrowthInputs) -> Step | None:
    """Return the crack's first step, if the part fails there."""
    first = next(pilot_run(run, breaks=True))[0]
    answers.solves += first.solves
    return first if first.stop in FAILURES and not first.critical else None


def _shrink_to_critical(answers: Answers, safe: float, broken: float) -> None:
    """Find the critical size between two, for a crack that keeps its stated shape."""
    failed = None
    while broken > (1 + _CLOSE) * safe or not failed:
        size = math.sqrt(safe * broken) if failed else broken
        run = answers.inputs(answers.sizes.at(size))
        if step := _breaks_at_once(answers, run):
            broken, failed = size, step
        else:
            safe = size
    answers.record_strengths(answers.run, [next(pilot_run(answers.run, breaks=True))[0]], False)
    said = checks.warnings(answers.static.tables, run, [replace(failed, rates=0 * failed.rates)])
    answers.warnings.add("At the critical size", said)
    answers.notes.add("", [*run.remarks.notes, "The critical crack has the stated one's shape."])
    # K goes as the root of the size, at least.
    answers.errors["critical_length"] = 2 * float(failed.solved.values.error.max()) + _CLOSE
    answers.found |= {"critical_length": safe, "critical_by": failed.stop}
    answers.found["critical_lengths"] = (failed.lengths * safe / broken).tolist()


def _pilot_steps(answers: Answers, run: GrowthInputs) -> list[Step]:
    """Return the steps of a crack that grows until it breaks, whatever its threshold."""
    steps = []
    for step, _ in pilot_run(run, breaks=True):
        steps.append(step)
        answers.progress(f"seeking the critical size: a = {show_length(step.longest, 5)}")
    answers.solves += steps[-1].solves
    return steps
