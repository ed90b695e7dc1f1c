"""Whether a vessel would leak before it breaks."""

from fem_crack.analyses.assess.flaws import FormulaFlaw
from fem_crack.analyses.assess.margins import Margins
from fem_crack.analyses.assess.result import Leak
from fem_crack.analyses.plastic.criteria import Criteria
from fem_crack.case.case import Case
from fem_crack.case.parts.solids import Cylinder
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
    return Leak(
        half_length=half_length,
        reserve_factor=margins.instability(half_length)[0],
        critical_half_length=margins.critical_size(),
    )
