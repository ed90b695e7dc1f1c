"""A crack in a thick pad, as a plane zone and as a solid."""

import tempfile
from pathlib import Path

import numpy as np

import fem_crack
from fem_crack.meshing.gmsh_session import fresh_model

MATERIAL = {"E": 7e4, "nu": 0.33}


def intensities(length: float) -> tuple[float, float, float]:
    """Return K_I of the plane part, the solid's mean along its front, and √(E J) of its mean J."""
    pad = {"name": "pad", "polygon": [[0, -30], [40, -30], [40, 30], [0, 30]], "thickness": 6}
    outline = [[0, -100], [80, -100], [80, 100], [0, 100]]
    plane = fem_crack.Case(
        part={"kind": "outline", "outline": outline, "thickness": 3, "state": "plane-stress"},
        material=MATERIAL,
        zone=pad,
        crack={"points": [[0, 0], [length, 0]]},
        load=[{"on": [[0, y], [80, y]], "traction": [0, y]} for y in (-100, 100)],
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "pad.brep")
        with fresh_model() as gmsh:
            occ = gmsh.model.occ
            boxes = occ.addBox(0, -100, -1.5, 80, 200, 3), occ.addBox(0, -30, -3, 40, 60, 6)
            occ.fuse([(3, boxes[0])], [(3, boxes[1])])
            occ.synchronize()
            gmsh.write(str(path))
        # So slender an ellipse is straight, within 0.1 %, where the pad cuts it.
        ellipse = {"center": [0, 0, 0], "normal": [0, 1, 0], "axis": [0, 0, 1]}
        solid = fem_crack.Case(
            part={"kind": "solid", "path": str(path)},
            material=MATERIAL,
            crack=ellipse | {"radii": [70, length]},
            load=[{"on": {"face_near": [60, y, 0]}, "traction": [0, y, 0]} for y in (-100, 100)],
        )
        points = fem_crack.sif(solid).fronts[0].points
    z, *along = np.array([(point.position[2], point.K_I, point.J) for point in points]).T
    K, J = np.trapezoid(along, z) / (z[-1] - z[0])
    return fem_crack.sif(plane).tips[0].K_I, K, (MATERIAL["E"] * J / 1000) ** 0.5
