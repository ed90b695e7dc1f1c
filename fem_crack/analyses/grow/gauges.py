"""Net-section stresses for a growth run that its source of K does not give."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fem_crack.analyses.common import references
from fem_crack.analyses.common.limit_loads import LimitLoads, without_limit_load
from fem_crack.case.case import Case
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError, SolveError
from fem_crack.geometry.body import Body
from fem_crack.growth.gauge import Gauge
from fem_crack.growth.interpolant import SolvedState
from fem_crack.growth.material import MaterialZone
from fem_crack.growth.rates import RateModel
from fem_crack.intensity.sources.flaw import FlawSource
from fem_crack.intensity.sources.protocol import Source
from fem_crack.loading.sequence import LoadSequence
from fem_crack.problem.channels import growth_matrix
from fem_crack.problem.cracks import check_cracks
from fem_crack.problem.problem import Problem
from fem_crack.readers.tables.columns import Remarks

_ROUGH = 0.4  # a tolerance that takes one coarse mesh, and the margin that its answer needs
_LOOK_AHEAD = 0.6  # of a ligament
_STRAYED = 0.3  # of the way ahead: a tip that has turned so far aside is looked at anew


@dataclass
class BySizes(Gauge):
    """The reference stress of a flaw from its sizes."""

    reference: references.Reference

    def sections(
        self, source: Source[Any], solved: SolvedState, rough: bool = False
    ) -> tuple[Floats, float]:
        if isinstance(source, FlawSource) and isinstance(self.reference, references.OfAFormula):
            own = self.reference.of(source.judged_at(solved.state))
        else:
            weights = np.array(
                solved.values.shown or [1.0] + [0.0] * (len(self.reference.channels) - 1)
            )
            own = self.reference.sections(source.size(solved.state), weights)
        spread = growth_matrix(self.reference.channels) @ own
        return np.repeat(spread[:, None], len(source.points), axis=1), self.reference.error


@dataclass
class ByLimitLoad(Gauge):
    """A plane part's limit load, which is solved closely only once failure may be near.

    A crack only weakens a part as it grows. So one coarse solve, for a crack that is far longer
    than the present one, clears all the steps up to that.
    """

    limits: LimitLoads
    zones: Sequence[MaterialZone]
    sequence: LoadSequence
    stop_length: float
    tolerance: float
    is_assessed: bool
    remarks: Remarks
    _ahead: tuple[Source[Any], Body, Floats] | None = field(default=None, init=False)

    def applies(self, source: Source[Any]) -> bool:
        return self.is_assessed or not source.knows_limit_load

    def is_needed(self, source: Source[Any], solved: SolvedState, level: float | None) -> bool:
        if not (self._ahead and self._covers(source, solved.state)):
            far = self._further(solved)
            self._ahead = source, far, self._sections(source, far, solved, _ROUGH)[0]
        if self._is_safe(solved, self._ahead[2], level):
            return False
        return not self._is_safe(solved, self.sections(source, solved, rough=True)[0], level)

    def sections(
        self, source: Source[Any], solved: SolvedState, rough: bool = False
    ) -> tuple[Floats, float]:
        return self._sections(source, solved.state, solved, _ROUGH if rough else self.tolerance)

    def for_a_curve(self, source: Source[Any], solved: SolvedState) -> Floats:
        return self._sections(source, solved.state, solved, max(self.tolerance, 0.05))[0]

    def _sections(
        self, source: Source[Any], body: Body, solved: SolvedState, tolerance: float
    ) -> tuple[Floats, float]:
        weights = np.array(solved.values.shown)
        try:
            stresses, error = self.limits.sections(body.cracks, weights, tolerance)
        except SolveError as failure:
            self.remarks.add(
                Remarks(warnings=[f"Collapse could not always be checked: {failure}."])
            )
            stresses, error = np.zeros((len(weights), len(body.tips))), 0.0
        direct = growth_matrix(source.channels) @ stresses
        return np.stack([direct, np.zeros(direct.shape)], axis=-1), error

    def _further(self, solved: SolvedState) -> Body:
        """Return the body with its cracks taken on to the stop, or well into the ligaments."""
        limits, body = solved.limits, solved.state
        shares = np.where(np.array(limits.stop_reasons) == "link-up", _LOOK_AHEAD / 2, _LOOK_AHEAD)
        increments = np.minimum(shares * limits.ligament, self.stop_length - limits.lengths).clip(0)
        far = body.straightened().advanced(1.001 * increments)
        try:
            check_cracks(far, may_meet=True)
        except InputError:
            return body
        return far

    def _covers(self, source: Source[Any], body: Body) -> bool:
        assert self._ahead
        if self._ahead[0] is not source:
            return False
        for tip, far in zip(body.tips, self._ahead[1].tips, strict=True):
            left = (far.position - tip.position) / far.direction
            if tip.length > far.length or abs(left.imag) > _STRAYED * far.straight:
                return False
        return True

    def _is_safe(self, solved: SolvedState, sections: Floats, level: float | None) -> bool:
        """Return whether no material would fail, with the margin that rough stresses need."""
        raised = solved.with_sections((1 + _ROUGH) * self.margin * sections, 0.0)
        sequences = [self.sequence, *([self.sequence.held_at(level)] if level else [])]
        for material in {id(zone.material): zone.material for zone in self.zones}.values():
            for sequence in sequences:
                rate_model = RateModel(sequence, (material,) * len(solved.limits.lengths))
                fracture, collapse = rate_model.severities(
                    self.margin * raised.K, raised.net_section
                )
                if collapse.max() >= 1 or (self.is_assessed and fracture.max() >= 1):
                    return False
        return True


def gauge_of(
    case: Case,
    problem: Problem | None,
    source: Source[Any],
    sequence: LoadSequence,
    zones: Sequence[MaterialZone],
    remarks: Remarks,
) -> Gauge | None:
    """Return what gives the run the net-section stresses that it needs and its source lacks."""
    tables, settings = case.tables, case.tables.assessment
    if settings and settings.reference_stress:
        raise InputError(
            "assessment.reference_stress: holds for one size, and so not for growth; drop it"
        )
    is_plane = problem is not None and source.name == "fe"
    if settings and not is_plane:
        reference = references.reference_of(case, source.solved_channels, sequence.levels)
        remarks.notes.append(reference.note)
        return BySizes(reference)
    if problem is None or not is_plane:
        return None
    is_assessed = bool(settings) and not references.takes_net_section(problem)
    if settings:
        limits = references.limit_loads(problem, source.channels, sequence.levels)
        note = references.limit_load_note(limits.plane_strain)
        remarks.notes.append(note if is_assessed else references.OfASpecimen.note)
    else:
        has_strength = any(zone.material.flow_stress < math.inf for zone in zones)
        is_covered = source.knows_limit_load and not source.continues
        if is_covered or not has_strength or without_limit_load(tables):
            return None
        limits = LimitLoads(problem, source.channels, sequence.levels, "flow_stress", False)
        remarks.notes.append(
            "Collapse is judged by the limit load in plane stress, at the flow stress."
        )
    remarks.notes += limits.notes
    stop = tables.stop.length or math.inf
    return ByLimitLoad(
        limits, zones, sequence, stop, tables.plastic_tolerance, is_assessed, remarks
    )
