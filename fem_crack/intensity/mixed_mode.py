"""A flat 3D crack under shear: the equivalent K that grows it, and how far it would turn."""

import math
from collections.abc import Sequence

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.problem.channels import STEADY, Channel

_STRAIGHT_ENOUGH = 5.0  # degrees
_MATTERS = 0.3  # of the front's largest K: a point with less hardly grows


def equivalent(K: Floats, nu: float) -> Floats:
    """Return the K_I that releases the energy of K [..., mode].

    Where the crack is pressed shut, the shear counts for ever less, and the result is negative.
    """
    opening, shear = K[..., 0], np.hypot(K[..., 1], K[..., 2] / math.sqrt(1 - nu))
    whole = np.hypot(opening, shear)
    return np.where(opening >= 0, whole, opening + shear**3 / np.maximum(whole, 1e-100) ** 2)


def with_equivalent(K: Floats, channels: Sequence[Channel], peak: Floats, nu: float) -> Floats:
    """Return K [channel, point, mode] with equivalent values in place of K_I.

    They give the equivalent of K's range, and that of K at the `peak` weights of the channels.
    """
    found = K.copy()
    # The shear's range counts whichever way the load goes that opens the crack.
    ways = np.where(peak < 0, -1.0, 1.0)[:, None]
    found[..., 0] = ways * equivalent(ways[..., None] * K, nu)
    if STEADY in channels:
        at_peak = equivalent(np.einsum("c,cpm->pm", peak, K), nu)
        found[channels.index(STEADY), :, 0] += at_peak - peak @ found[..., 0]
    return found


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
