"""Replace a folder's result in one go, and touch nothing else in it."""

import os
import re
import signal
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fem_crack.model.errors import writing_to

RESULT = "result.json"
_OURS = re.compile(
    r"(tips|steps|cycles|matrix|runs|history|rates|curve|points|spectrum|grid|front|sweep|influence|samples|probability)\.csv"
    r"|(field|mesh|wake)\.vtu|mesh\.(msh|inp)|series\.pvd|steps/step_\d{4,}\.vtu|[ID]KING\.DAT"
    r"|(stress|tip|mesh|model|a-N|K-a|matrix|exceedance|wake|opening|faces|rates|record|J-R|group"
    r"|S-N|damage|driving-force|allowable|fronts?|section|sweep|influence|probability|lives|largest|inspection)\.png|growth\.gif|report\.html"
)  # not the TOML files, which a case may be using


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """An empty folder on the same disk."""
    with writing_to(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".saving-", dir=folder) as stage:
            yield Path(stage)


def _files(folder: Path) -> list[str]:
    paths = (*folder.glob("*"), *folder.glob("steps/*"))
    return sorted(path.relative_to(folder).as_posix() for path in paths if path.is_file())


def publish(stage: Path, folder: Path) -> list[Path]:
    """Move the staged result in, and drop what belonged only to the earlier one."""
    fresh = sorted(_files(stage), key=lambda name: name == RESULT)
    earlier = _files(folder) if (folder / RESULT).exists() else []
    with _uninterrupted():
        for name in fresh:
            (folder / name).parent.mkdir(exist_ok=True)
            (stage / name).replace(folder / name)
        for name in earlier:
            if name not in fresh and _OURS.fullmatch(name):
                (folder / name).unlink()
    return [folder / name for name in fresh]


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
