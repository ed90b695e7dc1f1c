"""Cracked plates whose limit loads or fully plastic J are known."""

import math
from typing import NamedTuple

import fem_crack

YIELD, E = 400.0, 2e5
MATERIAL = {"E": E, "nu": 0.3, "yield_strength": YIELD}
ROOT = 2 / math.sqrt(3)


class Limit(NamedTuple):
    """A case whose load is the ligament's plain strength, and the exact factor on that."""

    name: str
    case: fem_crack.Case
    factor: float


def _double_edge(share: float, state: str) -> fem_crack.Case:
    outline = [[-50, -150], [50, -150], [50, 150], [-50, 150]]
    force = 100 * (1 - share) * YIELD
    return fem_crack.Case(
        part={"kind": "outline", "outline": outline, "thickness": 1, "state": state},
        material=MATERIAL,
        crack=[{"points": [[x, 0], [x * (1 - share), 0]]} for x in (-50, 50)],
        load=[{"on": [[-50, y], [50, y]], "force": [0, force * y / 150]} for y in (-150, 150)],
    )


def specimen(kind: str, state: str, length: float, load: dict, **part: float) -> fem_crack.Case:
    part = {"kind": kind, "width": 100, "thickness": 1, "state": state, **part}
    return fem_crack.Case(part=part, material=MATERIAL, crack={"length": length}, load=load)


def limits() -> list[Limit]:
    """Von Mises's slip-line solutions, by Hill, Prandtl, Ford and Lianis, and Green and Hunter."""
    pull, bend = {"force": 50 * YIELD}, {"moment": 50**2 / 4 * YIELD}
    stress, strain = "plane-stress", "plane-strain"
    return [
        Limit("M(T), plane stress", specimen("mt", stress, 25, pull), 1.0),
        Limit("M(T), plane strain", specimen("mt", strain, 25, pull), ROOT),
        Limit("DEN(T), plane stress", _double_edge(0.5, stress), ROOT),
        Limit("DEN(T), plane strain", _double_edge(0.9, strain), (2 + math.pi) / math.sqrt(3)),
        Limit("Bending, plane stress", specimen("sent", stress, 50, bend), 1.072),
        Limit("Bending, plane strain", specimen("sent", strain, 50, bend), 1.2606 * ROOT),
    ]


def h1(kind: str, state: str, n: float) -> tuple[float, float]:
    """Return h₁ at a/b = 0.5 and its error, at a load so high that the elastic J is negligible."""
    if kind == "mt":
        b, factor = 50.0, 2 * (ROOT if state == "plane-strain" else 1.0)
    else:
        b, factor = 100.0, (1.455 if state == "plane-strain" else 1.072) * (math.sqrt(2) - 1)
    a = c = b / 2
    alpha, multiple = 1.0, 3e4 ** (1 / (n - 1))
    load = {"stress": multiple * factor * c * YIELD / 100}
    case = specimen(kind, state, a, load, height=6 * b)
    values = {"material.ramberg_osgood": {"alpha": alpha, "n": n}}
    last = fem_crack.plastic(case.with_values(values)).steps[-1]
    scale = alpha * YIELD**2 / E * a * c / b * multiple ** (n + 1)
    return (last.J - last.J_elastic) / scale, last.error


def kolednik(curve: str, opening: float) -> fem_crack.Case:
    """The C(T) model of Kolednik, Schöngrundner and Fischer, "A new view on J-integrals"."""
    arms = [[0, -30], [3, -30], [3, 30], [0, 30]]
    return fem_crack.Case(
        part={"kind": "outline", "outline": [[0, -30], [50, -30], [50, 30], [0, 30]]}
        | {"thickness": 25},
        material={"E": 2e5, "nu": 0.3, "yield_strength": 270, "curve": curve},
        zone={"name": "elastic", "polygon": arms}
        | {"material": {"yield_strength": 9e3, "curve": [[0, 9e3]]}},
        crack={"points": [[0, 0], [27, 0]]},
        load=[{"on": [0, y], "displacement": [0, opening * y / 37.5]} for y in (-18.75, 18.75)],
    )


def ring(inner: float, outer: float, depth: float, pressure: float) -> fem_crack.Case:
    """A pipe's section with a long axial crack from its bore. The pressure enters the crack."""
    outline = [[outer, 0], {"through": [0, outer]}, [-outer, 0], {"through": [0, -outer]}]
    bore = {"name": "bore", "center": [0, 0], "radius": inner}
    return fem_crack.Case(
        part={"kind": "outline", "outline": outline, "holes": [bore]}
        | {"thickness": 1, "state": "plane-strain"},
        material=MATERIAL,
        crack={"points": [[0, inner], [0, inner + depth]]},
        load=[{"on": place, "pressure": pressure} for place in ("bore", "crack")],
    )


def strip(points: list, stress: float, state: str = "plane-strain") -> fem_crack.Case:
    """The section of a wall, 20 thick, with a long flaw. Its ends are free to turn."""
    ends = [[[0, y], [20, y]] for y in (-60, 60)]
    return fem_crack.Case(
        part={"kind": "outline", "outline": [*ends[0], *ends[1][::-1]]}
        | {"thickness": 1, "state": state},
        material=MATERIAL,
        crack={"points": points},
        load=[{"on": end, "traction": [0, stress * end[0][1] / 60]} for end in ends],
    )
