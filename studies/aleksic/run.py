"""Aleksić et al.: King's line-spring model, beside the full line spring and 3D elements."""

import itertools
from pathlib import Path

import numpy as np

import fem_crack
from fem_crack.analyses.sif.result import TipIntensity
from studies.aleksic import ligament_yield
from studies.aleksic.printed import DEEP, FIRST_DEPTH, FIRST_STRESSES, PLATE, SHALLOW
from studies.pages import fill, panels, table
from studies.verdicts import Comparison, verdict_table

HERE = Path(__file__).parent
ASPECTS, DEPTHS = (0.05, 0.1, 0.2, 0.4, 0.6, 1.0), (0.2, 0.4, 0.6, 0.8)


def run_king(**values: object) -> fem_crack.SurfaceResult:
    """Run the paper's sample with some keys changed; `__` in a name stands for a dot."""
    return fem_crack.surface(
        PLATE.with_values({k.replace("__", "."): v for k, v in values.items()})
    )


def comparisons() -> list[Comparison]:
    """Return the paper's sample output beside that of `surface`, with its default springs."""
    result = run_king()
    rows = [
        Comparison(f"{label} at c/h = 0.05", value, result.springs[name][0])
        for name, (label, value) in FIRST_DEPTH.items()
    ]
    for step, (stress, values) in enumerate(FIRST_STRESSES.items()):
        for name, value in zip(("J", "CTOD", "CMOD"), values, strict=True):
            ours = getattr(result.grid, name)[0, step]
            rows.append(Comparison(f"{name} at {stress} MPa, c/h = 0.05", value, ours))
    for depth, values in (SHALLOW | DEEP).items():
        for name, value in zip(("J", "CTOD"), values, strict=True):
            ours = getattr(result.requested, name)[grid_row(depth), 0]
            rows.append(Comparison(f"{name} at 144 + 117 MPa, c/h = {depth}", value, ours))
    return rows


def grid_row(depth: float) -> int:
    """Return the row of the result's grids for a depth that is a share of the thickness."""
    return round(20 * depth) - 1


def deep_table() -> str:
    """Tabulate J of the deep cracks by each other reading of the paper's sample run."""
    rows = []
    variants = itertools.product(("king0", "king1"), ("gross-srawley", "fe"), (117, 0))
    for model, springs, residual in list(variants)[1:]:  # the first is in the verdicts
        J = run_king(
            surface__model=model, surface__compliances=springs, load__residual_stress=residual
        ).requested.J
        errors = (J[grid_row(depth), 0] / printed - 1 for depth, (printed, _) in DEEP.items())
        rows.append([model, springs, residual, *(f"{100 * error:+.0f}" for error in errors)])
    headings = ["Model", "Springs", "Residual stress [MPa]", *(f"c/h = {x}" for x in DEEP)]
    return table(headings, rows)


def infinite_plate(
    aspect: float, depth: float, load: str = "stress", points: int = 40
) -> fem_crack.Case:
    """Return a plate 20 mm thick, with a crack of that depth / half length and c/h."""
    return fem_crack.Case(
        part={"kind": "surface-cracked-plate", "thickness": 20},
        material={"E": 210_000, "nu": 0.3, "yield_strength": 1000},
        crack={"depth": 20 * depth, "half_length": 20 * depth / aspect},
        load={load: 1},
        surface={"compliances": "fe", "points": points},
    )


def deepest(
    aspect: float, depth: float, load: str = "stress", points: int = 40
) -> dict[str, float]:
    """Return K/(σ√(πc)) at the deepest point in an infinite plate, by each model."""
    case = infinite_plate(aspect, depth, load, points)
    models = ("line-spring", "king0") if load == "stress" else ("line-spring",)
    K = {name: fem_crack.surface(case.with_values({"surface.model": name})).K_I for name in models}
    K["Newman-Raju"] = fem_crack.sif(case).tips[0].K_I
    return {name: value / (np.pi * 0.02 * depth) ** 0.5 for name, value in K.items()}


def models_table() -> str:
    """Tabulate K by 3D elements, and how far the formula and the two line springs are from it."""

    def cell(aspect: float, depth: float) -> str:
        Y = deepest_in_3d(infinite_plate(aspect, depth)).K_I / (np.pi * 0.02 * depth) ** 0.5
        models = deepest(aspect, depth)
        gaps = (100 * (models[name] / Y - 1) for name in ("Newman-Raju", "line-spring", "king0"))
        return f"{Y:.2f}; " + ", ".join(f"{gap:+z.0f}" for gap in gaps)

    rows = [[aspect, *(cell(aspect, depth) for depth in DEPTHS)] for aspect in ASPECTS]
    return table(["Depth / half length", *(f"c/h = {depth}" for depth in DEPTHS)], rows)


def deepest_in_3d(case: fem_crack.Case) -> TipIntensity:
    """Return the deepest point of the semi-elliptical crack, by elastic 3D elements."""
    keys = {"part.state": "3d", "solve.tolerance": 0.01, "solve.max_elements": 100_000}
    result = fem_crack.sif(case.with_values(keys))
    if result.tips[0].error > 0.01:
        raise RuntimeError("the page states K in 3D to 1 %")
    return result.tips[0]


def sample_table() -> str:
    """Tabulate J of the paper's own plate: as printed, by our two models, and in 3D."""
    printed, rows = SHALLOW | DEEP, []
    for depth in sorted([*printed, 0.45]):
        keys = {"crack.depth": 20 * depth, "load.stress": 144, "surface.compliances": "fe"}
        case = PLATE.with_values(keys)
        models = ({"surface.model": name} for name in ("king0", "line-spring"))
        K = np.array([fem_crack.surface(case.with_values(model)).K_I for model in models])
        tip = deepest_in_3d(case)
        others = (f"{J:.2f}" for J in tip.J * (K / tip.K_I) ** 2)
        rows.append([depth, printed.get(depth, "–")[0], *others, f"{tip.J:.2f}"])
    return table(["c/h", "Printed", "King", "Line spring", "3D elements"], rows)


def long_crack_openings(depth: float) -> tuple[float, float, float]:
    """Return a very long crack's CMOD in mm: as an edge crack, by eq. (11), and by elements."""
    shared = {"material": {"E": 210_000, "nu": 0.3, "yield_strength": 1e4}, "load": {"stress": 50}}
    plate = fem_crack.Case(
        part={"kind": "surface-cracked-plate", "thickness": 20},
        crack={"depth": 20 * depth, "half_length": 1e7},
        surface={"compliances": "fe"},
        **shared,
    )
    strip = {"part": {"kind": "sent", "width": 20, "thickness": 1}, "crack": {"length": 20 * depth}}
    result, tip = fem_crack.surface(plate), fem_crack.sif(fem_crack.Case(**strip, **shared)).tips[0]
    return result.CMOD_edge_crack, result.CMOD, tip.mouth_opening


def openings_table() -> str:
    """Tabulate the two estimates of CMOD over that of finite elements."""
    found = {depth: long_crack_openings(depth) for depth in (0.05, *DEPTHS)}
    rows = [[x, f"{paper / fe:.2f}", f"{edge / fe:.2f}"] for x, (edge, paper, fe) in found.items()]
    return table(["c/h", "Eq. (11) / FE", "`CMOD_edge_crack` / FE"], rows)


def plot() -> None:
    """Draw √J against stress at c/h = 0.45, for each model, residual stress and zone."""
    figure, axes = panels(3)
    stresses = np.linspace(0, 500, 251)
    variants = (
        {"king0": {}, "king1": {"surface__model": "king1"}},
        {f"{s} MPa residual": {"load__residual_stress": s} for s in (0, 117, 234)},
        {f"zone parameter {p}": {"surface__plastic_zone": p} for p in (0, 0.5, 1)},
    )
    for panel, each in zip(axes, variants, strict=True):
        for label, values in each.items():
            J = run_king(surface__stresses=stresses, **values).requested.J[8]
            panel.plot(stresses, np.sqrt(J), label=label)
        panel.set(xlabel="applied stress [MPa]", ylabel="√J [√(kJ/m²)]")
        panel.legend()
    figure.savefig(HERE / "driving-force.png", dpi=90)


if __name__ == "__main__":
    plot()
    ligament_yield.plot(HERE / "ligament-yield.png")
    fill(
        HERE / "README.md",
        deep=deep_table(),
        ligament=ligament_yield.yield_table(),
        fits=ligament_yield.fits_table(),
        openings=openings_table(),
        models=models_table(),
        sample=sample_table(),
        verdicts=verdict_table(comparisons()),
    )
