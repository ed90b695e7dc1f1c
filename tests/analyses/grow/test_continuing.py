"""Damage that goes on past holes, edges and other cracks, and is judged under a limit load."""

import math

import numpy as np
import pytest

import fem_crack
from fem_crack import Case, InputError
from studies.pages import CASES

K = "MPa*sqrt(m)"
INCH = 25.4
PARIS = {"law": "paris", "C": 1e-10, "m": 3, "rate_unit": "m/cycle", "k_unit": K}
ROW = [[-15, 0], [15, 0]]


def plate(cracks, holes=(), **tables):
    """A plate 200 mm wide under 60 MPa, whose cracks are polylines."""
    outline = [[-100, -150], [100, -150], [100, 150], [-100, 150]]
    holes = [hole if isinstance(hole, dict) else {"center": hole, "radius": 4} for hole in holes]
    stated = {
        "part": {"kind": "outline", "outline": outline, "holes": holes, "thickness": 2},
        "material": {"E": 7e4, "nu": 0.3},
        "crack": [{"points": points} for points in cracks],
        "load": [{"on": [[-100, y], [100, y]], "traction": [0, 0.4 * y]} for y in (-150, 150)],
        "continuing": {"length": 0.5},
        "cycles": {"ratio": 0},
        "growth": PARIS,
        "solve": {"path": "straight"},
    }
    return Case(**stated | tables)


def test_a_crack_from_hole_to_hole_acts_as_a_thin_slot():
    tip = [[19, 0], [22, 0]]
    cut = fem_crack.sif(plate([[[-11, 0], [11, 0]], tip], ROW))
    turns = np.linspace(0.005, 2 * math.pi - 0.005, 161)
    left = np.column_stack([-15 + 4 * np.cos(turns), 4 * np.sin(turns)])
    slot = {"outline": np.vstack([left, -left]).tolist()}
    assert len(cut.tips) == 1
    # The slot is 0.04 mm wide, and its holes are polygons that lack 0.03 % of their area.
    assert cut.tips[0].K_I == pytest.approx(fem_crack.sif(plate([tip], [slot])).tips[0].K_I, 3e-3)


@pytest.mark.parametrize(
    ("cracks", "reason"),
    [
        ([[[-11, 0], [11, 0]]], "no crack has a tip"),
        ([[[-100, 50], [100, 50]]], "cuts the part in two"),
        ([[[-100, 0], [-19, 0]], [[-11, 0], [11, 0]], [[19, 0], [100, 0]]], "cuts the part in two"),
    ],
)
def test_cracks_without_a_tip_must_leave_one_part_and_some_tip(cracks, reason):
    with pytest.raises(InputError, match=reason):
        fem_crack.sif(plate(cracks, ROW))


@pytest.mark.slow
def test_a_row_of_holes_lasts_as_its_stages_do():
    case = fem_crack.load_case(CASES / "hole-row.toml")
    life = fem_crack.grow(case)
    assert (life.stop, [event.kind for event in life.events]) == ("fracture", ["hole", "hole"])
    assert life.events[1].position == pytest.approx((0.875 * INCH, 0, 0), abs=1e-3)
    ends = [*(event.cycles for event in life.events), life.cycles]
    for hole, spent in enumerate(np.diff(ends)):
        cracks = [{"points": [[x - 0.875, 0], [x - 0.125, 0]]} for x in range(hole + 1)]
        cracks.append({"mouth_near": [hole + 0.125, 0], "length": 0.005})
        values = {"crack": cracks, "continuing": None, "solve.path": "straight"}
        stage = fem_crack.grow(case.with_values(values))
        # The stage alone starts at the start of the sequence, which is 1,000 cycles long.
        assert abs(spent - stage.cycles) < 2 * stage.error * stage.cycles + 1000
    assert life.critical_length == pytest.approx(stage.critical_length + 2 * INCH, rel=2e-3)


@pytest.mark.slow
def test_two_collinear_cracks_link_up_and_go_on_as_one():
    stop = {"length": 45}
    life = fem_crack.grow(plate([[[-25, 0], [-10, 0]], [[10, 0], [25, 0]]], stop=stop))
    (event,) = life.events
    assert (event.kind, life.stop) == ("link-up", "length")
    half = max(step.length for step in life.steps if step.cycles == event.cycles)
    one = fem_crack.grow(plate([[[-half, 0], [half, 0]]], stop=stop))
    assert life.cycles - event.cycles == pytest.approx(one.cycles, rel=2 * one.error)
    assert life.tips[0].path[-1] == pytest.approx((-45, 0), abs=0.02)


@pytest.mark.slow
def test_a_crack_that_meets_anothers_face_opens_it():
    """The junction's K is that of a crack from a thin slot, where the other crack was."""
    across = [[0, -12], [0, 12]]
    life = fem_crack.grow(plate([[[-16, 0], [-2, 0]], across], stop={"length": 20}))
    (event,) = life.events
    after = [step for step in life.steps if step.tip == 0 and step.cycles == event.cycles][-1]
    slot = {"outline": [[0, -12], [0.01, 0], [0, 12], [-0.01, 0]]}
    alike = fem_crack.sif(plate([[[-0.01, 0], [-after.length, 0]]], [slot]))
    assert after.K_max == pytest.approx(alike.tips[0].K_I, rel=5e-3)


@pytest.mark.slow
def test_past_an_edge_a_new_crack_starts_across_the_hole_and_the_picture_shows_it(tmp_path):
    case = plate([[[92, 0], [94, 0]]], [[88, 0]], stop={"length": 18})
    life = fem_crack.grow(case)
    assert [event.kind for event in life.events] == ["breakthrough"]
    assert life.tips[1].path[0] == pytest.approx((83.5, 0), abs=1e-6)
    assert life.tips[1].path[-1] == pytest.approx((82, 0), abs=1e-6)  # 18 mm from the edge
    life.plot("model")
    assert life.field().stress_at([[90, 8]]).shape == (1, 3)


@pytest.mark.slow
def test_pins_in_cut_holes_still_bear():
    holes = [*ROW, [45, 0]]
    cracks = [[[-11, 0], [11, 0]], [[19, 0], [41, 0]], [[49, 0], [100, 0]], [[-19, 0], [-21, 0]]]
    pins = [{"on": {"hole_near": hole}, "fix": "pin", "stiffness": 5e4} for hole in holes]
    pull = {"on": [[-100, -150], [100, -150]], "traction": [0, -20]}
    result = fem_crack.sif(plate(cracks, holes, load=pull, support=pins))
    forces = np.array([reaction.force for reaction in result.reactions])
    assert forces.sum(axis=0) == pytest.approx([0, 8000], abs=0.1)
    loads = [
        {"on": {"hole_near": hole}, "pin": force.tolist(), "contact_angle": 90}
        for hole, force in zip(holes, forces, strict=True)
        if force.any()
    ]
    stated = fem_crack.sif(plate(cracks, holes, load=[pull, *loads]))
    assert result.tips[0].K_I == pytest.approx(stated.tips[0].K_I, rel=2e-3)


WIDE = {
    "part": {"kind": "mt", "width": 1e4, "thickness": 2},
    "material": {"toughness": f"40 {K}"},
    "crack": {"length": 2},
    "load": {"stress": 100},
    "cycles": {"blocks": [[0.8, 0, 9], [1, 0, 1]], "per_pass": {"flights": 2}},
    "growth": PARIS,
    "solve": {"k": "handbook"},
    "inverse": {"limit_load": 1.5, "detectable": 5},
}


def test_a_limit_load_sets_the_critical_size_the_life_and_the_inspections():
    """K is σ√(πa) within 1e-5, and Paris's law then has a closed form."""
    answers = fem_crack.inverse(Case(**WIDE))
    critical = (40 / 150) ** 2 / math.pi

    def cycles(start, end=critical):
        rate = 1e-10 * (100 * math.sqrt(math.pi)) ** 3 * (0.9 * 0.8**3 + 0.1)
        return 2 * (start**-0.5 - end**-0.5) / rate

    assert answers.critical_length == pytest.approx(1000 * critical, rel=1e-3)
    assert answers.cycles == pytest.approx(cycles(0.002), rel=1e-3)
    assert answers.inspection_interval_in["flights"] == pytest.approx(cycles(0.005) / 10, rel=1e-3)
    for point in answers.residual_strength:
        metres = point.length / 1000
        assert point.load_factor == pytest.approx(0.4 / math.sqrt(math.pi * metres), rel=1e-3)
        assert point.cycles == pytest.approx(cycles(0.002, metres), rel=1e-3, abs=10)
    assert answers.residual_strength[-1].load_factor == pytest.approx(1.5)


def test_a_limit_load_leaves_steady_loads_alone_and_yields_to_a_higher_peak():
    loads = [{"stress": 100}, {"stress": 50, "steady": True}]
    answers = fem_crack.inverse(Case(**WIDE | {"load": loads}))
    assert answers.critical_length == pytest.approx(1000 * (40 / 200) ** 2 / math.pi, rel=1e-3)
    low = fem_crack.inverse(Case(**WIDE).with_values({"inverse.limit_load": 0.9}))
    assert low.critical_length == pytest.approx(1000 * (40 / 100) ** 2 / math.pi, rel=1e-3)
    assert any("their worst peak decides" in warning for warning in low.warnings)


def test_a_limit_load_scales_histories_that_oppose_each_other_one_by_one():
    """Their sum, 70 MPa, never acts: the worst instant has the first alone."""
    loads = [{"stress": 100, "history": [0, 1, 0, 0]}, {"stress": -30, "history": [0, 0, 0, 1]}]
    case = Case(**WIDE).with_values({"load": loads, "cycles": None, "growth.compression": "full"})
    critical = 1000 * (40 / 150) ** 2 / math.pi
    assert fem_crack.inverse(case).critical_length == pytest.approx(critical, rel=1e-3)


@pytest.mark.slow
def test_tips_that_pass_close_by_each_other_link_up():
    cracks = [[[-10, 0], [-1, 0]], [[1, 0.3], [10, 0.3]]]
    life = fem_crack.grow(plate(cracks, stop={"length": 14}))
    assert ([event.kind for event in life.events], life.stop) == (["link-up"], "length")


@pytest.mark.slow
def test_a_specimen_that_continues_still_collapses():
    """With one side cut, the other is 15 mm wide and bears the bending too."""
    case = Case(
        part={"kind": "plate-with-hole", "width": 40, "radius": 5, "thickness": 3},
        material={"E": 7e4, "nu": 0.3, "yield_strength": 150},
        crack={"length": 13},
        load={"stress": 30},
        continuing={"length": 0.5},
        cycles={"ratio": 0},
        growth=PARIS,
    )
    life = fem_crack.grow(case)
    assert ([event.kind for event in life.events], life.stop) == (["breakthrough"], "collapse")
