"""K along a solid's fronts to a tolerance: mesh, solve, estimate the error, and refine."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.core.errors import SolveError
from fem_crack.fe.solid.solver import SolidSolution
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.solid.body import SolidBody
from fem_crack.intensity.front_values import FrontSolution
from fem_crack.meshing.solid import sizing as sizes
from fem_crack.meshing.solid.mesh import SolidMesh
from fem_crack.meshing.solid.mesher import TooManyElements, mesh_solid
from fem_crack.meshing.solid.sizing import SolidSizing

_MOST_PASSES = 5
_LOOSER = (1, 1.5, 2.2, 4)  # the tolerances that a first mesh is tried for, as multiples
_AIM = 0.75  # of the tolerance, since each new mesh has errors of its own
_FAR_SHARE = 0.4  # of that aim, that elements away from the front may use
_MARKED = 0.8  # the greatest share of their error that the refined ones hold
_STALLED = 0.9  # of the last pass's error: one that is still above this has barely fallen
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
    # Near the limit on elements, a coarser mesh with its error stated is better than none.
    looser = (tolerance * factor for factor in _LOOSER if tolerance * factor < sizes.LOOSEST)
    firsts = (sizes.first_sizing(body, each) for each in (*looser, sizes.LOOSEST))
    mesh, sizing = _first_that_fits(body, firsts, most_elements)
    solved = _solved(SolidSolution(body, mesh, elasticity), sizing)
    previous = math.inf
    for passes in range(2, _MOST_PASSES + 1):
        if solved.error <= tolerance:
            break
        # Failing the whole step, half of it may still meet the tolerance.
        aims = _AIM * tolerance, math.sqrt(_AIM * tolerance * solved.error)
        is_stalled, previous = solved.error > _STALLED * previous, solved.error
        finer = map(partial(_refined, solved, is_stalled), (aim for aim in aims if aim < tolerance))
        try:
            mesh, sizing = _first_that_fits(body, finer, most_elements)
        except (TooManyElements, SolveError):
            break
        del solved, finer  # its matrices would double the memory
        solved = replace(_solved(SolidSolution(body, mesh, elasticity), sizing), passes=passes)
    return solved


def _first_that_fits(
    body: SolidBody, sizings: Iterable[SolidSizing], most_elements: int
) -> tuple[SolidMesh, SolidSizing]:
    for sizing in sizings:
        try:
            return mesh_solid(body, sizing, most_elements), sizing
        except TooManyElements as error:
            refusal = error.with_traceback(None)
    raise refusal


def solve_once(
    body: SolidBody, elasticity: Elasticity, sizing: SolidSizing, most_elements: int
) -> SolvedSolid:
    """Return the solution on the mesh of these sizes."""
    return _solved(SolidSolution(body, mesh_solid(body, sizing, most_elements), elasticity), sizing)


def _solved(solution: SolidSolution, sizing: SolidSizing) -> SolvedSolid:
    fronts = (FrontSolution(solution, index) for index in range(len(solution.body.fronts)))
    return SolvedSolid(solution, sizing, tuple(fronts))


def _refined(solved: SolvedSolid, is_stalled: bool, aim: float) -> SolidSizing:
    """Return sizes that should bring the error to that: on the fronts, and wherever K is spoilt."""
    mesh, sizing = solved.solution.space.mesh, solved.sizing
    on_fronts, factors, worst = [], np.ones(len(mesh.tetrahedra)), 1.0
    for each, own in zip(solved.fronts, sizing.on_fronts, strict=True):
        near, far = ((e / each.scales).max(axis=0) for e in (each.near_errors, each.far_errors))
        allowed = aim - np.minimum(far, _FAR_SHARE * aim)
        ratios = np.clip(allowed / np.maximum(near, 1e-12), 0.3, 1.0)
        # Shorter edges alone may leave a few points' error as it was, since the mesh round them
        # keeps its proportions. Those points then set the grading, which is dearer.
        worst = min(worst, float(ratios.min() ** 2 if is_stalled else np.median(ratios)))
        on_stations = np.interp(sizes.stations(each.front), each.t, ratios**0.8)
        on_fronts.append(sizes.evened(each.front, own * on_stations))
        if far.max() > _FAR_SHARE * aim:
            factors = np.minimum(factors, _far_factors(each, _FAR_SHARE * aim))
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
    share = np.clip(1 - allowed / far.max(), 0.3, _MARKED)
    chosen = order[: np.searchsorted(errors[order].cumsum(), share * errors.sum()) + 1]
    factors = np.ones(len(errors))
    factors[chosen] = np.clip((allowed / far.max()) ** 0.6, 0.35, 0.7)
    return factors
