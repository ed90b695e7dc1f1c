"""The one interface through which growth sees geometry: a source of K.

A source describes a crack by a state, which only it can read, and by a few front points. In the
plane those are the tips. On a 3D front they should be a few smooth unknowns, such as the control
points of a curve that is fitted to K, and not the mesh's nodes, whose noise would cost solves.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from fem_crack.core.arrays import Floats
from fem_crack.problem.channels import CYCLIC, Channel

State = TypeVar("State")

MODES = 3  # opening, sliding and tearing
FORMULA_COST = 1 / 200  # of one look-up in a formula or a table, in finite element solves


def stack_modes(K_I: ArrayLike, K_II: ArrayLike = 0.0, K_III: ArrayLike = 0.0) -> Floats:
    """Return K with the three modes on a new last axis."""
    return np.stack(np.broadcast_arrays(K_I, K_II, K_III), axis=-1, dtype=float)


@dataclass(frozen=True)
class FrontValues:
    """What a source knows of one crack state."""

    K: Floats  # [channel, front point, mode] in MPa√mm, in the order of the source's channels
    error: Floats  # [front point], relative
    net_section: Floats | None = None  # [channel, front point, (N/A, M/Z)] in MPa, if it is known
    shown: tuple[float, ...] = ()  # each channel's weight in the field of this state, if it has one
    state: Any = None  # the state as the solve corrected it, if it did
    shape_error: float = 0.0  # how far that correction may have moved K, relatively
    noise: float = 0.0  # the relative scatter in K from one state to the next, if it matters
    solves: int = 1
    closed_points: frozenset[int] = frozenset()  # shut and in shear: K jumps when one opens


@dataclass(frozen=True)
class ZoneLookahead:
    """The zones round each front point, where zones are areas and not spans of crack length."""

    names: tuple[str | None, ...]  # of the zone that the point is about to grow in
    border: Floats  # how far it may grow before that must be asked again
    interface: Floats  # how far ahead the elastic constants change: K is singular there
    interface_jump: Floats  # the increment that takes it across such a change, if it is at one


@dataclass(frozen=True)
class StepLimits:
    """Where a crack's front points are and how they may move. Arrays are [front point], in mm."""

    lengths: Floats
    crack_size: Floats  # how far back the crack starts: K vanishes there
    ligament: Floats  # how far ahead the material ends: K is unbounded there
    max_growth: Floats  # how much further the point may be followed
    length_scale: Floats  # the distance over which K may change by its own size
    max_step: Floats  # the longest safe step
    stop_reasons: tuple[str, ...]  # the name of the stop when `max_growth` is used up
    min_step: float = 0.0  # a step this short is not halved: K is not smooth after a kink
    zones: ZoneLookahead | None = None
    # On a free front, `lengths` count the advance along the normal. The crack's size at a point
    # is then another number, which grows `gearing` times as fast.
    sizes: Floats | None = None
    gearing: Floats | float = 1.0

    def to_sizes(self, lengths: Floats) -> Floats:
        """Return the crack's size at each point, at lengths that are near to these."""
        if self.sizes is None:
            return lengths
        return self.sizes + self.gearing * (lengths - self.lengths)

    def back_to(self, earlier: "StepLimits") -> "StepLimits":
        """Return these limits with the gearing that holds on the whole way from earlier ones."""
        if self.sizes is None or earlier.sizes is None:
            return self
        advance = self.lengths - earlier.lengths
        has_moved = advance > 1e-6 * self.length_scale
        secant = (self.sizes - earlier.sizes) / np.where(has_moved, advance, 1.0)
        return replace(self, gearing=np.where(has_moved, secant, self.gearing))

    def to_lengths(self, sizes: Floats) -> Floats:
        """Return the lengths at which the points would have these sizes."""
        if self.sizes is None:
            return sizes
        return self.lengths + (sizes - self.sizes) / self.gearing


@dataclass(frozen=True)
class FrontPoint:
    """The identity of a front point, which it keeps for as long as it exists."""

    id: int  # its number in the result
    measure: str = "length"  # the size of the crack that it gives, and the key of [stop] for that
    name: str | None = None  # of a point on a 3D front, such as "depth"
    is_listed: bool = True  # in results; a free front has many points that only shape it


@dataclass(frozen=True)
class Transition:
    """A hand-over from one source to the next, when the crack changes its form."""

    source: "Source[Any]"
    origins: Mapping[int, int]  # by each new point's id, the old point whose overloads it inherits
    note: str  # what the result says of the change
    event: str | None = None  # the kind under which the result lists it, such as "breakthrough"
    position: tuple[float, float, float] | None = None  # of that event, in the part's coordinates
    goes_through: bool = False  # whether it opens the wall, even if the stop was no "breakthrough"
    is_jump: bool = False  # whether a whole ligament gives way, which the part may not survive


@dataclass(frozen=True)
class StatedSize:
    """The keys of a case that state its crack's size, for running it at other sizes."""

    lengths: dict[str, float]  # by dotted key, in mm
    size: float  # the first of the source's `size`, which those keys give
    floor: float = 0.0  # the least size, beyond any notch, that the source can take
    notch: float = 0.0  # which the size includes
    notches: dict[str, float] = field(default_factory=dict)  # by key, where it is not `notch`


@dataclass(frozen=True)
class Course(Generic[State]):
    """The way that a crack took through one source, for the source to warn of."""

    states: list[State]
    lengths: Floats  # [step, front point]
    largest_error: float  # of K, relative
    stop: str | None
    point: int | None  # the index of the front point that caused the stop
    is_last: bool = True  # whether the run ends with it


class Source(ABC, Generic[State]):
    """K of a crack as it grows. Nothing outside a source asks which kind it is.

    Attributes:
        name: What the result calls it.
        start: The crack's first state.
        points: Its front points, in the order of every array's front point axis.
        channels: The load channels that it gives K for.
        tolerance: How closely K is worth interpolating: loosely if it is dear, else tightly.
        cost: That of one evaluation, in finite element solves.
        coupled: Whether the crack's shape depends on how its points share the growth.
        is_free_form: Whether its points shape a 3D front. Its K_I is then the equivalent of all
            three modes, and a state near to a solved one costs no solve.
        turns: Whether the crack may leave its line.
        follows_loads: Whether K is in proportion to the case's [load].
        knows_error: Whether K has an error estimate, without which a life has none.
        knows_limit_load: Whether it gives the net section's stresses, to check collapse by.
        outlasts_collapse: Whether it may hand over at a collapse, so that the crack's way depends
            on the material's strength.
        continues: Whether a crack may go on past a hole, an edge or another crack.
        is_endless: Whether a crack in it would grow for ever, unless it broke or met a [stop].
    """

    name: str
    start: State
    points: tuple[FrontPoint, ...]
    channels: tuple[Channel, ...] = (CYCLIC,)
    tolerance: float = 1e-6
    cost: float = FORMULA_COST
    coupled: bool = False
    is_free_form: bool = False
    turns: bool = False
    follows_loads: bool = True
    knows_error: bool = True
    knows_limit_load: bool = False
    outlasts_collapse: bool = False
    continues: bool = False
    is_endless: bool = False

    @property
    def solved_channels(self) -> tuple[Channel, ...]:
        """The channels that are load cases, and that `FrontValues.shown` weighs."""
        return self.channels

    @abstractmethod
    def evaluate(self, state: State) -> FrontValues:
        """Return K and its error at a state's front points."""

    @abstractmethod
    def limits(self, state: State) -> StepLimits:
        """Return where a state's front points are, and how far each may move."""

    @abstractmethod
    def advance(self, state: State, increments: Floats) -> State:
        """Return the state after each front point has grown by its increment, in mm."""

    @abstractmethod
    def paths(self, states: list[State]) -> list[list[complex]]:
        """Return the way that each front point has come through these states, as plane points."""

    @abstractmethod
    def stated_size(self) -> StatedSize:
        """Return the keys of the case that give the first state its size."""

    def size(self, state: State) -> dict[str, float]:
        """Return the crack's sizes in mm by their measures, of which the first is its main one."""
        sizes: dict[str, float] = {}
        for point, length in zip(self.points, self.limits(state).lengths.tolist(), strict=True):
            sizes[point.measure] = max(sizes.get(point.measure, 0.0), length)
        return sizes

    def share_solves(self, other: "Source[Any]") -> None:
        """Let it use the solves of a source for the same part and loads, if solves are dear."""
        return

    def after(self, stop: str, state: State, point: int | None) -> Transition | None:
        """Return the hand-over by which the crack goes on past a point's stop, if it does."""
        return None

    def ending(self, stop: str, state: State) -> str:
        """Return what the result calls a stop past which the crack does not go on."""
        return stop

    def warnings(self, course: Course[State]) -> list[str]:
        """Return what casts doubt on its K along the crack's course."""
        return []
