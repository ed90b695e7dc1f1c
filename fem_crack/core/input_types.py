"""What a user may pass to `Case` and as keyword options, for editors and type checkers.

`make docs` generates this file from the schema, with docs/input_types.py. Do not edit it, and
import it only under TYPE_CHECKING.
"""

# ruff: noqa: E501
# fmt: off

from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, Protocol, Required, SupportsFloat, SupportsIndex, TypedDict

import numpy as np


class Array(Protocol):
    """A NumPy array, a DataFrame, a Series or a Pint quantity."""

    def __array__(self, *args: Any, **kwargs: Any) -> Any: ...


class PintUnit(Protocol):
    @property
    def dimensionality(self) -> Any: ...


class ValueOfAKnownKey:
    """Nothing is of this class. mypy names it where a table has a wrong key or value."""


class HoleNearKeys(TypedDict):
    hole_near: "Point"
    """A point in or beside the hole."""


class FaceNearKeys(TypedDict):
    face_near: "Point"
    """A point on or beside a solid's face."""


Value = SupportsFloat | str  # a number, a Pint quantity, or text such as "3.3 kN"
Point = Sequence[Value] | Array
Unit = str | PintUnit
FilePath = str | PathLike[str]
Column = list[Any] | tuple[Any, ...] | range | Array
Columns = Mapping[str, Column] | Array
# A dict[str, Any], such as a fit's `growth`, passes for this. A table written in place does not,
# so its keys are still checked.
Unchecked = dict[str, ValueOfAKnownKey]
# A dotted key may also be written as nested tables.
Grid = Mapping[str, "Column | SpanKeys | Grid"]
Distributions = Mapping[str, "DistributionKeys | Distributions"]


class UnitsKeys(TypedDict, total=False):
    length: Unit | None
    """The unit of bare lengths, and of those in printed tables and pictures. Default: `"mm"`."""
    force: Unit | None
    """The unit of bare forces, and of those in printed tables and pictures. Default: `"N"`."""
    stress: Unit | None
    """The unit of bare stresses, and of those in printed tables and pictures. Default: `"MPa"`."""


class CompactTensionKeys(TypedDict, total=False):
    kind: Required[Literal["ct"]]
    """The compact tension specimen, C(T), of ASTM E399."""
    thickness: Required[Value]
    """The part's size out of the plane. Takes: mm, > 0."""
    state: Literal["plane-strain", "plane-stress", "3d"] | None
    """Plane strain suits a thick part, and plane stress a thin one. "3d" solves it as a solid. Takes: `"plane-strain"`, `"plane-stress"`, `"3d"`. Default: `"plane-strain"`."""
    width: Required[Value]
    """From the load line to the back face. Takes: mm, > 0."""


class EdgeBendKeys(TypedDict, total=False):
    kind: Required[Literal["seb"]]
    """The single-edge bend specimen, SE(B), of ASTM E399."""
    thickness: Required[Value]
    """The part's size out of the plane. Takes: mm, > 0."""
    state: Literal["plane-strain", "plane-stress", "3d"] | None
    """Plane strain suits a thick part, and plane stress a thin one. "3d" solves it as a solid. Takes: `"plane-strain"`, `"plane-stress"`, `"3d"`. Default: `"plane-strain"`."""
    width: Required[Value]
    """The beam's depth. Takes: mm, > 0."""
    span: Value | None
    """The distance between the supports; 4 widths unless given. Takes: mm, > 0."""


class CharpyKeys(TypedDict, total=False):
    kind: Required[Literal["charpy"]]
    """A Charpy bar in bending, with a crack at the root of its V-notch."""
    thickness: Value | None
    """Out of the plane. Takes: mm, > 0. Default: 10."""
    state: Literal["plane-strain", "plane-stress", "3d"] | None
    """Plane strain suits a thick part, and plane stress a thin one. "3d" solves it as a solid. Takes: `"plane-strain"`, `"plane-stress"`, `"3d"`. Default: `"plane-strain"`."""
    width: Value | None
    """From the notched face to the back one. Takes: mm, > 0. Default: 10."""
    length: Value | None
    """The bar's length. Takes: mm, > 0. Default: 55."""
    span: Value | None
    """The distance between the supports. Takes: mm, > 0. Default: 40."""
    notch_depth: Value | None
    """From the notched face to the notch's root. Takes: mm, > 0. Default: 2."""
    notch_angle: Value | None
    """The angle between the notch's flanks. Takes: deg, ≥ 1, ≤ 170. Default: 45."""
    notch_radius: Value | None
    """The radius at the notch's root. Takes: mm, > 0. Default: 0.25."""


class EdgeTensionKeys(TypedDict, total=False):
    kind: Required[Literal["sent"]]
    """A strip with one edge crack, SENT, whose ends are free to rotate."""
    thickness: Required[Value]
    """The part's size out of the plane. Takes: mm, > 0."""
    state: Literal["plane-strain", "plane-stress", "3d"] | None
    """Plane strain suits a thick part, and plane stress a thin one. "3d" solves it as a solid. Takes: `"plane-strain"`, `"plane-stress"`, `"3d"`. Default: `"plane-strain"`."""
    width: Required[Value]
    """The full width. Takes: mm, > 0."""
    height: Value | None
    """The full height; 6 widths unless given. Takes: mm, > 0."""


class MiddleTensionKeys(TypedDict, total=False):
    kind: Required[Literal["mt"]]
    """The middle tension specimen, M(T), whose crack length is half that from tip to tip."""
    thickness: Required[Value]
    """The part's size out of the plane. Takes: mm, > 0."""
    state: Literal["plane-strain", "plane-stress", "3d"] | None
    """Plane strain suits a thick part, and plane stress a thin one. "3d" solves it as a solid. Takes: `"plane-strain"`, `"plane-stress"`, `"3d"`. Default: `"plane-strain"`."""
    width: Required[Value]
    """The full width. Takes: mm, > 0."""
    height: Value | None
    """The full height; 4 widths unless given. Takes: mm, > 0."""


class PlateWithHoleKeys(TypedDict, total=False):
    kind: Required[Literal["plate-with-hole"]]
    """A plate in tension, with one or two cracks at a central hole."""
    thickness: Required[Value]
    """The part's size out of the plane. Takes: mm, > 0."""
    state: Literal["plane-strain", "plane-stress", "3d"] | None
    """Plane strain suits a thick part, and plane stress a thin one. "3d" solves it as a solid. Takes: `"plane-strain"`, `"plane-stress"`, `"3d"`. Default: `"plane-strain"`."""
    width: Required[Value]
    """The full width. Takes: mm, > 0."""
    radius: Required[Value]
    """The hole's radius. Takes: mm, > 0."""
    height: Value | None
    """The full height; 4 widths unless given. Takes: mm, > 0."""
    cracks: SupportsIndex | None
    """1 for a crack on one side of the hole, and 2 for one on each. Takes: ≥ 1, ≤ 2. Default: 1."""


class LugKeys(TypedDict, total=False):
    kind: Required[Literal["lug"]]
    """A round-ended lug, with its hole at the origin, whose pin pulls along y."""
    thickness: Required[Value]
    """The part's size out of the plane. Takes: mm, > 0."""
    state: Literal["plane-strain", "plane-stress", "3d"] | None
    """Plane strain suits a thick part, and plane stress a thin one. "3d" solves it as a solid. Takes: `"plane-strain"`, `"plane-stress"`, `"3d"`. Default: `"plane-strain"`."""
    width: Required[Value]
    """The full width. Takes: mm, > 0."""
    radius: Required[Value]
    """The hole's radius. Takes: mm, > 0."""
    length: Value | None
    """From the hole's centre to the base; 2 widths unless given. Takes: mm, > 0."""
    cracks: SupportsIndex | None
    """1 for a crack on one side of the hole, and 2 for one on each. Takes: ≥ 1, ≤ 2. Default: 1."""
    contact_angle: Value | None
    """How far the pin's contact reaches to each side. Takes: deg, ≥ 1, ≤ 90. Default: 90."""


class WeldedJointKeys(TypedDict, total=False):
    kind: Required[Literal["t-joint", "cruciform"]]
    """A plate along x with its top at y = 0, and an attachment across it on one or both faces."""
    thickness: Required[Value]
    """The part's size out of the plane. Takes: mm, > 0."""
    state: Literal["plane-strain", "plane-stress", "3d"] | None
    """Plane strain suits a thick part, and plane stress a thin one. "3d" solves it as a solid. Takes: `"plane-strain"`, `"plane-stress"`, `"3d"`. Default: `"plane-strain"`."""
    width: Required[Value]
    """The depth of the loaded plate, through which the crack grows. Takes: mm, > 0."""
    attachment: Value | None
    """The attachment's breadth; 1 width unless given. Takes: mm, > 0."""
    leg: Value | None
    """The weld's leg along the plate; 0.7 widths unless given. Takes: mm, > 0."""
    weld_angle: Value | None
    """The angle between the weld's face and the plate. Takes: deg, ≥ 5, ≤ 85. Default: 45."""
    toe_radius: Value | None
    """The radius at the weld's toe; sharp unless given. Takes: mm, > 0."""


class CornerKeys(TypedDict, total=False):
    at: Point | None
    """The corner. A bare [x, y] means this. Takes: mm."""
    fillet: Value | None
    """The radius that rounds the corner. Takes: mm, > 0."""
    through: Point | None
    """Between two corners: makes that side an arc through this point. Takes: mm."""


class HoleKeys(TypedDict, total=False):
    center: Point | None
    """The centre of a circle or an ellipse. Takes: mm."""
    radius: Value | None
    """A circle's radius. Takes: mm, > 0."""
    radii: Sequence[Value] | Array | None
    """An ellipse's half-axes. Takes: mm, > 0."""
    angle: Value | None
    """The angle of an ellipse's first half-axis, from x. Takes: deg."""
    outline: Sequence[CornerKeys | Point] | Array | None
    """The corners of any other shape."""
    name: str | None
    """What a load's or a support's `on` may call it."""


class OutlineKeys(TypedDict, total=False):
    kind: Required[Literal["outline"]]
    """A part that is drawn as a list of corners, with any holes."""
    thickness: Required[Value]
    """The part's size out of the plane. Takes: mm, > 0."""
    state: Literal["plane-strain", "plane-stress", "3d"] | None
    """Plane strain suits a thick part, and plane stress a thin one. "3d" solves it as a solid. Takes: `"plane-strain"`, `"plane-stress"`, `"3d"`. Default: `"plane-strain"`."""
    outline: Required[Sequence[CornerKeys | Point] | Array]
    """The corners in order, either way round."""
    holes: HoleKeys | Unchecked | Sequence[HoleKeys | Unchecked] | None
    """The holes, each wholly inside the outline."""


class FilePartKeys(TypedDict, total=False):
    kind: Required[Literal["file"]]
    """A part that is read from a CAD file, a drawing or a mesh."""
    thickness: Required[Value]
    """The part's size out of the plane. Takes: mm, > 0."""
    state: Literal["plane-strain", "plane-stress", "3d"] | None
    """Plane strain suits a thick part, and plane stress a thin one. "3d" solves it as a solid. Takes: `"plane-strain"`, `"plane-stress"`, `"3d"`. Default: `"plane-strain"`."""
    path: Required[FilePath]
    """A .step, .iges, .brep, .dxf, .msh, .inp or .geo file."""
    length_unit: Unit | None
    """The unit of the file's own numbers, and of no others."""
    mirror: Sequence[str] | str | None
    """Lines that complete a half or quarter: "x", "y", "xy", "y = 12" or an edge's name."""
    layers: Sequence[str] | str | None
    """The layers of a DXF drawing that hold the part."""
    inside: Point | None
    """A point of the part's material. A frame or other views outside its outline are dropped. Takes: mm."""


class SurfaceCrackedPlateKeys(TypedDict, total=False):
    kind: Required[Literal["surface-cracked-plate"]]
    """A plate with a semi-elliptical surface crack, or an embedded one."""
    thickness: Required[Value]
    """The part's size out of the plane. Takes: mm, > 0."""
    state: Literal["plane-strain", "plane-stress", "3d"] | None
    """Plane strain suits a thick part, and plane stress a thin one. "3d" solves it as a solid. Takes: `"plane-strain"`, `"plane-stress"`, `"3d"`. Default: `"plane-strain"`."""
    width: Value | None
    """The full width; infinite unless given. Takes: mm, > 0."""
    height: Value | None
    """The full height along the load, in 3D. Unless given, it is too great to matter. Takes: mm, > 0."""


class CylinderKeys(TypedDict, total=False):
    kind: Required[Literal["cylinder"]]
    """A pipe or a vessel along z, with the crack at z = 0 on the side of positive x."""
    inner_radius: Required[Value]
    """The radius of the bore. Takes: mm, > 0."""
    thickness: Required[Value]
    """The wall's thickness. Takes: mm, > 0."""
    length: Value | None
    """The full length. Unless given, it is long enough for the ends not to matter. Takes: mm, > 0."""
    state: Literal["3d"] | None
    """"3d" for finite elements; otherwise formulas give K. Takes: `"3d"`."""


class RoundBarKeys(TypedDict, total=False):
    kind: Required[Literal["round-bar"]]
    """A shaft along z, with the crack at z = 0 on the side of positive x."""
    radius: Required[Value]
    """The bar's radius. Takes: mm, > 0."""
    length: Value | None
    """The full length; 12 radii unless given. Takes: mm, > 0."""
    state: Literal["3d"] | None
    """"3d" for finite elements, which a round bar needs. Takes: `"3d"`."""


class SolidPartKeys(TypedDict, total=False):
    kind: Required[Literal["solid"]]
    """One solid that is read from a CAD file."""
    path: Required[FilePath]
    """A .step or .brep file."""
    length_unit: Unit | None
    """The unit of the file's own numbers, and of no others."""
    state: Literal["3d"] | None
    """A solid is always solved in 3D. Takes: `"3d"`. Default: `"3d"`."""


class CurveFileKeys(TypedDict, total=False):
    file: FilePath | None
    """Relative to the case file."""
    data: Mapping[str, object] | Column | None
    """In place of a file: columns by their headings or, in Python, a DataFrame."""
    decimal: Literal[".", ","] | None
    """Where it could be either. Takes: `"."`, `","`."""
    sheet: str | SupportsIndex | None
    """A workbook's sheet, a MAT file's variable or a TDMS file's group, by name or number."""
    skip_rows: SupportsIndex | None
    """Lines at the top that look like data. Takes: ≥ 0. Default: 0."""
    columns: Sequence[str | SupportsIndex] | Mapping[str, str | SupportsIndex] | None
    """Strain and stress, or `{ plastic_strain = 2, stress = 1 }`; or extension and J."""


class RambergOsgoodKeys(TypedDict, total=False):
    alpha: Required[Value]
    """α, which is 0.002/ε₀ if σ₀ is the 0.2 % proof stress. Takes: > 0."""
    n: Required[Value]
    """The exponent. Takes: ≥ 1, ≤ 200."""


class TearingLawKeys(TypedDict, total=False):
    C1: Required[Value]
    """J after 1 mm of tearing. A bare number is in kJ/m². Takes: kJ/m^2, > 0."""
    C2: Required[Value]
    """The exponent. Takes: ≥ 0, < 1."""
    max_extension: Value | None
    """The longest tearing that the test backs. Takes: mm, > 0."""


class MaterialKeys(TypedDict, total=False):
    E: Value | None
    """Young's modulus. It also serves strain histories and the energy law. Takes: MPa, > 0."""
    nu: Value | None
    """Poisson's ratio. Takes: > -1, < 0.5."""
    yield_strength: Value | None
    """For retardation, closure, and the check that the plastic zone is small. Takes: MPa, > 0."""
    tensile_strength: Value | None
    """Collapse uses the mean of the strengths that are given. Takes: MPa, > 0."""
    hardening_modulus: Value | None
    """dσ/dε_p, for `closure`. Takes: MPa, ≥ 0."""
    cyclic_strength: Value | None
    """K′ of Ramberg and Osgood's curve, for `closure`. Takes: MPa, > 0."""
    cyclic_exponent: Value | None
    """n′ of Ramberg and Osgood's curve, for `closure`. Takes: > 0, ≤ 0.5."""
    curve: Column | CurveFileKeys | FilePath | Columns | None
    """True stress against strain past yield: rows of [strain, stress], or a file."""
    ramberg_osgood: RambergOsgoodKeys | Unchecked | None
    """A power law in place of that curve."""
    J_R: TearingLawKeys | Unchecked | Column | CurveFileKeys | FilePath | Columns | None
    """The resistance to tearing, for `assess`: as `jr` writes it, or rows of [Δa, J in kJ/m²]."""
    toughness: Value | None
    """The K at which the part breaks. Takes: K, > 0."""
    density: Value | None
    """For spin and acceleration. It needs its unit. Takes: kg/m^3, > 0."""
    expansion: Value | None
    """The coefficient of thermal expansion. Takes: K^-1."""


class CrackKeys(TypedDict, total=False):
    shape: Literal["through", "corner", "surface", "embedded"] | None
    """Unless given, "surface" if there is a `half_length`, and otherwise "through". Takes: `"through"`, `"corner"`, `"surface"`, `"embedded"`."""
    length: Value | None
    """A specimen's crack, or a corner crack along the face. Beside `points`, it cuts or extends. Takes: mm, > 0."""
    points: Sequence[Point] | Array | None
    """A polyline, for an outline or a file. Takes: mm."""
    mouth_near: Point | None
    """With a size: a straight crack, square to the boundary at its nearest point. Takes: mm."""
    origin: Point | None
    """For an outline or a file: the point on the crack's line from which its length is measured. Takes: mm."""
    depth: Value | None
    """A surface crack's depth, or a corner crack's size through the thickness. Takes: mm, > 0."""
    half_length: Value | None
    """Half the length of a surface or embedded crack, or of a through crack in a cylinder. Takes: mm, > 0."""
    height: Value | None
    """An embedded crack's whole size across the wall. Takes: mm, > 0."""
    ligament: Value | None
    """From an embedded crack to the nearer face. Takes: mm, > 0."""
    orientation: Literal["axial", "circumferential"] | None
    """The way that a cylinder's crack runs. Takes: `"axial"`, `"circumferential"`."""
    side: Literal["inner", "outer"] | None
    """The face of a cylinder that the crack is in, or that its `ligament` is measured from. Takes: `"inner"`, `"outer"`."""
    center: Point | None
    """In a `solid`: the centre of the ellipse, which the part cuts to the crack. Takes: mm."""
    normal: Point | None
    """In a `solid`: the direction square to the crack's plane."""
    axis: Point | None
    """In a `solid`: the direction, in that plane, of the first radius."""
    radii: Sequence[Value] | Array | None
    """In a `solid`: the ellipse's two half axes. Takes: mm, > 0."""


class StressFileKeys(TypedDict, total=False):
    file: Required[FilePath]
    """Relative to the case file."""
    array: str | None
    """Its name, if the file has several that could be meant."""
    length_unit: Unit | None
    """That of the file's coordinates; the case's unless given."""
    stress_unit: Unit | None
    """That of the array; the case's unless given."""
    components: Sequence[Literal["xx", "yy", "zz", "xy", "yz", "xz"]] | None
    """The array's columns, if they are not in VTK's order: xx, yy, zz, xy, yz, xz. Takes: `"xx"`, `"yy"`, `"zz"`, `"xy"`, `"yz"`, `"xz"`."""


class FieldFileKeys(TypedDict, total=False):
    file: Required[FilePath]
    """Relative to the case file."""
    array: str | None
    """Its name, if the file has several that could be meant."""
    length_unit: Unit | None
    """That of the file's coordinates; the case's unless given."""


class HistoryFileKeys(TypedDict, total=False):
    file: FilePath | None
    """Relative to the case file."""
    data: Mapping[str, object] | Column | None
    """In place of a file: columns by their headings or, in Python, a DataFrame."""
    decimal: Literal[".", ","] | None
    """Where it could be either. Takes: `"."`, `","`."""
    sheet: str | SupportsIndex | None
    """A workbook's sheet, a MAT file's variable or a TDMS file's group, by name or number."""
    skip_rows: SupportsIndex | None
    """Lines at the top that look like data. Takes: ≥ 0. Default: 0."""
    unit: Unit | None
    """Of the column, if its heading has none."""
    reference: Value | None
    """The value that equals one times `[load]`. A column with a unit needs it."""
    column: str | SupportsIndex | None
    """By heading or number; otherwise the only one that is not a clock."""


class LoadKeys(TypedDict, total=False):
    on: str | Point | Sequence[Point] | Array | HoleNearKeys | FaceNearKeys | None
    """A name, point, segment, `hole_near`, `face_near` or "crack". A specimen needs none. Takes: mm."""
    force: Value | Point | None
    """One number on a specimen, and otherwise the total [fx, fy], or [fx, fy, fz] on a `solid`. Takes: N."""
    moment: Value | None
    """Bends a specimen, or is an anticlockwise couple on a straight edge. Takes: N·mm."""
    torque: Value | None
    """Twists a round bar or a cylinder about its axis. Takes: N·mm."""
    stress: Value | None
    """A specimen's gross stress. Takes: MPa."""
    bending_stress: Value | None
    """The bending stress at the face that a surface crack is in. Takes: MPa."""
    residual_stress: Value | None
    """Uniform, on a surface crack. It never scales. Takes: MPa."""
    traction: Point | None
    """Force per area. Takes: MPa."""
    pressure: Value | None
    """Pushes on an edge, on a solid's face or on the crack's faces, or fills a cylinder. Takes: MPa."""
    pin: Point | None
    """A force on a round hole's crown. Takes: N."""
    contact_angle: Value | None
    """Spreads a pin as a cosine pressure, over plus and minus this. Takes: deg, ≥ 1, ≤ 90."""
    displacement: Sequence[Value] | Array | None
    """Moves every point of its place by [ux, uy], or [ux, uy, uz]. A component may be "free". Takes: mm."""
    profile: Sequence[Sequence[Value] | Array] | Array | Columns | None
    """On the crack: rows of distance from the mouth, and the stress in the uncracked part. Takes: mm, MPa."""
    field: StressFileKeys | FilePath | None
    """On the crack: a mesh file with the stress in the uncracked part."""
    temperature: Value | FieldFileKeys | FilePath | None
    """A change of the whole part's temperature, or a mesh file with that at each point. Takes: K."""
    rpm: Value | None
    """Spins the part, in revolutions a minute. Takes: rpm."""
    center: Point | None
    """A point on the axis of that spin. A cylinder or a bar spins about its own. Takes: mm."""
    axis: Point | None
    """On a `solid`, the direction of that axis; z unless given."""
    acceleration: Point | None
    """Pulls on all the part's mass, as gravity does. "9 g" is a value. Takes: mm/s^2."""
    history: Column | HistoryFileKeys | FilePath | Columns | None
    """This load's own levels, in place of `[cycles]`: a list, or a file of them."""
    steady: bool | np.bool_ | None
    """Keeps the load from scaling with `[cycles]`. Takes: `true`, `false`. Default: `false`."""
    secondary: bool | np.bool_ | None
    """Whether yielding relieves it, and it brings no collapse; true of heat and displacement. Takes: `true`, `false`."""


class SupportKeys(TypedDict, total=False):
    on: Required[str | Point | Sequence[Point] | Array | HoleNearKeys | FaceNearKeys]
    """A place, as for a load. Takes: mm."""
    fix: Required[Literal["x", "y", "xy", "z", "xz", "yz", "xyz", "pin"]]
    """The directions that are held; only a `solid` has z. Or "pin": a round hole bears on one. Takes: `"x"`, `"y"`, `"xy"`, `"z"`, `"xz"`, `"yz"`, `"xyz"`, `"pin"`."""
    contact_angle: Value | None
    """A pin bears over plus and minus this; 90 unless given. Takes: deg, ≥ 1, ≤ 90."""
    stiffness: Value | None
    """The spring that holds a pin, in any direction. Without it the pin is rigid. Takes: N/mm, > 0."""


class ResidualKeys(TypedDict, total=False):
    profile: Required[Sequence[Sequence[Value] | Array] | Array | Columns]
    """Rows of distance from the mouth, and the stress in the uncracked part. Takes: mm, MPa."""


class BlocksFileKeys(TypedDict, total=False):
    file: FilePath | None
    """Relative to the case file."""
    data: Mapping[str, object] | Column | None
    """In place of a file: columns by their headings or, in Python, a DataFrame."""
    decimal: Literal[".", ","] | None
    """Where it could be either. Takes: `"."`, `","`."""
    sheet: str | SupportsIndex | None
    """A workbook's sheet, a MAT file's variable or a TDMS file's group, by name or number."""
    skip_rows: SupportsIndex | None
    """Lines at the top that look like data. Takes: ≥ 0. Default: 0."""
    unit: Unit | None
    """Of the column, if its heading has none."""
    reference: Value | None
    """The value that equals one times `[load]`. A column with a unit needs it."""
    columns: Sequence[str | SupportsIndex] | Mapping[str, str | SupportsIndex] | None
    """Max, min and count, unless their headings say otherwise; or `{ range = 1, R = 2, … }`."""


class CyclesKeys(TypedDict, total=False):
    ratio: Value | None
    """Constant amplitude, between this times the load and the load."""
    blocks: Column | BlocksFileKeys | FilePath | Columns | None
    """Rows of [max, min, count], or a file of them."""
    history: Column | HistoryFileKeys | FilePath | Columns | None
    """A list of levels, or a file of them."""
    gate: Value | None
    """Leaves out a history's cycles of a smaller range, before any `scale`. Takes: > 0."""
    scale: Value | None
    """Multiplies every level. Takes: > 0. Default: 1."""
    per_pass: Mapping[str, Value] | None
    """What one pass stands for, by any name, as in { flights = 200 }. Takes: > 0."""


class UTableKeys(TypedDict, total=False):
    format: SupportsIndex | None
    """The version of the table's format. Takes: ≥ 1. Default: 2."""
    kind: Required[str]
    """The kind of specimen that was simulated."""
    state: Required[Literal["plane-strain", "plane-stress"]]
    """The state that was simulated. Takes: `"plane-strain"`, `"plane-stress"`."""
    criterion: Required[Literal["contact_force", "first_node", "second_node"]]
    """The opening load that gave U. Takes: `"contact_force"`, `"first_node"`, `"second_node"`."""
    width: Required[Value]
    """The simulated specimen's width, in mm. Takes: > 0."""
    rows: Required[Sequence[Sequence[Value] | Array] | Array]
    """Rows of [R, normalised K_max, U]."""
    errors: Sequence[Sequence[Value] | Array] | Array | None
    """Rows of [a row's R, its K_max, the error of its U]."""


class SegmentKeys(TypedDict, total=False):
    C: Required[Value]
    """The coefficient. A bare [C, m] gives both. Takes: > 0."""
    m: Required[Value]
    """The exponent. Takes: > 0, ≤ 30."""


class RatesFileKeys(TypedDict, total=False):
    file: FilePath | None
    """Relative to the case file."""
    data: Mapping[str, object] | Column | None
    """In place of a file: columns by their headings or, in Python, a DataFrame."""
    decimal: Literal[".", ","] | None
    """Where it could be either. Takes: `"."`, `","`."""
    sheet: str | SupportsIndex | None
    """A workbook's sheet, a MAT file's variable or a TDMS file's group, by name or number."""
    skip_rows: SupportsIndex | None
    """Lines at the top that look like data. Takes: ≥ 0. Default: 0."""
    columns: Sequence[str | SupportsIndex] | Mapping[str, str | SupportsIndex] | None
    """ΔK, rate and perhaps R."""


class GrowthKeys(TypedDict, total=False):
    law: Literal["paris", "piecewise-paris", "walker", "forman", "nasgro", "hartman-schijve", "strain-energy-density", "table", "python", "bs7910-air", "bs7910-air-simple", "2024-t3-forman", "2024-t3-walker", "2024-t351-paris", "2024-t4-forman", "2024-t4-energy", "hemer-haz", "hemer-parent", "camagic-base", "camagic-weld", "camagic-haz"] | None
    """The kind of law, or a named law. Or give `file`, the path of a saved law, in its place."""
    file: FilePath | None
    """A law that `dadn` saved, in place of `law`."""
    rate_unit: Unit | None
    """The unit of rate in the law's constants, such as "m/cycle"."""
    k_unit: Unit | None
    """The unit of K in the law's constants, such as "MPa*sqrt(m)"."""
    source: str | None
    """Free text that the result repeats."""
    rate_factor: Value | None
    """Multiplies the rate. Takes: > 0. Default: 1."""
    threshold: Value | None
    """ΔK_th at R = 0. Takes: K, ≥ 0. Default: 0."""
    threshold_exponent: Value | None
    """γ in ΔK_th (1 − R)^γ. Takes: ≥ 0, ≤ 2. Default: 0."""
    compression: Literal["ignore", "full"] | None
    """How a negative K_min counts. Takes: `"ignore"`, `"full"`."""
    closure: Value | FilePath | UTableKeys | Unchecked | None
    """"elber", "schijve", "newman", a constant U, or a U table's file."""
    closure_factor: Value | None
    """Multiplies ΔK_eff. Takes: > 0, ≤ 3."""
    fitted_ratio: Value | None
    """The R of the tests behind the constants. Takes: < 1."""
    fitted_ratios: Sequence[Value] | Array | None
    """The lowest and highest R of the tests behind the constants."""
    fitted_range: Sequence[Value] | Array | None
    """The lowest and highest ΔK of the tests behind the constants. Takes: K."""
    alpha: Value | None
    """Newman's constraint: 1 in plane stress, up to 3. Takes: ≥ 1, ≤ 3."""
    peak_over_flow: Value | None
    """S_max over the flow stress, for Newman's function. Takes: ≥ 0, < 1. Default: 0.3."""
    retardation: Literal["wheeler", "willenborg"] | None
    """The model of an overload's delay. Takes: `"wheeler"`, `"willenborg"`."""
    plastic_zone: Literal["plane-strain", "plane-stress"] | None
    """The state that sizes an overload's plastic zone; the part's unless given. Takes: `"plane-strain"`, `"plane-stress"`."""
    wheeler_exponent: Value | None
    """γ of Wheeler's model. Takes: > 0."""
    shutoff_ratio: Value | None
    """S of Willenborg's model. Takes: > 1."""
    C: Value | None
    """For paris, forman, nasgro: The coefficient. Takes: > 0. For walker: The coefficient at R = 0. Takes: > 0. For hartman-schijve: The coefficient, often written D. Takes: > 0."""
    m: Value | None
    """For paris, walker, forman: The exponent. Takes: > 0, ≤ 30. For hartman-schijve: The exponent, often written p. Takes: > 0, ≤ 30."""
    segments: Sequence[SegmentKeys | Point] | Array | None
    """For piecewise-paris: The segments, from low to high ΔK."""
    breakpoints: Sequence[Value] | Array | None
    """For piecewise-paris: The ΔK at each join; where the lines cross, unless given. Takes: K, > 0."""
    gamma: Value | None
    """For walker: Walker's γ; 1 leaves R without effect. Takes: ≥ 0, ≤ 1.5."""
    Kc: Value | None
    """For forman, nasgro, python: The K at which the crack runs. Takes: K, > 0. For hartman-schijve: The K at which the crack runs, often written A. Takes: K, > 0."""
    n: Value | None
    """For nasgro: The exponent. Takes: > 0, ≤ 30."""
    p: Value | None
    """For nasgro: The exponent of the threshold's term. Takes: ≥ 0."""
    q: Value | None
    """For nasgro: The exponent of fracture's term. Takes: ≥ 0."""
    threshold_at_high_ratio: Value | None
    """For nasgro: ΔK₁, at R → 1, in place of `threshold`. Takes: K, > 0."""
    C_th: Value | None
    """For nasgro: How the threshold follows R ≥ 0. Default: 0."""
    C_th_negative: Value | None
    """For nasgro: How the threshold follows R < 0. Default: 0."""
    cyclic_exponent: Value | None
    """For strain-energy-density: The cyclic hardening exponent, n′. Takes: ≥ 0, < 1."""
    fatigue_strength: Value | None
    """For strain-energy-density: The fatigue strength coefficient, σ′_f. Takes: MPa, > 0."""
    fatigue_ductility: Value | None
    """For strain-energy-density: The fatigue ductility coefficient, ε′_f. Takes: > 0, ≤ 5."""
    I_n: Value | None
    """For strain-energy-density: The constant I_n of the field round the tip. Takes: > 0."""
    psi: Value | None
    """For strain-energy-density: The constant ψ of the field round the tip. Takes: > 0."""
    table: Column | RatesFileKeys | FilePath | Columns | None
    """For table: Rows of [ΔK, rate] or [ΔK, rate, R], or a file of them."""
    function: Callable[[float, float], SupportsFloat] | str | None
    """For python: rate(delta_K, ratio): a function, or "file.py:name"."""


class ZoneKeys(TypedDict, total=False):
    name: Required[str]
    """The name by which the result lists it."""
    between: Sequence[Value] | Array | None
    """A span of crack length. Takes: mm."""
    polygon: Sequence[CornerKeys | Point] | Array | None
    """An area, written as an outline is."""
    group: str | None
    """An area that the part's file names."""
    thickness: Value | None
    """That of a pad or a pocket, which is alike on both faces. Takes: mm, > 0."""
    material: MaterialKeys | Unchecked | None
    """Keys of `[material]` that differ here."""
    growth: GrowthKeys | Unchecked | None
    """Keys of `[growth]` that differ here."""


class ContinuingKeys(TypedDict, total=False):
    length: Required[Value]
    """That of the new crack at a hole's far side. Takes: mm, > 0."""


class StopKeys(TypedDict, total=False):
    length: Value | None
    """The crack length, at any tip, that ends growth. Takes: mm, > 0."""
    depth: Value | None
    """The depth of a part-through crack that ends growth. Takes: mm, > 0."""
    cycles: Value | None
    """The cycles that end growth. All count, those below the threshold too. Takes: > 0."""
    repeats: Value | None
    """The passes through the whole sequence that end growth. Takes: > 0."""


class IntensityFileKeys(TypedDict, total=False):
    file: FilePath | None
    """Relative to the case file."""
    data: Mapping[str, object] | Column | None
    """In place of a file: columns by their headings or, in Python, a DataFrame."""
    decimal: Literal[".", ","] | None
    """Where it could be either. Takes: `"."`, `","`."""
    sheet: str | SupportsIndex | None
    """A workbook's sheet, a MAT file's variable or a TDMS file's group, by name or number."""
    skip_rows: SupportsIndex | None
    """Lines at the top that look like data. Takes: ≥ 0. Default: 0."""
    columns: Sequence[str | SupportsIndex] | Mapping[str, str | SupportsIndex] | None
    """Length and K; or `{ 2a = 1, K = 2 }`."""
    k_unit: Unit | None
    """If the heading has none."""
    length_unit: Unit | None
    """Likewise; otherwise the case's."""


class IntensityFunctionKeys(TypedDict, total=False):
    function: Required[Callable[[float], SupportsFloat] | str]
    """K(a), with a in mm whatever `[units]` says: a function, or "file.py:name"."""
    k_unit: Required[Unit]
    """The unit of the K that it returns, such as "MPa*sqrt(m)"."""


class SolveKeys(TypedDict, total=False):
    k: IntensityFileKeys | FilePath | Columns | IntensityFunctionKeys | Unchecked | None
    """The source of K: "fe", "handbook", or a table or a function of K against crack length. Default: `"fe"`."""
    tolerance: Value | None
    """The relative error of K; 5e-3 in 3D. Plane meshes are never coarser than for 1e-3. Takes: > 0, ≤ 0.1. Default: 0.001."""
    path: Literal["hoop-stress", "energy-release", "strain-energy-density", "straight"] | None
    """How cracks turn. Takes: `"hoop-stress"`, `"energy-release"`, `"strain-energy-density"`, `"straight"`. Default: `"hoop-stress"`."""
    integration: Literal["auto", "quadrature", "cycles"] | None
    """By quadrature, or cycle by cycle. Takes: `"auto"`, `"quadrature"`, `"cycles"`. Default: `"auto"`."""
    max_elements: SupportsIndex | None
    """Refinement stops there, with a warning. Takes: > 0. Default: 50000."""
    max_steps: SupportsIndex | None
    """Crack shapes in a run, or cycles of `closure`; 200 times as many for a formula or table. Takes: > 0. Default: 500."""
    max_runs: SupportsIndex | None
    """Of a sweep or a scatter; 100 times as many samples that share their solves. Takes: > 0. Default: 10000."""
    max_cycles: Value | None
    """That are applied one by one. Takes: > 0. Default: 2e+09."""
    max_file_size: Value | None
    """Of a data or part file, in MB. Takes: > 0. Default: 1000."""


class MeshKeys(TypedDict, total=False):
    size: Value | None
    """The elements' size away from tips and arcs; a twentieth of the part's diagonal unless set. Takes: mm, > 0."""
    tip_size: Value | None
    """Their size at each tip. Unless set, it is `size`, or a fifth of the tip's room if less. Takes: mm, > 0."""
    order: SupportsIndex | None
    """1 for three-node triangles, or 2 for six-node ones. Takes: ≥ 1, ≤ 2. Default: 2."""
    quarter_point: bool | np.bool_ | None
    """Whether a tip's midside nodes move to the quarter point. At order 2 they do unless set. Takes: `true`, `false`."""


class SimulationKeys(TypedDict, total=False):
    loads: Sequence[Value] | Array | None
    """The peak loads; `[load]` unless given."""
    ratios: Sequence[Value] | Array | None
    """The load ratios; `cycles.ratio` unless given. Each runs with every load. Takes: ≥ -3, < 1."""
    criterion: Literal["contact_force", "first_node", "second_node"] | None
    """Which opening load gives U and the table. Takes: `"contact_force"`, `"first_node"`, `"second_node"`. Default: `"contact_force"`."""
    hardening: Literal["kinematic", "isotropic", "ramberg-osgood"] | None
    """By `material.hardening_modulus` (none is perfectly plastic), or by the cyclic curve. Takes: `"kinematic"`, `"isotropic"`, `"ramberg-osgood"`. Default: `"kinematic"`."""
    elements_per_plastic_zone: Value | None
    """The mesh's fineness. The zone is (K_max/σ_y)²/π, and a third of that in plane strain. Takes: ≥ 4, ≤ 160. Default: 20."""
    growth: Value | None
    """How far the crack grows, in plastic zones, before any overload. Takes: ≥ 0.25, ≤ 20. Default: 2."""
    overload: Value | None
    """One peak of this multiple of the load; the crack then grows through its zone. Takes: > 1, ≤ 4."""
    load_steps: SupportsIndex | None
    """The number of steps in each rise and each fall of the load. Takes: ≥ 1, ≤ 100. Default: 3."""


class SurfaceKeys(TypedDict, total=False):
    model: Literal["king0", "king1", "line-spring"] | None
    """"king1" lets the ligament yield earlier than "king0", and is the safer one. Takes: `"king0"`, `"king1"`, `"line-spring"`. Default: `"king0"`."""
    compliances: Literal["gross-srawley", "fe"] | None
    """Polynomials for King's models and "fe" for the line spring, unless given. Takes: `"gross-srawley"`, `"fe"`."""
    plastic_zone: Value | None
    """The share of Dugdale's strip that lengthens the crack. Takes: ≥ 0, ≤ 1. Default: 0.5."""
    misalignment_stress: Value | None
    """Added as the residual stress is. `grow` takes `load.bending_stress` instead. Takes: MPa. Default: 0."""
    vessel_radius: Value | None
    """Reports the pressure that gives the stress. Bulging is neglected: a `cylinder` has it. Takes: mm, > 0."""
    vessel: Literal["cylinder", "sphere"] | None
    """The vessel's shape. Takes: `"cylinder"`, `"sphere"`. Default: `"cylinder"`."""
    depth_steps: SupportsIndex | None
    """The number of depths in the `grid`, to 0.8 of the thickness. Takes: ≥ 1, ≤ 2000. Default: 16."""
    stress_steps: SupportsIndex | None
    """The number of stresses in the `grid`, to net-section yield. Takes: ≥ 1, ≤ 2000. Default: 24."""
    stresses: Sequence[Value] | Array | None
    """The stresses of the `requested` grid; 0.05 to 1.2 of yield unless given. Takes: MPa."""
    J_toughness: Value | None
    """The J that sets the allowable stress and flaws; `material.toughness` as J unless given. Takes: kJ/m^2, > 0."""
    CTOD_toughness: Value | None
    """The CTOD that sets the allowable stress and flaws. Takes: mm, > 0."""
    points: SupportsIndex | None
    """The number of collocation points on half the line spring's front. Takes: ≥ 2, ≤ 400. Default: 40."""


class HeadingKeys(TypedDict, total=False):
    title: str | None
    """What was analysed, such as a part's name and number."""
    analyst: str | None
    """Who did the analysis."""
    date: str | None
    """When, as a date or as text."""


class AssessmentKeys(TypedDict, total=False):
    method: Literal["bs7910-1", "bs7910-2", "api579-2", "fe"] | None
    """The diagram's line: BS 7910's Option 1 or 2, API 579's Level 2, or that of our own J. Takes: `"bs7910-1"`, `"bs7910-2"`, `"api579-2"`, `"fe"`. Default: `"bs7910-1"`."""
    plateau: bool | np.bool_ | None
    """Whether the steel has a yield plateau, for Option 1. Takes: `true`, `false`. Default: `false`."""
    bending: Literal["free", "restrained"] | None
    """Whether a plate with a surface flaw may bend under the offset of its ligament. Takes: `"free"`, `"restrained"`. Default: `"free"`."""
    secondary: Literal["rho", "V"] | None
    """How secondary stress adds to plasticity. Takes: `"rho"`, `"V"`. Default: `"rho"`."""
    residual: Literal["as-welded", "heat-treated"] | None
    """A weld's uniform residual stress: yield, relaxed by the load; or 0.3 of yield. Takes: `"as-welded"`, `"heat-treated"`."""
    reference_stress: Value | None
    """Your own, for the stated flaw and loads, in place of a formula or a limit load. Takes: MPa, > 0."""


class SpanKeys(TypedDict, total=False):
    start: Required[Value]
    """The first value."""
    stop: Required[Value]
    """The last value."""
    count: Required[SupportsIndex]
    """The number of values, both ends included. Takes: ≥ 2."""
    log: bool | np.bool_ | None
    """Spaces the values evenly in the logarithm. Takes: `true`, `false`. Default: `false`."""


class DistributionKeys(TypedDict, total=False):
    distribution: Required[Literal["normal", "lognormal", "weibull", "uniform"]]
    """The kind of distribution. Takes: `"normal"`, `"lognormal"`, `"weibull"`, `"uniform"`."""
    mean: Value | None
    """The mean, in the varied key's unit."""
    median: Value | None
    """The median, in place of the mean."""
    scale: Value | None
    """Weibull's scale, in place of the mean or the median."""
    sd: Value | None
    """The standard deviation, in the varied key's unit."""
    cov: Value | None
    """The standard deviation over the mean. Takes: > 0."""
    sd_log10: Value | None
    """The standard deviation of a lognormal's log₁₀. Takes: > 0, ≤ 3."""
    shape: Value | None
    """Weibull's shape. Takes: ≥ 0.1."""
    low: Value | None
    """Cuts the distribution off below, or starts a uniform one."""
    high: Value | None
    """Cuts the distribution off above, or ends a uniform one."""


class ScatterKeys(TypedDict, total=False):
    vary: Required[Distributions]
    """A distribution for each dotted key."""
    correlations: Sequence[Sequence[Value] | Array] | Array | None
    """Rows of two keys and the correlation of their normal scores. Takes: ≥ -1, ≤ 1."""
    samples: SupportsIndex | None
    """The number of lives that are drawn. Takes: ≥ 2. Default: 1000."""
    seed: SupportsIndex | None
    """The same seed gives the same draws. Takes: ≥ 0. Default: 0."""
    percentiles: Sequence[Value] | Array | None
    """The percentiles of the life to report. Takes: > 0, < 100. Default: `[1, 5, 10, 50, 90, 95, 99]`."""
    cycles: Sequence[Value] | Array | None
    """The lives at which the probability of failure is wanted. Takes: > 0."""
    share: bool | np.bool_ | None
    """Whether samples that take one path share its solves. Takes: `true`, `false`. Default: `true`."""


class InverseKeys(TypedDict, total=False):
    cycles: Value | None
    """A required life, for the largest crack and load. Takes: > 0."""
    repeats: Value | None
    """A required life in passes of the sequence, in place of `cycles`. Takes: > 0."""
    limit_load: Value | None
    """The multiple of `[load]` that the part must bear at any time. Takes: > 0."""
    detectable: Value | None
    """The crack that an inspection is sure to find. Takes: mm, > 0."""
    safety_factor: Value | None
    """Divides the life, for the inspections. Takes: ≥ 1. Default: 2."""


class WeldLoadKeys(TypedDict, total=False):
    force: Sequence[Value] | Array | None
    """[fx, fy, fz], with x normal to the welds' plane. Takes: N."""
    moment: Sequence[Value] | Array | None
    """The moments about x, y and z. Takes: N·mm."""
    at: Sequence[Value] | Array | None
    """Where the force acts; the centroid unless given. Takes: mm."""
    history: Column | HistoryFileKeys | FilePath | Columns | None
    """This load's own history, in place of `[cycles]`."""
    steady: bool | np.bool_ | None
    """Keeps the load from cycling. Takes: `true`, `false`. Default: `false`."""


class OwnCurveKeys(TypedDict, total=False):
    range: Required[Value]
    """The stress range that lasts `cycles`. Takes: MPa, > 0."""
    cycles: Value | None
    """The life at `range`. Takes: > 0. Default: 2e+06."""
    slope: Value | None
    """The slope of log cycles against log range. Takes: ≥ 1, ≤ 30. Default: 3."""
    knee: Value | None
    """The cycles at which the slope changes. Takes: > 0."""
    second_slope: Value | None
    """The slope past the knee. Takes: ≥ 1, ≤ 60."""
    cut_off: Value | None
    """The life beyond which a range does no damage. Takes: > 0."""


class WeldKeys(TypedDict, total=False):
    category: Value | None
    """The direct stress range at 2e6 cycles."""
    curve: OwnCurveKeys | Unchecked | None
    """Your own S-N curve, in place of a category."""
    gamma_Mf: Value | None
    """The factor on the resistance; 1 unless it or `assessment` is given. Takes: ≥ 0.5, ≤ 5."""
    assessment: Literal["damage-tolerant", "safe-life"] | None
    """Gives γ_Mf: 1 or 1.15, and 1.15 or 1.35. Takes: `"damage-tolerant"`, `"safe-life"`."""
    consequence: Literal["low", "high"] | None
    """The consequence of failure, which chooses between the `assessment`'s two factors. Takes: `"low"`, `"high"`."""
    gamma_Ff: Value | None
    """The factor on the stress ranges. Takes: ≥ 0.5, ≤ 5. Default: 1."""
    size_factor: Value | None
    """Multiplies the resistance to direct stress. Takes: > 0, ≤ 1."""
    plate_thickness: Value | None
    """Gives the size factor as (25 mm/t)^0.2. Takes: mm, > 0."""
    repeats: Value | None
    """Passes of the history that the damage is for. Takes: > 0. Default: 1."""
    shape: Literal["rectangle", "rhombus", "circle"] | None
    """The group's shape, centred on the origin. Takes: `"rectangle"`, `"rhombus"`, `"circle"`."""
    lines: Sequence[Sequence[Point] | Array] | Array | None
    """Welds, each from [y, z] to [y, z], in place of a shape. Takes: mm."""
    width: Value | None
    """A rectangle's size along y. Takes: mm, > 0."""
    height: Value | None
    """A rectangle's size along z. Takes: mm, > 0."""
    side: Value | None
    """The length of a rhombus's side. Takes: mm, > 0."""
    length: Value | None
    """The length of the weld in the middle of each side of a rhombus. Takes: mm, > 0."""
    angle: Value | None
    """A rhombus's angle, from y. Takes: deg, > 0, < 180."""
    radius: Value | None
    """A circle's radius. Takes: mm, > 0."""
    throat: Required[Sequence[Value] | Array | Value]
    """The throat of all the welds, or a list with one for each. Takes: mm, > 0."""
    closed: bool | np.bool_ | None
    """Whether torsion is by Bredt's formula; so for a shape or one loop, unless given. Takes: `true`, `false`."""
    shear_category: Value | None
    """The shear stress range at 2e6 cycles: 80 or 100. Default: 80."""
    shear_curve: OwnCurveKeys | Unchecked | None
    """Your own S-N curve for shear, with the keys of `curve`."""


class DadnKeys(TypedDict, total=False):
    decimal: Literal[".", ","] | None
    """The decimal mark, where it could be either. Takes: `"."`, `","`."""
    sheet: str | SupportsIndex | None
    """A workbook's sheet, a MAT file's variable or a TDMS file's group, by name or number."""
    skip_rows: SupportsIndex | None
    """How many lines at the top to leave out, where they look like data. Takes: ≥ 0. Default: 0."""
    max_file_size: Value | None
    """The largest file that is read, in MB. Takes: > 0. Default: 1000."""
    columns: Mapping[str, str | SupportsIndex] | None
    """The column of each role, by heading or by number from 1, as in {"length": 2}."""
    units: Mapping[str, Unit] | None
    """The unit of each role's column, as in {"length": "in"}."""
    net_thickness: Value | None
    """The thickness between side grooves. Takes: mm, > 0."""
    method: Literal["polynomial", "secant"] | None
    """ASTM E647's incremental polynomial, or its secant. Takes: `"polynomial"`, `"secant"`. Default: `"polynomial"`."""
    window: SupportsIndex | None
    """The odd number of readings in each polynomial. Takes: ≥ 3, ≤ 101. Default: 7."""
    step: Value | None
    """The spacing in crack length to which close readings are averaged. Takes: mm, > 0."""
    gauge: Literal["mouth", "load-line"] | None
    """Where the displacement of a compliance was measured. Takes: `"mouth"`, `"load-line"`. Default: `"mouth"`."""
    calibrate: bool | np.bool_ | None
    """Scales compliances so that each first reading gives the case's `crack.length`. Takes: `true`, `false`. Default: `false`."""
    compression: Literal["ignore", "full"] | None
    """How a negative K_min counts in ΔK. It is required at negative R. Takes: `"ignore"`, `"full"`."""
    law: Literal["paris", "piecewise-paris", "walker", "forman", "nasgro"] | None
    """The law to fit. Takes: `"paris"`, `"piecewise-paris"`, `"walker"`, `"forman"`, `"nasgro"`. Default: `"paris"`."""
    segments: SupportsIndex | None
    """How many a piecewise law has; chosen by Schwarz's criterion unless given. Takes: ≥ 1, ≤ 8."""
    fit_to: Literal["rates", "curves"] | None
    """Least squares in log rate, or in the cycles to each reading. Takes: `"rates"`, `"curves"`. Default: `"rates"`."""
    fit_range: Sequence[Value] | Array | None
    """The lowest and highest ΔK to fit, each with its unit. Takes: K."""
    fix: Mapping[str, Value] | None
    """The law's constants to hold, as in {"m": 3, "Kc": "70 MPa√m"}."""


class JrKeys(TypedDict, total=False):
    decimal: Literal[".", ","] | None
    """The decimal mark, where it could be either. Takes: `"."`, `","`."""
    sheet: str | SupportsIndex | None
    """A workbook's sheet, a MAT file's variable or a TDMS file's group, by name or number."""
    skip_rows: SupportsIndex | None
    """How many lines at the top to leave out, where they look like data. Takes: ≥ 0. Default: 0."""
    max_file_size: Value | None
    """The largest file that is read, in MB. Takes: > 0. Default: 1000."""
    columns: Mapping[str, str | SupportsIndex] | None
    """The column of each role, by heading or by number from 1, as in {"length": 2}."""
    units: Mapping[str, Unit] | None
    """The unit of each role's column, as in {"length": "in"}."""
    net_thickness: Value | None
    """The thickness between side grooves. Takes: mm, > 0."""
    method: Literal["e1820", "e813", "e399"] | None
    """The ASTM standard to follow. "e399" gives K_Q alone. Takes: `"e1820"`, `"e813"`, `"e399"`. Default: `"e1820"`."""
    gauge: Literal["mouth", "load-line"] | None
    """Where displacement was measured, if its heading does not say. Takes: `"mouth"`, `"load-line"`."""
    pin_spacing: Value | None
    """The distance between a C(T)'s pins, to correct for rotation. Takes: mm, > 0."""
    gauge_spacing: Value | None
    """The distance between the gauge's knife edges, to correct for rotation. Takes: mm, > 0."""


class DamageKeys(TypedDict, total=False):
    decimal: Literal[".", ","] | None
    """The decimal mark, where it could be either. Takes: `"."`, `","`."""
    sheet: str | SupportsIndex | None
    """A workbook's sheet, a MAT file's variable or a TDMS file's group, by name or number."""
    skip_rows: SupportsIndex | None
    """How many lines at the top to leave out, where they look like data. Takes: ≥ 0. Default: 0."""
    max_file_size: Value | None
    """The largest file that is read, in MB. Takes: > 0. Default: 1000."""
    column: str | SupportsIndex | None
    """The signal's column, by heading or by number from 1."""
    category: Value | None
    """The direct stress range at 2e6 cycles."""
    curve: OwnCurveKeys | Unchecked | None
    """Your own S-N curve, in place of a category."""
    gamma_Mf: Value | None
    """The factor on the resistance; 1 unless it or `assessment` is given. Takes: ≥ 0.5, ≤ 5."""
    assessment: Literal["damage-tolerant", "safe-life"] | None
    """Gives γ_Mf: 1 or 1.15, and 1.15 or 1.35. Takes: `"damage-tolerant"`, `"safe-life"`."""
    consequence: Literal["low", "high"] | None
    """The consequence of failure, which chooses between the `assessment`'s two factors. Takes: `"low"`, `"high"`."""
    gamma_Ff: Value | None
    """The factor on the stress ranges. Takes: ≥ 0.5, ≤ 5. Default: 1."""
    size_factor: Value | None
    """Multiplies the resistance to direct stress. Takes: > 0, ≤ 1."""
    plate_thickness: Value | None
    """Gives the size factor as (25 mm/t)^0.2. Takes: mm, > 0."""
    repeats: Value | None
    """Passes of the history that the damage is for. Takes: > 0. Default: 1."""
    shear: bool | np.bool_ | None
    """Whether the history is a shear stress. Takes: `true`, `false`. Default: `false`."""
    scale: Value | None
    """Multiplies the signal. For a strain or a force, it is MPa per unit."""
    yield_strength: Value | None
    """For the check of the largest range against 1.5 f_y. Takes: MPa, > 0."""


class CaseKeys(TypedDict, total=False):
    format: SupportsIndex | None
    """The version of the case format."""
    units: UnitsKeys | Unchecked | None
    """The units of bare numbers, and of printed tables and pictures."""
    part: CompactTensionKeys | Unchecked | EdgeBendKeys | CharpyKeys | EdgeTensionKeys | MiddleTensionKeys | PlateWithHoleKeys | LugKeys | WeldedJointKeys | OutlineKeys | FilePartKeys | SurfaceCrackedPlateKeys | CylinderKeys | RoundBarKeys | SolidPartKeys | None
    """The specimen, joint, cylinder, bar, outline or file, chosen by its `kind`."""
    material: MaterialKeys | Unchecked | None
    """Elastic constants, strengths and toughness."""
    crack: CrackKeys | Unchecked | Sequence[CrackKeys | Unchecked] | None
    """The crack, or a list of cracks."""
    load: LoadKeys | Unchecked | WeldLoadKeys | Sequence[LoadKeys | Unchecked | WeldLoadKeys] | None
    """The load, or a list of loads."""
    support: SupportKeys | Unchecked | Sequence[SupportKeys | Unchecked] | None
    """A support of an outline or a file's part, or a list of them."""
    residual: ResidualKeys | Unchecked | None
    """The residual stress along the crack's path."""
    cycles: CyclesKeys | Unchecked | None
    """How the loads vary: at constant amplitude, in blocks, or as a history."""
    growth: GrowthKeys | Unchecked | None
    """The growth law, with its threshold, closure and retardation."""
    zone: ZoneKeys | Unchecked | Sequence[ZoneKeys | Unchecked] | None
    """A zone with its own material or law, or a list of them."""
    continuing: ContinuingKeys | Unchecked | None
    """Lets a plane crack go on past holes, edges and other cracks, until the part breaks."""
    stop: StopKeys | Unchecked | None
    """Where growth ends, if the part has not failed by then."""
    solve: SolveKeys | Unchecked | None
    """The source of K, the tolerance, and the limits on a run's size."""
    mesh: MeshKeys | Unchecked | None
    """One fixed mesh, in place of refinement, for `sif`, `mesh` and `convergence`."""
    closure: SimulationKeys | Unchecked | None
    """The settings of the elastic-plastic simulation, `closure`."""
    surface: SurfaceKeys | Unchecked | None
    """The settings of the surface-crack models, `surface`."""
    report: HeadingKeys | Unchecked | None
    """The title, analyst and date at the head of a report."""
    assessment: AssessmentKeys | Unchecked | None
    """The diagram of `assess`. With it, `grow`, `inverse` and `scatter` fail on its line."""
    sweep: Grid | None
    """For each dotted key, the values that `sweep` runs."""
    scatter: ScatterKeys | Unchecked | None
    """The distributions and samples of `scatter`."""
    inverse: InverseKeys | Unchecked | None
    """The required life and the detectable crack, for `inverse`."""
    weld: WeldKeys | Unchecked | None
    """A group of fillet welds and its S-N curve, in place of a part."""
