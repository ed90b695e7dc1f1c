"""A wall that a surface, embedded or through crack lies in, and the flat one."""

import copy
import math
from abc import ABC, abstractmethod
from typing import Self

from fem_crack.geometry.net_section import NetSection
from fem_crack.intensity.flaws import newman_raju
from fem_crack.intensity.flaws.formula import XYZ, Ratio
from fem_crack.problem.channels import TOTAL, Channel
from fem_crack.problem.surface_crack import PlateStress, SurfaceCrack, plate_stress


class Wall(ABC):
    """A wall and its stresses, seen from one face. Depths are from that face, in mm.

    Attributes:
        width: That of a plate, which raises K. Other walls have none.
        reach: The longest half length that it can hold.
        names: Of its formula for each shape of crack.
        is_flipped: Whether it is seen from the face opposite to the one that the case names.
        through_note: What a result says of a crack that has gone through it.
    """

    thickness: float
    width = math.inf
    reach: float
    names: dict[str, str]
    has_steady_loads: bool
    is_flipped = False
    through_note: str

    @abstractmethod
    def stress(self, channel: Channel, start: float, end: float) -> PlateStress:
        """Return the linear stress that stands for the real one between two depths."""

    @abstractmethod
    def primary_stress(self, channel: Channel) -> PlateStress:
        """Return the stress that can bring collapse."""

    @abstractmethod
    def surface_intensity(self, channel: Channel, a: float, c: float, angle: float) -> float:
        """Return K_I of a surface crack, in MPa√mm."""

    @abstractmethod
    def surface_section(self, channel: Channel, a: float, c: float) -> NetSection:
        """Return the net section's stresses at a surface crack."""

    @abstractmethod
    def through_intensity(self, channel: Channel, c: float) -> float:
        """Return K_I of a through crack, in MPa√mm."""

    @abstractmethod
    def through_section(self, channel: Channel, c: float) -> NetSection:
        """Return the net section's stresses at a through crack."""

    @abstractmethod
    def nominal_stress(self) -> tuple[float, str]:
        """Return the σ of Y in MPa under all the loads, and what it is."""

    @abstractmethod
    def accuracy(self, shape: str, c: float) -> float:
        """Return that of its formula for a shape of crack of that half length."""

    @abstractmethod
    def ratios(self, shape: str, a: float, c: float) -> list[Ratio]:
        """Return the ratios of its own that limit the formula for a shape of crack."""

    @abstractmethod
    def in_space(self, place: complex) -> XYZ:
        """Return a place of the section in the coordinates of the part in 3D."""

    def stretch(self, depth: float) -> float:
        """Return a length at a depth, over that which faces it on the surface."""
        return 1.0

    def flipped(self) -> Self:
        """Return the wall as it is seen from its other face."""
        other = copy.copy(self)
        other.is_flipped, other.reach = (
            not self.is_flipped,
            self.reach * self.stretch(self.thickness),
        )
        return other

    def place(self, along: float, depth: float) -> complex:
        """Return a place of the section, whose own depths are always from the case's face."""
        return complex(along, self.thickness - depth if self.is_flipped else depth)


class FlatWall(Wall):
    """A plate in tension and bending."""

    through_note = "After breakthrough it is a straight through crack, and half the bending counts."

    def __init__(self, plate: SurfaceCrack) -> None:
        self._plate = plate
        self.thickness, self.width, self.reach = plate.thickness, plate.width, plate.width / 2
        self.has_steady_loads = bool(plate.steady or plate.residual)
        self.names = {
            "surface": newman_raju.NAME,
            "embedded": f"{newman_raju.NAME}, embedded crack",
            "through": "Feddersen",
        }

    def accuracy(self, shape: str, c: float) -> float:
        return 0.12 if shape == "embedded" else newman_raju.ACCURACY

    def primary_stress(self, channel: Channel) -> PlateStress:
        """A residual stress balances itself, and so does not bring collapse nearer."""
        stress = plate_stress(self._plate.loads, channel)
        return PlateStress(stress.membrane, -stress.bending) if self.is_flipped else stress

    def stress(self, channel: Channel, start: float = 0.0, end: float = 0.0) -> PlateStress:
        locked_in = channel.residual * self._plate.residual + channel.uniform
        return self.primary_stress(channel) + PlateStress(locked_in)

    def surface_intensity(self, channel: Channel, a: float, c: float, angle: float) -> float:
        return newman_raju.intensity(self._plate, a, c, self.stress(channel), angle)

    def surface_section(self, channel: Channel, a: float, c: float) -> NetSection:
        stress = self.primary_stress(channel)
        unit = self._plate.on_section(PlateStress(1.0, 1.0), a, c)
        return NetSection(stress.membrane * unit.direct, stress.bending * unit.bending)

    def through_intensity(self, channel: Channel, c: float) -> float:
        """Return K with Feddersen's secant correction for the width, and half of the bending."""
        stress, share = self.stress(channel), 2 * c / self.width
        root = math.sqrt(math.pi * c / math.cos(math.pi * share / 2))
        return (stress.membrane + stress.bending / 2) * root

    def through_section(self, channel: Channel, c: float) -> NetSection:
        stress, left = self.primary_stress(channel), 1 - 2 * c / self.width
        return NetSection(stress.membrane / left, stress.bending * (2 / 3) / left)

    def nominal_stress(self) -> tuple[float, str]:
        total = self.stress(TOTAL)
        return abs(total.membrane) + abs(total.bending), "the membrane plus the bending stress"

    def ratios(self, shape: str, a: float, c: float) -> list[Ratio]:
        return [] if shape == "through" else [Ratio("2c/W", 2 * c / self.width, high=0.5)]

    def in_space(self, place: complex) -> XYZ:
        return place.real, 0.0, place.imag
