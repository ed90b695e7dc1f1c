"""Run PyVista in a child process, so that a crash for want of OpenGL loses no result."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import asdict
from pathlib import Path
from subprocess import Popen
from typing import TYPE_CHECKING

from fem_crack.core.child_process import start_module
from fem_crack.core.errors import SolveError
from fem_crack.core.registry import analysis_named

if TYPE_CHECKING:  # the child is started before any numerical library is loaded
    from fem_crack.output.scenes.look import Look

_waiting: ContextVar["Popen[str] | None"] = ContextVar("waiting", default=None)


def has_fields(folder: Path) -> bool:
    """Return whether the folder holds a VTU file, from which a scene can be drawn."""
    return any(folder.glob("*.vtu"))


def has_screen() -> bool:
    """Return whether a window can be opened."""
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY"))


@contextmanager
def standing_by(analysis: str) -> Iterator["Popen[str]"]:
    """Let a child load PyVista while the block works, for the one `rendering` inside it."""
    if child := _waiting.get():
        yield child
        return
    module = analysis_named(analysis).scene
    assert module is not None, f"{analysis} saves VTU files, so it must register a scene"
    child = start_module(module)
    token = _waiting.set(child)
    try:
        yield child
    finally:
        _waiting.reset(token)
        if child.returncode is None:
            child.kill()
            child.communicate()


@contextmanager
def rendering(analysis: str, saved: Path, look: "Look", pictures: Path | None) -> Iterator[None]:
    """Draw a saved result while the block works: into a folder or, without one, in a window."""
    order = [str(saved.absolute()), asdict(look), pictures and str(pictures.absolute())]
    with standing_by(analysis) as child:
        assert child.stdin
        with suppress(OSError):  # it has crashed, and its status says so
            print(json.dumps(order, default=lambda x: x.tolist()), file=child.stdin, flush=True)
        yield
        errors = child.communicate()[1]
    if child.returncode == 1 and "Traceback" in errors:
        raise SolveError(f"PyVista could not draw the result: {errors.splitlines()[-1]}")
    if child.returncode:
        raise SolveError(
            "PyVista could not draw the result, most likely for want of OpenGL. On Debian or "
            "Ubuntu run: sudo apt-get install libegl1 libgl1-mesa-dri"
        )


def child_arguments() -> tuple[Path, "Look", Path | None]:
    """Wait, in the child process, for the saved folder, the look, and any folder to draw into."""
    from fem_crack.output.scenes.look import Look

    saved, settings, pictures = json.loads(sys.stdin.readline())
    return Path(saved), Look(**settings), Path(pictures) if pictures else None
