"""The conditions under which a toughness is valid, as far as a record can show them."""

from typing import NamedTuple

from fem_crack.lab.resistance_curve import FEWEST_FOR_ORIGIN, PowerLaw
from fem_crack.lab.toughness_specimens import ToughnessSpecimen
from fem_crack.model.arrays import Floats


class Verdict(NamedTuple):
    name: str
    passed: bool
    detail: str


def _within(name: str, value: float, low: float, high: float) -> Verdict:
    passed = bool(low - 1e-9 <= value <= high + 1e-9)
    return Verdict(name, passed, f"it is {value:.3g}, and must be from {low:g} to {high:g}")


def _at_least(name: str, value: float, least: float, unit: str = "") -> Verdict:
    detail = f"it is {value:.3g}{unit}, and must be at least {least:.3g}{unit}"
    return Verdict(name, bool(value >= least), detail)


def e399_checks(
    specimen: ToughnessSpecimen, length: float, K_over_yield: float, overshoot: float
) -> list[Verdict]:
    size = 2.5 * K_over_yield**2
    return [
        _within("a/W", length / specimen.width, 0.45, 0.55),
        _within("P_max/P_Q", overshoot, 1, 1.1),
        _at_least("ligament", specimen.width - length, size, " mm"),
        _at_least("thickness", specimen.thickness, size, " mm"),
    ]


def j_checks(
    specimen: ToughnessSpecimen,
    length: float,
    flow: float,
    law: PowerLaw | None,
    offsets: Floats,
    origin: tuple[float, int] | None,
) -> list[Verdict]:
    """`offsets` are the qualified points' distances from the blunting line. E1820 has an `origin`:
    the initial length by compliance, and how many unloadings came before the peak force."""
    checks = [
        _within("a/W", length / specimen.width, *((0.45, 0.7) if origin else (0.5, 0.75))),
        _at_least("points between the exclusion lines", len(offsets), 5 if origin else 4),
        _at_least("points before the 0.5 mm offset", int((offsets < 0.5).sum()), 1),
        _at_least("points past the 0.5 mm offset", int((offsets >= 0.5).sum()), 1),
    ]
    if origin:
        allowed = max(0.01 * specimen.width, 0.5)
        checks.append(_at_least("unloadings before the peak force", origin[1], FEWEST_FOR_ORIGIN))
        checks.append(
            _within(
                "initial length by compliance − measured [mm]",
                origin[0] - length,
                -allowed,
                allowed,
            )
        )
    if law is None or law.J_Q is None:
        return [*checks, Verdict("J_Q", False, "no fitted curve meets the 0.2 mm offset line")]
    size = (10 if origin else 25) * law.J_Q / flow
    return [
        *checks,
        _within("the fit's exponent", law.C2, 0, 1),
        _at_least("thickness", specimen.thickness, size, " mm"),
        _at_least("ligament", specimen.width - length, size, " mm"),
    ]
