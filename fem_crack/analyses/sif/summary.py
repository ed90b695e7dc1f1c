"""K, T and J as a table."""

import math
from functools import partial

from fem_crack.analyses.common import reactions
from fem_crack.analyses.sif.result import (
    SOURCE_NAMES,
    PointIntensity,
    ShapeFit,
    SifResult,
    TipIntensity,
)
from fem_crack.core.display import Unit
from fem_crack.results.display import display_of, percent
from fem_crack.results.text_table import Column, Parts, TextTable, by_rows, quantity

_AS_IS = Unit("", 1.0)


def _handbook_gap(tip: TipIntensity) -> str:
    """Return how far the handbook's K is above the finite elements', in per cent."""
    if not (tip.K_I_handbook and tip.K_I and tip.unknowns):
        return "–"
    return f"{100 * (tip.K_I_handbook / tip.K_I - 1):+.2f}"


def _shear(mode: str, unit: Unit, point: TipIntensity | PointIntensity) -> str:
    """Return K_II or K_III as text, or zero if it is within the error of K_I."""
    K = getattr(point, mode)
    return unit.show(0.0 if K and abs(K) <= (point.error or 0.0) * abs(point.K_I) else K, 4)


def _largest_on_a_front(result: SifResult) -> list[str]:
    """Return where K_I is largest, which need not be at a key point."""
    if not result.fronts:
        return []
    shown = display_of(result)
    front, point = max(
        ((front, point) for front in result.fronts for point in front.points),
        key=lambda pair: pair[1].K_I,
    )
    place = f"({', '.join(shown.length.show(x, 4) for x in point.position)}) {shown.length.name}"
    angle = "" if point.angle is None else f"{point.angle:.4g}°, "
    size = f", for a = {shown.length.with_name(front.length, 4)}" if result.fronts[1:] else ""
    return [f"On the front K_I reaches {shown.K.with_name(point.K_I, 4)}, at {angle}{place}{size}."]


def _reference_gap(tip: TipIntensity) -> str:
    """Return how far the reference is above K_I in per cent, starred if beyond K's error."""
    if tip.reference_gap is None:
        return "–"
    return f"{100 * tip.reference_gap:+.2f}{' *' if tip.gap_exceeds_error else '  '}"


def _reference_verdict(result: SifResult, length: Unit) -> list[str]:
    """Return sentences on the reference's largest gap, and whether any is beyond K's own error."""
    lines, source = [], SOURCE_NAMES.get(result.source, result.source)
    if gaps := [tip for tip in result.tips if tip.reference_gap is not None]:
        worst = max(gaps, key=lambda tip: abs(tip.reference_gap or 0.0))
        gap, at = 100 * (worst.reference_gap or 0.0), length.with_name(worst.length)
        lines.append(f"Reference: its largest gap from {source} is {gap:+.2f} %, at a = {at}.")
    judged = [tip.gap_exceeds_error for tip in result.tips if tip.gap_exceeds_error is not None]
    if any(judged):
        lines.append(
            f"* The gap exceeds {source}'s own error at {sum(judged)} of {len(judged)} points."
        )
    elif judged:
        lines.append(f"The gap is within {source}'s own error at every point.")
    return lines


def _fit_lines(fit: ShapeFit, length: Unit) -> list[str]:
    """Return the fitted polynomial, what its variable is, its range and its gap."""
    low, high = fit.range
    at_end = [c * high**power for power, c in enumerate(fit.coefficients)]
    # Terms that cancel need more digits, for the printed polynomial to be the fitted one.
    digits = 6 + int(math.log10(max(sum(map(abs, at_end)) / (abs(sum(at_end)) or 1.0), 1.0)))
    text = f"{fit.coefficients[0]:.{digits}g}"
    for power, c in enumerate(fit.coefficients[1:], 1):
        text += f" {'-' if c < 0 else '+'} {abs(c):.{digits}g} x{f'^{power}' if power > 1 else ''}"
    return [
        f"Fit: Y = {text}",
        f"{fit.variable}: {length.with_name(fit.width, 6)}",
        f"It holds for x from {low:.4g} to {high:.4g}. Its largest gap from Y at the solved "
        f"lengths is {percent(fit.largest_gap)}.",
    ]


def summary(result: SifResult) -> Parts:
    """Return a table with a row for each length or, at one length, a column for each tip."""
    shown, tips = display_of(result), result.tips

    columns: list[Column] = [
        quantity("a", "length", shown.length),
        quantity("K_I", "K_I", shown.K),
        (shown.K.label("K_II"), partial(_shear, "K_II", shown.K)),
        (shown.K.label("K_III"), partial(_shear, "K_III", shown.K)),
        ("error [%]", lambda tip: "unknown" if tip.error is None else percent(tip.error)[:-2]),
        quantity("handbook", "K_I_handbook", shown.K),
        ("handbook − FE [%]", _handbook_gap),
        quantity("reference", "K_I_reference", shown.K),
        ("reference gap [%]", _reference_gap),
        quantity("Y", "Y", _AS_IS),
        quantity("T", "T", shown.stress, 4),
    ]
    if sum(tip.tip == 0 for tip in tips) > 1:
        table = by_rows(columns, tips)
    else:
        columns += [
            quantity("J", "J", Unit("kJ/m²", 1.0)),
            quantity("K_I by extrapolation", "K_I_displacement", shown.K),
            quantity("K_I by correlation", "K_I_correlation", shown.K),
            quantity("mouth opening", "mouth_opening", shown.length),
            quantity("load-line opening", "load_line_opening", shown.length),
            quantity("compliance", "compliance", shown.compliance),
            (
                shown.length.label("position"),
                lambda t: ", ".join(map(shown.length.show, t.position)),
            ),
        ]
        rows = [[name, *(cell(tip) for tip in tips)] for name, cell in columns]
        rows = [row for row in rows if set(row[1:]) != {"–"}]
        table = TextTable(
            ["", *(tip.name or f"tip {tip.tip}" for tip in tips)], rows, labelled=True
        )
    parts: Parts = [table, "", *_largest_on_a_front(result)]
    if result.reactions and sum(tip.tip == 0 for tip in tips) == 1:
        parts[2:2] = [reactions.text_table(result.reactions, shown), ""]
    if tips[0].Y_definition:
        parts.append(f"Y = {tips[0].Y_definition}")
    if result.handbook:
        parts.append(f"Handbook: {result.handbook}")
    parts += _reference_verdict(result, shown.length)
    if result.fit:
        parts += _fit_lines(result.fit, shown.length)
    return parts
