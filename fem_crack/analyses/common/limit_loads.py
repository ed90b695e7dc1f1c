"""The limit load of a plane part, as the net-section stress of each channel."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fem_crack.analyses.common.strengths import strengths_of
from fem_crack.case.case import Tables
from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.geometry.crack import Crack
from fem_crack.problem.channels import Channel
from fem_crack.problem.problem import Problem

_STRONG = 100.0  # times the strongest zone: the strength of one that states none


class Sections(NamedTuple):
    """The direct stress in MPa that stands for each channel's loads, and its relative error."""

    stresses: Floats  # [channel, tip]
    error: float


def without_limit_load(tables: Tables) -> str | None:
    """Return the kind of primary load that keeps a limit load from being found, if there is one."""
    kinds = (load.kind for load in tables.load if not load.is_secondary)
    return next(
        (k for k in kinds if k in ("profile", "field", "displacement", "temperature")), None
    )


class LimitLoads:
    """A plane part under the primary loads of some channels, whatever its cracks have become.

    `strength` names the material's strength by which zones differ.
    """

    def __init__(
        self,
        problem: Problem,
        channels: Sequence[Channel],
        levels: tuple[float, float],
        strength: str,
        plane_strain: bool,
    ) -> None:
        self._problem, self.channels, self.plane_strain = problem, channels, plane_strain
        primary = [channel.primary for channel in channels]
        self._body = problem.loaded(primary, levels)
        self._stated = strengths_of(problem, strength)

    @property
    def notes(self) -> list[str]:
        tables = self._problem.tables
        if any(load.pin for load in tables.load) or any(s.fix == "pin" for s in tables.support):
            return ["A pin that crushes its hole is not counted as collapse; check its bearing."]
        return []

    def _strengths(self, points: PlanePoints) -> Floats:
        """Return the strengths, of which only the ratios between zones count."""
        found = self._stated(points)
        return np.nan_to_num(found, nan=_STRONG * np.nan_to_num(found, nan=1.0).max())

    def sections(self, cracks: tuple[Crack, ...], weights: Floats, tolerance: float) -> Sections:
        """Return the stresses in the mechanism of a weighted sum of the channels."""
        from fem_crack.fe.pins import seat_pins
        from fem_crack.yielding.limit_load import limit_load
        from fem_crack.yielding.model import with_zone_borders

        problem, settings = self._problem, self._problem.tables.solve
        body = seat_pins(replace(self._body, cracks=cracks), problem.elasticity, settings).body
        limits = self.plane_strain, tolerance, settings.max_elements, False
        if collapse := limit_load(with_zone_borders(body), weights, self._strengths, *limits):
            at_tips = self._strengths(np.array([tip.position for tip in body.tips]))
            return Sections(np.outer(collapse.shares, at_tips), collapse.error)
        return Sections(np.zeros((len(weights), len(body.tips))), 0.0)
