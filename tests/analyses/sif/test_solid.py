"""K along 3D fronts, against closed forms, the plane solver and superposition."""

import math

import numpy as np
import pytest
from scipy.special import ellipe

import fem_crack
from fem_crack import InputError

ROOT_MM = math.sqrt(1000)  # MPa√mm in one MPa√m
STEEL = {"E": 2e5, "nu": 0.3}
LOOSE = {"tolerance": 0.02}
PLATE = {"kind": "surface-cracked-plate", "width": 100, "height": 200, "thickness": 10}
HOLE = {"kind": "plate-with-hole", "width": 100, "height": 200, "radius": 5, "thickness": 5}
PIPE = {"kind": "cylinder", "inner_radius": 50, "thickness": 10, "length": 300}
CORNER = {"shape": "corner", "length": 2.5, "depth": 2.5}
SQUARE = {"kind": "outline", "outline": [[0, -30], [20, -30], [20, 30], [0, 30]], "thickness": 8}
slow = pytest.mark.slow


def solid(part, crack, load, **tables):
    tables = {"material": STEEL, **tables}
    return fem_crack.Case(part={**part, "state": "3d"}, crack=crack, load=load, **tables)


def along(front, name):
    return np.array([getattr(point, name) for point in front.points])


@slow
def test_an_ellipse_has_irwin_s_K_within_its_stated_error():
    """The block is forty times the crack, which moves K by under 1e-4."""
    block = {**PLATE, "width": 80, "height": 160, "thickness": 80}
    crack = {"shape": "embedded", "height": 2, "half_length": 1.6, "ligament": 39}
    result = fem_crack.sif(solid(block, crack, {"stress": 1}))
    (front,) = result.fronts
    angles, ratio = np.radians(along(front, "angle")), 1 / 1.6
    exact = (np.sin(angles) ** 2 + (ratio * np.cos(angles)) ** 2) ** 0.25
    exact *= math.sqrt(math.pi) / ellipe(1 - ratio**2) / ROOT_MM
    gaps = np.abs(along(front, "K_I") / exact - 1)
    assert gaps.max() < 5e-3 and along(front, "error").max() <= 5e-3
    assert np.mean(gaps < along(front, "error")) > 0.9
    assert np.sqrt(along(front, "J") * 2e5 / 0.91) / ROOT_MM == pytest.approx(exact, rel=5e-3)
    assert along(front, "K_I_displacement") == pytest.approx(exact, rel=0.04)
    assert front.closed and np.diff(along(front, "angle")) == pytest.approx(5)
    assert [(tip.name, tip.length) for tip in result.tips] == [
        ("depth", 1), ("length", 1.6), ("far depth", 1)
    ]  # fmt: skip


@slow
def test_a_corner_crack_has_the_K_of_fourth_order_elements(tmp_path):
    """The values are another code's, good to 0.3 %."""
    result = fem_crack.sif(solid(HOLE, CORNER, {"stress": 1}))
    K = {point.angle: point.K_I * ROOT_MM for point in result.fronts[0].points}
    assert [K[15], K[45], K[75]] == pytest.approx([3.719, 3.772, 4.517], rel=7e-3)
    assert (K[0], K[90]) == pytest.approx((K[5], K[85]))
    depth, length = result.tips
    assert (depth.position, length.position) == ((5, 0, 2.5), (7.5, 0, 0))
    assert depth.K_I_handbook == pytest.approx(depth.K_I, rel=0.05)
    assert not result.warnings
    assert len(result.table("fronts")["z"]) == 19
    assert type(result).model_validate_json(result.to_json()) == result


@slow
@pytest.mark.parametrize(
    "tables",
    [
        {
            "part": SQUARE,
            "crack": {"points": [[0, 0], [4, 0], [8, 3]]},
            "load": [
                {"on": [[0, 30], [20, 30]], "traction": [2, 10]},
                {"on": "crack", "pressure": 5},
            ],
            "support": {"on": [[0, -30], [20, -30]], "fix": "xy"},
            "residual": {"profile": [[0, 20], [12, -10]]},
            "zone": {
                "name": "soft",
                "polygon": [[-1, 12], [21, 12], [21, 31], [-1, 31]],
                "material": {"E": 7e4},
            },
        },
        {
            "part": {**SQUARE, "holes": [{"center": [10, 20], "radius": 3}]},
            "crack": {"points": [[7, -2], [13, 2]]},
            "load": [
                {"on": {"hole_near": [10, 20]}, "pin": [0, 900], "contact_angle": 60},
                {"on": [10, -30], "force": [0, -900]},
            ],
        },
    ],
    ids=["kinked", "two-tips"],
)
def test_without_poisson_s_ratio_a_through_crack_has_the_plane_K(tables):
    plane = fem_crack.Case(material={"E": 2e5, "nu": 0}, **tables)
    result = fem_crack.sif(plane.with_values({"part.state": "3d", "solve.tolerance": 0.012}))
    for tip, front in zip(fem_crack.sif(plane).tips, result.fronts, strict=True):
        K = np.column_stack([along(front, name) for name in ("K_I", "K_II", "K_III")])
        gaps = np.linalg.norm(K - [tip.K_I, tip.K_II, 0], axis=1) / math.hypot(tip.K_I, tip.K_II)
        assert gaps.max() < 0.012 and abs(tip.K_II) > 0.1 * tip.K_I
        assert front.points[0].angle is None


@slow
def test_a_pressure_on_the_faces_is_as_the_stress_that_it_cancels():
    crack = {"depth": 5, "half_length": 6}
    bent = fem_crack.sif(solid(PLATE, crack, {"bending_stress": 100}, solve=LOOSE))
    profile = {"profile": [[0, 100], [10, -100]]}
    pressed = fem_crack.sif(solid(PLATE, crack, [], residual=profile, solve=LOOSE))
    assert along(pressed.fronts[0], "K_I") == pytest.approx(along(bent.fronts[0], "K_I"), rel=0.01)


@slow
def test_other_sizes_keep_the_crack_s_shape():
    case = solid(PLATE, {"depth": 1, "half_length": 1.5}, {"bending_stress": -1}, solve=LOOSE)
    result = fem_crack.sif(case, [2, 4])
    assert [tip.length for tip in result.tips] == [2, 3, 4, 6]
    assert [front.length for front in result.fronts] == [2, 4]
    assert any("the faces overlap" in warning for warning in result.warnings)


FLAW = {"depth": 4, "half_length": 8, "orientation": "axial", "side": "inner"}


@pytest.mark.parametrize(
    ("part", "crack", "load", "message"),
    [
        (HOLE, {**CORNER, "depth": 5}, {"stress": 1}, "depth of 5 mm runs through the thickness"),
        (HOLE, {**CORNER, "length": 46}, {"stress": 1}, "keep it under 45 mm"),
        (HOLE, {"depth": 1, "half_length": 2.5}, {"stress": 1}, "keep it under 2.5 mm"),
        ({"kind": "mt", "width": 50, "thickness": 5}, CORNER, {"stress": 1}, "has no mouth"),
        (PLATE, {"length": 3}, {"stress": 1}, 'a through crack is kind = "mt"'),
        (PLATE, {"depth": 2, "half_length": 3}, {"force": 1}, "takes stress, bending_stress"),
        (
            PLATE,
            {"shape": "embedded", "height": 2, "half_length": 3, "ligament": 6},
            {"stress": 1},
            "nearer face, and so at most 4 mm",
        ),
        (PIPE, {**FLAW, "side": None}, {"pressure": 1}, "give its side"),
        (PIPE, FLAW, {"stress": 1}, "takes pressure, force, moment, torque"),
        (PIPE, [FLAW, FLAW], {"pressure": 1}, "crack.1: meets another crack"),
        (PIPE, {**FLAW, "depth": 0.01, "half_length": 100}, {"pressure": 1}, "solve.max_elements"),
        (
            SQUARE,
            {**CORNER, "points": [[30, 0], [35, 0]]},
            {"on": "crack", "pressure": 1},
            "outside",
        ),
        (
            SQUARE,
            {**CORNER, "mouth_near": [0, 0]},
            {"on": [0, 30], "force": [0, 1]},
            "do not balance",
        ),
        (
            SQUARE,
            {**CORNER, "mouth_near": [0, 0]},
            {"on": [0, 30], "force": [0, 1, 1]},
            "its plane",
        ),
    ],
)
def test_what_cannot_be_solved_is_refused_with_the_reason(part, crack, load, message):
    with pytest.raises(InputError, match=message):
        fem_crack.sif(solid(part, crack, load))
