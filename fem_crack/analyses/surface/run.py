"""The driving force of a surface crack, by King's model or the full line spring."""

from fem_crack.analyses.common.context import analysis, case_context
from fem_crack.analyses.common.modelled_keys import surface_warnings
from fem_crack.analyses.surface import springs as spring_sets
from fem_crack.analyses.surface.result import SurfaceResult
from fem_crack.analyses.surface.run_king import DEEPEST, LONG_ENOUGH, by_king
from fem_crack.analyses.surface.run_line_spring import by_line_spring
from fem_crack.analyses.surface.springs import LineSpringCompliances
from fem_crack.case.case import Case, as_json
from fem_crack.problem.surface_crack import SurfaceCrack, surface_crack_of

_THIN_WALL = 5.0  # the smallest radius of a thin-walled vessel, in thicknesses


@analysis
def surface(case: Case) -> SurfaceResult:
    """Find J, CTOD and CMOD at the deepest point of a surface crack, by a line-spring model.

    Args:
        case: A surface-cracked plate with its material and load. Its [surface] table chooses the
            model, and may give a toughness for the allowable stress and sizes.

    Returns:
        A `SurfaceResult`.

    Raises:
        InputError: If the part is no such plate, the crack does not fit it, or the model lacks a
            value or cannot take the load.

    Example:
        >>> result = fem_crack.surface(fem_crack.load_case(fem_crack.example("surface")))
        >>> result.regime, round(result.J, 2)
        ('elastic', 2.11)
    """
    with case_context(case) as tables:
        crack, settings = surface_crack_of(tables), tables.surface
        is_king = settings.model != "line-spring"
        by_elements = (settings.compliances or ("gross-srawley" if is_king else "fe")) == "fe"
        springs = spring_sets.from_elements() if by_elements else spring_sets.GROSS_SRAWLEY
        notes: list[str] = []
        warnings = [*surface_warnings(case), *_range_warnings(crack, springs, is_king)]
        found = (by_king if is_king else by_line_spring)(tables, crack, springs, notes, warnings)
    stress = (crack.cyclic + crack.steady).membrane
    if settings.vessel_radius:
        if settings.vessel_radius < _THIN_WALL * crack.thickness:
            warnings.append(
                f"The vessel's radius is under the limit of {_THIN_WALL:g} thicknesses for a thin "
                "wall, so the pressure does not hold."
            )
        per_stress = crack.thickness / settings.vessel_radius
        if settings.vessel == "sphere":
            per_stress *= 2
        found["pressure"] = stress * per_stress
        if "constants" in found:
            found["constants"] |= {"radius": settings.vessel_radius, "pressure": per_stress}
        notes.append(
            f"The {settings.vessel} is taken as flat: bulging, which raises J, is neglected. "
            'For a cylinder, `assess` and `grow` have it with part.kind = "cylinder".'
        )
    return SurfaceResult(
        model=settings.model,
        compliances=springs.name,
        thickness=crack.thickness,
        stress=stress,
        residual_stress=crack.residual,
        notes=notes,
        warnings=warnings,
        case=as_json(case.stated),
        **found,
    )


def _range_warnings(
    crack: SurfaceCrack, springs: LineSpringCompliances, is_king: bool
) -> list[str]:
    """Warn where the crack or the plate is outside the range of the model and its springs."""
    depth, found = crack.depth or 0.0, []
    most = min(springs.deepest, DEEPEST) if is_king else springs.deepest
    if depth > most * crack.thickness * (1 + 1e-9):
        hint = '; surface.compliances = "fe" holds deeper' if springs.name != "fe" else ""
        found.append(
            f"The depth is {depth / crack.thickness:.3g} of the thickness, past the limit of "
            f"{most:g} for this model and its compliances{hint}."
        )
    if crack.width < crack.thickness:
        found.append("The plate is narrower than it is thick; check that the two are not swapped.")
    if depth > LONG_ENOUGH * crack.half_length * (1 + 1e-9):
        found.append(
            f"The depth is {depth / crack.half_length:.3g} of the half length, past the limit of "
            f"{LONG_ENOUGH:g} for a line of springs; `sif` suits so short a crack."
        )
    return found
