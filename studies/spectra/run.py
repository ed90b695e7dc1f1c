"""Predict the lives of AA7050 coupons under load spectra, and regenerate README.md's table."""

import csv
import os
from pathlib import Path
from typing import Any

import numpy as np

import fem_crack
from studies.pages import fill, table

HERE = Path(__file__).parent
K_UNIT = "MPa*sqrt(m)"
UNITS = {"rate_unit": "m/cycle", "k_unit": K_UNIT}
NASGRO = {"law": "nasgro", "C": 6.35e-10, "n": 2.5, "p": 1, "q": 1, "Kc": f"35.16 {K_UNIT}"}
NASGRO |= {"threshold_at_high_ratio": f"0.8 {K_UNIT}", "C_th": 2.2, "C_th_negative": 0.1}
NASGRO |= {"alpha": 2, "peak_over_flow": 0.3}
RETARDATION = {"retardation": "willenborg", "shutoff_ratio": 3}


def coupon(row: dict[str, str], data: Path, growth: dict[str, Any]) -> fem_crack.Case:
    """Return one test as a case. An M(T)'s thickness is not known, and does not enter its K."""
    part = {
        "kind": row["specimen"],
        "width": row["width_mm"],
        "thickness": row["thickness_mm"] or 6,
    }
    return fem_crack.Case(
        part=part,
        material={"E": "71 GPa", "nu": 0.33, "yield_strength": 450, "toughness": f"33 {K_UNIT}"},
        crack={"length": row["a0_mm"]},
        load={"stress" if row["specimen"] == "mt" else "force": row["scale"]},
        cycles={"history": np.loadtxt(data / "spectrum-tests" / row["sequence"])},
        growth=growth | UNITS,
        solve={"k": "handbook"},
    )


def lives_table(data: Path) -> str:
    measured = {"law": "table", "table": data / "growth/barter14.dadn"}
    laws = [law | extra for law in (measured, NASGRO) for extra in ({}, RETARDATION)]
    rows, ratios = [], []
    with (data / "spectrum-tests/lives.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            blocks = float(row["measured_blocks"])
            ratios.append([fem_crack.grow(coupon(row, data, law)).repeats / blocks for law in laws])
            name = {"mt": "M(T)", "ct": "C(T)"}[row["specimen"]], Path(row["sequence"]).stem
            rows.append([*name, row["scale"], *(f"{ratio:.2f}" for ratio in ratios[-1])])
    means = np.exp(np.log(ratios).mean(axis=0))
    rows.append(["Geometric mean", "", "", *(f"{mean:.2f}" for mean in means)])
    headings = ["Table", "Table, retarded", "NASGRO", "NASGRO, retarded"]
    return table(["Coupon", "Sequence", "Peak", *headings], rows)


if __name__ == "__main__":
    if folder := os.environ.get("FEM_CRACK_DATA"):
        fill(HERE / "README.md", lives=lives_table(Path(folder)))
    else:
        print("Skipped: FEM_CRACK_DATA names no folder of data.")
