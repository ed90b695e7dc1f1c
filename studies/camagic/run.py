"""Čamagić et al.: toughness and growth rates of base metal, weld metal and HAZ."""

import math
from pathlib import Path

import numpy as np

import fem_crack
from studies.pages import fill, number, panels, table
from studies.synthetic import growth_record
from studies.verdicts import Comparison, verdict_table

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
    """Return each ΔK in MPa√m at which two neighbouring segments of a zone's law cross."""
    C, m = np.array(SEGMENTS[zone]).T
    return np.exp(-np.diff(np.log(C)) / np.diff(m))


def rate(zone: str, delta_K: np.ndarray) -> np.ndarray:
    """Return da/dN in m/cycle by a zone's published law, at ΔK in MPa√m."""
    C, m = np.array(SEGMENTS[zone])[np.searchsorted(crossings(zone), delta_K)].T
    return C * delta_K**m


def modulus(zone: str) -> float:
    """Return E in MPa that fits eq. (2) to the zone's two specimens, with ν = 0.3."""
    return float(np.mean([0.91 * 1000 * K**2 / J for J, K in TABLE_3[zone]]))


def comparisons() -> list[Comparison]:
    """Return Table 3's K_Ic beside eq. (2)'s, and the measurements that cannot be repeated."""
    rows = [
        Comparison(
            f"K_Ic of {zone}-{index} [MPa√m]",
            K,
            math.sqrt(J * modulus(zone) / 0.91 / 1000),
            fitted=f"E = {modulus(zone) / 1000:.1f} GPa",
        )
        for zone, specimens in TABLE_3.items()
        for index, (J, K) in enumerate(specimens, 1)
    ]
    return [
        *rows,
        Comparison("J_Ic, Table 3", "6 values", missing="the force-opening records"),
        Comparison("C and m, Tables 4 to 6", "11 pairs", missing="the a-N records"),
        Comparison("ΔK_th, Tables 4 to 6", "3 values", missing="the a-N records"),
    ]


def refit_law(
    zone: str, noise: float = 0.0, seed: int = 0, **options: object
) -> fem_crack.DadnResult:
    """Fit a piecewise law to a synthetic record of the zone's law, with `noise` in mm."""
    record = growth_record(
        CHARPY, lambda K: rate(zone, 2 * K), np.linspace(2.3, 7.3, 201), noise, seed
    )
    same_K = CHARPY.with_values({"solve.k": "handbook"})
    return fem_crack.dadn(record, same_K, law="piecewise-paris", **options)


def refit_table() -> str:
    """Tabulate the published exponents and joins beside those that `dadn` finds."""
    rows = []
    for zone, segments in SEGMENTS.items():
        slopes = ", ".join(f"{m:.2f}" for _, m in segments)
        rows.append([zone, "The paper's", slopes, ", ".join(f"{K:.2f}" for K in crossings(zone))])
        for name, noise, options in (
            ("No noise, secant", 0, {"method": "secant"}),
            ("No noise, polynomial", 0, {}),
            ("2 µm, polynomial", 0.002, {}),
        ):
            constants = refit_law(zone, noise, **options).fit.constants
            found = (
                ", ".join(f"{v:.2f}" for k, v in constants.items() if k.startswith(start))
                for start in ("m", "join")
            )
            rows.append(["", name, *found])
    return table(["Zone", "", "Exponents", "Joins [MPa√m]"], rows)


def grow_zone(zone: str, part: dict | None = None) -> fem_crack.GrowResult:
    """Grow a crack in one zone's material, in the Charpy bar or in the part that is given."""
    values = {
        "growth.law": NAMES[zone],
        "material.toughness": f"{min(K for _, K in TABLE_3[zone])} MPa√m",
        "material.yield_strength": STRENGTHS[zone][0],
        "material.tensile_strength": STRENGTHS[zone][1],
    }
    return fem_crack.grow(CHARPY.with_values(values | (part or {})))


PLATE = {
    "part": {"kind": "mt", "width": 1000, "thickness": 18},
    "load": {"stress": 200},
    "crack.length": 2,
}


def lives_table() -> str:
    """Tabulate each zone's critical length and life, in the bar and in the plate."""
    rows = []
    for zone in NAMES:
        bar, plate = grow_zone(zone), grow_zone(zone, PLATE)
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


def assessed_table() -> str:
    """Tabulate one surface flaw in each zone, as welded and without residual stress."""
    rows = []
    for zone, (strength, tensile) in STRENGTHS.items():
        material = {"E": modulus(zone), "nu": 0.3, "yield_strength": strength}
        toughness = f"{min(K for _, K in TABLE_3[zone])} MPa√m"
        case = fem_crack.Case(
            part={"kind": "surface-cracked-plate", "thickness": 18},
            material=material | {"tensile_strength": tensile, "toughness": toughness},
            crack={"depth": 4, "half_length": 12},
            load={"stress": 400},
        )
        for state, residual in (("None", None), ("As welded", "as-welded")):
            result = fem_crack.assess(case.with_values({"assessment.residual": residual}))
            point = min(result.points, key=lambda point: point.reserve_factor)
            numbers = (point.Kr, point.Lr, result.reserve_factor, result.critical_length)
            rows.append([zone, state, *(f"{value:.3g}" for value in numbers)])
    headings = ["Zone", "Residual stress", "Kr", "Lr", "Reserve on load", "Critical depth [mm]"]
    return table(headings, rows)


def plot() -> None:
    """Draw the three laws, and the plate's crack under each."""
    figure, (laws, lives) = panels(2)
    spans, found = np.geomspace(10, 60, 300), refit_law("WM", 0.002)
    for zone in NAMES:
        laws.loglog(spans, rate(zone, spans), label=zone)
        steps = [
            (step.cycles, step.length) for step in grow_zone(zone, PLATE).steps if step.tip == 0
        ]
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
        refit=refit_table(),
        lives=lives_table(),
        assessed=assessed_table(),
        verdicts=verdict_table(comparisons()),
    )
