"""The cracked mesh for Gmsh, for Abaqus or CalculiX, and for ParaView."""

from functools import partial
from pathlib import Path

from fem_crack.analyses.mesh.result import Face, MeshResult, rows
from fem_crack.output.csv_table import (
    DataTables,
    from_rows,
)


def tables(result: MeshResult) -> DataTables:
    """Return the numbers of nodes, elements and holes as one row, and any file's faces."""
    found: DataTables = {"counts": partial(from_rows, rows(result), MeshResult)}
    if faces := [
        face.model_dump(exclude={"point"})
        | {"names": ", ".join(face.names)}
        | dict(zip("xyz", face.point, strict=True))
        for face in result.faces
    ]:
        found["faces"] = partial(from_rows, faces, Face, dict.fromkeys("xyz", "point"))
    return found


def write_files(result: MeshResult, folder: Path) -> None:
    """Write mesh.msh, mesh.inp and mesh.vtu, if the result still has its mesh."""
    frames = result.attachments.frames
    if frames:
        from fem_crack.output import deck, meshes

        problem, body, mesh = frames[0].problem, frames[0].body, frames[0].mesh
        if problem.tables.is_3d:
            from fem_crack.output.solid_sets import named_solid, place_sets

            named = named_solid(body, mesh, place_sets(problem, body, mesh))
            material = problem.tables.material
            is_elastic = material and len(material.given("E", "nu")) == 2
            elasticity = problem.elasticity if is_elastic else None
            deck.write_solid_deck(folder / "mesh.inp", body, mesh, elasticity, named)
        else:
            named = meshes.named_mesh(body, mesh, problem.shape.names)
            deck.write_deck(folder / "mesh.inp", problem, body, mesh, named)
        meshes.write_msh(folder / "mesh.msh", named)
        meshes.write_vtu(folder / "mesh.vtu", named)
