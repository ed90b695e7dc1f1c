"""The figures and axes that every plot starts from: new ones, or those that the user lent."""

import io
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from fem_crack.output.plots.borrowed import borrow

# A function that draws each plot, by the name that it is saved under.
Plots = dict[str, Callable[[], Figure]]


class Plot(Figure):
    """A figure that a notebook shows even where pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        self.savefig(image := io.BytesIO(), format="png", dpi=100)
        return image.getvalue()


def side_by_side(count: int) -> tuple[Figure, list[Any]]:
    """Return a figure and its `count` panels, at most three to a row."""
    if stand_in := borrow(count, stacked=False):
        return stand_in, stand_in.panels
    columns = min(count, 2 if count == 4 else 3)
    rows = math.ceil(count / columns)
    figure = Plot(figsize=(max(4.6 * columns, 7), 3.8 * rows + 0.3), layout="constrained")
    axes = [figure.add_subplot(rows, columns, index + 1) for index in range(count)]
    _add_grids(axes)
    return figure, axes


def panels(
    rows: int = 1, *, size: tuple[float, float] | None = None, grid: bool = True
) -> tuple[Figure, Any]:
    """Return a figure with one panel, or with a second, lower one that shares its x axis.

    `size`, in inches, and `grid` apply only to a figure of our own, and never to the user's axes.
    """
    if stand_in := borrow(rows, stacked=rows > 1):
        return stand_in, stand_in.panels
    figure = Plot(figsize=size or (7, 3.2 + 1.3 * rows), layout="constrained")
    axes = figure.subplots(rows, sharex=True, squeeze=False, height_ratios=[2, 1][:rows])[:, 0]
    if grid:
        _add_grids(axes)
    return figure, axes


def _add_grids(axes: Any) -> None:
    for panel in axes:
        panel.grid(alpha=0.3)
        panel.set_axisbelow(True)


def ordered_colours(count: int) -> Any:
    """Return colours for curves that follow in order, from a perceptually uniform map."""
    return colormaps["viridis"](np.linspace(0, 0.88, count))


def log_if_wide(panel: Any, axis: str, values: Any, ratio: float = 20) -> bool:
    """Make the "x" or "y" axis logarithmic if the values are positive and span over `ratio`.

    Return whether it was made so.
    """
    if wide := bool(0 < ratio * values.min() < values.max()):
        panel.set(**{f"{axis}scale": "log"})
    return wide


def as_text(label: str) -> str:
    """Return a label with its dollar signs escaped, which Matplotlib would read as a formula."""
    return label.replace("$", r"\$")


def step_columns(rows: list[Any], *names: str) -> dict[str, Any]:
    """Return the named attributes of the rows for each tip, shape (name, row), with None as NaN.

    The keys are endings for a legend's labels, such as ", tip 1". That of a single tip is empty.
    """
    tips = sorted({row.tip for row in rows})
    named = {row.tip: getattr(row, "name", None) for row in rows}
    if len(set(named.values()) - {None}) < len(tips):
        named = {tip: f"tip {tip}" for tip in tips}
    return {
        (f", {named[tip]}" if len(tips) > 1 else ""): np.array(
            [[getattr(row, name) for row in rows if row.tip == tip] for name in names], float
        )
        for tip in tips
    }
