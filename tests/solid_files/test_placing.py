"""Cracks, loads and supports on a solid from a file, against its geometry in closed form."""

import math

import numpy as np
import pytest

from fem_crack import InputError
from fem_crack.geometry import edges
from fem_crack.problem.channels import CYCLIC, STEADY

pytestmark = pytest.mark.slow  # each file takes a child process

X, Y, Z = (1, 0, 0), (0, 1, 0), (0, 0, 1)


def crack(center, radii, normal=Y, axis=X):
    return {"center": center, "normal": normal, "axis": axis, "radii": radii}


def tips(problem):
    return {
        point.name: (*point.front.points(point.parameter).round(3).tolist(), point.length)
        for point in problem.cracks[0].key_points
    }


def section_area(problem):
    loops = problem.cracks[0].sheets[0].section.loops
    outer, *holes = sorted((abs(edges.area(loop)) for loop in loops), reverse=True)
    return outer - sum(holes)


def test_the_angle_runs_from_the_axis_toward_normal_cross_axis(placed):
    problem = placed("block.step", crack=crack((0, 0, 5), (4, 2), axis=(1, 0.003, 0)))
    assert list(tips(problem).items()) == [
        ("depth", (0, 0, 3, 2)),
        ("other depth", (0, 0, 7, 2)),
        ("length", (4, 0, 5, 4)),
        ("other length", (-4, 0, 5, 4)),
    ]
    assert problem.cracks[0].fronts[0].is_closed and section_area(problem) == pytest.approx(400)


@pytest.mark.parametrize(
    ("center", "radii", "fronts", "names"),
    [
        ((0, 0, 0), (6, 3), 1, ["depth", "length", "other length"]),
        ((0, 0, -0.01), (6, 3), 1, ["depth", "length", "other length"]),
        ((0, 0, -1), (6, 3), 1, ["depth"]),
        ((20, 0, 10), (6, 3), 1, ["depth", "length"]),
        ((0, 0, 5), (6, 30), 2, ["length", "other length"]),
        ((21, 0, 11), (5, 5), 1, ["middle"]),
    ],
)
def test_the_part_cuts_the_ellipse(placed, center, radii, fronts, names):
    problem = placed("block.step", crack=crack(center, radii))
    assert len(problem.cracks[0].fronts) == fronts and list(tips(problem)) == names


def test_a_cracks_size_is_that_of_its_first_tip(placed):
    problem = placed("block.step", crack=crack((0, 0, 0), (6, 3))).with_size(4)
    assert [tip[-1] for tip in tips(problem).values()] == [4, 8, 8]


def test_only_the_wall_that_is_cracked_is_in_the_section(placed):
    axial = placed("pipe.step", crack=crack((50, 0, 0), (8, 4), axis=Z))
    assert section_area(axial) == pytest.approx(3000) and tips(axial)["depth"] == (54, 0, 0, 4)
    around = placed("pipe.step", crack=crack((50, 0, 0), (8, 4), Z, Y))
    assert section_area(around) == pytest.approx(1100 * math.pi)


@pytest.mark.parametrize(("z", "tilt"), [(0, 0), (-1e-3, 0), (1e-3, 1e-4)])
def test_a_shoulder_in_the_plane_is_no_material(placed, z, tilt):
    problem = placed("shaft.step", crack=crack((10, 0, z), (4, 3), (tilt, 0, 1), Y))
    assert section_area(problem) == pytest.approx(100 * math.pi)
    assert tips(problem) == {"depth": (7, 0, 0, 3)}
    assert any("put through an edge" in note for note in problem.notes) == bool(z)


def test_a_spline_face_is_traced(placed):
    problem = placed("loft.step", crack=crack((0, 6, 0), (0.2, 0.1), Z))
    assert section_area(problem) == pytest.approx(54 * math.pi, rel=1e-4)
    (front,) = problem.cracks[0].fronts
    end = front.points(front.start)
    assert problem.part.distances(end).min() < 1e-5


@pytest.mark.parametrize(
    ("name", "table", "cause"),
    [
        ("block.step", crack((0, 0, 20), (3, 2)), r"misses.*\(20, 40, 10\) mm: .* is 10 mm from"),
        ("block.step", crack((0, 50, 5), (3, 2)), "misses.*plane cuts no material"),
        ("block.step", crack((0, 40, 5), (3, 2)), "misses.*on the surface"),
        ("block.step", crack((0, 0, 5), (50, 50)), "covers all the material"),
        ("fork.step", crack((3, 5, 20), (20, 14), Z), r"covers all .* round \(5, 5, 20\)"),
        ("block.step", crack((0, 0, 2), (3, 2)), r"tangent to the part's surface at \(.*, 0\)"),
        ("block.step", crack((0, 0, 1.9995), (3, 2)), "tangent"),
        ("block.step", crack((0, 0, 0), (12, 10)), "tangent"),
        ("block.step", crack((0, 0, -1.9995), (3, 2)), "tangent"),
        ("fork.step", crack((5, 0, 30), (3, 2), Z), "its plane is tangent"),
        ("block.step", {"length": 3}, "give center, normal, axis and radii"),
        ("block.step", [crack((0, 0, 0), (3, 2)), crack((4, 0, 0), (3, 2))], "crack.1: meets"),
    ],
)
def test_a_crack_that_has_no_K_is_refused(placed, name, table, cause):
    with pytest.raises(InputError, match=cause):
        placed(name, crack=table)


def test_cracks_far_apart_in_one_section_do_not_meet(placed):
    tables = [crack((side * 47, 0, 0), (8, 4), Z, Y) for side in (1, -1)]
    assert len(placed("pipe.step", crack=tables).cracks) == 2


def test_loads_and_supports(placed):
    problem = placed(
        "block.step",
        load=[
            {"on": "side", "force": [0, "3.2 kN", 0]},
            {"on": {"face_near": [3, 40, 4]}, "traction": [1, 2, 3]},
            {"on": {"face_near": [0, 0, 10]}, "pressure": 7, "steady": True},
        ],
        support={"on": "foot", "fix": "xz"},
    )
    body = problem.loaded([CYCLIC, STEADY])
    up = np.array([[0.0, 0.0, 1.0]])
    found = [[(f.faces, *f.traction(up, up)[0].round(9)) for f in case] for case in body.load_cases]
    assert found == [[((0, 1), 0, 2, 0), ((3,), 1, 2, 3)], [((5,), 0, 0, -7)]]
    assert (body.supports[0].faces, body.supports[0].axes) == ((2,), (0, 2))
    assert "load.1 is on face 3 (plane), of 400 mm², centred at (0, 40, 5) mm." in problem.notes
    assert not problem.warnings


def test_the_halves_of_a_cylinder_are_one_face(placed):
    load = {"on": {"face_near": [0, 50, 0]}, "pressure": 1}  # on the line between them
    problem = placed("pipe.step", load=load)
    (found,) = problem.loaded([CYCLIC]).load_cases[0]
    assert sum(problem.part.solid.areas[f] for f in found.faces) == pytest.approx(3e4 * math.pi)
    assert len(found.faces) == 2 and not problem.warnings
    assert "only a piece" in placed("pipe.step", load=load | {"on": "half"}).warnings[0]


@pytest.mark.parametrize(
    ("tables", "warning"),
    [
        ({"load": {"on": {"face_near": [0, 90, 5]}, "pressure": 1}}, "is 50 mm from the nearest"),
        ({"load": {"on": {"face_near": [0, 40, 0]}, "pressure": 1}}, "as near to face"),
        (
            {"load": {"on": "foot", "force": [0, 1, 0]}, "support": {"on": "foot", "fix": "y"}},
            "load acts on face 2, which a support holds",
        ),
        (
            {"load": {"on": "crack-face", "pressure": 1}, "crack": crack((0, 0, 0), (3, 2))},
            'add a load on = "crack"',
        ),
    ],
)
def test_a_doubtful_place_earns_a_warning(placed, tables, warning):
    assert warning in placed("block.step", **tables).warnings[0]


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"load": {"on": "feet", "pressure": 1}}, "load.on: no face is named 'feet'; use"),
        ({"load": {"on": "fot", "pressure": 1}}, "did you mean 'foot'"),
        ({"load": {"pressure": 1}}, "load.on: is missing"),
        ({"load": {"on": [1, 2], "pressure": 1}}, "a place in a plane part"),
        ({"support": {"on": {"hole_near": [1, 2]}, "fix": "x"}}, "support.on: is a place in a"),
        ({"load": {"on": "foot", "force": [1, 2]}}, "force has three values"),
        ({"load": {"on": "foot", "stress": 1}}, "no stress; .* negative pressure"),
        ({"residual": {"profile": [[0, 1], [1, 1]]}}, 'pressure on = "crack"'),
        ({"zone": {"name": "a", "polygon": [[0, 0], [1, 0], [0, 1]]}}, "no zone that is an area"),
    ],
)
def test_plane_forms_are_refused(placed, tables, cause):
    with pytest.raises(InputError, match=cause):
        placed("block.step", **tables)
