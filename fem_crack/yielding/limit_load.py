"""The limit load of a rigid, perfectly plastic body, by the kinematic theorem.

Of all velocities on which the loads do unit work, the mechanism dissipates least. It is found by
the primal-dual Newton method of Andersen, Christiansen, Conn and Overton, "An efficient primal-dual
interior-point method for minimizing a sum of Euclidean norms", on meshes that follow its bands.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.core.errors import SolveError
from fem_crack.geometry.body import Body
from fem_crack.geometry.loads import PointLoad
from fem_crack.geometry.statics import lumped_forces
from fem_crack.meshing.mesher import mesh_body
from fem_crack.meshing.sizing import SMALLEST, Sizing, background_of, graded_sizing
from fem_crack.yielding import bearing
from fem_crack.yielding.model import YieldingModel, bearing_radius

ROUGH = 0.4  # about the most by which the first mesh overrates a limit load
_FIRST_GRADING = 6e-3  # as a tolerance of K
_MOST_PASSES = 7
_GROWTH = 2.2  # of the number of elements, in one pass
_MOST_ITERATIONS = 60
_INCOMPRESSIBLE = 1e4  # the bulk modulus, over the shear modulus of a point that flows

Strengths = Callable[[PlanePoints], Floats]  # in MPa, at points


@dataclass(frozen=True)
class Collapse:
    """A body's mechanism under a weighted sum of its load cases."""

    factor: float  # on that sum, at which it collapses
    shares: Floats  # of the limit load that each load case takes up, in this mechanism
    error: float  # of the factor, relative
    model: YieldingModel
    sizing: Sizing


def limit_load(
    body: Body,
    weights: Floats,
    strengths: Strengths,
    plane_strain: bool,
    tolerance: float,
    most_elements: int,
    counts_bearing: bool = True,
) -> Collapse | None:
    """Return the collapse to a relative tolerance, or None if the loads hold no force.

    A tolerance of ROUGH takes only the first mesh. Unless it `counts_bearing`, a pin that would
    only crush its hole is taken to be borne.
    """
    sizing, found = graded_sizing(body, _FIRST_GRADING), None
    bounds: list[float] = []
    for _ in range(_MOST_PASSES):
        radii = _radii(body, weights, found.factor if found else math.inf, strengths, plane_strain)
        model = YieldingModel(body, mesh_body(body, sizing, quarter_point=False), radii)
        if not (forces := weights @ model.forces * model.free).any():
            return None
        local = strengths(model.mesh.centroids)
        smoothing = tolerance / 10 if found else max(tolerance / 10, 0.01)
        factor, velocity, rates = _mechanism(model, forces, local, plane_strain, smoothing)
        if not counts_bearing:
            flow = (model.elements.weights * np.linalg.norm(rates, axis=-1)).sum(axis=1)
            if pins := bearing.crushed(model, forces, local * flow):
                spared = partial(_spared, strengths, pins)
                return limit_load(body, weights, spared, plane_strain, tolerance, most_elements)
        bounds.append(factor)
        factor, error = _extrapolated(bounds)
        found = Collapse(factor, model.forces @ velocity / factor, error, model, sizing)
        if error <= tolerance or _GROWTH * len(local) > most_elements:
            break
        sizing = _refined(sizing, model, local[:, None, None] * rates)
    return found


def _spared(strengths: Strengths, pins: list[bearing.Bearing], points: PlanePoints) -> Floats:
    return strengths(points) * bearing.strengthening(pins, points)


def _extrapolated(bounds: list[float]) -> tuple[float, float]:
    """Return the factor that the meshes' upper bounds tend to, and its relative error.

    Their error falls about as the number of elements rises.
    """
    if len(bounds) == 1:
        return bounds[0], ROUGH
    drops = -np.diff(bounds) / bounds[-1]
    # Luck may make one drop small, and a short crack's bands show only on a fine mesh.
    least = [0.05, 0.025, 0.0125, 0.01, 0.006, 0.004][min(len(drops), 6) - 1]
    # The first drops fall fast. A later one that does so has stalled on a band that lies askew.
    earlier = abs(drops[-2:][0]) / (5 if len(drops) < 4 else 2)
    error = max(0.6 * abs(drops[-1]), earlier, least)
    return bounds[-1] * (1 - float(np.clip(drops[-1], 0, 0.15)) / (_GROWTH - 1)), float(error)


def _radii(
    body: Body, weights: Floats, factor: float, strengths: Strengths, plane_strain: bool
) -> dict[complex, float]:
    """Return the bearing radii at the limit load. A support is taken to bear the largest force."""
    forces: dict[complex, complex] = {}
    largest = 0.0
    for weight, loads in zip(weights.tolist(), body.load_cases, strict=True):
        for load in loads:
            largest = max(largest, abs(weight) * np.abs(lumped_forces(body, (load,))[1]).sum())
            if isinstance(load, PointLoad):
                forces[load.point] = forces.get(load.point, 0j) + weight * load.force
    forces |= {each.where: largest for each in body.supports if isinstance(each.where, complex)}
    return {
        at: bearing_radius(
            body, at, factor * max(abs(force), 1e-300), strengths(np.array([at]))[0], plane_strain
        )
        for at, force in forces.items()
    }


def _mechanism(
    model: YieldingModel, forces: Floats, strengths: Floats, plane_strain: bool, smoothing: float
) -> tuple[float, Floats, Floats]:
    """Return the limit load's factor, its velocities and their strain rates [element, point, 3].

    The dissipation |e| is rounded to √(|e|² + μ²), so that rigid parts have a stiffness. That adds
    the share `smoothing` to it, and far less to the factor.
    """
    elements = model.elements
    xx, yy, _, xy = np.moveaxis(elements.B, 2, 0)
    # |e| is the equivalent strain rate. In plane strain the last row is that of the volume.
    rows = [(xx - yy) / math.sqrt(3), xy * math.sqrt(2 / 3), xx + yy]
    rated = replace(
        elements, B=np.stack(rows, axis=2), weights=elements.weights * strengths[:, None]
    )
    flowing = np.array([1.0, 1.0, not plane_strain])
    capacity, pressure = rated.weights.sum(), np.zeros(rated.weights.shape)
    rates, stress = np.zeros((2, *rated.weights.shape, 3))
    velocity, factor, rounding, share = np.zeros(model.size), 0.0, 1.0, 1.0
    for _ in range(_MOST_ITERATIONS):
        flow = rates * flowing
        norm = np.sqrt((flow**2).sum(axis=-1, keepdims=True) + rounding**2)
        outer = stress[..., :, None] * (flow / norm)[..., None, :]
        tangent = (np.diag(flowing) - (outer + outer.swapaxes(-1, -2)) / 2) / norm[..., None]
        acting = flow / norm
        if plane_strain:
            tangent[..., 2, 2] = bulk = _INCOMPRESSIBLE / norm[..., 0]
            acting[..., 2] = pressure + bulk * rates[..., 2]
        unbalanced = rated.forces(acting, model.size)
        relaxing, loading = model.solve(rated.matrices(tangent), np.array([unbalanced, forces]))
        before, factor = factor, (1 - forces @ (velocity - relaxing)) / (forces @ loading)
        velocity += factor * loading - relaxing
        change = rated.strain(velocity) - rates
        rates += change
        acting += (tangent @ change[..., None])[..., 0]
        pressure, stress = acting[..., 2], acting * flowing
        stress /= np.maximum(np.linalg.norm(stress, axis=-1, keepdims=True) / 0.9999, 1)
        upper = float((rated.weights * np.linalg.norm(rates * flowing, axis=-1)).sum())
        is_settled = abs(factor - before) < smoothing * factor
        if share == smoothing and is_settled and upper - factor < 3 * smoothing * factor:
            return float(factor), velocity, rates * flowing
        share = max(share / 3, smoothing)
        rounding = share * upper / capacity
    raise SolveError("the limit load does not converge")


def _refined(sizing: Sizing, model: YieldingModel, rates: Floats) -> Sizing:
    """Return sizes for about twice the elements, put where the mechanism's flow is least even."""
    mesh, weights = model.mesh, model.elements.weights
    uneven = np.linalg.norm(rates - rates.mean(axis=1, keepdims=True), axis=-1)
    need = (weights * (uneven + 0.1 * np.linalg.norm(rates, axis=-1))).sum(axis=1)
    # A band's error falls as h, and its elements rise as 1/h.
    gain = np.sqrt(need)
    for _ in range(8):
        shrink = np.clip(gain**-0.75, 0.3, 1.3)
        gain *= (_GROWTH / np.mean(shrink**-2)) ** (2 / 3) if gain.max() > 1e-30 else 1e30
    background = background_of(mesh, shrink)
    smallest, at_tips = SMALLEST * model.body.extent, background.sizes[mesh.tips]
    rosettes = np.maximum(np.minimum(at_tips, sizing.rosettes), smallest)
    background.sizes[mesh.tips] = rosettes
    cones = dict(sizing.cones)
    for point, radius in model.radii.items():
        cones[point] = min(max(radius / 1.5, cones[point] / 8), cones[point])
    return replace(sizing, rosettes=tuple(rosettes.tolist()), background=background, cones=cones)
