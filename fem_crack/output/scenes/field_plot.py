"""`Field.plot`: one field in a plotter of ours or of the user's."""

from typing import Any

import pyvista as pv

from fem_crack.core.display import Display
from fem_crack.core.errors import InputError
from fem_crack.fields.nodal import NodalField
from fem_crack.fields.solid.nodal import SolidField
from fem_crack.output.scenes import plotter as plotting
from fem_crack.output.scenes.cutaway import cutaway_of
from fem_crack.output.scenes.look import Look, check_field
from fem_crack.output.scenes.rendering import has_screen
from fem_crack.output.scenes.solid import SolidScene
from fem_crack.output.scenes.stress import StressScene, overview


def plot_field(
    field: NodalField | SolidField,
    display: Display,
    caption: str,
    name: str,
    plotter: Any,
    warp: float | None,
    options: dict[str, Any],
) -> Any:
    """Draw a field as `Field.plot` describes, and return the plotter."""
    check_field(name, isinstance(field, SolidField))
    Look(name, limits=options.get("clim"), warp=warp)  # which checks them
    if plotter is not None and not isinstance(plotter, pv.BasePlotter):
        raise InputError("plotter: give a pyvista.Plotter, or leave it out")
    if "scalars" in options:
        raise InputError("scalars: name the stress by the first argument, `name`")
    if is_ours := plotter is None:
        plotter = plotting.new_plotter(off_screen=None if has_screen() else True)

    if isinstance(field, SolidField):
        solid = SolidScene(field, name, cutaway_of(field), display, is_detail=False)
        solid.draw(plotter, warp or 0.0, solid.suitable_ticks(), options)
        if is_ours:
            plotting.caption(plotter, solid.caption(caption, warp or 0.0))
            solid.frame(plotter, warp or 0.0)
        elif not plotter.camera_set:
            plotter.view_vector(solid.cutaway.axes[2], solid.cutaway.axes[1], render=False)
        return plotter

    scene = StressScene(field, name, overview(field), display)
    warp = scene.suitable_warp() if warp is None else warp
    points = scene.deformed(warp)
    scene.draw(plotter, points, scene.suitable_ticks(), options)
    if is_ours:
        plotting.caption(plotter, scene.caption(caption, warp))
        scene.frame(plotter, points)
        plotter.enable_image_style()
    elif not plotter.camera_set:
        plotter.view_xy(render=False)
    return plotter
