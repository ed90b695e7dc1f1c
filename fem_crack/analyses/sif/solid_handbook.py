"""What a handbook says of a crack that is solved in 3D, to set beside its K."""

import math
from collections.abc import Sequence

from fem_crack.core.units import MPA_SQRT_M
from fem_crack.geometry.net_section import NetSection
from fem_crack.intensity import handbook
from fem_crack.intensity.flaws.choice import formula_for
from fem_crack.problem.channels import TOTAL
from fem_crack.problem.solid.extruded import ExtrudedProblem
from fem_crack.problem.solid.problem import SolidProblem


class Handbook:
    """A part-through crack's formula or, for a through crack in a specimen, the plane one.

    Attributes:
        name: The formula's, or None if there is none.
        net_section: The stresses by which collapse is judged, or None if they are not known.
    """

    def __init__(self, problem: SolidProblem) -> None:
        self._problem, self._flaw = problem, formula_for(problem.tables)
        is_through = all(crack.form == "through" for crack in problem.tables.crack)
        self._plane = problem.plane if isinstance(problem, ExtrudedProblem) and is_through else None
        self._size = problem.cracks[0].key_points[0].length
        self.name: str | None = None
        self.net_section: NetSection | None = None
        if self._plane and self._plane.specimen:
            self.name = handbook.formula_names(self._plane)
            self.net_section = handbook.net_section(self._plane, TOTAL, self._size)
        elif self._flaw:
            self.name, self.net_section = self._flaw.name, self._flaw.net_section(TOTAL)

    def intensity(self, angle: float) -> float | None:
        """Return its K_I in MPa√m, at an angle in radians if the front has one."""
        if not self.name:
            return None
        if self._plane:
            return handbook.intensity(self._plane, TOTAL, self._size) / MPA_SQRT_M
        assert self._flaw is not None
        # The formulas are stated for one side of a crack, which mirrors about its depth.
        mirrored = math.asin(math.sin(angle))
        return (
            self._flaw.intensity(TOTAL, mirrored % math.tau if mirrored < -1e-6 else abs(mirrored))
            / MPA_SQRT_M
        )

    def nominal_intensity(self, size: float) -> tuple[float | None, str | None]:
        """Return the K in MPa√mm at which Y is 1, and Y's definition, if there is one."""
        if self._plane:
            found = handbook.nominal_intensity(self._plane, self._plane.loaded([TOTAL]), size)
            return found or (None, None)
        tables, nominal = self._problem.tables, self._problem.nominal_stress()
        if not nominal or tables.residual or any(load.on_faces for load in tables.load):
            return None, None
        definition = f"K_I / (σ √(π a)), σ {nominal[1]} and a the first tip's length"
        return nominal[0] * math.sqrt(math.pi * size), definition

    def range_remarks(self, others: Sequence["Handbook"]) -> list[str]:
        """Return a sentence for each of its limits that this size, or another's, is beyond."""
        if self._plane:
            return handbook.range_warnings(self._plane, (each._size for each in (self, *others)))
        flaws = [each._flaw for each in others if each._flaw]
        return self._flaw.range_warnings(flaws) if self._flaw else []
