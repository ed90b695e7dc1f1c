"""Regenerate README.md's tables of plasticity and assessment, on an idle Linux machine with ccx."""

import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import fem_crack
from fem_crack.analyses.plastic.inputs import plastic_inputs
from fem_crack.fe.boundary import fixed_nodes
from fem_crack.yielding.load_path import LoadPath
from studies.benchmarks.timing import in_a_new_process, kilobytes, race
from studies.pages import CASES, fill, table

BEND = fem_crack.load_case(Path(fem_crack.__file__).with_name("examples") / "seb-plastic.toml")


def deck(path: LoadPath, factors: list[float], mouth: list[int]) -> Iterator[str]:
    """Yield CalculiX's input for the path's mesh, curve and nodal forces, in the same steps."""
    model, material = path.model, path.materials[0]
    yield "*NODE"
    yield from (f"{k}, {p.real:.12e}, {p.imag:.12e}" for k, p in enumerate(model.mesh.points, 1))
    yield "*ELEMENT, TYPE=CPE6, ELSET=part"
    for k, nodes in enumerate(model.mesh.triangles + 1, 1):
        yield ", ".join(map(str, [k, *nodes]))
    yield from ("*NSET, NSET=mouth", ", ".join(str(node + 1) for node in mouth))
    yield from ("*MATERIAL, NAME=steel", "*ELASTIC")
    yield from (f"{material.elasticity.E}, {material.elasticity.nu}", "*PLASTIC")
    for strain in (0, *np.geomspace(1e-6, 50, 180)):  # it resamples a table of over 200 rows
        yield f"{material.curve.stress_at(strain):.8e}, {strain:.8e}"
    yield from ("*SOLID SECTION, ELSET=part, MATERIAL=steel", str(model.body.thickness))
    yield "*BOUNDARY"
    yield from (f"{n + 1}, {x + 1}" for n, x in np.argwhere(fixed_nodes(model.mesh, model.body)))
    forces = model.forces[0].reshape(-1, 2)
    for factor in factors:
        yield from ("*STEP", "*STATIC", "1, 1", "*CLOAD")
        yield from (
            f"{n + 1}, {x + 1}, {factor * forces[n, x]:.12e}" for n, x in np.argwhere(forces)
        )
        yield from ("*NODE PRINT, NSET=mouth", "U", "*END STEP")


def calculix(result: fem_crack.PlasticResult) -> tuple[float, float]:
    """Return CalculiX's seconds on all cores, and its last opening of the mouth."""
    run = plastic_inputs(BEND)
    path = next(p for p in map(run.path, range(5)) if p.model.free.sum() == result.unknowns)
    faces = path.model.mesh.faces[0]
    lines = deck(path, [step.load_factor for step in result.steps], [faces.left[0], faces.right[0]])
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.inp").write_text("\n".join(lines) + "\n")
        settings = os.environ | {"OMP_NUM_THREADS": str(os.cpu_count())}
        start = time.perf_counter()
        subprocess.run(["ccx", "job"], cwd=folder, env=settings, capture_output=True, check=True)
        seconds = time.perf_counter() - start
        rows = [line.split() for line in Path(folder, "job.dat").read_text().splitlines()]
    moves = np.array([row[1:3] for row in rows if len(row) == 4], float)
    if len(moves) < 2 * len(result.steps):
        raise RuntimeError("CalculiX did not finish")
    return seconds, float(np.linalg.norm(moves[-1] - moves[-2]))


def peak_gigabytes() -> float:
    fem_crack.plastic(BEND)
    return kilobytes("VmHWM") / 1e6


def plastic_table() -> str:
    result, (ours,) = fem_crack.plastic(BEND), race(lambda: fem_crack.plastic(BEND), rounds=3)
    theirs, opening = calculix(result)
    rows = [
        ["`plastic`, whole", f"{result.steps[-1].CMOD:.4f}", f"{ours:.1f}", "1.0"],
        ["CalculiX", f"{opening:.4f}", f"{theirs:.1f}", f"{theirs / ours:.1f}"],
    ]
    return (
        table(["", "Last CMOD [mm]", "Time [s]", "Time / ours"], rows)
        + f"\n\nThere are {result.unknowns:,} unknowns and {len(result.steps)} steps. "
        + f"Our process peaks at {in_a_new_process(peak_gigabytes):.2f} GB."
    )


def costs_table() -> str:
    compact = fem_crack.load_case(CASES / "ct-paris.toml")
    strengths = {"material.yield_strength": 400, "material.tensile_strength": 500}
    plate = fem_crack.Case(
        part={"kind": "surface-cracked-plate", "thickness": 20},
        material={"E": 2e5, "nu": 0.3, "toughness": "100 MPa*sqrt(m)"},
        crack={"depth": 5, "half_length": 20},
        load={"stress": 200},
    ).with_values(strengths)
    K, verdict = race(lambda: fem_crack.sif(compact), lambda: fem_crack.assess(plate), rounds=40)
    outline = fem_crack.load_case(CASES / "ct-holes.toml")
    strong = outline.with_values({"material.yield_strength": 2000})
    plain, checked = race(lambda: fem_crack.grow(outline), lambda: fem_crack.grow(strong), rounds=5)
    pairs = {
        "K of ct-paris; a surface flaw's whole `assess`": (K, verdict),
        "The life of ct-holes; the same with collapse checked, and far off": (plain, checked),
    }
    rows = [
        [n, f"{1e3 * a:,.1f}", f"{1e3 * b:,.1f}", f"{b / a:.2f}"] for n, (a, b) in pairs.items()
    ]
    return table(["", "First [ms]", "Second [ms]", "Ratio"], rows)


if __name__ == "__main__":
    fill(Path(__file__).with_name("README.md"), plastic=plastic_table(), verdicts=costs_table())
