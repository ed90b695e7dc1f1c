"""A field that the user's own model gives, as the loads see it."""

from typing import Protocol

from fem_crack.core.arrays import Floats, Mask


class MeshField(Protocol):
    """Values that are known within a mesh. Points are [..., 3] in mm; a plane mesh ignores z."""

    notes: list[str]  # what was assumed in reading it

    def at(self, points: Floats) -> Floats:
        """Return the value at each point, or at the mesh's nearest place if that is outside."""

    def misses(self, points: Floats) -> Mask:
        """Return which points are further outside the mesh than its facets could explain."""
