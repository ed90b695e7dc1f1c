"""The failure assessment diagram, against check values, closed forms and worked examples."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import fem_crack
from fem_crack import Case, InputError
from studies.pages import CASES
from studies.synthetic import toughness_case, toughness_record

K = "MPa*sqrt(m)"
STEEL = {"E": 207e3, "nu": 0.3, "yield_strength": 355, "tensile_strength": 490}
LAW = {"cycles": {"ratio": 0}, "growth": {"law": "bs7910-air-simple"}}
PLATE = Case(
    part={"kind": "mt", "width": 1000, "thickness": 25},
    material=STEEL | {"tensile_strength": 510, "toughness": f"100 {K}"},
    crack={"length": 5},
    load={"stress": 320},
    solve={"k": "handbook"},
    assessment={},
)
SURFACE = Case(
    part={"kind": "surface-cracked-plate", "thickness": 20},
    material=STEEL | {"toughness": f"120 {K}"},
    crack={"depth": 5, "half_length": 20},
    load={"stress": 200, "bending_stress": 60},
)
PIPE = fem_crack.load_case(CASES / "pipe-flaw.toml", {"part.state": None})


def option_1(L, strength=355, tensile=510):
    mu, N = min(207 / strength, 0.6), 0.3 * (1 - strength / tensile)
    if L > 1:
        return option_1(1) * L ** ((N - 1) / (2 * N))
    return (1 + L**2 / 2) ** -0.5 * (0.3 + 0.7 * math.exp(-mu * L**6))


def heights(result, at):
    return np.interp(at, *np.transpose(result.line))


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({}, [0.9368, 0.5640, 0.2597]),
        ({"plateau": True}, [0.9428, 0.2570, 0.1183]),
        ({"method": "api579-2"}, [0.9582, 0.5723, 0.3713]),
    ],
)
def test_the_lines_have_their_check_values(settings, expected):
    """Those of the critflaw and pyintegrity programs, and API's line by hand."""
    result = fem_crack.assess(SURFACE.with_values({"assessment": settings}))
    assert heights(result, [0.5, 1, 1.15]) == pytest.approx(expected, abs=1e-4)
    assert result.line[-1] == pytest.approx((845 / 710, 0))


def test_option_2_follows_the_curve_however_that_is_stated(tmp_path):
    stress = np.linspace(0, 500, 201)
    strain = stress / 207e3 * (1 + (stress / 355) ** 9)
    rows = np.column_stack([100 * strain, stress])
    np.savetxt(
        tmp_path / "curve.csv", rows, delimiter=";", header="True strain [%];True stress [MPa]"
    )
    ratio = 1 + 1.1**9
    for material in (
        {"material.ramberg_osgood": {"alpha": 1, "n": 10}},
        {"material.curve": np.column_stack([strain, stress])},
        {"material.curve": tmp_path / "curve.csv"},
        {"material.curve": {"plastic strain": strain - stress / 207e3, "stress [MPa]": stress}},
    ):
        result = fem_crack.assess(SURFACE.with_values({"assessment.method": "bs7910-2"} | material))
        assert heights(result, 1.1) == pytest.approx((ratio + 1.21 / 2 / ratio) ** -0.5, rel=2e-3)


@pytest.mark.parametrize(
    ("curve", "reason"),
    [
        ([[0.002, 355], [0.1, 490], [0.2, 450]], "stress falls after row 2"),
        ({"engineering strain": [0.002, 0.1], "stress [MPa]": [355, 490]}, "engineering values"),
        ({"strain": [0.002, 0.1], "Eng. stress [MPa]": [355, 490]}, "engineering values"),
        ([[355, 0.002], [490, 0.1]], r"give rows of \[strain, stress\]"),
        ([[0, 0], [0.0002, 355], [0.1, 490]], "steeper than E"),
    ],
)
def test_a_curve_that_is_not_true_is_refused(curve, reason):
    case = SURFACE.with_values({"assessment.method": "bs7910-2", "material.curve": curve})
    with pytest.raises(InputError, match=reason):
        fem_crack.assess(case)


def test_a_plate_near_yield_has_one_critical_size_in_every_analysis():
    def excess(a):
        Kr = 3.2 * math.sqrt(math.pi * a / 1000 / math.cos(math.pi * a / 1000))
        return Kr - option_1(320 / 355 / (1 - a / 500))

    critical = brentq(excess, 5, 30)
    assert round(critical, 1) == 13.4
    result = fem_crack.assess(PLATE)
    assert result.critical_length == pytest.approx(critical, rel=1e-3)
    assert fem_crack.inverse(PLATE).critical_length == pytest.approx(critical, rel=1e-3)
    life = fem_crack.grow(PLATE.with_values(LAW))
    assert life.critical_length == pytest.approx(critical, rel=1e-3)
    blocks = PLATE.with_values(LAW | {"cycles": {"blocks": [[0.999, 0, 9], [1, 0, 1]]}})
    in_order = fem_crack.grow(blocks.with_values({"solve.integration": "cycles"}))
    assert in_order.tips[0].length == pytest.approx(critical, rel=5e-3)
    drawn = {"distribution": "uniform", "low": 354.99, "high": 355.01}
    scatter = {"scatter": {"samples": 2, "vary": {"material.yield_strength": drawn}}}
    lives = fem_crack.scatter(PLATE.with_values(LAW | scatter))
    assert lives.mean == pytest.approx(life.cycles, rel=2e-3)


@pytest.mark.parametrize("case", [PLATE, SURFACE, PIPE])
@pytest.mark.parametrize("settings", [{}, {"residual": "heat-treated", "secondary": "V"}])
def test_each_reserve_takes_the_flaw_just_to_the_line(case, settings):
    case = case.with_values({"assessment": settings})
    result, stated = fem_crack.assess(case), case.to_dict()
    toughness = result.points[0].toughness / result.toughness_reserve
    sizes = {
        k: v * result.size_reserve for k, v in stated["crack"].items() if not isinstance(v, str)
    }
    for values in (
        {"load": {key: value * result.reserve_factor for key, value in stated["load"].items()}},
        {"material.toughness": f"{toughness} {K}"},
        {"crack": stated["crack"] | sizes},
    ):
        assert fem_crack.assess(case.with_values(values)).reserve_factor == pytest.approx(1, 1e-3)


def test_a_surface_flaw_has_the_reference_stress_of_its_restraint():
    lost = 0.25 / (1 + 20 / 20)
    for bending, b in (("free", 60 + 3 * lost * 200), ("restrained", 60)):
        result = fem_crack.assess(SURFACE.with_values({"assessment.bending": bending}))
        left = (1 - lost) ** 2
        expected = (b + math.sqrt(b**2 + 9 * 200**2 * left)) / (3 * left)
        assert result.reference_stress == pytest.approx(expected)


@pytest.mark.parametrize("rule", ["rho", "V"])
def test_secondary_stress_adds_to_kr_alone(rule):
    plain, pulled = (
        fem_crack.assess(SURFACE.with_values(values)).points[0]
        for values in ({}, {"load": {"stress": 100}})
    )
    relaxed = 355 * (1.4 - plain.Lr * 355 / 422.5)
    Ks = pulled.K_primary * relaxed / 100
    chi = Ks * plain.Lr / plain.K_primary
    rho = (0.1 * chi**0.714 - 0.007 * chi**2 + 3e-5 * chi**5) * 4 * (1.05 - plain.Lr)
    V = 1 + 0.2 * plain.Lr + 0.02 * chi * (1 + 2 * plain.Lr)
    expected = plain.Kr + (Ks / 120 + rho if rule == "rho" else V * Ks / 120)
    for values in ({"assessment.residual": "as-welded"}, {"load.residual_stress": relaxed}):
        case = SURFACE.with_values({"assessment.secondary": rule} | values)
        point = fem_crack.assess(case).points[0]
        assert (point.Kr, point.Lr) == pytest.approx((expected, plain.Lr))
        # Growth, which has its own channels for them, fails at the same load.
        reserve = fem_crack.inverse(case).residual_strength[0].load_factor
        assert reserve == pytest.approx(fem_crack.assess(case).reserve_factor, rel=1e-4)


def test_a_wide_elastic_plate_tears_to_its_exact_instability():
    """With J_R ∝ Δaᵐ it goes at Δa = m a/(1 − m)."""
    material = {"E": 2e5, "nu": 0, "yield_strength": 9e3, "J_R": {"C1": 2, "C2": 0.4}}
    values = {"part.width": 1e5, "load.stress": 10, "material": material}
    result, extension = fem_crack.assess(PLATE.with_values(values)), 0.4 * 5 / 0.6
    stress = math.sqrt(2e5 * 2 * extension**0.4 / math.pi / (5 + extension))
    assert result.tearing.extension == pytest.approx(extension, rel=0.01)
    assert result.reserve_factor == pytest.approx(stress / 10, rel=1e-3)


def test_the_tearing_curve_that_jr_writes_is_read_in_each_form(tmp_path):
    test = fem_crack.jr(toughness_record("seb"), toughness_case("seb"))
    fem_crack.save(test, tmp_path, pictures=False)
    case = PLATE.with_values({"crack.length": 60, "load.stress": 100, "material.toughness": None})
    reserves = [
        fem_crack.assess(case.with_values({"material.J_R": curve})).reserve_factor
        for curve in (test.material["J_R"], tmp_path / "material.toml", tmp_path / "curve.csv")
    ]
    assert reserves == pytest.approx([reserves[0]] * 3, rel=5e-3)


def test_the_worked_example_of_a_pipe_with_its_stated_k():
    """A through crack of ±30° under 19.6 kN·m, from the FFSeval program's manual."""
    case = Case(
        part={"kind": "cylinder", "inner_radius": 55, "thickness": 10},
        material={"yield_strength": 313.6, "tensile_strength": 490, "toughness": f"406.8 {K}"},
        crack={"shape": "through", "orientation": "circumferential", "half_length": 10 * math.pi},
        load={"moment": "19.6 kN*m"},
        solve={"k": {"function": lambda a: 65.46, "k_unit": K}},
        assessment={"method": "api579-2"},
    )
    result = fem_crack.assess(case)
    assert (result.points[0].Lr, result.points[0].Kr) == pytest.approx((0.6062, 0.1609), abs=1e-4)
    assert 1 / result.reserve_factor == pytest.approx(0.5048, abs=1e-4)


@pytest.mark.parametrize(("toughness", "expected"), [(118.91, 1.1325), (147.07, 0.9888)])
def test_the_worked_example_of_a_cylinder_with_its_stated_numbers(toughness, expected):
    """A long axial crack, from the same manual. The study solves it by finite elements."""
    case = Case(
        material={"yield_strength": 514, "tensile_strength": 700, "toughness": f"{toughness} {K}"},
        crack={"length": 11},
        solve={"k": {"function": lambda a: 120.40, "k_unit": K}},
        assessment={"method": "api579-2", "reference_stress": 514 * 8 / 10.376},
    )
    assert 1 / fem_crack.assess(case).reserve_factor == pytest.approx(expected, abs=1e-4)


def test_a_long_flaw_in_a_thin_pipe_breaks_before_it_leaks():
    assert fem_crack.assess(PIPE).leak_before_break
    values = {"part.inner_radius": 245, "part.length": None, "load.pressure": 8}
    values |= {"crack.depth": 6, "crack.half_length": 100, "material.toughness": f"150 {K}"}
    assert fem_crack.assess(PIPE.with_values(values)).leak_before_break is False


def sheet(cracks, **tables):
    outline = [[-50, -200], [50, -200], [50, 200], [-50, 200]]
    stated = {
        "part": {"kind": "outline", "outline": outline, "thickness": 1.6},
        "material": {"E": 73e3, "nu": 0.33, "yield_strength": 345, "tensile_strength": 455}
        | {"toughness": f"130 {K}"},
        "crack": [{"points": points} for points in cracks],
        "load": [{"on": [[-50, y], [50, y]], "traction": [0, y]} for y in (-200, 200)],
    }
    return Case(**stated | tables)


@pytest.mark.slow
def test_an_outline_collapses_when_its_net_section_does():
    answers = fem_crack.inverse(sheet([[[-2, 0], [2, 0]]]))
    assert answers.critical_by == "collapse"
    assert answers.critical_length == pytest.approx(25, rel=0.01)


@pytest.mark.slow
def test_an_outline_is_assessed_on_its_limit_load_and_close_flaws_interact():
    case = sheet([[[-22, 0], [-2, 0]], [[2, 0], [22, 0]]], solve={"tolerance": 0.03})
    result = fem_crack.assess(case.with_values({"residual.profile": [[0, 50], [99, 50]]}))
    assert result.reference_stress == pytest.approx(200 / 0.6, rel=0.03)
    assert any("interact" in warning for warning in result.warnings)
    assert result.points[0].K_secondary == pytest.approx(result.points[0].K_primary / 4, rel=0.01)


@pytest.mark.slow
def test_k_from_a_solid_gives_nearly_the_formulas_verdict():
    formula = fem_crack.assess(PIPE.with_values({"assessment.reference_stress": 200}))
    values = {"part.state": "3d", "solve.tolerance": 0.02, "assessment.reference_stress": 200}
    solid = fem_crack.assess(PIPE.with_values(values))
    assert [point.name for point in solid.points] == ["depth", "length"]
    assert solid.points[0].Kr == pytest.approx(formula.points[0].Kr, rel=0.12)  # its accuracy


def test_the_critical_size_does_not_leap_a_brittle_zone():
    zone = {"name": "HAZ", "between": [7, 8], "material": {"toughness": f"30 {K}"}}
    assert fem_crack.assess(PLATE.with_values({"zone": zone})).critical_length == 7


@pytest.mark.slow
def test_a_weld_that_hardens_well_does_not_save_its_plate():
    band = [[-600, -8], [600, -8], [600, 8], [-600, 8]]
    weld = {"yield_strength": 360, "tensile_strength": 750, "toughness": f"900 {K}"}
    values = {"zone": {"name": "weld", "polygon": band, "material": weld}, "load.stress": 420}
    values |= {"part.width": 100, "material.tensile_strength": 400}
    case = PLATE.with_values(values | {"solve": {"tolerance": 0.05}})
    assert fem_crack.assess(case).reserve_factor < 377.5 / 420
    assert fem_crack.grow(case.with_values(LAW)).cycles == 0


def test_a_pipe_that_would_burst_is_not_acceptable_whatever_its_flaw():
    case = PIPE.with_values({"crack.orientation": "circumferential", "load.pressure": 80})
    result = fem_crack.assess(case)
    assert result.reserve_factor > 1 and not (result.acceptable or result.leak_before_break)
    assert any(f"bursts at {410 * math.log(1.2) / 80:.3g} times" in w for w in result.warnings)


@pytest.mark.parametrize(
    ("values", "warning"),
    [
        ({"cycles.blocks": [[1, 0, 99], [1.5, 0, 1]]}, "reaches 1.5 times"),
        ({"material.J_R": {"C1": 900, "C2": 0.5}}, "If the steel cleaves"),
        ({"material.J_R": {"C1": 9, "C2": 0.5}}, "above all of J_R"),
        ({"material.J_R": [[0.01, 99], [0.1, 300]], "units.length": "in"}, "J in kJ/m²"),
    ],
)
def test_what_may_mislead_earns_a_warning(values, warning):
    assert any(warning in text for text in fem_crack.assess(SURFACE.with_values(values)).warnings)


def test_a_flaw_that_is_critical_already_keeps_its_shape_in_inverse():
    case = PIPE.with_values({"load.pressure": 60})
    critical = fem_crack.assess(case).critical_length
    assert fem_crack.inverse(case).critical_length == pytest.approx(critical, rel=3e-3)
    assert critical < 4


@pytest.mark.slow
def test_a_bolt_that_would_crush_its_hole_does_not_set_the_limit_load():
    """It bears at 1.2 times the yield strength, and the net section at 0.57 times."""
    bolt = {"name": "bolt", "center": [0, 0], "radius": 3}
    ends = [{"on": [[-50, y], [50, y]], "force": [0, P]} for y, P in ((-200, -29e3), (200, 25e3))]
    values = {
        "part.holes": [bolt],
        "load": [*ends, {"on": "bolt", "pin": [0, 4e3], "contact_angle": 90}],
    }
    result = fem_crack.assess(
        sheet([[[3, 0], [5, 0]]], solve={"tolerance": 0.05}).with_values(values)
    )
    assert result.reference_stress == pytest.approx(29e3 / 92 / 1.6, rel=0.05)
    assert any("check its bearing" in note for note in result.notes)


@pytest.mark.slow
def test_the_line_from_a_deep_bends_own_j_lies_just_outside_option_2():
    """At Lr = 1, J/J_e is 1, plus about 0.2 for the plastic zone, plus 0.42 by EPRI."""
    case = Case(
        part={"kind": "seb", "width": 100, "thickness": 1},
        material=STEEL | {"toughness": f"60 {K}", "ramberg_osgood": {"alpha": 1, "n": 10}},
        crack={"length": 50},
        load={"force": 1500},
        solve={"tolerance": 0.05},
    )
    own, option = (
        heights(fem_crack.assess(case.with_values({"assessment.method": method})), [0.4, 0.8, 1])
        for method in ("fe", "bs7910-2")
    )
    assert (own > option).all() and own[-1] == pytest.approx(1.62**-0.5, rel=0.04)
