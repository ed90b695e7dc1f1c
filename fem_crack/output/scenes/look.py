"""The settings of the stress pictures, and their checks."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real

from fem_crack.core.errors import InputError, suggest
from fem_crack.core.registry import FIELD_SCENE, analysis_named
from fem_crack.fields.field import checked_index
from fem_crack.fields.nodal import PLANE_STRESSES, STRESSES
from fem_crack.output.states import states_of
from fem_crack.results.base import Result
from fem_crack.results.frames import stated_model

_SIDES = (200, 10_000)  # of a picture, in pixels


@dataclass(frozen=True)
class Look:
    """How the user wants the stress pictures to look. What is None is chosen to suit the field."""

    field: str = "von_mises"
    size: tuple[int, int] | None = None  # in pixels
    limits: tuple[float, float] | None = None  # of the colours, in the case's unit of stress
    warp: float | None = None  # the factor on displacements
    step: int = -1

    def __post_init__(self) -> None:
        check_field(self.field)
        size, limits = _numbers(self.size), _numbers(self.limits)
        fits = len(size) == 2 and all(_SIDES[0] <= side <= _SIDES[1] for side in size)
        if self.size is not None and not fits:
            raise InputError(
                f"size: give a width and a height, of {_SIDES[0]} to {_SIDES[1]:,} pixels"
            )
        if self.limits is not None and not (len(limits) == 2 and limits[0] < limits[1]):
            raise InputError(
                "limits or clim: give the lowest stress to colour, and then a higher one"
            )
        if self.warp is not None and min(_numbers([self.warp]), default=-1) < 0:
            raise InputError(
                f"warp: {self.warp!r} is no factor on displacements; give one from 0 up"
            )


def _numbers(values: object) -> list[float]:
    """Return a sequence of finite numbers as a list, and anything else as an empty one."""
    items = list(values) if isinstance(values, Iterable) else []
    are_finite = all(isinstance(item, Real) and math.isfinite(item) for item in items)
    return [float(item) for item in items] if are_finite else []


def check_look(result: Result, look: Look, pictures: bool) -> None:
    """Raise InputError if the look sets something that no picture of this result would use."""
    if look.field not in PLANE_STRESSES:
        check_field(look.field, stated_model(result).is_3d)
    plain = Look(look.field)
    given = [name for name, value in vars(look).items() if not _same(value, getattr(plain, name))]
    if not given:
        return
    scene = analysis_named(result.analysis).scene
    count = len(states_of(result)) if scene == FIELD_SCENE else 0
    if not pictures or not (count or (given == ["size"] and scene and scene != FIELD_SCENE)):
        raise InputError(
            f"{given[0]}: it sets the stress pictures, and there will be none; drop it"
        )
    if count:
        checked_index("step", look.step, count)


def _same(value: object, default: object) -> bool:
    return value is default or (isinstance(value, int) and value == default)


def check_field(field: str, is_solid: bool = True) -> None:
    """Raise InputError unless this names a stress that can be drawn."""
    if field not in STRESSES:
        raise InputError(f"unknown field '{field}'; {suggest(field, STRESSES)}")
    if not is_solid and field not in PLANE_STRESSES:
        raise InputError(
            f"field: only a solid has '{field}'; use one of {', '.join(PLANE_STRESSES)}"
        )
