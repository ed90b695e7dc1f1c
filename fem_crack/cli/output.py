"""Save and print a result, and say its warnings."""

import json
import os
import re
import sys
import warnings
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any

import fem_crack
from fem_crack.cli.messages import say
from fem_crack.cli.progress import progress_line
from fem_crack.core.errors import InputError
from fem_crack.output.manifest import read_manifest
from fem_crack.output.staging import staging
from fem_crack.results.base import Result


def deliver(arguments: Namespace, result: Result) -> None:
    """Print the result at once. Then save it if --out asks for that, even if printing failed."""
    try:
        show(arguments, result)
        sys.stdout.flush()
    finally:
        if arguments.out:
            save(result, arguments, pictures=not arguments.no_pictures)


def save(result: Result, arguments: Namespace, **options: Any) -> list[Path]:
    """Save the result to --out, say what was written and removed, and return the written files.

    `options` go to `fem_crack.save`, with those that the picture flags set.
    """
    folder = arguments.out
    options["plot_format"] = arguments.plot_format or "png"
    with _print_removals(Path(folder)):
        with print_warnings(), progress_line() as progress:
            progress("saving and drawing")
            files = fem_crack.save(result, folder, **options)
        names = dict.fromkeys(path.relative_to(folder).parts[0] for path in files)
        say("saved", f"{folder}: {', '.join(names)}")
    return files


@contextmanager
def _print_removals(folder: Path) -> Iterator[None]:
    """Name in one line the files of the folder's earlier result that the block removes."""
    manifest = read_manifest(folder)
    earlier = (
        [name for name in manifest.result if os.path.lexists(folder / name)] if manifest else []
    )
    try:
        yield
    finally:  # an interruption while drawing still replaces the result
        removed = [name for name in earlier if not os.path.lexists(folder / name)]
        names = [name for name in removed if "/" not in name]
        inner = Counter(name.partition("/")[0] for name in removed if "/" in name)
        names += [f"{count} file(s) in {name}/" for name, count in inner.items()]
        if names:
            say(
                "removed",
                f"{folder}: {', '.join(names)}, of the result that was saved there before",
            )


def show(arguments: Namespace, result: Result) -> None:
    """Print the result as JSON or as tables, and its warnings on standard error."""
    if arguments.json:
        for part in chain(result.json_parts(), "\n"):  # in ASCII, whatever the terminal's encoding
            sys.stdout.write(re.sub(r"[^\0-~]+", lambda text: json.dumps(text[0])[1:-1], part))
    else:
        from fem_crack.cli.printing import print_result

        print_result(result)
    for warning in result.warnings:
        say("warning", warning)


def check_picture_flags(arguments: Namespace) -> None:
    """Raise InputError if a flag for the pictures is given, but no pictures will be saved."""
    if arguments.plot_format and not arguments.out:
        raise InputError("--plot-format: no plots are saved without --out; add --out DIR")
    if arguments.plot_format and getattr(arguments, "no_pictures", False):
        raise InputError("--plot-format: no plots are saved with --no-pictures; remove one of them")


def check_writable(folder: Path) -> None:
    """Raise InputError now, and not after the run, if the folder cannot be written to.

    A folder that is made for this check is removed, so that a refused case leaves none behind.
    """
    existed = folder.exists()
    with staging(folder):
        pass
    if not existed:
        folder.rmdir()


@contextmanager
def print_warnings() -> Iterator[None]:
    """Print each Python warning that is raised inside once, as one of the command's own."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", category=UserWarning, module="fem_crack")
        try:
            yield
        finally:
            for message in dict.fromkeys(str(warning.message) for warning in caught):
                say("warning", message)
