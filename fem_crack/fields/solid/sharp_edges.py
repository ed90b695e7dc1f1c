"""The edges of a solid along which stress may be unbounded, by their kind."""

import numpy as np

from fem_crack.core.arrays import Mask
from fem_crack.fields.solid.state import SolidState
from fem_crack.meshing.solid.creases import creases_of
from fem_crack.meshing.solid.mesh import marked

NOTCH, LINE = "sharp re-entrant edge", "line load or support"
RIM = "rim of a support or of a zone's border"
_LEAST_TURN = 5.0  # in degrees: the normals of curved facets are good to less than this


def sharp_nodes(state: SolidState) -> dict[str, Mask]:
    """Return the solution's singular nodes, with slighter notches and without planes of symmetry.

    K hardly feels either, but a peak stress may lie exactly there.
    """
    mesh, size = state.mesh, len(state.mesh.points)
    creases = creases_of(mesh.points, mesh.nodes_of(mesh.boundary))
    surfaces = mesh.boundary.surfaces[creases.facets]
    is_true = ~np.isin(mesh.boundary.elements[creases.facets], mesh.straightened).any(axis=1)
    is_notch = (creases.turns < -_LEAST_TURN) & (surfaces[:, 0] != surfaces[:, 1]) & is_true
    notches = mesh.on_a_notch | marked(size, creases.nodes[is_notch])
    smooth, rough = np.zeros((2, size), bool)
    for support in state.body.supports:
        is_held = np.isin(surfaces, support.faces)
        on_the_rim = is_held[:, 0] != is_held[:, 1]
        normals = creases.normals[np.arange(len(is_held)), is_held.argmax(axis=1)]
        # With its mirror image, such a rim is flat or convex.
        is_mirror = (np.abs(normals[:, support.axes]) > 0.999).all(axis=1)
        is_mirror &= creases.turns > 90 - _LEAST_TURN
        smooth |= marked(size, creases.nodes[on_the_rim & is_mirror])
        rough |= marked(size, creases.nodes[on_the_rim & ~is_mirror])
    lines = marked(size, *mesh.lines)
    rims = rough | (state.singular & ~smooth & ~notches & ~lines)
    return {NOTCH: notches, LINE: lines, RIM: rims}
