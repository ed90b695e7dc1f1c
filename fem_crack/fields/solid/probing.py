"""A solid's field at any points."""

from functools import cached_property

import numpy as np

from fem_crack.core.arrays import Floats, Ints, Mask
from fem_crack.fields.solid.near_front import NearFront
from fem_crack.fields.solid.nodal import SolidField
from fem_crack.meshing.solid import shape_functions
from fem_crack.meshing.solid.mesh import EDGES

_AT_ONCE = 2000  # points
_BEYOND_CORNERS = 0.5  # the most that a curved element reaches past its corners' tetrahedron
# Of an element's size. Curved facets only come near the true surface, whose points are wanted.
_OUTSIDE_CURVED, _OUTSIDE_FLAT = 4e-3, 1e-6
_MOST_STEPS = 30


class SolidProbe:
    """Finds the elements that hold points, and interpolates in them."""

    def __init__(self, field: SolidField) -> None:
        self._field = field

    def stress_at(self, points: Floats) -> Floats:
        """Return the stress [point, component]: NaN outside the part, and infinite on a front."""
        found, elements, places = self._locate(points)
        stress = np.full((len(points), 6), np.nan)
        inside, is_on_a_front = self.stress_in(elements, places[:, None], points[found, None])
        stress[found] = np.where(is_on_a_front, np.inf, inside[:, 0])
        return stress

    def displacement_at(self, points: Floats) -> Floats:
        found, elements, places = self._locate(points)
        moved = np.full(points.shape, np.nan)
        values = self._field.point_data["displacement"]
        moved[found] = self.interpolate(values, elements, places[:, None])[:, 0]
        return moved

    def interpolate(self, values: Floats, elements: Ints, places: Floats) -> Floats:
        """Return values [node, k] at barycentric places [element, place, 4] of some elements."""
        return shape_functions.values(places)[..., :10] @ values[self._field.tetrahedra[elements]]

    def stress_in(self, elements: Ints, places: Floats, points: Floats) -> tuple[Floats, Mask]:
        """Return the stress at such places, which lie at `points`, and which are on a front."""
        stress = self.interpolate(self._field.stress, elements, places)
        is_on_a_front = np.zeros(stress.shape[:2], bool)
        if self._front and (near := self._front.is_near[elements]).any():
            term, is_on_a_front[near] = self._front.stress(elements[near], points[near])
            shares = shape_functions.values(places[near])[..., :10]
            stress[near] += term - shares @ self._front.at_nodes(elements[near])
        return stress, is_on_a_front

    @cached_property
    def _front(self) -> NearFront | None:
        return NearFront(self._field) if self._field.is_cracked else None

    @cached_property
    def _elements(self) -> tuple[Floats, Floats, Floats, Floats]:
        """Each element's centroid, reach from that, inverse of its sides, and slack in mm."""
        nodes = self._field.points[self._field.tetrahedra]
        centroids = nodes[:, :4].mean(axis=1)
        reaches = 1.2 * np.linalg.norm(nodes - centroids[:, None], axis=-1).max(axis=1)
        starts, ends = nodes[:, EDGES[:, 0]], nodes[:, EDGES[:, 1]]
        bows = np.linalg.norm(np.cross(nodes[:, 4:] - starts, ends - starts), axis=-1).max(axis=1)
        slack = np.where(bows > 1e-6 * reaches**2, _OUTSIDE_CURVED, _OUTSIDE_FLAT) * reaches
        inverses = np.asarray(np.linalg.inv(nodes[:, 1:4] - nodes[:, :1]), float)
        return centroids, reaches, inverses, slack

    def _locate(self, points: Floats) -> tuple[Ints, Ints, Floats]:
        """Return the numbers of the points in the part, with each one's element and place in it."""
        finite = np.flatnonzero(np.isfinite(points).all(axis=1))
        parts = [(np.zeros(0, int), np.zeros(0, int), np.zeros((0, 4)))]
        for start in range(0, len(finite), _AT_ONCE):
            chosen = finite[start : start + _AT_ONCE]
            found, elements, places = self._locate_some(points[chosen])
            parts.append((chosen[found], elements, places))
        found, elements, places = map(np.concatenate, zip(*parts, strict=True))
        return found, elements, places

    def _locate_some(self, points: Floats) -> tuple[Ints, Ints, Floats]:
        field, (centroids, reaches, inverses, slack) = self._field, self._elements
        from scipy.spatial import KDTree  # slow to import, and no plane field needs it

        held = KDTree(points).query_ball_point(centroids, reaches)
        elements = np.repeat(np.arange(len(held)), [len(each) for each in held])
        numbers = np.array([number for each in held for number in each], int)
        offsets = points[numbers] - field.points[field.tetrahedra[elements, 0]]
        places = _completed((offsets[:, None] @ inverses[elements])[:, 0])
        near = places.min(axis=1) > -_BEYOND_CORNERS
        elements, numbers = elements[near], numbers[near]
        nodes = field.points[field.tetrahedra[elements]] - points[numbers, None]
        places, gaps = _nearest_places(nodes, places[near], reaches[elements])
        order = np.lexsort((gaps, numbers))
        order = order[gaps[order] <= slack[elements[order]]]
        found, first = np.unique(numbers[order], return_index=True)
        return found, elements[order[first]], places[order[first]]


def _completed(last: Floats) -> Floats:
    return np.column_stack([1 - last.sum(axis=1), last])


def _nearest_places(nodes: Floats, places: Floats, sizes: Floats) -> tuple[Floats, Floats]:
    """Return the place in each element that comes nearest to the origin, and the gap in mm."""
    # Newton's method starts well inside, since the map is singular on a front.
    places, active = 0.9 * _clipped(places) + 0.025, np.arange(len(nodes))
    for _ in range(_MOST_STEPS):
        own, at = nodes[active], places[active]
        misses = shape_functions.values(at)[:, None, :10] @ own
        jacobians = shape_functions.slopes(at)[..., :10] @ own
        regular = jacobians @ jacobians.swapaxes(1, 2)
        regular += 1e-14 * sizes[active, None, None] ** 2 * np.eye(3)
        steps = np.linalg.solve(regular, jacobians @ misses.swapaxes(1, 2))[..., 0]
        places[active] = _clipped(_completed(at[:, 1:] - steps))
        active = active[np.abs(places[active] - at).max(axis=1) > 1e-9]
        if not len(active):
            break
    misses = shape_functions.values(places)[:, None, :10] @ nodes
    return places, np.linalg.norm(misses[:, 0], axis=1)


def _clipped(places: Floats) -> Floats:
    inside = np.maximum(places, 0.0)
    return inside / inside.sum(axis=1, keepdims=True)
