"""A case packed with the files that it names, so that it runs where there is no shared disk."""

import hashlib
import json
import re
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from fem_crack.case.case import Case, Origin, stated_case
from fem_crack.case.data_tables import DataFile, IntensityFunction
from fem_crack.case.field_files import FieldFile
from fem_crack.case.inheritance import stated_laws
from fem_crack.case.own_laws import UserLaw
from fem_crack.case.parts.from_file import FilePart
from fem_crack.case.parts.solids import SolidPart
from fem_crack.core.errors import InputError
from fem_crack.core.files import read_bytes, use_bundled_files
from fem_crack.core.in_memory import TABLE_KEYS
from fem_crack.core.schema import Table
from fem_crack.readers.parts.dxf_file import referenced_files
from fem_crack.readers.parts.inp_cards import included_files
from fem_crack.version import __version__


@dataclass(frozen=True)
class CaseBundle:
    """A case's stated tables with the contents of its files, to send to a worker."""

    stated: dict[str, Any]
    folder: str
    trust: tuple[bool, bool]
    files: Mapping[str, bytes | str]  # the content, or why there is none
    version: str = __version__

    def use_files(self) -> AbstractContextManager[None]:
        """Return a context in which files are read from this bundle, and not from the disk."""
        return use_bundled_files(self.files)

    def case(self) -> Case:
        """Rebuild the case. Call it inside `use_files`."""
        if self.version != __version__:
            raise RuntimeError(f"the worker has fem_crack {__version__}, not {self.version}")
        return stated_case(self.stated, Origin(None, Path(self.folder), *self.trust), {})


class Bundler:
    """Packs cases with their files. It reads each file once, so that every run sees the same."""

    def __init__(self) -> None:
        self._contents: dict[str, bytes | str] = {}
        self._digests: dict[str, str] = {}
        self._beside: dict[Path, list[Path]] = {}

    def pack(self, case: Case, further: Iterable[str] = ()) -> CaseBundle:
        """Return the case's bundle, with any `further` files, named relative to its folder."""
        origin, most = case.origin, int(case.tables.solve.max_file_size * 1e6)
        laws = (str(law["file"]) for law in stated_laws(case.stated).values() if "file" in law)
        paths = [origin.folder / name for name in (*_file_names(case.tables), *laws, *further)]
        paths += [other for path in paths for other in self._companions(path, most)]
        files = {path.as_posix(): self._read(path, most) for path in paths}
        trust = origin.trusts_code, origin.trusts_geo
        return CaseBundle(case.stated, origin.folder.as_posix(), trust, files)

    def fingerprint(self, bundle: CaseBundle, *further: Any) -> str:
        """Return a digest of the code, the case, its files and `further` values.

        It stays the same for as long as the run would give the same result, wherever its folder is.
        """
        digests = [self._digests[name] for name in bundle.files]
        orders = list(_column_orders(bundle.stated))  # which sorting the keys would lose
        stated = [_code_digest(), bundle.stated, orders, digests, further]
        return _digest(json.dumps(stated, sort_keys=True, default=_describe).encode())

    def _read(self, path: Path, most: int) -> bytes | str:
        """Return a file's content or, as text, why it cannot be read."""
        if (name := path.as_posix()) not in self._contents:
            try:
                self._contents[name] = content = read_bytes(path, most, "raise solve.max_file_size")
            except InputError as error:  # which matters only to a command that reads the file
                self._contents[name], content = str(error), b""
            self._digests[name] = _digest(content)
        return self._contents[name]

    def _companions(self, path: Path, most: int) -> list[Path]:
        """Return the files that a deck includes, or that a drawing or a script refers to."""

        def read(other: Path) -> bytes:
            if isinstance(content := self._read(other, most), str):
                raise InputError(content)
            return content

        if path not in self._beside:
            self._beside[path] = []  # before going deeper, since a script may include itself
            content, suffix = self._read(path, most), path.suffix.lower()
            if suffix == ".inp":
                self._beside[path] = included_files(path, read)
            elif suffix == ".dxf":
                self._beside[path] = referenced_files(path, read)
            elif suffix == ".geo" and isinstance(content, bytes):
                names = re.findall(r'"([^"\n\0]{1,200}\.\w+)"', content.decode(errors="replace"))
                found = [path.parent / name for name in names]
                self._beside[path] = found + [p for f in found for p in self._companions(f, most)]
        return self._beside[path]


def _file_names(node: Any) -> Iterator[str]:
    """Yield the name of every file that checked tables refer to."""
    match node:
        case DataFile(file=str(name)) | FieldFile(file=name):
            yield name
        case FilePart() | SolidPart():
            yield node.path
        case Path():
            yield str(node)
        case Table() | tuple():
            for inner in vars(node).values() if isinstance(node, Table) else node:
                yield from _file_names(inner) if isinstance(inner, Table | tuple | Path) else ()
    if isinstance(node, UserLaw | IntensityFunction) and isinstance(node.function, str):
        yield node.function.rpartition(":")[0]


def _column_orders(stated: Any) -> Iterator[list[str]]:
    """Yield the headings of each table that the case holds as columns."""
    if isinstance(stated, dict):
        for key in sorted(stated):
            if key in (*TABLE_KEYS, "data", "file") and isinstance(stated[key], dict):
                yield [name for name, item in stated[key].items() if not isinstance(item, str)]
            yield from _column_orders(stated[key])
    elif isinstance(stated, list) and stated and isinstance(stated[0], dict):
        for item in stated:
            yield from _column_orders(item)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def _describe(value: Any) -> str:
    """Return text that stands for an array or another value that JSON cannot hold."""
    if isinstance(value, np.ndarray):
        is_numeric = value.dtype.kind in "fiu"
        return _digest(
            value.astype(float).tobytes() if is_numeric else repr(value.tolist()).encode()
        )
    # What a function depends on cannot be known, so its runs are never taken as done.
    return uuid.uuid4().hex if callable(value) else repr(value)


@cache
def _code_digest() -> str:
    """Return a digest of this package's source, since another build may give other results."""
    package = Path(__file__).parents[1]
    sources = sorted([*package.rglob("*.py"), *package.glob("case/*.toml")])
    return _digest(b"".join([__version__.encode(), *map(Path.read_bytes, sources)]))
