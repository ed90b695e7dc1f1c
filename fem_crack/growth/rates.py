"""What a load sequence does to front points of known K."""

import warnings
from functools import cached_property
from typing import Any

import numpy as np

from fem_crack.assessment.diagram import Driving
from fem_crack.core.arrays import Floats
from fem_crack.core.jit import compile_function
from fem_crack.geometry.net_section import NetSection
from fem_crack.growth import kernels
from fem_crack.growth.material import GrowthMaterial
from fem_crack.growth.steps import FAILURES
from fem_crack.growth.user_law import UserKernel
from fem_crack.loading.sequence import LoadSequence
from fem_crack.problem.channels import STEADY

_BLENDS = np.array([[1, 0], [3, 1], [1, 1], [1, 3], [0, 1]])
_WORTH_COMPILING = 100  # distinct cycles; with fewer, quadrature ends before numba would load


class RateModel:
    """A load sequence and the material at each front point, in the form that the kernels take."""

    def __init__(self, spectrum: LoadSequence, materials: tuple[GrowthMaterial, ...]) -> None:
        self.spectrum, self.materials = spectrum, materials
        self._latest: tuple[Floats, Floats] | None = None
        self.parameters = np.array([material.parameters for material in materials])
        self.flow_stresses = np.array([material.flow_stress for material in materials])
        pairs = [(material.law.rate, material.closure.U) for material in materials]
        distinct = list(dict.fromkeys(pairs))
        self._functions = tuple(function for pair in distinct for function in pair)
        self.parameters[:, kernels.LAW] = [2 * distinct.index(pair) for pair in pairs]
        lists = [c for m in materials for c in (m.law.constants, m.closure.constants)]
        width = max(map(len, lists))
        self.constants = np.array([[*values, *[0.0] * (width - len(values))] for values in lists])

    @cached_property
    def _machine_code(self) -> dict[Any, tuple[Any, tuple[Any, ...]]] | None:
        """Each kernel's signature and its compiled `functions`; None if a user's law cannot be."""
        from numba import types

        warnings.filterwarnings("ignore", "First-class function type feature is experimental")

        # Laws are passed by signature, not by name: the cached loop then serves every law, and
        # never holds a stale copy of one.
        real, whole = types.float64, types.int64
        vector, matrix, cube = (types.Array(real, dimensions, "C") for dimensions in (1, 2, 3))
        law = real(real, real, vector)
        functions = tuple(
            f.compiled(law) if isinstance(f, UserKernel) else compile_function(f, law)
            for f in self._functions
        )
        if None in functions:
            return None
        material = (types.UniTuple(types.FunctionType(law), len(functions)), matrix, matrix)
        place = (real, whole, real, real, whole, types.boolean)
        return {
            kernels.total_growth: ((matrix, vector, whole, *material), functions),
            kernels.run_samples: (
                (matrix, vector, cube, material[0], cube, cube, matrix, vector, matrix, matrix),
                functions,
            ),
            kernels.run_cycles: (
                (matrix, matrix, cube, *material, matrix, matrix, *place),
                functions,
            ),
        }

    def fast(self, kernel: Any) -> tuple[Any, tuple[Any, ...]]:
        """Return the kernel and its `functions`, compiled unless a user's law cannot be."""
        if self._machine_code is None:
            return kernel, self._functions
        signature, functions = self._machine_code[kernel]
        return compile_function(kernel, signature), functions

    def rates(self, K: Floats) -> Floats:
        """Return each front point's mean growth in mm per cycle, without retardation."""
        if self._latest is None or not np.array_equal(K, self._latest[0]):
            self._latest = K.copy(), self._rates(K)  # a long history makes each one dear
        return self._latest[1]

    def _rates(self, K: Floats) -> Floats:
        growth = []
        for point, opening in enumerate(np.ascontiguousarray(K[..., 0].T)):
            rows, own = self.spectrum.cycles_at(opening)
            kernel, functions = kernels.total_growth, self._functions
            if len(rows) > _WORTH_COMPILING:
                kernel, functions = self.fast(kernel)
            with np.errstate(over="ignore"):
                growth.append(kernel(rows, own, point, functions, self.constants, self.parameters))
        return np.array(growth) / self.spectrum.period

    def cycle_rate(self, k_max: float, k_min: float, point: int) -> float:
        """Return the growth in mm of one front point in one cycle, without retardation."""
        with np.errstate(over="ignore"):
            return kernels.cycle_rate(
                k_max, k_min, point, self._functions, self.constants, self.parameters
            )

    def net_section_use(self, net_section: Floats) -> Floats:
        """Return the yield function [instant, ..., front point]: 1 means collapse."""
        cases = np.moveaxis(net_section / self.flow_stresses[:, None], -3, 0)
        cases = cases[..., :2]
        if not cases.any():
            return np.zeros((1, *cases.shape[1:-1]))
        stresses = self.spectrum.superposed(cases)
        return stresses[..., 0] ** 2 + np.abs(stresses[..., 1])

    def severities(self, K: Floats, net_section: Floats) -> Floats:
        """Return how near the worst peak comes to each of FAILURES, as [failure, front point].

        A point fails at 1.
        """
        if self.is_assessed:
            broken = self._on_the_diagrams(K, net_section)
        else:
            broken = self.spectrum.envelope(K)[0] / self.parameters[:, kernels.TOUGHNESS]
        return np.array([broken, self.net_section_use(net_section).max(axis=0)])

    @property
    def is_assessed(self) -> bool:
        return self.materials[0].criterion is not None

    def _on_the_diagrams(self, K: Floats, net_section: Floats) -> Floats:
        """Return each point's highest Kr over the line."""
        found = []
        for point, material in enumerate(self.materials):
            columns = np.column_stack([K[:, point, 0], net_section[:, point]])
            opening, direct, bending, secondary, uniform = self.spectrum.superposed(columns).T
            reference = NetSection(direct, bending).share_of_limit(1.0)
            driving = Driving(opening - secondary, secondary, uniform, reference)
            if len(opening) > len(_BLENDS):  # the worst instant is high in K, in Lr or in both
                both = np.array(
                    [each / (np.abs(each).max() or 1.0) for each in (opening, reference)]
                )
                worst = [int((blend @ both).argmax()) for blend in _BLENDS]
                driving = Driving(*(each[worst] for each in driving))
            assert material.diagram
            found.append(material.diagram.severity(driving, material.toughness).max())
        return np.array(found)

    def breaking_intensities(self, K: Floats, net_section: Floats) -> Floats:
        """Return the K_I of the peak that would just take each point to its diagram's line."""
        low, high = np.zeros(K.shape[1]), np.full(K.shape[1], 2.0)
        is_cyclic = (np.arange(len(K)) != STEADY.index)[:, None, None]
        for _ in range(16):
            middle = (low + high) / 2
            factors = np.where(is_cyclic, middle[:, None], 1.0)
            fails = self._on_the_diagrams(factors * K, factors * net_section) >= 1
            low, high = np.where(fails, low, middle), np.where(fails, middle, high)
        return self.spectrum.envelope(factors * K)[0]

    def failure(self, K: Floats, net_section: Floats) -> tuple[str, int] | None:
        """Return how and where the sequence's worst peak breaks the part, if it does."""
        for name, use in zip(FAILURES, self.severities(K, net_section), strict=True):
            if use.max() >= 1:
                return name, int(use.argmax())
        return None
