"""From test files and their case to growth rates with their ΔK."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from fem_crack.analyses.dadn import rates
from fem_crack.analyses.dadn import records as growth_records
from fem_crack.analyses.dadn.calibration import Calibration
from fem_crack.analyses.dadn.fitting import Curves
from fem_crack.analyses.dadn.options import DadnOptions
from fem_crack.analyses.dadn.rates import Series
from fem_crack.analyses.dadn.record_loads import load_kind
from fem_crack.analyses.dadn.records import Readings
from fem_crack.case.case import Case
from fem_crack.core import units
from fem_crack.core.arrays import GAUSS, Floats, Mask
from fem_crack.core.display import current_display, show_length
from fem_crack.core.errors import InputError, error_context, required
from fem_crack.core.units import MPA_SQRT_M
from fem_crack.problem.kinds import plane_part
from fem_crack.readers.lab_tables import LabTable, read_lab_table
from fem_crack.readers.tables.columns import Remarks
from fem_crack.readers.tables.files import name_of

_WIDEST_WINDOW = 4 / 3  # in K
_USUAL_GROWTH = 5.0  # mm; with less, in a much wider specimen, the lengths may be inches
_MOST_INTERVALS = 400  # of one curve, in a fit to the curves


@dataclass
class SpecimenRates:
    """One specimen's rates in mm/cycle, at lengths in mm and ΔK in MPa√mm. NaN is unknown."""

    name: str
    cycles: Floats
    length: Floats
    rate: Floats
    delta_K: Floats
    ratio: Floats
    valid: Mask
    curves: Curves | None = None
    readings: Series | None = None
    delta_K_at: Callable[[Series, Floats], Floats] | None = None  # of loads and lengths


@dataclass
class Reduction:
    """The rates of all the specimens that have been read, with notes and warnings on them."""

    case: Case
    options: DadnOptions
    specimens: list[SpecimenRates] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def compression(self) -> str | None:
        """What ΔK is at negative R, by the options or else the case; None if neither says."""
        growth = self.case.tables.growth
        return self.options.compression or (growth.compression if growth else None)

    @property
    def own_ratio(self) -> float:
        """The case's stress ratio, or NaN if it has none."""
        cycles = self.case.tables.cycles
        return math.nan if cycles is None or cycles.ratio is None else cycles.ratio

    def seen_ratio(self, ratio: Floats) -> Floats:
        """Return R as the law takes it: zero where it is unknown, or negative and ignored."""
        if (ratio < 0).any() and self.compression is None:
            raise InputError(
                "R is negative, so say what ΔK is: --compression ignore (K_max alone, as in "
                "ASTM E647) or --compression full"
            )
        return np.nan_to_num(ratio if self.compression == "full" else np.maximum(ratio, 0))

    def add(self, data: Any) -> None:
        """Read a file or a table in memory, and add its specimens' rates."""
        with error_context(name_of(data)):
            table = read_lab_table(data, self.options, growth_records.ROLES)
            remarks = Remarks()
            ready = growth_records.ready_points(table, self.case.tables, remarks)
            if ready:
                self._add_points(*ready)
            else:
                readings = growth_records.read_records(table, self.case.tables, remarks)
            name = name_of(data)
            Remarks(self.notes, self.warnings).add(remarks, name and Path(name).name)
            if not ready:
                self._add_records(table, readings)

    def _add_points(self, delta_K: Floats, rate: Floats, ratio: Floats, names: list[str]) -> None:
        """Add ready rates in mm/cycle at ΔK in MPa√mm, grouped by their specimens' names."""
        ratio = np.where(np.isnan(ratio), self.own_ratio, ratio)
        if (ratio >= 1).any():
            raise InputError(f"R = {np.nanmax(ratio):g} is no stress ratio; check the columns")
        for name in dict.fromkeys(names):
            own = np.array(names) == name
            blank, valid = np.full(own.sum(), np.nan), (rate[own] > 0) & (delta_K[own] > 0)
            self.specimens.append(
                SpecimenRates(name, blank, blank, rate[own], delta_K[own], ratio[own], valid)
            )

    def _case_for_K(self, readings: Readings) -> tuple[Case, float]:
        """Return the case that gives K, and the size of the file's unit of load.

        Keys that K does not depend on are filled in. With a column of loads, the case's load is one
        unit.
        """
        case, tables = self.case, self.case.tables
        values: dict[str, Any] = {}
        if not tables.crack and tables.part and hasattr(tables.part, "width"):
            specimen = plane_part(tables).shape().specimen
            assert specimen is not None
            values["crack.length"] = f"{(specimen.shortest + specimen.longest) / 2} mm"
        if not readings.by_compliance and not (tables.material and tables.material.E):
            values |= {"material.E": "200 GPa", "material.nu": 0.3}
        if tables.residual or any(load.steady for load in tables.load):
            raise InputError("the case has a steady load or residual stress; put the mean into R")
        if readings.records[0].peak is None:
            if not (tables.solve.is_users_own or tables.load):
                raise InputError("has no load column, and the case no [load]; add one of them")
            return case.with_values(values), 1.0
        unit, own = readings.load_unit, tables.load[0] if len(tables.load) == 1 else None
        kind = load_kind(unit, tables)
        if kind not in units.OF_LOADS or tables.solve.is_users_own or (own and own.on):
            raise InputError("a load column needs a built-in specimen; drop the column")
        dimension = units.OF_LOADS[kind]
        size = units.factor(unit, dimension) if unit else tables.units.bare()[dimension]
        stated = abs(getattr(own, kind, None) or 0.0)
        if stated and not 0.03 < size * np.median(readings.records[0].peak) / stated < 30:
            self.warnings.append("The load column is far from the case's load; check its unit.")
        return case.with_values({**values, "load": {kind: f"1 {dimension.internal}"}}), size

    def _add_records(self, table: LabTable, readings: Readings) -> None:
        """Check each specimen's readings, and reduce them to rates."""
        if not readings.records:
            raise InputError("holds no readings")
        required(self.case.tables.part or self.case.tables.solve.is_users_own, "part")
        case, load_size = self._case_for_K(readings)
        calibration = Calibration.of(case)
        to_length = (
            self._compliance_converter(calibration, readings) if readings.by_compliance else None
        )
        tidied = []
        for record in readings.records:

            def place(row: int, rows: Any = record.rows) -> str:
                return table.table.place(int(rows[row]))

            lengths = to_length(record.readings) if to_length else record.readings
            ratio = np.full(len(lengths), self.own_ratio) if record.ratio is None else record.ratio
            if np.isnan(ratio).any():
                raise InputError("has no column R, and the case no cycles.ratio; add one of them")
            peak = np.ones(len(lengths)) if record.peak is None else record.peak * load_size
            within = (
                f"between {current_display().length.show(calibration.shortest)} and "
                f"{show_length(calibration.longest)}"
            )
            for good, cause in (
                (
                    (lengths > calibration.shortest) & (lengths < calibration.longest),
                    f"the crack is not {within}; check the unit and where it is measured from",
                ),
                ((ratio < 1) & (peak > 0), "the load must be above zero, and R below 1"),
            ):
                if not good.all():
                    raise InputError(f"{place(int(good.argmin()))}: {cause}")
            peak = peak / (1 - ratio) if readings.loads_are_ranges else peak
            tidied.append(
                self._average_close_readings(
                    rates.sort_readings(Series(record.cycles, lengths, peak, ratio), place)
                )
            )
        low, high = min(s.lengths.min() for s in tidied), max(s.lengths.max() for s in tidied)
        room = calibration.longest - calibration.shortest
        if high - low < min(0.03 * room, _USUAL_GROWTH) and math.isfinite(room):
            self.warnings.append(
                f"The cracks run only from {show_length(low, 4)} to {show_length(high, 4)}; check "
                "the unit."
            )
        unit_K, warnings = calibration.intensity(low, high)
        self.warnings += warnings
        grooves = math.sqrt(self._thickness_ratio())
        for record, series in zip(readings.records, tidied, strict=True):
            self._add_series(
                record.name, series, lambda a: grooves * unit_K(np.clip(a, low, high)), calibration
            )

    def _thickness_ratio(self) -> float:
        """Return the gross thickness over the net one, which is 1 without side grooves."""
        net = self.options.net_thickness
        part = plane_part(self.case.tables) if net and self.case.tables.part else None
        if net and not (part and net <= part.thickness):
            raise InputError("net_thickness: must not exceed the part's thickness")
        return part.thickness / net if part and net else 1.0

    def _compliance_converter(
        self, calibration: Calibration, readings: Readings
    ) -> Callable[[Floats], Floats]:
        """Return the function that turns a specimen's compliances in mm/N into lengths in mm."""
        to_length, to_log = calibration.length_by_compliance(self.options.gauge == "load-line")
        effective = 1 - (1 - 1 / self._thickness_ratio()) ** 2
        cracks = self.case.tables.crack
        start = cracks[0].length if cracks else None
        if self.options.calibrate and not start:
            raise InputError("calibrate: needs the case's crack.length, as measured at the start")
        self.notes.append(
            f"Lengths are from the {self.options.gauge} compliance, by FE in plane stress."
        )

        def convert(compliance: Floats) -> Floats:
            logs = np.log(np.maximum(np.abs(compliance) * effective, 1e-300))
            return to_length(logs + (to_log(start) - logs[0] if self.options.calibrate else 0))

        first = float(convert(readings.records[0].readings[:1])[0])
        if start and abs(first - start) > 0.02 * calibration.longest:
            self.warnings.append(
                f"The first compliance means a crack of {show_length(first, 4)}, not "
                f"{show_length(start)}; check --gauge and E, or add --calibrate."
            )
        return convert

    def _average_close_readings(self, series: Series) -> Series:
        """Return the readings, averaged to a wider spacing if that is asked for or needed."""
        if step := self.options.step or rates.needed_step(series):
            if not self.options.step:
                self.notes.append(
                    "Readings too close for their precision were averaged; --step sets how far."
                )
            return rates.average_to_step(series, step)
        if (np.diff(series.lengths) <= 0).any():
            self.warnings.append(
                "Some readings show no growth, or a shorter crack; they were smoothed over."
            )
        return series

    def _add_series(
        self,
        name: str,
        series: Series,
        unit_K: Callable[[Floats], Floats],
        calibration: Calibration,
    ) -> None:
        """Add one specimen's rates and a-N curve. `unit_K` gives K in MPa√mm per unit of load."""
        by_secant = self.options.method == "secant"
        at, rate = (
            rates.by_secant(series)
            if by_secant
            else rates.by_polynomial(series, self.options.window)
        )
        if not len(rate):
            needed = (
                "2 with growth"
                if by_secant
                else f"{self.options.window} at one load; try --method secant"
            )
            self.warnings.append(
                f"Specimen '{name}' has {len(series.cycles)} readings, and needs {needed}."
            )
            return

        def span(own: Series, lengths: Floats) -> Floats:
            return (own.peak * (1 - self.seen_ratio(own.ratio)) * unit_K(lengths).T).T

        valid = (rate > 0) & self._within_e647(at, at.peak * unit_K(at.lengths), calibration)
        K, reach = unit_K(series.lengths), 1 if by_secant else self.options.window - 1
        if (K[reach:] / K[:-reach]).max() > _WIDEST_WINDOW:
            self.warnings.append(
                "K rises by over a third across some rates' readings, which biases them; use "
                "--method secant or --fit-to curves, or leave them out with --fit-range."
            )
        usable = self._within_e647(series, series.peak * unit_K(series.lengths), calibration)
        rows = np.flatnonzero(usable)
        rows = rows[
            np.unique(np.linspace(0, len(rows) - 1, min(len(rows), _MOST_INTERVALS)).astype(int))
        ]
        ends, starts = series.at(rows[1:]), series.at(rows[:-1])
        growth = ends.lengths - starts.lengths
        curves = Curves(
            delta_K=span(ends, starts.lengths[:, None] + growth[:, None] * GAUSS) / MPA_SQRT_M,
            ratio=self.seen_ratio(ends.ratio),
            growth=growth / 1000,
            cycles=ends.cycles - starts.cycles,
            specimen=np.full(len(growth), len(self.specimens)),
        )
        self.specimens.append(
            SpecimenRates(
                name, at.cycles, at.lengths, rate, span(at, at.lengths), at.ratio, valid, curves
            )
        )
        self.specimens[-1].readings, self.specimens[-1].delta_K_at = series, span

    def _within_e647(self, at: Series, K_max: Floats, calibration: Calibration) -> Mask:
        """Return which points meet ASTM E647's limits on a/W and the ligament, at K in MPa√mm."""
        part, material = self.case.tables.part, self.case.tables.material
        kind, strength = part and part.kind, material and material.yield_strength
        valid = (
            at.lengths >= 0.2 * calibration.longest * (1 - 1e-9) if kind == "ct" else at.lengths > 0
        )
        ligament = calibration.longest - at.lengths
        if not strength:
            self.notes.append(
                "The ligament's size was not checked: the case gives no yield_strength."
            )
        elif kind == "mt":
            secant = np.pi * at.lengths / np.cos(np.pi * at.lengths / 2 / calibration.longest)
            valid &= ligament / calibration.longest >= 1.25 * K_max / np.sqrt(secant) / strength
        else:
            valid &= ligament >= 4 / np.pi * (K_max / strength) ** 2
        return valid
