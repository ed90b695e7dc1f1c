"""Starter cases."""

import os
from importlib.resources import files
from pathlib import Path

from fem_crack.model.errors import InputError, suggest


def example_texts() -> dict[str, str]:
    entries = sorted((files("fem_crack") / "examples").iterdir(), key=lambda entry: entry.name)
    return {
        entry.name.removesuffix(".toml"): entry.read_text(encoding="utf-8")
        for entry in entries
        if entry.name.endswith(".toml")
    }


def example(name: str, folder: str | os.PathLike[str] = ".") -> Path:
    """Write the starter case NAME.toml, and return its path. An edited copy is never replaced."""
    texts = example_texts()
    if name not in texts:
        raise InputError(f"there is no example '{name}'; {suggest(name, texts)}")
    path = Path(folder) / f"{name}.toml"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if not path.exists():
            path.write_bytes(texts[name].encode())
        elif path.read_bytes() != texts[name].encode():
            raise InputError(f"{path}: exists and differs; move it, or choose a folder with --out")
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    return path
