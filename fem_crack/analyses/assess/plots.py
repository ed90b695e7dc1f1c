"""The failure assessment diagram."""

from functools import partial

import numpy as np
from matplotlib.figure import Figure

from fem_crack.analyses.assess.result import AssessResult
from fem_crack.analyses.assess.summary import METHODS
from fem_crack.output.plots.axes import Plots, panels
from fem_crack.results.display import display_of


def figures(result: AssessResult) -> Plots:
    return {"diagram": partial(_diagram, result)}


def _diagram(result: AssessResult) -> Figure:
    """Plot the line, the flaw's points, and their way as the flaw grows or tears."""
    figure, (axes,) = panels()
    Lr, Kr = np.transpose(result.line)
    axes.fill_between(Lr, Kr, color="C2", alpha=0.1, lw=0)
    axes.plot(Lr, Kr, c="k", label=METHODS[result.method])
    if len(result.path) > 1 and result.critical_length:
        size = display_of(result).length.with_name(result.critical_length, 3)
        way = np.array([(point.Lr, point.Kr) for point in result.path])
        axes.plot(*way.T, "--", c="C1", label="the flaw at other sizes")
        end = way[0 if result.critical_length < result.length else -1]
        axes.plot(*end, "*", c="C3", ms=11, label=f"critical size, {size}")
    if result.tearing:
        way = np.array([(point.Lr, point.Kr) for point in result.tearing.path])
        axes.plot(*way.T, ".-", c="C4", label="as it tears")
    places = {(round(point.Lr, 3), round(point.Kr, 3)): point for point in result.points[::-1]}
    for marker, point in zip("os^vD" * len(places), reversed(places.values()), strict=False):
        axes.plot(
            point.Lr, point.Kr, marker, c="C0", label=point.name if len(places) > 1 else "flaw"
        )
    verdict = "Acceptable" if result.acceptable else "Not acceptable"
    axes.set(xlabel="$L_r$", ylabel="$K_r$", xlim=(0, None), ylim=(0, None))
    axes.set_title(f"{verdict}: the reserve on load is {result.reserve_factor:.3g}")
    axes.legend(fontsize="small")
    return figure
