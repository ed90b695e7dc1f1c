"""The cracked mesh for Gmsh, for Abaqus or CalculiX, and for ParaView."""

from functools import partial
from pathlib import Path

from fem_crack.analyses.mesh.result import MeshResult, rows
from fem_crack.output.csv_table import (
    DataTables,
    from_rows,
)


def tables(result: MeshResult) -> DataTables:
    """Return the numbers of nodes, elements and holes, as one row."""
    return {"counts": partial(from_rows, rows(result), MeshResult)}


def write_files(result: MeshResult, folder: Path) -> None:
    """Write mesh.msh, mesh.inp and mesh.vtu, if the result still has its mesh."""
    frames = result.attachments.frames
    if frames:
        from fem_crack.output import deck, meshes

        problem, body, mesh = frames[0].problem, frames[0].body, frames[0].mesh
        named = meshes.named_mesh(body, mesh, problem.shape.names)
        deck.write_deck(folder / "mesh.inp", problem, body, mesh, named)
        meshes.write_msh(folder / "mesh.msh", named)
        meshes.write_vtu(folder / "mesh.vtu", named)
