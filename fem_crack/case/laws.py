"""Growth laws. Each is a rate function and a table of its keys; list a new one in `AnyFormula`.

A rate function takes ΔK, R and the constants `c` that its table builds, and returns da/dN, all in
the law's own units. It returns infinity past a pole: that is fracture. docs/laws.md says which
formulas are second-hand.
"""

import math
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fem_crack.case.growth_table import Growth, Law
from fem_crack.case.tables import Material, material_value
from fem_crack.core import units
from fem_crack.core.errors import InputError
from fem_crack.core.schema import Intensity, KeyProblem, Number, Positive, Strength, Table, unit_of

Coefficient = Annotated[Number, Positive]
Exponent = Annotated[Number, Field(gt=0, le=30)]
Toughness = Annotated[Intensity, Positive]


def paris(delta_K: float, ratio: float, c: Any) -> float:
    """Return C ΔK^m, for c = (C, m).

    Paris and Erdogan, "A critical analysis of crack propagation laws".
    """
    return c[0] * delta_K ** c[1]


class Paris(Growth):
    """The keys of Paris's law."""

    equation = "C ΔK^m"
    law: Literal["paris"]
    C: Coefficient
    """The coefficient."""
    m: Exponent
    """The exponent."""

    def build(self, material: Material | None) -> Law:
        return Law(paris, [self.C, self.m])


def piecewise_paris(delta_K: float, ratio: float, c: Any) -> float:
    """Return C ΔK^m of the segment that holds ΔK. `c` is each one's C, m and upper end in turn."""
    at = 0
    while delta_K > c[at + 2]:
        at += 3
    return c[at] * delta_K ** c[at + 1]


class Segment(Table):
    """One segment of a piecewise Paris law."""

    C: Coefficient
    """The coefficient. A bare [C, m] gives both."""
    m: Exponent
    """The exponent."""


def _segment_table(row: Any) -> Any:
    """Return a bare [C, m] as a segment's table."""
    return dict(zip("Cm", row, strict=True)) if isinstance(row, list) and len(row) == 2 else row


class PiecewiseParis(Growth):
    """The keys of a law that is several straight lines on log-log axes."""

    equation = "C ΔK^m, with C and m by segment"
    law: Literal["piecewise-paris"]
    segments: Annotated[
        tuple[Annotated[Segment, BeforeValidator(_segment_table)], ...], Field(min_length=1)
    ]
    """The segments, from low to high ΔK."""
    breakpoints: tuple[Toughness, ...] | None = None
    """The ΔK at each join; where the lines cross, unless given."""

    @model_validator(mode="after")
    def _segments_follow_each_other(self) -> Self:
        ends = self._ends()
        if len(ends) != len(self.segments) - 1:
            raise KeyProblem("breakpoints", f"give {len(self.segments) - 1}, one for each join")
        if not all(low < high for low, high in pairwise([0.0, *ends, math.inf])):
            shown = ", ".join(f"{end:.4g}" for end in ends)
            raise KeyProblem(
                "segments" if self.breakpoints is None else "breakpoints",
                f"the joins, at ΔK = {shown} {self.k_unit}, do not rise; list the segments from "
                "low to high ΔK, or give rising `breakpoints`",
            )
        return self

    def _ends(self) -> list[float]:
        """Return the ΔK of each join in the law's unit: as stated, or where the lines cross."""
        if self.breakpoints is not None:
            return [K / self.k_size for K in self.breakpoints]
        logs = [
            math.log(a.C / b.C) / (b.m - a.m) if a.m != b.m else math.inf
            for a, b in pairwise(self.segments)
        ]
        return [math.exp(log) if log < 700 else math.inf for log in logs]

    def build(self, material: Material | None) -> Law:
        rows = zip(self.segments, [*self._ends(), math.inf], strict=True)
        return Law(piecewise_paris, [value for s, end in rows for value in (s.C, s.m, end)])


def walker(delta_K: float, ratio: float, c: Any) -> float:
    """Return C (ΔK / (1 − R)^(1 − γ))^m, for c = (C, m, γ).

    Walker, "The effect of stress ratio during crack propagation and fatigue for 2024-T3 and 7075-T6
    aluminum".
    """
    return c[0] * (delta_K / (1 - ratio) ** (1 - c[2])) ** c[1]


class Walker(Growth):
    """The keys of Walker's law."""

    holds_ratio = True
    equation = "C (ΔK/(1 − R)^(1 − gamma))^m"
    law: Literal["walker"]
    C: Coefficient
    """The coefficient at R = 0."""
    m: Exponent
    """The exponent."""
    gamma: Annotated[Number, Field(ge=0, le=1.5)]
    """Walker's γ; 1 leaves R without effect."""

    def build(self, material: Material | None) -> Law:
        return Law(walker, [self.C, self.m, self.gamma])


def forman(delta_K: float, ratio: float, c: Any) -> float:
    """Return C ΔK^m / ((1 − R) K_c − ΔK), for c = (C, m, K_c).

    Forman, Kearney and Engle, "Numerical analysis of crack propagation in cyclic-loaded
    structures".
    """
    margin = (1 - ratio) * c[2] - delta_K
    return c[0] * delta_K ** c[1] / margin if margin > 0 else math.inf


class Forman(Growth):
    """The keys of Forman's law."""

    holds_ratio = True
    equation = "C ΔK^m/((1 − R) Kc − ΔK)"
    law: Literal["forman"]
    C: Coefficient
    """The coefficient."""
    m: Exponent
    """The exponent."""
    Kc: Toughness
    """The K at which the crack runs."""

    def build(self, material: Material | None) -> Law:
        return Law(forman, [self.C, self.m, self.Kc / self.k_size])


def newman_coefficients(alpha: float, peak_over_flow: float) -> list[float]:
    """Return A₀ to A₃ of the opening function f(R), for a constraint α and S_max/σ_flow.

    Newman, "A crack opening stress equation for fatigue crack growth".
    """
    A0 = (0.825 - 0.34 * alpha + 0.05 * alpha**2) * math.cos(math.pi * peak_over_flow / 2) ** (
        1 / alpha
    )
    A1 = (0.415 - 0.071 * alpha) * peak_over_flow
    A3 = 2 * A0 + A1 - 1
    return [A0, A1, 1 - A0 - A1 - A3, A3]


def newman(ratio: float, k_max: float, c: Any) -> float:
    """Return U = (1 − f)/(1 − R), for c = `newman_coefficients`. It is also a closure model."""
    if ratio < 0:
        return (1 - c[0] - c[1] * max(ratio, -2.0)) / (1 - ratio)
    # (1 − f)/(1 − R) with the division done, since both vanish at R = 1.
    return min(1 - c[0] + (c[2] + c[3]) * ratio + c[3] * ratio**2, 1.0)


def nasgro(delta_K: float, ratio: float, c: Any) -> float:
    """Return the NASGRO equation's C (U ΔK)^n (1 − ΔK_th/ΔK)^p / (1 − K_max/K_c)^q.

    `c` is Newman's A₀ to A₃, then C, n, p, q, K_c, ΔK_th at R = 0, and C_th for R ≥ 0 and R < 0.
    """
    C, n, p, q, Kc, threshold = c[4], c[5], c[6], c[7], c[8], c[9]
    margin = 1 - delta_K / (1 - ratio) / Kc
    if margin <= 0:
        return math.inf
    U = newman(ratio, 0.0, c)
    threshold *= ((1 - c[0]) / U) ** (1 + (c[10] if ratio >= 0 else c[11]) * max(ratio, -2.0))
    if delta_K <= threshold:
        return 0.0
    return C * (U * delta_K) ** n * (1 - threshold / delta_K) ** p / margin**q


class Nasgro(Growth):
    """The keys of the NASGRO equation, which has no small-crack term here."""

    holds_threshold = holds_ratio = holds_negative_ratio = True
    equation = "C (U ΔK)^n (1 − ΔK_th/ΔK)^p/(1 − K_max/Kc)^q, with Newman's U"
    law: Literal["nasgro"]
    C: Coefficient
    """The coefficient."""
    n: Exponent
    """The exponent."""
    p: Annotated[Number, Field(ge=0)]
    """The exponent of the threshold's term."""
    q: Annotated[Number, Field(ge=0)]
    """The exponent of fracture's term."""
    Kc: Toughness
    """The K at which the crack runs."""
    threshold_at_high_ratio: Toughness | None = None
    """ΔK₁, at R → 1, in place of `threshold`."""
    C_th: Number = 0.0
    """How the threshold follows R ≥ 0."""
    C_th_negative: Number = 0.0
    """How the threshold follows R < 0."""

    @model_validator(mode="after")
    def _one_threshold(self) -> Self:
        if self.threshold and self.threshold_at_high_ratio:
            raise InputError("give threshold (at R = 0) or threshold_at_high_ratio, not both")
        if self.threshold_exponent:
            raise KeyProblem("threshold_exponent", "NASGRO's threshold follows R by C_th; use that")
        return self

    @property
    def threshold_at_zero_ratio(self) -> float:
        if self.threshold_at_high_ratio is None:
            return self.threshold
        A0 = newman_coefficients(self.alpha or math.nan, self.peak_over_flow)[0]
        return self.threshold_at_high_ratio / (1 - A0) ** (1 + self.C_th)

    def build(self, material: Material | None) -> Law:
        opening = newman_coefficients(self.alpha or math.nan, self.peak_over_flow)
        limits = [self.Kc / self.k_size, self.threshold_at_zero_ratio / self.k_size]
        shape = [self.C, self.n, self.p, self.q]
        return Law(nasgro, [*opening, *shape, *limits, self.C_th, self.C_th_negative])


def above_threshold(delta_K: float, ratio: float, threshold: float, exponent: float) -> float:
    """Return how far ΔK exceeds ΔK_th (1 − R)^γ, or 0 if it does not."""
    return max(delta_K - threshold * (1 - ratio) ** exponent, 0.0)


def hartman_schijve(delta_K: float, ratio: float, c: Any) -> float:
    """Return Hartman and Schijve's C ((ΔK − ΔK_th) / √(1 − K_max/K_c))^m.

    `c` is C, m, K_c, ΔK_th at R = 0, and the threshold's exponent.
    """
    margin = 1 - delta_K / (1 - ratio) / c[2]
    if margin <= 0:
        return math.inf
    return c[0] * (above_threshold(delta_K, ratio, c[3], c[4]) / math.sqrt(margin)) ** c[1]


class HartmanSchijve(Growth):
    """The keys of Hartman and Schijve's law."""

    holds_threshold = holds_ratio = True
    equation = "C ((ΔK − ΔK_th)/√(1 − K_max/Kc))^m"
    law: Literal["hartman-schijve"]
    C: Coefficient
    """The coefficient, often written D."""
    m: Exponent
    """The exponent, often written p."""
    Kc: Toughness
    """The K at which the crack runs, often written A."""

    def build(self, material: Material | None) -> Law:
        limits = [self.Kc / self.k_size, self.threshold / self.k_size]
        return Law(hartman_schijve, [self.C, self.m, *limits, self.threshold_exponent])


def strain_energy_density(delta_K: float, ratio: float, c: Any) -> float:
    """Return C (ΔK − ΔK_th)², for c = (C, ΔK_th at R = 0, the threshold's exponent)."""
    return c[0] * above_threshold(delta_K, ratio, c[1], c[2]) ** 2


class StrainEnergyDensity(Growth):
    """The keys of a law from low-cycle fatigue data: C = (1 − n′) ψ / (4 E I_n σ′_f ε′_f).

    Its constants are physical quantities, so it is the same law in any units. It is from Maksimović
    and Maksimović, "Improved Computation Method in Residual Life Estimation of Structural
    Components".
    """

    holds_threshold = True
    equation = "(1 − n′) ψ (ΔK − ΔK_th)²/(4 E I_n σ′_f ε′_f)"
    law: Literal["strain-energy-density"]
    rate_unit: Annotated[str, unit_of(units.RATE)] = units.RATE.internal
    """It has no effect on this law."""
    k_unit: Annotated[str, unit_of(units.INTENSITY)] = units.INTENSITY.internal
    """It has no effect on this law."""
    cyclic_exponent: Annotated[Number, Field(ge=0, lt=1)]
    """The cyclic hardening exponent, n′."""
    fatigue_strength: Strength
    """The fatigue strength coefficient, σ′_f."""
    fatigue_ductility: Annotated[Number, Field(gt=0, le=5)]
    """The fatigue ductility coefficient, ε′_f."""
    I_n: Coefficient
    """The constant I_n of the field round the tip."""
    psi: Coefficient
    """The constant ψ of the field round the tip."""

    def build(self, material: Material | None) -> Law:
        absorbed = (
            4
            * material_value(material, "E")
            * self.I_n
            * self.fatigue_strength
            * self.fatigue_ductility
        )
        C = (1 - self.cyclic_exponent) * self.psi / absorbed
        C *= self.k_size**2 / units.factor(self.rate_unit, units.RATE)
        return Law(
            strain_energy_density, [C, self.threshold / self.k_size, self.threshold_exponent]
        )


AnyFormula = (
    Paris | PiecewiseParis | Walker | Forman | Nasgro | HartmanSchijve | StrainEnergyDensity
)
