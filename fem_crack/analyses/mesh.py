"""A case's cracked mesh, without solving it."""

from fem_crack.analyses.results import MeshResult
from fem_crack.analyses.running import Frame, opened, with_frames, xy
from fem_crack.meshing.mesher import mesh_body
from fem_crack.meshing.sizing import first_sizing
from fem_crack.model.case import Case, as_json
from fem_crack.model.problem import TOTAL, build_problem


def mesh(case: Case) -> MeshResult:
    """The mesh on which `sif` starts. It needs only the part and the crack."""
    with opened(case) as tables:
        problem = build_problem(tables)
        body = problem.loaded([TOTAL])
        made = mesh_body(body, first_sizing(body, tables.solve))
    result = MeshResult(
        nodes=len(made.points),
        elements=len(made.triangles),
        names=list(problem.shape.names),
        tips=[xy(tip.position) for tip in body.tips],
        warnings=[*case._doubts, *problem.doubts()],
        case=as_json(case._stated),
    )
    return with_frames(result, [Frame(body, made, shape=problem.shape)])
