"""The pictures of a saved mesh. `rendering` runs this module in a process of its own."""

from pathlib import Path
from typing import Any

import meshio
import pyvista as pv

from fem_crack.fields.exchange import coordinates
from fem_crack.fields.nodal import SIDES, NodalField, quarters
from fem_crack.output.load_result import load_result
from fem_crack.output.scenes import plotter as plotting
from fem_crack.output.scenes.rendering import child_arguments
from fem_crack.output.scenes.stress import add_lines, close_up, leading_tip
from fem_crack.results.display import display_of


def read_mesh(folder: Path) -> NodalField:
    mesh = meshio.vtu.read(folder / "mesh.vtu")
    points = mesh.points[:, 0] + 1j * mesh.points[:, 1]
    return NodalField(points, mesh.cells_dict["triangle6"].astype(int), mesh.point_data, {})


def draw(plotter: Any, folder: Path, mesh: NodalField, at_the_tip: bool) -> None:
    """Draw the elements with the cracks in red: all of them, or those round the leading tip."""
    length, points = display_of(load_result(folder)).length, coordinates(mesh.points)
    surface = pv.PolyData.from_regular_faces(points, quarters(mesh.triangles))
    sides = mesh.triangles[:, SIDES].reshape(-1, 3)[:, [0, 2, 1]]
    actors = [
        plotter.add_mesh(surface, color="#dfe7f0", lighting=False),
        add_lines(plotter, mesh.points, sides, color="#202020"),
    ]
    caption = f"{len(mesh.triangles):,} elements"
    if len(mesh.tips):
        faces = sides[mesh.point_data["face"][sides[:, 1]] != 0]
        actors.append(add_lines(plotter, mesh.points, faces, color="red", line_width=3))
        caption = f"a = {length.with_name(mesh.point_data['tip_length'].max(), 4)},  {caption}"
    plotting.caption(plotter, caption)
    if at_the_tip:
        tip = leading_tip(mesh)
        view = close_up(mesh, tip, 2 * mesh.point_data["tip_clearance"][tip])
        plotting.frame(plotter, view.low, view.high, length)
        plotting.mask_margins(plotter, actors)
    else:
        plotting.frame(plotter, *plotting.box_round(mesh.points), length)


if __name__ == "__main__":
    saved, look, destination = child_arguments()
    window, saved_mesh = plotting.new_plotter(bool(destination), look.size), read_mesh(saved)
    if destination:
        for name in ("mesh.png", "tip.png") if len(saved_mesh.tips) else ("mesh.png",):
            window.clear()
            draw(window, saved, saved_mesh, at_the_tip=name == "tip.png")
            plotting.capture(window).save(destination / name)
    else:
        draw(window, saved, saved_mesh, at_the_tip=False)
        window.enable_image_style()
        window.show()
