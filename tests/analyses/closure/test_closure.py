"""Simulated crack closure, and the U table that it hands to growth."""

from functools import cache

import numpy as np
import pytest

from fem_crack import InputError, SolveError, closure, grow, load_case, load_result, save
from fem_crack.analyses.closure import equilibrium
from fem_crack.analyses.closure.elastic_faces import ElasticFaces
from fem_crack.analyses.closure.inputs import closure_runs
from fem_crack.analyses.closure.node_release import cycles
from studies.pages import CASES
from studies.verification.cases import specimen

CASE = load_case(CASES / "ct-closure.toml")
QUICK = {"closure.elements_per_plastic_zone": 12, "closure.growth": 1}
SPECIMENS = [
    ("ct", 40, "force", 20_000, {}),
    ("seb", 40, "force", 15_000, {}),
    ("seb", 40, "moment", 1.5e6, {}),
    ("charpy", 4, "force", 1500, {}),
    ("sent", 30, "stress", 60, {}),
    ("mt", 20, "stress", 100, {}),
    ("plate-with-hole", 10, "stress", 80, {"radius": 12}),
    ("plate-with-hole", 10, "stress", 80, {"radius": 12, "cracks": 2}),
]


@cache
def by_ratio():
    return closure(CASE.with_values({**QUICK, "closure.ratios": [-1, 0, 0.2, 0.7]}))


@pytest.mark.slow
def test_the_prototypes_case():
    """An independent prototype gave 0.450, 0.573 and 0.462 on a like mesh."""
    result = closure(CASE)
    (run,) = result.runs
    assert run.opening.contact_force == pytest.approx(0.45, abs=0.03)
    assert (run.opening.first_node, run.opening.second_node) == pytest.approx(
        (0.573, 0.462), abs=0.01
    )
    assert run.U == pytest.approx((1 - run.opening.contact_force) / 0.9)
    assert (run.factor_elber, run.factor_schijve) == pytest.approx((run.U / 0.54, run.U / 0.5842))
    assert run.settled and run.history[-1].length == 30 and not result.warnings


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "length", "load", "value", "part"), SPECIMENS)
def test_every_specimen_elastic_and_then_plastic(kind, length, load, value, part):
    values = {"part.state": "plane-stress", f"load.{load}": value, "cycles.ratio": -1, **QUICK}
    case = specimen(kind, length, load, **part).with_values(values)
    result = closure(case.with_values({"material.yield_strength": 1e8}))
    (run,) = result.runs
    assert run.K_max_mesh == pytest.approx(run.K_max, rel=0.01)
    assert run.opening.contact_force == pytest.approx(0, abs=0.005)
    assert "nothing yields" in result.warnings[-1]
    (run,) = closure(case.with_values({"material.yield_strength": 400})).runs
    assert 0.1 < run.opening.contact_force < 0.45 and 0.01 < run.U_error < 0.3


def test_an_elastic_crack_stays_open():
    (run,) = closure(CASE.with_values({"material.yield_strength": 1e8})).runs
    assert run.U == 1 and set(run.opening.model_dump().values()) == {0.1}


def test_faces_never_overlap_or_pull(monkeypatch):
    (run,) = closure_runs(CASE.with_values({**QUICK, "cycles.ratio": -0.5}))
    model, states = run.model(), []
    solver = equilibrium.Equilibrium(model)
    move_to = solver.move_to
    monkeypatch.setattr(solver, "move_to", lambda *a: states.append(move_to(*a)) or states[-1])
    list(cycles(solver, ElasticFaces(model), run.cycling))
    for state in states:
        free = len(model.faces) - state.tied
        gaps = state.displacement[model.faces[:free]]
        # From the stresses of the whole model, not from the solver's own bookkeeping.
        strain = model.quads.strain(state.displacement) - state.history[..., :4]
        stress = strain @ model.material.elastic_tangent
        forces = model.quads.forces(stress, model.size) - model.load(state.level)
        forces[model.faces[free - 1]] -= state.pull
        pushes, small = forces[model.faces[:free]], 1e-3 * 400 * run.strip.size
        assert gaps.min() >= 0 and pushes.min() > -small
        forces[model.faces[:free][gaps == 0]] = forces[model.faces[free:]] = 0
        assert np.abs(forces[~model.fixed]).max() < small
    assert (states[-1].displacement[model.faces] > 0).all()


@pytest.mark.slow
def test_closure_fades_with_the_ratio_and_in_plane_strain():
    runs = by_ratio().runs
    assert runs[0].U < runs[1].U < runs[2].U < 1 and runs[3].history[-1].contacts <= 1
    strained = closure(CASE.with_values({**QUICK, "cycles.ratio": 0, "part.state": "plane-strain"}))
    assert strained.runs[0].history[-1].contact_force < runs[1].opening.contact_force - 0.1
    assert strained.runs[0].U is strained.runs[0].opening.first_node is strained.table is None
    assert "unresolved" in strained.warnings[0]


@pytest.mark.slow
def test_an_overload_first_opens_the_crack_and_then_closes_it_more():
    result = closure(CASE.with_values({**QUICK, "cycles.ratio": 0, "closure.overload": 1.5}))
    openings, steady = [c.contact_force for c in result.runs[0].history], by_ratio().runs[1]
    assert min(openings[10:14]) < 0.5 * steady.opening.contact_force
    assert max(openings) > steady.opening.contact_force + 0.1 and result.table is None


@pytest.mark.parametrize(
    "values",
    [
        {"material.hardening_modulus": 5000},
        {"material.hardening_modulus": 5000, "closure.hardening": "isotropic"},
        {
            "closure.hardening": "ramberg-osgood",
            "material.cyclic_strength": 745,
            "material.cyclic_exponent": 0.1,
        },
    ],
)
@pytest.mark.slow
def test_hardening_changes_the_opening(values):
    (run,) = closure(CASE.with_values({**QUICK, "cycles.ratio": 0, **values})).runs
    assert 0.003 < abs(run.opening.contact_force - by_ratio().runs[1].opening.contact_force) < 0.2


@pytest.mark.slow
def test_growth_takes_the_saved_table(tmp_path, handbook):
    save(by_ratio(), tmp_path, pictures=False)
    assert load_result(tmp_path) == by_ratio()
    case = handbook.with_values({"material.yield_strength": 400, "part.state": "plane-stress"})
    U = (by_ratio().runs[1].U + by_ratio().runs[2].U) / 2
    for table in (tmp_path / "u-table.toml", by_ratio().table):
        life = grow(case.with_values({"growth.closure": table}))
        assert life.cycles == pytest.approx(grow(case).cycles / U**4, rel=1e-4)
        assert "The U table covers K_max" in life.warnings[0]


def test_a_table_is_interpolated_in_the_cycle_loop_too(handbook):
    rows = [[0, 0.01, 0.4], [0, 0.3, 0.6], [0.5, 0.01, 0.9], [0.5, 0.3, 1]]
    table = {"kind": "ct", "state": "plane-strain", "criterion": "first_node", "width": 75}
    case = handbook.with_values(
        {"material.yield_strength": 400, "growth.closure": {**table, "rows": rows}}
    )
    life = grow(case)
    share = (life.steps[0].K_max * 1000**0.5 / (400 * 75**0.5) - 0.01) / 0.29
    U = 0.8 * (0.4 + 0.2 * share) + 0.2 * (0.9 + 0.1 * share)
    assert life.steps[0].rate == pytest.approx(1.51e-10 * (U * life.steps[0].delta_K) ** 4)
    looped = grow(case.with_values({"solve.integration": "cycles"}))
    assert looped.cycles == pytest.approx(life.cycles, rel=1e-3) and not life.warnings


@pytest.mark.slow
def test_a_load_that_yields_the_ligament_keeps_what_was_done():
    values = {"closure.elements_per_plastic_zone": 5, "closure.loads": [8750, "41 kN"]}
    with pytest.raises(SolveError, match=r"41000.*yields the whole ligament") as halt:
        closure(CASE.with_values(values))
    assert halt.value.partial.partial and len(halt.value.partial.runs[0].history) == 10


@pytest.mark.slow
def test_a_collapse_that_only_the_simulation_finds():
    values = {"part.state": "plane-strain", "load.stress": 310, "material.yield_strength": 400}
    with pytest.raises(SolveError, match="yields the whole ligament"):
        closure(specimen("mt", 20, "stress").with_values({**values, **QUICK, "cycles.ratio": 0}))


def test_a_step_that_does_not_converge(cli, monkeypatch):
    solved = equilibrium.Equilibrium._solve
    monkeypatch.setattr(
        equilibrium.Equilibrium,
        "_solve",
        lambda s, state, *a: state.tied > 37 and solved(s, state, *a),
    )
    done = cli("closure", CASES / "ct-closure.toml", "--json")
    assert done.status == 1 and "does not converge" in done.err
    assert len(done.json["runs"][0]["history"]) == 2 and done.json["runs"][0]["U"] is None


@pytest.mark.slow
def test_pictures(tmp_path):
    names = {path.name for path in save(closure(CASE.with_values(QUICK)), tmp_path)}
    assert {"wake.png", "faces.png", "opening.png", "history.csv", "runs.csv"} <= names


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"part.state": None}, "depends strongly"),
        ({"material.yield_strength": None}, "yield_strength: is missing"),
        ({"part.kind": "lug", "part.radius": 3}, "symmetric specimen"),
        ({"closure.loads": ["3 mm"]}, "closure.loads"),
        ({"closure.hardening": "ramberg-osgood"}, "cyclic_strength"),
        ({"cycles": {"blocks": [[1, 0, 1]]}}, "cycles.ratio"),
        ({"load.force": -5}, "above zero"),
    ],
)
def test_refusals(values, message):
    with pytest.raises(InputError, match=message):
        closure(CASE.with_values(values))
