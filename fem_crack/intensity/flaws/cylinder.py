"""A cylinder's wall, cracked along its axis or round it.

A part-through flaw is Newman and Raju's in a plate, under the cylinder's own stresses. The through
cracks' factors are those of ASME Code Case N-513 (axial) and of Zahoor's "Ductile Fracture
Handbook" (circumferential), and the limit loads those of BS 7910. All are second-hand.
"""

import math
from abc import abstractmethod

from fem_crack.case.parts.solids import Cylinder
from fem_crack.case.tables import LoadTable
from fem_crack.geometry.net_section import NetSection
from fem_crack.intensity.flaws import newman_raju
from fem_crack.intensity.flaws.formula import XYZ, Ratio
from fem_crack.intensity.flaws.wall import Wall
from fem_crack.problem.channels import TOTAL, Channel
from fem_crack.problem.surface_crack import PlateStress

_AXIAL_FIT = (1.0, 0.072449, 0.64856, -0.2327, 0.038154, -0.0023487)
_AXIAL_FIT_END, _SLOPE_THERE = 5.0, 0.843
# Shell theory gives K's mean through the wall. Mid-wall is in plane strain, and higher by this.
_AT_MID_WALL = 1 / math.sqrt(1 - 0.3**2)
# The share of a through crack's bulging that a surface flaw has, per a/t, from finite elements.
_BULGES_INSIDE, _BULGES_OUTSIDE = 0.1, 0.55


def bulging(shell: float) -> float:
    """Return K of an axial through crack over that in a plate. `shell` is c/√(R t)."""
    within = min(shell, _AXIAL_FIT_END)  # the polynomial turns down beyond its range
    fit = sum(factor * within**power for power, factor in enumerate(_AXIAL_FIT))
    return fit + _SLOPE_THERE * (shell - within)


class CylinderWall(Wall):
    """What both ways of cracking a cylinder share. The pressure has closed ends."""

    through_note = (
        "After breakthrough it is a straight through crack, with K at mid-wall. The cylinder "
        "leaks, but is taken to keep its pressure."
    )

    def __init__(self, part: Cylinder, side: str | None, loads: tuple[LoadTable, ...]) -> None:
        self._loads, self._starts_outside, self._length = loads, side == "outer", part.length
        self.thickness, self._inner = part.thickness, part.inner_radius
        self._outer, self._mean = self._inner + part.thickness, self._inner + part.thickness / 2
        self.has_steady_loads = any(load.steady for load in loads)

    @abstractmethod
    def _stress_at(self, channel: Channel, radius: float) -> float:
        """Return the uncracked wall's stress across the crack's plane."""

    def _curvature(self, a: float, c: float, angle: float) -> float:
        """Return K of a surface flaw over that in a plate."""
        return 1.0

    @property
    def _is_outer(self) -> bool:
        return self._starts_outside != self.is_flipped

    def _radius(self, depth: float) -> float:
        return self._outer - depth if self._is_outer else self._inner + depth

    def _radius_of(self, place: complex) -> float:
        return self._outer - place.imag if self._starts_outside else self._inner + place.imag

    def _total(self, channel: Channel, kind: str) -> float:
        return sum(channel.factor_on(load) * (getattr(load, kind) or 0.0) for load in self._loads)

    def stress(self, channel: Channel, start: float, end: float) -> PlateStress:
        first, last = (self._stress_at(channel, self._radius(depth)) for depth in (start, end))
        bending = (first - last) / (end - start) * self.thickness / 2
        membrane = first - bending * (1 - 2 * start / self.thickness) + channel.uniform
        return PlateStress(membrane, bending)

    def surface_intensity(self, channel: Channel, a: float, c: float, angle: float) -> float:
        stress = self.stress(channel, 0.0, a)
        on_faces = 0.0 if self._is_outer else self._total(channel, "pressure")
        membrane, bending = newman_raju.factors(a / c, a / self.thickness, angle)
        flat = membrane * (stress.membrane + on_faces) + bending * stress.bending
        return flat * self._curvature(a, c, angle) * math.sqrt(math.pi * a)

    def accuracy(self, shape: str, c: float) -> float:
        return 0.12

    def _shell(self, c: float) -> float:
        return c / math.sqrt(self._mean * self.thickness)

    def ratios(self, shape: str, a: float, c: float) -> list[Ratio]:
        ratios = [
            Ratio("R/t", self._mean / self.thickness, low=5),
            Ratio("2c/length", 2 * c / (self._length or math.inf), high=0.15),
        ]
        return [*ratios, Ratio("a/c", a / c, low=0.2)] if shape == "surface" else ratios


class AxialWall(CylinderWall):
    """A cylinder's wall with a crack along its axis, which Lamé's hoop stress opens."""

    def __init__(self, part: Cylinder, side: str | None, loads: tuple[LoadTable, ...]) -> None:
        super().__init__(part, side, loads)
        self.reach = (part.length or math.inf) / 2
        self.names = {
            "surface": f"{newman_raju.NAME}, with Lamé's stress and bulging",
            "embedded": f"{newman_raju.NAME}, embedded crack, with Lamé's stress",
            "through": "ASME N-513, axial through crack",
        }

    def _stress_at(self, channel: Channel, radius: float) -> float:
        mean = self._total(channel, "pressure") / ((self._outer / self._inner) ** 2 - 1)
        return mean * (1 + (self._outer / radius) ** 2)

    def accuracy(self, shape: str, c: float) -> float:
        return 0.05 if shape == "through" else super().accuracy(shape, c)

    def _curvature(self, a: float, c: float, angle: float) -> float:
        """Return the bulging, which the ligament holds back, and which acts at the deepest point.

        It has the form of a limit load's factor. That itself would double K of a long deep flaw.
        """
        share = _BULGES_OUTSIDE if self._is_outer else _BULGES_INSIDE
        share *= a / self.thickness * math.sin(angle) ** 2
        return 1 / (1 - share * (1 - 1 / bulging(self._shell(c))))

    def primary_stress(self, channel: Channel) -> PlateStress:
        return PlateStress(self._total(channel, "pressure") * self._inner / self.thickness)

    def _folias(self, c: float, radius: float) -> float:
        return math.sqrt(1 + 1.6 * c**2 / (radius * self.thickness))

    def surface_section(self, channel: Channel, a: float, c: float) -> NetSection:
        x = a / self.thickness
        factor = (1 - x / self._folias(c, self._radius(0.0))) / (1 - x)
        return NetSection(factor * self.primary_stress(channel).membrane)

    def through_intensity(self, channel: Channel, c: float) -> float:
        stress = self.primary_stress(channel).membrane + self._total(channel, "pressure") / 2
        stress += channel.uniform
        return _AT_MID_WALL * stress * bulging(self._shell(c)) * math.sqrt(math.pi * c)

    def through_section(self, channel: Channel, c: float) -> NetSection:
        return NetSection(self._folias(c, self._inner) * self.primary_stress(channel).membrane)

    def nominal_stress(self) -> tuple[float, str]:
        return self.primary_stress(TOTAL).membrane, "the hoop stress p r / t, with the inner radius"

    def ratios(self, shape: str, a: float, c: float) -> list[Ratio]:
        return [
            *super().ratios(shape, a, c),
            Ratio("c/√(R t)", self._shell(c), high=5 if shape == "through" else 2),
        ]

    def in_space(self, place: complex) -> XYZ:
        return self._radius_of(place), 0.0, place.real


class CircumferentialWall(CylinderWall):
    """A cylinder's wall with a crack round it, centred where the moment's stress is highest."""

    def __init__(self, part: Cylinder, side: str | None, loads: tuple[LoadTable, ...]) -> None:
        super().__init__(part, side, loads)
        self.reach = math.pi * self._radius(0.0)
        self.names = {
            "surface": f"{newman_raju.NAME}, with the pipe's axial stress",
            "embedded": f"{newman_raju.NAME}, embedded crack, with the pipe's axial stress",
            "through": "Zahoor, circumferential through crack",
        }

    def _axial(self, channel: Channel) -> float:
        on_ends = self._total(channel, "pressure") * math.pi * self._inner**2
        area = 2 * math.pi * self._mean * self.thickness
        return (self._total(channel, "force") + on_ends) / area

    def _bending(self, channel: Channel, radius: float) -> float:
        inertia = math.pi / 4 * (self._outer**4 - self._inner**4)
        return self._total(channel, "moment") * radius / inertia

    def _stress_at(self, channel: Channel, radius: float) -> float:
        return self._axial(channel) + self._bending(channel, radius)

    def accuracy(self, shape: str, c: float) -> float:
        # The curved wall restrains a long inner flaw, which a plate overrates.
        is_restrained = shape == "surface" and not self._is_outer
        return max(super().accuracy(shape, c), 0.25 * min(self._shell(c), 1.2) * is_restrained)

    def stretch(self, depth: float) -> float:
        return self._radius(depth) / self._radius(0.0)

    def primary_stress(self, channel: Channel) -> PlateStress:
        return PlateStress(self._stress_at(channel, self._mean))

    def surface_section(self, channel: Channel, a: float, c: float) -> NetSection:
        x, turn = a / self.thickness, c / self._radius(0.0)
        factor = (math.pi * (1 - x) + 2 * x * math.sin(turn)) / (1 - x) / (math.pi - x * turn)
        return NetSection(factor * self.primary_stress(channel).membrane)

    def through_intensity(self, channel: Channel, c: float) -> float:
        share, slender = c / (math.pi * self._mean), max(self._mean / self.thickness, 3.0)
        A = (0.125 * slender - 0.25 if slender <= 10 else 0.4 * slender - 3) ** 0.25
        pulled = 1 + A * (5.3303 * share**1.5 + 18.773 * share**4.24)
        bent = 1 + A * (4.5967 * share**1.5 + 2.6422 * share**4.24)
        direct = self._axial(channel) + self._total(channel, "pressure") / 2 + channel.uniform
        stress = pulled * direct + bent * self._bending(channel, self._mean)
        return _AT_MID_WALL * stress * math.sqrt(math.pi * c)

    def through_section(self, channel: Channel, c: float) -> NetSection:
        """Add the shares of the limit force and the limit moment, which is on the safe side."""
        turn = c / self._mean
        pulled = math.pi / (math.pi - turn - 2 * math.asin(math.sin(turn) / 2))
        modulus = 4 * self._mean**2 * self.thickness * (math.cos(turn / 2) - math.sin(turn) / 2)
        return NetSection(pulled * self._axial(channel) + self._total(channel, "moment") / modulus)

    def nominal_stress(self) -> tuple[float, str]:
        return self._stress_at(TOTAL, self._outer), "the axial stress at the outer surface"

    def ratios(self, shape: str, a: float, c: float) -> list[Ratio]:
        slender, *others = super().ratios(shape, a, c)
        if shape == "through":
            share = Ratio("c/(π R)", c / (math.pi * self._mean), high=0.5)
            return [slender._replace(high=20), *others, share]
        return [slender, *others, Ratio("c/(π R)", c / self.reach, high=0.2)]

    def in_space(self, place: complex) -> XYZ:
        radius, turn = self._radius_of(place), place.real / self._radius(0.0)
        return radius * math.cos(turn), radius * math.sin(turn), 0.0
