"""The peak stress and the supports' reactions, as a table and sentences."""

from fem_crack.analyses.common import reactions
from fem_crack.analyses.stress.result import StressResult
from fem_crack.results.display import display_of, percent
from fem_crack.results.text_table import Parts


def summary(result: StressResult) -> Parts:
    """Return any reactions, then the peak and K_t or where the stress is unbounded."""
    shown, parts = display_of(result), Parts()

    if result.reactions:
        parts += [reactions.text_table(result.reactions, shown), ""]
    if peak := result.peak:
        value = f"{shown.stress.with_name(peak.value, 5)} ± {percent(peak.error)}"
        where = f"({reactions.place_text(peak.position, shown)}) {shown.length.name}"
        parts.append(f"Peak principal stress: {value}, at {where}")
    elif result.unbounded_at:
        where = f"({reactions.place_text(result.unbounded_at, shown)}) {shown.length.name}"
        parts.append(f"Peak principal stress: none, since it is unbounded at {where}")
    if result.Kt is not None and result.nominal:
        nominal = shown.stress.with_name(result.nominal, 5)
        parts.append(f"K_t: {result.Kt:.4g}, on {nominal}, {result.nominal_definition}")
    return parts
