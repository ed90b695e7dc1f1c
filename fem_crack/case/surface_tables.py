"""A plate with a semi-elliptical surface crack, and the [surface] table."""

from typing import Annotated, Literal

from pydantic import Field, StrictInt

from fem_crack.case.parts.base import PlanePart, Shape
from fem_crack.core import units
from fem_crack.core.errors import InputError
from fem_crack.core.schema import Number, Positive, Size, Stress, Table, Width, quantity

Steps = Annotated[StrictInt, Field(ge=1, le=2000)]


class SurfaceCrackedPlate(PlanePart):
    """A plate with a semi-elliptical surface crack, or an embedded one."""

    kind: Literal["surface-cracked-plate"]
    width: Width | None = None
    """The full width; infinite unless given."""
    height: Width | None = None
    """The full height along the load, in 3D. Unless given, it is too great to matter."""

    def shape(self) -> Shape:
        raise InputError("part.kind: a surface crack has no plane mesh; use surface, sif or grow")


class Surface(Table):
    """The [surface] table: the model of a surface crack, and what it is asked for."""

    model: Literal["king0", "king1", "line-spring"] = "king0"
    """"king1" lets the ligament yield earlier than "king0", and is the safer one."""
    compliances: Literal["gross-srawley", "fe"] | None = None
    """Polynomials for King's models and "fe" for the line spring, unless given."""
    plastic_zone: Annotated[Number, Field(ge=0, le=1)] = 0.5
    """The share of Dugdale's strip that lengthens the crack."""
    misalignment_stress: Stress = 0.0
    """Added as the residual stress is. `grow` takes `load.bending_stress` instead."""
    vessel_radius: Size | None = None
    """Reports the pressure that gives the stress. Bulging is neglected: a `cylinder` has it."""
    vessel: Literal["cylinder", "sphere"] = "cylinder"
    """The vessel's shape."""
    depth_steps: Steps = 16
    """The number of depths in the `grid`, to 0.8 of the thickness."""
    stress_steps: Steps = 24
    """The number of stresses in the `grid`, to net-section yield."""
    stresses: Annotated[tuple[Stress, ...], Field(max_length=2000)] = ()
    """The stresses of the `requested` grid; 0.05 to 1.2 of yield unless given."""
    J_toughness: Annotated[float, Positive, quantity(units.ENERGY)] | None = None
    """The J that sets the allowable stress and flaws; `material.toughness` as J unless given."""
    CTOD_toughness: Size | None = None
    """The CTOD that sets the allowable stress and flaws."""
    points: Annotated[StrictInt, Field(ge=2, le=400)] = 40
    """The number of collocation points on half the line spring's front."""
