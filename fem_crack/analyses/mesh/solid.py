"""The model and the cracked mesh of a case in 3D."""

from typing import Any

import numpy as np

from fem_crack.analyses.common.modelled_keys import material_keys, solid_keys, unmodelled
from fem_crack.analyses.common.solid_problem import solid_problem_of
from fem_crack.analyses.mesh.result import Face, MeshResult, NamedPlace
from fem_crack.case.case import Case, as_json
from fem_crack.core.arrays import Floats
from fem_crack.fe.solid.boundary import Restraints, force_vector
from fem_crack.fe.solid.space import SolidSpace
from fem_crack.fields.solid.lattice import facet_triangles
from fem_crack.meshing.solid.mesh import Facets
from fem_crack.meshing.solid.mesher import mesh_solid
from fem_crack.meshing.solid.sizing import first_sizing
from fem_crack.output.solid_sets import named_faces
from fem_crack.problem.channels import TOTAL
from fem_crack.problem.solid.from_file import FileProblem
from fem_crack.results.frames import Frame, with_frames


def of_a_solid(case: Case) -> MeshResult:
    """Return the mesh that `sif` starts from, with the part's names and any file's faces."""
    tables, problem = case.tables, solid_problem_of(case, needs_crack=False)
    body = problem.loaded([TOTAL])
    mesh = mesh_solid(body, first_sizing(body, tables.solid_tolerance), tables.solve.max_elements)
    # Loads that do not balance are refused now, and not when the deck is saved.
    space = SolidSpace(mesh)
    forces = force_vector(space, body, body.load_cases[0])
    Restraints(space, body).balanced(forces, body.case_names[0])

    def rounded(points: Floats) -> Any:
        return (points.round(6 - int(np.log10(body.extent))) + 0.0).tolist()

    def bounds(facets: Facets) -> Any:
        points = facet_triangles(mesh, facets, 8).reshape(-1, 3)
        return rounded(np.array([points.min(axis=0), points.max(axis=0)]))

    names = named_faces(problem, body)
    result = MeshResult(
        nodes=len(mesh.points),
        elements=len(mesh.tetrahedra),
        bounds=bounds(mesh.boundary),
        holes=None,
        names=list(names),
        places=[
            NamedPlace(name=name, kind="face", bounds=bounds(mesh.boundary.on(faces)))
            for name, faces in names.items()
        ],
        faces=[
            Face(
                number=face.number,
                names=list(face.names),
                surface=face.surface,
                area=face.area,
                point=rounded(face.point),
            )
            for face in (problem.part.faces if isinstance(problem, FileProblem) else ())
        ],
        tips=[
            rounded(key.front.points(key.parameter))
            for crack in body.cracks
            for key in crack.key_points
        ],
        warnings=[*unmodelled(case, *solid_keys(tables), *material_keys("*")), *problem.warnings],
        notes=problem.notes,
        case=as_json(case.stated),
    )
    return with_frames(result, [Frame(problem, body, mesh=mesh)])
