"""The named sizes of a growing 3D crack, such as its depth, each read at one of its markers."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fem_crack.core.arrays import PlanePoints
from fem_crack.geometry.edges import dot
from fem_crack.geometry.solid.crack import KeyPoint, SolidCrack
from fem_crack.geometry.solid.free_front import FreeFront
from fem_crack.geometry.solid.ligament import Ligament

_FINE = np.linspace(0, 1, 961)


@dataclass(frozen=True)
class Gauge:
    """How far an end of a front, or else its furthest point, lies along one direction.

    Attributes:
        flat: Turns a place into its distance along the face + i × its depth, as in a curved wall.
        offset: What is added to that distance, in mm.
    """

    id: int
    name: str
    front: int
    marker: int
    direction: complex
    flat: Callable[[PlanePoints], PlanePoints]
    offset: float = 0.0

    @property
    def measure(self) -> str:
        """The key of [stop] that it answers to."""
        return "depth" if "depth" in self.name else "length"

    def is_at_an_end(self, front: FreeFront) -> bool:
        return not front.is_closed and self.marker in (0, len(front.markers) - 1)

    def read(self, front: FreeFront) -> float:
        """Return the size in mm."""
        places = front.markers[[self.marker]] if self.is_at_an_end(front) else front.curve(_FINE)
        return self.offset + float(dot(self.flat(places), self.direction).max())

    def gearing(self, ligament: Ligament) -> float:
        """Return how much the size grows for a unit advance of its marker."""
        front = ligament.front
        if not self.is_at_an_end(front):
            return 1.0
        step = 1e-4 * front.length
        slide = ligament.slides[min(self.marker, 1)] * np.array([0, step])
        moved = np.diff(self.flat(front.markers[self.marker] + slide))[0]
        return max(float(dot(moved, self.direction)) / step, 0.1)


def first_gauges(cracks: Sequence[SolidCrack], fronts: Sequence[FreeFront]) -> tuple[Gauge, ...]:
    """Return a gauge for each of the cracks' key points. `fronts` are all of theirs, in order."""
    stated = [front for crack in cracks for front in crack.fronts]
    keys = [(crack, point) for crack in cracks for point in crack.key_points]
    totals, seen = Counter(point.name for _, point in keys), Counter[str]()
    gauges = []
    for number, (crack, point) in enumerate(keys):
        index = stated.index(point.front)
        name = f"{point.name} {seen[point.name]}" if totals[point.name] > 1 else point.name
        seen[point.name] += 1
        marker = int(np.abs(fronts[index].markers - point.front.curve(point.parameter)).argmin())
        gauge = Gauge(number, name, index, marker, _direction(crack, point), crack.flat)
        # An ellipse that ends at a surface is centred on its plane's origin.
        if not (point.front.is_elliptic and gauge.is_at_an_end(fronts[index])):
            gauge = replace(gauge, offset=point.length - gauge.read(fronts[index]))
        gauges.append(gauge)
    return tuple(gauges)


def at_bare_ends(
    gauges: Sequence[Gauge], fronts: Sequence[FreeFront], ids: Iterator[int]
) -> tuple[Gauge, ...]:
    """Return gauges for the ends of a lone front that has only a depth, as on a convex surface."""
    if [gauge.name for gauge in gauges] != ["depth"] or fronts[0].is_closed:
        return ()
    depth, markers = gauges[0], fronts[0].markers
    if depth.is_at_an_end(fronts[0]):
        return ()
    left, right = sorted((0, len(markers) - 1), key=lambda end: markers[end].real)
    return (
        Gauge(next(ids), "length", 0, right, 1, depth.flat),
        Gauge(next(ids), "other length", 0, left, -1, depth.flat),
    )


def _direction(crack: SolidCrack, point: KeyPoint) -> complex:
    """Return the axis of the plane along which a key point advances."""
    front = point.front
    places = front.curve(point.parameter) + np.array([0, 1e-4 * front.length]) * front.advance(
        point.parameter
    )
    ahead = np.diff(crack.flat(places))[0]
    is_across = "depth" in point.name or (
        "length" not in point.name and abs(ahead.imag) > abs(ahead.real)
    )
    return 1j * np.sign(ahead.imag) if is_across else complex(np.sign(ahead.real))


def surviving(
    gauges: Sequence[Gauge], old: FreeFront, new: dict[int, FreeFront], next_id: int
) -> list[Gauge]:
    """Return the gauges of a front that has broken through, on the fronts that it has become.

    `new` holds those by their numbers. A gauge whose place was cut away is dropped.
    """
    kept: dict[tuple[int, int], Gauge] = {}
    for gauge in gauges:
        place = old.markers[gauge.marker]
        number = min(new, key=lambda n: np.abs(new[n].places - place).min())
        front = new[number]
        moved = replace(gauge, front=number, marker=int(np.abs(front.markers - place).argmin()))
        is_there = np.abs(front.places - place).min() < 0.04 * old.length
        if is_there and moved.is_at_an_end(front) == gauge.is_at_an_end(old):
            kept.setdefault((number, moved.marker), moved)
    found = list(kept.values())
    if old.is_closed:
        return [_from_the_surface(gauge, gauges, new[gauge.front]) for gauge in found]
    for gauge in kept.values():
        front = new[gauge.front]
        if gauge.name == "length" and gauge.is_at_an_end(front) and Ligament(front).is_through:
            other = len(front.markers) - 1 - gauge.marker
            found.append(replace(gauge, id=next_id, name="back length", marker=other))
    return found or [_in_the_middle(gauges[0], new, next_id)]


def _from_the_surface(gauge: Gauge, before: Sequence[Gauge], front: FreeFront) -> Gauge:
    """Return an embedded crack's gauge, with its depth now from the surface that it has broken."""
    if (
        gauge.measure != "depth"
        or abs(dot(front.normals(np.array([0.5]))[0], gauge.direction)) < 0.7
    ):
        return gauge
    first = next(each for each in before if each.measure == "depth")
    surface = float(dot(gauge.flat(front.markers[[0, -1]]), gauge.direction).mean())
    return replace(gauge, id=first.id, name=first.name, offset=-surface)


def _in_the_middle(old: Gauge, new: dict[int, FreeFront], number: int) -> Gauge:
    """Return a gauge for a crack that has lost all of its own, from its plane's origin."""
    index, front = next(iter(new.items()))
    ahead = complex(front.normals(np.array([0.5]))[0])
    return Gauge(number, "middle", index, len(front.markers) // 2, ahead, old.flat)
