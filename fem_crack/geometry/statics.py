"""Rigid-body statics: which motions the supports leave free, and whether the loads drive one."""

from dataclasses import replace
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.core.display import show_force, show_moment
from fem_crack.core.errors import InputError
from fem_crack.geometry.body import Body
from fem_crack.geometry.edges import Edge, Loop, cross, show
from fem_crack.geometry.loads import BodyForce, EdgeLoad, LoadCase, PointLoad
from fem_crack.geometry.zones import beside

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_ALLOWED_IMBALANCE = 1e-5  # of the loads' magnitude: rounding in a typed load passes


def rigid_motions(body: Body, points: Any) -> Floats:
    """Return displacements [point, axis, motion] under unit x, y and turning motions."""
    middle, extent = body.bounds
    arm = (np.asarray(points, dtype=complex) - middle) / extent
    one, zero = np.ones(len(arm)), np.zeros(len(arm))
    return np.array([[one, zero, -arm.imag], [zero, one, arm.real]]).transpose(2, 0, 1)


def _restraints(body: Body, at_points: bool) -> Floats:
    """Return a row [motion] for each displacement held by the point supports, or by the others."""
    rows = [np.zeros((0, 3))]
    for support in body.supports:
        where = support.where
        if isinstance(where, complex) == at_points:
            points = (
                [where]
                if isinstance(where, complex)
                else [point for edge in where for point in (edge.start, edge.end)]
            )
            rows.append(rigid_motions(body, points)[:, support.axes].reshape(-1, 3))
    return np.vstack(rows)


def _unrestrained(restraints: Floats) -> Floats:
    """Return an orthonormal basis [motion, free] of the motions that no row restrains."""
    _, singular_values, motions = np.linalg.svd(np.vstack([restraints, np.zeros((3, 3))]), False)
    return motions[singular_values < 1e-7].T


def free_motions(body: Body) -> Floats:
    """Return an orthonormal basis [motion, free] of the motions that supports and pins allow."""
    pinned = rigid_motions(body, [pin.center for pin in body.pins]).reshape(-1, 3)
    return _unrestrained(np.vstack([_restraints(body, True), _restraints(body, False), pinned]))


def has_redundant_point_support(body: Body) -> bool:
    """Return whether statics alone leaves some point support's reaction open."""
    bare = replace(body, supports=tuple(s for s in body.supports if isinstance(s.where, tuple)))
    taken = free_motions(bare).shape[1] - free_motions(body).shape[1]
    return len(_restraints(body, True)) > taken


def lumped_forces(body: Body, loads: LoadCase) -> tuple[PlanePoints, PlanePoints]:
    """Return points in mm, and forces in N at them, with the same resultant as the loads."""
    points, forces = [np.zeros(0, complex)], [np.zeros(0, complex)]
    fractions = (_NODES + 1) / 2
    for load in loads:
        if isinstance(load, PointLoad):
            points.append(np.array([load.point]))
            forces.append(np.array([load.force]))
        elif isinstance(load, EdgeLoad):  # a load on the faces balances itself
            for edge in cut_at_interfaces(body, load.edges):
                at, inward = edge.at(fractions), 1j * edge.tangent(fractions)
                areas = _WEIGHTS / 2 * edge.length * body.thickness_beside(at, inward)
                points.append(at)
                forces.append(load.traction(at, -inward) * areas)
        elif isinstance(load, BodyForce):
            at, masses = _lumped_masses(body, load.density)
            points.append(at)
            forces.append(load.acceleration(at) * masses)
    return np.concatenate(points), np.concatenate(forces)


def cut_at_interfaces(body: Body, edges: Loop) -> list[Edge]:
    """Return edges of the boundary as pieces, each of one material and thickness."""
    ends = [end for edge in body.zoning.interfaces for end in (edge.start, edge.end)]
    return [piece for edge in edges for piece in edge.split(ends, body.resolution)]


def _lumped_masses(body: Body, density: float) -> tuple[PlanePoints, Floats]:
    """Return points and masses in t, some of them negative, with the body's moments of mass.

    Each edge spans a fan to the middle, which has the mass per area on its left less that on its
    right.
    """

    def per_area(points: PlanePoints) -> Any:
        return body.zoning.trait_at("density", points, density) * body.thickness_at(points)

    middle, fractions = body.bounds[0], (_NODES + 1) / 2
    boundary, points, masses = cut_at_interfaces(body, body.edges), [], []
    for index, edge in enumerate([*boundary, *body.zoning.interfaces]):
        left, right = per_area(beside([edge], 1e-5 * body.extent)[0]) * np.ones(2)
        spokes = edge.at(fractions) - middle
        areas = cross(spokes, edge.tangent(fractions)) * edge.length * _WEIGHTS / 2
        points.append(middle + np.outer(spokes, fractions))
        jump = left if index < len(boundary) else left - right
        masses.append(jump * np.outer(areas, fractions * _WEIGHTS / 2))
    return np.ravel(points), np.ravel(masses)


def resultant(body: Body, loads: LoadCase) -> Floats:
    """Return the loads' work in each of the three `rigid_motions`."""
    points, forces = lumped_forces(body, loads)
    motions = rigid_motions(body, points)
    return forces.real @ motions[:, 0] + forces.imag @ motions[:, 1]


def largest_traction(load: EdgeLoad) -> float:
    """Return the largest magnitude of the traction at the edges' ends and middles, in MPa."""
    fractions = np.linspace(0, 1, 3)
    tractions = (load.traction(e.at(fractions), -1j * e.tangent(fractions)) for e in load.edges)
    return max(float(np.abs(traction).max()) for traction in tractions)


def check_balance(body: Body, loads: LoadCase, name: str, rounding: float) -> None:
    """Refuse loads that drive a rigid motion which no support holds.

    `name` is what the message calls them. `rounding` is how far, in mm, the part's points may be
    from their true places.
    """
    forces, net, free = lumped_forces(body, loads)[1], resultant(body, loads), free_motions(body)
    driven = free @ (free.T @ net)
    allowed = max(_ALLOWED_IMBALANCE, 3 * rounding / body.extent) * np.abs(forces).sum()
    if np.linalg.norm(driven) > allowed:
        raise InputError(
            f"load: {name} do not balance, and no support stops the part from "
            f"{_describe(body, net, free, allowed)}. Balance them or add a [[support]]"
        )


def _describe(body: Body, resultant: Floats, free: Floats, allowed: float) -> str:
    """Return the rigid motion that unbalanced loads drive, in words, with their net value."""
    slides = [
        f"moving in {name} (net force {show_force(resultant[axis], 4)})"
        for axis, name in enumerate("xy")
        if np.linalg.norm(free[axis]) > 1 - 1e-9 and abs(resultant[axis]) > allowed / 2
    ]
    if slides:
        return " and ".join(slides)
    middle, extent = body.bounds
    turn = free @ free[2]
    turn /= turn[2]
    pivot = middle + 1j * extent * complex(turn[0], turn[1])
    pivot = complex(*np.round([pivot.real, pivot.imag], 9))
    return f"rotating about {show(pivot)} (net moment {show_moment(turn @ resultant * extent, 4)})"
