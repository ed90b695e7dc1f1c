"""What any file gives of a part: loose edges and names, in the file's own numbers."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from fem_crack.case.parts.base import Shape
from fem_crack.core.arrays import Floats
from fem_crack.core.display import show_length
from fem_crack.core.errors import InputError
from fem_crack.geometry import edges as geometry
from fem_crack.geometry import loops
from fem_crack.geometry.edges import Edge, Loop, show
from fem_crack.geometry.gaps import Gap, close_gaps
from fem_crack.geometry.zones import Area

MOST_EDGES = 5000
SOLID = "is a 3D model; save the plane face or section that is to be analysed"
_MOST_LISTED = 12


def check_plane(points: Floats) -> None:
    """Refuse points, given as [point, axis], that do not lie in one plane of constant z."""
    check_finite(points)
    spans = np.ptp(points, axis=0)
    if spans[2] > loops.RELATIVE_TOLERANCE * spans[:2].max():
        raise InputError(
            f"is not flat in the x-y plane: z spans {spans[2]:.4g} in the file's own unit. Save it "
            "in 2D, in x and y"
        )


def check_finite(points: Floats) -> None:
    """Refuse coordinates that are infinite, undefined or absurdly large."""
    if not (np.abs(points) < 1e15).all():
        raise InputError("holds a coordinate that is not a finite number; save it again")


def check_edge_count(count: int) -> None:
    """Refuse a file with more edges than can be joined and meshed."""
    if count > MOST_EDGES:
        raise InputError(
            f"has more edges than the limit of {MOST_EDGES:,}; model less of the part, or draw "
            "its curves as arcs or splines"
        )


def abridge(words: Iterable[str]) -> str:
    """Join words with commas, and cut a long list short."""
    shown = list(words)
    if len(shown) > _MOST_LISTED:
        return f"{', '.join(shown[:_MOST_LISTED])} and {len(shown) - _MOST_LISTED} more"
    return ", ".join(shown)


def tally(counts: Mapping[str, int]) -> str:
    """List kinds with their counts, as in "TEXT (3), POINT (1)"."""
    return abridge(f"{kind} ({count:,})" for kind, count in counts.items())


@dataclass(frozen=True)
class UnitRequest:
    """What the case says of the unit of its part's file, in mm."""

    length_unit: float | None
    bare_unit: float  # of the case's own numbers

    def scale(self, file_unit: float | None) -> float:
        """Return the length in mm of one of the file's numbers."""
        return self.length_unit or file_unit or self.bare_unit


@dataclass(frozen=True)
class Request(UnitRequest):
    """What the case says of a plane part's file. Lengths are in mm."""

    zones: Collection[str]  # the named areas whose outlines are needed
    layers: Collection[str]
    thickness: float


@dataclass(frozen=True)
class Fill:
    """A hatch or the like. It is harmless unless its border runs through the material."""

    description: str
    border: Sequence[Edge]


@dataclass
class Sketch:
    """A part as a file's reader found it, before its edges are scaled, joined and checked."""

    edges: list[Edge] = field(default_factory=list)  # the boundary, in any order
    names: dict[str, Sequence[Edge] | complex] = field(default_factory=dict)
    groups: dict[str, Sequence[Edge]] = field(default_factory=dict)  # empty unless a zone uses it
    unit: float | None = None  # in mm, if the file states one
    rounding: float = 0.0
    fills: list[Fill] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def shape(self, scale: float, inside: complex | None = None) -> Shape:
        """Join the edges into one part, in mm. `inside` picks it from among other figures."""

        def to_mm(edges: Sequence[Edge]) -> Loop:
            return tuple(edge.mapped(lambda point: complex(scale * point)) for edge in edges)

        def mend(edges: Sequence[Edge]) -> Loop:
            return tuple(new for old in to_mm(edges) for new in replaced.get(old, (old,)))

        if not self.edges:
            raise InputError("holds no outline; save the part's face or edges")
        check_edge_count(len(self.edges))
        replaced, gaps = close_gaps(to_mm(self.edges))
        drawn, notes = mend(self.edges), list(self.notes)
        kept = drawn if inside is None else loops.around(drawn, inside)
        if inside is not None and len(kept) < len(drawn):
            notes.append(f"part.inside leaves out {len(drawn) - len(kept):,} of the file's edges.")
        part = loops.one_part(kept)
        boundary = [edge for loop in part for edge in loop]
        tolerance = loops.RELATIVE_TOLERANCE * geometry.bounds(part[0])[1]
        names: dict[str, Loop | complex] = {}
        for name, place in self.names.items():
            if name == "crack":  # which a load takes for the faces
                name = "crack-edge"
            if isinstance(place, complex):
                names[name] = scale * place
            elif pieces := geometry.pieces_on(boundary, mend(place), tolerance):
                names[name] = pieces
        groups = {
            name: Area(
                tuple(e for loop in loops.chain_loops(to_mm(edges), tolerance, True) for e in loop)
            )
            for name, edges in self.groups.items()
        }
        borders = [edge for edges in self.groups.values() for edge in to_mm(edges)]
        fills = [Fill(fill.description, to_mm(fill.border)) for fill in self.fills]
        warnings = [
            *self.warnings,
            *_gap_warnings([g for g in gaps if geometry.distance(boundary, g.place) <= tolerance]),
            *_fill_warnings(fills, boundary, borders, 100 * tolerance),
        ]
        return Shape(
            part,
            names,
            groups=groups,
            rounding=scale * self.rounding,
            warnings=tuple(warnings),
            notes=tuple(notes),
        )


def _gap_warnings(gaps: Sequence[Gap]) -> list[str]:
    """Return one warning about the gaps that were closed, if there were any."""
    if not gaps:
        return []
    place, width = max(gaps, key=lambda gap: gap.width)
    if len(gaps) == 1:
        return [f"A gap of {show_length(width, 3)} in the outline, at {show(place)}, was closed."]
    return [
        f"{len(gaps)} gaps in the outline were closed. The widest, of {show_length(width, 3)}, is "
        f"at {show(place)}."
    ]


def _fill_warnings(
    fills: Sequence[Fill], boundary: Sequence[Edge], borders: Sequence[Edge], tolerance: float
) -> list[str]:
    """Warn of each kind of fill that has a border in the material, where no zone has one."""
    if not fills:
        return []
    places: dict[str, complex] = {}
    known = [*boundary, *borders]
    sides = [(fill.description, side) for fill in fills for side in fill.border]
    points = np.array([[side.at(t) for t in (0.1, 0.5, 0.9)] for _, side in sides], complex)
    within = geometry.enclosed(boundary, points)
    beside: dict[int, list[Edge]] = defaultdict(list)
    for index, other in geometry.near_pairs([side for _, side in sides], known, tolerance):
        beside[index].append(known[other])
    for index, sample in np.argwhere(within).tolist():
        if geometry.distance(beside[index], point := complex(points[index, sample])) > tolerance:
            places.setdefault(sides[index][0], point)
    return [
        f"The {description} was left out, but has a border inside the part, at {show(place)}. "
        "If it marks a hole or a notch, draw that with lines or arcs."
        for description, place in places.items()
    ]
