"""Tell the crushing of a hole's edge by its pin from the collapse of a section.

A plane model crushes at about the flow stress. Real metal there thickens, is held by the pin and
its washers, and bears twice as much; and no crack has a part in it.
"""

from dataclasses import dataclass

import numpy as np

from fem_crack.core.arrays import Floats, Mask, PlanePoints
from fem_crack.yielding.model import YieldingModel

_HALF_ANGLE = np.radians(70)
_CRUSHED, _SPARED = 1.5, 2.5  # in radii of the hole
_MOST_OF_IT = 0.7  # of the dissipation
_STRONGER = 3.0


@dataclass(frozen=True)
class Bearing:
    """The metal in front of a pin."""

    centre: complex
    crown: complex  # from the centre to where the pin pushes

    def holds(self, points: PlanePoints, radii: float) -> Mask:
        local = (points - self.centre) / self.crown
        return (np.abs(local) < radii) & (np.abs(np.angle(local)) < _HALF_ANGLE)


def strengthening(bearings: list[Bearing], points: PlanePoints) -> Floats:
    """Return the factor on the strength at points that keeps these from being crushed."""
    is_spared = np.any([each.holds(points, _SPARED) for each in bearings], axis=0)
    return np.where(is_spared, _STRONGER, 1.0)


def crushed(model: YieldingModel, forces: Floats, dissipation: Floats) -> list[Bearing]:
    """Return every loaded hole's bearing, if most of a mechanism's dissipation lies in those."""
    mesh, found = model.mesh, []
    for hole in model.body.loops[1:]:
        if (centre := hole[0].center) is not None:
            radius = abs(hole[0].start - centre)
            is_on_it = np.abs(np.abs(mesh.points - centre) / radius - 1) < 1e-6
            push = forces.view(complex)[is_on_it].sum()
            if abs(push) > 1e-6 * np.abs(forces).sum():
                found.append(Bearing(centre, radius * push / abs(push)))
    inside = np.any([each.holds(mesh.centroids, _CRUSHED) for each in found], axis=0)
    return found if (dissipation * inside).sum() > _MOST_OF_IT * dissipation.sum() else []
