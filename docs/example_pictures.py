"""Draw the pictures of the pages' examples, by running those. Name pages to draw only theirs."""

import re
import shlex
import shutil
import sys
import tempfile
from contextlib import chdir
from pathlib import Path
from typing import Any

from fem_crack.cli.main import main

DOCS = Path(__file__).absolute().parent
# For each page and picture: a file that its examples write, or a result of theirs and its plot.
PICTURES: dict[str, dict[str, Any]] = {
    "first-life.md": {"first-model": "ct-mesh/model.png", "first-life": "results/a-N.png"},
    "data-to-life.md": {"bracket-law": "fit/rates.png", "bracket-path": "life/model.png"},
    "geometry.md": {"outline": "outline-mesh/model.png"},
    "data-files.md": {"rainflow": "counted/matrix.png"},
    "growth.md": {"spectrum": "results/a-N.png"},
    "closure.md": {"closure-wake": "results/wake.png"},
    "welds.md": {"weld-group": "results/group.png", "damage": ("detail", "S-N")},
    "surface-cracks.md": {"driving-force": "results/driving-force.png"},
    "test-records.md": {"J-R": "results/J-R.png"},
    "sweeps.md": {"sweep": "ct-sweep/sweep.png"},
    "scatter.md": {"probability": "results/probability.png"},
    "inverse.md": {"inspection": "results/inspection.png"},
    "report.md": {"law": ("life", "law"), "exceedances": ("life", "exceedances")},
    "flaw-formulas.md": {"flaw-fronts": ("life", "fronts")},
    "solid-growth.md": {"solid-fronts": ("life", "fronts")},
    "loads.md": {"pins": ("result", "model")},
    "damage-tolerance.md": {"residual-strength": ("answers", "residual-strength")},
    "plastic.md": {"plastic": ("result", "J")},
    "assessment.md": {"assessment": ("verdict", "diagram")},
    "gallery/closure-to-life.md": {"gallery-closure": ("simulated", "opening")},
    "gallery/fastener-hole.md": {
        "gallery-fronts": ("life", "fronts"),
        "gallery-inspection": ("answers", "inspection"),
    },
    "gallery/flawed-pipe.md": {"gallery-pipe": ("verdict", "diagram")},
    "gallery/your-own-solid.md": {
        "gallery-solid": "block/stress.png",
        "gallery-front": ("result", "K-front"),
    },
}


def draw(page: str) -> None:
    text = (DOCS / page).read_text(encoding="utf-8")
    names: dict[str, Any] = {}
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for language, code in re.findall("```(python|sh)\n(.*?)```", text, re.S):
            if language == "python":
                exec(code, own := dict[str, Any]())
                names = own | names
            else:
                for line in code.splitlines():
                    main(shlex.split(line, comments=True)[1:])
        for name, source in PICTURES[page].items():
            picture = DOCS / "images" / f"{name}.png"
            if isinstance(source, str):
                shutil.copyfile(source, picture)
            else:
                names[source[0]].plot(source[1]).savefig(picture, dpi=90)


if __name__ == "__main__":
    for each in sys.argv[1:] or PICTURES:
        draw(each)
