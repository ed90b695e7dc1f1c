"""The user's own K, from a formula or a table, set beside the K that `sif` finds."""

import math
import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Annotated, Any

import numpy as np
from pydantic import PlainValidator

from fem_crack.analyses.common.k_formula import load_formula
from fem_crack.analyses.sif.result import SOURCE_NAMES, SifResult, TipIntensity
from fem_crack.case.case import Case, as_json
from fem_crack.case.data_tables import IntensityFile, IntensityFunction, table_or_function
from fem_crack.core.display import show_intensity, show_length
from fem_crack.core.errors import InputError, error_context
from fem_crack.core.in_memory import plain_data
from fem_crack.core.schema import Table, validate
from fem_crack.core.units import MPA_SQRT_M
from fem_crack.intensity.sources.table import FEWEST_ROWS, TableSource
from fem_crack.readers.curves import read_intensities
from fem_crack.readers.tables.columns import Remarks
from fem_crack.results.display import percent

_FAR_OFF = 3.0  # a ratio to our K that no inaccuracy explains
# The ratio that each slip of units gives, how closely it must be met, and the slip in words.
_SLIPS = (
    (MPA_SQRT_M, 0.2, "K were in MPa√mm, or the length were taken to be in m"),
    (1 / MPA_SQRT_M, 0.2, "K had been turned from MPa√mm to MPa√m twice"),
    (1e3, 0.2, "K were in kPa√m or psi√in"),
    (1e-3, 0.2, "a force were in kN"),
    (1e6, 0.2, "K were in Pa√m"),
    (1 / 1.0988, 0.01, "K were in ksi√in"),
)


class _Argument(Table):
    """The `reference` argument, which is checked as solve.k is."""

    reference: Annotated[IntensityFile | IntensityFunction, PlainValidator(table_or_function)]


class Reference:
    """A formula or a table of K against crack length, to compare a result with."""

    def __init__(self, case: Case, given: Any) -> None:
        """Read what was given to `sif` as its reference. A path starts at the working folder."""
        given = os.fspath(given) if isinstance(given, os.PathLike) else given
        if callable(given) or (isinstance(given, str) and ".py" in Path(given).suffix):
            given = {"function": given, "k_unit": "MPa*sqrt(m)"}
        with error_context("reference"):
            self._stated = plain_data(given, "k")
        checked = validate(_Argument, {"reference": self._stated}).reference
        self._remarks, self._formula = Remarks(), None
        with error_context("reference"):
            if isinstance(checked, IntensityFunction):
                self._formula = load_formula(checked, replace(case.origin, folder=Path()))
            else:
                self._rows, K = read_intensities(
                    checked, case.tables, Path(), self._remarks, "reference"
                )
                self._table = TableSource(self._rows, K, self._rows[-1])

    def check(self, lengths: Iterable[float]) -> None:
        """Refuse a formula that fails at one of the lengths in mm, or a table that covers none."""
        lengths = list(lengths)
        with error_context("reference"):
            if {self._intensity(length) for length in lengths} == {None}:
                self._table.check(lengths[0])

    def _intensity(self, length: float) -> float | None:
        """Return K in MPa√m at a length in mm, or None if that is outside the table."""
        if self._formula:
            return self._formula.intensity(length) / MPA_SQRT_M
        try:
            self._table.check(length)
        except InputError:
            return None
        return float(self._table.evaluate(length).K[0, 0, 0]) / MPA_SQRT_M

    def compare(self, result: SifResult) -> SifResult:
        """Return the result with the reference's K and its gap at each tip, and remarks on them."""
        # A part-through crack's lengths are depths, which say nothing of its other points.
        chosen = [tip for tip in result.tips if tip.tip == 0 or tip.name is None]
        self.check(tip.length for tip in chosen)
        compared = {id(tip): _compare_tip(tip, self._intensity(tip.length)) for tip in chosen}
        tips, remarks = list(compared.values()), Remarks()
        if not self._formula:
            remarks = self._table_remarks(tips)
        remarks.warnings += _unit_warnings(tips, SOURCE_NAMES[result.source])
        return result.model_copy(
            update={
                "tips": [compared.get(id(tip), tip) for tip in result.tips],
                "warnings": [*result.warnings, *self._remarks.warnings, *remarks.warnings],
                "notes": [*result.notes, *self._remarks.notes, *remarks.notes],
                "options": result.options | {"reference": as_json(self._stated)},
            }
        )

    def _table_remarks(self, tips: list[TipIntensity]) -> Remarks:
        """Return remarks on the lengths that lie outside the table, or between its rows."""
        remarks = Remarks()
        if outside := [tip.length for tip in tips if tip.K_I_reference is None]:
            listed = ", ".join(dict.fromkeys(show_length(length, 4) for length in outside))
            remarks.warnings.append(
                f"The reference table runs from {show_length(self._rows[0], 4)} to "
                f"{show_length(self._rows[-1], 4)}, and is not extrapolated to {listed}."
            )
        between = [
            tip.length
            for tip in tips
            if tip.K_I_reference is not None and not np.isclose(self._rows, tip.length).any()
        ]
        if between and self._table.knows_error:
            error = max(self._table.evaluate(length).error[0] for length in between)
            remarks.notes.append(
                f"Interpolating the reference table may account for {percent(error)} of a gap."
            )
        elif between:
            remarks.warnings.append(
                f"The reference table has fewer than {FEWEST_ROWS} rows, so interpolating it may "
                "account for much of a gap; add rows."
            )
        return remarks


def _compare_tip(tip: TipIntensity, K: float | None) -> TipIntensity:
    """Return the tip with a reference K in MPa√m, and that K's gap from its own."""
    if K is None:
        return tip
    error = (tip.error or 0.0) * math.hypot(tip.K_I, tip.K_II)
    return tip.model_copy(
        update={
            "K_I_reference": K,
            "reference_gap": K / tip.K_I - 1 if abs(tip.K_I) > error else None,
            "gap_exceeds_error": None if tip.error is None else abs(K - tip.K_I) > error,
        }
    )


def _unit_warnings(tips: list[TipIntensity], source: str) -> list[str]:
    """Warn if the reference is so far from our K, or so evenly, that its units look wrong."""
    ratios = [(1 + tip.reference_gap, tip) for tip in tips if tip.reference_gap is not None]
    if not ratios:
        return []
    typical = median(ratio for ratio, _ in ratios)
    slips = [
        f", as if {words}"
        for factor, within, words in _SLIPS
        if all(abs(ratio / factor - 1) < within for ratio, _ in ratios)
    ]
    if not slips and 1 / _FAR_OFF < typical < _FAR_OFF:
        return []
    ratio, tip = min(ratios, key=lambda pair: abs(pair[0] - typical))
    return [
        f"At a = {show_length(tip.length, 4)} the reference gives "
        f"{show_intensity(ratio * tip.K_I * MPA_SQRT_M, 4)}, which is {ratio:.3g} times the K from "
        f"{source}{''.join(slips)}. Check its units and its load: a formula takes a length in mm, "
        "and returns K in MPa√m."
    ]
