"""Which model a case asks for: a plane one, a solid, or a formula for a part-through crack."""

from fem_crack.case.case import Tables
from fem_crack.case.parts.base import PlanePart
from fem_crack.case.surface_tables import SurfaceCrackedPlate
from fem_crack.core.errors import InputError, required


def is_solid(tables: Tables) -> bool:
    """Return whether K is to come from 3D finite elements."""
    return tables.is_3d and tables.solve.k == "fe"


def has_no_plane_model(tables: Tables) -> bool:
    """Return whether the part or a crack varies through the thickness."""
    part = tables.part
    if part is None:
        return False
    if isinstance(part, SurfaceCrackedPlate) or not isinstance(part, PlanePart):
        return True
    return any(crack.form != "through" for crack in tables.crack)


def depth_crosses_thickness(tables: Tables) -> bool:
    """Return whether a crack's depth runs through `part.thickness`, and not along its line."""
    part = tables.part
    if isinstance(part, PlanePart) and not isinstance(part, SurfaceCrackedPlate):
        return all(crack.form == "corner" for crack in tables.crack)
    return True


def plane_part(tables: Tables) -> PlanePart:
    """Return the case's part, or refuse one that has no plane outline."""
    part = required(tables.part, "part")
    if not isinstance(part, PlanePart):
        raise InputError(
            f"part.kind: this run needs a plane part, and '{part.kind}' is none; use a specimen "
            'or kind = "outline"'
        )
    return part


def table_key(name: str, index: int, count: int) -> str:
    """Return the key of one of `count` tables, which has its index only if there are several."""
    return f"{name}.{index}" if count > 1 else name
