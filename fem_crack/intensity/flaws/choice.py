"""Which formula a case's part-through crack takes, or why it has none."""

import math

from fem_crack.case.case import Tables
from fem_crack.case.crack_table import CrackTable
from fem_crack.case.parts.solids import Cylinder
from fem_crack.case.parts.specimens import EdgeTension, PlateWithHole
from fem_crack.case.surface_tables import SurfaceCrackedPlate
from fem_crack.core.errors import InputError, error_context, required
from fem_crack.intensity.flaws.at_mouths import BoreCrack, CornerCrack
from fem_crack.intensity.flaws.cylinder import AxialWall, CircumferentialWall
from fem_crack.intensity.flaws.formula import PartThroughFormula
from fem_crack.intensity.flaws.in_walls import EmbeddedFlaw, SurfaceFlaw, ThroughWall
from fem_crack.intensity.flaws.wall import FlatWall, Wall
from fem_crack.problem.kinds import table_key
from fem_crack.problem.solid.walls import check_fits
from fem_crack.problem.surface_crack import plate_of

_SHAPES = {
    "surface-cracked-plate": ("surface", "embedded"),
    "cylinder": ("surface", "embedded", "through"),
    "plate-with-hole": ("corner", "surface"),
    "sent": ("corner",),
}


def formula_for(tables: Tables) -> PartThroughFormula | None:
    """Return the formula for the case's crack and loads, or None if no formula covers them."""
    try:
        return formula_of(tables)
    except InputError:
        return None


def formula_of(tables: Tables) -> PartThroughFormula:
    """Return the formula for the case's crack and loads, or raise InputError with the cure."""
    part, crack = required(tables.part, "part"), required(tables.crack, "crack")[0]
    _check_covered(tables, part.kind, crack)
    if crack.form == "surface" and not crack.depth:
        raise InputError("crack.depth: is missing; K needs it beside half_length")
    if isinstance(part, SurfaceCrackedPlate):
        return _in_wall(FlatWall(plate_of(tables)), crack)
    if isinstance(part, Cylinder):
        _check_loads(tables, ("pressure", "force", "moment"))
        return _in_wall(_cylinder_wall(tables, part, crack), crack)
    assert isinstance(part, EdgeTension | PlateWithHole) and crack.depth
    _check_loads(tables, ("stress",))
    formula: PartThroughFormula
    if isinstance(part, PlateWithHole) and crack.half_length:
        stop = tables.stop
        by = "length" if (stop.length or math.inf) < (stop.depth or math.inf) else "depth"
        formula = BoreCrack(part, tables.load, (crack.depth, crack.half_length), by)
    else:
        formula = CornerCrack(part, tables.load, crack.depth, crack.length or 0.0)
    return _fitting(formula)


def _no_formula(tables: Tables, key: str, what: str) -> InputError:
    cure = 'set solve.k = "fe"' if tables.is_3d else 'set part.state = "3d" for finite elements'
    return InputError(f"{key}: no handbook formula covers {what}; {cure}")


def _check_covered(tables: Tables, kind: str, crack: CrackTable) -> None:
    if tables.solve.is_users_own:
        raise InputError(
            "solve.k: a table of K or a formula of your own has one tip, and so takes no "
            "part-through crack; drop solve.k, or give crack.length alone"
        )
    if crack.form not in _SHAPES.get(kind, ()):
        key = "crack.shape" if kind in _SHAPES else "part.kind"
        raise _no_formula(tables, key, f"{crack.form} cracks in '{kind}'")
    if len(tables.crack) > 1:
        raise _no_formula(tables, "crack", "several cracks")
    for name in ("zone", "support", "residual"):
        if getattr(tables, name):
            error = _no_formula(tables, name, f"this crack with [{name}]")
            if (name, kind) == ("residual", "surface-cracked-plate"):
                raise InputError(f"{error}, or give a uniform load.residual_stress")
            raise error
    for key in crack.given("points", "mouth_near"):
        raise InputError(f"crack.{key}: '{kind}' places its own crack; drop it")
    for key in crack.given("orientation", "side") if kind != "cylinder" else ():
        raise InputError(f"crack.{key}: belongs to a cylinder; drop it")
    for index, load in enumerate(tables.load):
        if load.on_faces:
            key = table_key("load", index, len(tables.load))
            raise _no_formula(tables, key, 'this crack with a load on = "crack"')


def _check_loads(tables: Tables, kinds: tuple[str, ...]) -> None:
    assert tables.part
    in_3d = {"cylinder": "torque", "sent": "moment"}.get(tables.part.kind)
    for index, load in enumerate(tables.load):
        key = table_key("load", index, len(tables.load))
        if load.kind == in_3d:
            raise _no_formula(tables, f"{key}.{in_3d}", f"this crack under a {in_3d}")
        is_number = isinstance(getattr(load, load.kind), float)
        if load.kind not in kinds or load.on is not None or not is_number:
            raise InputError(
                f"{key}: '{tables.part.kind}' takes {', '.join(kinds)} as one number, without `on`"
            )


def _cylinder_wall(tables: Tables, part: Cylinder, crack: CrackTable) -> Wall:
    if crack.orientation is None:
        raise InputError('crack.orientation: is missing; give "axial" or "circumferential"')
    if crack.side is None and crack.form != "through":
        raise InputError('crack.side: is missing; give "inner" or "outer"')
    wall = AxialWall if crack.orientation == "axial" else CircumferentialWall
    return wall(part, crack.side, tables.load)


def _in_wall(wall: Wall, crack: CrackTable) -> PartThroughFormula:
    if crack.half_length is None:
        raise InputError("crack.length: a crack in this part takes half_length in its place")
    if crack.height and crack.ligament:
        with error_context("crack"):
            reach = crack.height + crack.ligament
            check_fits("height and ligament", reach, wall.thickness, "the wall")
        return _fitting(EmbeddedFlaw(wall, crack.height, crack.half_length, crack.ligament))
    if crack.depth:
        return _fitting(SurfaceFlaw(wall, crack.depth, crack.half_length))
    return _fitting(ThroughWall(wall, crack.half_length))


def _fitting(formula: PartThroughFormula) -> PartThroughFormula:
    """Return the formula, once its crack is known to fit in the part."""
    with error_context("crack"):
        for key, size, room in zip(formula.size_keys, formula.sizes, formula.rooms, strict=False):
            check_fits(key, size, room, "the part")
    return formula
