"""What `grow` reports."""

from typing import Annotated, Any, Literal

from fem_crack.results.base import XY, XYZ, Record, Result
from fem_crack.results.field_units import M_PER_CYCLE, MM, MPA_ROOT_M
from fem_crack.results.rows import Row, plain_row

StopName = Literal[
    "length",
    "cycles",
    "fracture",
    "collapse",
    "arrest",
    "boundary",
    "link-up",
    "breakthrough",
    "shear",
]


class GrownTip(Record):
    """Where one tip ended, and the way that it came.

    Attributes:
        length: Its final crack length, in mm.
        length_error: The error of that length in mm, if the stop does not fix it.
        path: Its x and y in mm, from the initial tip to the final one.
        name: Which point of a 3D front it is, such as "depth" or "length".
    """

    length: Annotated[float, MM]
    length_error: Annotated[float | None, MM] = None
    path: Annotated[list[XY], MM]
    name: str | None = None


class GrowthEvent(Record):
    """A change in the crack's form, after which it went on.

    Attributes:
        cycles: The cycles at which it came.
        position: Its x, y and z in the part, in mm.
        kind: What the crack reached: a "hole", another crack in a "link-up" or, in a
            "breakthrough", a face or an edge.
    """

    cycles: float
    position: Annotated[tuple[float, float, float], MM]
    kind: str


class CrackPlane(Record):
    """The plane in which a 3D crack grows, and the material that it cuts.

    Attributes:
        crack: The crack's number, from 0.
        origin: A point of the plane, in mm.
        axes: Two unit vectors within it.
        outlines: The closed outlines of the section, as distances in mm along those axes.
    """

    crack: int
    origin: Annotated[XYZ, MM]
    axes: tuple[XYZ, XYZ]
    outlines: Annotated[list[list[XY]], MM]


class GrownFront(Record):
    """One front of a 3D crack, at the end of one step.

    Attributes:
        cycles: The cycles so far.
        plane: The number of its `CrackPlane`.
        closed: Whether it is a loop.
        points: Its x, y and z in mm, in order along it.
    """

    cycles: float
    plane: int
    closed: bool
    points: Annotated[list[XYZ], MM]


class GrowthStep(Record):
    """One tip at the end of one step.

    Attributes:
        tip: The tip's number, from 0.
        cycles: The cycles so far. None at an arrest, which may take for ever to reach.
        length: Its crack length, in mm.
        K_max, K_min: The highest and lowest K_I over the load sequence, in MPa√m. By 3D finite
            elements it is the equivalent of all three modes.
        delta_K: Their range as the law counts it, before closure, in MPa√m.
        K_II: K_II at the load of largest size, in MPa√m.
        rate: The mean growth rate without retardation, in m/cycle. None past a law's pole.
        zone: The name of the zone that it grew in, if any.
        retarded_rate: With retardation, its real mean rate since the step before, in m/cycle.
        name: Which point of a 3D front it is, such as "depth" or "length".
    """

    tip: int
    cycles: float | None
    length: Annotated[float, MM]
    K_max: Annotated[float, MPA_ROOT_M]
    K_min: Annotated[float, MPA_ROOT_M]
    delta_K: Annotated[float, MPA_ROOT_M]
    K_II: Annotated[float, MPA_ROOT_M]
    rate: Annotated[float | None, M_PER_CYCLE]
    zone: str | None = None
    retarded_rate: Annotated[float | None, M_PER_CYCLE] = None
    name: str | None = None


class LawCurve(Record):
    """A growth law as it was applied, without retardation.

    Attributes:
        zone: The name of its zone, or None for the case's own.
        equation: Its equation and constants, in words.
        ratio: The R of the curve: that of the sequence's lowest and highest levels, or 0 if
            that is negative and compression is ignored.
        points: Pairs of ΔK in MPa√m and da/dN in m/cycle.
    """

    zone: str | None
    equation: str
    ratio: float
    points: list[XY]


class Exceedance(Record):
    """One history's levels, as multiples of its loads.

    Attributes:
        peaks, valleys: Pairs of a level and the cycles of one pass that reach it.
    """

    peaks: list[XY]
    valleys: list[XY]


class Grown(Result):
    """What every result that rests on crack growth has.

    Attributes:
        source: Where K came from: "fe", "handbook", "table", "function" or "newman-raju".
        laws: The named and saved laws that were used, spelt out, by their key.
        law_curves: A `LawCurve` for the case's law and for each zone's.
        exceedances: An `Exceedance` for each history, unless the amplitude is constant.
    """

    source: str
    laws: dict[str, dict[str, Any]] = {}
    law_curves: list[LawCurve] = []
    exceedances: list[Exceedance] = []

    @property
    def method(self) -> str:
        """The name of the text by which a report describes how K was found."""
        from fem_crack.results.frames import stated_model

        return "free-front" if self.source == "fe" and stated_model(self).is_3d else self.source


class GrowResult(Grown):
    """The fatigue life that `grow` finds. It also has `source`, `laws` and the fields of `Result`.

    Attributes:
        cycles: The life in cycles. None if the crack arrests, or a tip is in shear.
        repeats: The life in passes of the load sequence.
        life_in: The life in each unit that `cycles.per_pass` names.
        error: The life's estimated numerical error, relative. None if K has no error estimate.
        stop: What ended the run, such as "length" or "fracture". None in a partial result.
        critical_length: The length in mm at which the worst peak breaks the part, if reached.
        breakthrough: The cycles at which a part-through crack went through the wall, if it did.
        solves: How many crack shapes K was found for.
        integration: The methods that were used: "quadrature", "cycles", or both.
        zones: The cycles that the tip which ends longest spent in each zone, by name.
        tips: A `GrownTip` for each tip.
        steps: A `GrowthStep` for each tip at each step.
        events: A `GrowthEvent` for each change in the crack's form.
        fronts: From 3D finite elements, a `GrownFront` for each front at each step.
        planes: A `CrackPlane` for each of those cracks.

    Example:
        >>> case = fem_crack.load_case(fem_crack.example("ct"), {"solve.k": "handbook"})
        >>> life = fem_crack.grow(case)
        >>> round(life.tips[0].length), round(life.steps[0].delta_K, 2)
        (45, 4.82)
    """

    analysis: Literal["grow"] = "grow"
    cycles: float | None
    repeats: float | None
    life_in: dict[str, float | None] = {}
    error: float | None
    stop: StopName | None
    critical_length: Annotated[float | None, MM]
    breakthrough: float | None = None
    solves: int
    integration: list[Literal["quadrature", "cycles"]] = []
    zones: dict[str, float | None]
    tips: list[GrownTip]
    steps: list[GrowthStep]
    events: list[GrowthEvent] = []
    fronts: list[GrownFront] = []
    planes: list[CrackPlane] = []


def rows(result: GrowResult) -> list[Row]:
    """Give a sweep one row, with the longest tip's length."""
    return [
        plain_row(result, without=("laws",)) | {"length": max(tip.length for tip in result.tips)}
    ]
