"""Where a case's reference stress comes from, for a flaw that is known by its sizes."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence

import numpy as np

from fem_crack.analyses.common.limit_loads import LimitLoads, without_limit_load
from fem_crack.analyses.common.problem import problem_of
from fem_crack.assessment.reference_stress import reference_section
from fem_crack.case.case import Case, Tables
from fem_crack.case.data_tables import Solve
from fem_crack.case.parts.base import PlanePart
from fem_crack.case.surface_tables import SurfaceCrackedPlate
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError
from fem_crack.intensity import handbook
from fem_crack.intensity.flaws.choice import formula_for
from fem_crack.intensity.flaws.formula import PartThroughFormula
from fem_crack.intensity.sources.plane import ligament
from fem_crack.problem.channels import Channel
from fem_crack.problem.kinds import has_no_plane_model
from fem_crack.problem.problem import Problem

Sizes = Mapping[str, float]  # in mm, by their measure
_OWN = "give assessment.reference_stress to `assess`"


class Reference(ABC):
    """The net-section stresses whose `share_of_limit(1)` is the reference stress."""

    note: str  # what a result says of it
    channels: Sequence[Channel]
    room: float  # the largest that the flaw's main size could be, in mm
    error = 0.0  # numerical, relative, of the last that was found

    @abstractmethod
    def sections(self, sizes: Sizes, weights: Floats) -> Floats:
        """Return them as [channel, (direct, bending)], for a flaw under a weighted sum of those."""


class OfAFormula(Reference):
    """That of a flaw in a plate or a cylinder. Of several flaws, the worst counts."""

    def __init__(
        self, tables: Tables, formulas: list[PartThroughFormula], channels: Sequence[Channel]
    ) -> None:
        self.formulas, self.channels, first = formulas, channels, formulas[0]
        self.room = 0.97 * first.sizes[0] * float(min(np.divide(first.rooms, first.sizes)))
        self._is_restrained = bool(tables.assessment and tables.assessment.bending == "restrained")
        self.note = "The reference stress is by BS 7910's formula"
        if isinstance(tables.part, SurfaceCrackedPlate):
            is_free = not self._is_restrained
            self.note += ", for a plate that is free to bend." if is_free else ", with no bending."
        elif isinstance(tables.part, PlanePart):
            self.note = "The reference stress is that of a through crack of the same area."
        else:
            is_axial = tables.crack[0].orientation == "axial"
            self.note += ", with its margin of 1.2 on the hoop stress." if is_axial else "."

    def of(self, formula: PartThroughFormula) -> Floats:
        """Return the stresses of a flaw whose formula is at hand."""
        return np.array(
            [reference_section(formula, c.primary, self._is_restrained) for c in self.channels]
        )

    def sections(self, sizes: Sizes, weights: Floats) -> Floats:
        first, *others = self.formulas
        own = [
            sizes.get(point.measure, at)
            for point, at in zip(first.points, first.sizes, strict=True)
        ]
        scale = own[0] / first.sizes[0]
        found = [self._fitting(first, own)]
        found += [self._fitting(each, [scale * size for size in each.sizes]) for each in others]
        return max(map(self.of, found), key=lambda each: np.abs(weights @ each).sum())

    def _fitting(self, formula: PartThroughFormula, sizes: list[float]) -> PartThroughFormula:
        return formula.at(np.minimum(sizes, 0.97 * np.array(formula.rooms)).tolist())


class OfASpecimen(Reference):
    """That of a specimen's net section."""

    note = "The reference stress is that of the net section, in plane stress."

    def __init__(self, problem: Problem, channels: Sequence[Channel], measure: str) -> None:
        self._measure = measure
        assert problem.specimen
        self._problem, self.channels, self.room = problem, channels, 0.98 * problem.specimen.longest

    def sections(self, sizes: Sizes, weights: Floats) -> Floats:
        length = sizes[self._measure]
        return np.array(
            [handbook.net_section(self._problem, c.primary, length) for c in self.channels]
        )


class OfAThroughCrack(Reference):
    """That of the plane part's limit load, with a crack that is as long and goes right through."""

    def __init__(
        self, problem: Problem, limits: LimitLoads, measure: str, is_through: bool
    ) -> None:
        self._problem, self._limits, self._measure = problem, limits, measure
        self.channels, self.note = limits.channels, limit_load_note(limits.plane_strain)
        self.room = min(t.length + 0.98 * ligament(problem.body, t)[0] for t in problem.body.tips)
        if not is_through:
            self.note += (
                " The flaw is taken to go through the thickness, which is on the safe side."
            )

    def sections(self, sizes: Sizes, weights: Floats) -> Floats:
        cracks = self._problem.with_length(sizes[self._measure]).body.cracks
        found = self._limits.sections(cracks, weights, self._problem.tables.plastic_tolerance)
        self.error = found.error
        return np.column_stack([found.stresses[:, 0], np.zeros(len(weights))])


def limit_load_note(plane_strain: bool) -> str:
    if plane_strain:
        return "The reference stress is from the limit load by finite elements, in plane strain."
    return (
        "The reference stress is from the limit load by finite elements, in plane stress. For a "
        'part that is truly in plane strain, state part.state = "plane-strain".'
    )


def limit_loads(
    problem: Problem, channels: Sequence[Channel], levels: tuple[float, float] = (1, 1)
) -> LimitLoads:
    """Return the part's limit loads for an assessment, or refuse loads that have none.

    Plane strain adds up to a third or more, so it counts only where the case asks for it.
    """
    tables = problem.tables
    if kind := without_limit_load(tables):
        raise InputError(
            f"load.{kind}: has no limit load. Mark it secondary = true if it is, or {_OWN}"
        )
    assert tables.part
    is_own_line = tables.assessment is not None and tables.assessment.method == "fe"
    plane_strain = problem.plane_strain and (is_own_line or "state" in tables.part.model_fields_set)
    return LimitLoads(problem, channels, levels, "yield_strength", plane_strain)


def takes_net_section(problem: Problem) -> bool:
    """Return whether a plane part's reference stress is by its own formula."""
    tables = problem.tables
    if not problem.specimen or (tables.assessment and tables.assessment.method == "fe"):
        return False
    if any(load.on_faces and not load.is_secondary for load in tables.load):
        return False
    is_plate = tables.part is not None and tables.part.kind == "mt"
    return tables.solve.k != "fe" or (is_plate and not problem.body.zoning.regions)


def reference_of(
    case: Case, channels: Sequence[Channel], levels: tuple[float, float] = (1, 1)
) -> Reference:
    """Return the reference stress of a flaw by its sizes, or refuse a part that has none."""
    tables = case.tables
    if has_no_plane_model(tables):
        # K's own needs do not matter here: only the primary loads and the flaw's sizes do.
        loads = tuple(load for load in tables.load if not load.is_secondary)
        plain = {"solve": Solve(), "residual": None, "zone": (), "load": loads}
        each = (tables.model_copy(update=plain | {"crack": (crack,)}) for crack in tables.crack)
        if all(formulas := list(map(formula_for, each))):
            return OfAFormula(tables, [formula for formula in formulas if formula], channels)
    if not isinstance(tables.part, PlanePart) or isinstance(tables.part, SurfaceCrackedPlate):
        raise InputError(f"assessment: no formula gives this flaw's reference stress; {_OWN}")
    if not tables.load:
        raise InputError(f"load: is missing, and the reference stress needs it; add it, or {_OWN}")
    is_through = not has_no_plane_model(tables)
    measure = "depth" if tables.crack[0].form == "surface" else "length"
    problem = problem_of(_plane_case(case, measure) if tables.is_3d or not is_through else case)
    if takes_net_section(problem):
        return OfASpecimen(problem, channels, measure)
    return OfAThroughCrack(problem, limit_loads(problem, channels, levels), measure, is_through)


def _plane_case(case: Case, measure: str) -> Case:
    """Return a case in 3D as a plane one, whose cracks go through the thickness."""
    stated = case.stated["crack"]
    cracks = []
    for crack in stated if isinstance(stated, list) else [stated]:
        place = {key: crack[key] for key in ("points", "mouth_near", "origin") if key in crack}
        cracks.append(place | {"length": crack.get(measure, crack.get("length"))})
    return case.with_values({"crack": cracks, "part.state": None})
