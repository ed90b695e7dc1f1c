"""Every stated physical key changes the result, is refused, or is named in a warning."""

import json
import re
from fnmatch import fnmatchcase

import numpy as np
import pytest

import fem_crack
from fem_crack import Case, InputError
from fem_crack.case.case import Tables, WeldTables
from fem_crack.core.keys import tables_in
from studies.synthetic import toughness_case, toughness_record

K = "MPa*sqrt(m)"
PARIS = {"law": "paris", "C": 1e-11, "m": 3, "rate_unit": "m/cycle", "k_unit": K}
MATERIAL = {"E": 2e5, "nu": 0.3, "yield_strength": 400}
GROWING = {"cycles": {"ratio": 0.1}, "growth": PARIS}
PLATE = {
    "part": {"kind": "mt", "width": 100, "thickness": 5},
    "material": MATERIAL,
    "crack": {"length": 5},
    "load": {"force": 5e4},
    "solve": {"k": "handbook"},
    **GROWING,
}
TABLE = {**PLATE, "solve": {"k": "k.csv"}}
OUTLINE = {
    "part": {"kind": "outline", "outline": [[0, -30], [20, -30], [20, 30], [0, 30]]}
    | {"thickness": 5},
    "material": MATERIAL,
    "crack": {"points": [[0, 0], [5, 0]]},
    "load": {"on": [[0, 30], [20, 30]], "force": [0, 1e4]},
    "support": {"on": [[0, -30], [20, -30]], "fix": "xy"},
    "stop": {"length": 5.5},
    **GROWING,
}
HOLED = {
    "part": {"kind": "plate-with-hole", "width": 100, "radius": 10, "thickness": 5},
    "material": MATERIAL,
    "load": {"stress": 100},
}
SURFACE = {
    "part": {"kind": "surface-cracked-plate", "width": 80, "thickness": 20},
    "material": MATERIAL,
    "crack": {"depth": 2, "half_length": 12},
    "load": {"stress": 150},
    **GROWING,
}
EMBEDDED = SURFACE | {"crack": {"shape": "embedded", "height": 2, "half_length": 6, "ligament": 3}}
CORNER = HOLED | GROWING | {"crack": {"shape": "corner", "depth": 2, "length": 2}}
PIPE = {
    "part": {"kind": "cylinder", "inner_radius": 50, "thickness": 10},
    "material": MATERIAL,
    "crack": {"orientation": "axial", "side": "inner", "depth": 4, "half_length": 8},
    "load": {"pressure": 30},
    **GROWING,
}
LEAK = PIPE | {"crack": {"shape": "through", "orientation": "axial", "half_length": 8}}
WELD = {
    "weld": {"shape": "rectangle", "width": 50, "height": 80, "throat": 4, "category": 36},
    "load": {"force": [4e4, 3e4, 2e4]},
    "cycles": {"history": [0, 1, 0.4, 0.9]},
}
CLOSURE = {
    **PLATE,
    "part": {"kind": "ct", "width": 75, "thickness": 10, "state": "plane-stress"},
    "crack": {"length": 30},
    "load": {"force": 8750},
    "solve": {},
    "closure": {"elements_per_plastic_zone": 4, "growth": 0.25, "load_steps": 1},
}
ASSESSED = {
    "material": MATERIAL | {"toughness": f"90 {K}"},
    "assessment": {"residual": "as-welded"},
}
LENGTHS = np.linspace(10, 30, 21)
LIVES = {"inverse": {"detectable": 8}}
DRAWN = {"growth.C": {"distribution": "lognormal", "cov": 0.1}}
SAMPLES = {"scatter": {"samples": 3, "vary": DRAWN}}

# A value for every key that the walk can meet, large enough to matter where the key is modelled.
VALUES = {
    "part": {"kind": "sent", "width": 90, "thickness": 4, "height": 50, "span": 210}
    | {"radius": 5, "cracks": 2, "inner_radius": 60, "length": 50},
    "material": {"E": 7e4, "nu": 0.2, "yield_strength": 150, "tensile_strength": 900}
    | {"hardening_modulus": 2e4, "cyclic_strength": 900, "cyclic_exponent": 0.1}
    | {"toughness": f"12 {K}"},
    "crack": {"length": 6, "depth": 3, "half_length": 9, "origin": [-0.2, 0], "mouth_near": [0, 5]}
    | {"points": [[0, 0], [4, 0]], "shape": "corner", "height": 3, "ligament": 2}
    | {"orientation": "circumferential", "side": "outer", "center": [0, 0, 0], "radii": [1, 2]}
    | {"normal": [0, 1, 0], "axis": [1, 0, 0]},
    "load": {"on": "crack", "force": 7e3, "moment": 1e5, "stress": 120, "bending_stress": 50}
    | {"residual_stress": 50, "traction": [0, 9], "pressure": 9, "pin": [0, 9]}
    | {"contact_angle": 45, "steady": True, "at": [9, 9, 9], "history": [0, 2], "torque": 1e5},
    "support": {"on": [[0, -30], [10, -30]], "fix": "y"},
    "residual": {"profile": [[0, 50], [50, 50]]},
    "cycles": {"ratio": 0.5, "blocks": [[1, 0, 9]], "history": [0, 2], "gate": 0.7, "scale": 2},
    "stop": {"length": 15, "depth": 5, "cycles": 10, "repeats": 10},
    "surface": {"model": "king1", "compliances": "gross-srawley", "plastic_zone": 0.1}
    | {"misalignment_stress": 30, "vessel_radius": 500, "vessel": "sphere", "depth_steps": 3}
    | {"stress_steps": 3, "stresses": [50], "J_toughness": "9 kJ/m^2", "CTOD_toughness": 0.01}
    | {"points": 9},
    "growth": {"law": "walker", "C": 2e-11, "m": 3.2, "rate_unit": "mm/cycle", "source": "mine"}
    | {"k_unit": "ksi*sqrt(in)", "rate_factor": 2, "threshold": f"99 {K}", "compression": "full"}
    | {"threshold_exponent": 1, "closure": "elber", "closure_factor": 0.5, "fitted_ratio": 0.6}
    | {"fitted_ratios": [0.5, 0.6], "fitted_range": [f"1 {K}", f"2 {K}"], "alpha": 2}
    | {"peak_over_flow": 0.6, "retardation": "wheeler", "plastic_zone": "plane-stress"}
    | {"wheeler_exponent": 2, "shutoff_ratio": 2},
    "weld": {"category": 71, "curve": {"range": 80}, "gamma_Mf": 1.2, "gamma_Ff": 1.2}
    | {"assessment": "safe-life", "consequence": "high", "size_factor": 0.5, "repeats": 9}
    | {"plate_thickness": 50, "shape": "circle", "lines": [[[0, 0], [9, 0]]], "width": 60}
    | {"height": 60, "side": 9, "length": 9, "angle": 60, "radius": 9, "throat": 5}
    | {"closed": False, "shear_category": 100, "shear_curve": {"range": 50}},
}
VALUES["part"] |= {"outline": [[0, -30], [20, -30], [25, 0], [20, 30], [0, 30]]}
VALUES["part"] |= {"holes": [{"center": [12, 12], "radius": 2}]}
VALUES["material"] |= {"density": "7850 kg/m^3", "expansion": 1e-5}
VALUES["load"] |= {"displacement": [0, 0.1], "temperature": 50, "rpm": 1e4, "center": [0, 0]}
VALUES["load"] |= {"axis": [0, 0, 1], "acceleration": [0, "9 g"], "field": "stress.vtu"}
VALUES["load"] |= {"profile": [[0, 50], [50, 50]]}
VALUES["load"] |= {"secondary": True}
VALUES["material"] |= {"curve": [[0, 400], [0.1, 600]], "ramberg_osgood": {"alpha": 1, "n": 5}}
VALUES["material"] |= {"J_R": {"C1": 300, "C2": 0.5}}
VALUES["assessment"] = {"method": "api579-2", "plateau": True, "bending": "restrained"}
VALUES["assessment"] |= {"secondary": "V", "residual": "heat-treated", "reference_stress": 99}
VALUES["support"] |= {"contact_angle": 45, "stiffness": 1e4}
VALUES["cycles"] |= {"per_pass": {"flights": 5}}
PHYSICAL = ["part", "material", "crack", "load", "support", "residual"]
VESSEL = ["surface.vessel*", "surface.misalignment_stress"]
OF_GROWTH = ["cycles", "growth", "stop", "surface.*_toughness", *VESSEL]

# Keys that a run does model, and that in these cases truly have no effect.
ELASTIC = {"material.E", "material.nu", "part.state"}  # K under forces does not depend on them
NO_COMPRESSION = {"growth.compression"}
RUNS = {
    "sif-handbook": ("sif", PLATE, VESSEL, {"load.steady"}),  # which applies every load once
    "sif-table": ("sif", TABLE, VESSEL, set()),
    "sif-outline": ("sif", OUTLINE, VESSEL, {"load.steady"}),
    "sif-surface": ("sif", SURFACE, VESSEL, {"load.steady"}),
    "sif-embedded": ("sif", EMBEDDED, VESSEL, {"load.steady"}),
    "sif-corner": ("sif", CORNER, VESSEL, {"load.steady", "crack.shape"}),  # as it is already
    "sif-pipe": ("sif", PIPE, VESSEL, {"load.steady"}),
    "sif-leak": ("sif", LEAK, VESSEL, {"load.steady"}),
    # It stops long before it could collapse.
    "grow-pipe": (
        "grow",
        PIPE | {"stop": {"depth": 4.2}},
        VESSEL,
        ELASTIC | {"material.tensile_strength"},
    ),
    "stress": ("stress", HOLED, VESSEL, {"load.steady", "part.thickness"}),  # under a stress
    "grow-handbook": ("grow", PLATE, OF_GROWTH, ELASTIC | NO_COMPRESSION),
    "grow-table": ("grow", TABLE, OF_GROWTH, NO_COMPRESSION),
    "grow-outline": ("grow", OUTLINE, VESSEL, {"material.tensile_strength", "load.secondary"}),
    "grow-surface": ("grow", SURFACE, OF_GROWTH, ELASTIC | NO_COMPRESSION),
    "inverse": ("inverse", PLATE | LIVES, OF_GROWTH, ELASTIC | NO_COMPRESSION),
    "inverse-surface": ("inverse", SURFACE, VESSEL, ELASTIC),
    "scatter": ("scatter", PLATE | SAMPLES, OF_GROWTH, ELASTIC | NO_COMPRESSION),
    "king": ("surface", SURFACE, ["surface"], {"load.steady", "surface.compliances"}),
    "line-spring": (
        "surface",
        SURFACE | {"surface": {"model": "line-spring"}},
        ["surface"],
        {"load.steady"},
    ),
    "weld": ("weld", WELD, ["weld", "cycles", "stop.cycles", "stop.repeats", *VESSEL], set()),
    "closure": ("closure", CLOSURE, ["cycles.ratio", "cycles.scale", *VESSEL], set()),
    "dadn": ("dadn", PLATE, ["cycles", *VESSEL], ELASTIC | {"crack.length"}),  # the record has it
    "assess": (
        "assess",
        SURFACE | ASSESSED,
        ["assessment", *VESSEL],
        {"load.steady", "material.nu"},
    ),
    "assess-pipe": (
        "assess",
        PIPE | ASSESSED,
        ["assessment", *VESSEL],
        {"load.steady", "material.nu"},
    ),
    "jr": ("jr", toughness_case("seb").to_dict(), VESSEL, set()),
}
DATA = {
    "dadn": {"N": 2e5 * (1 - (10 / LENGTHS) ** 0.5), "a": LENGTHS},
    "jr": toughness_record("seb"),
}
SLOW = ("sif-outline", "grow-outline", "inverse", "scatter", "closure", "line-spring")
SLOW += ("grow-surface", "inverse-surface", "stress", "grow-pipe", "grow-handbook")


def schema_keys(case, own):
    """Every key of the tables that concern this run, as the schema has them for its kinds."""
    schema = WeldTables if "weld" in case.to_dict() else Tables
    for name, field in schema.model_fields.items():
        stated = getattr(case.tables, name)
        kinds = tables_in(field)
        if len(kinds) > 1:
            kinds = [type(stated)] if stated else []
        for key in (key for kind in kinds for key in kind.model_fields):
            dotted = f"{name}.{key}"
            if any(name == wanted or fnmatchcase(dotted, wanted) for wanted in (*PHYSICAL, *own)):
                yield name, key


def answer(command, case):
    """The result without its copy of the case, and apart from it the keys that it says it omits."""
    arguments = (DATA[command], case) if command in DATA else (case,)
    result = json.loads(getattr(fem_crack, command)(*arguments).to_json())
    said = [
        re.fullmatch(r"(.*) (?:is|are) not modelled in this run.*", w) for w in result["warnings"]
    ]
    result["warnings"] = [w for w, match in zip(result["warnings"], said, strict=True) if not match]
    return result | {"case": None}, {key for m in said if m for key in m[1].split(", ")}


@pytest.mark.parametrize(
    "run", [pytest.param(run, marks=[pytest.mark.slow] if run in SLOW else []) for run in RUNS]
)
def test_a_key_changes_the_result_or_earns_a_warning(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = "".join(f"{a},{6 * a**0.5}\n" for a in (1, 3, 10, 20, 40))
    (tmp_path / "k.csv").write_text(f"a [mm],K [{K}]\n{rows}")
    command, tables, own, without_effect = RUNS[run]
    base = Case(**tables)
    before, _ = answer(command, base)
    silent, falsely_warned, ran = set(), set(), 0
    for name, key in schema_keys(base, own):
        dotted = f"{name}.{key}"
        if dotted == "part.state":
            value = "plane-strain" if command == "closure" else "plane-stress"
        else:
            value = VALUES[name][key]
        try:
            after, unmodelled = answer(command, base.with_values({dotted: value}))
        except InputError:
            continue
        ran += 1
        if dotted in unmodelled and after != before:
            falsely_warned.add(dotted)
        if dotted not in unmodelled and after == before:
            silent.add(dotted)
    assert (silent - without_effect, falsely_warned) == (set(), set())
    assert ran >= 10


def unmodelled(command, tables, values):
    return answer(command, Case(**tables).with_values(values))[1]


def test_tables_of_other_commands_stay_silent():
    others = {"closure.growth": 3, "surface.model": "king1", "growth.shutoff_ratio": 2}
    assert not fem_crack.sif(Case(**PLATE | LIVES | SAMPLES).with_values(others)).warnings


def test_a_force_along_an_axial_cracks_plane_earns_a_warning():
    assert unmodelled("sif", PIPE, {"load": [{"pressure": 9}, {"force": 1e4}]}) == {"load.1.force"}


def test_a_vessels_radius_earns_a_warning_once():
    case = Case(**SURFACE | LIVES | SAMPLES, surface={"vessel_radius": 250})
    for analysis in (fem_crack.sif, fem_crack.grow, fem_crack.inverse, fem_crack.scatter):
        (warning,) = (text for text in analysis(case).warnings if "vessel_radius" in text)
        assert warning.startswith("surface.vessel_radius is not modelled") and "Bulging" in warning


def test_a_key_that_only_scatter_varies_is_judged_too():
    drawn = {"distribution": "uniform", "low": 900, "high": 1100}
    values = {"scatter.vary": {"material.cyclic_strength": drawn}}
    assert unmodelled("scatter", PLATE | SAMPLES, values) == {"material.cyclic_strength"}


def test_a_key_of_the_law_counts_if_a_zone_inherits_and_uses_it():
    zones = [
        {"name": "a", "between": [0, 8], "growth": {"closure": "newman"}},
        {"name": "b", "between": [8, 9], "growth": {"shutoff_ratio": 2}},
    ]
    values = {"zone": zones, "growth.alpha": 2, "growth.wheeler_exponent": 1}
    expected = {"zone.1.growth.shutoff_ratio", "growth.wheeler_exponent"}
    assert unmodelled("grow", PLATE, values) == expected


def test_sif_sets_k_and_the_load_against_the_material_at_the_tip():
    brittle = {"name": "HAZ", "between": [4, 6], "material": {"toughness": f"10 {K}"}}
    case = Case(**PLATE, zone=brittle).with_values({"material.toughness": f"50 {K}"})
    assert any("the part would break" in warning for warning in fem_crack.sif(case).warnings)
    result = fem_crack.sif(case, [10])
    # 100 MPa on a net section of 80 mm in 100 is 125 MPa, beside a strength of 400.
    assert f"K is {2 * result.tips[0].K_I:.3g} % of the toughness" in result.notes[0]
    assert "The load is 31.2 % of the net section's limit load" in result.notes[1]
