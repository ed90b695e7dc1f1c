"""The load path as a table, and the limit load."""

from collections.abc import Callable

from fem_crack.analyses.plastic.result import PlasticResult, PlasticStep
from fem_crack.results.display import display_of, percent
from fem_crack.results.text_table import Parts, by_rows, quantity


def summary(result: PlasticResult) -> Parts:
    """Return the steps, then the last J and the limit load."""
    shown, last = display_of(result), result.steps[-1]

    def error(name: str) -> Callable[[PlasticStep], str]:
        return lambda step: percent(value) if (value := getattr(step, name)) else "–"

    columns = [
        ("× load", lambda step: f"{step.load_factor:.4g}"),
        quantity("force", "force", shown.force, 4),
        quantity("J", "J", shown.J, 4),
        ("± at that load", error("error")),
        ("± at that displacement", error("error_at_displacement")),
        quantity("CTOD", "CTOD", shown.length, 3),
        quantity("CMOD", "CMOD", shown.length, 4),
        quantity("load line", "load_line", shown.length, 4),
    ]
    J = shown.J.with_name(last.J, 4) + (f" ± {percent(last.error)}" if last.error else "")
    where = "collapse" if result.stop == "collapse" else f"{last.load_factor:.4g} × the load"
    lines = [f"J at {where}: {J}, which is {last.J / last.J_elastic:.3g} times the elastic one"]
    if result.stop == "collapse":
        lines = [f"Collapse: at {last.load_factor:.4g} × the load"]
    if result.limit_load_factor and result.limit_load_error:
        limit = f"{result.limit_load_factor:.4g} × the load ± {percent(result.limit_load_error)}"
        lines.append(f"Limit load at the yield strength: {limit}")
    return [by_rows(columns, result.steps), "", *lines]
