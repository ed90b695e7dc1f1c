"""The peak stress and the supports' reactions, as a table and sentences."""

import numpy as np

from fem_crack.analyses.stress.result import StressResult
from fem_crack.results.base import XY, XYZ
from fem_crack.results.display import display_of, percent
from fem_crack.results.text_table import Parts, TextTable


def summary(result: StressResult) -> Parts:
    """Return any reactions, then the peak and K_t or where the stress is unbounded."""
    shown, parts = display_of(result), Parts()

    def place(point: XY | XYZ) -> str:
        size = max(map(abs, point)) or 1.0
        return ", ".join(shown.length.show(round(x / size, 5) * size + 0.0, 5) for x in point)

    if result.reactions:
        force, moment = shown.load("force"), shown.load("moment")
        headings = [shown.length.label("at"), *(force.label(f"F_{axis}") for axis in result.axes)]
        headings += map(moment.label, ["M"] if result.axes == "xy" else ["M_x", "M_y", "M_z"])
        rows = [
            [
                str(n),
                place(r.position),
                *(force.show(F, 5) for F in r.force),
                *(moment.show(M, 5) for M in np.atleast_1d(r.moment)),
            ]
            for n, r in enumerate(result.reactions)
        ]
        parts += [TextTable(["support", *headings], rows, labelled=True), ""]
    if peak := result.peak:
        value = f"{shown.stress.with_name(peak.value, 5)} ± {percent(peak.error)}"
        parts.append(
            f"Peak principal stress: {value}, at ({place(peak.position)}) {shown.length.name}"
        )
    elif result.unbounded_at:
        where = f"({place(result.unbounded_at)}) {shown.length.name}"
        parts.append(f"Peak principal stress: none, since it is unbounded at {where}")
    if result.Kt is not None and result.nominal:
        nominal = shown.stress.with_name(result.nominal, 5)
        parts.append(f"K_t: {result.Kt:.4g}, on {nominal}, {result.nominal_definition}")
    return parts
