"""The loads on a plane body. Each can be scaled by a factor."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.geometry.edges import Loop


@dataclass(frozen=True)
class PointLoad:
    """A force in N at one point."""

    point: complex
    force: complex

    def scaled(self, factor: float) -> "PointLoad":
        return PointLoad(self.point, factor * self.force)


@dataclass(frozen=True)
class EdgeLoad:
    """A traction in MPa on some edges of the boundary."""

    edges: Loop
    traction: Callable[[PlanePoints, PlanePoints], PlanePoints]  # of points and outward normals

    def scaled(self, factor: float) -> "EdgeLoad":
        return EdgeLoad(self.edges, lambda points, normals: factor * self.traction(points, normals))


@dataclass(frozen=True)
class FaceLoad:
    """A pressure in MPa that pushes the faces of every crack apart."""

    pressure: Callable[[Floats], Floats]  # of `Crack.from_mouth`

    def scaled(self, factor: float) -> "FaceLoad":
        return FaceLoad(lambda distances: factor * self.pressure(distances))


@dataclass(frozen=True)
class FaceStress:
    """The stress in MPa that the uncracked body carries, which every crack's faces let go."""

    stress: Callable[[PlanePoints], Floats]  # as tensors [..., 2, 2]

    def scaled(self, factor: float) -> "FaceStress":
        return FaceStress(lambda points: factor * self.stress(points))


@dataclass(frozen=True)
class Displacement:
    """A move in mm of all that the body's support of this number holds."""

    support: int
    move: complex

    def scaled(self, factor: float) -> "Displacement":
        return Displacement(self.support, factor * self.move)


@dataclass(frozen=True)
class BodyForce:
    """A pull on all the mass, from spin or from acceleration."""

    acceleration: Callable[[PlanePoints], PlanePoints]  # in mm/s², linear in the points
    density: float  # in t/mm³, outside any zone that has its own

    def scaled(self, factor: float) -> "BodyForce":
        return replace(self, acceleration=lambda points: factor * self.acceleration(points))


@dataclass(frozen=True)
class Heating:
    """A change of temperature."""

    change: Callable[[PlanePoints], Floats]  # in K
    expansion: float  # in 1/K, outside any zone that has its own

    def scaled(self, factor: float) -> "Heating":
        return replace(self, change=lambda points: factor * self.change(points))


Load = PointLoad | EdgeLoad | FaceLoad | FaceStress | Displacement | BodyForce | Heating
LoadCase = tuple[Load, ...]


def loads_the_faces(loads: LoadCase) -> bool:
    """Return whether any of the loads acts on the cracks' faces."""
    return any(isinstance(load, FaceLoad | FaceStress) for load in loads)


def is_on_the_boundary(loads: LoadCase) -> bool:
    """Return whether all the loads are forces at points and tractions on the part's own edges."""
    return all(isinstance(load, PointLoad | EdgeLoad) for load in loads)


def acts_throughout(loads: LoadCase) -> bool:
    """Return whether any of the loads is a body force or a heating."""
    return any(isinstance(load, BodyForce | Heating) for load in loads)
