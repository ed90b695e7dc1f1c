"""Surface cracks: the paper, limiting cases, Newman and Raju's table, and growth."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from fem_crack import InputError, grow, load_case, load_result, save, sif, surface
from fem_crack.intensity.flaws.newman_raju import factors
from studies.aleksic import run as study
from studies.pages import CASES

CASE = load_case(CASES / "surface-king.toml")
PARIS = {"law": "paris", "C": 5e-13, "m": 3, "rate_unit": "mm/cycle", "k_unit": "N/mm^1.5"}
GROWING = CASE.with_values({"cycles.ratio": 0, "growth": PARIS, "part.width": 800})


def test_the_paper():
    assert sum(row.verdict == "reproduced" for row in study.comparisons()) == 18


@pytest.mark.parametrize("model", ["king0", "king1"])
def test_j_rises_to_collapse(model):
    values = {"surface.model": model, "surface.stress_steps": 400, "load.residual_stress": None}
    result = surface(case := CASE.with_values({**values, "crack.depth": 8}))
    assert (np.diff(result.grid.J[:12, :-1]) > 0).all() and np.isnan(result.grid.J[:, -1]).all()
    assert result.net_section_yield == pytest.approx(576 * (1 - 0.3 * 0.4))
    regimes = [surface(case.with_values({"load.stress": s})) for s in (300, 480, 510)]
    assert [r.regime for r in regimes] == ["elastic", "plastic", "collapse"] and regimes[
        2
    ].J is None


def test_a_wide_plate_and_a_long_crack():
    plastic = CASE.with_values({"crack.depth": 8, "load.stress": 380})
    wide, infinite = (surface(plastic.with_values({"part.width": w})) for w in (1e5, None))
    assert wide.J == pytest.approx(infinite.J, rel=1e-6) and wide.regime == "plastic"
    for model in ("king0", "line-spring"):
        values = {
            "part.width": None,
            "crack": {"depth": 10, "half_length": 1e6},
            "load": {"stress": 100},
        }
        K = surface(
            CASE.with_values({**values, "surface": {"model": model, "compliances": "fe"}})
        ).K_I
        assert K == pytest.approx(2.8245 * 100 * math.sqrt(math.pi * 0.01), rel=2e-3)


def test_allowable_values_are_where_the_toughness_is_met():
    case = CASE.with_values(
        {"surface.J_toughness": "12 kJ/m^2", "crack.depth": 9, "load.stress": 200}
    )
    result = surface(case.with_values({"surface.model": "king1", "surface.vessel_radius": 1000}))
    at = {"surface.model": "king1", "load.stress": result.allowable_stress}
    assert surface(case.with_values(at)).J == pytest.approx(12) and result.pressure == 4
    a, c = next(pair for pair in result.allowable_flaws[20:] if pair[1])
    at = {"surface.model": "king1", "crack": {"depth": c, "half_length": a}}
    assert surface(case.with_values(at)).J == pytest.approx(12)


@pytest.mark.parametrize(("depth", "independent"), [(0.2, 1.041), (0.4, None), (0.6, 1.534)])
def test_the_full_line_spring(depth, independent):
    coarse, fine, finer = (study.deepest(0.2, depth, points=n) for n in (10, 40, 160))
    assert fine["line-spring"] == pytest.approx(fine["Newman-Raju"], rel=0.1)
    assert fine["line-spring"] == pytest.approx(independent or finer["line-spring"], rel=0.01)
    errors = [abs(Y["line-spring"] - finer["line-spring"]) for Y in (coarse, fine)]
    assert errors[1] < min(errors[0] / 4, 1e-4)
    bent = study.deepest(0.2, depth, "bending_stress")
    assert bent["line-spring"] == pytest.approx(bent["Newman-Raju"], abs=0.12)


@pytest.mark.parametrize("degrees", [0, 90])
def test_newman_and_rajus_table(data, degrees):
    rows = np.loadtxt(data / f"surface/t2_MmMb_Surflaw_{degrees:02d}")[:, 2:]
    rows = rows[(rows[:, 0] <= 2.001) & (rows[:, 1] <= 1)]
    ours = np.array([factors(aspect, x, math.radians(degrees)) for aspect, x, *_ in rows])
    assert len(rows) > 500 and ours == pytest.approx(rows[:, 2:4], abs=1e-4, rel=1e-4)


def test_growth_against_a_direct_integration_and_on_through():
    def rates(_, state):
        K = [
            144 * factors(state[0] / state[1], state[0] / 20, angle)[0]
            for angle in (math.pi / 2, 0)
        ]
        width = math.cos(math.pi * state[1] / 800 * math.sqrt(state[0] / 20))
        return 5e-13 * (np.array(K) * math.sqrt(math.pi * state[0] / width)) ** 3

    def through(_, state):
        return state[0] - 20

    through.terminal = True
    direct = solve_ivp(rates, (0, 1e7), [2, 12], events=through, rtol=1e-9, max_step=500)
    life = grow(GROWING.with_values({"stop.depth": 20}))
    assert life.stop == "breakthrough" and life.cycles == pytest.approx(direct.t[-1], rel=2e-4)
    c = direct.y[1, -1]
    assert life.tips[1].length == pytest.approx(c, rel=2e-4)
    longer = grow(GROWING.with_values({"stop.length": 40}))
    plate = {"part": {"kind": "mt", "width": 800, "thickness": 20}, "crack": {"length": c}}
    rest = grow(GROWING.with_values({**plate, "load": {"stress": 144}, "stop.length": 40}))
    assert (longer.stop, longer.breakthrough) == ("length", pytest.approx(life.cycles))
    assert longer.cycles - life.cycles == pytest.approx(rest.cycles, rel=5e-3)


def test_spectra_and_retardation():
    case = GROWING.with_values({"cycles": {"blocks": [[1, 0, 500], [1.6, 0, 1]]}, "stop.depth": 6})
    retarded = {"growth.retardation": "wheeler", "growth.wheeler_exponent": 1.2}
    plain, slowed = grow(case), grow(case.with_values(retarded))
    averaged = grow(case.with_values({"solve.integration": "quadrature"}))
    assert (
        plain.cycles == pytest.approx(averaged.cycles, rel=5e-3)
        and slowed.cycles > 1.2 * plain.cycles
    )
    assert plain.tips[0].length == 6


def test_the_original_files(tmp_path, cli):
    assert "J [kJ/m²] by king0" in cli("surface", study.HERE / "UKING.DAT", "--out", "out").out
    steps, requested = (
        (tmp_path / "out" / name).read_text().splitlines() for name in ("IKING.DAT", "DKING.DAT")
    )
    assert steps[0] == "0.05 1.00 210000. 0.3 576.0 20.0 80.0 12.0 0.0 0.5 117.0"
    assert (
        steps[2].startswith("1 140.6 23.6 0.0 0.57")
        and "6 1 7 0.144E+03 0.113E+01 0.136E-02" in requested
    )
    text = (
        (study.HERE / "UKING.DAT")
        .read_text()
        .replace(".", ",")
        .replace("210000,", "210")
        .replace("(MPa)", "(GPa)", 1)
    )
    (tmp_path / "u.dat").write_text(f"A title\n{text}\n", encoding="utf-16")
    assert load_case(tmp_path / "u.dat") == load_case(study.HERE / "UKING.DAT")
    assert load_result(tmp_path / "out") == surface(load_case(study.HERE / "UKING.DAT"))


def test_pictures(tmp_path):
    results = (
        grow(GROWING),
        surface(CASE.with_values({"surface.model": "line-spring"})),
        sif(CASE, [2, 4]),
    )
    names = {path.name for result in results for path in save(result, tmp_path)}
    assert {"fronts.png", "front.png", "K-a.png"} <= names


@pytest.mark.parametrize(
    ("analysis", "values", "message"),
    [
        (surface, {"crack.depth": 14, "crack.half_length": 30}, "past the limit of 0.6"),
        (surface, {"crack.half_length": 2}, "of the half length"),
        (sif, {"crack.half_length": 0.5}, "a/c reaches 4"),
    ],
)
def test_warnings(analysis, values, message):
    assert message in analysis(CASE.with_values(values)).warnings[0]


@pytest.mark.parametrize("analysis", [surface, sif, grow])
@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"crack.depth": 20}, "reaches the thickness"),
        ({"crack.half_length": 400}, "only 800 mm wide"),
    ],
)
def test_refusals(analysis, values, message):
    with pytest.raises(InputError, match=message):
        analysis(GROWING.with_values(values))


@pytest.mark.parametrize("model", ["king0", "line-spring"])
def test_a_compressive_residual_stress_does_not_put_off_collapse(model):
    values = {"load": {"stress": 700, "residual_stress": -200}, "surface.J_toughness": 200}
    result = surface(CASE.with_values({**values, "surface.model": model}))
    assert result.regime == "collapse" and (result.allowable_stress or 0) < 576


def test_a_deeper_crack_is_never_allowed_more_stress():
    values = {"part.width": None, "load": {"stress": 50}, "surface.CTOD_toughness": 0.02}
    cracks = ({"depth": depth, "half_length": 40} for depth in (6, 8, 10, 12))
    allowed = [surface(CASE.with_values({**values, "crack": c})).allowable_stress for c in cracks]
    assert np.diff(allowed).max() < 0.05  # MPa: shallower cracks are tried at 160 depths


def test_a_long_cracks_mouth_opens_as_an_edge_cracks_does():
    ours, published, by_elements = study.long_crack_openings(0.6)
    assert ours == pytest.approx(by_elements, rel=0.01)  # Tada's fit is good to 1 %
    assert published > 1.4 * by_elements


def test_collapse_in_bending_against_strips():
    values = {"load": {"bending_stress": 260}, "part.width": 200, "crack.half_length": 60}
    life = grow(GROWING.with_values(values))
    a, c = (tip.length for tip in life.tips)
    y = np.linspace(0.0005, 19.9995, 20_000)
    breadth = 200 - 2 * c * np.sqrt(np.maximum(1 - (y / a) ** 2, 0))
    neutral = y[np.searchsorted(breadth.cumsum(), breadth.sum() / 2)]
    limit = 576 * (np.abs(y - neutral) * breadth).mean() * 20 / (200 * 20**2 / 6)
    assert life.stop == "collapse" and limit == pytest.approx(260, rel=2e-3)


def test_misalignment_is_not_grown_as_a_steady_stress():
    with pytest.raises(InputError, match="bending_stress"):
        grow(GROWING.with_values({"surface.misalignment_stress": 50}))


@pytest.mark.parametrize("label", ["cm", "( cm )", "(a) [cm] ="])
def test_the_original_input_in_other_units(tmp_path, label):
    text = (study.HERE / "UKING.DAT").read_text().replace("(mm)   12.", f"{label} 1.2")
    (tmp_path / "u.dat").write_text(text)
    assert load_case(tmp_path / "u.dat") == load_case(study.HERE / "UKING.DAT")
