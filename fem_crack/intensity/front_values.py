"""K along one front of a solved solid, with its error."""

import math
from functools import cached_property

import numpy as np

from fem_crack.core.arrays import Floats, Ints
from fem_crack.fe.solid.solver import SolidSolution
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.solid.front import Front
from fem_crack.intensity.front_fit import Tube
from fem_crack.intensity.front_integrals import FrontIntegrals
from fem_crack.intensity.front_opening import from_the_faces
from fem_crack.meshing.solid.sizing import usual_edges

# Of the fit's knots, in the front's edges. Each edge's K scatters by as much on any mesh, so a
# finer one must average more of them, or its error would not fall.
_SPACING = 4.5
_LEAST_SPACING = 4.0
# The share of the cubic correction that is counted as still missing after it. Beside a
# singularity r^λ, error goes as 1/p^4λ, which leaves 0.5 to 0.7 of it at a notch. The other shares
# were set so that the estimate covers the error of ellipses, and of finer solves of other cracks.
_LEFT_NEAR_THE_FRONT = 0.33
_LEFT_WHERE_SMOOTH = 0.13
_LEFT_AT_A_NOTCH = 0.6
# The share of K's change that counts when it is fitted with closer knots, or in a narrower tube.
_OTHER_FITS = ((0.6, 0.7, 1.0), (0.3, 1.0, 0.65))
_WINDOW = 4.0  # edges, over which errors are pooled, since each passes through zero by chance
_LOW = 0.4  # of the front's largest K: a lower one need be no more exact, in absolute terms
_NEGLIGIBLE = 0.1  # of the stress round the front times √(π r), r being the tube's radius


class FrontSolution:
    """One front's K in MPa√mm, at values `t` of its parameter, for every load case.

    Attributes:
        t: The points that results list. Within an end's margin, K is that at the margin.
        K: [case, t, mode].
        near_errors: [case, t]: the error that the elements round the front cause, in MPa√mm.
        far_errors: That which all others cause.
        scales: [case, t]: what those errors are judged against.
    """

    def __init__(self, solution: SolidSolution, index: int) -> None:
        self._solution = solution
        self.tube = tube = Tube(solution, index)
        self.front: Front = tube.front
        self.t = listed_points(self.front)
        mesh, whole = solution.space.mesh, solution.material
        own = (mesh.tetrahedra == tube.edges[0, 2]).any(axis=1).argmax()
        E, nu = (np.broadcast_to(v, len(mesh.tetrahedra))[own] for v in (whole.E, whole.nu))
        self.material = Elasticity(float(E), float(nu), plane_strain=True)
        self._integrals = FrontIntegrals(solution, self.front, tube.elements, self.material)
        refinement = len(tube.edges) / usual_edges(solution.body, self.front)
        self._spacing = max(_SPACING * math.sqrt(refinement), _LEAST_SPACING)
        self._fitting = self._fitting_at(self.t)
        self._centres = solution.space.sample(tube.elements, np.full((1, 4), 0.25))
        self._by_vertex = np.array(
            [self._at_vertices(u, case) for case, u in enumerate(solution.displacements)]
        )
        self.K: Floats = self._fitting @ self._by_vertex
        errors = np.array([self._errors(case) for case in range(len(self.K))])
        self.near_errors, self.far_errors = errors[:, 0], errors[:, 1]
        sizes = np.linalg.norm(self.K, axis=-1)
        self._floors = np.array([[self._negligible(u)] for u in solution.displacements])
        floors = np.maximum(self._floors, _LOW * sizes.max(axis=1, keepdims=True))
        scales = np.maximum(sizes, floors)
        # A minor load case need be no more exact, in absolute terms, than the first.
        self.scales: Floats = np.maximum(scales, scales[0])

    def K_at(self, t: Floats) -> Floats:
        """Return K [case, t, mode] at any values of the parameter."""
        return self._fitting_at(t) @ self._by_vertex

    @property
    def errors(self) -> Floats:
        """The error at each point, relative to its `scales`, in the worst load case."""
        return ((self.near_errors + self.far_errors) / self.scales).max(axis=0)

    def relative_errors(self, case: int, t: Floats) -> Floats:
        """Return the error of (K_I, K_II, K_III) at any t, relative to that vector's length."""
        absolute = np.interp(t, self.t, (self.near_errors + self.far_errors)[case])
        sizes = np.linalg.norm(self.K_at(t)[case], axis=-1)
        return absolute / np.maximum(sizes, absolute + 1e-300)

    def J_at(self, case: int, t: Floats) -> Floats:
        """Return J in N/mm, from an integral of its own."""
        moved = self._unturned(self._solution.displacements[case])
        return self._fitting_at(t) @ self._integrals.energy_release(moved, case)[self.tube.vertices]

    def K_from_the_faces(self, case: int, t: Floats) -> Floats:
        """Return K [t, mode] by the displacement method."""
        at = self.front.within_margins(t)
        return from_the_faces(self._solution, self.tube, self.material, case, at)

    def far_errors_by_element(self, case: int, point: int) -> Floats:
        """Return the relative error that each element away from the front causes at a point."""
        weights = np.zeros((self._solution.space.mesh.vertices, 3))
        K = self.K[case, point]
        direction = K / size if (size := np.linalg.norm(K)) else np.eye(3)[0]
        weights[self.tube.vertices] = np.outer(self._fitting[point], direction)
        corrections = self._solution.corrections(case, self._integrals.functional(weights))
        left = np.array([0.0, _LEFT_WHERE_SMOOTH, _LEFT_AT_A_NOTCH])[self._groups]
        return np.abs(corrections) * left / self.scales[case, point]

    def _fitting_at(self, t: Floats, spacing: float = 1.0, width: float = 1.0) -> Floats:
        """Return the fit [t, vertex], with these shares of the knots' spacing and of the tube."""
        return self.tube.fitting(self.front.within_margins(t), spacing * self._spacing, width)

    def _at_vertices(self, displacement: Floats, case: int | None = None) -> Floats:
        return self._integrals.interaction(self._unturned(displacement), case)[self.tube.vertices]

    def _unturned(self, displacement: Floats) -> Floats:
        """Return displacements less the tube's mean rotation.

        The integrals ignore a rotation only as well as quadrature does, and a slender part may
        turn by a hundred times its strain.
        """
        space, centres = self._solution.space, self._centres
        gradient = np.average(space.gradient(displacement, centres)[:, 0], 0, centres.weights[:, 0])
        arms = space.mesh.points - centres.points[0, 0]
        unturned = displacement.copy()
        unturned[: space.nodes] -= arms @ (gradient.T - gradient) / 2
        return unturned

    @cached_property
    def _groups(self) -> Ints:
        """For each element: 0 if it is near the front, 2 if it is at a notch, and otherwise 1."""
        solution, mesh = self._solution, self._solution.space.mesh
        groups = np.ones(len(mesh.tetrahedra), int)
        groups[self.tube.elements] = 0
        groups[mesh.touching(solution.singular_vertices)] = 2
        groups[mesh.straightened] = 2
        groups[mesh.touching(np.isin(np.arange(mesh.vertices), self.tube.edges))] = 0
        return groups

    def _errors(self, case: int) -> tuple[Floats, Floats]:
        """Return a case's near and far errors, from what the cubic modes add in each group."""
        solution, space = self._solution, self._solution.space
        added = self._at_vertices(
            solution.displacements[case] - solution.quadratic_displacements[case]
        )
        smooth, notch = (
            self._at_vertices(solution.correction_by(case, space.share_of(group)))
            if group.any()
            else 0 * added
            for group in (self._groups == 1, self._groups == 2)
        )
        near = _LEFT_NEAR_THE_FRONT * self._pooled(self._fitting @ (added - smooth - notch))
        for share, spacing, width in _OTHER_FITS:
            other = self._fitting_at(self.t, spacing, width)
            near += share * self._pooled(other @ self._by_vertex[case] - self.K[case])
        far = _LEFT_WHERE_SMOOTH * self._pooled(self._fitting @ smooth)
        far += _LEFT_AT_A_NOTCH * self._pooled(self._fitting @ notch)
        return near, far

    def _pooled(self, gaps: Floats) -> Floats:
        """Return the root mean square of gaps [t, mode] over a few edges round each point."""
        stations = self.tube.stations(self.t)
        apart = np.abs(stations[:, None] - stations)
        if self.front.is_closed:
            apart = np.minimum(apart, len(self.tube.edges) - apart)
        weights = np.exp(-((apart / _WINDOW) ** 2) / 2)
        return np.sqrt(weights @ (gaps**2).sum(axis=1) / weights.sum(axis=1))

    def _negligible(self, displacement: Floats) -> float:
        """Return the K below which relative error has no meaning, as for a crack along the load."""
        space, samples = self._solution.space, self._centres
        gradient = space.gradient(displacement, samples)
        strain = ((gradient + gradient.swapaxes(-1, -2)) ** 2).sum(axis=(2, 3)) / 4
        stress = self.material.E * math.sqrt(np.average(strain, weights=samples.weights))
        return max(_NEGLIGIBLE * stress * math.sqrt(math.pi * 5 * self.tube.lengths.max()), 1e-200)


def listed_points(front: Front) -> Floats:
    """Return the front's ends, with every fifth degree between them, or else 35 even points."""
    if not front.is_elliptic:
        return np.linspace(front.start, front.end, 37)
    span = math.degrees(front.end - front.start)
    step = math.radians(5 / math.ceil(60 / span))
    grid = step * np.arange(math.ceil(front.start / step + 1e-3), front.end / step - 1e-3)
    return np.concatenate([[front.start], grid, [] if front.is_closed else [front.end]])
