"""The reference stresses of BS 7910 for flaws in plates and cylinders, as net sections."""

import math

from fem_crack.geometry.net_section import NetSection
from fem_crack.intensity.flaws.cylinder import AxialWall, CylinderWall
from fem_crack.intensity.flaws.formula import PartThroughFormula
from fem_crack.intensity.flaws.in_walls import EmbeddedFlaw, InWall
from fem_crack.problem.channels import Channel

_AXIAL_MARGIN = 1.2  # on the hoop stress


def reference_section(
    formula: PartThroughFormula, channel: Channel, restrained: bool
) -> NetSection:
    """Return the stresses whose `share_of_limit(1)` is the flaw's reference stress.

    A plate that is not `restrained` bends under the offset of its ligament.
    """
    own = formula.net_section(channel)
    if not isinstance(formula, InWall) or isinstance(formula, EmbeddedFlaw):
        return own
    wall, t, c = formula.wall, formula.thickness, formula.sizes[-1]
    left = 1.0
    if not formula.is_through:
        lost = formula.sizes[0] / t * max(c / (c + t), 2 * c / wall.width)
        left = (1 - lost) ** 2
    if isinstance(wall, CylinderWall):
        # Only the hoop stress of a thick wall has any bending to speak of.
        is_axial = isinstance(wall, AxialWall)
        bending = abs(wall.stress(channel, 0.0, t).bending) if is_axial else 0.0
        direct = own.direct * (_AXIAL_MARGIN if is_axial else 1.0)
        return NetSection(direct + math.copysign(2 * bending / (3 * left), direct))
    if formula.is_through:
        return own
    stress = wall.primary_stress(channel)
    bending = stress.bending + (0.0 if restrained else 3 * lost * stress.membrane)
    return NetSection(stress.membrane / math.sqrt(left), 2 * bending / (3 * left))
