"""Draw the picture of flaw-formulas.md, from the page's own example."""

import re
from pathlib import Path
from typing import Any

DOCS = Path(__file__).parent

if __name__ == "__main__":
    page = (DOCS / "flaw-formulas.md").read_text(encoding="utf-8")
    names: dict[str, Any] = {}
    exec(re.findall("```python\n(.*?)```", page, re.S)[0], names)
    names["life"].plot("fronts").savefig(DOCS / "images/flaw-fronts.png", dpi=90)
