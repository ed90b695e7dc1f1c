"""Starter cases."""

import os
from importlib.resources import files
from pathlib import Path

from fem_crack.model.errors import InputError, suggest, writing_to


def example_texts() -> dict[str, str]:
    entries = sorted((files("fem_crack") / "examples").iterdir(), key=lambda entry: entry.name)
    return {
        entry.name.removesuffix(".toml"): entry.read_text(encoding="utf-8")
        for entry in entries
        if entry.name.endswith(".toml")
    }


def example(name: str, folder: str | os.PathLike[str] = ".") -> Path:
    """Write the starter case NAME.toml with any files that it names, and return its path.

    An edited copy is never replaced.
    """
    texts, beside = example_texts(), files("fem_crack") / "examples" / name
    if name not in texts:
        raise InputError(f"there is no example '{name}'; {suggest(name, texts)}")
    contents = {Path(folder, f"{name}.toml"): texts[name].encode()}
    for entry in beside.iterdir() if beside.is_dir() else ():
        contents[Path(folder, entry.name)] = entry.read_bytes()
    with writing_to(folder):
        for path, content in contents.items():
            if path.exists() and path.read_bytes() != content:
                raise InputError(
                    f"{path}: exists and differs; move it, or choose a folder with --out"
                )
        Path(folder).mkdir(parents=True, exist_ok=True)
        for path, content in contents.items():
            path.write_bytes(content)
    return next(iter(contents))
