"""The one gate for reading users' files, and their text however an editor encoded it."""

import codecs
import hashlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO

from fem_crack.core.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


_bundled: ContextVar[Mapping[str, bytes | str] | None] = ContextVar("bundled", default=None)
_read: ContextVar[tuple[dict[Path, str], ...]] = ContextVar("read", default=())
_CHUNK = 1 << 24


@contextmanager
def use_bundled_files(files: Mapping[str, bytes | str]) -> Iterator[None]:
    """Read these files, by their POSIX paths, in place of a disk that a worker may not have.

    Text in place of a file's content says why it could not be read.
    """
    token = _bundled.set(files)
    try:
        yield
    finally:
        _bundled.reset(token)


@contextmanager
def files_read() -> Iterator[dict[Path, str]]:
    """Yield the SHA-256, by its absolute path, of each file that the block reads from disk."""
    paths: dict[Path, str] = {}
    token = _read.set((*_read.get(), paths))
    try:
        yield paths
    finally:
        _read.reset(token)


def uses_bundled_files() -> bool:
    return _bundled.get() is not None


def read_bytes(path: Path, most: int, hint: str) -> bytes:
    """Return a file's content. One of over `most` bytes is refused, with `hint` as the advice."""
    if (bundled := _bundled.get()) is not None:
        if isinstance(found := bundled[path.as_posix()], str):
            raise InputError(found)
        return found
    try:
        with path.open("rb") as file:
            size = path.stat().st_size
            content = _read_at_most(file, most + 1, size) if size <= most else None
    except FileNotFoundError:
        raise InputError("no such file; check the path") from None
    except IsADirectoryError:
        raise InputError("is a folder; name a file") from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if content is None or len(content) > most:
        raise InputError(f"is larger than the limit of {most / 1e6:g} MB; {hint}")
    checksum = hashlib.sha256(content).hexdigest() if _read.get() else ""
    for paths in _read.get():
        paths[path.absolute()] = checksum
    return content


def _read_at_most(file: BinaryIO, most: int, expected: int) -> bytes:
    """Read in chunks, since `read(n)` takes n bytes of memory and a pipe has no known size."""
    chunks, left = [], most
    while left and (chunk := file.read(min(left, max(expected, _CHUNK)))):
        chunks.append(chunk)
        left, expected = left - len(chunk), 0
    return b"".join(chunks)


def decode(content: bytes) -> str:
    """Return a file's text, in whatever encoding it has, with every line ending as a newline."""
    encodings = [name for mark, name in _MARKS if content.startswith(mark)][:1]
    if not encodings and b"\0" in (head := content[:200]):
        encodings = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8-sig", "cp1252"]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    raise InputError("is not a text file; save it as UTF-8 text")
