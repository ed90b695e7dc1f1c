"""Solve seeded random cracks, check each K, and regenerate the tables of random-cracks.md.

Each outcome is appended to a log as it comes, so a run that was stopped goes on from there.
"""

import argparse
import json
import multiprocessing
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import numpy as np

import fem_crack
from studies.pages import fill, table
from studies.solids.fronts import along, intensities, is_inside
from studies.solids.random_cases import family, random_tables

HERE = Path(__file__).parent
COUNT, TIMEOUT = 200, 600  # cases, and the seconds that each may take with its checks
TOLERANCE = 5e-3
FINER = {"solve.tolerance": 2e-3, "solve.max_elements": 100_000}
RESOLVED = 10  # every tenth case is solved again with those keys
LOW = 0.4  # of the largest K: gaps are relative to no less, as the tolerance is
# Beyond any of these, a case is flagged. random-cracks.md gives the reasons.
LIMITS = {"J": 0.01, "faces": 0.06, "formula": 0.15, "plane": 0.03, "finer": 2.0}
Outcome = dict[str, Any]


def scales(K: np.ndarray) -> np.ndarray:
    sizes = np.linalg.norm(K, axis=1)
    return np.maximum(sizes, LOW * sizes.max())


def gaps(result: fem_crack.SifResult, material: dict[str, float]) -> dict[str, float]:
    """Return the largest relative gap between K and each of the checks that come with it."""
    E, nu = material["E"], material["nu"]
    K, inside = intensities(result), is_inside(result)
    from_J = np.sqrt(np.abs(along(result, "J")) * E / (1 - nu**2) / 1000)
    found = {
        "J": np.abs(from_J - np.sqrt(K**2 @ [1, 1, 1 / (1 - nu)])),
        "faces": np.abs(along(result, "K_I_displacement") - K[:, 0]) * inside,
    }
    is_through = result.fronts[0].points[0].angle is None
    if result.handbook and not is_through and not any("should be at" in n for n in result.notes):
        found["formula"] = np.abs(along(result, "K_I_handbook") - K[:, 0]) * inside
    return {name: float((gap / scales(K)).max()) for name, gap in found.items()}


def plane_gap(case: fem_crack.Case, result: fem_crack.SifResult) -> float:
    """Return how far √J, averaged along a through front, is outside those of the plane states."""
    planes = (case.with_values({"part.state": s}) for s in ("plane-strain", "plane-stress"))
    bounds = np.sqrt([[tip.J for tip in fem_crack.sif(plane).tips] for plane in planes])
    J = np.array([[point.J for point in front.points] for front in result.fronts])
    mean = np.sqrt((J[:, 1:] + J[:, :-1]).mean(axis=1) / 2)
    return float(np.abs(mean / mean.clip(bounds.min(axis=0), bounds.max(axis=0)) - 1).max())


def solve(number: int) -> Outcome:
    """Return what came of a case, with the gaps of its checks if it gave K."""
    tables, start = random_tables(number), time.process_time()
    case = fem_crack.Case(**tables)
    try:
        result = fem_crack.sif(case)
    except (fem_crack.InputError, fem_crack.SolveError) as error:
        return {"failure": "refused", "message": str(error)}
    K, errors = intensities(result), along(result, "error")
    stated = errors * np.linalg.norm(K, axis=1)
    outcome = {
        "seconds": time.process_time() - start,
        "unknowns": result.tips[0].unknowns,
        "error": float((stated / scales(K)).max()),
        "warned": any("tolerance" in warning for warning in result.warnings),
        "gaps": gaps(result, tables["material"]),
    }
    is_through = all(front.points[0].angle is None for front in result.fronts)
    if is_through and tables["part"]["kind"] != "cylinder":
        outcome["gaps"]["plane"] = plane_gap(case, result)
    if number % RESOLVED == 0:
        finer = intensities(fem_crack.sif(case.with_values(FINER)))
        ratios = (np.linalg.norm(K - finer, axis=1) / stated)[is_inside(result)]
        outcome["gaps"]["finer"] = float(ratios.max())
        outcome["covered"] = [int((ratios < 1).sum()), len(ratios)]
    return outcome


def _serve(pipe: Connection, work: Callable[[int], Outcome]) -> None:
    while True:
        pipe.send(work(pipe.recv()))


def outcomes(
    numbers: Iterable[int], work: Callable[[int], Outcome] = solve, timeout: float = TIMEOUT
) -> Generator[Outcome, None, None]:
    """Yield each case's outcome from a child process, which is replaced if it dies or hangs."""
    context, child = multiprocessing.get_context("spawn"), None
    try:
        for number in numbers:
            if child is None:
                pipe, other = context.Pipe()
                child = context.Process(target=_serve, args=(other, work))
                child.start()
                other.close()
            try:
                pipe.send(number)
                outcome = pipe.recv() if pipe.poll(timeout) else {"failure": "hang"}
            except (EOFError, ConnectionError):
                outcome = {"failure": "crash"}
            if outcome.get("failure") in ("hang", "crash"):
                child.kill()
                child = None
            yield {"number": number, **outcome}
    finally:
        if child:
            child.kill()


def logged_outcomes(
    path: Path,
    resume: bool,
    count: int,
    work: Callable[[int], Outcome] = solve,
    timeout: float = TIMEOUT,
) -> Iterator[Outcome]:
    """Yield each case's outcome in order: from a resumed log, or else solved and logged."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a+" if resume else "w+", encoding="utf-8") as log:
        log.seek(0)
        done = {each["number"]: each for each in map(json.loads, log)}
        with closing(outcomes([n for n in range(count) if n not in done], work, timeout)) as new:
            for number in range(count):
                if number not in done:
                    done[number] = next(new)
                    print(json.dumps(done[number]), file=log, flush=True)
                yield done[number]


def verdict(outcome: Outcome) -> str:
    """Return "sound", "warned", "flagged", "refused", "crash" or "hang"."""
    if "failure" in outcome:
        return outcome["failure"]
    if not all(gap <= LIMITS[name] for name, gap in outcome["gaps"].items()):
        return "flagged"
    return "warned" if outcome["warned"] else "sound"


def families_table(found: list[Outcome]) -> str:
    rows, verdicts = [], ("sound", "warned", "flagged", "refused", "crash", "hang")
    for name in [*dict.fromkeys(family(each["number"]) for each in found), "all"]:
        own = [each for each in found if name in ("all", family(each["number"]))]
        counts = [sum(verdict(each) == v for each in own) for v in verdicts]
        costs = np.array([[e["unknowns"] / 1000, e["seconds"]] for e in own if "gaps" in e])
        spans = [f"{np.median(cost):.0f}, {cost.max():.0f}" for cost in costs.T]
        rows.append([name.capitalize(), len(own), *counts, *spans])
    costs = ["Thousand unknowns: median, most", "CPU seconds: median, most"]
    return table(["Family", "Cases", *map(str.capitalize, verdicts), *costs], rows)


def checks_table(found: list[Outcome]) -> str:
    names = {
        "J": ("K from J [%]", 100),
        "faces": ("The displacement method [%]", 100),
        "formula": ("A formula, in its range [%]", 100),
        "plane": ("The plane solver, for a through crack [%]", 100),
        "finer": ("A finer solve, over the stated error", 1),
    }
    rows = []
    for key, (name, factor) in names.items():
        own = [each["gaps"][key] for each in found if key in each.get("gaps", {})]
        figures = np.median(own), max(own), LIMITS[key]
        rows.append([name, len(own), *(f"{factor * each:.2f}" for each in figures)])
    return table(["Worst gap on a case's fronts", "Cases", "Median", "Largest", "Limit"], rows)


def coverage(found: list[Outcome]) -> str:
    covered, points = np.sum([each["covered"] for each in found if "covered" in each], axis=0)
    return (
        f"The finer solve is within the stated error at {100 * covered / points:.1f} % of "
        f"{points} points."
    )


def exceptions_table(found: list[Outcome]) -> str:
    def detail(each: Outcome) -> str:
        if "failure" in each:
            return each.get("message", "").split(". ")[0]
        over = [
            f"{name} {gap:.3g}" for name, gap in each["gaps"].items() if not gap <= LIMITS[name]
        ]
        return ", ".join([f"stated error {100 * each['error']:.2f} %", *over])

    others = (each for each in found if verdict(each) != "sound")
    rows = [[e["number"], family(e["number"]), verdict(e), detail(e)] for e in others]
    return table(["Case", "Family", "Verdict", "Detail"], rows) if rows else "There are none."


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=COUNT)
    parser.add_argument("--log", type=Path, default=Path("out/random-cracks.jsonl"))
    parser.add_argument("--resume", action="store_true", help="keep the outcomes in the log")
    options = parser.parse_args()
    found = []
    for outcome in logged_outcomes(options.log, options.resume, options.count):
        found.append(outcome)
        print(outcome["number"], family(outcome["number"]), verdict(outcome), flush=True)
    fill(
        HERE / "random-cracks.md",
        families=families_table(found),
        checks=checks_table(found),
        coverage=coverage(found),
        exceptions=exceptions_table(found),
    )


if __name__ == "__main__":
    main()
