"""Hemer et al.: life through the zones of a weld, by formula and by finite elements."""

import itertools
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.optimize import minimize_scalar

import fem_crack
from studies.pages import CASES, fill, number, panels, table
from studies.verdicts import Comparison, verdict_table

HERE = Path(__file__).parent
NOTCH, WIDTH, THICKNESS = 1.4, 10, 10
SOLID_LENGTHS = (1.6, 1.9, 2.5, 3.4, 4.8, 6.4)  # in mm with the notch, at which K is found in 3D


@dataclass(frozen=True)
class Stage:
    """The crack's growth through one zone.

    Lengths are in mm from the notch's root, as in the paper. The stress amplitude in MPa is from
    its Table 1, and the lives are from its Tables 2 and 3.
    """

    zone: str
    start: float
    end: float
    amplitude: float
    analytical: int
    numerical: int

    @property
    def name(self) -> str:
        return f"{self.zone}, {self.start} to {self.end} mm"

    @property
    def moment(self) -> float:
        """The moment in N·mm that puts the amplitude on the net section at the start."""
        return self.amplitude * THICKNESS * (WIDTH - NOTCH - self.start) ** 2 / 6

    def formula_K(self, length: float) -> float:
        """Return the paper's ΔK in MPa√mm, at a length in mm from the notch's root."""
        return 1.12 * self.amplitude * np.sqrt(np.pi * length)

    def formula_life(self, C: float, m: float, pi_power: float | None = None) -> float:
        """Return the cycles by the paper's eq. (1), with π^(m/2) unless a power is given."""
        scale = (m - 2) / 2 * C * (1.12 * self.amplitude) ** m * math.pi ** (pi_power or m / 2)
        return (self.start ** (1 - m / 2) - self.end ** (1 - m / 2)) / scale

    @property
    def case(self) -> fem_crack.Case:
        values = {"crack.length": NOTCH + self.start, "stop.length": NOTCH + self.end}
        file = "haz.toml" if self.zone == "HAZ" else "parent.toml"
        return fem_crack.load_case(HERE / file, {**values, "load.moment": self.moment})


STAGES = (
    Stage("HAZ", 0.2, 2.2, 130.9, 120_750, 51_160),
    Stage("HAZ", 0.2, 2.4, 130.9, 120_970, 51_180),
    Stage("HAZ", 0.2, 2.65, 130.9, 121_180, 51_900),
    Stage("Parent", 2.2, 5, 117.8, 264, 2400),
    Stage("Parent", 2.4, 5, 117.4, 228, 2310),
    Stage("Parent", 2.65, 5, 117.2, 187, 2260),
)


@cache
def fit_paris(zone: str, nudges: tuple[float, ...] = (0, 0, 0)) -> tuple[float, float]:
    """Return C and m (mm/cycle, MPa√mm) that best fit Table 2's lives plus `nudges` cycles."""
    stages = [stage for stage in STAGES if stage.zone == zone]
    lives = np.log([stage.analytical for stage in stages] + np.array(nudges))

    def log_C(m: float) -> np.ndarray:
        return np.log([stage.formula_life(1.0, m) for stage in stages]) - lives

    m = minimize_scalar(lambda m: log_C(m).var(), bounds=(2.5, 8), options={"xatol": 1e-8}).x
    return math.exp(log_C(m).mean()), m


def rounding_spread(zone: str) -> float:
    """Return half the range of m that the rounding of Table 2's lives leaves open."""
    half_digit = 5 if zone == "HAZ" else 0.5
    nudges = itertools.product((-half_digit, half_digit), repeat=3)
    return np.ptp([fit_paris(zone, nudge)[1] for nudge in nudges]) / 2


@cache
def grow_stage(stage: Stage, model: str) -> fem_crack.GrowResult:
    """Grow the crack in the real bar, modelled as "notch", "sharp", "clamped" or "handbook"."""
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


def grow_with_formula(stage: Stage) -> fem_crack.GrowResult:
    """Grow the crack under the fitted law, with the paper's K = 1.12 Δσ √(πa) as a table."""
    lengths = np.geomspace(0.9 * stage.start, 1.1 * stage.end, 100)
    K = {"a [mm]": NOTCH + lengths, "K [MPa*sqrt(mm)]": stage.formula_K(lengths)}
    return fem_crack.grow(stage.case.with_values({"solve.k": {"data": K}}))


@cache
def solid_factors() -> dict[str, np.ndarray]:
    """Return K of a straight front in 3D over the plane K, at each of `SOLID_LENGTHS`."""
    case = STAGES[0].case
    plane = [tip.K_I for tip in fem_crack.sif(case, SOLID_LENGTHS).tips]
    solid = fem_crack.sif(case.with_values({"part.state": "3d"}), SOLID_LENGTHS)
    K = np.array([[point.K_I for point in front.points] for front in solid.fronts])
    mean = (K[:, 1:] + K[:, :-1]).mean(axis=1) / 2
    return {"middle": K[:, K.shape[1] // 2] / plane, "mean": mean / plane}


def solid_life(stage: Stage, where: str) -> float:
    """Return the cycles of a front that stays straight, and grows by its "middle" or "mean" K."""
    lengths = NOTCH + np.geomspace(stage.start, stage.end, 25)
    K = np.array([tip.K_I for tip in fem_crack.sif(stage.case, lengths).tips])
    K *= PchipInterpolator(SOLID_LENGTHS, solid_factors()[where])(lengths)
    data = {"a [mm]": lengths, "K [MPa*sqrt(m)]": K}
    return fem_crack.grow(stage.case.with_values({"solve.k": {"data": data}})).cycles


def solid_table() -> str:
    """Tabulate K in 3D over the plane K."""
    names = {"middle": "At mid-thickness", "mean": "Mean along the front"}
    rows = [[names[key], *(f"{f:.3f}" for f in own)] for key, own in solid_factors().items()]
    return table(
        ["Crack beyond the notch [mm]", *(f"{a - NOTCH:.1f}" for a in SOLID_LENGTHS)], rows
    )


def comparisons() -> list[Comparison]:
    """Return the lives of Tables 2 and 3 beside ours."""
    by_formula = [
        Comparison(
            f"Table 2, {s.name}", s.analytical, grow_with_formula(s).cycles, fitted="C and m"
        )
        for s in STAGES
    ]
    by_elements = [
        Comparison(f"Table 3, {s.name}", s.numerical, grow_stage(s, "notch").cycles) for s in STAGES
    ]
    return by_formula + by_elements


def constants_table() -> str:
    """Tabulate the fitted constants, and what the misprint in eq. (1) would do."""
    rows = []
    for zone, stage in (("HAZ", STAGES[0]), ("Parent", STAGES[3])):
        C, m = fit_paris(zone)
        misprint = stage.formula_life(C, m, pi_power=2) / stage.formula_life(C, m)
        rows.append(
            [zone, f"{C:.3e}", f"{m:.3f}", f"±{rounding_spread(zone):.2f}", f"{misprint:.2f}"]
        )
    return table(
        ["Zone", "C", "m", "m, from the lives' rounding", "Life with π², as a factor"], rows
    )


def lives_table() -> str:
    """Tabulate each stage's lives as ratios, between our models and to the paper's formula."""
    rows = [
        [
            s.name,
            f"{s.moment / 1000:.2f}",
            f"{grow_stage(s, 'notch').steps[0].delta_K * 1000**0.5 / s.formula_K(s.start):.2f}",
            *(
                f"{grow_stage(s, model).cycles / grow_stage(s, 'notch').cycles:.3f}"
                for model in ("handbook", "sharp", "clamped")
            ),
            ", ".join(
                f"{solid_life(s, where) / grow_stage(s, 'notch').cycles:.2f}"
                for where in ("middle", "mean")
            ),
            f"{grow_stage(s, 'notch').cycles / s.analytical:.2f}",
            f"{s.numerical / s.analytical:.2f}",
        ]
        for s in STAGES
    ]
    headings = ["Stage", "Moment [N·m]", "Starting ΔK, FE / eq. (1)", "Tada's formula"]
    headings += ["Sharp notch", "Sharp, one end clamped", "3D: by the middle K, by the mean"]
    return table([*headings, "Our FE / eq. (1)", "Their FE / eq. (1)"], rows)


def one_run_table() -> str:
    """Tabulate the cycles in each zone, from one run through both."""
    life = fem_crack.grow(fem_crack.load_case(CASES / "charpy-weld-zones.toml"))
    return table(
        ["Zone", "Cycles"], [[name, number(cycles)] for name, cycles in life.zones.items()]
    )


def plot() -> None:
    """Draw ΔK and the crack's growth, by eq. (1) and by finite elements."""
    figure, (driving, growth) = panels(2)
    for colour, stage in zip(("C0", "C1"), STAGES[::3], strict=True):
        steps = grow_stage(stage, "notch").steps
        lengths = [step.length - NOTCH for step in steps]
        fine = np.geomspace(stage.start, stage.end, 60)[1:]
        lives = [Stage(stage.zone, stage.start, a, stage.amplitude, 0, 0) for a in fine]
        driving.plot(lengths, [s.delta_K for s in steps], "o-", c=colour, label=f"{stage.zone}, FE")
        driving.plot(fine, stage.formula_K(fine) / 1000**0.5, "--", c=colour, label="eq. (1)")
        growth.plot([s.cycles for s in steps[1:]], lengths[1:], "o-", c=colour)
        growth.plot([s.formula_life(*fit_paris(stage.zone)) for s in lives], fine, "--", c=colour)
        growth.plot(
            stage.numerical, stage.end, "*", c=colour, ms=12, label=f"{stage.zone}, their FE"
        )
    driving.set(xlabel="crack beyond the notch [mm]", ylabel="ΔK [MPa√m]")
    growth.set(xlabel="cycles in the stage", ylabel="crack beyond the notch [mm]", xscale="log")
    driving.legend()
    growth.legend(loc="lower left")
    figure.savefig(HERE / "lives.png", dpi=90)


if __name__ == "__main__":
    plot()
    fill(
        HERE / "README.md",
        constants=constants_table(),
        lives=lives_table(),
        solid=solid_table(),
        one_run=one_run_table(),
        verdicts=verdict_table(comparisons()),
    )
