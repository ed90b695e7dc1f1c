"""The fast stiffness, loads and integrals equal the scikit-fem forms that they stand in for."""

import numpy as np
import pytest

from fem_crack import Case
from fem_crack.analyses.common.problem import problem_of
from fem_crack.fe.boundary import force_vector, thermal_forces
from fem_crack.fe.space import Space
from fem_crack.fe.stiffness import assemble, block_dofs, element_stiffness
from fem_crack.fe.stock_solver import assemble_loads, assemble_stiffness, solve_forms
from fem_crack.fe.stock_space import StockSpace
from fem_crack.intensity.domain_integrals import (
    interaction_functionals,
    j_integral,
    ring,
)
from fem_crack.intensity.load_terms import LoadTerms
from fem_crack.intensity.stock_integrals import TipIntegrals
from fem_crack.meshing.fixed_sizing import fixed_sizing
from fem_crack.meshing.mesher import mesh_body
from fem_crack.problem.channels import TOTAL

ROUNDING = 1e-7  # both sides use the same quadrature, on tip elements 1e-5 of their coordinates


def busy_case(state, shift):
    """Arcs, a round zone round one tip, an inner and a kinked crack, and every kind of load."""

    def at(x, y):
        return [x + shift, y - shift]

    disc = [at(36, 12), {"through": at(30, 18)}, at(24, 12), {"through": at(30, 6)}]
    outline = [at(0, 0), at(50, 0), {"through": at(58, 20)}, at(50, 40), at(0, 40)]
    core = {"E": 210_000, "nu": 0.25, "density": "7800 kg/m^3", "expansion": 1e-5}
    hole = {"center": at(42, 28), "radius": 4}
    return Case(
        part={
            "kind": "outline",
            "outline": outline,
            "holes": [hole],
            "thickness": 3,
            "state": state,
        },
        material={"E": 70_000, "nu": 0.33, "density": "2700 kg/m^3", "expansion": 2e-5},
        zone={"name": "core", "polygon": disc, "thickness": 4, "material": core},
        crack=[{"points": [at(0, 25), at(8, 25), at(13, 28)]}, {"points": [at(18, 9), at(29, 13)]}],
        support={"on": [at(0, 0), at(50, 0)], "fix": "xy"},
        load=[
            {"on": [at(0, 40), at(50, 40)], "traction": [4, 10]},
            {"on": {"hole_near": at(42, 28)}, "pressure": 15},
            {"on": {"hole_near": at(42, 28)}, "pin": [200, 300], "contact_angle": 60},
            {"on": at(0, 33), "force": [-50, 20]},
            {"on": "crack", "pressure": 7},
            {"rpm": 20_000, "center": at(10, 5)},
            {"temperature": -15},
        ],
        residual={"profile": [[0, 30], [3.3, -10], [20, 5]]},
    )


@pytest.fixture(scope="module", params=[("plane-strain", 0, 0.8), ("plane-stress", 1000, 0.01)])
def model(request):
    state, shift, tip_size = request.param
    problem = problem_of(busy_case(state, shift))
    body = problem.loaded([TOTAL])
    mesh = mesh_body(body, fixed_sizing(body, 6.0, tip_size))
    return body, problem.elasticity, Space(mesh), StockSpace(mesh, order=2)


def test_the_stiffness(model):
    body, elasticity, fast, stock = model
    basis = stock.cell_basis()
    expected = assemble_stiffness(stock, basis, body, elasticity)
    local = body.sheet_at(fast.mesh.centroids[:, None], elasticity)
    assert len(np.unique(local.E)) == 2
    found = assemble(element_stiffness(fast, local)[0], block_dofs(fast)[0], basis.N)
    assert abs(found - expected).max() < ROUNDING * abs(expected).max()


def test_each_load(model):
    body, elasticity, fast, stock = model
    basis = stock.cell_basis()
    assert len(body.load_cases[0]) == 8
    for load in body.load_cases[0]:
        expected = assemble_loads(stock, basis, body, (load,), elasticity)
        found = force_vector(fast, body, (load,)) + thermal_forces(fast, body, (load,), elasticity)
        found = found[: basis.N]
        assert abs(found - expected).max() < ROUNDING * abs(expected).max()


@pytest.mark.parametrize("scale", [1.0, 0.35])
def test_K_T_and_J(model, scale):
    body, elasticity, fast, stock = model
    u = solve_forms(stock, body, elasticity)
    coefficients = np.pad(u, (0, 2 * fast.size - len(u))).reshape(-1, 2)  # with no cubic modes
    assert len(body.tips) == 3
    for tip in body.tips:
        domain, local = ring(fast, tip, scale), body.zoning.elasticity_at(tip.position, elasticity)
        functionals = interaction_functionals(fast, tip, domain, local)
        added = LoadTerms(fast, body, tip, domain, local, body.load_cases[0]).added(coefficients)
        K_and_T = np.einsum("fi,qfi->q", coefficients, functionals) + added[:3]
        J = j_integral(fast, tip, domain, local, coefficients) + added[3]
        forms = TipIntegrals(stock, body, elasticity, u, tip, domain.q)
        # The Gauss point nearest to the tip is 1e-12 of its coordinates away, so r has few digits.
        assert K_and_T == pytest.approx(forms.K_and_T(), rel=1e-5)
        assert J == pytest.approx(forms.J(), rel=1e-5)
