"""Whether a vessel would leak before it breaks."""

import math

from fem_crack.analyses.assess.flaws import FormulaFlaw
from fem_crack.analyses.assess.margins import Margins
from fem_crack.analyses.assess.result import Leak
from fem_crack.analyses.plastic.criteria import Criteria
from fem_crack.case.case import Case
from fem_crack.case.parts.solids import Cylinder
from fem_crack.core.display import show_length
from fem_crack.core.errors import InputError
from fem_crack.readers.tables.columns import Remarks


def leak_of(case: Case, criteria: Criteria, remarks: Remarks) -> Leak | None:
    """Return the through crack that a cylinder's flaw would become, and its margin.

    A flaw that grows through the wall is at least half a circle. It is then recharacterised as a
    through crack that is longer by the wall's thickness.
    """
    tables = case.tables
    if not isinstance(part := tables.part, Cylinder):
        return None
    crack = max(tables.crack, key=lambda each: each.half_length or 0.0)
    half_length = crack.half_length or 0.0
    if crack.form != "through":
        half_length = max(half_length, part.thickness) + part.thickness / 2
    through = {"shape": "through", "orientation": crack.orientation}
    values = {"crack": through | {"half_length": f"{half_length!r} mm"}, "part.state": None}
    try:
        if criteria.settings.reference_stress or tables.solve.is_users_own:
            raise InputError("your K or reference stress is that of the stated flaw")
        flaw = FormulaFlaw(case.with_values(values), Remarks())
    except InputError as error:
        remarks.notes.append(f"Leak before break was not judged, since {error}.")
        return None
    margins = Margins(flaw, criteria, lambda _: None)
    remarks.warnings += [f"As a through crack: {text}" for text in flaw.warnings([half_length])]
    remarks.notes.append(
        "Leak before break is judged on the handbook's through crack. Whether the leak would be "
        "large enough to notice is not."
    )
    reserve, critical = margins.instability(half_length)[0], margins.critical_size()
    if crack.depth and critical:
        grown = (crack.half_length or 0.0) * part.thickness / crack.depth
        if half_length < critical < grown:
            remarks.warnings.append(
                "It leaks first only if it hardly lengthens on its way through the wall: in "
                f"proportion its half length would be {show_length(grown, 3)}, and "
                f"{show_length(critical, 3)} is critical. `grow` finds its shape under fatigue."
            )
    return Leak(half_length=half_length, reserve_factor=reserve, critical_half_length=critical)


def burst_factor(case: Case) -> float:
    """Return the factor on a cylinder's pressure that bursts its sound wall, by Tresca's rule."""
    tables = case.tables
    pressure = sum(load.pressure or 0.0 for load in tables.load if not load.on_faces)
    if not (isinstance(part := tables.part, Cylinder) and pressure and tables.material):
        return math.inf
    strength = tables.material.flow_stress or math.inf
    return strength * math.log(1 + part.thickness / part.inner_radius) / abs(pressure)
