"""Results as readable tables."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from rich.console import Console
from rich.table import Table
from rich.text import Text

from fem_crack.analyses.closure_results import ClosureResult
from fem_crack.analyses.lab_results import DadnResult, JrResult
from fem_crack.analyses.results import (
    XY,
    FilesResult,
    GrowResult,
    MeshResult,
    RainflowResult,
    Result,
    SifResult,
    TipIntensity,
)
from fem_crack.analyses.surface_results import SurfaceResult
from fem_crack.analyses.weld_results import Assessed
from fem_crack.cli import lab_tables, layout, weld_tables
from fem_crack.cli.layout import Parts
from fem_crack.cli.main import plain
from fem_crack.writers.display import Unit, count, display_of, percent

Column = tuple[str, Callable[[Any], str]]
_AS_IS = Unit("", 1.0)
_LONGEST_LIST = 40
_STOPS = {
    "length": "the stop length was reached",
    "cycles": "the stop's cycles were reached",
    "fracture": "K reached the toughness",
    "collapse": "the net section yielded through",
    "arrest": "no cycle grows any tip",
    "boundary": "a tip reached a boundary",
    "link-up": "a tip reached another crack",
    "breakthrough": "the crack reached the back face",
}


def print_result(result: Result) -> None:
    console = Console(highlight=False, width=400)  # a number is never cut to fit a terminal
    parts: Parts = []
    match result:
        case SifResult():
            parts = _sif(result)
        case GrowResult():
            parts = _grow(result)
        case MeshResult():
            parts = _mesh(result)
        case ClosureResult():
            parts = _closure(result)
        case DadnResult():
            parts = lab_tables.rates(result)
        case JrResult():
            parts = lab_tables.resistance(result)
        case Assessed():
            parts = weld_tables.assessment(result)
        case SurfaceResult():
            parts = _surface(result)
        case RainflowResult():
            parts = _rainflow(result)
        case FilesResult():
            parts = [f"Wrote {file}" for file in result.files if result.analysis == "example"]
    parts += ["PARTIAL: the run did not finish."] * result.partial
    for part in (*parts, *result.notes):
        console.print(Text(plain(part)) if isinstance(part, str) else part)


def _by_rows(columns: Sequence[Column], rows: Sequence[Any]) -> Table:
    """One line for each row, without the columns that have nothing to say."""
    if len({row.tip for row in rows}) > 1:
        columns = [("tip", lambda row: str(row.tip)), *columns]
    kept = [(name, cell) for name, cell in columns if any(cell(row) != "–" for row in rows)]
    headings = [name.replace(" [", "\n[") for name, _ in kept]
    return layout.table(headings, [[cell(row) for _, cell in kept] for row in rows])


def _quantity(name: str, attribute: str, unit: Unit, digits: int = 5) -> Column:
    return unit.label(name) if unit.name else name, lambda r: unit.show(
        getattr(r, attribute), digits
    )


def _handbook_gap(tip: TipIntensity) -> str:
    if not (tip.K_I_handbook and tip.K_I and tip.unknowns):
        return "–"
    return f"{100 * (tip.K_I_handbook / tip.K_I - 1):+.2f}"


def _sif(result: SifResult) -> Parts:
    shown, tips = display_of(result), result.tips

    def mode_two(tip: TipIntensity) -> str:
        significant = abs(tip.K_II) > tip.error * abs(tip.K_I)
        return shown.K.show(tip.K_II if significant else 0.0, 4)

    columns = [
        _quantity("a", "length", shown.length),
        _quantity("K_I", "K_I", shown.K),
        (shown.K.label("K_II"), mode_two),
        ("error [%]", lambda tip: percent(tip.error)[:-2]),
        _quantity("handbook", "K_I_handbook", shown.K),
        ("handbook − FE [%]", _handbook_gap),
        _quantity("Y", "Y", _AS_IS),
        _quantity("T", "T", shown.stress, 4),
    ]
    if sum(tip.tip == 0 for tip in tips) > 1:
        table = _by_rows(columns, tips)
    else:
        columns += [
            _quantity("J", "J", Unit("kJ/m²", 1.0)),
            _quantity("K_I by extrapolation", "K_I_displacement", shown.K),
            _quantity("K_I by correlation", "K_I_correlation", shown.K),
            _quantity("mouth opening", "mouth_opening", shown.length),
            _quantity("load-line opening", "load_line_opening", shown.length),
            _quantity("compliance", "compliance", shown.compliance),
            (
                shown.length.label("position"),
                lambda t: ", ".join(map(shown.length.show, t.position)),
            ),
        ]
        rows = [[name, *(cell(tip) for tip in tips)] for name, cell in columns]
        rows = [row for row in rows if set(row[1:]) != {"–"}]
        table = layout.table(["", *(f"tip {tip.tip}" for tip in tips)], rows, labelled=True)
    legend = [f"Y = {tips[0].Y_definition}"] * bool(tips[0].Y_definition)
    return [table, "", *legend, *[f"Handbook: {result.handbook}"] * bool(result.handbook)]


def _grow(result: GrowResult) -> Parts:
    shown = display_of(result)
    columns = [
        _quantity("a", "length", shown.length),
        ("N [cycles]", lambda step: count(step.cycles)),
        _quantity("K_max", "K_max", shown.K, 4),
        _quantity("ΔK", "delta_K", shown.K, 4),
        _quantity("da/dN", "rate", shown.rate, 3),
        ("zone", lambda step: step.zone or "–"),
    ]
    if result.cycles is None:
        life = "Life: unlimited"
    else:
        life = f"{'So far' if result.partial else 'Life'}: {count(result.cycles)} cycles"
        life += f" ± {percent(result.error)}" if result.error else ""
        life += f" ({result.repeats:.4g} repeats)" if result.repeats != result.cycles else ""
    lengths = ", ".join(
        shown.length.with_name(tip.length)
        + (f" ± {shown.length.show(tip.length_error, 2)}" if tip.length_error else "")
        for tip in result.tips
    )
    lines = [life]
    if result.stop:
        lines.append(f"Stop: {result.stop} ({_STOPS[result.stop]}), at a = {lengths}")
    if result.breakthrough is not None:
        lines.append(f"Breakthrough: after {count(result.breakthrough)} cycles")
    if result.critical_length:
        lines.append(f"Critical length: {shown.length.with_name(result.critical_length)}")
    lines += [f"In {name}: {count(cycles)} cycles" for name, cycles in result.zones.items()]
    source = "finite elements" if result.source == "fe" else result.source
    lines.append(f"K from {source}; crack shapes solved: {result.solves}")
    return [_by_rows(columns, result.steps), "", *lines]


def _mesh(result: MeshResult) -> Parts:
    length = display_of(result).length
    size = max(high - low for low, high in zip(*result.bounds, strict=True))

    def spans(bounds: tuple[XY, XY] | None) -> list[str]:
        ranges = zip(*bounds, strict=True) if bounds else [(), ()]
        rounded = ([length.show(round(v / size, 7) * size + 0.0) for v in ends] for ends in ranges)
        return [" to ".join(dict.fromkeys(ends)) for ends in rounded]

    rows = [["(the part)", f"{result.holes} holes", *spans(result.bounds)]]
    rows += [[place.name, place.kind, *spans(place.bounds)] for place in result.places]
    table = layout.table(["name", "", length.label("x"), length.label("y")], rows, labelled=True)
    return [table, "", f"{result.elements:,} six-node triangles, {result.nodes:,} nodes"]


def _closure(result: ClosureResult) -> Parts:
    shown, rows = display_of(result), []
    load = shown.load(result.load_kind)
    for run in result.runs:
        state = (
            "settled" if run.settled else "not settled" if run.drift is not None else "unfinished"
        )
        state = state if run.resolved or run.drift is None else "unresolved"
        lead = [load.show(run.load, 6), f"{run.ratio:g}", shown.K.show(run.K_max, 4), state]
        for name, effect in run.criteria.items():
            values = (
                getattr(run.opening, name),
                effect.U,
                effect.factor_elber,
                effect.factor_schijve,
            )
            cells = ["–" if value is None else f"{value:.3f}" for value in values]
            rows.append([*lead, name.replace("_", " "), *cells])
            lead = [""] * len(lead)
    headings = [load.label("load"), "R", shown.K.label("K_max"), "", "criterion", "P_op/P_max", "U"]
    return [layout.table([*headings, "U/Elber", "U/Schijve"], rows), ""]


def _surface(result: SurfaceResult) -> Parts:
    shown, energy = display_of(result), Unit("kJ/m²", 1.0)
    columns = [
        _quantity("J", "J", energy, 4),
        _quantity("its elastic part", "J_elastic", energy, 4),
        _quantity("K from J", "K_I", shown.K, 4),
        *(_quantity(name, name, shown.length, 4) for name in ("CTOD", "CMOD")),
        _quantity("ligament yield, total stress", "ligament_yield", shown.stress, 4),
        _quantity("net-section yield, total stress", "net_section_yield", shown.stress, 4),
        _quantity("allowable applied stress", "allowable_stress", shown.stress, 4),
        _quantity("pressure", "pressure", shown.stress, 4),
    ]
    rows = [[name, cell(result)] for name, cell in columns if cell(result) != "–"]
    if result.regime or not result.requested:
        return [layout.table([result.model, result.regime or ""], rows, labelled=True), ""]
    grid = result.requested
    chosen = range(0, grid.J.shape[1], grid.J.shape[1] // 8 or 1)
    rows = [
        [
            shown.length.show(depth),
            *("collapse" if np.isnan(J[k]) else f"{J[k]:.3g}" for k in chosen),
        ]
        for depth, J in zip(grid.depth, grid.J, strict=True)
    ]
    headings = [shown.stress.with_name(grid.stress[0, k], 4) for k in chosen]
    return [
        f"J [kJ/m²] by {result.model}:",
        layout.table([shown.length.label("depth"), *headings], rows),
        "",
    ]


def _rainflow(result: RainflowResult) -> Parts:
    unit = f" [{result.units['range']}]" * bool(result.units["range"])
    rule = (
        "with the residue as half cycles" if result.residue == "half" else "as a repeating signal"
    )
    total = f"{result.count.sum():,.1f} cycles in {result.samples:,} samples, counted {rule}"
    if not len(result.count):
        return [total]
    if len(result.count) <= _LONGEST_LIST:
        columns = (result.range, result.mean, result.count, result.start, result.end)
        rows = [[f"{value:.7g}" for value in row] for row in zip(*columns, strict=True)]
        return [
            layout.table([f"range{unit}", f"mean{unit}", "count", "start", "end"], rows),
            "",
            total,
        ]
    counts, edges = np.histogram(result.range, 12, (0, result.range.max()), weights=result.count)
    rows = [
        [f"{low:.5g}", f"{high:.5g}", f"{cycles:,.1f}"]
        for low, high, cycles in zip(edges[:-1], edges[1:], counts, strict=True)
    ]
    hint = "These bins are for reading only; --json and --out list every cycle."
    return [layout.table([f"range from{unit}", "to", "cycles"], rows[::-1]), "", total, hint]
