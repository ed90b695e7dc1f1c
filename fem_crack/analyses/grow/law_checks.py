"""Warnings and notes about how a run's laws and closure models were used."""

import math
from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from fem_crack.case.growth_table import Growth, Range
from fem_crack.core.arrays import Floats
from fem_crack.core.display import Unit, current_display, show_length
from fem_crack.core.units import MPA_SQRT_M
from fem_crack.growth.kernels import K_SCALE, extremes
from fem_crack.growth.material import GrowthMaterial
from fem_crack.growth.steps import Step
from fem_crack.growth.user_law import UserKernel
from fem_crack.loading.sequence import LoadSequence

_MOST_CYCLES = 300  # looked at for each step: the most damaging ones
_MINOR_SHARE = 0.05  # of a step's growth, judged by ΔK³
_LIKE_RATIO = 0.05
_ROUNDING = 2e-3  # of a range's end: two solves of one K may differ by this much
_NEAR_ONE = 1 - 1e-9  # closure models divide by 1 − R


def _in_use(steps: list[Step]) -> list[GrowthMaterial]:
    return list({id(b.material): b.material for step in steps for b in step.zones}.values())


def warnings(spectrum: LoadSequence, steps: list[Step]) -> list[str]:
    """Warn of closure counted twice, of a user's law, and of a law used beyond its data."""
    found = []
    for material in _in_use(steps):
        growth, law = material.growth, material.law
        if growth.closure and (growth.holds_ratio or law.ratios[0] < law.ratios[1] < 1):
            found.append(
                f"The {growth.law} law already accounts for R, so with closure the effect of the "
                "mean load is counted twice."
            )
        if isinstance(law.rate, UserKernel) and law.rate.obstacle:
            found.append(
                "growth.function could not be compiled, so its cycles ran in plain Python, some "
                f"hundred times slower. Numba said: {law.rate.obstacle}"
            )
        validities = _validities(material)
        if validities or isinstance(law.rate, UserKernel):
            met = list(_cycles(material, spectrum, steps))
            if isinstance(law.rate, UserKernel):
                found += _undefined_rates(law.rate, met)
            for validity, sign in product(validities, (-1, 1)):
                found += _breach(validity, met, sign, growth)
    return list(dict.fromkeys(found))


class _Cycles(NamedTuple):
    """The most damaging cycles that open one tip at one step."""

    length: float
    duration: float  # the cycles that the step stands for
    delta_K: Floats  # as the law gets it: in its own unit, and after closure
    ratio: Floats
    K_max: Floats  # in MPa√mm
    weight: Floats


def _cycles(
    material: GrowthMaterial, spectrum: LoadSequence, steps: list[Step]
) -> Iterator[_Cycles]:
    """Yield the cycles that each tip met at each step that it took in one material."""
    growth, closure = material.growth, material.closure
    times = np.array([step.cycles for step in (steps[0], *steps, steps[-1])])
    for step, duration in zip(
        steps, np.nan_to_num(times[2:] - times[:-2], posinf=0) / 2, strict=True
    ):
        for tip in (t for t, zone in enumerate(step.zones) if zone.material is material):
            rows, K = spectrum.cycles_at(step.K[:, tip, 0])
            damage = rows[:, 2] * (rows[:, 0] - rows[:, 1]) ** 3
            if len(rows) > _MOST_CYCLES:
                rows = rows[damage.argpartition(-_MOST_CYCLES)[-_MOST_CYCLES:]]
            ends = np.reshape([extremes(high, low, *K) for high, low, _ in rows], (-1, 2))
            opened = ends[:, 0] > 0
            k_max, k_min = ends[opened].T
            span = k_max - (k_min if material.compression == "full" else np.maximum(k_min, 0))
            ratio = 1 - span / k_max
            threshold = growth.threshold_at_zero_ratio * (1 - ratio) ** growth.threshold_exponent
            weight = rows[opened, 2] * span**3 * (span > threshold)
            delta_K = span * material.parameters[K_SCALE]
            if growth.closure:
                pairs = zip(ratio.tolist(), k_max.tolist(), strict=True)
                delta_K *= [closure.U(min(R, _NEAR_ONE), K, closure.constants) for R, K in pairs]
            yield _Cycles(step.lengths[tip], duration, delta_K, ratio, k_max, weight)


def _undefined_rates(kernel: UserKernel, met: list[_Cycles]) -> list[str]:
    """Warn of the first damaging cycle for which a user's law gave no usable rate."""
    for cycles in met:
        for span, ratio in np.array([cycles.delta_K, cycles.ratio]).T[cycles.weight > 0]:
            with np.errstate(all="ignore"):
                rate = kernel.checked(span, ratio)
            if not 0 <= rate < np.inf:
                meaning = "fracture" if kernel(span, ratio, None) else "no growth"
                return [
                    f"growth.function gives {rate:.3g} at ΔK = {span:.4g} and R = {ratio:.3g}, "
                    f"which was taken as {meaning}."
                ]
    return []


class _Validity(NamedTuple):
    """The range of one quantity over which a law or a closure model is backed by data."""

    what: str
    name: str  # "ΔK", in the law's unit; "R"; or "K_max", in MPa√mm
    limits: Range
    limits_at: Callable[[Floats], tuple[Floats, Floats]] | None = None  # where they depend on R


def _validities(material: GrowthMaterial) -> list[_Validity]:
    """Return every finite range within which a material's law and closure model hold."""
    growth, law, closure = material.growth, material.law, material.closure
    model = "The U table" if material.tabulated_closure else f"The {growth.closure} closure model"
    found = [
        _Validity("The law's table", "ΔK", law.delta_K, law.delta_K_at),
        _Validity("The law's table", "R", law.ratios),
        _Validity(model, "R", closure.ratios),
        _Validity(model, "K_max", closure.peaks),
    ]
    if growth.fitted_range:
        low, high = (K / growth.k_size for K in growth.fitted_range)
        found.append(_Validity("The law's fit", "ΔK", (low, high)))
    if growth.fitted_ratios:
        found.append(_Validity("The law's fit", "R", growth.fitted_ratios))
    elif growth.fitted_ratio is not None and not growth.closure:
        tested = max(growth.fitted_ratio, -math.inf if material.compression == "full" else 0.0)
        found.append(_Validity("The law's fit", "R", (tested - _LIKE_RATIO, tested + _LIKE_RATIO)))
    return [validity for validity in found if math.isfinite(validity.limits[1])]


def _breach(validity: _Validity, met: list[_Cycles], sign: int, growth: Growth) -> list[str]:
    """Warn of damaging cycles past one end of a range: how far, from where, and for how long."""
    typical, lengths, spent = [], [], 0.0
    for cycles in met:
        values = {"R": cycles.ratio, "ΔK": cycles.delta_K, "K_max": cycles.K_max}[validity.name]
        limits = validity.limits_at(cycles.ratio) if validity.limits_at else validity.limits
        limit = limits[1] if sign > 0 else limits[0]
        outside = cycles.weight * (sign * (values - limit) > _ROUNDING * np.abs(limit) + 1e-9)
        if outside.sum() > _MINOR_SHARE * cycles.weight.sum():
            typical.append([np.average(v, weights=outside) for v in (values, cycles.ratio)])
            lengths.append(cycles.length)
            spent += cycles.duration * outside.sum() / cycles.weight.sum()
    if not typical:
        return []
    worst, ratio = max(typical, key=lambda pair: sign * pair[0])
    (low, high), where = validity.limits, ""
    if validity.limits_at:
        low, high = np.ravel(validity.limits_at(np.array([ratio])))
        where = f" at R = {ratio:.3g}"
    name = "ΔK_eff" if validity.name == "ΔK" and growth.closure else validity.name
    unit = Unit("", 1.0) if validity.name == "R" else current_display().K
    size = {"R": 1.0, "ΔK": growth.k_size / MPA_SQRT_M, "K_max": 1 / MPA_SQRT_M}[validity.name]
    covered = f"from {unit.show(low * size, 4)} to {unit.with_name(high * size, 4)}{where}"
    share = 100 * spent / (sum(cycles.duration for cycles in met) or math.inf)
    how_long = f", for about {share:.0f} % of the life" if share >= 1 else ""
    return [
        f"{validity.what} covers {name} {covered}, "
        f"but is used {'up' if sign > 0 else 'down'} to {unit.show(worst * size, 4)} from "
        f"a = {show_length(lengths[0], 4)}{how_long}."
    ]


def notes(steps: list[Step]) -> list[str]:
    """Return the notes on each law's source, and on what its constants mean under closure."""
    found = []
    for growth in (material.growth for material in _in_use(steps)):
        if growth.source:
            found.append(f"The law's source: {growth.source}.")
        by_range_alone = growth.law in ("paris", "piecewise-paris") and not growth.closure
        if growth.retardation == "willenborg" and by_range_alone:
            found.append(
                "Willenborg's model lowers R, which this law ignores, so it retards only the "
                "cycles whose K_min it takes to zero."
            )
        if growth.closure and growth.fitted_ratio is None:
            found.append("With closure, the law's constants are taken as those of ΔK_eff.")
        elif growth.closure:
            cancels = "; closure_factor cancels in that" if growth.closure_factor else ""
            found.append(
                f"The law's constants, fitted on ΔK at R = {growth.fitted_ratio:g}, were converted "
                f"to ΔK_eff{cancels}."
            )
    return list(dict.fromkeys(found))
