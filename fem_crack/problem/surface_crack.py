"""A surface-cracked plate's tables, put together and checked against each other."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from fem_crack.case.case import Tables
from fem_crack.case.surface_tables import SurfaceCrackedPlate
from fem_crack.case.tables import LoadTable
from fem_crack.core.display import show_length
from fem_crack.core.errors import CrackTooLong, InputError, required
from fem_crack.geometry.net_section import NetSection
from fem_crack.problem.channels import CYCLIC, STEADY, Channel

_NEWTON_STEPS = 6


@dataclass(frozen=True)
class PlateStress:
    """A stress that is linear through a plate, in MPa. Positive bending opens the crack's mouth."""

    membrane: float = 0.0
    bending: float = 0.0

    def __add__(self, other: "PlateStress") -> "PlateStress":
        return PlateStress(self.membrane + other.membrane, self.bending + other.bending)

    def __bool__(self) -> bool:
        return bool(self.membrane or self.bending)


def plate_stress(loads: Sequence[LoadTable], channel: Channel) -> PlateStress:
    """Return the stress that a channel's share of a plate's loads puts on it."""
    return PlateStress(
        sum(channel.factor_on(load) * (load.stress or 0.0) for load in loads),
        sum(channel.factor_on(load) * (load.bending_stress or 0.0) for load in loads),
    )


@dataclass(frozen=True)
class SurfaceCrack:
    """A semi-elliptical crack in a plate, with the plate's stresses. Lengths are in mm."""

    thickness: float
    width: float
    depth: float | None
    half_length: float
    loads: tuple[LoadTable, ...]
    residual: float  # with any misalignment; it never scales

    @property
    def cyclic(self) -> PlateStress:
        return plate_stress(self.loads, CYCLIC)

    @property
    def steady(self) -> PlateStress:
        return plate_stress(self.loads, STEADY)

    @property
    def total(self) -> PlateStress:
        return self.cyclic + self.steady + PlateStress(self.residual)

    @property
    def relief(self) -> float:
        """The compressive residual stress, which balances itself and so cannot put off collapse."""
        return max(-self.residual, 0.0)

    def on_section(self, stress: PlateStress, depth: float, half_length: float) -> NetSection:
        """Return the stresses N/A and M/Z on the cracked section, Z being its plastic modulus."""
        t, aspect = self.thickness, half_length / self.width

        def above(y: float) -> tuple[float, float]:
            """Return the area and first moment per unit width, from the cracked face down to y."""
            u = min(y / depth, 1.0)
            chord = math.sqrt(1 - u * u)
            area = y - aspect * depth * (math.asin(u) + u * chord)
            return area, y * y / 2 - 2 / 3 * aspect * depth**2 * (1 - chord**3)

        area, moment = above(t)
        neutral = t
        for _ in range(_NEWTON_STEPS):
            breadth = 1 - 2 * aspect * math.sqrt(max(1 - (neutral / depth) ** 2, 0.0))
            neutral -= (above(neutral)[0] - area / 2) / breadth
        modulus = moment - 2 * above(neutral)[1]
        return NetSection(stress.membrane * t / area, stress.bending * t**2 / 6 / modulus)

    def check_size(self, depth: float, half_length: float) -> None:
        """Raise CrackTooLong if a crack of this size does not fit in the plate."""
        if depth >= self.thickness:
            raise CrackTooLong(
                f"crack.depth: {show_length(depth)} reaches the thickness of "
                f"{show_length(self.thickness)}; keep it under that, or take a through crack as "
                'kind = "mt"'
            )
        if 2 * half_length >= self.width:
            raise CrackTooLong(
                f"crack.half_length: the crack is {show_length(2 * half_length)} long, and the "
                f"plate only {show_length(self.width)} wide; shorten it"
            )


def has_surface_crack(tables: Tables) -> bool:
    return isinstance(tables.part, SurfaceCrackedPlate)


def surface_crack_of(tables: Tables) -> SurfaceCrack:
    """Return a case's surface crack, or raise InputError if its tables do not describe one."""
    if has_surface_crack(tables) and any(crack.form == "embedded" for crack in tables.crack):
        raise InputError(
            "crack.shape: the line springs model a surface crack; `sif` and `grow` take an "
            "embedded one"
        )
    return plate_of(tables)


def plate_of(tables: Tables) -> SurfaceCrack:
    """Return a case's plate and its stresses. If its crack is embedded, that has no depth."""
    if not isinstance(part := required(tables.part, "part"), SurfaceCrackedPlate):
        raise InputError('part.kind: this analysis takes "surface-cracked-plate"')
    crack = required(tables.crack, "crack")[0]
    if len(tables.crack) > 1 or crack.half_length is None or crack.form == "through":
        raise InputError("crack: a surface-cracked plate takes one depth and half_length")
    for key in crack.given("orientation", "side", "points", "mouth_near"):
        raise InputError(f"crack.{key}: does not belong to a surface-cracked plate; drop it")
    if tables.zone or tables.support or tables.residual or tables.solve.is_users_own:
        raise InputError(
            "a surface-cracked plate takes no [zone], [support], [residual], table of K or "
            "formula for it; load.residual_stress gives a uniform residual stress"
        )
    residual = tables.surface.misalignment_stress
    for load in tables.load:
        if load.on is not None or not load.kind.endswith("stress"):
            raise InputError("load: this part takes stress, bending_stress and residual_stress")
        residual += load.residual_stress or 0
    width = part.width or math.inf
    surface_crack = SurfaceCrack(
        part.thickness, width, crack.depth, crack.half_length, tables.load, residual
    )
    surface_crack.check_size(crack.depth or 0.0, crack.half_length)
    return surface_crack
