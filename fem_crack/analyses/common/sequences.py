"""From a case's [cycles] and its loads' own histories to one pass of the loads."""

import numpy as np

from fem_crack.analyses.common.validity import transition_warnings
from fem_crack.case.case import Case
from fem_crack.case.data_tables import Cycles, History
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError, error_context, required
from fem_crack.loading.histories import Histories
from fem_crack.loading.sequence import LoadSequence
from fem_crack.loading.spectrum import Spectrum
from fem_crack.problem.channels import Channel
from fem_crack.problem.kinds import table_key
from fem_crack.readers import blocks, signals
from fem_crack.readers.tables.columns import Remarks


def load_sequence(case: Case, remarks: Remarks) -> LoadSequence:
    """Return one pass of the case's loads, and add to `remarks` how it was read."""
    tables = case.tables
    stated: dict[str, History | None] = {}
    for index, load in enumerate(tables.load):
        if not load.steady and load.history not in stated.values():
            own = f"{table_key('load', index, len(tables.load))}.history"
            stated[own if load.history else "cycles.history"] = load.history
    cycles = tables.cycles or Cycles()
    if not any(stated.values()):
        return _of_cycles(case, cycles, remarks).scaled(cycles.scale)
    if tables.solve.is_users_own:
        raise InputError("load.history: a table or formula of K has no loads; use cycles.history")
    if "cycles.history" in stated and cycles.history is None:
        raise InputError(
            "cycles.history: is missing. Beside a load with its own history, every other load "
            "needs one too, or steady = true"
        )
    if "cycles.history" not in stated and (keys := cycles.given("ratio", "blocks", "history")):
        raise InputError(f"cycles.{keys[0]}: no load follows it, as each has a history; drop it")
    samples = {key: _read(case, key, own or cycles.history, remarks) for key, own in stated.items()}
    if len(samples) > 1:
        return _independent(case, samples, stated, remarks).scaled(cycles.scale)
    ((key, values),) = samples.items()
    return _counted(key, values, cycles).scaled(cycles.scale)


def _of_cycles(case: Case, cycles: Cycles, remarks: Remarks) -> Spectrum:
    """Return one pass of [cycles], before its `scale`."""
    if cycles.ratio is not None:
        return Spectrum.constant(cycles.ratio)
    if cycles.history is not None:
        key = "cycles.history"
        return _counted(key, _read(case, key, cycles.history, remarks), cycles)
    stated = required(cycles.blocks, "cycles")
    with error_context("cycles.blocks"):
        rows = blocks.read_blocks(stated, case.tables, case.origin.folder, remarks)
        if not np.any(rows[:, 0] > rows[:, 1]):
            raise InputError("holds no cycles")
    remarks.warnings += transition_warnings(rows)
    return Spectrum(rows)


def _read(case: Case, key: str, history: History | None, remarks: Remarks) -> Floats:
    assert history is not None
    with error_context(key):
        return signals.read_history(history, case.tables, case.origin.folder, remarks)


def _counted(key: str, values: Floats, cycles: Cycles) -> Spectrum:
    spectrum = Spectrum.of_history(values, cycles.gate or 0.0)
    if not len(spectrum.rows):
        raise InputError(f"{key}: holds no cycles{' as large as the gate' if cycles.gate else ''}")
    return spectrum


def _independent(
    case: Case, samples: dict[str, Floats], stated: dict[str, History | None], remarks: Remarks
) -> Histories:
    """Return several histories as channels, each of which holds its loads at their largest."""
    tables = case.tables
    signals.check_simultaneous(samples, tables.cycles.gate if tables.cycles else None)
    if any(support.fix == "pin" for support in tables.support):
        raise InputError(
            'support.fix: a "pin" bears where the sum of the loads pushes it, so K cannot be '
            "summed from several histories. Give the loads one history, or state each bolt's force "
            "as a `pin` load"
        )
    sizes = {key: float(np.abs(values).max()) or 1.0 for key, values in samples.items()}
    histories = Histories(
        np.array([values / sizes[key] for key, values in samples.items()]),
        tuple(Channel(f"the loads of {key}", sizes[key], 0, True, stated[key]) for key in samples),
    )
    if not histories.period:
        raise InputError(f"{', '.join(samples)}: hold no cycles")
    remarks.notes.append(
        f"K is summed from {len(samples)} histories sample by sample, and counted at each tip. "
        "Their rows are paired in order, and any clocks are not compared. A pass counts as "
        f"{histories.period:,.0f} cycles, those of the busiest history."
    )
    return histories
