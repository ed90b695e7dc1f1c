"""Run one of this package's modules in a process of its own, where a crash does no harm."""

import os
import subprocess
import sys
from pathlib import Path
from typing import Any

# The child loads this very copy of the package by its path. Putting the package's folder, which
# may be site-packages, on PYTHONPATH would let its other modules hide the standard library's.
_START = """
import gc, importlib.util, runpy, sys
gc.set_threshold(200_000, 10, 10)
home = sys.argv.pop(1)
spec = importlib.util.spec_from_file_location("fem_crack", home)
sys.modules["fem_crack"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["fem_crack"])
# Libraries may have been installed beside it, as by pip's --target.
sys.path.append(sys.argv.pop(1))
runpy.run_module(sys.argv.pop(1), run_name="__main__", alter_sys=True)
gc.freeze()
"""


def _command(module: str, *arguments: object) -> list[str]:
    home = Path(__file__).absolute().parents[1] / "__init__.py"
    words = (home, home.parents[1], module, *arguments)
    return [sys.executable, "-P", "-c", _START, *map(str, words)]


def run_module(
    module: str, *arguments: object, timeout: float | None = None
) -> "subprocess.CompletedProcess[str]":
    """Run the module of that dotted name as a program, and return its status and output."""
    return subprocess.run(
        _command(module, *arguments),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=timeout,
    )


def start_module(module: str) -> "subprocess.Popen[str]":
    """Start that module as a program, with pipes for its input and its errors."""
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    pipes |= {"stdout": subprocess.DEVNULL, "text": True, "errors": "replace"}
    # Idle threads of linear algebra would spin on the core that the parent needs.
    settings = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    return subprocess.Popen(_command(module), env=settings, **pipes)
