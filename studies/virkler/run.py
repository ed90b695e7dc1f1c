"""Fit on half of Virkler's 68 tests, and predict the other half."""

import os
import tempfile
from pathlib import Path

import numpy as np
from scipy.io import loadmat

import fem_crack
from studies.pages import fill, number, panels, table

HERE = Path(__file__).parent
CASE = fem_crack.load_case(HERE / "mt.toml")
FITS = {
    "Paris, secant rates": {"method": "secant"},
    "Paris, seven-point polynomial": {},
    "Piecewise, secant rates": {"method": "secant", "law": "piecewise-paris"},
    "Paris, fitted to the a-N curves": {"method": "secant", "fit_to": "curves"},
    "Piecewise, fitted to the a-N curves": {
        "method": "secant",
        "law": "piecewise-paris",
        "fit_to": "curves",
    },
}


def measurements(folder: Path) -> tuple[np.ndarray, np.ndarray]:
    """Lengths, and cycles [reading, specimen]."""
    values = loadmat(folder / "growth" / "virkler.mat")["v"]
    return values[:, 0], values[:, 1:]


def fit(
    lengths: np.ndarray, cycles: np.ndarray, case: fem_crack.Case = CASE, **options: str
) -> fem_crack.DadnResult:
    columns = {f"N{k}": column for k, column in enumerate(cycles.T)}
    return fem_crack.dadn({"a [mm]": lengths, **columns}, case, **options)


def pooled(lengths: np.ndarray, cycles: np.ndarray) -> dict:
    """All the specimens' secant rates, with ASTM E647's K and with ours."""
    a = np.linspace(8, 51, 200)
    K = 60.35 * np.sqrt(np.pi * a / np.cos(np.pi * a / 152.4))
    with tempfile.TemporaryDirectory() as folder:
        np.save(file := Path(folder, "k.npy"), np.column_stack([a, K]))
        tabled = CASE.with_values({"solve.k": {"file": file, "k_unit": "N/mm^1.5"}})
        cases = {"The plain secant formula": tabled, "Finite elements": CASE}
        return {name: fit(lengths, cycles, c, method="secant").fit for name, c in cases.items()}


def predict(growth: dict) -> fem_crack.GrowResult:
    return fem_crack.grow(CASE.with_values({"growth": growth}))


def bias_table(result: fem_crack.DadnResult, lengths: np.ndarray, cycles: np.ndarray) -> str:
    """The secant fit's shortfall on its own specimens, taken apart."""
    spent = np.diff(cycles, axis=0)
    delta_K = np.reshape(result.delta_K, spent.shape[::-1])[0]
    mean, geometric = spent.mean(axis=1).sum(), np.exp(np.log(spent).mean(axis=1)).sum()
    line = (np.diff(lengths) / 1000 / (result.fit.C * delta_K**result.fit.m)).sum()
    rows = [
        ["The mean of the measured lives", number(mean), ""],
        [
            "Each interval at its geometric mean rate",
            number(geometric),
            f"{100 * (geometric / mean - 1):+.1f}",
        ],
        ["Each interval on the fitted line", number(line), f"{100 * (line / mean - 1):+.1f}"],
    ]
    return table(["Odd-numbered specimens", "Cycles", "Difference [%]"], rows)


def main(folder: Path) -> None:
    lengths, cycles = measurements(folder)
    odd, even = cycles[:, 0::2], cycles[:, 1::2]
    results = {name: fit(lengths, odd, **options) for name, options in FITS.items()}
    lives = {name: predict(result.fit.growth) for name, result in results.items()}
    rows = [
        [name, len(results[name].fit.growth.get("segments", [0])), number(life.cycles)]
        + [f"{100 * (life.cycles / half[-1].mean() - 1):+.1f}" for half in (odd, even)]
        for name, life in lives.items()
    ]
    first = results["Paris, secant rates"]
    upper = predict(first.fit.design_growth)
    figure, (rates, curves) = panels(2)
    rates.loglog(first.delta_K, first.rate, ".", ms=1, c="0.5")
    spans = np.array([min(first.delta_K), max(first.delta_K)])
    rates.plot(spans, first.fit.C * spans**first.fit.m)
    rates.set(xlabel="ΔK [MPa√m]", ylabel="da/dN [m/cycle]", title="Fitted: odd-numbered specimens")
    rates.set_xticks([8, 10, 15, 20, 25], ["8", "10", "15", "20", "25"], minor=False)
    rates.tick_params(axis="x", which="minor", labelbottom=False)
    curves.plot(even / 1000, lengths, c="0.7", lw=0.6)
    shown = {
        name: lives[name] for name in ("Paris, secant rates", "Piecewise, fitted to the a-N curves")
    }
    for name, life in {**shown, "Paris, mean + 2 SD": upper}.items():
        steps = [(step.cycles / 1000, step.length) for step in life.steps if step.tip == 0]
        curves.plot(*zip(*steps, strict=True), "o:", ms=4, label=name)
    curves.set(xlabel="N [thousands]", ylabel="a [mm]", title="Predicted: even-numbered specimens")
    curves.legend(fontsize="x-small", loc="lower right")
    figure.savefig(HERE / "prediction.png", dpi=90)
    rows_of_all = [
        [
            name,
            f"{law.m:.3f}",
            "{:.3f} to {:.3f}".format(*law.intervals["m"]),
            f"{law.C:.3g}",
            f"{law.scatter:.3f}",
            f"{law.specimen_scatter:.3f}",
        ]
        for name, law in pooled(lengths, cycles).items()
    ]
    headings = ["K", "m", "95 %", "C", "Scatter of log₁₀ rate", "Between specimens"]
    fill(
        HERE / "README.md",
        pooled=table(headings, rows_of_all),
        lives=table(
            ["Fit to the odd", "Segments", "Life", "Against the odd [%]", "Against the even [%]"],
            rows,
        )
        + f"\n\nThe upper curve gives {number(upper.cycles)} cycles; "
        f"the shortest of all 68 lives is {number(cycles[-1].min())}.",
        bias=bias_table(first, lengths, odd),
    )


if __name__ == "__main__":
    if "FEM_CRACK_DATA" in os.environ:
        main(Path(os.environ["FEM_CRACK_DATA"]))
    else:
        print("Skipped: set FEM_CRACK_DATA to a folder that holds growth/virkler.mat.")
