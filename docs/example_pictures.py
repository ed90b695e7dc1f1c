"""Draw the pictures that belong to the pages' first examples, by running those."""

import re
from pathlib import Path
from typing import Any

DOCS = Path(__file__).parent
# Each page's result, the plot of it, and the picture's name.
PICTURES = {
    "flaw-formulas.md": ("life", "fronts", "flaw-fronts.png"),
    "solid-growth.md": ("life", "fronts", "solid-fronts.png"),
    "loads.md": ("result", "model", "pins.png"),
    "damage-tolerance.md": ("answers", "residual-strength", "residual-strength.png"),
    "plastic.md": ("result", "J", "plastic.png"),
    "assessment.md": ("verdict", "diagram", "assessment.png"),
}


def draw(page: str) -> None:
    result, plot, picture = PICTURES[page]
    text = (DOCS / page).read_text(encoding="utf-8")
    names: dict[str, Any] = {}
    exec(re.findall("```python\n(.*?)```", text, re.S)[0], names)
    names[result].plot(plot).savefig(DOCS / "images" / picture, dpi=90)


if __name__ == "__main__":
    for each in PICTURES:
        draw(each)
