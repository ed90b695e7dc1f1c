"""Shapes that only a user's solid brings to the mesher."""

import pytest

from fem_crack import SolveError
from fem_crack.meshing.gmsh_session import fresh_model, generate
from fem_crack.meshing.solid.mesher import mesh_solid
from fem_crack.meshing.solid.sizing import first_sizing

pytestmark = pytest.mark.slow


def body_of(placed, name, center, axis):
    crack = {"center": center, "normal": [0, 1, 0], "axis": axis, "radii": [3, 2]}
    return placed(name, crack=crack).loaded([])


def test_a_drill_point_is_not_refined_without_end(placed):
    body = body_of(placed, "drilled.step", [0, 0, 0], [1, 0, 0])
    assert len(mesh_solid(body, first_sizing(body, 0.02), 10_000).tetrahedra) > 500


def test_a_thin_walls_facets_stay_within_it(placed):
    body = body_of(placed, "thin.step", [500, 0, 150], [0, 0, 1])
    assert first_sizing(body, 0.02).largest ** 2 / (8 * 500) < 5 / 4  # a chord's rise


def test_gmsh_meshes_again_after_it_has_failed():
    with pytest.raises(SolveError), fresh_model() as gmsh:
        for corner in ((0, 0, 0), (0.3, 0.4, 0.45)):  # one volume within two shells that cross
            gmsh.model.occ.addBox(*corner, 1, 1, 1)
        gmsh.model.occ.synchronize()
        geo = gmsh.model.geo
        geo.addVolume([geo.addSurfaceLoop(range(first, first + 6)) for first in (1, 7)], 3)
        geo.synchronize()
        generate(gmsh, 3)
    with fresh_model() as gmsh:
        gmsh.model.occ.addRectangle(0, 0, 0, 1, 1)
        gmsh.model.occ.synchronize()
        generate(gmsh, 2)
        assert len(gmsh.model.mesh.getElementsByType(2)[0])
