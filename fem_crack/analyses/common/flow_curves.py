"""A case's material as a flow curve."""

from fem_crack.case.case import Case
from fem_crack.case.tables import Material, material_value
from fem_crack.core.display import show_stress
from fem_crack.core.errors import error_context
from fem_crack.geometry.flow_curve import FlowCurve
from fem_crack.readers.flow_curves import read_flow_curve
from fem_crack.readers.tables.columns import Remarks

_PROOF = 0.002


def flow_curve(case: Case, material: Material | None, remarks: Remarks) -> FlowCurve | None:
    """Return the material's `curve` or `ramberg_osgood`, and add to `remarks` how it was read."""
    if not (material and (material.curve or material.ramberg_osgood)):
        return None
    E, strength = (material_value(material, key) for key in ("E", "yield_strength"))
    if power_law := material.ramberg_osgood:
        return FlowCurve.ramberg_osgood(E, strength, power_law.alpha, power_law.n)
    assert material.curve
    with error_context("material.curve"):
        curve = read_flow_curve(material.curve, E, case.tables, case.origin.folder, remarks)
    proof = float(curve.stress_at(_PROOF))
    if not 0.95 * curve.first_yield <= strength <= 1.05 * proof:
        remarks.warnings.append(
            f"material.yield_strength is {show_stress(strength, 4)}, but the curve's 0.2 % proof "
            f"stress is {show_stress(proof, 4)}; check both, and their units."
        )
    return curve
