"""Regenerate the table of damage and surface cracks in README.md. Needs fatpack."""

import time
from pathlib import Path

import fatpack
import numpy as np

import fem_crack
from studies.benchmarks.timing import race
from studies.pages import CASES, fill, table


def assessments_table() -> str:
    signal = 30 * np.random.default_rng(0).normal(size=10_000_000)
    (ours,) = race(lambda: fem_crack.damage(signal, category=71), rounds=5)
    start = time.perf_counter()
    ranges = fatpack.find_rainflow_ranges(signal, k=2**20)
    theirs = fatpack.TriLinearEnduranceCurve(71).find_miner_sum(ranges)
    peer = time.perf_counter() - start
    if abs(fem_crack.damage(signal, category=71).damage / theirs - 1) > 1e-4:
        raise ValueError("the two damages disagree")
    group = fem_crack.load_case(
        CASES / "cantilever-weld.toml", {"cycles.history": 1 + signal[:1_000_000] / 200}
    )
    start = time.perf_counter()
    fem_crack.weld(group)
    first = time.perf_counter() - start
    thinner = group.with_values({"weld.throat": 3})
    (again,) = race(lambda: fem_crack.weld(thinner), rounds=9)
    one = fem_crack.load_case(
        CASES / "surface-king.toml", {"surface.depth_steps": 1, "surface.stress_steps": 1}
    )
    many = one.with_values({"surface.depth_steps": 200, "surface.stress_steps": 200})
    single, grid = race(lambda: fem_crack.surface(one), lambda: fem_crack.surface(many), rounds=30)
    pairs = {
        "`damage`; fatpack": (ours, peer),
        "A further weld group under one history; the first": (again, first),
        "One King point; a grid of 200 by 200": (single, grid),
    }
    rows = [
        [name, f"{1e3 * a:,.1f}", f"{1e3 * b:,.1f}", f"{b / a:.1f}"]
        for name, (a, b) in pairs.items()
    ]
    return table(["", "First [ms]", "Second [ms]", "Ratio"], rows)


if __name__ == "__main__":
    fill(Path(__file__).with_name("README.md"), assessments=assessments_table())
