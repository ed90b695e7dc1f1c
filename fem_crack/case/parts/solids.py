"""The parts that are no extruded outline: a cylinder, a round bar, and a solid from a file."""

from typing import Annotated, Literal

from pydantic import StrictStr

from fem_crack.core import units
from fem_crack.core.schema import Size, Table, Thickness, Width, unit_of


class Cylinder(Table):
    """A pipe or a vessel along z, with the crack at z = 0 on the side of positive x."""

    kind: Literal["cylinder"]
    inner_radius: Size
    """The radius of the bore."""
    thickness: Thickness
    """The wall's thickness."""
    length: Width | None = None
    """The full length. Unless given, it is long enough for the ends not to matter."""
    state: Literal["3d"] | None = None
    """"3d" for finite elements; otherwise formulas give K."""


class RoundBar(Table):
    """A shaft along z, with the crack at z = 0 on the side of positive x."""

    kind: Literal["round-bar"]
    radius: Size
    """The bar's radius."""
    length: Width | None = None
    """The full length; 12 radii unless given."""
    state: Literal["3d"] | None = None
    """"3d" for finite elements, which a round bar needs."""


class SolidPart(Table):
    """One solid that is read from a CAD file."""

    kind: Literal["solid"]
    path: StrictStr
    """A .step or .brep file."""
    length_unit: Annotated[str, unit_of(units.LENGTH)] | None = None
    """The unit of the file's own numbers, and of no others."""
    state: Literal["3d"] = "3d"
    """A solid is always solved in 3D."""
