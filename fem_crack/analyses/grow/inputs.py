"""From a case's tables and files to what the integrator takes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from fem_crack.analyses.common.sequences import load_sequence
from fem_crack.analyses.grow.gauges import gauge_of
from fem_crack.analyses.grow.materials import assessed, material_zones, u_table_warnings
from fem_crack.analyses.grow.sources import plane_problem, source_of
from fem_crack.case.case import Case, Tables
from fem_crack.core.display import show_length
from fem_crack.core.errors import CrackTooLong, InputError
from fem_crack.growth.hand_over import grow_through
from fem_crack.growth.material import MaterialZone
from fem_crack.growth.steps import RunLimits, Step
from fem_crack.intensity.sources.protocol import Source
from fem_crack.loading.sequence import LoadSequence
from fem_crack.problem.kinds import depth_crosses_thickness
from fem_crack.problem.problem import Problem
from fem_crack.readers.tables.columns import Remarks


@dataclass(frozen=True)
class GrowthInputs:
    """All that one growth run needs, with what was said in reading it."""

    source: Source[Any]
    spectrum: LoadSequence
    zones: list[MaterialZone]
    limits: RunLimits
    remarks: Remarks
    problem: Problem | None  # the plane part, if there is one to draw

    @property
    def is_retarded(self) -> bool:
        return any(zone.material.plastic_zone for zone in self.zones)

    @property
    def checks_collapse(self) -> bool:
        return self.source.knows_limit_load or self.limits.gauge is not None

    def steps(self, method: str) -> Iterator[Step]:
        """Grow the crack by a method of solve.integration, and yield each step."""
        return grow_through(self.source, self.spectrum, self.zones, self.limits, method)


def growth_inputs(case: Case, needs_stop: bool = True) -> GrowthInputs:
    """Read and check all that a case gives for growth, without solving anything.

    With `needs_stop`, a crack that nothing could stop is refused.
    """
    remarks = Remarks()
    problem = plane_problem(case)
    spectrum = load_sequence(case, remarks)
    zones = assessed(case, material_zones(case, remarks), remarks)
    remarks.warnings += u_table_warnings(case)
    source = source_of(case, problem, spectrum, zones[0].material.toughness, remarks)
    gauge = gauge_of(case, problem, source, spectrum, zones, remarks)
    limits = replace(_limits(case.tables, source, spectrum), gauge=gauge)
    can_break = any(zone.material.toughness < math.inf for zone in zones)
    can_stop = can_break or limits.sizes or limits.cycles < math.inf
    if needs_stop and source.is_endless and not can_stop:
        raise InputError(
            "stop: the formula for K has no end, so nothing would stop the crack; give "
            "stop.length or material.toughness"
        )
    return GrowthInputs(source, spectrum, zones, limits, remarks, problem)


def _limits(tables: Tables, source: Source[Any], spectrum: LoadSequence) -> RunLimits:
    """Return the case's [stop], once it is known to lie ahead of the crack, and its work limits."""
    stop, size = tables.stop, source.size(source.start)
    sizes = {measure: getattr(stop, measure) for measure in stop.given("depth", "length")}
    if "depth" in sizes and "depth" not in size:
        raise InputError("stop.depth: only a part-through crack has one; use stop.length")
    if "length" in sizes and "length" not in size:
        raise InputError("stop.length: this crack has no point that gives one; use stop.depth")
    if stop.length is not None and stop.length <= size["length"] * (1 + 1e-6):
        raise CrackTooLong(
            f"stop.length: {show_length(stop.length)} is not beyond the crack's initial "
            f"{show_length(size['length'])}; raise it"
        )
    thickness = getattr(tables.part, "thickness", None)
    if stop.depth and stop.depth == thickness and depth_crosses_thickness(tables):
        del sizes["depth"]  # that stop is called breakthrough
    return RunLimits(
        sizes=sizes,
        cycles=min(stop.cycles or math.inf, (stop.repeats or math.inf) * spectrum.period),
        solves=tables.solve.max_steps,
        looped_cycles=tables.solve.max_cycles,
    )
