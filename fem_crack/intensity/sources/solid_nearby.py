"""K of fronts that are very near to solved ones, without another solve.

A ripple of wave number k in a front lowers K at its crests by k/2 times its height, relatively:
see Rice, "First-order variation in elastic fields due to variation in location of a planar crack
front". That is what keeps a front smooth, and it lets a long step settle its shape on one solve.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.geometry.edges import dot
from fem_crack.geometry.solid.free_front import DENSE, FreeFront
from fem_crack.geometry.solid.ligament import Ligament

_DOUBT = 0.25  # the share of a change that may be wrong, on a front that is not straight


@dataclass(frozen=True)
class SolvedFront:
    """K [channel, place, mode] and its relative error [place], at each of `DENSE`."""

    ligament: Ligament
    K: Floats
    errors: Floats


@dataclass(frozen=True)
class MarkerValues:
    """K [channel, marker, mode], its error [marker], and how far it was changed for the shape."""

    K: Floats
    errors: Floats
    change: float
    shape_error: float


def at_markers(solved: Sequence[SolvedFront], fronts: Sequence[FreeFront]) -> MarkerValues:
    """Return K at some fronts' markers, from that of the solved fronts which they resemble."""
    parts = [_on_one(*pair) for pair in zip(solved, fronts, strict=True)]
    return MarkerValues(
        np.concatenate([part.K for part in parts], axis=1),
        np.concatenate([part.errors for part in parts]),
        max(part.change for part in parts),
        max(part.shape_error for part in parts),
    )


def _on_one(solved: SolvedFront, front: FreeFront) -> MarkerValues:
    from scipy.interpolate import CubicSpline

    ligament, old = solved.ligament, solved.ligament.front
    heights = dot(front.places - old.places, old.normals(DENSE))
    turn = (2 if old.is_closed else 1) * np.pi / old.length
    waves = turn * np.arange(len(old.markers) // (2 if old.is_closed else 1) + 1)
    phases = np.outer(old.arcs, waves)
    basis = np.hstack([np.cos(phases), np.sin(phases[:, 1:])]) if old.is_closed else np.cos(phases)
    numbers = np.append(waves, waves[1:]) if old.is_closed else waves
    ripples = basis @ (numbers * np.linalg.lstsq(basis, heights)[0])
    by_size = heights * (0.5 / ligament.size + 0.25 / ligament.gaps)
    changes = by_size - ripples / 2
    K = CubicSpline(DENSE, solved.K * np.exp(np.clip(changes, -1, 1))[:, None], axis=1)
    return MarkerValues(
        K(front.nodes),
        np.interp(front.nodes, DENSE, solved.errors),
        float(max(np.abs(changes).max(), 3 * np.abs(by_size).max())),
        _DOUBT * float(changes.std() + abs(changes.mean())) + _between_markers(solved),
    )


def _between_markers(solved: SolvedFront) -> float:
    """Return the relative gap between the front's mean K, and that which its markers see."""
    from scipy.interpolate import CubicSpline

    front, K = solved.ligament.front, np.linalg.norm(solved.K[0], axis=-1)
    t = np.append(front.nodes, 1.0) if front.is_closed else front.nodes
    seen = CubicSpline(t, np.interp(t, DENSE, K))(DENSE)
    return abs(float(np.trapezoid(seen - K, front.arcs) / (np.trapezoid(K, front.arcs) or 1.0)))
