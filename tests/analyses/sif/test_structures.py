"""Pins, displacements, heat, spin and pads, against closed forms, statics and one another."""

import math

import numpy as np
import pytest

import fem_crack
from fem_crack import Case, InputError
from fem_crack.meshing.gmsh_session import fresh_model

ROOT_MM = math.sqrt(1000)  # MPa√mm in one MPa√m
E, NU, ALPHA, DENSITY = 2e5, 0.3, 1.2e-5, 7.85e-9
STEEL = {"E": E, "nu": NU, "expansion": "12e-6 1/K", "density": "7850 kg/m^3"}
H = 10  # the strip's half height
LOWER, UPPER = [[-80, -H], [80, -H]], [[-80, H], [80, H]]
slow = pytest.mark.slow


def strip(load, support, state="plane-stress"):
    """A crack of eight half heights in a strip of sixteen, where the ends are not felt."""
    outline = [*LOWER, *UPPER[::-1]]
    part = {"kind": "outline", "outline": outline, "thickness": 2, "state": state}
    crack = {"points": [[-80, 0], [0, 0]]}
    return Case(part=part, material=STEEL, crack=crack, load=load, support=support)


def disc(**tables):
    outline = [[100, 0], {"through": [0, 100]}, [-100, 0], {"through": [0, -100]}]
    part = {"kind": "outline", "outline": outline, "thickness": 5, "state": "plane-stress"}
    tables = {"load": {"rpm": 10_000, "center": [0, 0]}, **tables}
    return Case(part=part, material=STEEL, **tables)


def bracket(**changes):
    """An angle on two bolts, with a crack at the upper one."""
    knee = {"at": [40, 60], "fillet": 8}
    holes = [("lower", 20, 20, 5), ("upper", 20, 80, 5), ("eye", 120, 80, 6)]
    return Case(
        part={
            "kind": "outline",
            "outline": [[0, 0], [40, 0], knee, [140, 60], [140, 100], [0, 100]],
            "holes": [{"name": name, "center": [x, y], "radius": r} for name, x, y, r in holes],
            "thickness": 8,
            "state": "plane-stress",
        },
        material={"E": 71e3, "nu": 0.33},
        crack={"mouth_near": [20, 85], "length": 1},
        support=[{"on": "lower", "fix": "pin"}, {"on": "upper", "fix": "pin"}],
        load={"on": "eye", "pin": [0, -4000], "contact_angle": 90},
    ).with_values(changes)


@slow
@pytest.mark.parametrize("state", ["plane-stress", "plane-strain"])
def test_a_clamped_strip_that_is_pulled_has_rice_s_K(state):
    """J is the energy of a unit length far ahead: Rice, "Stresses in an infinite strip…"."""
    pulled = strip({"on": UPPER, "displacement": [0, 0.02]}, {"on": LOWER, "fix": "xy"}, state)
    result = fem_crack.sif(pulled)
    modulus = E / (1 - NU**2) if state == "plane-stress" else E * (1 - NU) / (1 + NU) / (1 - 2 * NU)
    J = modulus * (0.01 / H) ** 2 * H
    E_prime = E if state == "plane-stress" else E / (1 - NU**2)
    (tip,), (held, moved) = result.tips, result.reactions
    assert tip.K_I * ROOT_MM == pytest.approx(math.sqrt(J * E_prime), rel=2e-3)
    assert tip.J == pytest.approx(J, rel=4e-3)
    assert moved.force[1] > 0 and held.force == pytest.approx(-np.array(moved.force), abs=1e-3)


@slow
def test_the_same_strip_cooled():
    """Far ahead σ = EαΔT/(1 − ν) both ways; behind, the stress across the strip is let go."""
    both = [{"on": edge, "fix": "xy"} for edge in (LOWER, UPPER)]
    result = fem_crack.sif(strip({"temperature": "-90 degF"}, both))
    stress = E * ALPHA * 50 / (1 - NU)
    (tip,) = result.tips
    assert tip.K_I * ROOT_MM == pytest.approx(stress * math.sqrt(H * (1 - NU**2)), rel=2e-3)
    assert [each.J for each in tip.J_domains] == pytest.approx(
        [(tip.K_I * ROOT_MM) ** 2 / E] * 3, 4e-3
    )
    assert result.field().stress_at([40, 0])[0, 1] == pytest.approx(stress, rel=0.01)


@slow
def test_a_free_part_expands_without_stress():
    case = disc(load={"temperature": 100}, crack={"points": [[-10, 0], [10, 5]]})
    for tip in fem_crack.sif(case).tips:
        held_back = E * ALPHA * 100
        assert abs(tip.K_I * ROOT_MM) < 1e-4 * held_back and abs(tip.T) < 1e-4 * held_back


@slow
def test_a_spinning_disc_has_its_closed_form_stress_and_K():
    """The stress at the centre is (3 + ν) ρ ω² R² / 8. The crack's size adds 0.03 %."""
    stress = (3 + NU) / 8 * DENSITY * (10_000 * math.pi / 30 * 100) ** 2
    tip = fem_crack.sif(disc(crack={"points": [[-1, 0], [1, 0]]})).tips[0]
    assert tip.K_I * ROOT_MM == pytest.approx(stress * math.sqrt(math.pi), rel=2e-3)
    assert fem_crack.stress(disc()).peak.value == pytest.approx(stress, rel=1e-3)


@slow
def test_a_body_force_leaves_J_the_same_on_every_domain():
    """Without its term, the largest domain's J would be several per cent off."""
    tip = fem_crack.sif(disc(crack={"points": [[20, 10], [60, -10]]})).tips[1]
    from_K = (tip.K_I**2 + tip.K_II**2) * 1000 / E
    assert [each.J for each in tip.J_domains] == pytest.approx([from_K] * 3, rel=2e-3)
    assert tip.K_I_displacement == pytest.approx(tip.K_I, rel=0.01)


@slow
def test_the_supports_carry_the_weight_of_every_zone():
    pad = [[0, -20], [90, -20], [90, 20], [0, 20]]
    zone = {"name": "pad", "polygon": pad, "thickness": 6, "material": {"density": "2 g/cm^3"}}
    case = strip({"acceleration": [0, "-9 g"]}, {"on": [[80, -H], [80, H]], "fix": "xy"})
    (held,) = fem_crack.sif(
        case.with_values({"zone": zone, "crack.points": [[-80, 0], [-40, 0]]})
    ).reactions
    weights = 9 * 9806.65 * 80 * 2 * H * np.array([2 * DENSITY, 6 * 2e-9])
    assert held.force == pytest.approx((0, weights.sum()), abs=1e-6)
    assert held.moment == pytest.approx(-weights @ [120, 40], rel=1e-6)


@slow
def test_a_pad_over_the_whole_part_is_a_thicker_part():
    everywhere = {"name": "pad", "polygon": [[-9, -9], [150, -9], [150, 110], [-9, 110]]}
    padded = fem_crack.sif(bracket(zone=everywhere | {"thickness": 12}))
    thick = fem_crack.sif(bracket(**{"part.thickness": 12}))
    assert padded.tips[0].K_I == pytest.approx(thick.tips[0].K_I, rel=1e-4)


@slow
def test_pins_balance_the_load_and_are_the_loads_that_they_report():
    pinned = fem_crack.sif(bracket())
    lower, upper = (np.array(each.force) for each in pinned.reactions)
    assert lower + upper == pytest.approx([0, 4000], abs=1e-3)
    assert lower[0] * 60 == pytest.approx(4000 * 100)
    loads = [("eye", [0, -4000]), ("lower", lower), ("upper", upper)]
    loads = [{"on": name, "pin": list(force), "contact_angle": 90} for name, force in loads]
    loaded = fem_crack.sif(bracket(support=None, load=loads))
    assert pinned.tips[0].K_I == pytest.approx(loaded.tips[0].K_I, rel=1e-3)
    assert not pinned.warnings


@slow
def test_soft_springs_share_a_load_as_their_stiffnesses_do():
    springs = {"support.0.stiffness": "1 N/mm", "support.1.stiffness": "3 N/mm"}
    lower, upper = fem_crack.sif(bracket(**springs)).reactions
    assert (lower.force[1], upper.force[1]) == pytest.approx((1000, 3000), rel=1e-3)


@slow
def test_growth_seats_the_pins_at_both_ends_of_the_cycle():
    """Each end of a reversed cycle on a steady load must have the K of that load alone."""
    steady = {"on": "eye", "pin": [3000, -4000], "contact_angle": 90, "steady": True}
    cyclic = {"on": [[140, 60], [140, 100]], "force": [0, -2500]}
    growing = {
        "cycles": {"ratio": -1},
        "stop": {"length": 1.05},
        "solve": {"tolerance": 3e-3, "path": "straight"},
    }
    growing["growth"] = {"law": "bs7910-air-simple", "compression": "ignore"}
    first = fem_crack.grow(bracket(load=[steady, cyclic], **growing)).steps[0]
    ends = (bracket(load=[steady, cyclic | {"force": [0, F]}]) for F in (2500, -2500))
    K = sorted(fem_crack.sif(case).tips[0].K_I for case in ends)
    assert [first.K_min, first.K_max] == pytest.approx(K, rel=3e-3)


@slow
@pytest.mark.parametrize(
    "case",
    [
        strip({"on": UPPER, "displacement": [0.004, 0.02]}, {"on": LOWER, "fix": "xy"}).with_values(
            {"part.thickness": 20}
        ),
        disc(crack={"points": [[20, 10], [60, -10]]}).with_values({"part.thickness": 30}),
    ],
    ids=["displacement", "spin"],
)
def test_in_3d_without_poisson_s_ratio_they_give_the_plane_K(case):
    case = case.with_values({"material.nu": 0})
    plane = fem_crack.sif(case)
    solid = fem_crack.sif(case.with_values({"part.state": "3d", "solve.tolerance": 0.015}))
    for one, other in zip(plane.tips, solid.tips, strict=True):
        assert math.dist((one.K_I, one.K_II), (other.K_I, other.K_II)) < 0.01 * one.K_I
    for one, other in zip(plane.reactions, solid.reactions, strict=True):
        assert other.force[:2] == pytest.approx(one.force, rel=0.01)


CLAMPED = {"on": LOWER, "fix": "xy"}
SIDE = {"on": [[80, -H], [80, H]], "displacement": [0.1, "free"]}


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: disc().with_values({"material.density": 7850}), "a density needs its unit"),
        (lambda: disc().with_values({"material.density": "7850 MPa"}), "unknown unit 'MPa'"),
        (lambda: strip({"rpm": 100}, CLAMPED), "center: is missing"),
        (lambda: strip({"rpm": 100, "center": [0, 50]}, []), "do not balance"),
        (lambda: strip({"temperature": 1, "on": UPPER}, CLAMPED), "acts on the whole part"),
        (lambda: strip(SIDE, CLAMPED), r"load: moves \(80, -10\).* along x, where support holds"),
        (lambda: strip(SIDE | {"displacement": ["free"] * 2}, CLAMPED), "does nothing"),
        (lambda: bracket(support={"on": "lower", "fix": "pin"}), r"rotating about \(20, 20\)"),
        (lambda: bracket(**{"support.1.on": "lower"}), "also held by support.1"),
        (lambda: bracket(**{"support.1.on": [0, 0]}), "a pin acts in a round hole"),
        (lambda: bracket(**{"support.0.fix": "xy", "support.0.stiffness": 1}), "belongs to fix"),
        (lambda: bracket(**{"part.state": "3d"}), "is for plane parts"),
        (lambda: bracket(load={"temperature": 5}), "material.expansion: is missing"),
    ],
)
def test_what_cannot_be_meant_is_refused_with_the_reason(make, message):
    with pytest.raises(InputError, match=message):
        fem_crack.sif(make())


@slow
def test_a_spinning_tube_has_its_closed_form_hoop_stress():
    """The tube is short, and so nearly in plane stress."""
    part = {"kind": "cylinder", "inner_radius": 50, "thickness": 5, "length": 20, "state": "3d"}
    peak = fem_crack.stress(Case(part=part, material=STEEL, load={"rpm": 1e4})).peak.value
    spin = DENSITY * (1e4 * math.pi / 30) ** 2
    # Timoshenko and Goodier's hollow disc, at its bore.
    assert peak == pytest.approx(spin / 4 * ((3 + NU) * 55**2 + (1 - NU) * 50**2), rel=0.02)


@slow
def test_a_solid_takes_an_acceleration_and_a_displacement(tmp_path):
    with fresh_model() as model:
        model.model.occ.addBox(0, 0, 0, 10, 10, 40)
        model.model.occ.synchronize()
        model.write(str(tmp_path / "bar.brep"))
    bar = Case(
        part={"kind": "solid", "path": str(tmp_path / "bar.brep")},
        material=STEEL | {"nu": 0},
        support={"on": {"face_near": [5, 5, 0]}, "fix": "xyz"},
        load=[
            {"on": {"face_near": [5, 5, 40]}, "displacement": ["free", "free", 0.02]},
            {"acceleration": [0, 0, "1e7 m/s^2"]},
        ],
    )
    held, moved = fem_crack.stress(bar).reactions
    pull, weight = E * 0.02 / 40 * 100, DENSITY * 1e10 * 4000
    assert held.force[2] == pytest.approx(-pull - weight / 2, rel=1e-4)
    assert moved.force[2] == pytest.approx(pull - weight / 2, rel=1e-4)
