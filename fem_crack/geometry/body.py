"""A cracked plane body, as the mesher and the solver see every part."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.geometry import edges as geometry
from fem_crack.geometry.crack import Crack, Tip
from fem_crack.geometry.edges import Loop
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.loads import (
    BodyForce,
    EdgeLoad,
    FaceLoad,
    FaceStress,
    Heating,
    LoadCase,
    PointLoad,
)
from fem_crack.geometry.zones import Zoning


@dataclass(frozen=True)
class Support:
    """A point or edges that are held along some axes: 0 for x, and 1 for y."""

    where: complex | Loop
    axes: tuple[int, ...]


@dataclass(frozen=True)
class Pin:
    """A round hole that bears on a pin, over plus and minus an angle in degrees."""

    hole: Loop
    contact_angle: float
    flexibility: float  # of what holds the pin, in mm/N

    @property
    def center(self) -> complex:
        return self.hole[0].center or 0j


@dataclass(frozen=True)
class Body:
    """A plane part with its cracks, supports, load cases and zones. Lengths are in mm.

    Its `pins` must be seated before it is solved, which turns them into loads. Since a pin bears
    on one side, that is done at `states`: sums of the load cases, of which there are as many.
    """

    loops: tuple[Loop, ...]  # the outline, then the holes; the material lies to their left
    thickness: float
    cracks: tuple[Crack, ...] = ()
    supports: tuple[Support, ...] = ()
    load_cases: tuple[LoadCase, ...] = ()
    marks: tuple[complex, ...] = ()  # further points of the boundary that must be vertices
    zoning: Zoning = field(default_factory=Zoning)
    pins: tuple[Pin, ...] = ()
    states: tuple[tuple[float, ...], ...] = ((1.0,),)

    @cached_property
    def edges(self) -> Loop:
        return tuple(edge for loop in self.loops for edge in loop)

    @cached_property
    def bounds(self) -> tuple[complex, float]:
        """The middle and the diagonal of the box round the outline."""
        return geometry.bounds(self.loops[0])

    @property
    def extent(self) -> float:
        """The diagonal of the box round the outline, in mm."""
        return self.bounds[1]

    @property
    def resolution(self) -> float:
        """The distance in mm within which two points are one."""
        return 1e-8 * self.extent

    @property
    def places(self) -> list[complex | Loop]:
        """Everywhere that a load or a support acts."""
        every = (load for case in self.load_cases for load in case)
        loads = [load for load in every if isinstance(load, PointLoad | EdgeLoad)]
        loaded = [load.point if isinstance(load, PointLoad) else load.edges for load in loads]
        return [*loaded, *(support.where for support in self.supports)]

    @cached_property
    def inner_points(self) -> list[complex]:
        """Point loads and supports that lie off the boundary."""
        points = dict.fromkeys(place for place in self.places if isinstance(place, complex))
        return [p for p in points if geometry.distance(self.edges, p) > self.resolution]

    def obstacles(self, crack: int, end: int) -> Loop:
        """Return the crack faces that the tip at one end of a crack could run into."""
        own = self.cracks[crack].edges
        others = (e for i, other in enumerate(self.cracks) if i != crack for e in other.edges)
        return (*(own[1:] if end == 0 else own[:-1]), *others)

    @cached_property
    def tips(self) -> tuple[Tip, ...]:
        """Every tip, crack by crack, with its distances to what lies round it."""
        tips = []
        for index, crack in enumerate(self.cracks):
            for end, length in zip(crack.ends, crack.lengths, strict=True):
                position = crack.points[end]
                last = position - crack.points[1 if end == 0 else -2]
                to_boundary = min(
                    [geometry.distance(self.edges, position)]
                    + [abs(point - position) for point in self.inner_points]
                )
                to_cracks = geometry.distance(self.obstacles(index, end), position)
                to_interface = geometry.distance(self.zoning.interfaces, position)
                around = abs(last), to_boundary, to_cracks, to_interface
                tips.append(Tip(index, end, position, geometry.unit(last), length, *around))
        return tuple(tips)

    def face_pressure(self, loads: LoadCase, number: int, distances: Floats) -> Any:
        """Return the loads on a crack's faces, at distances from its first point.

        The traction on each face is this times its inward normal. So the real part is a pressure,
        and the imaginary part is minus the shear stress that is let go.
        """
        crack, found = self.cracks[number], np.zeros(distances.shape, complex)
        for load in loads:
            if isinstance(load, FaceLoad):
                found += load.pressure(crack.from_mouth(distances))
            elif isinstance(load, FaceStress):
                points, along = crack.at(distances)
                normals = (1j * along)[..., None].view(float)
                tractions = np.einsum("...ij,...j->...i", load.stress(points), normals)
                found += tractions @ [1, 1j] / (1j * along)
        return found

    def thickness_at(self, points: Any) -> Any:
        """Return the thickness at the points, or one number if it does not vary."""
        return self.zoning.trait_at("thickness", points, self.thickness)

    def thickness_beside(self, points: Any, inward: Any) -> Any:
        """Return the thickness a little way from points of an edge, along unit directions."""
        return self.thickness_at(points + 1e-5 * self.extent * inward)

    def sheet_at(self, points: Any, own: Elasticity) -> Elasticity:
        """Return the constants at the points with which the body's own thickness is as stiff."""
        local = self.zoning.elasticity_at(points, own)
        return replace(local, E=local.E * (self.thickness_at(points) / self.thickness))

    def body_force(self, loads: LoadCase, points: Any) -> Any:
        """Return the loads' force per volume at the points, in N/mm³."""
        forces = (
            self.zoning.trait_at("density", points, load.density) * load.acceleration(points)
            for load in loads
            if isinstance(load, BodyForce)
        )
        return sum(forces, np.zeros(np.shape(points), complex))

    def thermal_strain(self, loads: LoadCase, points: Any, within: Any = None) -> Any:
        """Return the free strain α ΔT at the points, in the material that `within` lie in."""
        within = points if within is None else within
        strains = (
            self.zoning.trait_at("expansion", within, load.expansion) * load.change(points)
            for load in loads
            if isinstance(load, Heating)
        )
        return sum(strains, np.zeros(np.shape(points)))

    def straightened(self) -> "Body":
        """Return the body with plain polylines for cracks, which then advance straight on."""
        cracks = (Crack(c.points, c.lengths, origins=c.origins) for c in self.cracks)
        return replace(self, cracks=tuple(cracks))

    def advanced(self, increments: Sequence[float]) -> "Body":
        """Return the body with each tip moved on by its increment, in mm."""
        remaining = iter(increments)
        cracks = [c.advanced([float(next(remaining)) for _ in c.lengths]) for c in self.cracks]
        return replace(self, cracks=tuple(cracks))


def superpose(body: Body, weights: Sequence[float]) -> Body:
    """Return the body with one load case: the sum of its own, each times its weight."""
    pairs = zip(body.load_cases, weights, strict=True)
    loads = tuple(load.scaled(weight) for case, weight in pairs if weight for load in case)
    return replace(body, load_cases=(loads,), states=((1.0,),))
