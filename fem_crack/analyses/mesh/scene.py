"""The pictures of a saved mesh. `rendering` runs this module in a process of its own."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import meshio
import numpy as np
import pyvista as pv

from fem_crack.fields.exchange import coordinates
from fem_crack.fields.nodal import SIDES, NodalField, quarters
from fem_crack.fields.solid.lattice import on_faces
from fem_crack.fields.solid.nodal import SolidField
from fem_crack.fields.solid.probing import SolidProbe
from fem_crack.meshing.solid.mesh import FACES
from fem_crack.output.load_result import load_result
from fem_crack.output.scenes import plotter as plotting
from fem_crack.output.scenes.cutaway import at_the_crack, uncut
from fem_crack.output.scenes.rendering import child_arguments
from fem_crack.output.scenes.solid import SHADING, add_curves, aim, curves, facet_sides, flat_cells
from fem_crack.output.scenes.stress import add_lines, close_up, leading_tip
from fem_crack.results.display import display_of


def read_mesh(folder: Path) -> NodalField | SolidField:
    mesh = meshio.vtu.read(folder / "mesh.vtu")
    if "tetra10" in mesh.cells_dict:
        return SolidField(mesh.points, mesh.cells_dict["tetra10"].astype(int), mesh.point_data, {})
    points = mesh.points[:, 0] + 1j * mesh.points[:, 1]
    return NodalField(points, mesh.cells_dict["triangle6"].astype(int), mesh.point_data, {})


def draw_solid(plotter: Any, folder: Path, mesh: SolidField, at_the_tip: bool) -> None:
    """Draw the whole part's facets, or those that are left on one side of its largest crack."""
    display, shown = display_of(load_result(folder)), mesh
    caption = f"{len(mesh.tetrahedra):,} elements"
    cutaway = at_the_crack(mesh) if len(mesh.tips) else uncut(mesh)
    if at_the_tip:
        is_kept = cutaway.heights(mesh.points[mesh.tetrahedra[:, :4]].mean(axis=1)) < 0
        shown = replace(mesh, tetrahedra=mesh.tetrahedra[is_kept])
        caption += ",  cut open, crack in red"
    elements, faces = shown.surface
    facets = shown.tetrahedra[elements[:, None], FACES[faces]]
    is_of_a_crack = (mesh.point_data["face"] != 0) | (mesh.point_data["front"] >= 0)
    on_a_crack = is_of_a_crack[facets].all(axis=1)
    sides = facet_sides(shown, elements, faces, only_sharp=False)
    lift = cutaway.lift(2 * cutaway.subject if at_the_tip else mesh.points)
    actors = [add_curves(plotter, curves(mesh, sides), lift, "#202020", 1)]
    for chosen, colour in ((~on_a_crack, "#dfe7f0"), (on_a_crack, "#ff6a5e")):
        if chosen.any():
            places, triangles = on_faces(faces[chosen], 6)
            points = SolidProbe(shown).interpolate(mesh.points, elements[chosen], places)
            actors.append(plotter.add_mesh(flat_cells(points, triangles), color=colour, **SHADING))
    plotting.caption(plotter, caption)
    aim(plotter, cutaway, mesh.points, display, np.zeros(3) if at_the_tip else None)
    if at_the_tip:
        plotting.mask_margins(plotter, actors)


def draw(plotter: Any, folder: Path, mesh: NodalField | SolidField, at_the_tip: bool) -> None:
    """Draw the elements with the cracks in red: all of them, or those round the leading tip."""
    if isinstance(mesh, SolidField):
        draw_solid(plotter, folder, mesh, at_the_tip)
        return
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
        if isinstance(saved_mesh, NodalField):
            window.enable_image_style()
        window.show()
