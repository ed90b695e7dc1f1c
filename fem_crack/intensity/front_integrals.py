"""K_I, K_II, K_III and J along a front, by domain integrals in a tube round it.

A virtual advance q = w x, with x the front's own direction of advance, gives

    ∫ J w ds = ∫ (σ_ij ∂_1 u_i − W δ_1j) ∂_j w − k w (W − σ_i3 ∂_3 u_i) dV
               − ∫ f · ∂_1 u w dV − ∫ (t · ∂_1 u − W n_1) w dS

in the frame of the nearest point on the front, where k is the curvature of the line through the
point that is parallel to the front. The last integral is over the part's surface and the crack's
faces. The interaction integral is this one's cross term with the plane crack's field of each mode,
plus the terms by which that field, when bent round the front, misses equilibrium and
compatibility: see Gosz and Moran, "An interaction energy integral method for computation of
mixed-mode stress intensity factors along non-planar crack fronts in three dimensions".
"""

from dataclasses import dataclass

import numpy as np

from fem_crack.core.arrays import Floats, Ints
from fem_crack.fe.solid.boundary import body_forces, crack_tractions, surface_tractions
from fem_crack.fe.solid.solver import SolidSolution
from fem_crack.fe.solid.space import Samples
from fem_crack.geometry.edges import dot
from fem_crack.geometry.elasticity import Elasticity
from fem_crack.geometry.solid.front import Front
from fem_crack.meshing.solid.mesh import Facets


@dataclass(frozen=True)
class _Near:
    """Samples in the frames of a front. Tensor indices come first, then [element, point].

    Attributes:
        w: The linear function of each of an element's corners, [corner, ...].
        slope: Its gradient [axis, corner, ...] or, on facets, −w n.
        k: The curvature of the line that is parallel to the front; zero on facets.
    """

    samples: Samples
    frames: Floats  # [element, point, local axis, axis]
    r: Floats
    theta: Floats
    k: Floats
    w: Floats
    slope: Floats


class FrontIntegrals:
    """The integrals for the weight function of each vertex of some elements round one front.

    They are linear in the weight, so that any weight along the front is a sum of these.
    """

    def __init__(self, solution: SolidSolution, front: Front, elements: Ints, material: Elasticity):
        self._solution, self._front, self._material = solution, front, material
        space, mesh = solution.space, solution.space.mesh
        self._volumes = [self._near(samples) for samples in space.sample_in_parts(elements)]
        self._outer = mesh.boundary[np.isin(mesh.boundary.elements, elements)]
        self._surface = self._near(space.sample_facets(self._outer))
        self._faces = [side[np.isin(side.elements, elements)] for side in (mesh.upper, mesh.lower)]
        self._elements = np.append(elements, self._outer.elements)
        # [element, corner, mode, function, axis], filled in parts to keep the memory down.
        self._blocks, done = np.empty((len(self._elements), 4, 3, 20, 3)), 0
        for near in (*self._volumes, self._surface):
            self._blocks[done : done + len(near.r)] = self._functionals(near)
            done += len(near.r)
        self._loads = [self._tractions(case) for case in range(len(solution.displacements))]

    def interaction(self, displacement: Floats, case: int | None = None) -> Floats:
        """Return [vertex, mode] for displacements, with the terms of a load case's tractions.

        Each mode is scaled so that it is ∫ K w ds, in MPa√mm × mm.
        """
        moved = displacement[self._solution.space.functions[self._elements]]
        blocks = self._blocks.reshape(len(moved), 12, 60)
        total = self._by_vertex(
            self._elements, (blocks @ moved.reshape(-1, 60, 1)).reshape(-1, 4, 3)
        )
        for near, tractions in [] if case is None else self._loads[case]:
            along = _unit_fields(near.r, near.theta, self._material)[0]
            work = np.einsum("ep,iep,miep->mep", near.samples.weights, tractions, along)
            total -= self._by_vertex(near.samples.elements, np.einsum("cep,mep->ecm", near.w, work))
        return total

    def functional(self, weights: Floats) -> Floats:
        """Return the [function, axis] that gives the sum of `interaction` times weights."""
        corners = weights[self._solution.space.mesh.tetrahedra[self._elements, :4]]
        shares = corners.reshape(-1, 1, 12) @ self._blocks.reshape(len(corners), 12, 60)
        return self._solution.space.scatter(self._elements, shares.reshape(-1, 20, 3))

    def energy_release(self, displacement: Floats, case: int) -> Floats:
        """Return ∫ J w ds for each vertex, in N, for a load case's displacements."""
        total = np.zeros(self._solution.space.mesh.vertices)
        for near in (*self._volumes, self._surface):
            gradient = self._gradient(near, displacement)
            stress = _hooke(gradient, self._material)
            energy = (stress * gradient).sum(axis=(0, 1)) / 2
            density = -energy * near.slope[0]
            if near is not self._surface:
                density += np.einsum("ijep,iep,jcep->cep", stress, gradient[:, 0], near.slope)
                density += near.w * near.k * ((stress[:, 2] * gradient[:, 2]).sum(axis=0) - energy)
            total += self._summed(near, density)
        for near, tractions in self._loads[case]:
            work = (tractions * self._gradient(near, displacement)[:, 0]).sum(axis=0)
            total -= self._summed(near, near.w * work)
        return total

    def _summed(self, near: _Near, density: Floats) -> Floats:
        shares = (density * near.samples.weights).sum(axis=-1).T
        return self._by_vertex(near.samples.elements, shares[..., None])[:, 0]

    def _by_vertex(self, elements: Ints, shares: Floats) -> Floats:
        mesh = self._solution.space.mesh
        corners, columns = mesh.tetrahedra[elements, :4].ravel(), np.moveaxis(shares, -1, 0)
        sums = [np.bincount(corners, column.ravel(), mesh.vertices) for column in columns]
        return np.column_stack(sums).astype(float)

    def _gradient(self, near: _Near, displacement: Floats) -> Floats:
        gradient = self._solution.space.gradient(displacement, near.samples)
        local = near.frames @ gradient @ near.frames.swapaxes(-1, -2)
        return np.ascontiguousarray(np.moveaxis(local, (-2, -1), (0, 1)))

    def _tractions(self, case: int) -> list[tuple[_Near, Floats]]:
        """Return what is loaded within the tube, with its loads in the front's frames."""
        space, body = self._solution.space, self._solution.body
        loads = body.load_cases[case]
        pairs = [(self._surface, surface_tractions(loads, self._outer, self._surface.samples))]
        pairs += [(near, body_forces(loads, near.samples)) for near in self._volumes]
        for facets in self._faces:
            samples = space.sample_facets(facets)
            if (tractions := crack_tractions(body, loads, facets, samples)).any():
                pairs.append((self._near(samples, facets), tractions))
        return [(n, np.einsum("epij,epj->iep", n.frames, t)) for n, t in pairs if t.any()]

    def _near(self, samples: Samples, on_the_crack: Facets | None = None) -> _Near:
        front, mesh = self._front, self._solution.space.mesh
        places, heights = front.plane.places(samples.points), front.plane.heights(samples.points)
        t = front.nearest(places)
        ahead, curvature = dot(places - front.curve(t), front.advance(t)), front.curvature(t)
        if on_the_crack is not None:
            heights = 1e-200 * np.sign(front.plane.heights(mesh.centroids[samples.elements, None]))
        frames = front.frames(t)
        at_nodes = mesh.linear_functions(samples.elements)
        w = np.moveaxis(samples.values[..., :10] @ at_nodes, -1, 0).copy()
        if samples.normals is None:
            slope = frames @ (samples.gradients[..., :10] @ at_nodes[:, None])
            slope = np.moveaxis(slope, (-2, -1), (0, 1)).copy()
            k = curvature / np.maximum(1 + curvature * ahead, 0.05)
        else:
            slope, k = -np.einsum("epij,epj->iep", frames, samples.normals)[:, None] * w, 0 * ahead
        r, theta = np.hypot(ahead, heights), np.arctan2(heights, ahead)
        return _Near(samples, frames, r, theta, k, w, slope)

    def _functionals(self, near: _Near) -> Floats:
        """Return each element's [corner, mode, function, axis], to multiply its displacements."""
        material, (count, points) = self._material, near.r.shape
        along, stresses = _unit_fields(near.r, near.theta, material)
        slope, bent = near.slope * near.samples.weights, near.w * near.k * near.samples.weights
        local = np.empty((count, points, 3, 4, 3, 3))  # [..., j, corner, mode, i], on ∂_j u_i
        for mode, (H, stress) in enumerate(zip(along, stresses, strict=True)):
            A = -stress[:, :, None] * (slope[0] + bent)
            A[:, 0] += np.einsum("ijep,jcep->icep", stress, slope)
            if near.samples.normals is None:  # on the surface, the traction is known
                strain = H[:, None, None] * slope
                strain[2, 2] += bent * H[0]
                strain[0, 2] -= bent * H[2]
                A += _hooke(strain, material)
                imbalance = np.array([stress[0, 0] - stress[2, 2], stress[0, 1], 2 * stress[0, 2]])
                A[:, 0] += bent * imbalance[:, None]
                A[:, 2] += bent * stress[:, 2, None]
            local[..., mode, :] = A.transpose(3, 4, 1, 2, 0)
        turned = local.reshape(count, points, 36, 3) @ near.frames
        gradients = (near.frames @ near.samples.gradients).reshape(count, 3 * points, 20)
        blocks = turned.reshape(count, 3 * points, 36).swapaxes(1, 2) @ gradients
        return blocks.reshape(count, 4, 3, 3, 20).swapaxes(-1, -2)


def _hooke(gradient: Floats, material: Elasticity) -> Floats:
    stress = material.mu * (gradient + gradient.swapaxes(0, 1))
    volumetric = material.lam * (gradient[0, 0] + gradient[1, 1] + gradient[2, 2])
    for axis in range(3):
        stress[axis, axis] += volumetric
    return stress


def _unit_fields(r: Floats, theta: Floats, material: Elasticity) -> tuple[Floats, Floats]:
    """Return ∂_1 u [mode, i, ...] and σ [mode, i, j, ...] of the plane crack in each mode.

    Their K are E′/2, E′/2 and μ, with which the interaction integral is K itself.
    """
    nu, mu = material.nu, material.mu
    c, s = np.cos(theta / 2), np.sin(theta / 2)
    c3, s3 = c * (1 - 4 * s * s), s * (4 * c * c - 1)
    singular = 1 / np.sqrt(2 * np.pi * r)
    stress, along = np.zeros((3, 3, 3, *r.shape)), np.zeros((3, 3, *r.shape))
    stress[0, 0, 0], stress[0, 1, 1], stress[0, 0, 1] = (
        c * (1 - s * s3),
        c * (1 + s * s3),
        c * s * c3,
    )
    stress[1, 0, 0], stress[1, 1, 1], stress[1, 0, 1] = (
        -s * (2 + c * c3),
        s * c * c3,
        c * (1 - s * s3),
    )
    stress[:2, 1, 0], stress[:2, 2, 2] = (
        stress[:2, 0, 1],
        nu * (stress[:2, 0, 0] + stress[:2, 1, 1]),
    )
    stress[2, 0, 2] = stress[2, 2, 0] = -s
    stress[2, 1, 2] = stress[2, 2, 1] = c
    along[:2, 0] = (stress[:2, 0, 0] - stress[:2, 2, 2]) / (2 * mu)
    along[0, 1] = s * (c * c3 - 2 * (1 - nu)) / (2 * mu)
    along[1, 1] = -c * (1 - 2 * nu + s * s3) / (2 * mu)
    along[2, 2] = -s / mu
    scales = np.array([material.E_prime / 2, material.E_prime / 2, mu])[:, None, None] * singular
    return along * scales[:, None], stress * scales[:, None, None]
