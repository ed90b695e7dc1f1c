"""Draw the pictures of fields.md and stress.md, and the README's animation."""

import shutil
import tempfile
from pathlib import Path

import fem_crack

IMAGES = Path(__file__).with_name("images")
SIZE = (880, 640)
CORNER = {"shape": "corner", "length": 2.5, "depth": 2.5}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        compact = fem_crack.load_case(fem_crack.example("ct", scratch))
        plate = fem_crack.load_case(fem_crack.example("plate-with-hole", scratch), {"crack": None})
        yielding = fem_crack.sif(compact.with_values({"material.yield_strength": 100}))
        yielding.field().plot(clim=(0, 60)).screenshot(IMAGES / "field.png")
        corner = plate.with_values({"part.state": "3d", "part.radius": 2, "crack": CORNER})
        for result, drawn, name in (
            (fem_crack.sif(corner), "tip.png", "solid.png"),
            (yielding, "tip.png", "field-tip.png"),
            (fem_crack.stress(plate), "peak.png", "peak.png"),
            (fem_crack.grow(compact), "growth.gif", "growth.gif"),
        ):
            fem_crack.save(result, Path(scratch, "out"), size=SIZE)
            shutil.copyfile(Path(scratch, "out", drawn), IMAGES / name)
