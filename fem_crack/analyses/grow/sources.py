"""Choose and build a case's source of K. This is the one place that knows their kinds."""

import math
from typing import Any

from fem_crack.analyses.common import k_formula
from fem_crack.analyses.common.k_table import TABLE_NOTE, table_source, table_warnings
from fem_crack.analyses.common.modelled_keys import unused_elements_warnings
from fem_crack.analyses.common.problem import problem_of
from fem_crack.analyses.grow.flaw_checks import can_end, refuse_misalignment
from fem_crack.case.case import Case, Tables
from fem_crack.core.errors import CrackTooLong, InputError, required
from fem_crack.intensity.flaws.choice import formula_of
from fem_crack.intensity.sources.flaw import FlawSource
from fem_crack.intensity.sources.function import FunctionSource
from fem_crack.intensity.sources.plane import HandbookSource
from fem_crack.intensity.sources.protocol import Source
from fem_crack.loading.sequence import LoadSequence
from fem_crack.problem.kinds import depth_crosses_thickness, has_no_plane_model, is_solid
from fem_crack.problem.problem import Problem
from fem_crack.problem.surface_crack import has_surface_crack
from fem_crack.readers.tables.columns import Remarks


def plane_problem(case: Case) -> Problem | None:
    """Return the plane part that the crack grows in; a user's K or a 3D crack has none."""
    tables = case.tables
    if is_solid(tables) or has_no_plane_model(tables) or tables.solve.is_users_own:
        return None
    problem = problem_of(case)
    if all(load.steady for load in required(tables.load, "load")):
        raise InputError("load: every load is steady, so nothing cycles; drop one `steady`")
    return problem


def source_of(
    case: Case,
    problem: Problem | None,
    sequence: LoadSequence,
    toughness: float,
    remarks: Remarks,
) -> Source[Any]:
    """Return the source of K for a sequence of loads, and add what there is to say of it."""
    tables = case.tables
    if is_solid(tables):
        from fem_crack.analyses.grow.solid import solid_source

        return solid_source(case, sequence, toughness, remarks)
    if has_no_plane_model(tables):
        return _flaw_source(tables, sequence, toughness, remarks)
    if tables.solve.source == "function":
        return _function_source(case, max(map(abs, sequence.levels)), remarks)
    if problem is None:
        table = table_source(case, remarks)
        remarks.notes.append(TABLE_NOTE)
        remarks.warnings += table_warnings(table)
        return table
    remarks.notes += problem.notes(cycles=True)
    if tables.solve.k == "handbook":
        return HandbookSource(problem, sequence)

    from fem_crack.intensity.sources.fe import FiniteElementSource
    from fem_crack.intensity.sources.fe_path import CurvingSource

    if problem.is_symmetric or tables.solve.path == "straight":
        return FiniteElementSource(problem, sequence)
    return CurvingSource(problem, sequence)


def _function_source(case: Case, peak: float, remarks: Remarks) -> FunctionSource:
    """Return the user's formula as a source, for cycles of up to `peak` times its K."""
    formula = k_formula.formula_of(case)
    source = FunctionSource(formula, k_formula.initial_size(case), case.tables.stop.length)
    remarks.notes.append(k_formula.FORMULA_NOTE)
    remarks.warnings += k_formula.unit_warnings(formula, [source.start], peak)
    return source


def _flaw_source(
    tables: Tables, sequence: LoadSequence, toughness: float, remarks: Remarks
) -> FlawSource:
    """Return the formula of a part-through crack as a source, once its loads and stops suit it."""
    formula, stop = formula_of(tables), tables.stop
    if not any(
        formula.intensity(each, angle) for each in sequence.channels for angle in formula.angles
    ):
        raise InputError("load: growth needs a load that cycles, and stresses the crack's plane")
    refuse_misalignment(tables)
    stops_in_wall = bool(stop.depth) and depth_crosses_thickness(tables)
    if stop.depth and not formula.is_through:
        room = formula.thickness if stops_in_wall else formula.rooms[0]
        if not formula.sizes[0] * (1 + 1e-6) < stop.depth <= room:
            error = InputError if stop.depth > room else CrackTooLong
            end = "the thickness" if stops_in_wall else "the part's edge"
            raise error(f"stop.depth: must lie between the crack's depth and {end}")
    remarks.warnings += unused_elements_warnings(tables, formula.name)
    if formula.source == "handbook":
        remarks.notes += [f"K is by the formula ({formula.name}).", formula.legend]
    # A long enough crack bursts any cylinder, but not an infinite plate.
    bursts = not has_surface_crack(tables) and tables.material and tables.material.flow_stress
    is_endless = math.isinf(max(formula.rooms)) and not bursts
    # It goes on as a through crack only if something could then stop it.
    goes_through = can_end(is_endless, toughness, stop) and not stops_in_wall
    channels = sequence.solved_channels(tables, formula.has_steady_loads)
    source = FlawSource(formula, channels, goes_through, tables.assessment is not None)
    source.is_endless = is_endless and formula.is_through
    return source
