"""Regenerate the tables of README.md."""

from pathlib import Path

import numpy as np

import fem_crack
from studies.pages import CASES, fill, table
from studies.verification import cases, pad
from studies.verification.cases import ROOT_M, specimen


def reference_table() -> str:
    rows = []
    for reference in cases.references():
        scale = 1 if reference.quantity == "Y" else ROOT_M
        row = [reference.name, f"{reference.value * scale:#.{reference.digits}g}"]
        for tolerance in (1e-3, 1e-4):
            value, _ = reference.measure(tolerance)
            row += [f"{value * scale:#.6g}", f"{100 * (value / reference.value - 1):+.3f}"]
        rows.append(row)
    return table(["Case", "Reference", "At 1e-3", "Off [%]", "At 1e-4", "Off [%]"], rows)


def convergence_table() -> str:
    case, (K, T), rows = cases.slanted_crack(30), cases.exact_slanted(30), []
    for tolerance in (1e-2, 1e-3, 1e-4, 1e-5):
        tip = fem_crack.sif(case.with_values({"solve.tolerance": tolerance})).tips[1]
        found = [
            complex(tip.K_I, tip.K_II),
            complex(tip.K_I_displacement, tip.K_II_displacement),
            complex(tip.K_I_correlation, tip.K_II_correlation),
        ]
        J = 1000 * abs(K) ** 2 * (1 - 0.3**2) / 210_000
        errors = [abs(value / K - 1) for value in found]
        errors += [max(abs(domain.J / J - 1) for domain in tip.J_domains), abs(tip.T - T)]
        rows.append([f"{tolerance:.0e}", tip.unknowns, *(f"{e:.1e}" for e in (tip.error, *errors))])
    headings = ["Tolerance", "Unknowns", "Estimate", "K", "K, extrapolated", "K, correlated"]
    return table([*headings, "J, worst domain", "T/σ"], rows)


def estimate_table() -> str:
    groups = {
        "Reference cases": [r.case for r in cases.references()][:-1],
        "a/W of 0.01 and 0.95": [case for _, case in cases.extreme_specimens()],
        "Random parts": [cases.random_part(seed) for seed in range(60)],
    }
    rows, tolerances = [], (1e-2, 1e-3, 1e-4)
    for name, group in groups.items():
        found = np.array([cases.true_and_estimated(case, tolerances, 1e-5) for case in group])
        for tolerance, (true, estimate) in zip(tolerances, found.transpose(1, 2, 0), strict=True):
            ratio = true / estimate
            figures = [f"{true.max():.1e}", f"{np.median(ratio):.2f}", f"{ratio.max():.2f}"]
            rows.append([name, len(group), f"{tolerance:.0e}", *figures])
    headings = ["Set", "Cases", "Tolerance", "Largest true error", "True/estimate, median", "Worst"]
    return table(headings, rows)


def t_stress_table() -> str:
    rows = []
    for degrees in (0, 30, 45, 60, 90):
        T = fem_crack.sif(cases.slanted_crack(degrees)).tips[0].T
        rows.append([f"Inner crack at {degrees}°", "exact", cases.exact_slanted(degrees)[1], T])
    for a in (10, 30, 50, 70):
        T, along_faces = cases.face_stress_at_tip(specimen("sent", a, "stress"))
        rows.append([f"Edge crack, a/W {a / 100}", "faces", along_faces / 100, T / 100])
    cells = [[*row[:2], *(f"{round(value, 4) + 0:.4f}" for value in row[2:])] for row in rows]
    return table(["Case", "Against", "Its T/σ", "Our T/σ"], cells)


def handbook_table() -> str:
    ratios = np.array([0.01, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 0.95])
    kinds = {
        "ct": (specimen("ct", 1, "force"), 0, 100),
        "seb, force": (specimen("seb", 1, "force"), 0, 100),
        "sent, stress": (specimen("sent", 1, "stress"), 0, 100),
        "sent, moment": (specimen("sent", 1, "moment"), 0, 100),
        "mt": (specimen("mt", 1, "stress"), 0, 50),
        "charpy, force": (specimen("charpy", 3, "force"), 2, 8),
        "hole, 2r/W 0.3, one crack": (specimen("plate-with-hole", 1, "stress", radius=15), 0, 35),
    }
    rows = []
    for name, (case, start, span) in kinds.items():
        tips = [tip for tip in fem_crack.sif(case, start + span * ratios).tips if tip.tip == 0]
        rows.append([name, *(f"{100 * (tip.K_I_handbook / tip.K_I - 1):+.2f}" for tip in tips)])
    return table(["Share of the ligament cracked", *map(str, ratios)], rows)


def pad_table() -> str:
    rows = []
    for length in (10, 20):
        plane, *solids = pad.intensities(length)
        gaps = (cell for K in solids for cell in (f"{K:.3f}", f"{100 * (plane / K - 1):+.1f}"))
        rows.append([length, f"{plane:.3f}", *gaps])
    return table(["Crack [mm]", "Plane", "3D, mean K", "Off [%]", "3D, √(E J)", "Off [%]"], rows)


def life_table() -> str:
    case, rows = fem_crack.load_case(CASES / "ct-paris.toml"), []
    runs = [(f"FE, {t:.0e}", {"solve.tolerance": t}, 84_160) for t in (1e-2, 1e-3, 1e-4, 1e-5)]
    for name, values, reference in [*runs, ("Handbook", {"solve.k": "handbook"}, 83_791)]:
        life = fem_crack.grow(case.with_values(values))
        off = f"{100 * (life.cycles / reference - 1):+.4f}"
        figures = [f"{life.cycles:,.0f}", f"{100 * life.error:.2g}", f"{reference:,}", off]
        rows.append([name, life.solves, *figures])
    return table(["K, tolerance", "Solves", "Cycles", "Estimate [%]", "Reference", "Off [%]"], rows)


if __name__ == "__main__":
    fill(
        Path(__file__).with_name("README.md"),
        references=reference_table(),
        convergence=convergence_table(),
        estimates=estimate_table(),
        t_stress=t_stress_table(),
        handbook=handbook_table(),
        pad=pad_table(),
        life=life_table(),
    )
