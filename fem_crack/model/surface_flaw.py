"""A surface-cracked plate's tables, put together and checked against each other."""

import math
from dataclasses import dataclass

from fem_crack.model.case import Tables
from fem_crack.model.errors import InputError, required
from fem_crack.model.surface_tables import SurfaceCrackedPlate


@dataclass(frozen=True)
class Flaw:
    """Stresses are membrane + i bending, the latter positive where it opens the mouth."""

    thickness: float
    width: float
    depth: float | None
    half_length: float
    cyclic: complex
    steady: complex
    residual: float  # with any misalignment; it never scales

    @property
    def total(self) -> complex:
        return self.cyclic + self.steady + self.residual

    def check_size(self, depth: float, half_length: float) -> None:
        if depth >= self.thickness:
            raise InputError(
                f"crack.depth: {depth:g} mm reaches the thickness of {self.thickness:g} mm; keep "
                'it under that, or take a through crack as kind = "mt"'
            )
        if 2 * half_length >= self.width:
            raise InputError(
                f"crack.half_length: the crack is {2 * half_length:g} mm long, and the plate only "
                f"{self.width:g} mm wide; shorten it"
            )


def has_surface_crack(tables: Tables) -> bool:
    return isinstance(tables.part, SurfaceCrackedPlate)


def flaw_of(tables: Tables) -> Flaw:
    if not isinstance(part := required(tables.part, "part"), SurfaceCrackedPlate):
        raise InputError('part.kind: this analysis takes "surface-cracked-plate"')
    crack = required(tables.crack, "crack")[0]
    if len(tables.crack) > 1 or crack.half_length is None:
        raise InputError("crack: a surface-cracked plate takes one depth and half_length")
    if tables.zone or tables.support or tables.residual or tables.solve.source == "table":
        raise InputError(
            "a surface-cracked plate takes no [zone], [support], [residual] or table of K; "
            "load.residual_stress gives a uniform residual stress"
        )
    sums, residual = [0j, 0j], tables.surface.misalignment_stress
    for load in tables.load:
        if load.on is not None or not load.kind.endswith("stress"):
            raise InputError("load: this part takes stress, bending_stress and residual_stress")
        sums[load.steady] += complex(load.stress or 0, load.bending_stress or 0)
        residual += load.residual_stress or 0
    width = part.width or math.inf
    flaw = Flaw(part.thickness, width, crack.depth, crack.half_length, sums[0], sums[1], residual)
    flaw.check_size(crack.depth or 0.0, crack.half_length)
    return flaw
