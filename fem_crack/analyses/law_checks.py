"""Warnings and notes about how a run's laws and closure models were used."""

import numpy as np

from fem_crack.growth.driver import envelope
from fem_crack.growth.integrator import Step
from fem_crack.growth.resistance import Resistance
from fem_crack.growth.user_law import UserKernel
from fem_crack.loading.spectrum import Spectrum
from fem_crack.model.growth_rules import Range

_MOST_CYCLES = 300  # looked at for each step: the most damaging ones
_MINOR_SHARE = 0.05  # of a step's growth, judged by ΔK³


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
        found += _range_warnings(resistance, spectrum, steps)
    return list(dict.fromkeys(found))


def _range_warnings(resistance: Resistance, spectrum: Spectrum, steps: list[Step]) -> list[str]:
    growth, law = resistance.growth, resistance.law
    checks: list[tuple[str, str, Range]] = [
        ("The law's table", "ΔK", law.delta_K),
        ("The law's table", "R", law.ratios),
        (f"The {growth.closure} closure model", "R", resistance.closure.ratios),
    ]
    checks = [check for check in checks if np.isfinite(check[2][1])]
    rows = spectrum.distinct
    found: dict[tuple[str, str], str] = {}
    if checks and len(rows) > _MOST_CYCLES:
        rows = rows[np.argsort(rows[:, 2] * (rows[:, 0] - rows[:, 1]) ** 3)[-_MOST_CYCLES:]]
    for step in steps if checks else ():
        extremes = np.array([envelope(step.K, high, low) for high, low, _ in rows])
        for tip in (t for t, band in enumerate(step.bands) if band.resistance is resistance):
            k_max, k_min = extremes[extremes[:, 0, tip] > 0, :, tip].T
            span = k_max - (k_min if resistance.compression == "full" else np.maximum(k_min, 0))
            weight = rows[extremes[:, 0, tip] > 0, 2] * span**3 * (span > growth.threshold)
            values = {"ΔK": span / growth.k_size, "R": 1 - span / k_max}
            for what, name, (low, high) in checks:
                outside = weight * ((values[name] < low - 1e-9) | (values[name] > high + 1e-9))
                if outside.sum() > _MINOR_SHARE * weight.sum():
                    found.setdefault(
                        (what, name),
                        f"{what} covers {name} from {low:.4g} to {high:.4g}, but is used at "
                        f"{values[name][outside.argmax()]:.4g} from a = "
                        f"{step.lengths[tip]:.4g} mm.",
                    )
    return list(found.values())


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
