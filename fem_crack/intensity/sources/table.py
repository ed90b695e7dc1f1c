"""K of one tip from a user's table against crack length."""

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.core.display import show_length
from fem_crack.core.errors import CrackTooLong, InputError
from fem_crack.intensity.sources.protocol import (
    Course,
    FrontPoint,
    FrontValues,
    Source,
    StatedSize,
    StepLimits,
    stack_modes,
)

FEWEST_ROWS = 4  # that show how K curves between them; three can hide an inflection
_TOLERANCE = 2e-5
_DENSE = 50  # rows, from which their roughness is rounding or noise and not curvature
_SHORTEST_RUN = 8  # rows that one step may pass, if they lie on a smooth curve


class TableSource(Source[float]):
    """K interpolated without overshoot, and never extrapolated. A state is the tip's length."""

    name = "table"
    points = (FrontPoint(0),)
    follows_loads = False

    def __init__(self, lengths: Floats, K: Floats, start: float) -> None:
        from scipy.interpolate import PchipInterpolator

        self.start = start
        self.knows_error = bool(np.count_nonzero(lengths) >= FEWEST_ROWS)
        # A row for a = 0 stands for K ∝ √a up to the next one.
        if lengths[0] == 0:
            lengths, K = lengths.copy(), K.copy()
            lengths[0] = 1e-6 * lengths[1]
            K[0] = K[0] or 1e-3 * K[1]
        self._lengths = lengths
        self._in_logs = bool((K > 0).all())  # exact for any power of the length
        self._x: Floats = np.log(lengths) if self._in_logs else lengths
        self._y: Floats = np.log(K) if self._in_logs else K
        self._curve = PchipInterpolator(self._x, self._y)
        # What a difference in y is divided by, on each interval, to be relative to K.
        self._sizes = np.ones(len(K) - 1)
        if not self._in_logs:
            self._sizes = (np.abs(K[1:]) + np.abs(K[:-1])) / 2 + 1e-200
        self._errors = _interpolation_errors(self._x, self._y) / self._sizes
        self.tolerance = _TOLERANCE
        if len(K) >= _DENSE:  # following its noise would only cost steps
            noise = float(np.percentile(self._errors, 75))
            self.tolerance = min(max(_TOLERANCE, 5 * noise), 0.05)
            self._errors = np.maximum(self._errors, noise)
        self.check(start)

    @property
    def span(self) -> tuple[float, float]:
        """The shortest and the longest crack in the table, in mm."""
        return float(self._lengths[0]), float(self._lengths[-1])

    def check(self, length: float) -> None:
        """Raise InputError if the length is outside the table."""
        if not self._lengths[0] * (1 - 1e-9) <= length <= self._lengths[-1] * (1 + 1e-9):
            raise (CrackTooLong if length > self._lengths[-1] else InputError)(
                f"a crack of {show_length(length)} is outside the K table, which runs from "
                f"{show_length(self._lengths[0])} to {show_length(self._lengths[-1])}; check its "
                "unit, or extend it"
            )

    def _interval(self, length: float) -> int:
        return int(
            np.clip(np.searchsorted(self._lengths, length, "right") - 1, 0, len(self._errors) - 1)
        )

    def advance(self, state: float, increments: Floats) -> float:
        return state + float(increments[0])

    def paths(self, states: list[float]) -> list[list[complex]]:
        return [[complex(state) for state in states]]

    def limits(self, state: float) -> StepLimits:
        length, end = np.array([state]), self._lengths[-1]
        return StepLimits(
            lengths=length,
            crack_size=length,
            ligament=2 * end - length,  # K stays finite at the table's end
            max_growth=end - length,
            length_scale=length,
            max_step=np.minimum(self._longest_step(state), length),
            stop_reasons=("boundary",),
        )

    def stated_size(self) -> StatedSize:
        return StatedSize({"crack.length": self.start}, self.start, float(self._lengths[0]))

    def warnings(self, course: Course[float]) -> list[str]:
        if course.stop != "boundary":
            return []
        return [
            f"The K table ends at a = {show_length(course.lengths[-1, 0], 4)}, before any stop, so "
            "the life is that to the table's end."
        ]

    def _longest_step(self, length: float) -> float:
        """Return a step of one row, or of half a run of rows that hold no dip or spike to miss."""
        at, rows = self._interval(length), _SHORTEST_RUN
        step = float(np.diff(self._lengths[at : at + 3]).mean())
        while rows <= len(self._x):
            first = min(at, len(self._x) - rows)
            run = slice(first, first + rows)
            if not self._is_smooth(run):
                break
            step = max(step, float(np.ptp(self._lengths[run])) / 2)
            rows *= 2
        return step

    def _is_smooth(self, run: slice) -> bool:
        """Return whether one cubic passes through a run of rows, within the tolerance."""
        x, y = self._x[run], self._y[run]
        cubic, _ = np.polynomial.Polynomial.fit(x, y, 3, full=True)
        size = self._sizes[run.start : run.stop - 1].min()
        return bool(np.abs(cubic(x) - y).max() <= self.tolerance * size)

    def evaluate(self, state: float) -> FrontValues:
        value = np.exp(self._curve(np.log(state))) if self._in_logs else self._curve(state)
        return FrontValues(stack_modes([[value]]), self._errors[[self._interval(state)]])


def _interpolation_errors(x: Floats, y: Floats) -> Floats:
    """Estimate how far the interpolant may be from the true y on each interval.

    It is the larger of the gap to a cubic spline, and half of what the table with every other
    row left out misses those rows by.
    """
    from scipy.interpolate import CubicSpline, PchipInterpolator

    middles = (x[1:] + x[:-1]) / 2
    gaps = np.abs(CubicSpline(x, y)(middles) - PchipInterpolator(x, y)(middles))
    misses = np.zeros(len(x))
    for first in (1, 2):
        out = np.arange(first, len(x) - 1, 2)
        coarse = PchipInterpolator(np.delete(x, out), np.delete(y, out))
        misses[out] = np.abs(coarse(x[out]) - y[out])
    return np.maximum(gaps, np.maximum(misses[1:], misses[:-1]) / 2)
