"""A surface coloured by a stress, with its colour bar."""

from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from fem_crack.core.arrays import Floats
from fem_crack.core.display import Unit
from fem_crack.fields.nodal import STRESSES
from fem_crack.output.scenes.plotter import colour_bar

_ABOVE, _BELOW = "#e8384f", "#b9b9c4"  # colours that the map does not have


def round_ticks(name: str, low: float, high: float, usual: float) -> Floats:
    """Return round ticks from low to high, over a range that is not lost in the usual stress."""
    low = 0.0 if name == "von_mises" else low
    return np.asarray(MaxNLocator(6).tick_values(low, max(high, low + 1e-3 * usual + 1e-12)))


def add_stress(
    plotter: Any,
    surface: Any,
    name: str,
    unit: Unit,
    shown: Floats,
    ticks: Floats,
    options: dict[str, Any],
) -> Any:
    """Add a surface in the colours of its array `name`, and return its actor.

    `shown` are the values that are in view, and `options` those of `add_mesh`.
    """
    options = dict(options)
    limits = options.pop("clim", None)
    labels = len(ticks) if limits is None else 5
    low, high = limits = (ticks[0], ticks[-1]) if limits is None else limits
    bar = colour_bar(plotter, unit.label(STRESSES[name]), labels)
    style = {"cmap": "viridis", "lighting": False, "reset_camera": False, "render": False}
    # The bar shows a further colour at each end that is passed.
    if shown.max() > high + 1e-3 * (high - low):
        style["above_color"], bar["above_label"] = _ABOVE, "over"
    if shown.min() < low - 1e-3 * (high - low):
        style["below_color"], bar["below_label"] = _BELOW, "under"
    while bar["title"] in plotter.scalar_bars:  # PyVista ties together the limits under one title
        bar["title"] += " "
    bar |= options.pop("scalar_bar_args", None) or {}
    return plotter.add_mesh(
        surface, scalars=name, clim=limits, scalar_bar_args=bar, **style | options
    )
