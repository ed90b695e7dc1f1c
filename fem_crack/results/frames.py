"""The meshes and fields that travel with a result, for pictures and exports."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from fem_crack.case.case import Case, Tables
from fem_crack.geometry.body import Body
from fem_crack.problem.problem import Problem
from fem_crack.results.base import Result

if TYPE_CHECKING:
    from fem_crack.fields.nodal import NodalField
    from fem_crack.fields.solid.nodal import SolidField
    from fem_crack.fields.solid.state import SolidState
    from fem_crack.geometry.solid.body import SolidBody
    from fem_crack.meshing.cracked_mesh import CrackedMesh
    from fem_crack.meshing.solid.mesh import SolidMesh
    from fem_crack.problem.solid.problem import SolidProblem

R = TypeVar("R", bound=Result)


@dataclass(frozen=True)
class Frame:
    """One state of a part, whose field is solved only when it is asked for.

    Attributes:
        problem: The problem as it was stated, before any growth.
        body: The part with its cracks and loads in this state.
        solve: The function that gives its field; None if the part was only meshed.
        time: Its place in a series: the cycles, the crack's length, or the multiple of the load.
        mesh: The mesh of a part that was only meshed.
    """

    problem: "Problem | SolidProblem"
    body: "Body | SolidBody"
    solve: "Callable[[], NodalField | SolidField] | None" = None
    time: float = 0.0
    mesh: "CrackedMesh | SolidMesh | None" = None

    @property
    def field(self) -> "NodalField | SolidField":
        # In Python 3.11 a cached_property would let only one thread solve at a time.
        if "_field" not in vars(self):
            assert self.solve is not None
            vars(self)["_field"] = self.solve()
        return vars(self)["_field"]


def elastic_frame(
    problem: Problem, body: Body, time: float, weights: Sequence[float] = (1.0,)
) -> Frame:
    """Return the frame of a body under a weighted sum of its load cases."""
    return Frame(problem, body, partial(_elastic_field, problem, body, weights), time)


def _elastic_field(problem: Problem, body: Body, weights: Sequence[float]) -> "NodalField":
    from fem_crack.fields.arrays import nodal_field
    from fem_crack.fields.solve import solve_to_mark

    return nodal_field(problem, solve_to_mark(problem, body, weights))


def solid_frame(
    problem: "SolidProblem",
    body: "SolidBody",
    time: float,
    weights: Sequence[float] = (1.0,),
    state: "SolidState | None" = None,
) -> Frame:
    """Return the frame of a cracked solid under a weighted sum of its load cases.

    Without the `state` that its solve for K left, the body is solved when its field is wanted.
    """
    return Frame(problem, body, partial(_solid_field, problem, body, weights, state), time)


def _solid_field(
    problem: "SolidProblem", body: "SolidBody", weights: Sequence[float], state: "SolidState | None"
) -> "SolidField":
    from fem_crack.fields.solid.arrays import solid_field
    from fem_crack.fields.solid.state import kept_state
    from fem_crack.intensity.solid_adaptive import solve_solid

    tables = problem.tables
    if state is None:
        limits = tables.solid_tolerance, tables.solve.max_elements
        solved = solve_solid(body, problem.elasticity, *limits)
        state = kept_state(solved.solution, solved.fronts, weights)
    return solid_field(tables, state)


def with_frames(result: R, frames: list[Frame]) -> R:
    """Attach the frames to the result, and return it."""
    result.attachments.frames = frames
    return result


def stated_model(result: Result) -> Tables:
    """Return the tables of a result's case that describe its model. No file is read."""
    stated = result.case or {}
    names = ("units", "part", "crack", "load", "support", "residual") if "part" in stated else ()
    model = {name: stated[name] for name in names if name in stated}
    if loads := model.get("load"):  # a long history is not kept, and is no part of the model
        model["load"] = [
            {key: value for key, value in load.items() if key != "history"}
            for load in (loads if isinstance(loads, list) else [loads])
        ]
    return Case(**model).tables
