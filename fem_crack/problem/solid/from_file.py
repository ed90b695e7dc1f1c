"""The user's own solid, with elliptic cracks, and loads and supports on its faces."""

from collections.abc import Iterator, Sequence
from typing import Self

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.case.crack_table import CrackTable
from fem_crack.case.tables import LoadTable
from fem_crack.core.errors import InputError, error_context
from fem_crack.core.schema import Vector
from fem_crack.geometry.solid.body import (
    SolidBody,
    SolidDisplacement,
    SolidLoad,
    SolidSupport,
    SurfaceLoad,
)
from fem_crack.geometry.solid.cad_part import CadPart
from fem_crack.geometry.solid.crack import SolidCrack
from fem_crack.geometry.solid.plane import show
from fem_crack.problem.channels import Channel
from fem_crack.problem.kinds import table_key
from fem_crack.problem.solid.cut_ellipse import cut_ellipse
from fem_crack.problem.solid.face_places import FacePlaces, numbered
from fem_crack.problem.solid.problem import SolidProblem, refuse_keys, volume_load
from fem_crack.problem.supports import check_no_fight, held_axes, holding_tables, support_number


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
        holders = holding_tables(tables)
        supports = {
            key: SolidSupport(held_axes(table), places.faces(key, table.on))
            for key, table in holders.items()
        }
        self._supports = tuple(supports.values())
        held = {key: (support.faces, support.axes) for key, support in supports.items()}
        check_no_fight(holders, held, self._meeting)
        self._loads: dict[str, tuple[LoadTable, tuple[int, ...]]] = {}
        for index, load in enumerate(tables.load):
            if not load.on_faces:
                key = table_key("load", index, len(tables.load))
                with error_context(key):
                    _check_load(load)
                if not (load.displacement or load.is_throughout):
                    self._loads[key] = load, places.faces(key, load.on)
        self._place_cracks(self._crack_of)
        self.warnings += [*self._held_loads(), *self._dry_cracks()]

    def with_tables(self, tables: Tables) -> Self:
        return type(self)(tables, self.part)

    def _meeting(self, one: tuple[int, ...], other: tuple[int, ...]) -> str | None:
        """Return where two sets of faces meet, in words, if they do."""
        if shared := set(one) & set(other):
            return numbered(sorted(shared))
        for corner in np.unique(self.part.curves[:, [0, -1]].reshape(-1, 3).round(9), axis=0):
            is_on = self.part.distances(corner) < 1e-6 * self.part.solid.bounds[1]
            if is_on[list(one)].any() and is_on[list(other)].any():
                return show(corner)
        return None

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

    def _load_case(self, channel: Channel) -> Iterator[SolidLoad]:
        for load, faces in self._loads.values():
            if factor := channel.factor_on(load):
                yield self._surface_load(load, faces, factor)
        for load in self.tables.load:
            if (factor := channel.factor_on(load)) and load.displacement:
                move = factor * np.array([u or 0.0 for u in load.displacement])
                yield SolidDisplacement(support_number(self.tables, load), move)
            elif factor and load.is_throughout:
                yield volume_load(load, self.tables.material, factor)

    def _solid(self, channels: Sequence[Channel], levels: tuple[float, float]) -> SolidBody:
        cases = tuple(tuple(self._load_case(channel)) for channel in channels)
        return SolidBody(self.part.solid, supports=self._supports, load_cases=cases)


def _check_tables(tables: Tables) -> None:
    if tables.residual or any(load.profile for load in tables.load):
        raise InputError(
            f"{'residual' if tables.residual else 'load'}: its profile runs from a mouth, which a "
            'solid\'s crack does not state; give a `field`, or a uniform pressure on = "crack". A '
            "residual stress has steady = true"
        )
    for index, zone in enumerate(tables.zone):
        if not zone.between:
            raise InputError(
                f"{table_key('zone', index, len(tables.zone))}: a solid has one material, and no "
                "zone that is an area; use `between`, a span of crack length"
            )


def _check_load(load: LoadTable) -> None:
    if load.kind not in ("traction", "force", "pressure", "displacement", "rpm", "acceleration"):
        hint = {
            "stress": "; a stress that pulls on a face is a negative pressure",
            "moment": "; make a couple of two forces",
            "torque": "; make a couple of two forces",
        }.get(load.kind, "")
        raise InputError(f"a solid takes traction, force or pressure, and no {load.kind}{hint}")
    key = "center" if load.kind == "rpm" else load.kind
    if key != "pressure" and np.shape(getattr(load, key)) != (3,):
        raise InputError(f"on a solid, {key} has three values, [x, y, z]")
