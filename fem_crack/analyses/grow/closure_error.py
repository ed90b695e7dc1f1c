"""What the error of a U table does to a life."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.growth.material import GrowthMaterial, MaterialZone
from fem_crack.growth.rates import RateModel
from fem_crack.growth.steps import Step
from fem_crack.loading.sequence import LoadSequence

_MOST_SLOWING = 1e4  # stands for a crack that a lower U would arrest


def cycles_error(spectrum: LoadSequence, steps: list[Step]) -> float:
    """Return the most by which the error of U could change the cycles that the steps took."""
    fewest, most = _cycles_range(spectrum, steps)
    return max(most - steps[-1].cycles, steps[-1].cycles - fewest)


def notes(spectrum: LoadSequence, steps: list[Step]) -> list[str]:
    """Say what the life's ± holds of the error of U, or that it omits it."""
    closures = [zone.material.closure for step in steps for zone in step.zones]
    found = []
    if any(closure.omits_error for closure in closures):
        found.append(
            "The U table has rows with no error, so the ± omits the error of their U, which is "
            "often the largest. A table from `fem-crack closure` has it."
        )
    if not any(closure.extremes for closure in closures):
        return found
    if steps[-1].stop not in ("arrest", "shear"):
        fewest, most = _cycles_range(spectrum, steps)
        found.append(
            f"Within the error of the U table, which any ± includes, this growth takes from "
            f"{fewest:,.0f} to {most:,.0f} cycles. A higher closure.elements_per_plastic_zone "
            "narrows that."
        )
    return found


def warnings(spectrum: LoadSequence, steps: list[Step]) -> list[str]:
    """Warn of an arrest that the error of U puts in doubt."""
    last = steps[-1]
    if last.stop == "arrest" and _extreme_rates(spectrum, last.zones, last.K).any():
        return ["The arrest is not certain: within the error of the U table, the crack grows on."]
    return []


def _cycles_range(spectrum: LoadSequence, steps: list[Step]) -> tuple[float, float]:
    """Return the fewest and the most cycles over the same growth, with U at its extremes."""
    fewest = most = steps[-1].cycles
    changes: dict[tuple[int, ...], Floats] = {}  # for each material, by each extreme of its table
    for before, step in pairwise(steps):
        if before.source is not step.source or not any(m.closure.extremes for m in step.materials):
            continue
        slowings = []
        for K in (before.K, step.K):
            rate = RateModel(spectrum, step.materials).rates(K).sum()
            if 0 < rate < np.inf:
                extremes = _extreme_rates(spectrum, step.zones, K)
                slowings.append(rate / np.maximum(extremes, rate / _MOST_SLOWING))
        if slowings:
            change = (np.mean(slowings, axis=0) - 1) * (step.cycles - before.cycles)
            key = tuple(id(zone.material) for zone in step.zones)
            changes[key] = changes.get(key, 0.0) + change
    for change in changes.values():
        fewest += min(float(change.min()), 0.0)
        most += max(float(change.max()), 0.0)
    return fewest, most


def _extreme_rates(spectrum: LoadSequence, zones: tuple[MaterialZone, ...], K: Floats) -> Floats:
    """Return the sum of the front points' rates, with U at each of its extremes."""
    materials = [zone.material for zone in zones]
    count = max(len(material.closure.extremes) for material in materials)
    rate_models = (
        RateModel(spectrum, tuple(_at_extreme(material, index) for material in materials))
        for index in range(count)
    )
    return np.array([rate_model.rates(K).sum() for rate_model in rate_models])


def _at_extreme(material: GrowthMaterial, index: int) -> GrowthMaterial:
    extremes = material.closure.extremes
    if not extremes:
        return material
    return replace(material, tabulated_closure=extremes[index % len(extremes)])
