"""Make MkDocs's site from the repository's own Markdown, notebooks and docstrings."""

import html
import json
import posixpath
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from latex2mathml.converter import convert
from markdown import Extension, Markdown
from markdown.inlinepatterns import InlineProcessor
from mkdocs.structure.files import File, Files

import fem_crack

ROOT = Path(__file__).parents[2]
PAGES = ("*.md", "docs/*.md", "docs/gallery/*.md", "docs/gallery/*.ipynb", "studies/**/*.md")
PICTURES = ("docs/images/*", "studies/**/*.png")
LINK = re.compile(r"(?<=\]\()[^)#:]+(?=[)#])")


class Subscripts(InlineProcessor, Extension):
    """Sets K_max as K with a subscript, outside code."""

    def __init__(self) -> None:
        super().__init__(r"(?<![A-Za-z_.])(Δ?[A-Za-zΑ-Ωα-ω]′?)_([A-Za-z0-9]{1,5})\b")

    def extendMarkdown(self, md: Markdown) -> None:
        md.inlinePatterns.register(self, "subscripts", 65)

    def handleMatch(self, match: Any, data: str) -> tuple[Any, int, int]:
        subscript = ElementTree.Element("sub")
        subscript.text = match[2]
        return subscript, match.end(1), match.end()


def on_config(config: Any) -> None:
    config.markdown_extensions.append(Subscripts())


def on_files(files: Files, config: Any) -> None:
    """Add the pages and pictures, and a page for each source file that a page links to."""
    sources: set[str] = set()
    for path in (path for pattern in PAGES for path in sorted(ROOT.glob(pattern))):
        name = path.relative_to(ROOT).with_suffix(".md").as_posix()
        text = path.read_text(encoding="utf-8")
        text = "\n\n".join(_cells(json.loads(text))) if path.suffix == ".ipynb" else text
        files.append(File.generated(config, name, content=_for_the_site(text, name, sources)))
    for path in (path for pattern in PICTURES for path in ROOT.glob(pattern)):
        name = path.relative_to(ROOT).as_posix()
        files.append(File.generated(config, name, abs_src_path=str(path)))
    for name in sorted(sources):
        files.append(File.generated(config, f"sources/{name}.md", content=_listing(name)))


def _for_the_site(text: str, page: str, sources: set[str]) -> str:
    """Return a page whose links all lead to pages, and add to `sources` the files that it names."""
    folder = posixpath.dirname(page) or "."

    def relinked(link: re.Match[str]) -> str:
        if link[0].endswith((".md", ".png", ".gif", ".ipynb")):
            return link[0].replace(".ipynb", ".md")
        sources.add(name := posixpath.normpath(posixpath.join(folder, link[0])))
        return posixpath.relpath(f"sources/{name}.md", folder)

    names = sorted(set(fem_crack.__all__) - {"__version__"}, key=lambda n: (n[0].isupper(), n))
    homes = [getattr(fem_crack, name) for name in names]
    homes.append(fem_crack.SifResult.__base__)
    text = text.replace(
        "<!-- api -->", "\n\n".join(f"::: {x.__module__}.{x.__name__}" for x in homes)
    )
    text = re.sub("<!--.*?-->", "\n", text).replace("```output", "```{ .text .output }")
    return LINK.sub(relinked, text)


def _listing(name: str) -> str:
    """Return a page that shows a source file, or those of a folder."""
    path = ROOT / name
    shown = sorted(filter(Path.is_file, path.iterdir())) if path.is_dir() else [path]
    blocks = (
        f'````{{ .{each.suffix[1:] or "text"} title="{each.name}" }}\n'
        f"{each.read_text(encoding='utf-8')}\n````"
        for each in shown
    )
    return f"---\nsearch: {{ exclude: true }}\n---\n# `{name}`\n\n" + "\n\n".join(blocks)


def _cells(notebook: dict[str, Any]) -> Iterator[str]:
    """Yield a notebook's cells as Markdown, with their saved text and pictures."""
    for cell in notebook["cells"]:
        source = "".join(cell["source"])
        yield source if cell["cell_type"] == "markdown" else f"```python\n{source}\n```"
        for output in cell.get("outputs", ()):
            data = output.get("data", {})
            if picture := "".join(data.get("image/png", "")).strip():
                yield f'<img alt="The cell\'s picture" src="data:image/png;base64,{picture}">'
            elif text := "".join(output.get("text", data.get("text/plain", ""))).strip():
                yield f"```output\n{text}\n```"


def on_page_content(content: str, **_: Any) -> str:
    """Typeset the equations as MathML, which a browser shows with no script."""

    def typeset(found: re.Match[str]) -> str:
        return convert(html.unescape(found[2]), display="block" if found[1] == "div" else "inline")

    return re.sub(
        r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', typeset, content, flags=re.S
    )
