"""A part-through crack that keeps its formula's shape, and grows at its key points."""

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.intensity.flaws.formula import PartThroughFormula
from fem_crack.intensity.sources.protocol import (
    Course,
    FrontValues,
    Source,
    StatedSize,
    StepLimits,
    Transition,
    stack_modes,
)
from fem_crack.problem.channels import Channel

_WIDE = 1e5  # thicknesses: the ligament of a part that has no end
_DEEPEST_LIGAMENT = 0.95  # of the wall; the ligament's stress is unbounded at the back face


class FlawSource(Source[Floats]):
    """K by a `PartThroughFormula`. A state is its points' lengths."""

    tolerance = 1e-5
    coupled = True
    knows_limit_load = True

    def __init__(
        self,
        formula: PartThroughFormula,
        channels: tuple[Channel, ...],
        goes_through: bool,
        is_assessed: bool,
        depth: float | None = None,
    ) -> None:
        """`goes_through` says whether it grows on as a through crack after breakthrough.

        If it `is_assessed`, a ligament that fails ends it. `depth` is that at which it became a
        through crack, if it has.
        """
        self._formula, self._goes_through, self._depth = formula, goes_through, depth
        self.name, self.points, self.start = formula.source, formula.points, np.array(formula.sizes)
        self.channels = channels
        self._is_assessed = is_assessed
        self.outlasts_collapse = formula.ligament_fails_first and not is_assessed
        self._rooms = np.minimum(formula.rooms, _WIDE * formula.thickness)
        self._is_face = np.array(formula.stops) != "boundary"

    def evaluate(self, state: Floats) -> FrontValues:
        formula, judged = self._formula.at(state.tolist()), self.judged_at(state)
        K = [[formula.intensity(each, angle) for angle in formula.angles] for each in self.channels]
        # Collapse is put down to the first point, whose length is then the critical one.
        net_section = np.zeros((len(self.channels), len(state), 2))
        net_section[:, 0] = [judged.net_section(channel) for channel in self.channels]
        return FrontValues(stack_modes(K), np.full(len(state), formula.accuracy), net_section)

    def judged_at(self, state: Floats) -> PartThroughFormula:
        """Return the crack whose net section stands for that of a state."""
        if self._formula.ligament_fails_first or self._is_assessed:
            deepest = np.where(self._is_face, _DEEPEST_LIGAMENT * self._rooms, np.inf)
            state = np.minimum(state, np.maximum(deepest, self.start))
        return self._formula.at(state.tolist())

    def limits(self, state: Floats) -> StepLimits:
        # K stays finite as a face is reached.
        ligament = self._rooms * np.where(self._is_face, 1.05, 1) - state
        return StepLimits(
            lengths=state,
            crack_size=state,
            ligament=ligament,
            max_growth=self._rooms * np.where(self._is_face, 1, 0.995) - state,
            length_scale=np.minimum(state, ligament),
            max_step=0.5 * np.minimum(state, ligament),
            stop_reasons=self._formula.stops,
        )

    def advance(self, state: Floats, increments: Floats) -> Floats:
        return state + increments

    def paths(self, states: list[Floats]) -> list[list[complex]]:
        formulas = [self._formula.at(state.tolist()) for state in states]
        return [[each.place(angle) for each in formulas] for angle in self._formula.angles]

    def stated_size(self) -> StatedSize:
        sizes = zip(self._formula.size_keys, self._formula.sizes, strict=False)
        lengths = {f"crack.{key}": 2 * size if key == "height" else size for key, size in sizes}
        return StatedSize(lengths, self._formula.sizes[0])

    def size(self, state: Floats) -> dict[str, float]:
        if self._depth is None:
            return super().size(state)
        # The depth of a crack in a bore goes on as the through crack's length.
        depth = state[0] if self.points[0].name == "depth" else self._depth
        return {"depth": float(depth), "length": float(state[0])}

    def after(self, stop: str, state: Floats, point: int | None) -> Transition | None:
        formula = self._formula.at(state.tolist())
        gives_way = stop == "collapse" and self.outlasts_collapse
        if not (gives_way or stop in ("surface", "breakthrough")):
            return None
        successor = formula.successor()
        if successor is None or (successor.formula.is_through and not self._goes_through):
            return None
        following, note = successor.formula, successor.note
        if gives_way:
            if self._severity(following) >= self._severity(formula):
                return None  # the whole section goes with the ligament
            note = f"The ligament yields through before the crack reaches the face. {note}"
        depth = float(state[0]) if following.is_through else None
        return Transition(
            FlawSource(following, self.channels, self._goes_through, self._is_assessed, depth),
            successor.origins,
            note,
            event="breakthrough",
            position=formula.in_space(successor.place),
            goes_through=following.is_through,
        )

    def _severity(self, formula: PartThroughFormula) -> float:
        """Return a crack's reference stress in MPa, by which two are ranked for collapse."""
        return sum(formula.net_section(channel).share_of_limit(1.0) for channel in self.channels)

    def warnings(self, course: Course[Floats]) -> list[str]:
        first, *others = (self._formula.at(sizes) for sizes in course.lengths.tolist())
        return first.range_warnings(others)
