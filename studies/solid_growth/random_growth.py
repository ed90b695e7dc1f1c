"""Grow seeded random 3D cracks, and regenerate the tables of random-growth.md.

Each outcome is appended to a log as it comes, so a run that was stopped goes on from there.
"""

import argparse
import time
from collections import Counter
from pathlib import Path

import numpy as np

import fem_crack
from fem_crack.analyses.grow.inputs import growth_inputs
from studies.pages import fill, table
from studies.solids.random_cases import FAMILIES, Dice, family
from studies.solids.random_cracks import Outcome, logged_outcomes

COUNT, TIMEOUT = 50, 900  # cases, and the seconds that each may take
GROWTH = 2.0  # the factor on the crack's length at which a run stops
PARIS = {"law": "paris", "C": 1e-11, "rate_unit": "m/cycle", "k_unit": "MPa*sqrt(m)"}


class GrowthDice(Dice):
    """Draws cracks that fatigue could have made: a/t 0.03 to 0.85, and a/c 0.25 to 1.5."""

    def share(self) -> float:
        return self.spread(0.03, 0.2) if self.random() < 0.4 else self.uniform(0.2, 0.85)

    def ellipse(self, wall: float, room: float) -> tuple[float, float]:
        a = self.share() * wall
        c = a / self.spread(0.25, 1.5)
        fit = min(1, 0.6 * room / c)
        return fit * a, fit * c


def random_case(number: int) -> fem_crack.Case:
    """Return that case, which grows by Paris's law until its length has doubled."""
    dice = GrowthDice(10_000 + number)
    tables = FAMILIES[number % len(FAMILIES)](dice)
    tables["part"]["state"] = "3d"
    tables.pop("zone", None)
    tables |= {"material": {"E": 2e5, "nu": 0.3}, "cycles": {"ratio": 0.1}}
    growth = PARIS | {"m": dice.uniform(2.5, 4), "compression": "ignore"}
    case = fem_crack.Case(**tables, growth=growth)
    source = growth_inputs(case, needs_stop=False).source
    sizes = source.size(source.start)
    measure = "length" if "length" in sizes else "depth"
    return case.with_values({f"stop.{measure}": GROWTH * sizes[measure]})


def grow(number: int) -> Outcome:
    """Return what came of a case."""
    start = time.process_time()
    try:
        life = fem_crack.grow(random_case(number))
    except (fem_crack.InputError, fem_crack.SolveError) as error:
        steps = len(error.partial.steps) if getattr(error, "partial", None) else 0
        return {"failure": "failed", "message": str(error), "steps": steps}
    return {
        "stop": life.stop,
        "cycles": life.cycles,
        "error": life.error,
        "solves": life.solves,
        "events": len(life.events),
        "seconds": time.process_time() - start,
    }


def families_table(found: list[Outcome]) -> str:
    rows = []
    for name in [*dict.fromkeys(family(each["number"]) for each in found), "all"]:
        own = [each for each in found if name in ("all", family(each["number"]))]
        ended = [each for each in own if "stop" in each]
        stops = Counter(each.get("stop") or f"**{each['failure']}**" for each in own)
        solves = [each["solves"] for each in ended]
        rows.append(
            [
                name.capitalize(),
                len(own),
                ", ".join(f"{count} {stop}" for stop, count in stops.most_common()),
                sum(each["events"] > 0 for each in ended),
                f"{np.median(solves):.0f}, {max(solves)}",
                f"{100 * np.median([each['error'] for each in ended if each['error']]):.1f}",
            ]
        )
    headings = ["Family", "Cases", "Stops", "Broke a face", "Solves: median, most", "Median ± [%]"]
    return table(headings, rows)


def failures_table(found: list[Outcome]) -> str:
    rows = [
        [each["number"], family(each["number"]), each.get("message", each["failure"])]
        for each in found
        if "failure" in each
    ]
    return table(["Case", "Family", "Why it ended"], rows) if rows else "None failed."


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--log", type=Path, default=Path("out/random-growth.jsonl"))
    parser.add_argument("--resume", action="store_true", help="keep the outcomes in the log")
    options = parser.parse_args()
    found = list(logged_outcomes(options.log, options.resume, COUNT, grow, TIMEOUT))
    page = Path(__file__).with_name("random-growth.md")
    fill(page, random=families_table(found), failures=failures_table(found))


if __name__ == "__main__":
    main()
