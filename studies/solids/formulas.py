"""Regenerate the tables of formulas.md: each formula for a flaw, against 3D finite elements."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import fem_crack
from studies.pages import fill, table

TOLERANCE = 0.02
Tables = dict[str, Any]
PLATE = {"kind": "surface-cracked-plate", "width": 200, "height": 300, "thickness": 10}
STRIP = {"kind": "sent", "width": 40, "thickness": 10}
PULL, BEND = {"stress": 1}, {"bending_stress": 1}
PRESSURE, FORCE, MOMENT = {"pressure": 1}, {"force": 1e4}, {"moment": 1e5}


def holed(radius: float, cracks: int) -> Tables:
    return {"kind": "plate-with-hole", "width": 200, "height": 400, "thickness": 10} | {
        "radius": radius,
        "cracks": cracks,
    }


def pipe(inner_radius: float) -> Tables:
    return {"kind": "cylinder", "inner_radius": inner_radius, "thickness": 10}


def corner(depth: float, length: float) -> Tables:
    return {"shape": "corner", "depth": depth, "length": length}


def surface(depth: float, half_length: float, **place: str) -> Tables:
    return {"depth": depth, "half_length": half_length, **place}


def embedded(height: float, half_length: float, ligament: float, **place: str) -> Tables:
    sizes = {"height": height, "half_length": half_length, "ligament": ligament}
    return {"shape": "embedded", **sizes, **place}


def through(half_length: float, orientation: str) -> Tables:
    return {"shape": "through", "half_length": half_length, "orientation": orientation}


def cases() -> Iterator[tuple[Tables, Tables, Tables]]:
    """Yield parts, cracks and loads, from the middle of each formula's range to its edges."""
    yield holed(10, 1), corner(5, 5), PULL
    yield holed(5, 2), corner(2, 5), PULL
    yield holed(20, 1), corner(8, 4), PULL
    yield holed(5, 1), corner(8, 16), PULL
    yield holed(20, 2), corner(2, 10), PULL
    yield holed(10, 1), corner(1, 0.5), PULL
    yield holed(2.5, 1), surface(10, 2), PULL
    yield holed(10, 1), surface(2, 4), PULL
    yield holed(5, 1), surface(2, 2), PULL
    yield holed(10, 2), surface(8, 4), PULL
    yield STRIP, corner(4, 4), PULL
    yield STRIP, corner(8, 16), PULL
    yield STRIP, corner(3, 14), PULL
    yield STRIP, corner(7, 4), PULL
    yield PLATE, embedded(8, 10, 1), PULL
    yield PLATE, embedded(4, 8, 0.5), PULL
    yield PLATE, embedded(4, 4, 1), BEND
    for side in ("inner", "outer"):
        axial, girth = ({"orientation": way, "side": side} for way in ("axial", "circumferential"))
        yield pipe(50), surface(4, 8, **axial), PRESSURE
        yield pipe(50), surface(5, 25, **axial), PRESSURE
        yield pipe(100), surface(8, 40, **axial), PRESSURE
        yield pipe(80), surface(7, 14, **axial), PRESSURE
        yield pipe(50), surface(5, 25, **girth), FORCE
        yield pipe(50), surface(4, 8, **girth), PRESSURE if side == "inner" else MOMENT
        yield pipe(100), surface(8, 32, **girth), FORCE
    yield pipe(50), embedded(4, 6, 1, orientation="axial", side="inner"), PRESSURE
    yield pipe(50), embedded(4, 6, 1, orientation="circumferential", side="outer"), MOMENT
    yield pipe(50), through(3, "axial"), PRESSURE
    yield pipe(100), through(140, "axial"), PRESSURE
    yield pipe(50), through(12, "axial"), PRESSURE
    yield pipe(100), through(70, "axial"), PRESSURE
    yield pipe(50), through(20, "circumferential"), PRESSURE
    yield pipe(50), through(80, "circumferential"), FORCE
    yield pipe(100), through(100, "circumferential"), MOMENT


def compare(part: Tables, crack: Tables, load: Tables) -> dict[str, Any]:
    """Return a case's formula, and its gap from the elements in per cent at each key point."""
    case = fem_crack.Case(part=part, crack=crack, load=load, material={"E": 2e5, "nu": 0.3})
    by_formula = fem_crack.sif(case)
    solved = fem_crack.sif(case.with_values({"part.state": "3d", "solve.tolerance": TOLERANCE}))
    K = {tip.name: tip.K_I for tip in solved.tips[::-1]}
    return {
        "formula": by_formula.handbook,
        "stated": 100 * (by_formula.tips[0].error or 0.0),
        "gaps": {tip.name: 100 * (tip.K_I / K[tip.name] - 1) for tip in by_formula.tips},
    }


def described(part: Tables, crack: Tables, load: Tables) -> list[str]:
    """Return what sets a case apart, in three cells."""
    own = {key: part[key] for key in ("radius", "cracks", "inner_radius") if key in part}
    sizes = [str(v) if isinstance(v, str) else f"{k} {v}" for k, v in crack.items()]
    return [
        ", ".join([part["kind"], *(f"{k} {v}" for k, v in own.items())]),
        ", ".join(sizes),
        *load,
    ]


def blocks() -> dict[str, str]:
    """Return the generated parts of formulas.md, by name."""
    rows, names = [], ("depth", "length", "far depth")
    spread: dict[str, list[float]] = {}
    for case in cases():
        found = compare(*case)
        gaps = found["gaps"]
        rows.append([*described(*case), *(f"{gaps[n]:+.1f}" if n in gaps else "" for n in names)])
        rows[-1].append(f"{found['stated']:.0f}")
        spread.setdefault(found["formula"], []).extend(gaps.values())
        print(*rows[-1], sep=" | ", flush=True)
    summary = [[name, f"{min(gaps):+.1f}", f"{max(gaps):+.1f}"] for name, gaps in spread.items()]
    headings = ["Part", "Crack", "Load", *(f"{name} [%]" for name in (*names, "Stated `error`"))]
    return {
        "summary": table(["Formula", "Lowest [%]", "Highest [%]"], summary),
        "cases": table(headings, rows),
    }


if __name__ == "__main__":
    fill(Path(__file__).with_name("formulas.md"), **blocks())
