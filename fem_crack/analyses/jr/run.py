"""A J-R curve and toughness from one specimen's force-displacement record."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from scipy.integrate import cumulative_trapezoid

from fem_crack.analyses.common.context import analysis, case_context
from fem_crack.analyses.common.modelled_keys import jr_warnings
from fem_crack.analyses.jr import resistance_curve as curve
from fem_crack.analyses.jr.checks import UNCHECKED, InitialLength, e399_checks, j_checks
from fem_crack.analyses.jr.options import JrOptions
from fem_crack.analyses.jr.records import ForceRecord, Gauge, read_force_record
from fem_crack.analyses.jr.result import Check, JrResult
from fem_crack.analyses.jr.specimens import ToughnessSpecimen
from fem_crack.analyses.jr.unloadings import (
    Unloading,
    condense,
    envelope,
    find_unloadings,
    first_slope,
    secant_force,
)
from fem_crack.case.case import Case, Tables, as_json
from fem_crack.case.parts import specimens
from fem_crack.case.tables import material_value
from fem_crack.core.arrays import Floats
from fem_crack.core.display import show_length
from fem_crack.core.errors import InputError, error_context, required
from fem_crack.core.schema import reading, validate
from fem_crack.core.units import MPA_SQRT_M
from fem_crack.readers.signal_options import stated_options
from fem_crack.readers.tables.files import name_of

if TYPE_CHECKING:
    from fem_crack.core.input_types import JrKeys

_KEPT_ROWS = 4000  # of the record, for its plot
_MISMATCH = 0.12  # of the width: a compliance this far from the stated crack is of something else


@dataclass(frozen=True)
class _Test:
    """What the case and the options say of a toughness test, in mm and MPa."""

    specimen: ToughnessSpecimen
    start: float  # the crack's length, as measured
    nu: float
    yield_strength: float
    flow: float
    options: JrOptions


@analysis
def jr(data: Any, case: Case, **options: "Unpack[JrKeys]") -> JrResult:
    """Reduce an unloading-compliance test of an SE(B) or C(T) to a J-R curve and a toughness.

    A length is a number in the case's units, or a string or a Pint quantity with its own.

    Args:
        data: Force against displacement: a file's path, a DataFrame, or columns by their headings.
        case: The specimen, its measured initial crack length, E, nu and its strengths.
        **options: Any of the following, which are also the command's flags.
        method: The ASTM standard: "e1820" (the default), "e813", or "e399" for K_Q alone.
        gauge: Where the displacement was measured, "mouth" or "load-line". Otherwise the heading
            says, or the place whose compliance fits the stated crack is taken.
        pin_spacing: The initial distance between a C(T)'s pins, to correct for its arms' turning.
        gauge_spacing: The initial distance between the knife edges, for the same correction.
        columns: The heading or number of a column, by role, as in {"force": 2}.
        units: The unit of a column, by role, as in {"force": "kN"}.
        net_thickness: The thickness between side grooves.
        decimal: The file's decimal mark, "." or ",", where it could be either.
        sheet: A workbook's sheet, a MAT file's variable or a TDMS file's group.
        skip_rows: The number of lines to pass at the top of the file.
        max_file_size: The largest file that is read, in MB.

    Returns:
        A `JrResult`, with the curve, J_Q, K_Q and the checks of their validity.

    Raises:
        InputError: If the record cannot be read, has too few unloadings, or does not fit the case.

    Example:
        >>> case = fem_crack.Case(
        ...     part={"kind": "ct", "width": 50, "thickness": 25},
        ...     material={"E": "200 GPa", "nu": 0.3, "yield_strength": 1200},
        ...     crack={"length": 25},
        ... )
        >>> record = {"P [kN]": [0, 5, 10, 20, 30, 31], "LLD": [0, 0.04, 0.08, 0.16, 0.24, 0.3]}
        >>> result = fem_crack.jr(record, case, method="e399")
        >>> round(result.K_Q, 1), result.valid
        (52.3, True)
    """
    with case_context(case) as tables, reading(tables.units.bare()):
        test = _describe_test(tables, validate(JrOptions, options))
    with error_context(name_of(data)):
        record = read_force_record(
            data, test.options, tables, test.specimen.span is None, test.options.gauge
        )
        force, displacement = condense(record.force, record.displacement)
        unloadings = find_unloadings(force, displacement)
        loading_curve = envelope(force, displacement, unloadings)
        P_Q = secant_force(*loading_curve)
        K_Q = test.specimen.intensity(P_Q, test.start)
        K_checks = e399_checks(
            test.specimen, test.start, K_Q / test.yield_strength, force.max() / P_Q
        )
        notes, warnings = list(record.notes), [*jr_warnings(case), *record.warnings]
        found: dict[str, Any] = {
            "checks": K_checks,
            "initial_length": test.start,
            "gauge": record.gauge or "mouth",
        }
        first = first_slope(*loading_curve)[0]
        if (
            test.options.method == "e399"
            and not 3 < first * test.specimen.E * test.specimen.thickness < 2000
        ):
            raise InputError(
                f"the first loading's compliance, {first:.3g} mm/N, fits no such specimen; check "
                "--unit force=kN, --unit displacement=in and E"
            )
        if test.options.method != "e399":
            if len(unloadings) < 3:
                raise InputError(
                    f"has {len(unloadings) or 'no'} unloadings, and a J-R curve needs several; "
                    "check the columns or, for K_Q alone, use --method e399"
                )
            test = _with_gauge(test, record, unloadings[0].compliance)
            found = _reduce_unloadings(
                test, force, displacement, unloadings, first, notes, warnings
            )
    failed = [check for check in found["checks"] if not check.passed]
    warnings += [f"Not valid, by {check.name}: {check.detail}." for check in failed]
    toughness = K_Q / MPA_SQRT_M if test.options.method == "e399" else found["K_J"]
    every = math.ceil(len(force) / _KEPT_ROWS)
    return JrResult(
        method=test.options.method,
        flow_stress=test.flow,
        P_Q=P_Q,
        K_Q=K_Q / MPA_SQRT_M,
        K_Q_valid=all(check.passed for check in K_checks),
        K_Q_checks=K_checks,
        valid=not failed,
        material=_material(toughness, found) if toughness else None,
        record=np.column_stack([displacement, force])[::every].tolist(),
        unchecked=list(UNCHECKED[test.options.method]),
        K_Q_unchecked=list(UNCHECKED["e399"]),
        notes=notes,
        warnings=warnings,
        case=as_json(case.stated),
        options=stated_options(data, options),
        **found,
    )


def _describe_test(tables: Tables, options: JrOptions) -> _Test:
    """Return the test that a case describes, or refuse a part that is no toughness specimen."""
    part, material = required(tables.part, "part"), required(tables.material, "material")
    if not isinstance(part, specimens.CompactTension | specimens.EdgeBend | specimens.Charpy):
        raise InputError("part.kind: toughness tests take ct, seb or charpy")
    start = required(tables.crack, "crack")[0].length or 0.0
    if not 0.1 < start / part.width < 0.9:
        raise InputError("crack.length: give the initial length, from 0.1 to 0.9 of the width")
    strengths = [material_value(material, key) for key in ("yield_strength", "flow_stress")]
    if (options.net_thickness or 0) > part.thickness:
        raise InputError("net_thickness: must not exceed the part's thickness")
    span = None if isinstance(part, specimens.CompactTension) else part.span or 4 * part.width
    if options.gauge == "mouth" and span is None and options.method != "e399":
        raise InputError("gauge: a C(T)'s J needs the displacement on its load line")
    specimen = ToughnessSpecimen(
        part.width,
        part.thickness,
        options.net_thickness or part.thickness,
        span,
        "load-line",
        material_value(material, "E"),
    )
    nu = material_value(material, "nu")
    return _Test(specimen, start, nu, strengths[0], strengths[1], options)


def _with_gauge(test: _Test, record: ForceRecord, compliance: float) -> _Test:
    """Return the test with its gauge: the stated one, or that which fits the stated crack.

    `compliance` is the first unloading's, in mm/N.
    """
    gauges: list[Gauge] = [record.gauge] if record.gauge else ["mouth", "load-line"]
    each = [replace(test.specimen, gauge=gauge) for gauge in gauges]
    gaps = np.nan_to_num([abs(s.length_at(compliance) - test.start) for s in each], nan=math.inf)
    if gaps.min() > _MISMATCH * test.specimen.width:
        length = each[int(gaps.argmin())].length_at(compliance)
        means = (
            "fits no crack" if math.isnan(length) else f"means a crack of {show_length(length, 3)}"
        )
        raise InputError(
            f"the first unloading's compliance, {compliance:.3g} mm/N, {means}, but the case has "
            f"{show_length(test.start)}; check --unit force=kN, --unit displacement=in, --gauge "
            "and E"
        )
    return replace(test, specimen=each[int(gaps.argmin())])


def _lengths(test: _Test, compliance: Floats, opening: Floats, notes: list[str]) -> Floats:
    """Return the crack's length in mm at each unloading, from its compliance in mm/N."""
    specimen, pins = test.specimen, test.options.pin_spacing
    lengths = [test.start]
    for C, v in zip(compliance, opening, strict=True):
        if pins and specimen.span is None:
            C = specimen.correct_for_rotation(
                C, v, lengths[-1], pins, test.options.gauge_spacing or 0.0
            )
        lengths.append(specimen.length_at(C))
        if math.isnan(lengths[-1]):
            raise InputError(
                f"the unloading at {show_length(v, 4)} fits no crack length; cut the record "
                "before it"
            )
    if specimen.span is None and not pins:
        notes.append("Compliance is not corrected for rotation; --pin-spacing does that.")
    return np.array(lengths[1:])


def _reduce_unloadings(
    test: _Test,
    force: Floats,
    displacement: Floats,
    unloadings: list[Unloading],
    first_compliance: float,
    notes: list[str],
    warnings: list[str],
) -> dict[str, Any]:
    """Return the result's fields for the J-R curve and J_Q, and add to the notes and warnings."""
    specimen, flow = test.specimen, test.flow
    rows, compliance = [u.start for u in unloadings], np.array([u.compliance for u in unloadings])
    work = cumulative_trapezoid(force, displacement, initial=0) + force[0] ** 2 * compliance[0] / 2
    stations = curve.Stations(force[rows], compliance, work[rows])
    early = int((np.array(rows) <= force.argmax()).sum())
    noise = (specimen.width - test.start) / 2 * np.array([u.error for u in unloadings]) / compliance
    shift, origin, correlation = noise[0], None, None
    if test.options.method == "e813":
        start = test.start
        lengths, J = curve.by_e813(specimen, stations, start)
        if specimen.gauge == "mouth" or specimen.span is None:
            warnings.append(
                "Eq. (4) takes η = 2, which suits an SE(B)'s load line; here it makes J too low."
            )
    else:
        lengths = _lengths(test, compliance, displacement[rows] - displacement[0], notes)
        J = curve.j_by_e1820(specimen, stations, lengths, lengths[0], test.nu)
        start = specimen.length_at(first_compliance)
        if early >= curve.FEWEST_FOR_ORIGIN:
            start, shift = curve.fit_origin(lengths[:early], J[:early], flow, noise[:early])
            correlation = curve.origin_correlation(lengths[:early], J[:early], flow)
        elif not start <= lengths[0] + 0.002 * specimen.width or start < lengths[0] - 0.5:
            start = float(lengths[0] - J[0] / 2 / flow)
        J = curve.j_by_e1820(specimen, stations, lengths, start, test.nu)
        origin = InitialLength(start, J[:early], correlation)
    extension, is_e813 = lengths - start, test.options.method == "e813"
    used = curve.find_qualified(
        extension, J, flow, (specimen.width - start) * flow / (15 if is_e813 else 7.5)
    )
    law = curve.fit_power_law(extension[used], J[used], flow, shift)
    J_Q = law.J_Q if law else None
    beyond = (extension - J / 2 / flow)[used]
    checks = j_checks(specimen, test.start, flow, law, beyond, origin)
    jump = curve.find_pop_in(extension, J, flow, noise)
    if jump and extension[jump - 1] < curve.EXCLUSION[1]:
        detail = f"the crack jumps near J = {J[jump - 1]:.3g} kJ/m², which is then the toughness"
        checks.append(Check(name="no pop-in", passed=False, detail=detail))
    if law and (law.error or 0) > 0.1:
        warnings.append(f"The points are so scattered that J_Q is uncertain by {law.error:.0%}.")
    strength_ratio = test.yield_strength / (2 * flow - test.yield_strength)
    if strength_ratio == 1:
        notes.append(
            "The flow stress is the yield strength: the case gives no higher tensile_strength."
        )
    return {
        "gauge": specimen.gauge,
        "extension": extension.tolist(),
        "J": J.tolist(),
        "force": force[rows].tolist(),
        "displacement": displacement[rows].tolist(),
        "compliance": compliance.tolist(),
        "qualified": used.tolist(),
        "initial_length": start,
        "C1": law and law.C1,
        "C2": law and law.C2,
        "J_Q": J_Q,
        "error": law and law.error,
        "K_J": J_Q and math.sqrt(J_Q * specimen.E / (1 - test.nu**2)) / MPA_SQRT_M,
        "CTOD": J_Q and J_Q / flow / specimen.constraint(start, strength_ratio),
        "checks": checks,
    }


def _material(toughness: float, found: dict[str, Any]) -> dict[str, Any]:
    """Return the toughness in MPa√m, and any sound tearing curve, as keys of [material]."""
    material: dict[str, Any] = {"toughness": f"{toughness:.4g} MPa*sqrt(m)"}
    if found.get("C1") and 0 <= found["C2"] < 1:
        pairs = zip(found["extension"], found["qualified"], strict=True)
        material["J_R"] = {
            "C1": f"{found['C1']:.4g} kJ/m^2",
            "C2": round(found["C2"], 4),
            "max_extension": f"{max(at for at, is_used in pairs if is_used):.3g} mm",
        }
    return material
