"""Growth records computed from known laws, and Virkler's real ones."""

import numpy as np
import pytest

from fem_crack import InputError, dadn, grow, load_case, load_result, save, sif
from fem_crack.analyses.dadn.fitting import rates_of
from studies.camagic import run as camagic
from studies.pages import CASES
from studies.synthetic import growth_record
from studies.virkler import run as virkler

CASE = load_case(CASES / "ct-paris.toml", {"solve.k": "handbook"})
LENGTHS = np.arange(16, 45.1, 0.25)
UNITS = {"rate_unit": "m/cycle", "k_unit": "MPa*sqrt(m)"}


def paris(K):
    return 1.51e-10 * (0.9 * K) ** 4


def record(noise=0.0, seed=0, lengths=LENGTHS, rate=paris):
    return growth_record(CASE, rate, lengths, noise, seed)


def written(path, headings, *columns, delimiter=","):
    rows = [headings, *zip(*columns, strict=True)]
    path.write_text("\n".join(delimiter.join(map(str, row)) for row in rows if row))
    return path


@pytest.mark.parametrize("options", [{}, {"method": "secant"}, {"window": 5}, {"fit_to": "curves"}])
def test_a_clean_record_gives_its_law(options):
    fit = dadn(record(), CASE, **options).fit
    assert fit.m == pytest.approx(4, rel=1e-3) and fit.C == pytest.approx(1.51e-10, rel=0.01)


@pytest.mark.slow
def test_noisy_records_give_m_and_an_honest_interval():
    fits = [dadn(record(0.025, seed), CASE).fit for seed in range(20)]
    assert all(fit.m == pytest.approx(4, rel=0.02) for fit in fits)
    assert sum(low < 4 < high < low + 0.3 for low, high in (f.intervals["m"] for f in fits)) >= 18


@pytest.mark.slow
def test_counts_near_1e8_lose_nothing():
    late = record() | {"cycles": record()["cycles"] + 9.9e7}
    assert dadn(late, CASE).rate == pytest.approx(dadn(record(), CASE).rate, rel=1e-8)


@pytest.mark.slow
def test_the_saved_law_gives_back_the_life(tmp_path, compact):
    save(result := dadn(record(), compact), tmp_path)
    assert load_result(tmp_path) == result and (tmp_path / "rates.png").exists()
    case = compact.with_values({"growth": {"file": tmp_path / "law.toml"}})
    life = grow(case)
    assert life.cycles == pytest.approx(record()["cycles"][-1], rel=3e-3) and not life.warnings
    assert "The law's fit covers ΔK" in grow(case.with_values({"load.force": 6000})).warnings[0]
    assert "covers R" in grow(case.with_values({"cycles.ratio": 0, "load.force": 2970})).warnings[0]
    closed = grow(case.with_values({"growth.closure": "elber"}))
    assert closed.cycles == pytest.approx(life.cycles, rel=1e-6)


def test_every_layout_gives_the_same_rates(tmp_path):
    N, a = record(lengths=LENGTHS[::4]).values()
    slow, short = 2 * N, 9
    pad = [""] * (len(N) - short)
    ids = ["A1"] * len(N) + ["B 2"] * short
    both = [*N, *slow[:short]], [*a, *a[:short]]
    files = [
        written(tmp_path / "long.csv", ["Specimen", "N", "a (mm)"], ids, *both),
        written(
            tmp_path / "once.csv",
            ["ID", "kcycles", "a [in]"],
            [i * (k in (0, len(N))) for k, i in enumerate(ids)],
            np.divide(both[0], 1000),
            np.divide(both[1], 25.4),
            delimiter=";",
        ),
        written(tmp_path / "wide.csv", ["a", "S1", "S2"], a, N, [*slow[:short], *pad]),
        written(
            tmp_path / "pairs.tsv",
            ["N1", "a1", "N2", "a2"],
            N,
            a,
            [*slow[:short], *pad],
            [*a[:short], *pad],
            delimiter="\t",
        ),
        written(tmp_path / "bare.csv", [], a, N, [*slow[:short], *pad]),
        [{"N": N[::-1], "a": a[::-1]}, {"cycles": slow[:short], "2a": 2 * a[:short]}],
    ]
    first, *others = (dadn(file, CASE) for file in files)
    assert len(first.rate) == len(N) + short - 12 and first.specimen[-1] == "B 2"
    for other in others:
        assert other.rate == pytest.approx(first.rate) and len(set(other.specimen)) == 2


@pytest.mark.parametrize("sign", [1, -1])
def test_a_load_that_steps(sign):
    (N1, a1), (N2, a2) = (
        record(lengths=LENGTHS[:60]).values(),
        record(lengths=LENGTHS[59:], rate=lambda K: paris(K / 2)).values(),
    )
    loads = sign * np.repeat([3.3, 1.65], [60, len(N2) - 1])
    data = {
        "N": [*N1, *(N1[-1] + N2[1:])],
        "a": [*a1, *a2[1:]],
        "Pmax [kN]": loads,
        "Pmin [N]": 100 * loads,
    }
    for method in ("secant", "polynomial"):
        fit = dadn(
            data, CASE.with_values({"load": None, "cycles": None, "crack": None}), method=method
        ).fit
        assert fit.m == pytest.approx(4, rel=2e-3) and fit.scatter < 1e-3


@pytest.mark.slow
def test_lengths_from_compliance(compact):
    a = LENGTHS[::8]
    sheet = compact.with_values({"part.state": "plane-stress"})
    x = a / 75  # Saxena and Hudak's compliance at the front face
    fit = np.polynomial.polynomial.polyval(
        x, (1.61369, 12.6778, -14.2311, -16.6102, 35.0499, -14.4943)
    )
    compliance = (1 + 0.25 / x) * ((1 + x) / (1 - x)) ** 2 * fit / 74_000 / 10
    data = {"N": record(lengths=a)["cycles"], "compliance [mm/kN]": 1000 * compliance}
    assert dadn(data, sheet, method="secant").length == pytest.approx((a[1:] + a[:-1]) / 2, abs=0.4)
    data["compliance [mm/kN]"] = [1100 * tip.compliance for tip in sif(sheet, a).tips]
    assert dadn(data, sheet, method="secant", calibrate=True).length[-1] == pytest.approx(
        43, abs=0.01
    )


@pytest.mark.parametrize(("noise", "rounding"), [(0.02, 1e-9), (0.0, 0.1), (0.01, 0.05)])
def test_dense_rounded_and_falling_readings(noise, rounding):
    cycles = np.linspace(0, record()["cycles"][-1], 100_000)
    a = np.interp(cycles, *record(lengths=np.linspace(16, 45, 5000)).values())
    a = np.round((a + np.random.default_rng(0).normal(0, noise, len(a))) / rounding) * rounding
    result = dadn({"N": cycles, "a": a}, CASE)
    assert result.fit.m == pytest.approx(4, rel=0.01) and "averaged" in "".join(result.notes)


def test_validity_and_side_grooves():
    result = dadn(record(), CASE.with_values({"material.yield_strength": 90}), net_thickness=8)
    K, a = np.array(result.delta_K) / 0.9 * 1000**0.5, np.array(result.length)
    assert result.valid == (75 - a >= 4 / np.pi * (K / 90) ** 2).tolist() and not all(result.valid)
    assert result.fit.C == pytest.approx(1.51e-10 * 0.8**2, rel=0.01)


@pytest.mark.parametrize(
    "growth",
    [
        {"law": "walker", "C": 2e-10, "m": 3.2, "gamma": 0.6},
        {"law": "forman", "C": 7e-9, "m": 2.7, "Kc": "70 MPa√m"},
        {
            "law": "nasgro",
            "C": 6e-10,
            "n": 2.9,
            "p": 0.5,
            "q": 1,
            "Kc": "70 MPa√m",
            "alpha": 2,
            "threshold": "2.5 MPa√m",
        },
    ],
)
def test_laws_across_ratios(growth):
    ratio = np.repeat([0.0, 0.3, 0.6], 60)
    delta_K = np.concatenate([np.geomspace(2.8, 62 * (1 - R), 60) for R in (0, 0.3, 0.6)])
    rate = rates_of(growth | UNITS, delta_K, ratio) * np.random.default_rng(0).lognormal(
        0, 0.03, 180
    )
    fit = dadn(
        {"ΔK [MPa√m]": delta_K, "da/dN [mm/cycle]": 1000 * rate, "R": ratio}, law=growth["law"]
    ).fit
    for name, (low, high) in fit.intervals.items():
        true = float(str(growth[name]).split()[0])
        assert (
            fit.constants[name] == pytest.approx(true, rel=0.15)
            and abs(true - fit.constants[name]) < high - low
        )
    assert (
        grow(CASE.with_values({"growth": fit.design_growth})).cycles
        < grow(CASE.with_values({"growth": fit.growth})).cycles
    )


def test_the_threshold():
    delta_K = np.geomspace(3.05, 30, 300)
    rate = 1e-11 * delta_K**3 * np.sqrt(1 - 3 / delta_K)
    result = dadn({"dK [MPa m^0.5]": delta_K, "rate [m/cycle]": rate}, fix={"m": 3})
    assert result.thresholds[0].delta_K == pytest.approx(np.interp(1e-10, rate, delta_K), rel=0.05)
    assert "threshold" in result.fit.growth and result.fit.points < 300


@pytest.mark.parametrize("method", ["secant", "polynomial"])
def test_the_weld_metals_three_segments(method):
    constants = list(camagic.refit_law("WM", method=method).fit.constants.values())
    assert constants[1:] == pytest.approx([4.798, 8.462, 5.078, 15.93, 19.70], rel=0.02)


@pytest.mark.slow
def test_a_straight_line_stays_one_segment():
    for seed in range(5):
        assert (
            len(dadn(record(0.025, seed), CASE, law="piecewise-paris").fit.growth["segments"]) == 1
        )


@pytest.mark.slow
def test_virklers_tests(data):
    lengths, cycles = virkler.measurements(data)
    pooled = virkler.pooled(lengths, cycles)["The plain secant formula"]
    assert (pooled.m, 1e11 * pooled.C) == pytest.approx((2.874, 8.95), rel=1e-3)
    for target, bias in (("rates", -0.044), ("curves", -0.015)):
        law = virkler.fit(lengths, cycles[:, ::2], method="secant", fit_to=target).fit.growth
        assert virkler.predict(law).cycles / cycles[-1, 1::2].mean() - 1 == pytest.approx(
            bias, abs=0.005
        )


def test_public_files(data, cli):
    roles = [
        "--column=specimen=1",
        "--column=cycles=2",
        "--column=length=3",
        "--unit=cycles=kcycles",
    ]
    file, case = data / "growth/VirklerData.csv", virkler.HERE / "mt.toml"
    assert "--column cycles=" in cli("dadn", file, "--case", case).err
    done = cli("dadn", file, "--case", case, *roles, "--method=secant", "--json")
    assert done.json["fit"]["m"] == pytest.approx(2.87, abs=0.3)
    units = ["--unit=rate=m/cycle", "--unit=delta_K=MPa√m"]
    assert "gamma" in cli("dadn", data / "growth/barter14.dadn", *units, "--law=walker").out
    units = [
        "--unit=rate=mm/cycle",
        "--unit=delta_K=MPa√mm",
        "--column=delta_K=1",
        "--column=rate=2",
    ]
    assert cli("dadn", data / "growth/a36+1015.dadn", *units, "--json").json["delta_K"][
        0
    ] == pytest.approx(4.75, abs=0.01)


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda N, a: {"N": N[:5], "a": a[:5]}, {}, "has 5 readings, and needs 7"),
        (lambda N, a: {"N": [*N, *N], "a": [*a, *a]}, {}, "cycles fall"),
        (lambda N, a: {"N": N, "a": a[::-1]}, {}, "shorter"),
        (lambda N, a: {"N": N, "a [in]": a}, {}, "not between 0 and 75"),
        (lambda N, a: {"N": N, "a": a / 25.4}, {}, "points are invalid"),
        (lambda N, a: {"N": N, "a": 0 * a + 20}, {}, "points are invalid"),
        (lambda N, a: {"N": N, "a": [*a[:-1], np.nan]}, {}, "index 116: a value is missing"),
        (lambda N, a: {"N": N, "a": a, "R": 0 * a - 1}, {}, "--compression"),
        (lambda N, a: {"delta_K": a, "da/dN": N}, {}, "needs its unit"),
        (lambda N, a: {"N": N, "a": a}, {"law": "walker"}, "two or more stress ratios"),
        (lambda N, a: {"N": N, "a": a}, {"window": 6}, "must be odd"),
        (lambda N, a: {"N": N, "a": a}, {"fix": {"n": 3}}, "no constant 'n'"),
    ],
)
def test_refusals(change, options, message):
    with pytest.raises(InputError, match=message):
        dadn(change(*record().values()), CASE, **options)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("heading", "size"),
    [
        ("N (10^3)", 1e3),
        ("N×10³", 1e3),
        ("Cycles (x10000)", 1e4),
        ("N [1e3]", 1e3),
        ("N (1000s)", 1e3),
        ("N2", 1),
    ],
)
def test_multiplied_counts(heading, size):
    N, a = record().values()
    assert dadn({heading: N / size, "a": a}, CASE).rate == pytest.approx(dadn(record(), CASE).rate)


def test_what_could_mislead_is_said():
    N, a = record().values()
    assert "was not used" in dadn({"N": N, "a": a, "Amplitude [kN]": 0 * a + 2}, CASE).warnings[0]
    assert "biases" in dadn({"N": N[::12], "a": a[::12]}, CASE).warnings[0]
    assert len(set(dadn({"N": N, "A": a, "B": a + 1, "C": a + 2}, CASE).specimen)) == 3
    with pytest.raises(InputError, match="initiation"):
        dadn({"N": np.append(0, N[1:] + 1e5), "a": a}, CASE, fit_to="curves")
