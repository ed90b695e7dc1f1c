"""The formulas for part-through cracks, against exact limits and 3D finite elements."""

import math

import pytest
from scipy.special import ellipe, ellipk

import fem_crack
from fem_crack import Case, InputError
from fem_crack.intensity.flaws.choice import formula_for
from fem_crack.intensity.flaws.cylinder import bulging
from fem_crack.problem.channels import CYCLIC, STEADY, TOTAL

HOLE = {"kind": "plate-with-hole", "width": 100, "height": 200, "radius": 5, "thickness": 5}
PIPE = {"kind": "cylinder", "inner_radius": 50, "thickness": 10}
PLATE = {"kind": "surface-cracked-plate", "thickness": 10}
CORNER = {"shape": "corner", "depth": 2.5, "length": 2.5}
FLAW = {"orientation": "axial", "side": "inner", "depth": 4, "half_length": 8}
BURIED = {"shape": "embedded", "height": 2, "half_length": 4, "ligament": 2}


def formula(part, crack, load):
    return formula_for(Case(part=part, crack=crack, load=load).tables)


def K(part, crack, load, degrees):
    return formula(part, crack, load).intensity(TOTAL, math.radians(degrees))


@pytest.mark.parametrize(
    ("part", "crack", "load", "by_elements"),
    [  # fourth-order 3D elements, good to 0.3 %; Newman and Raju claim 5 %
        (HOLE, CORNER, {"stress": 1}, {15: 3.719, 45: 3.772, 75: 4.517}),
        (PIPE, FLAW, {"pressure": 1}, {45: 18.92, 90: 20.54}),
    ],
)
def test_k_along_the_front_is_that_of_finite_elements(part, crack, load, by_elements):
    found = {angle: K(part, crack, load, angle) for angle in by_elements}
    assert found == pytest.approx(by_elements, rel=0.07)


@pytest.mark.parametrize(
    ("part", "crack", "load"),
    [
        ({"kind": "sent", "width": 40, "thickness": 10}, CORNER | {"length": 12}, {"stress": 1}),
        (PIPE, FLAW | {"side": "outer", "depth": 7, "half_length": 25}, {"pressure": 1}),
        (PIPE, {"shape": "through", "orientation": "axial", "half_length": 20}, {"pressure": 1}),
    ],
)
@pytest.mark.slow
def test_the_stated_error_covers_the_gap_from_a_3d_solve(part, crack, load):
    case = Case(part=part, crack=crack, load=load, material={"E": 2e5, "nu": 0.3})
    solved = fem_crack.sif(case.with_values({"part.state": "3d", "solve.tolerance": 0.03})).tips
    for own, other in zip(fem_crack.sif(case).tips, solved, strict=False):
        assert own.K_I == pytest.approx(other.K_I, rel=own.error)
        assert other.K_I_handbook == pytest.approx(own.K_I)


@pytest.mark.parametrize("aspect", [0.1, 0.5, 1.001, 2])
def test_a_small_embedded_crack_is_the_exact_ellipse_in_tension_and_in_a_gradient(aspect):
    a, plate = 0.01, PLATE | {"thickness": 10}
    crack = {"shape": "embedded", "height": 2 * a, "half_length": a / aspect, "ligament": 5 - a}
    m = 1 - min(aspect, 1 / aspect) ** 2
    E, first = ellipe(m), ellipk(m)
    uniform = math.sqrt(math.pi * a) / E / max(aspect, 1)  # Irwin
    assert K(plate, crack, {"stress": 1}, 90) == pytest.approx(uniform, rel=2e-3)
    # Shah and Kobayashi's ellipse under a linear stress, which is a/5 at the end of a
    below = (1 + m) * E - (1 - m) * first if aspect < 1 else (2 * m - 1) * E + (1 - m) * first
    bent = uniform * m * E / below * a / 5
    found = [K(plate, crack, {"bending_stress": 1}, angle) for angle in (90, 270)]
    assert found == pytest.approx([bent, -bent], rel=0.02)


def test_a_long_central_embedded_crack_is_a_centre_crack_in_a_strip():
    crack = {"shape": "embedded", "height": 6, "half_length": 1e4, "ligament": 2}
    feddersen = math.sqrt(3 * math.pi / math.cos(0.3 * math.pi))
    assert K(PLATE, crack, {"stress": 1}, 90) == pytest.approx(feddersen, rel=0.025)


def test_an_embedded_crack_is_the_same_from_either_face():
    load = {"stress": 1, "bending_stress": 0.7}
    mirrored = formula(PLATE, BURIED | {"ligament": 6}, load | {"bending_stress": -0.7})
    own = formula(PLATE, BURIED, load)
    assert mirrored.intensity(TOTAL, -0.4) == pytest.approx(own.intensity(TOTAL, 0.4))
    assert mirrored.net_section(TOTAL) == pytest.approx(own.net_section(TOTAL))


def test_a_tiny_crack_in_a_bore_is_a_surface_crack_under_three_times_the_stress():
    crack = {"depth": 0.005, "half_length": 0.01}
    flat = K(PLATE, crack, {"stress": 3}, 90)
    assert K(HOLE | {"width": 1e4}, crack, {"stress": 1}, 90) == pytest.approx(flat, rel=0.06)


@pytest.mark.parametrize(("side", "stress"), [("inner", 61 / 11 + 1), ("outer", 50 / 11)])
def test_a_shallow_axial_flaw_feels_lames_stress_and_the_pressure_that_reaches_it(side, stress):
    crack = {"depth": 0.01, "half_length": 0.02}
    found = K(PIPE, FLAW | crack | {"side": side}, {"pressure": 1}, 90)
    assert found == pytest.approx(K(PLATE, crack, {"stress": stress}, 90), rel=1e-3)


def test_a_shallow_circumferential_flaw_feels_the_stress_of_beam_theory():
    crack = {"depth": 0.01, "half_length": 0.02}
    loads = [{"pressure": 2}, {"force": 1e4}, {"moment": 1e6, "steady": True}]
    found = formula(PIPE, crack | {"orientation": "circumferential", "side": "outer"}, loads)
    unit = K(PLATE, crack, {"stress": 1}, 90)
    direct, bent = (2 * 2500 + 1e4 / math.pi) / 1100, 1e6 * 60 / (math.pi / 4 * (60**4 - 50**4))
    stresses = [found.intensity(channel, math.pi / 2) / unit for channel in (CYCLIC, STEADY)]
    assert stresses == pytest.approx([direct, bent], rel=1e-3)


@pytest.mark.parametrize("shell", [0.5, 1, 2, 4, 5, 6])
def test_bulging_is_that_of_tadas_independent_fit(shell):
    tada = math.sqrt(1 + 1.25 * shell**2) if shell <= 1 else 0.6 + 0.9 * shell
    assert bulging(shell) == pytest.approx(tada, rel=0.03)


def test_a_cracked_pipe_in_bending_matches_a_textbooks_example():
    # FFSeval's worked example: R = 60, t = 10, θ = 30° and σ_y = 313.6 give L_r = 0.6062.
    crack = {"shape": "through", "orientation": "circumferential", "half_length": 10 * math.pi}
    pipe = formula(PIPE | {"inner_radius": 55}, crack, {"moment": 19.6e6})
    assert pipe.net_section(TOTAL).share_of_limit(313.6) == pytest.approx(0.6062, rel=1e-3)
    assert pipe.intensity(TOTAL, 0) / 1000**0.5 == pytest.approx(65.46, rel=0.1)  # another fit


def test_sif_names_the_points_scales_the_crack_and_gives_the_numbers_of_a_range():
    result = fem_crack.sif(Case(part=PLATE, crack=BURIED, load={"stress": 1}), [1, 3.5])
    assert [tip.name for tip in result.tips[3:]] == ["depth", "length", "far depth"]
    assert [tip.position for tip in result.tips[3:]] == [(0, 2), (14, 5.5), (0, 9)]
    wide = Case(part=HOLE | {"radius": 15}, crack=CORNER, load={"stress": 1})
    assert "r/t reaches 3, and should be at most 2" in fem_crack.sif(wide).warnings[0]


@pytest.mark.parametrize(
    "tables",
    [
        {"part": {"kind": "round-bar", "radius": 9}, "crack": {"depth": 1, "half_length": 2}},
        {"part": {"kind": "ct", "width": 50, "thickness": 9}, "load": {"force": 1}},
        {"part": {"kind": "sent", "width": 50, "thickness": 9}, "load": {"moment": 1}},
        {"part": PIPE, "crack": FLAW, "load": {"torque": 1}},
        {"residual": {"profile": [[0, 50], [9, 0]]}},
        {"load": {"on": "crack", "pressure": 1}},
        {"crack": BURIED},
    ],
)
def test_what_no_formula_covers_is_refused_with_the_cure(tables):
    case = Case(**{"part": HOLE, "crack": CORNER, "load": {"stress": 1}} | tables)
    with pytest.raises(InputError, match=r'no handbook formula .*part\.state = "3d"'):
        fem_crack.sif(case)
    assert formula_for(case.with_values({"part.state": "3d"}).tables) is None


@pytest.mark.parametrize(
    ("part", "crack", "message"),
    [
        (HOLE, CORNER | {"length": 45}, "length of 45 mm runs through"),
        (HOLE, {"depth": 1, "half_length": 2.5}, "half_length of 2.5 mm runs through"),
        (PLATE, BURIED | {"ligament": 8}, "height and ligament of 10 mm"),
        (PIPE, {"depth": 1, "half_length": 2}, "crack.orientation: is missing"),
    ],
)
def test_a_crack_that_does_not_fit_is_refused(part, crack, message):
    load = {"pressure" if part is PIPE else "stress": 1}
    with pytest.raises(InputError, match=message):
        fem_crack.sif(Case(part=part, crack=crack, load=load))


def test_the_line_springs_refuse_an_embedded_crack():
    with pytest.raises(InputError, match=r"crack\.shape: the line springs"):
        fem_crack.surface(Case(part=PLATE, crack=BURIED, load={"stress": 1}))
