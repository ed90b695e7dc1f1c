"""The frame that every plot shares."""

from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter


def panels(rows: int = 1) -> tuple[Figure, Any]:
    figure = Figure(figsize=(7, 3.2 + 1.3 * rows), layout="constrained")
    axes = figure.subplots(rows, sharex=True, squeeze=False, height_ratios=[2, 1][:rows])[:, 0]
    for panel in axes:
        panel.grid(alpha=0.3)
    return figure, axes


def plain_log_ticks(axis: Any) -> None:
    """20, and not 2 × 10¹."""
    axis.set_major_formatter(LogFormatter())
    axis.set_minor_formatter(LogFormatter(minor_thresholds=(2, 0.6)))
