"""K of one tip from a user's table against crack length."""

import numpy as np

from fem_crack.intensity.source import Front, Surroundings
from fem_crack.model.arrays import Floats
from fem_crack.model.errors import CrackTooLong, InputError


class TableSource:
    """A state is the length. K is interpolated without overshoot, and never extrapolated."""

    tolerance = 2e-5

    def __init__(self, lengths: Floats, K: Floats, start: float) -> None:
        from scipy.interpolate import CubicSpline, PchipInterpolator

        self.start = start
        # A row for a = 0 stands for K ∝ √a up to the next one.
        if lengths[0] == 0:
            lengths, K = lengths.copy(), K.copy()
            lengths[0] = 1e-6 * lengths[1]
            K[0] = K[0] or 1e-3 * K[1]
        self._lengths, self.shortest = lengths, float(lengths[0])
        self._in_logs = bool((K > 0).all())  # exact for any power of the length
        x, y = (np.log(lengths), np.log(K)) if self._in_logs else (lengths, K)
        self._curve = PchipInterpolator(x, y)
        # Two sound interpolants differ by about what the table's spacing leaves open.
        middles = (x[1:] + x[:-1]) / 2
        gaps = np.abs(CubicSpline(x, y)(middles) - self._curve(middles))
        self._errors = (
            gaps if self._in_logs else gaps / (np.abs(y[1:]) + np.abs(y[:-1]) + 1e-200) * 2
        )
        self.check(start)

    def check(self, length: float) -> None:
        if not self._lengths[0] * (1 - 1e-9) <= length <= self._lengths[-1] * (1 + 1e-9):
            raise (CrackTooLong if length > self._lengths[-1] else InputError)(
                f"a crack of {length:g} mm is outside the K table, which runs from "
                f"{self._lengths[0]:g} to {self._lengths[-1]:g} mm; check its unit, or extend it"
            )

    def _interval(self, length: float) -> int:
        return int(
            np.clip(np.searchsorted(self._lengths, length, "right") - 1, 0, len(self._errors) - 1)
        )

    def advance(self, state: float, increments: Floats) -> float:
        return state + float(increments[0])

    def paths(self, states: list[float]) -> list[list[complex]]:
        return [[complex(state) for state in states]]

    def surroundings(self, state: float) -> Surroundings:
        room, at = self._lengths[-1] - state, self._interval(state)
        reach = np.diff(self._lengths[at : at + 3]).mean()  # no row is stepped over unseen
        values = (state, state, room + self._lengths[-1], room, state, min(reach, state))
        lengths, flaw, ligament, room, clearance, reach = np.array(values)[:, None]
        return Surroundings(lengths, flaw, ligament, room, clearance, reach, ("boundary",))

    def evaluate(self, state: float) -> Front:
        value = np.exp(self._curve(np.log(state))) if self._in_logs else self._curve(state)
        K = np.zeros((3, 1, 2))
        K[:, 0, 0] = value, 0.0, -value
        return Front(K, self._errors[[self._interval(state)]], np.zeros_like(K))
