"""Whether a flaw is safe, on the failure assessment diagram."""

import math
from collections.abc import Iterator

import numpy as np

from fem_crack.analyses.assess import checks
from fem_crack.analyses.assess.flaws import Flaw, FormulaFlaw, LoadedFlaw, UsersFlaw
from fem_crack.analyses.assess.leak import burst_factor, leak_of
from fem_crack.analyses.assess.margins import INITIATION, Margins
from fem_crack.analyses.assess.plane_flaw import PlaneFlaw
from fem_crack.analyses.assess.result import AssessedPoint, AssessResult, PathPoint, Tearing
from fem_crack.analyses.common.context import analysis, case_context
from fem_crack.analyses.common.modelled_keys import assess_warnings
from fem_crack.analyses.plastic.criteria import Criteria
from fem_crack.assessment.diagram import Diagram
from fem_crack.case.case import Case, as_json
from fem_crack.core.display import show_length
from fem_crack.core.errors import CrackTooLong, InputError, SolveError
from fem_crack.core.progress import ProgressCallback
from fem_crack.core.units import MPA_SQRT_M
from fem_crack.problem.kinds import has_no_plane_model, is_solid
from fem_crack.readers.tables.columns import Remarks


@analysis
def assess(case: Case, *, progress: ProgressCallback | None = None) -> AssessResult:
    """Judge a flaw against fracture and plastic collapse together, and find its reserves.

    Args:
        case: A part with its flaw and loads, and a [material] with its strengths and a `toughness`
            or `J_R`. Any [assessment] chooses the line and the rules for secondary stress.
        progress: A function that is called with a line of text before each solve.

    Returns:
        An `AssessResult`, with the verdict, the reserve factors and the critical size.

    Raises:
        InputError: If the case lacks something that is needed, such as a reference stress.
        SolveError: If meshing or solving fails at the stated size.

    Example:
        >>> verdict = fem_crack.assess(fem_crack.load_case(fem_crack.example("pipe-flaw")))
        >>> verdict.acceptable, round(verdict.reserve_factor, 2), verdict.leak_before_break
        (True, 1.85, True)
    """
    with case_context(case):
        remarks, say = Remarks(), progress or (lambda _: None)
        flaw = _flaw_of(case, remarks)
        criteria = Criteria(case, remarks)
        margins = Margins(flaw, criteria, lambda size: say(f"solving a = {show_length(size, 4)}"))
        own = margins.own
        if not (own.driving.primary.any() or own.driving.reference.any()):
            raise InputError("load: no primary load stresses the flaw; add one")
        reserves = margins.reserves(own)
        is_sized = not flaw.stated_reference
        reserve, extension = margins.instability(flaw.size)
        critical = _critical_size(margins, remarks) if is_sized else None
        worst, leak = int(reserves.argmin()), leak_of(case, criteria, remarks)
        error = margins.error(margins.at(flaw.size + extension), extension)
        burst = burst_factor(case)
        sizes = sorted({flaw.size, critical or flaw.size})
        result = AssessResult(
            method=criteria.settings.method,
            source=flaw.source,
            acceptable=reserve > 1 and burst > 1,
            points=list(_points(margins, own)),
            reference_stress=own.driving.reference[worst],
            reserve_factor=reserve,
            size_reserve=None if critical is None else critical / flaw.size,
            toughness_reserve=_toughness_reserve(margins, own),
            length=flaw.size,
            critical_length=critical,
            errors=_errors(margins, reserve, error, critical),
            line=_line(margins.resistances(own)[worst].diagram),
            path=_path(margins, sizes[0], sizes[-1]),
            tearing=_tearing(margins, float(reserves.min()), extension),
            leak_before_break=min(leak.reserve_factor, burst) > 1 if leak else None,
            leak=leak,
            warnings=[
                *assess_warnings(case),
                *remarks.warnings,
                *flaw.warnings(sizes),
                *checks.warnings(margins, reserve, error, extension),
                *checks.load_warnings(case, reserve, burst),
            ],
            notes=[*dict.fromkeys(remarks.notes), *checks.notes(margins, critical)],
            case=as_json(case.stated),
        )
        result.attachments.problem = flaw.problem if isinstance(flaw, PlaneFlaw) else None
        return result


def _flaw_of(case: Case, remarks: Remarks) -> Flaw:
    tables = case.tables
    if is_solid(tables):
        from fem_crack.analyses.assess.solid_flaw import SolidFlaw

        return SolidFlaw(case, remarks)
    if tables.solve.is_users_own:
        return UsersFlaw(case, remarks)
    return (FormulaFlaw if has_no_plane_model(tables) else PlaneFlaw)(case, remarks)


def _critical_size(margins: Margins, remarks: Remarks) -> float | None:
    """Return the critical size. If another size cannot be solved, the verdict still stands."""
    try:
        return margins.critical_size()
    except (CrackTooLong, InputError, SolveError) as error:
        largest = show_length(max(margins.solved), 4)
        remarks.warnings.append(f"The critical size was not found. Beyond {largest}: {error}")
        return None


def _points(margins: Margins, own: LoadedFlaw) -> Iterator[AssessedPoint]:
    places, reserves = margins.places(own), margins.reserves(own)
    for index, (name, resistance) in enumerate(
        zip(own.names, margins.resistances(own), strict=False)
    ):
        yield AssessedPoint(
            name=name,
            length=own.lengths[index],
            Kr=places[index, 0],
            Lr=places[index, 1],
            K_primary=own.driving.primary[index] / MPA_SQRT_M,
            K_secondary=resistance.diagram.secondary(own.driving)[index] / MPA_SQRT_M,
            toughness=resistance.toughness() / MPA_SQRT_M,
            reserve_factor=reserves[index],
        )


def _toughness_reserve(margins: Margins, own: LoadedFlaw) -> float | None:
    """Return the least factor by which the toughness could fall: zero if none would do."""
    found = []
    for index, resistance in enumerate(margins.resistances(own)):
        diagram = resistance.diagram
        (Kr, Lr), (rho, _) = (
            diagram.place(own.driving, K) for K in (resistance.toughness(), math.inf)
        )
        room = max(diagram.line(Lr)[index] - rho[index], 0.0) * (Lr[index] < diagram.cut_off)
        if Kr[index] > rho[index]:
            found.append(float(room / (Kr[index] - rho[index])))
    return min(found, default=None)


def _errors(
    margins: Margins, reserve: float, error: float, critical: float | None
) -> dict[str, float]:
    """Return the errors. That of the critical size follows from how the reserve falls toward it."""
    errors = {"reserve_factor": error}
    if critical and reserve > 0:
        sizes = sorted(margins.solved, key=lambda size: abs(math.log(size / critical)))
        other = next((size for size in sizes if abs(math.log(size / critical)) > 0.02), None)
        if other:
            beside = margins.instability(other)[0]
            slope = abs(math.log(max(beside, 1e-9)) / math.log(other / critical))
            own = margins.error(margins.at(critical), 0.0)
            errors["critical_length"] = min(own / max(slope, 1e-9), 1.0)
    return errors


def _line(diagram: Diagram) -> list[tuple[float, float]]:
    end = diagram.cut_off
    Lr = np.unique(np.append(np.arange(0, end, 0.01).round(2), [1 - 1e-9, end]))
    return [*zip(Lr.tolist(), diagram.line(Lr).tolist(), strict=True), (end, 0.0)]


def _worst(margins: Margins, loaded: LoadedFlaw, extension: float = 0.0) -> PathPoint:
    Kr, Lr = max(margins.places(loaded, extension).tolist())
    return PathPoint(length=loaded.size, Kr=Kr, Lr=Lr)


def _path(margins: Margins, first: float, last: float) -> list[PathPoint]:
    """Return the flaw between two sizes: at those that were solved, and one more if cheap."""
    first = first or min(margins.solved)
    sizes = {first, last, *(size for size in margins.solved if first < size < 0.97 * last)}
    if not margins.flaw.is_dear:
        sizes.add(first ** (2 / 3) * last ** (1 / 3))
    return [_worst(margins, margins.at(size)) for size in sorted(sizes)]


def _tearing(margins: Margins, initiation: float, extension: float) -> Tearing | None:
    if not margins.most_tearing:
        return None
    size, last = margins.flaw.size, max(extension, min(INITIATION, margins.most_tearing))
    last = min(last, margins.flaw.span[1] - size)
    extensions = np.linspace(min(INITIATION, last), last, 8) if last > 0 else np.zeros(1)
    path = [
        _worst(margins, margins.at(size + each), each)
        for each in dict.fromkeys(extensions.tolist())
    ]
    return Tearing(initiation_factor=initiation, extension=extension, path=path)
