"""Write the example meshes from the starter cases."""

import shutil
import tempfile
from pathlib import Path

import fem_crack

for name in ("charpy", "ct", "plate-with-hole"):
    with tempfile.TemporaryDirectory() as scratch:
        case = fem_crack.load_case(fem_crack.example(name, scratch))
        fem_crack.save(fem_crack.mesh(case), scratch, pictures=False)
        shutil.copyfile(Path(scratch, "mesh.msh"), Path(__file__).with_name(f"{name}.msh"))
