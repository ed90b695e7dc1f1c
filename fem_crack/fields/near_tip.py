"""The stress round a crack tip, as Williams's series fitted to the finite elements further out.

Beside the faces the stress is a small difference of large terms, which elements get wrong by a
share of the large ones. Each term of the series leaves the faces exactly free. See Williams, "On
the stress distribution at the base of a stationary crack".
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyfit, polyvander

from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.fields.nodal import rotate
from fem_crack.geometry.body import Body
from fem_crack.geometry.crack import Tip
from fem_crack.geometry.loads import acts_throughout

_TERMS = 16
_UNDER_BODY_LOADS = 1 / 16  # of the clearance: the series leaves them out, so must be small
# These are shares of the radius within which the series holds.
_FITTED = (0.15, 0.6)  # the ring of elements that it is fitted to
_USED = 0.4  # the disc in which it stands for them
ROSETTE = 0.04  # the radius of the quarter-point elements, which must lie well inside that ring


@dataclass(frozen=True)
class TipSeries:
    """The stress within `radius` of a tip, with a pressure p₀ + p₁x on its faces."""

    tip: Tip
    radius: float
    amplitudes: PlanePoints  # of each term, for z over the radius
    pressure: PlanePoints  # p₀ and p₁, as `Body.face_pressure` gives them

    @property
    def T(self) -> float:
        """The constant stress along the crack, in MPa."""
        return 4 * float(self.amplitudes[1].real)

    def stress(self, points: PlanePoints, beside: PlanePoints) -> Floats:
        """Return (xx, yy, xy) in MPa at points, of which any on a face is on that of `beside`."""
        z, side = ((at - self.tip.position) / self.tip.direction for at in (points, beside))
        stress = _stress(z / self.radius, side.imag, self.amplitudes[:, None])[..., 0]
        return rotate(stress + _under(self.pressure, z), self.tip.direction)


def clear_radius(body: Body, tip: Tip) -> tuple[float, PlanePoints]:
    """Return the radius within which the series holds, and the faces' pressure p₀ + p₁x there.

    It is the tip's clearance, or less if the pressure is not linear that far.
    """
    radius, length = tip.clearance, body.cracks[tip.crack].arc_length
    if acts_throughout(body.load_cases[0]):
        radius *= _UNDER_BODY_LOADS
    while True:
        behind = np.linspace(0, radius, 33)
        distances = behind if tip.end == 0 else length - behind
        pressure = body.face_pressure(body.load_cases[0], tip.crack, distances)
        line = polyfit(-behind, pressure, 1)
        bend = np.abs(line[0] - line[1] * behind - pressure).max()
        if bend <= 1e-3 * np.abs(pressure).max() or radius < 2e-3 * tip.clearance:
            return radius, line.astype(complex)
        radius /= 2


def fit_series(
    body: Body, tip: Tip, points: PlanePoints, areas: Floats, stress: Floats
) -> TipSeries:
    """Fit the series to stresses [..., (xx, yy, xy)] at Gauss points that stand for these areas."""
    clear, pressure = clear_radius(body, tip)
    distances = np.abs(points - tip.position)
    ring = (distances > _FITTED[0] * clear) & (distances < _FITTED[1] * clear)
    radius, z = _USED * clear, (points[ring] - tip.position) / tip.direction
    free = rotate(stress[ring], tip.direction.conjugate()) - _under(pressure, z)
    units = np.hstack([np.eye(_TERMS), 1j * np.eye(_TERMS)])
    units = np.delete(units, _TERMS + 1, axis=1)  # that term is a rigid rotation
    weights = np.sqrt(areas[ring] / distances[ring])[:, None]
    terms = (_stress(z / radius, z.imag, units) * weights[..., None]).reshape(-1, units.shape[1])
    amounts = np.linalg.lstsq(terms.T @ terms, terms.T @ (free * weights).ravel(), rcond=1e-13)[0]
    return TipSeries(tip, radius, units @ amounts, pressure)


def _under(pressure: PlanePoints, z: PlanePoints) -> Floats:
    """Return a stress [..., (xx, yy, xy)] without a singularity, that meets the faces' load."""
    on_the_line = pressure[0] + pressure[1] * z.real
    across = -on_the_line.real - pressure[1].imag * z.imag
    return np.stack([0 * across, across, on_the_line.imag], axis=-1)


def _stress(z: PlanePoints, side: Floats, A: Any) -> Floats:
    """Return [..., (xx, yy, xy), series] for amplitudes A [term, series]; the crack is along −x.

    Muskhelishvili's potentials are φ = A z^λ and ψ = −(λA + (−1)ⁿ conj A) z^λ with λ = n/2, and
    give σ_xx + σ_yy = 4 Re φ′ and σ_yy − σ_xx + 2iσ_xy = 2 (conj(z) φ″ + ψ′).
    """
    n = np.arange(1, _TERMS + 1)[:, None]
    on_a_face = (z.real < 0) & (np.abs(z.imag) < 1e-5 * np.abs(z))
    angle = np.where(on_a_face, np.copysign(np.pi, side), np.angle(z))
    root = np.sqrt(np.abs(z)) * np.exp(0.5j * angle)
    powers = polyvander(root, _TERMS - 1) / root[..., None]  # z^(λ − 1)
    mean = 2 * (powers @ (n / 2 * A)).real
    deviator = np.exp(-2j * angle)[..., None] * (powers @ (n / 2 * (n / 2 - 1) * A))
    deviator -= powers @ (n / 2 * (n / 2 * A + (-1.0) ** n * A.conj()))
    return np.stack([mean - deviator.real, mean + deviator.real, deviator.imag], axis=-2)
