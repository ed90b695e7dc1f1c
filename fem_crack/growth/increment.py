"""The terms in which the integrator asks for growth along a known curve of K."""

from dataclasses import dataclass

from fem_crack.core.arrays import Floats


@dataclass(frozen=True)
class GrowthState:
    """How far a crack has grown, and in how many cycles. Lengths are in mm."""

    s: float  # the sum of all front points' advances
    lengths: Floats
    cycles: float
    plastic_ends: Floats  # the length to which each point's overloads have yielded the material


@dataclass(frozen=True)
class IncrementLimits:
    """An increment ends at the first of these, or at a failure or arrest."""

    s: float
    lengths: Floats
    cycles: float


@dataclass(frozen=True)
class Increment:
    """Where growth along one curve of K ended, and why."""

    end: GrowthState
    event: str | None = None  # "length", "cycles", "fracture", "collapse" or "arrest"
    point: int | None = None  # the front point that caused it
    by_cycles: bool = False  # whether the cycles were applied in order
    under_limit_load: bool = False  # whether that, and no cycle, is what would break the part


@dataclass(frozen=True)
class Inheritance:
    """What a crack brings from its growth through an earlier source of K."""

    cycles: float = 0.0
    cycles_error: float = 0.0
    solves: int = 0
    plastic_depths: Floats | float = 0.0  # how far overloads have yielded ahead of each point
