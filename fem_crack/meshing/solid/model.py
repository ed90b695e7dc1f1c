"""A cracked solid in Gmsh's OpenCASCADE kernel, centred and scaled so that its tolerances fit."""

import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.core.errors import SolveError
from fem_crack.geometry.edges import Edge, Loop
from fem_crack.geometry.solid.body import SolidBody
from fem_crack.geometry.solid.crack import Sheet
from fem_crack.geometry.solid.front import Front
from fem_crack.geometry.solid.plane import Plane
from fem_crack.geometry.solid.section import Section
from fem_crack.geometry.solid.shapes import CadSolid, Extrusion

_EXTENT = 100.0  # of the model, in Gmsh's numbers
_XY = Plane.of((0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1))


@dataclass(frozen=True)
class Tags:
    """Gmsh's surfaces of each face and each sheet, and its curves of each front and each line."""

    faces: list[list[int]]
    sheets: list[list[int]]
    fronts: list[list[int]]
    lines: list[list[int]]


class SolidModel:
    """The geometry of one body, in the current Gmsh model."""

    def __init__(self, gmsh: Any, body: SolidBody) -> None:
        self._gmsh, self._occ, self._body = gmsh, gmsh.model.occ, body
        self._middle, extent = body.shape.bounds
        self.scale = _EXTENT / extent

    def to_gmsh(self, points: Floats) -> Floats:
        return (points - self._middle) * self.scale

    def to_millimetres(self, points: Any) -> Floats:
        return np.reshape(points, (-1, 3)) / self.scale + self._middle

    def build(self) -> Tags:
        """Add the solid, cut its cracks into it, and return what Gmsh calls their parts."""
        occ, shape = self._occ, self._body.shape
        solid = self._solid()
        occ.synchronize()
        before = self._faces_of([solid])
        sheets = [self._sheet(sheet, solid) for sheet in self._body.sheets]
        walls, lines = self._uprights(shape) if isinstance(shape, Extrusion) else ([], [])
        tools = [*(face for sheet in sheets for face in sheet), *walls, *lines]
        became = {solid: [solid]}
        if tools:
            made = occ.fragment([solid], tools, removeObject=False)[1]
            became = dict(zip([solid, *tools], made, strict=True))
            occ.synchronize()
        numbers = {tag: self._number(tag, before) for tag in self._faces_of(became[solid])}
        if solid not in became[solid]:
            occ.remove([solid], recursive=True)
            occ.synchronize()
        by_number = [[tag for tag in numbers if numbers[tag] == n] for n in range(len(before))]
        cracked = [[tag for face in sheet for _, tag in became[face]] for sheet in sheets]
        fronts = [
            self._curves_on(front, tags)
            for sheet, tags in zip(self._body.sheets, cracked, strict=True)
            for front in sheet.fronts
        ]
        return Tags(by_number, cracked, fronts, [[tag for _, tag in became[c]] for c in lines])

    def _point(self, point: Floats) -> int:
        return self._occ.addPoint(*self.to_gmsh(point).tolist())

    def _solid(self) -> tuple[int, int]:
        occ, shape = self._occ, self._body.shape
        if isinstance(shape, Extrusion):
            face = self._face(_XY, shape.loops)
            made = occ.extrude([face], 0, 0, shape.thickness * self.scale)
            return next(entity for entity in made if entity[0] == 3)
        if isinstance(shape, CadSolid):
            return self._imported(shape)
        length = shape.length * self.scale
        radii = [r * self.scale for r in (shape.outer_radius, shape.inner_radius) if r]
        outer, *inner = [(3, occ.addCylinder(0, 0, -length / 2, 0, 0, length, r)) for r in radii]
        solid = occ.cut([outer], inner)[0][0] if inner else outer
        occ.rotate([solid], 0, 0, 0, 0, 0, 1, np.pi)  # its seam would run through the crack
        return solid

    def _imported(self, shape: CadSolid) -> tuple[int, int]:
        option = self._gmsh.option
        before = option.getNumber("Geometry.OCCScaling")
        option.setNumber("Geometry.OCCScaling", shape.scale * self.scale)
        try:
            with tempfile.TemporaryDirectory() as folder:
                (path := Path(folder, "part.brep")).write_bytes(shape.brep)
                (solid,) = self._occ.importShapes(str(path), format="brep")
        finally:
            option.setNumber("Geometry.OCCScaling", before)
        self._occ.translate([solid], *(-self._middle * self.scale).tolist())
        return solid

    def _faces_of(self, solids: list[tuple[int, int]]) -> list[int]:
        """Return the tags, in order, of the surfaces that bound just one of some solids."""
        return sorted(abs(tag) for _, tag in self._gmsh.model.getBoundary(solids, oriented=False))

    def _number(self, tag: int, before: list[int]) -> int:
        """Return the shape's number for a surface. `before` are those of the uncracked solid."""
        shape, model = self._body.shape, self._gmsh.model
        low, high = model.getParametrizationBounds(2, tag)
        if not isinstance(shape, CadSolid):
            return shape.face_at(self.to_millimetres(model.getValue(2, tag, (low + high) / 2))[0])
        if tag in before:
            return before.index(tag)
        trials = (
            low + (high - low) * shares for shares in np.random.default_rng(0).random((999, 2))
        )
        inside = next((each for each in trials if model.isInside(2, tag, each, True)), low)
        point = self._occ.addPoint(*model.getValue(2, tag, inside))
        gaps = [self._occ.getDistance(0, point, 2, face)[0] for face in before]
        self._occ.remove([(0, point)])
        return int(np.argmin(gaps))

    def _curve(self, plane: Plane, edge: Edge, start: int, end: int) -> int:
        if edge.center is None:
            return self._occ.addLine(start, end)
        middle = self._point(plane.points(edge.at(0.5)))
        arc = self._occ.addCircleArc(start, middle, end, center=False)
        self._occ.remove([(0, middle)])
        return arc

    def _face(self, plane: Plane, loops: tuple[Loop, ...]) -> tuple[int, int]:
        wires = []
        for number, loop in enumerate(loops):
            # Gmsh wants a hole to run the same way round as the outline.
            edges = [edge.reversed() for edge in loop[::-1]] if number else loop
            starts = [self._point(plane.points(edge.start)) for edge in edges]
            pairs = zip(edges, starts, [*starts[1:], starts[0]], strict=True)
            wires.append(self._occ.addCurveLoop([self._curve(plane, *pair) for pair in pairs]))
        return 2, self._occ.addPlaneSurface(wires)

    def _uprights(self, shape: Extrusion) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
        """Add an extrusion's inner walls and its lines."""

        def raised(entity: tuple[int, int]) -> tuple[int, int]:
            made = self._occ.extrude([entity], 0, 0, shape.thickness * self.scale)
            return next(each for each in made if each[0] == entity[0] + 1)

        def at(place: complex) -> int:
            return self._point(_XY.points(place))

        walls = [raised((1, self._curve(_XY, e, at(e.start), at(e.end)))) for e in shape.interfaces]
        return walls, [raised((0, at(place))) for place in shape.lines]

    def _sheet(self, sheet: Sheet, solid: tuple[int, int]) -> list[tuple[int, int]]:
        """Add the faces that lie behind a sheet's fronts."""
        occ, chords = self._occ, sheet.section.chords
        low = complex(chords.real.min(), chords.imag.min())
        high = complex(chords.real.max(), chords.imag.max())
        is_rectangle = len(chords) == 4 and not isinstance(self._body.shape, CadSolid)
        spare = 0 if is_rectangle else 0.02 * (high - low)
        faces = [self._face(sheet.plane, Section.rectangle(low - spare, high + spare).loops)]
        if not is_rectangle:
            faces = occ.intersect(faces, [solid], removeTool=False)[0]
        if not sheet.fronts:
            return faces
        pieces = occ.fragment(faces, [(1, self._spline(front)) for front in sheet.fronts])[0]
        occ.synchronize()
        faces = [piece for piece in pieces if piece[0] == 2]
        behind = {self._beside(front, faces, -1) for front in sheet.fronts}
        if behind & {self._beside(front, faces, 1) for front in sheet.fronts}:
            raise SolveError("Gmsh could not cut the crack's front into the part")
        occ.remove([piece for piece in pieces if piece not in behind], recursive=True)
        return sorted(behind)

    def _spline(self, front: Front) -> int:
        from scipy.interpolate import make_interp_spline

        slopes = [[(1, front.curve(t, 1))] for t in front.knots[[0, -1]]]
        spline = make_interp_spline(front.knots, front.places, bc_type=slopes)
        poles = [self._point(point) for point in front.plane.points(spline.c)]
        multiplicities = [4, *[1] * (len(front.knots) - 2), 4]
        tag = self._occ.addBSpline(poles, -1, 3, [], front.knots.tolist(), multiplicities)
        self._occ.remove([(0, pole) for pole in poles[1:-1]])
        return tag

    def _beside(self, front: Front, faces: list[tuple[int, int]], way: int) -> tuple[int, int]:
        """Return the face just ahead of a front (way 1) or just behind it (way −1)."""
        t = np.array([0.47 * front.start + 0.53 * front.end])
        places = front.curve(t)
        step = 0.05 * min(self._body.sheet_of(front).section.gaps(places)[0], 0.02 * front.length)
        point = self.to_gmsh(front.plane.points(places + way * step * front.advance(t)))[0]
        # Gmsh's own projection stays within a face's bounds, so any point is "inside" a rectangle.
        probe = self._occ.addPoint(*point)
        gaps = [self._occ.getDistance(0, probe, *face)[0] for face in faces]
        self._occ.remove([(0, probe)])
        return faces[int(np.argmin(gaps))]

    def _curves_on(self, front: Front, surfaces: list[int]) -> list[int]:
        """Return those curves round some surfaces that run along a front."""
        model = self._gmsh.model
        rim = model.getBoundary([(2, tag) for tag in surfaces], combined=False, oriented=False)
        curves = []
        for tag in dict.fromkeys(abs(tag) for _, tag in rim):
            (low,), (high,) = model.getParametrizationBounds(1, tag)
            points = self.to_millimetres(model.getValue(1, tag, np.linspace(low, high, 5)[1:-1]))
            span = np.linalg.norm(points[2] - points[0])
            if front.distances(points).max() < 1e-4 * span:
                curves.append(tag)
        if not curves:
            raise SolveError("Gmsh lost the crack's front")
        return curves
