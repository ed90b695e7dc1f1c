"""The papers' verdicts, and the studies' headline numbers against independent recalculations."""

import numpy as np
import pytest

from studies import index
from studies.aleksic import ligament_yield, printed
from studies.aleksic import run as aleksic
from studies.camagic import run as camagic
from studies.hemer import run as hemer
from studies.maksimovic import closure, stress_field
from studies.maksimovic import run as maksimovic
from studies.pecnik import run as pecnik

REPRODUCED, RECOVERED, EXPLAINED = ["reproduced"], ["recovered"], ["explained"]
UNEXPLAINED, LACKING = ["unexplained"], ["not reproducible"]


def assert_on_page(folder, rows):
    """Check that a study's pages show these rows with the same verdicts and differences."""
    shown = {cells[0]: cells for cells in index.read_rows(folder)}
    for row in rows:
        cells = shown[row.quantity]
        assert index.read_verdict(cells) == row.verdict, row.quantity
        if row.ours is not None:
            ratio = 1 + float(cells[3]) / 100
            assert row.ours / row.published == pytest.approx(ratio, rel=2e-3, abs=1e-3)


@pytest.mark.parametrize(
    ("folder", "study", "expected"),
    [
        pytest.param("hemer", hemer, RECOVERED * 6 + UNEXPLAINED * 6, marks=pytest.mark.slow),
        ("camagic", camagic, RECOVERED * 6 + LACKING * 3),
        ("pecnik", pecnik, REPRODUCED * 2 + RECOVERED * 8 + UNEXPLAINED * 8 + LACKING),
        ("aleksic", aleksic, REPRODUCED * 18 + UNEXPLAINED * 6),
        pytest.param(
            "maksimovic",
            maksimovic,
            LACKING + EXPLAINED + LACKING * 2 + UNEXPLAINED + EXPLAINED * 2 + UNEXPLAINED * 3,
            marks=pytest.mark.slow,
        ),
    ],
    ids=list(index.PAPERS),
)
def test_the_verdicts_are_those_on_the_page(folder, study, expected):
    rows = study.comparisons()
    assert [row.verdict for row in rows] == expected
    assert_on_page(folder, rows)


@pytest.mark.slow
def test_our_closure_factors_lie_on_the_other_side_of_one():
    rows = closure.comparisons(closure.simulate(closure.RUNS[closure.FINEST]))
    assert [row.verdict for row in rows] == LACKING * 2
    assert_on_page("maksimovic", rows)
    elber, schijve = rows
    assert elber.published < 1 < elber.ours - elber.error
    assert schijve.published < schijve.ours - schijve.error < 1 < schijve.ours


def test_hemers_constants_are_recovered():
    assert hemer.fit_paris("HAZ") == pytest.approx((1.656e-18, 5.680), rel=1e-3, abs=0)
    assert hemer.fit_paris("Parent") == pytest.approx((2.011e-13, 4.078), rel=1e-3, abs=0)


@pytest.mark.slow
def test_hemers_real_geometry_moves_the_two_lives_opposite_ways():
    lives = [hemer.grow_stage(stage, "sharp").cycles for stage in hemer.STAGES]
    assert lives == pytest.approx([19_300, 19_600, 19_800, 1960, 2030, 2100], rel=5e-3)
    assert lives[0] < hemer.STAGES[0].analytical / 2 and lives[3] > 5 * hemer.STAGES[3].analytical
    assert hemer.grow_stage(hemer.STAGES[0], "notch").cycles / lives[0] == pytest.approx(
        1.01, abs=3e-3
    )
    assert hemer.grow_stage(hemer.STAGES[0], "clamped").cycles == pytest.approx(lives[0], rel=2e-3)


def test_maksimovics_first_example():
    lives = [maksimovic.compact_life(model, "handbook").cycles for model in maksimovic.MODELS]
    assert lives == pytest.approx([83_791, 985_417, 719_364, 1_340_220, 969_967], rel=1e-4)


def test_maksimovics_plate_breaks_in_its_first_pass():
    assert maksimovic.plate_life("table-3-k.csv").cycles == pytest.approx(3429)
    life = maksimovic.plate_life("fe")
    assert life.stop == "fracture" and life.repeats < 0.5
    assert maksimovic.replay(maksimovic.BLOCKS)[-1] == pytest.approx(18.6, abs=0.1)


def test_maksimovics_other_figures():
    rates = [maksimovic.starting_rate(law) for law in (maksimovic.FORMAN, maksimovic.ENERGY)]
    assert rates == pytest.approx([1.13e-7, 1.19e-7], rel=5e-3)
    assert maksimovic.compact_comparisons()[-1].ours == pytest.approx(0.926**-4, rel=1e-3)


def test_maksimovics_drawn_ranges_are_those_that_give_the_rates():
    for model in maksimovic.MODELS:
        step = maksimovic.compact_life(model, "handbook").steps[0]
        effective = maksimovic.open_share(model) * step.delta_K
        assert step.rate == pytest.approx(1.51e-10 * effective**4, rel=1e-6, abs=0)


@pytest.mark.slow
def test_maksimovics_stress_has_no_peak():
    solved, singular = stress_field.stresses_ahead(stress_field.solve(maksimovic.COMPACT))
    assert solved[2:] == pytest.approx(singular[2:], rel=0.02)  # the field's stated accuracy
    assert solved[0] < stress_field.PUBLISHED_PEAK < solved[-1] / 5


def test_pecniks_shear_cannot_carry_the_load_and_ours_does():
    for applied, ours, theirs in pecnik.equilibrium().values():
        assert ours == pytest.approx(applied) and theirs < 0.7 * applied


def test_ligament_yield_falls_with_depth_on_every_set_of_springs():
    for king in ligament_yield.models().values():
        spring = king.spring(20 * ligament_yield.DEPTHS, 12)
        assert (np.diff(spring.ligament_yield) < 0).all()
        assert (spring.ligament_yield < spring.net_section_yield).all()


def test_ligament_yield_turns_up_in_aleksics_own_rows():
    implied = [ligament_yield.implied_yield(x, *row) for x, row in printed.DEEP.items()]
    net_section = 576 * (1 - 24 / 80 * 0.8)  # the paper's eq. (8)
    assert printed.STRESS < implied[0] < implied[1] < net_section < implied[2]


def test_the_implied_yield_inverts_the_library():
    result = aleksic.run_king(surface__compliances="fe")
    row = aleksic.grid_row(0.7)
    J, CTOD = result.requested.J[row, 0], result.requested.CTOD[row, 0]
    expected = result.springs["ligament_yield"][row]
    assert ligament_yield.implied_yield(0.7, J, CTOD) == pytest.approx(expected)


def test_the_recalled_fits_match_finite_elements():
    recalled = ligament_yield.DELALE_ERDOGAN.intensities(ligament_yield.DEPTHS)
    solved = ligament_yield.from_elements().intensities(ligament_yield.DEPTHS)
    assert recalled == pytest.approx(solved, rel=0.015)  # such fits are good to about 1 %
