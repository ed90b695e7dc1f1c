"""Reports, opened in headless Chromium, and results in a notebook."""

import hashlib
import shutil
from pathlib import Path

import pytest

import fem_crack
from fem_crack import InputError, load_case, load_result, report, save
from studies.pages import CASES

HOSTILE = '<script>console.error(1)</script><img src="missing.png"><b>{{ 7 * 7 }}</b> & "é"'


def opened(browser, path):
    page, requests, complaints = browser.new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(error))
    page.goto(path.absolute().as_uri())
    fetched = [url for url in requests[1:] if not url.startswith("data:")]
    return page, fetched + complaints


@pytest.mark.slow
def test_a_report_stands_alone_and_text_stays_text(browser, cli):
    values = {
        "units.length": "in",
        "part": {"kind": "ct", "width": 3, "thickness": "10 mm"},
        "crack.length": 0.5,
        "stop.length": 1,
        "growth": {"law": "2024-t3-forman"},
        "zone": {"name": HOSTILE, "between": [0, 0.7]},
    }
    life = fem_crack.grow(load_case(CASES / "ct-paris.toml", values))
    save(life.model_copy(update={"warnings": [HOSTILE]}), "out", pictures=False)
    assert cli("report", "out", "--json").json["files"] == [str(Path("out/report.html"))]
    alone = Path("out/report.html").rename("alone.html")
    shutil.rmtree("out")
    page, trouble = opened(browser, alone)
    assert trouble == [] and page.locator("script, b").count() == 0
    for section in ("warnings", "results", "inputs"):
        assert HOSTILE in page.inner_text(f"#{section}")
    assert f"{life.cycles:,.0f} cycles ± " in page.inner_text("#results")
    inputs = page.inner_text("#inputs")
    assert all(row in inputs for row in ("width\t3\tin", "10 mm\t\t", "plane-strain", "7.13e-09"))
    assert page.locator("#model img").count() == 2 and page.locator("#figures img").count() == 6
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 300)")
    assert "quarter-point" in page.inner_text("#methods") and "gmsh 4" in page.inner_text(
        "#versions"
    )


def test_the_browsers_watch_would_notice(browser, tmp_path):
    (tmp_path / "raw.html").write_text(HOSTILE, encoding="utf-8")
    trouble = opened(browser, tmp_path / "raw.html")[1]
    assert "1" in trouble and any(line.endswith("missing.png") for line in trouble)


SAVED = {
    load_result(path).analysis: path for path in Path(__file__).parents[1].glob("formats/*/*.json")
}


@pytest.mark.parametrize("analysis", sorted(SAVED))
@pytest.mark.slow
def test_every_analysis_has_a_report_and_shows_in_a_notebook(browser, analysis, tmp_path):
    result = load_result(SAVED[analysis])
    page, trouble = opened(browser, report(result, tmp_path))
    assert trouble == [] and page.locator("#results td").count() and page.locator("img").count()
    assert "<table" in result._repr_html_()


def test_every_analysis_has_a_saved_result():
    results = {name.removesuffix("Result").lower() for name in dir(fem_crack) if "Result" in name}
    assert set(SAVED) == results


def test_plots_in_a_notebook(handbook):
    life = fem_crack.grow(handbook)
    assert life.plot().axes[0].get_xlabel() == "N [cycles]"
    assert life.plot("model")._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(InputError, match="did you mean 'K-a'"):
        life.plot("Ka")


@pytest.mark.slow
def test_a_report_has_what_a_checker_asks_for(browser, cli):
    Path("flight.csv").write_text("load\n0\n1\n0.2\n0.6\n")
    Path("panel.toml").write_text(
        f"""
report = {{ title = {HOSTILE!r}, analyst = "Stress office", date = 2030-01-31 }}
units = {{ length = "in", stress = "ksi" }}
part = {{ kind = "mt", width = 8, thickness = 0.1 }}
crack = {{ length = 0.2 }}
load = {{ stress = 12 }}
cycles = {{ history = "flight.csv" }}
growth = {{ law = "paris", C = 2e-9, m = 3, rate_unit = "in/cycle", k_unit = "ksi*sqrt(in)" }}
stop = {{ length = 1 }}
solve = {{ k = "handbook" }}
""",
        encoding="utf-8",
    )
    assert cli("grow", "panel.toml", "--out", "out").status == 0
    checksums = [
        hashlib.sha256(Path(n).read_bytes()).hexdigest() for n in ("panel.toml", "flight.csv")
    ]
    Path("flight.csv").write_text("changed since")
    page, trouble = opened(browser, report("out"))
    assert trouble == [] and page.inner_text("h1") == HOSTILE
    assert "Stress office\nDate\t2030-01-31" in page.inner_text("#heading")
    assert page.locator("#files code").all_inner_texts() == checksums
    assert "da/dN = C ΔK^m; with C = 2e-09, m = 3." in page.inner_text("#laws")
    captions = " ".join(page.locator("figcaption").all_inner_texts())
    assert all(words in captions for words in ("close-up", "The growth law", "The spectrum"))
    life = load_result("out")
    ranges, rates = life.plot("law").axes[0].lines[0].get_data()
    assert rates == pytest.approx(2e-9 * ranges**3)
    assert life.exceedances[0].peaks == [(1, 1), (0.6, 2)]
    assert max(life.plot("exceedances").axes[0].lines[0].get_ydata()) == pytest.approx(12)
