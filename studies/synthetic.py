"""Synthetic test records, computed from a known law or a known J-R curve.

They share no code with the reduction: K is the handbook's, and compliance is by the standard's
forward formulas, where the reduction uses its inverse ones.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import brentq

import fem_crack

E, NU, WIDTH, THICKNESS, START, FLOW = 205_000.0, 0.3, 50.0, 25.0, 27.0, 550.0


def growth_record(
    case: fem_crack.Case, rate: Callable, lengths: np.ndarray, noise: float = 0.0, seed: int = 0
) -> dict:
    """`rate` gives m/cycle from K_max in MPa√m. `noise` is the readings' standard deviation."""
    fine = np.linspace(lengths[0], lengths[-1], 480)
    tips = fem_crack.sif(case.with_values({"solve.k": "handbook"}), fine).tips
    K = np.array([tip.K_I for tip in tips if tip.tip == 0])
    finer = np.linspace(lengths[0], lengths[-1], 50_000)
    cycles = cumulative_trapezoid(1e-3 / rate(np.interp(finer, fine, K)), finer, initial=0)
    read = lengths + np.random.default_rng(seed).normal(0, noise, len(lengths))
    return {"cycles": np.interp(lengths, finer, cycles), "a [mm]": read}


def toughness_case(kind: str) -> fem_crack.Case:
    return fem_crack.Case(
        part={"kind": kind, "width": WIDTH, "thickness": THICKNESS},
        material={"E": E, "nu": NU, "yield_strength": FLOW - 60, "tensile_strength": FLOW + 60},
        crack={"length": START},
    )


def compliance(kind: str, x: np.ndarray) -> np.ndarray:
    """At an SE(B)'s mouth, or a C(T)'s load line."""
    if kind == "seb":
        return (
            24 * x * (polyval(x, (0.76, -2.28, 3.87, -2.04)) + 0.66 / (1 - x) ** 2) / E / THICKNESS
        )
    fit = polyval(x, (2.163, 12.219, -20.065, -0.9925, 20.609, -9.9314))
    return ((1 + x) / (1 - x)) ** 2 * fit / E / THICKNESS


def true_J_Q(C1: float, C2: float) -> float:
    return C1 * brentq(lambda da: C1 * da**C2 - 2 * FLOW * (da - 0.2), 0.2, 5) ** C2


def toughness_record(
    kind: str, C1: float = 300, C2: float = 0.5, noise: float = 0.0, rows: int = 8000, seed: int = 0
) -> dict:
    """The crack blunts until it meets J = C1 Δa^C2. `noise` is in mm, and 20 kN/mm of force."""
    blunting = (C1 / 2 / FLOW) ** (1 / (1 - C2))
    da = np.linspace(0, 2.4**0.5, 4000) ** 2
    J, x = np.where(da < blunting, 2 * FLOW * da, C1 * da**C2), (START + da) / WIDTH
    b = WIDTH * (1 - x)
    if kind == "seb":
        shape = 1.99 - x * (1 - x) * (2.15 - 3.93 * x + 2.7 * x**2)
        f = 6 * x**0.5 * shape / (1 + 2 * x) / (1 - x) ** 1.5
        eta, gamma = polyval(x, (3.667, -2.199, 0.437)), polyval(x, (0.131, 2.131, -1.465))
        limit = 1.3 * FLOW * THICKNESS * b**2 / (4 * WIDTH)
    else:
        f = (2 + x) * polyval(x, (0.886, 4.64, -13.32, 14.72, -5.6)) / (1 - x) ** 1.5
        eta, gamma = 2 + 0.522 * (1 - x), 1 + 0.76 * (1 - x)
        limit = 1.6 * FLOW * THICKNESS * b**2 / (2 * WIDTH + x * WIDTH) / 1.2
    per_force = (f / THICKNESS) ** 2 / WIDTH * (1 - NU**2) / E
    force = limit * np.tanh((J / per_force / limit**2) ** 2) ** 0.25 * (1 + J / 3000) ** 0.5
    force = np.minimum(force, np.sqrt(J / per_force))
    plastic = J - per_force * force**2
    # dJ_pl = η P dv_pl / (B b) − γ J_pl da / b
    slope = (
        (np.gradient(plastic, da) + gamma * plastic / b)
        * THICKNESS
        * b
        / eta
        / np.maximum(force, 1)
    )
    C = compliance(kind, x)
    v = cumulative_trapezoid(slope, da, initial=0) + C * force
    stops = np.searchsorted(v, np.linspace(0, v[-1], 41)[3:-1])
    P, V = [], []
    for start, end in zip([0, *stops], [*stops, len(v) - 1], strict=True):
        along = np.linspace(v[start], v[end], rows // 120)
        drop = 0.3 * force[end] * (1 - np.abs(np.linspace(-1, 1, rows // 60 | 1)))
        P += [np.interp(along, v, force), force[end] - drop]
        V += [along, v[end] - C[end] * drop]
    P, V = np.concatenate(P[:-1]), np.concatenate(V[:-1])
    jitter = np.random.default_rng(seed).normal(0, noise, (2, len(P)))
    return {"force [N]": P + 2e4 * jitter[0], "displacement [mm]": V + jitter[1]}
