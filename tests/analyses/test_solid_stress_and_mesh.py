"""`stress` and `mesh` in 3D."""

import shutil
import subprocess

import meshio
import numpy as np
import pytest

from fem_crack import Case, InputError, example, load_case, load_result, mesh, save, stress
from fem_crack.fe.solid.solver import SolidSolution

pytestmark = pytest.mark.slow

STEEL = {"E": 2e5, "nu": 0.3}


def beam(fix, force, outline=((0, 0), (60, 0), (60, 10), (0, 10))):
    return Case(
        part={"kind": "outline", "state": "3d", "thickness": 10, "outline": outline},
        material=STEEL,
        support=[{"on": [[0, 0], [0, 10]], "fix": fix}],
        load=[{"on": [[60, 0], [60, 10]], "force": force}],
        solve={"tolerance": 0.015},
    )


def test_a_bar_has_the_stress_of_beam_theory():
    loads = [{"moment": 1e5}, {"torque": 1e5}]
    part = {"kind": "round-bar", "state": "3d", "radius": 10, "length": 30}
    peak = stress(Case(part=part, material=STEEL, load=loads)).peak
    assert peak.value == pytest.approx(16e5 / (np.pi * 20**3) * (1 + np.sqrt(2)), rel=peak.error)
    assert peak.position[:2] == pytest.approx((10, 0), abs=0.5)


def test_without_contraction_a_hole_has_the_planes_peak():
    part = {"kind": "plate-with-hole", "width": 40, "height": 80, "radius": 5, "thickness": 3}
    case = Case(part=part, material={"E": 2e5, "nu": 0}, load={"stress": 100})
    solid = stress(case.with_values({"part.state": "3d", "solve.tolerance": 0.015}))
    assert solid.peak.error <= 0.015
    assert solid.Kt == pytest.approx(stress(case).Kt, rel=solid.peak.error)


def test_a_clamp_balances_the_load_and_has_no_peak(tmp_path):
    result = stress(beam("xy", [0, 100]))
    assert result.peak is None
    assert result.unbounded_at[:2] == pytest.approx((0, 0), abs=0.5)
    (reaction,) = result.reactions
    assert (*reaction.force, *reaction.moment) == pytest.approx((0, -100, 0, 0, 0, -6000))
    save(result, tmp_path, pictures=False)
    assert load_result(tmp_path).table("reactions")["moment_z"] == pytest.approx([-6000])


def test_a_plane_of_symmetry_is_no_sharp_edge():
    result = stress(beam("x", [1000, 0]))
    assert (result.peak.value, result.notes) == (pytest.approx(10), [])


def test_a_notch_in_tension_has_no_peak():
    notched = ((0, 0), (60, 0), (60, 10), (32, 10), (30, 7), (28, 10), (0, 10))
    result = stress(beam("x", [1000, 0], notched))
    assert result.unbounded_at[:2] == pytest.approx((30, 7))
    assert "Give it its real radius" in result.warnings[0]


@pytest.mark.parametrize("run", [stress, mesh])
def test_a_cylinder_must_be_stated_in_3d(run):
    part = {"kind": "cylinder", "inner_radius": 50, "thickness": 10}
    with pytest.raises(InputError, match='set it to "3d"'):
        run(Case(part=part, material=STEEL, load={"pressure": 1}))


@pytest.fixture(scope="module")
def shaft(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shaft")
    values = {"solve.tolerance": 0.015, "mesh.size": 1}
    result = mesh(load_case(example("shaft", folder), values))
    save(result, folder, pictures=False)
    return result, folder


def test_a_files_faces_are_listed_and_exported(shaft):
    result, folder = shaft
    (hub,) = (face for face in result.faces if face.names == ["hub"])
    assert (hub.area, hub.point[2]) == pytest.approx((np.pi * 15**2, -30))
    assert np.array(result.bounds) == pytest.approx(np.array([[-15, -15, -30], [15, 15, 60]]), 1e-3)
    assert result.warnings[0].startswith("mesh.size is not modelled")
    assert load_result(folder).faces == result.faces
    groups = meshio.gmsh.read(folder / "mesh.msh").field_data
    assert {"hub", f"face-{hub.number}", "crack-upper", "front-0"} <= set(groups)
    grid = meshio.vtu.read(folder / "mesh.vtu")
    assert grid.points[grid.point_data["set:hub"] > 0, 2] == pytest.approx(-30)


@pytest.mark.skipif(not shutil.which("ccx"), reason="install CalculiX: calculix-ccx")
def test_calculix_agrees_on_the_cracks_faces(shaft):
    result, folder = shaft
    run = subprocess.run(["ccx", "mesh"], cwd=folder, capture_output=True, text=True, check=True)
    assert "ERROR" not in run.stdout
    lines = map(str.split, (folder / "mesh.dat").read_text().splitlines())
    rows = np.array([line for line in lines if len(line) == 4], float)
    (frame,) = result.attachments.frames
    ours = SolidSolution(frame.body, frame.mesh, frame.problem.elasticity, order=2)
    moved = ours.displacements[0][rows[:, 0].astype(int) - 1]
    # CalculiX integrates with four points, which is exact only in undistorted elements.
    assert np.abs(rows[:, 1:] - moved).max() < 5e-3 * np.abs(moved).max()
