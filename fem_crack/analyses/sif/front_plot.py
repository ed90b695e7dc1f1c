"""K along the fronts of a solid."""

import numpy as np
from matplotlib.figure import Figure

from fem_crack.analyses.sif.result import FrontIntensity, SifResult
from fem_crack.core.arrays import Floats
from fem_crack.output.plots.axes import ordered_colours, panels
from fem_crack.results.display import display_of

_WORTH_DRAWING = 0.01  # K_II or K_III, beside the largest K


def along_the_fronts(result: SifResult) -> Figure:
    """Plot K_I with its error and the handbook's, and under it any K_II and K_III."""
    shown, fronts = display_of(result), result.fronts
    K = [np.array([(p.K_I, p.K_II, p.K_III) for p in f.points]) / shown.K.size for f in fronts]
    largest = np.abs(np.vstack(K)).max(axis=0)
    figure, axes = panels(2 if largest[1:].max() > _WORTH_DRAWING * largest.max() else 1)
    by_angle = all(front.points[0].angle is not None for front in fronts)
    colours = ordered_colours(len(fronts)) if len(fronts) > 1 else ["C0"]
    for number, (front, own, colour) in enumerate(zip(fronts, K, colours, strict=True)):
        x = _angles(front) if by_angle else _distances(front) / shown.length.size
        band = np.linalg.norm(own, axis=1) * [point.error for point in front.points]
        axes[0].plot(x, own[:, 0], ".-", c=colour, label=_name(result, number))
        axes[0].fill_between(x, own[:, 0] - band, own[:, 0] + band, color=colour, alpha=0.25, lw=0)
        if front.points[0].K_I_handbook is not None:
            formula = np.array([point.K_I_handbook for point in front.points]) / shown.K.size
            label = result.handbook if number == len(fronts) - 1 else None
            axes[0].plot(x, formula, "k--", lw=1, label=label)
        for panel in axes[1:]:
            for mode, style, name in ((1, "-", "$K_{II}$"), (2, ":", "$K_{III}$")):
                panel.plot(x, own[:, mode], style, c=colour, label=None if number else name)
    axes[0].set_ylabel(shown.K.label("$K_I$"))
    axes[0].ticklabel_format(axis="y", useOffset=False)
    for panel in axes[1:]:
        panel.set_ylabel(shown.K.label("K"))
    along = shown.length.label("distance along the front")
    axes[-1].set_xlabel("angle on the ellipse [°]" if by_angle else along)
    for panel in axes:
        panel.legend()
    return figure


def _angles(front: FrontIntensity) -> Floats:
    angles = np.unwrap([point.angle or 0.0 for point in front.points], period=360)
    return angles - 360 if angles[-1] > 360 else angles


def _distances(front: FrontIntensity) -> Floats:
    steps = np.diff([point.position for point in front.points], axis=0)
    return np.append(0.0, np.linalg.norm(steps, axis=1).cumsum())


def _name(result: SifResult, number: int) -> str:
    """Return what tells a front from the result's others."""
    front, fronts = result.fronts[number], result.fronts
    twins = [f for f in fronts if (f.crack, f.length) == (front.crack, front.length)]
    words = []
    if len({each.crack for each in fronts}) > 1:
        words.append(f"crack {front.crack}")
    if len(twins) > 1:
        words.append(f"front {[id(twin) for twin in twins].index(id(front))}")
    if len({each.length for each in fronts}) > 1:
        words.append(f"a = {display_of(result).length.with_name(front.length, 4)}")
    return ", ".join(words) or "finite elements"
