"""A case's part, read from its file if it has one, with its cracks and supports."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial

from fem_crack.analyses.common.load_fields import tables_with_fields
from fem_crack.analyses.common.part_files import read_part_file
from fem_crack.case.case import Case
from fem_crack.case.parts.base import Shape
from fem_crack.case.parts.from_file import FilePart, mirror
from fem_crack.case.parts.sketch import Request, Sketch, UnitRequest, abridge
from fem_crack.core import units
from fem_crack.core.errors import InputError, SolveError, error_context, required
from fem_crack.problem.kinds import plane_part
from fem_crack.problem.problem import Problem, build_problem
from fem_crack.results.frames import R


def problem_of(case: Case, needs_crack: bool = True) -> Problem:
    """Return the case's cracks, loads and supports placed on its part, reading any part file."""
    shape = shape_of(case)
    if needs_crack:
        required(case.tables.crack, "crack")
    return build_problem(tables_with_fields(case), shape)


def shape_of(case: Case) -> Shape:
    """Return the outline of the case's plane part, reading any part file."""
    part = plane_part(case.tables)
    return _from_file(case, part) if isinstance(part, FilePart) else part.shape()


def _from_file(case: Case, part: FilePart) -> Shape:
    """Return the shape in a part's file, in mm and mirrored as the case asks."""
    request = Request(
        zones=tuple(dict.fromkeys(zone.group for zone in case.tables.zone if zone.group)),
        layers=part.layers,
        thickness=part.thickness,
        **vars(unit_request(case, part.length_unit)),
    )
    with error_context(f"part.path: {part.path}"):
        sketch = _read(case, part, request)
        try:
            shape = sketch.shape(request.scale(sketch.unit), part.inside)
        except InputError as error:
            if not (part.path.lower().endswith(".dxf") and sketch.edges):
                raise
            message = str(error)
            if sketch.names:
                message += f", or choose part.layers from {abridge(sketch.names)}"
            if part.inside is None:
                message += (
                    ". To leave out a frame or other views, set part.inside to a point of the part"
                )
            raise InputError(message) from None
    with error_context("part.mirror"):
        for line in part.mirror:
            shape = mirror(shape, line)
    return replace(shape, warnings=(*shape.warnings, *unit_warnings(case, request, sketch.unit)))


def _read(case: Case, part: FilePart, request: Request) -> Sketch:
    """Read a part's file, with the reader that its suffix calls for."""
    from fem_crack.meshing import cad
    from fem_crack.readers.parts import dxf, inp, mesh_outline, msh

    read = partial(read_part_file, case)
    path = case.origin.folder / part.path
    if part.layers and path.suffix.lower() != ".dxf":
        raise InputError("has no layers, which only a DXF drawing has; drop part.layers")
    match path.suffix.lower():
        case ".step" | ".stp":
            return cad.read_step(read(path), request)
        case ".iges" | ".igs":
            return cad.read_iges(read(path), request)
        case ".brep" | ".brp":
            return cad.read_brep(read(path), request)
        case ".dxf":
            return dxf.read_dxf(path, read, request)
        case ".msh":
            return mesh_outline.build_sketch(msh.read_msh(read(path)), request)
        case ".inp":
            return mesh_outline.build_sketch(inp.read_inp(path, read), request)
        case ".geo" if case.origin.trusts_geo:
            return cad.read_geo(read(path), path, request)
        case ".geo":
            raise InputError(
                "is a script, which can run any command. If you trust it, add --trust-geo, or "
                "trust_geo=True to load_case; otherwise save it from Gmsh as .brep or .msh"
            )
    raise InputError(
        "is of no kind that is read; use .step, .iges, .brep, .dxf, .msh, .inp or .geo"
    )


def unit_request(case: Case, length_unit: str | None) -> UnitRequest:
    """Return the sizes of a part's `length_unit` and of the case's own."""
    stated = units.factor(length_unit, units.LENGTH) if length_unit else None
    return UnitRequest(stated, case.tables.units.bare()[units.LENGTH])


def unit_warnings(case: Case, request: UnitRequest, file_unit: float | None) -> list[str]:
    """Warn where the unit of the file's numbers may not be the one that the user expects."""
    if request.length_unit:
        if file_unit and not math.isclose(file_unit, request.length_unit):
            return [f"part.length_unit overrides the file's own unit of {file_unit:g} mm."]
    elif file_unit:
        if not math.isclose(file_unit, request.bare_unit):
            return [
                f"The file states a unit of {file_unit:g} mm; if that is wrong, set "
                "part.length_unit."
            ]
    elif request.bare_unit != 1:
        return [f"The file is read in {case.tables.units.length}; part.length_unit sets another."]
    return []


def with_model(result: R, case: Case) -> R:
    """Attach the problem to the result if its part is from a file, and return the result.

    Such a part could not be drawn from the result's case alone.
    """
    if isinstance(case.tables.part, FilePart):
        with suppress(InputError, SolveError):
            result.attachments.problem = problem_of(case, needs_crack=False)
    return result
