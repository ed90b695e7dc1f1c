"""One self-contained HTML file for a result."""

import base64
import os
import tempfile
from collections.abc import Collection, Iterable
from pathlib import Path

from fem_crack.core.errors import InputError
from fem_crack.output.folder import add_files, refuse_to_replace
from fem_crack.output.load_result import folder_to_copy_from, load_result, saved_folder
from fem_crack.output.manifest import RESULT, result_files
from fem_crack.output.report.inputs import inputs
from fem_crack.output.report.templates import render
from fem_crack.output.report.texts import texts_of
from fem_crack.output.save import save
from fem_crack.output.staging import staging
from fem_crack.results.base import Result

REPORT = "report.html"


def report(
    result: Result | str | os.PathLike[str], path: str | os.PathLike[str] | None = None
) -> Path:
    """Write one HTML file with a result's inputs, numbers, warnings, pictures and methods.

    Args:
        result: A result, or the folder that one was saved in.
        path: An .html file, or a folder for report.html. Without it, the report goes beside the
            saved result.

    Returns:
        The path of the report.

    Raises:
        InputError: If the result cannot be read, if it is not saved and there is no `path`, or if
            the report cannot be written or would replace one of the result's inputs.

    Example:
        >>> case = fem_crack.load_case(fem_crack.example("ct"), {"solve.k": "handbook"})
        >>> page = fem_crack.report(fem_crack.sif(case), "K.html")
        >>> page.name, page.read_text(encoding="utf-8").count("<img")
        ('K.html', 2)
    """
    if not isinstance(result, Result):
        saved = Path(result)
        result, path = load_result(saved), path or (saved if saved.is_dir() else saved.parent)
    if path is None and result.attachments.folder is None:
        raise InputError("path: the result is not saved anywhere; say where the report goes")
    target = Path(path or saved_folder(result) or "")
    target = target if target.suffix.lower() in (".html", ".htm") else target / REPORT
    refuse_to_replace(result.attachments.inputs, target.parent, [target.name])
    texts = texts_of(result)
    pictures = _pictures(result, texts.models | texts.figures)
    page = render(
        "report",
        result,
        title=texts.title,
        heading=(result.case or {}).get("report", {}),
        checksums=result.attachments.checksums,
        laws=list(dict.fromkeys(law.equation for law in getattr(result, "law_curves", ()))),
        inputs=inputs(result),
        models=[picture for picture in pictures if picture["name"] in texts.models],
        figures=[picture for picture in pictures if picture["name"] not in texts.models],
        methods=texts.methods,
    )
    with staging(target.parent) as stage:
        (stage / target.name).write_text(page, encoding="utf-8")
        is_beside = target.name == REPORT and (target.parent / RESULT).is_file()
        add_files(stage, target.parent, of_result=is_beside)
    return target


def _pictures(result: Result, captions: dict[str, str]) -> list[dict[str, str]]:
    """Return the captioned pictures in base64, from the result's folder or else drawn afresh."""
    folder = folder_to_copy_from(result)
    images = _read_images(folder, captions) if folder else {}
    with tempfile.TemporaryDirectory() as scratch:
        if not images:
            save(result, scratch)
        # Some plots are not saved, and a page cannot show those that were saved as PDF.
        saved = {*images, *(path.name for path in Path(scratch).iterdir())}
        _draw_missing(result, Path(scratch), captions.keys() - saved)
        for path in Path(scratch).iterdir():
            if path.name in captions:
                images[path.name] = _encode(path)
    return [
        {"name": name, "caption": caption, **images[name]}
        for name, caption in captions.items()
        if name in images
    ]


def _read_images(folder: Path, names: Iterable[str]) -> dict[str, dict[str, str]]:
    """Return those of the named pictures that a folder's result has, as SVG if it has that."""
    saved, images = result_files(folder), {}
    for name in names:
        if files := [file for file in (f"{Path(name).stem}.svg", name) if file in saved]:
            images[name] = _encode(folder / files[0])
    return images


def _draw_missing(result: Result, folder: Path, names: Collection[str]) -> None:
    """Draw the plots that have these file names into a folder."""
    from fem_crack.output.plots.figures import figures
    from fem_crack.output.plots.image_files import write_image

    for name, draw in figures(result).items():
        if f"{name}.png" in names:
            write_image(draw(), folder / f"{name}.png")


def _encode(path: Path) -> dict[str, str]:
    """Return an image's media type and its data in base64."""
    kind = "svg+xml" if path.suffix == ".svg" else path.suffix[1:]
    return {"type": kind, "data": base64.b64encode(path.read_bytes()).decode()}
