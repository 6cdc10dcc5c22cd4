"""One run of the estimator from start to end, on one core or with helpers on others."""

import random
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from nnf2trace.estimator.findings import Findings
from nnf2trace.estimator.micro_kc import Coin
from nnf2trace.estimator.partial_kc import PartialKC, Settings
from nnf2trace.model.formula import Formula
from nnf2trace.model.numbers import rounded
from nnf2trace.runtime.clock import Clock, Progress
from nnf2trace.runtime.errors import OutOfTime

if TYPE_CHECKING:
    from nnf2trace.cluster.pool import Future

_GRACE_SECONDS = 1.0  # for helpers to hand in their rounds


def coin(seed: str) -> Coin:
    draw = random.Random(seed).randrange
    return lambda favourable, possible: draw(possible) < favourable


def _help(
    clock: Clock, formula: Formula, settings: Settings, seed: str, samples: int | None
) -> Findings | None:
    sampler = None
    with suppress(OutOfTime):
        sampler = PartialKC(formula, settings, coin(seed), clock)
        sampler.run(samples)
    return sampler.findings if sampler else None


def _progress(findings: Findings, samples: int | None, clock: Clock) -> Progress:
    note = f"bounds {rounded(findings.lower, 3)} .. {rounded(findings.upper, 3)}"
    if mean := findings.mean():
        note = f"{rounded(mean, 4)} from {findings.samples:,} samples, {note}"
    done = max(clock.elapsed / clock.timeout, findings.samples / samples if samples else 0)
    return Progress("estimating", min(1, done), note)


def sample(
    formula: Formula,
    settings: Settings,
    seed: str,
    samples: int | None,
    jobs: int,
    scheduler: str | None,
    prepare: Callable[[PartialKC], None],
    clock: Clock,
) -> tuple[PartialKC, Findings, bool]:
    """This process's sampler, the findings of all, and whether the user interrupted them."""
    with ExitStack() as stack:
        futures: list[Future] = []
        own_samples = samples
        if jobs > 1 or scheduler:
            from nnf2trace.cluster.pool import workers

            pool = stack.enter_context(workers(jobs - 1, scheduler))
            settings = settings if scheduler else replace(settings, memory=settings.memory // jobs)
            shares = [samples and (samples + i) // (pool.size + 1) for i in range(pool.size + 1)]
            own_samples = shares.pop()
            futures = [
                pool.submit(_help, formula, settings, f"{seed}/{i}", n)
                for i, n in enumerate(shares)
                if n != 0
            ]
        sampler = PartialKC(formula, settings, coin(seed), clock)
        prepare(sampler)
        findings, interrupted = sampler.findings, False
        clock.stage(lambda: _progress(findings, own_samples, clock))
        try:
            # With no limit on samples, a helper that is done has closed its DAG.
            sampler.run(own_samples, lambda: samples is None and any(future.done() for future in futures))
            if samples:
                _wait(futures, clock)
        except OutOfTime:
            pass
        except KeyboardInterrupt:
            interrupted = True
        if futures:
            pool.stop()
            with suppress(OutOfTime):
                _wait(futures, Clock(_GRACE_SECONDS))
        sampler.note_bounds(thorough=settings.keep_variables)
        for future in futures:
            if future.done() and (found := future.result()):
                findings.absorb(found)
    return sampler, findings, interrupted


def _wait(futures: Sequence["Future"], clock: Clock) -> None:
    if futures:
        from nnf2trace.cluster.pool import finished

        for _ in finished(dict(enumerate(futures)), clock):
            pass
