"""Draw the dimensioned sketch of each part and crack shape. Plane outlines are the solver's own."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

import fem_crack
from fem_crack.analyses.common.problem import problem_of

IMAGES = Path(__file__).with_name("images")
METAL, CRACK, LOAD, INK = "#e3e8ee", "#d00000", "#2456d6", "#333333"
TURN = np.exp(1j * np.linspace(0, 2 * np.pi, 181))


class Sketch:
    """One panel, whose points are complex numbers."""

    def __init__(self, axes: Any, title: str) -> None:
        self.axes = axes
        axes.set_aspect("equal")
        axes.set_axis_off()
        axes.margins(0.08)
        axes.set_title(title, family="monospace", fontsize=11, pad=16)

    def area(self, points: Any, colour: str = METAL) -> None:
        self.axes.fill(np.real(points), np.imag(points), fc=colour, ec=INK, lw=1)

    def box(self, low: complex, high: complex) -> None:
        self.area([low, complex(high.real, low.imag), high, complex(low.real, high.imag)])

    def line(self, *points: complex, **style: Any) -> None:
        self.axes.plot(np.real(points), np.imag(points), **{"c": INK, "lw": 0.5} | style)

    def ellipse(self, centre: complex, x: float, y: float, turns: slice = slice(None)) -> None:
        self.area([centre, *(centre + x * TURN.real + 1j * y * TURN.imag)[turns]], CRACK)
        self.axes.patches[-1].set(linewidth=0, alpha=0.55)

    def plane_part(self, a: float, load: str, **part: Any) -> None:
        case = fem_crack.Case(
            part={"thickness": 10, **part},
            material={"E": 2e5, "nu": 0.3},
            crack={"length": a},
            load={load: 1},
        )
        body = problem_of(case).body
        for number, loop in enumerate(body.loops):
            points = np.concatenate([edge.at(np.linspace(0, 1, 40)) for edge in loop])
            self.area(points, "white" if number else METAL)
        for crack in body.cracks:
            self.line(*crack.points, c=CRACK, lw=2.5)

    def _arrow(self, start: complex, end: complex, style: str, colour: str) -> None:
        look = {"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0, "lw": 0.9}
        self.axes.annotate("", (end.real, end.imag), (start.real, start.imag), arrowprops=look)
        self.line(start, end, alpha=0)  # so that the limits hold it

    def text(self, words: str, at: complex, side: complex, colour: str = INK) -> None:
        """Write beside a point, on that side of it."""
        across = {1: "left", 0: "center", -1: "right"}[round(side.real / abs(side))]
        up = {1: "bottom", 0: "center", -1: "top"}[round(side.imag / abs(side))]
        shift = 3 * side / abs(side)
        style = {"ha": across, "va": up, "family": "monospace", "fontsize": 9, "color": colour}
        place = {"xytext": (shift.real, shift.imag), "textcoords": "offset points"}
        self.axes.annotate(words, (at.real, at.imag), **place, **style)

    def size(self, name: str, start: complex, end: complex, offset: complex) -> None:
        """Dimension two points, on a line that is moved aside by `offset`."""
        for point in (start, end):
            self.line(point, point + 1.08 * offset)
        self._arrow(start + offset, end + offset, "<->", INK)
        self.text(name, (start + end) / 2 + offset, offset)

    def leader(self, name: str, start: complex, end: complex, side: complex = 0j) -> None:
        self._arrow(start, end, "->", INK)
        self.text(name, start, side or start - end)

    def load(self, name: str, start: complex, end: complex, side: complex = 1) -> None:
        self._arrow(complex(start), complex(end), "-|>", LOAD)
        self.text(name, (start + end) / 2, side, LOAD)

    def pull(self, xs: Any, y: float, length: float) -> None:
        for number, x in enumerate(xs):
            for sign in (1, -1):
                name = "stress" if number == len(xs) - 1 and sign > 0 else ""
                self.load(name, x + 1j * sign * y, x + 1j * sign * (y + length))


def sheet(*titles: str, columns: int, height: float) -> tuple[Figure, list[Sketch]]:
    rows = -(-len(titles) // columns)
    figure = Figure(figsize=(10, height * rows), layout="constrained")
    places = (figure.add_subplot(rows, columns, index + 1) for index in range(len(titles)))
    return figure, list(map(Sketch, places, titles))


def specimens() -> Figure:
    names = ("ct", "sent", "mt", "plate-with-hole", "lug")
    figure, (ct, sent, mt, holed, lug) = sheet(*names, columns=3, height=3.9)
    ct.plane_part(45, "force", kind="ct", width=100)
    ct.size("width", -60j, 100 - 60j, -14j)
    ct.size("crack.length", 0, 45, 6j)
    ct.line(-60j, 60j, ls="-.")
    ct.load("force", 40j, 76j)
    ct.load("", -40j, -70j)
    for strip, left in ((sent, 0), (mt, -50), (holed, -50)):
        strip.size("width", left - 50j, left + 100 - 50j, -1e-6j)
        strip.size("height", left - 80j, left + 80j, -12)
        strip.pull(np.linspace(left + 5, left + 95, 5), 80, 16)
    sent.plane_part(45, "stress", kind="sent", width=100, height=160)
    sent.size("    crack.length", 0, 45, 10j)
    mt.plane_part(25, "stress", kind="mt", width=100, height=160)
    mt.size("crack.length", 0, 25, 10j)
    holed.plane_part(20, "stress", kind="plate-with-hole", width=100, height=160, radius=15)
    lug.plane_part(18, "force", kind="lug", width=100, radius=20, length=110)
    for part, radius, length in ((holed, 15, 20), (lug, 20, 18)):
        part.size("crack.length     ", radius, radius + length, -24j)
        part.leader("radius", 1.5 * radius * np.exp(2.2j), radius * np.exp(2.2j), 1j)
    lug.size("width", -50 - 110j, 50 - 110j, -12j)
    lug.size("length", -50 - 110j, -50, -12)
    lug.load("force", 20j, 70j)
    return figure


def beams() -> Figure:
    names = ("seb", "charpy", "t-joint", "cruciform")
    figure, (seb, charpy, tee, cross) = sheet(*names, columns=2, height=2.9)
    seb.plane_part(45, "force", kind="seb", width=100)
    charpy.plane_part(5, "force", kind="charpy")
    for beam, width, end, span, a in ((seb, 100, 225, 400, 45), (charpy, 10, 27.5, 40, 5)):
        beam.size("width", -end, -end + 1j * width, -0.2 * width)
        beam.size("span", -span / 2 - 0.4j * width, span / 2 - 0.4j * width, -0.1j * width)
        beam.size("crack.length", 0, 1j * a, 0.3 * width)
        beam.load("force", 1.45j * width, 1j * width)
        for x in (-span / 2, span / 2):
            beam.load("", x - 0.4j * width, x)
    charpy.size("notch_depth", 0, 2j, -3)
    charpy.size("length", -27.5 + 10j, 27.5 + 10j, 6j)
    for joint, kind in ((tee, "t-joint"), (cross, "cruciform")):
        joint.plane_part(9, "stress", kind=kind, width=20)
        joint.size("width", -70 - 20j, -70, 1e-6)
        joint.size("attachment", -10 + 54j, 10 + 54j, 6j)
        joint.size("leg", -24, -10, 22j)
        joint.size("crack.length", 24 - 9j, 24, 6)
        joint.leader("weld_angle", 40 + 14j, 20 + 3j, 1)
        joint.load("", -104 - 10j, -124 - 10j)
        joint.load(" stress", 104 - 10j, 134 - 10j, 1j)
    return figure


def crack_shapes() -> Figure:
    names = ("surface", "embedded", "corner, at a hole", "surface, in a bore")
    figure, (surface, embedded, corner, bore) = sheet(*names, columns=2, height=2.3)
    for wall in (surface, embedded):
        wall.box(-50 - 30j, 50 + 0j)
        wall.size("thickness", -50 - 30j, -50, -5)
    surface.size("width", -50 - 30j, 50 - 30j, -6j)
    surface.ellipse(0, 25, 14, slice(90, None))
    surface.size("half_length", 0, 25, 5j)
    surface.size("depth", -14j, 0, 29)
    embedded.ellipse(-16j, 22, 7)
    embedded.size("half_length", -16j, 22 - 16j, -19j)
    embedded.size("height", -23j, -9j, 26)
    embedded.size("ligament", -9j, 0, -8)
    for plate in (corner, bore):
        plate.box(0j, 70 + 34j)
        plate.box(-44 + 0j, -24 + 34j)
        plate.line(-12 - 4j, -12 + 38j, ls="-.")
        plate.size("thickness", 70, 70 + 34j, 5)
        plate.size("radius", -12 + 34j, 34j, 6j)
    corner.ellipse(0, 28, 18, slice(0, 46))
    corner.size("length", 0, 28, -5j)
    corner.size("depth", 0, 18j, 32)
    bore.area(17j + np.append(14 * TURN.real + 11j * TURN.imag, 0)[np.r_[135:181, 0:46]], CRACK)
    bore.axes.patches[-1].set(linewidth=0, alpha=0.55)
    bore.size("depth", 17j, 14 + 17j, -22j)
    bore.size("half_length", 17j, 28j, 19)
    return figure


def round_parts() -> Figure:
    names = ("cylinder, axial", "cylinder, circumferential", "cylinder, through", "round-bar")
    figure, (axial, around, through, bar) = sheet(*names, columns=2, height=3.1)
    for pipe in (axial, through):
        pipe.box(-60 + 24j, 60 + 40j)
        pipe.box(-60 - 40j, 60 - 24j)
        pipe.line(-66, 66, ls="-.")
        pipe.size("inner_radius", -60, -60 + 24j, -5)
        pipe.size("thickness", -60 + 24j, -60 + 40j, -5)
        pipe.size("length", -60 - 40j, 60 - 40j, -6j)
        pipe.load("pressure", -8j, -24j)
    axial.ellipse(24j, 22, 10, slice(0, 91))
    axial.size("half_length", 24j, 22 + 24j, -6j)
    axial.size("depth", 24j, 34j, 27)
    through.area([-20 + 24j, 20 + 24j, 20 + 40j, -20 + 40j], "#e07070")
    through.size("half_length", 24j, 20 + 24j, -6j)
    around.area(46 * TURN)
    around.area(30 * TURN, "white")
    half = TURN[:91]
    around.area(1j * (46 - 10 * half.imag) * np.exp(-0.5j * half.real), CRACK)
    around.area(1j * 46 * np.exp(-0.5j * half.real), CRACK)
    for patch in around.axes.patches[-2:]:
        patch.set(linewidth=0, facecolor="#e07070")
    around.size("depth", 36j, 46j, -32)
    around.leader("half_length, along\nthe cracked face", 34 + 52j, 46j * np.exp(-0.25j), 1)
    around.text('side = "outer"', 0j, -1j)
    bar.area(46 * TURN)
    front = (46j + 26 * TURN.real + 18j * TURN.imag)[90:]
    arc = 46 * TURN[np.abs((46 * TURN - 46j).real / 26 + 1j * (46 * TURN - 46j).imag / 18) < 1]
    bar.area([*front[np.abs(front) < 46], *arc], "#e07070")
    bar.size("radius", 0j, -46j, 1e-6)
    bar.size("depth", 28j, 46j, -34)
    bar.size("half_length", 46j, 26 + 46j, 6j)
    return figure


def weld_groups() -> Figure:
    figure, (box, ring, rhombus) = sheet("rectangle", "circle", "rhombus", columns=3, height=3.2)
    weld = {"c": CRACK, "lw": 3}
    box.line(-30 - 40j, 30 - 40j, 30 + 40j, -30 + 40j, -30 - 40j, **weld)
    box.size("width", -30 - 40j, 30 - 40j, -9j)
    box.size("height", -30 - 40j, -30 + 40j, -9)
    ring.line(*(40 * TURN), **weld)
    ring.size("radius", 0j, -40j, 1e-6)
    slope = 60 * np.exp(1.15j)
    corners = np.array([0, 60, 60 + slope, slope]) - (60 + slope) / 2
    for start, end in zip(corners, np.roll(corners, -1), strict=True):
        rhombus.line(start, end)
        rhombus.line(start + 0.15 * (end - start), start + 0.85 * (end - start), **weld)
    rhombus.size("side", corners[0], corners[1], -9j)
    rhombus.size("length", corners[3] + 9, corners[2] - 9, 9j)
    rhombus.line(*(corners[0] + 13 * TURN[:34]))
    rhombus.text("angle", corners[0] + 12 + 7j, 1)
    for group in (box, ring, rhombus):
        group.load("y", 0, 14, 1 + 1j)
        group.load("z", 0, 14j, -1)
    return figure


if __name__ == "__main__":
    for draw in (specimens, beams, crack_shapes, round_parts, weld_groups):
        draw().savefig(IMAGES / f"sketch-{draw.__name__.replace('_', '-')}.png", dpi=100)
