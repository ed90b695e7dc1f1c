"""What drives a case's flaw at any size, from whichever source gives its K."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fem_crack.analyses.common import k_formula
from fem_crack.analyses.common.k_table import TABLE_NOTE, table_source, table_warnings
from fem_crack.analyses.common.modelled_keys import unused_elements_warnings
from fem_crack.analyses.common.references import OfAFormula, Sizes, reference_of
from fem_crack.assessment.diagram import Driving
from fem_crack.case.case import Case
from fem_crack.case.tables import Material
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError, required
from fem_crack.geometry.net_section import NetSection
from fem_crack.intensity.flaws.choice import formula_of
from fem_crack.problem.channels import TOTAL, UNIFORM, Channel
from fem_crack.readers.tables.columns import Remarks

PRIMARY, SECONDARY = TOTAL.primary, TOTAL.secondary
_ALL_BUT = 0.98  # of the way to the far side


@dataclass(frozen=True)
class LoadedFlaw:
    """A flaw of one size. Its points are the tips, and then any others of a 3D front."""

    size: float  # in mm
    names: Sequence[str]  # of the tips
    lengths: Sequence[float]
    driving: Driving
    materials: Sequence[Material | None]
    error: float  # of K, relative
    reference_error: float = 0.0


class Flaw(ABC):
    """A case's flaw, which keeps its shape as its size changes.

    Attributes:
        source: Where its K comes from.
        size: Its stated size in mm: a depth, or the longest tip's length.
        span: The least and the largest size that it can have.
        is_dear: Whether each size costs a solve.
    """

    source: str
    size: float
    span: tuple[float, float]
    is_dear = False

    def __init__(self, case: Case, remarks: Remarks) -> None:
        self.case, self.remarks, tables = case, remarks, case.tables
        self.stated_reference = tables.assessment.reference_stress if tables.assessment else None
        self.channels: list[Channel] = [PRIMARY]
        self.channels += [SECONDARY] if tables.has_secondary_stress else []
        self.channels += [UNIFORM] if tables.assessment and tables.assessment.residual else []

    @abstractmethod
    def at(self, size: float) -> LoadedFlaw:
        """Return the flaw at a size within its span."""

    def driving(self, K: Floats, reference: Floats | float) -> Driving:
        """Return K [channel, point] and the reference stress as what the diagram takes."""
        own, none = dict(zip(self.channels, K, strict=True)), np.zeros(K.shape[1])
        secondary, uniform = (own.get(channel, none) for channel in (SECONDARY, UNIFORM))
        return Driving(own[PRIMARY], secondary, uniform, none + reference)

    def borders(self) -> list[float]:
        """Return the sizes at which a tip enters another material."""
        return [end for zone in self.case.tables.zone for end in zone.between or ()]

    def warnings(self, sizes: Sequence[float]) -> list[str]:
        """Return what casts doubt on its K at these sizes."""
        return []

    def gaps(self) -> list[tuple[float, float]]:
        """Return the gap between each two of its cracks, and that within which they interact."""
        return []


class BySizes(Flaw):
    """A flaw whose reference stress follows from its sizes alone."""

    def __init__(self, case: Case, remarks: Remarks) -> None:
        super().__init__(case, remarks)
        self.reference = None if self.stated_reference else reference_of(case, [PRIMARY])
        remarks.notes += [self.reference.note] if self.reference else []

    def reference_at(self, sizes: Sizes) -> tuple[float, float]:
        """Return the reference stress in MPa, and its relative error."""
        if self.reference is None:
            return self.stated_reference or 0.0, 0.0
        section = NetSection(*self.reference.sections(sizes, np.ones(1))[0])
        return section.share_of_limit(1.0), self.reference.error


class FormulaFlaw(BySizes):
    """A part-through flaw, or a through one in a cylinder, by its handbook formula."""

    def __init__(self, case: Case, remarks: Remarks) -> None:
        self._formula = formula = formula_of(case.tables)
        super().__init__(case, remarks)
        self.source, self.size = formula.source, formula.sizes[0]
        room = min(room / size for room, size in zip(formula.rooms, formula.sizes, strict=True))
        self.span = 0.0, max(_ALL_BUT * room, 1.0) * self.size
        remarks.notes.append(f"K is by the formula ({formula.name}).")
        remarks.warnings += unused_elements_warnings(case.tables, formula.name)

    def at(self, size: float) -> LoadedFlaw:
        formula = self._formula.at(own * size / self.size for own in self._formula.sizes)
        K = np.array(
            [[formula.intensity(c, angle) for angle in formula.angles] for c in self.channels]
        )
        reference = self.stated_reference or 0.0
        if isinstance(self.reference, OfAFormula):
            reference = NetSection(*self.reference.of(formula)[0]).share_of_limit(1.0)
        names = [point.name or point.measure for point in formula.points]
        materials = [self.case.tables.material] * len(names)
        driving = self.driving(K, reference)
        return LoadedFlaw(size, names, formula.sizes, driving, materials, formula.accuracy)

    def warnings(self, sizes: Sequence[float]) -> list[str]:
        own = self._formula
        first, *others = (own.at(each * size / self.size for each in own.sizes) for size in sizes)
        return first.range_warnings(others)


class UsersFlaw(BySizes):
    """One tip whose K is the user's table or formula, and is all primary."""

    def __init__(self, case: Case, remarks: Remarks) -> None:
        super().__init__(case, remarks)
        tables, crack = case.tables, required(case.tables.crack, "crack")[0]
        if len(self.channels) > 1:
            raise InputError("solve.k: a table or formula of K has no secondary stress; drop that")
        self.source = tables.solve.source
        self._measure = "depth" if crack.depth else "length"
        if not crack.is_drawn and crack.main_size:  # the size that its K is a function of
            case = case.with_values({"crack": {"length": f"{crack.main_size!r} mm"}})
        if self.source == "table":
            table = table_source(case, remarks)
            self.size, self.span = table.start, table.span
            self._intensity = lambda size: float(table.evaluate(size).K[0, 0, 0])
            remarks.add(Remarks([TABLE_NOTE], table_warnings(table)))
        else:
            formula, self.size = k_formula.formula_of(case), k_formula.initial_size(case).size
            self._intensity, self.span = formula.intensity, (0.0, math.inf)
            remarks.add(
                Remarks([k_formula.FORMULA_NOTE], k_formula.unit_warnings(formula, [self.size]))
            )
        if self.reference:
            self.span = self.span[0], min(self.span[1], max(self.reference.room, self.size))

    def at(self, size: float) -> LoadedFlaw:
        crack, scale = self.case.tables.crack[0], size / self.size
        sizes = {"length": scale * (crack.half_length or crack.length or self.size)}
        reference, error = self.reference_at(sizes | {self._measure: size})
        driving = self.driving(np.array([[self._intensity(size)]]), reference)
        materials = [self.case.tables.material_at(size)]
        return LoadedFlaw(size, [self._measure], [size], driving, materials, 0.0, error)
