"""A surface crack by the full line spring: K along its front."""

import math
from typing import Any

import numpy as np

from fem_crack.analyses.surface.line_spring import line_spring
from fem_crack.analyses.surface.result import FrontPoint
from fem_crack.analyses.surface.springs import LineSpringCompliances, edge_opening
from fem_crack.case.case import Tables
from fem_crack.case.tables import material_value
from fem_crack.core.errors import InputError
from fem_crack.core.units import MPA_SQRT_M
from fem_crack.intensity.flaws import newman_raju
from fem_crack.problem.surface_crack import PlateStress, SurfaceCrack


def by_line_spring(
    tables: Tables,
    crack: SurfaceCrack,
    springs: LineSpringCompliances,
    notes: list[str],
    warnings: list[str],
) -> dict[str, Any]:
    """Return the fields of `SurfaceResult` by the line spring; add to the notes and warnings."""
    material, settings = tables.material, tables.surface
    E, nu = material_value(material, "E"), material_value(material, "nu")
    if not (depth := crack.depth) or not crack.total:
        raise InputError("the line spring needs crack.depth and a [load]; add them")
    flow = (material and material.flow_stress) or math.inf
    on_section = crack.on_section(crack.total + PlateStress(crack.relief), depth, crack.half_length)
    net = flow / crack.on_section(PlateStress(1.0), depth, crack.half_length).direct - crack.relief
    if on_section.yield_function(flow) >= 1:
        return {"regime": "collapse", "net_section_yield": net}
    remote = crack.total.membrane, crack.total.bending
    along, finer = (
        line_spring(
            springs, crack.thickness, depth, crack.half_length, nu, *remote, k * settings.points
        )
        for k in (1, 2)
    )
    if abs(along.membrane[0]) > (1 - depth / crack.thickness) * flow:
        warnings.append("The ligament yields, so this elastic J is too low; use king1.")
    if 2 * crack.half_length > 0.3 * crack.width:
        warnings.append(
            f"The crack spans {2 * crack.half_length / crack.width:.2g} of the width, past the "
            "limit of 0.3 for a model that takes the plate as infinite."
        )
    if along.K[0] < 0:
        warnings.append("K is negative at the deepest point: the faces overlap there.")
    notes.append("Springs do not describe the front's last part, where it turns up to the surface.")
    J = along.K[0] ** 2 * (1 - nu**2) / E
    opening = edge_opening(
        depth, crack.thickness, along.membrane[0], along.bending[0], E / (1 - nu**2)
    )
    angles = np.arcsin(np.minimum(along.depth / depth, 1))
    handbook = (
        newman_raju.intensity(crack, depth, crack.half_length, crack.total, a) for a in angles
    )
    return {
        "regime": "elastic",
        "J": J,
        "J_elastic": J,
        "K_I": along.K[0] / MPA_SQRT_M,
        "error": abs(finer.K[0] - along.K[0]) / np.abs(along.K).max(),
        "CTOD": J / 2 / flow if math.isfinite(flow) else None,
        "CMOD": opening,
        "CMOD_edge_crack": opening,
        "net_section_yield": net if math.isfinite(net) else None,
        "front": [
            FrontPoint(position=(x, y), K_I=K / MPA_SQRT_M, K_I_handbook=theirs / MPA_SQRT_M)
            for x, y, K, theirs in zip(along.position, along.depth, along.K, handbook, strict=True)
        ],
    }
