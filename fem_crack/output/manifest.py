"""The record, in a folder, of the files that fem_crack wrote there."""

import hashlib
import json
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath

MANIFEST = ".fem-crack-files.json"
RESULT = "result.json"
_FORMAT = 1
_LARGEST = 50_000_000


@dataclass
class Manifest:
    """The files that fem_crack wrote in a folder, by relative names with forward slashes."""

    result: list[str] = field(default_factory=list)  # the files that make up the saved result
    written: dict[str, str] = field(default_factory=dict)  # each file's SHA-256 as we left it
    inputs: dict[str, str] = field(default_factory=dict)  # that of each file behind the result

    def owns(self, folder: Path, name: str) -> bool:
        """Return whether fem_crack wrote this file, and nobody has changed it since."""
        return name in self.written and checksum(folder / name) == self.written[name]

    def write(self, path: Path) -> None:
        content = {"format": _FORMAT, "result": self.result, "written": self.written}
        content["inputs"] = self.inputs
        path.write_text(json.dumps(content, indent=1) + "\n", encoding="utf-8")


def checksum(path: Path) -> str | None:
    """Return a file's SHA-256, or None for a link or anything but a readable, ordinary file."""
    if path.is_symlink() or not path.is_file():
        return None
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def read_manifest(folder: Path) -> Manifest | None:
    """Return the folder's manifest, or None if it has none that can be trusted."""
    path = folder / MANIFEST
    try:
        if not path.is_file() or path.stat().st_size > _LARGEST:
            return None
        content = json.loads(path.read_bytes())
        manifest = Manifest(list(content["result"]), dict(content["written"]))
        manifest.inputs = dict(content.get("inputs", {}))
        is_sound = content["format"] == _FORMAT and all(
            map(_is_inside, [*manifest.result, *manifest.written])
        )
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return None
    return manifest if is_sound else None


def _is_inside(name: str) -> bool:
    """Return whether a name from a manifest stays inside its folder on every system."""
    path = PureWindowsPath(name)  # which splits at both kinds of slash
    return bool(path.parts) and not path.anchor and ".." not in path.parts and "\0" not in name


def result_files(folder: Path) -> list[str]:
    """Return the names of the files that belong to the result saved in a folder.

    Without a manifest, as in a folder of the first release, every file there may belong to it.
    """
    manifest = read_manifest(folder)
    if manifest and RESULT in manifest.result:
        names = manifest.result
    elif not (folder / RESULT).is_file():
        names = []
    else:
        paths = [*folder.glob("*"), *folder.glob("steps/*")]
        names = [path.relative_to(folder).as_posix() for path in paths]
    return sorted(name for name in names if (folder / name).is_file())
