"""One solved state, as pictures and exports need it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import skfem

from fem_crack.fe.space import Space
from fem_crack.meshing.cracked_mesh import CrackedMesh
from fem_crack.model.arrays import Floats
from fem_crack.model.elasticity import Elasticity

_INSET = 1e-2  # of the way to the centroid: the gradient does not exist at a tip


@dataclass(frozen=True)
class Field:
    mesh: CrackedMesh
    elasticity: Elasticity
    coefficients: Floats  # [function, axis]

    @cached_property
    def displacement(self) -> Floats:
        """[node, axis], without the rigid motion that the choice of supports leaves in it."""
        moved = self.coefficients[: len(self.mesh.points)].copy().view(complex)[:, 0]
        sides = np.vstack(list(self.mesh.boundary.values()))
        start, end, middle = self.mesh.points[sides].T
        weights = np.abs(end - start) / np.abs(end - start).sum()
        center, shift = weights @ middle, weights @ moved[sides[:, 2]]
        arm = middle - center
        turn = weights @ (arm.conj() * moved[sides[:, 2]]).imag / (weights @ np.abs(arm) ** 2)
        moved -= shift + 1j * turn * (self.mesh.points - center)
        return moved.view(float).reshape(-1, 2)

    @cached_property
    def stresses(self) -> dict[str, Floats]:
        """At the nodes, averaged over their elements. A tip's are finite stand-ins."""
        nodes = skfem.ElementTriP2().doflocs.T
        just_inside = nodes + _INSET * (1 / 3 - nodes)
        space = Space(self.mesh, (just_inside, np.ones(6)))
        stress = self.elasticity.stress(space.gradient(self.coefficients))
        # Round a tip, stress is 1 at the rim and 2 at the quarter point. A 3 at the tip continues
        # that line; anything much larger makes a viewer's parabola dip below zero between them.
        stress[np.isin(space.functions[:, :6], self.mesh.tips)] *= 3 * (2 / 3 * _INSET)
        owners = space.functions[:, :6].ravel()
        xx, yy, xy = (
            np.bincount(owners, stress[..., i, j].ravel()) / np.bincount(owners)
            for i, j in ((0, 0), (1, 1), (0, 1))
        )
        zz = self.elasticity.nu * (xx + yy) * self.elasticity.plane_strain
        return {
            "von_mises": np.sqrt(
                ((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * xy**2
            ),
            "principal": (xx + yy) / 2 + np.hypot((xx - yy) / 2, xy),
            "xx": xx,
            "yy": yy,
            "xy": xy,
        }
