"""The solid solver's kernels, against scikit-fem's forms and SciPy's sparse solver."""

from math import factorial, prod

import numpy as np
import pytest
import skfem
from scipy.sparse import coo_array
from scipy.sparse.linalg import spsolve
from threadpoolctl import threadpool_limits

import fem_crack
from fem_crack.analyses.common.solid_problem import solid_problem_of
from fem_crack.fe.solid import forms, solver, two_level
from fem_crack.fe.solid.boundary import force_vector
from fem_crack.fe.solid.solver import SolidSolution
from fem_crack.fe.solid.space import SolidSpace
from fem_crack.fe.solid.stiffness import DEGREE, element_matrices
from fem_crack.geometry.solid.shapes import Tube
from fem_crack.meshing.solid import shape_functions
from fem_crack.meshing.solid.mesher import mesh_solid
from fem_crack.meshing.solid.sizing import SolidSizing, stations
from fem_crack.problem.channels import TOTAL

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def model():
    """A coarse bar, with curved faces, quarter points and a pressure in its crack."""
    problem = solid_problem_of(
        fem_crack.Case(
            part={"kind": "round-bar", "radius": 10, "length": 30, "state": "3d"},
            material={"E": 2e5, "nu": 0.3},
            crack={"depth": 6, "half_length": 7},
            load=[{"stress": 3}, {"on": "crack", "pressure": 2}],
        )
    )
    body = problem.loaded([TOTAL])
    on_front = np.full(len(stations(body.fronts[0])), 3.0)
    sizing = SolidSizing((on_front,), np.zeros((0, 3)), np.zeros(0), 1.0, 12.0, 8)
    return body, mesh_solid(body, sizing, 5000), problem.elasticity


def assembled(space, material, order):
    held = np.zeros((space.size, 3), bool)
    nodal, cubic = element_matrices(space, material, held, order)
    if order == 3:
        nodal = np.block([[nodal, cubic[:, :, :30].swapaxes(1, 2)], [cubic]])
    unknowns = (3 * space.functions[..., None] + np.arange(3)).reshape(-1, 60)[:, : nodal.shape[1]]
    rows, columns = np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None])
    return coo_array((nodal.ravel(), (rows.ravel(), columns.ravel()))).tocsr()


@pytest.mark.parametrize("degree", [5, 7])
def test_the_quadrature_is_exact_to_its_degree(degree):
    places, weights = shape_functions.volume_rule(degree)
    for powers in np.random.default_rng(0).multinomial(degree, [0.25] * 4, 20):
        exact = prod(map(factorial, powers)) / factorial(degree + 3)
        assert weights @ (places**powers).prod(axis=1) == pytest.approx(exact, rel=1e-12)


def test_the_stiffness_kernel_is_the_form(model):
    _, mesh, material = model
    basis, unknowns = forms.stock_basis(mesh)
    stock = forms.elasticity.assemble(basis, lam=material.lam, mu=material.mu)
    stock = stock[unknowns.ravel()][:, unknowns.ravel()]
    assert abs(assembled(SolidSpace(mesh), material, 2) - stock).max() < 1e-10 * abs(stock).max()


def test_the_cubic_modes_have_the_energy_of_the_form_s_integrand(model):
    _, mesh, material = model
    space = SolidSpace(mesh)
    u = np.random.default_rng(1).normal(size=(space.size, 3))
    samples = space.sample(np.arange(len(mesh.tetrahedra)), *shape_functions.volume_rule(DEGREE))
    field = skfem.DiscreteField(
        np.zeros((3, *samples.weights.shape)), grad=space.gradient(u, samples).transpose(2, 3, 0, 1)
    )
    constants = skfem.assembly.form.form.FormExtraParams(lam=material.lam, mu=material.mu)
    energy = (forms.elasticity.form(field, field, constants) * samples.weights).sum()
    assert u.ravel() @ assembled(space, material, 3) @ u.ravel() == pytest.approx(energy, rel=1e-10)


def test_the_cubic_functions_are_continuous(model):
    """Green's theorem holds only if no function jumps between elements."""
    mesh = model[1]
    space = SolidSpace(mesh)
    u = np.random.default_rng(2).normal(size=(space.size, 3))
    inside = space.sample(np.arange(len(mesh.tetrahedra)), *shape_functions.volume_rule(5))
    divergence = np.einsum("epii,ep", space.gradient(u, inside), inside.weights)
    flux = 0.0
    for facets in (mesh.boundary, mesh.upper, mesh.lower):
        at = space.sample_facets(facets)
        flux += np.einsum(
            "epi,epi,ep", at.values @ u[space.functions[at.elements]], at.normals, at.weights
        )
    assert flux == pytest.approx(divergence, rel=1e-9)


def test_the_loads_are_the_forms(model):
    """The loaded faces are square to z, so each is a plane mesh to scikit-fem."""
    body, mesh, _ = model
    expected = np.zeros(mesh.points.shape)
    ends = mesh.boundary.on((Tube.UPPER,)), mesh.boundary.on((Tube.LOWER,))
    for facets, along_z in zip((*ends, mesh.upper, mesh.lower), (3, -3, 2, -2), strict=True):
        used, triangles = np.unique(mesh.nodes_of(facets), return_inverse=True)
        flat = skfem.MeshTri2(mesh.points[used, :2].T.copy(), triangles.reshape(-1, 6).T.copy())
        basis = skfem.Basis(flat, skfem.ElementVector(skfem.ElementTriP2(), 3), intorder=6)
        t = np.multiply.outer([0, 0, along_z], np.ones(basis.dx.shape))
        forces = np.zeros(mesh.points.shape)
        at_nodes = forms.traction.assemble(basis, t=t)[basis.element_dofs.T]
        forces[mesh.nodes_of(facets)] = at_nodes.reshape(-1, 6, 3)
        expected += forces
    ours = force_vector(SolidSpace(mesh), body, body.load_cases[0])[: len(mesh.points)]
    assert ours == pytest.approx(expected, abs=1e-4 * abs(ours).max())


@pytest.mark.parametrize(("order", "threads"), [(2, 1), (3, 1), (3, 2)])
def test_the_solution_is_that_of_a_sparse_solver(model, order, threads):
    with threadpool_limits(threads):
        solution = SolidSolution(*model, order=order, residual_drop=1e-16)
    matrix = assembled(solution.space, model[2], order)
    free = np.flatnonzero(~solution.restraints.held.ravel()[: matrix.shape[0]])
    expected = spsolve(matrix[free][:, free].tocsc(), solution.forces[0].ravel()[free])
    assert solution.displacements[0].ravel()[free] == pytest.approx(
        expected, abs=1e-7 * abs(expected).max()
    )


@pytest.mark.parametrize("most_iterations", [120, 2], ids=["converges", "falls-back"])
def test_iteration_gives_the_solution_of_the_factors(model, monkeypatch, most_iterations):
    factorised = SolidSolution(*model)
    monkeypatch.setattr(solver, "MOST_TO_FACTORISE", 0)
    monkeypatch.setattr(two_level, "_MOST_ITERATIONS", most_iterations)
    iterated = SolidSolution(*model)
    assert isinstance(iterated._nodal, two_level.TwoLevel) == (most_iterations > 2)
    size = abs(factorised.displacements).max()
    assert iterated.displacements == pytest.approx(factorised.displacements, abs=2e-4 * size)


def test_the_elements_corrections_sum_to_the_cubic_change(model):
    solution = SolidSolution(*model)
    functional = np.random.default_rng(3).normal(size=(solution.space.size, 3))
    change = np.vdot(functional, solution.displacements[0] - solution.quadratic_displacements[0])
    assert solution.corrections(0, functional).sum() == pytest.approx(change, rel=1e-6)
