"""The displacement space: quadratic triangles, plus cubic modes that measure their error."""

from typing import Any

import numpy as np
import skfem

from fem_crack.core.arrays import Floats, Ints, PlanePoints
from fem_crack.geometry.edges import cross
from fem_crack.meshing.cracked_mesh import CrackedMesh

SIDES = ((0, 1), (1, 2), (0, 2))  # in scikit-fem's order


class HierarchicalTriangle(skfem.element.ElementH1):
    """Six quadratic functions, then a cubic on each side and a bubble that vanish at the nodes."""

    nodal_dofs = 1
    facet_dofs = 2
    interior_dofs = 1
    maxdeg = 3
    dofnames = ("u", "u", "u", "u")
    refdom = skfem.refdom.RefTri
    _quadratic = skfem.ElementTriP2()

    def lbasis(self, X: Floats, i: int) -> tuple[Floats, Floats]:
        """Return function i and its gradient at points X of the reference triangle."""
        if i < 6:
            return self._quadratic.lbasis(X, i)
        L = np.array([1 - X[0] - X[1], X[0], X[1]])  # the area coordinates
        dL_dX = np.array([[-1.0, -1.0], [1.0, 0.0], [0.0, 1.0]])[:, :, None]
        if i == 9:
            others = L[[1, 2, 0]] * L[[2, 0, 1]]
            return L.prod(axis=0), (dL_dX * others[:, None]).sum(axis=0)
        first, second = SIDES[i - 6]
        a, b = L[first], L[second]
        return a * b * (a - b), dL_dX[first] * b * (2 * a - b) + dL_dX[second] * a * (a - 2 * b)


class Space:
    """Shape functions at a mesh's quadrature points.

    The `size` scalar functions are numbered by node, then by side, then by element, and
    `element_dofs` [element, 10] lists each element's. Function f carries the displacements 2f,
    along x, and 2f + 1, along y. `gradients` are [element, point, axis, function], per mm.
    """

    def __init__(self, mesh: CrackedMesh) -> None:
        self.mesh = mesh
        self.nodes = len(mesh.points)
        sides = self.nodes - mesh.vertices
        # With its corners in ascending order, an element agrees with its neighbours on the
        # sign of each cubic side function.
        order = np.argsort(mesh.triangles[:, :3], axis=1)
        corners = np.take_along_axis(mesh.triangles, order, axis=1)
        middles = np.take_along_axis(mesh.triangles, 3 + (order[:, [2, 0, 1]] + 1) % 3, axis=1)
        bubbles = self.nodes + sides + np.arange(len(corners))
        self.element_dofs: Ints = np.column_stack([corners, middles, middles + sides, bubbles])
        self.size = self.nodes + sides + len(corners)

        self._nodes: PlanePoints = mesh.points[self.element_dofs[:, :6]]
        places, weights = skfem.quadrature.get_quadrature(skfem.refdom.RefTri, 5)
        self.quadrature: Floats = places  # [axis, point] in the reference triangle
        self.gradients, areas = self._mapped(places)
        self.weights: Floats = areas * weights  # [element, point]
        self.values: Floats = _on_the_reference(places)[0]  # [function, point]
        self.points: PlanePoints = self._nodes @ self.values[:6]

    def gradient(self, field: Floats, elements: Any = slice(None)) -> Floats:
        """Return ∂u_i/∂x_j as [element, point, j, i], for coefficients [function, i]."""
        return self.gradients[elements] @ field[self.element_dofs[elements]][:, None]

    def gradient_at(self, field: Floats, places: Floats) -> Floats:
        """Return the same gradient at other places [axis, point] of the reference triangle."""
        return self._mapped(places)[0] @ field[self.element_dofs][:, None]

    def quadratic_rule(self, places: Floats, weights: Floats) -> tuple[Floats, Floats]:
        """Return the six quadratic functions' gradients, and the weights, for another rule."""
        gradients, areas = self._mapped(places)
        return gradients[..., :6], areas * weights

    def _mapped(self, places: Floats) -> tuple[Floats, Floats]:
        """Return the gradients and the Jacobian's size. A `CellBasis` would map ten times over."""
        reference = _on_the_reference(places)[1]
        offsets = self._nodes - self._nodes[:, :1]  # which keep a tiny element's digits
        by_r, by_s = (offsets @ reference[:, axis, :6].T for axis in range(2))  # ∂(x + iy)/∂r, ∂s
        determinant = cross(by_r, by_s)
        inverse = np.stack([by_s.imag, -by_r.imag, -by_s.real, by_r.real], axis=-1)
        inverse /= determinant[..., None]
        return inverse.reshape(*determinant.shape, 2, 2) @ reference, np.abs(determinant)


def _on_the_reference(places: Floats) -> tuple[Floats, Floats]:
    """Return the values [function, point] and the gradients [point, axis, function] at places."""
    values, gradients = zip(
        *(HierarchicalTriangle().lbasis(places, i) for i in range(10)), strict=True
    )
    return np.array(values), np.array(gradients).transpose(2, 1, 0)
