"""A stress or a temperature from the user's own model: profiles, and fields in mesh files."""

import math

import meshio
import numpy as np
import pytest

import fem_crack
import fem_crack.output.save
from fem_crack import Case, InputError

ROOT_MM = math.sqrt(1000)  # MPa√mm in one MPa√m
CORNERS = [[-20, -40], [20, -40], [20, 40], [-20, 40]]
PLATE = Case(
    part={"kind": "outline", "outline": CORNERS, "thickness": 8, "state": "plane-stress"},
    material={"E": 2e5, "nu": 0.3, "expansion": 1e-5},
    crack={"points": [[-20, 0], [-12, 5]]},
    load=[{"on": CORNERS[:2], "moment": -2e5}, {"on": CORNERS[2:], "moment": 2e5}],
)
BENDING = 2e5 / (8 * 40**3 / 12)  # MPa for each mm from the middle
slow = pytest.mark.slow


def grid(half_width=20, count=9):
    x, y = np.meshgrid(np.linspace(-half_width, half_width, count), np.linspace(-40, 40, 5))
    first = np.arange(x.size).reshape(x.shape)[:-1, :-1].ravel()
    cells = first[:, None] + [0, 1, count + 1, count]
    return np.column_stack([x.ravel(), y.ravel(), 0 * x.ravel()]), [("quad", cells)]


def written(path, arrays, scale=1.0, **shape):
    points, cells = grid(**shape)
    data = {name: make(points[:, 0]) for name, make in arrays.items()}
    meshio.write(path, meshio.Mesh(points * scale, cells, point_data=data))
    return str(path)


def bent(x):
    return np.outer(BENDING * np.asarray(x), [0, 1, 0, 0, 0, 0])


def on_faces(**load):
    return PLATE.with_values({"load": {"on": "crack", **load}})


def K_of(case):
    tip = fem_crack.sif(case).tips[0]
    return np.array([tip.K_I, tip.K_II])


@slow
def test_a_field_gives_the_K_of_the_load_that_made_it(tmp_path):
    """The crack is slanted, so its faces let go of a shear too."""
    arrays = {"S": lambda x: 1e6 * bent(x), "U": lambda x: np.outer(x, [1, 1, 1])}
    name = written(tmp_path / "model.vtu", arrays, scale=1e-3)
    case = on_faces(field={"file": name, "length_unit": "m", "stress_unit": "Pa"})
    result, direct = fem_crack.sif(case), fem_crack.sif(PLATE).tips[0]
    (tip,) = result.tips
    assert abs(direct.K_II) > 0.2 * abs(direct.K_I)
    assert (tip.K_I, tip.K_II, tip.J) == pytest.approx(
        (direct.K_I, direct.K_II, direct.J), rel=2e-3
    )
    assert any("is read as xx, yy, zz, xy, yz, xz" in note for note in result.notes)
    fixed = K_of(case.with_values({"mesh": {"size": 3, "tip_size": 0.3}}))
    assert fixed == pytest.approx([direct.K_I, direct.K_II], rel=0.01)
    with pytest.warns(UserWarning, match="leaves out the stress"):
        change = result.field().stress_at([-11.5, 5.5])[0]
    whole = fem_crack.sif(PLATE).field().stress_at([-11.5, 5.5])[0]
    assert change + bent([-11.5])[0, [0, 1, 3]] == pytest.approx(whole, abs=0.02 * abs(whole).max())


@slow
def test_this_program_s_own_field_is_in_mm_whatever_the_case_s_units(tmp_path, without_scenes):
    holed = Case(
        units={"length": "in", "stress": "ksi"},
        part={"kind": "plate-with-hole", "width": 3, "radius": 0.3, "thickness": 0.2},
        material={"E": 1e4, "nu": 0.3},
        crack={"length": 0.1},
        load={"stress": 10},
    )
    fem_crack.save(fem_crack.stress(holed), tmp_path / "out")
    load = {"on": "crack", "field": str(tmp_path / "out/field.vtu")}
    assert K_of(holed.with_values({"load": load}))[0] == pytest.approx(K_of(holed)[0], rel=3e-3)


@slow
def test_a_profile_cycles_unless_it_is_steady():
    square = {"crack.points": [[-20, 0], [-12, 0]], "cycles": {"ratio": 0}, "stop": {"length": 9}}
    square["growth"] = {"law": "bs7910-air-simple"}
    profile = {"on": "crack", "profile": [[0, 20 * BENDING], [40, -20 * BENDING]]}
    direct = PLATE.with_values(square | {"load.0.moment": 2e5, "load.1.moment": -2e5})
    life = fem_crack.grow(PLATE.with_values(square | {"load": profile}))
    assert life.cycles == pytest.approx(fem_crack.grow(direct).cycles, rel=5e-3)
    with pytest.raises(InputError, match="nothing cycles"):
        fem_crack.grow(PLATE.with_values(square | {"load": profile | {"steady": True}}))


@slow
def test_a_plane_field_loads_a_corner_crack(tmp_path):
    corner = {"part.state": "3d", "solve.tolerance": 0.015}
    corner["crack"] = {"shape": "corner", "mouth_near": [20, 0], "depth": 3, "length": 4}
    field = on_faces(field=written(tmp_path / "model.vtu", {"stress": bent}))
    ours, direct = (fem_crack.sif(case.with_values(corner)).tips for case in (field, PLATE))
    assert [tip.K_I for tip in ours] == pytest.approx([tip.K_I for tip in direct], rel=5e-3)


@slow
def test_a_temperature_has_the_K_of_its_stress(tmp_path):
    """In a long free strip, ΔT = x² leaves σ = Eα (b²/3 − x²) along it: Timoshenko and Goodier."""
    name = written(tmp_path / "heat.vtu", {"Temperature": lambda x: -0.2 * x**2}, count=201)
    long = {"part.outline": [[-20, -100], [20, -100], [20, 100], [-20, 100]]}
    long["crack.points"] = [[-20, 0], [-14, 0]]
    heated = fem_crack.sif(PLATE.with_values(long | {"load": {"temperature": name}}))
    x = np.linspace(-20, 0, 101)
    profile = np.column_stack([x + 20, 0.2 * 2 * (x**2 - 400 / 3)])
    (tip,) = heated.tips
    released = K_of(on_faces(profile=profile).with_values(long))[0]
    assert tip.K_I == pytest.approx(released, rel=3e-3)
    assert tip.J == pytest.approx((tip.K_I * ROOT_MM) ** 2 / 2e5, rel=5e-3)
    assert any("The part leaves the mesh" in warning for warning in heated.warnings)


@slow
def test_it_says_where_the_crack_leaves_the_mesh(tmp_path):
    name = written(tmp_path / "model.vtu", {"stress": lambda x: -bent(x)}, half_width=15)
    result = fem_crack.sif(on_faces(field=name))
    assert any(f"leaves the mesh of {name} at (-20, 0" in line for line in result.warnings)


@slow
@pytest.mark.parametrize(
    ("arrays", "options", "message"),
    [
        ({"U": bent}, {}, "set `array` to one of U"),
        ({"stress": bent, "stress_old": bent}, {}, "one of stress, stress_old"),
        ({"stress": bent}, {"array": "stres"}, "did you mean 'stress'"),
        ({"stress": bent}, {"components": ["xx", "yy", "xy"]}, "has 6 columns"),
        ({"stress": lambda x: np.nan * bent(x)}, {}, "not finite"),
        ({"S22": lambda x: x}, {}, "lacks xx, xy"),
    ],
)
def test_a_doubtful_file_is_refused_with_the_reason(tmp_path, arrays, options, message):
    with pytest.raises(InputError, match=message):
        fem_crack.sif(on_faces(field={"file": written(tmp_path / "a.vtu", arrays), **options}))


@slow
@pytest.mark.parametrize("name", ["a.vtu", "a.msh", "a.vtk", "a.xdmf", "a.odb"])
def test_a_damaged_file_is_refused_in_silence(tmp_path, capsys, name):
    (tmp_path / name).write_text("not a mesh")
    with pytest.raises(InputError, match=f"load.field: .*{name}: is .*save it as .vtu"):
        fem_crack.sif(on_faces(field=str(tmp_path / name)))
    assert capsys.readouterr() == ("", "")
