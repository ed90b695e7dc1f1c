"""The states of a result that have a field, whether it is in memory or was loaded."""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np

from fem_crack.core.errors import InputError
from fem_crack.fields.field import Field, checked_index
from fem_crack.fields.nodal import NodalField
from fem_crack.fields.solid.nodal import SolidField
from fem_crack.output.load_result import saved_folder
from fem_crack.problem.face_stress import omits_uncracked_stress
from fem_crack.results.base import Result
from fem_crack.results.display import count, display_of
from fem_crack.results.frames import stated_model

_WORTH_A_WARNING = 0.05  # an estimated error of stress


def states_of(result: Result) -> list[tuple[float, Callable[[], NodalField | SolidField]]]:
    """Return the time of each state that a result has a field of, and a function that gives it."""
    frames = [frame for frame in result.attachments.frames if frame.solve]
    if frames or (folder := saved_folder(result)) is None:
        return [(frame.time, partial(getattr, frame, "field")) for frame in frames]
    from fem_crack.output.vtu import read_field, saved_states

    saved = saved_states(folder)
    return [(time, partial(read_field, path)) for time, path in saved]


def state_of(result: Result, step: int) -> tuple[NodalField | SolidField, str]:
    """Return the field of one state, and its caption."""
    if not (states := states_of(result)):
        raise InputError(
            "the result has no stress field. Only sif, grow, stress, plastic and closure have one, "
            'with solve.k = "fe" on a plane part or with part.state = "3d"; a loaded result '
            "needs the folder with its field.vtu"
        )
    index = checked_index("step", step, len(states))
    time, solve = states[index]
    field = solve()
    words = []
    lengths = field.point_data["tip_length"][field.tips]
    # A solid's first key point gives the crack's main size.
    if length := (lengths[:1] if isinstance(field, SolidField) else lengths).max(initial=0.0):
        words.append(f"a = {display_of(result).length.with_name(length, 4)}")
    if hasattr(result, "cycles"):
        if len(states) == 1:  # a lone file holds no time
            time = result.cycles or 0.0
        never_reached = result.cycles is None and index == len(states) - 1 and time
        words.append(f"N = {count(None if never_reached else time)} cycles")
    if "plastic_strain" in field.point_data:
        words.append(f"at {time:g} times the load")
    if _omits_residual_stress(result, field):
        own = "residual" if (result.case or {}).get("residual") else "uncracked"
        words.append(f"less the {own} stress")
    return field, ",  ".join(words) or ("cracked" if field.is_cracked else "no crack")


def _omits_residual_stress(result: Result, field: NodalField | SolidField) -> bool:
    return field.is_cracked and omits_uncracked_stress(stated_model(result))


def field_of(result: Result, step: int) -> Field:
    """Return a result's field at a step, and warn if it is less exact than it looks."""
    nodal, caption = state_of(result, step)
    field = Field(nodal, display_of(result), caption)
    if "tip" not in nodal.point_data:
        doubt = "was saved on the mesh for K, and is far too low near a tip; run the case again"
    elif _omits_residual_stress(result, nodal):
        doubt = (
            "leaves out the stress of [residual], a profile or a field itself, which acts only on "
            "the faces. It holds the change that the crack and the loads make; add that stress"
        )
    elif (error := field.error or 0.0) > _WORTH_A_WARNING:
        most, cure = "", "Raising solve.max_elements may help"
        if isinstance(nodal, SolidField):
            judged = nodal.cell_data["error"][nodal.cell_data["singular"] == 0]
            most = f", and under {100 * np.quantile(judged, 0.9):.2g} % in nine elements of ten"
            cure = "A tighter solve.tolerance refines it"
        doubt = (
            f"has an estimated error of up to {100 * error:.2g} %{most}; its array `error` shows "
            f"where. {cure}"
        )
    else:
        return field
    warnings.warn(f"This field {doubt}.", stacklevel=3)
    return field
