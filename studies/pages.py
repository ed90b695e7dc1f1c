"""What studies share: verdicts, and tables between <!-- name --> and <!-- end --> in a page."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure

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


@dataclass(frozen=True)
class Comparison:
    """One published value beside ours. A row without a reason must agree to its `within`."""

    quantity: str
    published: float
    ours: float
    within: float = 0.01
    explained: str = ""
    missing: str = ""

    @property
    def difference(self) -> float:
        return self.ours / self.published - 1

    @property
    def verdict(self) -> str:
        if self.missing:
            return f"**not reproducible**: {self.missing}"
        if self.explained:
            return f"**explained**: {self.explained}"
        if abs(self.difference) > self.within:
            raise ValueError(f"{self.quantity} is off by {self.difference:.2%}, with no reason")
        return "**reproduced**"


def number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def verdicts(rows: Iterable[Comparison]) -> str:
    cells = [
        [r.quantity, number(r.published), number(r.ours), f"{100 * r.difference:+.1f}", r.verdict]
        for r in rows
    ]
    return table(["Quantity", "Published", "Ours", "Difference [%]", "Verdict"], cells)


def panels(count: int) -> tuple[Figure, list]:
    figure = Figure(figsize=(5 * count, 3.8), layout="constrained")
    axes = list(figure.subplots(1, count, squeeze=False)[0])
    for panel in axes:
        panel.grid(alpha=0.3)
    return figure, axes
