"""The files that a run is made from, which saving its result must leave alone."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from fem_crack.case.case import Case


def case_files(case: Case) -> set[Path]:
    """Return the case's own file and the data files that it names, whichever command reads them.

    Any text that is a file's name counts, so that the values of a [sweep] do too. Laws and U
    tables do not: a case may name the one that its own `dadn` or `closure` renews.
    """
    origin = case.origin
    names = {text for text in _texts(case.stated) if not text.lower().endswith(".toml")}
    if origin.name:
        names.add(Path(origin.name).name)
    # Unlike Path.is_file, this takes text that is too long for a name.
    return {origin.folder / n for n in names if os.path.isfile(origin.folder / n)}  # noqa: PTH113


def checksums_by_name(cases: list[Case], read: dict[Path, str]) -> dict[str, str]:
    """Return the checksums of a run's files, by their paths from its case, or else their names."""
    folder = cases[0].origin.folder if cases else Path.cwd()
    found: dict[str, str] = {}
    for path, checksum in ((cases[0].checksums if cases else {}) | read).items():
        name = path.relative_to(folder).as_posix() if path.is_relative_to(folder) else path.name
        found[name if found.get(name, checksum) == checksum else path.as_posix()] = checksum
    return found


def _texts(stated: Any) -> Iterator[str]:
    """Yield every string in nested tables and lists."""
    if isinstance(stated, str):
        yield stated
    elif isinstance(stated, Mapping | list):
        for inner in stated.values() if isinstance(stated, Mapping) else stated:
            if not isinstance(inner, int | float):
                yield from _texts(inner)
