"""The manual's examples run, released files open, and the layers hold."""

import ast
import json
import re
from pathlib import Path

import pytest

import fem_crack

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("studies/**/*.md"))]
LAYERS = re.findall(r"^\| `(\w+)/`", (ROOT / "docs/architecture.md").read_text(), re.MULTILINE)


def blocks(language):
    return [
        pytest.param(block, id=f"{page.stem}-{index}")
        for page in PAGES
        for index, block in enumerate(
            re.findall(f"```{language}\n(.*?)```", page.read_text(), re.S)
        )
    ]


@pytest.mark.parametrize("code", blocks("python"))
def test_python_examples(code, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert re.search(r"\d", capsys.readouterr().out)


@pytest.mark.parametrize("text", blocks("toml"))
def test_case_examples(text, tmp_path):
    (tmp_path / "case.toml").write_text(text, encoding="utf-8")
    assert fem_crack.load_case(tmp_path / "case.toml").to_dict()


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r'(?:\]\(|src=")([^)"#]+)', page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/formats/*/*.json")), ids=lambda p: p.stem)
def test_released_results_open_whole(path):
    def within(old, new):
        if isinstance(old, dict):
            return all(within(value, new[key]) for key, value in old.items())
        if isinstance(old, list):
            return all(within(a, b) for a, b in zip(old, new, strict=True))
        return old == new

    assert within(json.loads(path.read_text()), json.loads(fem_crack.load_result(path).to_json()))


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/formats/*/*.toml")), ids=lambda p: p.stem)
def test_released_cases_give_their_results(path):
    then, now = fem_crack.load_result(path.with_suffix(".json")), fem_crack.load_case(path)
    if then.analysis == "grow":
        assert fem_crack.grow(now).cycles == pytest.approx(then.cycles, rel=2 * then.error)
    else:
        assert fem_crack.sif(now).tips[0].K_I == pytest.approx(then.tips[0].K_I, rel=2e-3)


def test_a_folder_imports_only_from_those_above_it():
    for path in ROOT.glob("fem_crack/*/*.py"):
        allowed = {*LAYERS[: LAYERS.index(path.parent.name) + 1], "version"}
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("fem_crack."):
                assert node.module.split(".")[1] in allowed, f"{path} imports {node.module}"
            if isinstance(node, ast.Import) and node.names[0].name == "gmsh":
                assert path.parent.name == "meshing"
