"""What a growth run must refuse, warn of, or own up to."""

import math
from itertools import groupby, pairwise

import numpy as np

from fem_crack.analyses.common import validity
from fem_crack.analyses.grow.inputs import GrowthInputs
from fem_crack.case.case import Tables
from fem_crack.core.arrays import Floats
from fem_crack.core.display import show_intensity, show_length, show_rate
from fem_crack.core.errors import InputError
from fem_crack.core.units import MPA_SQRT_M
from fem_crack.growth import shear
from fem_crack.growth.quadrature import stop_reason
from fem_crack.growth.rates import RateModel
from fem_crack.growth.steps import Step
from fem_crack.intensity.sources.protocol import Course
from fem_crack.loading.sequence import LoadSequence

NO_LIFE_IN_SHEAR = (
    "K_II could grow or break a tip that K_I does not grow, and that is not modelled, so the life "
    "is not known; `grow` shows where"
)
_STRAIGHT_ENOUGH = 3.0  # degrees of kink
_FAR_FROM_STRAIGHT = 45.0


def _kinks(step: Step, spectrum: LoadSequence) -> Floats:
    """Return the turn, in degrees, that maximum hoop stress asks of each tip.

    It is the largest of those at the cycle's two ends and of the range between them.
    """
    if step.source.is_free_form:  # its source counts the shear, and warns of the turn
        return np.zeros(len(step.lengths))
    if not step.K[..., 1].any():
        return np.zeros(len(step.lengths))
    ends = spectrum.ends(step.K)
    if len(spectrum.channels) > 1:  # the shear at the one lowest sample is a matter of chance
        ends[1] = ends[0]
    is_open = ends[..., 0] > -1e-2 * np.abs(ends[..., 1])
    states = np.concatenate([ends, [spectrum.ranges(step.K)]])
    opening, sliding = np.maximum(states[..., 0], 0), np.abs(states[..., 1])
    turn = 2 * np.arctan2(2 * sliding, opening + np.hypot(opening, 8**0.5 * sliding))
    # Shear that is small beside the ranges of K turns nothing, whatever K_I is at that moment.
    matters = sliding > 0.025 * states[2].max()
    matters[:2] &= is_open & (sliding[:2] > 0.025 * ends[..., 0].max(axis=0))
    return np.degrees(turn * matters).max(axis=0) * is_open.any(axis=0)


def refuse_if_unanswerable(step: Step, spectrum: LoadSequence, first: bool) -> None:
    """Raise InputError if the case does not say how compression counts, or a path is far off."""
    k_max, k_min = spectrum.envelope(step.K)
    unsaid = np.array([zone.material.compression is None for zone in step.zones])
    if (unsaid & (k_max > 0) & (k_min < -1e-3 * k_max)).any():
        raise InputError(
            f"growth.compression: K_min is negative ({show_intensity(k_min.min(), 3)}), and "
            'the life depends on how that counts; set it to "ignore" (K_min = 0) or "full"'
        )
    if first and (kink := _kinks(step, spectrum).max()) > _FAR_FROM_STRAIGHT:
        raise InputError(
            f"crack: a tip would turn by {kink:.0f}° from the way that it is grown; either "
            'solve.path is "straight", or the cycles shear it in a way that the peak load does not'
        )


def warnings(tables: Tables, run: GrowthInputs, steps: list[Step]) -> list[str]:
    """Return the warnings on a run's K, its plasticity, its shut or sheared tips and its start."""
    spectrum, first = run.spectrum, steps[0]
    peaks = [spectrum.envelope(step.K)[0] for step in steps]
    if level := run.limits.limit_load:
        limits = (spectrum.held_at(level).envelope(step.K)[0] for step in steps)
        peaks = list(map(np.maximum, peaks, limits))
    found = _source_warnings(steps)
    materials = {zone.name: zone.material for zone in tables.zone}
    # A diagram's line accounts for the plasticity at failure, but not for that in the growth.
    found += validity.plasticity_warnings(
        (length, K, ligament, materials[zone.name] if zone.name else tables.material)
        for step, row in zip(steps, peaks, strict=True)
        for length, K, ligament, zone in zip(
            step.lengths, row, step.solved.limits.ligament, step.zones, strict=True
        )
    )
    opened = {
        number
        for step, row in zip(steps, peaks, strict=True)
        for number, K in zip(step.ids, row, strict=True)
        if K > 0
    }
    found += [_shut_warning(first, spectrum, i) for i in first.listed if first.ids[i] not in opened]
    if steps[-1].stop == "shear":
        found.append(_shear_warning(steps[-1], spectrum))
    if 1 < first.rates.max() < math.inf:
        found.append(
            f"The crack starts at {show_rate(first.rates.max(), 3)}: the units look wrong. "
            "Check growth.rate_unit, growth.k_unit and the load."
        )
    turning = [step for step in steps if _kinks(step, spectrum).max() > _STRAIGHT_ENOUGH]
    if turning:
        found.append(
            f"From a = {show_length(turning[0].lengths.max(), 4)} the cycles hold a K_II that the "
            "path does not follow, worth a turn of up to "
            f"{max(_kinks(step, spectrum).max() for step in turning):.0f}°. It is left out of the "
            "rate, so the real life may be shorter."
        )
    return [*found, *_retardation_warnings(steps), *_borderline_start(first, spectrum)]


def _source_warnings(steps: list[Step]) -> list[str]:
    """Return what each source that the crack grew through has to say of its own K."""
    found = []
    for source, group in groupby(steps, lambda step: step.source):
        own = list(group)
        course = Course(
            states=[step.solved.state for step in own],
            lengths=np.array([step.lengths for step in own]),
            largest_error=max(step.solved.values.error.max() for step in own),
            stop=own[-1].stop,
            point=own[-1].point,
            is_last=own[-1] is steps[-1],
        )
        found += source.warnings(course)
    return list(dict.fromkeys(found))


def _retardation_warnings(steps: list[Step]) -> list[str]:
    """Warn if a retarded tip enters a zone of another yield strength, which the ± cannot cover."""
    for before, step in pairwise(steps):
        if step.source is not before.source:
            continue
        for length, old, new in zip(before.lengths, before.materials, step.materials, strict=True):
            if old.plastic_zone and new.plastic_zone and old.plastic_zone != new.plastic_zone:
                return [
                    f"At a = {show_length(length, 4)} a retarded tip enters a zone of another "
                    "yield strength. The delay there depends on where in the sequence it arrives, "
                    "which the ± omits; vary crack.length a little to see how much."
                ]
    return []


def _shut_warning(step: Step, spectrum: LoadSequence, index: int) -> str:
    """Return the warning for a front point that no cycle opens."""
    tip = step.ids[index]
    ends = spectrum.superposed(step.K[:, index]) / MPA_SQRT_M
    if not ends.any():
        return f"The loads give no K at tip {tip}, so it does not grow."
    warning = (
        f"K_I ≤ 0 at tip {tip} throughout the cycles: the faces overlap, and it does not grow."
    )
    if (sliding := np.abs(ends[:, 1]).max()) > shear.NOTICEABLE * np.abs(ends[:, 0]).max():
        warning += (
            f" Its K_II of {show_intensity(sliding * MPA_SQRT_M, 3)}, which could grow or break "
            "it, is not modelled."
        )
    return warning


def _shear_warning(last: Step, spectrum: LoadSequence) -> str:
    """Return the warning for a run that stopped because shear could grow or break a tip."""
    tip = last.point or 0
    sliding = float(np.abs(spectrum.superposed(last.K[:, tip, 1])).max())
    return (
        f"The life is not known. At a = {show_length(last.lengths[tip], 4)}, tip {last.ids[tip]} "
        f"has a K_II of {show_intensity(sliding, 3)} that could grow or break it, and growth by "
        "shear is not modelled."
    )


def _borderline_start(first: Step, spectrum: LoadSequence) -> list[str]:
    """Warn if K's error could decide between arrest, growth and failure at the start."""
    solved, rate_model = first.solved, RateModel(spectrum, first.materials)
    error = float(solved.values.error.max())
    halts = [
        stop_reason(rate_model, solved.K * (1 + sign * error), solved.net_section)
        for sign in (-1, 1)
    ]
    names = [halt[0] if halt else "growth" for halt in halts]
    if names[0] == names[1]:
        return []
    return [
        f"At the start, K is within its error ({error:.2g}) of the line between "
        f"{names[0]} and {names[1]}."
    ]


def notes(run: GrowthInputs, steps: list[Step]) -> list[str]:
    """Return the notes on checks that were not made, on hand-overs, and on a critical start."""
    found, last = [], steps[-1]
    met = list({id(zone): zone for step in steps for zone in step.zones}.values())
    for check, limit, need in (
        ("Fracture", "toughness", "toughness"),
        ("Net-section collapse", "flow_stress", "strength"),
    ):
        if lacking := [zone for zone in met if math.isinf(getattr(zone.material, limit))]:
            places = ", ".join(zone.name or "the part outside the zones" for zone in lacking)
            where = f" in {places}" if len(lacking) < len(met) else ""
            found.append(f"{check} was not checked{where}: the case gives no {need}.")
        elif limit == "flow_stress" and not run.checks_collapse:
            found.append(f"{check} was not checked: this K or these loads have no limit load.")
    found += dict.fromkeys(step.note for step in steps if step.note)
    if run.source.name == "newman-raju":
        found.append(
            "Tip 0 is the deepest point, whose length is the depth; tip 1 is at the surface."
        )
    has_depth = any(point.measure == "depth" for point in run.source.points)
    if has_depth and last.critical and last.point is not None and last.point in last.listed:
        size = last.source.points[last.point].name or last.source.points[last.point].measure
        is_half = size == "length" and run.source.name == "newman-raju"
        found.append(f"It breaks when its {'half length' if is_half else size} is critical.")
    if last.stop == "fracture" and last.point not in (None, *last.listed):
        K = float(run.spectrum.envelope(last.K)[0][last.point])
        found.append(
            f"It breaks between the front's named points, where K_max is {show_intensity(K, 4)}."
        )
    if steps[-1].stop in ("fracture", "collapse") and not steps[-1].critical:
        later = "through" if len(steps[-1].ids) == 1 else "broken-through"
        which = "initial" if steps[-1].source is run.source else later
        found.append(f"The {which} crack is already beyond the critical length.")
    return found
