"""A life and its steps, as a table and sentences."""

from fem_crack.analyses.grow.result import GrowResult
from fem_crack.case.inheritance import stated_laws
from fem_crack.results.display import count, display_of, percent
from fem_crack.results.frames import stated_model
from fem_crack.results.text_table import Parts, by_rows, quantity

STOPS = {
    "length": "the stop length was reached",
    "cycles": "the stop's cycles were reached",
    "fracture": "K reached the toughness",
    "collapse": "the net section yielded through",
    "arrest": "no cycle grows any tip",
    "boundary": "a tip reached a boundary",
    "link-up": "a tip reached another crack",
    "breakthrough": "the crack reached the back face",
    "shear": "K_II could grow or break a tip, which is not modelled",
}
EVENTS = {"hole": "A hole is reached", "link-up": "Two cracks link up"}


def summary(result: GrowResult) -> Parts:
    """Return the table of steps, then the life, the stop and the cycles in each zone."""
    shown, varies = display_of(result), result.repeats != result.cycles
    rate = "mean da/dN" if varies else "da/dN"
    if _is_retarded(result):
        rate += " without retardation"
    columns = [
        quantity("a", "length", shown.length),
        ("N [cycles]", lambda step: count(step.cycles)),
        quantity("K_max", "K_max", shown.K, 4),
        quantity("largest ΔK" if varies else "ΔK", "delta_K", shown.K, 4),
        quantity(rate, "rate", shown.rate, 3),
        quantity("retarded, over the step", "retarded_rate", shown.rate, 3),
        ("zone", lambda step: step.zone or "–"),
    ]
    if result.stop == "shear":
        life = "Life: not known"
    elif result.cycles is None:
        life = "Life: unlimited"
    else:
        life = f"{'So far' if result.partial else 'Life'}: {count(result.cycles)} cycles"
        life += f" ± {percent(result.error)}" if result.error else ""
        others = [f"{result.repeats:.4g} repeats"] if varies else []
        others += [f"{count(value)} {name}" for name, value in result.life_in.items()]
        life += f" ({', '.join(others)})" if others else ""
    lengths = ", ".join(
        shown.length.with_name(tip.length)
        + (f" ± {shown.length.show(tip.length_error, 2)}" if tip.length_error else "")
        + (f" ({tip.name})" if tip.name else "")
        for tip in result.tips
    )
    lines = [life]
    if result.stop:
        reason = STOPS[result.stop]
        if result.stop == "fracture" and "assessment" in (result.case or {}):
            reason = "the flaw reached the diagram's line"
        if result.stop == "length" and "depth" in (result.case or {}).get("stop", {}):
            reason = "a size of [stop] was reached"
        lines.append(f"Stop: {result.stop} ({reason}), at a = {lengths}")
    is_plane = not any(tip.name for tip in result.tips)
    for event in result.events:
        if event.cycles != result.breakthrough:
            place = ", ".join(map(shown.length.show, event.position[: 2 if is_plane else 3]))
            what = "The edge is reached" if is_plane else "A face is broken"
            what = EVENTS.get(event.kind, what)
            lines.append(f"{what} at ({place}): after {count(event.cycles)} cycles")
    if result.breakthrough is not None:
        lines.append(f"Breakthrough: after {count(result.breakthrough)} cycles")
    if result.critical_length:
        lines.append(f"Critical length: {shown.length.with_name(result.critical_length)}")
        if any(crack.half_length for crack in stated_model(result).crack):
            lines[-1] += ", the larger of its depth and its half length"
    lines += [f"In {name}: {count(cycles)} cycles" for name, cycles in result.zones.items()]
    source = "finite elements" if result.source == "fe" else result.source
    lines.append(f"K from {source}; crack shapes solved: {result.solves}")
    return [by_rows(columns, result.steps), "", *lines]


def _is_retarded(result: GrowResult) -> bool:
    laws = [*stated_laws(result.case or {}).values(), *result.laws.values()]
    return any("retardation" in law for law in laws)
