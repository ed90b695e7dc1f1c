"""What travels with a result in memory, and is no part of its JSON."""

import pickle
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any


@dataclass
class Attachments:
    """The meshes and fields that `save` writes to VTU files, and the paths that it must know."""

    frames: list[Any] = field(default_factory=list)  # a Frame for each state
    wake: Any = None  # the plastic wake of a closure simulation
    problem: Any = None  # to draw the model by, where there is no mesh
    folder: Path | None = None  # where a loaded result's files are
    stamp: tuple[int, ...] = ()  # tells whether its JSON there has been written since
    inputs: frozenset[Path] = frozenset()  # the files that it was made from
    checksums: dict[str, str] = field(default_factory=dict)  # of those that were read, by name

    def __getstate__(self) -> bytes:
        """Return the attachments as bytes, so that a result can cross between processes."""
        import cloudpickle  # a field's loads are closures, which pickle refuses

        return cloudpickle.dumps(vars(self))

    def __setstate__(self, state: bytes) -> None:
        vars(self).update(pickle.loads(state))
