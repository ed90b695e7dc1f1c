"""Zones that are areas, with their own laws and elastic constants."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from fem_crack import InputError, grow, load_case, sif
from studies.pages import CASES
from studies.verification.cases import ROOT_M, slanted_crack


def disc(radius, x=0):
    return [[x + radius, 0], {"through": [x, radius]}, [x - radius, 0], {"through": [x, -radius]}]


def strip(start, end, slant=0):
    return [[start - slant, -999], [end - slant, -999], [end + slant, 999], [start + slant, 999]]


@pytest.mark.parametrize(("E", "nu"), [(70_000, 0.33), (630_000, 0.2)])
def test_a_small_crack_feels_the_uniform_stress_in_a_round_inclusion(E, nu):
    zone = {"name": "core", "polygon": disc(4), "material": {"E": E, "nu": nu}}
    tip = sif(slanted_crack(0).with_values({"zone": zone}), [0.04]).tips[0]
    # Muskhelishvili: the mean and the deviatoric half of the far stress pass in differently.
    ratio, outer, inner = E / (1 + nu) / (210_000 / 1.3), 3 - 4 * 0.3, 3 - 4 * nu
    stress = (outer + 1) * ratio / 2 * (1 / (2 * ratio + inner - 1) + 1 / (ratio * outer + 1))
    K = stress * math.sqrt(math.pi * 0.04)
    assert tip.K_I * ROOT_M == pytest.approx(K, rel=1e-3)
    assert tip.J == pytest.approx(K**2 * (1 - nu**2) / E, rel=2e-3)
    assert tip.K_I_displacement == pytest.approx(tip.K_I, rel=0.01)


@pytest.mark.parametrize("E", [70_000, 630_000])
def test_k_near_an_interface_follows_zak_and_williamss_power(E):
    zone = {"name": "far", "polygon": strip(1.2, 999), "material": {"E": E}}
    result = sif(
        slanted_crack(0).with_values({"zone": zone, "part.state": "plane-stress"}), [1.18, 1.198]
    )
    # Dundurs's parameters at equal ν give the stress's power, −s, for a tip on the interface.
    alpha = (210_000 - E) / (210_000 + E)
    beta = alpha * (1 - 0.3) / 2
    s = brentq(
        lambda s: (
            math.cos(s * math.pi)
            - 2 * (alpha - beta) / (1 - beta) * (1 - s) ** 2
            + (alpha - beta**2) / (1 - beta**2)
        ),
        0.1,
        0.9,
    )
    assert math.log10(result.tips[3].K_I / result.tips[1].K_I) == pytest.approx(s - 0.5, abs=0.01)
    assert "from a change of material or thickness" in result.warnings[0]


def test_a_polygon_gives_the_life_that_between_does():
    charpy = load_case(CASES / "charpy-weld-zones.toml")
    zones = charpy.to_dict()["zone"]
    for zone in zones:
        low, high = zone.pop("between")
        zone["polygon"] = [[-99, low], [99, low], [99, high], [-99, high]]
    by_length, by_area = grow(charpy), grow(charpy.with_values({"zone": zones}))
    assert by_area.zones == pytest.approx(by_length.zones, rel=by_length.error)


@pytest.mark.slow
def test_a_curved_path_lands_on_a_border():
    zone = {"name": "fast", "polygon": strip(15, 22, slant=400), "growth": {"C": 2 * 6.9e-12}}
    case = load_case(CASES / "ct-holes.toml", {"stop.length": 35})
    plain, zoned = grow(case), grow(case.with_values({"zone": zone}))
    assert zoned.cycles + zoned.zones["fast"] == pytest.approx(plain.cycles, rel=plain.error)
    path = np.array(zoned.tips[0].path)
    along = 18 + np.append(0, np.hypot(*np.diff(path, axis=0).T).cumsum())
    entered = next(a for a, b in zip(zoned.steps, zoned.steps[1:], strict=False) if b.zone)
    x, y = (np.interp(entered.length, along, column) for column in path.T)
    assert x == pytest.approx(15 + y * 400 / 999, abs=0.02)


@pytest.mark.slow
def test_a_faint_interface_leaves_the_life_as_it_was(compact):
    zone = {"name": "weld", "polygon": strip(20, 30), "material": {"E": 74_010}}
    plain, crossed = grow(compact), grow(compact.with_values({"zone": zone}))
    assert crossed.cycles == pytest.approx(plain.cycles, rel=3e-3)
    assert crossed.stop == "length" and 0.2 < crossed.zones["weld"] / crossed.cycles < 0.6


def test_a_soft_inclusion_draws_the_crack_and_a_stiff_one_turns_it_away(compact):
    def drift(E):
        ring = [[x, y + 12] for x, y in ([26, -5], [36, -5], [36, 5], [26, 5])]
        zone = {"name": "spot", "polygon": ring, "material": {"E": E}}
        return grow(compact.with_values({"zone": zone, "stop.length": 28})).tips[0].path[-1][1]

    assert drift(20_000) > 0.1 and drift(300_000) < -0.1


@pytest.mark.parametrize(
    ("zone", "more", "message"),
    [
        ({"polygon": strip(16, 30), "material": {"E": 9e4}}, {}, "K is not defined"),
        ({"polygon": strip(100, 130)}, {}, "covers none of the part"),
        ({"group": "weld"}, {}, "no area named 'weld'"),
        ({"polygon": strip(20, 30), "between": [1, 2]}, {}, "exactly one of"),
        ({"polygon": strip(20, 30), "material": {"nu": 0.2}}, {"solve.k": "handbook"}, "own E"),
    ],
)
def test_refusals(compact, zone, more, message):
    with pytest.raises(InputError, match=message):
        sif(compact.with_values({"zone": {"name": "z", **zone}, **more}))


@pytest.mark.slow
def test_the_error_covers_the_slow_way_into_a_soft_zone(compact):
    zone = {"name": "soft", "polygon": strip(18, 99), "material": {"E": 15_000}}
    case = compact.with_values({"zone": zone, "stop.length": 20, "growth.m": 3})
    coarse, fine = grow(case), grow(case.with_values({"solve.tolerance": 2e-4}))
    assert coarse.cycles == pytest.approx(fine.cycles, rel=coarse.error)


@pytest.mark.slow
def test_a_thin_brittle_layer_is_not_leapt(compact):
    material = {"E": 73_000, "toughness": "5 MPa√m"}
    life = grow(
        compact.with_values(
            {"zone": {"name": "z", "polygon": strip(20, 20.02), "material": material}}
        )
    )
    assert life.stop == "fracture" and life.tips[0].length == pytest.approx(20, abs=0.02)
