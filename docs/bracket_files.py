"""Write the synthetic drawing, test record and load history of the bracket example."""

import math
from itertools import pairwise
from pathlib import Path

import numpy as np
from ezdxf.addons import r12writer

import fem_crack

FOLDER = Path(__file__).parents[1] / "fem_crack/examples/bracket"
LAW = {"law": "paris", "C": 8e-12, "m": 3, "rate_unit": "m/cycle", "k_unit": "MPa*sqrt(m)"}


def drawing() -> None:
    with r12writer(FOLDER / "bracket.dxf") as sheet:
        sides = [(0, 90), (0, 0), (105, 0)], [(105, 30), (38, 30)], [(30, 38), (30, 90)]
        for start, end in (pair for side in sides for pair in pairwise(side)):
            sheet.add_line(start, end, layer="outline")
        sheet.add_arc((105, 15), 15, -90, 90, layer="outline")
        sheet.add_arc((38, 38), 8, 180, 270, layer="outline")
        sheet.add_line((30, 90), (0, 90), layer="wall")
        sheet.add_circle((105, 15), 6, layer="eye")


def record(rng: np.random.Generator) -> None:
    case = fem_crack.load_case(FOLDER / "bracket-test.toml", {"growth": LAW, "crack.length": 12})
    lengths = np.arange(12.25, 34.1, 0.25)
    cycles = [fem_crack.grow(case.with_values({"stop.length": a})).cycles for a in lengths]
    read = lengths + rng.normal(0, 0.02, len(lengths))
    rows = (f"{n:.0f},{a:.2f}\n" for n, a in zip(cycles, read, strict=True))
    (FOLDER / "bracket-test.csv").write_text(
        "# Synthetic\ncycles,a [mm]\n0,12.00\n" + "".join(rows)
    )


def history(rng: np.random.Generator) -> None:
    times = np.arange(400) / 20
    forces = 1.5 + 0.75 * np.sin(math.tau * 2.3 * times) + rng.normal(0, 0.12, len(times))
    rows = (f"{t:.2f},{force:.3f}\n" for t, force in zip(times, forces, strict=True))
    (FOLDER / "bracket-load.csv").write_text("# Synthetic\ntime [s],force [kN]\n" + "".join(rows))


if __name__ == "__main__":
    drawing()
    record(np.random.default_rng(0))
    history(np.random.default_rng(1))
