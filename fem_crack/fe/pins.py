"""Seat a body on its pins: find the force with which each bears, and apply that as a load.

The forces are those that balance the loads and leave each hole on its pin. A hole's displacement is
the one that does work with a change in its pin's force, so the result is that of least
complementary energy. The side on which a pin bears follows its force, and is found by iteration.
"""

import cmath
from dataclasses import dataclass, replace

import numpy as np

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
    """Return the forces on one mesh, once they differ by that share from the way that they bear."""
    free = statics.free_motions(replace(body, pins=()))
    motions = statics.rigid_motions(body, [pin.center for pin in body.pins]).reshape(-1, 3) @ free
    driven = free.T @ statics.resultant(body, body.load_cases[0])
    springs = np.diag(np.repeat([pin.flexibility for pin in body.pins], 2))
    for iteration in range(_MOST_ITERATIONS):
        pairs = zip(body.pins, forces.tolist(), strict=True)
        loads = np.vstack([_unit_loads(solution.space, body, *pair) for pair in pairs])
        weights = loads * body.thickness
        flexibility = weights @ np.array(list(map(solution.response, loads))).T + springs
        scale = np.trace(flexibility)
        matrix = np.block(
            [[flexibility / scale, motions], [motions.T, np.zeros((len(driven),) * 2)]]
        )
        gaps = weights @ solution.displacements[0].ravel() / scale
        found = np.linalg.lstsq(matrix, -np.append(gaps, driven), 1e-12)[0]
        new = found[: len(loads)].copy().view(complex)
        new[np.abs(new) < _IDLE * np.abs(new).max()] = 0
        if np.abs(new - forces).max() <= change * np.abs(new).max():
            return new
        # A lightly loaded pin may swing from side to side, unless it is damped.
        forces = new if iteration < 6 else (new + forces) / 2
    raise SolveError("the pins' forces do not settle; give the pins a stiffness")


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
