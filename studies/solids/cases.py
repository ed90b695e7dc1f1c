"""Cracks in solids whose K is known. Lengths are in mm, loads are 1 MPa and K is in MPa√mm."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ellipe

import fem_crack

ROOT_MM = math.sqrt(1000)  # MPa√mm in one MPa√m
NU = 0.3
PULL = {"stress": 1}
TUNED_RATIOS = (1, 0.7, 0.5, 0.35, 0.2)  # of the ellipses on which the error estimate was set
OTHER_RATIOS = (0.85, 0.6, 0.42, 0.27)


def solid(part: dict, crack: dict, load: Any, nu: float = NU, **tables: Any) -> fem_crack.Case:
    tables["material"] = {"E": 2e5, "nu": nu}
    return fem_crack.Case(part=part | {"state": "3d"}, crack=crack, load=load, **tables)


@dataclass(frozen=True, eq=False)
class Exact:
    """A case with its true K [point, mode], as a function of its first front's angles."""

    name: str
    case: fem_crack.Case
    K: Callable[[np.ndarray], np.ndarray]
    is_tuned: bool = False


def ellipse(ratio: float) -> Exact:
    """Return Irwin's ellipse, with a = 1. The block is 40 c wide, which moves K by under 1e-4."""
    side = 40 / ratio
    part = {"kind": "surface-cracked-plate", "thickness": side, "width": side, "height": 2 * side}
    crack = {"shape": "embedded", "height": 2, "half_length": 1 / ratio, "ligament": side / 2 - 1}

    def K(angles: np.ndarray) -> np.ndarray:
        shape = (np.sin(angles) ** 2 + (ratio * np.cos(angles)) ** 2) ** 0.25
        return np.outer(math.sqrt(math.pi) * shape / ellipe(1 - ratio**2), [1, 0, 0])

    return Exact(f"Ellipse, a/c = {ratio}", solid(part, crack, PULL), K, ratio in TUNED_RATIOS)


def inclined_penny(degrees: float) -> Exact:
    """Return Kassir and Sih's penny of radius 1, whose normal is at that angle to the load."""
    c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    corners = [[-20, -40], [20, -40], [20, 40], [-20, 40]]
    part = {"kind": "outline", "outline": corners, "thickness": 40}
    crack = {"shape": "embedded", "height": 2, "half_length": 1, "ligament": 19}
    crack["points"] = [[-c, -s], [c, s]]
    load = [{"on": corners[:2], "pressure": -1}, {"on": corners[2:], "pressure": -1}]

    def K(angles: np.ndarray) -> np.ndarray:
        # With y = (−s, c, 0) the shear acts along (c, s, 0), which is the front's x at 180°
        # and its z = x × y at 90°.
        shear = 4 * s * c / (2 - NU)
        modes = 2 * c * c + 0 * angles, -shear * np.cos(angles), shear * (1 - NU) * np.sin(angles)
        return np.column_stack(modes) / math.sqrt(math.pi)

    return Exact(f"Penny at {degrees}°", solid(part, crack, load), K)


def without_poisson(name: str, part: dict, crack: dict, load: Any, **tables: Any) -> Exact:
    """Return a through crack with ν = 0, which has the plane K all along its front."""
    case = solid(part, crack, load, nu=0, **tables)

    def K(angles: np.ndarray) -> np.ndarray:
        plane = case.with_values({"part.state": "plane-strain", "solve.tolerance": 1e-4})
        (tip,) = fem_crack.sif(plane).tips
        return np.outer(np.full(len(angles), ROOT_MM), [tip.K_I, tip.K_II, 0])

    return Exact(f"ν = 0: {name}", case, K)


BEAM = {"kind": "seb", "width": 10, "thickness": 10, "span": 50}, {"length": 5}, {"moment": 1e3 / 6}
_STRIP = [[0, -30], [20, -30], [20, 30], [0, 30]]
PENNY = inclined_penny(45)
ELLIPSES = {r: ellipse(r) for r in sorted(TUNED_RATIOS + OTHER_RATIOS, reverse=True)}
PLANE = (
    without_poisson(
        "compact specimen",
        {"kind": "ct", "width": 50, "thickness": 20},
        {"length": 22},
        {"force": 1},
    ),
    without_poisson(
        "lug",
        {"kind": "lug", "width": 40, "radius": 8, "thickness": 6},
        {"length": 4},
        {"force": 1},
    ),
    without_poisson(
        "slanted crack in a clamped strip",
        {"kind": "outline", "outline": _STRIP, "thickness": 8},
        {"points": [[0, 0], [6, 4]]},
        {"on": _STRIP[2:], "traction": [0.1, 1]},
        support={"on": _STRIP[:2], "fix": "xy"},
    ),
)
EXACT = (*ELLIPSES.values(), PENNY, inclined_penny(70), *PLANE)
TIGHT = (ELLIPSES[1], ELLIPSES[0.6], ELLIPSES[0.35], ELLIPSES[0.2], PENNY)

# K_I from fourth-order elements of a separate code, by angle or by share of a straight front.
_SHEET = {"width": 100, "height": 200}
TOE = "Surface crack, 2 by 5, at a sharp weld toe"
REFERENCES = {
    "Surface crack, 5 by 10, in a plate 10 thick": (
        solid(
            {"kind": "surface-cracked-plate", "thickness": 10, **_SHEET},
            {"depth": 5, "half_length": 10},
            PULL,
        ),
        {15: 3.349, 45: 3.698, 90: 4.012},
    ),
    "Corner crack, 2.5 by 2.5, at a hole": (
        solid(
            {"kind": "plate-with-hole", "thickness": 5, "radius": 5, **_SHEET},
            {"shape": "corner", "depth": 2.5, "length": 2.5},
            PULL,
        ),
        {15: 3.719, 45: 3.772, 75: 4.517},
    ),
    "Inner axial flaw, 4 by 8, in a cylinder": (
        solid(
            {"kind": "cylinder", "thickness": 10, "inner_radius": 50, "length": 300},
            {"depth": 4, "half_length": 8, "orientation": "axial", "side": "inner"},
            {"pressure": 1},
        ),
        {45: 18.92, 90: 20.54},
    ),
    "Surface crack, 3 by 4, in a round bar": (
        solid(
            {"kind": "round-bar", "radius": 10, "length": 120}, {"depth": 3, "half_length": 4}, PULL
        ),
        {45: 2.438, 90: 2.492},
    ),
    TOE: (
        solid(
            {"kind": "t-joint", "width": 20, "thickness": 100, "attachment": 10, "leg": 5},
            {"depth": 2, "half_length": 5},
            PULL,
        ),
        {45: 2.199, 90: 2.375},
    ),
    "Straight crack in a square beam": (solid(*BEAM), {0.25: 6.181, 0.5: 6.244}),
}
