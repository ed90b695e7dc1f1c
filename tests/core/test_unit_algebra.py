"""Products of units, against Pint."""

import random

import pint
import pytest

from fem_crack.core import units

NAMES = ["mm", "m", "in", "ft", "N", "kN", "lbf", "kip", "MPa", "psi", "ksi", "bar", "atm", "kJ"]


def test_random_products_have_pints_sizes():
    rng, registry = random.Random(0), pint.UnitRegistry()
    for _ in range(200):
        a, b, c = rng.choices(NAMES, k=3)
        power = rng.choice([-2, -0.5, 0.5, 1.5, 3])
        product = rng.choice(["{}*{}^{}/{}", "{}/({}^{}*{})", "({}/{})^{}*{}"]).format(
            a, b, power, c
        )
        theirs = registry.Quantity(1.0, product).to_base_units()
        force = theirs.dimensionality["[mass]"]
        ours = units.ratio(product, f"N^{force:g}*m^{theirs.dimensionality['[length]'] - force:g}")
        assert ours == pytest.approx(theirs.magnitude, rel=1e-9), product
