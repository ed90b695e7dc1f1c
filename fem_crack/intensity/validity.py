"""Warnings for when the K of a plane body is less exact, or means less, than it seems to."""

from collections.abc import Iterable

from fem_crack.case.data_tables import Solve
from fem_crack.core.display import show_length
from fem_crack.geometry.body import Body
from fem_crack.geometry.edges import show


def tolerance_warnings(errors: Iterable[float], settings: Solve) -> list[str]:
    """Warn if finite elements left any of these errors of K above the tolerance."""
    worst = max(errors)
    if settings.k != "fe" or worst <= settings.tolerance:
        return []
    return [
        f"The tolerance of {settings.tolerance:.2g} was not reached: K's estimated error is "
        f"{worst:.2g}. Raising solve.max_elements (now {settings.max_elements:,}) may help."
    ]


def interface_warnings(bodies: Iterable[Body]) -> list[str]:
    """Warn of the first tip that is close to a change of material or thickness."""
    near = [tip for body in bodies for tip in body.tips if tip.to_interface < 0.02 * tip.length]
    return [
        f"The tip at {show(tip.position)} is {show_length(tip.to_interface, 2)} from a change of "
        "material or thickness. K may tend to zero or infinity there, and describes only a "
        "region smaller than that distance; do not judge fracture or arrest by it."
        for tip in near[:1]
    ]
