"""Fair timing: warm, interleaved, and reported as medians."""

import multiprocessing
import os
import platform
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path


def race(*runners: Callable[[], object], rounds: int) -> list[float]:
    """Each runner's median seconds."""
    times: list[list[float]] = [[] for _ in runners]
    for _ in range(rounds + 1):
        for runner, own in zip(runners, times, strict=True):
            start = time.perf_counter()
            runner()
            own.append(time.perf_counter() - start)
    return [statistics.median(own[1:]) for own in times]


def machine() -> str:
    processor, info = platform.processor(), Path("/proc/cpuinfo")
    for line in info.read_text().splitlines() if info.exists() else ():
        if line.startswith("model name"):
            processor = line.split(":")[1].strip()
    return f"Measured on {os.cpu_count()} cores ({processor}), Python {platform.python_version()}."


def kilobytes(name: str, process: str = "self") -> int:
    """VmRSS is a process's resident memory, and VmHWM its peak."""
    return int(Path(f"/proc/{process}/status").read_text().split(f"{name}:")[1].split()[0])


def in_a_new_process(function: Callable, *arguments: object) -> object:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()
