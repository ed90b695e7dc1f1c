"""A crack grown on a stand-in material, to learn its way and the K along it."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fem_crack.analyses.grow.inputs import GrowthInputs
from fem_crack.analyses.grow.materials import revise
from fem_crack.case.laws import Paris
from fem_crack.growth.material import GrowthMaterial
from fem_crack.growth.steps import Step
from fem_crack.loading.sequence import LoadSequence
from fem_crack.loading.spectrum import Spectrum

# It has no threshold, so it goes wherever any law would.
REFERENCE_LAW = {
    "law": "paris",
    "C": 1e-12,
    "m": 3,
    "rate_unit": "mm/cycle",
    "k_unit": "MPa*sqrt(mm)",
}


def spanning_cycle(spectrum: LoadSequence, scales: tuple[float, float] = (1, 1)) -> LoadSequence:
    """Return one cycle that spans all of a sequence's cycles, at any scale between the two.

    Independent loads have none, and stay as they are.
    """
    if not isinstance(spectrum, Spectrum):
        return spectrum
    levels = np.outer(spectrum.levels, scales)
    return Spectrum(np.array([[levels.max(), levels.min(), 1.0]]))


def pilot_run(
    run: GrowthInputs, breaks: bool, scales: tuple[float, float] = (1, 1)
) -> Iterator[tuple[Step, tuple[int, ...]]]:
    """Yield the steps of a crack that nothing arrests, each with the numbers of its tips' zones.

    It stops at fracture or collapse only if `breaks`. Coupled tips keep their own law, since that
    shapes the crack. `scales` are the extreme factors on the load that its K must serve.
    """
    coupled = run.source.coupled

    def stand_in(own: GrowthMaterial) -> GrowthMaterial:
        limits = (own.toughness, own.flow_stress) if breaks else (math.inf, math.inf)
        criterion = own.criterion if breaks else None
        if coupled:
            # A critical size exists even where the crack would never grow to it.
            dropped = {"threshold": 0.0, "threshold_at_high_ratio": None} if breaks else {}
            growth = own.growth.model_copy(update={"retardation": None, **dropped})
            kept = replace(revise(own, growth, own.properties), criterion=criterion)
            return replace(kept, toughness=limits[0], flow_stress=limits[1], plastic_zone=0)
        paris = Paris.model_validate(REFERENCE_LAW)
        return GrowthMaterial(
            paris, paris.build(None), *limits, properties=own.properties, criterion=criterion
        )

    zones = [replace(zone, material=stand_in(zone.material)) for zone in run.zones]
    numbers = {id(zone): number for number, zone in enumerate(zones)}
    spectrum = run.spectrum if coupled else spanning_cycle(run.spectrum, scales)
    limits = replace(run.limits, cycles=math.inf)
    for step in replace(run, spectrum=spectrum, zones=zones, limits=limits).steps("quadrature"):
        own = tuple(numbers[id(zone)] for zone in step.zones)
        yield replace(step, zones=tuple(run.zones[number] for number in own)), own
