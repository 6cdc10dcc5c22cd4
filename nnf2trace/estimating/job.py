"""One run of the estimator from start to end, on one core or with helpers on others."""

import random
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import partial

from nnf2trace.certifying.cluster.pool import workers
from nnf2trace.certifying.cluster.tasks import Future, Lost, pause
from nnf2trace.core.errors import OutOfTime
from nnf2trace.core.notices import notify
from nnf2trace.core.numbers import rounded
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.deadline import Deadline
from nnf2trace.core.runtime.interruptions import holding
from nnf2trace.estimating.findings import Findings
from nnf2trace.estimating.micro_kc import Coin
from nnf2trace.estimating.partial_kc import PartialKC, Settings
from nnf2trace.proving.preprocessing.reduction import Reduction

_GRACE_SECONDS = 0.7  # for helpers to hand in their rounds


def coin(seed: str) -> Coin:
    draw = random.Random(seed).randrange
    return lambda favourable, possible: draw(possible) < favourable


def _help(
    clock: Clock, reduction: Reduction, settings: Settings, seed: str, samples: int | None
) -> Findings | None:
    sampler = None
    with suppress(OutOfTime, MemoryError):
        sampler = PartialKC(reduction, settings, coin(seed), clock)
        sampler.begin()
        sampler.run(samples)
    return sampler.findings if sampler else None


def _note(findings: Findings, confidence: float) -> str:
    note = f"bounds {rounded(findings.lower, 3)} .. {rounded(findings.upper, 3)}"
    if not findings.samples:
        return note
    ends = findings.interval(confidence)
    interval = f"{rounded(ends[0], 3)} to {rounded(ends[1], 3)}" if ends else "may be far too low"
    return f"{rounded(findings.best(), 4)} ({interval}) from {findings.samples:,} samples, {note}"


def _done(findings: Findings, samples: int | None, deadline: Deadline) -> float:
    return min(1, max(deadline.elapsed / deadline.stop, findings.samples / samples if samples else 0))


def sample(
    reduction: Reduction,
    settings: Settings,
    seed: str,
    samples: int | None,
    jobs: int,
    scheduler: str | None,
    restore: Callable[[PartialKC], None] | None,
    share: float,
    clock: Clock,
    finishing: ExitStack,
) -> tuple[PartialKC, Findings, Callable[[], bool]]:
    """This process's sampler, the findings of all, and whether the user has interrupted the run.

    Until `finishing` is closed, a first interruption is only noted, so that the answer is not lost.
    Sampling gets a `share` of the timeout, but the first sample may take all of it.
    """
    with ExitStack() as stack:
        futures: list[Future[Findings | None]] = []
        own_samples = samples
        if jobs > 1 or scheduler:
            pool = stack.enter_context(workers(jobs - 1, scheduler, clock))
            settings = settings if scheduler else replace(settings, memory=settings.memory // jobs)
            shares = [samples and (samples + i) // (pool.size + 1) for i in range(pool.size + 1)]
            own_samples = shares.pop()
            # The exact attempt and the relaxations would be the same in each process, so the helpers only sample.
            helping = replace(settings, counts=0, relaxes=False)
            settings = replace(settings, counts=pool.size + 1)
            futures = [
                pool.submit(_help, clock.deadline.left, reduction, helping, f"{seed}/{i}", n)
                for i, n in enumerate(shares)
                if n != 0
            ]
        deadline, has_sample = clock.deadline.until(share * clock.deadline.due), False
        own_clock = Clock(clock.deadline, clock.report, hurried=lambda: has_sample and not deadline.left)
        sampler = PartialKC(reduction, settings, coin(seed), own_clock)
        findings, interrupted = sampler.findings, False
        if restore:  # with no answer if it fails, or --save would lose the earlier run
            sampler.begin()
            restore(sampler)

        def between_rounds() -> bool:
            """Whether more rounds are needless."""
            nonlocal has_sample
            has_sample = findings.samples > 0
            return any(map(_closed, futures)) and samples is None

        try:
            if not restore:
                sampler.begin()
            done, note = (
                partial(_done, findings, own_samples, deadline),
                partial(_note, findings, settings.confidence),
            )
            with clock.stage("estimating", done, note):
                sampler.run(own_samples, between_rounds, deadline)
                if samples:
                    _wait(futures, clock.by(deadline))
        except OutOfTime:
            pass
        except KeyboardInterrupt:
            interrupted = True
        except MemoryError:
            if not findings.samples:
                raise
            notify("out of memory, so the run ends early; try a lower --memory")
        if futures:
            pool.hurry()
            try:
                _wait(futures, Clock.start(_GRACE_SECONDS))
            except OutOfTime:
                pass
            except KeyboardInterrupt:
                interrupted = True
        held = finishing.enter_context(holding(unless=interrupted))
        _gather(futures, findings)
    sampler.note_bounds(thorough=settings.exported)
    return sampler, findings, lambda: interrupted or bool(held)


def _closed(helper: Future[Findings | None]) -> bool:
    """Whether it has found the exact count."""
    with suppress(Lost):
        found = helper.result() if helper.done() else None
        return found is not None and found.closed
    return False


def _wait(helpers: Sequence[Future[Findings | None]], clock: Clock) -> None:
    while not all(helper.done() for helper in helpers):
        pause(clock)


def _gather(helpers: Sequence[Future[Findings | None]], findings: Findings) -> None:
    losses = []
    for helper in helpers:
        try:
            if not helper.done():
                losses.append("a worker did not answer in time")
            elif found := helper.result():
                findings.absorb(found)
        except Lost as loss:
            losses.append(str(loss))
    if losses and not findings.closed:
        left = f"{len(helpers) + 1 - len(losses)} of {len(helpers) + 1}"
        notify(f"{losses[0]}; the answer is from {left} processes")
