"""Save a result with its pictures."""

import os
import shutil
import warnings
from contextlib import nullcontext
from pathlib import Path
from typing import Literal

from fem_crack.core.errors import InputError, SolveError
from fem_crack.core.registry import PLOT_FORMATS
from fem_crack.output.folder import replace_result
from fem_crack.output.load_result import folder_to_copy_from
from fem_crack.output.manifest import result_files
from fem_crack.output.scenes.look import Look, check_look
from fem_crack.output.scenes.rendering import has_fields, rendering, standing_by
from fem_crack.output.staging import staging
from fem_crack.output.write_data import write_data
from fem_crack.results.base import Result


def save(
    result: Result,
    folder: str | os.PathLike[str],
    *,
    pictures: bool = True,
    field: str = "von_mises",
    plot_format: Literal["png", "svg", "pdf"] = "png",
    size: tuple[int, int] | None = None,
    limits: tuple[float, float] | None = None,
    warp: float | None = None,
    step: int = -1,
) -> list[Path]:
    """Write a result's JSON, CSV and VTU files and its pictures, in place of any earlier result.

    Only files that an earlier save wrote are replaced or removed. Any other file in the way is
    renamed, with a warning. If the pictures cannot be drawn, the rest is still saved and a warning
    says why.

    Args:
        result: The result of any analysis.
        folder: Where to write. It is made if it does not exist.
        pictures: Whether to draw the plots and the stress pictures too.
        field: The stress that the pictures show: "von_mises", "principal", "xx", "yy" or "xy",
            and in 3D "zz", "yz" or "xz".
        plot_format: The plots' file format: "png", "svg" or "pdf". Stress pictures are always PNG.
        size: The stress pictures' width and height, in pixels.
        limits: Their lowest and highest coloured stress, in the case's unit.
        warp: Their factor on the displacements. By default it opens the crack visibly, and is 0
            in 3D.
        step: The state that they show, as for `Result.field`.

    Returns:
        The paths of the result's files.

    Raises:
        InputError: If a setting of the pictures is wrong, the folder cannot be written to, or an
            output would replace a file that the result was made from.

    Example:
        >>> case = fem_crack.load_case(fem_crack.example("ct"), {"solve.k": "handbook"})
        >>> files = fem_crack.save(fem_crack.sif(case), "results", pictures=False)
        >>> len(files), [file.name for file in files]
        (2, ['tips.csv', 'result.json'])
    """
    look = Look(field, size, limits, warp, step)
    check_look(result, look, pictures)
    if plot_format not in PLOT_FORMATS:
        raise InputError(f"plot_format: '{plot_format}' is none of {', '.join(PLOT_FORMATS)}")
    has_scenes = pictures and result.attachments.frames
    early = standing_by(result.analysis) if has_scenes else nullcontext()
    with staging(Path(folder)) as stage, early:
        write_data(result, stage)
        try:
            if pictures:
                _draw(result, stage, look, plot_format)
        except SolveError as error:
            warnings.warn(f"The results are saved, but {error}", stacklevel=2)
        finally:
            written = replace_result(stage, Path(folder), result.attachments)
    return written


def _draw(result: Result, folder: Path, look: Look, plot_format: str) -> None:
    """Draw the plots, and the scenes of any VTU files, into the folder of the data files."""
    with rendering(result.analysis, folder, look, folder) if has_fields(folder) else nullcontext():
        _draw_plots(result, folder, plot_format)


def _draw_plots(result: Result, folder: Path, plot_format: str) -> None:
    """Draw each plot into the folder, unless a saved drawing of the model serves."""
    from fem_crack.output.plots.figures import figures
    from fem_crack.output.plots.image_files import write_image

    # A loaded result cannot draw a part that came from a file, so its saved drawing is kept.
    saved, model = folder_to_copy_from(result), f"model.{plot_format}"
    if saved and model in result_files(saved):
        shutil.copyfile(saved / model, folder / model)
    for name, draw in figures(result, saved_only=True).items():
        # For that reason too, a later report needs the model as a picture that it can show.
        suffixes = {plot_format, "png"} if name == "model" else {plot_format}
        for path in (folder / f"{name}.{suffix}" for suffix in suffixes):
            if not path.exists():
                write_image(draw(), path)
