"""Keep the mesh's noise from making a symmetric crack lopsided."""

from collections.abc import Sequence

import numpy as np

from fem_crack.core.arrays import Floats, Mask
from fem_crack.geometry.solid.free_front import FreeFront


def symmetrised(K: Floats, errors: Floats, fronts: Sequence[FreeFront]) -> Floats:
    """Give markers that mirror each other one K, for as long as theirs differ only by noise.

    K is [channel, marker, mode], and `errors` are relative, for each marker.
    """
    sizes = np.abs(K)
    twins = _mirror_images(fronts) & (np.outer(K[0, :, 0], K[0, :, 0]) >= 0)
    noise = 2 * np.linalg.norm(K, axis=-1).max(axis=1)[:, None] * errors
    gaps = np.abs(sizes[:, :, None] - sizes[:, None]).max(axis=-1)
    is_uneven = (twins & (gaps > noise[..., None]).any(axis=0)).any(axis=1)
    keeps_its_own = (twins & is_uneven).any(axis=1)
    twins[keeps_its_own] = np.eye(len(twins), dtype=bool)[keeps_its_own]
    means = twins / twins.sum(axis=1, keepdims=True)
    return np.sign(K) * np.einsum("pq,cqm->cpm", means, sizes)


def _mirror_images(fronts: Sequence[FreeFront]) -> Mask:
    """Return which pairs of markers lie alike, both in their fronts and in the section."""
    distances = []
    for front in fronts:
        apart = np.abs(front.markers[:, None] - front.markers)
        distances.append([front.section.gaps(front.markers), apart.mean(axis=1), apart.max(axis=1)])
    marks = np.concatenate(distances, axis=1)
    return np.abs(marks[:, :, None] - marks[:, None]).max(axis=0) < 1e-4 * marks[-1].max()
