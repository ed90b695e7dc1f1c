"""The distribution of the life, when the crack, the law, the load or the toughness scatter."""

import math
from collections import Counter

import numpy as np

from fem_crack.analyses.common.context import (
    analysis,
    attach_partial_result,
    case_context,
    without_keys,
)
from fem_crack.analyses.common.modelled_keys import growth_warnings
from fem_crack.analyses.common.problem import with_model
from fem_crack.analyses.grow.inputs import GrowthInputs, growth_inputs
from fem_crack.analyses.grow.provenance import provenance
from fem_crack.analyses.scatter import statistics
from fem_crack.analyses.scatter.lives import FAILED, UNENDING, Lives
from fem_crack.analyses.scatter.result import ScatterResult, Variable
from fem_crack.analyses.scatter.sampling import Drawn, draw
from fem_crack.analyses.scatter.shared_lives import SharedLives
from fem_crack.analyses.scatter.sharing import shared_samples
from fem_crack.case.case import Case
from fem_crack.case.sweep_tables import Scatter
from fem_crack.core.errors import InputError, SolveError, required
from fem_crack.core.progress import ProgressCallback
from fem_crack.parallel.pool import Workers
from fem_crack.results.display import in_json

_SHARED_FOR_A_RUN = 100  # samples on a shared K history that count as one run


@analysis
def scatter(
    case: Case,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: ProgressCallback | None = None,
) -> ScatterResult:
    """Find the distribution of the life, by drawing a case's [scatter] and growing every sample.

    Samples whose cracks take one path share its solves.

    Args:
        case: A case for `grow`, whose [scatter] names the keys that vary and their distributions.
        workers: How many processes to use. The default is one for each core.
        scheduler: The address of a Dask scheduler, to run on its cluster instead.
        progress: A function that is called with a line of text as samples finish.

    Returns:
        A `ScatterResult`, with percentiles of the life in cycles and the probability of failure.

    Raises:
        InputError: If the case lacks something that is needed, or a sample is no valid case.
        SolveError: If every sample fails. After an interruption, `partial` holds those so far.

    Example:
        >>> values = {"solve.k": "handbook", "scatter.samples": 200}
        >>> lives = fem_crack.scatter(fem_crack.load_case(fem_crack.example("scatter"), values))
        >>> lives.samples, round(lives.mean, -3)
        (200, 307000.0)
    """
    pool = Workers(workers, scheduler)
    with case_context(case) as tables:
        settings = required(tables.scatter, "scatter")
        most = tables.solve.max_runs * _SHARED_FOR_A_RUN
        if settings.samples > most:
            raise InputError(
                f"scatter.samples: {settings.samples:,} is past the limit of {most:,}; raise "
                "solve.max_runs"
            )
        bare = without_keys(case, "scatter", "sweep")
        variables = draw(bare, settings)
        # A key that the case lacks, such as a toughness, must be there to be followed.
        middle = bare.with_values({v.key: v.stated(_typical(v)) for v in variables})
        run, lives = growth_inputs(middle), Lives(middle, variables, pool, progress)
        lives.warnings.add("", growth_warnings(middle, run.checks_collapse))
        if middle.tables.cycles and middle.tables.cycles.per_pass:
            passes = middle.tables.cycles.per_pass.items()
            sizes = (f"{run.spectrum.period / size:.6g} for each of the {n}" for n, size in passes)
            lives.notes.add("", [f"Lives are in cycles: {', and '.join(sizes)}."])
        samples = shared_samples(middle, run, variables) if settings.share else "share = false"
        with attach_partial_result(lambda: _result(case, run, settings, variables, lives)):
            if isinstance(samples, str):
                lives.run_the_rest(f"With {samples}")
            else:
                lives.run_the_rest(SharedLives(lives, run, samples).fill_in())
        if (result := _result(case, run, settings, variables, lives)) is None:
            cause = next(line for line in lives.warnings.as_list() if ": failed: " in line)
            raise SolveError(f"every sample failed. {cause}")
        return result


def _typical(drawn: Drawn) -> float:
    """Return a key's median or, since long cracks may start past the stop, a crack's least size."""
    sizes = ("length", "depth", "height", "radii.0", "radii.1")
    is_size = drawn.key.startswith("crack.") and drawn.key.endswith(sizes)
    return float(drawn.values.min() if is_size else np.median(drawn.values))


def _result(
    case: Case, run: GrowthInputs, settings: Scatter, variables: list[Drawn], lives: Lives
) -> ScatterResult | None:
    """Return the statistics of the lives so far, or None if fewer than two are known."""
    # Only the samples before the first gap: the quick ones would be no fair sample.
    count = int(np.append(lives.stops == "", True).argmax())
    stops = lives.stops[:count]
    known, unending = stops != FAILED, np.isin(stops, UNENDING)
    if known.sum() < 2:
        return None
    cycles = np.where(unending, math.inf, lives.cycles[:count])
    ranked, unknown = np.sort(cycles[known]), int((~known).sum())
    percentiles = statistics.percentiles(ranked, unknown, sorted({*settings.percentiles}))
    cut_off = lives.cycles[:count][stops == "cycles"].min(initial=math.inf)
    asked = [at for at in settings.cycles if at <= cut_off]
    notes, warnings = lives.notes.as_list(), lives.warnings.as_list()
    if unending.any():
        notes.append(
            f"{unending.sum():,} samples arrest or outlast [stop], and have no life; so neither "
            "have the mean and the percentiles among them."
        )
    if unknown:
        warnings.append(f"{unknown:,} samples failed. They are left out, and widen the intervals.")
    if len(asked) < len(settings.cycles):
        warnings.append("Some of scatter.cycles lie beyond [stop], and were left out.")
    if loose := [
        f"{p.percent:g}" for p in percentiles if statistics.is_unbounded(p.percent, count)
    ]:
        warnings.append(
            f"{len(ranked):,} samples are too few to bound the percentiles {', '.join(loose)}; "
            "raise scatter.samples."
        )
    result = ScatterResult(
        samples=count,
        seed=settings.seed,
        confidence=statistics.CONFIDENCE,
        mean=None if unending.any() else ranked.mean(),
        sd=None if unending.any() else ranked.std(ddof=1),
        error=np.median(lives.errors) if lives.errors else None,
        percentiles=percentiles,
        probability_of_failure=statistics.probabilities(
            ranked, unknown, statistics.along_the_curve(ranked)
        ),
        requested=statistics.probabilities(ranked, unknown, asked),
        stops=dict(Counter(stops.tolist()).most_common()),
        solves=lives.solves,
        variables=[
            Variable(
                key=drawn.key,
                unit=in_json(drawn.dimension).name,
                distribution=settings.vary[drawn.key].distribution,
                correlation=statistics.rank_correlation(drawn.values[:count][known], cycles[known]),
                values=drawn.values[:count] / in_json(drawn.dimension).size,
            )
            for drawn in variables
        ],
        lives=np.where(known & ~unending, cycles, np.nan),
        ends=stops.tolist(),
        warnings=warnings,
        notes=notes,
        partial=count < settings.samples,
        **provenance(case, run),
    )
    return with_model(result, case)
