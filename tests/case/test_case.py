import pickle

import numpy as np
import pytest

from fem_crack import Case, InputError, grow, mesh, sif

HOLE = {"center": [5, 12], "radius": 1, "name": "pin"}


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"part.widht": 3}, r"part\.widht: unknown key; did you mean 'width'"),
        ({"materail.E": 3}, "did you mean 'material'"),
        ({"part.kind": "c(t)"}, r"part\.kind: unknown kind 'c\(t\)'; did you mean 'ct'"),
        ({"part.kind": None, "part.knid": "ct"}, "knid: unknown key; did you mean 'kind'"),
        ({"part.thickness": None}, r"part\.thickness: is missing"),
        ({"part.thickness": -1}, r"part\.thickness: must be greater than 0"),
        ({"part.width": True}, "expected a number"),
        ({"part.width": float("nan")}, "finite"),
        ({"part.state": "plane strain"}, "must be 'plane-strain', 'plane-stress' or '3d'"),
        ({"growth.k_unit": None}, r"growth\.k_unit: is missing"),
        ({"growth.rate_unit": "m"}, r"growth\.rate_unit: 'm' is not a unit of a growth rate"),
        ({"material.toughness": 37}, r"material\.toughness: a value of K needs its unit"),
        ({"material.nu": 0.5}, r"material\.nu"),
        ({"load.force": "3 mm"}, r"load\.force: 'mm' is not a unit of a force"),
        ({"load": {"stress": 3}}, "'ct' takes force"),
        ({"load.steady": True}, "nothing cycles"),
        ({"crack.length": 75}, r"crack\.length: 75 mm runs through the part"),
        ({"crack.length": 1e-5, "part.kind": "sent", "load": {"stress": 1}}, "the limit is 1e-06"),
        ({"part": {"kind": "charpy"}, "crack.length": 1.5}, "does not pass the notch"),
        ({"stop.length": 10}, r"stop\.length: 10 mm is not beyond"),
        ({"cycles.ratio": 1}, "no cycles"),
        ({"cycles.ratio": -1}, r"growth\.compression"),
        ({"cycles": None}, r"the \[cycles\] table is missing"),
        ({"format": 2}, "newer than this release"),
        ({"solve.max_elements": 50}, r"solve\.max_elements: .* raise it"),
        ({"solve.max_steps": 2}, r"solve\.max_steps: .* raise the limit"),
    ],
)
def test_refusals_name_the_file_the_key_and_the_cause(compact, values, message):
    with pytest.raises(InputError, match=message) as refusal:
        grow(compact.with_values(values))
    assert str(refusal.value).count("ct-paris.toml: ") == 1
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"crack.points": [[-1, 8], [3, 8]]}, r"\(-1, 8\) mm is outside the part"),
        ({"crack.points": [[0, 8], [7, 8]]}, "both ends are on the boundary"),
        ({"crack.points": [[0, 8], [9, 8]]}, "outside the part"),
        ({"crack.points": [[2, 8], [2, 8]]}, "has no length"),
        ({"crack.points": [[0, 8], [4, 8], [3, 9], [2, 7]]}, "meets itself"),
        ({"crack.points": [[0, 12], [6.5, 12]], "part.holes": [HOLE]}, "leaves the material"),
        ({"crack": [{"points": [[0, 8], [4, 8]]}, {"points": [[2, 7], [2, 9]]}]}, "another crack"),
        ({"crack": {"length": 2}}, "takes points"),
        ({"part.outline": [[0, 0], [7, 16], [7, 0], [0, 16]]}, "crosses or touches itself"),
        ({"part.holes": [{"center": [7, 3], "radius": 1}]}, "not wholly inside"),
        ({"part.holes": [HOLE, {"center": [4, 12], "radius": 1}]}, "overlaps hole 0"),
        ({"support": None}, r"moving in x \(net force 7 N\)"),
        ({"support.fix": "y"}, "moving in x"),
        ({"support.on": [0, 0]}, r"rotating about \(0, 0\) mm \(net moment -112 N·mm\)"),
        ({"support.on": [0, 8]}, "on the crack"),
        ({"load.on": [[0, 15], [7, 15]]}, "does not run along a straight edge"),
        ({"load.on": [[0, 16], [9, 16]]}, "does not run along a straight edge"),
        ({"load.on": [7, 16]}, "cannot act on a point"),
        ({"load.on": "pim", "part.holes": [HOLE]}, "did you mean 'pin'"),
        ({"load.pressure": 1}, "exactly one of"),
        ({"solve.k": "handbook"}, "no handbook formula"),
    ],
)
def test_geometry_that_cannot_be_solved_is_refused(shear, values, message):
    with pytest.raises(InputError, match=message):
        sif(shear.with_values(values))


@pytest.mark.parametrize(
    "values",
    [
        {"material.E": 2.1e11},
        {"material.E": 210},
        {"part.width": 0.075, "crack.length": 0.016},
    ],
)
def test_odd_bare_numbers_warn_of_units(handbook, values):
    assert "units look wrong" in sif(handbook.with_values(values)).warnings[0]


def test_odd_numbers_with_units_do_not(handbook):
    assert not sif(handbook.with_values({"part.width": "0.5 mm", "crack.length": 0.2})).warnings


def test_near_misses_warn(shear):
    (warning,) = mesh(shear.with_values({"crack.points": [[0.01, 8], [3.5, 8]]})).warnings
    assert "short of the boundary" in warning
    pinned = [{"on": [0, 0], "fix": "xy"}, {"on": [7, 0], "fix": "xy"}]
    assert "point supports" in mesh(shear.with_values({"support": pinned})).warnings[0]
    pinned[1]["fix"] = "y"
    assert not mesh(shear.with_values({"support": pinned})).warnings


def test_a_case_is_immutable_and_travels():
    crack = {"points": np.array([[0.0, 1.0], [2.0, 1.0]])}
    case = Case(crack=crack)
    crack["points"][1, 0] = 9
    case.to_dict()["crack"].clear()
    assert case.with_values({"crack.0.points": [[0, 0], [1, 1]]}) != case
    assert case.to_dict() == {"crack": {"points": [[0, 1], [2, 1]]}}
    assert pickle.loads(pickle.dumps(case)) == case == Case(**case.to_dict())
