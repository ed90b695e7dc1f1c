"""A field in the forms that meshio, VTK and scikit-fem take."""

from functools import partial
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats, Ints, PlanePoints
from fem_crack.fields.nodal import NodalField
from fem_crack.fields.solid.nodal import SolidField
from fem_crack.meshing.solid.shape_functions import volume_rule

_SAMPLED_SIZE = 3e-3  # of the crack's length: the size of the cells that VTK is to judge by


def coordinates(points: PlanePoints) -> Floats:
    """Return plane points as rows of x, y and a z of zero."""
    return np.column_stack([points.real, points.imag, np.zeros(len(points))])


def as_meshio(field: NodalField | SolidField) -> Any:
    """Return a copy of the field as a mesh of meshio's."""
    import meshio

    if isinstance(field, SolidField):
        kind, points, cells, corners = "tetra10", field.points.copy(), field.tetrahedra, 4
    else:
        kind, points, cells, corners = "triangle6", coordinates(field.points), field.triangles, 3
    order = _order_for_vtk(points, cells, corners, field.point_data["tip_length"][field.tips])
    return meshio.Mesh(
        points,
        [(kind, cells[order])],
        {name: values.copy() for name, values in field.point_data.items()},
        {name: [values[order]] for name, values in field.cell_data.items()},
    )


def _order_for_vtk(points: Floats, cells: Ints, corners: int, lengths: Floats) -> Ints:
    """Return an order of the elements in which VTK's probe finds even the smallest.

    It accepts any cell within a thousandth of the size of those that it samples: the first 20 or,
    in later versions, every hundredth of the list. Round a tip that would be the wrong cell, and a
    stress that is wrong many times over, so small cells are put in those places.
    """
    ends = points[cells[:, :corners]]
    sizes = np.linalg.norm(ends - np.roll(ends, 1, axis=1), axis=-1).max(axis=1)
    wanted = _SAMPLED_SIZE * lengths.min() if len(lengths) else 0.0
    by_suitability = np.lexsort((cells[:, corners], np.abs(sizes - wanted)))
    places = np.arange(len(sizes))
    is_sampled = (places < 20) | (places % max(len(sizes) // 100, 1) == 0)
    order = np.empty_like(places)
    order[np.argsort(~is_sampled, kind="stable")] = by_suitability
    return order


def as_skfem(field: NodalField | SolidField) -> tuple[Any, Floats]:
    """Return a stock basis of quadratic vector elements, and the field's displacements on it."""
    import skfem

    used, cells = np.unique(field.joined, return_inverse=True)
    points, cells = field.points[used], cells.reshape(field.joined.shape)
    mesh: Any
    if isinstance(field, SolidField):
        mesh = skfem.MeshTet2(points.T.copy(), cells.T.copy())
        # The stock rule has points on the faces, where a quarter-point element's map is singular.
        places, weights = volume_rule(5)
        rule: dict[str, Any] = {"quadrature": (places[:, 1:].T.copy(), weights)}
    else:
        mesh = skfem.MeshTri2(np.array([points.real, points.imag]), cells.T.copy())
        rule = {"intorder": 5}
    # Rounding keeps the smallest elements from the default 1e-12, which forms on facets would ask.
    mapping = mesh.mapping()
    mapping.invF = partial(mapping.invF, newton_tol=1e-6)
    basis = skfem.Basis(mesh, skfem.ElementVector(mesh.elem()), **rule)
    u = basis.zeros()
    moved = field.point_data["displacement"][used, : mesh.dim()]
    u[basis.element_dofs] = moved[cells].reshape(len(cells), -1).T
    return basis, u
