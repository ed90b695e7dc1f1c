"""Warnings and notes about how a run's laws and closure models were used."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fem_crack.growth.driver import envelope
from fem_crack.growth.integrator import Step
from fem_crack.growth.kernels import K_SCALE
from fem_crack.growth.resistance import Resistance
from fem_crack.growth.user_law import UserKernel
from fem_crack.loading.spectrum import Spectrum
from fem_crack.model.arrays import Floats
from fem_crack.model.growth_rules import Range
from fem_crack.model.units import MPA_SQRT_M

_MOST_CYCLES = 300  # looked at for each step: the most damaging ones
_MINOR_SHARE = 0.05  # of a step's growth, judged by ΔK³
_LIKE_RATIO = 0.05


def _in_use(steps: list[Step]) -> list[Resistance]:
    return list({id(b.resistance): b.resistance for step in steps for b in step.bands}.values())


def warnings(spectrum: Spectrum, steps: list[Step]) -> list[str]:
    found = []
    for resistance in _in_use(steps):
        growth, law = resistance.growth, resistance.law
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
        if isinstance(law.rate, UserKernel):
            found += _undefined_rates(law.rate, resistance, _cycles(resistance, spectrum, steps))
        found += _range_warnings(resistance, spectrum, steps)
    return list(dict.fromkeys(found))


class _Cycles(NamedTuple):
    """The most damaging cycles that open one tip at one step."""

    length: float
    duration: float  # the cycles that the step stands for
    delta_K: Floats  # in the law's unit
    ratio: Floats
    K_max: Floats  # in MPa√m
    weight: Floats


def _cycles(resistance: Resistance, spectrum: Spectrum, steps: list[Step]) -> Iterator[_Cycles]:
    rows, growth = spectrum.distinct, resistance.growth
    rows = rows[np.argsort(rows[:, 2] * (rows[:, 0] - rows[:, 1]) ** 3)[-_MOST_CYCLES:]]
    times = np.array([step.cycles for step in (steps[0], *steps, steps[-1])])
    for step, duration in zip(
        steps, np.nan_to_num(times[2:] - times[:-2], posinf=0) / 2, strict=True
    ):
        extremes = np.array([envelope(step.K, high, low) for high, low, _ in rows])
        for tip in (t for t, band in enumerate(step.bands) if band.resistance is resistance):
            opened = extremes[:, 0, tip] > 0
            k_max, k_min = extremes[opened, :, tip].T
            span = k_max - (k_min if resistance.compression == "full" else np.maximum(k_min, 0))
            weight = rows[opened, 2] * span**3 * (span > growth.threshold)
            yield _Cycles(
                step.lengths[tip],
                duration,
                span / growth.k_size,
                1 - span / k_max,
                k_max / MPA_SQRT_M,
                weight,
            )


def _undefined_rates(
    kernel: UserKernel, resistance: Resistance, met: Iterator[_Cycles]
) -> list[str]:
    closure, scale = resistance.closure, resistance.rules[K_SCALE] * resistance.growth.k_size
    for cycles in met:
        for span, ratio in np.array([cycles.delta_K, cycles.ratio]).T[cycles.weight > 0]:
            span *= scale * closure.U(ratio, 0.0, closure.constants)
            with np.errstate(all="ignore"):
                rate = kernel.checked(span, ratio)
            if not 0 <= rate < np.inf:
                meaning = "fracture" if kernel(span, ratio, None) else "no growth"
                return [
                    f"growth.function gives {rate:.3g} at ΔK = {span:.4g} and R = {ratio:.3g}, "
                    f"which was taken as {meaning}."
                ]
    return []


def _range_warnings(resistance: Resistance, spectrum: Spectrum, steps: list[Step]) -> list[str]:
    closure, (least, most) = resistance.closure, resistance.closure.peaks
    model = (
        "The U table"
        if resistance.tabulated_closure
        else f"The {resistance.growth.closure} closure model"
    )
    checks: list[tuple[str, str, Range]] = [
        ("The law's table", "ΔK", resistance.law.delta_K),
        ("The law's table", "R", resistance.law.ratios),
        (model, "R", closure.ratios),
        (model, "K_max", (least / MPA_SQRT_M, most / MPA_SQRT_M)),
    ]
    growth = resistance.growth
    if growth.fitted_range:
        low, high = (K / growth.k_size for K in growth.fitted_range)
        checks.append(("The law's fit", "ΔK", (low, high)))
    if growth.fitted_ratios:
        checks.append(("The law's fit", "R", growth.fitted_ratios))
    elif growth.fitted_ratio is not None and not growth.closure:
        tested = max(growth.fitted_ratio, -math.inf if resistance.compression == "full" else 0.0)
        checks.append(("The law's fit", "R", (tested - _LIKE_RATIO, tested + _LIKE_RATIO)))
    checks = [check for check in checks if np.isfinite(check[2][1])]
    met = list(_cycles(resistance, spectrum, steps)) if checks else []
    return [
        f"{what} covers {name} from {low:.4g} to {high:.4g}, but is used {breach}."
        for what, name, (low, high) in checks
        for sign, limit in ((-1, low), (1, high))
        if (breach := _breach(met, name, sign, limit))
    ]


def _breach(met: list[_Cycles], name: str, sign: int, limit: float) -> str | None:
    """How far past one end of a range the damaging cycles go, from where, and for how long."""
    typical, lengths, spent = [], [], 0.0
    for cycles in met:
        values = {"R": cycles.ratio, "ΔK": cycles.delta_K, "K_max": cycles.K_max}[name]
        outside = cycles.weight * (sign * (values - limit) > 1e-9)
        if outside.sum() > _MINOR_SHARE * cycles.weight.sum():
            typical.append(np.average(values, weights=outside))
            lengths.append(cycles.length)
            spent += cycles.duration * outside.sum() / cycles.weight.sum()
    if not typical:
        return None
    share = 100 * spent / (sum(cycles.duration for cycles in met) or math.inf)
    how_long = f", for about {share:.0f} % of the life" if share >= 1 else ""
    worst = sign * max(sign * value for value in typical)
    return f"{'up' if sign > 0 else 'down'} to {worst:.4g} from a = {lengths[0]:.4g} mm{how_long}"


def notes(steps: list[Step]) -> list[str]:
    found = []
    for growth in (resistance.growth for resistance in _in_use(steps)):
        if growth.source:
            found.append(f"The law's source: {growth.source}.")
        if growth.closure and growth.fitted_ratio is None:
            found.append("With closure, the law's constants are taken as those of ΔK_eff.")
        elif growth.closure:
            found.append(
                f"The law's constants, fitted on ΔK at R = {growth.fitted_ratio:g}, were converted "
                "to ΔK_eff" + "; closure_factor cancels in that" * bool(growth.closure_factor) + "."
            )
    return list(dict.fromkeys(found))
