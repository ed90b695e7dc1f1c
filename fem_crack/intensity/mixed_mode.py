"""A flat 3D crack under shear: the equivalent K that grows it, and how far it would turn."""

import math
from collections.abc import Sequence

import numpy as np

from fem_crack.core.arrays import Floats, Mask
from fem_crack.core.errors import InputError
from fem_crack.loading.sequence import LoadSequence
from fem_crack.problem.channels import CYCLIC, REVERSED, STEADY, Channel, growth_matrix, weights_at

_STRAIGHT_ENOUGH = 5.0  # degrees
_NOTICEABLE = 0.05  # of the front's largest ΔK
_TOO_MUCH_SHEAR = 0.15  # of the same
_MATTERS = 0.3  # of the front's largest K: a point with less hardly grows


def equivalent(K: Floats, nu: float) -> Floats:
    """Return the K_I that releases the energy of K [..., mode].

    Where the crack is pressed shut, the shear counts for ever less, and the result is negative.
    """
    opening, shear = K[..., 0], np.hypot(K[..., 1], K[..., 2] / math.sqrt(1 - nu))
    whole = np.hypot(opening, shear)
    return np.where(opening >= 0, whole, opening + shear**3 / np.maximum(whole, 1e-100) ** 2)


class EquivalentCycles:
    """Turns K of all modes into a K_I with which a cycle between two levels is equivalent.

    Its K_max is the larger equivalent K of the cycle's two ends, and its ΔK is the equivalent of
    the range of each mode. In mode I alone, that is K_I itself.

    Attributes:
        channels: Those of the result. Without a steady one, a reversal needs its own.
        deepens_K_min: Whether shear has made a K_min negative that K_I alone would not.
    """

    def __init__(self, solved: Sequence[Channel], levels: tuple[float, float], nu: float) -> None:
        self._levels, self._nu = (max(levels), min(levels)), nu
        self.channels = tuple(solved)
        if min(levels) < 0 < max(levels) and not {STEADY, REVERSED} & set(solved):
            self.channels += (REVERSED,)
        self._weights = np.array([weights_at(level, self.channels) for level in self._levels])
        # Each point keeps the end at which it first had its K_max, or noise could swap the two
        # between steps, and ΔK would be interpolated through zero.
        self._peaks_high: Mask | None = None
        self.deepens_K_min = False

    def of(self, K: Floats, errors: Floats) -> Floats:
        """Return K [channel, point, mode] for `channels`, from that of the solved ones."""
        found = K.copy() if len(K) == len(self.channels) else np.concatenate([K, -K[:1]])
        ends = np.einsum("ec,cpm->epm", self._weights, found)
        high, low = equivalent(ends, self._nu)
        change = np.abs(ends[0] - ends[1])
        peak, span = np.maximum(high, low), equivalent(change, self._nu)
        if self._peaks_high is None:
            self._peaks_high = high >= low - 2 * errors * (span - change[:, 0])
        wanted = np.where(self._peaks_high, [peak, peak - span], [peak - span, peak])
        opening = np.minimum(ends[..., 0].min(axis=0), 0)
        self.deepens_K_min |= bool((peak - span < opening - _NOTICEABLE * span.max()).any())
        found[..., 0] += self._corrections(ends, wanted)
        return found

    def _corrections(self, ends: Floats, wanted: Floats) -> Floats:
        """Return what to add to each channel's K_I, for the cycle's ends to have those values."""
        if len(self.channels) == 1:  # one end then fixes the other
            end = int(np.abs(self._levels).argmax())
            return (equivalent(ends[end], self._nu) - ends[end, :, 0]) / self._weights[end, :, None]
        gaps = wanted - ends[..., 0]
        if len(self.channels) == 2:
            return np.linalg.solve(self._weights, gaps)
        slope = (gaps[0] - gaps[1]) / (self._levels[0] - self._levels[1])
        added = {CYCLIC: slope, REVERSED: -slope, STEADY: gaps[0] - self._levels[0] * slope}
        return np.array([added[channel] for channel in self.channels])

    def warnings(self) -> list[str]:
        if not self.deepens_K_min:
            return []
        return [
            "The range of shear makes the equivalent K_min more negative than K_I is. With "
            'growth.compression = "ignore" that part of the range is lost; "full" counts it.'
        ]


class OpeningCycles:
    """Leaves K_I as it is, for independent loads, whose sum has no one equivalent K."""

    def __init__(self, sequence: LoadSequence, solved: Sequence[Channel], nu: float) -> None:
        self.channels, self._sequence, self._nu = tuple(solved), sequence, nu
        self._omitted = 0.0

    def of(self, K: Floats, errors: Floats) -> Floats:
        """Return K [channel, point, mode] itself, and note how much of its range is shear."""
        ranges = self._sequence.ranges(np.tensordot(growth_matrix(self.channels), K, axes=1))
        whole = equivalent(ranges, self._nu)
        self._omitted = max(self._omitted, (whole - ranges[:, 0]).max() / (whole.max() or 1.0))
        if self._omitted > _TOO_MUCH_SHEAR:
            raise InputError(
                f"load.history: shear makes up {100 * self._omitted:.0f} % of ΔK, and with several "
                "histories a 3D crack grows on K_I alone; give the loads one history"
            )
        return K

    def warnings(self) -> list[str]:
        if self._omitted < _NOTICEABLE / 5:
            return []
        return [
            "With several histories the crack grows on K_I alone. Shear would add up to "
            f"{100 * self._omitted:.0f} % to ΔK, so the real life may be shorter."
        ]


def cycles_under(
    sequence: LoadSequence, solved: Sequence[Channel], nu: float
) -> EquivalentCycles | OpeningCycles:
    """Return what turns K of all modes into the K_I that grows a crack under the sequence."""
    if len(sequence.channels) > 1:
        return OpeningCycles(sequence, solved, nu)
    return EquivalentCycles(solved, sequence.levels, nu)


class Turns:
    """The largest angles by which shear would have turned a crack, had it been free to."""

    def __init__(self, nu: float) -> None:
        self._nu = nu
        self._kink = self._twist = 0.0

    def note(self, K: Floats, errors: Floats) -> None:
        """Take in K [load, point, mode] at the cycles' extremes, with each point's error."""
        sizes = np.linalg.norm(K, axis=-1)
        counts = (sizes > _MATTERS * sizes.max()) & (K[..., 0] > -0.1 * sizes)
        opening = np.maximum(K[..., 0], 0.0)[counts]
        sliding, tearing = np.maximum(np.abs(K[..., 1:]) - (sizes * errors)[..., None], 0)[counts].T
        # The directions of the largest hoop stress, and of the largest principal stress ahead.
        kinks = 2 * np.arctan2(2 * sliding, opening + np.hypot(opening, 8**0.5 * sliding))
        twists = np.arctan2(2 * tearing, (1 - 2 * self._nu) * opening) / 2
        self._kink = max(self._kink, math.degrees(kinks.max(initial=0.0)))
        self._twist = max(self._twist, math.degrees(twists.max(initial=0.0)))

    def warnings(self) -> list[str]:
        angles = {"K_II would kink it": self._kink, "K_III would twist it": self._twist}
        turns = [f"{what} by up to {a:.0f}°" for what, a in angles.items() if a > _STRAIGHT_ENOUGH]
        if not turns:
            return []
        return [
            f"The crack is kept in its plane, but {' and '.join(turns)}. It is grown by an "
            "equivalent K of all three modes; one that turned may grow faster."
        ]
