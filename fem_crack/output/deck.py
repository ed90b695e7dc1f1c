"""The cracked mesh as a deck for Abaqus or CalculiX."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats, Ints, Mask
from fem_crack.fe import boundary
from fem_crack.fe.solid import boundary as solid_boundary
from fem_crack.fe.solid.space import SolidSpace
from fem_crack.fe.space import Space
from fem_crack.geometry.body import Body
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.solid.body import SolidBody
from fem_crack.meshing.cracked_mesh import CrackedMesh
from fem_crack.meshing.solid.mesh import SolidMesh
from fem_crack.output.meshes import NamedMesh
from fem_crack.output.solid_sets import named_solid
from fem_crack.problem.problem import Problem

# CalculiX turns plane elements into solids of the section's thickness, which are in plane stress
# only if they are thin.
_SLICE = 1e-3  # of the part's extent


def write_deck(
    path: Path, problem: Problem, body: Body, mesh: CrackedMesh, named: NamedMesh
) -> None:
    """Write a plane mesh with its named sets and, if E and ν are known, a static step."""
    lines = list(_mesh_lines(named, "CPE6" if problem.plane_strain else "CPS6", 2))
    material = problem.tables.material
    if material and len(material.given("E", "nu")) == 2:
        thickness = body.thickness
        if not problem.plane_strain and _SLICE * body.extent < thickness:
            lines.append(
                f"** A slice of the {thickness:g} mm thickness, with its share of each force."
            )
            thickness = _SLICE * body.extent
        elasticity = body.zoning.elasticity_at(mesh.centroids, problem.elasticity)
        shares = body.thickness_at(mesh.centroids) / body.thickness
        lines += _sections(elasticity, len(mesh.triangles), thickness * shares)
        space, loads = Space(mesh), body.load_cases[0]
        held = boundary.fixed_dofs(space, body)[: 2 * space.nodes]
        forces = boundary.force_vector(space, body, loads)
        forces += boundary.thermal_forces(space, body, loads, problem.elasticity)
        forces = thickness * forces.reshape(-1, 2)[: space.nodes]
        mouths = [name for name in named.sets if name.startswith("mouth-")]
        lines += _step(held.reshape(-1, 2), boundary.prescribed(mesh, body, loads), forces, mouths)
    _write(path, lines)


def write_solid_deck(
    path: Path,
    body: SolidBody,
    mesh: SolidMesh,
    elasticity: Elasticity | None,
    named: NamedMesh | None = None,
) -> None:
    """Write a solid's mesh and sets and, given a material, a static step of its first load case.

    The step is what `SolidSolution` solves at order 2, and node n of the mesh is n + 1 in the deck.
    The displacements of the cracks' faces are printed to the .dat file.
    """
    named = named or named_solid(body, mesh)
    lines = list(_mesh_lines(named, "C3D10", 3))
    if elasticity:
        local = body.zoning.elasticity_at(mesh.centroids[:, :2] @ [1, 1j], elasticity)
        lines += _sections(local, len(mesh.tetrahedra))
        space = SolidSpace(mesh)
        restraints = solid_boundary.Restraints(space, body)
        forces = solid_boundary.force_vector(space, body, body.load_cases[0])
        forces = restraints.balanced(forces, body.case_names[0])
        if count := restraints.free.shape[-1]:
            lines.append(f"** {count} of the held unknowns only stop rigid motion.")
        faces = ["crack-upper", "crack-lower"] if body.cracks else []
        moved = solid_boundary.prescribed(space, body, body.load_cases[0])
        lines += _step(restraints.held[: space.nodes], moved, forces[: space.nodes], faces)
    _write(path, lines)


def _write(path: Path, lines: Iterable[str]) -> None:
    path.write_text("\n".join(lines) + "\n", encoding="ascii")


def _real(value: float) -> str:
    """Return a number as text that fits a field of the deck."""
    return f"{value + 0.0:.13e}"  # CalculiX reads 20 characters


def _set_lines(numbers: Ints) -> Iterator[str]:
    """Yield the members of a set, ten to a line, numbered from 1."""
    for start in range(0, len(numbers), 10):
        yield ", ".join(str(number + 1) for number in numbers[start : start + 10])


def _mesh_lines(mesh: NamedMesh, kind: str, dimension: int) -> Iterator[str]:
    """Yield the nodes, the elements and the sets."""
    yield from ("*HEADING", "Cracked mesh from fem_crack, in mm, N and MPa", "*NODE")
    points, elements = mesh.points[:, :dimension].tolist(), (mesh.elements + 1).tolist()
    yield from (f"{k}, {', '.join(map(_real, point))}" for k, point in enumerate(points, 1))
    yield f"*ELEMENT, TYPE={kind}, ELSET=part"
    yield from (f"{k}, {', '.join(map(str, row))}" for k, row in enumerate(elements, 1))
    row = {tuple(cell): index for index, cell in enumerate(mesh.elements.tolist())}
    for name, cells in mesh.sets.items():
        if cells.shape[1] < mesh.elements.shape[1]:  # facets, sides or single nodes
            yield from (f"*NSET, NSET={name}", *_set_lines(np.unique(cells)))
        elif name != "part" and len(cells):
            members = np.array([row[tuple(cell)] for cell in cells.tolist()])
            yield from (f"*ELSET, ELSET={name}", *_set_lines(members))


def _sections(elasticity: Elasticity, elements: int, thickness: Any = 0.0) -> Iterator[str]:
    """Yield each material with its elements, and its section with any thickness."""
    ones = np.ones(elements)
    constants = np.column_stack([elasticity.E * ones, elasticity.nu * ones, thickness * ones])
    for index, (E, nu, t) in enumerate(np.unique(constants, axis=0)):
        name = f"fem_crack_material_{index}"
        yield f"*ELSET, ELSET={name}"
        yield from _set_lines(np.flatnonzero((constants == (E, nu, t)).all(axis=1)))
        yield from (f"*MATERIAL, NAME={name}", "*ELASTIC", f"{_real(E)}, {_real(nu)}")
        yield f"*SOLID SECTION, ELSET={name}, MATERIAL={name}"
        if t:
            yield _real(t)


def _step(held: Mask, moved: Floats, forces: Floats, printed: list[str]) -> Iterator[str]:
    """Yield the supports, their moves and the forces [node, axis], and print some node sets."""
    yield from ("*STEP", "*STATIC", "*BOUNDARY")
    for node, axis in np.argwhere(held):
        move = f", {_real(moved[node, axis])}" if moved[node, axis] else ""
        yield f"{node + 1}, {axis + 1}, {axis + 1}{move}"
    if forces.any():
        yield "*CLOAD"
    yield from (f"{n + 1}, {a + 1}, {_real(forces[n, a])}" for n, a in np.argwhere(forces))
    for name in printed:
        yield from (f"*NODE PRINT, NSET={name}", "U")
    yield from ("*NODE FILE", "U", "*EL FILE", "S", "*END STEP")
