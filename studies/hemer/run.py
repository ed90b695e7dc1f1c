"""Hemer et al.: life through the zones of a weld, by formula and by finite elements."""

import itertools
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy.optimize import minimize_scalar

import fem_crack
from studies.pages import CASES, Comparison, fill, number, panels, table, verdicts

HERE = Path(__file__).parent
NOTCH, WIDTH, THICKNESS = 1.4, 10, 10


@dataclass(frozen=True)
class Stage:
    """Lengths are the paper's, from the notch's root. The lives are its Tables 2 and 3."""

    zone: str
    start: float
    end: float
    static: float
    amplitude: float
    analytical: int
    numerical: int

    @property
    def name(self) -> str:
        return f"{self.zone}, {self.start} to {self.end} mm"

    @property
    def moment(self) -> float:
        return self.amplitude * THICKNESS * (WIDTH - NOTCH - self.start) ** 2 / 6

    def formula_K(self, length: float) -> float:
        return 1.12 * self.amplitude * np.sqrt(np.pi * length)

    def formula_life(self, C: float, m: float, pi_power: float | None = None) -> float:
        scale = (m - 2) / 2 * C * (1.12 * self.amplitude) ** m * math.pi ** (pi_power or m / 2)
        return (self.start ** (1 - m / 2) - self.end ** (1 - m / 2)) / scale

    @property
    def case(self) -> fem_crack.Case:
        values = {"crack.length": NOTCH + self.start, "stop.length": NOTCH + self.end}
        file = "haz.toml" if self.zone == "HAZ" else "parent.toml"
        return fem_crack.load_case(HERE / file, {**values, "load.moment": self.moment})


STAGES = (
    Stage("HAZ", 0.2, 2.2, 160, 130.9, 120_750, 51_160),
    Stage("HAZ", 0.2, 2.4, 160, 130.9, 120_970, 51_180),
    Stage("HAZ", 0.2, 2.65, 160, 130.9, 121_180, 51_900),
    Stage("Parent", 2.2, 5, 144, 117.8, 264, 2400),
    Stage("Parent", 2.4, 5, 143.4, 117.4, 228, 2310),
    Stage("Parent", 2.65, 5, 143.3, 117.2, 187, 2260),
)


@cache
def recovered(zone: str, nudges: tuple[float, ...] = (0, 0, 0)) -> tuple[float, float]:
    """C and m that fit Table 2 best, with its lives moved by `nudges`."""
    stages = [stage for stage in STAGES if stage.zone == zone]
    lives = np.log([stage.analytical for stage in stages] + np.array(nudges))

    def log_C(m: float) -> np.ndarray:
        return np.log([stage.formula_life(1.0, m) for stage in stages]) - lives

    m = minimize_scalar(lambda m: log_C(m).var(), bounds=(2.5, 8), options={"xatol": 1e-8}).x
    return math.exp(log_C(m).mean()), m


def rounding_spread(zone: str) -> float:
    half_digit = 5 if zone == "HAZ" else 0.5
    nudges = itertools.product((-half_digit, half_digit), repeat=3)
    return np.ptp([recovered(zone, nudge)[1] for nudge in nudges]) / 2


@cache
def grown(stage: Stage, model: str) -> fem_crack.GrowResult:
    sharp = {"part": {"kind": "seb", "width": WIDTH, "thickness": THICKNESS, "span": 50}}
    corners = [[0, 0], [55, 0], [55, WIDTH], [0, WIDTH]]
    held = [[corners[3], corners[0]], [[0, 0], [1, 0]], [[0, WIDTH], [1, WIDTH]]]
    clamped = {
        "part": {"kind": "outline", "outline": corners, "thickness": THICKNESS},
        "crack": {"points": [[27.5, 0], [27.5, NOTCH + stage.start]]},
        "support": [{"on": segment, "fix": "xy"} for segment in held],
        "load.on": corners[1:3],
    }
    models = {
        "notch": {},
        "sharp": sharp,
        "clamped": clamped,
        "handbook": sharp | {"solve.k": "handbook"},
    }
    return fem_crack.grow(stage.case.with_values(models[model]))


def comparisons() -> list[Comparison]:
    rows = [
        Comparison(
            f"Amplitude [MPa] for {s.static} MPa static", s.amplitude, s.static * 0.9 / 1.1, 1e-3
        )
        for s in STAGES[2:]
    ]
    rows += [
        Comparison(f"Eq. (1), {s.name}", s.analytical, s.formula_life(*recovered(s.zone)), 2e-3)
        for s in STAGES
    ]
    reason = "the applied moment is not stated"
    return rows + [
        Comparison(f"FE, {s.name}", s.numerical, grown(s, "notch").cycles, missing=reason)
        for s in STAGES
    ]


def constants_table() -> str:
    rows = []
    for zone, stage in (("HAZ", STAGES[0]), ("Parent", STAGES[3])):
        C, m = recovered(zone)
        misprint = stage.formula_life(C, m, pi_power=2) / stage.formula_life(C, m)
        rows.append(
            [zone, f"{C:.3e}", f"{m:.3f}", f"±{rounding_spread(zone):.2f}", f"{misprint:.2f}"]
        )
    return table(
        ["Zone", "C", "m", "m, from the lives' rounding", "Life with π², as a factor"], rows
    )


def lives_table() -> str:
    rows = [
        [
            s.name,
            f"{s.moment / 1000:.2f}",
            f"{grown(s, 'notch').steps[0].delta_K * 1000**0.5 / s.formula_K(s.start):.2f}",
            *(
                number(grown(s, model).cycles)
                for model in ("handbook", "sharp", "clamped", "notch")
            ),
            f"{grown(s, 'notch').cycles / s.analytical:.2f}",
            f"{s.numerical / s.analytical:.2f}",
        ]
        for s in STAGES
    ]
    headings = ["Stage", "Moment [N·m]", "Starting ΔK, FE / eq. (1)", "Tada's formula"]
    headings += ["FE, sharp notch", "FE, one end clamped", "FE, V-notch"]
    return table([*headings, "Our FE / eq. (1)", "Their FE / eq. (1)"], rows)


def one_run_table() -> str:
    life = fem_crack.grow(fem_crack.load_case(CASES / "charpy-weld-zones.toml"))
    return table(
        ["Zone", "Cycles"], [[name, number(cycles)] for name, cycles in life.zones.items()]
    )


def plot() -> None:
    figure, (driving, growth) = panels(2)
    for colour, stage in zip(("C0", "C1"), STAGES[::3], strict=True):
        steps = grown(stage, "notch").steps
        lengths = [step.length - NOTCH for step in steps]
        fine = np.geomspace(stage.start, stage.end, 60)[1:]
        lives = [Stage(stage.zone, stage.start, a, 0, stage.amplitude, 0, 0) for a in fine]
        driving.plot(lengths, [s.delta_K for s in steps], "o-", c=colour, label=f"{stage.zone}, FE")
        driving.plot(fine, stage.formula_K(fine) / 1000**0.5, "--", c=colour, label="eq. (1)")
        growth.plot([s.cycles for s in steps[1:]], lengths[1:], "o-", c=colour)
        growth.plot([s.formula_life(*recovered(stage.zone)) for s in lives], fine, "--", c=colour)
        growth.plot(
            stage.numerical, stage.end, "*", c=colour, ms=12, label=f"{stage.zone}, their FE"
        )
    driving.set(xlabel="crack beyond the notch [mm]", ylabel="ΔK [MPa√m]")
    growth.set(xlabel="cycles in the stage", ylabel="crack beyond the notch [mm]", xscale="log")
    driving.legend()
    growth.legend()
    figure.savefig(HERE / "lives.png", dpi=90)


if __name__ == "__main__":
    plot()
    fill(
        HERE / "README.md",
        constants=constants_table(),
        lives=lives_table(),
        one_run=one_run_table(),
        verdicts=verdicts(comparisons()),
    )
