"""The equivalent K_I of a cycle in three modes."""

import numpy as np
import pytest

from fem_crack.intensity.mixed_mode import EquivalentCycles, equivalent
from fem_crack.problem.channels import CYCLIC, REVERSED, STEADY, weights_at

NU = 0.3
CHANNELS = [(CYCLIC,), (CYCLIC, STEADY), (CYCLIC, REVERSED), (CYCLIC, STEADY, REVERSED)]
CYCLES = [(c, levels) for c in CHANNELS for levels in ((1, -1), (0.3, -1))]
CYCLES += [(c, levels) for c in CHANNELS[:2] for levels in ((1, 0.1), (-0.2, -1))]


def at(level, K, channels):
    return np.einsum("c,cpm->pm", weights_at(level, channels), K)


@pytest.mark.parametrize(("channels", "levels"), CYCLES)
def test_mode_one_is_left_as_it_is_at_every_level(channels, levels):
    K = np.random.default_rng(0).normal(size=(len(channels), 40, 3)) * [1, 0, 0]
    cycles = EquivalentCycles(channels, levels, NU)
    found = cycles.of(K, np.full(40, 0.01))
    for level in np.linspace(*levels, 5):
        assert at(level, found, cycles.channels) == pytest.approx(at(level, K, channels))
    assert not cycles.warnings()


@pytest.mark.parametrize(("channels", "levels"), CYCLES[:8] + CYCLES[10:])
def test_a_cycle_has_the_peak_and_the_range_of_all_modes_whatever_came_before(channels, levels):
    random, cycles = np.random.default_rng(1), EquivalentCycles(channels, levels, NU)
    for _ in range(2):
        K = random.normal(size=(len(channels), 40, 3))
        found = cycles.of(K, np.full(40, 0.01))
        ours = np.array([at(level, found, cycles.channels)[:, 0] for level in levels])
        ends = np.array([at(level, K, channels) for level in levels])
        assert ours.max(axis=0) == pytest.approx(equivalent(ends, NU).max(axis=0))
        span = np.sqrt((ends[0] - ends[1]) ** 2 @ [1, 1, 1 / (1 - NU)])
        assert np.ptp(ours, axis=0) == pytest.approx(span)


def test_noise_in_K_I_does_not_swap_the_ends_of_reversed_shear():
    cycles = EquivalentCycles((CYCLIC, STEADY), (1, -1), NU)
    one, other = (
        cycles.of(np.array([[[noise, 5.0, 0]], [[6.0, 0, 0]]]), np.array([0.01]))
        for noise in (-1e-3, 1e-3)
    )
    assert one[..., 0] == pytest.approx(other[..., 0], abs=0.01)
    assert "more negative" in cycles.warnings()[0]
