"""Cases from the studies of cracks in solids, and the checks that judge the random ones."""

import os

import pytest

import fem_crack
from studies.solids import random_cracks
from studies.solids.cases import REFERENCES, ROOT_MM
from studies.solids.fronts import along
from studies.solids.random_cases import family, random_tables

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("number", "checks"),
    [(57, ["formula"]), (59, []), (137, []), (166, ["plane"]), (169, ["formula"])],
    ids=lambda value: family(value) if isinstance(value, int) else "",
)
def test_a_random_crack_meets_its_tolerance_and_its_checks(number, checks):
    outcome = random_cracks.solve(number)
    assert random_cracks.verdict(outcome) == "sound", outcome
    assert outcome["error"] <= random_cracks.TOLERANCE
    assert list(outcome["gaps"]) == ["J", "faces", *checks]


def test_a_K_that_is_two_per_cent_off_is_flagged():
    tables = random_tables(169)
    result = fem_crack.sif(fem_crack.Case(**tables))

    def verdict(factor):
        (front,) = result.fronts
        points = [point.model_copy(update={"K_I": factor * point.K_I}) for point in front.points]
        spoilt = result.model_copy(update={"fronts": [front.model_copy(update={"points": points})]})
        gaps = random_cracks.gaps(spoilt, tables["material"])
        return random_cracks.verdict({"gaps": gaps, "warned": False})

    assert (verdict(1), verdict(0.98)) == ("sound", "flagged")


def test_a_crash_is_recorded_and_the_run_goes_on():
    found = random_cracks.outcomes([1, 2], work=os._exit)
    assert list(found) == [{"number": 1, "failure": "crash"}, {"number": 2, "failure": "crash"}]


def test_refinement_does_not_stall_at_the_ends_of_a_straight_front():
    """Shorter edges alone never bring this beam's ends to the tolerance."""
    case, values = REFERENCES["Straight crack in a square beam"]
    result = fem_crack.sif(case)
    assert not result.warnings and along(result, "error").max() <= 5e-3
    assert ROOT_MM * result.fronts[0].points[18].K_I == pytest.approx(values[0.5], rel=7e-3)
