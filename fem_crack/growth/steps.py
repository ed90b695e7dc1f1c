"""What a growth run is given as its limits, and the steps that it gives back."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.growth.gauge import Gauge
from fem_crack.growth.interpolant import KInterval, SolvedState
from fem_crack.growth.material import GrowthMaterial, MaterialZone
from fem_crack.intensity.sources.protocol import Source, Transition

FAILURES = ("fracture", "collapse")
Sizes = Mapping[str, float]  # in mm, by their measure, such as "length" or "depth"


@dataclass(frozen=True)
class RunLimits:
    """Where a run stops, and how much work it may do."""

    sizes: Sizes = field(default_factory=dict)
    cycles: float = math.inf
    solves: int = 500  # by finite elements; a cheaper source may have as many more
    looped_cycles: float = 2e9  # that are applied one by one
    waypoint: Sizes = field(default_factory=dict)  # a step lands there, and the run goes on
    limit_load: float | None = None  # a level that is never applied, but must always be borne
    gauge: Gauge | None = None  # for the stresses that the source of K does not give


@dataclass(frozen=True)
class Step:
    """The crack at the end of one step. Arrays run over the front points of its source."""

    source: Source[Any]
    cycles: float
    lengths: Floats
    K: Floats  # [growth channel, front point, mode], in MPa√mm
    rates: Floats  # in mm per cycle, without retardation
    zones: tuple[MaterialZone, ...]  # that each front point grew in
    plastic_ends: Floats  # the length to which each point's overloads have yielded the material
    by_cycles: bool  # whether the cycles were applied in order
    solved: SolvedState  # the latest state whose K was solved
    cycles_error: float  # of all the cycles so far
    critical: tuple[float, float] | None  # the critical length and its error, once it is passed
    solves: int
    stop: str | None = None
    point: int | None = None  # the index of the front point that caused the stop
    k_interval: KInterval | None = None  # a source's first step has none
    transition: Transition | None = None  # to this step's source, at its first step

    @property
    def note(self) -> str | None:
        """What the result says of that hand-over."""
        return self.transition.note if self.transition else None

    @property
    def state(self) -> Any:
        """The source's state at these lengths."""
        limits = self.solved.limits
        return self.source.advance(
            self.solved.state, limits.to_lengths(self.lengths) - limits.lengths
        )

    @property
    def ids(self) -> list[int]:
        """The number of each front point in the result."""
        return [point.id for point in self.source.points]

    @property
    def listed(self) -> list[int]:
        """The indices of the front points that results list, in the order of their ids."""
        points = self.source.points
        return sorted((n for n, p in enumerate(points) if p.is_listed), key=lambda n: points[n].id)

    @property
    def longest(self) -> float:
        """The largest of those points' lengths."""
        return float(self.lengths[self.listed].max())

    @property
    def size(self) -> tuple[str, float]:
        """The crack's main size with its measure: its depth if it has one, or else that length."""
        points = self.source.points
        depths = [self.lengths[n] for n in self.listed if points[n].measure == "depth"]
        return ("depth", float(max(depths))) if depths else ("length", self.longest)

    @property
    def net_section(self) -> Floats:
        """The net section's stresses at these lengths, as in a `SolvedState`."""
        span = self.k_interval
        return span.interpolant(span.end)[1] if span else self.solved.net_section

    @property
    def materials(self) -> tuple[GrowthMaterial, ...]:
        return tuple(zone.material for zone in self.zones)


def point_lengths(source: Source[Any], sizes: Sizes) -> Floats:
    """Return the length at which each front point reaches one of the sizes, or infinity."""
    return np.array([sizes.get(point.measure, math.inf) for point in source.points])


def has_reached(source: Source[Any], lengths: Floats, sizes: Sizes) -> bool:
    """Return whether any front point has come to one of the sizes."""
    return bool((lengths * (1 + 1e-7) >= point_lengths(source, sizes)).any())


def last_places(steps: list[Step]) -> dict[int, tuple[Step, int]]:
    """Return, in the order of their ids, each front point's last step and its index in that."""
    places = {step.ids[index]: (step, index) for step in steps for index in step.listed}
    return dict(sorted(places.items()))
