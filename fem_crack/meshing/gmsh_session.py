"""Gmsh's one global state, shared safely between threads and with a user's own Gmsh script."""

import os
import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from fem_crack.core.errors import SolveError

SYSTEM_PACKAGES = (
    "libglu1-mesa libgl1 libxrender1 libxcursor1 libxfixes3 libxext6 libxft2 libfontconfig1 "
    "libxinerama1 libx11-6 libgomp1"
)
_OPTIONS = {
    "General.Terminal": 0,
    "General.NumThreads": 1,
    "General.AbortOnError": 2,
    "Geometry.AutoCoherence": 0,
    "Geometry.Tolerance": 1e-12,
    "Mesh.Algorithm": 6,
    "Mesh.ElementOrder": 1,
    "Mesh.RecombineAll": 0,
    "Mesh.SubdivisionAlgorithm": 0,
    "Mesh.LcIntegrationPrecision": 1e-3,
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeFromCurvature": 0,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeMin": 0,
    "Mesh.MinimumCircleNodes": 3,
    "Mesh.MinimumCurveNodes": 2,
    "Mesh.RandomFactor": 1e-12,
    "Mesh.Smoothing": 0,  # two fifths of the meshing time, for no gain in K
}
_lock = threading.Lock()


def _renew_lock() -> None:
    """Give a forked child its own lock, since another thread may have held the parent's."""
    global _lock
    _lock = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


def start_gmsh() -> Any:
    """Return the gmsh module, initialised, or raise SolveError that names what to install."""
    try:
        import gmsh
    except OSError as error:
        raise SolveError(
            f"Gmsh cannot start ({error}). On Debian or Ubuntu run: "
            f"sudo apt-get install {SYSTEM_PACKAGES}"
        ) from None
    if not gmsh.isInitialized():
        gmsh.initialize(readConfigFiles=False, interruptible=False)
        # Gmsh resets SIGPIPE behind Python's back, so that a closed pipe would end the process.
        if hasattr(signal, "SIGPIPE") and threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGPIPE, signal.getsignal(signal.SIGPIPE) or signal.SIG_IGN)
    return gmsh


@contextmanager
def fresh_model(own_options: Mapping[str, float] | None = None) -> Iterator[Any]:
    """Yield the gmsh module with an empty model, then put back the caller's model and options."""
    with _lock:
        gmsh = start_gmsh()
        model = gmsh.model.getCurrent()
        wanted = {**_OPTIONS, **(own_options or {})}
        options = {name: gmsh.option.getNumber(name) for name in wanted}
        views = set(gmsh.view.getTags())
        for name, value in wanted.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add("fem_crack")
        try:
            yield gmsh
        except Exception as error:
            if type(error) is not Exception:  # Gmsh raises nothing more specific
                raise
            raise SolveError(f"Gmsh could not mesh the part: {error}") from error
        finally:
            for view in set(gmsh.view.getTags()) - views:
                gmsh.view.remove(view)
            gmsh.model.remove()
            gmsh.model.setCurrent(model)
            for name, value in options.items():
                gmsh.option.setNumber(name, value)


def generate(gmsh: Any, dimension: int) -> None:
    """Mesh the model, or raise SolveError.

    If Gmsh itself raised the error, it would stay busy, and mesh nothing more in this process.
    """
    gmsh.option.setNumber("General.AbortOnError", 1)
    try:
        gmsh.model.mesh.generate(dimension)
    finally:
        gmsh.option.setNumber("General.AbortOnError", _OPTIONS["General.AbortOnError"])
    if error := gmsh.logger.getLastError():
        raise SolveError(f"Gmsh could not mesh the part: {error}")
