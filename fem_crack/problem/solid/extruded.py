"""A plane part, extruded from z = 0 to its thickness, with its loads spread through it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Self

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.case.crack_table import CrackTable
from fem_crack.case.parts.base import Shape
from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.core.display import show_length
from fem_crack.core.errors import InputError
from fem_crack.geometry.body import Body
from fem_crack.geometry.loads import (
    BodyForce,
    Displacement,
    EdgeLoad,
    FaceLoad,
    FaceStress,
    Load,
    PointLoad,
)
from fem_crack.geometry.solid.body import (
    LineLoad,
    SolidBody,
    SolidDisplacement,
    SolidLoad,
    SolidSupport,
    SurfaceLoad,
    VolumeLoad,
)
from fem_crack.geometry.solid.crack import SolidCrack
from fem_crack.geometry.solid.plane import in_space
from fem_crack.geometry.solid.shapes import Extrusion
from fem_crack.problem.channels import TOTAL, Channel
from fem_crack.problem.kinds import plane_part
from fem_crack.problem.problem import Problem, build_problem
from fem_crack.problem.solid import extruded_cracks
from fem_crack.problem.solid.problem import SolidProblem, refuse_keys


class ExtrudedProblem(SolidProblem):
    """A specimen, a joint, an outline or a drawing in 3D.

    Attributes:
        plane: The plane problem, whose cracks are the shadows of the solid's.
    """

    def __init__(self, tables: Tables, shape: Shape) -> None:
        super().__init__(tables)
        part = plane_part(tables).model_copy(update={"state": "plane-strain"})
        self.plane: Problem = build_problem(
            tables.model_copy(update={"part": part, "crack": ()}), shape
        )
        if shape.specimen and len(tables.crack) > 1:
            raise InputError(
                f"crack: '{part.kind}' takes one table; kind = \"outline\" takes several cracks"
            )
        self._place_cracks(self._cracks_of)
        self.notes += shape.notes
        self.warnings += self.plane.given_warnings
        self._check_one_material()

    def with_tables(self, tables: Tables) -> Self:
        return type(self)(tables, self.plane.shape)

    def nominal_stress(self) -> tuple[float, str] | None:
        loadings = self.plane.loadings(TOTAL)
        if len(loadings) != 1 or not (way := loadings[0][0]).nominal_stress:
            return None
        return loadings[0][1] * way.nominal(1 / np.pi), way.nominal_stress

    def _cracks_of(self, table: CrackTable) -> list[SolidCrack]:
        """Return the one or two cracks that a table states, and add their shadows to `plane`."""
        refuse_keys(table, ("orientation", "side"), "belongs to a cylinder")
        refuse_keys(table, ("radii",), 'belongs to kind = "solid"')
        body, shadows = self.plane.body, extruded_cracks.shadows(self.plane, table)
        self.plane = replace(self.plane, body=replace(body, cracks=(*body.cracks, *shadows)))
        if table.form == "through":
            return [extruded_cracks.through(body, shadow) for shadow in shadows]
        if table.points and not shadows[0].has_mouth:
            drawn, length = abs(table.points[-1] - table.points[0]), shadows[0].arc_length
            if abs(drawn / length - 1) > 0.01:
                self.warnings.append(
                    f"A crack's points are {show_length(drawn, 4)} apart, but give only its line "
                    f"and its middle. By its half_length it is {show_length(length, 4)} long."
                )
        is_symmetric = self.plane.is_symmetric
        return [extruded_cracks.part_through(body, s, table, is_symmetric) for s in shadows]

    def _check_one_material(self) -> None:
        zoning, own = self.plane.body.zoning, self.elasticity if self.cracks else None
        for front in (front for crack in self.cracks for front in crack.fronts):
            if own and not zoning.is_uniform:
                local = zoning.elasticity_at(_xy(front.points(front.samples)), own)
                if np.ptp(local.E) or np.ptp(local.nu):
                    raise InputError(
                        "crack: its front crosses the border of a zone with other elastic "
                        "constants, where K is not defined; keep it within one"
                    )

    def _solid(self, channels: Sequence[Channel], levels: tuple[float, float]) -> SolidBody:
        body = self.plane.loaded(channels, levels)
        shape = _extrusion(body, self.plane.shape)
        cases = tuple(
            tuple(
                _extruded(load, body, shape)
                for load in case
                if not isinstance(load, FaceLoad | FaceStress)
            )
            for case in body.load_cases
        )
        supports = tuple(
            SolidSupport(support.axes, line=shape.lines.index(support.where))
            if isinstance(support.where, complex)
            else SolidSupport(support.axes, faces=shape.walls_on(support.where))
            for support in body.supports
        )
        return SolidBody(shape, supports=supports, load_cases=cases, zoning=body.zoning)


def _xy(points: Floats) -> PlanePoints:
    return points[..., 0] + 1j * points[..., 1]


def _extrusion(body: Body, shape: Shape) -> Extrusion:
    """Return the solid, with its walls parted wherever a load, a support or a name ends."""
    lines = tuple(dict.fromkeys(place for place in body.places if isinstance(place, complex)))
    spans = [p for p in (*body.places, *shape.names.values()) if not isinstance(p, complex)]
    ends = [end for edges in spans for edge in edges for end in (edge.start, edge.end)]
    tolerance = 1e-6 * body.extent
    loops = tuple(
        tuple(piece for edge in loop for piece in edge.split([*lines, *ends], tolerance))
        for loop in body.loops
    )
    return Extrusion(loops, body.thickness, body.zoning.interfaces, lines)


def _extruded(load: Load, body: Body, shape: Extrusion) -> SolidLoad:
    if isinstance(load, Displacement):
        return SolidDisplacement(load.support, in_space(load.move))
    if isinstance(load, BodyForce):
        return VolumeLoad(lambda points: in_space(body.body_force((load,), _xy(points))))
    if isinstance(load, PointLoad):
        return LineLoad(shape.lines.index(load.point), in_space(load.force))
    assert isinstance(load, EdgeLoad)
    return SurfaceLoad(
        shape.walls_on(load.edges),
        lambda points, normals: in_space(load.traction(_xy(points), _xy(normals))),
    )
