"""Regenerate the tables and the plot of README.md: K along 3D fronts, against what is known."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

import fem_crack
from studies.pages import fill, panels, table
from studies.solids.cases import ELLIPSES, EXACT, PENNY, REFERENCES, ROOT_MM, TIGHT, TOE, Exact
from studies.solids.fronts import along, intensities, is_inside

HERE = Path(__file__).parent
USUAL, FINE = 5e-3, 2e-3


@dataclass(frozen=True)
class Measured:
    """A solve beside the truth. Errors are relative to the length of (K_I, K_II, K_III)."""

    result: fem_crack.SifResult
    angles: np.ndarray
    K: np.ndarray
    exact: np.ndarray

    @property
    def errors(self) -> np.ndarray:
        return np.linalg.norm(self.K - self.exact, axis=1) / np.linalg.norm(self.exact, axis=1)

    @property
    def ratios(self) -> np.ndarray:
        """The true error over the stated one, ten degrees or more from a free surface."""
        return (self.errors / along(self.result, "error"))[is_inside(self.result)]


@cache
def measure(known: Exact, tolerance: float) -> Measured:
    result = fem_crack.sif(known.case.with_values({"solve.tolerance": tolerance}))
    angles = along(result, "angle").astype(float)
    return Measured(result, angles, ROOT_MM * intensities(result), known.K(np.radians(angles)))


def exact_table(cases: tuple[Exact, ...], tolerance: float) -> str:
    rows = []
    for known in cases:
        found = measure(known, tolerance)
        errors = found.errors.max(), along(found.result, "error").max()
        rows.append(
            [
                known.name + (" †" if known.is_tuned else ""),
                f"{found.result.tips[0].unknowns:,}",
                *(f"{100 * error:.2f}" for error in errors),
                f"{found.ratios.max():.2f}",
            ]
        )
    errors = ["Largest error [%]", "Largest estimate [%]", "Largest error / estimate"]
    return table(["Case", "Unknowns", *errors], rows)


def modes_table() -> str:
    """Tabulate the inclined penny's error in each mode, relative to that mode's own peak."""
    rows = []
    for tolerance in (USUAL, FINE):
        found = measure(PENNY, tolerance)
        errors = np.abs(found.K - found.exact).max(axis=0) / np.abs(found.exact).max(axis=0)
        rows.append([f"{tolerance:g}", *(f"{100 * error:.2f}" for error in errors)])
    return table(["Tolerance", "K_I [%]", "K_II [%]", "K_III [%]"], rows)


def references_table() -> str:
    rows = []
    for name, (case, values) in REFERENCES.items():
        result = fem_crack.sif(case)
        K, places = ROOT_MM * along(result, "K_I"), along(result, "angle")
        is_straight = places[0] is None
        places = np.linspace(0, 1, len(K)) if is_straight else places
        for place, value in values.items():
            ours, error = (np.interp(place, places, v) for v in (K, along(result, "error")))
            where = f"{place} of the front" if is_straight else f"{place}°"
            figures = f"{ours:#.4g}", f"{100 * (ours / value - 1):+.2f}", f"{100 * error:.2f}"
            own = [name, f"{result.tips[0].unknowns:,}"] if place == min(values) else ["", ""]
            rows.append([*own, where, value, *figures])
    return table(["Case", "Unknowns", "At", "Reference", "Ours", "Off [%]", "Estimate [%]"], rows)


def toe_table() -> str:
    """Tabulate K at the sharp toe as the tolerance tightens."""
    (case, values), rows = REFERENCES[TOE], []
    for tolerance in (USUAL, FINE):
        keys = {"solve.tolerance": tolerance, "solve.max_elements": 100_000}
        result = fem_crack.sif(case.with_values(keys))
        K = np.interp(list(values), along(result, "angle"), ROOT_MM * along(result, "K_I"))
        rows.append([f"{tolerance:g}", f"{result.tips[0].unknowns:,}", *(f"{k:.3f}" for k in K)])
    return table(["Tolerance", "Unknowns", *(f"K_I at {angle}°" for angle in values)], rows)


def estimate_table() -> str:
    runs = [(known, USUAL) for known in EXACT] + [(known, FINE) for known in TIGHT]
    rows = []
    for name, is_tuned in (("Those that it was set on (†)", True), ("The others", False)):
        ratios = [measure(*run).ratios for run in runs if run[0].is_tuned == is_tuned]
        pooled = np.concatenate(ratios)
        figures = f"{100 * np.mean(pooled < 1):.1f}", f"{np.median(pooled):.2f}"
        solves = f"{sum(each.max() < 1 for each in ratios)} of {len(ratios)}"
        rows.append([name, solves, len(pooled), *figures, f"{pooled.max():.2f}"])
    counts = ["Solves with every point under it", "Points", "Points under it [%]"]
    return table(["Cases", *counts, "Median error / estimate", "Largest"], rows)


def plot() -> None:
    """Draw K round two fronts, and the true and the stated error round one."""
    figure, (shapes, modes, errors) = panels(3)
    for ratio in (1, 0.6, 0.27):
        found = measure(ELLIPSES[ratio], USUAL)
        shapes.plot(found.angles, found.exact[:, 0], c="k", lw=0.8)
        shapes.plot(found.angles, found.K[:, 0], ".", label=f"a/c = {ratio}")
    found = measure(PENNY, USUAL)
    for mode, name in enumerate(("I", "II", "III")):
        modes.plot(found.angles, found.exact[:, mode], c="k", lw=0.8)
        modes.plot(found.angles, found.K[:, mode], ".", label=f"$K_\\mathrm{{{name}}}$")
    for colour, tolerance in (("C0", USUAL), ("C1", FINE)):
        found = measure(ELLIPSES[0.6], tolerance)
        stated = 100 * along(found.result, "error")
        errors.plot(found.angles, stated, c=colour, label=f"tolerance {tolerance:g}")
        errors.plot(found.angles, 100 * found.errors, ".", c=colour)
    shapes.set(title="Ellipses", ylabel="$K_\\mathrm{I}$ [MPa√mm]")
    modes.set(title=PENNY.name, ylabel="K [MPa√mm]")
    errors.set(title=f"{ELLIPSES[0.6].name}: stated (lines) and true (dots)", ylabel="error [%]")
    for panel in (shapes, modes, errors):
        panel.set(xlabel="angle [°]", xticks=range(0, 361, 90))
        panel.margins(y=0.2)
        panel.legend(loc="upper center", ncols=4, columnspacing=0.8, handletextpad=0.3)
    errors.set_ylim(bottom=0)
    figure.savefig(HERE / "fronts.png", dpi=90)


if __name__ == "__main__":
    plot()
    fill(
        HERE / "README.md",
        usual=exact_table(EXACT, USUAL),
        fine=exact_table(TIGHT, FINE),
        modes=modes_table(),
        references=references_table(),
        toe=toe_table(),
        estimate=estimate_table(),
    )
