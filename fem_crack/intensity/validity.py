"""Warnings for when the K of a plane body is less exact, or means less, than it seems to."""

from collections.abc import Iterable

from fem_crack.case.data_tables import Solve
from fem_crack.case.tables import Residual
from fem_crack.core.display import show_length, show_stress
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


def profile_warnings(residual: Residual | None, bodies: Iterable[Body]) -> list[str]:
    """Warn if a crack is longer than a residual stress profile that does not end at zero."""
    cracks = (crack for body in bodies for crack in body.cracks)
    return beyond_the_profile(
        residual, (c.from_mouth(at) for c in cracks for at in (0, c.arc_length))
    )


def beyond_the_profile(residual: Residual | None, distances: Iterable[float]) -> list[str]:
    """Warn if any of these distances from a mouth is past the end of such a profile."""
    if residual is None or not residual.profile[-1][1]:
        return []
    end, stress = residual.profile[-1]
    if max(distances, default=0.0) <= end * (1 + 1e-9):
        return []
    return [
        f"The crack passes the end of the residual profile, {show_length(end)} from its mouth, "
        f"where the stress is taken to drop from {show_stress(stress)} to zero."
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
