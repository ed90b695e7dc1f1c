"""Move staged files into a folder, all or none, without losing any file of the user's."""

import os
import shutil
import signal
import threading
import warnings
from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

from fem_crack.core.errors import InputError
from fem_crack.output.manifest import (
    MANIFEST,
    RESULT,
    Manifest,
    checksum,
    read_manifest,
    result_files,
)
from fem_crack.results.attachments import Attachments

_MOST_NAMED = 6  # files in one warning


def replace_result(stage: Path, folder: Path, made_from: Attachments) -> list[Path]:
    """Put the staged result in place of the folder's, and return the paths of its files.

    None of the files that the result was `made_from` is replaced or removed.
    """
    names, inputs = _staged(stage), made_from.inputs
    refuse_to_replace(inputs, folder, names)
    with _Update(stage, folder) as update:
        manifest = update.manifest
        # A file of ours that has served as an input is the user's from then on.
        for name in [name for name in manifest.written if _is_among(folder / name, inputs)]:
            del manifest.written[name]
        for name in manifest.result:
            # A case may name a law or a U table that was saved here.
            if name not in names and not name.endswith(".toml"):
                update.remove(name)
        for name in names:
            update.put(name)
        manifest.result, manifest.inputs = names, made_from.checksums
        update.record()
    return [folder / name for name in names]


def add_files(stage: Path, folder: Path, *, of_result: bool = False, record: bool = True) -> None:
    """Put the staged files into the folder, beside any result there.

    Files that are `of_result` go when that result does. Those that we do not `record` are the
    user's at once.
    """
    names = _staged(stage)
    others = [name for name in result_files(folder) if name not in names]
    with _Update(stage, folder) as update:
        for name in names:
            update.put(name)
        update.manifest.result = [*others, *names] if of_result else others
        if record:
            update.record()


def refuse_to_replace(inputs: Collection[Path], folder: Path, names: Iterable[str]) -> None:
    """Raise InputError if a file of one of these names in the folder is, or holds, an input."""
    holders = {holder for path in inputs for holder in (path, *path.parents)}
    for name in names:
        for target in {folder / name, folder / name.partition("/")[0]}:
            if _is_among(target, holders if target == folder / name else inputs):
                raise InputError(
                    f"{target}: is an input of this run, and an output would replace it; save to "
                    "another folder, or rename the file"
                )


def set_aside(path: Path) -> Path:
    """Rename a file to the first free NAME.kept-N.EXT, and return that path."""
    names = (path.with_name(f"{path.stem}.kept-{number}{path.suffix}") for number in count(1))
    return path.rename(next(name for name in names if not os.path.lexists(name)))


def warn_of_kept(folder: Path, kept: dict[Path, Path]) -> None:
    """Tell the user the new names of files that were set aside."""
    pairs = [f"{old.relative_to(folder).as_posix()} as {new.name}" for old, new in kept.items()]
    if len(pairs) > _MOST_NAMED:
        pairs[_MOST_NAMED:] = [f"and {len(pairs) - _MOST_NAMED} more likewise"]
    message = (
        f"{folder}: kept {', '.join(pairs)}. Files in the way are renamed unless fem_crack has a "
        "record of writing them as they are."
    )
    if folder / RESULT in kept:
        message += " Any other files of that earlier result were left, and do not show this one."
    warnings.warn(message, stacklevel=2)


class _Update:
    """Changes to a folder that are all undone if one of them fails."""

    def __init__(self, stage: Path, folder: Path) -> None:
        self._stage, self._folder = stage, folder
        self._found = read_manifest(folder)
        self.manifest = self._found or Manifest()
        self._kept: dict[Path, Path] = {}
        self._undo: list[tuple[Path, Path | None]] = []  # move the first back, or else delete it
        self._target = folder
        self._exits = ExitStack()

    def __enter__(self) -> "_Update":
        self._exits.enter_context(_uninterrupted())
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> None:
        with self._exits:
            if error is not None:
                self._roll_back()
        if isinstance(error, OSError):
            raise InputError(
                f"{self._target}: cannot be replaced ({error.strerror or error}), so the folder "
                "was left as it was; close the file in any program that has it open, or choose "
                "another folder"
            ) from None
        if error is None and self._kept:
            warn_of_kept(self._folder, self._kept)

    def put(self, name: str) -> None:
        """Move a staged file into the folder, unless the user has an identical one there."""
        digest = checksum(self._stage / name)
        assert digest is not None
        is_ours = self.manifest.owns(self._folder, name)
        if is_ours or checksum(self._folder / name) != digest:
            self._move_in(name, is_ours)
            self.manifest.written[name] = digest

    def remove(self, name: str) -> None:
        """Remove the file, if fem_crack wrote it and it has not been changed since."""
        self._target = self._folder / name
        if self.manifest.owns(self._folder, name):
            backup = self._backup_path()
            self._undo.append((self._target.replace(backup), self._target))
        self.manifest.written.pop(name, None)

    def record(self) -> None:
        """Write the manifest into the folder."""
        self.manifest.write(self._stage / MANIFEST)
        self._move_in(MANIFEST, is_ours=self._found is not None)

    def _move_in(self, name: str, is_ours: bool) -> None:
        """Move a staged file into place. An old one is backed up if ours, and else set aside."""
        self._target = target = self._folder / name
        if not target.parent.is_dir():
            self._make_way(target.parent)
            target.parent.mkdir()
        backup = self._backup_path()
        if is_ours:
            try:
                backup.hardlink_to(target)
            except OSError:
                shutil.copyfile(target, backup)
        else:
            self._make_way(target)
        (self._stage / name).replace(target)
        self._undo.append((backup, target) if is_ours else (target, None))

    def _make_way(self, path: Path) -> None:
        """Set aside whatever has this path."""
        if os.path.lexists(path):
            self._kept[path] = set_aside(path)
            self._undo.append((self._kept[path], path))

    def _backup_path(self) -> Path:
        return self._stage.parent / f"old-{len(self._undo)}"

    def _roll_back(self) -> None:
        """Undo the changes so far, the last one first."""
        for path, origin in reversed(self._undo):
            with suppress(OSError):
                if origin is None:
                    path.unlink()
                else:
                    path.replace(origin)


def _staged(stage: Path) -> list[str]:
    """Return the staged files' names. The result is last, so that it appears once it is whole."""
    names = (path.relative_to(stage).as_posix() for path in stage.rglob("*") if path.is_file())
    return sorted(names, key=lambda name: (name == RESULT, name))


def _is_among(path: Path, others: Iterable[Path]) -> bool:
    """Return whether the path leads to the same file as one of the others.

    The files themselves are compared, since a link or the letter case can give one two names.
    """
    for other in others:
        with suppress(OSError):
            if path.samefile(other):
                return True
    return False


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C until the block ends."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    caught: list[int] = []
    previous = signal.signal(signal.SIGINT, lambda number, _: caught.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous or signal.default_int_handler)
        if caught:
            os.kill(os.getpid(), signal.SIGINT)
