"""Element sizes: a first guess from the geometry, and finer ones from a solution's errors."""

import math
from dataclasses import dataclass, replace

import numpy as np

from fem_crack.case.data_tables import Solve
from fem_crack.core.arrays import Floats, Ints, PlanePoints
from fem_crack.core.errors import InputError
from fem_crack.geometry import edges as geometry
from fem_crack.geometry.body import Body
from fem_crack.geometry.edges import Edge, Loop
from fem_crack.meshing.cracked_mesh import CrackedMesh
from fem_crack.meshing.features import Singularity, cut_boundary, cut_interfaces, singularities

# These are for a tolerance of 1e-3, which they usually meet in one pass: see studies/verification.
_GRADING = 0.55
_ROSETTE = 0.06  # of the tip's clearance
SMALLEST = 2e-8  # of the part's extent


@dataclass(frozen=True)
class Background:
    """Sizes at the vertices of an earlier mesh."""

    points: PlanePoints
    triangles: Ints
    sizes: Floats


@dataclass(frozen=True)
class Sizing:
    """Element sizes in mm: the least of `largest`, the background, and cones round features."""

    loops: tuple[Loop, ...]  # the boundary, with a vertex at every feature
    interfaces: Loop  # between elastic constants, cut in the same way
    singularities: tuple[Singularity, ...]
    largest: float
    grading: float  # the cones' slope
    rosettes: tuple[float, ...]  # the radius of the quarter-point elements at each tip
    spokes: int  # the number of triangles round each tip
    cones: dict[complex | Edge, float]  # the size at a point or along an arc
    background: Background | None = None
    # For stresses, a tip's cone runs right up to its rosette, and is finer by this share behind it.
    face_bias: float = 0.0


def first_sizing(body: Body, settings: Solve, margin: float = 1.0) -> Sizing:
    """Return sizes for the tolerance over `margin`, or the finest that fit `max_elements`."""
    tolerance = min(max(settings.tolerance, 1e-10), 1e-3) / margin  # coarser would save little
    while True:
        sizing = graded_sizing(body, tolerance)
        expected = expected_elements(body, sizing)
        if expected <= settings.max_elements:
            return sizing
        if tolerance >= 1e-3:
            raise InputError(
                f"solve.max_elements: the coarsest mesh needs about {expected:,} elements and the "
                f"limit is {settings.max_elements:,}; raise it"
            )
        tolerance = min(3 * tolerance, 1e-3)


def graded_sizing(body: Body, tolerance: float) -> Sizing:
    """Return the sizes that should give K to a relative tolerance, from the geometry alone.

    K's error goes as the fourth power of the grading, and as the size at a singular point.
    """
    fineness = tolerance / 1e-3
    grading = _GRADING * fineness**0.26  # a little over ¼, since rings are added too
    loops, interfaces = cut_boundary(body), cut_interfaces(body)
    singular = singularities(body, loops, interfaces)
    cones: dict[complex | Edge, float] = {}
    for singularity in singular:
        point = singularity.point
        to_tip = min((abs(point - tip.position) for tip in body.tips), default=body.extent / 2)
        size = max(singularity.size * fineness**0.5 * to_tip, SMALLEST * body.extent)
        cones[point] = min(size, cones.get(point, math.inf))
    # A parabola strays from an arc by θ⁴/32 of the radius, θ being half the arc's angle.
    arc_angle = 2 * (3.2 * tolerance) ** 0.25
    edges = [*(edge for loop in loops for edge in loop), *interfaces]
    arcs = [edge for edge in edges if edge.center is not None]
    for arc, clear in zip(arcs, _clear_of_neighbours(body, arcs), strict=True):
        cones[arc] = min(arc_angle * arc.radius, clear, 2 * arc.length)
    for edge in edges:
        if edge.center is None and edge.length < 0.02 * body.extent:
            for end in (edge.start, edge.end):
                cones[end] = min(1.5 * edge.length, cones.get(end, math.inf))
    rosettes = [_ROSETTE * fineness**0.75 * tip.clearance for tip in body.tips]
    return Sizing(
        loops=loops,
        interfaces=interfaces,
        singularities=singular,
        largest=0.3 * grading * body.extent,
        grading=grading,
        rosettes=tuple(max(radius, SMALLEST * body.extent) for radius in rosettes),
        spokes=min(2 * round(math.pi / grading / 1.2), 24),
        cones=cones,
    )


def _clear_of_neighbours(body: Body, arcs: list[Edge]) -> list[float]:
    """Return for each arc the longest chord whose bulge stays well inside the material by it."""
    faces = (edge for crack in body.cracks for edge in crack.edges)
    others = (*body.edges, *body.zoning.interfaces, *faces)
    sizes = [math.inf] * len(arcs)
    for index, near in geometry.near_pairs(arcs, others, 0.0):
        arc, other = arcs[index], others[near]
        assert arc.center is not None
        if {arc.start, arc.end} & {other.start, other.end}:
            continue
        for point in (other.nearest(arc.center), other.nearest(arc.at(0.5))):
            gap = abs(point - arc.center) - arc.radius
            if gap > 1e-6 * arc.radius and -0.1 <= arc.fraction(point) <= 1.1:
                sizes[index] = min(sizes[index], math.sqrt(arc.radius * gap))
    return sizes


def refine_sizing(sizing: Sizing, body: Body, mesh: CrackedMesh, excess: Floats) -> Sizing:
    """Return smaller sizes where the error is.

    `excess` is each element's error over the tolerance. It goes as h⁶, so the cheapest mesh spreads
    the error evenly.
    """
    share = np.cbrt(np.maximum(excess, 1e-300))
    even = (0.8 / share.sum()) ** 1.5
    shrink = np.clip((even / share**3) ** (1 / 6), 0.3, 1.0)
    background = background_of(mesh, shrink)
    at_vertices = background.sizes

    def singular_shrink(point: complex) -> float:
        """Return the factor on the size at a singular point, where error falls only as h."""
        error = excess[mesh.elements_at(point)].mean()
        return float(np.clip(2 * even / max(error, 1e-300), 0.1, 1.0))

    smallest = SMALLEST * body.extent
    cones = dict(sizing.cones)
    for point in {singularity.point for singularity in sizing.singularities}:
        size = min(cones[point], at_vertices[mesh.vertex_at(point)])
        cones[point] = max(singular_shrink(point) * size, smallest)
    rosettes = tuple(
        max(radius * singular_shrink(tip.position), smallest)
        for tip, radius in zip(body.tips, sizing.rosettes, strict=True)
    )
    at_vertices[mesh.tips] = sizing.rosettes
    return replace(sizing, rosettes=rosettes, cones=cones, background=background)


def background_of(mesh: CrackedMesh, shrink: Floats) -> Background:
    """Return a mesh's own sizes, each element's times its factor, averaged at the vertices."""
    triangles = mesh.triangles[:, :3]
    corners = mesh.points[triangles]
    sizes = np.abs(corners - np.roll(corners, 1, axis=1)).mean(axis=1)
    count = np.bincount(triangles.ravel())
    logs = np.bincount(triangles.ravel(), np.repeat(np.log(sizes * shrink), 3))
    return Background(mesh.points[: len(count)], triangles, np.exp(logs / count))


def expected_elements(body: Body, sizing: Sizing) -> int:
    """Return a rough count of elements, so that a mesh can be refused before it is made."""
    if background := sizing.background:
        a, b, c = background.points[background.triangles].T
        sizes = background.sizes[background.triangles].mean(axis=1)
        return int((1.6 * np.abs(geometry.cross(b - a, c - a)) / sizes**2).sum())
    rings = sum(
        math.log(tip.clearance / radius)
        for tip, radius in zip(body.tips, sizing.rosettes, strict=True)
    )
    sides = sum(
        max(1.0, edge.length / min(sizing.cones.get(edge, math.inf), sizing.largest))
        for loop in sizing.loops
        for edge in loop
    )
    return int(14 * (rings + 2) / sizing.grading**2 + 2 * sides / sizing.grading)
