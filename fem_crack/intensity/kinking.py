"""Which way a tip turns under mixed mode, and the K that it then has.

Angles are in radians, anticlockwise from straight ahead. K may be in any one unit.
"""

import math

import numpy as np

from fem_crack.core.arrays import Floats

_ANGLES = np.radians(np.linspace(0, 100, 2001))


def hoop_stress_angle(K_I: float, K_II: float) -> float:
    """Return the angle of the largest hoop stress.

    Erdogan and Sih, "On the crack extension in plates under plane loading and transverse shear".
    """
    return -2 * math.atan2(2 * K_II, K_I + math.hypot(K_I, 8**0.5 * K_II))


def kink_angle(rule: str, K_I: float, K_II: float, kolosov: float) -> float:
    """Return the angle by which a tip turns, under one of the rules of `solve.path`.

    Every rule steers K_II to zero, so they differ only at a real kink.
    """
    hoop = hoop_stress_angle(K_I, K_II)
    if rule == "hoop-stress" or abs(hoop) < 0.1:
        return hoop
    theta = math.copysign(1, hoop) * _ANGLES
    cos, sin = np.cos(theta), np.sin(theta)
    if rule == "energy-release":  # Hussain, Pu and Underwood
        share = np.abs(theta) / math.pi
        modes = (1 + 3 * cos**2) * K_I**2 - 8 * sin * cos * K_I * K_II
        modes += (9 - 5 * cos**2) * K_II**2
        return float(
            theta[(((1 - share) / (1 + share)) ** share / (3 + cos**2) ** 2 * modes).argmax()]
        )
    density = (1 + cos) * (kolosov - cos) * K_I**2  # Sih's, whose first minimum counts
    density += 2 * sin * (2 * cos - kolosov + 1) * K_I * K_II
    density += ((kolosov + 1) * (1 - cos) + (1 + cos) * (3 * cos - 1)) * K_II**2
    return float(theta[(np.diff(density) > 0).argmax()]) or hoop


def at_angle(K: Floats, angle: float) -> Floats:
    """Return K [..., mode] of the hoop and shear stress on a ray: to first order, a kink's K."""
    c, s = math.cos(angle / 2), math.sin(angle / 2)
    return K @ np.array([[c**3, s * c**2], [-3 * s * c**2, c * (1 - 3 * s**2)]])


def equivalent_intensity(K_I: float, K_II: float) -> float:
    """Return the K_I that gives the same largest hoop stress as K_I and K_II together."""
    return float(at_angle(np.array([K_I, K_II]), hoop_stress_angle(K_I, K_II))[0])


def equivalent_in_three_modes(K: Floats, nu: float) -> float:
    """Return the equivalent of K_I and K_II, with K_III added by its share of the energy."""
    return math.hypot(equivalent_intensity(max(K[0], 0.0), K[1]), K[2] / math.sqrt(1 - nu))
