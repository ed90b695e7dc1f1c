"""Write the solids that these tests read. OpenCASCADE prints, so this runs in its own process."""

import math
import re
import sys
from pathlib import Path

import gmsh

occ = gmsh.model.occ
TURN = (1, 2, 2), 0.7  # the axis and the angle of the turned block
SHIFT = (1e5, -2e4, 3e4)


def box(*numbers):
    return [(3, occ.addBox(*numbers))]


def cylinder(*numbers, **options):
    return [(3, occ.addCylinder(*numbers, **options))]


def block(scale=1.0):
    """A plate 40 wide along x, 80 high along y and 10 thick."""
    return box(*(scale * n for n in (-20, -40, 0, 40, 80, 10)))


def moved():
    solid = block()
    occ.rotate(solid, 0, 0, 0, *TURN[0], TURN[1])
    occ.translate(solid, *SHIFT)


def pipe():
    """Radii of 50 and 60 about z, each cylinder in two halves, as most CAD systems save it."""

    def circle(radius):
        center = occ.addPoint(0, 0, -150)
        ends = [occ.addPoint(0, side * radius, -150) for side in (1, -1)]
        arcs = [
            occ.addCircleArc(a, occ.addPoint(side * radius, 0, -150), b, center=False)
            for side, (a, b) in ((1, ends), (-1, ends[::-1]))
        ]
        occ.remove([(0, center)])
        return occ.addCurveLoop(arcs)

    occ.extrude([(2, occ.addPlaneSurface([circle(60), circle(50)]))], 0, 0, 300)
    occ.remove(occ.getEntities(0))


def shaft():
    """Radii of 10 above z = 0 and 15 below, with a sharp shoulder."""
    return occ.fuse(cylinder(0, 0, 0, 0, 0, 50, 10), cylinder(0, 0, -40, 0, 0, 40, 15))[0]


def fork():
    """A base with two prongs along z, of which one has a blind cross hole."""
    prongs = occ.cut(box(0, 0, 0, 30, 10, 40), box(10, 0, 10, 10, 10, 30))[0]
    occ.cut(prongs, cylinder(5, 0, 32, 0, 6, 0, 2))


def loft():
    """Ellipses of 12 by 8, 9 by 6 and 12 by 8 at z = -30, 0 and 30, as one B-spline face."""
    sizes = ((-30, 12, 8), (0, 9, 6), (30, 12, 8))
    occ.addThruSections([occ.addWire([occ.addEllipse(0, 0, *size)]) for size in sizes])
    for dimension in (1, 0):
        occ.remove(occ.getEntities(dimension))


def void():
    return occ.cut(box(0, 0, 0, 20, 20, 20), [(3, occ.addSphere(10, 10, 10, 3))])[0]


def littered():
    void()
    occ.addRectangle(30, 0, 0, 5, 5)
    occ.addLine(occ.addPoint(40, 0, 0), occ.addPoint(50, 0, 0))


def open_shell():
    occ.remove(block())
    occ.remove([(2, 6)])


SOLIDS = {
    "block.step": block,
    "block.brep": block,
    "moved.step": moved,
    "tiny.brep": lambda: block(1e-3),
    "pipe.step": pipe,
    "shaft.step": shaft,
    "fork.step": fork,
    "loft.step": loft,
    "drilled.step": lambda: occ.cut(block(), [(3, occ.addCone(0, 20, 0, 0, 0, 4, 6, 0))]),
    "thin.step": lambda: occ.cut(*(cylinder(0, 0, 0, 0, 0, 300, r) for r in (505, 500))),
    "littered.step": littered,
    "shell.step": lambda: occ.remove(block()),
    "shells.step": lambda: occ.remove(void()),
    "open.step": open_shell,
    "two.step": lambda: (block(), box(30, 0, 0, 5, 5, 5)),
    "flat.step": lambda: occ.addRectangle(0, 0, 0, 5, 5),
    "wire.brep": lambda: occ.addCircle(0, 0, 0, 5, angle1=0, angle2=math.pi),
}


def name_faces(path, names):
    """Give the file's faces these names, in their order."""
    left = iter(names)
    text = re.sub(r"(?<=ADVANCED_FACE\()''", lambda _: f"'{next(left, 'NONE')}'", path.read_text())
    path.write_text(text)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    gmsh.initialize(readConfigFiles=False)
    for name, build in SOLIDS.items():
        gmsh.clear()
        build()
        occ.synchronize()
        gmsh.write(str(folder / name))
    # A box's faces are those of least and most x, then of y, then of z.
    for name in ("block.step", "moved.step", "shell.step"):
        name_faces(folder / name, ["side", "side", "foot", r"t\X2\00EA\X0\te; it''s", "crack"])
    name_faces(folder / "pipe.step", ["half"])
    edited = (folder / "block.brep").read_bytes().replace(b"\n", b" \r\n")
    (folder / "block.brep").write_bytes(edited)
    inch = (
        "( CONVERSION_BASED_UNIT('INCH',#9001) LENGTH_UNIT() NAMED_UNIT(#9003) );\n"
        "#9001 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#9002);\n"
        "#9003 = DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);\n#9002 = "
    )
    text = (folder / "block.step").read_text()
    (folder / "inch.step").write_text(text.replace("( LENGTH_UNIT()", inch + "( LENGTH_UNIT()"))
