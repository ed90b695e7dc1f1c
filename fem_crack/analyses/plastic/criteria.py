"""What a case's diagram needs beyond numbers: a flow curve, or a line from the part's own J."""

from dataclasses import replace

import numpy as np

from fem_crack.analyses.common.context import without_keys
from fem_crack.analyses.common.flow_curves import flow_curve
from fem_crack.assessment import lines
from fem_crack.assessment.diagram import Criterion
from fem_crack.case.assessment_table import Assessment
from fem_crack.case.case import Case
from fem_crack.case.tables import Material
from fem_crack.core.errors import InputError, error_context
from fem_crack.problem.kinds import has_no_plane_model
from fem_crack.readers.tables.columns import Remarks

SECOND_HAND = (
    "The formulas are second-hand, and checked against finite elements. No compliance with any "
    "standard is claimed."
)


class Criteria:
    """The criterion of each of a case's materials."""

    def __init__(self, case: Case, remarks: Remarks) -> None:
        self._case, self._remarks = case, remarks
        self.settings = case.tables.assessment or Assessment()
        self._line = _own_line(case, remarks) if self.settings.method == "fe" else None
        remarks.notes.append(SECOND_HAND)
        # The limit load is the whole part's, so any of its materials may be the one that gives way.
        areas = [zone.material for zone in case.tables.zone if not zone.between]
        cut_offs = _cut_offs([case.tables.material, *areas]) if areas else []
        self._cut_off = min(cut_offs, default=np.inf)
        if len(set(cut_offs)) > 1:
            remarks.notes.append("The line's cut-off is that of the zone which hardens least.")
        if self.settings.method == "api579-2":
            remarks.notes.append(
                "Secondary stress is by BS 7910's ρ or V, and not API 579's table."
            )

    def of(self, material: Material | None) -> Criterion:
        """Return a material's criterion, once it is known to give a diagram."""
        needs_curve = self.settings.method == "bs7910-2"
        curve = flow_curve(self._case, material, self._remarks) if needs_curve else None
        criterion = Criterion(self.settings, curve, self._line, self._cut_off)
        criterion.diagram(material)
        if material and not material.tensile_strength:
            note = "With no tensile strength, the diagram is cut off at Lr = 1."
            self._remarks.add(Remarks([note]))
        return criterion


def _cut_offs(materials: list[Material | None]) -> list[float]:
    return [
        material.flow_stress / material.yield_strength
        for material in materials
        if material and material.flow_stress and material.yield_strength
    ]


def _own_line(case: Case, remarks: Remarks) -> lines.Line:
    """Return √(J_e/J) of the stated flaw under its primary loads, up to the cut-off."""
    from fem_crack.analyses.plastic.inputs import plastic_inputs
    from fem_crack.analyses.plastic.run import load_path_of

    tables, stated = case.tables, case.stated.get("load", [])
    if has_no_plane_model(tables) or tables.is_3d or tables.solve.k != "fe":
        raise InputError('assessment.method: "fe" needs a plane part on finite elements')
    pairs = zip(stated if isinstance(stated, list) else [stated], tables.load, strict=True)
    primary = [own for own, load in pairs if not load.is_secondary]
    plain = without_keys(case, "residual").with_values({"load": primary})
    with error_context('assessment.method = "fe"'):
        run = plastic_inputs(plain)
        if run.collapse is None:
            raise InputError("needs a force, which has a limit load")
        cut_off = min(_cut_offs([tables.material, *(zone.material for zone in tables.zone)]))
        steps = load_path_of(plain, replace(run, highest=cut_off * run.collapse.factor)).steps
    remarks.add(run.remarks)
    remarks.notes.append(
        "The line is that of the stated flaw, at every size. The ± omits its error."
    )
    factors, J, elastic = np.array([(s.load_factor, s.J, s.J_elastic) for s in steps]).T
    return lines.from_J(factors / run.collapse.factor, J / elastic)
