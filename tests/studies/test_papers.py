"""The studies' headline numbers, against independent recalculations of the papers."""

import pytest

from studies.hemer import run as hemer
from studies.maksimovic import run as maksimovic


def verdicts(study):
    return [row.verdict.split("**")[1] for row in study.comparisons()]


def test_hemers_constants_are_recovered():
    assert hemer.recovered("HAZ") == pytest.approx((1.656e-18, 5.680), rel=1e-3, abs=0)
    assert hemer.recovered("Parent") == pytest.approx((2.011e-13, 4.078), rel=1e-3, abs=0)
    assert verdicts(hemer) == ["reproduced"] * 10 + ["not reproducible"] * 6


def test_hemers_real_geometry_moves_the_two_lives_opposite_ways():
    lives = [hemer.grown(stage, "sharp").cycles for stage in hemer.STAGES]
    assert lives == pytest.approx([19_300, 19_600, 19_800, 1960, 2030, 2100], rel=5e-3)
    assert lives[0] < hemer.STAGES[0].analytical / 2 and lives[3] > 5 * hemer.STAGES[3].analytical
    assert hemer.grown(hemer.STAGES[0], "notch").cycles / lives[0] == pytest.approx(1.01, abs=3e-3)
    assert hemer.grown(hemer.STAGES[0], "clamped").cycles == pytest.approx(lives[0], rel=2e-3)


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
    assert maksimovic.comparisons()[3].ours == pytest.approx(0.926**-4, rel=1e-3)
    assert verdicts(maksimovic).count("reproduced") == 4
