"""K to a tolerance: mesh, solve, estimate the error, and refine where it arises."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fem_crack.case.data_tables import Solve
from fem_crack.core.arrays import Floats
from fem_crack.fe.solver import Solution
from fem_crack.fe.space import Space
from fem_crack.geometry.body import Body
from fem_crack.geometry.crack import Tip
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.intensity.domain_integrals import interaction_functionals, ring
from fem_crack.intensity.load_terms import LoadTerms
from fem_crack.meshing import sizing as sizes
from fem_crack.meshing.mesher import mesh_body
from fem_crack.meshing.sizing import Sizing

# The share of an element's cubic correction that is counted as still missing after it. Beside
# a singularity r^λ, error goes as 1/p^4λ, which leaves 0.8 of it for λ = ½ and 2 for λ = ¼.
_LEFT_WHERE_SMOOTH = 0.1
_LEFT_AT_A_TIP = 0.8
_LEFT_WHERE_SINGULAR = 1.3  # more than at a tip, since no quarter points help here
_LEFT_WHERE_SEVERE = 3.0
_NEGLIGIBLE_K = 1e-3  # of the stress round the tip times √(π r)
_MOST_PASSES = 8
_FEW_TIPS, _GROUPS = 8, 4


@dataclass(frozen=True)
class Solved:
    """The solution on one mesh: displacements in mm, K in MPa√mm, and T in MPa."""

    space: Space
    displacements: Floats  # [case, function, axis]
    values: Floats  # [case, tip, (K_I, K_II, T)]
    errors: Floats  # [tip]: relative to the magnitude of (K_I, K_II), in the worst load case
    negligible: Floats  # [case, tip]: a smaller K counts as zero
    margin: float = 1.0  # the factor on the first mesh's fineness that would have saved a pass

    @property
    def dof_count(self) -> int:
        """The number of degrees of freedom of the quadratic mesh."""
        return 2 * self.space.nodes


def solve_to_tolerance(
    body: Body, elasticity: Elasticity, settings: Solve, margin: float = 1.0
) -> Solved:
    """Return K and T for every load case and tip, remeshing until K meets the tolerance.

    The errors exceed it only if a limit on elements or passes came first. `margin` makes the first
    mesh finer; pass the one that a similar body's result suggests.
    """
    sizing = sizes.first_sizing(body, settings, margin)
    for passes in range(_MOST_PASSES):
        solved, by_element = solve_once(body, elasticity, sizing)
        if not passes:
            margin *= solved.errors.max() / (0.7 * settings.tolerance)
        if solved.errors.max() <= settings.tolerance:
            break
        mesh = solved.space.mesh
        sizing = sizes.refine_sizing(sizing, body, mesh, by_element / settings.tolerance)
        if sizes.expected_elements(body, sizing) > settings.max_elements:
            break
    # Past a margin of 5 the error is local, and a second pass is cheaper than a finer first.
    return replace(solved, margin=margin if 1 < margin < 5 else 1.0)


def solve_once(body: Body, elasticity: Elasticity, sizing: Sizing) -> tuple[Solved, Floats]:
    """Return the solution on one mesh, and the relative error in K that each element causes."""
    solution = Solution(body, mesh_body(body, sizing), elasticity)
    space, displacements = solution.space, solution.displacements
    domains = [(tip, ring(space, tip)) for tip in body.tips]
    local = {tip: body.zoning.elasticity_at(tip.position, elasticity) for tip in body.tips}
    groups = _far_apart(body.tips)
    values = np.zeros((len(displacements), len(domains), 3))
    summed = np.zeros((len(groups), 2, space.size, 2))
    for number, group in enumerate(groups):
        for index in group:
            tip, domain = domains[index]
            functionals = interaction_functionals(space, tip, domain, local[tip])
            values[:, index] = np.tensordot(displacements, functionals, axes=([1, 2], [1, 2]))
            summed[number] += functionals[:2]
    for case, (loads, u) in enumerate(zip(body.load_cases, displacements, strict=True)):
        terms = (LoadTerms(space, body, t, domain, local[t], loads) for t, domain in domains)
        values[case] += [each.added(u)[:3] for each in terms]

    magnitude = np.hypot(values[..., 0], values[..., 1])
    negligible = [[_negligible(space, t, local[t], u) for t in body.tips] for u in displacements]
    # A minor load case need be no more exact, in absolute terms, than the first.
    scale = np.maximum(np.maximum(magnitude, magnitude[0]), negligible)
    corrections = solution.corrections(summed)
    # Magnitudes are summed, so that errors of opposite sign cannot hide each other.
    errors = np.hypot(corrections[:, :, 0], corrections[:, :, 1]) * _share_left(space, sizing)
    total = np.full(scale.shape, space.mesh.outline_error())
    centres, positions = space.points[:, 0], np.array([tip.position for tip in body.tips])
    for group, own in zip(groups, errors.swapaxes(0, 1), strict=True):
        owners = np.take(group, np.abs(centres - positions[group, None]).argmin(axis=0))
        own /= scale[:, owners]
        total += [np.bincount(owners, each, len(positions)) for each in own]
    solved = Solved(space, displacements, values, total.max(axis=0), np.array(negligible))
    return solved, errors.max(axis=(0, 1))


def _far_apart(tips: Sequence[Tip]) -> list[list[int]]:
    """Return the tips' numbers in the groups that each share one estimate of the error.

    An estimate costs two solves, so many tips share a few. Each element's part is then put down to
    the nearest tip of the group.
    """
    groups = [[index] for index in range(len(tips) if len(tips) <= _FEW_TIPS else _GROUPS)]
    for index in range(len(groups), len(tips)):
        gaps = [min(abs(tips[n].position - tips[index].position) for n in each) for each in groups]
        groups[int(np.argmax(gaps))].append(index)
    return groups


def _share_left(space: Space, sizing: Sizing) -> Floats:
    """Return the share of each element's cubic correction that is counted as remaining error."""
    mesh = space.mesh
    left = np.full(len(mesh.triangles), _LEFT_WHERE_SMOOTH)
    left[np.isin(mesh.triangles[:, :3], mesh.tips).any(axis=1)] = _LEFT_AT_A_TIP
    for singular in sorted(sizing.singularities, key=lambda s: s.severe):
        share = _LEFT_WHERE_SEVERE if singular.severe else _LEFT_WHERE_SINGULAR
        left[mesh.elements_at(singular.point)] = share
    return left


def _negligible(space: Space, tip: Tip, elasticity: Elasticity, displacement: Floats) -> float:
    """Return the K below which relative error has no meaning, as for a crack along the load."""
    near = np.flatnonzero(np.abs(space.points[:, 0] - tip.position) < tip.clearance)
    stress = elasticity.stress(space.gradient(displacement, near))
    mean_square = np.average((stress**2).sum(axis=(2, 3)), weights=space.weights[near])
    return max(_NEGLIGIBLE_K * math.sqrt(mean_square * math.pi * tip.clearance), 1e-200)
