"""A cylinder or a round bar in 3D: along z, with its crack at z = 0 on the side of positive x."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.case.crack_table import CrackTable
from fem_crack.case.parts.solids import Cylinder, RoundBar
from fem_crack.core.arrays import Floats
from fem_crack.core.display import show_length
from fem_crack.core.errors import CrackTooLong, InputError
from fem_crack.geometry.edges import hole
from fem_crack.geometry.solid.body import CrackPressure, SolidBody, SolidLoad, SurfaceLoad
from fem_crack.geometry.solid.crack import (
    KeyPoint,
    Sheet,
    SolidCrack,
    ellipse,
    elliptic_fronts,
    key_point,
)
from fem_crack.geometry.solid.plane import Plane
from fem_crack.geometry.solid.section import Section
from fem_crack.geometry.solid.shapes import Tube
from fem_crack.problem.channels import TOTAL, Channel
from fem_crack.problem.kinds import table_key
from fem_crack.problem.solid.problem import SolidProblem, refuse_keys, volume_load
from fem_crack.problem.solid.walls import Wall, check_fits, crack_in_wall

_LONG = 12  # outer radii


class TubeProblem(SolidProblem):
    """A pipe, a vessel or a shaft, loaded by the stresses of beam theory on its ends."""

    def __init__(self, tables: Tables) -> None:
        super().__init__(tables)
        part = tables.part
        assert isinstance(part, Cylinder | RoundBar)
        inner = part.inner_radius if isinstance(part, Cylinder) else 0.0
        outer = inner + part.thickness if isinstance(part, Cylinder) else part.radius
        axial = (crack.half_length or 0.0 for crack in tables.crack if crack.orientation == "axial")
        self._tube = Tube(inner, outer, part.length or _LONG * outer + 4 * sum(axial))
        if not part.length:
            self.notes.append(
                f"The part is {show_length(self._tube.length, 4)} long; part.length sets that."
            )
        self._check_tables(part.kind)
        self._place_cracks(self._in_a_wall if inner else self._in_a_bar)
        if self._totals(TOTAL)["pressure"] and any(c.form == "through" for c in tables.crack):
            self.notes.append("On the crack's faces the pressure falls evenly to zero outside.")

    def with_tables(self, tables: Tables) -> Self:
        return type(self)(tables)

    def assumed_size(self) -> tuple[str, float] | None:
        part = self.tables.part
        is_axial = any(crack.orientation == "axial" for crack in self.tables.crack)
        return (
            ("part.length", self._tube.length)
            if is_axial and isinstance(part, Cylinder) and not part.length
            else None
        )

    def _check_tables(self, kind: str) -> None:
        tables = self.tables
        if tables.support or any(not zone.between for zone in tables.zone):
            raise InputError(
                f"'{kind}' takes no [support], and no zone that is an area; kind = \"solid\" "
                "takes supports"
            )
        first = "pressure" if self._tube.inner_radius else "stress"
        kinds = (first, "force", "moment", "torque", "rpm")
        for index, load in enumerate(tables.load):
            is_own = not load.given("on", "center", "axis") and isinstance(
                getattr(load, load.kind), float
            )
            if not load.on_faces and not (is_own and load.kind in kinds):
                raise InputError(
                    f"{table_key('load', index, len(tables.load))}: '{kind}' takes "
                    f"{', '.join(kinds)} as one number, without `on` or `center`"
                )

    def nominal_stress(self) -> tuple[float, str] | None:
        tube, totals = self._tube, self._totals(TOTAL)
        if any(load.is_throughout for load in self.tables.load):
            return None
        if any(crack.orientation == "axial" for crack in self.tables.crack):
            hoop = totals["pressure"] * tube.inner_radius / (tube.outer_radius - tube.inner_radius)
            return (hoop, "the hoop stress p r / t, with the inner radius") if hoop else None
        stress = self._axial(totals) + totals["moment"] * tube.outer_radius / tube.inertia
        return (stress, "the axial stress at the outer surface") if stress else None

    def _in_a_wall(self, table: CrackTable) -> list[SolidCrack]:
        refuse_keys(table, ("points", "mouth_near", "radii"), "does not belong to a cylinder")
        if table.form == "corner":
            raise InputError("a cylinder takes a surface, embedded or through crack")
        if table.orientation is None:
            raise InputError('give its orientation, "axial" or "circumferential"')
        if table.side is None and table.form != "through":
            raise InputError('give its side, "inner" or "outer"')
        tube, outward = self._tube, -1 if table.side == "outer" else 1
        t = tube.outer_radius - tube.inner_radius
        radius = tube.outer_radius if table.side == "outer" else tube.inner_radius

        def from_mouth(points: Floats) -> Floats:
            return outward * (np.hypot(points[..., 0], points[..., 1]) - radius)

        if table.orientation == "axial":
            plane = Plane.of((radius, 0, 0), (0, 0, 1), (outward, 0, 0), (0, 1, 0))
            half = tube.length / 2
            section = Section.rectangle(complex(-half), complex(half, t))
            return [crack_in_wall(Wall(plane, section, t, half, from_mouth), table)]
        plane = Plane.of((radius, 0, 0), (0, 1, 0), (outward, 0, 0), (0, 0, 1))
        axis = -1j * outward * radius
        section = Section((hole(axis, tube.outer_radius), hole(axis, tube.inner_radius)))
        # A through crack's length is along the middle of the wall, and any other's on its side.
        measured = tube.inner_radius + t / 2 if table.form == "through" else radius

        def bent(place: Any) -> Any:
            turn = np.exp(-1j * outward * np.real(place) / measured)
            return axis + (1j * np.imag(place) - axis) * turn

        def flat(place: Any) -> Any:
            spoke = (place - axis) / -axis
            return outward * (1j * radius * (np.abs(spoke) - 1) - measured * np.angle(spoke))

        wall = Wall(plane, section, t, math.pi * measured, from_mouth, bent, flat)
        return [crack_in_wall(wall, table)]

    def _in_a_bar(self, table: CrackTable) -> list[SolidCrack]:
        keys = ("points", "mouth_near", "radii", "orientation", "side")
        refuse_keys(table, keys, "does not belong to a round bar")
        if table.form != "surface" or not (table.depth and table.half_length):
            raise InputError("a round bar takes a surface crack, with depth and half_length")
        radius = self._tube.outer_radius
        check_fits("depth", table.depth, 2 * radius, "the bar")
        plane = Plane.of((radius, 0, 0), (0, 1, 0), (-1, 0, 0), (0, 0, 1))
        section = Section((hole(1j * radius, radius),))
        fronts = elliptic_fronts(plane, section, ellipse(0j, table.half_length, table.depth))
        if len(fronts) != 1:
            raise CrackTooLong("the ellipse leaves the bar more than once; make it smaller")
        end = KeyPoint("length", fronts[0], fronts[0].start, table.half_length)
        points = [*key_point("depth", fronts, 90, table.depth), end]
        if any(load.torque for load in self.tables.load):
            points.append(replace(end, name="other length", parameter=fronts[0].end))
        return [
            SolidCrack(
                (Sheet(plane, section, fronts),),
                tuple(points),
                lambda points: radius - np.hypot(points[..., 0], points[..., 1]),
            )
        ]

    def _totals(self, channel: Channel) -> dict[str, float]:
        totals = dict.fromkeys(("stress", "pressure", "force", "moment", "torque"), 0.0)
        for load in (
            load for load in self.tables.load if load.kind in totals and not load.on_faces
        ):
            totals[load.kind] += channel.factor_on(load) * getattr(load, load.kind)
        return totals

    def _axial(self, totals: dict[str, float]) -> float:
        """Return the mean axial stress, with that of the pressure on the closed ends."""
        on_ends = totals["pressure"] * math.pi * self._tube.inner_radius**2
        return totals["stress"] + (totals["force"] + on_ends) / self._tube.area

    def _inwards(self, points: Floats) -> Floats:
        """Return how far through the wall points are: 0 outside, and 1 at the bore."""
        tube, radii = self._tube, np.hypot(points[..., 0], points[..., 1])
        return (tube.outer_radius - radii) / (tube.outer_radius - tube.inner_radius)

    def _loads(self, channel: Channel) -> tuple[SolidLoad, ...]:
        tube, totals = self._tube, self._totals(channel)
        axial, pressure = self._axial(totals), totals["pressure"]

        def on_ends(points: Floats, normals: Floats) -> Floats:
            x, y = points[..., 0], points[..., 1]
            twist = totals["torque"] / (2 * tube.inertia)
            stress = [-twist * y, twist * x, axial + totals["moment"] * x / tube.inertia]
            return np.stack(stress, axis=-1) * normals[..., 2:]

        def in_cracks(crack: SolidCrack, points: Floats) -> Floats:
            ends = [f.points([f.start, f.end]) for f in crack.fronts if not f.is_closed]
            at_ends = self._inwards(np.reshape(ends, (-1, 3)))
            if not (at_ends > 0.99).any():
                return np.zeros(points.shape[:-1])
            leaks = (at_ends < 0.01).any()
            return pressure * (self._inwards(points) if leaks else np.ones(points.shape[:-1]))

        loads: list[SolidLoad] = [SurfaceLoad((Tube.LOWER, Tube.UPPER), on_ends)]
        if pressure:
            loads.append(SurfaceLoad((Tube.INNER,), lambda _, normals: -pressure * normals))
            loads.append(CrackPressure(in_cracks))
        for load in (load for load in self.tables.load if load.is_throughout):
            loads.append(volume_load(load, self.tables.material, channel.factor_on(load)))
        return tuple(loads)

    def _solid(self, channels: Sequence[Channel], levels: tuple[float, float]) -> SolidBody:
        return SolidBody(self._tube, load_cases=tuple(map(self._loads, channels)))
