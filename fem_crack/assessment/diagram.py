"""Where a flaw lies on the diagram, and how far that is from its line."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from fem_crack.assessment import lines
from fem_crack.case.assessment_table import Assessment
from fem_crack.case.tables import Material, material_value
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError
from fem_crack.geometry.flow_curve import FlowCurve

_HEAT_TREATED = 0.3  # of the yield strength: that across a weld, which is the higher
_SCAN = np.linspace(0, 1, 65)[:, None]


class Driving(NamedTuple):
    """What drives points of a flaw, in MPa√mm and MPa. The arrays have one shape."""

    primary: Floats  # K
    secondary: Floats  # K of the stresses that the case states
    per_stress: Floats  # K of 1 MPa over the whole flaw
    reference: Floats  # stress

    def scaled(self, factor: Any) -> "Driving":
        """Return it with the primary loads times a factor."""
        return self._replace(primary=factor * self.primary, reference=factor * self.reference)


@dataclass(frozen=True)
class Diagram:
    """One material's line, with the rules for secondary stress."""

    settings: Assessment
    line: lines.Line
    yield_strength: float
    flow_stress: float
    cut_off: float  # the Lr of plastic collapse

    def residual_stress(self, reference: Any) -> Any:
        """Return the weld's uniform residual stress, which a high primary load relaxes."""
        if self.settings.residual == "as-welded":
            return self.yield_strength * np.clip(1.4 - reference / self.flow_stress, 0.4, 1.0)
        return self.yield_strength * _HEAT_TREATED * bool(self.settings.residual)

    def secondary(self, driving: Driving) -> Floats:
        """Return the K of all secondary stress. One that shuts the flaw is not counted on."""
        welding = self.residual_stress(driving.reference) * driving.per_stress
        return np.maximum(driving.secondary + welding, 0.0)

    def interaction(self, driving: Driving) -> Floats:
        """Return χ = K_s Lr/K_p, which measures how secondary stress adds to plasticity."""
        loaded = driving.primary > 0
        Lr = driving.reference / self.yield_strength
        return self.secondary(driving) * Lr * loaded / np.where(loaded, driving.primary, 1.0)

    def place(self, driving: Driving, toughness: Any) -> tuple[Floats, Floats]:
        """Return Kr and Lr."""
        Lr = driving.reference / self.yield_strength
        if not (self.settings.residual or driving.secondary.any()):
            return np.maximum(driving.primary, 0.0) / toughness, Lr
        secondary, chi, rho = self.secondary(driving), self.interaction(driving), 0 * Lr
        if self.settings.secondary == "V":
            V = np.minimum(1 + 0.2 * Lr + 0.02 * chi * (1 + 2 * Lr), 3.1 - 2 * Lr)
            secondary = secondary * np.where(Lr < 1.05, V, 1.0)
        else:
            rho = np.where(chi < 5.2, 0.1 * chi**0.714 - 0.007 * chi**2 + 3e-5 * chi**5, 0.25)
            rho = rho * np.clip(4 * (1.05 - Lr), 0, 1)
        return np.maximum(driving.primary + secondary, 0.0) / toughness + rho, Lr

    def severity(self, driving: Driving, toughness: Any) -> Floats:
        """Return Kr over the line's height, which is 1 on the line. The cut-off is left out."""
        Kr, Lr = self.place(driving, toughness)
        return Kr / np.maximum(self.line(np.minimum(Lr, self.cut_off)), 1e-9)

    def reserve(self, driving: Driving, toughness: Any, scans: int = 2) -> Floats:
        """Return the factor on the primary loads at which each point first leaves the diagram.

        One scan finds it roughly, but is exact where it is 1. Two find it to five figures.
        """
        collapse = self.cut_off * self.yield_strength
        steepest = np.maximum(driving.reference / collapse, driving.primary / toughness)
        highest, points = 1 / np.maximum(steepest, 1e-12), np.arange(len(steepest))
        factors = _SCAN * highest
        factors[np.abs(factors - 1).argmin(axis=0).clip(1, len(_SCAN) - 2), points] = np.minimum(
            highest, 1
        )
        factors.sort(axis=0)
        for _ in range(scans):
            excess = self.severity(driving.scaled(factors), toughness) - 1
            outside = excess >= 0
            outside[-1] = True
            first = outside.argmax(axis=0)
            before = np.maximum(first - 1, 0)
            low, high = factors[before, points], factors[first, points]
            factors = low + _SCAN * (high - low)
        under, over = excess[before, points], np.maximum(excess[first, points], 0)
        return low + (high - low) * np.minimum(under, 0) / np.minimum(under - over, -1e-300)


@dataclass(frozen=True)
class Criterion:
    """A case's [assessment], with what its line needs beyond one material's numbers."""

    settings: Assessment
    curve: FlowCurve | None = None  # for Option 2
    own_line: lines.Line | None = None  # from finite elements
    highest_cut_off: float = np.inf  # that of the part's other materials

    def diagram(self, material: Material | None) -> Diagram:
        """Return the diagram of a material, or refuse one that lacks what the line needs."""
        strength, method = material_value(material, "yield_strength"), self.settings.method
        assert material and material.flow_stress
        line = self.own_line or lines.api_579
        if method == "bs7910-1":
            tensile = material.tensile_strength or strength
            E, plateau = material_value(material, "E"), self.settings.plateau
            line = lines.option_1(E, strength, tensile, plateau)
        elif method == "bs7910-2":
            if self.curve is None:
                raise InputError("material.curve: is missing; Option 2 needs it or ramberg_osgood")
            line = lines.option_2(material_value(material, "E"), strength, self.curve)
        cut_off = min(material.flow_stress / strength, self.highest_cut_off)
        return Diagram(self.settings, line, strength, material.flow_stress, cut_off)
