import csv
import json
from xml.etree import ElementTree

import meshio
import pytest

from fem_crack import Case, InputError, grow, load_result, mesh, save, sif
from fem_crack.output import vtu


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("analysis", [sif, grow, mesh])
def test_a_saved_result_opens_whole_and_reruns(tmp_path, compact, analysis):
    result = analysis(compact)
    files = save(result, tmp_path / "a", pictures=False)
    loaded = load_result(tmp_path / "a")
    assert loaded == result == analysis(Case(**loaded.case))
    copied = save(loaded, tmp_path / "b", pictures=False)
    assert [path.read_bytes() for path in copied] == [path.read_bytes() for path in files]


def test_series_and_table(tmp_path, compact):
    save(life := grow(compact), tmp_path, pictures=False)
    entries = list(ElementTree.parse(tmp_path / "series.pvd").iter("DataSet"))
    assert [float(entry.get("timestep")) for entry in entries] == [s.cycles for s in life.steps]
    last = meshio.vtu.read(tmp_path / entries[-1].get("file"))
    assert last.point_data["tip_length"].max() == pytest.approx(45)
    with (tmp_path / "steps.csv").open() as file:
        assert float(list(csv.DictReader(file))[-1]["length [mm]"]) == 45


@pytest.mark.slow
def test_saving_replaces_the_earlier_result_and_nothing_else(tmp_path, compact):
    save(grow(compact), tmp_path, pictures=False)
    (tmp_path / "steps" / "mine.txt").write_text("keep")
    save(sif(compact), tmp_path, pictures=False)
    names = {path.name for path in contents(tmp_path)}
    assert names == {"result.json", "tips.csv", "field.vtu", "mine.txt", ".fem-crack-files.json"}


def test_a_failed_save_leaves_the_earlier_result(tmp_path, compact, monkeypatch):
    save(sif(compact), tmp_path, pictures=False)
    before = contents(tmp_path)

    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(vtu, "as_meshio", interrupted)
    with pytest.raises(KeyboardInterrupt):
        save(sif(compact, [30]), tmp_path)
    assert contents(tmp_path) == before


def test_results_that_cannot_be_read(tmp_path, handbook):
    good = json.loads(sif(handbook).to_json())
    for change, cause in [({"format": 99}, "newer"), ({"tips": 3}, "damaged at tips")]:
        (tmp_path / "result.json").write_text(json.dumps(good | change))
        with pytest.raises(InputError, match=cause):
            load_result(tmp_path)
    (tmp_path / "result.json").write_text("[1")
    with pytest.raises(InputError, match="not a fem_crack result"):
        load_result(tmp_path)
