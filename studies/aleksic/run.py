"""Aleksić et al.: King's line-spring model, beside the full line spring and Newman and Raju."""

from pathlib import Path

import numpy as np

import fem_crack
from studies.pages import Comparison, fill, panels, table, verdicts

HERE = Path(__file__).parent
PLATE = fem_crack.load_case(HERE / "UKING.DAT", {"surface.stresses": [144]})
DEEP = {13: (6.98, 0.0167), 14: (6.66, 0.0227), 15: (5.86, 0.0319)}
ASPECTS, DEPTHS = (0.05, 0.1, 0.2, 0.4, 0.6, 1.0), (0.2, 0.4, 0.6, 0.8)


def king(**values: object) -> fem_crack.SurfaceResult:
    return fem_crack.surface(
        PLATE.with_values({k.replace("__", "."): v for k, v in values.items()})
    )


def comparisons() -> list[Comparison]:
    result = king()
    first, grid, asked = (
        {name: values[0] for name, values in result.springs.items()},
        result.grid,
        result.requested,
    )
    printed = {"D": 0.235, "alpha": 0.996, "beta": 0.027, "g1": 0.450}
    rows = [Comparison(name, value, first[name], 0.0005 / value) for name, value in printed.items()]
    rows.append(Comparison("σ_LY [MPa]", 549, first["ligament_yield"], 0.5 / 549))
    rows.append(Comparison("g2", 0.421, first["g2"]))
    steps = {140.6: (0.328, 7.28e-4, 7.96e-4), 164.3: (0.448, 8.51e-4, 9.30e-4)}
    for k, (stress, values) in enumerate(steps.items()):
        for name, value in zip(("J", "CTOD", "CMOD"), values, strict=True):
            rows.append(
                Comparison(f"{name} at {stress} MPa", value, getattr(grid, name)[0, k], 0.015)
            )
    shallow = {0: (1.13, 1.35e-3), 1: (2.10, 4.56e-3), 2: (2.85, 8.43e-3)}
    for j, values in (shallow | DEEP).items():
        missing = "King's own compliance fits are not given" * (j in DEEP)
        for name, value in zip(("J", "CTOD"), values, strict=True):
            ours = getattr(asked, name)[j, 0]
            rows.append(
                Comparison(
                    f"{name} at 144 + 117 MPa, c/h = {(j + 1) / 20:g}",
                    value,
                    ours,
                    0.015,
                    missing=missing,
                )
            )
    return rows


def deep_table() -> str:
    rows = [["Published", *(f"{J:.2f}" for J, _ in DEEP.values())]]
    for model in ("king0", "king1"):
        for fits in ("gross-srawley", "fe"):
            for residual in (117, 0):
                J = king(
                    surface__model=model, surface__compliances=fits, load__residual_stress=residual
                ).requested.J
                rows.append(
                    [
                        f"{model}, {fits}" + ", no residual stress" * (not residual),
                        *(f"{J[j, 0]:.2f}" for j in DEEP),
                    ]
                )
    return table(["J [kJ/m²] at c/h =", "0.7", "0.75", "0.8"], rows)


def deepest(
    aspect: float, depth: float, load: str = "stress", points: int = 40
) -> dict[str, float]:
    """K/(σ√(πa)) in an infinite plate, by each model."""
    case = fem_crack.Case(
        part={"kind": "surface-cracked-plate", "thickness": 20},
        material={"E": 210_000, "nu": 0.3, "yield_strength": 1000},
        crack={"depth": 20 * depth, "half_length": 20 * depth / aspect},
        load={load: 1},
        surface={"compliances": "fe", "points": points},
    )
    models = ("line-spring", "king0")[: 1 + (load == "stress")]
    K = {name: fem_crack.surface(case.with_values({"surface.model": name})).K_I for name in models}
    K["Newman-Raju"] = fem_crack.sif(case).tips[0].K_I
    return {name: value / (np.pi * 0.02 * depth) ** 0.5 for name, value in K.items()}


def models_table() -> str:
    rows = []
    for aspect in ASPECTS:
        found = (deepest(aspect, depth) for depth in DEPTHS)
        cells = [
            f"{Y['Newman-Raju']:.3f}; "
            + ", ".join(
                f"{100 * (Y[n] / Y['Newman-Raju'] - 1):+.0f}" for n in ("line-spring", "king0")
            )
            for Y in found
        ]
        rows.append([aspect, *cells])
    return table(["Depth / half length", *(f"c/h = {depth}" for depth in DEPTHS)], rows)


def long_crack_openings(depth: float) -> tuple[float, float, float]:
    """CMOD as an edge crack, by eq. (11), and of a strip by finite elements."""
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
    found = {depth: long_crack_openings(depth) for depth in (0.05, *DEPTHS)}
    rows = [[x, f"{paper / fe:.2f}", f"{edge / fe:.2f}"] for x, (edge, paper, fe) in found.items()]
    return table(["c/h", "Eq. (11) / FE", "`CMOD_edge_crack` / FE"], rows)


def plot() -> None:
    figure, axes = panels(3)
    stresses = np.linspace(0, 500, 251)
    variants = (
        {"king0": {}, "king1": {"surface__model": "king1"}},
        {f"{s} MPa residual": {"load__residual_stress": s} for s in (0, 117, 234)},
        {f"zone parameter {p}": {"surface__plastic_zone": p} for p in (0, 0.5, 1)},
    )
    for panel, each in zip(axes, variants, strict=True):
        for label, values in each.items():
            J = king(surface__stresses=stresses, **values).requested.J[8]
            panel.plot(stresses, np.sqrt(J), label=label)
        panel.set(xlabel="applied stress [MPa]", ylabel="√J [√(kJ/m²)]")
        panel.legend()
    figure.savefig(HERE / "driving-force.png", dpi=90)


if __name__ == "__main__":
    plot()
    fill(
        HERE / "README.md",
        deep=deep_table(),
        openings=openings_table(),
        models=models_table(),
        verdicts=verdicts(comparisons()),
    )
