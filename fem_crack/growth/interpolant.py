"""K between a few solved states, as a function of the crack's total advance s."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats
from fem_crack.intensity.sources.protocol import MODES, FrontValues, Source, StepLimits
from fem_crack.problem.channels import STEADY, UNIFORM, growth_matrix

STENCIL = 5
NOISY_STENCIL = 3  # to extrapolate from, since each further node multiplies the noise
_FREE_FORM_STENCIL = 4
_NOISE_SPREAD = 2.0  # standard deviations
_LARGEST_LOG = 50.0  # a prediction from nodes that crowd round a kink in K can run away


@dataclass(frozen=True)
class SolvedState:
    """A crack state with all that its source says of it."""

    s: float
    state: Any
    limits: StepLimits
    values: FrontValues  # as the source gave them
    K: Floats  # [growth channel, front point, mode]
    # [growth channel, front point, column]: N/A and M/Z, or zero if they are not known; then,
    # for an assessment, the part of K_I that is secondary and the K_I of a uniform 1 MPa.
    net_section: Floats
    section_error: float | None = None  # relative, if a gauge gave the stresses

    def with_sections(self, sections: Floats, error: float) -> "SolvedState":
        """Return the state with a gauge's stresses in place of its source's."""
        columns = np.concatenate([sections, self.net_section[..., 2:]], axis=-1)
        return replace(self, net_section=columns, section_error=error)


def solve_state(source: Source[Any], s: float, state: Any) -> SolvedState:
    """Evaluate a state, and spread the source's own channels over those that growth works on."""
    values = source.evaluate(state)
    state = state if values.state is None else values.state
    matrix = growth_matrix(source.channels)
    K = np.einsum("gc,cpm->gpm", matrix, values.K)
    net_section = np.zeros((*K.shape[:2], 4))
    if values.net_section is not None:
        net_section[..., :2] = np.einsum("gc,cpm->gpm", matrix, values.net_section)
    if split := [n for n, each in enumerate(source.channels) if each.part == "secondary"]:
        wholes = [source.channels[n].whole for n in split]
        net_section[..., 2] = growth_matrix(wholes) @ values.K[split, :, 0]
    if UNIFORM in source.channels:
        net_section[STEADY.index, :, 3] = values.K[source.channels.index(UNIFORM), :, 0]
    return SolvedState(s, state, source.limits(state), values, K, net_section)


@dataclass(frozen=True)
class LogitCoordinate:
    """The coordinate u = ln((s + behind)/(ahead − s)).

    K is a power of the crack's length while that is small and of the ligament once that is, so
    ln K is nearly straight in u all the way.
    """

    behind: float
    ahead: float

    def of(self, s: Any) -> Any:
        """Return u at an advance s."""
        return np.log((s + self.behind) / (self.ahead - s))

    def inverse(self, u: float) -> float:
        """Return the advance s at u."""
        return (self.ahead * math.exp(u) - self.behind) / (1 + math.exp(u))


def _newton_form(x: Floats, values: Floats) -> Floats:
    """Return the divided differences of values [node, quantity] at the nodes x."""
    table = values.copy()
    for order in range(1, len(x)):
        table[order:] = (table[order:] - table[order - 1]) / (x[order:, None] - x[order - 1])
    return table


def _basis(nodes: Floats, x: Any) -> Floats:
    """Return Newton's basis polynomials at x, as [..., node]."""
    factors = np.asarray(x)[..., None] - np.concatenate([[0.0], nodes[:-1]])
    factors[..., 0] = 1
    return np.cumprod(factors, axis=-1)


class KInterpolant:
    """The polynomial through the solved states, or nodes, nearest to a step from `start` to `end`.

    Attributes:
        order: The polynomial's degree.
        error: The estimated error of K_I at the step's middle, relative.
        reducible_error: The part of that which is not noise in K, so that a shorter step helps.
    """

    def __init__(
        self, nodes: Sequence[SolvedState], coordinate: LogitCoordinate, start: float, end: float
    ) -> None:
        middle = (coordinate.of(start) + coordinate.of(end)) / 2
        # The higher the order, the shorter the step at which ripples in a free front grow.
        stencil = STENCIL if nodes[0].limits.sizes is None else _FREE_FORM_STENCIL
        nodes = sorted(nodes, key=lambda node: abs(coordinate.of(node.s) - middle))[:stencil]
        self.order = len(nodes) - 1
        self._coordinate = coordinate
        self._s = np.array([node.s for node in nodes])
        self._u = coordinate.of(self._s)
        self._lengths = _newton_form(self._s, np.array([node.limits.lengths for node in nodes]))
        values = np.array([np.concatenate([n.K, n.net_section], axis=-1) for n in nodes])
        self._shape = values.shape[1:]
        values = values.reshape(len(nodes), -1)

        # Each quantity is interpolated in its logarithm or in itself, whichever fits better.
        # The last Newton term is the error of the polynomial one order lower.
        last = abs(_basis(self._u, middle)[-1])
        self._sign = np.sign(values[0])
        one_sign = (values * self._sign > 0).all(axis=0)
        plain = _newton_form(self._u, values)
        logs = _newton_form(self._u, np.log(np.where(one_sign, np.abs(values), 1.0)))
        size = np.abs(values[:2]).mean(axis=0)
        plain_error, log_error = last * np.abs(plain[-1]), last * np.abs(logs[-1]) * size
        self._in_logs = one_sign & (log_error < 4 * plain_error)
        self._table = np.where(self._in_logs, logs, plain)

        errors = np.where(self._in_logs, log_error, plain_error).reshape(self._shape)[..., 0]
        sizes = size.reshape(self._shape)[..., :MODES].max(axis=-1)
        # Where K passes through zero, its error is judged beside K elsewhere on the curve.
        overall = np.abs(values).max(axis=0).reshape(self._shape)[..., :MODES].max(axis=(0, 2))
        scale = np.maximum(np.maximum(sizes, sizes[0]), 0.02 * overall + 1e-200)
        self.error = self.reducible_error = float((errors / scale).max())
        if noise := max(node.values.noise for node in nodes):
            weights = _newton_form(self._u, np.eye(len(nodes)))[-1]
            from_noise = _NOISE_SPREAD * noise * last * np.linalg.norm(weights)
            self.reducible_error = max(self.error - from_noise, self.error / 4)

    def __call__(self, s: Any) -> tuple[Floats, Floats]:
        """Return K and the net section's stresses, each [..., growth channel, front point, ...]."""
        values = _basis(self._u, self._coordinate.of(s)) @ self._table
        powers = np.exp(np.minimum(values * self._in_logs, _LARGEST_LOG))
        values = np.where(self._in_logs, self._sign * powers, values)
        values = values.reshape(np.shape(s) + self._shape)
        return values[..., :MODES], values[..., MODES:]

    def solved_lengths(self, s: float) -> Floats:
        """Return the lengths to which the interpolated K belongs."""
        return _basis(self._s, s) @ self._lengths


@dataclass(frozen=True)
class KInterval:
    """The K along one step, on which a crack of another law or load could grow too."""

    interpolant: KInterpolant
    start: float
    end: float
    error: float  # of that K, relative
