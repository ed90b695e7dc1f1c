"""Solve a solid for quadratic displacements, and correct them with cubic modes."""

from functools import cached_property

import numpy as np

from fem_crack.core.arrays import Floats, Mask
from fem_crack.core.errors import SolveError
from fem_crack.core.jit import compile_function
from fem_crack.core.threads import in_threads, serial_algebra, slices
from fem_crack.fe.solid import kernels
from fem_crack.fe.solid.boundary import Restraints, force_vector, inner_forces, prescribed
from fem_crack.fe.solid.cholesky import Cholesky
from fem_crack.fe.solid.space import SolidSpace
from fem_crack.fe.solid.stiffness import element_matrices
from fem_crack.fe.solid.two_level import TwoLevel
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.solid.body import SolidBody
from fem_crack.meshing.solid.mesh import SolidMesh, marked

_RESIDUAL_DROP = 1e-3  # in energy: the cubic correction is then known to a few per cent
_MOST_ITERATIONS = 1000
MOST_TO_FACTORISE = 70_000  # quadratic unknowns: beyond, iteration is as fast, and far smaller
_OF_A_SOLUTION, _OF_A_CORRECTION = 1e-10, 1e-6  # the drops in energy of that iteration


class SolidSolution:
    """Every load case on one mesh, from one set-up of the quadratic stiffness.

    Attributes:
        material: The elastic constants: numbers, or an array of each with one for each element.
        displacements: [case, function, axis], in mm. At order 2 the cubic modes are zero.
        quadratic_displacements: The same, before the cubic correction.
    """

    def __init__(
        self,
        body: SolidBody,
        mesh: SolidMesh,
        elasticity: Elasticity,
        order: int = 3,
        residual_drop: float = _RESIDUAL_DROP,
    ) -> None:
        self.body, self.space, self._drop = body, SolidSpace(mesh), residual_drop
        space = self.space
        self.material = body.zoning.elasticity_at(mesh.centroids[:, :2] @ [1, 1j], elasticity)
        self.restraints = restraints = Restraints(space, body)
        self.forces = [
            restraints.balanced(force_vector(space, body, loads), name)
            for loads, name in zip(body.load_cases, body.case_names, strict=True)
        ]
        moved = np.array([prescribed(space, body, loads) for loads in body.load_cases])
        for forces, own in zip(self.forces, moved, strict=True):
            beside = np.flatnonzero(own.any(axis=1)[mesh.tetrahedra].any(axis=1))
            forces -= inner_forces(space, self.material, own, beside)
        nodal, self._cubic = element_matrices(space, self.material, restraints.held, order)
        held = restraints.held[: space.nodes]
        self._nodal: Cholesky | TwoLevel
        if held.size > MOST_TO_FACTORISE:
            self._nodal = TwoLevel(nodal, mesh, held)
        else:
            self._nodal = Cholesky(nodal, mesh.tetrahedra, mesh.neighbours, held)
        del nodal
        self._unknowns = (3 * space.functions[..., None] + np.arange(3)).reshape(-1, 60)
        with serial_algebra() as self._threads:
            self.quadratic_displacements: Floats = np.array(
                [self._relax(forces, _OF_A_SOLUTION) for forces in self.forces]
            )
            self.displacements = self.quadratic_displacements
            if order == 3:
                self._smoother = self._inverse_diagonal()
                pairs = self.forces, self.quadratic_displacements
                self.displacements = np.array(list(map(self._correct, *pairs)))
        if moved.any():
            self.quadratic_displacements = self.quadratic_displacements + moved
            self.displacements = self.displacements + moved
        if not np.isfinite(self.displacements).all():
            raise SolveError("the displacements are not finite")

    @cached_property
    def singular_vertices(self) -> Mask:
        """Which nodes, apart from the fronts', are where stress may be unbounded.

        Those are notches, line loads, the rims of held faces, and where materials meet a surface.
        """
        mesh = self.space.mesh
        size, surface = len(mesh.points), mesh.nodes_of(mesh.boundary)
        singular = mesh.on_a_notch | marked(size, *mesh.lines)
        kinds = [np.isin(mesh.boundary.surfaces, held.faces) for held in self.body.supports]
        for constant in (self.material.E, self.material.nu):
            if np.ndim(constant):
                kinds += [constant[mesh.boundary.elements] == each for each in np.unique(constant)]
        for kind in kinds:
            singular |= marked(size, surface[kind]) & marked(size, surface[~kind])
        return singular

    def _relax(self, forces: Floats, drop: float = _OF_A_CORRECTION) -> Floats:
        """Return the quadratic displacements under forces [function, axis]."""
        mesh, nodes, found = self.space.mesh, slice(self.space.nodes), None
        if isinstance(self._nodal, TwoLevel):
            found = self._nodal.solve(forces[nodes], drop)
            if found is None:
                held = self.restraints.held
                nodal = element_matrices(self.space, self.material, held, order=2)[0]
                self._nodal = Cholesky(nodal, mesh.tetrahedra, mesh.neighbours, held[nodes])
        if isinstance(self._nodal, Cholesky):
            found = self._nodal.solve(forces[nodes])
        moved = np.zeros(forces.shape)
        moved[nodes] = found
        return moved

    def _on_the_modes(self, moved: Floats) -> Floats:
        """Return the forces on the cubic modes that the nodes' displacements cause."""
        kernel = compile_function(kernels.multiply, fast=True)
        return self._summed(kernel, moved.ravel(), 0, 30)

    def _from_the_modes(self, moved: Floats) -> Floats:
        """Return the forces on all functions that the cubic modes' displacements cause."""
        return self._summed(compile_function(kernels.multiply_transposed, fast=True), moved.ravel())

    def _summed(self, kernel: object, *arguments: object) -> Floats:
        def part(chosen: slice) -> Floats:
            out = np.zeros(3 * self.space.size)
            assert callable(kernel)
            kernel(self._cubic[chosen], self._unknowns[chosen], *arguments, out, np.zeros(64))
            return out

        parts = in_threads(part, slices(len(self._cubic), self._threads), self._threads)
        return sum(parts[1:], parts[0]).reshape(-1, 3)

    def _inverse_diagonal(self) -> Floats:
        """Return the inverse of each cubic mode's own 3 × 3 stiffness, as [function, 3, 3]."""
        space, modes = self.space, np.arange(10)
        own = self._cubic.reshape(-1, 10, 3, 20, 3)[:, modes, :, 10 + modes].reshape(-1, 9)
        numbers = space.functions[:, 10:].T.ravel() - space.nodes
        blocks = np.column_stack([np.bincount(numbers, column) for column in own.T])
        blocks[:, ::4] += self.restraints.held[space.nodes :]
        return np.linalg.inv(blocks.reshape(-1, 3, 3))

    def _correct(self, forces: Floats, quadratic: Floats) -> Floats:
        """Return the cubic solution, by conjugate gradients on the modes' Schur complement."""
        modes = slice(self.space.nodes, None)
        solution, direction = quadratic.copy(), np.zeros(forces.shape)
        residual = (forces * ~self.restraints.held - self._on_the_modes(quadratic))[modes]
        enough, previous = None, np.inf
        for self.iterations in range(_MOST_ITERATIONS):
            smoothed = np.einsum("fij,fj->fi", self._smoother, residual)
            energy = np.vdot(residual, smoothed)
            if enough is None:
                enough = max(self._drop * energy, 1e-20 * np.vdot(forces, quadratic))
            if energy <= enough:
                return solution
            direction[modes] = smoothed + energy / previous * direction[modes]
            pushed = self._from_the_modes(direction)
            relaxed = self._relax(pushed)
            response = (pushed - self._on_the_modes(relaxed))[modes]
            step = energy / np.vdot(direction[modes], response)
            solution += step * (direction - relaxed)
            residual -= step * response
            previous = energy
        raise SolveError("the cubic correction does not converge; is nu too near 0.5?")

    def correction_by(self, case: int, shares: Floats) -> Floats:
        """Return what these shares [function] of the cubic modes add to a case's displacements."""
        modes = self.displacements[case] * shares[:, None]
        modes[: self.space.nodes] = 0
        return modes - self._relax(self._from_the_modes(modes))

    def corrections(self, case: int, functional: Floats) -> Floats:
        """Return what each element's cubic modes add to a linear functional [function, axis].

        They are weighted by the residual of the dual problem, whose load is the functional.
        """
        residual = functional - self._on_the_modes(self._relax(functional))
        by_function = (residual * self.displacements[case]).sum(axis=1)
        modes = self.space.functions[:, 10:]
        return (by_function[modes] / np.bincount(modes.ravel())[modes]).sum(axis=1)
