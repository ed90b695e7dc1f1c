"""Fit a growth law to rates, or to the a-N curves themselves. Units are m/cycle and MPa√m.

The laws are the library's own rate functions, so a fit is exactly what `grow` will run.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import stats
from scipy.optimize import least_squares

from fem_crack.lab.segments import best_segments
from fem_crack.model import laws
from fem_crack.model.arrays import Floats, Ints
from fem_crack.model.errors import InputError, suggest
from fem_crack.model.schema import validated

K_UNIT = "MPa*sqrt(m)"
K_CONSTANTS = ("Kc", "threshold")
_KINDS: dict[str, Any] = {
    "paris": laws.Paris,
    "piecewise-paris": laws.PiecewiseParis,
    "walker": laws.Walker,
    "forman": laws.Forman,
    "nasgro": laws.Nasgro,
}
_LOGGED = ("C", "Kc", "join")  # constants that are fitted as their logarithms
_MOST_POINTS = 40_000  # more are thinned evenly
_AGREEMENT = 0.7  # the most, in ln rate, between a fit to the curves and one to the rates
_NO_RATE = 1e-40


class Points(NamedTuple):
    delta_K: Floats
    rate: Floats
    ratio: Floats  # as the law sees it
    specimen: Ints


class Curves(NamedTuple):
    """Every interval between two readings, as the two points of Gauss's rule."""

    delta_K: Floats  # [interval, 2]
    ratio: Floats
    growth: Floats  # in m
    cycles: Floats
    specimen: Ints  # in runs


@dataclass(frozen=True)
class Fit:
    law: str
    constants: dict[str, float]
    intervals: dict[str, tuple[float, float]]  # 95 %, of the constants that were free
    residuals: Floats  # ln(measured / fitted)


def rows_of(table: Any, rows: Any) -> Any:
    """Of points or of curves."""
    return type(table)(*(column[rows] for column in table))


def growth_table(law: str, constants: Mapping[str, float], factor: float = 1.0) -> dict[str, Any]:
    """As a case states it, with every rate times a factor."""
    table: dict[str, Any] = {"law": law}
    if law == "piecewise-paris":
        slopes = [value for name, value in constants.items() if name.startswith("m")]
        joins = sorted(value for name, value in constants.items() if name.startswith("join"))
        C = factor * constants["C"] * np.cumprod([1.0, *np.power(joins, -np.diff(slopes))])
        table["segments"] = [[float(c), m] for c, m in zip(C, slopes, strict=True)]
        table["breakpoints"] = [f"{join!r} {K_UNIT}" for join in joins]
    else:
        table |= {k: f"{v!r} {K_UNIT}" if k in K_CONSTANTS else v for k, v in constants.items()}
        table["C"] *= factor
    return {**table, "rate_unit": "m/cycle", "k_unit": K_UNIT}


def rates_of(table: Mapping[str, Any], delta_K: Floats, ratio: Floats) -> Floats:
    law = validated(_KINDS[table["law"]], table).build(None)
    pairs = zip(
        delta_K.ravel().tolist(),
        np.broadcast_to(ratio, delta_K.shape).ravel().tolist(),
        strict=True,
    )
    return np.reshape([law.rate(K, R, law.constants) for K, R in pairs], delta_K.shape)


def _starts(
    law: str, points: Points, segments: int | None, overlap: int
) -> dict[str, tuple[float, float, float]]:
    """Each constant's first guess and bounds."""
    x, y, free = np.log(points.delta_K), np.log(points.rate), (1e-200, 1e200)
    if law == "piecewise-paris":
        line, joins = best_segments(x, y, segments, len(x) / overlap)
        found = {"C": (math.exp(line[0]), *free)}
        found |= {f"m{k}": (m, 0.01, 30.0) for k, m in enumerate(line[1:], 1)}
        edges = np.exp([x.min(), *(joins[1:] + joins[:-1]) / 2, x.max()])
        return found | {
            f"join{k + 1}": (math.exp(at), edges[k], edges[k + 1]) for k, at in enumerate(joins)
        }
    slope, intercept = np.polyfit(x, y, 1)
    if not 0 < slope < 30:
        raise InputError(
            f"the rate goes as ΔK to the power {slope:.3g}, which no law fits; check the columns"
        )
    C, m = (math.exp(intercept), *free), (slope, 0.01, 30.0)
    peak = float((points.delta_K / (1 - points.ratio)).max())
    Kc = (1.5 * peak, 1.0001 * peak, 100 * peak)
    if law == "nasgro":
        least = float(points.delta_K.min())
        shape = {"p": (0.5, 0.0, 3.0), "q": (0.5, 0.0, 3.0), "Kc": Kc}
        return {"C": C, "n": m, **shape, "threshold": (0.5 * least, 1e-3 * least, 5 * least)}
    more = {"walker": {"gamma": (0.5, 0.0, 1.5)}, "forman": {"Kc": Kc}}
    return {"C": C, "m": m, **more.get(law, {})}


def fit_law(
    law: str,
    points: Points,
    fixed: Mapping[str, float],
    segments: int | None = None,
    overlap: int = 1,
    curves: Curves | None = None,
) -> Fit:
    """`overlap` is how many neighbouring points share their readings."""
    every = math.ceil(len(points.rate) / _MOST_POINTS)
    some = rows_of(points, slice(None, None, every))
    if len(some.rate) < 3 or np.ptp(np.log(some.delta_K)) < 0.01:
        raise InputError("a fit needs three or more valid points, over a range of ΔK")
    starts = _starts(law, some, segments, overlap)
    extras = {"alpha": 2.0, "peak_over_flow": 0.3, "C_th": 0.0} if law == "nasgro" else {}
    for name in fixed.keys() - starts.keys() - extras.keys():
        raise InputError(
            f"fix: {law} has no constant '{name}'; {suggest(name, [*starts, *extras])}"
        )
    names = [name for name in starts if name not in fixed]
    if "gamma" in names and np.ptp(some.ratio) < 0.05:
        raise InputError(
            "Walker's gamma needs two or more stress ratios; add them, or --fix gamma=0.5"
        )
    if len(some.rate) <= len(names) or not names:
        raise InputError(f"{len(some.rate)} valid points cannot fix {len(names)} free constants")
    logged = np.array([name.rstrip("0123456789") in _LOGGED for name in names])
    limits = np.array([starts[name] for name in names]).T
    limits[:, logged] = np.log(limits[:, logged])
    start, low, high = limits

    def natural(x: Floats) -> list[float]:
        return np.where(logged, np.exp(np.clip(x, -600, 600)), x).tolist()

    def constants(x: Floats) -> dict[str, float]:
        known = {**extras, **fixed, **dict(zip(names, natural(x), strict=True))}
        return {name: known[name] for name in (*starts, *extras)}

    def rates(x: Floats, delta_K: Floats, ratio: Floats) -> Floats:
        return np.clip(rates_of(growth_table(law, constants(x)), delta_K, ratio), _NO_RATE, 1e10)

    def misfit(x: Floats, chosen: Points = some) -> Floats:
        return np.log(chosen.rate / rates(x, chosen.delta_K, chosen.ratio))

    if "C" in names:
        start[0] += np.median(misfit(start))
    settings = {"bounds": (low, high), "x_scale": "jac", "xtol": 1e-12, "ftol": 1e-12}
    solved = least_squares(misfit, start, max_nfev=200, **settings)
    x = solved.x
    if curves:
        x = least_squares(_curve_misfit(curves, rates, x), x, max_nfev=100, **settings).x
        if np.abs(misfit(x) - solved.fun).max() > _AGREEMENT:
            raise InputError(
                "the a-N curves and the rates give very different laws; look for cycles of "
                "initiation or a wrong count, and remove those lines"
            )
    residuals = misfit(x, points)
    if (np.abs(residuals) > 20).any():
        raise InputError(
            "with the fixed constants, the law gives no rate at some points; change them"
        )
    reach = _half_widths(solved.jac, solved.fun, some.specimen, overlap)
    reach = np.hypot(reach, x - solved.x)  # the two ways of fitting differ by that much
    ends = zip(
        natural(np.maximum(x - reach, low)), natural(np.minimum(x + reach, high)), strict=True
    )
    return Fit(law, constants(x), dict(zip(names, ends, strict=True)), residuals)


def _curve_misfit(
    curves: Curves, rates: Callable[[Floats, Floats, Floats], Floats], start: Floats
) -> Callable[[Floats], Floats]:
    """Cycles to reach each reading, less those measured, over the life that was first predicted."""
    firsts = np.flatnonzero(np.diff(curves.specimen, prepend=-1))
    counts = np.diff(firsts, append=len(curves.specimen))

    def spent(x: Floats) -> Floats:
        return curves.growth * (1 / rates(x, curves.delta_K, curves.ratio[:, None])).mean(axis=1)

    scale = np.repeat(np.abs(np.add.reduceat(spent(start), firsts)) * np.sqrt(counts), counts)

    def misfit(x: Floats) -> Floats:
        excess = spent(x) - curves.cycles
        total = excess.cumsum()
        return (total - np.repeat((total - excess)[firsts], counts)) / scale

    return misfit


def _half_widths(jacobian: Floats, residuals: Floats, specimen: Ints, overlap: int) -> Floats:
    """The widest of three estimates: for independent points, for neighbours that are correlated
    (Newey and West), and for whole specimens that differ."""
    count, free = jacobian.shape
    influence = jacobian @ np.linalg.inv(jacobian.T @ jacobian + 1e-12 * np.eye(free))
    shares, spare = influence * residuals[:, None], count - free
    plain = (influence**2).sum(axis=0) * (residuals @ residuals) / spare
    lag = min(overlap + int(count**0.33), count // 3 + 1)
    moving = np.pad(shares, ((lag, lag), (0, 0))).cumsum(axis=0)
    serial = ((moving[lag:] - moving[:-lag]) ** 2).sum(axis=0) / lag * count / spare
    widths = stats.t.ppf(0.975, max(spare / overlap, 1)) * np.sqrt(np.maximum(plain, serial))
    if (groups := len(np.unique(specimen))) > 2:
        totals = np.array([np.bincount(specimen, column) for column in shares.T])
        between = (totals**2).sum(axis=1) * groups / (groups - 1)
        widths = np.maximum(widths, stats.t.ppf(0.975, groups - 1) * np.sqrt(between))
    return widths


def threshold_of(delta_K: Floats, rate: Floats) -> float | None:
    """ASTM E647's: ΔK at 1e-10 m/cycle, on a line through five or more points up to 1e-9."""
    near = (rate >= 0.9e-10) & (rate <= 1.001e-9)
    if near.sum() < 5 or rate[near].min() > 2e-10 or rate[near].max() < 5e-10:
        return None
    return float(np.exp(np.polyfit(np.log(rate[near] / 1e-10), np.log(delta_K[near]), 1)[1]))
