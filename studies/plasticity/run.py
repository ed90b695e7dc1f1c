"""Regenerate the tables and the plot of README.md."""

import os
from pathlib import Path

import numpy as np
from scipy.integrate import trapezoid
from scipy.interpolate import CubicSpline

import fem_crack
from fem_crack.analyses.plastic.inputs import plastic_inputs
from studies.pages import fill, panels, table
from studies.plasticity import cases
from studies.plasticity.cases import MATERIAL, YIELD
from studies.toughness.run import formulas

HERE = Path(__file__).parent
ASSESSED = MATERIAL | {"toughness": "100 MPa*sqrt(m)"}
# h₁ at n = 3, 5 and 10: by an independent program of quadrilaterals, and in EPRI's NP-1931.
H1 = {
    ("mt", "plane-strain"): ((2.243, 2.029, 1.649), (2.20, 1.97, 1.52)),
    ("mt", "plane-stress"): ((2.078, 1.844, 1.529), (2.06, 1.81, 1.43)),
    ("sent", "plane-strain"): ((1.988, 1.202, 0.366), (1.69, 0.928, 0.213)),
    ("sent", "plane-stress"): ((1.535, 1.103, 0.623), (1.25, 0.776, 0.286)),
}
KOLEDNIK = {0.10: 2.247, 0.25: 13.56, 0.50: 48.21}  # the far field's J at each opening


def gap(ours: float, theirs: float) -> str:
    return f"{100 * (ours / theirs - 1):+.1f}"


def limit_of(case: fem_crack.Case) -> float:
    return plastic_inputs(case).collapse.factor


def limits_table() -> str:
    rows = []
    for name, case, exact in cases.limits():
        found = plastic_inputs(case).collapse
        ours = f"{found.factor:.3f} ± {100 * found.error:.1f} %"
        rows.append([name, f"{exact:.3f}", ours, gap(found.factor, exact)])
    return table(["", "Exact", "Ours", "Off [%]"], rows)


def h1_table() -> str:
    rows = []
    for (kind, state), (peers, handbook) in H1.items():
        for n, peer, epri in zip((3, 5, 10), peers, handbook, strict=True):
            ours, error = cases.h1(kind, state, n)
            found = f"{ours:.3f} ± {100 * error:.1f} %"
            rows.append([f"`{kind}`, {state}", n, found, peer, gap(ours, peer), epri])
    return table(["", "n", "Ours", "Peer", "Off [%]", "EPRI"], rows)


def kolednik_table(folder: str) -> str:
    curve, rows = str(Path(folder, "plastic", "kolednik-ct-steel.csv")), []
    for opening, J in KOLEDNIK.items():
        last = fem_crack.plastic(cases.kolednik(curve, opening)).steps[-1]
        rows.append([opening, J, f"{last.J:.4g}", gap(last.J, J), f"{last.force / 1000:.1f}"])
    return table(["Opening [mm]", "Their J", "Ours", "Off [%]", "Our force [kN]"], rows)


def bend(ratio: float, past_limit: float) -> fem_crack.Case:
    """An SE(B) of a steel that hardens, under about that multiple of its limit load."""
    force = past_limit * 1.41 * YIELD * (100 * (1 - ratio)) ** 2 / 400
    case = cases.specimen("seb", "plane-strain", 100 * ratio, {"force": force})
    return case.with_values({"material.ramberg_osgood": {"alpha": 1, "n": 10}})


def eta_table() -> str:
    """Tabulate η as a test would need it: the plastic J over the plastic work per ligament."""
    rows = []
    for ratio in (0.45, 0.55, 0.7):
        steps, cells = fem_crack.plastic(bend(ratio, 1.25)).steps, []
        first, last = steps[0], steps[-1]
        for gauge, name in (("mouth", "CMOD"), ("load-line", "load_line")):
            record = np.array([(0, 0), *((getattr(step, name), step.force) for step in steps)])
            moves = np.linspace(0, record[-1, 0], 1000)
            work = trapezoid(CubicSpline(*record.T)(moves), moves)
            work -= last.force**2 * getattr(first, name) / first.force / 2
            ours = (last.J - last.J_elastic) * 100 * (1 - ratio) / work
            standard = formulas("seb", gauge).eta_and_gamma(ratio * formulas("seb", gauge).width)[0]
            cells += [f"{standard:.2f}", f"{ours:.2f}"]
        rows.append([ratio, f"{last.J / last.J_elastic:.1f}", *cells])
    return table(["a/W", "J / J_e", "Mouth: `jr`", "Ours", "Load line: `jr`", "Ours"], rows)


def king_table() -> str:
    """Tabulate J of a long surface flaw, by King's model over that of its section."""
    rows, shares = [], (0.3, 0.6, 0.8)
    for depth in (2, 5, 10):
        section = cases.strip([[0, 0], [depth, 0]], 1)
        limit, cells = limit_of(section), []
        for share in shares:
            J = fem_crack.plastic(cases.strip([[0, 0], [depth, 0]], share * limit)).steps[-1].J
            plate = fem_crack.Case(
                part={"kind": "surface-cracked-plate", "thickness": 20},
                material=MATERIAL,
                crack={"depth": depth, "half_length": 1e6},
                load={"stress": share * limit},
                surface={"compliances": "fe"},
            )
            king = fem_crack.surface(plate)
            cells.append(f"{king.J / J:.2f}" if king.J else king.regime)
        rows.append([depth / 20, f"{limit:.0f}", f"{king.ligament_yield:.0f}", *cells])
    headings = ["Depth / wall", "Limit stress [MPa]", "King's ligament yield"]
    return table([*headings, *(f"At {share} of the limit" for share in shares)], rows)


def reference_table() -> str:
    """Tabulate the reference stress by formula over that from the limit load. Under 1 is unsafe."""
    depths, rows = (2, 5, 10, 14), []

    def by_formula(part: dict, crack: dict, load: dict, **assessment: str) -> float:
        tables = {"part": part, "crack": crack, "load": load, "assessment": assessment}
        return fem_crack.assess(fem_crack.Case(material=ASSESSED, **tables)).reference_stress

    def add(name: str, stresses: list[float], limits: list[float]) -> None:
        pairs = zip(stresses, limits, strict=True)
        rows.append([name, *(f"{stress * limit / YIELD:.2f}" for stress, limit in pairs)])

    plate, pull = {"kind": "surface-cracked-plate", "thickness": 20}, {"stress": 1}
    limits = [limit_of(cases.strip([[0, 0], [a, 0]], 1)) for a in depths]
    for bending in ("free", "restrained"):
        cracks = ({"depth": a, "half_length": 1e6} for a in depths)
        stresses = [by_formula(plate, crack, pull, bending=bending) for crack in cracks]
        add(f'Long surface flaw, `bending = "{bending}"`', stresses, limits)
    limits = [limit_of(cases.strip([[0, 0], [a, 0]], 1, "plane-stress")) for a in depths]
    add("Edge crack, by σ/(1 − a/W), which we do not use", [20 / (20 - a) for a in depths], limits)
    limits = [limit_of(cases.strip([[2, 0], [2 + a, 0]], 1)) for a in depths]
    cracks = ({"shape": "embedded", "height": a, "half_length": 1e6, "ligament": 2} for a in depths)
    add("Long embedded flaw, 2 mm under", [by_formula(plate, c, pull) for c in cracks], limits)
    for radius in (100, 400):
        pipe = {"kind": "cylinder", "inner_radius": radius, "thickness": 20}
        limits = [limit_of(cases.ring(radius, radius + 20, a, 1)) for a in depths]
        flaw = {"orientation": "axial", "side": "inner", "half_length": 1e6}
        stresses = [by_formula(pipe, flaw | {"depth": a}, {"pressure": 1}) for a in depths]
        add(f"Long axial flaw in a pipe, r/t = {radius // 20}", stresses, limits)
    return table(["Flaw / wall", *(f"{a / 20:g}" for a in depths)], rows)


def ring_table() -> str:
    material = MATERIAL | {"yield_strength": 514, "tensile_strength": 700}
    values = {"material": material | {"toughness": "118.91 MPa*sqrt(m)"}}
    case = cases.ring(275, 291, 11, 8).with_values(values | {"assessment.method": "api579-2"})
    result = fem_crack.assess(case)
    point = result.points[0]
    return table(
        ["", "K [MPa√m]", "Lr", "Load over the critical one"],
        [
            ["The example's formulas", 120.4, 0.771, 1.13],
            [
                "Finite elements",
                f"{point.K_primary:.1f}",
                f"{point.Lr:.3f}",
                f"{1 / result.reserve_factor:.2f}",
            ],
        ],
    )


def lines_table() -> str:
    """Tabulate and draw the line from a bend specimen's own J, beside the standard's."""
    values = {"material.tensile_strength": 600, "material.toughness": ASSESSED["toughness"]}
    case, (figure, (axes,)) = bend(0.5, 0.5).with_values(values), panels(1)
    at, rows = (0.4, 0.6, 0.8, 1.0, 1.2), []
    for name, method in (("Own J", "fe"), ("Option 2", "bs7910-2"), ("Option 1", "bs7910-1")):
        line = np.transpose(fem_crack.assess(case.with_values({"assessment.method": method})).line)
        axes.plot(*line, label=name)
        rows.append([name, *(f"{Kr:.3f}" for Kr in np.interp(at, *line))])
    axes.set(xlabel="$L_r$", ylabel="$K_r$", xlim=(0, None), ylim=(0, 1.1))
    axes.legend()
    figure.savefig(HERE / "lines.png", dpi=90)
    return table(["Kr at Lr =", *map(str, at)], rows)


if __name__ == "__main__":
    page = HERE / "README.md"
    fill(page, limits=limits_table(), eta=eta_table(), king=king_table())
    fill(page, lines=lines_table(), references=reference_table(), ring=ring_table())
    fill(page, h1=h1_table())
    if folder := os.environ.get("FEM_CRACK_DATA"):
        fill(page, kolednik=kolednik_table(folder))
    else:
        print("Skipped Kolednik's specimen: FEM_CRACK_DATA names no folder of data.")
