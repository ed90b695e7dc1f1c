"""What the inverse questions share: the case's growth, and the answers so far."""

from dataclasses import replace
from typing import Any

from fem_crack.analyses.common.context import (
    without_keys,
)
from fem_crack.analyses.common.modelled_keys import growth_warnings
from fem_crack.analyses.common.problem import with_model
from fem_crack.analyses.grow.gauges import ByLimitLoad
from fem_crack.analyses.grow.inputs import GrowthInputs, growth_inputs
from fem_crack.analyses.grow.pilot_run import REFERENCE_LAW
from fem_crack.analyses.grow.provenance import provenance
from fem_crack.analyses.grow.run import thinned
from fem_crack.analyses.inverse.crack_sizes import CrackSizes
from fem_crack.analyses.inverse.residual_strength import residual_strengths
from fem_crack.analyses.inverse.result import InverseResult
from fem_crack.case.case import Case
from fem_crack.core.progress import ProgressCallback
from fem_crack.growth.steps import FAILURES, Step
from fem_crack.parallel.merged_warnings import MergedWarnings

_MOST_STRENGTHS = 40


class Answers:
    """The answers for one case as they are found, with their errors, warnings and notes."""

    def __init__(self, case: Case, progress: ProgressCallback) -> None:
        self.stated, self.progress, tables = case, progress, case.tables
        self.case = without_keys(case, "stop.cycles", "stop.repeats", "sweep", "scatter")
        # The critical size needs neither a law nor cycles, and lies beyond any stop.
        stand_ins: dict[str, Any] = {"stop": None}
        if not (tables.cycles or any(load.history for load in tables.load)):
            stand_ins["cycles"] = {"ratio": 0, "scale": tables.inverse.limit_load or 1}
        self.static = self.case.with_values(
            stand_ins | ({} if tables.growth else {"growth": REFERENCE_LAW})
        )
        self.run = self.inputs(self.static, needs_stop=False)
        self.sizes = CrackSizes(self.static, self.run.source.stated_size())
        self.measure = next(iter(self.run.source.size(self.run.source.start)))
        self.found: dict[str, Any] = {}
        self.errors: dict[str, float] = {}
        self.warnings, self.notes, self.solves = MergedWarnings(), MergedWarnings(), 0
        self.warnings.add("", growth_warnings(case, self.run.checks_collapse))
        if "safety_factor" in tables.inverse.model_fields_set and not tables.inverse.detectable:
            unused = (
                "inverse.safety_factor is not used: it divides only the inspection intervals, "
                "which need inverse.detectable. Put any factor on life into inverse.cycles."
            )
            self.warnings.add("", [unused])
        if tables.stop.given("cycles", "repeats"):
            self.notes.add("", ["The cycles of [stop] were set aside: a life runs to its end."])

    def inputs(self, case: Case, needs_stop: bool = True) -> GrowthInputs:
        """Return a case's growth, which ends where the limit load would break the part."""
        run, level = growth_inputs(case, needs_stop), case.tables.inverse.limit_load
        return replace(run, limits=replace(run.limits, limit_load=level))

    def record_strengths(self, run: GrowthInputs, steps: list[Step], are_timed: bool) -> None:
        """Record the residual strength along a growth. Warn if the cycles pass the limit load."""
        gauge, level = run.limits.gauge, run.limits.limit_load
        if isinstance(gauge, ByLimitLoad) and (not level or (self.is_timed and not are_timed)):
            return  # each of its points would cost a limit load
        if isinstance(gauge, ByLimitLoad):
            self.notes.add("", ["Far from failure, the residual strength is good to about 5 %."])
        shown = thinned(steps, _MOST_STRENGTHS)
        curve = residual_strengths(run.spectrum, gauge, shown, are_timed)
        self.found["residual_strength"] = list(curve)
        if level and not self.found["residual_strength"]:
            warning = "The limit load does not open the crack; check its sign in [load]."
            self.warnings.add("", [warning])
        elif level and steps[-1].stop in FAILURES:
            K, held = steps[-1].K, run.spectrum.held_at(level)
            if run.spectrum.envelope(K)[0].max() > 1.000001 * held.envelope(K)[0].max():
                warning = (
                    f"The cycles load the crack more than the limit load of {level:g} does, so "
                    "their worst peak decides."
                )
                self.warnings.add("", [warning])

    def result(self, partial: bool) -> InverseResult:
        result = InverseResult(
            initial_length=self.sizes.size,
            limit_load=self.case.tables.inverse.limit_load,
            errors=self.errors if self.run.source.knows_error else {},
            solves=self.solves,
            warnings=self.warnings.as_list(),
            notes=self.notes.as_list(),
            partial=partial,
            **provenance(self.stated, self.run),
            **self.found,
        )
        return with_model(result, self.stated)

    @property
    def is_timed(self) -> bool:
        """Whether the case has a limit load, and all that the life up to it needs."""
        tables = self.case.tables
        varies = tables.cycles or any(load.history for load in tables.load)
        return bool(tables.inverse.limit_load and tables.growth and varies)
