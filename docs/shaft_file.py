"""Write the STEP file of the shaft example, and draw the picture of solid-files.md."""

import re
from pathlib import Path

import gmsh
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse, Rectangle

PATH = Path(__file__).parents[1] / "fem_crack/examples/shaft/shaft.step"


def write_shaft() -> None:
    """Write a shaft with diameters of 30 and 20 mm, and a fillet of 2 mm."""
    gmsh.initialize(readConfigFiles=False)
    occ = gmsh.model.occ
    thick, thin = occ.addCylinder(0, 0, -30, 0, 0, 30, 15), occ.addCylinder(0, 0, 0, 0, 0, 60, 10)
    (shaft,), _ = occ.fuse([(3, thick)], [(3, thin)])
    ((_, corner),) = occ.getEntitiesInBoundingBox(-11, -11, -1, 11, 11, 1, 1)
    occ.fillet([shaft[1]], [corner], [2])
    occ.synchronize()
    ends = {-30: "hub", 60: "end"}
    names = [ends.get(round(occ.getCenterOfMass(*face)[2]), "") for face in occ.getEntities(2)]
    gmsh.write(str(PATH))
    text = re.sub(r"(?<=ADVANCED_FACE\()''", lambda _: f"'{names.pop(0)}'", PATH.read_text())
    PATH.write_text(re.sub(r"\d{4}-\d\d-\d\dT[\d:]+", "", text))  # so that it is the same each time


def draw_cracks() -> None:
    figure = Figure((8, 2.6), layout="constrained")
    axes = figure.subplots()
    section = axes.add_patch(Rectangle((0, 0), 60, 12, facecolor="0.9", edgecolor="0.3"))
    cracks = {
        (13, 0, 10, 7): {"depth": (0, 1), "length": (1, 0), "other length": (-1, 0)},
        (39, 6, 4, 10): {"length": (1, 0), "other length": (-1, 0)},
        (60, 12, 8, 6): {"depth": (0, -1), "length": (-1, 0)},
    }
    for (x, y, first, second), tips in cracks.items():
        shape = (x, y), 2 * first, 2 * second
        axes.add_patch(Ellipse(*shape, fill=False, linestyle=":", color="0.4"))
        crack = axes.add_patch(Ellipse(*shape, facecolor="#f6c9b8", edgecolor="C3", linewidth=2))
        crack.set_clip_path(section)
        axes.plot(x, y, "k+")
        for name, (u, v) in tips.items():
            tip = x + u * first, y + v * second
            axes.plot(*tip, "o", color="C3")
            where = {"ha": ("center", "left", "right")[u], "va": "center"}
            offset = 5 * u, 10 * v or (8 if y == 0 else -8 if y == 12 else 0)
            axes.annotate(name, tip, offset, textcoords="offset points", **where)
    for name, end, text in (("axis", (20, 0), (17, -2.2)), ("normal × axis", (13, 5), (13.5, 2))):
        axes.annotate("", end, (13, 0), arrowprops={"arrowstyle": "->"})
        axes.text(*text, name, fontsize=8)
    axes.text(12.5, -2.2, "center", ha="right", fontsize=8)
    axes.set(xlim=(-9, 69), ylim=(-7.5, 18.5), aspect="equal")
    axes.axis("off")
    figure.savefig(Path(__file__).with_name("images") / "solid-cracks.png", dpi=110)


if __name__ == "__main__":
    write_shaft()
    draw_cracks()
