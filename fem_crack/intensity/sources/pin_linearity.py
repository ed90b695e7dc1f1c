"""Refuse pins whose bearing moves so far within a cycle that K is not linear in the load."""

from collections.abc import Callable, Sequence

import numpy as np

from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.core.errors import InputError
from fem_crack.loading.sequence import LoadSequence
from fem_crack.problem.channels import REVERSED, Channel, weights_at

_NEARLY = 0.02  # of the largest force, or of ΔK


def check_linear(
    sequence: LoadSequence,
    channels: Sequence[Channel],
    forces: PlanePoints,
    opening: Floats,
    solve_at: Callable[[Floats], Floats],
) -> None:
    """Raise InputError if K between the levels at which the pins were seated is far from its line.

    `forces` [channel, pin] and `opening` [channel, tip] are those of the seated channels, and
    `solve_at` returns the true K_I [tip] under a weighted sum of them.
    """
    seated = sorted({*sequence.levels, *([0.0] if REVERSED in channels else [])})
    levels = np.linspace(seated[0], seated[-1], 101)
    weights = np.array([weights_at(level, channels) for level in levels])
    at_seated = np.abs([weights_at(level, channels) @ forces for level in seated]).sum(axis=1)
    # Two forces that point different ways lose size when they are mixed.
    lost = np.interp(levels, seated, at_seated) - np.abs(weights @ forces).sum(axis=1)
    if lost.max() <= _NEARLY * at_seated.max():
        return
    lines, worst = weights @ opening, int(lost.argmax())
    true = solve_at(weights[worst])
    # With one amplitude, only a K beyond those of its two ends matters.
    assumed = lines[worst] if sequence.has_order else true.clip(lines.min(0), lines.max(0))
    if np.abs(true - assumed).max() > _NEARLY * np.ptp(lines, axis=0).max():
        raise InputError(
            f"support: near {levels[worst]:.2g} times the cyclic loads a pin moves round its hole, "
            "so K is not linear in them. State the steady and cyclic loads as one load, with the "
            "mean in [cycles]"
        )
