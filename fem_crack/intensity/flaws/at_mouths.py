"""Cracks at a specimen's mouth: in a strip's corner, or at a hole, and then through the thickness.

The section's places are from the mouth along the crack's line, and from the face z = 0.
"""

import math
from dataclasses import replace

from fem_crack.case.parts.specimens import EdgeTension, PlateWithHole
from fem_crack.case.tables import LoadTable
from fem_crack.core.errors import InputError
from fem_crack.geometry.net_section import NetSection
from fem_crack.intensity.flaws import newman_raju
from fem_crack.intensity.flaws.formula import (
    DEPTH,
    LENGTH,
    XYZ,
    PartThroughFormula,
    Ratio,
    Successor,
)
from fem_crack.intensity.sources.protocol import FrontPoint
from fem_crack.problem.channels import TOTAL, Channel

Part = EdgeTension | PlateWithHole


class _AtMouth(PartThroughFormula):
    """What the cracks of a specimen in tension share."""

    _accuracy: float

    def __init__(self, part: Part, loads: tuple[LoadTable, ...], sizes: tuple[float, ...]) -> None:
        specimen = part.shape().specimen
        assert specimen
        self._part, self._loads, self._tension = part, loads, specimen.load_types["stress"]
        self._radius = part.radius if isinstance(part, PlateWithHole) else 0.0
        self._room, self.sizes, self.thickness = specimen.longest, sizes, part.thickness
        self.has_steady_loads = any(load.steady for load in loads)
        self.spans = ((0.0, self._room),)
        if across := 2 * self._radius:
            self.spans += ((-across - self._room, -across),)

    @property
    def accuracy(self) -> float:
        return self._accuracy

    def _stress(self, channel: Channel) -> float:
        if channel.uniform and self._radius:
            raise InputError('assessment.residual: no formula has it at a hole; use state = "3d"')
        stated = (channel.factor_on(load) * (load.stress or 0.0) for load in self._loads)
        return sum(stated) + channel.uniform

    def _section(self, channel: Channel, area: float) -> NetSection:
        """Return the stresses of the through crack that has the same area."""
        return self._tension.net_section(area / self.thickness).scaled(self._stress(channel))

    def _with_twin(self, outline: list[complex]) -> list[list[complex]]:
        twin = [-2 * self._radius - place.conjugate() for place in outline]
        return [outline, twin][: getattr(self._part, "cracks", 1)]

    def _through(self, point: FrontPoint, length: float, place: complex) -> Successor:
        through = ThroughAtMouth(self._part, self._loads, length, point)
        note = (
            f"After breakthrough it is a straight through crack, by the formula ({through.name})."
        )
        return Successor(through, {point.id: point.id}, place, note)

    def _tall_enough(self) -> Ratio:
        return Ratio("height/W", (self._part.height or math.inf) / self._part.width, low=2)

    def _hole_ratios(self, reach: float, thickness: float, name: str) -> list[Ratio]:
        share = 2 * (self._radius + reach) / self._part.width
        return [
            Ratio(name, self._radius / thickness, 0.5, 2),
            Ratio("the share of the width within the crack's reach", share, high=0.5),
            self._tall_enough(),
        ]

    def nominal_stress(self) -> tuple[float, str]:
        return self._stress(TOTAL), "the gross stress"

    def in_space(self, place: complex) -> XYZ:
        return self._radius + place.real, 0.0, place.imag


class ThroughAtMouth(_AtMouth):
    """The specimen's own crack, by its own formula."""

    angles = (0.0,)
    stops = ("boundary",)

    def __init__(
        self, part: Part, loads: tuple[LoadTable, ...], length: float, point: FrontPoint
    ) -> None:
        super().__init__(part, loads, (length,))
        assert self._tension.formula
        self._formula, self.points, self.rooms = self._tension.formula, (point,), (self._room,)
        self.name, self._accuracy = self._formula.name, self._formula.accuracy

    def intensity(self, channel: Channel, angle: float) -> float:
        (a,) = self.sizes
        return self._stress(channel) * self._tension.nominal(a) * self._formula.shape(a)

    def net_section(self, channel: Channel) -> NetSection:
        return self._section(channel, self.sizes[0] * self.thickness)

    def place(self, angle: float) -> complex:
        return complex(self.sizes[0], 0.0 if self.points == (LENGTH,) else self.thickness / 2)

    def outlines(self) -> list[list[complex]]:
        a, t = self.sizes[0], self.thickness
        return self._with_twin([0j, complex(a), complex(a, t), 1j * t])

    def ratios(self) -> list[Ratio]:
        limits = self._formula.limits
        return [Ratio(it.name, it.ratio(self.sizes[0]), it.low, it.high) for it in limits]


class CornerCrack(_AtMouth):
    """A quarter ellipse at a strip's edge, or at one or both sides of a hole."""

    size_keys = ("depth", "length")
    legend = "The depth runs through the thickness, and the length along the face."

    def __init__(
        self, part: Part, loads: tuple[LoadTable, ...], depth: float, length: float
    ) -> None:
        super().__init__(part, loads, (depth, length))
        self.rooms = self.thickness, self._room
        self.name = f"{newman_raju.NAME}, corner crack{' at a hole' if self._radius else ''}"
        self._accuracy = 0.12 if self._radius else 0.16

    def intensity(self, channel: Channel, angle: float) -> float:
        (a, c), part = self.sizes, self._part
        x = a / self.thickness
        if isinstance(part, PlateWithHole):
            factor = newman_raju.corners_at_hole(a / c, x, c / part.radius, angle)
            factor *= newman_raju.hole_factor(c, x, part.radius, part.width, part.cracks)
        else:
            factor = newman_raju.corner(a / c, x, c / part.width, angle)
        return self._stress(channel) * factor * math.sqrt(math.pi * a)

    def net_section(self, channel: Channel) -> NetSection:
        return self._section(channel, math.pi / 4 * math.prod(self.sizes))

    def place(self, angle: float) -> complex:
        a, c = self.sizes
        return complex(c * round(math.cos(angle), 15), a * math.sin(angle))

    def outlines(self) -> list[list[complex]]:
        return self._with_twin(self.arc(0, math.pi / 2))

    def ratios(self) -> list[Ratio]:
        a, c = self.sizes
        own = [Ratio("a/c", a / c, 0.2, 2), Ratio("a/t", a / self.thickness, high=0.8)]
        if self._radius:
            return [*own, *self._hole_ratios(c, self.thickness, "r/t")]
        return [*own, Ratio("c/W", c / self._part.width, high=0.4), self._tall_enough()]

    def successor(self) -> Successor:
        return self._through(LENGTH, self.sizes[1], 1j * self.thickness)


class BoreCrack(_AtMouth):
    """Half an ellipse in the middle of a hole's bore, at one side or both."""

    stops = ("boundary", "breakthrough")
    legend = "The depth runs away from the hole, and the length is half that along its bore."

    def __init__(
        self, part: PlateWithHole, loads: tuple[LoadTable, ...], sizes: tuple[float, float], by: str
    ) -> None:
        """`by` is the key of [stop] that ends its depth's growth once it is a through crack."""
        super().__init__(part, loads, sizes)
        self._cracks, self._later = part.cracks, replace(DEPTH, measure=by)
        self.rooms = self._room, self.thickness / 2
        self.name, self._accuracy = f"{newman_raju.NAME}, surface crack in a bore", 0.12

    def intensity(self, channel: Channel, angle: float) -> float:
        c, a = self.sizes  # their a is along the bore
        x, turned = 2 * a / self.thickness, abs(math.pi / 2 - angle)
        factor = newman_raju.cracks_in_bore(a / c, x, c / self._radius, turned)
        factor *= newman_raju.hole_factor(c, x, self._radius, self._part.width, self._cracks)
        return self._stress(channel) * factor * math.sqrt(math.pi * a)

    def net_section(self, channel: Channel) -> NetSection:
        return self._section(channel, math.pi / 2 * math.prod(self.sizes))

    def place(self, angle: float) -> complex:
        depth, half_length = self.sizes
        return complex(depth * math.sin(angle), self.thickness / 2 + half_length * math.cos(angle))

    def outlines(self) -> list[list[complex]]:
        return self._with_twin(self.arc(0, math.pi))

    def ratios(self) -> list[Ratio]:
        depth, half_length = self.sizes
        return [
            Ratio("half_length/depth", half_length / depth, 0.2, 2),
            Ratio("2 half_length/t", 2 * half_length / self.thickness, high=0.8),
            *self._hole_ratios(depth, self.thickness / 2, "2r/t"),
        ]

    def successor(self) -> Successor:
        return self._through(self._later, self.sizes[0], 1j * self.thickness)
