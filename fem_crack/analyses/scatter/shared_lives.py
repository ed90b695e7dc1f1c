"""The lives of samples that share one crack's solves, with the checks of a whole run."""

from contextlib import closing
from dataclasses import replace

import numpy as np

from fem_crack.analyses.grow import closure_error
from fem_crack.analyses.grow.checks import refuse_if_unanswerable
from fem_crack.analyses.grow.inputs import GrowthInputs, growth_inputs
from fem_crack.analyses.grow.pilot_run import pilot_run, spanning_cycle
from fem_crack.analyses.grow.run import remarks
from fem_crack.analyses.scatter.k_history import AtMeanRates, KHistory, KSegment, SampleIncrement
from fem_crack.analyses.scatter.lives import FAILED, UNENDING, Life, Lives
from fem_crack.analyses.scatter.samples import Samples
from fem_crack.core.arrays import Ints, Mask
from fem_crack.core.display import show_length
from fem_crack.core.errors import InputError, SolveError
from fem_crack.growth import kernels
from fem_crack.growth.steps import Step
from fem_crack.loading.spectrum import Spectrum
from fem_crack.parallel.pool import Failure

_MANY_PASSES = 200  # order then moves a life by under 0.5 %, which no scatter resolves
_CHUNK = 25  # samples that follow the history in one job
_LOOKED_AT = {0.5: "", 0.01: "A short-lived sample", 0.99: "A long-lived sample"}


class SharedLives:
    """Fills in the lives of all samples from one pilot run, which starts at the shortest crack."""

    def __init__(self, lives: Lives, run: GrowthInputs, samples: Samples) -> None:
        case = lives.case
        if samples.lengths is not None:
            case = case.with_values({"crack.length": f"{float(samples.lengths.min())!r} mm"})
            run = growth_inputs(case)
        self._lives, self._case, self._run, self._samples = lives, case, run, samples
        self._method = case.tables.solve.integration
        self._always_in_order = run.is_retarded or self._method == "cycles"
        self._always_in_order |= case.tables.assessment is not None  # each has its own line
        if run.limits.gauge:
            run.limits.gauge.margin = samples.margin
        assert isinstance(run.spectrum, Spectrum)
        self._spectrum = run.spectrum
        self._mean = AtMeanRates(samples, run.spectrum)
        self._steps: list[Step] = []  # the pilot run's, at the ends of the segments

    def fill_in(self) -> str:
        """Find the lives that the K history gives, and return why any others need whole runs."""
        lives, history = self._lives, self._solve_history()
        if not history.segments:
            return "As the shortest crack does not grow"
        lives.cycles, lives.stops = (
            self._mean.cycles,
            np.array(self._mean.stops(history.stop), object),
        )
        in_order, coupled = self._in_order(), self._run.source.coupled
        # Past the place where the shortest crack arrests, a longer one may grow again.
        unreached = (history.segments[-1].places(self._samples) == 1) & (history.stop == "arrest")
        # Whether shear would grow a tip depends on each sample's own law.
        sheared = (lives.stops == "shear") | (in_order & (history.stop == "shear"))
        apart = unreached | sheared | self._samples.reversed
        lives.stops[in_order | apart] = ""
        try:
            self._follow(history, np.flatnonzero(in_order & ~apart & (not coupled)))
        finally:
            lives.stops[(lives.cycles > history.most_cycles) & (lives.stops != "")] = "cycles"
            self._check_typical_lives(history)
        if self._samples.lengths is not None and self._run.source.turns:
            self._check_against_a_run()
        reasons = {
            "the cycles' order shapes the crack": coupled and in_order.any(),
            "the shortest crack arrests": unreached.any(),
            "a tip is in shear": sheared.any(),
            "the load is drawn past zero, which `low` would prevent": self._samples.reversed.any(),
        }
        return "As " + " and ".join(reason for reason, holds in reasons.items() if holds)

    def _in_order(self) -> Mask:
        """Return the samples for which the cycles' order matters, by their lives so far."""
        spectrum, mean = self._run.spectrum, self._mean
        has_order = spectrum.has_order and self._method != "quadrature"
        few = (mean.cycles < _MANY_PASSES * spectrum.period) & (mean.events != kernels.ARREST)
        return self._always_in_order | (has_order & few)

    def _solve_history(self) -> KHistory:
        """Return the K history as far as any sample goes, taking all along at their mean rates."""
        run, steps, segments = self._run, self._steps, []
        scales = self._samples.scales.min(), self._samples.scales.max()
        before = np.zeros(0)
        for step, zones in pilot_run(run, False, scales):
            refuse_if_unanswerable(step, spanning_cycle(run.spectrum, scales), first=not steps)
            if step.k_interval and step.k_interval.end > step.k_interval.start:
                segments.append(KSegment(step.k_interval, before, step.lengths, zones))
                if not self._always_in_order:
                    self._mean.cross(segments[-1])
            before = step.lengths
            if len(segments) == len(steps):
                steps.append(step)
            self._lives.progress(f"solving along the crack: a = {show_length(step.longest, 5)}")
            # In order, a crack may pass its critical length before the worst peak comes.
            if kernels.ARRIVED not in self._mean.events and not self._in_order().any():
                break
        self._lives.solves += step.solves
        limits = run.limits.cycles, run.limits.looped_cycles
        return KHistory(segments, step.stop or "", self._spectrum, self._method, *limits)

    def _follow(self, history: KHistory, chosen: Ints) -> None:
        """Grow the chosen samples along the history cycle by cycle, in the pool."""
        lives, chunks = (
            self._lives,
            [chosen[at : at + _CHUNK] for at in range(0, len(chosen), _CHUNK)],
        )
        jobs = ((chunk, (history, self._samples[chunk])) for chunk in chunks)
        with closing(lives.finished(_lives_along, jobs, len(chunks))) as done:
            for chunk, outcome in done:
                lives.cycles[chunk], lives.stops[chunk] = zip(*outcome, strict=True)

    def _failing(self) -> Ints:
        """Return the samples that fail after some growth."""
        lives = self._lives
        return np.flatnonzero((lives.cycles > 0) & ~np.isin(lives.stops, ["", FAILED, *UNENDING]))

    def _check_typical_lives(self, history: KHistory) -> None:
        """Give the median life and two far ones the warnings, notes and error of a whole run."""
        lives, failing = self._lives, self._failing()
        done = failing if len(failing) else np.flatnonzero(~np.isin(lives.stops, ["", FAILED]))
        ranked = done[lives.cycles[done].argsort()]
        for share, name in _LOOKED_AT.items() if len(ranked) else ():
            sample = int(ranked[int(share * len(ranked))])
            if not (parts := list(history.follow(self._samples, sample))):
                continue
            own = replace(self._run, spectrum=parts[0].rate_model.spectrum)
            steps = _as_steps(history, parts, self._steps)
            said = remarks(self._case, own, steps)
            lives.warnings.add(name, said["warnings"])
            if not name:
                lives.notes.add("", said["notes"])
            if len(failing) and not name and self._run.source.knows_error:
                averaging = abs(parts[-1].increment.end.cycles / lives.cycles[sample] - 1)
                from_U = closure_error.cycles_error(own.spectrum, steps) / lives.cycles[sample]
                lives.errors.append(history.error(parts) + averaging + from_U)

    def _check_against_a_run(self) -> None:
        """Compare a long initial crack with its whole run, since on the history it has turned."""
        lives, failing, lengths = self._lives, self._failing(), self._samples.lengths
        if lengths is None or not len(failing):
            return
        sample = int(failing[lengths[failing].argsort()][int(0.95 * len(failing))])
        life = found if isinstance(found := lives.run_of(sample), Life) else Life(0.0, None)
        lives.solves += life.solves
        gap = min(abs(life.cycles / lives.cycles[sample] - 1), 1.0)
        lives.errors = [error + gap / 2 for error in lives.errors]
        warning = (
            f"Initial cracks are taken to lie on the shortest one's path, which turns. Drawn "
            f"straight, sample {sample} lasts {life.cycles:,.0f} cycles and not "
            f"{lives.cycles[sample]:,.0f}; scatter.share = false runs each one so."
        )
        if gap > 0.05:
            lives.warnings.add("", [warning])


def _lives_along(job: tuple[KHistory, Samples]) -> list[tuple[float, str]] | Failure:
    history, samples = job
    try:
        return [history.life(samples, sample) for sample in range(len(samples))]
    except (InputError, SolveError) as error:
        return Failure.of(error)


def _as_steps(
    history: KHistory, parts: list[SampleIncrement], pilot_steps: list[Step]
) -> list[Step]:
    """Return the pilot run's steps, with one sample's lengths, rates and laws."""
    first, steps = parts[0], []
    for part, now, after in (
        (first, first.start, 0),
        *((c, c.increment.end, 1) for c in parts),
    ):
        K = history.segments[part.segment].k_interval.interpolant(now.s)[0]
        like, rate_model = pilot_steps[part.segment + after], part.rate_model
        pairs = zip(pilot_steps[part.segment + 1].zones, rate_model.materials, strict=True)
        limits = like.solved.limits
        limits = replace(limits, ligament=limits.ligament + limits.lengths - now.lengths)
        steps.append(
            replace(
                like,
                cycles=now.cycles,
                lengths=now.lengths,
                K=K,
                rates=rate_model.rates(K),
                zones=tuple(replace(zone, material=own) for zone, own in pairs),
                solved=replace(like.solved, limits=limits),
                stop=part.increment.event or like.stop if after else None,
                critical=(now.lengths.max(), 0.0) if now.cycles else None,
            )
        )
    return steps
