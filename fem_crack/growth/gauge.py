"""The interface through which growth learns net-section stresses that its source of K lacks."""

from abc import ABC, abstractmethod
from typing import Any

from fem_crack.core.arrays import Floats
from fem_crack.growth.interpolant import SolvedState
from fem_crack.intensity.sources.protocol import Source


class Gauge(ABC):
    """The stresses [growth channel, front point, (direct, bending)] of a source's states.

    Attributes:
        margin: How much weaker or more loaded than the case a part may be, and still be served.
    """

    margin = 1.0

    def applies(self, source: Source[Any]) -> bool:
        """Return whether it takes the place of the source's own stresses."""
        return True

    def is_needed(self, source: Source[Any], solved: SolvedState, level: float | None) -> bool:
        """Return whether a state may be near failure, under the cycles or at a further level."""
        return True

    @abstractmethod
    def sections(self, source: Source[Any], solved: SolvedState) -> tuple[Floats, float]:
        """Return a state's stresses in MPa, and their relative error."""

    def for_a_curve(self, source: Source[Any], solved: SolvedState) -> Floats:
        """Return them only as closely as a plot needs."""
        return self.sections(source, solved)[0]
