"""Growth cycle by cycle, for when the order of the cycles matters."""

import math
from dataclasses import replace
from typing import NoReturn

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError
from fem_crack.growth import kernels
from fem_crack.growth.increment import GrowthState, Increment, IncrementLimits
from fem_crack.growth.interpolant import KInterpolant
from fem_crack.growth.rates import RateModel
from fem_crack.loading.histories import SAME_MIX, Histories
from fem_crack.loading.spectrum import Spectrum
from fem_crack.problem.channels import CYCLIC, STEADY

STATIONS = 257
_BETWEEN_PAUSES = 10_000_000  # compiled code hears Ctrl-C only when it returns
_MOST_COUNTS = 40  # in one increment
_NEVER = 1e30
_NO_SAMPLES = np.zeros((0, 0))
EVENTS = {
    kernels.ARRIVED: None,
    kernels.LENGTH: "length",
    kernels.CYCLES: "cycles",
    kernels.FRACTURE: "fracture",
    kernels.COLLAPSE: "collapse",
    kernels.ARREST: "arrest",
}


def station_table(K: Floats, net_section: Floats) -> Floats:
    """Return K_I and the net section's stresses as the kernels' [station, front point, column]."""
    columns = [*K[:, :3, :, 0].swapaxes(0, 1)]
    columns += [net_section[:, c.index, :, kind] for kind in (0, 1) for c in (CYCLIC, STEADY)]
    columns.append(np.full(columns[0].shape, _NEVER))
    for further in range(3, K.shape[1], 2):
        columns += [K[:, further, :, 0], K[:, further + 1, :, 0]]
        columns += [net_section[:, further, :, kind] for kind in (0, 1)]
    return np.ascontiguousarray(np.stack(columns, axis=-1))


def _breaking(rate_model: RateModel, K: Floats, net_section: Floats) -> Floats | float:
    """Return the K_I [station, front point] of a peak that is on the line, if any comes near it."""
    few = np.arange(0, STATIONS, (STATIONS - 1) // 16)
    if all(rate_model.severities(K[n], net_section[n])[0].max() < 1 for n in few[::8]):
        return _NEVER
    found = np.array([rate_model.breaking_intensities(K[n], net_section[n]) for n in few])
    return np.transpose([np.interp(np.arange(STATIONS), few, own) for own in found.T])


class CycleLoop:
    """The compiled loop over a sequence's rows, with a limit on the rows that a run may apply."""

    def __init__(self, most_work: float) -> None:
        self._most_work, self._work = most_work, 0

    def check_affordable(self, work: float) -> None:
        """Raise InputError if so many more rows would pass the limit."""
        if self._work + work > self._most_work:
            self._refuse()

    def _refuse(self) -> NoReturn:
        raise InputError(
            f"solve.max_cycles: the run needs more than {self._most_work:.3g} cycles one by one; "
            "raise the limit, set stop.cycles, or gate out small cycles with cycles.gate"
        )

    def run(
        self,
        rate_model: RateModel,
        interpolant: KInterpolant,
        start: GrowthState,
        goal: IncrementLimits,
    ) -> Increment:
        """Apply the cycles in order along the interpolated K, up to the goal or an event.

        Independent loads are counted anew whenever their mix has changed.
        """
        sequence = rate_model.spectrum
        if isinstance(sequence, Spectrum):
            return self._apply(sequence, _NO_SAMPLES, rate_model, interpolant, start, goal)
        assert isinstance(sequence, Histories)
        turn = sequence.turn(interpolant(np.linspace(start.s, goal.s, 9))[0])
        counts = min(max(math.ceil(turn / (2 * SAME_MIX)), 1), _MOST_COUNTS)
        for s in np.linspace(start.s, goal.s, counts + 1)[1:].tolist():
            K, net_section = interpolant((start.s + s) / 2)
            worst = rate_model.net_section_use(net_section).argmax(axis=0).tolist()
            rows = Spectrum(sequence.in_order(K, worst if net_section.any() else []))
            piece = replace(goal, s=s)
            increment = self._apply(rows, sequence.samples, rate_model, interpolant, start, piece)
            if increment.event:
                break
            start = increment.end
        return increment

    def _apply(
        self,
        spectrum: Spectrum,
        samples: Floats,
        rate_model: RateModel,
        interpolant: KInterpolant,
        start: GrowthState,
        goal: IncrementLimits,
    ) -> Increment:
        """Run the compiled loop over one set of rows."""
        K, net_section = interpolant(np.linspace(start.s, goal.s, STATIONS))
        table = station_table(K, net_section / rate_model.flow_stresses[:, None])
        if rate_model.is_assessed:
            table[..., kernels.BREAKING] = _breaking(rate_model, K, net_section)
        may_collapse = bool(len(samples) or rate_model.net_section_use(net_section).max() >= 1)

        points, held = np.zeros((len(start.lengths), 5)), np.empty_like(table[0])
        points[:, kernels.ROOM] = goal.lengths - start.lengths
        points[:, kernels.PLASTIC_END] = start.plastic_ends - start.lengths
        kernel, functions = rate_model.fast(kernels.run_cycles)
        material = (functions, rate_model.constants, rate_model.parameters)
        row, left = spectrum.position(start.cycles)
        event, cycles = kernels.PAUSED, start.cycles
        while event == kernels.PAUSED:
            self.check_affordable(1)
            # One call must be able to see a whole pass, to recognise arrest.
            batch = int(
                min(
                    self._most_work - self._work,
                    _BETWEEN_PAUSES + 2 * len(spectrum.rows),
                )
            )
            limits = (goal.s - start.s, row, left, goal.cycles - cycles, batch, may_collapse)
            event, point, row, left, taken, work = kernel(
                spectrum.rows, samples, table, *material, points, held, *limits
            )
            cycles += taken
            self._work += work
        s = goal.s if event == kernels.ARRIVED else start.s + points[:, kernels.ADVANCE].sum()
        cycles = goal.cycles if event == kernels.CYCLES else cycles
        end = GrowthState(
            s,
            start.lengths + points[:, kernels.ADVANCE],
            cycles,
            start.lengths + points[:, kernels.PLASTIC_END],
        )
        return Increment(end, EVENTS[event], point, by_cycles=True)
