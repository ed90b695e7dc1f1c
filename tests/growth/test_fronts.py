"""The source protocol beyond the plane: a noisy 3D front, and hand-overs between sources."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.special import ellipe

from fem_crack.case.laws import Paris
from fem_crack.growth import kernels
from fem_crack.growth.hand_over import grow_through
from fem_crack.growth.material import GrowthMaterial, MaterialZone
from fem_crack.growth.rates import RateModel
from fem_crack.growth.steps import RunLimits, last_places
from fem_crack.intensity.sources.protocol import (
    FrontPoint,
    FrontValues,
    Source,
    StepLimits,
    Transition,
    stack_modes,
)
from fem_crack.loading.spectrum import Spectrum

C, M, STRESS = 5e-13, 3.0, 100.0


def material(plastic_zone=0.0, **keys):
    growth = Paris(law="paris", C=C, m=M, rate_unit="mm/cycle", k_unit="N/mm^1.5", **keys)
    return GrowthMaterial(growth, growth.build(None), plastic_zone=plastic_zone)


def exact_K(a, c, angles):
    """Irwin's ellipse in an infinite solid; the angle is 0 at the end of c."""
    shape = (np.sin(angles) ** 2 + (a / c * np.cos(angles)) ** 2) ** 0.25
    return STRESS * math.sqrt(math.pi * a) * shape / ellipe(1 - (a / c) ** 2)


class NoisyEllipse(Source):
    """K at 60 points round an ellipse, with noise, carried by five markers on a quarter of it.

    A state is the distance from the centre to the front's tangent, for five fixed normals. Each
    grows at the rate along its normal. The ellipse is the one that fits them best, and their K is
    a cosine series fitted to the 60 values.
    """

    tolerance, cost, coupled = 2.5e-3, 1.0, True
    points = tuple(map(FrontPoint, range(5)))
    paths = stated_size = None
    normals = np.linspace(0, np.pi / 2, 5)
    nodes = np.linspace(0, 2 * np.pi, 60, endpoint=False)

    def __init__(self, a, c, noise, seed=0):
        self.start = np.hypot(c * np.cos(self.normals), a * np.sin(self.normals))
        self._noise, self._random, self.evaluations = noise, np.random.default_rng(seed), 0

    def axes(self, state):
        squares = np.column_stack([np.sin(self.normals), np.cos(self.normals)]) ** 2
        return np.sqrt(np.linalg.lstsq(squares, state**2)[0])

    def evaluate(self, state):
        self.evaluations += 1
        a, c = self.axes(state)
        noisy = exact_K(a, c, self.nodes) * self._random.normal(1, self._noise, 60)
        series = np.linalg.lstsq(np.cos(np.outer(self.nodes, [0, 2, 4, 6, 8])), noisy)[0]
        angles = np.arctan2(a * np.sin(self.normals), c * np.cos(self.normals))
        K_I = np.cos(np.outer(angles, [0, 2, 4, 6, 8])) @ series
        K = stack_modes([K_I], 0.0, [1e-3 * K_I])
        noise = self._noise * math.sqrt(2 * 5 / 60)  # what is left after the fit, at the axes
        return FrontValues(K, np.full(5, self._noise), noise=noise)

    def limits(self, state):
        far = 1e4 - state
        return StepLimits(state, state, far, far - 1, state, 0.6 * state, ("boundary",) * 5)

    def advance(self, state, increments):
        return state + increments


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("c", [2.0, 5.0])
def test_a_noisy_ellipse_becomes_a_circle_in_few_evaluations(c, seed):
    source, clean = NoisyEllipse(1.0, c, 1e-3, seed), NoisyEllipse(1.0, c, 0.0)

    def rates(_, state):
        return C * clean.evaluate(state).K[0, :, 0] ** M

    def done(_, state):
        return state.max() - 10 * c

    done.terminal = True
    exact = solve_ivp(rates, (0, 1e9), clean.start, events=done, rtol=1e-8, atol=1e-10)
    limits = RunLimits({"length": 10 * c})
    *_, last = grow_through(source, Spectrum.constant(0), [MaterialZone(material())], limits)

    assert last.stop == "length" and last.solves == source.evaluations <= 25
    assert last.lengths == pytest.approx(10 * c, rel=0.01)
    assert last.lengths == pytest.approx(exact.y[:, -1], rel=source.tolerance)
    assert last.K[0, :, 2] == pytest.approx(1e-3 * last.K[0, :, 0], rel=1e-3)
    assert abs(last.cycles - exact.t[-1]) < last.cycles_error < 0.02 * exact.t[-1]


class Flat(Source):
    """A constant K at points of the given ids, up to an end at which it may hand over."""

    paths = stated_size = None

    def __init__(self, ids, start, end, then=None):
        self.points, self.start = tuple(map(FrontPoint, ids)), np.array(start, float)
        self._end, self._then = end, then

    def evaluate(self, a):
        return FrontValues(stack_modes([np.full(len(a), 400.0)]), np.zeros(len(a)))

    def limits(self, a):
        return StepLimits(a, a, 100 - a, self._end - a, a, a, ("link-up",) * len(a))

    def advance(self, a, increments):
        return a + increments

    def after(self, stop, a, point):
        return self._then(a) if self._then and stop == "link-up" else None


def after_an_overload(source):
    """The overload yields 0.41 mm ahead, and the hand-over comes 0.05 mm into that."""
    rows = np.array([[1.6, 0, 1], [1, 0, 1e9]])
    retarded = material(1 / (2 * math.pi * 400**2), retardation="wheeler", wheeler_exponent=1.5)
    limits = RunLimits({"length": 2.0})
    return list(grow_through(source, Spectrum(rows), [MaterialZone(retarded)], limits))


def test_a_hand_over_keeps_the_cycles_and_each_points_overloads():
    def handing_over(origins):
        def then(a):
            return Transition(Flat([1, 5], [a[1], 0.5], 50), origins, "They have joined.")

        return after_an_overload(Flat([0, 1, 2], [0.5, 1, 0.7], 1.05, then))

    unbroken = after_an_overload(Flat([0], [1], 50))[-1]
    steps, forgetful = handing_over({1: 1, 5: 0}), handing_over({})
    assert [step.stop for step in steps if step.stop] == ["link-up", "length"]
    assert [step.note for step in steps if step.note] == ["They have joined."]
    assert steps[-1].cycles == pytest.approx(unbroken.cycles, rel=1e-3)
    rest = (2 - 1.05) / (C * 400**M)  # with no overload left to slow it
    joined = next(step for step in forgetful if step.stop)
    assert forgetful[-1].cycles == pytest.approx(joined.cycles + rest, rel=1e-3)
    assert forgetful[-1].cycles < unbroken.cycles - 0.1 * rest
    ends = {number: step.lengths[index] for number, (step, index) in last_places(steps).items()}
    assert ends == pytest.approx({0: 0.55, 1: 2.0, 2: 0.75, 5: 1.45}, rel=1e-3)


def test_the_number_of_front_points_does_not_recompile_the_loop():
    def loop(points):
        return RateModel(Spectrum.constant(0), (material(),) * points).fast(kernels.run_cycles)[0]

    assert loop(1) is loop(7)
