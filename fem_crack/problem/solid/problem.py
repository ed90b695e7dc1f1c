"""What every case in 3D gives: its cracks, and its solid under any channels of load."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Self

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.case.crack_table import CrackTable
from fem_crack.case.tables import LoadTable, Material, Profile, material_value
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError, error_context
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.solid.body import (
    CrackPressure,
    CrackStress,
    SolidBody,
    SolidLoad,
    VolumeLoad,
)
from fem_crack.geometry.solid.contact import first_contact
from fem_crack.geometry.solid.crack import SolidCrack
from fem_crack.geometry.solid.plane import show
from fem_crack.problem.channels import Channel
from fem_crack.problem.face_stress import along_a_profile
from fem_crack.problem.kinds import table_key
from fem_crack.problem.loads import angular_speed


class SolidProblem(ABC):
    """A solid part with its cracks and supports. A subclass knows one family of parts.

    Attributes:
        cracks: In the order of the case's tables.
        notes: What was assumed, such as a length that the case left out.
        warnings: From reading and placing the part.
    """

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.cracks: tuple[SolidCrack, ...] = ()
        _refuse_what_is_plane(tables)

    @abstractmethod
    def _solid(self, channels: Sequence[Channel], levels: tuple[float, float]) -> SolidBody:
        """Return the uncracked solid, with each channel's loads but those stated on the crack."""

    @abstractmethod
    def with_tables(self, tables: Tables) -> Self:
        """Return the problem of other tables for the same part, without reading any file again."""

    def nominal_stress(self) -> tuple[float, str] | None:
        """Return the σ of Y and K_t in MPa under all the loads, and what it is, if there is one."""
        return None

    def assumed_size(self) -> tuple[str, float] | None:
        """Return the key and the value, in mm, of a size along the crack that the case left out."""
        return None

    @property
    def elasticity(self) -> Elasticity:
        """The material. The field near a front is that of plane strain."""
        E, nu = (material_value(self.tables.material, key) for key in ("E", "nu"))
        return Elasticity(E, nu, plane_strain=True)

    def loaded(
        self, channels: Sequence[Channel], levels: tuple[float, float] = (1, 1)
    ) -> SolidBody:
        """Return the cracked solid with a load case for each channel.

        `levels` are the two multiples of the cyclic loads between which they will run.
        """
        solid = self._solid(channels, levels)
        cases = tuple(
            (*loads, *self._on_the_cracks(channel))
            for channel, loads in zip(channels, solid.load_cases, strict=True)
        )
        names = tuple(channel.name for channel in channels)
        return replace(solid, cracks=self.cracks, load_cases=cases, case_names=names)

    def with_size(self, size: float) -> Self:
        """Return the same problem with every crack scaled to that main size, in mm."""
        if size <= 0:
            raise InputError("a crack's size must be above zero")
        cracks = tuple(crack.resized(size) for crack in self.tables.crack)
        return self.with_tables(self.tables.model_copy(update={"crack": cracks}))

    def _place_cracks(self, place: Callable[[CrackTable], Iterable[SolidCrack]]) -> None:
        """Set `cracks` to what each [crack] table stands for, once they are known not to meet."""
        for index, table in enumerate(self.tables.crack):
            with error_context(table_key("crack", index, len(self.tables.crack))):
                for crack in place(table):
                    for other in self.cracks:
                        if (point := first_contact(crack, other)) is not None:
                            raise InputError(
                                f"meets another crack at {show(point)}; keep them apart, or "
                                "state them as one"
                            )
                    self.cracks += (crack,)

    def _on_the_cracks(self, channel: Channel) -> list[SolidLoad]:
        """Return a channel's loads on the cracks' faces, and any residual stress."""
        loads = [
            _on_the_faces(load, factor)
            for load in self.tables.load
            if load.on_faces and (factor := channel.factor_on(load))
        ]
        if channel.uniform:
            loads.append(uniform_pressure(channel.uniform))
        if channel.residual and self.tables.residual:
            loads.append(_released(self.tables.residual.profile, 1))
        return loads


def _on_the_faces(load: LoadTable, factor: float) -> SolidLoad:
    if load.profile:
        return _released(load.profile, factor)
    if load.field:
        return CrackStress(lambda points: factor * load.values.at(points))
    return uniform_pressure(factor * (load.pressure or 0.0))


def _released(profile: Profile, factor: float) -> CrackPressure:
    def pressure(crack: SolidCrack, points: Floats) -> Floats:
        assert crack.from_mouth is not None
        return factor * along_a_profile(profile)(crack.from_mouth(points))

    return CrackPressure(pressure)


def _refuse_what_is_plane(tables: Tables) -> None:
    if any(support.fix == "pin" for support in tables.support):
        raise InputError(
            'support.fix: "pin" is for plane parts. In 3D, take the reactions of a plane run, and '
            "state each as a `pin` load"
        )
    if any(load.kind == "temperature" for load in tables.load):
        raise InputError(
            "load.temperature: is for plane parts. In 3D, give the stress that it leaves in the "
            'uncracked part as a load on = "crack"'
        )
    if any(zone.thickness for zone in tables.zone):
        raise InputError('zone.thickness: is for plane parts. In 3D, draw the pad in a "solid"')


def volume_load(load: LoadTable, material: Material | None, factor: float) -> VolumeLoad:
    """Return a multiple of a spin, whose axis is z unless it states one, or of an acceleration."""
    density = factor * material_value(material, "density")
    if load.acceleration is not None:
        pull = density * np.array(load.acceleration)
        return VolumeLoad(lambda points: np.zeros(points.shape) + pull)
    center, axis = np.array(load.center or (0, 0, 0)), np.array(load.axis or (0, 0, 1))
    outward = density * angular_speed(load) ** 2 * (np.eye(3) - np.outer(axis, axis))
    return VolumeLoad(lambda points: (points - center) @ outward)


def uniform_pressure(pressure: float) -> CrackPressure:
    return CrackPressure(lambda _, points: np.full(points.shape[:-1], pressure))


def refuse_keys(table: CrackTable, keys: Iterable[str], reason: str) -> None:
    """Refuse a crack that states one of these keys."""
    for key in table.given(*keys):
        raise InputError(f"`{key}` {reason}; drop it")
