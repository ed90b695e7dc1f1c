"""K, T and J against closed forms and an independent solver. Sources: studies/verification."""

import math

import numpy as np
import pytest

from fem_crack import sif
from studies.verification import cases
from studies.verification.cases import ROOT_M, specimen


@pytest.mark.parametrize(
    "reference", list(cases.references()), ids=lambda reference: reference.name
)
def test_converged_values(reference):
    value, error = reference.measure()
    assert value == pytest.approx(reference.value, rel=reference.allowed)
    assert error <= 1e-3
    if reference.digits == 5:
        assert reference.measure(1e-4)[0] == pytest.approx(reference.value, rel=2e-4)


@pytest.mark.parametrize("degrees", [0, 20, 45, 70, -35])
@pytest.mark.parametrize("state", ["plane-strain", "plane-stress"])
def test_slanted_crack(degrees, state):
    K, T = cases.exact_slanted(degrees)
    modulus = 210_000 / (1 - 0.3**2 * (state == "plane-strain"))
    for tip in sif(cases.slanted_crack(degrees, state=state)).tips:
        assert complex(tip.K_I, tip.K_II) == pytest.approx(K, rel=tip.error)
        assert pytest.approx(T, abs=0.01) == tip.T
        assert complex(tip.K_I_displacement, tip.K_II_displacement) == pytest.approx(K, rel=0.01)
        assert complex(tip.K_I_correlation, tip.K_II_correlation) == pytest.approx(K, rel=0.01)
        J = [domain.J for domain in tip.J_domains]
        assert pytest.approx([abs(K * ROOT_M) ** 2 / modulus] * 3, rel=2e-3) == J
        opening = 4 * math.cos(math.radians(degrees)) ** 2 / modulus  # Westergaard
        assert tip.mouth_opening == pytest.approx(opening, rel=2e-3)


def test_a_crack_along_the_load_has_no_k_and_converges():
    result = sif(cases.slanted_crack(90))
    assert pytest.approx((0, 1), abs=1e-4) == (result.tips[0].K_I, result.tips[0].T)
    assert not result.warnings


@pytest.mark.slow
@pytest.mark.parametrize("length", [10, 50, 70])
def test_t_is_the_stress_along_the_faces(length):
    T, along_faces = cases.face_stress_at_tip(specimen("sent", length, "stress"))
    assert pytest.approx(along_faces, abs=0.01 * 100) == T


@pytest.mark.parametrize("case", [pytest.param(c, id=n) for n, c in cases.extreme_specimens()])
def test_shallow_and_deep_cracks(case):
    ((true, estimate),) = cases.true_and_estimated(case, (1e-3,), 5e-5)
    assert true <= 2 * estimate <= 2e-3
    tip = sif(case).tips[0]
    assert (tip.K_I_displacement, tip.K_I_correlation) == pytest.approx([tip.K_I] * 2, rel=0.01)


@pytest.mark.parametrize("seed", range(8))
def test_the_estimate_covers_the_error_on_random_parts(seed):
    ((true, estimate),) = cases.true_and_estimated(cases.random_part(seed), (1e-3,), 5e-5)
    assert true <= 2 * estimate <= 2e-3


def test_the_estimate_covers_a_mouth_on_a_clamped_edge(shear):
    case = shear.with_values({"crack.points": [[3, 0], [4.5, 0.3]], "load.traction": [0, 1]})
    ((true, estimate),) = cases.true_and_estimated(case, (1e-3,), 2e-5)
    assert true <= estimate <= 1e-3


def test_error_falls_as_the_square_of_the_unknowns(shear):
    tips = [sif(shear.with_values({"solve.tolerance": t})).tips[0] for t in (1e-3, 1e-4, 1e-5)]
    slope = np.polyfit(np.log([t.unknowns for t in tips]), np.log([t.error for t in tips]), 1)[0]
    assert -2.2 < slope < -1.5  # the tip's rings add a logarithm


def test_compliance_gives_k_by_irwins_energy_relation():
    # K² = E′ P²/(2B) dC/da holds for the loaded edges' mean displacement. For an inner crack,
    # Betti's theorem turns that into the crack's area, which is π a × its opening / 2.
    case = specimen("mt", 2, "stress", width=400)
    short, middle, long = sif(case, [1.9, 2, 2.1]).tips[::2]
    areas = [math.pi * tip.length * tip.mouth_opening / 2 for tip in (short, long)]
    assert 100 * (areas[1] - areas[0]) / 0.2 / 4 == pytest.approx(middle.J, rel=2e-3)
    assert middle.compliance == pytest.approx(middle.mouth_opening / (100 * 400 * 10))


@pytest.mark.parametrize("x", [0.3, 0.5, 0.7])
def test_compact_specimen_compliance(x):
    # Saxena and Hudak's fit for E B v / P on the load line, good to about 1 %.
    fit = np.polyval([-9.9314, 20.609, -0.9925, -20.065, 12.219, 2.1630], x)
    tip = sif(specimen("ct", 100 * x, "force", state="plane-stress")).tips[0]
    measured = 210_000 * 10 * tip.load_line_opening / 100
    assert measured == pytest.approx(fit * ((1 + x) / (1 - x)) ** 2, rel=0.02)


@pytest.mark.parametrize(
    ("case", "lengths"),
    [
        (specimen("ct", 50, "force"), [20, 50, 90]),
        (specimen("seb", 50, "force"), [20, 50, 90]),
        (specimen("seb", 50, "force", span=800), [20, 50]),
        (specimen("seb", 50, "moment"), [5, 30, 80]),
        (specimen("sent", 50, "stress"), [5, 30, 80]),
        (specimen("mt", 20, "force"), [5, 45]),
        (specimen("charpy", 3, "force"), [2.3, 5]),
        (specimen("charpy", 3, "moment"), [2.3, 5]),
        (specimen("plate-with-hole", 3, "stress", radius=15, cracks=2), [1, 25]),
    ],
)
def test_each_formula_is_as_accurate_as_it_claims(case, lengths):
    by_formula = sif(case.with_values({"solve.k": "handbook"}), lengths)
    assert not by_formula.warnings
    for formula, solved in zip(by_formula.tips, sif(case, lengths).tips, strict=True):
        assert formula.K_I == solved.K_I_handbook == pytest.approx(solved.K_I, rel=formula.error)
