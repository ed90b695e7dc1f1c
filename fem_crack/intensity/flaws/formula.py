"""What every formula for a part-through crack gives, at one size of its crack.

Places are in the cracked section, as the distance along the face + i × the depth under it.
"""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, Self

from fem_crack.geometry.net_section import NetSection
from fem_crack.intensity.sources.protocol import FrontPoint
from fem_crack.problem.channels import Channel

DEPTH, LENGTH = FrontPoint(0, "depth", "depth"), FrontPoint(1, "length", "length")
FAR_DEPTH = FrontPoint(2, "depth", "far depth")
XYZ = tuple[float, float, float]


class Ratio(NamedTuple):
    """A ratio of sizes, and the range of it that a formula covers."""

    name: str
    value: float
    low: float = 0.0
    high: float = math.inf


class Successor(NamedTuple):
    """The crack that another becomes when it breaks through a face."""

    formula: "PartThroughFormula"
    origins: Mapping[int, int]  # as in a `Transition`
    place: complex  # where it breaks through
    note: str


class PartThroughFormula(ABC):
    """K of one crack, of one size, under a case's loads. Lengths are in mm.

    Attributes:
        name: Whose formula it is.
        source: What a result calls its source of K.
        points: The key points of the front.
        angles: The ellipse's parameter at each, in radians.
        sizes: The length of each.
        rooms: The length at which each would reach a face.
        stops: What it is called when each does.
        thickness: The section's.
        spans: The stretches along the face that are material.
        has_steady_loads: Whether anything acts in the steady channel.
        size_keys: The keys of [crack] that scale with it.
        ligament_fails_first: Whether its net section is only the ligament, which may give way
            while the part holds.
        legend: A sentence on what the points are.
    """

    name: str
    source = "handbook"
    points: tuple[FrontPoint, ...] = (DEPTH, LENGTH)
    angles: tuple[float, ...] = (math.pi / 2, 0.0)
    sizes: tuple[float, ...]
    rooms: tuple[float, ...]
    stops: tuple[str, ...] = ("breakthrough", "boundary")
    thickness: float
    spans: tuple[tuple[float, float], ...]
    has_steady_loads: bool
    size_keys: tuple[str, ...] = ("depth", "half_length")
    ligament_fails_first = False
    legend: str

    @property
    @abstractmethod
    def accuracy(self) -> float:
        """Its largest relative gap from finite elements, within its ranges."""

    @abstractmethod
    def intensity(self, channel: Channel, angle: float) -> float:
        """Return K_I in MPa√mm at an angle in radians, which a through crack ignores."""

    @abstractmethod
    def net_section(self, channel: Channel) -> NetSection:
        """Return the stresses by which collapse is judged."""

    @abstractmethod
    def nominal_stress(self) -> tuple[float, str]:
        """Return the σ of Y in MPa under all the loads, and what it is."""

    @abstractmethod
    def place(self, angle: float) -> complex:
        """Return the place on the front at an angle."""

    @abstractmethod
    def outlines(self) -> list[list[complex]]:
        """Return places along the front of each crack."""

    @abstractmethod
    def in_space(self, place: complex) -> XYZ:
        """Return a place in the coordinates of the part in 3D."""

    @abstractmethod
    def ratios(self) -> list[Ratio]:
        """Return the ratios that its range is stated in."""

    def successor(self) -> Successor | None:
        """Return what the crack would be if it broke through now."""
        return None

    @property
    def is_through(self) -> bool:
        return len(self.points) == 1

    @property
    def subject(self) -> str:
        """How a warning of its range begins."""
        return f"The handbook formula ({self.name}) is outside its range"

    def at(self, sizes: Iterable[float]) -> Self:
        """Return the formula with its points at other lengths."""
        other = copy.copy(self)
        other.sizes = tuple(sizes)
        return other

    def arc(self, start: float, end: float) -> list[complex]:
        """Return places along the front between two angles."""
        return [self.place(start + (end - start) * index / 120) for index in range(121)]

    def range_warnings(self, others: Sequence["PartThroughFormula"] = ()) -> list[str]:
        """Warn of each ratio that the formula does not cover, here or at the `others` sizes."""
        found = []
        for own in zip(*(each.ratios() for each in (self, *others)), strict=True):
            (name, _, low, high), values = own[0], [ratio.value for ratio in own]
            if max(values) > high * (1 + 1e-9):
                beyond = f"reaches {max(values):.3g}, and should be at most {high:g}"
                found.append(f"{self.subject}: {name} {beyond}.")
            if min(values) < low * (1 - 1e-9):
                beyond = f"is as low as {min(values):.3g}, and should be at least {low:g}"
                found.append(f"{self.subject}: {name} {beyond}.")
        return found
