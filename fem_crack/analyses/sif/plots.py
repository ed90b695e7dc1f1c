"""K against crack length, beside the handbook's and the user's reference."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from fem_crack.analyses.sif.front_plot import along_the_fronts
from fem_crack.analyses.sif.result import SOURCE_NAMES, SifResult
from fem_crack.output.plots.axes import Plots, panels, step_columns
from fem_crack.output.plots.curves import smooth_curve
from fem_crack.results.display import display_of


def figures(result: SifResult) -> Plots:
    """Return the plots of K against length, if there are several, and along any fronts."""
    plots: Plots = {}
    if sum(tip.tip == 0 for tip in result.tips) > 1:
        plots["K-a"] = partial(_numerical_against_handbook, result)
    if result.fronts:
        plots["K-front"] = partial(along_the_fronts, result)
    return plots


def _numerical_against_handbook(result: SifResult) -> Figure:
    """Plot K against length and, where there are both, the handbook's gap from the FE value."""
    shown = display_of(result)
    compared = result.source == "fe" and all(tip.K_I_handbook for tip in result.tips)
    has_reference = any(tip.K_I_reference is not None for tip in result.tips)
    figure, axes = panels(2 if compared or has_reference else 1)
    names = ("length", "K_I", "K_II", "K_I_handbook", "error")
    method = {"fe": "finite elements"}.get(result.source, result.handbook or result.source)
    for index, (label, columns) in enumerate(step_columns(result.tips, *names).items()):
        lengths, K_I, K_II, handbook, error = columns[:, columns[0].argsort()]
        lengths = lengths / shown.length.size
        if compared and (index == 0 or result.fronts):
            curve = smooth_curve(lengths, handbook / shown.K.size)
            axes[0].plot(*curve, "k-", lw=1, label=None if index else result.handbook)
        (dots,) = axes[0].plot(lengths, K_I / shown.K.size, "o", label=f"$K_I$, {method}{label}")
        # K may jump at a zone's border, and the tips do not say between which two that lies.
        if not (compared or has_reference) and not (result.case or {}).get("zone"):
            axes[0].plot(*smooth_curve(lengths, K_I / shown.K.size), c=dots.get_color())
        if np.abs(K_II).max() > 5e-3 * np.abs(K_I).max():
            (dots,) = axes[0].plot(lengths, K_II / shown.K.size, "s", label=f"$K_{{II}}${label}")
            if not (result.case or {}).get("zone"):
                axes[0].plot(*smooth_curve(lengths, K_II / shown.K.size), "--", c=dots.get_color())
        if compared:
            axes[1].errorbar(lengths, 100 * (handbook / K_I - 1), 100 * error, fmt="o-", capsize=3)
    if compared:
        axes[1].axhline(0, color="k", lw=0.8)
        axes[1].set_ylabel("handbook − FE [%]")
    if has_reference:
        _add_reference(result, axes)
    axes[0].set_ylabel(shown.K.label("K"))
    axes[-1].set_xlabel(shown.length.label("crack length a"))
    axes[0].legend()
    return figure


def _add_reference(result: SifResult, axes: Any) -> None:
    """Draw the user's K on the first axes and, on any second, its gap beside K's own error."""
    shown, source = display_of(result), SOURCE_NAMES.get(result.source, result.source)
    names = ("length", "K_I_reference", "reference_gap", "K_I", "K_II", "error")
    tips = [tip for tip in result.tips if tip.K_I_reference is not None]
    for index, columns in enumerate(step_columns(tips, *names).values()):
        lengths, K, gap, K_I, K_II, error = columns[:, columns[0].argsort()]
        lengths = lengths / shown.length.size
        label = None if index else "reference"
        axes[0].plot(lengths, K / shown.K.size, "x", color="C3", label=label)
        axes[0].plot(*smooth_curve(lengths, K / shown.K.size), "--", color="C3", lw=1)
        for panel in axes[1:]:
            band = 100 * error * np.hypot(K_I, K_II) / np.where(np.isnan(gap), np.nan, abs(K_I))
            of_band = None if index or np.isnan(band).all() else f"{source}'s own error"
            panel.fill_between(lengths, -band, band, color="0.8", label=of_band)
            panel.plot(lengths, 100 * gap, "x--", color="C3", lw=1, label=label)
    for panel in axes[1:]:
        for handbook in panel.containers[:1]:
            handbook.set_label("handbook")
        panel.set_ylabel(f"gap from {source} [%]")
        panel.legend()
