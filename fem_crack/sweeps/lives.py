"""The life of each sample of a scatter: on a shared track where it can be, or else by a run."""

import math
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import replace
from typing import Any

import numpy as np

from fem_crack.analyses.grow import grow, remarks
from fem_crack.analyses.growth_checks import refuse_if_unanswerable
from fem_crack.analyses.growth_inputs import GrowthInputs, growth_inputs
from fem_crack.analyses.running import Progress
from fem_crack.growth import kernels
from fem_crack.growth.integrator import Step
from fem_crack.model.arrays import Floats, Ints
from fem_crack.model.case import Case
from fem_crack.model.errors import CrackTooLong, InputError, SolveError
from fem_crack.sweeps.luggage import Packed, Packer
from fem_crack.sweeps.pool import Crash, Workers, outcomes
from fem_crack.sweeps.remarks import Warnings
from fem_crack.sweeps.samples import Samples
from fem_crack.sweeps.sampling import Drawn
from fem_crack.sweeps.sharing import may_turn
from fem_crack.sweeps.survey import extremes, survey
from fem_crack.sweeps.track import AtMeanRates, Crossing, Section, Track

FAILED = "failed"
UNENDING = ("arrest", "cycles")
_MANY_PASSES = 200  # order then moves a life by under 0.5 %, which no scatter resolves
_CHUNK = 25  # samples that follow the track in one job
_FEW_JOBS = 8  # are done before other processes would have started


class Lives:
    """`stops` is empty for a sample that is still to do."""

    def __init__(
        self, case: Case, variables: list[Drawn], workers: Workers, progress: Progress | None
    ) -> None:
        self._case, self._variables = case, variables
        self._workers, self._progress = workers, progress or (lambda _: None)
        count = len(variables[0].values)
        self.cycles: Floats = np.zeros(count)
        self.stops = np.full(count, "", object)
        self.solves = 0
        self.errors: list[float] = []
        self.warnings, self.notes = Warnings(), Warnings()

    def _values(self, sample: int) -> dict[str, Any]:
        return {drawn.key: drawn.stated(drawn.values[sample]) for drawn in self._variables}

    def _each(
        self, function: Callable[[Any], Any], jobs: Iterable[Any], count: int, take: Any
    ) -> None:
        crew = self._workers
        here = crew.count == 1 or (count <= _FEW_JOBS and crew == Workers())
        done = (
            ((key, function(job)) for key, job in jobs)
            if here
            else outcomes(function, jobs, crew, self._progress)
        )
        with closing(done):
            for key, outcome in done:
                take(key, outcome)
                self._progress(f"{np.count_nonzero(self.stops):,} of {len(self.stops):,} samples")

    def _fail(self, samples: Any, cause: str) -> None:
        self.stops[samples] = FAILED
        self.warnings.add(f"Sample {np.min(samples)}", [f"failed: {cause}"])

    def by_runs(self) -> None:
        """Those still to do, each by a growth run of its own."""
        packed, left = Packer().pack(self._case), np.flatnonzero(self.stops == "")

        def take(sample: int, outcome: Any) -> None:
            if isinstance(outcome, Crash):
                return self._fail(sample, outcome.cause)
            if isinstance(outcome, InputError):
                drawn = ", ".join(f"{key} = {v}" for key, v in self._values(sample).items())
                raise InputError(f"with {drawn}: {outcome}")
            self.cycles[sample], self.stops[sample], error, solves, warnings, notes = outcome
            self.solves += solves
            self.errors += [error] if error else []
            self.warnings.add(f"Sample {sample}", warnings)
            return self.notes.add("", notes)

        jobs = ((sample, (packed, self._values(sample))) for sample in left.tolist())
        self._each(_whole_run, jobs, len(left), take)

    def on_a_track(self, run: GrowthInputs, samples: Samples) -> None:
        case, solve = self._case, self._case._tables.solve
        if samples.lengths is not None:
            case = case.with_values({"crack.length": f"{float(samples.lengths.min())!r} mm"})
            run = growth_inputs(case)
        mean = AtMeanRates(samples, run.spectrum)
        retarded = any(band.resistance.plastic_zone for band in run.bands)
        has_order = len(run.spectrum.distinct) > 1 and solve.integration != "quadrature"
        always = retarded or solve.integration == "cycles"
        steps: list[Step] = []
        sections = []
        scales = samples.scales.min(), samples.scales.max()

        def in_order() -> Any:
            few = mean.cycles < _MANY_PASSES * run.spectrum.period
            return always | (has_order & few & (mean.events != kernels.ARREST))

        for step, bands in survey(run, False, scales):
            refuse_if_unanswerable(step, extremes(run.spectrum, scales), first=not steps)
            if step.passage and step.passage.end > step.passage.start:
                sections.append(Section(step.passage, steps[-1].lengths, step.lengths, bands))
                if not always:
                    mean.cross(sections[-1])
            if len(sections) == len(steps):
                steps.append(step)
            self._progress(f"solving along the crack: a = {step.lengths.max():.5g} mm")
            # In order, a crack may pass its critical length before the worst peak comes.
            if kernels.ARRIVED not in mean.events and not in_order().any():
                break
        self.solves += step.solves
        if not sections:
            return
        limits = run.limits.cycles, run.limits.looped_cycles
        track = Track(sections, step.stop or "", run.spectrum, solve.integration, *limits)
        self.cycles, self.stops = mean.cycles, np.array(mean.stops(track.stop), object)
        # Past the place where the shortest crack arrests, a longer one may grow again.
        unreached = (sections[-1].places(samples) == 1) & (track.stop == "arrest")
        self.stops[in_order() | unreached] = ""
        self._in_order(track, samples, np.flatnonzero(in_order() & ~unreached))
        self.stops[(self.cycles > run.limits.cycles) & (self.stops != "")] = "cycles"
        self._look_closer(case, run, track, steps, samples)

    def _in_order(self, track: Track, samples: Samples, chosen: Ints) -> None:
        def take(chunk: Ints, outcome: Any) -> None:
            if isinstance(outcome, InputError):
                raise outcome
            if isinstance(outcome, Crash):
                return self._fail(chunk, outcome.cause)
            self.cycles[chunk], self.stops[chunk] = zip(*outcome, strict=True)
            return None

        chunks = [chosen[at : at + _CHUNK] for at in range(0, len(chosen), _CHUNK)]
        self._each(_followed, ((c, (track, samples[c])) for c in chunks), len(chunks), take)

    def _look_closer(
        self, case: Case, run: GrowthInputs, track: Track, steps: list[Step], samples: Samples
    ) -> None:
        """The median life and two far ones get the checks of a whole run."""
        grown = np.flatnonzero(self.cycles > 0)
        ranked = grown[self.cycles[grown].argsort()] if len(grown) else np.zeros(1, int)
        for share, name in (
            (0.5, ""),
            (0.01, "A short-lived sample"),
            (0.99, "A long-lived sample"),
        ):
            sample = int(ranked[int(share * len(ranked))])
            if crossings := list(track.follow(samples, sample)):
                own = replace(run, spectrum=crossings[0].driver.spectrum)
                said = remarks(case, own, _as_steps(track, crossings, steps))
                self.warnings.add(name, said["warnings"])
                self.notes.add("", [note for note in said["notes"] if not name])
                if not name and self.stops[sample] not in UNENDING and self.cycles[sample]:
                    averaging = abs(crossings[-1].leg.end.cycles / self.cycles[sample] - 1)
                    self.errors.append(track.error(crossings) + averaging)
        if samples.lengths is not None and may_turn(run, case._tables) and len(grown):
            by_length = grown[samples.lengths[grown].argsort()]
            self._check_against_a_run(int(by_length[int(0.95 * len(grown))]))

    def _check_against_a_run(self, sample: int) -> None:
        """On the track, a long initial crack is a short one that has grown, and may have turned."""
        outcome = _whole_run((Packer().pack(self._case), self._values(sample)))
        cycles = outcome[0] if isinstance(outcome, tuple) else 0.0
        self.solves += outcome[3] if isinstance(outcome, tuple) else 0
        if self.stops[sample] in UNENDING:
            return
        gap = abs(cycles / self.cycles[sample] - 1)
        self.errors = [error + min(gap, 1.0) / 2 for error in self.errors]
        if gap > 0.05:
            warning = (
                f"Initial cracks are taken to lie on the shortest one's path, which turns. Drawn "
                f"straight, sample {sample} lasts {cycles:,.0f} cycles and not "
                f"{self.cycles[sample]:,.0f}; scatter.share = false runs each one so."
            )
            self.warnings.add("", [warning])


def _as_steps(track: Track, crossings: list[Crossing], surveyed: list[Step]) -> list[Step]:
    """The survey's steps, with one sample's lengths, rates and laws."""
    first, steps = crossings[0], []
    for crossing, now, after in ((first, first.start, 0), *((c, c.leg.end, 1) for c in crossings)):
        K = track.sections[crossing.section].passage.curve(now.s)[0]
        like, driver = surveyed[crossing.section + after], crossing.driver
        pairs = zip(surveyed[crossing.section + 1].bands, driver.resistances, strict=True)
        around = like.node.around
        node = replace(
            like.node,
            around=replace(around, ligament=around.ligament + around.lengths - now.lengths),
        )
        steps.append(
            replace(
                like,
                cycles=now.cycles,
                lengths=now.lengths,
                K=K,
                rates=driver.rates(K),
                bands=tuple(replace(band, resistance=own) for band, own in pairs),
                node=node,
                stop=crossing.leg.event or like.stop if after else None,
                critical=(now.lengths.max(), 0.0) if now.cycles else None,
            )
        )
    return steps


def _followed(job: tuple[Track, Samples]) -> Any:
    track, samples = job
    try:
        return [track.life(samples, sample) for sample in range(len(samples))]
    except InputError as error:
        return error


def _whole_run(job: tuple[Packed, dict[str, Any]]) -> Any:
    packed, values = job
    try:
        with packed.files_at_hand():
            life = grow(packed.case().with_values(values))
    except CrackTooLong:
        return 0.0, "length", 0.0, 0, [], []
    except InputError as error:
        return InputError(str(error))
    except SolveError as error:
        return Crash(str(error))
    cycles = math.inf if life.cycles is None else life.cycles
    return cycles, life.stop, life.error, life.solves, life.warnings, life.notes
