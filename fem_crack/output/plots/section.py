"""The section of a part through its part-through crack."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

from fem_crack.case.case import Tables
from fem_crack.core.display import Unit
from fem_crack.intensity.flaws.choice import formula_of
from fem_crack.output.plots.axes import panels
from fem_crack.problem.surface_crack import has_surface_crack, surface_crack_of


class CrackedSection(NamedTuple):
    """A section's material and its cracks, in mm, as a `PartThroughFormula` has them."""

    thickness: float
    spans: tuple[tuple[float, float], ...]
    outlines: list[list[complex]]
    labels: tuple[str, str]
    reach: float  # how far along the face the cracks go


def cracked_section(tables: Tables) -> CrackedSection:
    """Return the case's section, or raise InputError if no formula knows its shape."""
    labels = "along the surface", "depth"
    if has_surface_crack(tables) and not any(crack.depth or crack.height for crack in tables.crack):
        plate = surface_crack_of(tables)  # King's models try every depth
        spans = ((-plate.width / 2, plate.width / 2),)
        return CrackedSection(plate.thickness, spans, [], labels, plate.half_length)
    formula, crack = formula_of(tables), tables.crack[0]
    if crack.orientation:
        along = "along the axis" if crack.orientation == "axial" else "round the wall, unrolled"
        labels = along, f"from the {crack.side or 'inner'} face"
    elif not has_surface_crack(tables):
        labels = "from the crack's mouth", "z"
    outlines = formula.outlines()
    reach = max(abs(place.real) for place in outlines[0])
    return CrackedSection(formula.thickness, formula.spans, outlines, labels, reach)


def shown_range(section: CrackedSection, margin: float) -> tuple[float, float]:
    """Return the stretch of the face to draw: the cracks and any hole, with a margin in mm."""
    inner = min(0.0, *(end for _, end in section.spans))
    low, high = min(start for start, _ in section.spans), max(end for _, end in section.spans)
    return max(inner - margin, low), min(margin, high)


def draw_material(axes: Any, section: CrackedSection, margin: float, length: Unit) -> None:
    """Draw the section without its cracks. Dotted ends mean that the part goes on."""
    (low, high), t = shown_range(section, margin), section.thickness / length.size
    for span in section.spans:
        ends = np.clip(span, low, high)
        axes.fill_between(ends / length.size, 0, t, fc="#e4e9f0", ec="none")
        axes.hlines([0, t], *ends / length.size, color="k", lw=1)
        styles = ["-" if end == own else ":" for end, own in zip(ends, span, strict=True)]
        axes.vlines(ends / length.size, 0, t, color="k", lw=1, ls=styles)
    axes.yaxis.set_inverted(True)
    xlabel, ylabel = map(length.label, section.labels)
    axes.set(aspect="equal", xlabel=xlabel, ylabel=ylabel)


def section_figure(section: CrackedSection, length: Unit) -> Figure:
    """Draw the part's section through the crack."""
    margin = max(3 * section.reach, 2 * section.thickness)
    low, high = shown_range(section, margin)
    height = 7 * min(section.thickness / (high - low), 0.8) + 1
    figure, (axes,) = panels(size=(7, height), grid=False)
    draw_material(axes, section, margin, length)
    for outline in section.outlines:
        corner = complex(outline[-1].real, outline[0].imag)  # which closes a quarter ellipse
        places = np.array([*outline, corner]) / length.size
        axes.fill(places.real, places.imag, c="#d00000")
    return figure
