"""The manual's site builds strictly, and each page opens whole in a browser with no network."""

import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest

ROOT = Path(__file__).parents[1]
LOOK = """() => ({
    links: [...document.querySelectorAll('article a[href]')].map(link => link.href),
    ids: [...document.querySelectorAll('[id]')].map(element => element.id),
    blank: [...document.images].filter(image => !image.naturalWidth).map(image => image.src),
    raw: [...document.querySelectorAll('article p')].map(line => line.innerText)
        .filter(text => /\\$\\$|\\\\frac|^\\| |^:::/.test(text)),
    equations: document.querySelectorAll('math').length,
})"""


@pytest.mark.slow
def test_the_site_has_no_broken_link_picture_or_equation(browser, tmp_path):
    command = [sys.executable, "-m", "mkdocs", "build", "--site-dir", tmp_path]
    built = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert built.returncode == 0, built.stderr
    page, requests, seen = browser.new_page(java_script_enabled=False), [], {}
    page.on("request", lambda request: requests.append(request.url))
    for path in set(tmp_path.rglob("*.html")) - {tmp_path / "404.html"}:
        page.goto(path.as_uri())
        seen[path] = page.evaluate(LOOK)
        assert (seen[path]["blank"], seen[path]["raw"]) == ([], []), path
    assert [url for url in requests if not url.startswith(("file:", "data:"))] == []
    for path, found in seen.items():
        for link in map(urlparse, found["links"]):
            target = seen.get(Path(unquote(link.path)))
            assert target and unquote(link.fragment) in ("", *target["ids"]), (path, link)
    assert seen[tmp_path / "docs/theory.html"]["equations"] > 15
    assert any(name.endswith(".assess") for name in seen[tmp_path / "docs/api.html"]["ids"])
