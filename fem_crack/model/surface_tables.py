"""A plate with a semi-elliptical surface crack, and the [surface] table."""

from typing import Annotated, Literal

from pydantic import Field, StrictInt

from fem_crack.model import units
from fem_crack.model.errors import InputError
from fem_crack.model.part import PlanePart, Shape
from fem_crack.model.schema import Number, Positive, Size, Stress, Table, Width, quantity

Steps = Annotated[StrictInt, Field(ge=1, le=2000)]


class SurfaceCrackedPlate(PlanePart):
    kind: Literal["surface-cracked-plate"]
    width: Width | None = None

    def shape(self) -> Shape:
        raise InputError("part.kind: a surface crack has no plane mesh; use surface, sif or grow")


class Surface(Table):
    model: Literal["king0", "king1", "line-spring"] = "king0"
    compliances: Literal["gross-srawley", "fe"] | None = None
    plastic_zone: Annotated[Number, Field(ge=0, le=1)] = 0.5
    misalignment_stress: Stress = 0.0
    vessel_radius: Size | None = None
    vessel: Literal["cylinder", "sphere"] = "cylinder"
    depth_steps: Steps = 16
    stress_steps: Steps = 24
    stresses: Annotated[tuple[Stress, ...], Field(max_length=2000)] = ()
    J_toughness: Annotated[float, Positive, quantity(units.ENERGY)] | None = None
    CTOD_toughness: Size | None = None
    points: Annotated[StrictInt, Field(ge=2, le=400)] = 40
