"""Write the STEP file of the shaft example: diameters of 30 and 20 mm, and a fillet of 2 mm."""

import re
from pathlib import Path

import gmsh

PATH = Path(__file__).parents[1] / "fem_crack/examples/shaft/shaft.step"


def main() -> None:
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


if __name__ == "__main__":
    main()
