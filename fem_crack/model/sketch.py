"""What any file gives of a part: loose edges and names, in the file's own numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fem_crack.model import geometry, loops
from fem_crack.model.arrays import Floats
from fem_crack.model.errors import InputError
from fem_crack.model.geometry import Edge, Loop
from fem_crack.model.part import Shape
from fem_crack.model.zoning import Area

_MOST_EDGES = 5000
SOLID = "is a 3D model; save the plane face or section that is to be analysed"


def check_plane(points: Floats) -> None:
    """Of [point, axis]."""
    if not (np.abs(points) < 1e15).all():
        raise InputError("holds a coordinate that is not a finite number; save it again")
    spans = np.ptp(points, axis=0)
    if spans[2] > loops.REACH * spans[:2].max():
        raise InputError(
            f"is not flat in the x-y plane: z spans {spans[2]:.4g}. Save it in 2D, in x and y"
        )


@dataclass
class Sketch:
    edges: list[Edge] = field(default_factory=list)  # the boundary, in any order
    names: dict[str, Sequence[Edge] | complex] = field(default_factory=dict)
    groups: dict[str, Sequence[Edge]] = field(default_factory=dict)  # empty unless a zone uses it
    unit: float | None = None  # in mm, if the file states one
    rounding: float = 0.0
    doubts: list[str] = field(default_factory=list)

    def shape(self, scale: float, inside: complex | None = None) -> Shape:
        def scaled(edges: Sequence[Edge]) -> Loop:
            return tuple(edge.mapped(lambda point: complex(scale * point)) for edge in edges)

        if not self.edges:
            raise InputError("holds no outline; save the part's face or edges")
        if len(self.edges) > _MOST_EDGES:
            raise InputError(
                f"has {len(self.edges):,} edges, past the limit of {_MOST_EDGES:,}; model less of "
                "the part, or draw its curves as arcs or splines"
            )
        drawn = scaled(self.edges)
        part = loops.one_part(drawn if inside is None else loops.around(drawn, inside))
        boundary = [edge for loop in part for edge in loop]
        reach = loops.REACH * geometry.bounds(part[0])[1]
        names: dict[str, Loop | complex] = {}
        for name, place in self.names.items():
            name += "-edge" * (name == "crack")  # which a load takes for the faces
            if isinstance(place, complex):
                names[name] = scale * place
            elif pieces := geometry.pieces_on(boundary, scaled(place), reach):
                names[name] = pieces
        groups = {
            name: Area(tuple(e for loop in loops.chained(scaled(edges), reach, True) for e in loop))
            for name, edges in self.groups.items()
        }
        return Shape(
            part, names, groups=groups, rounding=scale * self.rounding, doubts=tuple(self.doubts)
        )
