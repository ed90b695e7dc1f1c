"""The verdict, with the flaw's points and its reserves."""

from fem_crack.analyses.assess.result import AssessResult
from fem_crack.results.display import display_of, percent
from fem_crack.results.text_table import Parts, by_rows, quantity

METHODS = {
    "bs7910-1": "BS 7910, Option 1",
    "bs7910-2": "BS 7910, Option 2",
    "api579-2": "API 579, Level 2",
    "fe": "the line of its own J",
}


def summary(result: AssessResult) -> Parts:
    """Return the table of points, then the verdict and each reserve."""
    shown = display_of(result)

    def error(name: str) -> str:
        return f" ± {percent(result.errors[name])}" if result.errors.get(name) else ""

    has_secondary = any(point.K_secondary for point in result.points)
    columns = [
        ("point", lambda point: point.name),
        quantity("a", "length", shown.length, 4),
        quantity("primary K", "K_primary", shown.K, 4),
        *([quantity("secondary K", "K_secondary", shown.K, 4)] if has_secondary else []),
        ("Kr", lambda point: f"{point.Kr:.3f}"),
        ("Lr", lambda point: f"{point.Lr:.3f}"),
    ]
    verdict = "acceptable" if result.acceptable else "NOT acceptable"
    lines = [
        f"Verdict: {verdict}, by {METHODS[result.method]}",
        f"Reference stress: {shown.stress.with_name(result.reference_stress, 4)}",
        f"Reserve on load: {result.reserve_factor:.3g}{error('reserve_factor')}",
    ]
    if tearing := result.tearing:
        lines[-1] += f", after tearing {shown.length.with_name(tearing.extension, 3)}"
        lines.append(f"Tearing starts at: {tearing.initiation_factor:.3g} × the load")
    if result.toughness_reserve is not None:
        lines.append(f"Reserve on toughness: {result.toughness_reserve:.3g}")
    if result.critical_length is not None:
        size = shown.length.with_name(result.critical_length, 4) + error("critical_length")
        what = "depth" if result.points[0].name.startswith("depth") else "size"
        lines.append(
            f"Critical {what}: {size}, which is {result.size_reserve:.3g} times the flaw's"
        )
    if leak := result.leak:
        lines.append(
            f"Leak before break: {'yes' if result.leak_before_break else 'NO'}. A through crack of "
            f"half length {shown.length.with_name(leak.half_length, 4)} has a reserve of "
            f"{leak.reserve_factor:.3g}"
        )
    return [by_rows(columns, result.points), "", *lines]
