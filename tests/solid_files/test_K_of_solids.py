"""K in solids from files, against closed forms, the built-in parts and changes of frame."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from fem_crack import Case, sif

pytestmark = pytest.mark.slow

LOOSE = {"tolerance": 0.02}  # its estimates are cautious, so two such runs are held to 1.5 %
TURN = Rotation.from_rotvec(0.7 * np.array([1, 2, 2]) / 3).as_matrix()  # as in write_solids.py


def K_of(result):
    """Return [tip, mode] in MPa√mm."""
    return 1000**0.5 * np.array([(tip.K_I, tip.K_II, tip.K_III) for tip in result.tips])


def pulled(*points, stress=1):
    return [{"on": {"face_near": list(point)}, "pressure": -stress} for point in points]


@pytest.fixture(scope="module")
def slanted(case_of):
    """K over √scale of a slanted crack, off the middle of the block, in some other frame."""

    def solve(name, length_unit=None, scale=1.0, turn=None, shift=0.0):
        turn = np.eye(3) if turn is None else turn
        center, top, foot = scale * np.array([(3, 0, 0), (0, 40, 5), (0, -40, 5)]) @ turn.T + shift
        crack = {
            "center": center.tolist(),
            "normal": (turn @ [0, 0.8, 0.6]).tolist(),
            "axis": turn[:, 0].tolist(),
            "radii": [6 * scale, 3 * scale],
        }
        case = case_of(name, length_unit, crack=crack, load=pulled(top, foot), solve=LOOSE)
        return K_of(sif(case)) / scale**0.5

    return solve


@pytest.fixture(scope="module")
def plain(slanted):
    return slanted("block.step")


@pytest.mark.parametrize(
    "frame",
    [
        {"name": "moved.step", "turn": TURN, "shift": np.array([1e5, -2e4, 3e4])},
        {"name": "tiny.brep", "scale": 1e-3},
        {"name": "inch.step", "length_unit": "m", "scale": 1e3},
    ],
)
def test_K_does_not_depend_on_the_frame_or_the_unit(slanted, plain, frame):
    assert slanted(**frame) == pytest.approx(plain, abs=0.015 * plain.max())


def test_a_mirror_keeps_K_I_and_K_II_and_turns_K_III(slanted, plain):
    mirrored = slanted("block.step", turn=np.diag([-1, 1, 1]))
    assert mirrored == pytest.approx(plain * [1, 1, -1], abs=0.015 * plain.max())


def test_an_inclined_penny_has_its_exact_K(case_of):
    """Kassir and Sih's penny in an endless solid. This one is a tenth of the wall across."""
    crack = {"center": [0, 0, 5], "normal": [1, 1, 0], "axis": [1, -1, 0], "radii": [0.5, 0.5]}
    load = pulled((0, 40, 5), (0, -40, 5))
    K = K_of(sif(case_of("block.step", crack=crack, load=load, solve={"tolerance": 0.01})))
    opening = (0.5 / math.pi) ** 0.5  # both stresses on the plane are half of that applied
    II, III = 2 * opening / 1.7, 0.7 * 2 * opening / 1.7
    exact = [(opening, 0, -III), (opening, 0, III), (opening, -II, 0), (opening, II, 0)]
    assert pytest.approx(np.array(exact), abs=0.01 * II) == K


def test_a_pipe_in_halves_is_the_built_in_cylinder(case_of):
    crack = {"center": [50, 0, 0], "normal": [0, 1, 0], "axis": [0, 0, 1], "radii": [8, 4]}
    load = pulled((55, 0, 150), (55, 0, -150), stress=50**2 / (60**2 - 50**2))
    load += [*pulled((50, 0, 50), stress=-1), {"on": "crack", "pressure": 1}]
    own = Case(
        part={
            "kind": "cylinder",
            "inner_radius": 50,
            "thickness": 10,
            "length": 300,
            "state": "3d",
        },
        material={"E": 200e3, "nu": 0.3},
        crack={"depth": 4, "half_length": 8, "orientation": "axial", "side": "inner"},
        load={"pressure": 1},
        solve=LOOSE,
    )
    found = K_of(sif(case_of("pipe.step", crack=crack, load=load, solve=LOOSE)))
    assert found[:2, 0] == pytest.approx(K_of(sif(own))[:2, 0], rel=0.015)


def test_a_crack_with_two_straight_fronts_is_the_plane_one(case_of):
    """Feddersen's secant formula, good to 0.3 %. Without Poisson's effect a solid has that K."""
    crack = {"center": [0, 0, 5], "normal": [0, 1, 0], "axis": [1, 0, 0], "radii": [6, 100]}
    load = {"on": {"face_near": [0, 40, 5]}, "force": [0, 400, 0]}
    support = {"on": "foot", "fix": "xyz"}
    case = case_of("block.step", crack=crack, load=load, support=support, solve=LOOSE)
    K = K_of(sif(case.with_values({"material.nu": 0})))
    exact = math.sqrt(6 * math.pi / math.cos(6 * math.pi / 40))
    assert K[:, 0] == pytest.approx([exact, exact], rel=0.015)
