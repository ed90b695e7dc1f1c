"""How a front that crosses the wall moves, over steps that are far longer than it is.

Such a front finds its shape within an advance of its own length, which would tie the steps to the
wall's thickness. So it is carried along the wall as a whole, and the differences that change its
shape are scaled down. It then finds the same shape, over a set share of the crack's size.
"""

import numpy as np

from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.geometry.edges import dot, unit
from fem_crack.geometry.solid.free_front import DENSE, FreeFront
from fem_crack.geometry.solid.ligament import Ligament

_STEEPEST = 0.7  # the cosine of the slant past which a stretch is no longer simply carried


def advanced(ligament: Ligament, increments: Floats, settling: float) -> FreeFront:
    """Return a through front after these increments along its normals, in mm.

    A ripple that is n half waves long changes as if the front were at least n × `settling` long.
    """
    start, waves = ligament.front, np.arange(len(increments))
    shares = np.minimum(start.length / settling / np.maximum(waves, 1e-9), 1)
    center, heading = _center_of_walls(start), unit(unit(ligament.slides).sum())
    middle = start.markers.mean()

    def carried(places: PlanePoints) -> PlanePoints:
        if center is None:
            return np.full(len(places), heading)
        way = np.sign(dot(1j * (middle - center), heading))
        return way * 1j * (places - center) / abs(middle - center)

    def moves(front: FreeFront, steps: Floats) -> PlanePoints:
        normals, along = front.normals(front.nodes), carried(front.markers)
        slants = np.maximum(dot(normals, along), _STEEPEST * np.abs(along))
        places = np.interp(front.nodes, DENSE, front.arcs) / front.length
        basis = np.cos(np.pi * np.outer(places, waves))
        terms = np.linalg.solve(basis, steps / slants)
        calmed = slants * (basis @ (shares * terms))
        whole = (calmed / slants).min() * along
        return whole + (calmed - dot(whole, normals)) * normals

    return start.advanced(increments, moves)


def _center_of_walls(front: FreeFront) -> complex | None:
    """Return the centre about which both walls curve, as a pipe's do, if there is one."""
    one, other = (
        min(front.section.edges, key=lambda edge: edge.distance(end)).center
        for end in front.markers[[0, -1]].tolist()
    )
    if one is None or other is None or abs(one - other) > front.length:
        return None
    return (one + other) / 2
