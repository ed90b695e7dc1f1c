"""Whether a scatter's samples can share one crack's solves, and what each then brings to them."""

from typing import Any

import numpy as np

from fem_crack.analyses.grow.inputs import GrowthInputs
from fem_crack.analyses.grow.materials import material_zones
from fem_crack.analyses.scatter.samples import SampledParameter, Samples
from fem_crack.analyses.scatter.sampling import Drawn
from fem_crack.case.case import Case, Tables
from fem_crack.core.keys import look_up
from fem_crack.growth.material import MaterialZone
from fem_crack.problem.channels import STEADY

_SIZES_OF_A_LOAD = (
    *("force", "moment", "torque", "stress", "bending_stress", "pressure", "traction", "pin"),
)


def shared_samples(case: Case, run: GrowthInputs, variables: list[Drawn]) -> Samples | str:
    """Return the samples if they can share one K history, else the key that prevents it."""
    tables, coupled = case.tables, run.source.coupled
    lengths, scales = None, np.ones(len(variables[0].values))
    reversed_ = np.zeros(len(scales), bool)
    sampled: list[list[SampledParameter]] = [[] for _ in run.zones]
    if len(run.spectrum.channels) > 1:
        return "load.history"
    if run.source.continues:
        return "[continuing]"
    if coupled and tables.assessment:
        return "[assessment]"
    if coupled and run.is_retarded:
        return "growth.retardation"
    if run.source.outlasts_collapse and tables.material and tables.material.flow_stress:
        return "a ligament that may yield through"
    for drawn in variables:
        table, _, key = drawn.key.rpartition(".")
        if table in ("crack", "crack.0") and key == "length" and not coupled:
            lengths = drawn.values
        elif (own := _whole_load(tables, run, drawn.key)) and _path_ignores_load(run):
            reversed_ = reversed_ | (drawn.values / own <= 0)
            scales = scales * drawn.values / own
        elif (kind := table.rpartition(".")[2]) == "growth" or (
            kind == "material" and key in _strengths(run)
        ):
            ends = [material_zones(end) for end in drawn.at_ends(case)]
            follows = [
                _stated(a, kind, key) != _stated(b, kind, key) for a, b in zip(*ends, strict=True)
            ]
            if coupled and kind == "growth" and not (key in ("C", "rate_factor") and all(follows)):
                return drawn.key
            for number in np.flatnonzero(follows):
                sampled[number].append((kind, key, drawn.values))
        else:
            return drawn.key
    if reversed_.all():
        return "a reversed load"
    scales[reversed_] = np.median(scales[~reversed_])  # a stand-in, until their own runs
    return Samples(run.zones, lengths, scales, sampled, reversed_)


def _stated(zone: MaterialZone, table: str, key: str) -> Any:
    """Return a zone's value of one key of [growth] or [material]."""
    stated = zone.material.growth if table == "growth" else zone.material.properties
    return getattr(stated, key, None)


def _strengths(run: GrowthInputs) -> tuple[str, ...]:
    """Return the keys of [material] that only decide failure, and so may vary along one path."""
    # The yield strength also sizes the plastic zone, and scales a U table.
    if run.is_retarded or any(zone.material.tabulated_closure for zone in run.zones):
        return ("toughness", "tensile_strength")
    return ("toughness", "tensile_strength", "yield_strength")


def _whole_load(tables: Tables, run: GrowthInputs, key: str) -> float | None:
    """Return the key's own value if every cycle is in proportion to it, else None."""
    if key == "cycles.scale":
        return tables.cycles.scale if tables.cycles else None
    cyclic = [(index, load) for index, load in enumerate(tables.load) if not load.steady]
    if len(cyclic) != 1 or not run.source.follows_loads:
        return None
    index, load = cyclic[0]
    kinds = load.given(*_SIZES_OF_A_LOAD)
    steps = key.removeprefix("load.").removeprefix(f"{index}.").split(".")
    if not key.startswith("load.") or steps[:1] != kinds:
        return None
    own = look_up(tables, key)[0]
    return own if own and abs(own) == abs(getattr(load, steps[0])) else None


def _path_ignores_load(run: GrowthInputs) -> bool:
    """Return whether the crack takes the same path and shape at any size of the cyclic loads."""
    steady = STEADY in run.source.channels
    if not run.source.coupled:
        return not (steady and run.source.turns)
    laws = [zone.material for zone in run.zones]
    one_power = len({getattr(law.growth, "m", None) for law in laws}) == 1 and all(
        law.growth.law in ("paris", "walker")
        and not (law.growth.threshold or law.tabulated_closure)
        for law in laws
    )
    return one_power and not steady
