"""Elasticity in a solid, and its loads, as scikit-fem forms in mm, N and MPa.

The displacement u is the one for which, with every admissible v,

    ∫ σ(u) : ε(v) dV  =  ∫ t · v dS  −  ∫ p n · v dS  +  ∫ f · v ds

t being a traction on the surface, p a pressure on the cracks' faces, n their outward normal and f a
force along a line. The plane's forms hold in space as they stand. `stiffness` and `boundary` are
faster, and the tests hold them to these.
"""

# mypy: allow-untyped-decorators

from typing import Any

import numpy as np
import skfem
from skfem.helpers import dot

from fem_crack.core.arrays import Floats, Ints
from fem_crack.fe.forms import edge_traction as traction
from fem_crack.fe.forms import elasticity
from fem_crack.fe.solid.stiffness import DEGREE
from fem_crack.meshing.solid import shape_functions
from fem_crack.meshing.solid.mesh import SolidMesh

__all__ = ["elasticity", "face_pressure", "stock_basis", "traction"]


@skfem.LinearForm
def face_pressure(v: Any, w: Any) -> Floats:
    """Return −p n · v, for the pressure `w.p`, which pushes a face into the material."""
    return -w.p * dot(w.n, v)


def stock_basis(mesh: SolidMesh) -> tuple[Any, Ints]:
    """Return scikit-fem's quadratic basis on the mesh, and its unknown for each [node, axis]."""
    stock = skfem.MeshTet2(mesh.points.T.copy(), mesh.tetrahedra.T.copy())
    places, weights = shape_functions.volume_rule(DEGREE)
    element = skfem.ElementVector(skfem.ElementTetP2())
    basis = skfem.Basis(stock, element, quadrature=(places[:, 1:].T, weights))
    unknowns = np.empty(mesh.points.shape, np.int64)
    unknowns[mesh.tetrahedra] = basis.element_dofs.T.reshape(-1, 10, 3)
    return basis, unknowns
