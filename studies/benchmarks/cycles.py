"""Regenerate the counting and cycle-loop tables of README.md. Needs pylife and py-fatigue."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numba
import numpy as np

import fem_crack
from studies.benchmarks.timing import in_a_new_process, kilobytes, race
from studies.pages import CASES, fill, table

M, START = 3.0, 1.0
HISTORY = np.random.default_rng(1).uniform([0.5, 0], [1, 0.4], (1000, 2))  # peaks and valleys


def counting_table() -> str:
    from pylife.stress.rainflow import FourPointDetector, FullRecorder

    def theirs(signal: np.ndarray) -> FullRecorder:
        return FourPointDetector(recorder=FullRecorder()).process(signal).recorder

    noise, rows = np.random.default_rng(0).normal(size=10_000_000), []
    signals = {"White noise": noise, "Smoothed": np.convolve(noise, np.hanning(20), "same")}
    for name, signal in signals.items():
        counted = fem_crack.rainflow(signal)
        if len(theirs(signal).values_from) != (counted.count == 1).sum():
            raise ValueError("the two counters disagree")
        ours, peer = race(
            lambda s=signal: fem_crack.rainflow(s), lambda s=signal: theirs(s), rounds=7
        )
        rows.append(
            [name, f"{len(counted.count):,}", f"{ours:.3f}", f"{peer:.3f}", f"{peer / ours:.1f}"]
        )
    return table(["Signal", "Cycles", "Ours [s]", "pyLife [s]", "pyLife / ours"], rows)


def coefficient(cycles: float) -> float:
    """So that the crack grows about fourfold."""
    return 1 / (cycles * np.mean((100 * np.pi**0.5 * np.ptp(HISTORY, axis=1)) ** M))


def our_loop(cycles: int) -> float:
    """Every row is one cycle, so that none can be taken together with another."""
    case = fem_crack.Case(
        part={"kind": "sent", "width": 10_000, "thickness": 1},
        crack={"length": START},
        load={"stress": 100 / 1.122},
        cycles={"blocks": np.column_stack([HISTORY, np.ones(len(HISTORY))])},
        growth={
            "law": "paris",
            "C": coefficient(cycles),
            "m": M,
            "rate_unit": "mm/cycle",
            "k_unit": "N/mm^1.5",
        },
        stop={"cycles": cycles},
        solve={"k": "handbook", "integration": "cycles"},
    )
    return fem_crack.grow(case).tips[0].length


@numba.njit
def bare_loop(ranges: np.ndarray, passes: int, C: float, m: float) -> float:
    a = START
    for _ in range(passes):
        for stress in ranges:
            a += C * (stress * np.sqrt(np.pi * a)) ** m
    return a


def peer_loop(cycles: int) -> float:
    from py_fatigue.damage.crack_growth import CalcCrackGrowth
    from py_fatigue.utils import to_numba_dict

    ranges = np.resize(100 * np.ptp(HISTORY, axis=1), cycles)
    law = (np.array([M]), np.array([coefficient(cycles)]), 1e-6, 1e12)
    crack = to_numba_dict({"initial_depth": START})
    return CalcCrackGrowth(ranges, np.ones(cycles), *law, "INF_SUR_00", crack).crack_depth[-1]


def loop_table() -> str:
    many, few, ranges = 50_000_000, 1_000_000, 100 * np.ptp(HISTORY, axis=1)
    runners = {
        "`grow`, whole": (lambda: our_loop(many), many),
        "A bare numba Paris loop": (
            lambda: bare_loop(ranges, many // 1000, coefficient(many), M),
            many,
        ),
        "py-fatigue": (lambda: peer_loop(few), few),
    }
    times = race(*(runner for runner, _ in runners.values()), rounds=3)
    each = [seconds / cycles for seconds, (_, cycles) in zip(times, runners.values(), strict=True)]
    rows = [
        [name, f"{runner():.4f}", f"{1e9 * cost:.0f}", f"{cost / each[0]:.2f}"]
        for (name, (runner, _)), cost in zip(runners.items(), each, strict=True)
    ]
    peaks = [in_a_new_process(_peak_memory, cycles) for cycles in (10**6, 10**8)]
    return (
        table(["", "Final length [mm]", "Time per cycle [ns]", "Time / ours"], rows)
        + f"\n\nPeak memory is {peaks[0]:.0f} MB for 1e6 cycles and {peaks[1]:.0f} MB for 1e8."
        + "\nA whole `fem-crack grow` of a block spectrum on handbook K takes "
        + "{:.1f} s in the first process, which compiles, and {:.1f} s in the second.".format(
            *start_up()
        )
    )


def _peak_memory(cycles: int) -> float:
    our_loop(cycles)
    return kilobytes("VmHWM") / 1e3


def start_up() -> list[float]:
    case = CASES / "plate-hole-spectrum.toml"
    command, times = [sys.executable, "-m", "fem_crack", "grow", case, "--set=solve.k=handbook"], []
    with tempfile.TemporaryDirectory() as cache:
        for _ in range(2):
            start = time.perf_counter()
            subprocess.run(
                command,
                env=os.environ | {"NUMBA_CACHE_DIR": cache},
                capture_output=True,
                check=True,
            )
            times.append(time.perf_counter() - start)
    return times


if __name__ == "__main__":
    fill(Path(__file__).with_name("README.md"), counting=counting_table(), loop=loop_table())
