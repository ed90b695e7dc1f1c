"""Stresses at the nodes of tetrahedra, from the cubic displacements, with their errors."""

from collections.abc import Iterator

import numpy as np

from fem_crack.core.arrays import Floats, Ints
from fem_crack.fe.solid.space import Samples, SolidSpace
from fem_crack.fields.solid.near_front import NearFront
from fem_crack.fields.solid.nodal import SolidField, as_components
from fem_crack.fields.solid.state import SolidState
from fem_crack.meshing.solid import shape_functions
from fem_crack.meshing.solid.mesh import EDGES

_AT_ONCE = 2000  # elements, whose functions' gradients take 13 MB


def sampled_stresses(
    state: SolidState, space: SolidSpace, elements: Ints
) -> Iterator[tuple[Samples, Floats]]:
    """Yield some elements' quadrature points, a few at a time, with the stress tensors there."""
    count = len(state.mesh.tetrahedra)
    lam, mu = (np.broadcast_to(v, count) for v in (state.material.lam, state.material.mu))
    for start in range(0, len(elements), _AT_ONCE):
        chosen = elements[start : start + _AT_ONCE]
        samples = space.sample(chosen, *shape_functions.volume_rule(5))
        gradient = space.gradient(state.displacements, samples)
        stress = mu[chosen, None, None, None] * (gradient + gradient.swapaxes(-1, -2))
        swelling = lam[chosen, None] * np.trace(gradient, axis1=-2, axis2=-1)
        yield samples, stress + swelling[..., None, None] * np.eye(3)


def recover(state: SolidState, space: SolidSpace, field: SolidField) -> tuple[Floats, Floats]:
    """Return the stress [node, component] at the field's nodes, and each element's error in MPa.

    Each element's stress is fitted to its nodes, where the elements of one material are averaged.
    The error is how far an element's own stress is from that average.
    """
    tetrahedra, size = field.tetrahedra, len(field.points)
    places, weights = shape_functions.volume_rule(5)
    values, root = shape_functions.values(places)[:, :10], np.sqrt(weights)
    fit = np.linalg.pinv(values * root[:, None]) * root
    chunks = sampled_stresses(state, space, np.arange(len(tetrahedra)))
    own = np.concatenate([fit @ as_components(stress) for _, stress in chunks])
    if not field.is_cracked:
        stress = _means(tetrahedra, own, size)
        return stress, _gaps(values, own - stress[tetrahedra])

    front = NearFront(field)
    near, touching = np.flatnonzero(front.is_near), front.is_touching
    term = np.zeros(own.shape)
    term[near] = front.at_nodes(near)
    inside = front.stress(near, values @ field.points[tetrahedra[near]])[0]
    own[near] += term[near] - fit @ inside
    # The elements at a front are the least sure, so the rest is carried into them from outside.
    stress = _means(tetrahedra[~touching], own[~touching], size)
    inner = tetrahedra[touching]
    stress = np.where(np.isnan(stress), _means(inner, own[touching], size), stress)
    rest = stress - np.nan_to_num(_means(inner, term[touching], size))
    stress += _carried_inward(field, inner, rest) - rest
    return stress, _gaps(values, own - stress[tetrahedra])


def _carried_inward(field: SolidField, tetrahedra: Ints, rest: Floats) -> Floats:
    """Return the stress less its singular term, with that of the fronts' elements made linear.

    At a quarter point, linear means as √r, which is the next term of the series.
    """
    rest, on_a_front = rest.copy(), field.point_data["front"] >= 0
    ends, middles = tetrahedra[:, EDGES].reshape(-1, 2), tetrahedra[:, 4:].ravel()
    spokes = np.vstack([ends, ends[:, ::-1]])
    spokes = spokes[on_a_front[spokes[:, 0]] & ~on_a_front[spokes[:, 1]]]
    hubs = np.unique(spokes[:, 0])
    # The term in √r cancels between the crack's two faces, which leaves the constant one.
    on_faces = spokes[field.point_data["face"][spokes[:, 1]] != 0]
    constant, rough = (_means(s[:, 0], rest[s[:, 1]], len(rest))[hubs] for s in (on_faces, spokes))
    rest[hubs] = np.where(np.isnan(constant), rough, constant)
    is_inner = on_a_front[ends].any(axis=1)
    rest[middles[is_inner]] = rest[ends[is_inner]].mean(axis=1)
    return rest


def _means(nodes: Ints, values: Floats, size: int) -> Floats:
    """Return the mean [node, component] of the values at each node, or NaN if it has none."""
    counts = np.bincount(nodes.ravel(), minlength=size)
    sums = [np.bincount(nodes.ravel(), column, size) for column in values.reshape(-1, 6).T]
    return np.column_stack(sums) / np.where(counts, counts, np.nan)[:, None]


def _gaps(values: Floats, differences: Floats) -> Floats:
    """Return the largest component that differences at the nodes have inside each element."""
    return np.abs(values @ differences).max(axis=(1, 2))
