"""Cube and conquer: the top of the search is cut into cubes, and each is proved and checked by a worker."""

import itertools
import math
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from functools import cached_property, partial
from typing import Any, NamedTuple

from nnf2trace.certifying.cluster.crew import Crew
from nnf2trace.certifying.cluster.pool import workers
from nnf2trace.certifying.cluster.tasks import Future, Lost, Pool, T
from nnf2trace.certifying.cutting import Cutter
from nnf2trace.certifying.folder import Folder, occupied
from nnf2trace.certifying.planning import vouched
from nnf2trace.certifying.scout import scouted
from nnf2trace.certifying.splits import Splits
from nnf2trace.certifying.stream import closing_in_time, prove_and_check
from nnf2trace.checking import shards as sharded
from nnf2trace.core.count import Count
from nnf2trace.core.errors import Error, InputError, OutOfMemory, OutOfTime, WrongProof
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
from nnf2trace.proving.head_start import HeadStart, Scouting
from nnf2trace.proving.plan import Options, Plan, Purpose
from nnf2trace.proving.prover import tell_plan
from nnf2trace.proving.writers.formats import Can

PER_WORKER = 4  # more balance the load, but each starts with an empty cache
_NICENESS = 15


class Proved(NamedTuple):
    bounds: Count
    proof: bytes = b""  # from a worker on another machine, which need share no file system with us


def conquer(
    clock: Clock,
    question: Question,
    options: Options,
    spare: Allowance | None,
    draft: str | None = None,
    send: bool = False,
) -> Proved:
    """A worker's task. The proof is written to the `draft`, or with `send` is returned."""
    plan = vouched(question, None, options)
    clock = closing_in_time(plan, budgets.CERTIFYING, clock)
    clock = clock.by(clock.deadline._replace(spare=spare))
    clock.tick()
    chunks: list[bytes] = []
    with writing(draft) as write:
        bounds = prove_and_check(plan, chunks.append if send else write, clock)
    return Proved(bounds, b"".join(chunks))


def _conquer_humbly(*arguments: Any) -> Proved:
    """For a part of a cube, which must not take the core of that cube's checker."""
    os.nice(_NICENESS)
    return conquer(*arguments)


def spare_for_each(clock: Clock, tasks: int, pool: Pool) -> Allowance | None:
    """A worker may have to close several proofs when the time is up."""
    spare = clock.deadline.spare
    return spare and Allowance(seconds=spare.seconds / max(1, math.ceil(tasks / pool.size)))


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
        self.scouting: Scouting | None = None  # once there is work to do
        self.shards: list[Shard] = []
        self.counts: dict[Shard, Count] = {}
        self.unchecked: set[Shard] = set()  # they may be better than anything that we find
        self.loss: Lost | None = None
        self._names = (f"shard-{number}.proof" for number in itertools.count(1))

    @cached_property
    def _cutter(self) -> Cutter:
        assert self.scouting
        return Cutter(self.scouting, self.clock)

    def lay_out(self, wanted: int) -> None:
        self._adopt([Shard(next(self._names), cube) for cube in self._cutter.cut((), wanted)])

    def _adopt(self, shards: list[Shard]) -> None:
        sharded.require_partition(self.formula, shards, self.clock)
        if self.folder:
            self.folder.write_plan(self.formula, shards, self.clock)
        self.shards = shards

    def recheck(self, jobs: int) -> None:
        """A shard from an earlier run counts only if it checks again. That comes before any new work."""
        folder = self.folder
        there = [shard for shard in self.shards if folder and folder.size(shard) is not None]
        if not (folder and there):
            return
        self.unchecked = set(there)
        with suppress(OutOfTime), workers(min(jobs, os.cpu_count() or 1), None, self.clock) as pool:
            crew = Crew(pool, partial(pool.submit, _recheck, math.inf, self.formula, folder.name), self.clock)
            crew.add(there)
            for shard, outcome in self._outcomes("checking", crew, self.clock):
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
        folder, shards = self.folder, self.open_shards()
        spare = spare_for_each(clock, len(shards), pool)

        def submit(shard: Shard) -> Future[Proved]:
            draft = folder.draft(shard) if folder and not remote else None
            options = self.plan.options._replace(head_start=self._head_start(shard))
            arguments = Question(self.formula, shard.cube), options, spare, draft, bool(folder) and remote
            task = conquer if remote or shard in self.shards else _conquer_humbly
            return pool.submit(task, clock.deadline.until_due, *arguments)

        def cut_again(shard: Shard) -> None:
            if shard not in splits:
                splits.add(shard, parts := self._parts(shard, PER_WORKER * pool.size))
                crew.add(parts)

        crew, splits = Crew(pool, submit, clock), Splits(self.counts)
        crew.add(shards)
        with suppress(OutOfTime):
            for shard, (bounds, proof) in self._outcomes("certifying", crew, clock, cut_again):
                if folder and remote:
                    with writing(folder.draft(shard)) as write:
                        write(proof)
                self._offer(shard, bounds)
                for counted in filter(splits.is_counted, splits.above(shard)):
                    for needless in splits.below(counted):
                        crew.cancel(needless)
                    self._replace(counted, splits.best(counted))
        with suppress(OutOfTime):
            for shard in filter(splits.__contains__, shards):
                self._replace(shard, splits.best(shard))

    def _head_start(self, shard: Shard) -> HeadStart | None:
        return self.scouting.head_start(shard.cube) if self.scouting else None

    def _parts(self, shard: Shard, wanted: int) -> list[Shard]:
        """No part for a cube whose bounds are in the folder, since those of its parts might be worse."""
        if shard in self.counts or not self._head_start(shard):
            return []
        if len(cubes := self._cutter.cut(shard.cube, wanted)) == 1:
            return []
        self.clock.report.say(f"a cube runs long, so idle workers try it in {len(cubes)} parts")
        taken, folder = {own.file.lower() for own in self.shards}, self.folder
        names = (name for name in self._names if name not in taken and not (folder and folder.has(name)))
        return [Shard(next(names), cube) for cube in cubes]

    def _replace(self, shard: Shard, parts: list[Shard]) -> None:
        """The folder checks as a whole after each step."""
        if shard not in self.shards or parts in ([], [shard]):
            return
        if folder := self.folder:
            for part in parts:
                folder.keep(part)
        self._adopt([*(own for own in self.shards if own != shard), *parts])
        if folder:
            folder.remove(shard)

    def bound_the_rest(self) -> None:
        """Gives each cube that has no proof one that takes no search, so that the folder checks as a whole."""
        clock, folder = self.clock.overtime(wind_up=0), self.folder
        for shard in [shard for shard in self.open_shards() if shard not in self.counts]:
            clock.tick()
            plan = vouched(Question(self.formula, shard.cube), None, Options(Purpose.CHECK, preprocess=False))
            with clock.stage("bounding a cube"), writing(folder.draft(shard) if folder else None) as write:
                bounds = prove_and_check(plan, write, clock)
            self._offer(shard, bounds)

    def _offer(self, shard: Shard, count: Count) -> None:
        old = self.counts.get(shard)
        if old is None or _is_closer(count, old):
            # A part's proof stays a draft until it replaces its cube.
            if self.folder and shard in self.shards:
                self.folder.keep(shard)
            self.counts[shard] = count

    def _outcomes(
        self, stage: str, crew: Crew[Shard, T], clock: Clock, help_with: Callable[[Shard], None] | None = None
    ) -> Iterator[tuple[Shard, T]]:
        def done() -> int:
            return max(0, len(self.shards) - crew.pending)

        try:
            with clock.stage(
                stage, lambda: done() / len(self.shards), lambda: f"{done()} of {len(self.shards)} cubes"
            ):
                yield from crew.outcomes(help_with)
        finally:
            self.loss = crew.loss or self.loss

    @property
    def missing(self) -> list[Literals]:
        """The cubes with no proof."""
        return [shard.cube for shard in self.shards if shard not in self.counts]

    def total(self) -> Count:
        rest = [sharded.unproved(self.formula, self.missing)] if self.missing else []
        return Count.total([*(self.counts[shard] for shard in self.shards if shard in self.counts), *rest])


def shared(plan: Plan, jobs: int) -> Plan:
    """For each of that many workers on this machine."""
    if plan.options.memory or Can.FORGET in plan.format.can:
        return vouched(plan.question, None, plan.options._replace(memory=plan.memory // jobs))
    return plan


def certify(
    plan: Plan,
    output: str | None,
    jobs: int,
    scheduler: str | None,
    clock: Clock,
    scouting: Scouting | None = None,
) -> Count:
    formula, deadline = plan.formula, clock.deadline
    plan = plan if scheduler else shared(plan, jobs)
    if scouting is None:
        tell_plan(plan, clock)
    with ExitStack() as stack:
        folder = stack.enter_context(occupied(output, clock)) if output else None
        run = _Run(plan, folder, clock.overtime())
        run.shards = (folder and folder.read_plan(formula, clock)) or []
        run.recheck(jobs)
        if not run.shards or (run.open_shards() and deadline.until_due):
            with workers(jobs, scheduler, run.clock) as pool:
                run.scouting = scouting or scouted(plan, clock)[0]
                if not run.shards:
                    run.lay_out(PER_WORKER * max(jobs, pool.size))
                    run.recheck(jobs)  # the manifest alone may have been lost
                clock.report.say(
                    f"{len(run.open_shards())} of {len(run.shards)} cubes go to {pool.size} workers"
                )
                closing = closing_in_time(plan, budgets.CERTIFYING, clock, deadline.a_little_late)
                run.conquer(pool, closing, remote=scheduler is not None)
        unfinished = len(run.missing)
        if unfinished and not can_bound(formula):
            raise no_answer(formula, run.loss, clock)
        if Can.BOUNDS in plan.format.can:
            with suppress(OutOfTime):
                run.bound_the_rest()
    _tell(run, unfinished)
    return run.total()


def no_answer(formula: Formula, loss: Lost | None, clock: Clock) -> Error:
    """For an unfinished job whose weights allow no bounds."""
    cause = str(loss or f"no answer after {clock.deadline.timeout:g} s")
    return (OutOfMemory if loss else OutOfTime)(f"{cause}, and {why_unbounded(formula)}")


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
    if run.folder and (missing := len(run.missing) - len(run.unchecked)):
        notices.append(f"the folder lacks {missing} of {len(run.shards)} shards; run this again to carry on")
    if unfinished and run.plan.forgoes_preprocessing:
        notices.append(run.plan.hint)
    for notice in notices:
        notify(notice)
