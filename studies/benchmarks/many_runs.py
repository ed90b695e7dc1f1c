"""Regenerate the tables of sweeps and scatter in README.md, on an otherwise idle Linux machine."""

import math
import tempfile
import time
from pathlib import Path
from statistics import NormalDist

import fem_crack
from studies.benchmarks.timing import in_a_new_process, kilobytes, race
from studies.pages import CASES, fill, table

COMPACT = fem_crack.load_case(CASES / "ct-paris.toml")
LOGNORMAL_C = {"growth.C": {"distribution": "lognormal", "sd_log10": 0.1}}
EVERYTHING = {
    **LOGNORMAL_C,
    "growth.m": {"distribution": "normal", "sd": 0.05},
    "crack.length": {"distribution": "lognormal", "cov": 0.05},
    "load.force": {"distribution": "normal", "cov": 0.05},
    "material.toughness": {"distribution": "weibull", "shape": 10, "mean": "17 MPa*sqrt(m)"},
}


def swept(command: str, runs: int, workers: int, k: str = "fe") -> tuple[float, float, float]:
    """Seconds with the workers' start and the saving, then a worker's peak MB and our own."""
    grid = {"crack.length": {"start": 16, "stop": 30, "count": runs}}
    case, peaks = COMPACT.with_values({"sweep": grid, "solve.k": k}), [0.0]

    def watch(line: str) -> None:
        if line.startswith(f"{runs:,} of"):
            children = (p.read_text().split() for p in Path("/proc/self/task").glob("*/children"))
            peaks.extend(kilobytes("VmHWM", pid) / 1e3 for pids in children for pid in pids)

    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        result = fem_crack.sweep(command, case, folder=folder, workers=workers, progress=watch)
        fem_crack.save(result, folder, pictures=False)
        seconds = time.perf_counter() - start
    if result.computed != runs:
        raise ValueError(result.warnings)
    return seconds, max(peaks), kilobytes("VmHWM") / 1e3


def parallel_table() -> str:
    rows = []
    for command in ("grow", "sif"):
        one, two = (in_a_new_process(swept, command, 200, workers)[0] for workers in (1, 2))
        rows.append([f"`{command}`", f"{one:.1f}", f"{two:.1f}", f"{one / two:.2f}"])
    return table(["200 runs of", "One process [s]", "Two [s]", "Ratio"], rows)


def size_table() -> str:
    rows = []
    for k, runs in (("fe", 200), ("handbook", 1000)):
        few, many = (in_a_new_process(swept, "sif", count, 2, k) for count in (runs, 10 * runs))
        pairs = [
            f"{a:.{digits}f}, {b:.{digits}f}"
            for a, b, digits in zip(few, many, (1, 0, 0), strict=True)
        ]
        rows.append(
            [k, f"{runs:,}, {10 * runs:,}", pairs[0], f"{many[0] / few[0]:.1f}", *pairs[1:]]
        )
    return table(
        ["K", "Runs of `sif`", "Time [s]", "Ratio", "A worker's peak [MB]", "The parent's"], rows
    )


def scatter_table() -> str:
    cases = {
        name: COMPACT.with_values({"scatter": {"samples": 10_000, "vary": vary}})
        for name, vary in (("C", LOGNORMAL_C), ("C, m, crack, load and toughness", EVERYTHING))
    }
    runners = (lambda case=case: fem_crack.scatter(case) for case in cases.values())
    one, *times = race(lambda: fem_crack.grow(COMPACT), *runners, rounds=7)
    life, results = fem_crack.grow(COMPACT), [fem_crack.scatter(c) for c in cases.values()]
    rows = [["One life", life.solves, f"{one:.2f}", "1.0"]]
    for name, result, seconds in zip(cases, results, times, strict=True):
        rows.append(
            [f"10,000 samples of {name}", result.solves, f"{seconds:.2f}", f"{seconds / one:.1f}"]
        )
    exact = NormalDist(math.log10(life.cycles), 0.1)
    pairs = [(p, 10 ** exact.inv_cdf(p.percent / 100)) for p in results[0].percentiles]
    worst = max(abs(p.cycles / value - 1) for p, value in pairs)
    inside = sum(p.low <= value <= p.high for p, value in pairs)
    return (
        table(["", "Solves", "Time [s]", "Time / one life"], rows)
        + f"\n\nWith a lognormal C, the percentiles from 1 to 99 are within {100 * worst:.1f} % of "
        + f"the closed form, which lies inside {inside} of their {len(pairs)} intervals."
    )


if __name__ == "__main__":
    page = Path(__file__).with_name("README.md")
    fill(page, parallel=parallel_table(), runs=size_table(), scatter=scatter_table())
