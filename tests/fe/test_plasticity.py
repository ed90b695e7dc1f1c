"""The return mapping and the quadrilaterals, against closed forms."""

import math

import numpy as np
import pytest
import skfem
from scipy.optimize import brentq
from scipy.sparse.linalg import spsolve

from fem_crack.fe.plasticity import Elements, Plasticity, von_mises
from fem_crack.geometry.elasticity import Elasticity

E, NU, YIELD = 70_000.0, 0.3, 300.0
SHEET, BLOCK = Elasticity(E, NU, False), Elasticity(E, NU, True)
CHABOCHE = ((40_000.0, 400.0), (3000.0, 20.0))


def uniaxial(material, strains):
    """The stress after each strain, with the sides left free."""
    history, stresses = material.initial_state(1), []
    for strain in strains:

        def at(lateral, strain=strain, history=history):
            return material.update_stress(np.array([[strain, lateral, 0, 0]]), history)

        response = at(brentq(lambda lateral: at(lateral).stress[0, 1], -1, 1, xtol=1e-15))
        history = response.history
        stresses.append(response.stress[0, 0])
    return stresses


@pytest.mark.parametrize("H", [0.0, 2000.0])
def test_uniaxial_and_reversed(H):
    slope = E * H / (E + H)
    peak = YIELD + slope * (0.02 - YIELD / E)
    kinematic = uniaxial(Plasticity(SHEET, YIELD, 0.0, ((H, 0.0),)), [0.001, 0.02, -0.02])
    assert kinematic == pytest.approx([70, peak, -peak])
    isotropic = uniaxial(Plasticity(SHEET, YIELD, H), [0.02, -0.02])
    assert isotropic == pytest.approx([peak, -peak - slope * (0.04 - 2 * peak / E)])


@pytest.mark.parametrize("elasticity", [SHEET, BLOCK])
def test_shear_with_chaboches_terms(elasticity):
    p = 0.01
    tau = (YIELD + sum(C / g * (1 - math.exp(-g * p)) for C, g in CHABOCHE)) / 3**0.5
    gamma = tau / elasticity.mu + 3**0.5 * p
    material = Plasticity(elasticity, YIELD, 0.0, CHABOCHE)
    stress = material.update_stress(
        np.array([[0, 0, 0, gamma / 2**0.5]]), material.initial_state(1)
    ).stress
    assert stress[0] == pytest.approx([0, 0, 0, 2**0.5 * tau])


@pytest.mark.parametrize("exponent", [0.05, 0.15, 0.25])
def test_the_fit_to_ramberg_and_osgood(exponent):
    plastic = np.geomspace(3e-4, 0.15, 12)
    stress = 800 * plastic**exponent
    material = Plasticity.ramberg_osgood(SHEET, 800, exponent)
    assert uniaxial(material, plastic + stress / E) == pytest.approx(stress, rel=0.01)


@pytest.mark.parametrize("elasticity", [SHEET, BLOCK])
def test_the_tangent_and_the_yield_surface_on_random_paths(elasticity):
    random, material = np.random.default_rng(3), Plasticity(elasticity, YIELD, 500.0, CHABOCHE)
    first, second = random.normal(0, 0.01, (2, 50, 4))
    history = material.update_stress(first, material.initial_state(50)).history
    response = material.update_stress(second, history)
    for axis, nudge in enumerate(1e-7 * np.eye(4)):
        above, below = (
            material.update_stress(second + way * nudge, history).stress for way in (1, -1)
        )
        assert response.tangent[..., axis] == pytest.approx((above - below) / 2e-7, abs=1e-5 * E)
    back = response.history[:, 5:].reshape(50, 2, 4).sum(axis=1)
    radius = von_mises(response.stress - back) - 500 * response.history[:, 4]
    assert radius[response.yielding] == pytest.approx(YIELD) and response.yielding.sum() > 40


def test_a_thick_tube_reaches_its_limit_pressure_without_locking():
    """Hill: p = (2/√3) σ_y ln(b/a). Without B-bar the pressure goes on rising far past it."""
    grid = skfem.MeshQuad.init_tensor(np.linspace(1, 2, 9), np.linspace(0, math.pi / 2, 13))
    radius, angle = grid.p
    points, material = radius * np.exp(1j * angle), Plasticity(BLOCK, YIELD, 1e-6 * E)
    quads, size = Elements.quads(points, grid.t.T, True), 2 * len(points)
    held = np.column_stack([(radius == 1) | (angle > 1.57), (radius == 1) | (angle == 0)]).ravel()
    push = (np.exp(1j * angle) * (radius == 1)).view(float)
    u, history = np.zeros(size), material.initial_state(len(grid.t.T), 4)
    tangent = material.elastic_tangent
    for _ in range(40):
        matrix = quads.stiffness(tangent, size)
        u += 0.005 * push
        u[~held] -= spsolve(matrix[~held][:, ~held], 0.005 * (matrix @ push)[~held])
        for _ in range(5):
            stress, tangent, _, updated = material.update_stress(quads.strain(u), history)
            forces, matrix = quads.forces(stress, size), quads.stiffness(tangent, size)
            u[~held] -= spsolve(matrix[~held][:, ~held], forces[~held])
        history = updated
    assert forces @ push / (math.pi / 2) == pytest.approx(
        2 / 3**0.5 * YIELD * math.log(2), rel=0.01
    )
