"""Blocks, histories, retardation and zones, against closed forms and plain loops."""

import math
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import fem_crack
from fem_crack import Case, InputError, grow, load_case, sif
from studies.pages import CASES

C, M = 5e-13, 3.0
LAW = {"law": "paris", "C": C, "m": M, "rate_unit": "mm/cycle", "k_unit": "N/mm^1.5"}


def plate(cycles, **values):
    """K = σ √(π a), to 1e-6."""
    return Case(
        part={"kind": "mt", "width": 50_000, "thickness": 1, "state": "plane-stress"},
        material={"E": 2e5, "nu": 0.3},
        crack={"length": 2},
        load={"stress": 100},
        cycles=cycles,
        growth=LAW,
        stop={"length": 20},
        solve={"k": "handbook"},
    ).with_values({key.replace("__", "."): value for key, value in values.items()})


def closed_form(ranges, counts, start=2, end=20, C=C):
    mean = np.average((100 * np.sqrt(np.pi) * np.array(ranges)) ** M, weights=counts)
    return 2 * (start**-0.5 - end**-0.5) / (C * mean)


def by_both(case):
    return [grow(case.with_values({"solve.integration": way})) for way in ("quadrature", "cycles")]


@pytest.mark.parametrize("seed", range(4))
def test_quadrature_the_loop_and_the_closed_form_agree(seed):
    random = np.random.default_rng(seed)
    blocks = random.uniform([0.6, 0, 0.5], [1.2, 0.5, 6], (5 if seed % 2 else 150, 3))
    exact = closed_form(blocks[:, 0] - blocks[:, 1], blocks[:, 2])
    averaged, looped = by_both(plate({"blocks": blocks}))
    assert averaged.cycles == pytest.approx(exact, rel=1e-5)
    assert looped.cycles == pytest.approx(exact, rel=2e-4)
    assert looped.repeats == pytest.approx(looped.cycles / blocks[:, 2].sum())


@pytest.mark.slow
def test_they_agree_with_a_threshold_closure_and_a_steady_load():
    growth = {**LAW, "threshold": "110 N/mm^1.5", "closure": "schijve"}
    load = [{"stress": 100}, {"stress": 20, "steady": True}]
    history = np.random.default_rng(0).normal(0, 0.4, 600)
    averaged, looped = by_both(plate({"history": history}, growth=growth, load=load))
    assert looped.cycles == pytest.approx(averaged.cycles, rel=1e-3)


def test_they_agree_on_two_unequal_tips_by_finite_elements():
    corners = [[-50, -99], [50, -99], [50, 99], [-50, 99]]
    case = plate(
        {"blocks": [[1, 0, 3], [0.6, 0.1, 20]]},
        part={"kind": "outline", "outline": corners, "thickness": 1},
        crack={"points": [[20, 0], [30, 0]]},
        load=[{"on": edge, "pressure": -100} for edge in (corners[:2], corners[2:])],
        solve=None,
    )
    averaged, looped = by_both(case)
    assert looped.cycles == pytest.approx(averaged.cycles, rel=1e-3)
    assert looped.tips[0].length == pytest.approx(averaged.tips[0].length, rel=1e-3)
    assert looped.tips[0].length < 18 < looped.tips[1].length


def test_order_counts_when_the_life_is_a_few_blocks():
    spent = 2e6 / closed_form([0.5], [1])
    life = grow(plate({"blocks": [[0.5, 0, 2e6], [1, 0, 1e9]]}))
    assert life.integration == ["cycles"]
    assert life.cycles == pytest.approx(2e6 + (1 - spent) * closed_form([1], [1]), rel=1e-4)


def test_a_long_life_of_short_passes_is_averaged():
    life = grow(plate({"history": [0, 0.1, 0.02, 0.08]}))
    assert life.integration == ["quadrature"]
    assert life.cycles == pytest.approx(closed_form([0.1, 0.06], [1, 1]), rel=1e-5)


def test_cycles_below_threshold_are_counted_and_repeats_stop_the_run():
    case = plate({"blocks": [[1, 0, 10], [0.01, 0, 990]]}, growth__threshold="50 N/mm^1.5")
    assert grow(case).cycles == pytest.approx(100 * closed_form([1], [1]), rel=1e-4)
    life = grow(case.with_values({"stop.repeats": 7}))
    assert (life.stop, life.cycles, life.repeats) == ("cycles", 7000, 7)
    assert grow(case.with_values({"growth.threshold": "500 N/mm^1.5"})).stop == "arrest"


def test_fracture_waits_for_its_peak():
    case = plate({"blocks": [[1, 0, 99_999], [2, 0, 1]]}, material__toughness="700 N/mm^1.5")
    life = grow(case)
    critical = 3.5**2 / math.pi
    passes = math.ceil(closed_form([1], [1], end=critical) / 1e5)
    assert (life.stop, life.cycles) == ("fracture", pytest.approx(1e5 * passes - 1))
    assert life.critical_length == pytest.approx(critical, rel=1e-4)
    life = grow(case.with_values({"crack.length": 5}))
    assert (life.stop, life.cycles, life.critical_length) == (
        "fracture",
        pytest.approx(99_999),
        None,
    )


def test_collapse_waits_for_its_peak():
    blocks = {"blocks": [[1, 0, 49_999], [2, 0, 1]]}
    life = grow(plate(blocks, part__width=50, material__yield_strength=250))
    assert (life.stop, (life.cycles + 1) % 50_000) == ("collapse", pytest.approx(0, abs=1e-3))
    assert life.critical_length == pytest.approx(5, rel=1e-4)


@pytest.fixture
def constant_k(tmp_path):
    """K = 400 MPa√mm at every length, and one overload of 1.6 in the first cycle."""
    (tmp_path / "k.csv").write_text("a [mm],K [N/mm^1.5]\n1,400\n30,400\n")
    cycles = {"blocks": [[1.6, 0, 1], [1, 0, 1e9]]}
    return plate(cycles, solve__k=tmp_path / "k.csv", material__yield_strength=400, stop__length=3)


STEADY_RATE, ZONE = C * 400**M, 1 / (2 * math.pi)  # the plastic zone of one ordinary cycle


@pytest.mark.parametrize(("state", "constraint"), [("plane-stress", 1), ("plane-strain", 3)])
def test_wheelers_delay(constant_k, state, constraint):
    # At x zones from the overload's border the rate is divided by x^γ, for x from 1.6² to 1.
    model = {"growth.retardation": "wheeler", "growth.wheeler_exponent": 1.5, "part.state": state}
    x = 1.6**2 - 1.6**M * STEADY_RATE * constraint / ZONE  # less the overload's own growth
    delay = ZONE / constraint / STEADY_RATE * ((x**2.5 - 1) / 2.5 - (x - 1))
    assert grow(constant_k.with_values(model)).cycles - grow(constant_k).cycles == pytest.approx(
        delay, rel=2e-3
    )


def test_a_table_of_k_needs_no_part_and_no_elastic_constants(constant_k):
    model = {"growth.retardation": "wheeler", "growth.wheeler_exponent": 1.5}
    bare = {
        "part": None,
        "material": {"yield_strength": 400},
        "growth.plastic_zone": "plane-stress",
    }
    assert (
        grow(constant_k.with_values(model | bare)).cycles
        == grow(constant_k.with_values(model)).cycles
    )


def test_willenborgs_delay(constant_k):
    # With φ = 1/(3 − 1), K_max falls to (1.5 − √x/2) of itself and K_min stays at zero. With
    # y = 1.5 − √x/2, the integral of y⁻³ dx is that of (12 − 8y)/y³ dy, from 0.7 to 1.
    model = {"growth.retardation": "willenborg", "growth.shutoff_ratio": 3}
    delay = ZONE / STEADY_RATE * ((8 - 6) - (8 / 0.7 - 6 / 0.7**2) - 1.56)
    assert grow(constant_k.with_values(model)).cycles - grow(constant_k).cycles == pytest.approx(
        delay, rel=2e-3
    )


def test_retardation_keeps_its_memory_across_remeshing():
    blocks = [[1.8, 0, 1], [1, 0.1, 700]]
    model = {"growth__retardation": "wheeler", "growth__wheeler_exponent": 1}
    life = grow(plate({"blocks": blocks}, material__yield_strength=400, growth__C=20 * C, **model))
    a, border, cycles = 2.0, 0.0, 0
    while a < 20:
        high, low = blocks[cycles % 701 > 0][:2]
        K = 100 * math.sqrt(math.pi * a)
        zone = (high * K / 400) ** 2 / (2 * math.pi)
        border = max(border, a + zone)
        a += 20 * C * ((high - low) * K) ** M * zone / (border - a)
        cycles += 1
    assert life.solves > 3
    assert life.cycles == pytest.approx(cycles, rel=3e-4)


def test_a_run_past_the_limit_of_cycles_is_refused_at_once():
    case = plate({"blocks": [[0.01, 0, 1], [0.005, 0, 1]]}, solve__integration="cycles")
    with pytest.raises(InputError, match=r"solve\.max_cycles"):
        grow(case)


@pytest.mark.parametrize("integration", ["quadrature", "cycles"])
def test_zones_have_their_own_law_and_toughness(integration):
    zones = [
        {"name": "weld", "between": [9, 30], "material": {"toughness": "650 N/mm^1.5"}},
        {"name": "HAZ", "between": [3, 5], "growth": {"C": 4 * C}},
        {"name": "far", "between": [30, 40], "growth": {"law": "2024-t3-forman"}},
    ]
    life = grow(plate({"ratio": 0}, zone=zones, solve__integration=integration))
    critical = 6.5**2 / math.pi
    weld, haz = closed_form([1], [1], 9, critical), closed_form([1], [1], 3, 5, 4 * C)
    assert life.zones == pytest.approx({"weld": weld, "HAZ": haz, "far": 0}, rel=1e-4)
    own = closed_form([1], [1], 2, 3) + closed_form([1], [1], 5, 9)
    assert (life.stop, life.cycles) == ("fracture", pytest.approx(weld + haz + own, rel=1e-4))
    assert {3, 5, 9} <= {round(step.length, 6) for step in life.steps}


def test_a_brittle_or_tough_zone_stops_the_crack_on_its_border():
    zone = {"name": "z", "between": [6, 9], "material": {"toughness": "300 N/mm^1.5"}}
    life = grow(plate({"ratio": 0}, zone=zone))
    assert (life.stop, life.critical_length) == ("fracture", pytest.approx(6))
    zone = {"name": "z", "between": [6, 9], "growth": {"threshold": "900 N/mm^1.5"}}
    life = grow(plate({"ratio": 0}, zone=zone))
    assert (life.stop, life.tips[0].length, life.zones) == ("arrest", pytest.approx(6), {"z": None})


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"zone": [{"name": n, "between": [1, 5]} for n in "ab"]}, "overlaps 'a'"),
        ({"zone": {"name": "a", "between": [1, 5], "material": {"E": 7e4}}}, "vary only by area"),
        (
            {"zone": {"name": "a", "between": [1, 5], "growth": {"law": "walker"}}},
            r"growth\.C: is m",
        ),
        (
            {"zone": {"name": "a", "between": [1, 5], "growth": {"k_unit": "MPa√m"}}},
            r"\.C: is miss",
        ),
        ({"cycles": {"blocks": [[0, 1, 5]]}}, "row 0: the max is below min"),
        ({"cycles": {"blocks": [[1, 0, 5], [1, 0]]}}, r"cycles\.blocks\.1: expected rows"),
        ({"cycles": {"history": [1, "x", 0]}}, r"cycles\.history\.1: "),
        ({"cycles": {"history": [1, 1]}}, "holds no cycles"),
        ({"cycles": {"history": "lost.csv"}}, r"cycles\.history: lost\.csv: no such file"),
        ({"cycles.history": [0, 1]}, "exactly one of"),
    ],
)
def test_refusals(values, message):
    with pytest.raises(InputError, match=message):
        grow(plate({"ratio": 0}).with_values(values))


def test_weld_zones_by_finite_elements():
    # From one independent calculation.
    life = grow(load_case(CASES / "charpy-weld-zones.toml"))
    assert life.zones == pytest.approx({"HAZ": 20_170, "parent": 143}, rel=5e-3)


def test_a_spectrum_by_finite_elements_against_a_plain_loop():
    case = load_case(CASES / "plate-hole-spectrum.toml")
    lengths = np.linspace(2, 13, 12)
    unit_K = np.polynomial.Chebyshev.fit(
        np.log(lengths), [t.K_I for t in sif(case, lengths).tips], 6
    )
    fine = np.linspace(2, 13, 11_001)
    table, a, cycles = unit_K(np.log(fine)).tolist(), 2.0, 0
    one_pass = [row[:2] for row in case.to_dict()["cycles"]["blocks"] for _ in range(row[2])]
    while (K := table[round((a - 2) * 1000)]) * one_pass[cycles % 6280][0] < 37:
        high, low = one_pass[cycles % 6280]
        a += 4.34e-8 * ((high - low) * K) ** 3.45 / ((1 - low / high) * 37 - (high - low) * K)
        cycles += 1
    life = grow(case)
    assert (life.stop, life.cycles) == ("fracture", pytest.approx(cycles, rel=1e-3))
    # The last blocks run so near Forman's pole that only the critical length is well defined.
    critical = np.interp(37 / 122.32, table[5000:], fine[5000:])
    assert life.critical_length == pytest.approx(critical, rel=2e-3)
    assert life.error > 6080 / life.cycles  # it could have broken a pass earlier
    assert life.cycles == pytest.approx(185_000, rel=5e-3)  # from one independent calculation


@pytest.mark.slow
def test_a_second_process_compiles_nothing_and_an_edited_law_takes_effect(tmp_path):
    package = Path(fem_crack.__file__).parent
    shutil.copytree(package, tmp_path / "fem_crack", ignore=shutil.ignore_patterns("__pycache__"))
    case = plate({"ratio": 0}, solve__integration="cycles")
    script = f"from fem_crack import *; print(grow({case!r}).cycles)"

    def run():
        environment = {**os.environ, "NUMBA_DEBUG_CACHE": "1", "NUMBA_CACHE_DIR": str(tmp_path)}
        out = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment)
        saved = [line for line in out.decode().splitlines() if "data saved" in line]
        return float(out.split()[-1]), " ".join(saved)

    first, compiled = run()
    assert "run_cycles" in compiled
    assert run() == (first, "")
    laws = tmp_path / "fem_crack/case/laws.py"
    laws.write_text(
        laws.read_text().replace(
            "return c[0] * delta_K ** c[1]\n", "return 2 * c[0] * delta_K ** c[1]\n"
        )
    )
    edited, compiled = run()
    assert edited == pytest.approx(first / 2, rel=1e-4) and "run_cycles" not in compiled
