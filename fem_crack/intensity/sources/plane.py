"""What the sources of K for a plane body share, and the simplest: a handbook formula."""

from collections.abc import Iterable

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.geometry import edges as geometry
from fem_crack.geometry import linking
from fem_crack.geometry.body import Body
from fem_crack.geometry.crack import Tip
from fem_crack.intensity import handbook, validity
from fem_crack.intensity.sources.boundary_stop import boundary_warnings
from fem_crack.intensity.sources.protocol import (
    Course,
    FrontPoint,
    FrontValues,
    Source,
    StatedSize,
    StepLimits,
    stack_modes,
)
from fem_crack.intensity.sources.zone_borders import look_ahead
from fem_crack.loading.sequence import LoadSequence
from fem_crack.problem import face_stress
from fem_crack.problem.cracks import SMALLEST_FEATURE
from fem_crack.problem.problem import Problem

_LAST_GAP = 0.005  # of the crack's whole way: K is unbounded there, and the life is spent
_SLIVER = 0.03  # its thickness, as a share of the growth


def ligament(body: Body, tip: Tip) -> tuple[float, str]:
    """Return how far the material runs straight ahead of a tip, and the stop that ends it."""
    to_boundary = geometry.first_hit(body.edges, tip.position, tip.direction, 0.0)
    for point in body.inner_points:
        ahead = (point - tip.position) / tip.direction
        if ahead.real > 0 and abs(ahead.imag) < body.resolution:
            to_boundary = min(to_boundary, ahead.real)
    faces = body.obstacles(tip.crack, tip.end)
    to_crack = geometry.first_hit(faces, tip.position, tip.direction, 0.0)
    return min((to_boundary, "boundary"), (to_crack, "link-up"))


def crack_size(body: Body, tip: Tip) -> float:
    """Return the length of the tip's crack along its path, or half of it if it has two tips."""
    crack = body.cracks[tip.crack]
    return crack.arc_length / len(crack.lengths)


class PlaneSource(Source[Body]):
    """The geometry that all plane sources share. A state is a body, whose tips are the points."""

    def __init__(self, problem: Problem, start: Body) -> None:
        self.problem = problem
        self.knows_limit_load = problem.specimen is not None
        self._begin(start, range(len(start.tips)))
        if problem.is_symmetric and not start.zoning.regions:
            self.coupled = False  # its tips grow alike

    def _begin(self, start: Body, ids: Iterable[int]) -> None:
        """Set the first state, and the ids of its tips."""
        self.start, self.points = start, tuple(map(FrontPoint, ids))
        self.coupled = len(start.tips) > 1
        ligaments = np.array([ligament(start, tip)[0] for tip in start.tips])
        sizes = np.array([crack_size(start, tip) for tip in start.tips])
        self._gaps = np.minimum(_LAST_GAP * (sizes + ligaments), 0.1 * ligaments)
        sideways = np.array(
            [min(tip.to_boundary, _to_other_cracks(start, tip)) for tip in start.tips]
        )
        self._grazing = np.minimum(self._gaps / 2, sideways / 20)

    def advance(self, state: Body, increments: Floats) -> Body:
        return state.advanced(increments.tolist())

    def paths(self, states: list[Body]) -> list[list[complex]]:
        return [
            [tip.position for tip in tips] for tips in zip(*(s.tips for s in states), strict=True)
        ]

    def limits(self, state: Body) -> StepLimits:
        distances, obstacles = zip(*(ligament(state, tip) for tip in state.tips), strict=True)
        ligaments = np.array(distances)
        to_boundary = np.array([tip.to_boundary for tip in state.tips])
        to_cracks = np.array([_to_other_cracks(state, tip) for tip in state.tips])
        clearance = np.minimum(to_boundary, to_cracks)
        alongside = [
            _runs_alongside(state, *pair) for pair in zip(state.tips, self.start.tips, strict=True)
        ]
        grazing = (clearance < self._grazing) | alongside
        if self.continues:
            grazing |= [linking.has_passed_a_tip(state, tip) for tip in state.tips]
        grazed = np.where(to_boundary <= to_cracks, "boundary", "link-up")
        sizes = np.array([crack_size(state, tip) for tip in state.tips])
        zones = None
        if state.zoning.regions:
            zones, along = look_ahead(state, sizes, ligaments, self.problem.tables.solve.tolerance)
            grazing, grazed = grazing | along, np.where(along, "boundary", grazed)
            clearance = np.minimum(clearance, [tip.to_interface for tip in state.tips])
        return StepLimits(
            lengths=np.array([tip.length for tip in state.tips]),
            crack_size=sizes,
            ligament=ligaments,
            max_growth=np.where(grazing, 0.0, ligaments - self._gaps),
            length_scale=np.minimum(clearance, sizes),
            # No step may skip a hole beside the path, or cross another tip's step.
            max_step=np.min([0.6 * ligaments, 1.5 * sizes, clearance, 0.45 * to_cracks], axis=0),
            stop_reasons=tuple(np.where(grazing, grazed, obstacles).tolist()),
            zones=zones,
        )

    def stated_size(self) -> StatedSize:
        body, specimen = self.problem.body, self.problem.specimen
        cracks = enumerate(body.cracks[: len(self.problem.tables.crack)])
        stated = {f"crack.{n}.length": crack for n, crack in cracks if crack.lengths}
        lengths = {key: max(crack.lengths) for key, crack in stated.items()}
        floor = 2 * SMALLEST_FEATURE * body.extent
        notches = {
            key: specimen.shortest if specimen else crack.notch for key, crack in stated.items()
        }
        longest = max(lengths, key=lengths.__getitem__)
        return StatedSize(lengths, lengths[longest], floor, notches[longest], notches)

    def warnings(self, course: Course[Body]) -> list[str]:
        tables, last = self.problem.tables, course.states[-1]
        found = [
            *self.problem.warnings(),
            *validity.tolerance_warnings([course.largest_error], tables.solve),
            *face_stress.plane_warnings(tables, [last]),
            *validity.interface_warnings(course.states),
        ]
        if course.stop == "boundary" and course.is_last:
            found += boundary_warnings(last, last.tips[course.point or 0], tables.stop.length)
        return found

    def net_section(self, state: Body) -> Floats:
        """Return a specimen's net-section stresses in MPa, as [channel, tip, (N/A, M/Z)]."""
        if not self.knows_limit_load:
            return np.zeros((len(self.channels), len(state.tips), 2))
        length = float(np.mean([tip.length for tip in state.tips]))
        stresses = [
            handbook.net_section(self.problem, each.primary, length) for each in self.channels
        ]
        return np.array([[stress] * len(state.tips) for stress in stresses])


def _runs_alongside(body: Body, tip: Tip, start: Tip) -> bool:
    """Return whether a tip peels a sliver off an edge or a crack, which it would never reach."""
    others = [e for i, crack in enumerate(body.cracks) if i != tip.crack for e in crack.edges]
    edges = (*body.edges, *others)
    gap = geometry.distance(edges, tip.position)
    grown = tip.length - start.length
    if gap > _SLIVER * grown or tip.straight > grown / 2:
        return False
    return geometry.distance(edges, tip.position - 5 * gap * tip.direction) < 2 * gap


def _to_other_cracks(body: Body, tip: Tip) -> float:
    """Return the distance to other cracks, or to its own where that has curled round to it."""
    others = [e for i, crack in enumerate(body.cracks) if i != tip.crack for e in crack.edges]
    behind = 0.0
    for edge in body.cracks[tip.crack].edges[:: 1 if tip.end == 0 else -1]:
        if edge.distance(tip.position) < behind / 3:
            others.append(edge)
        behind += edge.length
    return geometry.distance(others, tip.position)


class HandbookSource(PlaneSource):
    """K of a specimen from its formula."""

    name = "handbook"

    def __init__(self, problem: Problem, sequence: LoadSequence) -> None:
        handbook.require_formula(problem)
        super().__init__(problem, problem.body)
        self.channels = sequence.solved_channels(problem.tables, problem.has_steady_loads)

    def evaluate(self, state: Body) -> FrontValues:
        tips, length = len(state.tips), state.tips[0].length
        K = [[handbook.intensity(self.problem, each, length)] * tips for each in self.channels]
        error = max(handbook.accuracy(self.problem, each, length) for each in self.channels)
        return FrontValues(stack_modes(K), np.full(tips, error), self.net_section(state))

    def warnings(self, course: Course[Body]) -> list[str]:
        out_of_range = handbook.range_warnings(self.problem, course.lengths[:, 0])
        return [*super().warnings(course), *out_of_range]
