"""A cracked solid to a graded mesh of tetrahedra, by Gmsh."""

from typing import Any

import numpy as np

from fem_crack.core.arrays import Ints
from fem_crack.core.errors import InputError, SolveError
from fem_crack.geometry.solid.body import SolidBody
from fem_crack.meshing.gmsh_session import fresh_model, generate
from fem_crack.meshing.solid.mesh import SolidMesh
from fem_crack.meshing.solid.model import SolidModel, Tags
from fem_crack.meshing.solid.opening import ClosedMesh, open_cracks
from fem_crack.meshing.solid.sizing import (
    SolidSizing,
    expected_elements,
    on_curved_walls,
    sized_points,
)

_SIZE_CLASSES = 1.15  # the ratio between sizes that share one of Gmsh's fields
_FAR = 1000.0  # beyond any size, in Gmsh's numbers
_OPTIONS = {
    "Geometry.Tolerance": 1e-8,
    "Geometry.OCCBooleanPreserveNumbering": 1,
    "Geometry.OCCParallel": 0,
    "Mesh.Algorithm3D": 1,
    "Mesh.LcIntegrationPrecision": 1e-4,
    "Mesh.MinimumCircleNodes": 7,
    "Mesh.Optimize": 1,
    "Mesh.OptimizeNetgen": 0,
    "Mesh.OptimizeThreshold": 0.3,
    "Mesh.HighOrderOptimize": 0,
    "Mesh.RandomFactor": 1e-11,
    "Mesh.RandomFactor3D": 1e-12,
    "Mesh.SecondOrderIncomplete": 0,
    "Mesh.SecondOrderLinear": 0,
    "Mesh.Smoothing": 1,
}
# Each try's surface algorithm, and its factor on the sizes that the part's own shape sets.
_TRIES = ((6, 1.0), (5, 0.75), (1, 0.5))


class TooManyElements(InputError):
    """The mesh would pass `solve.max_elements`."""


def mesh_solid(body: SolidBody, sizing: SolidSizing, most_elements: int) -> SolidMesh:
    """Return the body's mesh, trying other settings if Gmsh fails."""
    # That count may be double the true one in a thin wall, so only a clear excess is refused early.
    if (expected := expected_elements(body, sizing)) > 2 * most_elements:
        _check_count(expected, most_elements)
    for algorithm, factor in _TRIES:
        try:
            closed = _closed_mesh(body, sizing, algorithm, factor, most_elements)
            return open_cracks(closed, body)
        except SolveError as error:
            failure = error
    raise failure


def _check_count(count: int, most: int) -> None:
    if count > most:
        raise TooManyElements(
            f"solve.max_elements: the mesh needs about {count:,} tetrahedra, and the limit is "
            f"{most:,}. Loosen solve.tolerance, or raise the limit, for up to 0.1 GB a thousand. A "
            "front that is very long beside its depth or its ligament is better taken as plane"
        )


def _closed_mesh(
    body: SolidBody, sizing: SolidSizing, algorithm: int, factor: float, most_elements: int
) -> ClosedMesh:
    per_turn = round(sizing.per_turn / factor)
    on_walls = on_curved_walls(body, per_turn)
    options = _OPTIONS | {
        "Mesh.Algorithm": algorithm,
        "Mesh.MeshSizeFromCurvature": 0 if on_walls else per_turn,
    }
    with fresh_model(options) as gmsh:
        model = SolidModel(gmsh, body)
        tags = model.build()
        caps = [(tags.faces[wall], size) for wall, size in on_walls.items()]
        _set_sizes(gmsh, model, body, sizing, factor, caps)
        mesh = gmsh.model.mesh
        generate(gmsh, 2)
        # Even a wall of one layer has a tetrahedron and a half to each triangle.
        _check_count(round(1.5 * len(mesh.getElementsByType(2)[0])), most_elements)
        generate(gmsh, 3)
        if not (count := len(mesh.getElementsByType(4)[0])):
            raise SolveError("Gmsh could not mesh the part: it returned no elements")
        _check_count(count, most_elements)
        mesh.setOrder(2)
        return _read(mesh, model, tags)


def _set_sizes(
    gmsh: Any,
    model: SolidModel,
    body: SolidBody,
    sizing: SolidSizing,
    factor: float,
    caps: list[tuple[list[int], float]],
) -> None:
    """Give Gmsh the least of all the points' sizes, each growing with the distance from it.

    `caps` are some surfaces, each with the largest size on them.
    """
    points, sizes = sized_points(body, sizing)
    field, largest = gmsh.model.mesh.field, factor * sizing.largest * model.scale
    # Toward a cone's point, as in a drilled hole, the curvature would shrink them without end.
    smallest = min(0.5 * sizes.min(initial=np.inf), 1e-3 * body.extent)
    gmsh.option.setNumber("Mesh.MeshSizeMin", smallest * model.scale)
    first = gmsh.model.occ.getMaxTag(0) + 1
    for tag, point in enumerate(model.to_gmsh(points).tolist(), first):
        gmsh.model.addDiscreteEntity(0, tag)
        gmsh.model.setCoordinates(tag, *point)
    fields = [field.add("MathEval")]
    field.setString(fields[0], "F", repr(float(largest)))
    for surfaces, cap in caps:
        fields.append(field.add("Constant"))
        field.setNumbers(fields[-1], "SurfacesList", surfaces)
        field.setNumber(fields[-1], "VIn", cap * model.scale)
    classes = np.round(np.log(sizes / body.extent) / np.log(_SIZE_CLASSES))
    for each in np.unique(classes):
        members = np.flatnonzero(classes == each)
        size = float(sizes[members].mean()) * model.scale
        distance = field.add("Distance")
        field.setNumbers(distance, "PointsList", (first + members).tolist())
        fields.append(field.add("Threshold"))
        reach = size / 4 + _FAR / sizing.grading
        numbers = {"SizeMin": size, "SizeMax": size + _FAR, "DistMin": size / 4, "DistMax": reach}
        for name, value in (numbers | {"InField": distance}).items():
            field.setNumber(fields[-1], name, value)
    least = field.add("Min")
    field.setNumbers(least, "FieldsList", fields)
    field.setAsBackgroundMesh(least)


def _read(mesh: Any, model: SolidModel, tags: Tags) -> ClosedMesh:
    def cells(kind: int, width: int, entities: list[int]) -> Ints:
        nodes = [mesh.getElementsByType(kind, tag)[1] for tag in entities]
        return np.concatenate([np.zeros(0, np.uint64), *nodes]).astype(np.int64).reshape(-1, width)

    numbers, coordinates, _ = mesh.getNodes(returnParametricCoord=False)
    points = np.zeros((int(numbers.max()) + 1, 3))
    points[numbers] = model.to_millimetres(coordinates)
    return ClosedMesh(
        points=points,
        tetrahedra=cells(11, 10, [-1])[:, [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]],
        faces=[cells(9, 6, each) for each in tags.faces],
        sheets=[cells(9, 6, each) for each in tags.sheets],
        fronts=[cells(8, 3, each) for each in tags.fronts],
        lines=[cells(8, 3, each) for each in tags.lines],
    )
