"""The user's own solid, with elliptic cracks, and loads and supports on its faces."""

from collections.abc import Sequence
from typing import Self

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.case.crack_table import CrackTable
from fem_crack.case.tables import LoadTable
from fem_crack.core.errors import InputError, error_context
from fem_crack.core.schema import Vector
from fem_crack.geometry.solid.body import SolidBody, SolidSupport, SurfaceLoad
from fem_crack.geometry.solid.cad_part import CadPart
from fem_crack.geometry.solid.crack import SolidCrack
from fem_crack.problem.channels import Channel
from fem_crack.problem.kinds import table_key
from fem_crack.problem.solid.cut_ellipse import cut_ellipse
from fem_crack.problem.solid.face_places import FacePlaces, numbered
from fem_crack.problem.solid.problem import SolidProblem, refuse_keys


class FileProblem(SolidProblem):
    """A solid from a STEP or BREP file.

    Attributes:
        part: What was read. Its `faces` are the list from which a user chooses places.
    """

    def __init__(self, tables: Tables, part: CadPart) -> None:
        super().__init__(tables)
        self.part = part
        self.notes += part.notes
        self.warnings += part.warnings
        _check_tables(tables)
        places = FacePlaces(part, self.notes, self.warnings)
        self._supports = tuple(
            SolidSupport(
                tuple(map("xyz".index, support.fix)),
                places.faces(table_key("support", index, len(tables.support)), support.on),
            )
            for index, support in enumerate(tables.support)
        )
        self._loads: dict[str, tuple[LoadTable, tuple[int, ...]]] = {}
        for index, load in enumerate(tables.load):
            if not load.on_faces:
                key = table_key("load", index, len(tables.load))
                with error_context(key):
                    _check_load(load)
                self._loads[key] = load, places.faces(key, load.on)
        self._place_cracks(self._crack_of)
        self.warnings += [*self._held_loads(), *self._dry_cracks()]

    def with_tables(self, tables: Tables) -> Self:
        return type(self)(tables, self.part)

    def _crack_of(self, table: CrackTable) -> list[SolidCrack]:
        if table.form != "ellipse":
            raise InputError(
                "a solid's crack is an ellipse, which the part cuts; give center, normal, axis "
                "and radii"
            )
        refuse_keys(table, ("orientation", "side"), "belongs to a cylinder")
        return [cut_ellipse(self.part, table, self.notes)]

    def _held_loads(self) -> list[str]:
        """Warn of each load that a support takes up where it acts."""
        warnings = []
        for key, (load, faces) in self._loads.items():
            vector = load.traction or load.force
            axes = set(np.flatnonzero(vector)) if isinstance(vector, Vector) else {0, 1, 2}
            held = {f for s in self._supports if axes & set(s.axes) for f in s.faces if f in faces}
            if held:
                warnings.append(
                    f"{key} acts on {numbered(sorted(held))}, which a support holds: what acts "
                    "along the held directions goes into the support, and not into the part."
                )
        return warnings

    def _dry_cracks(self) -> list[str]:
        """Warn where a crack opens onto a face under pressure, and has none in it."""
        pressed = {key: on for key, (load, on) in self._loads.items() if (load.pressure or 0) > 0}
        if not pressed or any(load.on_faces for load in self.tables.load):
            return []
        fronts = [front for crack in self.cracks for front in crack.fronts if not front.is_closed]
        return [
            f"A crack opens onto a face that {key} presses on. If that is a fluid, it also opens "
            'the crack: add a load on = "crack" with the same pressure, or K is too low.'
            for key, faces in pressed.items()
            if any(
                self.part.distances(front.points(end))[list(faces)].min() < 1e-3 * front.length
                for front in fronts
                for end in (front.start, front.end)
            )
        ]

    def _surface_load(self, load: LoadTable, faces: tuple[int, ...], factor: float) -> SurfaceLoad:
        if load.pressure is not None:
            pressure = factor * load.pressure
            return SurfaceLoad(faces, lambda _, normals: -pressure * normals)
        if load.traction is not None:
            traction = factor * np.array(load.traction)
        else:
            traction = factor * np.array(load.force) / sum(self.part.solid.areas[f] for f in faces)
        return SurfaceLoad(faces, lambda points, _: np.zeros(points.shape) + traction)

    def _solid(self, channels: Sequence[Channel], levels: tuple[float, float]) -> SolidBody:
        cases = tuple(
            tuple(
                self._surface_load(load, faces, channel.factor_on(load))
                for load, faces in self._loads.values()
                if channel.factor_on(load)
            )
            for channel in channels
        )
        return SolidBody(self.part.solid, supports=self._supports, load_cases=cases)


def _check_tables(tables: Tables) -> None:
    if tables.residual:
        raise InputError(
            "residual: its profile runs from a mouth, which a solid's crack does not state; give "
            'a uniform stress as a pressure on = "crack", with steady = true'
        )
    for index, zone in enumerate(tables.zone):
        if not zone.between:
            raise InputError(
                f"{table_key('zone', index, len(tables.zone))}: a solid has one material, and no "
                "zone that is an area; use `between`, a span of crack length"
            )


def _check_load(load: LoadTable) -> None:
    if load.kind not in ("traction", "force", "pressure"):
        hint = {
            "stress": "; a stress that pulls on a face is a negative pressure",
            "moment": "; make a couple of two forces",
            "torque": "; make a couple of two forces",
        }.get(load.kind, "")
        raise InputError(f"a solid takes traction, force or pressure, and no {load.kind}{hint}")
    if load.kind != "pressure" and not isinstance(getattr(load, load.kind), Vector):
        raise InputError(f"on a solid, {load.kind} has three values, [x, y, z]")
