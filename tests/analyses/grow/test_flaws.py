"""Part-through cracks that grow by their formulas, and go on as other cracks."""

import math

import numpy as np
import pytest

import fem_crack
from fem_crack import Case

K = "MPa*sqrt(m)"
GROWING = {
    "cycles": {"ratio": 0},
    "growth": {"law": "paris", "C": 1e-11, "m": 3, "rate_unit": "m/cycle", "k_unit": K},
}
HOLE = Case(
    part={"kind": "plate-with-hole", "width": 100, "radius": 5, "thickness": 5},
    crack={"shape": "corner", "depth": 2.5, "length": 2.5},
    load={"stress": 120},
    stop={"length": 12},
    **GROWING,
)
PIPE = Case(
    part={"kind": "cylinder", "inner_radius": 50, "thickness": 10},
    material={"yield_strength": 360, "tensile_strength": 460},
    crack={"orientation": "axial", "side": "inner", "depth": 4, "half_length": 8},
    load={"pressure": 30},
    **GROWING,
)
BURIED = Case(
    part={"kind": "surface-cracked-plate", "thickness": 10},
    crack={"shape": "embedded", "height": 2, "half_length": 4, "ligament": 2},
    load={"stress": 100},
    **GROWING,
)

pytestmark = pytest.mark.slow


def lengths_at(life, cycles):
    """Each point's length just before and just after an event, by name."""
    rows = [step for step in life.steps if step.cycles == cycles]
    return {step.name: step.length for step in rows[::-1]}, {s.name: s.length for s in rows}


def test_a_penny_in_a_block_has_the_life_of_the_closed_form():
    crack = {"shape": "embedded", "height": 2, "half_length": 1, "ligament": 499}
    case = BURIED.with_values({"part.thickness": 1000, "crack": crack, "stop.depth": 3})
    life = fem_crack.grow(case)
    exact = 2 * (1e-3**-0.5 - 3e-3**-0.5) / (1e-11 * (200 / math.sqrt(math.pi)) ** 3)
    assert life.cycles == pytest.approx(exact, rel=3e-3)  # their Q is 0.14 % from π²/4
    assert [tip.length for tip in life.tips] == pytest.approx([3, 3, 3], rel=1e-3)


@pytest.mark.parametrize(
    ("crack", "radial"), [(None, "length"), ({"depth": 1.5, "half_length": 2}, "depth")]
)
def test_a_crack_at_a_hole_goes_on_as_the_plane_specimens_own(crack, radial):
    life = fem_crack.grow(HOLE.with_values({"crack": crack} if crack else {}))
    (event,) = life.events
    assert (event.cycles, event.position) == (life.breakthrough, (5, 0, 5))
    start = lengths_at(life, event.cycles)[0][radial]
    rest = fem_crack.grow(HOLE.with_values({"crack": {"length": start}, "solve.k": "handbook"}))
    assert life.cycles - event.cycles == pytest.approx(rest.cycles, rel=1e-4)


def test_a_bore_cracks_depth_may_stop_it_beyond_breakthrough_even_at_the_thickness():
    values = {"crack": {"depth": 1.5, "half_length": 2}, "stop": {"depth": 5}}
    life = fem_crack.grow(HOLE.with_values(values))
    assert (life.stop, life.tips[0].length, len(life.events)) == ("length", 5, 1)


def test_an_embedded_crack_breaks_the_face_that_bending_drives_it_to_and_then_the_other(tmp_path):
    values = {"crack.ligament": 4, "load.bending_stress": -60, "stop.length": 30}
    life = fem_crack.grow(BURIED.with_values(values))
    assert [event.position for event in life.events] == [(0, 0, 10), (0, 0, 0)]
    assert life.breakthrough == life.events[1].cycles
    before, after = lengths_at(life, life.events[0].cycles)
    assert after["depth"] == pytest.approx(before["depth"] + 5)
    assert after["length"] == pytest.approx(before["length"] + after["depth"] / 2)
    # From the other face it is a surface crack that the bending opens.
    crack = {"depth": after["depth"], "half_length": after["length"]}
    rest = BURIED.with_values({"crack": crack, "load.bending_stress": 60, "stop.length": 30})
    assert life.cycles - life.events[0].cycles == pytest.approx(fem_crack.grow(rest).cycles, 1e-5)

    (tmp_path / "life.json").write_text(life.to_json())
    lines = fem_crack.load_result(tmp_path / "life.json").plot("fronts").axes[0].lines
    assert np.ptp(lines[0].get_ydata()) == pytest.approx(2)
    assert lines[-1].get_ydata()[[0, 60]] == pytest.approx([10, 0])


def test_a_stop_that_recharacterising_jumps_past_ends_the_life_there():
    life = fem_crack.grow(BURIED.with_values({"stop.depth": 4}))
    assert (life.stop, life.cycles, life.breakthrough) == ("length", life.events[0].cycles, None)


def test_a_short_flaw_leaks_before_it_bursts_and_a_long_one_does_not():
    life = fem_crack.grow(PIPE)
    assert life.events[0].position == (60, 0, 0) and life.breakthrough < life.cycles
    # Folias: 150 MPa √(1 + 1.6 c²/(r t)) reaches the flow stress of 410.
    burst = math.sqrt(((410 / 150) ** 2 - 1) * 500 / 1.6)
    assert (life.stop, life.critical_length) == ("collapse", pytest.approx(burst, rel=1e-4))
    long = fem_crack.grow(PIPE.with_values({"crack.half_length": 80}))
    assert (long.stop, long.events) == ("collapse", []) and long.critical_length < 8


def test_a_scatter_follows_a_flaw_past_its_ligaments_collapse_as_grow_does():
    case = PIPE.with_values({"crack.depth": 8, "crack.half_length": 12})
    drawn = {"growth.C": {"distribution": "lognormal", "cov": 1e-6}}
    found = fem_crack.scatter(case.with_values({"scatter": {"samples": 2, "vary": drawn}}))
    assert found.mean == pytest.approx(fem_crack.grow(case).cycles, rel=1e-4)


def test_inverse_scales_an_embedded_crack_to_the_life_that_is_asked_for():
    case = BURIED.with_values({"stop.depth": 2})
    larger = case.with_values({"crack.height": 3, "crack.half_length": 6})
    found = fem_crack.inverse(case.with_values({"inverse.cycles": fem_crack.grow(larger).cycles}))
    assert found.largest_crack == pytest.approx(1.5, rel=3e-3)
