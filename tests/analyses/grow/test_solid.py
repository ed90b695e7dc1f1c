"""Growth by 3D finite elements, against closed forms and scaling, and with the other analyses."""

import math

import numpy as np
import pytest

import fem_crack
from fem_crack import Case, InputError
from fem_crack.analyses.grow.inputs import growth_inputs

K = "MPa*sqrt(m)"
PARIS = {"law": "paris", "C": 1e-11, "m": 3, "rate_unit": "m/cycle", "k_unit": K}
PLATE = {"kind": "surface-cracked-plate", "width": 100, "height": 200, "thickness": 10}
FLAW = Case(
    part={**PLATE, "state": "3d"},
    material={"E": 2e5, "nu": 0.3},
    crack={"depth": 3, "half_length": 4},
    load={"stress": 100},
    cycles={"ratio": 0},
    growth=PARIS,
    stop={"depth": 4.2},
    solve={"tolerance": 0.01},
)
slow = pytest.mark.slow


@pytest.fixture(scope="module")
def life():
    return fem_crack.grow(FLAW)


@slow
def test_a_penny_stays_round_and_has_the_closed_form_s_life():
    """K = 2σ√(a/π). The block is a hundred radii wide, which moves K by under 1e-4."""
    crack = {"shape": "embedded", "height": 2, "half_length": 1, "ligament": 99}
    block = {**PLATE, "width": 200, "height": 400, "thickness": 200, "state": "3d"}
    # At the default tolerance. FLAW's looser one lets the mesh's noise move a radius by 0.7 %.
    values = {"part": block, "crack": crack, "stop": {"length": 2}, "solve": {}}
    penny = fem_crack.grow(FLAW.with_values(values))
    exact = (1e-3**-0.5 - 2e-3**-0.5) / (1e-11 / 2 * (200 / math.sqrt(math.pi)) ** 3)
    assert abs(penny.cycles / exact - 1) < min(penny.error, 0.015)
    radii = np.linalg.norm(np.array(penny.fronts[-1].points) - [0, 0, 100], axis=1)
    assert radii == pytest.approx(2, rel=5e-3) and penny.fronts[-1].closed


@slow
def test_a_surface_crack_stays_symmetric_and_near_its_formula(life):
    """Newman and Raju's K is up to 3 % high here, which is 9 % of the life."""
    formula = fem_crack.grow(FLAW.with_values({"solve.k": "handbook"}))
    assert 1 < life.cycles / formula.cycles < 1.15
    assert [(tip.name, tip.length) for tip in life.tips] == [
        ("depth", pytest.approx(4.2)),
        ("length", pytest.approx(formula.tips[1].length, rel=0.02)),
    ]
    x, y, z = np.array(life.fronts[-1].points).T
    assert x == pytest.approx(-x[::-1], abs=0.02) and not y.any()
    assert (z[0], z[-1], z.max()) == pytest.approx((0, 0, 4.2), abs=0.02)
    assert life.fronts[-1].cycles == life.cycles and not life.warnings


@slow
def test_its_tables_and_plots_come_from_the_saved_result(life):
    loaded = type(life).model_validate_json(life.to_json())
    assert loaded.table("fronts")["cycles"][-1] == life.cycles
    marks = [text.get_text() for text in loaded.plot("fronts").axes[0].get_legend().texts]
    assert (marks[0], marks[-1]) == ("0", f"{life.cycles:,.0f}")
    names = [text.get_text() for text in loaded.plot("a-N").axes[0].get_legend().texts]
    assert names == ["depth", "length"]


@slow
def test_an_interruption_keeps_the_steps():
    def interrupt(line):
        if "after 0 cycles" not in line:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        fem_crack.grow(FLAW, progress=interrupt)
    partial = caught.value.partial
    assert partial.partial and partial.cycles > 0 and len(partial.fronts) == 2


@slow
def test_a_scatter_of_the_load_shares_one_run(life):
    vary = {"load.stress": {"distribution": "normal", "cov": 0.1}}
    lives = fem_crack.scatter(FLAW.with_values({"scatter": {"samples": 50, "vary": vary}}))
    scaled = np.array(lives.lives) * (np.array(lives.variables[0].values) / 100) ** 3
    assert scaled == pytest.approx(life.cycles, rel=5e-3)
    assert lives.solves == life.solves


@slow
def test_the_trials_of_an_inverse_question_share_their_solves(life):
    """Under Paris's law with m = 3, eight times the life takes half the load."""
    case = FLAW.with_values({"cycles.scale": 0.5})
    first, second = (growth_inputs(c) for c in (FLAW, case))
    second.source.share_solves(first.source)
    *_, one = first.steps("auto")
    *_, other = second.steps("auto")
    assert other.solves == 0 and one.solves == life.solves
    assert other.cycles == pytest.approx(8 * life.cycles, rel=5e-3)


@slow
def test_reversed_shear_grows_an_open_crack_at_its_rate_and_is_warned_of():
    """Both ends of this cycle have the same K_I, so neither may be taken as its peak by chance."""
    loads = [{"stress": 100, "steady": True}, {"torque": 2e5}]
    bar = {"part": {"kind": "round-bar", "radius": 10, "state": "3d"}, "load": loads}
    reversed_ = {"cycles.ratio": -1, "growth.compression": "full", "stop.depth": 3.4}
    twisted = fem_crack.grow(FLAW.with_values(bar | reversed_))
    rates = [1000 * step.rate for step in twisted.steps if step.name == "depth"]
    assert 0.4 / max(rates) < twisted.cycles * 1.02 and twisted.cycles < 1.02 * 0.4 / min(rates)
    assert any("K_III would twist it by up to" in warning for warning in twisted.warnings)
    assert [tip.name for tip in twisted.tips] == ["depth", "length", "other length"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"load": {"residual_stress": 100}}, "nothing cycles"),
        ({"load.steady": True}, "nothing cycles"),
        ({"stop.depth": 2}, "not beyond the crack's initial 3 mm"),
        ({"zone": {"name": "a", "between": [4, 5], "growth": {"C": 2e-11}}}, "one material"),
    ],
)
def test_what_cannot_grow_is_refused_with_the_reason(changes, message):
    with pytest.raises(InputError, match=message):
        fem_crack.grow(FLAW.with_values(changes))
