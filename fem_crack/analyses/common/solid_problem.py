"""A case's part as a solid, read from its file if it has one, with its cracks."""

from dataclasses import replace

from fem_crack.analyses.common.load_fields import tables_with_fields
from fem_crack.analyses.common.part_files import read_part_file
from fem_crack.analyses.common.problem import shape_of, unit_request, unit_warnings
from fem_crack.case.case import Case
from fem_crack.case.parts.solids import SolidPart
from fem_crack.core.errors import InputError, error_context, required
from fem_crack.geometry.solid.cad_part import CadPart
from fem_crack.problem.solid.choice import built_problem
from fem_crack.problem.solid.from_file import FileProblem
from fem_crack.problem.solid.problem import SolidProblem


def solid_problem_of(case: Case, needs_crack: bool = True) -> SolidProblem:
    """Return the case's cracks, loads and supports placed on its solid."""
    tables = tables_with_fields(case)
    part = required(tables.part, "part")
    if needs_crack:
        required(tables.crack, "crack")
    if isinstance(part, SolidPart):
        return FileProblem(tables, cad_part_of(case, part))
    return built_problem(tables, lambda: shape_of(case))


def cad_part_of(case: Case, part: SolidPart) -> CadPart:
    """Return the checked solid in a part's file, with the reader that its suffix calls for."""
    from fem_crack.meshing.solid import cad

    path, request = case.origin.folder / part.path, unit_request(case, part.length_unit)
    with error_context(f"part.path: {part.path}"):
        match path.suffix.lower():
            case ".step" | ".stp":
                found = cad.read_step(read_part_file(case, path), request)
            case ".brep" | ".brp":
                found = cad.read_brep(read_part_file(case, path), request)
            case _:
                raise InputError(
                    "is of no kind that is read as a solid; save it as .step or .brep. A plane "
                    'drawing or mesh is kind = "file"'
                )
    return replace(found, warnings=(*found.warnings, *unit_warnings(case, request, found.unit)))
