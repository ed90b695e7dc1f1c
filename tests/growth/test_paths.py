import cmath
import math

import numpy as np
import pytest

from fem_crack import grow, load_case, sif
from fem_crack.intensity.kinking import kink_angle
from studies.pages import CASES
from studies.paths import run as study
from studies.verification.cases import exact_slanted, slanted_crack

GROWTH = {"cycles": {"ratio": 0}, "growth": {"law": "2024-t351-paris"}}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("reference", "within", "hole", "radius"),
    [(study.COMPACT, 0.1, 25 - 10j, 4), (study.BEAM, 0.02 * 25.4, (-4 + 4.75j) * 25.4, 6.35)],
)
def test_converged_paths(reference, within, hole, radius):
    life = study.grown(reference)
    assert reference.gap(life.tips[0].path) < within and life.solves <= 60
    assert (life.stop, life.warnings) == ("boundary", [])
    assert abs(complex(*life.tips[0].path[-1]) - hole) == pytest.approx(radius, rel=0.15)


@pytest.mark.parametrize(
    ("rule", "degrees"),
    [("hoop-stress", 70.5), ("energy-release", 75.2), ("strain-energy-density", 82.3)],
)
def test_each_rules_published_angle_in_pure_shear(rule, degrees):
    kolosov = 3 - 4 * 0.3
    assert math.degrees(kink_angle(rule, 0, 1, kolosov)) == pytest.approx(-degrees, abs=0.1)
    assert kink_angle(rule, 1, -0.01, kolosov) == pytest.approx(0.02, rel=1e-3)


def test_a_slanted_crack_kinks_and_then_runs_across_the_load():
    life = grow(slanted_crack(45).with_values({**GROWTH, "stop.length": 5}))
    paths = [np.array(tip.path) @ [1, 1j] for tip in life.tips]
    assert paths[0][-1] == pytest.approx(-paths[1][-1], abs=5e-3)
    # The hoop stress rule turns K_I = K_II by 53.13°, and gives an equivalent K of 4/√5 K_I.
    assert math.degrees(cmath.phase(paths[1][1] - paths[1][0])) == pytest.approx(45 - 53.13, abs=1)
    assert life.steps[0].K_max == pytest.approx(4 / 5**0.5 * exact_slanted(45)[0].real, rel=1e-3)
    assert abs(cmath.phase(paths[1][-1] - paths[1][-2])) < 0.03
    assert life.steps[-1].K_max == pytest.approx(
        (math.pi * paths[1][-1].real / 1000) ** 0.5, rel=0.01
    )


def test_a_symmetric_outline_keeps_a_straight_crack_and_equal_tips():
    life = grow(slanted_crack(0).with_values({**GROWTH, "stop.length": 100}))
    assert np.abs(np.array([tip.path for tip in life.tips])[..., 1]).max() < 1e-9
    assert life.tips[0].length == pytest.approx(life.tips[1].length, rel=1e-9)


def test_mirroring_mirrors_the_path(shear):
    case = shear.with_values({**GROWTH, "stop.length": 5})
    flipped = {"support.on": [[0, 16], [7, 16]], "load.on": [[0, 0], [7, 0]]}
    (life, (x, y)), (image, end) = (
        (r, r.tips[0].path[-1]) for r in map(grow, (case, case.with_values(flipped)))
    )
    assert y < 7.8 and end == pytest.approx((x, 16 - y), abs=2e-3)
    assert image.cycles == pytest.approx(life.cycles, rel=life.error)


def test_the_path_is_free_of_shear_when_drawn_afresh():
    case = load_case(CASES / "ct-holes.toml")
    path = [point for point in study.grown(study.COMPACT).tips[0].path if point[0] < 24]
    tip = sif(case.with_values({"crack.points": [[-10, -1.6], *path]})).tips[0]
    assert abs(tip.K_II) < 0.01 * tip.K_I


@pytest.mark.parametrize("seed", [2, 3, 6, 15])
@pytest.mark.slow
def test_random_parts_grow_to_a_boundary(seed):
    assert study.grow_random_part(seed).stop == "boundary"
