"""A life in the user's own units, such as flights."""

import pytest

import fem_crack


def test_a_life_in_flights_and_hours(tmp_path):
    cycles = {"blocks": [[1, 0.1, 300], [0.5, 0.1, 100]], "per_pass": {"flights": 20, "hours": 35}}
    changes = {"solve.k": "handbook", "solve.integration": "quadrature", "cycles": cycles}
    life = fem_crack.grow(fem_crack.load_case(fem_crack.example("ct", tmp_path), changes))
    assert life.life_in == pytest.approx(
        {"flights": life.cycles / 20, "hours": life.cycles * 0.0875}
    )
