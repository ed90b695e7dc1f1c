"""Turn the zones that are areas into regions of a body."""

from itertools import combinations
from typing import Any

from fem_crack.case.case import Tables, Zone
from fem_crack.case.parts.base import Shape
from fem_crack.case.parts.outline import closed_loop
from fem_crack.case.tables import material_value
from fem_crack.core.errors import InputError, error_context, suggest
from fem_crack.geometry import edges, loops, zones
from fem_crack.geometry.zones import Area, Region, Zoning
from fem_crack.problem.kinds import plane_part


def place_zones(tables: Tables, shape: Shape) -> tuple[Zoning, list[str]]:
    """Return the zoning of the zones that are areas, and a warning for each overlap."""
    regions = []
    for index, zone in enumerate(tables.zone):
        with error_context(f"zone.{index}"):
            if zone.between is None:
                area, constants = _outline(zone, shape), _constants(zone, tables)
                regions.append(Region(zone.name, area, constants, **_own_traits(zone, tables)))
    if not regions:
        return Zoning(), []
    boundary = tuple(edge for loop in shape.loops for edge in loop)
    placed = zones.build_zoning(boundary, regions)
    # Every area of one zone lies beside a border or beside the boundary.
    offset = 2 * loops.RELATIVE_TOLERANCE * edges.bounds(boundary)[1]
    probes = zones.beside([*placed.borders, *boundary], offset).ravel()
    probes = probes[edges.enclosed(boundary, probes)]
    if hidden := set(range(len(regions))) - set(placed.index_at(probes).tolist()):
        index = min(hidden)
        raise InputError(
            f"zone.{index}: '{regions[index].name}' covers none of the part, or a later zone "
            "hides it; check its place and its units"
        )
    covered = [(region.name, region.area.holds(probes)) for region in regions]
    return placed, [
        f"Zone '{later}' overlaps '{earlier}', and holds where it does."
        for (earlier, a), (later, b) in combinations(covered, 2)
        if (a & b).any()
    ]


def _outline(zone: Zone, shape: Shape) -> Area:
    """Return a zone's area: its polygon, or the group that the part's file names."""
    if zone.group is None:
        with error_context("polygon"):
            return Area(closed_loop(zone.polygon or ()))
    if zone.group not in shape.groups:
        hint = suggest(zone.group, shape.groups) if shape.groups else "give a polygon instead"
        raise InputError(f"group: the part has no area named '{zone.group}'; {hint}")
    return shape.groups[zone.group]


def _own_traits(zone: Zone, tables: Tables) -> dict[str, Any]:
    """Return the thickness, density and expansion in which a zone differs, if they matter."""
    kinds = {load.kind for load in tables.load}
    used = {"density": kinds & {"rpm", "acceleration"}, "expansion": "temperature" in kinds}
    traits = {
        key: material_value(zone.material, key)
        for key in used
        if used[key] and material_value(zone.material, key) != material_value(tables.material, key)
    }
    if zone.thickness and zone.thickness != plane_part(tables).thickness:
        traits["thickness"] = zone.thickness
    return traits


def _constants(zone: Zone, tables: Tables) -> tuple[float, float] | None:
    """Return a zone's E in MPa and ν, or None if they are the case's own."""
    if not zone.differs_elastically(tables.material):
        return None
    return material_value(zone.material, "E"), material_value(zone.material, "nu")
