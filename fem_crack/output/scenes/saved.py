"""The pictures of a saved result's fields. `rendering` runs this module in a process of its own."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from fem_crack.case.case import Case
from fem_crack.core.arrays import PlanePoints
from fem_crack.fields.nodal import NodalField
from fem_crack.fields.plastic_zone import plastic_outline
from fem_crack.fields.probing import Probe
from fem_crack.fields.solid.nodal import SolidField
from fem_crack.output.load_result import load_result
from fem_crack.output.scenes import plotter as plotting
from fem_crack.output.scenes.cutaway import cutaway_of
from fem_crack.output.scenes.look import Look
from fem_crack.output.scenes.rendering import child_arguments
from fem_crack.output.scenes.solid import SolidScene
from fem_crack.output.scenes.stress import (
    StressScene,
    View,
    add_lines,
    close_up,
    leading_tip,
    overview,
)
from fem_crack.output.states import state_of, states_of
from fem_crack.results.display import display_of
from fem_crack.results.frames import stated_model

_MOST_FRAMES = 24


class Painter:
    """Draws the states of a saved result, as the user wants them to look."""

    def __init__(self, folder: Path, look: Look) -> None:
        self.result, self.look = load_result(folder), look
        self.display, self.count = display_of(self.result), len(states_of(self.result))
        self._options = {"clim": look.limits} if look.limits else {}

    def series(self) -> list[int]:
        """Return the steps of an animation: all of them, or an evenly spaced choice."""
        return np.unique(np.linspace(0, self.count - 1, _MOST_FRAMES).round()).astype(int).tolist()

    def overview(self, plotter: Any, steps: list[int]) -> Callable[[float], None]:
        """Set up one view for the steps, and return the function that shows the nth of them."""
        fields, captions = zip(*(state_of(self.result, step) for step in steps), strict=True)
        if isinstance(fields[-1], SolidField):
            # A solid's cracks are followed closely, since the whole part would hide their shape.
            return self._solids(plotter, fields, captions, is_detail=len(steps) > 1)
        view = overview(fields[-1])
        # Each mesh has its own number for the tip that a detail holds in place.
        views = [replace(view, anchor=leading_tip(f)) if view.is_detail else view for f in fields]
        scenes = [
            StressScene(f, self.look.field, v, self.display)
            for f, v in zip(fields, views, strict=True)
        ]
        warps = [self._warp(scene) for scene in scenes]
        ticks = [scene.suitable_ticks() for scene in scenes]
        # One scale for all shows the stress rising, unless most frames would be one colour.
        if np.ptp(ticks[-1]) < 8 * np.ptp(ticks[0]):
            warps, ticks = [min(warps)] * len(scenes), [ticks[-1]] * len(scenes)
        deformed = [scene.deformed(warp) for scene, warp in zip(scenes, warps, strict=True)]
        scenes[-1].frame(plotter, np.concatenate(deformed))
        return _showing(
            plotter,
            lambda n: scenes[n].draw(plotter, deformed[n], ticks[n], self._options),
            [s.caption(c, warp) for s, c, warp in zip(scenes, captions, warps, strict=True)],
            view.is_detail,
        )

    def _solids(
        self, plotter: Any, fields: Sequence[SolidField], captions: Sequence[str], is_detail: bool
    ) -> Callable[[float], None]:
        """Do as `overview` does for solids, which are all cut and coloured to suit the last."""
        peak = getattr(self.result, "peak", None)
        focus = getattr(peak, "position", None) or getattr(self.result, "unbounded_at", None)
        cutaway, warp = cutaway_of(fields[-1], focus), self.look.warp or 0.0
        if len(fields) > 1:  # every front stays in view
            fronts = (field.points[field.front_edges.ravel()] for field in fields)
            cutaway = replace(cutaway, subject=np.vstack([cutaway.subject, *fronts]), room=1.4)

        @lru_cache(maxsize=1)
        def scene(n: int) -> SolidScene:
            return SolidScene(fields[n], self.look.field, cutaway, self.display, is_detail)

        last = scene(len(fields) - 1)
        ticks = last.suitable_ticks()
        last.frame(plotter, warp)
        return _showing(
            plotter,
            lambda n: scene(n).draw(plotter, warp, ticks, self._options),
            [last.caption(caption, warp) for caption in captions],
            is_detail,
        )

    def close_up(self, plotter: Any) -> str:
        """Draw the stress round the leading tip or, without one, the peak. Return which it was."""
        field, caption = state_of(self.result, self.look.step)
        if isinstance(field, SolidField):
            self._solids(plotter, [field], [caption], is_detail=True)(0)
            return "tip" if field.is_cracked else "peak"
        if len(field.tips):
            self._tip(plotter, field, caption)
            return "tip"
        principal = field.point_data["principal"]
        smooth = field.triangles[field.cell_data["singular"] == 0].ravel()
        peak = smooth[principal[smooth].argmax()]
        distances = np.abs(field.points - field.points[peak])
        fallen = distances[principal < 0.4 * principal[peak]].min(initial=np.inf)
        radius = min(4 * fallen, distances.max() / 3)
        self._detail(plotter, field, close_up(field, peak, radius), caption)
        return "peak"

    def _tip(self, plotter: Any, field: NodalField, caption: str) -> None:
        """Draw the stress round the leading tip, with the outline of any plastic zone."""
        tip, zone = leading_tip(field), np.zeros(0, complex)
        if "yield_strength" in field.cell_data:
            zone = plastic_outline(field, tip) @ np.array([1, 1j])
        radius = 0.6 * field.point_data["tip_clearance"][tip]
        radius = max(radius, 0.05 * field.point_data["tip_length"][tip])
        if not len(zone):
            self._detail(plotter, field, close_up(field, tip, radius), caption)
            return
        reach = np.abs(zone - field.points[tip]).max()
        radius = min(max(radius, 1.2 * reach), max(4 * reach, radius / 50))
        view = close_up(field, tip, radius)
        points = self._detail(plotter, field, view, f"{caption},  yield in white")
        movement = (points - field.points).view(float).reshape(-1, 2)
        moved = Probe(field).values(movement, zone, is_stress=False) @ np.array([1, 1j])
        chain = np.arange(len(zone))[None]
        line = add_lines(plotter, zone + np.nan_to_num(moved), chain, color="w", line_width=2.5)
        plotting.mask_margins(plotter, [line])

    def _detail(self, plotter: Any, field: NodalField, view: View, caption: str) -> PlanePoints:
        """Draw one view of a field, and return where its nodes are drawn."""
        scene = StressScene(field, self.look.field, view, self.display)
        warp = self._warp(scene)
        points = scene.deformed(warp)
        actors = scene.draw(plotter, points, scene.suitable_ticks(), self._options)
        scene.frame(plotter, points)
        plotting.mask_margins(plotter, actors)
        plotting.caption(plotter, scene.caption(caption, warp))
        return points

    def _warp(self, scene: StressScene) -> float:
        return scene.suitable_warp() if self.look.warp is None else self.look.warp


def _showing(
    plotter: Any, draw: Callable[[int], list[Any]], captions: list[str], is_detail: bool
) -> Callable[[float], None]:
    """Return the function that shows the nth state in place of the one before."""
    actors: list[Any] = []

    def show(number: float) -> None:
        plotter.remove_actor(actors, render=False)
        if plotter.scalar_bars:
            plotter.remove_scalar_bar(render=False)
        actors[:] = draw(round(number))
        if is_detail and plotter.off_screen:
            plotting.mask_margins(plotter, actors)
        plotting.caption(plotter, captions[round(number)])
        plotter.reset_camera_clipping_range()

    return show


def write_pictures(painter: Painter, folder: Path) -> None:
    """Write the pictures of the stress, whole and at the tip, and any animation."""
    plotter = plotting.new_plotter(size=painter.look.size)
    painter.overview(plotter, [painter.look.step])(0)
    plotting.capture(plotter).save(folder / "stress.png")
    plotter.clear()
    name = painter.close_up(plotter)
    plotting.capture(plotter).save(folder / f"{name}.png")
    if painter.count > 1:
        plotter.clear()
        plotter.disable_anti_aliasing()  # which is three quarters of a frame's time
        steps = painter.series()
        show, frames = painter.overview(plotter, steps), []
        for number in range(len(steps)):
            show(number)
            frames.append(plotting.capture(plotter))
        plotting.save_animation(frames, folder / "growth.gif")


def open_window(painter: Painter) -> None:
    """Show the result in a window, with a slider if it has several states."""
    plotter = plotting.new_plotter(off_screen=False, size=painter.look.size)
    if not stated_model(painter.result).is_3d:
        plotter.enable_image_style()
    first = painter.look.step % painter.count
    steps = sorted({*painter.series(), first})
    show = painter.overview(plotter, steps)
    if len(steps) > 1:
        ends = {"pointa": (0.4, 0.04), "pointb": (0.8, 0.04)}
        span, start = (0, len(steps) - 1), steps.index(first)
        plotter.add_slider_widget(show, span, start, fmt="%.0f", style="modern", **ends)
    else:
        show(0)
    plotter.show()


if __name__ == "__main__":
    # What every drawing needs is loaded now, while the parent is still solving.
    for needed in ("pyvista.plotting", "fem_crack.output.vtu"):
        import_module(needed)
    Case()
    saved, look, destination = child_arguments()
    if destination:
        write_pictures(Painter(saved, look), destination)
    else:
        open_window(Painter(saved, look))
