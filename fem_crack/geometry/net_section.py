"""The stresses on the ligament that a crack leaves, by which collapse is judged."""

from typing import Any, NamedTuple


class NetSection(NamedTuple):
    """A ligament's force over its area, N/A, and its moment over its plastic modulus, M/Z, in MPa.

    For a rectangular ligament b of thickness B, these are N/(B b) and 4M/(B b²).
    """

    direct: Any = 0.0  # a number, or an array of them
    bending: Any = 0.0

    def scaled(self, factor: float) -> "NetSection":
        return NetSection(factor * self.direct, factor * self.bending)

    def yield_function(self, flow_stress: float) -> float:
        """Return (N/Aσ)² + |M/Zσ|, which is 1 when a rectangular ligament has yielded through."""
        return (self.direct / flow_stress) ** 2 + abs(self.bending) / flow_stress

    def share_of_limit(self, flow_stress: float) -> Any:
        """Return these loads as a share of those that bring the yield function to 1."""
        return (abs(self.bending) + (self.bending**2 + 4 * self.direct**2) ** 0.5) / 2 / flow_stress
