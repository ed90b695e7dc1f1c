"""What the steps of a 3D crack add to a result: its fronts, their planes and a few frames."""

from contextlib import suppress
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from fem_crack.analyses.grow.result import CrackPlane, GrownFront
from fem_crack.core.errors import SolveError
from fem_crack.growth.steps import Step
from fem_crack.results.frames import Frame, solid_frame

if TYPE_CHECKING:
    from fem_crack.intensity.sources.solid import SolidSource
    from fem_crack.intensity.sources.solid_solver import GrowingSolid

_MOST_FRAMES = 6  # each is solved again, and its field takes tens of megabytes


def _solid_of(steps: list[Step]) -> "GrowingSolid":
    return cast("SolidSource", steps[0].source).solid


def fronts_of(steps: list[Step]) -> dict[str, Any]:
    """Return the result's fields `fronts` and `planes`."""
    cracks = _solid_of(steps).problem.cracks
    sheets = [
        (n, sheet) for n, crack in enumerate(cracks) for sheet in crack.sheets if sheet.fronts
    ]
    sections = [id(sheet.section) for _, sheet in sheets]
    planes = [
        CrackPlane(
            crack=number,
            origin=sheet.plane.origin.tolist(),
            axes=sheet.plane.axes.tolist(),
            outlines=[[(p.real, p.imag) for p in loop] for loop in sheet.section.outlines()],
        )
        for number, sheet in sheets
    ]
    fronts = [
        GrownFront(
            cycles=step.cycles,
            plane=sections.index(id(front.section)),
            closed=front.is_closed,
            points=(front.plane.points(front.places[::2]) + 0.0).tolist(),
        )
        for step in steps
        for front in step.state.fronts
    ]
    return {"fronts": fronts, "planes": planes}


def frames_of(steps: list[Step]) -> list[Frame]:
    """Return the frames of a few steps, from the first to the last."""
    solid = _solid_of(steps)
    # Of the two steps at a change of form, the later has the thicker ligament, and meshes better.
    timed = list({step.cycles: step for step in steps}.values())
    frames = []
    for index in np.unique(np.linspace(0, len(timed) - 1, _MOST_FRAMES).round().astype(int)):
        step = timed[index]
        with suppress(SolveError):  # the last front of a run that failed may not fit the part
            body = solid.body(step.state.fronts)
            frames.append(solid_frame(solid.problem, body, step.cycles, step.solved.values.shown))
    return frames
