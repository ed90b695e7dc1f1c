import numpy as np
import pytest
import rainflow as peer

from fem_crack import InputError, load_result, rainflow, save
from fem_crack.loading.spectrum import Spectrum

E1049 = [-2, 1, -3, 5, -1, 3, -4, 4, -2]


def rows(result):
    return np.column_stack([result.range, result.mean, result.count, result.start, result.end])


def totals(result):
    ranges, which = np.unique(result.range, return_inverse=True)
    return dict(zip(ranges, np.bincount(which, result.count), strict=True))


def random_signal(seed, size=400):
    """Small integers, so that plateaus and equal ranges are common."""
    return np.random.default_rng(seed).integers(-6, 7, size).astype(float)


def test_the_standards_example():
    assert rows(rainflow(E1049))[:, :3].tolist() == [
        *([3, -0.5, 0.5], [4, -1, 0.5], [4, 1, 1], [8, 1, 0.5]),
        *([9, 0.5, 0.5], [8, 0, 0.5], [6, 1, 0.5]),
    ]
    assert totals(rainflow(E1049, residue="repeating")) == {3: 1, 4: 1, 7: 1, 9: 1}
    assert totals(rainflow(E1049, gate=6)) == {6: 0.5, 8: 1, 9: 0.5}


@pytest.mark.parametrize(
    ("signal", "expected"),
    [
        ([0, 10, 2, 8, -5], {6: 1, 10: 0.5, 15: 0.5}),
        ([0, 5, 5, 0, 0, 5, 5, 0], {5: 2}),
        ([0, 1, 1, 2, 0], {2: 1}),
        ([0, 1], {1: 0.5}),
        ([0, 1.0000001, 0, 1, 0], {1: 1, 1.0000001: 1}),
        *(([3, 3, 3], {}), ([3], {}), ([], {})),
    ],
)
def test_where_counters_go_wrong(signal, expected):
    assert totals(rainflow(signal)) == expected


@pytest.mark.parametrize(("seed", "size"), [*((seed, 400) for seed in range(12)), (12, 200_000)])
def test_matches_the_rainflow_package(seed, size):
    signal = (
        random_signal(seed, size) if seed % 2 else np.random.default_rng(seed).normal(size=size)
    )
    assert np.array_equal(rows(rainflow(signal)), list(peer.extract_cycles(signal)))


@pytest.mark.parametrize(
    ("name", "cubes"),
    [
        ("sea.dat", 1617.15721),
        ("long_series.csv", 143971760268.5),
        ("rainflow-seq1.txt", 193.6796875),
        ("closure-seq1.txt", None),
    ],
)
def test_public_signals(data, name, cubes):
    counted = rainflow(data / "loads" / name)
    signal = np.loadtxt(data / "loads" / name, ndmin=2)[:, -1]
    assert np.array_equal(rows(counted), list(peer.extract_cycles(signal)))
    if cubes:
        assert counted.count @ counted.range**3 == pytest.approx(cubes, rel=1e-8)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("residue", ["half", "repeating"])
def test_chunks_count_as_the_whole_does(seed, residue):
    signal = random_signal(seed)
    chunks = np.split(signal, np.sort(np.random.default_rng(seed).integers(0, 400, 150)))
    assert rainflow(iter(chunks), residue=residue) == rainflow(signal, residue=residue)


@pytest.mark.parametrize("seed", range(10))
def test_a_repeating_signal_adds_what_one_more_pass_adds(seed):
    signal = random_signal(seed, 60)
    more, fewer = (totals(rainflow(np.tile(signal, passes))) for passes in (4, 3))
    added = {size: count - fewer.get(size, 0) for size, count in more.items()}
    counted = rainflow(signal, residue="repeating")
    assert totals(counted) == {size: count for size, count in added.items() if count}
    assert np.array_equal(np.abs(signal[counted.end] - signal[counted.start]), counted.range)


def test_a_spectrum_keeps_each_cycle_at_its_peak():
    spectrum = Spectrum.of_history(np.array([0, 5, 1, 9, 2, 4, 3, 6, 0.0]))
    assert spectrum.rows[:, :2].tolist() == [[5, 1], [9, 0], [4, 3], [6, 2]]


@pytest.mark.parametrize(
    ("signal", "message"),
    [
        ([1, np.nan, 2], "index 1"),
        (np.zeros((5, 2)), "one column"),
        (["a", "b"], "real numbers"),
        ([(0, 1), (1, 5), (2, -3)], "pairs"),
    ],
)
def test_bad_signals(signal, message):
    with pytest.raises(InputError, match=message):
        rainflow(signal)


def test_saved_counts(tmp_path):
    save(counted := rainflow(random_signal(0)), tmp_path)
    assert load_result(tmp_path) == counted
    matrix = np.loadtxt(tmp_path / "matrix.csv", delimiter=",", skiprows=1)
    assert matrix[:, 1:].sum() == counted.count.sum()
    assert (tmp_path / "exceedance.png").exists() and (tmp_path / "matrix.png").exists()
