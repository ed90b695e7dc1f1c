"""Maksimović and Maksimović: closure, spectra, and the strain energy density law."""

import itertools
import math
from functools import cache
from pathlib import Path

import numpy as np
from scipy.interpolate import PchipInterpolator

import fem_crack
from studies.pages import Comparison, fill, number, panels, table, verdicts

HERE = Path(__file__).parent
COMPACT = fem_crack.load_case(HERE / "compact.toml")
PLATE = fem_crack.load_case(HERE / "plate.toml")
BLOCKS = PLATE.to_dict()["cycles"]["blocks"]
TABLE_K = np.loadtxt(HERE / "table-3-k.csv", delimiter=",", skiprows=2).T
MODELS = {
    "Paris": (None, None),
    "Elber": ("elber", None),
    "Schijve": ("schijve", None),
    "Modified Elber": ("elber", 0.926),
    "Modified Schijve": ("schijve", 0.928),
}
SOURCES = {"Table 3's K": "table-3-k.csv", "Handbook K": "handbook", "FE K": "fe"}
STAND_IN = [[0.6, 0.06, 400], [1, 0.1, 100], [1.3, 0.13, 10], [0.8, 0.08, 200]]
FORMAN, ENERGY = {"law": "2024-t4-forman"}, {"law": "2024-t4-energy"}
TO_DECANEWTON = 1000**0.5 / 10  # MPa√m to daN/mm^1.5


@cache
def compact_life(model: str, source: str, spectrum: bool = False) -> fem_crack.GrowResult:
    closure, factor = MODELS[model]
    values = {"growth.closure": closure, "growth.closure_factor": factor, "solve.k": source}
    values |= {"cycles": {"blocks": STAND_IN}} if spectrum else {}
    return fem_crack.grow(COMPACT.with_values(values))


def plate_life(source: str, **tables: dict) -> fem_crack.GrowResult:
    return fem_crack.grow(PLATE.with_values({"solve.k": source, **tables}))


def starting_rate(growth: dict) -> float:
    """At Table 3's first row."""
    cycles = {"blocks": BLOCKS[:1]}
    return (
        plate_life("table-3-k.csv", growth=growth, cycles=cycles, stop={"cycles": 1}).steps[0].rate
    )


def replay(blocks: list, cycles: int = 52_200) -> np.ndarray:
    """The crack length after each cycle if, as in Table 3, nothing stops at Forman's pole and the
    denominator's sign is dropped. This is the paper's mistake, so it is not in the library."""
    unit_K, length, lengths = PchipInterpolator(*TABLE_K), 2.0, []
    one_pass = [(high, low) for high, low, count in blocks for _ in range(count)]
    for high, low in itertools.islice(itertools.cycle(one_pass), cycles):
        span = (high - low) * float(unit_K(length))
        length += 1000 * 4.34e-11 * span**3.45 / abs((1 - low / high) * 37 - span)
        lengths.append(length)
    return np.array(lengths)


def comparisons() -> list[Comparison]:
    tip = fem_crack.sif(COMPACT, [26.25]).tips[0]
    gain = (
        compact_life("Modified Elber", "fe", True).repeats
        / compact_life("Elber", "fe", True).repeats
    )
    table_rate = (2.020447 - 2) / 1800 / 1000
    mislabelled = "the paper's K_Imax is the range, as the next rows show"
    rows = [
        Comparison(
            "K_Imax [daN/mm^1.5], by FE", 21.93, tip.K_I * TO_DECANEWTON, explained=mislabelled
        ),
        Comparison(
            "The same as ΔK, by eq. (13)", 21.93, 0.9 * tip.K_I_handbook * TO_DECANEWTON, 1e-3
        ),
        Comparison("The same as ΔK, by FE", 21.93, 0.9 * tip.K_I * TO_DECANEWTON, 2e-3),
        Comparison(
            "Table 2, modified Elber / Elber",
            2372 / 1704,
            gain,
            missing="the spectrum is lost, and none gives more than 0.926⁻⁴",
        ),
        Comparison(
            "Table 3's first rate [m/cycle], printed C",
            table_rate,
            starting_rate(FORMAN),
            explained="the table was run with a tenth of its printed C",
        ),
        Comparison("The same, with C/10", table_rate, starting_rate({**FORMAN, "C": 4.34e-11})),
        Comparison(
            "Cycles survived, with Table 3's K",
            52_200,
            plate_life("table-3-k.csv").cycles,
            explained="K_max passes K_Ic in the first pass, and the table runs on",
        ),
        Comparison("a [mm] at 52,200 cycles, replaying that", 18.53, replay(BLOCKS)[-1]),
    ]
    lengths, K = TABLE_K[:, [0, 3, 7]]
    solved = fem_crack.sif(PLATE, lengths).tips
    wide = fem_crack.sif(PLATE.with_values({"part.width": 3000}), lengths).tips
    for length, theirs, ours, infinite in zip(lengths, K, solved, wide, strict=True):
        Y = theirs / math.sqrt(math.pi * length / 1000)
        reason = (
            f"the table is {Y / infinite.Y:.2f} times an infinite plate, where this width gives "
            f"{ours.Y / infinite.Y:.2f}"
        )
        rows.append(Comparison(f"Y at {length:.1f} mm, by FE", Y, ours.Y, explained=reason))
    return rows


def compact_table() -> str:
    rows = []
    for model, (closure, factor) in MODELS.items():
        U = {None: 1, "elber": 0.5 + 0.04, "schijve": 0.55 + 0.033 + 0.0012}[closure] * (
            factor or 1
        )
        lives = [number(compact_life(model, source).cycles) for source in ("handbook", "fe")]
        rows.append([model, f"{U:.3f}", *lives, f"{compact_life(model, 'fe', True).repeats:,.1f}"])
    return table(
        ["Model", "U", "Cycles, eq. (13)", "Cycles, FE", "Passes of the stand-in, FE"], rows
    )


def breaking_table() -> str:
    rows = []
    for name, source in SOURCES.items():
        lives = [plate_life(source, growth={**FORMAN, "C": C}) for C in (4.34e-11, 4.34e-10)]
        rows.append(
            [name, *(f"{life.stop} in cycle {life.cycles // 1 + 1:,.0f}" for life in lives)]
        )
    levelled = [[245.7 if high == 254.7 else high, low, count] for high, low, count in BLOCKS]
    return (
        table(["", "C = 4.34e-11", "C = 4.34e-10"], rows)
        + f"\n\nWith 245.7 MPa at both levels, the replay ends at {replay(levelled)[-1]:.2f} mm."
    )


def energy_lives() -> dict[tuple[str, str], list[fem_crack.GrowResult]]:
    loads = {"Lowest level": BLOCKS[:1], "Two lowest levels": [*BLOCKS[:2], BLOCKS[-1]]}
    return {
        (load, name): [
            plate_life(source, growth=law, cycles={"blocks": blocks}) for law in (FORMAN, ENERGY)
        ]
        for load, blocks in loads.items()
        for name, source in list(SOURCES.items())[1:]
    }


def energy_table(lives: dict) -> str:
    rows = [
        [*key, number(forman.cycles), number(energy.cycles), f"{energy.cycles / forman.cycles:.2f}"]
        for key, (forman, energy) in lives.items()
    ]
    rates = f"{starting_rate(FORMAN):.3g} by Forman and {starting_rate(ENERGY):.3g} by energy"
    headings = ["Load", "K", "Forman", "Strain energy density", "Ratio"]
    return f"At Table 3's first row the rates are {rates}, in m/cycle.\n\n{table(headings, rows)}"


def plot(lives: dict) -> None:
    def curve(axes: object, life: fem_crack.GrowResult, style: str, **settings: object) -> None:
        axes.plot(
            *zip(*((s.cycles, s.length) for s in life.steps), strict=True), style, ms=4, **settings
        )

    figure, (compact, plate, laws) = panels(3)
    for index, model in enumerate(MODELS):
        curve(compact, compact_life(model, "handbook"), "-", c=f"C{index}", label=model)
        curve(compact, compact_life(model, "fe"), "o", c=f"C{index}")
    compact.set_title("Example 1: eq. (13) as lines, FE as dots")
    plate.plot(replay(BLOCKS), label="replay, past the pole")
    published = [
        (0, 2),
        (10_800, 7.61),
        (18_000, 9.80),
        (32_400, 13.60),
        (39_600, 15.53),
        (52_200, 18.53),
    ]
    plate.plot(*zip(*published, strict=True), "ks", ms=4, label="Table 3")
    broken = plate_life("fe")
    plate.plot(broken.cycles, broken.tips[0].length, "rx", ms=10, label="fracture, FE K")
    plate.set_title("Example 3")
    for name, life in zip(
        ("Forman", "strain energy density"), lives["Lowest level", "FE K"], strict=True
    ):
        curve(laws, life, "o-", label=name)
    laws.set_title("The plate at its lowest level, FE K")
    for axes in (compact, plate, laws):
        axes.set(xlabel="N [cycles]", ylabel="a [mm]")
        axes.ticklabel_format(axis="x", scilimits=(0, 0))
        axes.legend()
    figure.savefig(HERE / "lives.png", dpi=90)


if __name__ == "__main__":
    by_law = energy_lives()
    plot(by_law)
    fill(
        HERE / "README.md",
        compact=compact_table(),
        breaking=breaking_table(),
        energy=energy_table(by_law),
        verdicts=verdicts(comparisons()),
    )
