"""Solve for displacements, and find which elements spoil a quantity derived from them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.sparse.linalg import splu

from fem_crack.core.arrays import Floats, Ints
from fem_crack.core.errors import SolveError
from fem_crack.fe.boundary import fixed_dofs, force_vector, prescribed, thermal_forces
from fem_crack.fe.space import Space
from fem_crack.fe.stiffness import ElementSum, block_dofs, element_stiffness
from fem_crack.geometry.body import Body
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.meshing.cracked_mesh import CrackedMesh

_RESIDUAL_DROP = 1e-3  # in energy: the cubic correction is then known to a few per cent
_MOST_ITERATIONS = 2000


def factorise(matrix: Any) -> Any:
    """Return the LU factors of a sparse, symmetric stiffness matrix, or raise SolveError."""
    try:
        # Narrow panels and supernodes suit a plane mesh: up to 2.5 times faster than the default.
        return splu(
            matrix,
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            relax=2,
            panel_size=2,
            options={"SymmetricMode": True, "Equil": False},
        )
    except (RuntimeError, MemoryError) as error:
        raise SolveError(f"the stiffness matrix could not be factorised: {error}") from error


class Solution:
    """Every load case on one mesh, from one factorisation of the quadratic stiffness.

    `displacements` are [case, function, axis], in mm, and `quadratic_displacements` are
    [case, node, axis] before the cubic correction. That correction ends when its residual's
    energy has fallen by `residual_drop`.
    """

    def __init__(
        self,
        body: Body,
        mesh: CrackedMesh,
        elasticity: Elasticity,
        residual_drop: float = _RESIDUAL_DROP,
    ) -> None:
        self._drop = residual_drop
        self.space = space = Space(mesh)
        free = np.flatnonzero(~fixed_dofs(space, body))
        self._quadratic, self._cubic = np.split(free, [np.searchsorted(free, 2 * space.nodes)])
        blocks = element_stiffness(space, body.sheet_at(mesh.centroids[:, None], elasticity))
        low, high = block_dofs(space)
        moved = np.zeros((len(body.load_cases), 2 * space.size))
        forces = []
        for loads, own in zip(body.load_cases, moved, strict=True):
            forces.append(force_vector(space, body, loads))
            forces[-1] += thermal_forces(space, body, loads, elasticity)
            own[: 2 * space.nodes] = prescribed(mesh, body, loads).ravel()
            if own.any():
                for block, rows in zip(blocks[:2], (low, high), strict=True):
                    forces[-1] -= ElementSum(block, rows, low, (len(own),) * 2) @ own
        self._keep_free(blocks, low, high)
        del blocks

        first = np.array(list(map(self._relax, forces)))
        solved = np.array(list(map(self._correct, forces, first))) + moved
        if not np.isfinite(solved).all():
            raise SolveError("the displacements are not finite")
        first += moved[:, : 2 * space.nodes]
        self.quadratic_displacements: Floats = first.reshape(len(forces), space.nodes, 2)
        self.displacements: Floats = solved.reshape(len(forces), space.size, 2)

    def _keep_free(self, blocks: Sequence[Floats], low: Ints, high: Ints) -> None:
        """Factorise the quadratic block and keep the other two, all without what is held."""
        numbers = np.full(2 * self.space.size, -1)
        for free in (self._quadratic, self._cubic):
            numbers[free] = np.arange(len(free))
        quadratic, cubic = (numbers[low], len(self._quadratic)), (numbers[high], len(self._cubic))
        pairs = (quadratic, quadratic), (cubic, quadratic), (cubic, cubic)
        sums = []
        for block, ((rows, height), (columns, width)) in zip(blocks, pairs, strict=True):
            # What is held is emptied, and may then be added anywhere.
            block[rows < 0] = 0
            block.swapaxes(1, 2)[columns < 0] = 0
            sums.append(ElementSum(block, rows.clip(0), columns.clip(0), (height, width)))
        self._factors = factorise(sums[0].formed().T)
        self._coupling, self._cubic_block = sums[1:]
        on_diagonals = np.einsum("eaa->ea", blocks[2])
        self._diagonal = np.bincount(cubic[0].clip(0).ravel(), on_diagonals.ravel())

    def response(self, force: Floats) -> Floats:
        """Return the displacements under any further force vector, by degree of freedom."""
        return self._correct(force, self._relax(force))

    def _relax(self, force: Floats) -> Floats:
        """Return the nodes' displacements under a force vector, without the cubic modes."""
        first = np.zeros(2 * self.space.nodes)
        first[self._quadratic] = self._factors.solve(force[self._quadratic])
        return first

    def _correct(self, force: Floats, first: Floats) -> Floats:
        """Return the displacements under a force vector, from the quadratic solution `first`.

        It is corrected by conjugate gradients on the cubic modes' Schur complement.
        """
        coupling, diagonal = self._coupling, self._diagonal
        quadratic = first[self._quadratic]
        cubic = np.zeros(len(self._cubic))
        residual = force[self._cubic] - coupling @ quadratic
        direction = residual / diagonal
        energy = residual @ direction
        enough = max(self._drop * energy, 1e-24 * force[self._quadratic] @ quadratic)
        for _ in range(_MOST_ITERATIONS):
            if energy <= enough:
                break
            relaxed = self._factors.solve(coupling.transposed_times(direction))
            response = self._cubic_block @ direction - coupling @ relaxed
            step = energy / (direction @ response)
            cubic += step * direction
            quadratic -= step * relaxed
            residual -= step * response
            preconditioned = residual / diagonal
            energy, previous = residual @ preconditioned, energy
            direction = preconditioned + energy / previous * direction
        else:
            raise SolveError("the error estimate does not converge; is nu too near 0.5?")
        solution = np.zeros(len(force))
        solution[self._quadratic], solution[self._cubic] = quadratic, cubic
        return solution

    def corrections(self, functionals: Floats) -> Floats:
        """Return what each element's cubic modes add to linear functionals [..., function, axis].

        The result is [case, ..., element]. Its sum over the elements is the functional's change
        from the quadratic to the cubic solution: the cubic modes, weighted by the residual of
        the dual problem that has the functional for its load.
        """
        space = self.space
        loads = functionals.reshape(-1, 2 * space.size).T
        residuals = np.zeros(loads.shape)
        duals = self._factors.solve(loads[self._quadratic])
        residuals[self._cubic] = loads[self._cubic] - self._coupling @ duals
        cubic = space.element_dofs[:, 6:]
        sharing = np.bincount(cubic.ravel())[cubic]
        by_function = np.einsum(
            "cfi,...fi->c...f", self.displacements, residuals.T.reshape(functionals.shape)
        )
        return (by_function[..., cubic] / sharing).sum(axis=-1)
