"""The surface-cracked plate in 3D: x along its width, y along the load, and z into its wall."""

from collections.abc import Sequence
from dataclasses import astuple
from typing import Self

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.case.crack_table import CrackTable
from fem_crack.case.surface_tables import SurfaceCrackedPlate
from fem_crack.core.arrays import Floats
from fem_crack.core.display import show_length
from fem_crack.core.errors import InputError
from fem_crack.geometry.solid.body import SolidBody, SolidLoad, SurfaceLoad
from fem_crack.geometry.solid.crack import SolidCrack
from fem_crack.geometry.solid.plane import Plane
from fem_crack.geometry.solid.section import Section
from fem_crack.geometry.solid.shapes import Extrusion
from fem_crack.problem.channels import TOTAL, Channel
from fem_crack.problem.solid.problem import SolidProblem, refuse_keys, uniform_pressure
from fem_crack.problem.solid.walls import Wall, crack_in_wall
from fem_crack.problem.surface_crack import plate_stress

_WIDE = 50  # half lengths or thicknesses: K is then within 0.1 % of an endless plate's
_ENDS = (0, 2)  # the walls at the bottom and the top


class PlateProblem(SolidProblem):
    """A plate in tension and bending, with a crack in or under the middle of its face z = 0."""

    def __init__(self, tables: Tables) -> None:
        super().__init__(tables)
        part = tables.part
        assert isinstance(part, SurfaceCrackedPlate)
        if len(tables.crack) > 1 or tables.support or any(not z.between for z in tables.zone):
            raise InputError(
                "a surface-cracked plate takes one crack, and no [support] or zone that is an "
                'area; kind = "outline" takes those'
            )
        for load in tables.load:
            if not load.on_faces and (load.on is not None or not load.kind.endswith("stress")):
                raise InputError(
                    "load: this part takes stress, bending_stress, residual_stress, and a "
                    'pressure on = "crack"'
                )
        self._thickness = t = part.thickness
        self._width = part.width or _WIDE * max([t, *(c.half_length or 0 for c in tables.crack)])
        self._height = part.height or max(2 * self._width, 10 * t)
        if not (part.width and part.height):
            self.notes.append(
                f"The plate is {show_length(self._width, 4)} wide and "
                f"{show_length(self._height, 4)} high; part.width and part.height set those."
            )
        self._place_cracks(self._crack_of)

    def with_tables(self, tables: Tables) -> Self:
        return type(self)(tables)

    def nominal_stress(self) -> tuple[float, str] | None:
        total = sum(map(abs, astuple(plate_stress(self.tables.load, TOTAL))))
        return (total, "the membrane plus the bending stress") if total else None

    def assumed_size(self) -> tuple[str, float] | None:
        return None if getattr(self.tables.part, "width", None) else ("part.width", self._width)

    def _crack_of(self, table: CrackTable) -> list[SolidCrack]:
        if table.form not in ("surface", "embedded"):
            raise InputError(
                "this plate takes a surface or an embedded crack; a through crack is kind = "
                '"mt", and a corner crack "sent"'
            )
        refuse_keys(table, ("orientation", "side"), "belongs to a cylinder")
        refuse_keys(table, ("points", "mouth_near"), "belongs to an outline")
        half, t = self._width / 2, self._thickness
        plane = Plane.of((0, 0, 0), (1, 0, 0), (0, 0, 1), (0, 1, 0))
        section = Section.rectangle(complex(-half), complex(half, t))
        return [crack_in_wall(Wall(plane, section, t, half, lambda points: points[..., 2]), table)]

    def _loads(self, channel: Channel) -> tuple[SolidLoad, ...]:
        membrane, bending = astuple(plate_stress(self.tables.load, channel))

        def traction(points: Floats, normals: Floats) -> Floats:
            return (membrane + bending * (1 - 2 * points[..., 2:] / self._thickness)) * normals

        residual = np.sum([load.residual_stress or 0.0 for load in self.tables.load])
        residual = channel.residual * (residual + self.tables.surface.misalignment_stress)
        return (SurfaceLoad(_ENDS, traction), *([uniform_pressure(residual)] if residual else []))

    def _solid(self, channels: Sequence[Channel], levels: tuple[float, float]) -> SolidBody:
        corner = complex(self._width, self._height) / 2
        shape = Extrusion(Section.rectangle(-corner, corner).loops, self._thickness)
        return SolidBody(shape, load_cases=tuple(map(self._loads, channels)))
