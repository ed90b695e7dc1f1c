"""A solid's field, against Sneddon's penny-shaped crack, and its pictures."""

import warnings
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image
from skfem import Functional
from skfem.helpers import ddot, sym_grad, trace
from skfem.models.elasticity import lame_parameters

from fem_crack import Case, InputError, load_result, report, save, sif
from fem_crack.results.frames import solid_frame, with_frames

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:This field has an estimated")]

E, NU, STRESS, SIDE = 2e5, 0.3, 100.0, 40.0
CENTRE = np.array([0, 0, SIDE / 2])


@pytest.fixture(scope="module")
def penny():
    """A crack of radius 1 in a cube, whose finite size changes the field by about 0.01 %."""
    sizes = dict.fromkeys(("thickness", "width", "height"), SIDE)
    return sif(
        Case(
            part={"kind": "surface-cracked-plate", "state": "3d", **sizes},
            material={"E": E, "nu": NU},
            crack={"shape": "embedded", "height": 2, "half_length": 1, "ligament": SIDE / 2 - 1},
            load={"stress": STRESS},
        )
    )


def sneddon(radius, height):
    """The stress along the load, from "The distribution of stress in the neighbourhood of a crack
    in an elastic solid", with its Hankel integrals in closed form."""
    s = np.abs(height) - 1j
    root = np.sqrt(s**2 + radius**2)
    longer = (np.hypot(1 + radius, height) + np.hypot(1 - radius, height)) / 2
    terms = (
        (1 / root).real - np.arcsin(1 / longer) + s.real * ((s / root**3).real - (1 / root).imag)
    )
    return STRESS * (1 + 2 / np.pi * terms)


# The bounds are docs/fields.md's figures, with room for another mesh.
@pytest.mark.parametrize(
    ("distance", "usual", "worst"),
    [
        (0.001, 0.005, 0.02),
        (0.01, 0.012, 0.04),
        (0.1, 0.025, 0.12),
        (1, 0.01, 0.05),
        (5, 0.001, 0.005),
    ],
)
def test_the_stress_round_the_front_is_sneddons(penny, distance, usual, worst):
    along, around = np.random.default_rng(0).uniform(-np.pi, np.pi, (2, 300))
    radius, height = 1 + distance * np.cos(around), distance * np.sin(around)
    points = CENTRE + np.column_stack([radius * np.cos(along), height, radius * np.sin(along)])
    found = penny.field().stress_at(points)[:, 1]
    gaps = (found - sneddon(np.abs(radius), height)) / sneddon(1 + distance, 0.0)
    assert np.sqrt(np.mean(gaps**2)) < usual
    assert np.abs(gaps).max() < worst


def test_the_crack_opens_as_an_ellipsoid(penny):
    radii = np.array([0, 0.3, 0.6])
    above = np.column_stack([radii, np.full(3, 1e-5), np.zeros(3)])
    upper, lower = (penny.field().displacement_at(CENTRE + above * [1, s, 1]) for s in (1, -1))
    exact = 8 * (1 - NU**2) * STRESS / (np.pi * E) * np.sqrt(1 - radii**2)
    assert (upper - lower)[:, 1] == pytest.approx(exact, rel=0.01)  # twice K's tolerance


def test_points_that_have_no_stress(penny):
    field = penny.field()
    on_the_front, outside = field.stress_at([[np.cos(1), 0, 20 + np.sin(1)], [0, 0, 41]])
    assert np.isinf(on_the_front).all()
    assert np.isnan(outside).all()
    with pytest.raises(InputError, match="rows of x, y and z"):
        field.stress_at([[1, 2]])
    with pytest.raises(InputError, match="tube round the front"):
        field.plastic_zone()


def test_the_field_says_that_it_is_coarse(penny):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        penny.field()
    assert "nine elements of ten" in str(caught[0].message)


def test_pyvista_and_scikit_fem_get_the_same_field(penny):
    field = penny.field()
    line = field.to_pyvista().sample_over_line((1.5, 0, 20), (9, 0, 20))
    assert line["yy"] == pytest.approx(sneddon(line.points[:, 0], 0.0), rel=0.03)
    lam, mu = lame_parameters(E, NU)
    density = Functional(lambda w: mu * ddot(e := sym_grad(w.u), e) + lam / 2 * trace(e) ** 2)
    basis, u = field.to_skfem()
    added = density.assemble(basis, u=basis.interpolate(u)) - STRESS**2 / (2 * E) * SIDE**3
    # The crack's share is a ten-thousandth of the whole, and lacks the cubic modes here.
    assert added == pytest.approx(8 * (1 - NU**2) * STRESS**2 / (3 * E), rel=0.05)


def test_a_series_is_saved_drawn_loaded_and_reported(tmp_path):
    result = sif(
        Case(
            part={"kind": "sent", "width": 10, "thickness": 5, "state": "3d"},
            material={"E": E, "nu": NU},
            crack={"shape": "corner", "length": 2, "depth": 2},
            load={"stress": STRESS},
            solve={"tolerance": 0.015},
        )
    )
    # A grown crack has no key points, and is solved when it is wanted: here at half the load.
    (own,) = result.attachments.frames
    bare = replace(own.body, cracks=(replace(own.body.cracks[0], key_points=()),))
    with_frames(result, [solid_frame(own.problem, bare, 0.0, (0.5,)), own])
    names = {path.name for path in save(result, tmp_path, field="zz", size=(440, 320))}
    assert {"series.pvd", "step_0000.vtu", "model.png", "K-front.png", "stress.png"} <= names
    assert Image.open(tmp_path / "growth.gif").n_frames == 2
    pixels = np.asarray(Image.open(tmp_path / "tip.png").convert("RGB"), int)[80:240, 80:300]
    assert (np.ptp(pixels, axis=-1) > 30).mean() > 0.5  # the part fills the close-up, in colour

    loaded, point = load_result(tmp_path), [4, 1, 3]
    whole = result.field().stress_at(point)
    assert loaded.field().stress_at(point) == pytest.approx(whole)
    assert loaded.field(0).stress_at(point) == pytest.approx(whole / 2, abs=0.01 * STRESS)
    assert loaded.field(0).caption == "cracked"
    axes = Figure().add_subplot()
    loaded.plot("model", ax=axes)
    assert "100 MPa" in [text.get_text() for text in axes.texts]
    assert report(tmp_path).read_text(encoding="utf-8").count("<img") == 5


def test_a_plane_field_lacks_the_solids_stresses(compact, tmp_path):
    result = sif(compact.with_values({"solve.k": "handbook"}))
    with pytest.raises(InputError, match="only a solid has 'yz'"):
        save(result, tmp_path, field="yz")
