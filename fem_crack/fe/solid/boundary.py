"""A solid's loads as force vectors, and its supports as held unknowns."""

import numpy as np
from scipy.linalg import null_space, qr

from fem_crack.core.arrays import Floats, Ints, Mask
from fem_crack.core.display import show_force, show_moment
from fem_crack.core.errors import InputError
from fem_crack.fe.solid.space import Samples, SolidSpace
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.solid.body import (
    CrackPressure,
    CrackStress,
    LineLoad,
    SolidBody,
    SolidDisplacement,
    SolidLoadCase,
    SurfaceLoad,
    VolumeLoad,
)
from fem_crack.geometry.solid.plane import show
from fem_crack.geometry.solid.shapes import CadSolid
from fem_crack.meshing.solid.mesh import Facets

_ALLOWED_IMBALANCE = 1e-3  # of the loads' magnitude, which the facets of a curved face stay within


def surface_tractions(loads: SolidLoadCase, facets: Facets, samples: Samples) -> Floats:
    """Return the traction in MPa at the samples of some facets of the part's own surface."""
    assert samples.normals is not None
    tractions = np.zeros(samples.points.shape)
    for load in (load for load in loads if isinstance(load, SurfaceLoad)):
        on = np.isin(facets.surfaces, load.faces)
        if on.any():
            tractions[on] += load.traction(samples.points[on], samples.normals[on])
    return tractions


def crack_tractions(
    body: SolidBody, loads: SolidLoadCase, facets: Facets, samples: Samples
) -> Floats:
    """Return the traction in MPa at the samples of some facets of the cracks."""
    assert samples.normals is not None
    pressures = np.zeros(samples.weights.shape)
    owners = np.array([n for n, crack in enumerate(body.cracks) for _ in crack.sheets])
    for load in (load for load in loads if isinstance(load, CrackPressure)):
        for number, crack in enumerate(body.cracks):
            on = owners[facets.surfaces] == number
            pressures[on] += load.pressure(crack, samples.points[on])
    tractions = -pressures[..., None] * samples.normals
    for released in (load for load in loads if isinstance(load, CrackStress)):
        tractions -= np.einsum("...ij,...j->...i", released.stress(samples.points), samples.normals)
    return tractions


def force_vector(space: SolidSpace, body: SolidBody, loads: SolidLoadCase) -> Floats:
    """Return one load case's forces in N, as [function, axis]."""
    mesh = space.mesh

    def of(samples: Samples, tractions: Floats) -> Floats:
        shares = samples.values.swapaxes(1, 2) @ (tractions * samples.weights[..., None])
        return space.scatter(samples.elements, shares)

    faces = tuple(face for load in loads if isinstance(load, SurfaceLoad) for face in load.faces)
    samples = space.sample_facets(facets := mesh.boundary.on(faces))
    forces = of(samples, surface_tractions(loads, facets, samples))
    if any(isinstance(load, CrackPressure | CrackStress) for load in loads):
        for facets in (mesh.upper, mesh.lower):
            samples = space.sample_facets(facets)
            forces += of(samples, crack_tractions(body, loads, facets, samples))
    for load in (load for load in loads if isinstance(load, LineLoad)):
        edges = mesh.lines[load.line]
        lengths = np.linalg.norm(mesh.points[edges[:, 0]] - mesh.points[edges[:, 1]], axis=1)
        shares = np.outer(lengths / lengths.sum(), [1 / 6, 1 / 6, 2 / 3])
        np.add.at(forces, edges, shares[..., None] * load.force)
    if any(isinstance(load, VolumeLoad) for load in loads):
        for samples in space.sample_in_parts(np.arange(len(mesh.tetrahedra))):
            forces += of(samples, body_forces(loads, samples))
    return forces


def body_forces(loads: SolidLoadCase, samples: Samples) -> Floats:
    """Return the force per volume in N/mm³ at some samples."""
    forces = (load.force(samples.points) for load in loads if isinstance(load, VolumeLoad))
    return sum(forces, np.zeros(samples.points.shape))


def prescribed(space: SolidSpace, body: SolidBody, loads: SolidLoadCase) -> Floats:
    """Return the displacements [function, axis] that a load case gives the supports, in mm."""
    moved = np.zeros((space.size, 3))
    own = [load for load in loads if isinstance(load, SolidDisplacement)]
    masks = supported(space, body) if own else []
    places = [(support.faces, support.line) for support in body.supports]
    for load in own:  # those of one place add up, and places that only meet agree
        move = sum(each.move for each in own if places[each.support] == places[load.support])
        moved = np.where(masks[load.support], move, moved)
    moved[space.nodes :] = 0
    return moved


def inner_forces(space: SolidSpace, material: Elasticity, moved: Floats, elements: Ints) -> Floats:
    """Return the forces [function, axis] with which some elements resist displacements."""
    forces = np.zeros(moved.shape)
    for samples, stress in space.stresses(material, moved, elements):
        shares = np.einsum("epjf,epji,ep->efi", samples.gradients, stress, samples.weights)
        forces += space.scatter(samples.elements, shares)
    return forces


def supported(space: SolidSpace, body: SolidBody) -> list[Mask]:
    """Return the unknowns [function, axis] that each support holds."""
    mesh, masks = space.mesh, []
    for support in body.supports:
        functions = space.functions_on(mesh.boundary.on(support.faces))
        if support.line is not None:
            edges = mesh.lines[support.line]
            functions = np.column_stack([edges, edges[:, 2] + space.nodes - mesh.vertices])
        masks.append(np.zeros((space.size, 3), bool))
        masks[-1][functions.reshape(-1, 1), support.axes] = True
    return masks


def rigid_motions(body: SolidBody, points: Floats) -> Floats:
    """Return displacements [point, axis, motion] under three unit shifts and three turns."""
    middle, extent = body.shape.bounds
    arms = (points - middle) / extent
    turns = np.cross(np.eye(3), arms[:, None]).swapaxes(1, 2)
    return np.concatenate([np.broadcast_to(np.eye(3), turns.shape), turns], axis=-1)


class Restraints:
    """What is held: the supports, and enough further unknowns to stop any rigid motion.

    Attributes:
        held: All of those, as [function, axis].
        free: The nodes' displacements [node, axis, motion] in the motions that the supports allow.
    """

    def __init__(self, space: SolidSpace, body: SolidBody) -> None:
        self._space, self._body, mesh = space, body, space.mesh
        self.held: Mask = np.any([np.zeros((space.size, 3), bool), *supported(space, body)], axis=0)
        motions = rigid_motions(body, mesh.points)
        restrained = motions[self.held[: space.nodes]]
        self._allowed = null_space(restrained.T @ restrained, rcond=1e-13)
        self.free: Floats = motions @ self._allowed
        if count := self.free.shape[-1]:
            # A large element feels least of what little force is left over.
            sizes = np.zeros(mesh.vertices)
            np.maximum.at(sizes, mesh.tetrahedra[:, :4], mesh.sizes[:, None])
            rows = (self.free[: mesh.vertices] * sizes[:, None, None] ** 0.5).reshape(-1, count)
            chosen = qr(rows.T, mode="r", pivoting=True)[1][:count]
            self.held[chosen // 3, chosen % 3] = True

    def balanced(self, forces: Floats, name: str) -> Floats:
        """Return the forces less the little that faceting leaves unbalanced, or refuse them."""
        nodal = forces[: self._space.nodes]
        sizes = np.linalg.norm(nodal, axis=1)
        driven = np.einsum("ni,nim->m", nodal, self.free)
        if not sizes.any() or not len(driven):
            return forces
        # Any other part's loads are known to balance.
        is_checked = not isinstance(self._body.shape, CadSolid)
        if not is_checked and np.linalg.norm(driven) > _ALLOWED_IMBALANCE * sizes.sum():
            raise InputError(self._imbalance(self._allowed @ driven, name))
        spread = self.free * sizes[:, None, None]
        amounts = np.linalg.lstsq(np.einsum("nim,nik->mk", self.free, spread), driven, 1e-10)[0]
        return np.vstack([nodal - spread @ amounts, forces[len(nodal) :]])

    def _imbalance(self, resultant: Floats, name: str) -> str:
        middle, extent = self._body.shape.bounds
        resultant = np.where(np.abs(resultant) > 1e-3 * np.abs(resultant).max(), resultant, 0.0)
        parts = [
            f"a force of {show_force(value, 4)} along {axis}"
            for axis, value in zip("xyz", resultant[:3], strict=True)
            if value
        ]
        parts += [
            f"a moment of {show_moment(value * extent, 4)} about {axis}"
            for axis, value in zip("xyz", resultant[3:], strict=True)
            if value
        ]
        return (
            f"load: {name} do not balance, and no support takes {' and '.join(parts)} at "
            f"{show(middle)}. Balance them or add a [[support]]"
        )

    def without_rigid_motion(self, moved: Floats) -> Floats:
        """Return the nodes' displacements, less their mean of any motion that is left free."""
        mesh = self._space.mesh
        weights = np.sqrt(np.bincount(mesh.tetrahedra.ravel(), np.repeat(mesh.sizes**3, 10)))
        rows = (self.free * weights[:, None, None]).reshape(moved.size, self.free.shape[-1])
        return moved - self.free @ np.linalg.lstsq(rows, (moved * weights[:, None]).ravel())[0]
