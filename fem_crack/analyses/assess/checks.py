"""What an assessment must warn of, or own up to."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from fem_crack.analyses.assess.margins import INITIATION, Margins, Resistance
from fem_crack.analyses.common.sequences import load_sequence
from fem_crack.case.case import Case
from fem_crack.core.display import show_length, show_stress
from fem_crack.core.errors import InputError
from fem_crack.readers.tables.columns import Remarks

_LARGEST_CHI = 4.0
_BELOW_THE_CURVE = 0.8  # in K: a toughness at the blunting line is no lower


def warnings(margins: Margins, reserve: float, error: float, extension: float) -> Iterator[str]:
    """Yield the warnings on the verdict, on flaws that interact and on secondary stress."""
    own, flaw, tables = margins.own, margins.flaw, margins.flaw.case.tables
    if abs(reserve - 1) < error * reserve:
        yield f"The verdict is not sure: the reserve's error of {100 * error:.2g} % reaches past 1."
    if close := [gap for gap, reach in flaw.gaps() if gap <= reach]:
        yield (
            f"Two flaws interact: they are {show_length(min(close), 3)} apart, which is less than "
            "the shorter one's length. The ligament between them may yield through first, so also "
            "assess them as one flaw that spans both."
        )
    diagrams = [each.diagram for each in margins.resistances(own)]
    if tables.has_secondary_stress or diagrams[0].settings.residual:
        chi = max(diagram.interaction(own.driving)[n] for n, diagram in enumerate(diagrams))
        if chi > _LARGEST_CHI:
            yield (
                f"The secondary stress is large: χ is {chi:.3g}, and the rule for its plasticity "
                f"holds up to {_LARGEST_CHI:g}."
            )
    if any(load.displacement and load.is_secondary for load in tables.load):
        yield (
            "A displacement was taken as secondary. If a long elastic part follows it up, it acts "
            "as a primary load: state its reaction as a force."
        )
    if tables.has_residual_stress and diagrams[0].settings.residual:
        yield "The residual stress that the case states is added to that of assessment.residual."
    yield from dict.fromkeys(filter(None, map(_toughness_warning, margins.resistances(own))))
    if extension and np.isinf(margins.most_tearing):
        yield (
            f"The tearing curve is used up to {show_length(extension, 3)}, and has no "
            "max_extension; check that the test went so far."
        )


def _toughness_warning(resistance: Resistance) -> str | None:
    """Return a warning if a material's toughness does not lie on its tearing curve."""
    if resistance.curve is None:
        return None
    stated, first = resistance.toughness(), resistance.toughness(INITIATION)
    if stated < _BELOW_THE_CURVE * first:
        return (
            f"material.toughness is only {stated / first:.2g} of the start of J_R. If the steel "
            "cleaves there, it never tears and the verdict is unsafe: drop J_R."
        )
    if stated > 1.05 * resistance.toughness(min(resistance.curve.longest, 10.0)):
        return (
            "material.toughness is above all of J_R, and so decides; check both, and their units."
        )
    return None


def load_warnings(case: Case, reserve: float, burst: float) -> Iterator[str]:
    """Yield the warnings on a pressure that the sound wall cannot bear, and on higher cycles."""
    if burst < reserve:
        yield (
            f"Even without a flaw the cylinder bursts at {burst:.3g} times its pressure, which is "
            "less than the flaw's reserve."
        )
    if case.tables.cycles:
        with suppress(InputError):  # the cycles belong to other commands, which will refuse them
            if (peak := load_sequence(case, Remarks()).levels[0]) > 1.001:
                yield (
                    f"The flaw is assessed at one times [load], but [cycles] reaches {peak:.3g} "
                    "times that. Set the reserve against it, or use `inverse`."
                )


def notes(margins: Margins, critical: float | None) -> Iterator[str]:
    """Yield what was assumed of the flaw's other sizes, its front, its weld and its tearing."""
    own, flaw = margins.own, margins.flaw
    if flaw.stated_reference:
        yield "Your reference stress holds for one size, so no critical size is given."
    elif critical is None:
        yield f"No critical size was found, up to {show_length(max(margins.solved), 4)}."
    elif not critical:
        yield "The loads are too high for a flaw of any size."
    elif flaw.source != "fe" or flaw.case.tables.is_3d or len(own.names) > 1:
        yield "At other sizes the flaw keeps its proportions."
    reserves, listed = margins.reserves(own), len(own.names)
    if reserves[listed:].min(initial=np.inf) < 0.995 * reserves[:listed].min():
        Kr = margins.places(own)[reserves.argmin(), 0]
        yield f"The front is worst between its named points, where Kr is {Kr:.3g}. That decides."
    diagram = margins.resistances(own)[0].diagram
    if diagram.settings.residual:
        stress = show_stress(float(diagram.residual_stress(own.driving.reference[0])), 4)
        yield f"The weld's residual stress is {stress}, uniform over the flaw."
    if margins.most_tearing:
        yield "Tearing is taken as stable along the curve: the steel must not cleave first."
    yield "No factor of safety is included, and the ± omits the error of the diagram itself."
