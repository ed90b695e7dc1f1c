"""What a life was made from, for a checker: its case, its laws and its spectrum."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from fem_crack.analyses.grow.inputs import GrowthInputs
from fem_crack.analyses.grow.result import Exceedance, LawCurve
from fem_crack.case.case import Case, as_json
from fem_crack.case.growth_table import Growth
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError, SolveError
from fem_crack.core.units import MPA_SQRT_M
from fem_crack.growth.material import GrowthMaterial
from fem_crack.growth.rates import RateModel
from fem_crack.results.base import XY

_RANGES = np.geomspace(0.5, 200, 70)  # MPa√m
_RATES = (1e-12, 1e-3)  # m/cycle
_MOST_LEVELS = 40


def provenance(case: Case, run: GrowthInputs) -> dict[str, Any]:
    """Return the fields that every `Grown` result has."""
    sequence = run.spectrum
    materials = {zone.name: zone.material for zone in run.zones} if case.tables.growth else {}
    return {
        "source": run.source.name,
        "laws": as_json(case.laws),
        "case": as_json(case.stated),
        "law_curves": [_curve(run, name, material) for name, material in materials.items()],
        "exceedances": list(map(_exceedance, sequence.own_cycles())) if sequence.has_order else [],
    }


def _curve(run: GrowthInputs, zone: str | None, material: GrowthMaterial) -> LawCurve:
    high, low = run.spectrum.levels
    ratio = float(np.clip(low / high, -2, 0.95)) if high > 0 else 0.0
    ratio = ratio if material.compression == "full" else max(ratio, 0.0)
    model, points = RateModel(run.spectrum, (material,)), []
    for delta_K in _RANGES.tolist():
        peak = delta_K * MPA_SQRT_M / (1 - ratio)
        with suppress(InputError, SolveError):  # a user's function may refuse what no run asked
            rate = model.cycle_rate(peak, ratio * peak, 0) / 1000
            if _RATES[0] < rate < _RATES[1] and peak < material.toughness:
                points.append((delta_K, rate))
    equation = (f"In {zone}: " if zone else "") + " ".join(_sentences(material.growth))
    return LawCurve(zone=zone, equation=equation, ratio=ratio, points=points)


def _sentences(law: Growth) -> Iterator[str]:
    """Yield the law's equation with its constants, in its own units, and what modifies it."""
    names = ("C", "m", "n", "p", "q", "gamma", "Kc")
    values = {name: getattr(law, name) for name in names if hasattr(law, name)}
    if "Kc" in values:
        values["Kc"] /= law.k_size
    constants = "".join(f", {name} = {value:.6g}" for name, value in values.items())
    yield f"da/dN = {law.equation}{constants.replace(',', '; with', 1)}."
    yield f"The rate is in {law.rate_unit} and K in {law.k_unit}."
    if law.rate_factor != 1:
        yield f"The rate is multiplied by {law.rate_factor:g}."
    if law.threshold:
        with_ratio = f" (1 − R)^{law.threshold_exponent:g}" if law.threshold_exponent else ""
        yield f"The threshold is ΔK_th = {law.threshold / law.k_size:.4g}{with_ratio}."
    if law.closure is not None:
        yield "ΔK is first multiplied by the U of its closure model."
    if law.compression == "ignore":
        yield "A negative K_min counts as zero."
    if law.retardation:
        yield f"Overloads retard it by {law.retardation.title()}'s model."


def _exceedance(rows: Floats) -> Exceedance:
    """Return the curves of cycles that are rows of high, low and count."""
    valleys = [(-level, count) for level, count in _reaching(-rows[:, 1], rows[:, 2])]
    return Exceedance(peaks=_reaching(rows[:, 0], rows[:, 2]), valleys=valleys)


def _reaching(levels: Floats, counts: Floats) -> list[XY]:
    """Return falling levels with the cycles that reach them. Of many, a few are kept."""
    order = np.argsort(-levels)
    levels, totals = levels[order], counts[order].cumsum()
    kept = np.flatnonzero(np.append(np.diff(levels) < 0, True))
    if len(kept) > _MOST_LEVELS:
        kept = kept[np.unique(np.geomspace(1, len(kept), _MOST_LEVELS).round().astype(int)) - 1]
    return list(zip(levels[kept].tolist(), totals[kept].tolist(), strict=True))
