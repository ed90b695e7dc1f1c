"""From a case's law, material and zones to the materials that growth works with."""

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

from fem_crack.analyses.plastic.criteria import Criteria
from fem_crack.case.case import Case
from fem_crack.case.closure_tables import UTable
from fem_crack.case.growth_table import Growth, Law
from fem_crack.case.own_laws import RateTable, UserLaw
from fem_crack.case.tables import Material
from fem_crack.core.errors import InputError, error_context, required
from fem_crack.core.schema import validate
from fem_crack.core.toml_files import read_toml
from fem_crack.growth.closure_models import Closure, closure_from_table, reference_intensity
from fem_crack.growth.material import GrowthMaterial, MaterialZone
from fem_crack.growth.tabular_law import law_from_points
from fem_crack.growth.user_law import UserKernel
from fem_crack.readers import curves
from fem_crack.readers.tables.columns import Remarks
from fem_crack.readers.user_code import load_function


def material_zones(case: Case, remarks: Remarks | None = None) -> list[MaterialZone]:
    """Return the zones in order of crack length, with the case's own material in the gaps."""
    tables, remarks = case.tables, remarks or Remarks()
    growth = required(tables.growth, "growth")
    with error_context("growth"):
        own = _growth_material(case, growth, tables.material, remarks)
    zones, reached = [], 0.0
    for zone in sorted(tables.zone, key=lambda zone: zone.between or ()):
        start, end = zone.between or (0.0, math.inf)
        if start > reached * (1 + 1e-9):
            zones.append(MaterialZone(own, start))
        reached = end
        with error_context(f"zone.{tables.zone.index(zone)}.growth"):
            material = _growth_material(
                case, required(zone.growth, "growth"), zone.material, remarks
            )
        zones.append(MaterialZone(material, reached, zone.name))
    return [*zones, MaterialZone(own)]


def assessed(case: Case, zones: list[MaterialZone], remarks: Remarks) -> list[MaterialZone]:
    """Return the zones with the line of any [assessment] to fail on."""
    if not case.tables.assessment:
        return zones
    criteria = Criteria(case, remarks)
    if criteria.settings.residual:
        remarks.notes.append("assessment.residual counts toward failure, but not in the cycles' R.")
    materials = {id(zone.material): zone.material for zone in zones}
    lined = {
        key: _cut_off(replace(m, criterion=criteria.of(m.properties)))
        for key, m in materials.items()
    }
    return [replace(zone, material=lined[id(zone.material)]) for zone in zones]


def _cut_off(material: GrowthMaterial) -> GrowthMaterial:
    """Return the material with the flow stress at which any diagram of its own ends."""
    if material.criterion is None:
        return material
    diagram = material.criterion.diagram(material.properties)
    return replace(material, flow_stress=diagram.cut_off * diagram.yield_strength)


def _growth_material(
    case: Case, growth: Growth, properties: Material | None, remarks: Remarks
) -> GrowthMaterial:
    """Return one zone's law and strengths, with Irwin's plastic zone if it is retarded."""
    zone_size = 0.0
    if growth.retardation:
        if properties is None or properties.yield_strength is None:
            raise InputError(
                "retardation needs material.yield_strength for the plastic zone; add it"
            )
        if case.tables.solve.integration == "quadrature":
            raise InputError("retardation depends on the cycles' order; drop solve.integration")
        part = case.tables.part
        if not (state := growth.plastic_zone or (part and (part.state or "3d"))):
            raise InputError(
                'without a part, retardation needs plastic_zone = "plane-stress" or "plane-strain"'
            )
        constraint = 1 if state == "plane-stress" else 3  # a front in a solid is in plane strain
        zone_size = 1 / (2 * math.pi * constraint * properties.yield_strength**2)
    return GrowthMaterial(
        growth=growth,
        law=_law(case, growth, properties, remarks),
        plastic_zone=zone_size,
        tabulated_closure=_tabulated_closure(case, growth, properties),
        properties=properties,
        **_strengths(growth, properties),
    )


def _strengths(growth: Growth, properties: Material | None) -> dict[str, Any]:
    return {
        "toughness": min((properties and properties.toughness) or math.inf, growth.critical_K),
        "flow_stress": (properties and properties.flow_stress) or math.inf,
    }


def revise(material: GrowthMaterial, growth: Growth, properties: Material | None) -> GrowthMaterial:
    """Return the material with other constants and strengths, but its files and plastic zone."""
    law = material.law if isinstance(growth, RateTable | UserLaw) else growth.build(properties)
    strengths = _strengths(growth, properties)
    return _cut_off(replace(material, growth=growth, law=law, properties=properties, **strengths))


def _u_table(case: Case, growth: Growth | None) -> UTable | None:
    """Return the U table that a [growth] holds or names, if it has one."""
    if growth and isinstance(growth.closure, Path):
        with error_context(f"closure: {growth.closure}"):
            return validate(UTable, read_toml(case.origin.folder / growth.closure))
    return growth.closure if growth and isinstance(growth.closure, UTable) else None


def _tabulated_closure(case: Case, growth: Growth, properties: Material | None) -> Closure | None:
    if (table := _u_table(case, growth)) is None:
        return None
    width = getattr(case.tables.part, "width", table.width)
    return closure_from_table(table, reference_intensity(properties, width), growth.fitted_ratio)


def u_table_warnings(case: Case) -> list[str]:
    """Warn of a U table that was made for another specimen or state of stress."""
    part, zones = case.tables.part, case.tables.zone
    used = (_u_table(case, growth) for growth in (case.tables.growth, *(z.growth for z in zones)))
    return [
        f"The U table was made for '{table.kind}' in {table.state}, and closure differs with both."
        for table in dict.fromkeys(used)
        if table and (not part or (table.kind, table.state) != (part.kind, part.state))
    ]


def _law(case: Case, growth: Growth, properties: Material | None, remarks: Remarks) -> Law:
    """Return the law of a [growth], reading its table or loading its function if it has one."""
    if isinstance(growth, RateTable):
        with error_context("table"):
            points = curves.read_rates(growth, case.tables, case.origin.folder, remarks)
            return law_from_points(points)
    if isinstance(growth, UserLaw):
        with error_context("function"):
            function = growth.function
            function = (
                load_function(function, case.origin) if isinstance(function, str) else function
            )
        return Law(UserKernel(function), [0.0])
    return growth.build(properties)
