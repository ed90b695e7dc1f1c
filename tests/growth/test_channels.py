"""Loads with histories of their own: K is summed sample by sample, and counted at each tip."""

import numpy as np
import pytest
from scipy.integrate import simpson

import fem_crack
from fem_crack import Case, InputError

K = "MPa*sqrt(m)"
C, M, GAMMA = 1e-10, 3.0, 0.6
WALKER = {"law": "walker", "C": C, "m": M, "gamma": GAMMA, "rate_unit": "m/cycle", "k_unit": K}
RANDOM = np.random.default_rng(7)
PULL, BEND = RANDOM.uniform(0.2, 1, 120), RANDOM.uniform(-1, 1, 120)
TURNS = np.linspace(0, 6 * np.pi, 90, endpoint=False)


def strip(pull, bend, **tables):
    """An edge crack, whose K from tension gains on that from bending as it grows."""
    stated = {
        "part": {"kind": "sent", "width": 50, "thickness": 5},
        "material": {"E": 7e4, "nu": 0.3},
        "crack": {"length": 3},
        "load": [{"stress": 60, "history": pull}, {"moment": 1e5, "history": bend}],
        "growth": WALKER | {"compression": "ignore"},
        "stop": {"length": 25},
        "solve": {"k": "handbook"},
    }
    return Case(**stated | tables)


def plain_count(signal):
    """The peaks and valleys of a repeating signal's cycles, by the textbook three-point rule."""
    signal, stack, cycles = np.roll(signal, -signal.argmax()), [], []
    for value in [*signal, signal[0]]:
        if len(stack) > 1 and (stack[-1] - stack[-2]) * (value - stack[-1]) >= 0:
            stack.pop()
        stack.append(value)
        while len(stack) > 2 and abs(stack[-1] - stack[-2]) >= abs(stack[-2] - stack[-3]):
            cycles.append(sorted(stack[-3:-1]))
            del stack[-3:-1]
    return np.array(cycles).T


def plain_passes(case, histories, lengths):
    """The life in passes, from each load's own K by `sif` and a count at every length."""
    loads = [{k: v for k, v in load.items() if k != "history"} for load in case.to_dict()["load"]]
    units = [
        [tip.K_I for tip in fem_crack.sif(case.with_values({"load": load}), lengths).tips]
        for load in loads
    ]
    growth = []
    for unit in np.transpose(units):
        low, high = plain_count(unit @ histories)
        span, high = (high - np.maximum(low, 0))[high > 0], high[high > 0]
        growth.append(1000 * C * ((span * (span / high) ** (GAMMA - 1)) ** M).sum())
    return simpson(1 / np.array(growth), x=lengths)


@pytest.mark.parametrize(
    ("pull", "bend"), [(PULL, BEND), (0.6 + 0.4 * np.sin(TURNS), np.sin(TURNS + 2.6))]
)
@pytest.mark.parametrize("method", ["quadrature", "cycles"])
def test_loads_out_of_phase_match_a_plain_count_at_every_length(pull, bend, method):
    case = strip(pull, bend).with_values({"solve.integration": method})
    expected = plain_passes(case, np.array([pull, bend]), np.geomspace(3, 25, 61))
    assert expected > 1000  # so order moves it by under 0.1 %
    assert fem_crack.grow(case).repeats == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"material.toughness": f"40 {K}", "growth.C": 1e-8},
        {"material.yield_strength": 200, "growth.C": 1e-8},
        {"material.yield_strength": 900, "growth.retardation": "wheeler"}
        | {"growth.wheeler_exponent": 1.5},
    ],
)
def test_loads_in_phase_last_as_one_history_does(values):
    apart = fem_crack.grow(strip(PULL, 0.5 * PULL).with_values(values))
    loads = [{"stress": 60}, {"moment": 5e4}]
    together = fem_crack.grow(strip(0, 0, load=loads, cycles={"history": PULL}).with_values(values))
    assert apart.stop == together.stop
    assert apart.cycles == pytest.approx(together.cycles, rel=1e-4)
    assert (apart.critical_length or 0) == pytest.approx(together.critical_length or 0, rel=1e-6)
    assert apart.steps[0].K_min == pytest.approx(together.steps[0].K_min)


def test_a_load_may_follow_cycles_beside_one_with_its_own_history():
    loads = [{"stress": 60}, {"moment": 1e5, "history": BEND}, {"stress": 9, "steady": True}]
    mixed = strip(0, 0, load=loads, cycles={"history": PULL, "scale": 1.5})
    own = strip(1.5 * PULL + 9 / 60, 1.5 * BEND, cycles={"per_pass": {"flights": 3}})
    life = fem_crack.grow(own)
    assert life.life_in["flights"] == pytest.approx(3 * fem_crack.grow(mixed).repeats, rel=1e-4)


def test_a_surface_crack_counts_its_own_cycles_at_each_point():
    """Bending that is opposed to tension cancels at the surface, and not at the depth."""
    wave = np.tile([0.0, 1.0], 2)
    plate = {
        "part": {"kind": "surface-cracked-plate", "width": 200, "thickness": 10},
        "crack": {"depth": 3, "half_length": 6},
        "growth": WALKER,
        "stop": {"depth": 5},
    }
    loads = [{"stress": 100, "history": wave}, {"bending_stress": 80, "history": 1 - wave}]
    apart = fem_crack.grow(Case(**plate, load=loads))
    loads = [{"stress": 100, "bending_stress": -80}, {"bending_stress": 80, "steady": True}]
    together = fem_crack.grow(Case(**plate, load=loads, cycles={"ratio": 0}))
    assert apart.cycles == pytest.approx(together.cycles, rel=1e-4)
    assert apart.tips[1].length == pytest.approx(together.tips[1].length, rel=1e-4)


@pytest.mark.slow
def test_finite_elements_take_a_pin_that_reverses_beside_another_load(tmp_path):
    lug = {
        "part": {"kind": "outline", "outline": [[-20, -60], [20, -60], [20, 30], [-20, 30]]}
        | {"holes": [{"name": "eye", "center": [0, 0], "radius": 6}], "thickness": 5},
        "material": {"E": 7e4, "nu": 0.3},
        "crack": {"mouth_near": [6, 0], "length": 2},
        "support": {"on": [[-20, -60], [20, -60]], "fix": "xy"},
        "growth": WALKER | {"compression": "ignore"},
        "stop": {"length": 4},
    }
    pin = {"on": "eye", "pin": [0, 5e3], "contact_angle": 60}
    top = {"on": [[-20, 30], [20, 30]], "traction": [0, 20]}
    together = fem_crack.grow(Case(**lug, load=[pin, top], cycles={"history": BEND}))
    loads = [pin | {"history": BEND}, top | {"traction": [0, 10], "history": 2 * BEND}]
    apart = fem_crack.grow(Case(**lug, load=loads))
    assert apart.cycles == pytest.approx(together.cycles, rel=apart.error)
    fem_crack.save(apart, tmp_path / "saved")
    assert fem_crack.load_result(tmp_path / "saved").cycles == apart.cycles


def test_inverse_and_scatter_take_several_histories():
    case = strip(PULL[:20], BEND[:20]).with_values({"material.toughness": f"40 {K}"})
    life = fem_crack.grow(case)
    assert fem_crack.inverse(case).critical_length == pytest.approx(life.critical_length, rel=1e-4)
    drawn = {"growth.C": {"distribution": "uniform", "low": C, "high": 1.001 * C}}
    lives = fem_crack.scatter(case.with_values({"scatter": {"samples": 2, "vary": drawn}}))
    assert lives.mean == pytest.approx(life.cycles, rel=2e-3)


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ({"load.1.history": [0, 1]}, "one length; load.0.history has 120, load.1.history has 2"),
        ({"load.1.history": None}, "cycles.history: is missing"),
        ({"load.1.history": None, "cycles.ratio": 0}, "cycles.history: is missing"),
        ({"cycles.ratio": 0}, "no load follows it"),
        ({"cycles.gate": 0.1}, "take no gate"),
        ({"load.0.steady": True}, "a steady load has none"),
        ({"load.0.history": [1, 1], "load.1.history": [2, 2]}, "hold no cycles"),
    ],
)
def test_histories_that_do_not_fit_are_refused(values, reason):
    with pytest.raises(InputError, match=reason):
        fem_crack.grow(strip(PULL, BEND).with_values(values))


def test_a_speed_history_is_squared(tmp_path):
    (tmp_path / "rpm.csv").write_text("time [s],speed [rpm]\n0,10000\n1,20000\n")
    disc = fem_crack.Case(
        part={"kind": "outline", "thickness": 2}
        | {"outline": [[99, 0], {"through": [0, 99]}, [-99, 0], {"through": [0, -99]}]},
        material={"E": 7e4, "nu": 0.3, "density": "2700 kg/m^3"},
        crack={"points": [[-2, 0], [2, 0]]},
        load={"rpm": 20000, "center": [0, 0]},
        growth={"law": "bs7910-air-simple"},
        stop={"length": 2.1},
        solve={"path": "straight", "tolerance": 0.01},
    )
    history = {"file": tmp_path / "rpm.csv", "reference": "20000 rpm"}
    first = fem_crack.grow(disc.with_values({"load.history": history})).steps[0]
    assert first.K_min == pytest.approx(first.K_max / 4)


def test_a_steady_load_that_moves_a_pin_round_its_hole_is_refused():
    holes = [{"name": name, "center": [0, y], "radius": 5} for name, y in (("a", -60), ("b", 60))]
    end = [[-20, -80], [20, -80]]
    case = fem_crack.Case(
        part={"kind": "outline", "outline": [*end, [20, 80], [-20, 80]]}
        | {"holes": holes, "thickness": 2},
        material={"E": 7e4, "nu": 0.3},
        crack={"mouth_near": [5, 60], "length": 2},
        support=[{"on": name, "fix": "pin", "stiffness": "50 kN/mm"} for name in "ab"],
        load=[{"on": end, "force": [0, -4000], "steady": True}, {"on": end, "force": [0, 8000]}],
        cycles={"ratio": 0},
        growth={"law": "bs7910-air-simple"},
        stop={"length": 2.2},
    )
    with pytest.raises(fem_crack.InputError, match="not linear in them"):
        fem_crack.grow(case)
