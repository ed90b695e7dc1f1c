"""Fair timing: warm, interleaved, and reported as medians."""

import os
import platform
import statistics
import time
from collections.abc import Callable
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
