"""The observed rates are those of theory, which docs/convergence.md derives."""

import math

import numpy as np
import pytest

import fem_crack
from fem_crack import Case, InputError, convergence
from fem_crack.analyses.convergence.result import levels_behind
from fem_crack.output.plots.figures import figures
from fem_crack.output.summary import summary
from studies.pages import CASES
from studies.verification.cases import ROOT_M, STEEL, specimen

FACE_PRESSURE = {"on": "crack", "pressure": 10}


def plate(degrees, **tables):
    """A crack of half length 1 in a square plate of side 8, under unit stress along y."""
    x, y = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    corners = [[-4, -4], [4, -4], [4, 4], [-4, 4]]
    return Case(
        part={"kind": "outline", "outline": corners, "thickness": 1},
        material=STEEL,
        crack={"points": [[-x, -y], [x, y]]},
        load=[{"on": corners[:2], "pressure": -1}, {"on": corners[2:], "pressure": -1}],
    ).with_values(tables)


def stiff_zone():
    zone = {"name": "stiff", "polygon": [[-1, 13], [8, 13], [8, 17], [-1, 17]]}
    shear = fem_crack.load_case(CASES / "edge-shear.toml")
    return shear.with_values({"zone": zone | {"material": {"E": 420_000}}, "load": FACE_PRESSURE})


CRACKS = {
    "opening, with arcs and pins": lambda: specimen("ct", 50, "force"),
    "mixed mode": lambda: fem_crack.load_case(CASES / "edge-shear.toml"),
    "two tips in mixed mode": lambda: plate(30),
    "face pressure and a zone": stiff_zone,
}


@pytest.mark.slow
@pytest.mark.parametrize("name", CRACKS)
def test_the_rates_are_those_of_theory(name):
    result = convergence(CRACKS[name]())
    assert len(result.rates) == 3 * len(result.tips)
    for rates in result.rates:
        finest = levels_behind(result.levels, rates)[-1]
        # The error is A h + B h^2p. What is left of the second term raises a linear element's rate.
        above = 0.3 if rates.order == 1 else 0.15
        assert 0.9 < rates.interaction < 1 + above
        assert 0.9 < rates.J < 1 + above
        if not rates.quarter_point:
            # A floor of a third of the error, the most that is let in, moves a rate by 0.3.
            assert rates.extrapolation == pytest.approx(1, abs=0.35)
        else:
            assert (
                finest.error.extrapolation < 2 * result.tips[rates.tip].extrapolation_error + 2e-3
            )
        assert rates.correlation == pytest.approx(0, abs=0.2)
        assert finest.error.correlation > 5e-3
    for tip in result.tips:
        finest = [levels_behind(result.levels, r)[-1] for r in result.rates if r.tip == tip.tip]
        linear, quadratic, quarter_point = (level.error.interaction for level in finest)
        assert linear > 3 * quadratic > 30 * quarter_point
        # Richardson's limit at rate 1 needs nothing from the adaptive solve, and agrees with it.
        coarse, fine = (
            v.K_I.interaction
            for v in result.levels
            if v.tip == tip.tip and v.quarter_point and v.size < 3 * finest[0].size
        )
        assert 2 * fine - coarse == pytest.approx(tip.K_I, rel=5e-5)


@pytest.mark.slow
def test_pure_sliding_has_rates_though_K_I_is_zero():
    corners = [[-4, -4], [4, -4], [4, 4], [-4, 4]]
    tractions = [[-1, 0], [0, 1], [1, 0], [0, -1]]
    loads = [{"on": [corners[k], corners[(k + 1) % 4]], "traction": tractions[k]} for k in range(4)]
    result = convergence(plate(0, load=loads))
    # An infinite plate has K_II = τ √(π a); this one's edges add a few per cent.
    assert result.tips[0].K_II * ROOT_M == pytest.approx(math.sqrt(math.pi), rel=0.1)
    assert abs(result.levels[-1].K_I.J) < 1e-4 * abs(result.levels[-1].K_II.J)
    assert [rates.J for rates in result.rates] == pytest.approx([1] * 6, abs=0.3)
    assert result.warnings == []


@pytest.mark.slow
def test_a_crack_along_the_stress_has_no_errors_or_rates():
    result = convergence(plate(90, solve={"max_elements": 5000}))
    assert {value for level in result.levels for _, value in level.error} == {None}
    assert {rates.interaction for rates in result.rates} == {None}
    assert "K is zero at tip 0" in result.warnings[0]
    assert list(figures(result)) == ["model", "crack"]
    assert "Converged K at tip 0: zero" in str(summary(result))


@pytest.mark.slow
def test_mesh_sets_the_coarsest_level_which_is_then_that_of_sif(shear):
    table = {"size": 4, "tip_size": 1, "order": 1}
    case = shear.with_values({"mesh": table, "solve.max_elements": 3000})
    result = convergence(case)
    first, tip = result.levels[0], fem_crack.sif(case).tips[0]
    assert (first.unknowns, first.K_I.interaction) == pytest.approx((tip.unknowns, tip.K_I))
    assert np.unique([level.tip_size for level in result.levels]).tolist() == [0.25, 0.5, 1]
    assert any("only 3 meshes" in note for note in result.notes)
    assert result.warnings[0].startswith("mesh.order is not modelled")


@pytest.mark.parametrize(
    ("name", "values", "message"),
    [
        ("surface", {}, "a surface crack's K comes from a formula"),
        ("weld", {}, "part: is missing, so there is no mesh"),
        ("ct", {"load": None}, "load"),
        ("ct", {"crack": None}, "crack"),
        ("ct", {"solve.max_elements": 1000}, "halving the coarsest mesh twice"),
        ("ct", {"mesh.size": 0.01}, "raise mesh.size"),
    ],
)
def test_what_cannot_be_studied_is_refused(tmp_path, name, values, message):
    with pytest.raises(InputError, match=message):
        convergence(fem_crack.load_case(fem_crack.example(name, folder=tmp_path), values))
