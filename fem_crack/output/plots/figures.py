"""Any result's plots, and the drawing of its model."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fem_crack.case.case import Case, Tables, Zone
from fem_crack.case.parts.from_file import FilePart
from fem_crack.case.parts.solids import SolidPart
from fem_crack.core.arrays import PlanePoints
from fem_crack.core.errors import InputError, suggest
from fem_crack.core.registry import analysis_named
from fem_crack.geometry.body import Body
from fem_crack.output.plots.axes import Plots
from fem_crack.output.plots.borrowed import lending
from fem_crack.output.plots.model_drawing import crack_figure, model_figure
from fem_crack.output.plots.section import cracked_section, section_figure
from fem_crack.output.plots.ticks import tidy_ticks
from fem_crack.problem.channels import TOTAL
from fem_crack.problem.kinds import has_no_plane_model, is_solid, plane_part
from fem_crack.problem.problem import Problem, build_problem
from fem_crack.results.base import Result
from fem_crack.results.display import display_of
from fem_crack.results.frames import stated_model

_UNSAVED = ("crack", "law", "exceedances")  # they show inputs, for a report


def figures(result: Result, saved_only: bool = False) -> Plots:
    """Return a function that draws each of the result's plots, by name, the main one first."""
    plots = analysis_named(result.analysis).module("plots").figures(result) | _model(result)
    plots = {name: plots[name] for name in plots if not (saved_only and name in _UNSAVED)}
    return {name: partial(_draw_tidily, draw) for name, draw in plots.items()}


def figure(result: Result, name: str | None, ax: Any = None) -> Figure:
    """Draw the plot of that name or else the main one, in a new figure or in the user's axes."""
    plots = figures(result)
    if not plots:
        raise InputError("this result has nothing to plot")
    if name is not None and not isinstance(name, str):
        raise InputError("name: must be the name of a plot; give axes as ax=")
    if name is not None and name not in plots:
        hint = suggest(name, plots)
        known = f" It has {', '.join(plots)}" if hint.endswith("?") else ""
        raise InputError(f"there is no plot '{name}'; {hint}{known}")
    draw = plots[name or next(iter(plots))]
    if ax is None:
        return draw()
    axes = list(np.ravel(ax))
    if not axes or not all(isinstance(panel, Axes) for panel in axes):
        raise InputError(
            "ax: must be Matplotlib axes or a sequence of them, as from plt.subplots()"
        )
    with lending(axes):
        draw()
    for panel in axes:
        tidy_ticks(panel)
    return axes[0].figure.figure  # the whole figure, even for axes in a subfigure


def _draw_tidily(draw: Callable[[], Figure]) -> Figure:
    """Draw a plot, and mend the ticks of its figure."""
    drawn = draw()
    for panel in drawn.axes:
        tidy_ticks(panel)
    return drawn


def _model(result: Result) -> Plots:
    """Return the drawing of the result's part or cracked section, if its case describes one."""
    shown = display_of(result)
    if frames := result.attachments.frames:
        last = frames[-1]
        if isinstance(last.problem, Problem):
            return _plane(last.problem, last.body, result)
        return {"model": partial(_solid_figure, last.problem, shown, last.body, last.mesh)}
    # The model may be incomplete: a case need state only what its command, or its sweep, uses.
    with suppress(InputError):
        problem, tables = result.attachments.problem, stated_model(result)
        if is_solid(tables) and getattr(result, "source", "fe") == "fe":
            return _stated_solid(tables.model_copy(update={"zone": _zone_areas(result)}), result)
        if has_no_plane_model(tables):
            return {"section": partial(section_figure, cracked_section(tables), shown.length)}
        if problem is None and tables.part and not isinstance(tables.part, FilePart):
            zoned = tables.model_copy(update={"zone": _zone_areas(result)})
            problem = build_problem(zoned, plane_part(tables).shape())
        if problem:
            problem.loaded([TOTAL])  # now, since it may be refused
            return _plane(problem, problem.body, result)
    return {}


def _plane(problem: Problem, body: Body, result: Result) -> Plots:
    """Return the drawings of a plane part and, if it has one, of its longest crack."""
    given = problem, body, display_of(result), _paths(result)
    close_up: Plots = {"crack": partial(crack_figure, *given)} if body.cracks else {}
    return {"model": partial(model_figure, *given)} | close_up


def _stated_solid(tables: Tables, result: Result) -> Plots:
    """Return the drawing of a solid from its case alone, unless that would need the part's file."""
    from fem_crack.problem.solid.choice import built_problem

    if isinstance(tables.part, FilePart | SolidPart):
        return {}
    # Placing a crack asks for elastic constants, which the drawing does not depend on.
    material = Case(material={"E": 1.0, "nu": 0.0}).tables.material
    cracks = () if result.analysis == "stress" else tables.crack
    tables = tables.model_copy(update={"material": material, "crack": cracks})
    problem = built_problem(tables, lambda: plane_part(tables).shape())
    problem.loaded([TOTAL])  # now, since it may be refused
    return {"model": partial(_solid_figure, problem, display_of(result), None, None)}


def _solid_figure(*arguments: Any) -> Figure:
    from fem_crack.output.plots.solid_model import solid_figure  # which a plane run need not load

    return solid_figure(*arguments)


def _zone_areas(result: Result) -> tuple[Zone, ...]:
    """Return the case's zones that are polygons, without their laws, which may name files."""
    case = result.case or {}
    zones = case.get("zone", [])
    areas = [
        {"name": zone["name"], "polygon": zone["polygon"]}
        for zone in ([zones] if isinstance(zones, dict) else zones)
        if zone.get("polygon")
    ]
    return Case(units=case.get("units", {}), zone=cast(Any, areas)).tables.zone


def _paths(result: Result) -> list[PlanePoints]:
    """Return the way that each tip grew."""
    paths = (getattr(tip, "path", None) for tip in getattr(result, "tips", ()))
    return [np.array([complex(*point) for point in path]) for path in paths if path]
