"""What one cycle does, and loops over many. Plain scalar Python, run as it is or compiled.

`functions` holds a law and then a closure model for each distinct material, so that the number of
front points does not change a kernel's signature. `constants` holds those of each front point's law
and then of its closure model. K is in MPa√mm, and lengths are in mm.

`rows` are a load sequence's (high, low, count). `table` holds K at evenly spaced stations along the
crack's way, for the cyclic, the steady and the reversed loads: the channels of problem/channels.py.
Independent loads have `samples` [channel, instant], and the rows of `Histories.in_order`.
"""

import math
from typing import Any

# The columns of `parameters`, which has a row for each front point.
(
    K_SCALE,  # from MPa√mm to the law's unit, with any factor on ΔK_eff
    RATE_SCALE,
    THRESHOLD,  # the cut-off at R = 0
    THRESHOLD_EXPONENT,
    LOWEST_K,  # 0 where compression is ignored
    HAS_CLOSURE,
    TOUGHNESS,
    ZONE_SIZE,  # plastic zone / K_max²; 0 without retardation
    WHEELER_EXPONENT,
    SHUTOFF,  # Willenborg's ratio, less 1
    SHUTOFF_THRESHOLD,
    LAW,  # the place of its law in `functions`; its closure model is next
) = range(12)
PARAMETERS = 12

# The last axis of `table`: K_I in each growth channel, then the net section's direct and bending
# stresses over the flow stress, each cyclic and then steady.
# Next is the K_I at which a peak leaves a diagram's line. Each further cyclic channel then has four
# columns: its K_I, its reversed K_I and those two stresses.
K_CYCLIC, K_STEADY, K_REVERSED, DIRECT, BENDING, BREAKING, FURTHER = 0, 1, 2, 3, 5, 7, 8

# The columns of `points`, which has a row for each front point. Lengths are from where it started.
(
    ADVANCE,  # how far it has grown
    ROOM,  # how far it may grow
    PLASTIC_END,  # how far the plastic zones of earlier peaks reach
    RATE,  # its growth in the present cycle
    ZONE,  # the plastic zone of the present cycle
) = range(5)


# What ends a loop: its allowance of work, the table's end, a point's room, or the crack's fate.
PAUSED, ARRIVED, LENGTH, CYCLES, FRACTURE, COLLAPSE, ARREST = range(7)

_STRIDE = 5e-5  # of the increment: over this K is held, and equal cycles are taken together
_OF_A_ZONE = 1e-3  # under retardation, that stride is at most this share of the plastic zone
_FINEST = 1e-7  # share of a table, to which a sample's stop or a jump in its rate is found
_MOST_BEND = 0.01  # of ln rate over a step; Simpson's rule is then within about 1e-4


def extremes(high: float, low: float, cyclic: float, steady: float, reverse: float) -> Any:
    """Return K_max and K_min while the cyclic loads run between two levels."""
    first = high * cyclic if high >= 0 else -high * reverse
    second = low * cyclic if low >= 0 else -low * reverse
    turn = 0.0 if low < 0 < high else first  # a reversing pin load may give its least K at zero
    return steady + max(first, second, turn), steady + min(first, second, turn)


def cycle_rate(
    k_max: float, k_min: float, point: int, functions: Any, constants: Any, parameters: Any
) -> float:
    """Return one cycle's growth at a front point, after its threshold and closure."""
    delta_K = k_max - max(k_min, parameters[point, LOWEST_K])
    if k_max <= 0 or delta_K <= 1e-14 * k_max:
        return 0.0
    ratio = 1 - delta_K / k_max
    threshold = parameters[point, THRESHOLD]
    if parameters[point, THRESHOLD_EXPONENT]:
        threshold *= (1 - ratio) ** parameters[point, THRESHOLD_EXPONENT]
    if delta_K <= threshold:
        return 0.0
    law = int(parameters[point, LAW])
    if parameters[point, HAS_CLOSURE]:
        delta_K *= functions[law + 1](ratio, k_max, constants[2 * point + 1])
    rate = functions[law](delta_K * parameters[point, K_SCALE], ratio, constants[2 * point])
    return rate * parameters[point, RATE_SCALE]


def total_growth(
    rows: Any, K: Any, point: int, functions: Any, constants: Any, parameters: Any
) -> float:
    """Return what one pass of the rows does at a front point of fixed K [growth channel]."""
    cyclic, steady, reverse, growth = K[K_CYCLIC], K[K_STEADY], K[K_REVERSED], 0.0
    for row in range(len(rows)):
        k_max, k_min = extremes(rows[row, 0], rows[row, 1], cyclic, steady, reverse)
        growth += rows[row, 2] * cycle_rate(k_max, k_min, point, functions, constants, parameters)
    return growth


def retarded(k_max: float, k_min: float, inside: float, point: int, parameters: Any) -> Any:
    """Return K_max, K_min and a factor on the rate, `inside` mm short of an overload zone's end.

    The models are Wheeler's ("Spectrum loading and crack growth") and that of Willenborg, Engle and
    Wood ("A crack growth retardation model using an effective stress concept"), with Gallagher's
    shut-off ratio.
    """
    reaching = math.sqrt(inside / parameters[point, ZONE_SIZE])  # the K_max that reaches that end
    if parameters[point, WHEELER_EXPONENT]:
        return k_max, k_min, (k_max / reaching) ** (2 * parameters[point, WHEELER_EXPONENT])
    share = max(1 - parameters[point, SHUTOFF_THRESHOLD] / k_max, 0.0) / parameters[point, SHUTOFF]
    residual = share * (reaching - k_max)
    return k_max - residual, max(k_min - residual, min(k_min, 0.0)), 1.0


def _look_up(table: Any, place: float, held: Any) -> None:
    """Interpolate every column at a fractional station, into `held` [front point, column]."""
    cell = min(int(place), len(table) - 2)
    for point in range(held.shape[0]):
        for column in range(held.shape[1]):
            low, high = table[cell, point, column], table[cell + 1, point, column]
            held[point, column] = low + (place - cell) * (high - low)


def _yields(direct: float, bending: float) -> bool:
    return direct * direct + abs(bending) >= 1


def _collapses(held: Any, point: int, level: float) -> bool:
    """Return whether the net section yields through, with the cyclic loads at a level."""
    direct = level * held[point, DIRECT] + held[point, DIRECT + 1]
    return _yields(direct, level * held[point, BENDING] + held[point, BENDING + 1])


def _at_instant(held: Any, point: int, samples: Any, instant: int) -> Any:
    """Return K_I summed over independent channels, and whether the net section yields through."""
    level = samples[0, instant]
    K = held[point, K_STEADY] + abs(level) * held[point, K_CYCLIC if level >= 0 else K_REVERSED]
    direct = level * held[point, DIRECT] + held[point, DIRECT + 1]
    bending = level * held[point, BENDING] + held[point, BENDING + 1]
    for channel in range(1, len(samples)):
        level, first = samples[channel, instant], FURTHER + 4 * (channel - 1)
        K += abs(level) * held[point, first if level >= 0 else first + 1]
        direct += level * held[point, first + 2]
        bending += level * held[point, first + 3]
    return K, _yields(direct, bending)


def run_cycles(
    rows: Any,
    samples: Any,
    table: Any,
    functions: Any,
    constants: Any,
    parameters: Any,
    points: Any,
    held: Any,
    span: float,
    row: int,
    left: float,
    most_cycles: float,
    most_work: int,
    may_collapse: bool,
) -> Any:
    """Apply the rows in order, from one with `left` cycles to go, until an event ends them.

    `table` [station, front point, column] covers a total advance of `span` evenly, and `held` is
    scratch for the K in use. `points` is updated in place. It may end in the middle of a cycle.
    `most_work` limits the turns of the loop, in each of which some of one row's cycles are applied.
    Returns the event, its front point, the row, what is left of it, the cycles and the work done.
    """
    count, s = len(points), 0.0
    for point in range(count):
        s += points[point, ADVANCE]
    stride, renew_at = _STRIDE * span, -1.0
    cycles, idle = 0.0, 0
    for work in range(most_work):
        # K is looked up only once a stride, which lets the processor overlap successive cycles.
        if s >= renew_at:
            _look_up(table, s / span * (len(table) - 1), held)
            renew_at = s + stride
        high, low = rows[row, 0], rows[row, 1]
        total, shortest = 0.0, stride
        for point in range(count):
            if len(samples):
                k_max, collapses = _at_instant(held, point, samples, int(high))
                k_min, valley = k_max, int(rows[row, 3 + point])
                if valley >= 0:
                    k_min = _at_instant(held, point, samples, valley)[0]
                share = 1 / rows[row, 2]  # its one cycle is spread over the row's time
            else:
                k_max, k_min = extremes(
                    high, low, held[point, K_CYCLIC], held[point, K_STEADY], held[point, K_REVERSED]
                )
                collapses = may_collapse and (
                    _collapses(held, point, high) or _collapses(held, point, low)
                )
                share = 1.0
            if k_max >= min(parameters[point, TOUGHNESS], held[point, BREAKING]):
                return FRACTURE, point, row, left, cycles, work
            if collapses:
                return COLLAPSE, point, row, left, cycles, work
            factor, zone = 1.0, parameters[point, ZONE_SIZE] * max(k_max, 0.0) ** 2
            if zone:
                shortest = min(shortest, _OF_A_ZONE * zone)
                inside = points[point, PLASTIC_END] - points[point, ADVANCE]
                if inside > zone:
                    k_max, k_min, factor = retarded(k_max, k_min, inside, point, parameters)
            rate = cycle_rate(k_max, k_min, point, functions, constants, parameters)
            rate *= share * factor
            if rate == math.inf:
                return FRACTURE, point, row, left, cycles, work
            points[point, RATE], points[point, ZONE] = rate, zone
            total += rate

        taken, event, cause = left, PAUSED, 0
        if taken > 1 and taken * total > shortest:
            taken = max(math.floor(shortest / total), 1.0)
        if taken >= most_cycles - cycles:
            taken, event = most_cycles - cycles, CYCLES
        if taken * total >= span - s and total:
            taken, event = max(span - s, 0.0) / total, ARRIVED
        for point in range(count):
            if taken * points[point, RATE] > points[point, ROOM] - points[point, ADVANCE]:
                taken = max(points[point, ROOM] - points[point, ADVANCE], 0.0) / points[point, RATE]
                event, cause = LENGTH, point
        for point in range(count):
            if points[point, ZONE]:
                last_peak = points[point, ADVANCE] + max(taken - 1, 0.0) * points[point, RATE]
                points[point, PLASTIC_END] = max(
                    points[point, PLASTIC_END], last_peak + points[point, ZONE]
                )
            points[point, ADVANCE] += taken * points[point, RATE]
        s += taken * total
        cycles += taken
        left -= taken
        if event != PAUSED:
            return event, cause, row, left, cycles, work
        idle = 0 if total else idle + 1
        if idle > len(rows):
            return ARREST, 0, row, left, cycles, work
        if left <= 0:
            row = row + 1 if row + 1 < len(rows) else 0
            left = rows[row, 2]
    return PAUSED, 0, row, left, cycles, most_work


def _growth_in_a_pass(
    rows: Any, levels: Any, held: Any, functions: Any, constants: Any, parameters: Any, factors: Any
) -> float:
    """Return all points' total growth over one pass, or the negated event code on failure.

    The net section's stresses in `held` are divided by the flow stress, in place.
    """
    total, scale = 0.0, factors[0]
    for point in range(len(held)):
        cyclic, reverse = scale * held[point, K_CYCLIC], scale * held[point, K_REVERSED]
        steady = held[point, K_STEADY]
        for column in range(DIRECT, BENDING + 2):
            held[point, column] *= factors[1 + point]
        if _collapses(held, point, scale * levels[0]) or _collapses(held, point, scale * levels[1]):
            return -COLLAPSE
        for row in range(len(rows)):
            k_max, k_min = extremes(rows[row, 0], rows[row, 1], cyclic, steady, reverse)
            if k_max >= parameters[point, TOUGHNESS]:
                return -FRACTURE
            total += rows[row, 2] * cycle_rate(
                k_max, k_min, point, functions, constants, parameters
            )
    return total if total < math.inf else -FRACTURE


def run_samples(
    rows: Any,
    levels: Any,
    table: Any,
    functions: Any,
    constants: Any,
    parameters: Any,
    factors: Any,
    places: Any,
    outcomes: Any,
    held: Any,
) -> None:
    """Take many samples along one table at their mean rates, by adaptive Simpson's rule.

    `constants`, `parameters` and `factors` lead with the sample; the factors are that on the loads,
    then one over each front point's flow stress. A sample starts at its place, a share of the
    table. Its two outcomes are the event that stops it, and the passes that it takes per mm of the
    table's span.
    """
    for sample in range(len(places)):
        place, step, here, passes = places[sample], 0.0, -1.0, 0.0
        own = constants[sample], parameters[sample], factors[sample]
        event = ARRIVED
        while place < 1:
            middle = end = 0.0
            for share in (0.5, 1.0):
                _look_up(table, (place + share * step) * (len(table) - 1), held)
                middle = end
                end = _growth_in_a_pass(rows, levels, held, functions, own[0], own[1], own[2])
            here, least = here if step else end, min(middle, end)
            if step > _FINEST and (
                least <= 0
                or not 0.5 < end / here < 2
                or abs(middle / here * middle / end - 1) > _MOST_BEND
            ):
                step /= 2
            elif least <= 0:
                event = int(-least) if least else ARREST
                break
            else:
                passes += step / 6 * (1 / here + 4 / middle + 1 / end)
                place = place + step if step < 1 - place else 1.0
                here, step = end, min(1.5 * step if step else 1.0, 1 - place)
        outcomes[sample, 0], outcomes[sample, 1] = event, passes
