"""A state of the load path as a field."""

import math

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.fe.plasticity import von_mises
from fem_crack.fields.arrays import crack_markers
from fem_crack.fields.nodal import NodalField, stress_arrays
from fem_crack.geometry.body import Body
from fem_crack.meshing.cracked_mesh import CrackedMesh
from fem_crack.yielding.load_path import State


def plastic_field(body: Body, mesh: CrackedMesh, strengths: Floats, state: State) -> NodalField:
    """Return the state with each vertex given the mean of the integration points beside it.

    Nothing is extrapolated, so no stress passes the flow curve.
    """
    xx, yy, zz, xy = np.moveaxis(state.stress, -1, 0)
    own = [xx, yy, xy / math.sqrt(2), zz, von_mises(state.stress), state.plastic_strain]
    corners = np.sort(mesh.triangles[:, :3], axis=1)  # the order of the points
    values = np.zeros((len(mesh.points), len(own)))
    np.add.at(values, corners, np.stack(own, axis=-1))
    values[: mesh.vertices] /= np.bincount(corners.ravel())[:, None]
    ends = values[mesh.triangles[:, :3]]
    values[mesh.triangles[:, 3:]] = (ends + np.roll(ends, -1, axis=1)) / 2
    data = crack_markers(body, mesh) | stress_arrays(values[:, :4])
    data |= {
        "displacement": np.pad(state.displacement.reshape(-1, 2), ((0, 0), (0, 1))),
        "von_mises": values[:, 4],  # that of a mean stress would fall short of yield
        "plastic_strain": values[:, 5],
    }
    # A smooth curve has some plastic strain at any stress, so the yield strength decides.
    yielded = (own[4] >= strengths[:, None] * (1 - 1e-9)).any(axis=1).astype(float)
    cells = {"yield_strength": strengths, "yielded": yielded}
    return NodalField(mesh.points, mesh.triangles, data, cells)
