"""Through cracks in a plane part, as a flaw to assess."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from fem_crack.analyses.assess.flaws import PRIMARY, Flaw, LoadedFlaw
from fem_crack.analyses.common import references
from fem_crack.analyses.common.problem import problem_of
from fem_crack.case.case import Case
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import required
from fem_crack.geometry.body import Body
from fem_crack.intensity import handbook, validity
from fem_crack.intensity.kinking import equivalent_intensity
from fem_crack.intensity.sources.plane import ligament
from fem_crack.problem import face_stress
from fem_crack.problem.cracks import SMALLEST_FEATURE
from fem_crack.readers.tables.columns import Remarks

_ALL_BUT = 0.98  # of a ligament
_SCANNED = 4000  # places along a tip's way, at which its zone is looked up


class PlaneFlaw(Flaw):
    """Every tip goes straight on, in proportion to its length beyond any notch."""

    def __init__(self, case: Case, remarks: Remarks) -> None:
        super().__init__(case, remarks)
        self.problem = problem = problem_of(case)
        required(case.tables.load or case.tables.residual, "load")
        self.source, body = case.tables.solve.source, problem.body
        self.is_dear = self.source == "fe"
        if not self.is_dear:
            handbook.require_formula(problem)
        self._body = problem.loaded(self.channels) if self.is_dear else body
        lengths = np.array([tip.length for tip in body.tips])
        own = problem.specimen.shortest if problem.specimen else None
        notches = np.array([body.cracks[t.crack].notch if own is None else own for t in body.tips])
        longest = int(lengths.argmax())
        self.size, beyond = float(lengths[longest]), lengths - notches
        self._shares = beyond / beyond[longest]
        # A tip that meets another goes only half of the way.
        rooms = [
            way / (2 if stop == "link-up" else 1)
            for way, stop in (ligament(body, t) for t in body.tips)
        ]
        least = notches[longest] + 20 * SMALLEST_FEATURE * body.extent / self._shares.min()
        self.span = (
            min(least, self.size),
            self.size + _ALL_BUT * float((rooms / self._shares).min()),
        )
        self._accuracy = 0.0 if self.is_dear else handbook.accuracy(problem, PRIMARY, self.size)
        self._limits, self._errors = None, [0.0]
        if not (self.stated_reference or references.takes_net_section(problem)):
            self._limits = references.limit_loads(problem, [PRIMARY])
            remarks.notes.append(references.limit_load_note(self._limits.plane_strain))
            remarks.notes += self._limits.notes
        elif not self.stated_reference:
            remarks.notes.append(references.OfASpecimen.note)
        remarks.notes += problem.notes()

    def _body_at(self, size: float) -> Body:
        return self._body.advanced((size - self.size) * self._shares)

    def at(self, size: float) -> LoadedFlaw:
        problem, count = self.problem, len(self._shares)
        lengths = [
            tip.length + (size - self.size) * share
            for tip, share in zip(self._body.tips, self._shares, strict=True)
        ]
        areas: list[str | None] = [None] * count
        if self.is_dear or problem.body.zoning.regions:
            body = self._body_at(size)
            areas = [body.zoning.name_at(tip.position) for tip in body.tips]
        if self.is_dear:
            K, error = self._by_elements(body)
        else:
            K = np.array([[handbook.intensity(problem, c, size)] * count for c in self.channels])
            error = self._accuracy
        reference: Floats | float = self.stated_reference or 0.0
        reference_error = 0.0
        if self._limits:
            tolerance = problem.tables.plastic_tolerance
            stresses, reference_error = self._limits.sections(
                self._body_at(size).cracks, np.ones(1), tolerance
            )
            reference = stresses[0]
        elif not self.stated_reference:
            reference = handbook.net_section(problem, PRIMARY, size).share_of_limit(1.0)
        names = [f"tip {number}" for number in range(count)]
        materials = list(map(problem.tables.material_at, lengths, areas))
        driving = self.driving(K, reference)
        return LoadedFlaw(size, names, lengths, driving, materials, error, reference_error)

    def borders(self) -> list[float]:
        found, zoning = [], self._body.zoning
        advances = np.linspace(0, self.span[1] - self.size, _SCANNED)
        for tip, share in zip(self._body.tips, self._shares, strict=True):
            found += [self.size + (end - tip.length) / share for end in super().borders()]
            if zoning.regions:
                zones = zoning.index_at(tip.position + share * advances * tip.direction)
                found += (self.size + advances[1:][np.diff(zones) != 0]).tolist()
        return found

    def _by_elements(self, body: Body) -> tuple[Floats, float]:
        """Return K [channel, tip] and its error. The primary K counts K_II, as a kink would."""
        from fem_crack.fe.pins import seat_pins
        from fem_crack.intensity.adaptive import solve_to_tolerance

        elasticity, settings = self.problem.elasticity, self.problem.tables.solve
        solved = solve_to_tolerance(
            seat_pins(body, elasticity, settings).body, elasticity, settings
        )
        K = solved.values[..., 0].copy()
        for tip, (opening, sliding) in enumerate(solved.values[0, :, :2].tolist()):
            K[0, tip] = min(opening, 0.0) + equivalent_intensity(max(opening, 0.0), sliding)
        self._errors.append(float(solved.errors.max()))
        return K, self._errors[-1]

    def warnings(self, sizes: Sequence[float]) -> list[str]:
        problem = self.problem
        if not self.is_dear:
            return [*problem.warnings(), *handbook.range_warnings(problem, sizes)]
        bodies = [replace(self._body_at(size), load_cases=()) for size in sizes]
        return [
            *problem.warnings(),
            *validity.tolerance_warnings(self._errors, problem.tables.solve),
            *validity.interface_warnings(bodies),
            *face_stress.plane_warnings(problem.tables, bodies),
        ]

    def gaps(self) -> list[tuple[float, float]]:
        if self.problem.specimen:
            return []
        return [
            (
                min(a.gap(b) for a in one.edges for b in other.edges),
                min(one.arc_length, other.arc_length),
            )
            for one, other in combinations(self._body.cracks, 2)
        ]
