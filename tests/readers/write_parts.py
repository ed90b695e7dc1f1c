"""Write sample parts as Gmsh saves them, into the folder given."""

import sys
from pathlib import Path

import gmsh

gmsh.initialize(readConfigFiles=False)
model, occ = gmsh.model, gmsh.model.occ


def write(*names, dimension=2, **options):
    settings = {"MeshSizeMax": 5, "MeshSizeFromCurvature": 40, "SaveGroupsOfNodes": 1, **options}
    before = {option: gmsh.option.getNumber(f"Mesh.{option}") for option in settings}
    for option, value in settings.items():
        gmsh.option.setNumber(f"Mesh.{option}", value)
    model.mesh.clear()
    model.mesh.generate(dimension)
    for name in names:
        gmsh.write(str(Path(sys.argv[1], name)))
    for option, value in before.items():
        gmsh.option.setNumber(f"Mesh.{option}", value)


def name_within(name, dimension, x0, y0, x1, y1):
    found = model.getEntitiesInBoundingBox(x0, y0, -1, x1, y1, 1, dimension)
    model.addPhysicalGroup(dimension, [tag for _, tag in found], name=name)


def compact(bottom):
    gmsh.clear()
    plate = occ.addRectangle(-18.75, bottom, 0, 93.75, 45 - bottom)
    occ.cut([(2, plate)], [(2, occ.addDisk(0, y, 0, 9.375, 9.375)) for y in (20.625, -20.625)])
    occ.synchronize()
    name_within("upper", 1, -11, 10, 11, 31)
    name_within("steel", 2, -99, -99, 99, 99)


compact(-45)
write("ct.step", "ct.brep", "ct-4.1.msh", "ct.inp")
write("ct-2.2.msh", MshFileVersion=2.2)
write("ct-2.2-binary.msh", MshFileVersion=2.2, Binary=1)
write("ct-4.1-binary.msh", Binary=1, SaveParametric=1)
write("ct-all.msh", SaveAll=1)
write("ct-quads.msh", "ct-quads.inp", RecombineAll=1)
write("ct-order-2.msh", "ct-order-2.inp", ElementOrder=2, RecombineAll=1, MeshSizeFromCurvature=6)
write("ct-order-3.msh", ElementOrder=3)

compact(0)
name_within("cut", 1, -99, -1, 99, 1)
write("half.msh")

gmsh.clear()
occ.cut(
    [(2, occ.addRectangle(0, 0, 0, 60, 40, roundedRadius=6))], [(2, occ.addDisk(30, 20, 0, 10, 5))]
)
occ.synchronize()
write("shaped.step", "shaped.msh", "shaped.inp")
write("shaped-order-2.msh", ElementOrder=2, MeshSizeFromCurvature=16)

gmsh.clear()
plate = [(2, occ.addRectangle(0, 0, 0, 60, 40))]
occ.fragment(plate, occ.intersect([(2, occ.addDisk(0, 20, 0, 10, 10))], plate, removeTool=False)[0])
occ.synchronize()
name_within("bead", 2, -1, 9, 11, 31)
name_within("all", 2, -99, -99, 99, 99)
write("zoned.msh", "zoned.inp", MshFileVersion=2.2)

gmsh.clear()
occ.addBox(0, 0, 0, 10, 10, 10)
occ.synchronize()
write("box.step", "box.msh", "box.inp", dimension=3)

gmsh.clear()
occ.rotate([(2, occ.addRectangle(0, 0, 0, 10, 10))], 0, 0, 0, 1, 0, 0, 0.5)
occ.synchronize()
write("tilted.brep", "tilted.msh")
