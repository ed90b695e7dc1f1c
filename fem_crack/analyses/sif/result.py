"""What `sif` reports."""

from typing import Annotated, Literal

from fem_crack.analyses.common.reactions import Reaction
from fem_crack.results.base import XY, XYZ, Record, Result
from fem_crack.results.field_units import KJ_PER_M2, MM, MM_PER_N, MPA, MPA_ROOT_M
from fem_crack.results.rows import Row, plain_row

# What a sentence calls each source of K.
SOURCE_NAMES = {
    "fe": "FE",
    "handbook": "the handbook",
    "table": "the table",
    "function": "the formula",
    "newman-raju": "Newman and Raju",
}


class JDomain(Record):
    """The J-integral on one domain round a tip.

    Attributes:
        radius: The domain's outer radius, in mm.
        J: The integral, in kJ/m².
    """

    radius: Annotated[float, MM]
    J: Annotated[float, KJ_PER_M2]


class TipIntensity(Record):
    """One tip at one crack length. What the source of K cannot give is None.

    K and T are in the tip's frame: x is along the crack's advance, and y is 90° anticlockwise from
    it.

    Attributes:
        tip: The tip's number, from 0.
        position: Its x and y in mm, and its z from 3D finite elements.
        length: Its crack length, in mm.
        K_I: The opening stress intensity factor, in MPa√m.
        K_II: The sliding stress intensity factor, in MPa√m.
        error: The estimated error of (K_I, K_II), relative to that vector's length. For a handbook
            K it is the formula's accuracy, and for a table that of its interpolation.
        T: The T-stress, in MPa.
        J: The J-integral, in kJ/m². By finite elements, it is that on the largest domain.
        Y: K_I made dimensionless, as is usual for the specimen.
        Y_definition: The formula that defines Y.
        K_I_handbook: K_I by the specimen's formula, in MPa√m.
        K_I_displacement: K_I from the faces' displacements, extrapolated to the tip, in MPa√m.
        K_II_displacement: K_II by that extrapolation, in MPa√m.
        K_I_correlation: K_I from the two face nodes of the tip's element, in MPa√m.
        K_II_correlation: K_II from those nodes, in MPa√m.
        J_domains: J on each of several domains, which should agree.
        mouth_opening: The opening at the mouth, at a Charpy notch's corners or at an inner crack's
            middle, in mm.
        load_line_opening: The opening of a C(T) on its load line, in mm.
        compliance: The mouth opening per force, in mm/N.
        unknowns: The number of unknowns in the final mesh.
        K_I_reference: K_I by the formula or table that was given as `reference`, in MPa√m.
        reference_gap: K_I_reference / K_I − 1, unless K_I is zero within its error.
        gap_exceeds_error: Whether those two differ by more than `error` allows.
        name: Which point of a 3D front it is, such as "depth" or "length".
        K_III: The tearing stress intensity factor in MPa√m, from 3D finite elements.
    """

    tip: int
    position: Annotated[XY | XYZ, MM]
    length: Annotated[float, MM]
    K_I: Annotated[float, MPA_ROOT_M]
    K_II: Annotated[float, MPA_ROOT_M]
    error: float | None
    T: Annotated[float | None, MPA] = None
    J: Annotated[float | None, KJ_PER_M2] = None
    Y: float | None = None
    Y_definition: str | None = None
    K_I_handbook: Annotated[float | None, MPA_ROOT_M] = None
    K_I_displacement: Annotated[float | None, MPA_ROOT_M] = None
    K_II_displacement: Annotated[float | None, MPA_ROOT_M] = None
    K_I_correlation: Annotated[float | None, MPA_ROOT_M] = None
    K_II_correlation: Annotated[float | None, MPA_ROOT_M] = None
    J_domains: list[JDomain] = []
    mouth_opening: Annotated[float | None, MM] = None
    load_line_opening: Annotated[float | None, MM] = None
    compliance: Annotated[float | None, MM_PER_N] = None
    unknowns: int | None = None
    K_I_reference: Annotated[float | None, MPA_ROOT_M] = None
    reference_gap: float | None = None
    gap_exceeds_error: bool | None = None
    name: str | None = None
    K_III: Annotated[float | None, MPA_ROOT_M] = None


class PointIntensity(Record):
    """One point of a 3D front. Its frame has x along the advance, y the normal, and z = x × y.

    Attributes:
        position: Its x, y and z, in mm.
        angle: The ellipse's parameter in degrees, or None on a straight front.
        K_I: The opening stress intensity factor, in MPa√m.
        K_II: The sliding one, in MPa√m.
        K_III: The tearing one, in MPa√m.
        J: The J-integral, in kJ/m².
        error: The estimated error of (K_I, K_II, K_III), relative to that vector's length.
        K_I_displacement: K_I from how far the faces part, in MPa√m: a rough check.
        K_I_handbook: K_I by the handbook's formula, in MPa√m, if there is one.
    """

    position: Annotated[XYZ, MM]
    angle: float | None
    K_I: Annotated[float, MPA_ROOT_M]
    K_II: Annotated[float, MPA_ROOT_M]
    K_III: Annotated[float, MPA_ROOT_M]
    J: Annotated[float, KJ_PER_M2]
    error: float
    K_I_displacement: Annotated[float, MPA_ROOT_M]
    K_I_handbook: Annotated[float | None, MPA_ROOT_M] = None


class FrontIntensity(Record):
    """One front of a crack in a solid, at one size.

    Attributes:
        crack: The crack's number, from 0.
        length: The length of that crack's first tip, in mm.
        closed: Whether the front is a loop, whose first point also follows its last.
        points: A `PointIntensity` for each point, in order along the front.
    """

    crack: int
    length: Annotated[float, MM]
    closed: bool
    points: list[PointIntensity]


class ShapeFit(Record):
    """A polynomial for tip 0's shape factor: Y = c₀ + c₁ x + c₂ x² + …, with x = a / `width`.

    Attributes:
        coefficients: c₀, c₁ and so on, in rising powers of x.
        variable: What x is, in words.
        width: The length at which the tip would cut through the part, in mm.
        Y_definition: The formula that defines Y.
        range: The least and the greatest x that were solved. The fit holds only between them.
        largest_gap: The fit's largest relative gap from Y at the solved lengths. It omits Y's own
            error, and what the fit does between those lengths.
    """

    coefficients: list[float]
    variable: str
    width: Annotated[float, MM]
    Y_definition: str
    range: tuple[float, float]
    largest_gap: float


class SifResult(Result):
    """The stress intensity factors that `sif` finds. It also has the fields of every `Result`.

    Attributes:
        source: Where K came from, such as "fe", "handbook", "table" or "function".
        handbook: The name of the specimen's formula, or None if it has none.
        tips: A `TipIntensity` for each tip at each crack length, with K in MPa√m.
        fit: The `ShapeFit` of Y against crack length, if one was asked for.
        fronts: From 3D finite elements, a `FrontIntensity` for each front at each size.
        reactions: A `Reaction` for each support and then each displacement, at each size in turn.

    Example:
        >>> case = fem_crack.load_case(fem_crack.example("ct"), {"solve.k": "handbook"})
        >>> result = fem_crack.sif(case)
        >>> result.source, round(result.tips[0].K_I, 2)
        ('handbook', 5.36)
    """

    analysis: Literal["sif"] = "sif"
    source: str
    handbook: str | None
    tips: list[TipIntensity]
    fit: ShapeFit | None = None
    fronts: list[FrontIntensity] = []
    reactions: list[Reaction] = []

    @property
    def method(self) -> str:
        """The name of the text by which a report describes how K was found."""
        if self.fronts:
            return "solid"
        return "fixed-mesh" if self.source == "fe" and "mesh" in (self.case or {}) else self.source


def rows(result: SifResult) -> list[Row]:
    """Give a sweep a row for each tip."""
    return [plain_row(tip) for tip in result.tips]
