import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

from fem_crack import Case
from fem_crack.analyses.common.solid_problem import solid_problem_of
from fem_crack.meshing.solid import cad


@pytest.fixture(scope="session")
def solids(tmp_path_factory):
    """The folder of `write_solids`. Each file is read once, and not only while among the latest."""
    folder = tmp_path_factory.mktemp("solids")
    script = Path(__file__).with_name("write_solids.py")
    subprocess.run([sys.executable, script, folder], check=True, capture_output=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cad, "read_content", cache(cad.read_content))
        yield folder


@pytest.fixture(scope="session")
def case_of(solids):
    def case(name, length_unit=None, **tables):
        part = {"kind": "solid", "path": str(solids / name)}
        part |= {"length_unit": length_unit} if length_unit else {}
        return Case(part=part, material={"E": 200e3, "nu": 0.3}, **tables)

    return case


@pytest.fixture(scope="session")
def placed(case_of):
    return lambda *args, **tables: solid_problem_of(case_of(*args, **tables), needs_crack=False)
