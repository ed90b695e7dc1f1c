"""Raise all of a model's loads together, with small strains and von Mises's flow rule."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fem_crack.core.arrays import Floats, Ints
from fem_crack.core.errors import SolveError
from fem_crack.fe.plasticity import Plasticity
from fem_crack.fe.return_mapping import EQUIVALENT
from fem_crack.geometry.loads import Displacement
from fem_crack.yielding.model import YieldingModel

_MOST_ITERATIONS = 40
_MOST_HALVINGS = 5
# A point that has just strayed from its tangent is stiffened by this share of the gap. Without it,
# perfect plasticity overshoots for dozens of iterations.
_DAMPING = 0.4
_ENERGY_DROP = 3e-7  # of the work done: Newton's method ends with a step of less energy
_KEPT_STIFFNESS = 1e-8  # of the elastic one, so that perfect plasticity leaves a definite matrix


@dataclass(frozen=True)
class State:
    """An equilibrium. `stress` and `history` are [element, point, …]."""

    factor: float  # on the loads
    travel: float  # what steers the path: the loads' work per unit of that, or else the factor
    displacement: Floats
    stress: Floats
    history: Floats

    @property
    def plastic_strain(self) -> Floats:
        return self.history[..., EQUIVALENT]


class LoadPath:
    """The states of a model whose elements have the numbered materials.

    Forces are steered by their work, which goes on rising at collapse. With a prescribed
    displacement, the factor itself steers.
    """

    def __init__(self, model: YieldingModel, materials: Sequence[Plasticity], kinds: Ints) -> None:
        self.model, self.materials, self.kinds = model, materials, kinds
        self._forces = model.forces[0] * model.free
        loads = model.body.load_cases[0]
        self.is_displaced = any(isinstance(load, Displacement) and load.move for load in loads)
        shape = model.elements.weights.shape
        self._elastic = np.array([each.elastic_tangent for each in materials])[kinds, None]
        self._unit = model.elastic_response(self._elastic)
        self.unit_travel = 1.0 if self.is_displaced else float(self._forces @ self._unit)
        rest = np.zeros(model.size), np.zeros((*shape, 4)), materials[0].initial_state(*shape)
        self._before = self._now = State(0.0, 0.0, *rest)

    @property
    def elastic_state(self) -> State:
        """The state under one times the loads, if nothing were to yield."""
        stress = (self._elastic @ self.model.elements.strain(self._unit)[..., None])[..., 0]
        return State(1.0, self.unit_travel, self._unit, stress, 0 * self._now.history)

    def through(self, travels: Sequence[float]) -> Iterator[State]:
        """Yield the state at each of these travels."""
        for travel in travels:
            yield self.advance(travel)

    def advance(self, travel: float, most: float = np.inf, halvings: int = 0) -> State:
        """Go on to a travel, or to the `most` factor if that comes first.

        A step on which Newton's method fails is taken in two halves.
        """
        now = self._now
        found = self._equilibrium(travel, self._predicted(travel), self.is_displaced)
        if found and found.factor > most:
            share = (most - now.factor) / (found.factor - now.factor)
            guess = now.displacement + share * (found.displacement - now.displacement)
            found = self._equilibrium(most, guess, by_factor=True)
        if found:
            self._before, self._now = now, found
            return found
        if halvings == _MOST_HALVINGS:
            raise SolveError(
                f"the step beyond {now.factor:.4g} times the load does not converge; lower the "
                "load, or give the curve a little hardening"
            )
        middle = self.advance((now.travel + travel) / 2, most, halvings + 1)
        return middle if middle.factor >= most else self.advance(travel, most, halvings + 1)

    def _predicted(self, travel: float) -> Floats:
        now, before = self._now, self._before
        if not now.travel:
            return self._unit * travel / self.unit_travel
        ahead = (travel - now.travel) / (now.travel - before.travel)
        return now.displacement + ahead * (now.displacement - before.displacement)

    def _respond(self, displacement: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the stress, its tangent and the new history, from the present state."""
        strain, history = self.model.elements.strain(displacement), self._now.history
        found = [np.empty(strain.shape), np.empty((*strain.shape, 4)), np.empty(history.shape)]
        for kind, material in enumerate(self.materials):
            own = self.kinds == kind
            stress, tangent, _, new = material.update_stress(strain[own], history[own])
            found[0][own], found[1][own], found[2][own] = stress, tangent, new
        return found[0], found[1], found[2]

    def _misfit(self, linear: tuple[Floats, Floats], stress: Floats, step: Floats) -> Floats:
        """Return each point's gap from its tangent over a step, relative to the elastic change."""
        strain = self.model.elements.strain(step)[..., None]
        gap = linear[0] + (linear[1] @ strain)[..., 0] - stress
        elastic = np.linalg.norm((self._elastic @ strain)[..., 0], axis=-1)
        return np.minimum(np.linalg.norm(gap, axis=-1) / np.maximum(elastic, 1e-300), 1.0)

    def _equilibrium(self, goal: float, u: Floats, by_factor: bool) -> State | None:
        """Return the state at a factor or else a travel, which `u` already has, or None."""
        model, forces, elements = self.model, self._forces, self.model.elements
        factor = goal if by_factor else self._now.factor
        stress, tangent, history = self._respond(u)
        internal = elements.forces(stress, model.size)
        damping = np.zeros(elements.weights.shape)
        for _ in range(_MOST_ITERATIONS):
            stiffness = tangent + (damping + _KEPT_STIFFNESS)[..., None, None] * self._elastic
            matrices, linear = elements.matrices(stiffness), (stress, tangent)
            step, loading = model.solve(matrices, np.array([factor * forces - internal, forces]))
            if not by_factor:
                change = -float(forces @ step) / float(forces @ loading)
                factor, step = factor + change, step + change * loading
            # The energy is convex along the step: search for where its slope has nearly vanished.
            start, length = float((internal - factor * forces) @ step), 1.0
            enough = _ENERGY_DROP * abs(float(internal @ u))
            for _ in range(12):
                moved = u + length * step
                stress, tangent, history = self._respond(moved)
                internal = elements.forces(stress, model.size)
                slope = float((internal - factor * forces) @ step)
                if slope <= 0.3 * abs(start) + enough:
                    break
                length *= min(max(start / (start - slope), 0.1), 0.8)
            damping = _DAMPING * self._misfit(linear, stress, length * step)
            u = moved
            if not np.isfinite(slope):
                return None
            if abs(start) <= enough:
                travel = factor if self.is_displaced else float(forces @ u)
                return State(factor, travel, u, stress, history)
        return None
