"""Stresses and fatigue damage at the ends of a group of fillet welds."""

import hashlib
from collections import OrderedDict
from typing import Any, NamedTuple

import numpy as np

from fem_crack.analyses.common.context import analysis, case_context, xy
from fem_crack.analyses.common.modelled_keys import weld_warnings
from fem_crack.analyses.common.validity import transition_warnings
from fem_crack.analyses.damage.assessment import assess, design_curve, stress_check, yield_limit
from fem_crack.analyses.damage.miner import DesignCurve, Ranges
from fem_crack.analyses.weld.group import Group, group_of
from fem_crack.analyses.weld.result import WeldPoint, WeldResult
from fem_crack.case.case import Case, WeldTables, as_json
from fem_crack.case.weld_tables import WeldLoad
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError, error_context, required
from fem_crack.loading.spectrum import Spectrum
from fem_crack.readers import blocks, signals
from fem_crack.readers.tables.columns import Remarks

_DIRECTIONS = 18  # in the plane of σ⊥ and τ⊥, where loads do not vary together
_count_cache: OrderedDict[tuple[bytes, float], Ranges] = OrderedDict()


class _ScaledRanges(NamedTuple):
    """One stress at one point: counted ranges, and the factor that turns them into MPa."""

    ranges: Ranges
    scale: float


@analysis
def weld(case: Case) -> WeldResult:
    """Find the stresses and the fatigue damage in a group of fillet welds, by EN 1993-1-9:2005.

    Args:
        case: The [weld] table with its categories, the loads, and their [cycles] or histories.

    Returns:
        A `WeldResult`.

    Raises:
        InputError: If the case lacks something that is needed, a history cannot be read, or the
            welds cannot carry a load.

    Example:
        >>> result = fem_crack.weld(fem_crack.load_case(fem_crack.example("weld")))
        >>> print(f"point {result.worst} lasts {result.life:,.0f} passes")
        point 1 lasts 376,760 passes
    """
    with case_context(case) as tables:
        if not isinstance(tables, WeldTables):
            raise InputError("the [weld] table is missing; add it")
        settings, loads = tables.weld, required(tables.load, "load")
        with error_context("weld"):
            group = group_of(settings)
        with error_context("weld.category"):
            direct_curve = design_curve(settings, settings.curve, settings.category, shear=False)
        with error_context("weld.shear_category"):
            shear_curve = design_curve(
                settings, settings.shear_curve, settings.shear_category, True
            )
        stresses = _stresses(group, loads)
        notes: list[str] = []
        warnings = weld_warnings(case)
        direct, shear, highest = _count_stresses(
            case, tables, stresses, direct_curve, notes, warnings
        )
    damages = settings.repeats * np.array(
        [
            [v.ranges.damage(curve, v.scale) for v in each]
            for each, curve in ((direct, direct_curve), (shear, shear_curve))
        ]
    )
    total, static = damages.sum(axis=0), stresses.sum(axis=0)
    largest = np.array([[v.ranges.largest * v.scale for v in each] for each in (direct, shear)])
    # With no damage anywhere, the worst point is the one that comes nearest.
    order = np.lexsort((largest[0], total))[::-1]
    worst, in_tension = (
        int(order[0]),
        [int(k) for k in order if highest[k] > 1e-9 * np.abs(highest).max()],
    )
    strength = tables.material.yield_strength if tables.material else None
    checks = {
        "direct": (
            stress_check(*direct[worst], direct_curve, settings, strength, False),
            direct_curve,
        ),
        "shear": (stress_check(*shear[worst], shear_curve, settings, strength, True), shear_curve),
    }
    for kind, spans in zip(checks, largest, strict=True):
        if strength and spans[worst] <= yield_limit(strength, kind == "shear") < spans.max():
            warnings.append(
                f"The {kind} range at point {spans.argmax()} is past the 1.5 f_y limit."
            )
    (I_z, I_yz), (_, I_y) = group.second_moments
    return WeldResult(
        area=group.areas.sum(),
        centroid=xy(group.centroid),
        I_y=I_y,
        I_z=I_z,
        I_yz=I_yz,
        torsion="bredt" if group.closed else "polar",
        points=[
            WeldPoint(
                weld=group.welds[k],
                position=xy(group.stations[k]),
                normal=normal,
                shear_transverse=across,
                shear_longitudinal=along,
                sigma_wf=np.hypot(normal, across),
                tau_wf=abs(along),
                in_tension=k in in_tension,
                damage_direct=damages[0, k],
                damage_shear=damages[1, k],
                damage=total[k],
            )
            for k, (normal, across, along) in enumerate(static)
        ],
        worst=worst,
        worst_in_tension=in_tension[0] if in_tension else None,
        damage_in_tension=total[in_tension[0]] if in_tension else None,
        case=as_json(case.stated),
        **assess(settings, checks, warnings, notes),
    )


def _stresses(group: Group, loads: tuple[WeldLoad, ...]) -> Floats:
    """Return each load's σ⊥, τ⊥ and τ∥ in MPa, shape (load, station, 3).

    A force with no place acts at the centroid.
    """
    centroid, found = np.array([0, *xy(group.centroid)]), []
    for index, load in enumerate(loads):
        force = np.array(load.force or (0.0, 0.0, 0.0))
        moment = np.cross(np.array(load.at) - centroid, force) if load.at else np.zeros(3)
        with error_context(f"load.{index}" if len(loads) > 1 else "load"):
            found.append(group.stresses(force, moment + (load.moment or 0.0)))
    return np.array(found)


def _count_history(values: Floats, gate: float) -> Ranges:
    """Return a history's ranges. The last two are cached, since a sweep reuses its history."""
    key = hashlib.sha1(np.ascontiguousarray(values).data, usedforsecurity=False).digest(), gate
    if key not in _count_cache:
        _count_cache[key] = Ranges.of_history([values], gate)
        if len(_count_cache) > 2:
            _count_cache.popitem(last=False)
    return _count_cache[key]


def _count_stresses(
    case: Case,
    tables: WeldTables,
    stresses: Floats,
    curve: DesignCurve,
    notes: list[str],
    warnings: list[str],
) -> tuple[list[_ScaledRanges], list[_ScaledRanges], Floats]:
    """Return the ranges of σ_wf and of τ_wf, and the highest σ⊥ in MPa, for each station.

    What reading the histories has to say is added to the notes and warnings.
    """
    remarks, histories = Remarks(notes, warnings), {}

    def read(source: Any, key: str) -> Floats:
        with error_context(key):
            histories[key] = signals.read_history(source, tables, case.origin.folder, remarks)
        return histories[key]

    steady = stresses[[load.steady for load in tables.load]].sum(axis=0)[:, 0]
    own = [
        (read(load.history, f"load.{k}.history"), stresses[k])
        for k, load in enumerate(tables.load)
        if load.history
    ]
    shared, gate = [not (load.steady or load.history) for load in tables.load], 0.0
    if any(shared):
        cycles, together = required(tables.cycles, "cycles"), stresses[shared].sum(axis=0)
        together = cycles.scale * together
        if cycles.history is not None:
            own.append((read(cycles.history, "cycles.history"), together))
            gate = cycles.gate or 0.0
        elif own:
            raise InputError("cycles: beside a load with its own history, it must be a history too")
        else:
            with error_context("cycles.blocks"):
                rows = (
                    blocks.read_blocks(cycles.blocks, tables, case.origin.folder, remarks)
                    if cycles.blocks
                    else Spectrum.constant(cycles.ratio or 0.0).rows
                )
            warnings += transition_warnings(rows)
            return _in_step(
                Ranges(rows[:, 0] - rows[:, 1], rows[:, 2]), rows[:, :2], together, steady
            )
    if not own:
        raise InputError("load: every load is steady, so nothing cycles; drop one `steady`")
    if len(own) == 1:
        return _in_step(_count_history(own[0][0], gate), *own[0], steady)
    signals.check_simultaneous(histories, gate)
    return _out_of_step(np.array([v for v, _ in own]), np.array([s for _, s in own]), steady, curve)


def _in_step(
    ranges: Ranges, levels: Floats, stress: Floats, steady: Floats
) -> tuple[list[_ScaledRanges], list[_ScaledRanges], Floats]:
    """Return the same as `_count_stresses`, for loads that follow one history of `levels`.

    `stress` is that of one times those loads, shape (station, 3), and `steady` the steady σ⊥. The
    history keeps its sign, so a stress that reverses has its full range.
    """
    direct = [
        _ScaledRanges(ranges, float(np.hypot(normal, across))) for normal, across, _ in stress
    ]
    shear = [_ScaledRanges(ranges, abs(float(along))) for along in stress[:, 2]]
    ends = (
        np.array([levels.min(initial=np.inf), levels.max(initial=-np.inf)])
        if levels.size
        else np.zeros(2)
    )
    return direct, shear, steady + np.outer(stress[:, 0], ends).max(axis=1)


def _out_of_step(
    histories: Floats, stresses: Floats, steady: Floats, curve: DesignCurve
) -> tuple[list[_ScaledRanges], list[_ScaledRanges], Floats]:
    """Return the same as `_count_stresses`, for loads with their own histories.

    The shapes are (load, sample) and (load, station, 3). The vector (σ⊥, τ⊥) may turn as well as
    grow, so it is counted along its most damaging direction.
    """
    spread, direct, shear, highest = np.cov(histories), [], [], []
    for at_station in stresses.transpose(1, 2, 0):
        sizes, axes = np.linalg.eigh(at_station[:2] @ spread @ at_station[:2].T)
        count = _DIRECTIONS if sizes[0] > 1e-12 * sizes[1] else 1
        angles = np.arctan2(axes[1, 1], axes[0, 1]) + np.pi * np.arange(count) / count
        each = (
            Ranges.of_history([np.array([np.cos(a), np.sin(a)]) @ at_station[:2] @ histories])
            for a in angles
        )
        direct.append(
            _ScaledRanges(max(each, key=lambda r: (r.damage(curve, 1.0), r.largest)), 1.0)
        )
        shear.append(_ScaledRanges(Ranges.of_history([at_station[2] @ histories]), 1.0))
        highest.append((at_station[0] @ histories).max())
    return direct, shear, steady + highest
