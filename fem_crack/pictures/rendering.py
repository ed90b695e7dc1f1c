"""Run PyVista in a child process. Without OpenGL it crashes, and must take no result with it."""

import os
import subprocess
import sys
from pathlib import Path

from fem_crack.model.errors import SolveError

FIELDS = {
    "von_mises": "von Mises stress",
    "principal": "largest principal stress",
    "xx": "stress xx",
    "yy": "stress yy",
    "xy": "stress xy",
}


def has_fields(folder: Path) -> bool:
    return (folder / "field.vtu").exists() or (folder / "mesh.vtu").exists()


def has_screen() -> bool:
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY"))


def render(saved: Path, field: str, pictures: Path | None) -> None:
    """Draw a saved result into a folder or, without one, in a window."""
    command = [sys.executable, "-P", "-m", "fem_crack.pictures.scenes", str(saved), field]
    search = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
    child = subprocess.run(
        command + ([str(pictures)] if pictures else []),
        env={**os.environ, "PYTHONPATH": os.pathsep.join(search)},
        capture_output=True,
        text=True,
        errors="replace",
    )
    if child.returncode == 1 and "Traceback" in child.stderr:
        raise SolveError(f"PyVista could not draw the result: {child.stderr.splitlines()[-1]}")
    if child.returncode:
        raise SolveError(
            "PyVista could not draw the result, most likely for want of OpenGL. On Debian or "
            "Ubuntu run: sudo apt-get install libegl1 libgl1-mesa-dri"
        )
