"""A case: everything that a user states, checked once and then immutable."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Self, Unpack

from pydantic import Field, StrictInt, StrictStr, ValidationError, model_validator

from fem_crack.case.assessment_table import Assessment
from fem_crack.case.closure_tables import Simulation
from fem_crack.case.crack_table import CrackTable
from fem_crack.case.data_tables import Cycles, Solve
from fem_crack.case.inheritance import borrowed_laws, complete_tables, named_laws
from fem_crack.case.laws import AnyFormula
from fem_crack.case.mesh_table import MeshTable
from fem_crack.case.own_laws import RateTable, UserLaw
from fem_crack.case.parts import joints, solids, specimens
from fem_crack.case.parts.from_file import FilePart
from fem_crack.case.parts.outline import Corners, Outline
from fem_crack.case.report_table import Heading
from fem_crack.case.surface_tables import Surface, SurfaceCrackedPlate
from fem_crack.case.sweep_tables import Inverse, Scatter, Sweep
from fem_crack.case.tables import (
    Continuing,
    LoadTable,
    Material,
    Residual,
    Stop,
    SupportTable,
    Units,
)
from fem_crack.case.weld_tables import Weld, WeldLoad
from fem_crack.core.errors import InputError, error_context, refuse_newer, suggest
from fem_crack.core.files import files_read
from fem_crack.core.in_memory import as_json as as_json
from fem_crack.core.in_memory import plain_data
from fem_crack.core.keys import assign, check_depth
from fem_crack.core.schema import KeyProblem, Length, OneOrMany, Table, Thickness, explain, reading

if TYPE_CHECKING:
    from fem_crack.core.input_types import CaseKeys

FORMAT = 1

Part = (
    specimens.CompactTension
    | specimens.EdgeBend
    | specimens.Charpy
    | specimens.EdgeTension
    | specimens.MiddleTension
    | specimens.PlateWithHole
    | joints.Lug
    | joints.WeldedJoint
    | Outline
    | FilePart
    | SurfaceCrackedPlate
    | solids.Cylinder
    | solids.RoundBar
    | solids.SolidPart
)
AnyGrowth = Annotated[AnyFormula | RateTable | UserLaw, Field(discriminator="law")]


class Zone(Table):
    """A span of crack length, or an area of the part, with its own material or law."""

    name: Annotated[StrictStr, Field(min_length=1)]
    """The name by which the result lists it."""
    between: tuple[Length, Length] | None = None
    """A span of crack length."""
    polygon: Corners | None = None
    """An area, written as an outline is."""
    group: StrictStr | None = None
    """An area that the part's file names."""
    thickness: Thickness | None = None
    """That of a pad or a pocket, which is alike on both faces."""
    material: Material | None = None
    """Keys of `[material]` that differ here."""
    growth: AnyGrowth | None = None
    """Keys of `[growth]` that differ here."""

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        self.exactly_one("between", "polygon", "group")
        if self.between and self.between[0] >= self.between[1]:
            raise KeyProblem("between", "must run from a shorter to a longer crack")
        if self.between and self.thickness:
            raise KeyProblem("thickness", "can vary only by area; give a polygon, not `between`")
        return self

    def differs_elastically(self, own: Material | None) -> bool:
        """Return whether the zone's E or nu differs from that of the case's `own` material."""
        ours, theirs = (material or Material() for material in (own, self.material))
        return (ours.E, ours.nu) != (theirs.E, theirs.nu)


class Tables(Table):
    """A case's tables, with every number in mm, N and MPa."""

    format: Annotated[StrictInt, Field(ge=1)] = FORMAT
    """The version of the case format."""
    units: Units = Units()
    """The units of bare numbers, and of printed tables and pictures."""
    part: Annotated[Part, Field(discriminator="kind")] | None = None
    """The specimen, joint, cylinder, bar, outline or file, chosen by its `kind`."""
    material: Material | None = None
    """Elastic constants, strengths and toughness."""
    crack: Annotated[tuple[CrackTable, ...], OneOrMany] = ()
    """The crack, or a list of cracks."""
    load: Annotated[tuple[LoadTable, ...], OneOrMany] = ()
    """The load, or a list of loads."""
    support: Annotated[tuple[SupportTable, ...], OneOrMany] = ()
    """A support of an outline or a file's part, or a list of them."""
    residual: Residual | None = None
    """The residual stress along the crack's path."""
    cycles: Cycles | None = None
    """How the loads vary: at constant amplitude, in blocks, or as a history."""
    growth: AnyGrowth | None = None
    """The growth law, with its threshold, closure and retardation."""
    zone: Annotated[tuple[Zone, ...], OneOrMany] = ()
    """A zone with its own material or law, or a list of them."""
    continuing: Continuing | None = None
    """Lets a plane crack go on past holes, edges and other cracks, until the part breaks."""
    stop: Stop = Stop()
    """Where growth ends, if the part has not failed by then."""
    solve: Solve = Solve()
    """The source of K, the tolerance, and the limits on a run's size."""
    mesh: MeshTable | None = None
    """One fixed mesh, in place of refinement, for `sif`, `mesh` and `convergence`."""
    closure: Simulation = Simulation()
    """The settings of the elastic-plastic simulation, `closure`."""
    surface: Surface = Surface()
    """The settings of the surface-crack models, `surface`."""
    report: Heading = Heading()
    """The title, analyst and date at the head of a report."""
    assessment: Assessment | None = None
    """The diagram of `assess`. With it, `grow`, `inverse` and `scatter` fail on its line."""
    sweep: Sweep | None = None
    """For each dotted key, the values that `sweep` runs."""
    scatter: Scatter | None = None
    """The distributions and samples of `scatter`."""
    inverse: Inverse = Inverse()
    """The required life and the detectable crack, for `inverse`."""

    @property
    def is_3d(self) -> bool:
        """Whether the part is stated as a solid, for 3D finite elements."""
        return self.part is not None and self.part.state == "3d"

    @property
    def solid_tolerance(self) -> float:
        """The relative error of K that is wanted in 3D, whose default is looser."""
        return self.solve.tolerance if "tolerance" in self.solve.model_fields_set else 5e-3

    @property
    def plastic_tolerance(self) -> float:
        """The relative error that is wanted of J past yield and of a limit load."""
        return self.solve.tolerance if "tolerance" in self.solve.model_fields_set else 0.015

    @property
    def has_residual_stress(self) -> bool:
        uniform = (load.residual_stress for load in self.load)
        is_misaligned = (
            isinstance(self.part, SurfaceCrackedPlate) and self.surface.misalignment_stress
        )
        return bool(self.residual or is_misaligned or any(uniform))

    @property
    def has_secondary_stress(self) -> bool:
        return self.has_residual_stress or any(load.is_secondary for load in self.load)

    def material_at(self, length: float, area: str | None = None) -> Material | None:
        """Return the material at a tip of this length, which lies in the named area if in any."""
        for zone in self.zone:
            if zone.between:
                if zone.between[0] <= length < zone.between[1]:
                    return zone.material
            elif zone.name == area:
                return zone.material
        return self.material

    @model_validator(mode="after")
    def _cycles_have_a_form(self) -> Self:
        if self.cycles and not any(load.history for load in self.load):
            try:
                self.cycles.exactly_one("ratio", "blocks", "history")
            except InputError as error:
                raise KeyProblem("cycles", str(error)) from None
        return self

    @model_validator(mode="after")
    def _zones_fit(self) -> Self:
        """Refuse zones that overlap, or that mix spans of crack length with areas."""
        for index, zone in enumerate(self.zone):
            if zone.between and self.material and zone.differs_elastically(self.material):
                raise KeyProblem(
                    f"zone.{index}.material",
                    "E and nu can vary only by area; give a polygon in place of `between`",
                )
            own, local = (each or Material() for each in (self.material, zone.material))
            if zone.between and (own.density, own.expansion) != (local.density, local.expansion):
                raise KeyProblem(
                    f"zone.{index}.material",
                    "density and expansion can vary only by area; give a polygon, not `between`",
                )
        for (_, a), (index, b) in combinations(enumerate(self.zone), 2):
            if bool(a.between) != bool(b.between):
                raise KeyProblem(f"zone.{index}", "give every zone `between`, or none of them")
            if not (a.between and b.between):
                if a.name == b.name and (a.material, a.growth) != (b.material, b.growth):
                    raise KeyProblem(f"zone.{index}.name", "another material has it; change it")
            elif max(a.between[0], b.between[0]) < min(a.between[1], b.between[1]) * (1 - 1e-12):
                raise KeyProblem(
                    f"zone.{index}.between", f"overlaps '{a.name}'; let them only meet"
                )
        return self


class WeldTables(Tables):
    """The tables of a weld group's case, whose loads act in three dimensions."""

    weld: Weld
    """A group of fillet welds and its S-N curve, in place of a part."""
    load: Annotated[tuple[WeldLoad, ...], OneOrMany] = ()  # type: ignore[assignment]
    """The forces and moments on the group."""

    @model_validator(mode="after")
    def _stands_alone(self) -> Self:
        if self.part:
            raise KeyProblem("part", "a case has [part] or [weld], not both; split it in two")
        return self


@dataclass(frozen=True)
class Origin:
    """Where a case came from, and what it is trusted to run. `name` is that of its file."""

    name: str | None
    folder: Path  # that its file names are relative to
    trusts_code: bool = False  # whether it may run a Python file
    trusts_geo: bool = False  # or a Gmsh script
    checksums: tuple[tuple[Path, str], ...] = ()  # of its file, as it was read


class Case:
    """Everything that is stated about a problem: part, material, crack, loads and settings.

    A case is checked when it is made, and never changes. Two cases are equal if their tables are,
    in whatever units they were stated.

    Args:
        **tables: The tables of a case file, each as a dictionary; `crack`, `load`, `support` and
            `zone` also take a list of them. A bare number is in mm, N and MPa, unless `units` says
            otherwise. A string such as "3.3 kN", or a Pint quantity, has its own unit, which a
            value of K always needs. File names are relative to the working folder.

    Raises:
        InputError: If a key is unknown or missing, or its value is wrong. The message names it.

    Example:
        >>> case = fem_crack.Case(
        ...     part={"kind": "ct", "width": "75 mm", "thickness": 10},
        ...     material={"E": "74 GPa", "nu": 0.33},
        ...     crack={"length": 16},
        ...     load={"force": "3.3 kN"},
        ...     solve={"k": "handbook"},
        ... )
        >>> round(fem_crack.sif(case).tips[0].K_I, 2)  # MPa√m
        5.36
    """

    def __init__(self, **tables: "Unpack[CaseKeys]") -> None:
        self._origin = Origin(None, Path.cwd())
        check_depth(tables)
        self._stated: dict[str, Any] = plain_data(tables)
        self._read_tables()

    def _read_tables(self) -> None:
        with files_read() as read:
            self._tables, self._warnings, self._laws = _check(self._stated, self._origin.folder)
        self._checksums = dict(self._origin.checksums) | read

    # These six are for the package's own use, and are no part of the public interface.

    @property
    def tables(self) -> Tables:
        """The checked tables, with every number in mm, N and MPa."""
        return self._tables

    @property
    def stated(self) -> dict[str, Any]:
        """The tables as the user wrote them. It is not a copy, and must not be changed."""
        return self._stated

    @property
    def origin(self) -> Origin:
        """The case's file and folder, and what it is trusted to run."""
        return self._origin

    @property
    def warnings(self) -> tuple[str, ...]:
        """The warnings from reading the case, such as of a bare number in an unlikely unit."""
        return self._warnings

    @property
    def laws(self) -> dict[str, Any]:
        """The named and saved laws that the case uses, spelt out, by their dotted keys."""
        return self._laws

    @property
    def checksums(self) -> dict[Path, str]:
        """The SHA-256 of the case's file and of any saved law that it names."""
        return self._checksums

    def to_dict(self) -> dict[str, Any]:
        """Return the tables as they were stated.

        Returns:
            A new dictionary of plain data, which `Case(**tables)` takes. Numbers keep their stated
            units, and a Pint quantity has become a string.

        Example:
            >>> fem_crack.Case(crack={"length": "1 in"}).to_dict()
            {'crack': {'length': '1 in'}}
        """
        return plain_data(self._stated)

    def with_values(self, values: Mapping[str, Any]) -> "Case":
        """Return a copy of the case with some keys changed.

        Args:
            values: The new values by their dotted keys, such as "crack.length", or "load.1.force"
                for the second load. A key may name a whole table. None removes a key. Bare numbers
                are in the case's units.

        Returns:
            A new, checked `Case`.

        Raises:
            InputError: If a key is unknown, or the changed case is not valid.

        Example:
            >>> case = fem_crack.Case(crack={"length": 16}, stop={"length": 45})
            >>> case.with_values({"crack.length": 20, "stop": None})
            Case(crack={'length': 20})
        """
        return stated_case(self._stated, self._origin, values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Case) and self._tables == other._tables

    def __repr__(self) -> str:
        return f"Case({', '.join(f'{key}={value!r}' for key, value in self._stated.items())})"


def stated_case(stated: Mapping[str, Any], origin: Origin, changes: Mapping[str, Any]) -> Case:
    """Return the case that the tables state, with the changes made before it is checked."""
    with error_context(origin.name):
        check_depth([stated, changes])
        stated = plain_data(stated)
        for key, value in changes.items():
            assign(stated, key, plain_data(value, key))
        case = Case.__new__(Case)
        case._stated, case._origin = plain_data(stated), origin
        case._read_tables()
    return case


def _check(stated: dict[str, Any], folder: Path) -> tuple[Tables, tuple[str, ...], dict[str, Any]]:
    """Validate the tables. Return them, their warnings, and the named and saved laws in full."""
    refuse_newer(stated.get("format"), FORMAT)
    given, stated = stated, complete_tables(stated, folder)
    try:
        bare = Tables.model_validate({"units": stated.get("units", {})}).units.bare()
        with reading(bare) as current:
            # A misspelt "weld" counts too, so that the error suggests it.
            is_weld = any(suggest(key, ["weld"]).startswith("did") for key in stated)
            tables = (WeldTables if is_weld else Tables).model_validate(stated)
            return tables, tuple(dict.fromkeys(current.warnings)), borrowed_laws(given, stated)
    except ValidationError as error:
        raise InputError(explain(error, stated, {"law": named_laws()})) from None
