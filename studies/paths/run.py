"""Curved paths: two experiments from the literature, and seeded random parts."""

import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from matplotlib.patches import Circle

import fem_crack
from studies.pages import CASES, fill, number, panels, table
from studies.verification.cases import random_part

HERE = Path(__file__).parent
WAGNER = [
    (11.49, -1.70),
    (14.50, -1.85),
    (17.56, -2.04),
    (20.59, -2.45),
    (23.60, -3.31),
    (26.59, -4.61),
    (27.79, -6.54),
]
PARTS = 200


@dataclass(frozen=True)
class Converged:
    """From an independent solver with the same rule, extrapolated to zero step."""

    file: str
    axis: int  # along which the stations lie
    stations: tuple[float, ...]
    values: tuple[float, ...]
    unit: float  # in mm

    def gap(self, points: list[tuple[float, float]]) -> float:
        """The largest at any station, in mm."""
        path = np.array(points) / self.unit
        path = path[: path[:, self.axis].argmax() + 1].T
        ours = np.interp(self.stations, path[self.axis], path[1 - self.axis])
        return self.unit * np.abs(ours - self.values).max()


COMPACT = Converged("ct-holes.toml", 0, (14, 18, 22, 25), (-1.770, -2.059, -2.860, -4.378), 1)
BEAM = Converged(
    "three-hole-beam.toml", 1, (2, 2.75, 3.5, 4.2), (-5.688, -5.326, -4.882, -4.490), 25.4
)


@cache
def grown(reference: Converged, tolerance: float = 1e-3) -> fem_crack.GrowResult:
    return fem_crack.grow(
        fem_crack.load_case(CASES / reference.file, {"solve.tolerance": tolerance})
    )


def grow_random_part(seed: int) -> fem_crack.GrowResult:
    part = random_part(seed)
    force = [100 * component for component in part.to_dict()["load"]["force"]]
    growth = {"cycles": {"ratio": 0.1}, "growth": {"law": "2024-t351-paris"}}
    return fem_crack.grow(part.with_values({**growth, "load.force": force}))


def outcome(seed: int) -> tuple[str, int, float]:
    start = time.perf_counter()
    try:
        life = grow_random_part(seed)
    except (fem_crack.InputError, fem_crack.SolveError) as error:
        return f"seed {seed} failed: {error}", 0, time.perf_counter() - start
    name = f"`{life.stop}`" + " at the start" * (len(life.steps) == len(life.tips))
    return name, life.solves, time.perf_counter() - start


def paths_table() -> str:
    rows = []
    for reference in (COMPACT, BEAM):
        for tolerance in (1e-3, 1e-4):
            life = grown(reference, tolerance)
            figures = [
                life.solves,
                f"{reference.gap(life.tips[0].path):.3f}",
                number(life.cycles),
                f"{100 * life.error:.2g}",
            ]
            rows.append([reference.file, f"{tolerance:.0e}", *figures])
    return table(
        ["Case", "Tolerance", "Solves", "Largest gap [mm]", "Cycles", "Their error [%]"], rows
    )


def random_table() -> str:
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        outcomes = list(pool.map(outcome, range(PARTS)))
    rows = []
    for name, count in Counter(name for name, *_ in outcomes).most_common():
        solves, seconds = np.array([rest for other, *rest in outcomes if other == name]).T
        rows.append(
            [name, count, f"{np.median(solves):.0f}", f"{solves.max():.0f}", f"{seconds.max():.0f}"]
        )
    return table(["End", "Parts", "Solves, median", "Most", "Longest [s]"], rows)


def plot() -> None:
    figure, (compact, beam) = panels(2)
    holes = (
        [((18, 10), 4), ((30, 0), 2), ((25, -10), 4)],
        [((-4, y), 0.25) for y in (2.75, 4.75, 6.75)],
    )
    for axes, reference, circles in zip((compact, beam), (COMPACT, BEAM), holes, strict=True):
        axes.plot(*(np.array(grown(reference).tips[0].path).T / reference.unit), label="fem_crack")
        points = (reference.stations, reference.values)[:: 1 - 2 * reference.axis]
        axes.plot(*points, "k+", label="converged")
        for center, radius in circles:
            axes.add_patch(Circle(center, radius, color="0.85"))
        unit = "mm" if reference.unit == 1 else "in"
        axes.set(aspect="equal", xlabel=f"x [{unit}]", ylabel=f"y [{unit}]")
    compact.plot(*zip(*WAGNER, strict=True), "ro", mfc="none", label="measured by Wagner")
    compact.set(xlim=(7, 33), ylim=(-12, 5))
    beam.set(xlim=(-7.5, -2.5), ylim=(0.8, 5.3))
    compact.legend(loc="lower left")
    figure.savefig(HERE / "paths.png", dpi=90)


if __name__ == "__main__":
    plot()
    fill(HERE / "README.md", paths=paths_table(), random=random_table())
