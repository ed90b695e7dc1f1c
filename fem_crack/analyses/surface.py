"""The driving force of a surface crack, by King's model or the full line spring."""

import math
from typing import Any

import numpy as np

from fem_crack.analyses.running import opened
from fem_crack.flaws import springs as spring_sets
from fem_crack.flaws.king import King, fails, first_failure
from fem_crack.flaws.line_spring import line_spring
from fem_crack.flaws.springs import Springs, edge_opening
from fem_crack.intensity import newman_raju
from fem_crack.model.case import Case, Tables, as_json
from fem_crack.model.errors import InputError
from fem_crack.model.surface_flaw import Flaw, flaw_of
from fem_crack.model.tables import elastic_constant
from fem_crack.model.units import MPA_SQRT_M
from fem_crack.results.surface import FrontPoint, KingGrid, SurfaceResult

_DEEPEST = 0.8  # of the thickness: King's own limit, and that of his grid
_LENGTHS, _DEPTHS = 40, 160  # that the allowable flaws are sought among
_THIN_WALL = 5.0
_LONG_ENOUGH = 0.3  # the depth over the half length, up to which a crack is a line of springs


def surface(case: Case) -> SurfaceResult:
    """J, CTOD and CMOD at the deepest point of the case's surface crack."""
    with opened(case) as tables:
        flaw, settings = flaw_of(tables), tables.surface
        is_king = settings.model != "line-spring"
        by_elements = (settings.compliances or ("gross-srawley" if is_king else "fe")) == "fe"
        springs = spring_sets.from_elements() if by_elements else spring_sets.GROSS_SRAWLEY
        notes: list[str] = []
        warnings = [*case._doubts, *_range_warnings(flaw, springs, is_king)]
        found = (_king if is_king else _line_spring)(tables, flaw, springs, notes, warnings)
    stress = (flaw.cyclic + flaw.steady).real
    if tables.part and tables.part.state == "plane-stress":
        warnings.append("part.state has no effect: a surface crack's front is in plane strain.")
    if settings.vessel_radius:
        if settings.vessel_radius < _THIN_WALL * flaw.thickness:
            warnings.append(
                f"The vessel's radius is under the limit of {_THIN_WALL:g} thicknesses for a thin "
                "wall, so the pressure does not hold."
            )
        per_stress = flaw.thickness / settings.vessel_radius * (1 + (settings.vessel == "sphere"))
        found["pressure"] = stress * per_stress
        if "constants" in found:
            found["constants"] |= {"radius": settings.vessel_radius, "pressure": per_stress}
        notes.append(
            f"The {settings.vessel} is taken as flat: bulging, which raises J, is neglected."
        )
    return SurfaceResult(
        model=settings.model,
        compliances=springs.name,
        thickness=flaw.thickness,
        stress=stress,
        residual_stress=flaw.residual,
        notes=notes,
        warnings=warnings,
        case=as_json(case._stated),
        **found,
    )


def _range_warnings(flaw: Flaw, springs: Springs, is_king: bool) -> list[str]:
    depth, found = flaw.depth or 0.0, []
    most = min(springs.deepest, _DEEPEST) if is_king else springs.deepest
    if depth > most * flaw.thickness * (1 + 1e-9):
        cure = '; surface.compliances = "fe" holds deeper' * (springs.name != "fe")
        found.append(
            f"The depth is {depth / flaw.thickness:.3g} of the thickness, past the limit of "
            f"{most:g} for this model and its compliances{cure}."
        )
    if flaw.width < flaw.thickness:
        found.append("The plate is narrower than it is thick; check that the two are not swapped.")
    if depth > _LONG_ENOUGH * flaw.half_length * (1 + 1e-9):
        found.append(
            f"The depth is {depth / flaw.half_length:.3g} of the half length, past the limit of "
            f"{_LONG_ENOUGH:g} for a line of springs; `sif` suits so short a crack."
        )
    return found


def _king(
    tables: Tables, flaw: Flaw, springs: Springs, notes: list[str], warnings: list[str]
) -> dict[str, Any]:
    material, settings, a = tables.material, tables.surface, flaw.half_length
    E, nu = elastic_constant(material, "E"), elastic_constant(material, "nu")
    if not (material and material.yield_strength and material.flow_stress):
        raise InputError("material.yield_strength: is missing; add it, and tensile_strength")
    if flaw.total.imag:
        raise InputError(
            'load.bending_stress: King\'s model takes none; use surface.model = "line-spring", or '
            "count it as tension in surface.misalignment_stress"
        )
    flow = material.flow_stress
    king = King(
        springs,
        flaw.thickness,
        flaw.width,
        E,
        nu,
        flow,
        settings.plastic_zone,
        settings.model == "king0",
        flaw.relief,
    )
    depths = (
        _DEEPEST
        * flaw.thickness
        * np.arange(1, settings.depth_steps + 1)[:, None]
        / settings.depth_steps
    )
    row = king.spring(depths, a)

    def grid(stress: Any) -> KingGrid:
        driving = king.driving(depths, a, stress + flaw.residual, row)
        return KingGrid(depth=depths[:, 0], stress=stress + 0 * depths, **driving._asdict())

    requested = settings.stresses or material.yield_strength * np.linspace(0.05, 1.2, 24)
    found: dict[str, Any] = {
        "grid": grid(row.net_section_yield * np.linspace(0, 1, settings.stress_steps + 1)[1:]),
        "requested": grid(np.array(requested)),
        "springs": {name: values[:, 0] for name, values in row._asdict().items()},
        "constants": {
            "E": E,
            "nu": nu,
            "flow_stress": flow,
            "half_length": a,
            "zone_share": settings.plastic_zone,
            "deepest": min(springs.deepest, _DEEPEST),
            "steepest": _LONG_ENOUGH,
        }
        | ({"width": flaw.width} if math.isfinite(flaw.width) else {}),
    }
    notes.append(
        "The elastic CTOD and CMOD are the paper's rough ones: too low in a shallow crack, and in "
        "a long, deep one CMOD is too high and CTOD too low."
    )
    if springs.deepest < _DEEPEST:
        notes.append(f"Past {springs.deepest:g} of the thickness, the grid is outside its range.")
    toughness = (material.toughness or math.inf) ** 2 * (1 - nu**2) / E
    limits = settings.J_toughness or toughness, settings.CTOD_toughness or math.inf
    if min(limits) < math.inf and tables.load:
        found["allowable_flaws"] = _allowable_flaws(king, flaw, limits)
        notes.append(
            f"Allowable flaws deeper than {_LONG_ENOUGH:g} of their half length, or "
            f"{found['constants']['deepest']:g} of the thickness, are outside the model's range."
        )
    if flaw.depth:
        found |= _at_the_flaw(king, flaw, flaw.depth, limits, warnings)
    return found


def _at_the_flaw(
    king: King, flaw: Flaw, depth: float, limits: tuple[float, float], warnings: list[str]
) -> dict[str, Any]:
    a, stress = flaw.half_length, flaw.total.real
    spring = king.spring(depth, a)
    collapse = float(spring.net_section_yield) - flaw.relief
    found: dict[str, Any] = {
        "ligament_yield": float(spring.ligament_yield),
        "net_section_yield": collapse,
    }
    if spring.ligament_yield > spring.net_section_yield:
        warnings.append(
            "The ligament would yield only after the net section, which cannot be; use king1."
        )
    if stress <= 0:
        warnings.append("The stress does not open the crack.")
    if min(limits) < math.inf:
        # The model's CTOD falls again with depth, and a crack is no safer than a shallower one.
        depths = np.linspace(0, depth, _DEPTHS + 1)[1:]
        springs = king.spring(depths, a)
        total = first_failure(
            lambda s: fails(king.driving(depths, a, s, springs), *limits).any(),
            min(collapse, 0.0),
            collapse,
        )
        found["allowable_stress"] = max(float(total) - flaw.residual, 0.0)
    if stress >= collapse:
        return found | {"regime": "collapse"}
    found |= {
        name: float(v) for name, v in king.driving(depth, a, stress, spring)._asdict().items()
    }
    if 0 < stress <= spring.ligament_yield:
        carried = stress * complex(spring.alpha, -spring.beta)
        edge = edge_opening(depth, flaw.thickness, carried, king.E / (1 - king.nu**2))
        found["CMOD_edge_crack"] = edge
    if found["CTOD"] < 0:
        warnings.append(
            "The elastic CTOD is negative at this depth, which has no meaning; judge by J."
        )
    return found | {
        "regime": "plastic" if stress > spring.ligament_yield else "elastic",
        "J_elastic": float(king.driving(depth, a, min(stress, spring.ligament_yield), spring).J),
        "K_I": math.sqrt(found["J"] * king.E / (1 - king.nu**2)) / MPA_SQRT_M,
    }


def _allowable_flaws(
    king: King, flaw: Flaw, limits: tuple[float, float]
) -> list[tuple[float, float | None]]:
    """For each half length, the depth that first fails; None if none does within King's range."""
    longest = min(0.499 * flaw.width, 50 * max(flaw.thickness, flaw.half_length / 10))
    lengths = np.geomspace(min(flaw.thickness / 4, longest / 10), longest, _LENGTHS)
    depths = np.linspace(0, _DEEPEST * flaw.thickness, _DEPTHS + 1)[:, None] + 1e-9

    def failing(depth: Any) -> Any:
        return fails(king.driving(depth, lengths, flaw.total.real), *limits)

    failed = failing(depths)
    first = failed.argmax(axis=0)
    found = first_failure(failing, depths[np.maximum(first - 1, 0), 0], depths[first, 0])
    return [
        (a, c if known else None)
        for a, c, known in zip(lengths, found, failed.any(axis=0), strict=True)
    ]


def _line_spring(
    tables: Tables, flaw: Flaw, springs: Springs, notes: list[str], warnings: list[str]
) -> dict[str, Any]:
    material, settings = tables.material, tables.surface
    E, nu = elastic_constant(material, "E"), elastic_constant(material, "nu")
    if not (depth := flaw.depth) or not flaw.total:
        raise InputError("the line spring needs crack.depth and a [load]; add them")
    if (
        settings.given("J_toughness", "CTOD_toughness")
        or settings.stresses
        or (material and material.toughness)
    ):
        notes.append("Grids and allowable values are those of King's models, and were not made.")
    flow = (material and material.flow_stress) or math.inf
    on_section = flaw.on_section(flaw.total + flaw.relief, depth, flaw.half_length) / flow
    net = flow / flaw.on_section(1, depth, flaw.half_length).real - flaw.relief
    if on_section.real**2 + abs(on_section.imag) >= 1:
        return {"regime": "collapse", "net_section_yield": net}
    along, finer = (
        line_spring(
            springs, flaw.thickness, depth, flaw.half_length, nu, flaw.total, k * settings.points
        )
        for k in (1, 2)
    )
    if abs(along.membrane[0]) > (1 - depth / flaw.thickness) * flow:
        warnings.append("The ligament yields, so this elastic J is too low; use king1.")
    if 2 * flaw.half_length > 0.3 * flaw.width:
        warnings.append(
            f"The crack spans {2 * flaw.half_length / flaw.width:.2g} of the width, past the limit "
            "of 0.3 for a model that takes the plate as infinite."
        )
    if along.K[0] < 0:
        warnings.append("K is negative at the deepest point: the faces overlap there.")
    notes.append("Springs do not describe the front's last part, where it turns up to the surface.")
    J = along.K[0] ** 2 * (1 - nu**2) / E
    carried = complex(along.membrane[0], along.bending[0])
    opening = edge_opening(depth, flaw.thickness, carried, E / (1 - nu**2))
    angles = np.arcsin(np.minimum(along.depth / depth, 1))
    handbook = (newman_raju.intensity(flaw, depth, flaw.half_length, flaw.total, a) for a in angles)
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
