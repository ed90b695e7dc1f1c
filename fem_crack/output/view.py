"""Look at a result in a window."""

import os
import tempfile
from pathlib import Path

from fem_crack.core.errors import InputError
from fem_crack.output.load_result import load_result
from fem_crack.output.scenes.look import Look, check_look
from fem_crack.output.scenes.rendering import has_fields, has_screen, rendering
from fem_crack.output.write_data import write_data
from fem_crack.results.base import Result


def view(
    result: Result | str | os.PathLike[str],
    *,
    field: str = "von_mises",
    size: tuple[int, int] | None = None,
    limits: tuple[float, float] | None = None,
    warp: float | None = None,
    step: int = -1,
) -> None:
    """Open a result in a PyVista window, and return when that is closed.

    Args:
        result: A result that has a mesh, or the folder that one was saved in.
        field: The stress to show: "von_mises", "principal", or a component such as "yy".
        size, limits, warp, step: The window's size, and the rest as for `save`.

    Returns:
        None.

    Raises:
        InputError: If a setting is wrong, the result has no mesh, or there is no screen.
        SolveError: If PyVista cannot draw, as for want of OpenGL.

    Example:
        >>> result = fem_crack.sif(fem_crack.load_case(fem_crack.example("ct")))
        >>> round(result.tips[0].K_I, 1)
        5.4
        >>> fem_crack.view(result, field="yy")  # doctest: +SKIP
    """
    look = Look(field, size, limits, warp, step)
    result = result if isinstance(result, Result) else load_result(result)
    check_look(result, look, pictures=True)
    with tempfile.TemporaryDirectory() as folder:
        write_data(result, Path(folder))
        if not has_fields(Path(folder)):
            raise InputError('the result has no stress field; run it with solve.k = "fe"')
        if not has_screen():
            raise InputError("there is no screen (DISPLAY is not set); draw to files with --out")
        with rendering(result.analysis, Path(folder), look, None):
            pass  # until the window is closed
