"""Put a study's measured tables into its page, between <!-- name --> and <!-- end --> marks."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

CASES = Path(__file__).with_name("cases")


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def fill(page: Path, **blocks: str) -> None:
    text = page.read_text(encoding="utf-8")
    for name, block in blocks.items():
        marked = re.search(rf"<!-- {name} -->\n(.*?)<!-- end -->", text, re.DOTALL)
        if marked is None:
            raise KeyError(f"{page} has no place for {name}")
        text = f"{text[: marked.start(1)]}{block}\n{text[marked.end(1) :]}"
    page.write_text(text, encoding="utf-8")
