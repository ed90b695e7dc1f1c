import numpy as np
import pytest
import skfem
from skfem.models.elasticity import lame_parameters, linear_elasticity

from fem_crack import mesh, sif
from fem_crack.fe.space import Space
from fem_crack.fe.stiffness import assemble, block_dofs, element_stiffness
from fem_crack.geometry.elasticity import Elasticity
from studies.verification.cases import slanted_crack, specimen


def test_stiffness_equals_the_stock_form():
    made = mesh(specimen("ct", 40, "force")).attachments.frames[0].mesh
    space = Space(made)
    matrices = element_stiffness(space, Elasticity(7e4, 0.3, plane_strain=True))[0]
    grid = skfem.MeshTri2(
        np.array([made.points.real, made.points.imag]), np.sort(made.triangles[:, :3]).T.copy()
    )
    basis = skfem.Basis(grid, skfem.ElementVector(skfem.ElementTriP2()), intorder=5)
    stock = linear_elasticity(*lame_parameters(7e4, 0.3)).assemble(basis)
    assert (
        abs(assemble(matrices, block_dofs(space)[0], basis.N) - stock).max()
        < 1e-10 * abs(stock).max()
    )


@pytest.mark.parametrize(("state", "out_of_plane"), [("plane-stress", 0), ("plane-strain", 0.3)])
def test_uniform_stress_passes_a_parallel_crack_untouched(state, out_of_plane):
    grid = sif(slanted_crack(90, state=state)).field().to_meshio()
    away = grid.point_data["tip"] < 0
    mises = (1 - out_of_plane + out_of_plane**2) ** 0.5
    for name, value in {"xx": 0, "yy": 1, "xy": 0, "principal": 1, "von_mises": mises}.items():
        assert grid.point_data[name][away] == pytest.approx(value, abs=1e-5)
    strain = (1 - 0.3 * out_of_plane) / 210_000
    assert grid.point_data["displacement"][:, 1] == pytest.approx(
        strain * grid.points[:, 1], abs=1e-8
    )


def test_equivalent_ways_to_load_and_hold_agree(shear):
    def K(values):
        tip = sif(shear.with_values(values)).tips[0]
        return complex(tip.K_I, tip.K_II)

    top, bottom = [[0, 16], [7, 16]], [[0, 0], [7, 0]]
    balanced = K({"support": None, "load": [{"on": e, "pressure": -2} for e in (top, bottom)]})
    assert K({"support.fix": "y", "load": {"on": top, "force": [0, 14]}}) == pytest.approx(
        balanced,
        rel=3e-3,  # the roller keeps its edge straight, over a width from the crack
    )
    halves = [{"on": [[x, 16], [x + 3.5, 16]], "traction": [1, 0]} for x in (0, 3.5)]
    assert K({"load": halves}) == pytest.approx(K({}), rel=1e-3)


def test_a_pin_tends_to_a_point_force_as_its_contact_narrows(shear):
    def K(**pin):
        load = {"on": {"hole_near": [3, 13]}, "pin": [3, 10], **pin}
        hole = {"center": [3.5, 12], "radius": 1.5}
        return sif(shear.with_values({"part.holes": [hole], "load": load})).tips[0].K_I

    assert K(contact_angle=3) == pytest.approx(K(), rel=1e-3)
    assert K(contact_angle=90) != pytest.approx(K(), rel=3e-3)
