"""What a growth run must refuse, warn of, or own up to."""

import math

import numpy as np

from fem_crack.analyses import validity
from fem_crack.growth.driver import Driver, at_level, envelope
from fem_crack.growth.integrator import Step
from fem_crack.growth.quadrature import standstill
from fem_crack.growth.resistance import Resistance
from fem_crack.intensity import handbook
from fem_crack.loading.spectrum import Spectrum
from fem_crack.model.arrays import Floats
from fem_crack.model.errors import InputError
from fem_crack.model.problem import Problem
from fem_crack.model.units import MPA_SQRT_M

_STRAIGHT_ENOUGH = 3.0  # degrees of kink
_FAR_FROM_STRAIGHT = 45.0


def _kinks(step: Step, spectrum: Spectrum) -> Floats:
    """The turn, in degrees, that maximum hoop stress asks of each tip at its most open."""
    ends = np.array([at_level(step.K, level) for level in spectrum.levels])
    opening, sliding = ends[ends[..., 0].argmax(axis=0), np.arange(ends.shape[1])].T
    is_open = opening > -1e-2 * np.abs(sliding)
    turn = 2 * np.arctan2(2 * np.abs(sliding), opening + np.hypot(opening, 8**0.5 * sliding))
    # A tip that carries next to nothing goes nowhere, whichever way it points.
    matters = np.hypot(opening, sliding) > 0.02 * np.abs(ends).max()
    return np.degrees(turn) * (is_open & matters)


def refuse_if_unanswerable(
    step: Step, spectrum: Spectrum, resistance: Resistance, first: bool
) -> None:
    k_max, k_min = envelope(step.K, *spectrum.levels)
    if resistance.compression is None and ((k_max > 0) & (k_min < -1e-3 * k_max)).any():
        raise InputError(
            f"growth.compression: K_min is negative ({k_min.min() / MPA_SQRT_M:.3g} MPa√m), and "
            'the life depends on how that counts; set it to "ignore" (K_min = 0) or "full"'
        )
    if first and (kink := _kinks(step, spectrum).max()) > _FAR_FROM_STRAIGHT:
        raise InputError(
            f"crack: a tip would turn by {kink:.0f}°, and growth is straight ahead only; "
            "draw the crack's last segment in the direction that it will take"
        )


def warnings(
    problem: Problem, steps: list[Step], spectrum: Spectrum, resistance: Resistance
) -> list[str]:
    tables, first = problem.tables, steps[0]
    peaks = np.array([envelope(step.K, *spectrum.levels)[0] for step in steps])
    found = validity.tolerance_warnings((s.node.front.error.max() for s in steps), tables.solve)
    if tables.solve.k == "handbook":
        found += handbook.range_warnings(problem, (step.lengths[0] for step in steps))
    found += validity.plasticity_warnings(
        (length, K, ligament, tables.material)
        for step, row in zip(steps, peaks, strict=True)
        for length, K, ligament in zip(step.lengths, row, step.node.around.ligament, strict=True)
    )
    for tip in np.flatnonzero(peaks.max(axis=0) <= 0):
        found.append(
            f"K_I ≤ 0 at tip {tip} throughout the cycles: the faces overlap, and it does not grow."
        )
    if 1 < first.rates.max() < math.inf:
        found.append(
            f"The crack starts at {first.rates.max():.3g} mm/cycle: the units look wrong. "
            "Check growth.rate_unit, growth.k_unit and the load."
        )
    turning = [step for step in steps if _kinks(step, spectrum).max() > _STRAIGHT_ENOUGH]
    if turning:
        found.append(
            f"The crack was grown straight on K_I alone, but from a = "
            f"{turning[0].lengths.max():.4g} mm K_II would turn it, by up to "
            f"{max(_kinks(step, spectrum).max() for step in turning):.0f}°. The real path "
            "curves, and the real life may be shorter."
        )
    return found + _borderline_start(first, Driver(spectrum, (resistance,) * len(first.lengths)))


def _borderline_start(first: Step, driver: Driver) -> list[str]:
    front = first.node.front
    error = float(front.error.max())
    halts = [standstill(driver, front.K * (1 + sign * error), front.section) for sign in (-1, 1)]
    names = [halt[0] if halt else "growth" for halt in halts]
    if names[0] == names[1]:
        return []
    return [
        f"At the start, K is within its error ({error:.2g}) of the line between "
        f"{names[0]} and {names[1]}."
    ]


def notes(problem: Problem, steps: list[Step], resistance: Resistance) -> list[str]:
    found = []
    if math.isinf(resistance.toughness):
        found.append("Fracture was not checked: the case gives no toughness.")
    if math.isinf(resistance.flow_stress):
        found.append("Net-section collapse was not checked: the case gives no strength.")
    elif problem.specimen is None:
        found.append("Net-section collapse was not checked: only specimens have a limit load.")
    if len(steps) == 1 and steps[0].stop in ("fracture", "collapse"):
        found.append("The initial crack is already beyond the critical length.")
    return found
