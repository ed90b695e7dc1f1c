"""Regenerate the verdicts in README.md from the five papers' own pages."""

import re
from collections import Counter, defaultdict
from pathlib import Path

from studies.pages import fill, table

HERE = Path(__file__).parent
PAPERS = {
    "hemer": "Hemer et al.",
    "camagic": "Čamagić et al.",
    "pecnik": "Pečnik et al.",
    "aleksic": "Aleksić et al.",
    "maksimovic": "Maksimović and Maksimović",
}
KINDS = ("reproduced", "explained", "not reproducible")


def verdicts(page: str) -> list[tuple[str, str]]:
    """The first and last cell of each row, in every table that ends in a verdict."""
    tables = re.findall(r"^\|.*\| Verdict \|\n.*\n((?:\|.*\n)+)", page, re.MULTILINE)
    rows = (line.strip("| ").split(" | ") for found in tables for line in found.splitlines())
    return [(cells[0], cells[-1]) for cells in rows]


def blocks() -> dict[str, str]:
    counts, sections = [], []
    for folder, authors in PAPERS.items():
        page = (HERE / folder / "README.md").read_text(encoding="utf-8")
        link, rows = f"[{page.splitlines()[0][2:]}]({folder}/README.md)", verdicts(page)
        tally = Counter(kind for _, text in rows for kind in KINDS if text.startswith(f"**{kind}"))
        counts.append([authors, link, *(tally[kind] for kind in KINDS)])
        grouped = defaultdict(list)
        for quantity, verdict in rows:
            grouped[verdict].append(quantity)
        lines = [["<br>".join(quantities), verdict] for verdict, quantities in grouped.items()]
        sections.append(f"### {authors}\n\n{table(['What', 'Verdict'], lines)}")
    headings = ["Paper", "Study", *(kind.capitalize() for kind in KINDS)]
    return {"papers": table(headings, counts), "verdicts": "\n\n".join(sections)}


if __name__ == "__main__":
    fill(HERE / "README.md", **blocks())
