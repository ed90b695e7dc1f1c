"""From a case's tables and files to what the integrator takes."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from fem_crack.analyses.parts import problem_of
from fem_crack.growth.closure import Closure, closure_from_table, reference_intensity
from fem_crack.growth.integrator import Limits
from fem_crack.growth.resistance import Band, Resistance
from fem_crack.growth.tabular_law import law_from_points
from fem_crack.growth.user_law import UserKernel
from fem_crack.intensity.newman_raju import SurfaceSource
from fem_crack.intensity.plane_source import HandbookSource
from fem_crack.intensity.source import Source
from fem_crack.intensity.table_source import TableSource
from fem_crack.loading.spectrum import Spectrum
from fem_crack.model.case import Case
from fem_crack.model.closure_tables import UTable
from fem_crack.model.data_tables import IntensityFile, RateTable, UserLaw
from fem_crack.model.errors import InputError, blaming, required
from fem_crack.model.growth_rules import Growth, Law
from fem_crack.model.problem import Problem
from fem_crack.model.schema import validated
from fem_crack.model.surface_flaw import Flaw, flaw_of, has_surface_crack
from fem_crack.model.tables import Material
from fem_crack.model.toml_files import read_toml
from fem_crack.readers import curves, signals
from fem_crack.readers.user_code import load_function

_CHEAP_SOLVES = 200  # as many look-ups in a formula or a table count as one solve


@dataclass(frozen=True)
class GrowthInputs:
    problem: Problem | None  # a table of K needs no part
    source: Source
    spectrum: Spectrum
    bands: list[Band]
    limits: Limits
    notes: list[str]
    warnings: list[str]
    flaw: Flaw | None = None  # a surface crack, in place of a problem


def growth_inputs(case: Case) -> GrowthInputs:
    tables = case._tables
    if has_surface_crack(tables):
        return _surface_inputs(case)
    if tables.stop.depth:
        raise InputError("stop.depth: only a surface crack has one; use stop.length")
    problem = None if isinstance(tables.solve.k, IntensityFile) else problem_of(case)
    if problem and all(load.steady for load in required(tables.load, "load")):
        raise InputError("load: every load is steady, so nothing cycles; drop one `steady`")
    spectrum, notes, warnings = _spectrum(case)
    bands = _bands(case)
    warnings += _u_table_warnings(case)
    if problem is None:
        source: Source = table_source(case)
        notes.append(TABLE_NOTE)
    elif tables.solve.k == "handbook":
        source = HandbookSource(problem)
    else:
        from fem_crack.intensity.curving_source import CurvingSource
        from fem_crack.intensity.fe_source import FiniteElementSource

        straight = problem.is_symmetric or tables.solve.path == "straight"
        source = (FiniteElementSource if straight else CurvingSource)(problem, spectrum.levels)
    return GrowthInputs(
        problem, source, spectrum, bands, _limits(case, source, spectrum), notes, warnings
    )


def _surface_inputs(case: Case) -> GrowthInputs:
    flaw, stop = flaw_of(case._tables), case._tables.stop
    if not (flaw.depth and flaw.cyclic):
        raise InputError(
            "growth needs crack.depth, and a load.stress or bending_stress that cycles"
        )
    if stop.depth and not flaw.depth * (1 + 1e-6) < stop.depth <= flaw.thickness:
        raise InputError("stop.depth: must lie between the crack's depth and the thickness")
    spectrum, notes, warnings = _spectrum(case)
    source = SurfaceSource(flaw, np.array([flaw.depth, flaw.half_length]))
    limits = _limits(case, source, spectrum)
    depth = stop.depth if stop.depth and stop.depth < flaw.thickness else math.inf
    limits = replace(limits, length=np.array([depth, limits.length]))
    return GrowthInputs(None, source, spectrum, _bands(case), limits, notes, warnings, flaw)


TABLE_NOTE = "The table's K is taken as that of one times the load; [load] does not scale it."


def table_source(case: Case) -> TableSource:
    tables = case._tables
    assert isinstance(tables.solve.k, IntensityFile)
    cracks = required(tables.crack, "crack")
    if len(cracks) > 1 or cracks[0].length is None:
        raise InputError("crack: a table of K describes one tip; give one `length`")
    if tables.residual or any(load.steady for load in tables.load):
        raise InputError("load: a table of K has no steady part; put the mean into [cycles]")
    if any(zone.between is None for zone in tables.zone):
        raise InputError("zone: a table of K has no areas; place the zones with `between`")
    with blaming("solve.k"):
        lengths, K = curves.read_intensities(tables.solve.k, tables, case._origin.folder)
        return TableSource(lengths, K, cracks[0].length)


def _spectrum(case: Case) -> tuple[Spectrum, list[str], list[str]]:
    tables = case._tables
    notes: list[str] = []
    warnings: list[str] = []
    cycles = required(tables.cycles, "cycles")
    if cycles.ratio is not None:
        return Spectrum.constant(cycles.ratio), [], []
    with blaming("cycles.blocks" if cycles.blocks else "cycles.history"):
        if cycles.blocks:
            spectrum = Spectrum(signals.read_blocks(cycles.blocks, tables, case._origin.folder))
        else:
            assert cycles.history is not None
            values, notes, warnings = signals.read_history(
                cycles.history, tables, case._origin.folder
            )
            spectrum = Spectrum.of_history(values, cycles.gate or 0.0)
        if not np.any(spectrum.rows[:, 0] > spectrum.rows[:, 1]):
            raise InputError(f"holds no cycles{' as large as the gate' * bool(cycles.gate)}")
    return spectrum, notes, warnings


def _bands(case: Case) -> list[Band]:
    """The zones in order, with the case's own material in the gaps."""
    tables = case._tables
    growth = required(tables.growth, "growth")
    with blaming("growth"):
        own = _resistance(case, growth, tables.material)
    bands, reached = [], 0.0
    for zone in sorted(tables.zone, key=lambda zone: zone.between or ()):
        start, end = zone.between or (0.0, math.inf)
        if start > reached * (1 + 1e-9):
            bands.append(Band(own, start))
        reached = end
        with blaming(f"zone.{tables.zone.index(zone)}.growth"):
            resistance = _resistance(case, required(zone.growth, "growth"), zone.material)
        bands.append(Band(resistance, reached, zone.name))
    return [*bands, Band(own)]


def _resistance(case: Case, growth: Growth, material: Material | None) -> Resistance:
    zone_size = 0.0
    if growth.retardation:
        if material is None or material.yield_strength is None:
            raise InputError(
                "retardation needs material.yield_strength for the plastic zone; add it"
            )
        if case._tables.solve.integration == "quadrature":
            raise InputError("retardation depends on the cycles' order; drop solve.integration")
        part = case._tables.part
        if not (state := growth.plastic_zone or (part and part.state)):
            raise InputError(
                'without a part, retardation needs plastic_zone = "plane-stress" or "plane-strain"'
            )
        constraint = 3 if state == "plane-strain" else 1
        zone_size = 1 / (2 * math.pi * constraint * material.yield_strength**2)
    return Resistance(
        growth=growth,
        law=_law(case, growth, material),
        toughness=min((material and material.toughness) or math.inf, growth.critical_K),
        flow_stress=(material and material.flow_stress) or math.inf,
        plastic_zone=zone_size,
        tabulated_closure=_tabulated_closure(case, growth, material),
    )


def _u_table(case: Case, growth: Growth | None) -> UTable | None:
    if growth and isinstance(growth.closure, Path):
        with blaming(f"closure: {growth.closure}"):
            return validated(UTable, read_toml(case._origin.folder / growth.closure))
    return growth.closure if growth and isinstance(growth.closure, UTable) else None


def _tabulated_closure(case: Case, growth: Growth, material: Material | None) -> Closure | None:
    if (table := _u_table(case, growth)) is None:
        return None
    width = getattr(case._tables.part, "width", table.width)
    return closure_from_table(table, reference_intensity(material, width))


def _u_table_warnings(case: Case) -> list[str]:
    part, zones = case._tables.part, case._tables.zone
    used = (_u_table(case, growth) for growth in (case._tables.growth, *(z.growth for z in zones)))
    return [
        f"The U table was made for '{table.kind}' in {table.state}, and closure differs with both."
        for table in dict.fromkeys(used)
        if table and (not part or (table.kind, table.state) != (part.kind, part.state))
    ]


def _law(case: Case, growth: Growth, material: Material | None) -> Law:
    if isinstance(growth, RateTable):
        with blaming("table"):
            return law_from_points(curves.read_rates(growth, case._tables, case._origin.folder))
    if isinstance(growth, UserLaw):
        with blaming("function"):
            function = growth.function
            function = (
                load_function(function, case._origin) if isinstance(function, str) else function
            )
        return Law(UserKernel(function), [0.0])
    return growth.build(material)


def _limits(case: Case, source: Source, spectrum: Spectrum) -> Limits:
    stop, solve = case._tables.stop, case._tables.solve
    lengths, on_surface = (
        source.surroundings(source.start).lengths,
        isinstance(source, SurfaceSource),
    )
    longest = lengths[-1] if on_surface else lengths.max()
    if stop.length is not None and stop.length <= longest * (1 + 1e-6):
        raise InputError(
            f"stop.length: {stop.length:g} mm is not beyond the crack's initial {longest:g} mm; "
            "raise it"
        )
    return Limits(
        length=stop.length or math.inf,
        cycles=min(stop.cycles or math.inf, (stop.repeats or math.inf) * spectrum.period),
        solves=solve.max_steps * (1 if solve.k == "fe" and not on_surface else _CHEAP_SOLVES),
        looped_cycles=solve.max_cycles,
    )
