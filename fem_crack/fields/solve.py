"""Solve a body on a mesh that is fine enough for its stresses, which that for K is not."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from fem_crack.case.data_tables import Solve
from fem_crack.core.arrays import Floats, Mask
from fem_crack.fe.pins import seat_pins
from fem_crack.fe.solver import Solution
from fem_crack.fields.near_tip import ROSETTE, clear_radius
from fem_crack.fields.recovery import Recovered, recover
from fem_crack.geometry.body import Body, superpose
from fem_crack.geometry.edges import Edge
from fem_crack.meshing import sizing as sizes
from fem_crack.meshing.cracked_mesh import CrackedMesh
from fem_crack.meshing.features import Singularity, traction_jumps
from fem_crack.meshing.mesher import mesh_body
from fem_crack.meshing.sizing import Sizing
from fem_crack.problem.problem import Problem

# These are for the default solve.tolerance of 1e-3, and tighten with it.
MARK = 0.02  # the error of stress to refine to
_MARGIN = 10.0  # on the tolerance of K, which gives a grading of 0.3
_SPOKES = 28
_ON_ARCS, _LARGEST = 0.65, 0.65  # of the sizes that K needs
_FACE_BIAS = 0.35
_AT_SINGULARITIES = 0.003  # the largest element there, as a share of the part's extent
_UNRESOLVED = 10.0  # sizes of its elements, within which a singular point's stress is not judged
_BETWEEN_POINTS = 1.3  # an element's largest error over the largest at the points that are checked
_MOST_REFINEMENTS = 3
# Of the cubic correction's residual. Most lies in the tips' elements, which the series replaces.
_DROP, _DROP_WITH_TIPS = 1e-5, 5e-5


@dataclass(frozen=True)
class StressSolution:
    """A body's solution on one mesh, with its stresses recovered at the nodes."""

    body: Body
    sizing: Sizing
    solution: Solution
    recovered: Recovered

    @property
    def mesh(self) -> CrackedMesh:
        return self.solution.space.mesh

    @cached_property
    def low_stress(self) -> float:
        """The von Mises stress that 3/4 of the area exceeds, but at least a fifth of the mean."""
        levels, areas = self.recovered.levels, self.solution.space.weights
        low = np.quantile(levels.ravel(), 0.25, weights=areas.ravel(), method="inverted_cdf")
        return float(max(low, np.average(levels, weights=areas) / 5, 1e-200))

    def relative_errors(self) -> Floats:
        """Return each element's error over its von Mises stress, or over `low_stress` if larger."""
        return relative_errors(self.recovered.errors, self.recovered.levels, self.low_stress)

    def is_singular(self) -> Mask:
        """Return which elements touch a tip, or lie close to another point of unbounded stress."""
        singular: Any = np.isin(self.mesh.triangles[:, :3], self.mesh.tips).any(axis=1)
        for point in {singularity.point for singularity in self.sizing.singularities}:
            singular |= np.abs(self.mesh.centroids - point) < _UNRESOLVED * self.sizing.cones[point]
        return singular


def relative_errors(errors: Floats, levels: Floats, low_stress: float) -> Floats:
    """Return each element's largest error over its stress, from both as [element, place]."""
    return _BETWEEN_POINTS * (errors / np.maximum(levels, low_stress)).max(axis=1)


def solve_stresses(problem: Problem, body: Body, sizing: Sizing) -> StressSolution:
    """Solve a body's one load case on the mesh of these sizes."""
    drop = _DROP_WITH_TIPS * _fineness(problem.tables.solve) if body.tips else _DROP
    solution = Solution(body, mesh_body(body, sizing), problem.elasticity, drop)
    recovered = recover(solution.space, body, problem.elasticity, solution.displacements[0])
    return StressSolution(body, sizing, solution, recovered)


def solve_to_mark(problem: Problem, body: Body, weights: Sequence[float]) -> StressSolution:
    """Solve a weighted sum of the body's load cases, refining until its stress meets the mark."""
    body = seat_pins(superpose(body, weights), problem.elasticity, problem.tables.solve).body
    sizing = field_sizing(body, problem.tables.solve)
    return refine_to_mark(problem, solve_stresses(problem, body, sizing))


def refine_to_mark(problem: Problem, solved: StressSolution) -> StressSolution:
    """Return the solution, or one on a mesh that is finer wherever it misses the mark."""
    body, settings = solved.body, problem.tables.solve
    mark = MARK * _fineness(settings) ** 0.5
    for _ in range(_MOST_REFINEMENTS):
        excess = np.where(solved.is_singular(), 0.0, solved.relative_errors()) / mark
        if excess.max() <= 1:
            break
        # The error of stress goes as the cube of an element's size.
        shrink = np.clip(np.cbrt(0.2 / np.maximum(excess, 1e-9)), 0.3, 1.0)
        sizing = replace(solved.sizing, background=sizes.background_of(solved.mesh, shrink))
        if sizes.expected_elements(body, sizing) > settings.max_elements:
            break
        solved = solve_stresses(problem, body, sizing)
    return solved


def field_sizing(body: Body, settings: Solve) -> Sizing:
    """Return K's sizes for a tighter tolerance, made finer wherever stress needs it."""
    sizing, root = sizes.first_sizing(body, settings, _MARGIN), _fineness(settings) ** 0.5
    jumps = (Singularity(point, 1.0) for point in traction_jumps(body, sizing.loops))
    singular = (*sizing.singularities, *jumps)
    most = _AT_SINGULARITIES * root * body.extent
    cones = {
        place: size * _ON_ARCS if isinstance(place, Edge) else size
        for place, size in sizing.cones.items()
    }
    cones |= {each.point: min(cones.get(each.point, most), most) for each in singular}
    radii = (ROSETTE * root * clear_radius(body, tip)[0] for tip in body.tips)
    return replace(
        sizing,
        singularities=singular,
        largest=_LARGEST * sizing.largest,
        rosettes=tuple(max(radius, sizes.SMALLEST * body.extent) for radius in radii),
        spokes=2 * round(_SPOKES / 2 / root**0.5),
        cones=cones,
        face_bias=_FACE_BIAS,
    )


def _fineness(settings: Solve) -> float:
    return min(max(settings.tolerance / 1e-3, 1e-3), 1.0)
