"""Regenerate the tables of README.md on load channels and on many cracks."""

import time
from pathlib import Path

import numpy as np

import fem_crack
from studies.benchmarks.timing import race
from studies.pages import fill, table

LAW = {"law": "paris", "m": 3, "rate_unit": "m/cycle", "k_unit": "MPa*sqrt(m)"}
OUTLINE = [[-100, -150], [100, -150], [100, 150], [-100, 150]]
TOP, BOTTOM = OUTLINE[2:], OUTLINE[:2]
PLATE = {
    "part": {"kind": "outline", "outline": OUTLINE, "thickness": 2},
    "material": {"E": 7e4, "nu": 0.3},
}


def channels_table() -> str:
    """An edge crack under tension, bending and a pressure on its faces."""
    histories = np.random.default_rng(0).uniform(0, 1, (3, 1_000_000))
    loads = [{"stress": 60}, {"moment": 4e4}, {"on": "crack", "pressure": 20}]
    strip = {
        "part": {"kind": "sent", "width": 50, "thickness": 5},
        "material": PLATE["material"],
        "crack": {"length": 3},
        "growth": LAW | {"C": 1e-11},
        "stop": {"length": 25},
    }
    # The same spread of K at the start, so that the two lives are about as long.
    alike = 0.5 + 0.7 * (histories[0] - 0.5)
    own = [load | {"history": history} for load, history in zip(loads, histories, strict=True)]
    cases = {
        "One history": fem_crack.Case(**strip, load=loads, cycles={"history": alike}),
        "Three channels": fem_crack.Case(**strip, load=own),
    }
    lives = [fem_crack.grow(case) for case in cases.values()]
    times = race(*(lambda case=case: fem_crack.grow(case) for case in cases.values()), rounds=3)
    each = [seconds / life.solves for seconds, life in zip(times, lives, strict=True)]
    rows = [
        [name, f"{life.repeats:.1f}", str(life.solves), f"{cost:.3f}", f"{cost / each[0]:.2f}"]
        for name, life, cost in zip(cases, lives, each, strict=True)
    ]
    return table(["", "Passes", "Shapes solved", "Time per shape [s]", "Ratio"], rows)


def slanted_cracks(count: int) -> fem_crack.Case:
    """Cracks 6 to 10 mm long, at 15° to 45° from square to the load, on a jittered grid."""
    random, columns = np.random.default_rng(0), int(np.ceil(count**0.5))
    cracks = []
    for row, column in (divmod(index, columns) for index in range(count)):
        middle = np.array([160 * (column + 0.5) / columns, 220 * (row + 0.5) * columns / count])
        middle += random.uniform(-4, 4, 2) - [80, 110]
        angle = np.radians(random.uniform(15, 45) * random.choice([-1, 1]))
        half = random.uniform(3, 5) * np.array([np.cos(angle), np.sin(angle)])
        cracks.append({"points": [middle - half, middle + half]})
    return fem_crack.Case(
        **PLATE | {"material": PLATE["material"] | {"toughness": "30 MPa*sqrt(m)"}},
        crack=cracks,
        load=[{"on": TOP, "traction": [0, 120]}, {"on": BOTTOM, "traction": [0, -120]}],
        cycles={"ratio": 0},
        growth=LAW | {"C": 1e-10},
    )


def cracks_table() -> str:
    fem_crack.sif(slanted_cracks(1))
    rows, each = [], []
    for count in (4, 20):
        start = time.perf_counter()
        life = fem_crack.grow(slanted_cracks(count))
        each.append((time.perf_counter() - start) / life.solves)
        figures = [f"{life.cycles:,.0f}", str(life.solves), f"{each[-1]:.2f}"]
        rows.append([str(count), life.stop, *figures, f"{each[-1] / each[0]:.1f}"])
    return table(["Cracks", "Stop", "Cycles", "Solves", "Time per solve [s]", "Ratio"], rows)


if __name__ == "__main__":
    fill(Path(__file__).with_name("README.md"), channels=channels_table(), cracks=cracks_table())
