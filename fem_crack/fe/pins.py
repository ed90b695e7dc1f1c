"""Seat a body on its pins: find the force with which each bears, and apply that as a load.

The forces are those that balance the loads and leave each hole on its pin. A hole's displacement is
the one that does work with a change in its pin's force, so the result is that of least
complementary energy. The side on which a pin bears follows its force, and is found by iteration.
"""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import block_diag

from fem_crack.case.data_tables import Solve
from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.core.errors import SolveError
from fem_crack.fe.boundary import force_vector
from fem_crack.fe.solver import Solution
from fem_crack.fe.space import Space
from fem_crack.geometry import statics
from fem_crack.geometry.bearing import bearing, contact
from fem_crack.geometry.body import Body, Pin, superpose
from fem_crack.geometry.edges import dot, unit
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.loads import EdgeLoad, LoadCase
from fem_crack.meshing.mesher import mesh_body
from fem_crack.meshing.sizing import first_sizing

_TURN = 0.02  # rad, over which a bearing pressure's change with its direction is taken
_MOST_ITERATIONS = 60
_IDLE = 1e-7  # of the largest force: a pin with less bears nothing
_ROUGHLY = 0.02  # of the largest force: the change at which the first mesh's iteration ends


@dataclass(frozen=True)
class Seated:
    """A body whose pins have become loads, and their forces on it in N, as [load case, pin]."""

    body: Body
    forces: PlanePoints


def seat_pins(body: Body, elasticity: Elasticity, settings: Solve) -> Seated:
    """Return the body with the bearing pressures of its pins added to its load cases."""
    if not body.pins:
        return Seated(body, np.zeros((len(body.load_cases), 0), complex))
    forces = [_forces(superpose(body, state), elasticity, settings) for state in body.states]
    pressures = [_pressures(body, own) for own in forces]
    # Each load case gets those shares of the states' pressures with which the states come out.
    shares = np.linalg.inv(body.states).round(14)
    cases = tuple(
        (
            *loads,
            *(p.scaled(w) for w, own in zip(row, pressures, strict=True) if w for p in own),
        )
        for loads, row in zip(body.load_cases, shares, strict=True)
    )
    return Seated(replace(body, load_cases=cases, pins=()), shares @ np.array(forces))


def _pressures(body: Body, forces: PlanePoints) -> LoadCase:
    pairs = zip(body.pins, forces.tolist(), strict=True)
    return tuple(_pressure(body, pin, force) for pin, force in pairs if force)


def _pressure(body: Body, pin: Pin, force: complex) -> EdgeLoad:
    start = pin.hole[0].start
    thickness = float(body.thickness_beside(start, unit(start - pin.center)))
    return bearing(pin.hole, force, pin.contact_angle, thickness)


def _forces(body: Body, elasticity: Elasticity, settings: Solve) -> PlanePoints:
    """Return the pins' forces under a body's one load case.

    A first solve, without the cubic correction, finds where each contact ends. The second mesh has
    vertices there.
    """
    loose, forces = replace(body, pins=()), np.zeros(len(body.pins), complex)
    for drop, change in ((1.0, _ROUGHLY), (settings.tolerance / 30, settings.tolerance / 4)):
        marks = [
            point
            for pin, force in zip(body.pins, forces.tolist(), strict=True)
            if force
            for point in contact(pin.hole, force, pin.contact_angle)
        ]
        marked = replace(loose, marks=(*loose.marks, *marks))
        mesh = mesh_body(marked, first_sizing(marked, settings))
        forces = _settled(body, Solution(marked, mesh, elasticity, drop), forces, change)
    return forces


def _settled(body: Body, solution: Solution, forces: PlanePoints, change: float) -> PlanePoints:
    """Return the forces on one mesh, once they differ by that share from the way that they bear.

    A crack may open a hole until its pin is loose. Such a pin is pushed from side to side, and is
    then left out for as long as the hole is clear of it.
    """
    free = statics.free_motions(replace(body, pins=()))
    motions = statics.rigid_motions(body, [pin.center for pin in body.pins]).reshape(-1, 3) @ free
    driven = free.T @ statics.resultant(body, body.load_cases[0])
    springs = np.diag(np.repeat([pin.flexibility for pin in body.pins], 2))
    space, unpinned = solution.space, solution.displacements[0].ravel()
    reversals, moved = np.zeros(len(forces), int), None
    for iteration in range(_MOST_ITERATIONS):
        pairs = list(zip(body.pins, forces.tolist(), strict=True))
        loads = np.vstack([_unit_loads(space, body, *pair) for pair in pairs])
        weights, responses = loads * body.thickness, np.array(list(map(solution.response, loads)))
        flexibility = weights @ responses.T + springs
        scale = np.trace(flexibility)
        if moved is not None:
            flexibility += block_diag(*(_slack(space, body, *pair, moved) for pair in pairs))
        matrix = np.block(
            [[flexibility / scale, motions], [motions.T, np.zeros((len(driven),) * 2)]]
        )
        is_loose = reversals > 1
        used = np.append(np.repeat(~is_loose, 2), np.ones(len(driven), bool))
        found, wanted = np.zeros(len(used)), -np.append(weights @ unpinned / scale, driven)
        found[used] = np.linalg.lstsq(matrix[used][:, used], wanted[used], 1e-12)[0]
        new = found[: len(loads)].copy().view(complex)
        largest = np.abs(new).max()
        new[np.abs(new) < _IDLE * largest] = 0
        moved = unpinned + found[: len(loads)] @ responses
        shifts = (scale * motions @ found[len(loads) :]).view(complex)
        for n in np.flatnonzero(is_loose).tolist():
            way, gap = _least_gap(space, body, body.pins[n], moved, shifts[n])
            if gap < -change * largest * scale / len(loads):
                new[n], reversals[n] = 2 * change * largest * way, 1
        if np.abs(new - forces).max() <= change * largest:
            if np.abs(motions.T @ new.view(float) + driven).max(initial=0.0) > 1e-6 * largest:
                break
            return new
        reversals += dot(new, forces) < 0
        # A lightly loaded pin may swing from side to side, unless it is damped.
        forces = np.where(reversals > 1, 0, new if iteration < 6 else (new + forces) / 2)
    raise SolveError("the pins' forces do not settle; give the pins a stiffness")


def _give(space: Space, body: Body, pin: Pin, way: complex, moved: Floats) -> float:
    """Return how far a hole's wall has moved away from its pin, on the side towards `way`."""
    traction = _pressure(body, pin, way).traction
    load = force_vector(space, body, (EdgeLoad(pin.hole, traction),))
    return float(load @ moved / dot(load.view(complex)[: space.nodes].sum(), way))


def _slack(space: Space, body: Body, pin: Pin, force: complex, moved: Floats) -> Floats:
    """Return the flexibility [2, 2] that a pin gains across its force as it rolls in its hole."""
    if not force:
        return np.zeros((2, 2))
    left, ahead, right = (
        _give(space, body, pin, unit(force) * cmath.exp(1j * turn), moved)
        for turn in (-0.5, 0, 0.5)
    )
    # This is the gap's radius of curvature, which a rigid shift of the hole leaves alone.
    slack = (left + right - 2 * math.cos(0.5) * ahead) / (2 - 2 * math.cos(0.5))
    across = np.array([-force.imag, force.real]) / abs(force)
    return max(slack, 0.0) / abs(force) * np.outer(across, across)


def _least_gap(
    space: Space, body: Body, pin: Pin, moved: Floats, shift: complex
) -> tuple[complex, float]:
    """Return the side on which a hole is nearest to its loose pin, and the gap there in mm."""
    ways = np.exp(2j * np.pi * np.arange(24) / 24).tolist()
    gaps = {way: _give(space, body, pin, way, moved) + dot(shift, way) for way in ways}
    return min(gaps.items(), key=lambda pair: pair[1])


def _unit_loads(space: Space, body: Body, pin: Pin, force: complex) -> Floats:
    """Return the change in a pin's force vector for a unit change of its force along x and y."""
    if force:
        ahead, left, right = (
            _pressure(body, pin, unit(force) * cmath.exp(1j * turn)).traction
            for turn in (0, _TURN, -_TURN)
        )
        tractions = ahead, lambda points, normals: left(points, normals) - right(points, normals)
    else:  # until its side is known, it pushes on one and pulls on the other
        tractions = lambda _, n: dot(n, 1) * n, lambda _, n: dot(n, 1j) * n
    loads = np.array([force_vector(space, body, (EdgeLoad(pin.hole, t),)) for t in tractions])
    resultants = loads.reshape(2, -1, 2)[:, : space.nodes].sum(axis=1) * body.thickness
    return np.linalg.solve(resultants, loads)
