"""J and limit loads past yield, against slip-line solutions and the energy that is released."""

import numpy as np
import pytest
from scipy.integrate import trapezoid
from scipy.interpolate import CubicSpline

import fem_crack
from fem_crack import InputError, SolveError
from fem_crack.analyses.plastic.inputs import plastic_inputs
from fem_crack.yielding.load_path import LoadPath
from studies.plasticity import cases

slow = pytest.mark.slow
BEND = cases.specimen("seb", "plane-strain", 50, {"force": 4500}).with_values(
    {"material.ramberg_osgood": {"alpha": 1, "n": 8}, "solve.tolerance": 0.03}
)


@slow
@pytest.mark.parametrize("limit", cases.limits(), ids=lambda limit: limit.name)
def test_limit_loads_are_those_of_the_slip_lines(limit):
    found = plastic_inputs(limit.case).collapse
    assert found.factor == pytest.approx(limit.factor, rel=0.015)
    assert abs(found.factor / limit.factor - 1) < 1.2 * found.error  # an estimate, and no bound


@slow
def test_j_is_elastic_at_first_and_then_the_energy_that_a_longer_crack_releases():
    shorter, longer = (fem_crack.plastic(BEND.with_values({"crack.length": a})) for a in (47, 53))
    middle = fem_crack.plastic(BEND)
    assert middle.steps[0].J == pytest.approx(middle.steps[0].J_elastic, rel=5e-3)
    for step in middle.steps:
        assert np.ptp([domain.J for domain in step.J_domains]) < 0.01 * step.J
    step = next(s for s in middle.steps[::-1] if s.load_line < shorter.steps[-1].load_line)
    assert step.J > 1.5 * step.J_elastic

    def work(result):
        record = np.array([(0, 0), *((s.load_line, s.force) for s in result.steps)])
        moves = np.linspace(0, step.load_line, 400)
        return trapezoid(CubicSpline(*record.T)(moves), moves)

    # Each work is good to 0.2 %, and they differ by a sixth.
    assert step.J == pytest.approx((work(shorter) - work(longer)) / 6, rel=0.025)
    assert 1.2 < step.J / cases.YIELD / step.CTOD < 3  # Shih's range for such hardening
    zone = middle.field().plastic_zone()
    assert np.ptp(zone[:, 1]) > 10 * np.ptp(middle.field(0).plastic_zone()[:, 1]) > 0


@slow
def test_a_load_past_collapse_gives_the_steps_up_to_it():
    case = cases.limits()[4].case.with_values({"load.moment": 4e5, "solve.tolerance": 0.05})
    result = fem_crack.plastic(case)
    assert result.stop == "collapse" and "collapses" in result.warnings[0]
    assert result.steps[-1].load_factor == pytest.approx(1.072 * 2.5e5 / 4e5, rel=0.02)


@slow
def test_a_displacement_gives_the_j_of_the_force_that_it_takes():
    ends = [[[-50, y], [50, y]] for y in (-100, 100)]
    pulled = fem_crack.Case(
        part={"kind": "outline", "outline": [*ends[0], *ends[1][::-1]], "thickness": 2},
        material=cases.MATERIAL | {"curve": [[0, 400], [0.1, 900]]},
        crack={"points": [[-50, 0], [0, 0]]},
        load=[{"on": [-50, y], "displacement": ["free", y / 150]} for y in (-60, 60)],
        solve={"tolerance": 0.05},
    )
    last = fem_crack.plastic(pulled).steps[-1]
    forces = [{"on": [-50, 60 * side], "force": [0, side * last.force]} for side in (-1, 1)]
    forced = fem_crack.plastic(pulled.with_values({"load": forces})).steps[-1]
    assert forced.J == pytest.approx(last.J, rel=forced.error + 0.01)
    assert last.load_line == pytest.approx(0.8)


@slow
def test_a_step_that_does_not_converge_keeps_those_before_it(monkeypatch):
    solve = LoadPath._equilibrium
    monkeypatch.setattr(
        LoadPath,
        "_equilibrium",
        lambda path, *rest, **named: (
            solve(path, *rest, **named) if path._now.factor < 0.2 else None
        ),
    )
    with pytest.raises(SolveError, match="does not converge") as failure:
        fem_crack.plastic(BEND)
    assert failure.value.partial.partial and failure.value.partial.steps[-1].load_factor >= 0.2


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ({"residual.profile": [[0, 9], [9, 9]]}, "cannot be superposed"),
        ({"material.yield_strength": None}, "yield_strength: is missing"),
        ({"zone": {"name": "HAZ", "between": [0, 9]}}, "give each zone a polygon"),
        ({"part.state": "3d"}, "no 3D form"),
    ],
)
def test_what_is_not_modelled_is_refused(values, reason):
    with pytest.raises(InputError, match=reason):
        fem_crack.plastic(BEND.with_values(values))
