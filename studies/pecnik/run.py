"""Pečnik et al.: Eurocode 3 damage of a welded cantilever, and what drives it."""

import csv
import itertools
import math
from pathlib import Path

import numpy as np

import fem_crack
from studies.pages import CASES, Comparison, fill, panels, table, verdicts

HERE = Path(__file__).parent
CASE = fem_crack.load_case(CASES / "cantilever-weld.toml")
HISTORY = np.array(CASE.to_dict()["cycles"]["history"])
P6 = 5
NORMAL = (-35.75, -39.59, -38.46, 33.58, 34.84, 38.68, 37.54, -34.49)
TABLE_5 = {
    "load.at.0": range(400, 1001, 100),
    "weld.throat": np.arange(2, 5.1, 0.5).tolist(),
    "weld.angle": range(45, 91, 5),
    "weld.gamma_Mf": (1.0, 1.15, 1.25, 1.35),
}
LABELS = ("Length [mm]", "Throat [mm]", "Angle [°]", "γ_Mf")
SCALES = (0.3, 0.45, 1, 3)


def at_p6(values: dict, scale: float = 1.0) -> float:
    return (
        fem_crack.weld(CASE.with_values({**values, "cycles.history": scale * HISTORY}))
        .points[P6]
        .damage
    )


def one_at_a_time(scale: float) -> list[np.ndarray]:
    return [np.array([at_p6({key: v}, scale) for v in values]) for key, values in TABLE_5.items()]


def comparisons() -> list[Comparison]:
    example = fem_crack.damage([0, 20.74], category=36, gamma_Mf=1.25, repeats=7)
    group = fem_crack.weld(CASE)
    torque, enclosed = 1121 * 8898, 218**2 * math.sin(math.radians(76.5))
    bredt = torque / (2 * enclosed * 3.5)
    untwisted = fem_crack.weld(CASE.with_values({"load.at.1": 0}))
    direct = max(abs(point.shear_longitudinal) for point in untwisted.points)
    torsion = (
        f"it leaves out its own eq. (4), {bredt:.1f} MPa; direct shear alone is up to {direct:.1f}"
    )
    return [
        Comparison("Δσ_D / γ_Mf [MPa]", 21.22, example.direct.curve[1][1], 3e-4),
        Comparison("N at 20.74 MPa", 5_606_001, example.life, 1e-3),
        Comparison("D of 7 such cycles", 1.25e-6, example.damage, 4e-3),
        *(
            Comparison(f"σ⊥ at P{k + 1} [MPa]", value, group.points[k].normal, 0.02)
            for k, value in enumerate(NORMAL)
        ),
        Comparison("τ∥ at P6 [MPa]", 1.88, group.points[P6].shear_longitudinal, explained=torsion),
        Comparison(
            "Eq. (4) [MPa]",
            bredt,
            group.points[P6].shear_longitudinal,
            explained="our welds also carry the open corners' share, 218/211",
        ),
        Comparison("D₀", 1.65e-5, group.points[P6].damage, missing="the load history is lost"),
    ]


def influence_table() -> str:
    rows = []
    for scale in SCALES:
        base, (*geometry, factors) = at_p6({}, scale), one_at_a_time(scale)
        cells = [f"{np.ptp(damages) / base:.2f}" for damages in geometry]
        ratio = f"{factors[-1] / factors[0]:.2f}" if factors[0] else "∞"
        rows.append(
            [scale, f"{base:.3g}", *cells, ", ".join(f"{d / base:.2f}" for d in factors), ratio]
        )
    return table(
        ["History ×", "D₀", "Length", "Throat", "Angle", "γ_Mf, eq. (17)", "D(1.35)/D(1)"], rows
    )


def grid() -> str:
    rows = [
        [*cell, at_p6(dict(zip(TABLE_5, cell, strict=True)))]
        for cell in itertools.product(*TABLE_5.values())
    ]
    with (HERE / "table-5.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows(
            [[*LABELS, "Damage at P6"], *([*r[:4], f"{r[4]:.4g}"] for r in rows)]
        )
    ends = [
        [name, *row[:4], f"{row[4]:.3g}"]
        for name, row in (
            ("Least", min(rows, key=lambda r: r[4])),
            ("Most", max(rows, key=lambda r: r[4])),
        )
    ]
    return table(["", *LABELS, "Damage at P6"], ends)


def plot() -> None:
    figure, axes = panels(4)
    for panel, label, values, damages in zip(
        axes, LABELS, TABLE_5.values(), one_at_a_time(1), strict=True
    ):
        panel.plot(list(values), 1e6 * damages, "o-", label="P6")
        panel.set(xlabel=label, ylabel="damage × 10⁶", ylim=(0, None))
    groups = [
        fem_crack.weld(CASE.with_values({"weld.angle": angle})) for angle in TABLE_5["weld.angle"]
    ]
    axes[2].plot(
        TABLE_5["weld.angle"], [1e6 * group.points[3].damage for group in groups], "s-", label="P4"
    )
    axes[2].legend()
    figure.savefig(HERE / "influence.png", dpi=70)


if __name__ == "__main__":
    plot()
    fill(
        HERE / "README.md",
        grid=grid(),
        influence=influence_table(),
        verdicts=verdicts(comparisons()),
    )
