"""A STEP or BREP file to one checked solid, with its units, faces and names."""

import math

import numpy as np
import pytest

from fem_crack import Case, InputError, mesh
from fem_crack.analyses.common.solid_problem import solid_problem_of
from fem_crack.core.files import files_read
from fem_crack.parallel.bundle import Bundler

pytestmark = pytest.mark.slow  # each file takes a child process

NAMES = {"side": (0, 1), "foot": (2,), "tête; it's": (3,), "crack-face": (4,)}


def test_a_block_has_its_faces_and_names(placed):
    problem = placed("block.step")
    part = problem.part
    assert part.solid.names == NAMES and not problem.warnings and not problem.notes
    assert part.solid.areas == pytest.approx([800, 800, 400, 400, 3200, 3200])
    assert part.box == pytest.approx(np.array([[-20, -40, 0], [20, 40, 10]]), abs=1e-5)
    assert part.faces[2].center == pytest.approx([0, -40, 5]) and part.faces[2].names == ("foot",)


@pytest.mark.parametrize("name", ["block.step", "pipe.step", "loft.step", "littered.step"])
def test_each_listed_point_picks_its_own_face(placed, name):
    part = placed(name).part
    for face in part.faces:
        distances = part.distances(face.point)
        assert distances[face.number] < 1e-6 and np.sort(distances)[1] > 1


@pytest.mark.parametrize(
    ("name", "length_unit", "units", "size", "warning"),
    [
        ("inch.step", None, "mm", 25.4, "states a unit of 25.4 mm"),
        ("inch.step", None, "in", 25.4, None),
        ("inch.step", "mm", "mm", 1, "overrides the file's own unit"),
        ("block.step", "m", "mm", 1000, "overrides the file's own unit"),
        ("block.brep", None, "in", 25.4, "is read in in"),
        ("block.brep", "cm", "in", 10, None),
    ],
)
def test_units(placed, name, length_unit, units, size, warning):
    problem = placed(name, length_unit, units={"length": units})
    assert problem.part.solid.areas[0] == pytest.approx(800 * size**2)
    assert problem.part.distances(np.array([0, 0, -size]))[4] == pytest.approx(size)
    assert [warning in text for text in problem.warnings] == [True] * bool(warning)


def test_a_closed_shell_is_sewn_and_keeps_its_names(placed):
    problem = placed("shell.step")
    assert "6 faces were sewn" in problem.notes[0]
    (foot,) = problem.part.solid.names["foot"]
    assert problem.part.faces[foot].center == pytest.approx([0, -40, 5])


def test_a_void_is_kept_and_litter_is_counted(placed):
    problem = placed("littered.step")
    assert sum(problem.part.solid.areas) == pytest.approx(2400 + 36 * math.pi)
    assert problem.warnings == ["1 of the file's faces bound no solid, and were left out."]
    assert "1 loose curve" in problem.notes[0]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("open.step", r"open shell, with no face beyond the edge through \(-?20, 0, 10\) mm"),
        ("two.step", "holds 2 solids; save the cracked one alone"),
        ("shells.step", "several shells"),
        ("flat.step", 'is flat.*kind = "file"'),
        ("wire.brep", "no solid and no face"),
        ("absent.step", "no such file"),
        ("part.stl", "save it as .step or .brep"),
    ],
)
def test_what_is_no_one_solid_is_refused(placed, name, cause):
    with pytest.raises(InputError, match=f"part.path: .*{name}: .*{cause}"):
        placed(name)


@pytest.mark.parametrize(
    ("source", "suffix", "share"),
    [("step", "step", 0), ("step", "step", 0.5), ("step", "brep", 1), ("brep", "brep", 0.5)],
)
def test_a_damaged_file_is_refused(solids, placed, source, suffix, share):
    content = (solids / f"block.{source}").read_bytes()
    (solids / f"damaged.{suffix}").write_bytes(content[: int(share * len(content))])
    with pytest.raises(InputError, match="save it again"):
        placed(f"damaged.{suffix}")


def test_a_plane_part_that_is_a_solid_is_told_its_kind(solids):
    with pytest.raises(InputError, match=r'part\.kind = "solid"'):
        mesh(Case(part={"kind": "file", "path": solids / "shaft.step", "thickness": 1}))


def test_the_file_is_recorded_and_travels_to_workers(solids, case_of):
    (path := solids / "copy.step").write_bytes((solids / "block.step").read_bytes())
    with files_read() as read:
        solid_problem_of(case_of("copy.step"), needs_crack=False)
    bundle = Bundler().pack(case_of("copy.step"))
    path.unlink()
    with bundle.use_files():
        assert solid_problem_of(bundle.case(), needs_crack=False).part.solid.names == NAMES
    assert read.keys() == {path}
