"""A case's part, cracks, supports and loads, put together and checked against each other."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.case.parts.base import LoadType, Shape, Specimen
from fem_crack.case.tables import LoadTable, material_value
from fem_crack.core.display import show_length
from fem_crack.core.errors import CrackTooLong, InputError, error_context
from fem_crack.core.schema import Vector
from fem_crack.geometry import edges as geometry
from fem_crack.geometry import statics
from fem_crack.geometry.body import Body
from fem_crack.geometry.edges import Loop
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.loads import FaceLoad, Load, LoadCase, PointLoad
from fem_crack.problem.channels import Channel, seating_states
from fem_crack.problem.cracks import check_cracks, measure_from, normal_crack, place_crack
from fem_crack.problem.face_stress import along_a_profile
from fem_crack.problem.kinds import is_solid, plane_part, table_key
from fem_crack.problem.loads import check_off_cracks, locate, place_load, throughout
from fem_crack.problem.notes import model_notes
from fem_crack.problem.supports import displacement, supported
from fem_crack.problem.warnings import model_warnings
from fem_crack.problem.zones import place_zones


@dataclass(frozen=True)
class Problem:
    """A plane part with its cracks and supports, which can be loaded in any channel."""

    tables: Tables
    shape: Shape
    body: Body  # cracked and supported, but not yet loaded
    plane_strain: bool
    given_warnings: tuple[str, ...] = ()  # from reading the part and placing its zones

    @property
    def specimen(self) -> Specimen | None:
        return self.shape.specimen

    @property
    def elasticity(self) -> Elasticity:
        E, nu = (
            material_value(self.tables.material, "E"),
            material_value(self.tables.material, "nu"),
        )
        return Elasticity(E, nu, self.plane_strain)

    @property
    def without_formula(self) -> str | None:
        """What keeps a handbook formula from giving K, in words, or None if one can."""
        if not (self.specimen and all(way.formula for way in self.specimen.load_types.values())):
            return "this kind of part"
        if self.tables.residual or any(load.on_faces for load in self.tables.load):
            return "a load on the faces"
        if self.body.zoning.regions and len(self.body.tips) > 1:
            return "a pair of tips among zones that are areas"
        if self.body.zoning.has_own("thickness"):
            return "a zone with its own thickness"
        return None if self.body.zoning.is_uniform else "a zone with its own E or nu"

    @property
    def is_symmetric(self) -> bool:
        """Whether the part and its loads mirror about the crack, which then stays straight."""
        return bool(self.specimen and self.specimen.symmetric and not self.body.zoning.interfaces)

    def loadings(self, channel: Channel) -> list[tuple[LoadType, float]]:
        """Return each of a specimen's load types that the channel uses, with its load."""
        if self.specimen is None:
            return []
        totals: dict[str, float] = {}
        if channel.uniform and plane_part(self.tables).kind in ("mt", "sent"):
            totals["stress"] = channel.uniform  # which these two carry evenly
        for load in (load for load in self.tables.load if not load.on_faces):
            totals[load.kind] = totals.get(load.kind, 0) + channel.factor_on(load) * getattr(
                load, load.kind
            )
        return [(self.specimen.load_types[kind], total) for kind, total in totals.items() if total]

    def loaded(self, channels: Sequence[Channel], levels: tuple[float, float] = (1, 1)) -> Body:
        """Return the body with a load case for each channel, once each is known to balance.

        `levels` are the two multiples of the cyclic loads between which they will run.
        """
        cases = tuple(self._load_case(channel, levels) for channel in channels)
        body = replace(self.body, load_cases=cases, states=seating_states(channels, levels))
        for channel, loads in zip(channels, body.load_cases, strict=True):
            statics.check_balance(body, loads, channel.name, self.shape.rounding)
        return body

    @property
    def has_steady_loads(self) -> bool:
        return bool(self.tables.residual or any(load.steady for load in self.tables.load))

    @property
    def has_cyclic_pins(self) -> bool:
        cyclic = (load for load in self.tables.load if not load.steady)
        return bool(self.body.pins) or any(
            table.pin for load in cyclic for table in self._spelt_out(load)
        )

    def _spelt_out(self, load: LoadTable) -> list[LoadTable]:
        """Return a specimen's load as the loads that a user would put on its outline."""
        if self.specimen is None or load.on_faces:
            return [load]
        return self.specimen.load_types[load.kind].loads(getattr(load, load.kind))

    def _placed(self) -> Iterator[tuple[str, LoadTable, LoadTable]]:
        """Yield (key, stated load, load on the outline) for all that the stated loads stand for."""
        for index, stated in enumerate(self.tables.load):
            for table in self._spelt_out(stated):
                yield table_key("load", index, len(self.tables.load)), stated, table

    def _bearing(self, channel: Channel, levels: tuple[float, float]) -> dict[Loop, complex]:
        """Return the direction in which each hole's pins, taken as one, press on its bore."""
        sums: dict[Loop, list[complex]] = {}
        first: dict[Loop, LoadTable] = {}
        for key, stated, table in self._placed():
            with error_context(f"{key}: on"):
                where = (
                    locate(table.on, self.body, self.shape)
                    if table.pin and table.on is not None
                    else 0j
                )
            if table.pin and not isinstance(where, complex):
                sums.setdefault(where, [0j, 0j])[stated.steady] += table.pin
                other = first.setdefault(where, stated)
                is_apart = (other.history, other.steady) != (stated.history, stated.steady)
                if is_apart and channel.is_independent:
                    raise InputError(
                        f"{key}: pins in one hole bear as their sum does, so beside several "
                        "histories they must share one; state them as one pin"
                    )
        bearing = {}
        for hole, (cyclic, steady) in sums.items():
            high, low = (steady + level * cyclic for level in levels)
            if steady and abs(high) + abs(low) > abs(high + low) * (1 + 1e-9):
                raise InputError(
                    "load: a steady and a cyclic pin in one hole must add up to a force of one "
                    "direction; state their sum as one pin, and put its mean into [cycles]"
                )
            bearing[hole] = high + low if steady else channel.cyclic * cyclic
        return bearing

    def _load_case(self, channel: Channel, levels: tuple[float, float]) -> LoadCase:
        loads, bearing = [], self._bearing(channel, levels)
        for key, stated, table in self._placed():
            if sign := channel.factor_on(stated):
                with error_context(key):
                    loads.append(self._load(table, sign, bearing))
        if channel.uniform:
            loads.append(FaceLoad(lambda distances: np.full(distances.shape, channel.uniform)))
        if channel.residual and self.tables.residual:
            # Cutting frees the faces of the stress that they carried.
            loads.append(FaceLoad(along_a_profile(self.tables.residual.profile)))
        return tuple(loads)

    def _load(self, table: LoadTable, sign: float, bearing: dict[Loop, complex]) -> Load:
        if table.displacement:
            return displacement(self.tables, table).scaled(sign)
        if table.is_throughout:
            return throughout(table, self.tables.material).scaled(sign)
        load = place_load(table, self.body, self.shape, sign, bearing)
        if isinstance(load, PointLoad):
            hint = "give the pin a contact_angle" if table.pin else "move it to one side"
            check_off_cracks(self.body, load.point, hint)
        return load

    def with_length(self, length: float) -> "Problem":
        """Return the same problem with every tip at that length, in mm."""
        if self.specimen:
            body = _cracked_specimen(self.body, self.specimen, length)
        elif length <= 0:
            raise InputError(f"{show_length(length)} is no crack length; start above zero")
        else:
            with error_context(f"at {show_length(length)}"):
                body = _resized(self.body, dict.fromkeys(range(len(self.body.cracks)), length))
        return replace(self, body=body)

    def notes(self, cycles: bool = False) -> list[str]:
        """Return what the model assumes: of one state or, with `cycles`, of loads that vary."""
        return [*self.shape.notes, *model_notes(self.tables, self.plane_strain, cycles)]

    def warnings(self) -> list[str]:
        return [*self.given_warnings, *model_warnings(self.tables, self.shape, self.body)]


def build_problem(tables: Tables, shape: Shape) -> Problem:
    """Place a case's zones, cracks and supports on its part. A case may have no crack."""
    part = plane_part(tables)
    _check_plane(tables)
    zoning, warnings = place_zones(tables, shape)
    body = Body(shape.loops, part.thickness, zoning=zoning)
    if shape.specimen:
        _check_specimen_tables(tables, shape.specimen, part.kind)
        for table in tables.crack:
            with error_context("crack.length"):
                body = _cracked_specimen(body, shape.specimen, table.length or math.nan)
    else:
        body = supported(_cracked_outline(body, tables), tables, shape)
    return Problem(tables, shape, body, part.state != "plane-stress", (*shape.warnings, *warnings))


def _check_plane(tables: Tables) -> None:
    """Refuse what only a solid can have."""
    if is_solid(tables):
        raise InputError(
            'part.state: this run has no 3D form; use "plane-strain" or "plane-stress", with a '
            "through crack"
        )
    for index, crack in enumerate(tables.crack):
        key = table_key("crack", index, len(tables.crack))
        if crack.form != "through":
            raise InputError(f"{key}: this run takes only cracks that go through the thickness")
        for name in crack.given("orientation", "side"):
            raise InputError(f"{key}.{name}: belongs to a cylinder; drop it")
    for index, load in enumerate(tables.load):
        vectors = load.force, load.traction, load.acceleration, load.center, load.axis
        in_space = any(isinstance(each, Vector) for each in vectors)
        if load.torque is not None or in_space or len(load.displacement or ()) > 2:
            raise InputError(
                f"{table_key('load', index, len(tables.load))}: a plane part's loads lie in its "
                'plane, even in 3D; give [x, y], or use kind = "solid"'
            )
    for index, support in enumerate(tables.support):
        if "z" in support.fix:
            raise InputError(
                f"{table_key('support', index, len(tables.support))}.fix: a plane part is held in "
                '"x", "y" or "xy", even in 3D'
            )


def _check_specimen_tables(tables: Tables, specimen: Specimen, kind: str) -> None:
    own = 'kind = "outline" takes'
    if len(tables.crack) > 1 or any(not crack.length or crack.is_drawn for crack in tables.crack):
        raise InputError(f"crack: '{kind}' takes one length; {own} points and several cracks")
    if tables.support:
        raise InputError(f"support: '{kind}' has its own supports; {own} others")
    for index, load in enumerate(tables.load):
        vector = isinstance(load.force, complex)
        if not load.on_faces and (
            load.kind not in specimen.load_types or load.on is not None or vector
        ):
            raise InputError(
                f"{table_key('load', index, len(tables.load))}: '{kind}' takes "
                f"{' or '.join(specimen.load_types)} as one number, without `on`; {own} other loads"
            )


def _cracked_specimen(body: Body, specimen: Specimen, length: float) -> Body:
    if length >= specimen.longest:
        raise CrackTooLong(
            f"{show_length(length)} runs through the part; keep it under "
            f"{show_length(specimen.longest)}"
        )
    if length <= specimen.shortest:
        start = "the notch, which the length includes" if specimen.shortest else "zero"
        raise InputError(
            f"{show_length(length)} does not pass {start}; exceed {show_length(specimen.shortest)}"
        )
    body = replace(body, cracks=specimen.cracks(length))
    check_cracks(body)
    return body


def _cracked_outline(body: Body, tables: Tables) -> Body:
    for index, table in enumerate(tables.crack):
        key = table_key("crack", index, len(tables.crack))
        if not table.is_drawn:
            raise InputError(f"{key}: this part takes points = [[x, y], [x, y], …], or mouth_near")
        with error_context(f"{key}.{'points' if table.points else 'mouth_near'}"):
            crack = (
                place_crack(body, table.points)
                if table.points
                else normal_crack(body, table.mouth_near or 0j, table.length or 0)
            )
            check_cracks(replace(body, cracks=(*body.cracks, crack)))
        if not crack.lengths and (keys := table.given("length", "origin")):
            raise InputError(f"{key}.{keys[0]}: the crack has no tip, and so no length; drop it")
        if table.origin is not None:
            with error_context(f"{key}.origin"):
                crack = measure_from(body, crack, table.origin)
                if not table.length and crack.lengths[0] <= body.resolution:
                    raise InputError(
                        f"{geometry.show(table.origin)} is not behind the tip, so the crack has "
                        "no length; move it back, or give a `length`"
                    )
        body = replace(body, cracks=(*body.cracks, crack))
        if table.length:
            with error_context(f"{key}.length"):
                body = _resized(body, {index: table.length})
    if body.cracks and not body.tips:
        raise InputError(
            "crack: no crack has a tip, so there is no K; a plane part needs one that has, and "
            "in 3D every crack must"
        )
    return body


def _resized(body: Body, lengths: dict[int, float]) -> Body:
    """Return the body with the numbered cracks cut back along themselves, or extended straight."""
    for index, length in lengths.items():
        if length <= (notch := body.cracks[index].notch) * (1 + 1e-9):
            raise InputError(
                f"{show_length(length)} from crack.origin does not pass the mouth; exceed "
                f"{show_length(notch)}"
            )
    increments = [lengths.get(tip.crack, tip.length) - tip.length for tip in body.tips]
    try:
        check_cracks(resized := body.advanced(increments))
    except InputError as error:
        raise (CrackTooLong if max(increments) > 0 else InputError)(str(error)) from None
    return resized
