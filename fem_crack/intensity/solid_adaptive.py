"""K along a solid's fronts to a tolerance: mesh, solve, estimate the error, and refine."""

from dataclasses import dataclass, replace

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.fe.solid.solver import SolidSolution
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.solid.body import SolidBody
from fem_crack.intensity.front_values import FrontSolution
from fem_crack.meshing.solid import sizing as sizes
from fem_crack.meshing.solid.mesher import TooManyElements, mesh_solid
from fem_crack.meshing.solid.sizing import SolidSizing

_MOST_PASSES = 5
_AIM = 0.7  # of the tolerance, since each new mesh has errors of its own
_FAR_SHARE = 0.3  # of the tolerance, that elements away from the front may use
_MARKED = 0.8  # the share of their error that the refined ones hold
_WORST_POINTS = 3  # of a front, whose far error is traced to its elements


@dataclass(frozen=True)
class SolvedSolid:
    """The solution on one mesh, with K along each of the body's fronts."""

    solution: SolidSolution
    sizing: SolidSizing
    fronts: tuple[FrontSolution, ...]
    passes: int = 1

    @property
    def error(self) -> float:
        """The largest relative error on any front."""
        return max(float(front.errors.max()) for front in self.fronts)


def solve_solid(
    body: SolidBody, elasticity: Elasticity, tolerance: float, most_elements: int
) -> SolvedSolid:
    """Return K for every load case and front, remeshing until it meets the tolerance.

    The error exceeds that only if a limit on elements or passes came first.
    """
    solved = solve_once(body, elasticity, sizes.first_sizing(body, tolerance), most_elements)
    for passes in range(2, _MOST_PASSES + 1):
        if solved.error <= tolerance:
            break
        sizing = _refined(solved, tolerance)
        try:
            mesh = mesh_solid(body, sizing, most_elements)
        except TooManyElements:
            break
        del solved  # its matrices would double the memory
        solved = replace(_solved(SolidSolution(body, mesh, elasticity), sizing), passes=passes)
    return solved


def solve_once(
    body: SolidBody, elasticity: Elasticity, sizing: SolidSizing, most_elements: int
) -> SolvedSolid:
    """Return the solution on the mesh of these sizes."""
    return _solved(SolidSolution(body, mesh_solid(body, sizing, most_elements), elasticity), sizing)


def _solved(solution: SolidSolution, sizing: SolidSizing) -> SolvedSolid:
    fronts = (FrontSolution(solution, index) for index in range(len(solution.body.fronts)))
    return SolvedSolid(solution, sizing, tuple(fronts))


def _refined(solved: SolvedSolid, tolerance: float) -> SolidSizing:
    """Return sizes that are smaller on the fronts, and in those other elements that spoil K."""
    mesh, sizing = solved.solution.space.mesh, solved.sizing
    on_fronts, factors, worst = [], np.ones(len(mesh.tetrahedra)), 1.0
    for each, own in zip(solved.fronts, sizing.on_fronts, strict=True):
        near, far = ((e / each.scales).max(axis=0) for e in (each.near_errors, each.far_errors))
        allowed = _AIM * tolerance - np.minimum(far, _FAR_SHARE * tolerance)
        ratios = np.clip(allowed / np.maximum(near, 1e-12), 0.3, 1.0)
        worst = min(worst, float(np.median(ratios)))
        on_stations = np.interp(sizes.stations(each.front), each.t, ratios**0.8)
        on_fronts.append(sizes.evened(each.front, own * on_stations))
        if far.max() > _FAR_SHARE * tolerance:
            factors = np.minimum(factors, _far_factors(each, _AIM * _FAR_SHARE * tolerance))
    chosen = factors < 1
    sizing = sizing.with_points(mesh.centroids[chosen], 0.8 * (mesh.sizes * factors)[chosen])
    return replace(sizing, on_fronts=tuple(on_fronts), grading=sizing.grading * worst**0.25)


def _far_factors(front: FrontSolution, allowed: float) -> Floats:
    """Return the factor on each element's size that should bring a front's far error to that."""
    far = front.far_errors / front.scales
    stretches = np.array_split(np.arange(len(front.t)), _WORST_POINTS)
    points = [int(stretch[far[:, stretch].max(axis=0).argmax()]) for stretch in stretches]
    errors = np.max([front.far_errors_by_element(int(far[:, p].argmax()), p) for p in points], 0)
    order = errors.argsort()[::-1]
    chosen = order[: np.searchsorted(errors[order].cumsum(), _MARKED * errors.sum()) + 1]
    factors = np.ones(len(errors))
    factors[chosen] = np.clip((allowed / far.max()) ** 0.7, 0.35, 0.7)
    return factors
