"""Draw the beach marks of flaw-formulas.md and solid-growth.md, from the pages' own examples."""

import re
from pathlib import Path
from typing import Any

DOCS = Path(__file__).parent
PICTURES = {"flaw-formulas.md": "flaw-fronts.png", "solid-growth.md": "solid-fronts.png"}

if __name__ == "__main__":
    for page, picture in PICTURES.items():
        text = (DOCS / page).read_text(encoding="utf-8")
        names: dict[str, Any] = {}
        exec(re.findall("```python\n(.*?)```", text, re.S)[0], names)
        names["life"].plot("fronts").savefig(DOCS / "images" / picture, dpi=90)
