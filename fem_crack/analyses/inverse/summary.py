"""The answers to the inverse questions as a table."""

from fem_crack.analyses.inverse.result import InverseResult
from fem_crack.results.display import count, display_of, percent
from fem_crack.results.frames import stated_model
from fem_crack.results.text_table import Parts, TextTable


def summary(result: InverseResult) -> Parts:
    """Return a row for each answer, with its error."""
    length, rows = display_of(result).length, []

    def add(name: str, label: str, value: str) -> None:
        error = result.errors.get(name)
        rows.append([label, value, f"± {percent(error)}" if error else ""])

    def size(value: float | None) -> str:
        return "none" if value is None else length.with_name(value, 4)

    def cycles(value: float | None) -> str:
        if value is None:
            return "unlimited"
        units = ((name, life) for name, life in result.life_in.items() if life and result.cycles)
        others = (f"{count(value * life / (result.cycles or 1))} {name}" for name, life in units)
        return ", ".join([f"{count(value)} cycles", *others])

    has_depth = any(crack.depth or crack.height for crack in stated_model(result).crack)
    by = f", by {result.critical_by}" if result.critical_by else ""
    critical = "not known" if result.critical_by == "shear" else size(result.critical_length)
    under = f" under {result.limit_load:g} × the load" if result.limit_load else ""
    add("critical_length", f"Critical {'depth' if has_depth else 'crack'}{under}{by}", critical)
    if len(set(sizes := list(map(size, result.critical_lengths)))) > 1:
        label = "Depth and length then" if has_depth else "Each tip's length then"
        if result.source == "newman-raju":
            label = "Depth and half length then"
        add("critical_lengths", label, ", ".join(sizes))
    if result.limit_load and (curve := result.residual_strength):
        label = f"Residual strength at {size(curve[0].length)}"
        add("residual_strength", label, f"{curve[0].load_factor:.4g} × the load")
    if result.stop:
        start = f"Life from {size(result.initial_length)} to '{result.stop}'"
        add("cycles", start, cycles(result.cycles))
    if result.required_cycles:
        life = f"for {cycles(result.required_cycles)}"
        add("largest_crack", f"Largest initial crack {life}", size(result.largest_crack))
        factor = f"{result.load_factor:.4g} × the case's" if result.load_factor else "none"
        add("load_factor", f"Largest cyclic load {life}", factor)
    if result.detectable:
        factor = f"with a factor of {result.safety_factor:g}"
        add("first_inspection", f"First inspection, {factor}", cycles(result.first_inspection))
        label = f"Interval for finding {size(result.detectable)}, {factor}"
        add(
            "inspection_interval",
            label,
            "none" if result.inspection_interval is None else cycles(result.inspection_interval),
        )
    return [
        TextTable(["", "", "error"], rows, labelled=True),
        "",
        f"Crack shapes solved: {result.solves:,}",
    ]
