"""Regenerate README.md's table of whole commands, on an otherwise idle machine."""

import compileall
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import fem_crack
from studies.benchmarks.timing import race
from studies.pages import fill, table

COMMAND = [sys.executable, "-m", "fem_crack"]
DRAWING = [*COMMAND, "grow", "ct.toml", "--out", "results"]


def until_the_answer(folder: str) -> float:
    """Return the seconds until a run that also draws has printed its life."""
    start = time.perf_counter()
    quiet = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(DRAWING, cwd=folder, text=True, **quiet) as process:
        next(line for line in process.stdout if line.startswith("Life"))
        seconds = time.perf_counter() - start
        process.communicate()
    assert process.returncode == 0
    return seconds


def commands_table() -> str:
    compileall.compile_dir(Path(fem_crack.__file__).parent, quiet=1)  # as an install does
    lines = (
        [sys.executable, "-c", "import gmsh, skfem, scipy.sparse.linalg"],
        [*COMMAND, "sif", "ct.toml"],
        [*COMMAND, "grow", "ct.toml"],
    )
    answers = []
    with tempfile.TemporaryDirectory() as folder:
        fem_crack.example("ct", folder)
        run = partial(subprocess.run, cwd=folder, capture_output=True, check=True)
        imports, sif, grow, drawn = race(
            *(partial(run, line) for line in lines),
            lambda: answers.append(until_the_answer(folder)),
            rounds=15,
        )
    answered = statistics.median(answers)
    pairs = {
        "Importing Gmsh, scikit-fem and SciPy's sparse solvers; `sif ct.toml`": (imports, sif),
        "`grow ct.toml`; the same with `--out`, until the life is printed": (grow, answered),
        "`grow ct.toml`; the same with `--out`, until all is drawn": (grow, drawn),
    }
    rows = [[name, f"{a:.2f}", f"{b:.2f}", f"{b / a:.2f}"] for name, (a, b) in pairs.items()]
    return table(["", "First [s]", "Second [s]", "Ratio"], rows)


if __name__ == "__main__":
    fill(Path(__file__).with_name("README.md"), commands=commands_table())
