import cmath

import numpy as np
import pytest

from fem_crack import Case, sif

OUTLINE = [0, 10, 10 + 6j, 7 + 6j, 7 + 16j, 16j]


def bracket(move=lambda z: z, turn=lambda z: z, scale=1.0, reverse=False):
    def at(*points):
        return [[move(complex(z)).real, move(complex(z)).imag] for z in points]

    pin = turn(30 + 100j) * scale**2
    return Case(
        part={
            "kind": "outline",
            "outline": at(*OUTLINE),
            "holes": [{"center": at(3.5 + 13j)[0], "radius": 1.5 * scale, "name": "eye"}],
            "thickness": f"{scale} mm",
        },
        material={"E": 70_000, "nu": 0.33},
        crack={"points": at(8j, 2 + 8j, 3.5 + 7j)[:: -1 if reverse else 1]},
        support={"on": at(0, 10), "fix": "xy"},
        load={"on": "eye", "pin": [pin.real, pin.imag], "contact_angle": 60},
    )


def measured(case):
    tip = sif(case).tips[0]
    return complex(tip.K_I, tip.K_II), tip.T


@pytest.fixture(scope="module")
def original():
    return measured(bracket())


@pytest.mark.parametrize("angle", np.random.default_rng(0).uniform(0, 6.28, 4))
def test_rotation(original, angle):
    def turn(z):
        return z * cmath.exp(1j * angle)

    assert measured(bracket(turn, turn)) == pytest.approx(original, rel=1e-3)


def test_mirroring_changes_the_sign_of_mode_two(original):
    K, T = measured(bracket(complex.conjugate, complex.conjugate))
    assert abs(K.imag) > 0.1 * K.real
    assert (K.conjugate(), T) == pytest.approx(original, rel=1e-3)


def test_shift(original):
    assert measured(bracket(lambda z: z + 1e4 - 1e4j)) == pytest.approx(original, rel=1e-3)


@pytest.mark.parametrize("scale", [1e-3, 1e3])
def test_scale(original, scale):
    K, T = measured(bracket(lambda z: z * scale, scale=scale))
    assert (K / scale**0.5, T) == pytest.approx(original, rel=1e-3)


def test_a_crack_may_be_drawn_from_its_tip(original):
    assert measured(bracket(reverse=True)) == pytest.approx(original, rel=1e-9)
