"""Regenerate README.md's checks and comparisons. Name some of its blocks to run only those."""

import math
import sys
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

import fem_crack
from studies.pages import fill, panels, table

HERE = Path(__file__).parent
C, M, STRESS = 1e-11, 3, 100  # Paris's law in m/cycle and MPa√m, and the stress in MPa
LOOSE = 1e-2  # the tolerance that is set against a fifth of itself
BY_FORMULA = {"solve.k": "handbook"}


def growing(part: dict, crack: dict, stop: dict, load: Any = None) -> fem_crack.Case:
    return fem_crack.Case(
        part=part | {"state": "3d"},
        crack=crack,
        stop=stop,
        load=load or {"stress": STRESS},
        material={"E": 2e5, "nu": 0.3},
        cycles={"ratio": 0},
        growth={"law": "paris", "C": C, "m": M, "rate_unit": "m/cycle", "k_unit": "MPa*sqrt(m)"},
    )


def in_a_block(radii: tuple[float, float], last: float) -> fem_crack.Case:
    block = {"kind": "surface-cracked-plate", "thickness": 200, "width": 200, "height": 400}
    crack = {"height": 2 * radii[0], "half_length": radii[1], "ligament": 100 - radii[0]}
    return growing(block, {"shape": "embedded", **crack}, {"length": last})


PLATE = {"kind": "surface-cracked-plate", "thickness": 10, "width": 100, "height": 200}
HOLE = {"kind": "plate-with-hole", "thickness": 5, "width": 100, "height": 200, "radius": 5}
JOINT = {"kind": "t-joint", "width": 20, "thickness": 100, "attachment": 10, "leg": 5}
CASES = {
    "Penny": in_a_block((1, 1), 4),
    "Ellipse": in_a_block((0.5, 1.5), 6),
    "Surface crack": growing(PLATE, {"depth": 2, "half_length": 4}, {"depth": 8}),
    "Corner crack": growing(HOLE, {"shape": "corner", "depth": 1, "length": 1}, {"depth": 4}),
    "Corner crack, through the wall": growing(
        HOLE, {"shape": "corner", "depth": 3.5, "length": 3}, {"length": 10}
    ),
    "Toe": growing(JOINT, {"depth": 0.5, "half_length": 1.5}, {"depth": 10}),
    "C(T)": growing(
        {"kind": "ct", "width": 50, "thickness": 12.5},
        {"length": 15},
        {"length": 30},
        {"force": 5e3},
    ),
}


def to_tolerance(tolerance: float) -> dict[str, Any]:
    return {"solve.tolerance": tolerance, "solve.max_elements": 100_000}


@cache
def life_of(name: str, **changes: Any) -> fem_crack.GrowResult:
    return fem_crack.grow(CASES[name].with_values(changes))


def size(life: fem_crack.GrowResult, name: str) -> float:
    return next(tip.length for tip in life.tips if tip.name == name)


def track(life: fem_crack.GrowResult, tip: int, field: str = "length") -> np.ndarray:
    return np.array([getattr(step, field) for step in life.steps if step.tip == tip])


def gap(value: float, reference: float) -> str:
    return f"{100 * (value / reference - 1):+.2f}"


def stated(life: fem_crack.GrowResult) -> str:
    return f"{life.cycles:,.0f} ± {100 * life.error:.1f} %"


def exact() -> str:
    """Return the checks on cracks whose course is known."""

    def out_of_round(front: Any) -> float:
        points = np.array(front.points[:-1])
        radii = np.linalg.norm(points - points.mean(axis=0), axis=1)
        return np.ptp(radii) / 2 / radii.mean()

    penny, ellipse, surface = map(life_of, ("Penny", "Ellipse", "Surface crack"))
    # With K = 2σ√(a/π), Paris's law integrates to this from 1 to 4 mm.
    closed_form = (1e-3**-0.5 - 4e-3**-0.5) / (C / 2 * (2 * STRESS / math.sqrt(math.pi)) ** M)
    ratios = track(ellipse, 0) / track(ellipse, 1)
    sides = [np.array(front.points)[:, 0] for front in surface.fronts]
    lopsided = max(abs(x.max() + x.min()) / x.max() for x in sides)
    # A slightly wider block has the same K, on another mesh.
    remeshed = [life_of("Penny", **{"part.width": width}) for width in range(201, 207)]
    rows = [
        ["A penny from 1 to 4 mm: its life over the closed form's", gap(penny.cycles, closed_form)],
        ["Its stated error", f"{100 * penny.error:.1f}"],
        [
            "Its radius's largest gap from the mean",
            f"{100 * max(map(out_of_round, penny.fronts)):.2f}",
        ],
        [
            "The largest such gap on six other meshes",
            f"{100 * max(out_of_round(f) for life in remeshed for f in life.fronts):.2f}",
        ],
        ["A surface crack's two half lengths: their largest gap", f"{100 * lopsided:.2f}"],
    ]
    course = ", ".join(f"{ratio:.3f}" for ratio in ratios[[0, len(ratios) // 2, -1]])
    return (
        table(["Check", "[%]"], rows)
        + f"\n\nAs an ellipse grows fourfold in length, its a/c goes {course}."
    )


def tighter() -> str:
    """Return how far each life moves at a fifth of the tolerance."""
    rows = []
    for name in ("Surface crack", "Corner crack", "Corner crack, through the wall"):
        usual, tight = (life_of(name, **to_tolerance(LOOSE / k)) for k in (1, 5))
        free = "back length" if usual.events else "length"
        moves = gap(usual.cycles, tight.cycles), gap(size(usual, free), size(tight, free))
        rows.append(
            [
                name,
                LOOSE,
                stated(usual),
                stated(tight),
                *moves,
                f"{usual.solves}, {tight.solves}",
            ]
        )
    headings = [
        "Crack",
        "Tolerance",
        "Cycles",
        "At a fifth of it",
        "Gap [%]",
        "Gap in final length [%]",
        "Solves",
    ]
    return table(headings, rows)


def formulas() -> str:
    """Return lives and shapes beside two-point growth on Newman and Raju's K, and draw them."""
    figure, axes = panels(2)
    rows = []
    for name, panel in zip(("Surface crack", "Corner crack"), axes, strict=True):
        free, formula = life_of(name), life_of(name, **BY_FORMULA)
        lengths = (f"{track(life, 1)[-1]:.2f}" for life in (free, formula))
        lives = stated(free), f"{formula.cycles:,.0f}", gap(formula.cycles, free.cycles)
        rows.append([name, *lives, ", ".join(lengths)])
        wall = CASES[name].tables.part.thickness
        for life, style, label in ((free, "o-", "free front"), (formula, "--", "two points")):
            panel.plot(track(life, 0) / wall, track(life, 0) / track(life, 1), style, label=label)
        panel.set(xlabel="a/t", ylabel="a/c", title=name)
        panel.legend()
    figure.savefig(HERE / "shapes.png", dpi=90)
    headings = ["Crack", "Free front", "Two points", "Gap [%]", "Final length of each [mm]"]
    return table(headings, rows)


def causes() -> str:
    """Return K of the free front beside K of the ellipse that has its depth and length."""
    rows = []
    for name, key in (("Surface crack", "half_length"), ("Corner crack", "length")):
        life = life_of(name)
        a, c = track(life, 0), track(life, 1)
        for step in (0, len(a) // 2, -1):
            sizes = {"crack.depth": a[step], f"crack.{key}": c[step]}
            tips = fem_crack.sif(CASES[name].with_values(sizes)).tips[:2]
            row = [name, f"{a[step]:.2f} × {c[step]:.2f}"]
            row.append(", ".join(gap(tip.K_I_handbook, tip.K_I) for tip in tips))
            free = (track(life, n, "K_max")[step] for n in (0, 1))
            row.append(", ".join(gap(K, tip.K_I) for K, tip in zip(free, tips, strict=True)))
            rows.append(row)
    headings = ["Crack", "a × c [mm]", "The formula: depth, length [%]", "The free front [%]"]
    return table(headings, rows)


def toe() -> str:
    """Return the life of a toe's flaw beside those of its two usual stand-ins."""
    case, life = CASES["Toe"], life_of("Toe")
    flat = case.with_values({"part": PLATE | {"thickness": 20}})
    plane = case.with_values(
        {"part.state": "plane-strain", "crack": {"length": 0.5}, "stop": {"length": 10}}
    )
    rows = [["3D, at the toe", stated(life), "1", f"{size(life, 'length'):.1f}"]]
    for name, other in (("The same flaw in a flat plate", flat), ("The plane joint", plane)):
        own = fem_crack.grow(other)
        length = f"{own.tips[1].length:.1f}" if len(own.tips) > 1 else "The whole weld"
        rows.append([name, f"{own.cycles:,.0f}", f"{own.cycles / life.cycles:.2f}", length])
    return table(["Model", "Cycles", "Over the 3D life", "Final half length [mm]"], rows)


def tunnelling() -> str:
    """Return how far a C(T)'s front leads at its middle, and its life beside the plane one."""
    life = life_of("C(T)")
    figure, (panel,) = panels(1)
    for front in life.fronts:
        points = np.array(front.points)
        panel.plot(points[:, 0], points[:, 2], c="C0")
    panel.set(xlabel="x [mm]", ylabel="z [mm]", aspect="equal")
    figure.savefig(HERE / "tunnelling.png", dpi=90)
    x, _, z = np.array(life.fronts[-1].points).T
    lead, mean_lag = np.ptp(x), x.max() - np.trapezoid(x, z) / (z[-1] - z[0])
    slant = math.degrees(math.atan(abs((x[1] - x[0]) / (z[1] - z[0]))))
    changes = {"part.state": "plane-strain", "stop.length": 30 - mean_lag}
    plane = fem_crack.grow(CASES["C(T)"].with_values(changes))
    return (
        f"At the end its middle leads by {lead:.2f} mm, or {100 * lead / 12.5:.1f} % of the "
        f"thickness, and it meets the faces {slant:.0f}° off square. Its life is {stated(life)}. "
        f"A plane crack takes {plane.cycles:,.0f} cycles to the same mean length, which is "
        f"{gap(plane.cycles, life.cycles)} %."
    )


if __name__ == "__main__":
    for block in (exact, formulas, causes, toe, tunnelling, tighter):
        if block.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            fill(HERE / "README.md", **{block.__name__: block()})
