"""Regenerate README.md's tables of K in solids, on an otherwise idle Linux machine with ccx."""

import contextlib
import os
import subprocess
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from unittest.mock import patch

import numpy as np

import fem_crack
from fem_crack.analyses.common.solid_problem import solid_problem_of
from fem_crack.fe.solid import solver
from fem_crack.intensity import solid_adaptive
from fem_crack.intensity.front_values import FrontSolution
from fem_crack.meshing.solid.mesh import SolidMesh
from fem_crack.meshing.solid.mesher import mesh_solid
from fem_crack.meshing.solid.sizing import USUAL_TOLERANCE, first_sizing
from fem_crack.output.deck import write_solid_deck
from fem_crack.problem.channels import TOTAL
from studies.benchmarks.timing import in_a_new_process, kilobytes, race
from studies.pages import fill, table

CASE = fem_crack.Case(
    part={"kind": "surface-cracked-plate", "thickness": 10, "width": 100, "height": 200}
    | {"state": "3d"},
    crack={"depth": 5, "half_length": 10},
    load={"stress": 100},
    material={"E": 2e5, "nu": 0.3},
)
PROBLEM = solid_problem_of(CASE)
BODY = PROBLEM.loaded([TOTAL])
ANGLES = np.radians(np.arange(10, 171, 5))
MANY = 10**6  # elements


def mesh_for(tolerance: float) -> SolidMesh:
    return mesh_solid(BODY, first_sizing(BODY, tolerance), MANY)


def mesh_with(unknowns: int) -> SolidMesh:
    """Return a mesh that has about so many quadratic unknowns."""
    tolerance = USUAL_TOLERANCE
    for _ in range(6):
        mesh = mesh_for(tolerance)
        if abs((ratio := 3 * len(mesh.points) / unknowns) - 1) < 0.03:
            break
        tolerance *= ratio
    return mesh


def calculix(mesh: SolidMesh) -> tuple[float, dict[int, list[float]]]:
    """Return CalculiX's seconds on all cores, and the displacements of the faces' nodes."""
    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder, "job.inp")
        write_solid_deck(deck, BODY, mesh, PROBLEM.elasticity)
        # It is not charged for writing its fields.
        deck.write_text(deck.read_text().split("*NODE FILE")[0] + "*END STEP\n")
        settings = os.environ | {"OMP_NUM_THREADS": str(os.cpu_count())}
        start = time.perf_counter()
        subprocess.run(["ccx", "job"], cwd=folder, env=settings, capture_output=True, check=True)
        seconds = time.perf_counter() - start
        rows = [line.split() for line in deck.with_suffix(".dat").read_text().splitlines()]
    moved = {int(row[0]) - 1: list(map(float, row[1:])) for row in rows if len(row) == 4}
    return seconds, moved


def solver_table() -> str:
    mesh = mesh_with(150_000)
    ours = solver.SolidSolution(BODY, mesh, PROBLEM.elasticity, order=2).displacements[0]
    (seconds,) = race(lambda: solver.SolidSolution(BODY, mesh, PROBLEM.elasticity, 2), rounds=3)
    their_seconds, theirs = calculix(mesh)
    on_the_faces = ours[list(theirs)]
    gap = np.abs(on_the_faces - list(theirs.values())).max() / np.abs(on_the_faces).max()
    rows = [
        [name, f"{3 * len(mesh.points):,}", f"{own:.1f}", f"{own / seconds:.1f}"]
        for name, own in (("Our assembly and solve", seconds), ("CalculiX", their_seconds))
    ]
    return (
        table(["", "Unknowns", "Time [s]", "Time / ours"], rows)
        + f"\n\nThe faces' displacements differ by {gap:.0e} of the largest."
    )


def _K(solution: solver.SolidSolution) -> np.ndarray:
    return FrontSolution(solution, 0).K_at(ANGLES)[0, :, 0]


def _quadratic_K(mesh: SolidMesh) -> np.ndarray:
    solution = solver.SolidSolution(BODY, mesh, PROBLEM.elasticity)
    solution.displacements = solution.quadratic_displacements
    return _K(solution)


def intensity_table() -> str:
    truth = _K(solver.SolidSolution(BODY, mesh_with(250_000), PROBLEM.elasticity))
    solved = solid_adaptive.solve_solid(BODY, PROBLEM.elasticity, USUAL_TOLERANCE, MANY)
    error = np.abs(_K(solved.solution) / truth - 1).max()
    (ours,) = race(lambda: fem_crack.sif(CASE), rounds=7)
    rows = [["`sif`, with its estimate", solved.solution.space.unknowns, error, ours]]
    for tolerance in USUAL_TOLERANCE * 0.8 ** np.arange(-2, 12):
        mesh = mesh_for(tolerance)
        if (own := np.abs(_quadratic_K(mesh) / truth - 1).max()) <= USUAL_TOLERANCE:
            break
    rows.append(["CalculiX, within 0.5 %", 3 * len(mesh.points), own, calculix(mesh)[0]])
    cells = [[n, f"{u:,}", f"{100 * e:.2f}", f"{t:.1f}", f"{t / ours:.1f}"] for n, u, e, t in rows]
    return table(["", "Unknowns", "True error [%]", "Time [s]", "Time / ours"], cells)


@contextlib.contextmanager
def _clocked(owner: object, name: str, label: str, seconds: Counter) -> Iterator[None]:
    function = getattr(owner, name)

    def timed(*arguments: object) -> object:
        start = time.perf_counter()
        value = function(*arguments)
        seconds[label] += time.perf_counter() - start
        return value

    with patch.object(owner, name, timed):
        yield


def profile_table() -> str:
    stages = {
        "Meshing": (solid_adaptive, "mesh_solid"),
        "Element matrices": (solver, "element_matrices"),
        "Ordering and factorising": (solver.Cholesky, "__init__"),
        "The cubic correction": (solver.SolidSolution, "_correct"),
        "K and its error": (solid_adaptive, "FrontSolution"),
    }
    seconds: Counter = Counter()
    with contextlib.ExitStack() as stack:
        for label, place in (stages | {"all": (fem_crack, "sif")}).items():
            stack.enter_context(_clocked(*place, label, seconds))
        for _ in range(5):
            fem_crack.sif(CASE)
    whole = seconds.pop("all")
    seconds["The rest"] = whole - seconds.total()
    return table(list(seconds), [[f"{100 * own / whole:.0f} %" for own in seconds.values()]])


def _one_size(tolerance: float) -> tuple[int, float, float]:
    fem_crack.sif(CASE.with_values({"solve.tolerance": 1.5e-2}))
    sizing = first_sizing(BODY, tolerance)
    start = time.perf_counter()
    solved = solid_adaptive.solve_once(BODY, PROBLEM.elasticity, sizing, MANY)
    return solved.solution.space.unknowns, time.perf_counter() - start, kilobytes("VmHWM") / 1e6


def _too_large() -> tuple[float, float]:
    slender = {"crack.depth": 0.02, "crack.half_length": 45}
    start = time.perf_counter()
    try:
        fem_crack.sif(CASE.with_values(slender))
    except fem_crack.InputError:
        return time.perf_counter() - start, kilobytes("VmHWM") / 1e6
    raise AssertionError("the case was meant to pass the limit")


def scaling_table() -> str:
    runs = [in_a_new_process(_one_size, tolerance) for tolerance in (8e-3, 4.6e-4)]
    rows = [[f"{n:,}", f"{seconds:.1f}", "", f"{peak:.2f}"] for n, seconds, peak in runs]
    for row, (before, after) in zip(rows[1:], pairwise(runs), strict=True):
        row[2] = f"{(after[1] / before[1]) ** (1 / np.log10(after[0] / before[0])):.0f}"
    seconds, peak = in_a_new_process(_too_large)
    return (
        table(["Unknowns", "Time [s]", "Time per tenfold unknowns", "Peak memory [GB]"], rows)
        + f"\n\nA crack that needs more than `solve.max_elements` is refused in {seconds:.1f} s, "
        f"at a peak of {peak:.2f} GB."
    )


if __name__ == "__main__":
    fill(
        Path(__file__).with_name("README.md"),
        solid_solver=solver_table(),
        solid_intensity=intensity_table(),
        solid_profile=profile_table(),
        solid_scaling=scaling_table(),
    )
