"""Shapes that only a user's solid brings to the mesher."""

from dataclasses import replace

import pytest

from fem_crack import SolveError
from fem_crack.meshing.solid.mesher import mesh_solid
from fem_crack.meshing.solid.sizing import first_sizing

pytestmark = pytest.mark.slow


def body_of(placed, name, center, axis):
    crack = {"center": center, "normal": [0, 1, 0], "axis": axis, "radii": [3, 2]}
    return placed(name, crack=crack).loaded([])


def test_a_drill_point_is_not_refined_without_end(placed):
    body = body_of(placed, "drilled.step", [0, 0, 0], [1, 0, 0])
    assert len(mesh_solid(body, first_sizing(body, 0.02), 10_000).tetrahedra) > 500


def test_a_thin_wall_is_meshed_even_after_gmsh_has_failed(placed):
    body = body_of(placed, "thin.step", [500, 0, 150], [0, 0, 1])
    sizing = first_sizing(body, 0.02)
    with pytest.raises(SolveError):  # the facets of the two sides cross
        mesh_solid(body, replace(sizing, largest=1e3, per_turn=6), 30_000)
    assert len(mesh_solid(body, sizing, 30_000).tetrahedra) > 500
