"""Regenerate README.md's table of lives in solids, on an otherwise idle Linux machine."""

import time
from pathlib import Path

import fem_crack
from studies.benchmarks.timing import in_a_new_process, kilobytes, race
from studies.pages import CASES, fill, table
from studies.solid_growth.run import CASES as GROWING
from studies.solid_growth.run import to_tolerance

SURFACE = GROWING["Surface crack"].with_values({"stop.depth": 6})
CORNER = fem_crack.load_case(CASES / "corner-hole.toml")


def _corner_crack() -> tuple[int, float, float, list[float]]:
    (first,) = race(lambda: fem_crack.sif(CORNER), rounds=3)
    resident: list[float] = []
    start = time.perf_counter()
    life = fem_crack.grow(CORNER, progress=lambda _: resident.append(kilobytes("VmRSS") / 1e3))
    return life.solves, time.perf_counter() - start, first, resident


def life_table() -> str:
    life, truth = fem_crack.grow(SURFACE), fem_crack.grow(SURFACE.with_values(to_tolerance(2e-3)))
    seconds, first = race(lambda: fem_crack.grow(SURFACE), lambda: fem_crack.sif(SURFACE), rounds=2)
    error = f"{100 * (life.cycles / truth.cycles - 1):+.2f}"
    *corner, resident = in_a_new_process(_corner_crack)
    rows = [
        [name, solves, true_error, f"{whole:.1f}", f"{whole / one:.1f}"]
        for name, true_error, solves, whole, one in (
            ("Surface crack", error, life.solves, seconds, first),
            ("[Corner crack](../cases/corner-hole.toml)", "", *corner),
        )
    ]
    sizes = ", ".join(f"{size:.0f}" for size in resident[::3])
    return (
        table(["", "Solves", "True error [%]", "Time [s]", "Time / its first `sif`"], rows)
        + f"\n\nResident memory at every third step of the corner crack: {sizes} MB."
    )


if __name__ == "__main__":
    fill(Path(__file__).with_name("README.md"), solid_life=life_table())
