"""How a pin bears on a round hole: as a pressure that falls away from the crown as a cosine."""

import cmath
import math

import numpy as np

from fem_crack.core.arrays import PlanePoints
from fem_crack.geometry.edges import Edge, Loop, unit
from fem_crack.geometry.loads import EdgeLoad


def contact(hole: Loop, push: complex, contact_angle: float) -> list[complex]:
    """Return the start, the crown and the end of the contact, for a pin that pushes that way."""
    center, crown = hole[0].center or 0j, hole[0].radius * unit(push or 1 + 0j)
    return [center + crown * cmath.exp(1j * math.radians(contact_angle) * k) for k in (1, 0, -1)]


def bearing(hole: Loop, force: complex, contact_angle: float, thickness: float) -> EdgeLoad:
    """Return the pressure of a pin whose force is that, over plus and minus an angle in degrees."""
    center, half = hole[0].center or 0j, math.radians(contact_angle)
    frequency = math.pi / (2 * half)
    # The integral of cos(frequency θ) cos θ over the contact.
    resultant = half * sum(np.sinc((frequency + side) * half / math.pi) for side in (-1, 1))
    peak = abs(force) / (hole[0].radius * thickness * resultant)

    def traction(points: PlanePoints, _: PlanePoints) -> PlanePoints:
        angles = np.angle((points - center) / (force or 1.0)).clip(-half, half)
        return peak * np.cos(frequency * angles) * unit(points - center)

    start, crown, end = contact(hole, force, contact_angle)
    return EdgeLoad((Edge(start, crown, center), Edge(crown, end, center)), traction)
