"""The verification set: cases with known answers, and seeded random parts."""

import cmath
import math
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import meshio
import numpy as np

import fem_crack
from fem_crack import Case
from studies.pages import CASES

STEEL = {"E": 210_000, "nu": 0.3}
ROOT_M = math.sqrt(1000)


def specimen(kind: str, length: float, load: str, **part: float) -> Case:
    part = part if kind == "charpy" else {"width": 100, "thickness": 10, **part}
    return Case(
        part={"kind": kind, **part}, material=STEEL, crack={"length": length}, load={load: 100}
    )


def slanted_crack(degrees: float, **part: str) -> Case:
    """A crack of half length 1 under unit stress. The plate's finite size adds under 1e-5."""
    end, far = cmath.rect(1, math.radians(degrees)), 500
    corners = [[-far, -far], [far, -far], [far, far], [-far, far]]
    return Case(
        part={"kind": "outline", "outline": corners, "thickness": 1, **part},
        material=STEEL,
        crack={"points": [[-end.real, -end.imag], [end.real, end.imag]]},
        load=[{"on": corners[:2], "pressure": -1}, {"on": corners[2:], "pressure": -1}],
    )


@dataclass(frozen=True)
class Reference:
    name: str
    case: Case
    quantity: str  # an attribute of a tip
    value: float
    allowed: float = 1e-3  # at the default tolerance
    digits: int = 5

    def measure(self, tolerance: float = 1e-3) -> tuple[float, float]:
        tip = fem_crack.sif(self.case.with_values({"solve.tolerance": tolerance})).tips[0]
        return getattr(tip, self.quantity), tip.error


def references() -> Iterator[Reference]:
    """From an independent quadratic solver, refined until its values moved by under 0.02 %.

    The C(T) and SE(B) are allowed twice as much, since their pins and overhang may differ.
    """
    tension = (1.1892, 1.3673, 1.6598, 2.1114, 2.8245, 4.0330, 6.3547, 11.955)
    bending = (1.0472, 1.0553, 1.1241, 1.2606, 1.4971, 1.9139, 2.7252, 4.6763)
    for name, load, values in (("tension", "stress", tension), ("bending", "moment", bending)):
        for a, Y in zip(range(10, 90, 10), values, strict=True):
            yield Reference(f"Edge crack, {name}, a/W {a / 100}", specimen("sent", a, load), "Y", Y)
    for a, Y in {10: 1.0246, 20: 1.1093, 30: 1.3033, 40: 1.8160}.items():
        yield Reference(f"M(T), 2a/W {a / 50}", specimen("mt", a, "stress"), "Y", Y)
    for a, Y in {25: 4.920, 35: 6.387, 50: 9.621, 70: 21.56}.items():
        yield Reference(f"C(T), a/W {a / 100}", specimen("ct", a, "force"), "Y", Y, 2e-3, 4)
    for a, Y in {20: 1.162, 30: 1.514, 50: 2.644, 70: 5.842}.items():
        yield Reference(f"SE(B), a/W {a / 100}", specimen("seb", a, "force"), "Y", Y, 2e-3, 4)
    for cracks, values in {1: (2.565, 1.669, 1.746), 2: (2.644, 1.990, 2.474)}.items():
        for a, Y in zip((2, 7.614, 15.534), values, strict=True):
            case = specimen("plate-with-hole", a, "stress", width=60, radius=8.75, cracks=cracks)
            yield Reference(f"Hole, {cracks} × {a} mm", case, "Y", Y, digits=4)
    shear = fem_crack.load_case(CASES / "edge-shear.toml")
    for quantity, K in {"K_I": 34.04, "K_II": 4.537}.items():
        yield Reference(f"Edge crack in shear, {quantity}", shear, quantity, K / ROOT_M, digits=4)


def exact_slanted(degrees: float) -> tuple[complex, float]:
    """K_I + i K_II in MPa√m, and T."""
    beta = math.radians(degrees)
    return cmath.rect(math.sqrt(math.pi) * math.cos(beta), beta) / ROOT_M, -math.cos(2 * beta)


def face_stress_at_tip(case: Case) -> tuple[float, float]:
    """T, and the stress along the faces of a level edge crack, extrapolated to the tip."""
    result = fem_crack.sif(case)
    fine = fem_crack.sif(case.with_values({"solve.tolerance": 1e-5}))
    with tempfile.TemporaryDirectory() as folder:
        fem_crack.save(fine, folder, pictures=False)
        grid = meshio.vtu.read(Path(folder, "field.vtu"))
    data = grid.point_data
    behind = (result.tips[0].length - grid.points[:, 0]) / data["tip_clearance"].max()
    used = (data["face"] != 0) & (behind > 0.03) & (behind < 0.5)
    # A free face has one stress in its plane, E′ times its strain.
    strain = np.polynomial.Polynomial.fit(
        grid.points[used, 0], data["displacement"][used, 0], 5
    ).deriv()
    return result.tips[0].T, STEEL["E"] / (1 - STEEL["nu"] ** 2) * strain(result.tips[0].length)


def extreme_specimens() -> Iterator[tuple[str, Case]]:
    kinds = [("sent", "stress"), ("sent", "moment"), ("seb", "force"), ("ct", "force")]
    for ratio in (0.01, 0.95):
        for kind, load in kinds:
            yield f"{kind} {load} {ratio}", specimen(kind, 100 * ratio, load)
        yield f"mt {ratio}", specimen("mt", 50 * ratio, "stress")
        yield f"charpy {ratio}", specimen("charpy", 2 + 8 * ratio, "force")
        yield f"hole {ratio}", specimen("plate-with-hole", 35 * ratio, "stress", radius=15)


def random_part(seed: int) -> Case:
    """A clamped plate or bracket with holes and a kinked edge or inner crack."""
    random = np.random.default_rng(seed)
    while True:
        height = random.uniform(4, 25)
        x, y = random.uniform(3, 9), random.uniform(0.3, 0.9) * height
        right = [[10, y], [x, y]] if random.random() < 0.5 else [[10, height]]
        points = [complex(random.choice([0, random.uniform(0, 10)]), random.uniform(0, height))]
        for angle in np.cumsum(random.uniform(-1, 1, random.integers(1, 4))):
            points.append(points[-1] + cmath.rect(10 ** random.uniform(-1, 0.6), angle))
        holes = random.uniform([0, 0, 0.2], [10, height, 2], (random.integers(3), 3))
        top = [[0, height], [x, height]]
        case = Case(
            part={
                "kind": "outline",
                "outline": [[0, 0], [10, 0], *right, *top[::-1]],
                "holes": [{"center": hole[:2], "radius": hole[2]} for hole in holes],
                "thickness": 1,
                "state": random.choice(["plane-strain", "plane-stress"]),
            },
            material={"E": 1e5, "nu": random.choice([0, 0.3, 0.35, 0.45])},
            crack={"points": [[point.real, point.imag] for point in points]},
            support={"on": [[0, 0], [random.choice([5, 10]), 0]], "fix": "xy"},
            load={
                "on": top if random.random() < 0.5 else [x / 2, height],
                "force": [random.normal(), 1],
            },
        )
        try:
            fem_crack.mesh(case)
        except fem_crack.InputError:
            continue
        return case


def true_and_estimated(case: Case, tolerances: tuple[float, ...], fine: float) -> list[tuple]:
    """For each tolerance, the worst tip's error against a much finer solve, and its estimate."""

    def solve(tolerance: float) -> tuple:
        tips = fem_crack.sif(case.with_values({"solve.tolerance": tolerance})).tips
        return np.array([complex(t.K_I, t.K_II) for t in tips]), np.array([t.error for t in tips])

    truth, rows = solve(fine)[0], []
    for K, estimates in map(solve, tolerances):
        errors = np.abs(K / truth - 1)
        worst = (errors / estimates).argmax()
        rows.append((errors[worst], estimates[worst]))
    return rows
