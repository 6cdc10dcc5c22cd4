"""Cube and conquer: the top of the search is cut into cubes, and each is proved and checked by a worker."""

import math
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from typing import NamedTuple

from nnf2trace.certifying.cluster.pool import workers
from nnf2trace.certifying.cluster.tasks import Future, Lost, Pool, T, pause
from nnf2trace.certifying.cutting import cut
from nnf2trace.certifying.folder import Folder, occupied
from nnf2trace.certifying.planning import vouched
from nnf2trace.certifying.stream import closing_in_time, prove_and_check
from nnf2trace.checking import shards as sharded
from nnf2trace.core.count import Count
from nnf2trace.core.errors import InputError, OutOfMemory, OutOfTime, WrongProof
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.notices import notify
from nnf2trace.core.numbers import real
from nnf2trace.core.question import Question
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.deadline import Allowance
from nnf2trace.core.weights import can_bound, why_unbounded
from nnf2trace.formats.manifest import Shard
from nnf2trace.formats.output import writing
from nnf2trace.proving import budgets
from nnf2trace.proving.plan import Options, Plan, Purpose
from nnf2trace.proving.prover import tell_plan
from nnf2trace.proving.writers.formats import Can

_CUBES_PER_WORKER = 4  # more balance the load, but each starts with an empty cache


class _Proved(NamedTuple):
    bounds: Count
    proof: bytes = b""  # from a worker on another machine, which need share no file system with us


def _conquer(
    clock: Clock, plan: Plan, cube: Literals, spare: Allowance | None, draft: str | None, send: bool
) -> _Proved:
    plan = vouched(Question(plan.formula, cube), None, plan.options)
    clock = closing_in_time(plan, budgets.CERTIFYING, clock)
    clock = clock.by(clock.deadline._replace(spare=spare))
    clock.tick()
    chunks: list[bytes] = []
    with writing(draft) as write:
        count = prove_and_check(plan, chunks.append if send else write, clock)
    return _Proved(count, b"".join(chunks))


def _recheck(clock: Clock, formula: Formula, folder: str, shard: Shard) -> Count | str:
    """What a shard of an earlier run proves, or why it is rejected."""
    try:
        return sharded.verify_shard(clock, formula, folder, shard)
    except (InputError, WrongProof) as fault:
        return str(fault)


def _is_closer(new: Count, old: Count) -> bool:
    return new != old and real(old.lower) <= real(new.lower) and real(new.upper) <= real(old.upper)


class _Run:
    """The best that is proved of each cube. The folder, if there is one, holds the proofs of just that."""

    def __init__(self, plan: Plan, folder: Folder | None, clock: Clock) -> None:
        self.formula, self.plan, self.folder, self.clock = plan.formula, plan, folder, clock
        self.shards: list[Shard] = []
        self.counts: dict[Shard, Count] = {}
        self.unchecked: set[Shard] = set()  # they may be better than anything that we find
        self.loss: Lost | None = None

    def lay_out(self, wanted: int) -> None:
        cubes = cut(self.formula, wanted, self.clock)
        self.shards = [Shard(f"shard-{number}.proof", cube) for number, cube in enumerate(cubes, 1)]
        sharded.require_partition(self.formula, self.shards, self.clock)
        if self.folder:
            self.folder.write_plan(self.formula, self.shards, self.clock)

    def recheck(self, jobs: int) -> None:
        """A shard from an earlier run counts only if it checks again. That comes before any new work."""
        folder = self.folder
        there = [shard for shard in self.shards if folder and folder.size(shard) is not None]
        if not (folder and there):
            return
        self.unchecked = set(there)
        with suppress(OutOfTime), workers(min(jobs, os.cpu_count() or 1), None, self.clock) as pool:
            check = partial(pool.submit, _recheck, math.inf, self.formula, folder.name)
            for shard, outcome in self._outcomes("checking", pool, check, there, self.clock):
                self.unchecked.remove(shard)
                if isinstance(outcome, str):
                    folder.set_aside(shard, outcome)
                else:
                    self.counts[shard] = outcome

    def open_shards(self) -> list[Shard]:
        """Those that have had the least work come first, so that short runs in a row get round to all."""
        folder, counts = self.folder, self.counts
        found = [
            s for s in self.shards if s not in self.unchecked and (s not in counts or counts[s].count is None)
        ]
        return sorted(found, key=lambda shard: (folder and folder.size(shard)) or 0)

    def conquer(self, pool: Pool, clock: Clock, *, remote: bool) -> None:
        folder, shards, spare = self.folder, self.open_shards(), clock.deadline.spare
        if spare and shards:  # a worker may have to close several cubes when the time is up
            spare = Allowance(seconds=spare.seconds / math.ceil(len(shards) / pool.size))

        def submit(shard: Shard) -> Future[_Proved]:
            draft = folder.draft(shard) if folder and not remote else None
            arguments = self.plan, shard.cube, spare, draft, bool(folder) and remote
            return pool.submit(_conquer, clock.deadline.until_due, *arguments)

        for shard, (count, proof) in self._outcomes("certifying", pool, submit, shards, clock):
            if folder and remote:
                with writing(folder.draft(shard)) as write:
                    write(proof)
            self._offer(shard, count)

    def bound_the_rest(self) -> None:
        """Gives each cube that has no proof one that takes no search, so that the folder checks as a whole."""
        clock, folder = self.clock.overtime(wind_up=0), self.folder
        for shard in [shard for shard in self.open_shards() if shard not in self.counts]:
            clock.tick()
            plan = vouched(Question(self.formula, shard.cube), None, Options(Purpose.CHECK, preprocess=False))
            with clock.stage("bounding a cube"), writing(folder.draft(shard) if folder else None) as write:
                count = prove_and_check(plan, write, clock)
            self._offer(shard, count)

    def _offer(self, shard: Shard, count: Count) -> None:
        old = self.counts.get(shard)
        if old is None or _is_closer(count, old):
            if self.folder:
                self.folder.keep(shard)
            self.counts[shard] = count

    def _outcomes(
        self,
        stage: str,
        pool: Pool,
        submit: Callable[[Shard], Future[T]],
        shards: Sequence[Shard],
        clock: Clock,
    ) -> Iterator[tuple[Shard, T]]:
        """In the order in which they come. A lost task is run once more."""
        hurried, total = False, len(self.shards)
        futures = {shard: submit(shard) for shard in shards}
        retried: set[Shard] = set()
        with clock.stage(
            stage, lambda: 1 - len(futures) / total, lambda: f"{total - len(futures)} of {total} cubes"
        ):
            while futures:
                for shard in [shard for shard, future in futures.items() if future.done()]:
                    try:
                        with suppress(OutOfTime):
                            yield shard, futures.pop(shard).result()
                    except Lost as loss:
                        self.loss = loss
                        if shard not in retried:
                            retried.add(shard)
                            futures[shard] = submit(shard)
                if futures:
                    pause(clock)
                if clock.winding_up and not hurried:
                    hurried = True
                    pool.hurry()

    def total(self) -> Count:
        missing = [shard.cube for shard in self.shards if shard not in self.counts]
        rest = [sharded.unproved(self.formula, missing)] if missing else []
        return Count.total([*self.counts.values(), *rest])


def certify(plan: Plan, output: str | None, jobs: int, scheduler: str | None, clock: Clock) -> Count:
    formula, deadline = plan.formula, clock.deadline
    if scheduler is None and (plan.options.memory or Can.FORGET in plan.format.can):
        plan = vouched(plan.question, None, plan.options._replace(memory=plan.memory // jobs))
    tell_plan(plan, clock)
    with ExitStack() as stack:
        folder = stack.enter_context(occupied(output, clock)) if output else None
        run = _Run(plan, folder, clock.overtime())
        run.shards = (folder and folder.read_plan(formula, clock)) or []
        run.recheck(jobs)
        if not run.shards or (run.open_shards() and deadline.until_due):
            with workers(jobs, scheduler, run.clock) as pool:
                if not run.shards:
                    run.lay_out(_CUBES_PER_WORKER * max(jobs, pool.size))
                    run.recheck(jobs)  # the manifest alone may have been lost
                clock.report.say(
                    f"{len(run.open_shards())} of {len(run.shards)} cubes go to {pool.size} workers"
                )
                closing = closing_in_time(plan, budgets.CERTIFYING, clock, deadline.a_little_late)
                with suppress(OutOfTime):
                    run.conquer(pool, closing, remote=scheduler is not None)
        unfinished = len(run.shards) - len(run.counts)
        if unfinished and not can_bound(formula):
            cause = str(run.loss or f"no answer after {deadline.timeout:g} s")
            raise (OutOfMemory if run.loss else OutOfTime)(f"{cause}, and {why_unbounded(formula)}")
        if Can.BOUNDS in plan.format.can:
            with suppress(OutOfTime):
                run.bound_the_rest()
    _tell(run, unfinished)
    return run.total()


def _tell(run: _Run, unfinished: int) -> None:
    notices = []
    if run.loss:
        notices.append(
            f"{run.loss}; " + ("some cubes are only bounded" if unfinished else "its cube was run again")
        )
    if run.unchecked:
        notices.append(
            f"{len(run.unchecked)} shards could not be checked again in this run, and are left as they were; "
            "`nnf2trace check` on the folder may give better bounds"
        )
    if run.folder and (missing := len(run.shards) - len(run.counts) - len(run.unchecked)):
        notices.append(f"the folder lacks {missing} of {len(run.shards)} shards; run this again to carry on")
    if unfinished and run.plan.forgoes_preprocessing:
        notices.append(run.plan.hint)
    for notice in notices:
        notify(notice)
