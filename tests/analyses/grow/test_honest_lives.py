"""A life claims no more than is known, and says what it leaves out."""

import numpy as np
import pytest

from fem_crack import Case, InputError, SolveError, grow, inverse, report, scatter, sif
from fem_crack.output.summary import summary

K = "MPa*sqrt(m)"
PARIS = {"law": "paris", "C": 1e-10, "m": 3, "rate_unit": "m/cycle", "k_unit": K}
STEEL = {"E": 2e5, "nu": 0.3}
PLATE = Case(
    part={"kind": "mt", "width": 200, "thickness": 3},
    crack={"length": 10},
    load={"stress": 150},
    cycles={"ratio": 0.7},
    stop={"length": 20},
    solve={"k": "handbook"},
    growth=PARIS,
)


def with_table(case, folder, lengths, values):
    rows = "".join(f"{a:.10g},{value:.10g}\n" for a, value in zip(lengths, values, strict=True))
    (folder / "k.csv").write_text(f"a [mm],K [{K}]\n{rows}")
    return case.with_values({"solve.k": folder / "k.csv"})


def formula(case, lengths):
    return np.array([tip.K_I for tip in sif(case, lengths).tips])


@pytest.mark.parametrize("rows", [2, 3])
def test_a_table_of_few_rows_claims_no_error(handbook, tmp_path, rows):
    lengths = np.linspace(16, 45, rows)
    case = with_table(handbook, tmp_path, lengths, formula(handbook, lengths))
    life = grow(case)
    assert life.error is None and any("error is unknown" in text for text in life.warnings)
    assert "±" not in " ".join(part for part in summary(life) if isinstance(part, str))
    assert "±" not in life.plot().axes[0].get_title()
    assert sif(case, [30]).tips[0].error is None
    assert not inverse(case.with_values({"inverse.detectable": 20})).errors
    drawn = {"growth.C": {"distribution": "lognormal", "cov": 0.1}}
    assert scatter(case.with_values({"scatter": {"vary": drawn, "samples": 5}})).error is None


@pytest.mark.parametrize("rows", [4, 5, 8, 20])
def test_a_tables_error_covers_its_interpolation(handbook, tmp_path, rows):
    lengths = np.linspace(16, 45, rows)
    life = grow(with_table(handbook, tmp_path, lengths, formula(handbook, lengths)))
    assert abs(life.cycles / grow(handbook).cycles - 1) < life.error < 2 / rows**2


@pytest.mark.parametrize("noise", [0, 1e-3])
def test_a_long_table_takes_few_steps_and_misses_no_dip(handbook, tmp_path, noise):
    lengths = np.linspace(16, 45, 2000)
    values = 1.3 * np.sqrt(lengths) * np.random.default_rng(1).normal(1, noise, len(lengths))
    life = grow(with_table(handbook, tmp_path, lengths, values))
    exact = 1e-3 * (1 / 16 - 1 / 45) / (1.51e-10 * (0.9 * 1.3) ** 4)
    assert abs(life.cycles / exact - 1) <= max(life.error, 1e-5) and life.solves < 60
    values[1234:1237] = 1
    dipping = with_table(handbook, tmp_path, lengths, values)
    assert grow(dipping.with_values({"growth.threshold": f"2 {K}"})).stop == "arrest"


def test_each_curve_of_a_rate_table_has_its_own_range():
    rates = [1e-9, 1e-7, 1e-5]
    rows = [[k, rate, 0] for k, rate in zip([2, 8.5, 22], rates, strict=True)]
    rows += [[k, rate, 0.7] for k, rate in zip([1.6, 5, 7], rates, strict=True)]
    law = {"law": "table", "table": rows, "rate_unit": "m/cycle", "k_unit": K}
    case = PLATE.with_values({"growth": law})
    (warning,) = grow(case).warnings
    assert "from 1.6 to 7 MPa√m at R = 0.7, but is used up to 11.5" in warning
    assert not grow(case.with_values({"cycles.ratio": 0, "load.stress": 45})).warnings


def test_a_tables_range_is_that_of_the_effective_delta_k():
    law = {"law": "table", "table": [[6, 1e-8], [30, 1e-6]], "rate_unit": "m/cycle", "k_unit": K}
    assert not grow(PLATE.with_values({"growth": law})).warnings
    (warning,) = grow(PLATE.with_values({"growth": law | {"closure": 0.5}})).warnings
    assert "ΔK_eff from 6 to 30 MPa√m, but is used down to" in warning


def sheared(shear, **values):
    """A crack that 20 MPa of compression shuts."""
    corners = [[-50, -50], [50, -50], [50, 50], [-50, 50]]
    tractions = [[-shear, 20], [0, shear], [shear, -20], [0, -shear]]
    return Case(
        part={"kind": "outline", "outline": corners, "thickness": 5},
        material=STEEL,
        crack={"points": [[-5, 0], [5, 0]]},
        load=[{"on": [corners[i], corners[i - 3]], "traction": t} for i, t in enumerate(tractions)],
        cycles={"ratio": 0},
        growth=PARIS,
    ).with_values(values)


def test_a_shut_tip_in_shear_has_no_known_life():
    breaking = {"material.toughness": f"10 {K}", "growth.threshold": f"50 {K}"}
    for case in (sheared(150), sheared(150, **breaking)):
        life = grow(case)
        assert (life.stop, life.cycles) == ("shear", None)
        assert "Life: not known" in summary(life)
    assert inverse(case).critical_by == "shear"
    with pytest.raises(InputError, match="life is not known"):
        inverse(case.with_values({"inverse.cycles": 1e5}))
    drawn = {"growth.C": {"distribution": "lognormal", "cov": 0.1}}
    with pytest.raises(SolveError, match="life is not known"):
        scatter(case.with_values({"scatter": {"vary": drawn, "samples": 2}}), workers=1)


def test_shear_below_the_threshold_is_an_arrest():
    assert grow(sheared(20, **{"growth.threshold": f"5 {K}"})).stop == "arrest"
    assert grow(sheared(0)).stop == "arrest"


@pytest.mark.slow
def test_a_retarded_run_shows_both_rates(tmp_path):
    values = {"cycles": {"blocks": [[1.8, 0.1, 1], [1, 0.1, 300]]}, "material.yield_strength": 900}
    free = grow(PLATE.with_values(values))
    retardation = {"growth.retardation": "wheeler", "growth.wheeler_exponent": 1.5}
    slow = grow(PLATE.with_values(values | retardation))
    assert all(step.retarded_rate is None for step in free.steps)
    steps = [step for step in slow.steps if step.tip == 0]
    cycles = np.diff([step.length for step in steps]) / [1e3 * s.retarded_rate for s in steps[1:]]
    assert cycles.sum() == pytest.approx(slow.cycles)
    assert all(step.retarded_rate < 0.7 * step.rate for step in steps[1:])
    assert "without retardation" not in str(summary(free))
    page = report(slow, tmp_path).read_text(encoding="utf-8")
    assert "without retardation" in page and "retarded, over the step" in page


def test_a_surface_cracks_inspection_interval_follows_its_own_growth():
    case = PLATE.with_values(
        {
            "part": {"kind": "surface-cracked-plate", "width": 400, "thickness": 20},
            "crack": {"depth": 1, "half_length": 10},
            "cycles.ratio": 0,
            "stop": {"depth": 15},
        }
    )
    to_found = grow(case.with_values({"stop.depth": 5})).cycles
    result = inverse(case.with_values({"inverse.detectable": 5}))
    assert result.inspection_interval == pytest.approx((result.cycles - to_found) / 2, rel=1e-4)
    assert (result.steps[0].cycles, result.steps[0].length) == (0, pytest.approx(5))
    smaller = inverse(case.with_values({"inverse.detectable": 0.5}))
    assert smaller.inspection_interval > smaller.first_inspection
    assert any("scaled to the detectable size" in note for note in smaller.notes)
    assert inverse(case.with_values({"inverse.detectable": 16})).inspection_interval == 0


@pytest.mark.slow
def test_a_second_crack_grows_while_the_first_becomes_detectable():
    ends = [[[-50, y], [50, y]] for y in (125, -125)]
    case = Case(
        part={"kind": "outline", "outline": [*ends[1], *ends[0][::-1]], "thickness": 3}
        | {"holes": [{"center": [0, 0], "radius": 3}]},
        material=STEEL,
        crack=[{"mouth_near": [3, 0], "length": 1.3}, {"mouth_near": [-3, 0], "length": 0.13}],
        load=[{"on": end, "pressure": -100} for end in ends],
        cycles={"ratio": 0.1},
        growth=PARIS,
        stop={"length": 20},
        solve={"tolerance": 5e-3},
    )
    to_found = grow(case.with_values({"stop.length": 6})).cycles
    result = inverse(case.with_values({"inverse.detectable": 6}))
    assert result.inspection_interval == pytest.approx((result.cycles - to_found) / 2, rel=5e-3)


def ring(**tables):
    outline = [[100, 0], {"through": [0, 100]}, [-100, 0], {"through": [0, -100]}]
    bore = {"name": "bore", "center": [0, 0], "radius": 20}
    part = {"kind": "outline", "outline": outline, "holes": [bore], "thickness": 10}
    crack = {"mouth_near": [20, 0], "length": 10}
    return Case(**{"part": part, "material": STEEL, "crack": crack} | tables)


def test_a_crack_that_opens_into_a_pressure_earns_a_warning():
    pressure = {"on": "bore", "pressure": 100}
    (warning,) = sif(ring(load=pressure)).warnings
    assert 'on = "crack"' in warning
    assert not sif(ring(load=[pressure, pressure | {"on": "crack"}])).warnings
    assert not sif(ring(load=pressure, crack={"mouth_near": [100, 0], "length": 10})).warnings


def test_a_crack_at_a_clamped_hole_earns_a_warning():
    held = {"support": {"on": "bore", "fix": "xy"}, "load": {"on": [0, 100], "force": [-900, 0]}}
    assert any("rigid plug" in warning for warning in sif(ring(**held)).warnings)
    far = sif(ring(**held, crack={"mouth_near": [100, 0], "length": 10}))
    assert not any("rigid plug" in warning for warning in far.warnings)


@pytest.mark.slow
def test_a_stop_at_a_grazed_hole_names_the_hole():
    ends = [[[0, y], [40, y]] for y in (40, -40)]
    case = Case(
        part={"kind": "outline", "outline": [*ends[1], *ends[0][::-1]], "thickness": 3}
        | {"holes": [{"center": [12, 3.02], "radius": 3}]},
        material=STEEL,
        crack={"points": [[0, 0], [9, 0]]},
        load=[{"on": end, "pressure": -50} for end in ends],
        cycles={"ratio": 0.1},
        growth=PARIS,
        solve={"path": "straight", "tolerance": 1e-2},
    )
    (warning,) = (text for text in grow(case).warnings if "has not failed" in text)
    assert "hole" in warning and "point load" not in warning


def test_messages_are_in_the_cases_units():
    law = {"law": "table", "table": [[1, 1e-8], [5, 1e-6]], "rate_unit": "in/cycle"}
    case = Case(
        units={"length": "in", "stress": "ksi"},
        part={"kind": "mt", "width": 4, "thickness": 0.1},
        material={"yield_strength": 30},
        crack={"length": 0.5},
        load={"stress": 20},
        cycles={"ratio": 0},
        growth=law | {"k_unit": "ksi*sqrt(in)"},
        solve={"k": "handbook"},
    )
    said = []
    said += grow(case, progress=said.append).warnings
    with pytest.raises(InputError, match="3 in runs through the part; keep it under 2 in"):
        sif(case, [3])
    text = " ".join(said)
    assert "a = 0.5 in" in text and "from 1 to 5 ksi√in" in text and "strength of 30 ksi" in text
    assert "mm" not in text and "MPa" not in text
