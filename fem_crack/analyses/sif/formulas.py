"""K where there is no plane part: from a user's table or formula, and of a part-through crack."""

import math
from collections.abc import Iterator

from fem_crack.analyses.common import k_formula, validity
from fem_crack.analyses.common.context import xy
from fem_crack.analyses.common.k_table import TABLE_NOTE, table_source, table_warnings
from fem_crack.analyses.common.modelled_keys import sif_warnings, unused_elements_warnings
from fem_crack.analyses.sif.fit import add_fit
from fem_crack.analyses.sif.result import SifResult, TipIntensity
from fem_crack.analyses.sif.strength_checks import LoadedTip, strength_remarks
from fem_crack.case.case import Case, as_json
from fem_crack.case.tables import Material
from fem_crack.core.errors import InputError, error_context
from fem_crack.core.units import MPA_SQRT_M
from fem_crack.intensity.flaws.choice import formula_of
from fem_crack.intensity.flaws.formula import PartThroughFormula
from fem_crack.intensity.user_formula import find_range
from fem_crack.problem.channels import TOTAL
from fem_crack.readers.tables.columns import Remarks


def from_table(case: Case, lengths: list[float] | None) -> SifResult:
    """Return K from the case's table, at its own crack or at each of the lengths in mm."""
    remarks = Remarks()
    source, tips = table_source(case, remarks), []
    for length in lengths or [source.start]:
        source.check(length)
        front = source.evaluate(length)
        K, error = front.K[0, 0, 0] / MPA_SQRT_M, front.error[0] if source.knows_error else None
        tips.append(
            TipIntensity(tip=0, position=(length, 0), length=length, K_I=K, K_II=0, error=error)
        )
    remarks.notes.append(TABLE_NOTE)
    remarks.warnings += table_warnings(source)
    return _users_result(case, tips, remarks)


def from_function(case: Case, lengths: list[float] | None) -> SifResult:
    """Return K from the case's formula, at its own crack or at each of the lengths in mm."""
    formula, lengths = k_formula.formula_of(case), lengths or [k_formula.initial_size(case).size]
    if min(lengths) <= 0:
        raise InputError("lengths: a crack's length must be above zero")
    with error_context("solve.k"):
        values = [formula.intensity(length) / MPA_SQRT_M for length in lengths]
        find_range(formula, max(lengths), max(lengths))  # which refuses a crack beyond a pole
    tips = [
        TipIntensity(tip=0, position=(length, 0), length=length, K_I=K, K_II=0, error=None)
        for length, K in zip(lengths, values, strict=True)
    ]
    warnings = k_formula.unit_warnings(formula, lengths)
    return _users_result(case, tips, Remarks(notes=[k_formula.FORMULA_NOTE], warnings=warnings))


def _users_result(case: Case, tips: list[TipIntensity], remarks: Remarks) -> SifResult:
    """Return the result for tips whose K is the user's own, checked against the toughness."""
    notes, failures = strength_remarks(
        LoadedTip(tip, case.tables.material_at(tip.length)) for tip in tips
    )
    return SifResult(
        source=case.tables.solve.source,
        handbook=None,
        tips=tips,
        warnings=[*remarks.warnings, *sif_warnings(case, checks_collapse=False), *failures],
        notes=[*remarks.notes, *notes],
        case=as_json(case.stated),
    )


def of_a_flaw(case: Case, sizes: list[float] | None, degree: int | None) -> SifResult:
    """Return K at a part-through crack's key points. Other sizes keep its shape."""
    tables, material = case.tables, case.tables.material
    own, crack = formula_of(tables), tables.crack[0]
    if min(sizes or [1]) <= 0:
        raise InputError("lengths: a crack's size must be above zero")
    if not any(own.intensity(TOTAL, angle) for angle in own.angles):
        raise InputError("load: K needs a [load] that stresses the crack's plane")
    cracks = [crack.resized(size) for size in sizes or own.sizes[:1]]
    formulas = [formula_of(tables.model_copy(update={"crack": (each,)})) for each in cracks]
    loaded, ahead = [], []
    for formula in formulas:
        for tip in _key_points(formula, material):
            loaded.append(LoadedTip(tip, material, None if tip.tip else formula.net_section(TOTAL)))
            if formula.is_through or formula.stops[tip.tip] != "boundary":
                ligament = formula.rooms[tip.tip] - tip.length
                ahead.append((tip.length, tip.K_I * MPA_SQRT_M, ligament, material))
    tips = [each.tip for each in loaded]
    shut = [f"K_I is negative at tip {tip.tip}: the faces overlap." for tip in tips if tip.K_I < 0]
    notes, failures = strength_remarks(loaded)
    if own.ligament_fails_first and material and material.flow_stress:
        notes.append("The limit load is that of the ligament, past which the part may still hold.")
    result = SifResult(
        source=own.source,
        handbook=own.name,
        tips=tips,
        warnings=[
            *sif_warnings(case, checks_collapse=True),
            *unused_elements_warnings(tables, own.name),
            *formulas[0].range_warnings(formulas[1:]),
            *validity.plasticity_warnings(ahead),
            *shut[:1],
            *failures,
        ],
        notes=[own.legend, *notes],
        case=as_json(case.stated),
    )
    if degree is None:
        return result
    if tips[0].Y is None or math.isinf(own.rooms[0]):
        raise InputError("fit: needs a net stress, and a size to divide by, such as part.length")
    # An embedded crack keeps its ligament, and so grows towards the far face.
    width = (own.thickness - crack.ligament) / 2 if crack.ligament else own.rooms[0]
    return add_fit(result, degree, width)


def _key_points(formula: PartThroughFormula, material: Material | None) -> Iterator[TipIntensity]:
    """Yield the record of each key point, with its place in the cracked section."""
    modulus = material.E / (1 - material.nu**2) if material and material.E and material.nu else None
    stress, meaning = formula.nominal_stress()
    for tip, (point, angle) in enumerate(zip(formula.points, formula.angles, strict=True)):
        K = formula.intensity(TOTAL, angle)
        yield TipIntensity(
            tip=tip,
            name=point.name,
            position=xy(formula.place(angle)),
            length=formula.sizes[tip],
            K_I=K / MPA_SQRT_M,
            K_II=0,
            error=formula.accuracy,
            J=modulus and K**2 / modulus,
            Y=K / stress / math.sqrt(math.pi * formula.sizes[0]) if stress else None,
            Y_definition=f"K_I / (σ √(π a)), σ {meaning}" if stress else None,
            K_I_handbook=K / MPA_SQRT_M,
        )
