"""The law and the spectrum that a life was made from."""

from functools import partial

import numpy as np
from matplotlib.figure import Figure

from fem_crack.analyses.grow.result import Grown
from fem_crack.output.plots.axes import Plots, as_text, panels
from fem_crack.results.display import display_of
from fem_crack.results.frames import stated_model


def input_figures(result: Grown) -> Plots:
    plots: Plots = {}
    if any(law.points for law in result.law_curves):
        plots["law"] = partial(_laws, result)
    if result.exceedances:
        plots["exceedances"] = partial(_exceedances, result)
    return plots


def _laws(result: Grown) -> Figure:
    """Plot each law, and shade the ranges of K that the run met."""
    shown, (figure, (axes,)) = display_of(result), panels()
    for law in (law for law in result.law_curves if law.points):
        ranges, rates = np.transpose(law.points) / [[shown.K.size], [shown.rate.size]]
        axes.loglog(ranges, rates, label=as_text(law.zone or "the case's law"))
    if met := [
        step.delta_K / shown.K.size for step in getattr(result, "steps", ()) if step.delta_K
    ]:
        axes.axvspan(
            min(met), max(met), color="C1", alpha=0.15, lw=0, label="largest ΔK in the run"
        )
    axes.set(xlabel=shown.K.label("ΔK"), ylabel=shown.rate.label("da/dN"))
    axes.set_title(f"At R = {result.law_curves[0].ratio:.3g}", fontsize="medium")
    axes.legend()
    return figure


def _exceedances(result: Grown) -> Figure:
    """Plot levels against the cycles that reach them: as loads, if one alone is cyclic."""
    shown, (figure, (axes,)) = display_of(result), panels()
    size, label = 1.0, "multiple of the load"
    cyclic = [load for load in stated_model(result).load if not load.steady]
    for kind, unit in (
        ("stress", shown.stress),
        ("pressure", shown.stress),
        ("force", shown.force),
    ):
        value = getattr(cyclic[0], kind) if len(cyclic) == 1 else None
        if isinstance(value, float):
            size, label = value / unit.size, unit.label(f"cyclic {kind}")
    for number, each in enumerate(result.exceedances):
        name = f", history {number}" if len(result.exceedances) > 1 else ""
        for what, pairs, dashes in (("peaks", each.peaks, "-"), ("valleys", each.valleys, "--")):
            levels, counts = np.transpose([(pairs[0][0], min(pairs[0][1], 1) / 2), *pairs])
            axes.step(counts, size * levels, dashes, c=f"C{number}", label=what + name)
    axes.set(xscale="log", xlabel="cycles per pass that reach the level", ylabel=label)
    axes.legend()
    return figure
