"""J against the load, and the load against the displacements."""

from functools import partial

import numpy as np
from matplotlib.figure import Figure

from fem_crack.analyses.plastic.result import PlasticResult
from fem_crack.output.plots.axes import Plots, side_by_side
from fem_crack.results.display import display_of


def figures(result: PlasticResult) -> Plots:
    return {"J": partial(_load_path, result)}


def _load_path(result: PlasticResult) -> Figure:
    """Plot J against the load, beside the load against the mouth's opening."""
    shown, names = display_of(result), ("load_factor", "J", "J_elastic", "CMOD", "load_line")
    rows = [[0.0] * len(names), *([getattr(s, name) for name in names] for s in result.steps)]
    factors, J, elastic, mouth, load_line = np.array(rows, float).T
    figure, (driving, record) = side_by_side(2)
    driving.plot(factors, J / shown.J.size, "o-", ms=3, label="elastic-plastic")
    driving.plot(factors, elastic / shown.J.size, "--", label="elastic, K²/E′")
    driving.set(xlabel="multiple of the load", ylabel=shown.J.label("J"))
    record.plot(mouth / shown.length.size, factors, "o-", ms=3, label="mouth")
    if np.isfinite(load_line).all():
        record.plot(load_line / shown.length.size, factors, "s-", ms=3, label="load line")
    record.set(xlabel=shown.length.label("displacement"), ylabel="multiple of the load")
    if (limit := result.limit_load_factor) and limit < 1.5 * factors[-1]:
        driving.axvline(limit, c="0.4", ls=":", label="limit load")
        record.axhline(limit, c="0.4", ls=":")
    driving.legend()
    record.legend()
    return figure
