"""Tips that shear could grow or break, although K_I, which drives the growth here, does not."""

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.growth.rates import RateModel
from fem_crack.intensity.kinking import equivalent_intensity

NOTICEABLE = 0.1  # of |K_I|: less K_II adds little to an open tip, and friction holds a shut one
_NOISE = 0.01  # of the run's largest K: a smaller K_II may be numerical error


def sheared_point(rate_model: RateModel, K: Floats, arrested: bool, largest: float) -> int | None:
    """Return a front point at which K_II leaves the life unknown, if there is one.

    That is a shut tip whose K_II passes the toughness or, if the crack is `arrested`, a tip whose
    shear would still grow it. Both are judged by the K of maximum hoop stress, without friction.
    K is [growth channel, front point, mode], and `largest` is the largest K of the run so far.
    """
    for point, material in enumerate(rate_model.materials):
        if not K[:, point, 1].any():
            continue
        ends = rate_model.spectrum.superposed(K[:, point])
        opening, sliding = np.maximum(ends[:, 0], 0.0), ends[:, 1]
        if np.abs(sliding).max() <= max(NOTICEABLE * np.abs(ends[:, 0]).max(), _NOISE * largest):
            continue
        extremes = [opening.argmax(), sliding.argmax(), sliding.argmin()]
        peak = max(map(equivalent_intensity, opening[extremes], sliding[extremes]))
        if peak >= material.toughness and (arrested or not opening.any()):
            return point
        span = equivalent_intensity(np.ptp(opening), np.ptp(sliding))
        peak = max(peak, span)
        if arrested and rate_model.cycle_rate(peak, peak - span, point) > 0:
            return point
    return None
