"""A case's model and cracked mesh, without solving it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fem_crack.analyses.common.context import analysis, case_context, xy
from fem_crack.analyses.common.modelled_keys import mesh_warnings
from fem_crack.analyses.common.problem import problem_of
from fem_crack.analyses.mesh.result import MeshResult, NamedPlace
from fem_crack.case.case import Case, as_json
from fem_crack.core.errors import InputError
from fem_crack.geometry.edges import Edge
from fem_crack.meshing.fixed_sizing import describe_sizes, fixed_mesh, fixed_sizing
from fem_crack.meshing.mesher import mesh_body
from fem_crack.meshing.sizing import first_sizing
from fem_crack.problem.channels import TOTAL
from fem_crack.problem.kinds import has_no_plane_model
from fem_crack.results.base import XY
from fem_crack.results.frames import Frame, with_frames

# The tolerance is divided by this: another solver has only the quadratic elements, where ours adds
# cubic modes to them.
_MARGIN = 10.0


@analysis
def mesh(case: Case) -> MeshResult:
    """Mesh a case's part with its cracks, and list its named places, without solving it.

    `save` writes the mesh for Gmsh, for Abaqus or CalculiX, and for ParaView.

    Args:
        case: The part, and any cracks, loads and supports. In the plane, any [mesh] sets the
            sizes and the quarter points.

    Returns:
        A `MeshResult`.

    Raises:
        InputError: If the part is missing or cannot be read, or a crack or a load does not fit it.
        SolveError: If meshing fails.

    Example:
        >>> result = fem_crack.mesh(fem_crack.load_case(fem_crack.example("ct")))
        >>> result.holes, result.names
        (2, ['upper-pin', 'lower-pin'])
    """
    with case_context(case) as tables:
        if tables.is_3d:
            from fem_crack.analyses.mesh.solid import of_a_solid

            return of_a_solid(case)
        if has_no_plane_model(tables):
            raise InputError(
                'part.state: this part or its crack has no plane model; set it to "3d"'
            )
        problem = problem_of(case, needs_crack=False)
        named = problem.shape.names.values()
        marks = [p for at in named for p in ([at] if isinstance(at, complex) else _ends(at))]
        body = replace(problem.loaded([TOTAL]), marks=tuple(marks))
        notes = list(problem.shape.notes)
        if table := tables.mesh:
            sizing = fixed_sizing(body, table.size, table.tip_size)
            limit = tables.solve.max_elements
            cracked_mesh = fixed_mesh(body, sizing, table.has_quarter_points, limit)
            notes.append(f"The mesh's size is {describe_sizes([sizing])}.")
        else:
            cracked_mesh = mesh_body(body, first_sizing(body, tables.solve, _MARGIN))
    places = [
        NamedPlace(name=name, kind="point", bounds=(xy(place), xy(place)))
        if isinstance(place, complex)
        else NamedPlace(name=name, kind="edge", bounds=_bounding_box(place))
        for name, place in problem.shape.names.items()
    ]
    places += [NamedPlace(name=name, kind="area") for name in problem.shape.groups]
    result = MeshResult(
        nodes=len(cracked_mesh.points),
        elements=len(cracked_mesh.triangles),
        bounds=_bounding_box(body.loops[0]),
        holes=len(body.loops) - 1,
        hole_bounds=[_bounding_box(hole) for hole in body.loops[1:]],
        names=list(dict.fromkeys(place.name for place in places)),
        places=places,
        tips=[xy(tip.position) for tip in body.tips],
        warnings=[*mesh_warnings(case), *problem.warnings()],
        notes=notes,
        case=as_json(case.stated),
    )
    return with_frames(result, [Frame(problem, body, mesh=cracked_mesh)])


def _ends(edges: Sequence[Edge]) -> list[complex]:
    return [end for edge in edges for end in (edge.start, edge.end)]


def _bounding_box(edges: Sequence[Edge]) -> tuple[XY, XY]:
    """Return the lower left and upper right corners of the edges, their arcs' bulges included."""
    points = np.array(
        [
            e.nearest((e.center or 0) + way * e.radius)
            for e in edges
            if e.sweep
            for way in (1, 1j, -1, -1j)
        ]
        + _ends(edges)
    )
    low, high = (complex(f(points.real), f(points.imag)) for f in (np.min, np.max))
    return xy(low), xy(high)
