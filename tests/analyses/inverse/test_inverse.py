"""The inverse questions, against the closed forms of a crack in a wide plate."""

import math

import pytest

from fem_crack import Case, example, grow, inverse, load_case, load_result, save
from studies.pages import CASES

K = "MPa*sqrt(m)"
PARIS = {"law": "paris", "C": 1e-11, "m": 4, "rate_unit": "m/cycle", "k_unit": K}
PLATE = Case(
    part={"kind": "mt", "width": 20_000, "thickness": 5},
    material={"toughness": f"40 {K}"},
    crack={"length": 2},
    load={"stress": 100},
    solve={"k": "handbook"},
)
GROWING = PLATE.with_values({"cycles.ratio": 0, "growth": PARIS})
CRITICAL = 1000 * 0.4**2 / math.pi


def life(length, factor=1.0):
    return 1000 * (1 / length - factor**2 / CRITICAL) / (1e-11 * (100 * factor) ** 4 * math.pi**2)


@pytest.mark.parametrize("length", [2, 400])
def test_the_critical_size_needs_no_law_and_no_sound_start(length):
    result = inverse(PLATE.with_values({"crack.length": length}))
    assert (result.critical_length, result.critical_by) == (
        pytest.approx(CRITICAL, rel=2e-4),
        "fracture",
    )
    assert any("already beyond" in w for w in result.warnings) == (length > CRITICAL)


@pytest.mark.slow
@pytest.mark.parametrize("required", [1e4, 5e5])
def test_every_answer(required, tmp_path):
    asked = {"cycles": required, "detectable": "0.5 cm", "safety_factor": 3}
    result = inverse(GROWING.with_values({"inverse": asked, "stop.cycles": 10}))
    for reached in (life(result.largest_crack), life(2, result.load_factor)):
        assert 0.9999 < reached / required < 1.003  # on the safe side, by the search's tolerance
    assert result.inspection_interval == pytest.approx(life(5) / 3, rel=2e-4)
    assert result.first_inspection == pytest.approx(life(2) / 3, rel=2e-4)
    assert {"largest.png", "inspection.png"} <= {path.name for path in save(result, tmp_path)}
    assert load_result(tmp_path) == result


@pytest.mark.slow
def test_a_long_life_is_set_by_the_threshold():
    result = inverse(GROWING.with_values({"growth.threshold": f"6 {K}", "inverse.cycles": 1e9}))
    assert result.largest_crack == pytest.approx(1000 * 0.06**2 / math.pi, rel=1e-3)
    assert result.load_factor == pytest.approx(0.06 / math.sqrt(0.002 * math.pi), rel=1e-3)
    assert result.critical_length == pytest.approx(CRITICAL, rel=2e-4)


@pytest.mark.slow
def test_what_has_no_answer_says_so():
    result = inverse(GROWING.with_values({"inverse": {"cycles": 1e12, "detectable": 60}}))
    assert (result.largest_crack, result.inspection_interval) == (None, 0)
    assert all(
        any(text in w for w in result.warnings) for text in ("No crack down to", "no life left")
    )
    assert "no toughness" in inverse(GROWING.with_values({"material": None})).notes[0]


@pytest.mark.slow
def test_a_surface_crack_keeps_its_shape():
    values = {"cycles.ratio": 0, "growth": PARIS, "stop.depth": 10, "inverse.repeats": 2e4}
    case = load_case(CASES / "surface-king.toml", values)
    depth = inverse(case).largest_crack
    found = grow(case.with_values({"crack": {"depth": depth, "half_length": 6 * depth}}))
    assert found.cycles == pytest.approx(2e4, rel=2e-3)


def test_the_command_by_finite_elements(cli, compact):
    toughness = f"--set=material.toughness=15 {K}"
    done = cli("inverse", CASES / "ct-paris.toml", toughness, "--detectable", "1 in", "--json").json
    broken = grow(compact.with_values({"material.toughness": f"15 {K}", "crack.length": 25.4}))
    assert done["critical_length"] == pytest.approx(broken.critical_length, rel=1e-3)
    assert done["inspection_interval"] == pytest.approx(broken.cycles / 2)


def test_a_surface_cracks_critical_size_is_its_depth_whatever_the_threshold():
    values = {"load": {"bending_stress": 250}, "material.toughness": f"25 {K}", "part.width": 400}
    case = load_case(CASES / "surface-king.toml", {**values, "cycles.ratio": 0, "growth": PARIS})
    broken, result = grow(case), inverse(case.with_values({"growth.threshold": f"24 {K}"}))
    assert broken.critical_length == pytest.approx(
        broken.tips[1].length
    )  # it breaks at the surface
    assert result.critical_length == pytest.approx(broken.tips[0].length, rel=1e-3)


def test_no_crack_past_the_critical_size_is_allowed():
    late_peak = {"blocks": [[0.1, 0, 2e5], [1, 0, 1]]}
    result = inverse(
        GROWING.with_values({"cycles": late_peak, "inverse": {"cycles": 1e5, "detectable": 55}})
    )
    assert (
        result.largest_crack == pytest.approx(CRITICAL, rel=1e-3)
        and result.inspection_interval == 0
    )
    assert any("a pass less" in warning for warning in result.warnings)
    brittle = {"name": "HAZ", "between": [6, 7], "material": {"toughness": f"10 {K}"}}
    result = inverse(GROWING.with_values({"zone": brittle, "inverse.cycles": 3e3}))
    assert life(result.largest_crack) - life(6) == pytest.approx(3e3, rel=5e-3)


@pytest.mark.slow
def test_an_interval_runs_on_past_breakthrough(tmp_path):
    values = {"part.width": 400, "load": {"stress": 100}, "material.toughness": "200 MPa√m"}
    values |= {"growth": {"law": "bs7910-air"}, "cycles": {"ratio": 0.1}}
    case = load_case(example("surface", tmp_path), values)
    whole, to_detection = grow(case), grow(case.with_values({"stop.depth": 9}))
    found = inverse(case.with_values({"inverse": {"detectable": 9, "safety_factor": 1}}))
    assert whole.breakthrough < 0.9 * whole.cycles
    assert found.inspection_interval == pytest.approx(whole.cycles - to_detection.cycles, rel=1e-4)
    assert found.critical_lengths == pytest.approx([20, whole.critical_length], rel=1e-4)


def test_a_retarded_interval_follows_the_cases_own_overloads(handbook):
    retarded = {"growth.retardation": "wheeler", "growth.wheeler_exponent": 1.5}
    retarded |= {"material.yield_strength": 60, "cycles": {"blocks": [[1.8, 0, 1], [1, 0, 30_000]]}}
    case = handbook.with_values(retarded)
    whole, to_detection = grow(case), grow(case.with_values({"stop.length": 25}))
    found = inverse(case.with_values({"inverse": {"detectable": 25, "safety_factor": 1}}))
    assert found.inspection_interval == pytest.approx(whole.cycles - to_detection.cycles, rel=1e-3)
    fresh = grow(case.with_values({"crack.length": 25}))
    assert abs(fresh.cycles / found.inspection_interval - 1) > 0.01


def test_a_retarded_life_says_what_its_error_omits_at_a_softer_zone(handbook):
    retarded = {"growth.retardation": "wheeler", "growth.wheeler_exponent": 1.5}
    retarded |= {"material.yield_strength": 300, "cycles": {"blocks": [[1.5, 0, 1], [1, 0, 500]]}}
    zone = {"name": "HAZ", "between": [20, 30], "material": {"yield_strength": 200}}
    case = handbook.with_values(retarded)
    assert not any("± omits" in warning for warning in grow(case).warnings)
    assert any("± omits" in warning for warning in grow(case.with_values({"zone": zone})).warnings)
