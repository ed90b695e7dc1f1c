import json
import os
import shutil
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path

import pytest

import fem_crack
from fem_crack.cli.main import main
from studies.pages import CASES


@pytest.fixture
def compact():
    return fem_crack.load_case(CASES / "ct-paris.toml")


@pytest.fixture
def handbook(compact):
    return compact.with_values({"solve.k": "handbook"})


@pytest.fixture
def shear():
    return fem_crack.load_case(CASES / "edge-shear.toml")


@pytest.fixture
def data():
    if not os.environ.get("FEM_CRACK_DATA"):
        pytest.skip("set FEM_CRACK_DATA to the folder of public test data")
    return Path(os.environ["FEM_CRACK_DATA"])


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=lambda name: pytest.fail(f"{name} in JSON"))


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def without_scenes(monkeypatch):
    """They take seconds each, and have tests of their own."""
    for name in ("output.save.rendering", "output.save.standing_by", "cli.main.standing_by"):
        monkeypatch.setattr(f"fem_crack.{name}", lambda *_: nullcontext())


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("install Chromium")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium)
