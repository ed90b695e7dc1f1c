"""Čamagić et al.: toughness and growth rates of base metal, weld metal and HAZ."""

import math
from pathlib import Path

import numpy as np

import fem_crack
from studies.pages import Comparison, fill, number, panels, table, verdicts
from studies.synthetic import growth_record

HERE = Path(__file__).parent
CHARPY = fem_crack.load_case(HERE / "charpy.toml")
NAMES = {"BM": "camagic-base", "WM": "camagic-weld", "HAZ": "camagic-haz"}
TABLE_3 = {
    "BM": ((90.4, 142.7), (94.3, 145.8)),
    "WM": ((64.3, 119.2), (61.5, 116.6)),
    "HAZ": ((80.4, 131.9), (74.9, 127.3)),
}
STRENGTHS = {"BM": (710, 770), "WM": (725, 780), "HAZ": (710, 770)}
SEGMENTS = {
    "BM": [(3.98e-14, 4.139), (1.67e-13, 3.765)],
    "WM": [(8.38e-15, 4.798), (3.30e-19, 8.462), (7.93e-15, 5.078)],
    "HAZ": [
        (1.9e-20, 10.259),
        (4.63e-12, 2.667),
        (2.9e-16, 6.403),
        (7.87e-13, 3.56),
        (1.48e-16, 6.505),
        (1.74e-14, 4.929),
    ],
}


def crossings(zone: str) -> np.ndarray:
    C, m = np.array(SEGMENTS[zone]).T
    return np.exp(-np.diff(np.log(C)) / np.diff(m))


def rate(zone: str, delta_K: np.ndarray) -> np.ndarray:
    C, m = np.array(SEGMENTS[zone])[np.searchsorted(crossings(zone), delta_K)].T
    return C * delta_K**m


def modulus(zone: str) -> float:
    """From eq. (2) and the zone's first specimen, with ν = 0.3."""
    J, K = TABLE_3[zone][0]
    return 0.91 * 1000 * K**2 / J


def comparisons() -> list[Comparison]:
    rows = []
    for zone, (first, (J, K)) in TABLE_3.items():
        steel = math.sqrt(first[0] * 205_000 / 0.91 / 1000)
        reason = f"it implies E = {modulus(zone) / 1000:.1f} GPa, which is not stated" * (
            zone != "BM"
        )
        rows.append(Comparison(f"K_Ic of {zone}-1, with 205 GPa", first[1], steel, 1e-3, reason))
        ours = math.sqrt(J * modulus(zone) / 0.91 / 1000)
        rows.append(Comparison(f"K_Ic of {zone}-2, with {zone}-1's E", K, ours, 1e-3))
    return rows


def recovered(
    zone: str, noise: float = 0.0, seed: int = 0, **options: object
) -> fem_crack.DadnResult:
    record = growth_record(
        CHARPY, lambda K: rate(zone, 2 * K), np.linspace(2.3, 7.3, 201), noise, seed
    )
    same_K = CHARPY.with_values({"solve.k": "handbook"})
    return fem_crack.dadn(record, same_K, law="piecewise-paris", **options)


def recovery_table() -> str:
    rows = []
    for zone, segments in SEGMENTS.items():
        slopes = ", ".join(f"{m:.2f}" for _, m in segments)
        rows.append([zone, "The paper's", slopes, ", ".join(f"{K:.2f}" for K in crossings(zone))])
        for name, noise, options in (
            ("No noise, secant", 0, {"method": "secant"}),
            ("No noise, polynomial", 0, {}),
            ("2 µm, polynomial", 0.002, {}),
        ):
            constants = recovered(zone, noise, **options).fit.constants
            found = (
                ", ".join(f"{v:.2f}" for k, v in constants.items() if k.startswith(start))
                for start in ("m", "join")
            )
            rows.append(["", name, *found])
    return table(["Zone", "", "Exponents", "Joins [MPa√m]"], rows)


def life(zone: str, part: dict | None = None, strong: bool = True) -> fem_crack.GrowResult:
    toughness = f"{min(K for _, K in TABLE_3[zone])} MPa√m"
    values = {"growth.law": NAMES[zone], "material.toughness": toughness, **(part or {})}
    if strong:
        values |= dict(
            zip(
                ("material.yield_strength", "material.tensile_strength"),
                STRENGTHS[zone],
                strict=True,
            )
        )
    return fem_crack.grow(CHARPY.with_values(values))


PLATE = {
    "part": {"kind": "mt", "width": 1000, "thickness": 18},
    "load": {"stress": 200},
    "crack.length": 2,
}


def lives_table() -> str:
    rows = []
    for zone in NAMES:
        bar, plate = life(zone), life(zone, PLATE)
        rows.append(
            [
                zone,
                *(
                    cell
                    for r in (bar, plate)
                    for cell in (f"{r.critical_length:.2f}, {r.stop}", number(r.cycles))
                ),
            ]
        )
    return table(
        ["Zone", "Charpy bar: critical a [mm]", "Cycles", "Plate: critical a [mm]", "Cycles"], rows
    )


def plot() -> None:
    figure, (laws, lives) = panels(2)
    spans, found = np.geomspace(10, 60, 300), recovered("WM", 0.002)
    for zone in NAMES:
        laws.loglog(spans, rate(zone, spans), label=zone)
        steps = [(step.cycles, step.length) for step in life(zone, PLATE).steps if step.tip == 0]
        lives.plot(*zip(*steps, strict=True), ".-", label=zone)
    laws.plot(found.delta_K[::3], found.rate[::3], "k.", ms=2, label="WM, from a synthetic record")
    laws.set(xlabel="ΔK [MPa√m]", ylabel="da/dN [m/cycle]", xlim=(10, 60), ylim=(1e-10, 3e-5))
    laws.set_xticks([10, 20, 30, 40, 60], ["10", "20", "30", "40", "60"])
    laws.tick_params(axis="x", which="minor", labelbottom=False)
    lives.set(xlabel="N [cycles]", ylabel="a [mm]", yscale="log", title="The plate")
    laws.legend()
    lives.legend()
    figure.savefig(HERE / "zones.png", dpi=90)


if __name__ == "__main__":
    plot()
    fill(
        HERE / "README.md",
        recovery=recovery_table(),
        lives=lives_table(),
        verdicts=verdicts(comparisons()),
    )
