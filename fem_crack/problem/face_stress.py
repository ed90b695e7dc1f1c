"""The stress of an uncracked part that a crack's faces let go: by profile, or from a file."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.case.tables import Profile
from fem_crack.core.arrays import Floats
from fem_crack.core.display import show_length, show_stress
from fem_crack.geometry.body import Body
from fem_crack.geometry.solid.crack import SolidCrack
from fem_crack.geometry.solid.plane import in_space, show


def along_a_profile(profile: Profile) -> Callable[[Floats], Floats]:
    """Return the stress at distances from the mouth, which is zero past the profile's end."""
    distances, stresses = np.array(profile).T
    return lambda at: np.interp(at, distances, stresses, right=0.0)


def omits_uncracked_stress(tables: Tables) -> bool:
    """Return whether a stress is stated only on the faces, so that a solved field lacks it."""
    return bool(tables.residual or any(load.profile or load.field for load in tables.load))


def file_notes(tables: Tables) -> Iterator[str]:
    """Yield what was assumed in reading each of the loads' files."""
    for load in tables.load:
        if load.file:
            own = [*load.values.notes, "the ± omits the error of its values"]
            yield f"In {load.file.file}, {'; '.join(own)}."


def plane_warnings(tables: Tables, bodies: Iterable[Body]) -> list[str]:
    """Warn where any of these bodies' cracks leaves a profile or a field."""
    cracks = [crack for body in bodies for crack in body.cracks]
    reach = max((c.from_mouth(at) for c in cracks for at in (0, c.arc_length)), default=0.0)
    courses = (in_space(c.at(np.linspace(0, c.arc_length, 200))[0]) for c in cracks)
    return _warnings(tables, reach, courses)


def solid_warnings(tables: Tables, states: Iterable[Iterable[SolidCrack]]) -> list[str]:
    """Warn where any of these cracks' fronts leaves a profile or a field."""
    fronts = [(c, f.points(f.samples)) for cracks in states for c in cracks for f in c.fronts]
    reach = max((c.from_mouth(points).max() for c, points in fronts if c.from_mouth), default=0.0)
    return _warnings(tables, reach, (points for _, points in fronts))


def _warnings(tables: Tables, reach: float, courses: Iterable[Any]) -> list[str]:
    profiles = [("the residual profile", tables.residual.profile)] if tables.residual else []
    profiles += [("a load's profile", load.profile) for load in tables.load if load.profile]
    found = [
        f"The crack passes the end of {name}, {show_length(end)} from its mouth, where the stress "
        f"is taken to drop from {show_stress(stress)} to zero."
        for name, (*_, (end, stress)) in profiles
        if stress and reach > end * (1 + 1e-9)
    ]
    if fields := [load for load in tables.load if load.field]:
        points = np.vstack([np.zeros((0, 3)), *courses])
        for load in fields:
            if load.field and (misses := load.values.misses(points)).any():
                found.append(
                    f"The crack leaves the mesh of {load.field.file} at {show(points[misses][0])}. "
                    "Beyond it, the stress is taken as that at the mesh's nearest place."
                )
    return found
