"""An embedded crack in a wall, the surface crack that it becomes, and then the through crack."""

import math

from fem_crack.geometry.net_section import NetSection
from fem_crack.intensity.flaws import newman_raju
from fem_crack.intensity.flaws.formula import (
    DEPTH,
    FAR_DEPTH,
    LENGTH,
    XYZ,
    PartThroughFormula,
    Ratio,
    Successor,
)
from fem_crack.intensity.flaws.wall import FlatWall, Wall
from fem_crack.problem.channels import Channel

_ALL_BUT = 0.99  # of the room: a recharacterised crack must still fit in its wall


class InWall(PartThroughFormula):
    """A crack in a plate or in a cylinder's wall."""

    shape: str

    def __init__(self, wall: Wall, sizes: tuple[float, ...], rooms: tuple[float, ...]) -> None:
        self.wall, self.sizes, self.rooms = wall, sizes, rooms
        self.name = wall.names[self.shape]
        self.thickness, self.has_steady_loads = wall.thickness, wall.has_steady_loads
        reach = rooms[self.points.index(LENGTH)]
        self.spans = ((-reach, reach),)

    @property
    def accuracy(self) -> float:
        return self.wall.accuracy(self.shape, self.sizes[self.points.index(LENGTH)])

    def nominal_stress(self) -> tuple[float, str]:
        return self.wall.nominal_stress()

    def in_space(self, place: complex) -> XYZ:
        return self.wall.in_space(place)


class ThroughWall(InWall):
    """A crack with straight fronts, whose half length is at mid-wall."""

    shape = "through"
    points = (LENGTH,)
    angles = (0.0,)
    stops = ("boundary",)
    size_keys = ("half_length",)
    legend = "The length is half the crack's, and K is that at mid-wall."

    def __init__(self, wall: Wall, half_length: float) -> None:
        super().__init__(wall, (half_length,), (wall.reach * wall.stretch(wall.thickness / 2),))

    def intensity(self, channel: Channel, angle: float) -> float:
        return self.wall.through_intensity(channel, self.sizes[0])

    def net_section(self, channel: Channel) -> NetSection:
        return self.wall.through_section(channel, self.sizes[0])

    def place(self, angle: float) -> complex:
        return self.wall.place(self.sizes[0], 0.0)

    def outlines(self) -> list[list[complex]]:
        c, t = self.sizes[0], self.thickness
        return [[complex(c), complex(c, t), complex(-c, t), complex(-c)]]

    def ratios(self) -> list[Ratio]:
        return self.wall.ratios(self.shape, self.thickness, self.sizes[0])


class SurfaceFlaw(InWall):
    """Half an ellipse in a wall's face."""

    shape = "surface"
    legend = "Tip 0 is the deepest point, and tip 1 is at the surface."

    def __init__(self, wall: Wall, depth: float, half_length: float) -> None:
        super().__init__(wall, (depth, half_length), (wall.thickness, wall.reach))
        if isinstance(wall, FlatWall):
            self.source = "newman-raju"
        else:
            self.ligament_fails_first = True

    @property
    def subject(self) -> str:
        if self.name == newman_raju.NAME:
            return f"{self.name}'s equations are used outside their range"
        return super().subject

    def intensity(self, channel: Channel, angle: float) -> float:
        a, c = self.sizes
        return self.wall.surface_intensity(channel, a, c, angle)

    def net_section(self, channel: Channel) -> NetSection:
        return self.wall.surface_section(channel, *self.sizes)

    def place(self, angle: float) -> complex:
        a, c = self.sizes
        return self.wall.place(c * round(math.cos(angle), 15), a * math.sin(angle))

    def outlines(self) -> list[list[complex]]:
        return [self.arc(0, math.pi)]

    def ratios(self) -> list[Ratio]:
        a, c = self.sizes
        own = [Ratio("a/c", a / c, high=2), Ratio("a/t", a / self.thickness, high=0.8)]
        return [*own, *self.wall.ratios(self.shape, a, c)]

    def successor(self) -> Successor:
        wall, t = self.wall, self.thickness
        through = ThroughWall(wall, self.sizes[1] * wall.stretch(t / 2))
        return Successor(through, {LENGTH.id: LENGTH.id}, wall.place(0.0, t), wall.through_note)


class EmbeddedFlaw(InWall):
    """An ellipse inside a wall. Its two depths are from its first centre, and grow apart."""

    shape = "embedded"
    points = (DEPTH, LENGTH, FAR_DEPTH)
    angles = (math.pi / 2, 0.0, 3 * math.pi / 2)
    stops = ("surface", "boundary", "surface")
    size_keys = ("height", "half_length")
    ligament_fails_first = True
    legend = (
        "An embedded crack's depth points at the face of its ligament, and its far depth at the "
        "other. Both are measured from its stated centre."
    )

    def __init__(self, wall: Wall, height: float, half_length: float, ligament: float) -> None:
        a = height / 2
        rooms = ligament + a, wall.reach, wall.thickness - ligament - a
        super().__init__(wall, (a, half_length, a), rooms)

    @property
    def _ellipse(self) -> tuple[float, float, float]:
        """The half height, the half length on the face, and the depth of the centre."""
        near, c, far = self.sizes
        return (near + far) / 2, c, self.rooms[0] + (far - near) / 2

    def intensity(self, channel: Channel, angle: float) -> float:
        (a, c, center), wall, t = self._ellipse, self.wall, self.thickness
        aspect = a / (c * wall.stretch(center))
        near, far = min(a / center, 1.0), min(a / (t - center), 1.0)
        stress = wall.stress(channel, center - a, center + a)
        towards_face = a * math.sin(angle) * newman_raju.gradient_share(aspect)
        acting = stress.membrane + stress.bending * (1 - 2 * (center - towards_face) / t)
        factor = newman_raju.embedded(aspect, near, far, angle)
        factor *= newman_raju.width_factor(c, wall.width, max(near, far))
        return acting * factor * math.sqrt(math.pi * a)

    def _nearer_face(self) -> tuple[Wall, float]:
        """Return the wall from the face that is now the nearer, and the ligament to that."""
        a, _, center = self._ellipse
        if center <= self.thickness / 2 * (1 + 1e-9):
            return self.wall, center - a
        return self.wall.flipped(), self.thickness - center - a

    def net_section(self, channel: Channel) -> NetSection:
        """Return BS 7910's reference stress, split into its direct and its bending part."""
        (a, c, _), (wall, ligament), t = self._ellipse, self._nearer_face(), self.thickness
        lost = 2 * a / t * max(c / (c + t), 2 * c / wall.width)
        left = (1 - lost) ** 2 + 4 * ligament * lost / t
        stress = wall.primary_stress(channel)
        bending = stress.bending + 3 * lost * stress.membrane
        return NetSection(stress.membrane / math.sqrt(left), 2 * bending / (3 * left))

    def place(self, angle: float) -> complex:
        a, c, center = self._ellipse
        return complex(c * round(math.cos(angle), 15), center - a * math.sin(angle))

    def outlines(self) -> list[list[complex]]:
        return [self.arc(0, 2 * math.pi)]

    def ratios(self) -> list[Ratio]:
        a, c, _ = self._ellipse
        closeness = Ratio("a/(a + ligament)", a / (a + self._nearer_face()[1]), high=0.8)
        return [Ratio("a/c", a / c, 0.1, 2), closeness, *self.wall.ratios(self.shape, a, c)]

    def successor(self) -> Successor:
        """Recharacterise it: the surface crack takes in the ligament, and is that much longer."""
        (a, c, _), (wall, ligament) = self._ellipse, self._nearer_face()
        depth = 2 * a + ligament
        c *= self.wall.stretch(self.thickness) if wall.is_flipped else 1.0
        half_length = min(c + depth / 2, _ALL_BUT * wall.reach)
        return Successor(
            SurfaceFlaw(wall, min(depth, _ALL_BUT * self.thickness), half_length),
            {DEPTH.id: DEPTH.id if wall.is_flipped else FAR_DEPTH.id, LENGTH.id: LENGTH.id},
            wall.place(0.0, 0.0),
            f"It breaks {'the far' if wall.is_flipped else 'its'} face, and goes on as a surface "
            "crack that is longer by its depth. The depth is then measured from that face.",
        )
