"""Run one of this package's modules in a process of its own, where a crash does no harm."""

import os
import subprocess
import sys
from pathlib import Path


def run_module(
    module: str, *arguments: object, timeout: float | None = None
) -> "subprocess.CompletedProcess[str]":
    search = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
    return subprocess.run(
        [sys.executable, "-P", "-m", f"fem_crack.{module}", *map(str, arguments)],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(search)},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=timeout,
    )
